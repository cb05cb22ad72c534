//! Multiples and orders in the Jacobian that never leave generic position.
//!
//! A class x is held as the divisor B + x, for a fixed generic B. The tangent through twice
//! B + y and T = −3B has the residual B − 2y, so multiples are written in base −2. No two
//! divisors in a step come close, even when y is close to 0.

use super::secant::{Mumford, Secants};
use crate::arith::ring::Field;
use crate::control::Control;
use crate::error::Result;
use rug::Integer;
use std::collections::HashMap;

/// A way to take residuals: minus the sum of the divisors given.
pub trait Residuals {
    type Divisor: Clone;

    fn chord(&self, divisors: [&Self::Divisor; 3]) -> Result<Self::Divisor>;
    fn tangent(&self, twice: &Self::Divisor, other: &Self::Divisor) -> Result<Self::Divisor>;
    fn osculant(&self, thrice: &Self::Divisor) -> Result<Self::Divisor>;
    fn opposite(&self, divisor: &Self::Divisor) -> Self::Divisor;

    /// The residuals of the tangents through twice the last one and `others[digit]`, in turn.
    /// A law may go another way, by the generic divisors that are `known`.
    fn tangents(
        &self,
        start: &Self::Divisor,
        others: [&Self::Divisor; 2],
        digits: &[bool],
        _known: [&Self::Divisor; 2],
    ) -> Result<Self::Divisor> {
        straight_tangents(self, start, others, digits)
    }
}

pub(crate) fn straight_tangents<L: Residuals + ?Sized>(
    law: &L,
    start: &L::Divisor,
    others: [&L::Divisor; 2],
    digits: &[bool],
) -> Result<L::Divisor> {
    digits
        .iter()
        .try_fold(start.clone(), |sum, &digit| law.tangent(&sum, others[usize::from(digit)]))
}

impl<K: Field> Residuals for Secants<'_, K> {
    type Divisor = Mumford<K::Elem>;

    fn chord(&self, divisors: [&Self::Divisor; 3]) -> Result<Self::Divisor> {
        Ok(Secants::chord(self, divisors)?.residual)
    }
    fn tangent(&self, twice: &Self::Divisor, other: &Self::Divisor) -> Result<Self::Divisor> {
        Ok(Secants::tangent(self, twice, other)?.residual)
    }
    fn osculant(&self, thrice: &Self::Divisor) -> Result<Self::Divisor> {
        Ok(Secants::osculant(self, thrice)?.residual)
    }
    fn opposite(&self, divisor: &Self::Divisor) -> Self::Divisor {
        Secants::opposite(self, divisor)
    }
}

/// B, −3B and 5B.
pub struct Frame<L: Residuals> {
    pub law: L,
    pub base: L::Divisor,
    triple: L::Divisor,
    quintuple: L::Divisor,
}

/// The digits of n in base −2, lowest first.
fn negabinary(n: &Integer) -> Vec<bool> {
    let (mut rest, mut digits) = (n.clone(), Vec::new());
    while !rest.is_zero() {
        digits.push(rest.is_odd());
        rest = -(rest >> 1u32);
    }
    digits
}

/// ±n, whichever is reached in fewer steps.
pub fn cheaper_sign(n: &Integer) -> Integer {
    let negated = Integer::from(-n);
    if negabinary(&negated).len() < negabinary(n).len() { negated } else { n.clone() }
}

impl<L: Residuals> Frame<L> {
    pub fn new(law: L, base: L::Divisor) -> Result<Self> {
        let triple = law.osculant(&base)?;
        let quintuple = law.tangent(&triple, &base)?;
        Ok(Self { law, base, triple, quintuple })
    }

    /// The same frame under another law.
    pub fn convert<M: Residuals>(
        &self,
        law: M,
        convert: impl Fn(&L::Divisor) -> M::Divisor,
    ) -> Frame<M> {
        let [base, triple, quintuple] = [&self.base, &self.triple, &self.quintuple].map(convert);
        Frame { law, base, triple, quintuple }
    }

    /// B + n·x from B + x.
    pub fn multiply(&self, x: &L::Divisor, n: &Integer) -> Result<L::Divisor> {
        let mut digits = negabinary(n);
        digits.reverse();
        let Some((_, lower)) = digits.split_first() else { return Ok(self.base.clone()) };
        let shifted = match lower.contains(&true) {
            true => &self.law.chord([x, &self.triple, &self.quintuple])?,
            false => &self.triple,
        };
        self.law.tangents(x, [&self.triple, shifted], lower, [&self.base, &self.quintuple])
    }

    /// B + x + y from B + x and B + y, for any classes: through 3B + x and B − x − y, which keep
    /// clear of each other's opposites when x, y or x + y is zero.
    pub(crate) fn add(&self, x: &L::Divisor, y: &L::Divisor) -> Result<L::Divisor> {
        let law = &self.law;
        let [triple, quintuple] = [&self.triple, &self.quintuple].map(|d| law.opposite(d));
        let shifted = law.opposite(&law.chord([x, &self.triple, &self.quintuple])?);
        law.chord([&law.chord([y, &shifted, &quintuple])?, &triple, &quintuple])
    }

    /// The map that adds a class x ≠ 0, from B + x, in one chord. It loses digits as x nears 0.
    pub fn translation(
        &self,
        x: &L::Divisor,
    ) -> Result<impl Fn(&L::Divisor) -> Result<L::Divisor>> {
        let rest = self.law.opposite(&self.law.tangent(&self.triple, x)?);
        Ok(move |y: &L::Divisor| {
            Ok(self.law.opposite(&self.law.chord([y, &self.quintuple, &rest])?))
        })
    }

    /// Baby steps and giant steps: the least n in 1..=steps² with start = n·x, as far as `key`
    /// tells divisors apart.
    pub fn search(
        &self,
        start: &L::Divisor,
        x: &L::Divisor,
        steps: u64,
        key: impl Fn(&L::Divisor) -> u64,
        control: &Control,
    ) -> Result<Option<Integer>> {
        let (target, zero) = (key(start), key(&self.base));
        let from_zero = target == zero;
        if key(x) == zero {
            return Ok(from_zero.then(|| 1.into()));
        }
        let add = self.translation(x)?;
        let mut table = HashMap::from([(target, 0)]);
        let mut baby = start.clone();
        for i in 1..steps {
            control.check()?;
            baby = add(&baby)?;
            let key = key(&baby);
            if from_zero && key == target {
                return Ok(Some(i.into()));
            }
            table.insert(key, i);
        }
        let stride = self.multiply(x, &steps.into())?;
        if key(&stride) == zero {
            return Ok(table.get(&zero).map(|i| (steps - i).into()));
        }
        let add = self.translation(&stride)?;
        let mut giant = self.base.clone();
        for j in 1..=steps {
            control.check()?;
            giant = add(&giant)?;
            if let Some(i) = table.get(&key(&giant)) {
                return Ok(Some(Integer::from(j) * steps - i));
            }
        }
        Ok(None)
    }
}

/// A key for [`Frame::search`].
pub fn fingerprint(value: &impl std::hash::Hash) -> u64 {
    use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
    BuildHasherDefault::<DefaultHasher>::default().hash_one(value)
}
