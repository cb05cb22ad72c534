//! Logarithms with the branch left open, and the long products that they are taken of.

use crate::arith::integer::by_doubling;
use crate::arith::local::{Local, LocalField};
use crate::arith::ring::{Field, Ring};
use crate::error::{Error, Result};
use rug::{Integer, Rational};

/// finite + order·log(p). The order is an intersection number, with v(p) = 1.
#[derive(Clone, Debug)]
pub struct Logarithm<E = Local> {
    pub finite: E,
    pub order: Rational,
}

impl Logarithm {
    /// One that does not depend on the branch.
    pub fn analytic(finite: Local) -> Self {
        Self { finite, order: Rational::new() }
    }

    /// self += n·other.
    pub fn add_multiple(&mut self, k: &LocalField, n: &Integer, other: &Self) {
        k.add_mul(&mut self.finite, &k.integer(n), &other.finite);
        self.order += Rational::from(n * &other.order);
    }

    pub fn over(&self, k: &LocalField, n: &Integer) -> Result<Self> {
        Ok(Self {
            finite: k.div(&self.finite, &k.integer(n))?,
            order: Rational::from(&self.order / n),
        })
    }
}

impl<E> Logarithm<E> {
    /// The value when log(p) = branch.
    pub fn on_branch<K: Field<Elem = E>>(&self, k: &K, branch: &E) -> Result<E> {
        Ok(k.add(&self.finite, &k.mul(&k.rational(&self.order)?, branch)))
    }
}

/// p^exponent·numerator/denominator. The exponent grows like the multiple, so it is kept apart.
#[derive(Clone, Debug)]
pub struct Product {
    numerator: Local,
    denominator: Local,
    exponent: Integer,
}

/// The valuation at every prime that p may stand for: the inverse shows that no factor of a
/// composite p sees a larger one.
pub fn certain_valuation(k: &LocalField, x: &Local) -> Result<i64> {
    let least = k.least_valuation(x);
    if k.least_valuation(&k.inv(x)?) == -least {
        Ok(least)
    } else {
        Err(Error::precision("a valuation is not determined"))
    }
}

impl Product {
    pub fn one(k: &LocalField) -> Self {
        Self { numerator: k.one(), denominator: k.one(), exponent: Integer::new() }
    }

    pub fn ratio(k: &LocalField, numerator: Local, denominator: Local) -> Result<Self> {
        Self { numerator, denominator, exponent: Integer::new() }.balanced(k)
    }

    fn balanced(mut self, k: &LocalField) -> Result<Self> {
        for (part, sign) in [(&mut self.numerator, 1), (&mut self.denominator, -1)] {
            let digits = k.exact_valuation(part)?.div_euclid(k.ramification());
            if digits != 0 {
                *part = k.subfield(0).shift(part, -digits);
                self.exponent += sign * digits;
            }
        }
        Ok(self)
    }

    pub fn inverse(self) -> Self {
        Self { numerator: self.denominator, denominator: self.numerator, exponent: -self.exponent }
    }

    pub fn mul(&self, k: &LocalField, other: &Self) -> Result<Self> {
        let numerator = k.mul(&self.numerator, &other.numerator);
        let denominator = k.mul(&self.denominator, &other.denominator);
        Self { numerator, denominator, exponent: (&self.exponent + &other.exponent).into() }
            .balanced(k)
    }

    /// self·xⁿ.
    pub fn mul_power(&self, k: &LocalField, x: Local, n: &Integer) -> Result<Self> {
        let power = by_doubling(&Self::ratio(k, x, k.one())?, n, |a, b| a.mul(k, b))?;
        let power = power.unwrap_or_else(|| Self::one(k));
        self.mul(k, &if *n < 0 { power.inverse() } else { power })
    }

    /// A product in `source`, the same field at another precision, as one in k.
    pub(super) fn import(self, k: &LocalField, source: &LocalField) -> Self {
        let [numerator, denominator] =
            [self.numerator, self.denominator].map(|x| k.import(source, &x));
        Self { numerator, denominator, exponent: self.exponent }
    }

    /// The relative precision, in powers of π.
    pub(super) fn digits(&self, k: &LocalField) -> i64 {
        let digits = |x: &Local| k.precision(x) - k.least_valuation(x);
        digits(&self.numerator).min(digits(&self.denominator))
    }

    /// The valuation, with v(p) = 1.
    pub fn order(&self, k: &LocalField) -> Result<Rational> {
        let rest =
            certain_valuation(k, &self.numerator)? - certain_valuation(k, &self.denominator)?;
        Ok(Rational::from((rest, k.ramification())) + &self.exponent)
    }

    pub fn log(&self, k: &LocalField) -> Result<Logarithm> {
        Ok(Logarithm {
            finite: k.log(&k.div(&self.numerator, &self.denominator)?)?,
            order: self.order(k)?,
        })
    }
}
