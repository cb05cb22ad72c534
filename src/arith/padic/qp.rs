//! Balls in Q_p. The result of an operation contains its value at all points of the operands.

use crate::arith::factor::{ALWAYS_FACTORED_BITS, TRIAL_BOUND};
use crate::arith::integer::{is_prime, log2, prime_power};
use crate::arith::limbs::{invert_word, mul_add, word_inverse, word_remainder};
use crate::arith::modulus::{Limbs, Modulus, copied};
use crate::error::{Cause, Error, Result};
use rug::integer::Order;
use rug::ops::Pow;
use rug::{Integer, Rational};
use smallvec::SmallVec;
use std::sync::OnceLock;

/// The valuation of exact zero: above every other, with room left to add and scale it.
pub const INFINITE: i64 = 1 << 44;

/// p^valuation·(unit + O(p^digits)); with no digits, O(p^valuation).
#[derive(Debug)]
pub struct Ball {
    valuation: i64,
    digits: i64,
    unit: Limbs,
}

impl Clone for Ball {
    #[inline]
    fn clone(&self) -> Self {
        Self { unit: copied(&self.unit), ..*self }
    }
}

impl Ball {
    /// O(pⁿ).
    #[inline]
    pub fn big_o(n: i64) -> Self {
        Self {
            valuation: if n > INFINITE / 2 { INFINITE } else { n },
            digits: 0,
            unit: Limbs::new(),
        }
    }

    /// A ball that stands for any number: no input within the limits has a valuation below −2²⁸,
    /// and sums of such valuations stay far from −[`INFINITE`].
    pub(crate) fn unknown() -> Self {
        Self::big_o(-(1 << 28))
    }

    #[inline]
    pub fn is_exact_zero(&self) -> bool {
        self.valuation == INFINITE
    }

    /// The valuation, unless the ball contains zero.
    #[inline]
    pub fn valuation(&self) -> Option<i64> {
        (self.digits > 0).then_some(self.valuation)
    }

    /// The least valuation in the ball.
    #[inline]
    pub fn least_valuation(&self) -> i64 {
        self.valuation
    }

    /// The absolute precision.
    #[inline]
    pub fn precision(&self) -> i64 {
        self.valuation + self.digits
    }

    /// The product with pⁿ.
    pub fn shifted(&self, n: i64) -> Self {
        let valuation = if self.is_exact_zero() { INFINITE } else { self.valuation + n };
        Self { valuation, ..self.clone() }
    }
}

/// An odd one-word divisor, prepared for exact division.
#[derive(Clone, Copy, Debug)]
struct WordDivisor {
    value: u64,
    inverse: u64,
}

impl WordDivisor {
    fn new(value: u64) -> Self {
        Self { value, inverse: word_inverse(value) }
    }

    /// One limb of the quotient by Hensel's division, and the next carry.
    #[inline]
    fn step(self, limb: u64, carry: u64) -> (u64, u64) {
        let (rest, borrow) = limb.overflowing_sub(carry);
        let quotient = rest.wrapping_mul(self.inverse);
        (quotient, mul_add(quotient, self.value, 0, 0).1.wrapping_add(borrow.into()))
    }

    /// Divides `x` if it is a multiple.
    #[inline]
    fn try_divide(self, x: &mut [u64]) -> bool {
        let divisible = x.iter().fold(0, |carry, &limb| self.step(limb, carry).1) == 0;
        if divisible {
            let mut carry = 0;
            x.iter_mut().for_each(|limb| (*limb, carry) = self.step(*limb, carry));
        }
        divisible
    }
}

#[derive(Clone, Copy, Debug)]
enum PrimeSize {
    Two,
    /// p, its largest one-word power with the exponent, and R² mod p.
    Word {
        p: WordDivisor,
        chunk: (WordDivisor, i64),
        r_squared: u64,
    },
    Long,
    Composite,
}

/// Q_p with units carried modulo p^digits.
///
/// A p that was too hard to factor gives the product of the fields at its factors. The first
/// number with different valuations there gives [`Qp::factor_found`], and `inv` fails from then on.
#[derive(Debug)]
pub struct Qp {
    p: Integer,
    size: PrimeSize,
    digits: i64,
    modulus: Modulus,
    /// The first powers of p, if they are cheaper to multiply by as words: only 1, unless the
    /// modulus is long.
    word_powers: Vec<u64>,
    /// The powers of the next one. A short modulus has all that it can tell from zero.
    powers: Vec<Limbs>,
    factor: OnceLock<Integer>,
}

impl Qp {
    /// Carries at least `digits` digits. A small p gets as many as fit in the limbs that those need;
    /// for a large one spare digits are seldom used, and they lengthen the transforms.
    pub fn new(p: &Integer, digits: i64) -> Self {
        let digits = digits.max(1);
        let (digits, value) = if *p == 2 {
            let bits = (digits as usize).next_multiple_of(64);
            (bits as i64, Integer::from(1) << bits)
        } else {
            let limbs = ((digits as f64 * log2(p) + 1.001) / 64.0).ceil();
            let fitting = ((64.0 * limbs - 1.001) / log2(p)) as i64;
            let digits = if *p < 1 << 14 { digits.max(fitting) } else { digits };
            (digits, p.clone().pow(digits as u32))
        };
        let modulus = Modulus::new(value);
        let size = match p.to_u64() {
            Some(2) => PrimeSize::Two,
            _ if p.significant_bits() > ALWAYS_FACTORED_BITS && !is_prime(p) => {
                PrimeSize::Composite
            }
            Some(word) if word < 1 << 62 => {
                let exponent = u64::MAX.ilog(word);
                let chunk = (WordDivisor::new(word.pow(exponent)), exponent.into());
                let r_squared = (Integer::from(1) << (128 * modulus.width())) % word;
                let r_squared = r_squared.to_u64_wrapping();
                PrimeSize::Word { p: WordDivisor::new(word), chunk, r_squared }
            }
            _ => PrimeSize::Long,
        };
        let word = p.to_u64().filter(|_| modulus.is_long());
        let word_powers: Vec<_> =
            std::iter::successors(Some(1), |&n| word?.checked_mul(n)).collect();
        let stride = word_powers.len();
        let mut powers =
            vec![modulus.encode_word(1), modulus.encode(&p.clone().pow(stride as u32))];
        let count = (digits as usize).div_ceil(stride).min((1 << 16) / modulus.width());
        powers.reserve(count);
        while powers.len() < count {
            let last = &powers[powers.len() - 1];
            powers.push(match word {
                Some(word) => modulus.scale(&modulus.scale(last, word_powers[stride - 1]), word),
                None => modulus.mul(last, &powers[1]),
            });
        }
        Self { p: p.clone(), size, digits, modulus, powers, word_powers, factor: OnceLock::new() }
    }

    pub fn prime(&self) -> &Integer {
        &self.p
    }

    /// The relative precision of an exact number.
    pub fn digits(&self) -> i64 {
        self.digits
    }

    pub fn modulus(&self) -> &Modulus {
        &self.modulus
    }

    pub fn is_composite(&self) -> bool {
        matches!(self.size, PrimeSize::Composite)
    }

    /// Each new unit is tested, since in a product the factors of p could make up p again.
    fn look_for_factor(&self, unit: &Integer) {
        if self.is_composite() {
            let common = Integer::from(unit.gcd_ref(&self.p));
            if common != 1 && common != self.p {
                self.factor.get_or_init(|| common);
            }
        }
    }

    /// A proper factor of a composite p, if one has been met.
    pub fn factor_found(&self) -> Option<&Integer> {
        self.factor.get()
    }

    /// x·pⁿ as a residue, unless that is x itself, and a word to multiply it by.
    fn partly_times_power(&self, x: &[u64], n: i64) -> (Option<Limbs>, u64) {
        let (index, rest) =
            (n as usize / self.word_powers.len(), n as usize % self.word_powers.len());
        let product = (index > 0).then(|| match self.powers.get(index) {
            Some(power) => self.modulus.mul(x, power),
            None => self.modulus.mul(x, &self.modulus.pow(&self.powers[1], index as u64)),
        });
        (product, self.word_powers[rest])
    }

    #[inline]
    fn times_power(&self, x: &[u64], n: i64) -> Limbs {
        if n == 0 {
            return copied(x);
        } else if let Some(power) = self.powers.get(n as usize).filter(|_| !self.modulus.is_long())
        {
            return self.modulus.mul(x, power);
        }
        match self.partly_times_power(x, n) {
            (Some(product), 1) => product,
            (product, word) => self.modulus.scale(product.as_deref().unwrap_or(x), word),
        }
    }

    /// The ball p^valuation·(x + O(p^digits)) for a residue x that need not be a unit.
    #[inline]
    pub fn normalised(&self, valuation: i64, digits: i64, mut x: Limbs) -> Ball {
        let removed = match self.size {
            PrimeSize::Word { p, chunk, .. } => {
                let mut removed = 0;
                while removed < digits && p.try_divide(&mut x) {
                    removed += 1;
                    while removed > 1 && removed < digits && chunk.0.try_divide(&mut x) {
                        removed += chunk.1;
                    }
                }
                removed
            }
            PrimeSize::Two => remove_twos(&mut x),
            PrimeSize::Long | PrimeSize::Composite => {
                let (rest, removed) = Integer::from_digits(&x, Order::Lsf).remove_factor(&self.p);
                self.look_for_factor(&rest);
                rest.write_digits(&mut x, Order::Lsf);
                if rest.is_zero() { digits } else { removed.into() }
            }
        };
        if removed >= digits {
            return Ball::big_o(valuation + digits);
        }
        Ball { valuation: valuation + removed, digits: digits - removed, unit: x }
    }

    pub fn integer(&self, n: &Integer) -> Ball {
        if let Some(small) = n.to_i64() {
            return self.int(small);
        }
        let (unit, valuation) = n.clone().remove_factor(&self.p);
        self.look_for_factor(&unit);
        Ball { valuation: valuation.into(), digits: self.digits, unit: self.modulus.encode(&unit) }
    }

    /// |n| as a word prime to p, and the power of p.
    #[inline]
    fn split(&self, n: i64) -> (u64, i64) {
        let (mut word, mut valuation) = ([n.unsigned_abs()], 0);
        match self.size {
            PrimeSize::Two => valuation = remove_twos(&mut word),
            PrimeSize::Word { p, .. } => {
                while p.try_divide(&mut word) {
                    valuation += 1;
                }
            }
            PrimeSize::Long | PrimeSize::Composite => {
                if let Some(p) = self.p.to_u64().filter(|p| word[0] % p == 0) {
                    (word[0], valuation) = (word[0] / p, 1);
                }
                if word[0] >= u64::from(TRIAL_BOUND) {
                    self.look_for_factor(&word[0].into());
                }
            }
        }
        (word[0], valuation)
    }

    #[inline]
    fn signed(&self, unit: Limbs, n: i64) -> Limbs {
        if n < 0 { self.modulus.neg(&unit) } else { unit }
    }

    #[inline]
    pub fn int(&self, n: i64) -> Ball {
        if n == 0 {
            return Ball::big_o(INFINITE);
        }
        let (word, valuation) = self.split(n);
        let unit = match word {
            1 => copied(&self.powers[0]),
            _ if self.modulus.is_long() => self.modulus.scale(&self.powers[0], word),
            _ => self.modulus.encode_word(word),
        };
        Ball { valuation, digits: self.digits, unit: self.signed(unit, n) }
    }

    /// a·n.
    pub fn times(&self, a: &Ball, n: i64) -> Ball {
        if n == 0 || a.digits == 0 || !self.modulus.is_long() {
            return self.mul(a, &self.int(n));
        }
        let (word, shift) = self.split(n);
        let unit = self.signed(self.modulus.scale(&a.unit, word), n);
        Ball { valuation: a.valuation + shift, digits: a.digits, unit }
    }

    /// a/n.
    pub fn over(&self, a: &Ball, n: i64) -> Result<Ball> {
        if n != 0 && a.digits > 0 {
            let (word, shift) = self.split(n);
            if let Some(unit) = self.modulus.unscale(&a.unit, word) {
                let unit = self.signed(unit, n);
                return Ok(Ball { valuation: a.valuation - shift, digits: a.digits, unit });
            }
        }
        Ok(self.mul(a, &self.inv(&self.int(n))?))
    }

    /// 1/n for n in a range of positive integers, if they can share one inversion on bare limbs.
    pub(super) fn reciprocals(&self, range: std::ops::Range<i64>) -> Option<Vec<Ball>> {
        if !matches!(self.size, PrimeSize::Word { .. }) {
            return None;
        }
        let (words, valuations): (Vec<_>, Vec<_>) = range.map(|n| self.split(n)).unzip();
        let units = self.modulus.word_reciprocals(&words)?;
        let ball = |(unit, valuation): (&[u64], i64)| Ball {
            valuation: -valuation,
            digits: self.digits,
            unit: copied(unit),
        };
        Some(units.chunks_exact(self.modulus.width()).zip(valuations).map(ball).collect())
    }

    /// A ball of the same p at another precision, as one of this.
    pub(super) fn import(&self, source: &Qp, a: &Ball) -> Ball {
        if a.digits == 0 {
            return a.clone();
        }
        if source.digits == self.digits && !self.is_composite() {
            return a.clone();
        }
        let unit = source.modulus.decode(&a.unit);
        self.look_for_factor(&unit);
        Ball { digits: a.digits.min(self.digits), unit: self.modulus.encode(&unit), ..*a }
    }

    /// A point of the ball, the same one on every call.
    pub fn centre(&self, a: &Ball) -> Rational {
        match a.valuation() {
            Some(0) => self.modulus.decode(&a.unit).into(),
            Some(n @ 1..) => (self.modulus.decode(&a.unit) * self.p.clone().pow(n as u32)).into(),
            Some(valuation) => prime_power(&self.p, valuation) * self.modulus.decode(&a.unit),
            None => Rational::new(),
        }
    }

    /// The centre as an exact number.
    pub fn recentre(&self, a: &Ball) -> Ball {
        if a.digits == 0 {
            Ball::big_o(INFINITE)
        } else {
            Ball { digits: self.digits, ..a.clone() }
        }
    }

    /// The centre of an integral ball modulo p^digits, in Montgomery form.
    pub fn residue_limbs(&self, a: &Ball) -> Limbs {
        assert!(a.valuation >= 0, "the ball is integral");
        self.limbs_over(a, 0)
    }

    /// The same for a/pⁿ, where n is at most the least valuation.
    #[inline]
    pub(super) fn limbs_over(&self, a: &Ball, n: i64) -> Limbs {
        if a.digits == 0 || a.valuation - n >= self.digits {
            return self.modulus.zero();
        }
        self.times_power(&a.unit, a.valuation - n)
    }

    /// The unit part modulo p, for a p below 2⁶².
    pub(super) fn leading_word(&self, a: &Ball) -> Option<u64> {
        match self.size {
            PrimeSize::Two => Some(1),
            PrimeSize::Word { p, .. } => {
                Some(word_remainder(&self.modulus.decode_limbs(&a.unit), p.value))
            }
            PrimeSize::Long | PrimeSize::Composite => None,
        }
    }

    /// The unit part modulo p.
    pub fn leading_digit(&self, a: &Ball) -> Integer {
        self.modulus.decode(&a.unit) % &self.p
    }

    #[inline]
    pub fn neg(&self, a: &Ball) -> Ball {
        if a.digits == 0 { a.clone() } else { Ball { unit: self.modulus.neg(&a.unit), ..*a } }
    }

    #[inline]
    pub fn mul(&self, a: &Ball, b: &Ball) -> Ball {
        let (valuation, digits) = (a.valuation + b.valuation, a.digits.min(b.digits));
        if digits == 0 {
            return Ball::big_o(valuation);
        }
        Ball { valuation, digits, unit: self.modulus.mul(&a.unit, &b.unit) }
    }

    /// Σ a·b, with one reduction and one test for cancellation.
    pub fn dot(&self, pairs: &[(&Ball, &Ball)]) -> Ball {
        let (mut least, mut precision) = (INFINITE, INFINITE);
        for (a, b) in pairs {
            let valuation = a.valuation + b.valuation;
            least = least.min(valuation);
            precision = precision.min(valuation + a.digits.min(b.digits));
        }
        if least >= precision {
            return Ball::big_o(precision);
        }
        // Each term that matters, with its valuation above the least.
        let gaps = || {
            let gaps = pairs.iter().map(|&(a, b)| (a, b, a.valuation + b.valuation - least));
            gaps.filter(|&(.., gap)| gap < precision - least)
        };
        if !self.modulus.is_long() {
            let power = |gap: i64| (gap > 0).then(|| &self.powers[gap as usize][..]);
            let terms = gaps().map(|(a, b, gap)| (&a.unit[..], &b.unit[..], power(gap)));
            return self.normalised(least, precision - least, self.modulus.short_dot(terms));
        }
        let scaled: SmallVec<[_; 8]> =
            gaps().map(|(_, b, gap)| self.partly_times_power(&b.unit, gap)).collect();
        let unit = self.modulus.dot(gaps().zip(&scaled).map(|((a, b, _), (product, word))| {
            (&a.unit[..], product.as_deref().unwrap_or(&b.unit), *word)
        }));
        self.normalised(least, precision - least, unit)
    }

    /// a += b, or a −= b.
    pub fn accumulate(&self, a: &mut Ball, b: &Ball, subtract: bool) {
        let precision = a.precision().min(b.precision());
        if b.valuation >= precision {
            if a.valuation >= precision {
                *a = Ball::big_o(precision);
            } else {
                a.digits = precision - a.valuation;
            }
            return;
        }
        if a.valuation >= precision {
            *a = if subtract { self.neg(b) } else { b.clone() };
            a.digits = precision - a.valuation;
            return;
        }
        let combine = |x: &mut [u64], y: &[u64]| {
            if subtract { self.modulus.sub(x, y) } else { self.modulus.add(x, y) }
        };
        let gap = b.valuation - a.valuation;
        if gap > 0 {
            combine(&mut a.unit, &self.times_power(&b.unit, gap));
        } else {
            if gap < 0 {
                (a.unit, a.valuation) = (self.times_power(&a.unit, -gap), b.valuation);
            }
            combine(&mut a.unit, &b.unit);
        }
        a.digits = precision - a.valuation;
        if gap == 0 && !self.is_unit(&a.unit) {
            *a = self.normalised(a.valuation, a.digits, std::mem::take(&mut a.unit));
        }
    }

    /// A quick test that may say no for a unit.
    #[inline]
    fn is_unit(&self, x: &[u64]) -> bool {
        match self.size {
            PrimeSize::Two => x[0] & 1 == 1,
            PrimeSize::Word { p, .. } => {
                x.iter().fold(0, |carry, &limb| p.step(limb, carry).1) != 0
            }
            PrimeSize::Long | PrimeSize::Composite => false,
        }
    }

    pub fn inv(&self, a: &Ball) -> Result<Ball> {
        if a.digits == 0 {
            return Err(Error::precision("division by a p-adic number that may be zero"));
        }
        let unit = match self.first_inverse_digit(&a.unit) {
            Some(digit) => self.lift_inverse(&a.unit, digit, a.digits),
            None => (self.modulus.inv(&a.unit).ok().filter(|_| self.factor.get().is_none()))
                .ok_or_else(|| {
                    Error::precision("the modulus has split").caused_by(Cause::SplitModulus)
                })?,
        };
        Ok(Ball { valuation: -a.valuation, digits: a.digits, unit })
    }

    /// The Montgomery form of 1/x modulo p, when Newton's iteration is the faster way on.
    fn first_inverse_digit(&self, x: &[u64]) -> Option<u64> {
        match self.size {
            _ if x.len() > 6 => None,
            PrimeSize::Two => Some(1),
            PrimeSize::Word { p: WordDivisor { value: p, .. }, r_squared, .. } => {
                let reduce = |wide: u128| (wide % u128::from(p)) as u64;
                let digit = x
                    .iter()
                    .rev()
                    .fold(0, |r, &limb| reduce(u128::from(r) << 64 | u128::from(limb)));
                Some(reduce(u128::from(invert_word(digit, p)?) * u128::from(r_squared)))
            }
            PrimeSize::Long | PrimeSize::Composite => None,
        }
    }

    fn lift_inverse(&self, x: &[u64], digit: u64, digits: i64) -> Limbs {
        let mut inverse = self.modulus.zero();
        inverse[0] = digit;
        // Each factor doubles the digits known.
        let factors = (digits as u64).next_power_of_two().ilog2();
        self.modulus.refine_inverse(x, &inverse, &self.powers[0], factors)
    }
}

/// Shifts out the trailing zero bits and counts them.
fn remove_twos(x: &mut [u64]) -> i64 {
    let Some(words) = x.iter().position(|&limb| limb != 0) else { return 64 * x.len() as i64 };
    let bits = x[words].trailing_zeros();
    for i in 0..x.len() {
        let limb = |j: usize| u128::from(x.get(j).copied().unwrap_or(0));
        x[i] = ((limb(i + words + 1) << 64 | limb(i + words)) >> bits) as u64;
    }
    64 * words as i64 + i64::from(bits)
}
