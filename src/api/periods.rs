//! The reduction at a place, and what its periods give.

use super::{Context, LocalChoices};
use crate::arith::local::Local;
use crate::arith::matrix;
use crate::arith::number::Number;
use crate::arith::padic::Padic;
use crate::arith::rounding::Rounding;
use crate::at_place::CurveAtPlace;
use crate::cohomology::basis::Basis;
use crate::control::Control;
pub use crate::curve::clusters::Cluster;
use crate::curve::model::Curve;
use crate::error::Result;
use crate::periods::isotropic_complement;
pub use crate::reduction::Reduction;
pub use crate::reduction::graph::{DualGraph, Edge};
use rug::Integer;

/// Frobenius and monodromy on the basis ρ₀, …, ρ_{2g−1}, with the images in columns.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct HyodoKato {
    pub frobenius: Vec<Vec<Padic>>,
    pub monodromy: Vec<Vec<Padic>>,
    /// That of Frobenius, from the constant term up.
    pub charpoly: Vec<Integer>,
}

/// The L-invariant on a basis of the cycles that Galois fixes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct LInvariant {
    pub matrix: Vec<Vec<Padic>>,
    pub determinant: Padic,
}

impl Context {
    /// The cluster picture, the dual graph, and what they say of the Jacobian.
    pub fn reduction(&self, at: &LocalChoices, control: &Control) -> Result<Reduction> {
        self.locally(&[], &[], at, 1, control, |curve, _| curve.reduction(control))
    }

    /// Runs `compute` with the branch of the logarithm, which counts as input.
    fn with_branch<T>(
        &self,
        at: &LocalChoices,
        prec: i64,
        control: &Control,
        compute: impl Fn(&CurveAtPlace, &Local, &Rounding) -> Result<T>,
    ) -> Result<T> {
        let branch: Vec<_> = at.branch.iter().collect();
        self.locally(&[], &branch, at, prec, control, |curve, rounding| {
            compute(curve, &at.branch_in(curve)?.centre, rounding)
        })
    }

    /// Frobenius of the residue field and monodromy on H¹_dR, where the Jacobian is semistable.
    pub fn hyodo_kato(&self, at: &LocalChoices, prec: i64, control: &Control) -> Result<HyodoKato> {
        self.with_branch(at, prec, control, |curve, branch, rounding| {
            let (charpoly, [frobenius, monodromy]) = curve.hyodo_kato(branch, control)?;
            Ok(HyodoKato {
                frobenius: rounding.matrix(curve.completion(), &frobenius)?,
                monodromy: rounding.matrix(curve.completion(), &monodromy)?,
                charpoly,
            })
        })
    }

    /// The L-invariant of the split torus: log q / v(q) on a Tate curve.
    pub fn l_invariant(
        &self,
        at: &LocalChoices,
        prec: i64,
        control: &Control,
    ) -> Result<LInvariant> {
        self.with_branch(at, prec, control, |curve, branch, rounding| {
            let entries = curve.l_invariant(branch, control)?;
            Ok(LInvariant {
                matrix: rounding.matrix(curve.completion(), &entries)?,
                determinant: rounding
                    .value(curve.completion(), &matrix::determinant(curve.jets(), entries))?,
            })
        })
    }
}

/// The matrix w of an isotropic subspace that is defined over the curve's own field.
pub fn isotropic_subspace(curve: &Curve) -> Result<Vec<Vec<Number>>> {
    let field = curve.field();
    isotropic_complement(field, &Basis::new(field, curve.completed())?.cup_product(field))
}
