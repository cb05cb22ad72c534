//! Integrals of the first, second and third kind over one divisor.

use super::approach::{Arrival, approach};
use super::chain::Chain;
use super::doubling;
use super::local_curve::{BaseDisc, LocalCurve};
use super::logarithm::Logarithm;
use super::probe::{LocalPiece, Probe};
use super::tiny::Path;
use crate::arith::integer::{log2, valuation};
use crate::arith::local::{Local, LocalField};
use crate::arith::matrix::Matrix;
use crate::arith::retry::Attempt;
use crate::arith::ring::{Field, Ring};
use crate::cohomology::basis::Basis;
use crate::control::Control;
use crate::count::exponent_guess;
use crate::curve::support::Support;
use crate::error::Result;
use rug::{Integer, Rational};
use std::sync::{Mutex, PoisonError};

/// The multiple that worked for earlier classes at one place.
#[derive(Debug, Default)]
pub struct KnownExponent(Mutex<Option<Integer>>);

impl KnownExponent {
    fn get(&self, curve: &LocalCurve, control: &Control) -> Result<Integer> {
        let known = self.0.lock().unwrap_or_else(PoisonError::into_inner).clone();
        let guess = known.map_or_else(|| exponent_guess(&curve.vertices, control), Ok)?;
        self.learn(&guess);
        Ok(guess)
    }

    fn learn(&self, multiple: &Integer) {
        self.0
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .get_or_insert_with(|| 1.into())
            .lcm_mut(multiple);
    }
}

/// The sums over a divisor of the odd primitives.
pub struct Integrals {
    /// Of the ρ_j. At ∞₊ in even degree the primitive counts without its formal part.
    pub second_kind: Vec<Local>,
    /// Of the probes, each in its own field. At a pole, log(x − x(P)) or log(1/x) is dropped.
    pub third_kind: Vec<Logarithm>,
}

/// A curve and the pieces of a support over a completion, for one attempt.
pub struct Integrator<'a> {
    pub curve: &'a LocalCurve,
    pub support: &'a Support,
    pub pieces: Vec<LocalPiece>,
    pub attempt: Attempt,
    pub exponent: &'a KnownExponent,
}

/// The basis ρ and its cup product over the curve's field.
pub struct Cohomology {
    pub basis: Basis<LocalField>,
    pub cup: Matrix<LocalField>,
}

impl Cohomology {
    pub fn new(k: &LocalField, f: &[Local]) -> Result<Self> {
        let basis = Basis::new(k, f)?;
        Ok(Self { cup: basis.cup_product(k), basis })
    }
}

impl Integrator<'_> {
    /// The forms ν_E for the pieces E in the odd part of any of these divisors.
    pub fn probes(&self, divisors: &[usize]) -> Vec<Probe> {
        let needed = |&i: &usize| divisors.iter().any(|&d| !self.support.odd_part(d, i).is_zero());
        let probe =
            |i: usize| Probe::new(&self.curve.k, self.curve.genus(), &self.pieces[i], Some(i));
        (0..self.pieces.len()).filter(needed).filter_map(probe).collect()
    }

    fn odd_part(&self, divisor: usize) -> Vec<Integer> {
        (0..self.pieces.len()).map(|i| self.support.odd_part(divisor, i)).collect()
    }

    /// How far inside the discs to go, in powers of π. It decides the time, and no digit.
    ///
    /// At m digits inside, each of the g paths has target/m terms, and a term takes about 6g + 10
    /// products and 4 for each probe. Each digit takes log₂ p + 2 steps of the group law, which
    /// are an elimination of size 2g and some products of degree g. The sum series/m + steps·m is
    /// least at the square root. Inexact input cannot spare the digits.
    fn margin(&self, probes: usize) -> i64 {
        let (k, g) = (&self.curve.k, self.curve.genus() as f64);
        let series = g * self.attempt.target as f64 * (6.0 * g + 10.0 + 4.0 * probes as f64);
        let steps = (log2(k.prime()) + 2.0) * (3.0 * g * g * g + 50.0 * g * g + 80.0);
        let digits = if self.attempt.exact { (series / steps).sqrt() } else { 0.0 };
        (digits * k.ramification() as f64).round() as i64
    }

    fn arrive(
        &self,
        chain: Chain<'_>,
        multiplicities: &[Integer],
        margin: i64,
    ) -> Result<(Arrival, Vec<BaseDisc>, Vec<i64>)> {
        let guess = self.exponent.get(self.curve, chain.control)?;
        let (frame, discs) = chain.into_frame()?;
        let start = frame.load(&self.pieces, multiplicities)?;
        let mut arrival = approach(&frame, &discs, &start, &guess, margin)?;
        self.exponent.learn(&(guess * &arrival.discovered));
        arrival.multiple *= 2;
        Ok((arrival, discs, frame.law.errors.iter().map(|error| error.get()).collect()))
    }

    /// A multiple m for which B + m·D lies in the discs of the base.
    pub fn multiple(&self, divisor: usize, control: &Control) -> Result<Integer> {
        let chain = Chain::new(self.curve, &[], &[], 1, false, control);
        Ok(self.arrive(chain, &self.odd_part(divisor), 0)?.0.multiple.abs())
    }

    pub fn integrate(
        &self,
        cohomology: &Cohomology,
        divisor: usize,
        probes: &[Probe],
        control: &Control,
    ) -> Result<Integrals> {
        self.integrate_sum(cohomology, &self.odd_part(divisor), probes, control)
    }

    /// The same over a sum of the pieces, which need not come from the support.
    pub fn integrate_sum(
        &self,
        cohomology: &Cohomology,
        multiplicities: &[Integer],
        probes: &[Probe],
        control: &Control,
    ) -> Result<Integrals> {
        let (k, forms, attempt) = (&self.curve.k, &cohomology.basis.forms, self.attempt);
        if multiplicities.iter().all(Integer::is_zero) {
            return Ok(Integrals {
                second_kind: vec![k.zero(); forms.len()],
                third_kind: vec![Logarithm::analytic(k.zero()); probes.len()],
            });
        }
        let chain = Chain::new(self.curve, forms, probes, attempt.target, attempt.exact, control);
        let (Arrival { end, multiple, offsets, .. }, discs, errors) =
            self.arrive(chain, multiplicities, self.margin(probes.len()))?;
        let goal =
            k.ramification() * (attempt.goal() + valuation(&multiple, k.prime()).unwrap_or(0));
        let mut monomials = Vec::new();
        let mut tiny: Vec<_> = probes
            .iter()
            .zip(&errors[forms.len()..])
            .map(|(probe, &n)| probe.field.big_o(n))
            .collect();
        for (disc, offset) in discs.iter().zip(&offsets) {
            let path = Path::new(self.curve, disc, offset, goal, control)?;
            monomials = k.polys().add(&monomials, &path.monomials(self.curve.f.len() - 2));
            for (sum, probe) in tiny.iter_mut().zip(probes) {
                control.check()?;
                *sum = probe.field.add(sum, &path.third_kind(probe)?);
            }
        }
        // Over div φ, reciprocity gives ∫ρ_j = ½·ρ_j ∪ Ψ.
        let inverse = k.inv(&k.integer(&multiple))?;
        let second = |((form, cup), &error): ((&Vec<Local>, &Vec<Local>), &i64)| {
            k.mul(
                &k.widen(&k.add(&k.dot(form, &monomials), &k.dot(cup, &end.holomorphic)), error),
                &inverse,
            )
        };
        let third = |((probe, product), tiny): ((&Probe, &super::logarithm::Product), Local)| {
            let mut sum = product.log(&probe.field)?;
            sum.finite = probe.field.add(&sum.finite, &tiny);
            sum.over(&probe.field, &multiple)
        };
        Ok(Integrals {
            second_kind: forms.iter().zip(&cohomology.cup).zip(&errors).map(second).collect(),
            third_kind: probes
                .iter()
                .zip(&end.products)
                .zip(tiny)
                .map(third)
                .collect::<Result<_>>()?,
        })
    }

    /// The coefficients of log p alone in the integrals of the third kind.
    pub fn orders(
        &self,
        divisor: usize,
        probes: &[Probe],
        control: &Control,
    ) -> Result<Vec<Rational>> {
        let multiplicities = self.odd_part(divisor);
        if probes.is_empty() || multiplicities.iter().all(Integer::is_zero) {
            return Ok(vec![Rational::new(); probes.len()]);
        }
        if doubling::applies(&self.curve.k, self.curve.genus()) {
            return doubling::orders(self.curve, &self.pieces, &multiplicities, probes, control);
        }
        // The reduction may be wild, but the residue field is small. Tiny integrals have no log p.
        let (arrival, ..) = self.arrive(
            Chain::new(self.curve, &[], probes, 1, false, control),
            &multiplicities,
            0,
        )?;
        let order = |(probe, product): (&Probe, &super::logarithm::Product)| {
            Ok(product.order(&probe.field)? / &arrival.multiple)
        };
        probes.iter().zip(&arrival.end.products).map(order).collect()
    }
}
