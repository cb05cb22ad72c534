//! Zeta functions and group orders over finite fields.

use crate::arith::finite::{FiniteField, Residue};
use crate::arith::integer::prime_power;
use crate::arith::local::LocalField;
use crate::arith::matrix::{self, Matrix};
use crate::arith::retry::with_enough_digits;
use crate::arith::ring::Ring;
use crate::cohomology::frobenius::verschiebung;
use crate::control::Control;
use crate::curve::fibre::Fibre;
use crate::curve::reduction::Model;
use crate::error::Result;
use rug::Integer;
use rug::ops::Pow;

/// Up to this q^g, summing characters is faster than Frobenius or a search.
pub(super) const DIRECT_COUNT: u32 = 400;

/// #J(F_q) for a smooth curve y² + h·y = f, with h = 0 in odd characteristic.
pub fn jacobian_order(
    field: &FiniteField,
    h: &[Residue],
    f: &[Residue],
    control: &Control,
) -> Result<Integer> {
    let genus = (f.len().max((2 * h.len()).saturating_sub(1)) - 2) / 2;
    Ok(l_polynomial(&Fibre::new(field, h.to_vec(), f.to_vec(), genus)?, None, control)?
        .iter()
        .sum())
}

/// The numerator of the zeta function, from the constant term up. A matrix of Frobenius, if one
/// is at hand with enough digits, saves the work.
pub fn l_polynomial(
    fibre: &Fibre,
    frobenius: Option<(&LocalField, &Matrix<LocalField>)>,
    control: &Control,
) -> Result<Vec<Integer>> {
    let (q, g) = (fibre.field.order(), fibre.genus);
    let known =
        frobenius.filter(|_| g > 0).and_then(|(k, matrix)| from_matrix(fibre, k, matrix).ok());
    let mut coefficients = if let Some(known) = known {
        known
    } else if g == 0 || q.clone().pow(g as u32) <= DIRECT_COUNT {
        by_characters(fibre)?
    } else {
        by_frobenius(fibre, control)?
    };
    for i in (0..g).rev() {
        coefficients.push(q.clone().pow((g - i) as u32) * &coefficients[i]);
    }
    Ok(coefficients)
}

/// a₀, …, a_g from the Dirichlet series Σ χ(m)·T^(deg m) over monic m, and the factor at infinity.
fn by_characters(fibre: &Fibre) -> Result<Vec<Integer>> {
    let (k, at_infinity) = (&fibre.field, fibre.character_at_infinity()?);
    let count = if fibre.genus == 0 { 0 } else { k.order().to_u32_wrapping() };
    let elements: Vec<_> = (0..count).map(|i| k.element(&i.into())).collect();
    let (mut coefficients, mut monics) = (vec![1], vec![vec![k.one()]]);
    for degree in 0..fibre.genus {
        let extend = |m: &Vec<Residue>| {
            elements.iter().map(|c| [std::slice::from_ref(c), m].concat()).collect::<Vec<_>>()
        };
        monics = monics.iter().flat_map(extend).collect();
        let sum: i32 = monics.iter().map(|m| fibre.character(m)).sum();
        coefficients.push(sum + at_infinity * coefficients[degree]);
    }
    Ok(coefficients.into_iter().map(Integer::from).collect())
}

pub(super) fn lift(k: &LocalField, fibre: &Fibre) -> Model {
    Model::new(k, k.lift_all(&fibre.h), k.lift_all(&fibre.f))
}

/// The p-adic digits that fix a₀, …, a_g, by Weil's bound |aᵢ| ≤ C(2g, i)·q^(i/2).
fn weil_digits(fibre: &Fibre) -> i64 {
    let (p, q, g) = (fibre.field.characteristic(), fibre.field.order(), fibre.genus as u32);
    let width = Integer::from(Integer::binomial_u(2 * g, g)) * (q.clone().pow(g).sqrt() + 1) * 2;
    (1..).find(|&n| prime_power(p, n) > width).expect("powers grow")
}

/// a₀, …, a_g from a matrix of Frobenius or of its adjoint.
fn from_matrix(fibre: &Fibre, k: &LocalField, matrix: &Matrix<LocalField>) -> Result<Vec<Integer>> {
    let (digits, charpoly) = (weil_digits(fibre), matrix::charpoly(k, matrix));
    let modulus = prime_power(k.prime(), digits).into_numer_denom().0;
    let rational: Vec<_> =
        charpoly.iter().rev().take(fibre.genus + 1).map(|c| k.descend(0, c)).collect();
    let answer = k.subfield(0).answer(&rational, digits)?;
    Ok(answer
        .coefficients()
        .iter()
        .map(|c| c.numer().clone().div_rem_round(modulus.clone()).1)
        .collect())
}

fn by_frobenius(fibre: &Fibre, control: &Control) -> Result<Vec<Integer>> {
    with_enough_digits(fibre.field.characteristic(), weil_digits(fibre), None, control, |attempt| {
        let k = LocalField::witt_vectors(&fibre.field, attempt.digits);
        from_matrix(fibre, &k, &verschiebung(&k, &lift(&k, fibre), attempt.lean_goal(), control)?)
    })
}

#[cfg(test)]
mod tests;
