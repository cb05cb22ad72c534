//! Models, divisors and forms, and the reduction at a prime.

pub(crate) mod clusters;
pub mod divisor;
pub mod fibre;
pub(crate) mod form;
pub(crate) mod infinity;
pub mod model;
pub(crate) mod mumford;
pub mod reduction;
pub(crate) mod signs;
mod smooth;
pub mod support;
mod wild;

#[doc(hidden)]
pub use crate::count;
#[doc(hidden)]
pub use crate::jacobian::{cantor, class, frame, secant};
