//! Arithmetic that knows nothing of curves. Each folder builds on those before it in the list
//! `kernel`, `algebra`, `finite`, `padic`, `number_field`; other folders name the files directly,
//! as in `arith::ring`.

mod algebra;
pub mod finite;
mod kernel;
mod number_field;
pub mod padic;

pub use algebra::{matrix, poly, quotient, ring};
pub(crate) use kernel::{divider, dots, steps};
pub use kernel::{factor, integer, limbs, modulus, recurrence};
pub use number_field::{ideals, number, place};
pub(crate) use number_field::{irreducible, lattice};
pub use padic::{analytic, local, local_factor, qp, retry};
pub(crate) use padic::{flat, jet, rounding};
