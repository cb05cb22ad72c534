//! Arithmetic on what has been read, metered so that a short text cannot cost much time or
//! memory.

use crate::arith::integer::require_prime;
use crate::arith::ring::{Field, Ring};
use crate::limits::{DEGREE, DIGITS, WORKING_BITS};
use crate::text::limits::{NUMBER_BITS, WORK, WORK_PER_BYTE};
use crate::{Error, Number, NumberField, Result};
use rug::Integer;
use std::cell::{Cell, OnceCell};
use std::collections::BTreeMap;

/// The exponents of x, y and a third variable: z in an equation, dx in a form.
pub type Monomial = [usize; 3];
/// A polynomial with no term exactly zero.
pub type Sparse = BTreeMap<Monomial, Number>;

/// Past this many words, the cost of a product grows about linearly.
const SCHOOLBOOK_WORDS: u64 = 256;
/// The cost of an operation on small numbers, mostly allocation.
const OVERHEAD: u64 = 512;

pub struct Algebra<'f> {
    pub field: &'f NumberField,
    work_left: Cell<u64>,
    prime: OnceCell<Integer>,
    /// The last base, exponent and power: a p-adic expansion asks for p, p², p³, … in turn.
    last_power: Cell<Option<(Sparse, u32, Sparse)>>,
}

pub fn too_large() -> Error {
    Error::limit(format!("a number has more than {NUMBER_BITS} bits"))
}

pub fn term(monomial: Monomial, coefficient: Number) -> Sparse {
    let mut term = Sparse::new();
    if coefficient != Number::default() {
        term.insert(monomial, coefficient);
    }
    term
}

pub fn as_constant(a: &Sparse) -> Option<Number> {
    let constant = a.keys().all(|monomial| *monomial == [0; 3]);
    constant.then(|| a.values().next().cloned().unwrap_or_default())
}

fn words(x: &Number) -> u64 {
    let size = |n: &Integer| n.significant_digits::<u64>() as u64;
    x.centre.iter().map(|c| size(c.numer()) + size(c.denom())).sum()
}

fn check_big_o(prime: &Integer, exponent: i64, most: i64) -> Result<()> {
    let most = most.min(WORKING_BITS / i64::from(prime.significant_bits()));
    if exponent.saturating_abs() > most {
        return Err(Error::limit(format!("the exponent in O(p^n) is beyond {most}")));
    }
    Ok(())
}

impl<'f> Algebra<'f> {
    pub fn new(field: &'f NumberField) -> Self {
        Self { field, work_left: WORK.into(), prime: OnceCell::new(), last_power: None.into() }
    }

    pub fn allow_for(&self, bytes: usize) {
        self.work_left.set(self.work_left.get() + bytes as u64 * WORK_PER_BYTE);
    }

    fn spend(&self, long: u64, short: u64) -> Result<()> {
        let left = self.work_left.get().checked_sub(long * short.min(SCHOOLBOOK_WORDS) + OVERHEAD);
        self.work_left.set(left.ok_or_else(|| Error::limit("the expression is too large"))?);
        Ok(())
    }

    fn checked(&self, x: Number) -> Result<Number> {
        if let Some(big_o) = &x.big_o {
            check_big_o(&big_o.prime, big_o.exponent, WORKING_BITS)?;
        }
        if words(&x) > NUMBER_BITS / 64 + 1 { Err(too_large()) } else { Ok(x) }
    }

    pub fn big_o(&self, prime: Integer, exponent: &Integer) -> Result<Number> {
        match self.prime.get() {
            None => require_prime(&prime, "in O(p^n), p")?,
            Some(first) if *first == prime => {}
            Some(first) => {
                return Err(Error::invalid(format!("{first}-adic numbers are mixed with others")));
            }
        }
        let exponent = exponent.to_i64().unwrap_or(i64::MAX);
        check_big_o(self.prime.get_or_init(|| prime.clone()), exponent, 2 * DIGITS)?;
        Ok(Number::big_o(prime, exponent))
    }

    pub fn one(&self) -> Sparse {
        term([0; 3], self.field.one())
    }

    pub fn neg(&self, mut a: Sparse) -> Sparse {
        a.values_mut().for_each(|c| *c = self.field.neg(c));
        a
    }

    pub fn add(&self, mut sum: Sparse, b: Sparse) -> Result<Sparse> {
        if sum.is_empty() {
            return Ok(b);
        }
        b.into_iter().try_for_each(|(monomial, c)| self.add_term(&mut sum, monomial, c))?;
        Ok(sum)
    }

    fn add_term(&self, sum: &mut Sparse, monomial: Monomial, mut c: Number) -> Result<()> {
        if let Some(old) = sum.remove(&monomial) {
            let denominators = old.centre.iter().chain(&c.centre).map(|c| c.denom());
            let short = denominators.map(Integer::significant_digits::<u64>).max();
            self.spend(words(&old).max(words(&c)), short.unwrap_or(0) as u64)?;
            c = self.checked(self.field.add(&old, &c))?;
        }
        if !self.field.is_zero(&c) {
            sum.insert(monomial, c);
        }
        Ok(())
    }

    pub fn mul(&self, a: &Sparse, b: &Sparse) -> Result<Sparse> {
        let mut product = Sparse::new();
        for ((m, x), (n, y)) in a.iter().flat_map(|s| b.iter().map(move |t| (s, t))) {
            let monomial = [m[0] + n[0], m[1] + n[1], m[2] + n[2]];
            if monomial.iter().any(|&degree| degree > DEGREE) {
                return Err(Error::limit(format!("the degree is above {DEGREE}")));
            }
            let (s, t) = (words(x), words(y));
            let terms = x.centre.len().min(y.centre.len()).max(1) as u64;
            self.spend(s.max(t) * terms, s.min(t).saturating_sub(1).max(terms * terms))?;
            self.add_term(&mut product, monomial, self.checked(self.field.mul(x, y))?)?;
        }
        Ok(product)
    }

    pub fn inv(&self, x: &Number) -> Result<Number> {
        if x.centre.len() > 1 {
            // Euclid's algorithm takes n² steps on numbers up to n times as long.
            let n = self.field.degree() as u64;
            self.spend(words(x) * n * n, words(x) * n)?;
        }
        self.checked(self.field.inv(x)?)
    }

    pub fn pow(&self, base: Sparse, exponent: u32) -> Result<Sparse> {
        let (mut power, left) = match self.last_power.take() {
            Some((last, n, power)) if last == base && n <= exponent => (power, exponent - n),
            _ => (self.one(), exponent),
        };
        if let Some(top) = left.checked_ilog2() {
            let mut step = base.clone();
            for bit in (0..top).rev() {
                step = self.mul(&step, &step)?;
                if left >> bit & 1 == 1 {
                    step = self.mul(&step, &base)?;
                }
            }
            power = if left == exponent { step } else { self.mul(&power, &step)? };
        }
        self.spend(power.values().map(words).sum(), 1)?;
        self.last_power.set(Some((base, exponent, power.clone())));
        Ok(power)
    }

    /// The coefficient of yʲ as a polynomial in x, with the third variable set to 1.
    pub fn coefficient(&self, a: &Sparse, j: usize) -> Vec<Number> {
        let mut dense = Vec::new();
        for (&[i, ..], c) in a.iter().filter(|(monomial, _)| monomial[1] == j) {
            dense.resize(dense.len().max(i + 1), Number::default());
            let is_first = self.field.is_zero(&dense[i]);
            dense[i] = if is_first { c.clone() } else { self.field.add(&dense[i], c) };
        }
        self.field.polys().trim(dense)
    }
}

/// a(x)·yʲ.
pub fn sparse(a: &[Number], j: usize) -> Sparse {
    a.iter().enumerate().flat_map(|(i, c)| term([i, j, 0], c.clone())).collect()
}

pub fn degree_in_y(a: &Sparse) -> usize {
    a.keys().map(|monomial| monomial[1]).max().unwrap_or(0)
}
