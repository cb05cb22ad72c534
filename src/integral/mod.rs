//! Vologodsky integrals as logarithms on algebraic groups.
//!
//! The integral is additive, is given by reciprocity on principal divisors, and is termwise
//! between nearby divisors. So a class is multiplied until it is near 0, the reciprocity terms
//! of the functions used are added up, and one tiny integral finishes. `docs/method.md` has the
//! formulas and the error bounds.

mod approach;
mod chain;
mod detour;
pub mod doubling;
pub mod forms;
pub mod hermite;
mod ladder;
pub mod local_curve;
pub mod logarithm;
pub mod poles;
pub mod probe;
mod recentre;
mod tiny;
pub mod vologodsky;
