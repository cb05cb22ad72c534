//! The canonical subspace and Frobenius at a place.
//!
//! On a family whose members all have one reduction, parallel transport identifies the cohomology
//! of each component with that at the centre, and commutes with Frobenius. So both are horizontal.

use super::{CurveAtPlace, Rule, holomorphic_part};
use crate::arith::jet::{self, Jet, Jets};
use crate::arith::local::{Local, LocalField};
use crate::arith::matrix::{self, Matrix};
use crate::arith::number::Number;
use crate::arith::retry::{Attempt, input_digits, with_enough_digits};
use crate::arith::ring::Ring;
use crate::arith::rounding::Inputs;
use crate::cohomology::basis::Basis;
use crate::cohomology::frobenius::frobenius_matrix;
use crate::cohomology::unit_root::{Plan, canonical_subspace, jacobian_model, unit_root_subspace};
use crate::control::Control;
use crate::count::l_polynomial;
use crate::curve::reduction::vertices;
use crate::error::{Error, ErrorKind, Result};
use crate::variation::connection::Connection;
use rug::Integer;
use std::sync::{Arc, Mutex, PoisonError};

/// A matrix w with the field that holds it.
pub(super) type Known = (LocalField, Matrix<LocalField>);

/// The most precise matrix so far of one subspace, of the curve's centre.
#[derive(Default)]
pub(super) struct Cache(Mutex<Option<Arc<Known>>>);

impl Cache {
    /// The matrix held if it has these digits, and otherwise the one that `compute` gives.
    pub fn at_least(
        &self,
        digits: i64,
        compute: impl FnOnce() -> Result<Known>,
    ) -> Result<Arc<Known>> {
        let lock = || self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(known) = lock().clone().filter(|known| known_digits(known) >= digits) {
            return Ok(known);
        }
        let found = compute()?;
        Ok(lock().insert(Arc::new(found)).clone())
    }
}

pub(super) fn known_digits((k, w): &Known) -> i64 {
    w.iter().flatten().map(|c| k.precision(c).div_euclid(k.ramification())).min().unwrap_or(0)
}

/// The first attempt at a subspace takes none.
fn spare_digits(attempt: Attempt) -> i64 {
    if attempt.round == 0 { 0 } else { attempt.digits - attempt.goal() }
}

impl CurveAtPlace<'_> {
    /// The matrix w given, or else the one of the site's rule with its centre to `digits` digits.
    pub fn subspace(
        &self,
        given: Option<&[Vec<Number>]>,
        digits: i64,
        control: &Control,
    ) -> Result<Matrix<Jets>> {
        match (given, self.site.rule) {
            (Some(w), _) => matrix::try_map(w, |c| self.family.number(c)),
            (None, Rule::UnitRoot) => self.canonical_subspace(digits, control),
            (None, Rule::Schneider) => self.schneider_subspace(digits, control),
        }
    }

    pub(super) fn canonical_subspace(
        &self,
        digits: i64,
        control: &Control,
    ) -> Result<Matrix<Jets>> {
        let connection = self.connection(jacobian_model, control)?;
        let known = match self.family.inputs == Inputs::Centred || self.curve.is_exact() {
            true => self
                .site
                .canonical
                .at_least(digits, || self.canonical_at_centre(digits, control))?,
            false => Arc::new(self.canonical_on_balls(control)?),
        };
        let w = matrix::try_map(&known.1, |c| Ok(self.k().import(&known.0, c)))?;
        self.horizontal_subspace(w, &connection)
    }

    /// The derivative of η_j = ρ_{g+j} + Σ w_ji·ρ_i lies in W.
    pub(super) fn horizontal_subspace(
        &self,
        w: Matrix<LocalField>,
        connection: &[Matrix<LocalField>],
    ) -> Result<Matrix<Jets>> {
        self.transport(w, connection, |k, derivatives, w| {
            let row = |(j, own): (usize, &Vec<Local>)| {
                let change =
                    k.polys().add(&derivatives[w.len() + j], &matrix::combine(k, own, derivatives));
                k.polys().neg(&holomorphic_part(k, &k.polys().padded(change, 2 * w.len()), w))
            };
            w.iter().enumerate().map(row).collect()
        })
    }

    /// For an inexact curve as it is. Its digits limit those of w, and the denominators that the
    /// classes meet change erratically with the goal. So each attempt tries three more goals.
    fn canonical_on_balls(&self, control: &Control) -> Result<Known> {
        let (f, Attempt { target, round, .. }) = (self.curve.completed(), self.attempt);
        let first = input_digits(f).map_or(target, |n| n.min(target)).max(3) + 3 * i64::from(round);
        // The cubic of a quartic can have fewer digits. The quartic cannot show `not_ordinary`.
        let k = self.k();
        let quartic = (self.curve.degree() == 4).then(|| self.completion().embed_all(f));
        let quartic = quartic.transpose()?.map(|f| (vertices(k, &f, control), f));
        let mut runs = Vec::new();
        for goal in first - 2..=first {
            runs.push(self.unit_root(f, [goal, spare_digits(self.attempt)], control));
            let Some((vertices, f)) = &quartic else { continue };
            let plan = Plan::new(k.prime(), k.ramification(), 4, goal);
            let vertices = vertices.as_ref().map_err(Error::clone);
            match vertices.and_then(|vertices| unit_root_subspace(k, f, vertices, &plan, control)) {
                Err(error) if error.kind() == ErrorKind::NotOrdinary => {}
                w => runs.push(w.map(|w| (k.clone(), w))),
            }
        }
        let mut best = Err(Error::precision("the canonical subspace has no digits"));
        for run in runs {
            best = match (best, run) {
                (_, Err(error)) if error.kind() != ErrorKind::Precision => return Err(error),
                (Ok(a), Ok(b)) => Ok(std::cmp::max_by_key(a, b, known_digits)),
                (best, found) => best.or(found),
            };
        }
        best
    }

    /// The cache outlives an attempt, so this has its own search for a working precision.
    fn canonical_at_centre(&self, digits: i64, control: &Control) -> Result<Known> {
        let f: Vec<_> = self.curve.completed().iter().map(Number::middle).collect();
        let mut loss = self.pilot_loss(&f, digits, control)?;
        let ample = if self.has_long_series(digits) { 4 * digits } else { 0 };
        with_enough_digits(self.k().prime(), digits, None, control, |attempt| {
            let goal = attempt.lean_goal().max(digits + loss);
            let known =
                self.unit_root(&f, [goal, ample + spare_digits(attempt) + 2 * loss], control)?;
            loss = loss.max(goal - known_digits(&known)).min(attempt.digits + loss);
            match known_digits(&known) < attempt.target {
                true => Err(Error::precision("the canonical subspace has lost too many digits")),
                false => Ok(known),
            }
        })
    }

    /// Whether the series for this many digits of the subspace cost far more than finding the
    /// components does, even to several times the digits.
    fn has_long_series(&self, digits: i64) -> bool {
        digits >= 12
            && self.k().prime().to_f64() * (digits * self.curve.degree() as i64) as f64 > 4e4
    }

    /// The digits that the subspace loses between the components and the basis ρ, or 0 if that is
    /// not found. Where the series are long, a run at a few digits shows it for a small part of
    /// their cost. It also shows most curves that have no subspace.
    fn pilot_loss(&self, f: &[Number], digits: i64, control: &Control) -> Result<i64> {
        let goals = std::iter::successors(Some(1), |goal| Some(2 * goal));
        for goal in goals.take_while(|goal| self.has_long_series(digits) && 4 * goal <= digits) {
            match self.unit_root(f, [goal, 4 * digits], control) {
                Ok(known) => return Ok((goal - known_digits(&known)).clamp(0, 4 * digits)),
                Err(error) if error.kind() == ErrorKind::Precision => {}
                Err(error) => return Err(error),
            }
        }
        Ok(0)
    }

    /// With `goal` digits on each component, and `spare` more for finding the components.
    fn unit_root(&self, f: &[Number], [goal, spare]: [i64; 2], control: &Control) -> Result<Known> {
        let p = self.k().prime();
        let degree = if self.curve.genus() == 1 { 3 } else { self.curve.degree() };
        let plan = Plan::new(p, self.k().ramification(), degree, goal);
        let completion = self.site.place.complete(plan.working_digits(p) + spare)?;
        let w = canonical_subspace(completion.field(), &completion.embed_all(f)?, &plan, control)?;
        Ok((completion.field().clone(), w))
    }

    /// The connection's matrices on the basis ρ; none for a constant curve. The walk over the discs
    /// of `model` succeeds on ranges only if it finds the same fibres for every member.
    pub(super) fn connection(
        &self,
        model: fn(&LocalField, &[Local]) -> Vec<Local>,
        control: &Control,
    ) -> Result<Vec<Matrix<LocalField>>> {
        let (jets, f) = (self.jets(), &self.family.f);
        let parameters = f.iter().map(|c| c.gradient.len()).max().unwrap_or(0);
        if parameters == 0 {
            return Ok(Vec::new());
        }
        vertices(self.k(), &model(self.k(), &jet::ranges(f)), control)
            .map_err(Error::blame_input)?;
        Connection::new(jets, f, parameters)?.matrices(&Basis::new(jets, f)?.forms)
    }

    /// The matrix with this centre whose derivative in each parameter is given by `rule`,
    /// from the connection's matrix and the matrix itself.
    pub(super) fn transport(
        &self,
        centre: Matrix<LocalField>,
        connection: &[Matrix<LocalField>],
        rule: impl Fn(&LocalField, &Matrix<LocalField>, &Matrix<LocalField>) -> Matrix<LocalField>,
    ) -> Result<Matrix<Jets>> {
        if connection.is_empty() || centre.is_empty() {
            return Ok(centre.into_iter().map(jet::constants).collect());
        }
        let size = centre[0].len();
        let entries = self.jets().flow(centre.concat(), |balls| {
            let current = balls.chunks(size).map(<[Local]>::to_vec).collect();
            let partials = connection.iter().map(|m| rule(self.k(), m, &current).concat());
            Ok(matrix::transpose(partials.collect()))
        })?;
        Ok(entries.chunks(size).map(<[Jet]>::to_vec).collect())
    }

    /// At a place of good reduction, the characteristic polynomial of Frobenius from the constant
    /// term up and, if `with_matrix`, its matrix with the images in columns.
    pub fn frobenius(
        &self,
        with_matrix: bool,
        control: &Control,
    ) -> Result<(Vec<Integer>, Option<Matrix<Jets>>)> {
        let (k, g, f) = (self.k(), self.curve.genus(), jet::centres(&self.family.f));
        let connection = self.connection(|_, f| f.to_vec(), control)?;
        let vertices = vertices(k, &f, control)?;
        let smooth = vertices
            .iter()
            .filter(|v| v.untwisted)
            .find_map(|v| Some((v, v.model.as_ref().filter(|(_, fibre)| fibre.genus == g)?)));
        let (vertex, (model, fibre)) = smooth.ok_or_else(|| {
            Error::undefined(format!("the curve has bad reduction at {}", k.prime()))
        })?;
        let goal = self.attempt.lean_goal();
        let centre =
            with_matrix.then(|| frobenius_matrix(&f, vertex, model, goal, control)).transpose()?;
        let mut charpoly = l_polynomial(fibre, centre.as_ref().map(|balls| (k, balls)), control)?;
        charpoly.reverse();
        let matrix = centre.map(|centre| self.horizontal_operator(centre, &connection));
        Ok((charpoly, matrix.transpose()?))
    }

    /// With images in columns, the derivative of F is F·Mᵀ − Mᵀ·F.
    pub(super) fn horizontal_operator(
        &self,
        centre: Matrix<LocalField>,
        connection: &[Matrix<LocalField>],
    ) -> Result<Matrix<Jets>> {
        self.transport(centre, connection, |k, m, operator| {
            let m = matrix::transpose(m.clone());
            let rows = matrix::mul(k, operator, &m).into_iter().zip(matrix::mul(k, &m, operator));
            rows.map(|(a, b)| k.polys().padded(k.polys().sub(&a, &b), m.len())).collect()
        })
    }
}
