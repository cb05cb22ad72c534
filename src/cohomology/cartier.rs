//! The Cartier operator ψ of a model Y² = f, from expansions at one point.
//!
//! With f(0) a unit, x ↦ x^p lifts Frobenius from the curve to its twist f₁ ≡ f^(p) mod p, and
//! ψ(Σ cₙxⁿ dx) = Σ c_{pi+p−1}·xⁱ dx. Modulo pⁿ it maps the forms A·dx/f^(T+1/2) with
//! deg A ≤ dT + d − 2 to the like forms of f₁, for T from [`stable_pole_order`]. Such a form is
//! d(B/f^(T−1/2)), with B(0) = 0 and deg B < dT, plus a combination of the top d monomials, and the
//! next d coefficients of f^(T−1/2)·∫form tell which. Nothing is divided by the discriminant, so
//! the reduction may be singular.

use super::series::{Windows, half_power};
use crate::arith::finite::Residue;
use crate::arith::flat::List;
use crate::arith::integer::floor_log;
use crate::arith::local::{Local, LocalField};
use crate::arith::matrix::Matrix;
use crate::arith::ring::{Field, Ring};
use crate::control::Control;
use crate::curve::reduction::Model;
use crate::error::{Error, Result};
use rug::Integer;

/// A pole order T for which ψ keeps the forms and the functions above, modulo pⁿ.
///
/// For odd p put pG = f^p − f₁(x^p) and expand f^(−p(a+1/2)) in powers of pG. If
/// pa + (p−1)/2 ≥ T, the image has pole order a + n − 1; functions need one more. For p = 2,
/// (f₁(x²)/f)^(1/2) is h times a series in 2/h⁴, so T = 2n clears its denominators.
pub fn stable_pole_order(p: &Integer, n: i64) -> usize {
    let a = match p.to_i64() {
        Some(2) => n + 1,
        Some(p) => {
            (0..).find(|&a| (p - 1).saturating_mul(a).saturating_add((p - 1) / 2) >= n).unwrap_or(n)
        }
        None => 0,
    };
    (a + n) as usize
}

/// The degree of f as a binary form: at p = 2 that of h², so that ∞ is like any other point.
pub fn formal_degree(model: &Model) -> usize {
    let degree = model.f.len() - 1;
    if model.h.is_empty() { degree } else { degree.next_multiple_of(2) }
}

/// A residue at which f does not vanish, in an unramified extension if need be.
pub fn regular_point(k: &LocalField, model: &Model) -> Result<(LocalField, Residue)> {
    let (residues, reduced) = (k.residue_field(), k.reduce_all(&model.f)?);
    let mut points = (0..reduced.len()).map(|i| residues.element(&i.into()));
    if let Some(point) = points.find(|x| !residues.is_zero(&residues.polys().eval(&reduced, x))) {
        return Ok((k.clone(), point));
    }
    for degree in 2.. {
        let larger = k.unramified(&residues.irreducible(degree)?);
        let residues = larger.residue_field();
        let mut points = (0..reduced.len()).map(|i| residues.element(&i.into()));
        if let Some(point) = points.find(|x| !residues.is_zero(&residues.polys().eval(&reduced, x)))
        {
            return Ok((larger, point));
        }
    }
    unreachable!("f has finitely many roots")
}

/// The next model in a sequence of Frobenius twists. Coefficients are raised to the p-th power;
/// with `settle`, valid once they are Teichmüller modulo p, they become standard lifts.
pub fn twist(k: &LocalField, model: &Model, settle: bool) -> Result<Model> {
    let power = |c: &Local| match settle {
        true => Ok(k.lift(&k.residue_field().power(&k.reduce(c)?, k.prime()))),
        false => Ok(k.recentre(&k.power(c, k.prime()))),
    };
    let [h, rest] =
        [&model.h, &model.rest].map(|a| a.iter().map(power).collect::<Result<Vec<_>>>());
    Ok(Model::new(k, h?, k.polys().trim(rest?)))
}

/// The unit c in ψ(A·dx/Y) = c·ψ(A·(f/f(0))^(−1/2)·dx)·(f₁/f₁(0))^(1/2)/Y₁.
pub fn normalising_constant(k: &LocalField, source: &Model, target: &Model) -> Result<Local> {
    let rough = match (source.h.first(), target.h.first()) {
        // Y = h(1 + 2z) with z² + z = rest/h², and Frobenius squares z.
        (Some(h), Some(next)) => {
            let ratio = k.div(&k.polys().coeff(&source.rest, 0), &k.square(h))?;
            k.mul(&k.div(next, h)?, &k.add(&k.one(), &k.times(&ratio, 2)))
        }
        _ => k.power(&source.f[0], &Integer::from(k.prime() >> 1)),
    };
    k.sqrt_near(&k.div(&target.f[0], &source.f[0])?, &rough)
}

/// f/f(0).
pub fn normalised(k: &LocalField, model: &Model) -> Result<Vec<Local>> {
    Ok(k.polys().scale(&model.f, &k.inv(&model.f[0])?))
}

/// The first `length` terms of ψ(xᵉ·f^(halves/2)·dx), for each exponent e in a range.
pub fn images(
    k: &LocalField,
    f: &[Local],
    halves: i64,
    exponents: std::ops::Range<usize>,
    length: usize,
    control: &Control,
) -> Result<Vec<List>> {
    let p = k
        .prime()
        .to_u64()
        .filter(|p| p.checked_mul(length as u64 + 1).is_some_and(|n| n < 1 << 62));
    let p =
        p.ok_or_else(|| Error::limit("p is too large for Frobenius or the canonical subspace"))?;
    let (width, shift) = ((exponents.len() as u64).min(p), exponents.end as u64 % p);
    let windows =
        Windows { stride: p, width, shift, length: p * length as u64 - exponents.start as u64 };
    let values = half_power(k, f, halves, windows, control)?;
    // One stride later a position is one window later.
    let image = |e: usize| {
        let first = (e as u64 + 1).div_ceil(p);
        let start = windows.position(p * first - 1 - e as u64);
        let position = |i: u64| Some(start + (i.checked_sub(first)? * width) as usize);
        values.select(k, (1..length as u64 + 1).map(position))
    };
    Ok(exponents.map(image).collect())
}

/// The forms of pole order T on one model, modulo exact ones.
pub struct Classes<'k> {
    k: &'k LocalField,
    /// f/f(0).
    pub f: Vec<Local>,
    degree: usize,
    order: usize,
    /// The tail of a constant of integration.
    pub constant_tail: Vec<Local>,
    /// For each coefficient of a tail, the factor of each term of the form.
    functionals: Vec<List>,
}

impl<'k> Classes<'k> {
    pub fn new(
        k: &'k LocalField,
        model: &Model,
        degree: usize,
        order: usize,
        control: &Control,
    ) -> Result<Self> {
        let (f, length) = (normalised(k, model)?, degree * (order + 1));
        let clearing = half_power(k, &f, 2 * order as i64 - 1, Windows::all(length), control)?;
        let indices = degree * order..length;
        let constant_tail = clearing.select(k, indices.clone().map(Some)).into_balls(k);
        let reversed = |n: usize| clearing.select(k, (1..length).map(|i| n.checked_sub(i)));
        let functionals =
            List::over_indices(k, indices.map(reversed).collect(), length - 1, control)?;
        Ok(Self { k, f, degree, order, constant_tail, functionals })
    }

    /// The digits lost in one formal integration.
    pub fn integration_loss(p: &Integer, degree: usize, order: usize) -> i64 {
        floor_log(p, (degree * (order + 1)) as u64)
    }

    /// How many terms of a form's expansion determine its class.
    pub fn length(&self) -> usize {
        self.degree * (self.order + 1) - 1
    }

    /// For each form, the d coefficients of f^(T−1/2)·∫form from x^(dT) on, which vanish for the
    /// exact forms.
    pub fn tails(&self, expansions: &[List], control: &Control) -> Result<Matrix<LocalField>> {
        List::dots(self.k, expansions, &self.functionals, control)
    }

    /// The tails of xʲ·f^(−1/2)·dx for j < count.
    pub fn monomial_tails(&self, count: usize, control: &Control) -> Result<Matrix<LocalField>> {
        self.monomial_tails_of(&self.f, count, control)
    }

    /// The same for another f with f(0) = 1.
    pub(super) fn monomial_tails_of(
        &self,
        f: &[Local],
        count: usize,
        control: &Control,
    ) -> Result<Matrix<LocalField>> {
        let series = half_power(self.k, f, -1, Windows::all(self.length()), control)?;
        let shifted = |j| series.select(self.k, (0..self.length()).map(|i| i.checked_sub(j)));
        self.tails(&Vec::from_iter((0..count).map(shifted)), control)
    }

    /// The coefficients on the top monomials x^(dT−1+i)·dx/f^(T+1/2) of the classes with these tails.
    pub fn coordinates(&self, tails: &[Vec<Local>]) -> Result<Matrix<LocalField>> {
        let (k, first, order) = (self.k, (self.degree * self.order) as i64, self.order as i64);
        let halved = k.polys().scale(&self.f, &k.over(&k.one(), 2)?);
        let weights = |i: i64| {
            let weight = |(c, j)| k.times(c, 2 * (first + i - j) - (2 * order - 1) * j);
            Vec::from_iter(halved.iter().zip(0..=i).map(weight))
        };
        let weights = Vec::from_iter((0..self.degree as i64).map(weights));
        let row = |tail: &Vec<Local>| {
            weights.iter().enumerate().map(|(i, w)| k.dot(w, tail[..=i].iter().rev())).collect()
        };
        Ok(tails.iter().map(row).collect())
    }

    /// The matrix, images in rows, of ψ from the top monomials of `source` to those here, up to
    /// a unit factor.
    pub fn cartier_from(&self, source: &Classes, control: &Control) -> Result<Matrix<LocalField>> {
        let first = self.degree * self.order - 1;
        let halves = -2 * self.order as i64 - 1;
        let images =
            images(self.k, &source.f, halves, first..first + self.degree, self.length(), control)?;
        self.coordinates(&self.tails(&images, control)?)
    }
}

#[cfg(test)]
pub mod tests;
