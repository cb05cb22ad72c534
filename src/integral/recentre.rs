//! Moving a ball of divisors to an exact divisor in it, and bounding the integral skipped.
//!
//! Balls widen at every group operation although the true error does not grow. All sizes here
//! are valuations of the Gauss norm on the disc v(x) ≥ radius that holds the roots of u. That
//! norm is multiplicative, and reduction modulo u does not increase it.

use super::probe::Probe;
use crate::arith::analytic::binomial_tail;
use crate::arith::local::{Local, LocalField};
use crate::arith::ring::{Field, Ring};
use crate::curve::mumford::Mumford;
use crate::error::{Error, Result};

fn too_wide() -> Error {
    Error::precision("a divisor has lost its digits")
}

/// An integer no larger than the valuation of any root of a monic u.
fn root_radius(k: &LocalField, u: &[Local]) -> i64 {
    let slope = |(c, length): (&Local, i64)| k.least_valuation(c).div_euclid(length);
    u.iter().rev().zip(0..).skip(1).map(slope).fold(k.digits(), i64::min)
}

/// The square root of f modulo u that continues the branch of `given`, and the size of its inverse.
///
/// With s near 1/v and s²f = 1 + η, that root is s·f·(1 + η)^(−1/2).
fn square_root(
    k: &LocalField,
    f: &[Local],
    u: &[Local],
    given: &Mumford<Local>,
    radius: i64,
) -> Result<(Vec<Local>, i64)> {
    let (polys, two) = (k.polys(), k.valuation_of_two());
    let (reduced, half) = (polys.rem(f, u), k.over(&k.one(), 2)?);
    let (mut s, mut reached) =
        (k.recentre_all(&polys.inv_mod(&k.recentre_all(&given.v), u)?), 2 * two);
    let from_one =
        |s: &[Local], a: &[Local], u: &[Local]| polys.sub(&polys.mul_mod(s, a, u), &[k.one()]);
    // Newton's iteration on s doubles the depth of η, until one more step gives all the digits.
    let (root, defect, depth) = loop {
        let root = polys.mul_mod(&s, &reduced, u);
        let defect = from_one(&s, &root, u);
        let depth = k.weighted_content(&defect, radius);
        let known = defect.iter().zip(0..).map(|(c, i)| k.precision(c) + i * radius).min();
        if depth <= reached || Some(binomial_tail(depth, 2 * two)) >= known {
            break (root, defect, depth);
        }
        let step = polys.scale(&polys.mul_mod(&s, &defect, u), &half);
        (s, reached) = (k.recentre_all(&polys.sub(&s, &step)), depth);
    };
    if depth <= 2 * two || k.weighted_content(&from_one(&s, &given.v, &given.u), radius) <= two {
        return Err(too_wide());
    }
    let step = polys.scale(&polys.mul_mod(&root, &defect, u), &half);
    let error = k.weighted_content(&root, radius) + binomial_tail(depth, 2 * two);
    let v = polys.padded(polys.sub(&root, &step), u.len() - 1);
    let v = v.iter().zip(0..).map(|(c, i)| k.widen(c, error - i * radius)).collect();
    Ok((v, k.weighted_content(&s, radius)))
}

/// The digits, in powers of π, to which the coefficients of a divisor are known.
pub fn relative_precision(k: &LocalField, divisor: &Mumford<Local>) -> i64 {
    digits_of(k, &divisor.u).min(digits_of(k, &divisor.v))
}

fn digits_of(k: &LocalField, a: &[Local]) -> i64 {
    a.iter().map(|c| k.precision(c)).min().map_or(0, |n| n - k.content(a))
}

/// The same divisor. If v has far fewer digits than u, it gets them from the curve's equation.
pub fn refined(k: &LocalField, f: &[Local], divisor: Mumford<Local>) -> Mumford<Local> {
    let [of_u, of_v] = [&divisor.u, &divisor.v].map(|a| digits_of(k, a));
    if 4 * of_v >= 3 * of_u {
        return divisor;
    }
    match square_root(k, f, &divisor.u, &divisor, root_radius(k, &divisor.u)) {
        Ok((v, _)) if digits_of(k, &v) > of_v => Mumford { v, ..divisor },
        _ => divisor,
    }
}

/// The move from any divisor of a ball to the exact one.
pub struct Move {
    pub divisor: Mumford<Local>,
    radius: i64,
    /// The size of δ/u, where δ is the change in u.
    closeness: i64,
    /// The size of 1/y modulo u.
    inverse: i64,
}

impl Move {
    pub fn new(k: &LocalField, f: &[Local], given: &Mumford<Local>) -> Result<Self> {
        let (radius, degree) = (root_radius(k, &given.u), given.u.len() - 1);
        let u = k.recentre_all(&given.u);
        let (v, inverse) = square_root(k, f, &u, given, radius)?;
        let change =
            given.u[..degree].iter().zip(0..).map(|(c, i)| k.precision(c) + i * radius).min();
        let closeness = change.unwrap_or(0) - degree as i64 * radius;
        let growth =
            2 * k.valuation_of_two() + (-2 * inverse - k.weighted_content(f, radius)).max(0);
        if closeness < growth + k.ramification() {
            return Err(too_wide());
        }
        Ok(Self { divisor: Mumford { u, v }, radius, closeness, inverse })
    }

    /// A lower bound for the valuation of the integral of A·dx/2y along the move.
    ///
    /// It is Σ ±Res(A·(δ/u)ⁿ·dx/2y)/n over the roots of u. Write 1/y = s·(1 + η)^(−1/2) with
    /// u | η: term n meets only ηʲ with j < n, so each term is smaller than the one before by
    /// closeness − growth ≥ v(p), which pays for the division by n. The first term is a
    /// coefficient of 1/x at infinity, at most |x|·|A·s·δ/2u|.
    pub fn polynomial_form_bound(&self, k: &LocalField, numerator: &[Local]) -> i64 {
        self.first_term() + k.weighted_content(numerator, self.radius) - k.valuation_of_two()
    }

    /// For each form and then each probe, a bound for the integral along the move.
    pub fn bounds(
        &self,
        k: &LocalField,
        forms: &[Vec<Local>],
        probes: &[Probe],
    ) -> Result<Vec<i64>> {
        let forms = forms.iter().map(|form| Ok(self.polynomial_form_bound(k, form)));
        forms.chain(probes.iter().map(|probe| self.probe_bound(k, probe))).collect()
    }

    fn first_term(&self) -> i64 {
        self.radius + self.inverse + self.closeness
    }

    /// The same for a probe, in its own field. By Cramer's rule the inverse of its denominator c
    /// modulo u exceeds 1/|c| by at most the amount that their resultant falls short of |c|^g,
    /// and its expansion in u grows by no more.
    pub fn probe_bound(&self, k: &LocalField, probe: &Probe) -> Result<i64> {
        let (l, u) = (&probe.field, &self.divisor.u);
        let scale = l.ramification() / k.ramification();
        let poles = l.weighted_content(&probe.poles, scale * self.radius);
        let shortfall = match probe.poles.len() {
            1 => 0,
            _ => {
                -l.least_valuation(&l.inv(&l.polys().norm_mod(u, &probe.poles))?)
                    - (u.len() as i64 - 1) * poles
            }
        };
        if scale * self.closeness < shortfall + l.ramification() {
            return Err(too_wide());
        }
        Ok(scale * self.first_term() + l.weighted_content(&probe.numerator, scale * self.radius)
            - poles
            - shortfall)
    }
}

#[cfg(test)]
mod tests;
