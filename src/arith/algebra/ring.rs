//! Rings as objects: the ring holds the modulus or precision, its elements hold only data.

use super::poly::Polys;
use crate::arith::integer::by_doubling;
use crate::error::{Error, Result};
use rug::{Integer, Rational};
use std::convert::Infallible;
use std::fmt::Debug;

/// A commutative ring, exact or of balls.
pub trait Ring: Sized {
    type Elem: Clone + Debug;

    fn zero(&self) -> Self::Elem;
    fn integer(&self, n: &Integer) -> Self::Elem;
    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    fn neg(&self, a: &Self::Elem) -> Self::Elem;
    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    /// Whether `a` is exactly zero; a ball around zero is not.
    fn is_zero(&self, a: &Self::Elem) -> bool;

    fn int(&self, n: i64) -> Self::Elem {
        self.integer(&Integer::from(n))
    }

    fn one(&self) -> Self::Elem {
        self.int(1)
    }

    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        self.add(a, &self.neg(b))
    }

    fn square(&self, a: &Self::Elem) -> Self::Elem {
        self.mul(a, a)
    }

    fn times(&self, a: &Self::Elem, n: i64) -> Self::Elem {
        self.mul(a, &self.int(n))
    }

    /// `sum += a·b`.
    fn add_mul(&self, sum: &mut Self::Elem, a: &Self::Elem, b: &Self::Elem) {
        *sum = self.add(sum, &self.mul(a, b));
    }

    /// `sum -= a·b`.
    fn sub_mul(&self, sum: &mut Self::Elem, a: &Self::Elem, b: &Self::Elem) {
        *sum = self.sub(sum, &self.mul(a, b));
    }

    /// Σ aᵢbᵢ over the shorter of the two.
    fn dot<'e>(
        &self,
        a: impl IntoIterator<Item = &'e Self::Elem>,
        b: impl IntoIterator<Item = &'e Self::Elem>,
    ) -> Self::Elem
    where
        Self::Elem: 'e,
    {
        let mut sum = self.zero();
        for (x, y) in a.into_iter().zip(b) {
            self.add_mul(&mut sum, x, y);
        }
        sum
    }

    /// The first `length` coefficients of the product of two polynomials, which has as many. A
    /// ring with a faster way than the schoolbook's overrides it.
    fn product(&self, a: &[Self::Elem], b: &[Self::Elem], length: usize) -> Vec<Self::Elem> {
        (0..length).map(|i| self.polys().product_coeff(a, b, i)).collect()
    }

    /// aⁿ for n ≥ 0.
    fn power(&self, a: &Self::Elem, n: &Integer) -> Self::Elem {
        debug_assert!(*n >= 0);
        let Ok(power) = by_doubling(a, n, |x, y| {
            Ok::<_, Infallible>(if std::ptr::eq(x, y) { self.square(x) } else { self.mul(x, y) })
        });
        power.unwrap_or_else(|| self.one())
    }

    fn pow(&self, a: &Self::Elem, n: u64) -> Self::Elem {
        self.power(a, &Integer::from(n))
    }

    /// Polynomials over this ring.
    fn polys(&self) -> Polys<'_, Self> {
        Polys(self)
    }
}

/// A field, or a ring in which the elements met are expected to be units.
pub trait Field: Ring {
    /// Fails on zero, and with a `Precision` error on a ball that contains it.
    fn inv(&self, a: &Self::Elem) -> Result<Self::Elem>;

    /// How poor a pivot `a` is (its valuation, for a ball); `None` if it may be zero.
    fn pivot_weight(&self, a: &Self::Elem) -> Option<i64> {
        (!self.is_zero(a)).then_some(0)
    }

    /// The error for a pivot or a divisor that is, or may be, zero where it generically is not.
    fn degenerate(&self, message: &str) -> Error {
        Error::precision(message)
    }

    fn div(&self, a: &Self::Elem, b: &Self::Elem) -> Result<Self::Elem> {
        Ok(self.mul(a, &self.inv(b)?))
    }

    /// a/n.
    fn over(&self, a: &Self::Elem, n: i64) -> Result<Self::Elem> {
        self.div(a, &self.int(n))
    }

    /// 1/n for n in a range of positive integers.
    fn reciprocals(&self, range: std::ops::Range<i64>) -> Result<Vec<Self::Elem>> {
        let one = self.one();
        range.map(|n| self.over(&one, n)).collect()
    }

    fn rational(&self, r: &Rational) -> Result<Self::Elem> {
        let numerator = self.integer(r.numer());
        if r.is_integer() { Ok(numerator) } else { self.div(&numerator, &self.integer(r.denom())) }
    }

    /// aⁿ for any n.
    fn signed_power(&self, a: &Self::Elem, n: &Integer) -> Result<Self::Elem> {
        let power = self.power(a, &n.as_abs());
        if *n < 0 { self.inv(&power) } else { Ok(power) }
    }
}

/// The field of rational numbers.
#[derive(Clone, Copy, Debug)]
pub struct Rationals;

impl Ring for Rationals {
    type Elem = Rational;

    fn zero(&self) -> Rational {
        Rational::new()
    }
    fn integer(&self, n: &Integer) -> Rational {
        n.into()
    }
    // On integers GMP's rational operations still take gcds.
    fn add(&self, a: &Rational, b: &Rational) -> Rational {
        if a.is_integer() && b.is_integer() {
            Integer::from(a.numer() + b.numer()).into()
        } else {
            (a + b).into()
        }
    }
    fn sub(&self, a: &Rational, b: &Rational) -> Rational {
        (a - b).into()
    }
    fn neg(&self, a: &Rational) -> Rational {
        (-a).into()
    }
    fn mul(&self, a: &Rational, b: &Rational) -> Rational {
        if a.is_integer() && b.is_integer() {
            Integer::from(a.numer() * b.numer()).into()
        } else {
            (a * b).into()
        }
    }
    fn is_zero(&self, a: &Rational) -> bool {
        a.is_zero()
    }
}

impl Field for Rationals {
    fn inv(&self, a: &Rational) -> Result<Rational> {
        if a.is_zero() { Err(division_by_zero()) } else { Ok(a.recip_ref().into()) }
    }
}

pub(crate) fn division_by_zero() -> Error {
    Error::invalid("division by zero")
}
