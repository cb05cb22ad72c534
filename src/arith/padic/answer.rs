//! p-adic answers, cut to the precision asked for.

use crate::arith::integer::{prime_power, rational_valuation};
use crate::arith::number::{BigO, Number};
use rug::ops::Pow;
use rug::{Integer, Rational};

/// An element of Q_p, or of a completion Q_p(a) by its coefficients on 1, a, a², …, each of
/// them known modulo p^precision.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Padic {
    prime: Integer,
    precision: i64,
    coefficients: Vec<Rational>,
}

impl Padic {
    /// The classes of rational coefficients modulo p^precision.
    pub fn new(prime: Integer, precision: i64, coefficients: &[Rational]) -> Self {
        let coefficients = coefficients.iter().map(|c| truncate(c, &prime, precision)).collect();
        Self { prime, precision, coefficients }
    }

    pub fn prime(&self) -> &Integer {
        &self.prime
    }

    /// The absolute precision.
    pub fn precision(&self) -> i64 {
        self.precision
    }

    /// One coefficient for Q_p. Each lies in Z[1/p] and in [0, p^precision).
    pub fn coefficients(&self) -> &[Rational] {
        &self.coefficients
    }

    /// The ball as an input to another call.
    pub fn to_number(&self) -> Number {
        let big_o = BigO { prime: self.prime.clone(), exponent: self.precision };
        Number { big_o: Some(big_o), ..Number::exact(self.coefficients.clone()) }
    }
}

/// The number in Z[1/p] ∩ [0, p^precision) that is congruent to `x`.
fn truncate(x: &Rational, p: &Integer, precision: i64) -> Rational {
    if let Some(exponent) = u32::try_from(precision).ok().filter(|_| x.is_integer() && !x.is_zero())
    {
        return x.numer().clone().modulo(&p.pow(exponent).into()).into();
    }
    let Some(valuation) = rational_valuation(x, p).filter(|&v| v < precision) else {
        return Rational::new();
    };
    let scale = prime_power(p, valuation);
    let (numerator, denominator) = Rational::from(x / &scale).into_numer_denom();
    let modulus = prime_power(p, precision - valuation).into_numer_denom().0;
    let inverse = denominator.invert(&modulus).expect("the denominator is prime to p");
    scale * (numerator * inverse).modulo(&modulus)
}
