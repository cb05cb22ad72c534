//! Integers, and residues on bare limbs. Nothing here has a precision.

pub(crate) mod divider;
pub(crate) mod dots;
pub mod factor;
pub mod integer;
pub mod limbs;
pub mod modulus;
mod ntt;
pub mod recurrence;
#[cfg(target_arch = "x86_64")]
mod spectra;
pub(crate) mod steps;
mod transform;
#[cfg(target_arch = "x86_64")]
mod vector;
