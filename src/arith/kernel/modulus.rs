//! Residues modulo an odd number in Montgomery form, or modulo a power of 2⁶⁴, on bare limbs.

use super::integer::by_doubling;
use super::limbs::{
    add_limbs, add_multiple, add_row, divide_exactly, fold, invert_word, montgomery_reduce,
    mul_add, product_into, remainder_into, sub_limbs, unrolled, word_inverse, word_remainder,
};
use rug::Integer;
use rug::integer::Order;
use smallvec::{SmallVec, smallvec};
use std::convert::Infallible;

pub type Limbs = SmallVec<[u64; 4]>;

/// Room for a product.
type Wide = SmallVec<[u64; 64]>;

/// Two residues and a word, to be multiplied.
pub type Term<'a> = (&'a [u64], &'a [u64], u64);

/// Two or three residues, to be multiplied.
pub(crate) type Triple<'a> = (&'a [u64], &'a [u64], Option<&'a [u64]>);

/// From this many limbs on, reduction by two products beats reduction limb by limb.
const SUBQUADRATIC_LIMBS: usize = 96;

/// A modulus m of n limbs. A residue x is held as x·R mod m, with R = 2⁶⁴ⁿ for odd m and
/// R = 1 for m = 2⁶⁴ⁿ.
#[derive(Clone, Debug)]
pub struct Modulus {
    value: Integer,
    limbs: Limbs,
    binary: bool,
    /// −1/m mod R.
    inverse: Limbs,
    r_squared: Limbs,
}

pub fn to_limbs(x: &Integer, n: usize) -> Limbs {
    let mut limbs: Limbs = smallvec![0; n];
    limbs[..x.as_limbs().len()].copy_from_slice(x.as_limbs());
    limbs
}

/// A copy that makes no call for up to four limbs.
#[inline]
pub(crate) fn copied(a: &[u64]) -> Limbs {
    match *a {
        [] => Limbs::new(),
        [low] => Limbs::from_buf_and_len([low, 0, 0, 0], 1),
        [low, high] => Limbs::from_buf_and_len([low, high, 0, 0], 2),
        [a, b, c] => Limbs::from_buf_and_len([a, b, c, 0], 3),
        [a, b, c, d] => Limbs::from_buf_and_len([a, b, c, d], 4),
        _ => Limbs::from_slice(a),
    }
}

#[inline(always)]
pub(super) fn fixed<const N: usize>(a: &[u64]) -> [u64; N] {
    std::array::from_fn(|i| a[i])
}

impl Modulus {
    /// `value` is odd, or a power of 2⁶⁴. An odd one gets a spare top bit, so sums never carry.
    pub fn new(value: Integer) -> Self {
        let binary = value.is_even();
        let n = value.significant_bits() as usize / 64 + usize::from(!binary);
        if binary {
            let zero: Limbs = smallvec![0; n];
            return Self {
                value,
                limbs: zero.clone(),
                binary,
                inverse: zero.clone(),
                r_squared: zero,
            };
        }
        let r = Integer::from(1) << (64 * n);
        let limbs = to_limbs(&value, n);
        let inverse = if n < SUBQUADRATIC_LIMBS {
            smallvec![word_inverse(limbs[0]).wrapping_neg()]
        } else {
            to_limbs(&Integer::from(-&value).invert(&r).expect("the modulus is odd"), n)
        };
        let r_squared = to_limbs(&(r.square() % &value), n);
        Self { value, limbs, binary, inverse, r_squared }
    }

    pub fn value(&self) -> &Integer {
        &self.value
    }

    /// The number of limbs in a residue.
    pub fn width(&self) -> usize {
        self.limbs.len()
    }

    /// Whether residues are too long for the fixed-width kernels, so that a word is a cheap factor.
    #[inline]
    pub fn is_long(&self) -> bool {
        self.width() > 4
    }

    pub fn limbs(&self) -> &[u64] {
        &self.limbs
    }

    /// −1/m mod 2⁶⁴, for an odd modulus.
    pub(super) fn word_inverse(&self) -> u64 {
        self.inverse[0]
    }

    #[inline]
    pub fn zero(&self) -> Limbs {
        match self.width() {
            n @ ..=4 => Limbs::from_buf_and_len([0; 4], n),
            n => smallvec![0; n],
        }
    }

    pub fn encode(&self, x: &Integer) -> Limbs {
        let reduced = *x >= 0 && *x < self.value;
        let plain = if reduced { x } else { &Integer::from(x.modulo_ref(&self.value)) };
        self.encode_limbs(to_limbs(plain, self.width()))
    }

    pub fn encode_word(&self, x: u64) -> Limbs {
        let mut plain = self.zero();
        plain[0] = x;
        self.encode_limbs(plain)
    }

    /// Takes any number below R, reduced or not.
    pub fn encode_limbs(&self, plain: Limbs) -> Limbs {
        if self.binary { plain } else { self.mul(&self.r_squared, &plain) }
    }

    pub fn decode(&self, x: &[u64]) -> Integer {
        Integer::from_digits(&self.decode_limbs(x), Order::Lsf)
    }

    /// a += b.
    #[inline]
    pub fn add(&self, a: &mut [u64], b: &[u64]) {
        unrolled!(n = a.len(), [1, 2, 3, 4], self.add_sized(&mut a[..n], &b[..n], &self.limbs[..n]))
    }

    #[inline(always)]
    fn add_sized(&self, a: &mut [u64], b: &[u64], m: &[u64]) {
        add_limbs(a, b);
        fold(a, m);
    }

    /// a −= b.
    #[inline]
    pub fn sub(&self, a: &mut [u64], b: &[u64]) {
        unrolled!(n = a.len(), [1, 2, 3, 4], {
            if sub_limbs(&mut a[..n], &b[..n]) {
                add_limbs(&mut a[..n], &self.limbs[..n]);
            }
        })
    }

    #[inline]
    pub fn neg(&self, a: &[u64]) -> Limbs {
        let mut result = self.zero();
        unrolled!(n = a.len(), [1, 2, 3, 4], {
            if sub_limbs(&mut result[..n], a) {
                add_limbs(&mut result[..n], &self.limbs[..n]);
            }
        });
        result
    }

    /// The product; `a` must be reduced, `b` need only be below R.
    #[inline]
    pub fn mul(&self, a: &[u64], b: &[u64]) -> Limbs {
        match self.width() {
            1 => self.mul_apart::<1>(a, b),
            2 => self.mul_apart::<2>(a, b),
            3 => self.mul_apart::<3>(a, b),
            4 => self.mul_apart::<4>(a, b),
            _ => self.mul_long(a, b),
        }
    }

    /// One copy for each width, so that a short product saves no registers for a longer one.
    #[inline(never)]
    fn mul_apart<const N: usize>(&self, a: &[u64], b: &[u64]) -> Limbs {
        self.mul_fixed::<N>(a, b)
    }

    #[inline(always)]
    fn mul_fixed<const N: usize>(&self, a: &[u64], b: &[u64]) -> Limbs {
        Limbs::from_buf_and_len(self.mul_array::<N>(a, b), N)
    }

    #[inline(always)]
    pub(super) fn mul_array<const N: usize>(&self, a: &[u64], b: &[u64]) -> [u64; 4] {
        let (a, b, m) = (fixed::<N>(a), fixed::<N>(b), fixed::<N>(&self.limbs));
        let mut t = [0u64; 4];
        for (i, &factor) in b.iter().enumerate() {
            let mut carry = 0;
            if self.binary {
                for j in i..N {
                    (t[j], carry) = mul_add(a[j - i], factor, t[j], carry);
                }
                continue;
            }
            // t stays below 2m, which fits thanks to the spare bit.
            for j in 0..N {
                (t[j], carry) = mul_add(a[j], factor, t[j], carry);
            }
            let q = t[0].wrapping_mul(self.inverse[0]);
            let mut high = mul_add(q, m[0], t[0], 0).1;
            for j in 1..N {
                (t[j - 1], high) = mul_add(q, m[j], t[j], high);
            }
            t[N - 1] = high.wrapping_add(carry);
        }
        fold(&mut t[..N], &m);
        t
    }

    fn mul_long(&self, a: &[u64], b: &[u64]) -> Limbs {
        let n = self.width();
        let mut t: Wide = smallvec![0; 2 * n + 2];
        product_into(&mut t[..2 * n], &a[..n], &b[..n]);
        self.divide_by_r(&mut t);
        fold(&mut t[n..2 * n], &self.limbs);
        Limbs::from_slice(&t[n..2 * n])
    }

    /// Leaves a number that is t/R modulo m, and below t/R + m, in the top n + 2 of 2n + 2 limbs.
    fn divide_by_r(&self, t: &mut [u64]) {
        let n = self.width();
        if self.binary {
            t.copy_within(..n, n);
        } else if n < SUBQUADRATIC_LIMBS {
            montgomery_reduce(t, &self.limbs, self.inverse[0]);
        } else {
            let (mut q, mut multiple) = (vec![0; 2 * n], vec![0; 2 * n + 2]);
            product_into(&mut q, &t[..n], &self.inverse);
            product_into(&mut multiple[..2 * n], &q[..n], &self.limbs);
            add_limbs(t, &multiple);
        }
    }

    /// The remainder of a number that is a few limbs longer than m.
    fn remainder(&self, x: &[u64]) -> Limbs {
        let mut rest = self.zero();
        if self.binary {
            rest.copy_from_slice(&x[..self.width()]);
        } else {
            remainder_into(&mut rest, x, self.value.as_limbs());
        }
        rest
    }

    /// a·word, in linear time.
    pub fn scale(&self, a: &[u64], word: u64) -> Limbs {
        let mut t: Wide = smallvec![0; self.width() + 1];
        add_multiple(&mut t, a, word);
        self.remainder(&t)
    }

    /// a/word in linear time, if the word is below 2⁶³ and prime to m.
    pub fn unscale(&self, a: &[u64], word: u64) -> Option<Limbs> {
        let mut t: Wide = a.iter().copied().chain([0]).collect();
        let m = self.value.as_limbs();
        let inverse = invert_word(word_remainder(m, word), (word < 1 << 63).then_some(word)?)?;
        let excess = u128::from(word_remainder(a, word)) * u128::from(inverse) % u128::from(word);
        // The multiple of m that makes the division exact.
        add_multiple(&mut t, m, (word - excess as u64) % word);
        divide_exactly(&mut t, word);
        Some(Limbs::from_slice(&t[..self.width()]))
    }

    /// Σ a·b·word over fewer than 2⁶⁴ terms, with one reduction. Words other than 1 need
    /// [`is_long`](Self::is_long).
    #[inline]
    pub fn dot<'a>(&self, terms: impl Iterator<Item = Term<'a>>) -> Limbs {
        match self.width() {
            ..=4 => self.short_dot(terms.map(|(a, b, _)| (a, b, None))),
            n => {
                let (mut sum, mut product): (Wide, Wide) =
                    (smallvec![0; 2 * n + 2], smallvec![0; 2 * n]);
                for (a, b, word) in terms {
                    product_into(&mut product, &a[..n], &b[..n]);
                    add_multiple(&mut sum, &product, word);
                }
                self.reduce_sum(&mut sum)
            }
        }
    }

    /// Σ a·b·c for a modulus that is not long; a missing c is 1.
    #[inline]
    pub(crate) fn short_dot<'a>(&self, terms: impl Iterator<Item = Triple<'a>>) -> Limbs {
        match self.width() {
            1 => self.dot_fixed::<1>(terms),
            2 => self.dot_fixed::<2>(terms),
            3 => self.dot_fixed::<3>(terms),
            4 => self.dot_fixed::<4>(terms),
            _ => unreachable!("the modulus is not long"),
        }
    }

    /// The residue that a sum of products of residues stands for. It has 2n + 2 limbs.
    pub(super) fn reduce_sum(&self, sum: &mut [u64]) -> Limbs {
        self.divide_by_r(sum);
        self.remainder(&sum[self.width()..])
    }

    #[inline(always)]
    pub(super) fn dot_fixed<'a, const N: usize>(
        &self,
        terms: impl Iterator<Item = Triple<'a>>,
    ) -> Limbs {
        let (m, mut sum) = (fixed::<N>(&self.limbs), [0u64; 8]);
        // The sum stays below m·R, as Montgomery's reduction needs.
        for (a, b, c) in terms {
            let a = c.map_or_else(|| fixed::<N>(a), |c| fixed(&self.mul_array::<N>(a, c)));
            let (b, mut product) = (fixed::<N>(b), [0u64; 8]);
            for i in 0..N {
                let mut carry = 0;
                for j in 0..N {
                    (product[i + j], carry) = mul_add(a[j], b[i], product[i + j], carry);
                }
                product[i + N] = carry;
            }
            add_limbs(&mut sum[..2 * N], &product);
            fold(&mut sum[N..2 * N], &m);
        }
        let mut result = [0u64; 4];
        if self.binary {
            result[..N].copy_from_slice(&sum[..N]);
        } else {
            for i in 0..N {
                let (q, mut carry) = (sum[i].wrapping_mul(self.inverse[0]), 0);
                for j in 0..N {
                    (sum[i + j], carry) = mul_add(q, m[j], sum[i + j], carry);
                }
                result[i] = carry;
            }
            add_limbs(&mut result[..N], &sum[N..]);
            fold(&mut result[..N], &m);
        }
        Limbs::from_buf_and_len(result, N)
    }

    /// a·word/2⁶⁴, for an odd modulus.
    #[inline(always)]
    fn mul_word_into(&self, out: &mut [u64], a: &[u64], m: &[u64], word: u64) {
        let (low, mut carry) = mul_add(a[0], word, 0, 0);
        let q = low.wrapping_mul(self.inverse[0]);
        let mut high = mul_add(q, m[0], low, 0).1;
        for j in 1..m.len() {
            let limb;
            (limb, carry) = mul_add(a[j], word, carry, 0);
            (out[j - 1], high) = mul_add(q, m[j], limb, high);
        }
        out[m.len() - 1] = high.wrapping_add(carry);
        fold(out, m);
    }

    /// a·word/2⁶⁴, for an odd modulus.
    #[inline]
    pub fn mul_word(&self, a: &[u64], word: u64) -> Limbs {
        let mut result = self.zero();
        self.mul_word_into(&mut result, a, &self.limbs, word);
        result
    }

    /// sumᵢ += a·wordᵢ/2⁶⁴ along a flat list of residues.
    pub fn add_word_multiples(
        &self,
        sums: &mut [u64],
        a: &[u64],
        words: impl Iterator<Item = u64>,
    ) {
        unrolled!(n = self.width(), [1, 2, 3, 4, 5, 6, 7, 8], {
            let (term, m) = (&mut self.zero()[..n], &self.limbs[..n]);
            for (sum, word) in sums.chunks_exact_mut(n).zip(words) {
                self.mul_word_into(term, &a[..n], m, word);
                self.add_sized(sum, term, m);
            }
        })
    }

    /// The flat list of Σⱼ aⱼ·columns[j][i]/2⁶⁴, for an odd modulus and Σⱼ columns[j][i] < 2⁶⁴.
    /// The sum is below 2⁶⁴·m, so that one step of reduction brings it below 2m.
    pub(super) fn combine_words(&self, a: &[u64], columns: &[Vec<u64>]) -> Vec<u64> {
        let mut sums = vec![0; columns[0].len() * self.width()];
        unrolled!(n = self.width(), [1, 2, 3, 4, 5, 6, 7, 8], {
            let m = &self.limbs[..n];
            for (i, sum) in sums.chunks_exact_mut(n).enumerate() {
                let mut top = 0u64;
                for (a, column) in a.chunks_exact(n).zip(columns) {
                    top = top.wrapping_add(add_row(sum, a, column[i]));
                }
                let quotient = sum[0].wrapping_mul(self.inverse[0]);
                top = top.wrapping_add(add_row(sum, m, quotient));
                (1..n).for_each(|j| sum[j - 1] = sum[j]);
                sum[n - 1] = top;
                fold(sum, m);
            }
        });
        sums
    }

    /// The flat list of 1/word, from one inversion, for units of an odd modulus that is not long.
    pub(crate) fn word_reciprocals(&self, words: &[u64]) -> Option<Vec<u64>> {
        match self.width() {
            1 => self.word_reciprocals_fixed::<1>(words),
            2 => self.word_reciprocals_fixed::<2>(words),
            3 => self.word_reciprocals_fixed::<3>(words),
            4 => self.word_reciprocals_fixed::<4>(words),
            _ => None,
        }
    }

    fn word_reciprocals_fixed<const N: usize>(&self, words: &[u64]) -> Option<Vec<u64>> {
        let (m, mut product) = (fixed::<N>(&self.limbs), fixed::<N>(&self.encode_word(1)));
        let times = |a: [u64; N], word: u64| {
            let mut product = [0; N];
            self.mul_word_into(&mut product, &a, &m, word);
            product
        };
        let mut result = Vec::with_capacity(words.len());
        for &word in words {
            result.push(product);
            product = times(product, word);
        }
        // The running products are of word/2⁶⁴, so their quotients need one more division by 2⁶⁴.
        let mut inverse = times(fixed(&self.inv(&product).ok()?), 1);
        for (prefix, &word) in result.iter_mut().zip(words).rev() {
            (*prefix, inverse) =
                (fixed(&self.mul_array::<N>(prefix, &inverse)), times(inverse, word));
        }
        Some(result.into_flattened())
    }

    /// y(1 + e)(1 + e²)(1 + e⁴)… to this many factors, for e = `one` − xy: nearer and nearer to 1/x.
    pub(crate) fn refine_inverse(&self, x: &[u64], y: &[u64], one: &[u64], factors: u32) -> Limbs {
        macro_rules! with_width {
            ($n:expr, $copy:expr, $mul:expr) => {{
                let (mut inverse, mut error, m) = ($copy(y), $copy(one), &self.limbs[..$n]);
                self.sub(&mut error, &$mul(self, x, y)[..$n]);
                for _ in 0..factors {
                    let step = $mul(self, &inverse, &error);
                    self.add_sized(&mut inverse, &step[..$n], m);
                    error = $copy(&$mul(self, &error, &error));
                }
                copied(&inverse)
            }};
        }
        match self.width() {
            1 => with_width!(1, fixed::<1>, Self::mul_array::<1>),
            2 => with_width!(2, fixed::<2>, Self::mul_array::<2>),
            3 => with_width!(3, fixed::<3>, Self::mul_array::<3>),
            4 => with_width!(4, fixed::<4>, Self::mul_array::<4>),
            n => with_width!(n, copied, Self::mul),
        }
    }

    /// The number below m that a residue stands for, as limbs.
    pub(crate) fn decode_limbs(&self, x: &[u64]) -> Limbs {
        let mut one = self.zero();
        one[0] = 1;
        self.mul(x, &one)
    }

    /// sumᵢ += aᵢ·bᵢ along flat lists of residues.
    pub fn add_products(&self, sums: &mut [u64], a: &[u64], b: &[u64]) {
        macro_rules! with_width {
            ($n:expr, $mul:expr) => {
                for ((sum, x), y) in
                    sums.chunks_exact_mut($n).zip(a.chunks_exact($n)).zip(b.chunks_exact($n))
                {
                    self.add_sized(sum, &$mul(self, x, y)[..$n], &self.limbs[..$n]);
                }
            };
        }
        match self.width() {
            1 => with_width!(1, Self::mul_fixed::<1>),
            2 => with_width!(2, Self::mul_fixed::<2>),
            n => with_width!(n, Self::mul),
        }
    }

    /// aᵢ·bᵢ along the shorter of two flat lists.
    pub fn products(&self, a: &[u64], b: &[u64]) -> Vec<u64> {
        let mut products = vec![0; a.len().min(b.len())];
        self.add_products(&mut products, a, b);
        products
    }

    pub fn pow(&self, a: &[u64], n: u64) -> Limbs {
        let law = |x: &Limbs, y: &Limbs| Ok::<_, Infallible>(self.mul(x, y));
        let Ok(power) = by_doubling(&Limbs::from_slice(a), &n.into(), law);
        power.unwrap_or_else(|| self.encode_word(1))
    }

    /// 1/a, or the common factor of `a` and the modulus.
    pub fn inv(&self, a: &[u64]) -> Result<Limbs, Integer> {
        match self.decode(a).invert(&self.value) {
            Ok(inverse) => Ok(self.encode(&inverse)),
            Err(plain) => Err(plain.gcd(&self.value)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::integer::Random;

    #[test]
    fn every_width_agrees_with_integers() {
        let mut random = Random(1);
        for limbs in (1..=9).chain([17, 40, SUBQUADRATIC_LIMBS + 1]) {
            let top = Integer::from(1) << (64 * limbs);
            for value in [top.clone(), (top.clone() >> 1) - 1, random.below(&(top >> 1)) | 1] {
                let modulus = Modulus::new(value);
                let m = modulus.value();
                assert_eq!(modulus.width(), limbs);
                for (a, b) in [(random.below(m), random.below(m)), (m.clone() - 1, m.clone() - 1)] {
                    let (x, y) = (modulus.encode(&a), modulus.encode(&b));
                    assert_eq!(modulus.decode(&modulus.mul(&x, &y)), a.clone() * &b % m);
                    let word = if modulus.is_long() { u64::MAX } else { 1 };
                    let dot = modulus.dot(std::iter::repeat_n((&x[..], &y[..], word), 9));
                    assert_eq!(modulus.decode(&dot), a.clone() * &b * word * 9 % m);
                    assert_eq!(modulus.decode(&modulus.scale(&x, word)), a.clone() * word % m);
                    for word in [1, 2, 1000003, i64::MAX as u64] {
                        let back = modulus.unscale(&x, word).map(|z| modulus.scale(&z, word));
                        assert_eq!(back, (m.clone().gcd(&word.into()) == 1).then(|| x.clone()));
                    }
                    if m.is_odd() {
                        let columns = [vec![u64::MAX - 5], vec![5]];
                        let sum = modulus.combine_words(&[&x[..], &y].concat(), &columns);
                        let expected = a.clone() * (u64::MAX - 5) + b.clone() * 5u32;
                        assert_eq!((modulus.decode(&sum) << 64) % m, expected % m);
                        let words = [1, 2, 1 << 63];
                        let reciprocals = modulus.word_reciprocals(&words).unwrap_or_default();
                        assert_eq!(reciprocals.is_empty(), modulus.is_long());
                        for (reciprocal, word) in reciprocals.chunks(limbs).zip(words) {
                            assert_eq!(modulus.decode(reciprocal) * word % m, 1);
                        }
                        let mut sum = y.clone();
                        modulus.add_word_multiples(&mut sum, &x, std::iter::once(u64::MAX));
                        let expected = a.clone() * u64::MAX + (b.clone() << 64);
                        assert_eq!((modulus.decode(&sum) << 64) % m, expected % m);
                    }
                    let (mut sum, mut difference) = (x.clone(), x);
                    modulus.add(&mut sum, &y);
                    modulus.sub(&mut difference, &y);
                    assert_eq!(modulus.decode(&sum), (a.clone() + &b) % m);
                    assert_eq!(modulus.decode(&difference), (a - b).modulo(m));
                }
            }
        }
    }
}
