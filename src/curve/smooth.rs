//! The test for a repeated root.

use crate::arith::finite::FiniteField;
use crate::arith::number::{Number, NumberField};
use crate::arith::ring::{Field, Ring};
use crate::error::Result;
use rug::Integer;

/// Whether an exact polynomial is squarefree.
pub(super) fn is_squarefree(field: &NumberField, f: &[Number]) -> Result<bool> {
    Ok(squarefree_modulo_a_prime(field, f).unwrap_or(false)
        || field.polys().gcd(f, &field.polys().derivative(f))?.len() == 1)
}

/// A squarefree reduction of full degree settles it, without the growth of Euclid's algorithm.
fn squarefree_modulo_a_prime(field: &NumberField, f: &[Number]) -> Result<bool> {
    let prime = FiniteField::prime(&Integer::from(i32::MAX));
    let reduce =
        |a: &[rug::Rational]| a.iter().map(|c| prime.rational(c)).collect::<Result<Vec<_>>>();
    let mut factor = reduce(field.modulus())?;
    if factor.len() > 2 {
        factor = prime.factor(&factor)?.swap_remove(0).0;
    }
    let k = if factor.len() > 2 { prime.extend(factor.clone()) } else { prime.clone() };
    let image = |c: &Number| {
        Ok(k.assemble(1, prime.polys().rem(&prime.polys().trim(reduce(&c.centre)?), &factor)))
    };
    let reduced = k.polys().trim(f.iter().map(image).collect::<Result<_>>()?);
    Ok(reduced.len() == f.len()
        && k.polys().gcd(&reduced, &k.polys().derivative(&reduced))?.len() == 1)
}
