//! Schneider's subspace, the L-invariant, and Frobenius with monodromy at a place.
//!
//! In a family with one reduction, the residues on an annulus are horizontal. So are the slopes:
//! termwise and Vologodsky's integrals satisfy the same Gauss–Manin equation, whose terms at the end
//! points cancel in their difference. Hence all that is made of them is horizontal too.

use super::CurveAtPlace;
use super::cohomology::{Known, known_digits};
use crate::arith::jet::{self, Jets};
use crate::arith::local::{Local, LocalField};
use crate::arith::matrix::{self, Matrix};
use crate::arith::retry::{Attempt, input_digits, with_digits_for_genus};
use crate::arith::ring::Ring;
use crate::arith::rounding::Inputs;
use crate::cohomology::basis::Basis;
use crate::cohomology::unit_root::jacobian_model;
use crate::control::Control;
use crate::curve::clusters::Cluster;
use crate::error::{Error, ErrorKind, Result};
use crate::periods::Periods;
use crate::periods::hyodo_kato::Operators;
use crate::periods::split::SplitTorus;
use crate::reduction::Reduction;
use crate::reduction::skeleton::Skeleton;
use rug::Integer;
use std::sync::Arc;

impl CurveAtPlace<'_> {
    /// Runs `compute` on balls of f that hold every member of the input.
    fn on_all_members<T>(&self, compute: impl FnOnce(&[Local]) -> Result<T>) -> Result<T> {
        let blamed = |error: Error| if self.curve.is_exact() { error } else { error.blame_input() };
        compute(&jet::ranges(&self.family.f)).map_err(blamed)
    }

    pub fn reduction(&self, control: &Control) -> Result<Reduction> {
        let k = self.k();
        self.on_all_members(|f| {
            let skeleton = Skeleton::new(k, jacobian_model(k, f), control)?;
            Reduction::new(&skeleton, Cluster::of_roots(k, f, control)?, control)
        })
    }

    fn periods(&self, f: &[Local], control: &Control) -> Result<Periods<'_>> {
        Periods::new(self.k(), f, self.attempt, &self.site.exponent, control)
    }

    fn periods_at_centre(&self, control: &Control) -> Result<Periods<'_>> {
        self.periods(&jet::centres(&self.family.f), control)
    }

    /// The connection's matrices, once the members are seen to share their annuli.
    fn semistable_connection(&self, control: &Control) -> Result<Vec<Matrix<LocalField>>> {
        let connection = self.connection(jacobian_model, control)?;
        if !connection.is_empty() {
            self.on_all_members(|f| self.periods(f, control)?.require_common_annuli())?;
        }
        Ok(connection)
    }

    /// Refuses an incomplete skeleton, unless the Néron model has no torus at all.
    fn require_no_torus(&self, control: &Control) -> Result<()> {
        let (k, odd) = (self.k(), self.k().valuation_of_two() == 0);
        let clusters = || self.on_all_members(|f| Cluster::of_roots(k, f, control));
        if self.curve.genus() == 1 || (odd && clusters()?.toric_rank() == 0) {
            return Ok(());
        }
        let p = k.prime();
        Err(Error::unsupported(format!(
            "the Jacobian is not semistable at {p}, so its periods are not computed"
        )))
    }

    /// The matrix w of Schneider's subspace of the centre.
    fn schneider_balls(&self, control: &Control) -> Result<Known> {
        let (k, periods) = (self.k(), self.periods_at_centre(control)?);
        let unit_root = || {
            let w = self.canonical_subspace(self.attempt.goal(), control)?;
            Ok(w.iter().map(|row| jet::centres(row)).collect())
        };
        if !periods.skeleton.is_complete() {
            // `not_ordinary` is the more useful refusal, where it is true.
            let w = unit_root()?;
            return self.require_no_torus(control).map(|()| (k.clone(), w));
        }
        let torus = periods.split_torus(&k.zero(), control)?;
        Ok((k.clone(), torus.schneider(k, &periods.cup, unit_root)?))
    }

    /// The matrix w of Schneider's subspace, for log p = 0.
    pub(super) fn schneider_subspace(
        &self,
        digits: i64,
        control: &Control,
    ) -> Result<Matrix<Jets>> {
        let skeleton = self.periods_at_centre(control)?.skeleton;
        if skeleton.is_complete() && skeleton.toric_rank() == 0 {
            return self.canonical_subspace(digits, control);
        }
        let connection = self.semistable_connection(control)?;
        let known = match self.family.inputs == Inputs::Centred || self.curve.is_exact() {
            true => self
                .site
                .schneider
                .at_least(digits, || self.schneider_at_centre(digits, control))?,
            false => Arc::new(self.schneider_balls(control)?),
        };
        let w = matrix::try_map(&known.1, |c| Ok(self.k().import(&known.0, c)))?;
        self.horizontal_subspace(w, &connection)
    }

    /// The cache outlives an attempt, so this has its own search for a working precision.
    fn schneider_at_centre(&self, digits: i64, control: &Control) -> Result<Known> {
        let (genus, p) = (self.curve.genus(), self.k().prime());
        let given = input_digits(self.curve.completed());
        // The L-invariant is divided by, and is usually a multiple of p on each cycle.
        with_digits_for_genus(genus, p, digits + 2 * genus as i64, given, control, |attempt| {
            let attempt = Attempt { exact: true, ..attempt };
            let known = CurveAtPlace::new(self.curve, self.site, attempt, Inputs::Centred)?
                .schneider_balls(control)?;
            match known_digits(&known) < digits {
                true => Err(Error::precision("Schneider's subspace has lost too many digits")),
                false => Ok(known),
            }
        })
    }

    /// The matrix of the L-invariant on the split torus, for log p = `branch`.
    pub fn l_invariant(&self, branch: &Local, control: &Control) -> Result<Matrix<Jets>> {
        let (connection, periods) =
            (self.semistable_connection(control)?, self.periods_at_centre(control)?);
        if !periods.skeleton.is_complete() {
            return self.require_no_torus(control).map(|()| Vec::new());
        }
        let SplitTorus { residues, slopes } = periods.split_torus(branch, control)?;
        // A horizontal linear form takes the derivative of a class to that of its value.
        let horizontal = |rows| {
            self.transport(rows, &connection, |k, m, rows| {
                rows.iter().map(|row| matrix::apply(k, m, row)).collect()
            })
        };
        let torus =
            SplitTorus::<Jets> { residues: horizontal(residues)?, slopes: horizontal(slopes)? };
        let unit_root = || {
            self.canonical_subspace(self.attempt.goal(), control).map_err(|error| match error.kind() {
                ErrorKind::NotOrdinary => Error::not_ordinary(format!(
                    "the abelian part of the reduction at {} is not ordinary, so the L-invariant \
                     depends on a choice of eigenvalues; `hyodo_kato` has all that it needs",
                    self.k().prime()
                )),
                _ => error,
            })
        };
        let jets = self.jets();
        torus.l_invariant(jets, &Basis::new(jets, &self.family.f)?.cup_product(jets), unit_root)
    }

    /// The characteristic polynomial of Frobenius from the constant term up, then the matrices of
    /// Frobenius and monodromy with the images in columns.
    pub fn hyodo_kato(
        &self,
        branch: &Local,
        control: &Control,
    ) -> Result<(Vec<Integer>, [Matrix<Jets>; 2])> {
        let (connection, periods) =
            (self.semistable_connection(control)?, self.periods_at_centre(control)?);
        if !periods.skeleton.is_semistable() {
            let p = self.k().prime();
            return Err(Error::undefined(format!("the Jacobian is not semistable at {p}")));
        }
        let Operators { frobenius, monodromy } = periods.operators(branch, control)?;
        let horizontal = |centre| self.horizontal_operator(centre, &connection);
        Ok((periods.charpoly(control)?, [horizontal(frobenius)?, horizontal(monodromy)?]))
    }
}
