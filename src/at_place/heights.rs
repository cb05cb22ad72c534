//! Local heights and intersection numbers at a place: the paper's Algorithm 1, on jets.

use super::CurveAtPlace;
use super::integrals::Divisors;
use crate::arith::jet::{self, Jet, Jets};
use crate::arith::matrix::{self, Matrix};
use crate::arith::number::Number;
use crate::arith::ring::Ring;
use crate::control::Control;
use crate::error::{ErrorKind, Result};
use crate::height::intersection::Grid;
use crate::height::local::third_kind;
use crate::integral::logarithm::Logarithm;
use crate::variation::motion::Motion;
use rug::Rational;

/// The d₀, …, d_{g−1} with Ψ − Σ dᵢωᵢ in W.
pub fn holomorphic_part<R: Ring>(k: &R, psi: &[R::Elem], w: &[Vec<R::Elem>]) -> Vec<R::Elem> {
    let (holomorphic, rest) = psi.split_at(w.len());
    holomorphic.iter().zip(matrix::combine(k, rest, w)).map(|(c, along)| k.sub(c, &along)).collect()
}

/// All that the heights of some divisors against others need, but for the subspace.
pub struct Pairings {
    /// Ψ for each row divisor.
    pub psi: Matrix<Jets>,
    /// The abelian logarithm of each column divisor.
    pub logarithms: Matrix<Jets>,
    /// The integral of each row's Σ ν_j over each column.
    pub third_kind: Vec<Vec<Logarithm<Jet>>>,
}

impl Divisors<'_> {
    /// One chain for each divisor serves its whole row and column.
    pub fn pairings(
        &self,
        rows: &[usize],
        columns: &[usize],
        control: &Control,
    ) -> Result<Pairings> {
        let (jets, integrator, g) = (self.at.jets(), &self.integrator, self.at.curve.genus());
        let probes = integrator.probes(rows);
        let divisors: Vec<_> = (0..self.support().divisors()).collect();
        let integrals = control.map(&divisors, |divisor, control| {
            let probes = if columns.contains(divisor) { &probes[..] } else { &[] };
            let integrals = integrator.integrate(self.cohomology, *divisor, probes, control)?;
            let [second, whole] = self.second_kind(*divisor, &integrals.second_kind)?;
            Ok((second, whole, integrals.third_kind))
        })?;
        let entry = |row: usize, column: usize| {
            let (_, whole, third) = &integrals[column];
            let gradient = self.motion.as_ref().map(|m| m.third_kind([row, column], whole));
            let gradient = gradient.transpose()?.unwrap_or_default();
            let Logarithm { finite, order } =
                third_kind(integrator, [row, column], &probes, third)?;
            Ok(Logarithm { finite: jets.jet(self.descend(&[finite]).remove(0), gradient), order })
        };
        // The global symbols are Ψ ∪ ρ_j = −∫ρ_j.
        let cup = match &self.motion {
            Some(motion) => motion.basis.cup_product(jets),
            None => self.cohomology.cup.iter().map(|row| jet::constants(row.clone())).collect(),
        };
        let symbols = matrix::transpose(rows.iter().map(|&row| integrals[row].0.clone()).collect());
        let row = |&row: &usize| columns.iter().map(|&column| entry(row, column)).collect();
        Ok(Pairings {
            psi: matrix::transpose(matrix::solve(jets, &cup, &symbols)?),
            logarithms: columns.iter().map(|&column| integrals[column].0[..g].to_vec()).collect(),
            third_kind: rows.iter().map(row).collect::<Result<_>>()?,
        })
    }

    /// The local heights for the matrix w given, or else for the canonical subspace.
    pub fn heights(
        &self,
        rows: &[usize],
        columns: &[usize],
        w: Option<&[Vec<Number>]>,
        control: &Control,
    ) -> Result<Vec<Vec<Logarithm<Jet>>>> {
        // Where the integrals are hard, a curve without a subspace is refused before they are found.
        if self.at.attempt.round == 2
            && self.at.attempt.exact
            && let Err(refusal) = self.at.subspace(w, 1, control)
            && refusal.kind() == ErrorKind::NotOrdinary
        {
            return Err(refusal);
        }
        let (jets, pairings) = (self.at.jets(), self.pairings(rows, columns, control)?);
        let digits = self.at.attempt.lean_goal() - pairings.gain(jets);
        Ok(pairings.heights(jets, &self.at.subspace(w, digits, control)?))
    }
}

impl Pairings {
    /// The p-adic digits that the heights have beyond those of w.
    pub fn gain(&self, jets: &Jets) -> i64 {
        let least = |rows: &Matrix<Jets>, from: fn(usize) -> usize| {
            let entries = rows.iter().flat_map(|row| &row[from(row.len())..]);
            entries.map(|x| jets.k.least_valuation(x.range())).min().unwrap_or(0)
        };
        let sum = least(&self.psi, |n| n / 2) + least(&self.logarithms, |_| 0);
        sum.div_euclid(jets.k.ramification())
    }

    /// ∫_{D₂} ω_{D₁} for the subspace w.
    pub fn heights(&self, jets: &Jets, w: &[Vec<Jet>]) -> Vec<Vec<Logarithm<Jet>>> {
        let row = |(psi, third): (&Vec<Jet>, &Vec<Logarithm<Jet>>)| {
            let d = holomorphic_part(jets, psi, w);
            let entry = |(integral, log): (&Logarithm<Jet>, &Vec<Jet>)| Logarithm {
                finite: jets.sub(&integral.finite, &jets.dot(&d, log)),
                order: integral.order.clone(),
            };
            third.iter().zip(&self.logarithms).map(entry).collect()
        };
        self.psi.iter().zip(&self.third_kind).map(row).collect()
    }
}

impl CurveAtPlace<'_> {
    /// The intersection numbers, which are those of every input.
    pub fn intersections(&self, grid: &Grid, control: &Control) -> Result<Vec<Vec<Rational>>> {
        let pieces = self.family.pieces(grid.support)?;
        if let Some(motion) = Motion::new(self.jets(), &self.family, grid.support, &pieces)? {
            motion.require_constant_orders(grid.rows, grid.columns)?;
        }
        grid.numbers(&self.family, &pieces, self.attempt, &self.site.exponent, control)
    }
}
