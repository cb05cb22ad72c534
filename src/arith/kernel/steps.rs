//! The steps of a [`Recurrence`] modulo a power of an odd prime, one by one and on bare limbs.
//!
//! Most curves have small rational coefficients. The weights are then words, and a step takes
//! time linear in the digits.

use super::divider::Divider;
use super::limbs::{add_limbs, add_row, divide_exactly, fold, sub_limbs, word_remainder};
use super::modulus::{Limbs, Modulus, fixed};
use super::recurrence::Recurrence;
use crate::control::Control;
use crate::error::{Error, Result};
use rug::Integer;
use std::ops::Range;

/// The recurrence as leading·n·sₙ = Σⱼ (aⱼ + n·bⱼ)·s_{n−j} with small integers.
pub struct Words {
    leading: u64,
    /// The pairs aⱼ, bⱼ.
    weights: Vec<[i64; 2]>,
}

/// A t > 0 for which t·x is below `bound` in size modulo m, if Euclid's algorithm finds one below
/// the bound.
fn denominator(x: Integer, m: &Integer, bound: i64) -> Option<Integer> {
    let (mut r0, mut r1, mut t0, mut t1) = (m.clone(), x % m, Integer::new(), Integer::from(1));
    while r1 >= bound && *t1.as_abs() < bound {
        let (quotient, rest) = r0.div_rem(r1.clone());
        (r0, r1, t0, t1) = (r1, rest, t1.clone(), t0 - quotient * t1);
    }
    Some(t1.abs()).filter(|t| *t < bound)
}

impl Words {
    /// A recurrence that is a unit times the given one modulo `known`, a power of p, and in which
    /// the sizes of all the factors of a step n ≤ length add up to less than 2⁶¹.
    pub fn find(recurrence: &Recurrence, known: &Integer, length: u64) -> Option<Self> {
        const BOUND: i64 = 1 << 44;
        let decode = |x: &Limbs| recurrence.modulus.decode(x);
        let pairs = recurrence.constant.iter().zip(&recurrence.slope);
        let mut leading = Integer::from(2);
        for x in recurrence.slope.iter().chain(&recurrence.constant) {
            leading *= denominator(decode(x) * &leading, known, BOUND)?;
            leading.to_i64().filter(|&leading| leading < BOUND)?;
        }
        let small = |x| (decode(x) * &leading).div_rem_round(known.clone()).1.to_i64();
        let weights: Vec<_> =
            pairs.map(|(a, b)| Some([small(a)?, small(b)?])).collect::<Option<_>>()?;
        let sizes = weights
            .iter()
            .map(|[a, b]| Integer::from(b.unsigned_abs()) * length + a.unsigned_abs());
        let fits = (sizes.sum::<Integer>() + &leading * length).significant_bits() <= 61;
        (fits && leading.clone().gcd(known) == 1)
            .then(|| Self { leading: leading.to_u64_wrapping(), weights })
    }

    #[inline(always)]
    fn at(&self, n: u64) -> impl Iterator<Item = i64> + Clone {
        // `find` has shown that nothing overflows.
        self.weights.iter().map(move |&[a, b]| a.wrapping_add(b.wrapping_mul(n as i64)))
    }
}

pub struct Stepper<'a> {
    pub recurrence: &'a Recurrence<'a>,
    pub words: Option<Words>,
    pub p: u64,
}

/// A sum of products of residues by words.
struct WordSum<const N: usize>([u64; N], u64);

impl<const N: usize> WordSum<N> {
    #[inline(always)]
    fn plus(mut self, a: &[u64; N], word: u64) -> Self {
        self.1 = self.1.wrapping_add(add_row(&mut self.0, a, word));
        self
    }

    /// The sum over 2⁶⁴ modulo m. Residues below 2m and words that add up to less than 2⁶³ give
    /// less than (2⁶⁴·m + 2⁶⁴·m)/2⁶⁴ = 2m again, so a run of steps needs no other reduction.
    #[inline(always)]
    fn reduced(self, m: &[u64; N], inverse: u64) -> [u64; N] {
        let quotient = self.0[0].wrapping_mul(inverse);
        let Self(low, top) = self.plus(m, quotient);
        std::array::from_fn(|i| if i + 1 < N { low[i + 1] } else { top })
    }
}

fn no_digits() -> Error {
    Error::precision("a power series has no digits")
}

/// Divides a residue by n/unit, a power of p. Its Montgomery form is a multiple when it is one.
#[inline]
fn remove_power(x: &mut [u64], n: u64, unit: u64) -> Result<()> {
    if unit != n {
        if word_remainder(x, n / unit) != 0 {
            return Err(no_digits());
        }
        divide_exactly(x, n / unit);
    }
    Ok(())
}

impl Stepper<'_> {
    /// The widest modulus that [`cross`](Self::cross) is unrolled for.
    pub const WIDEST: usize = 8;

    /// aⱼ + n·bⱼ.
    fn weights(&self, n: u64) -> Vec<Limbs> {
        let Recurrence { modulus: m, constant, slope } = self.recurrence;
        let n = m.encode_word(n);
        let weight = |(a, b): (&Limbs, &Limbs)| {
            let mut weight = m.mul(b, &n);
            m.add(&mut weight, a);
            weight
        };
        constant.iter().zip(slope).map(weight).collect()
    }

    /// Appends these terms to a flat list that ends with those before them.
    ///
    /// Each satisfies its equation modulo m. Where p divides n that leaves the top digits free,
    /// and the call fails if the term is not integral.
    pub fn extend(&self, terms: &mut Vec<u64>, indices: Range<u64>) -> Result<()> {
        let (m, slope) = (self.recurrence.modulus, &self.recurrence.slope);
        let (width, words) = (m.width(), self.words.as_ref().filter(|_| m.is_long()));
        let unit_part = |mut n: u64| {
            while n.is_multiple_of(self.p) {
                n /= self.p;
            }
            n
        };
        let units: Vec<_> = indices.clone().map(unit_part).collect();
        // A few divisions by words cost less than one inversion.
        if let Some(reciprocals) = (units.len() > 5).then(|| m.word_reciprocals(&units)).flatten() {
            return match width {
                1 => self.extend_fixed::<1>(terms, indices.start, &units, &reciprocals),
                2 => self.extend_fixed::<2>(terms, indices.start, &units, &reciprocals),
                3 => self.extend_fixed::<3>(terms, indices.start, &units, &reciprocals),
                _ => self.extend_fixed::<4>(terms, indices.start, &units, &reciprocals),
            };
        }
        let mut weights = if words.is_some() { Vec::new() } else { self.weights(indices.start) };
        let (mut term, mut room) = (Vec::new(), Vec::new());
        for (n, unit) in indices.zip(units) {
            let divider = Divider::new(m, unit * words.map_or(1, |words| words.leading));
            let divider = divider.ok_or_else(|| Error::internal("an index is no unit"))?;
            let (recent, power) = (terms.rchunks_exact(width), n / unit);
            match words {
                Some(words) => {
                    divider.push_quotient(&mut term, recent.zip(words.at(n)), power, &mut room)
                }
                None => {
                    let sum = m.dot(weights.iter().zip(recent).map(|(w, term)| (&w[..], term, 1)));
                    weights.iter_mut().zip(slope).for_each(|(weight, step)| m.add(weight, step));
                    divider.push_quotient(&mut term, [(&sum[..], 1)].into_iter(), power, &mut room)
                }
            }
            .ok_or_else(no_digits)?;
            terms.append(&mut term);
        }
        Ok(())
    }

    /// The same for a short modulus, given the unit parts of the indices and their reciprocals.
    fn extend_fixed<const N: usize>(
        &self,
        terms: &mut Vec<u64>,
        first: u64,
        units: &[u64],
        reciprocals: &[u64],
    ) -> Result<()> {
        let (modulus, slope) = (self.recurrence.modulus, &self.recurrence.slope);
        let pair = |(weight, slope): (&Limbs, &Limbs)| [fixed::<N>(weight), fixed(slope)];
        let mut weights = Vec::from_iter(self.weights(first).iter().zip(slope).map(pair));
        let m = fixed::<N>(modulus.limbs());
        terms.reserve(reciprocals.len());
        for ((&unit, reciprocal), n) in
            units.iter().zip(reciprocals.as_chunks::<N>().0).zip(first..)
        {
            let pairs = weights.iter().zip(terms.as_chunks::<N>().0.iter().rev());
            let sum = modulus.dot_fixed::<N>(pairs.map(|([w, _], term)| (&w[..], &term[..], None)));
            let mut sum = fixed::<N>(&sum);
            for [weight, slope] in &mut weights {
                add_limbs(weight, slope);
                fold(weight, &m);
            }
            remove_power(&mut sum, n, unit)?;
            terms.extend_from_slice(&modulus.mul_array::<N>(&sum, reciprocal)[..N]);
        }
        Ok(())
    }

    /// As [`Recurrence::advance`], which is the plain form of it.
    pub fn cross(
        &self,
        state: &mut [Limbs],
        first: u64,
        count: u64,
        control: &Control,
    ) -> Result<()> {
        const CHUNK: u64 = 1 << 14;
        for start in (first..first + count).step_by(CHUNK as usize) {
            control.check()?;
            let indices = start..(start + CHUNK).min(first + count);
            match self.recurrence.modulus.width() {
                1 => self.cross_fixed::<1>(state, indices),
                2 => self.cross_fixed::<2>(state, indices),
                3 => self.cross_fixed::<3>(state, indices),
                4 => self.cross_fixed::<4>(state, indices),
                5 => self.cross_fixed::<5>(state, indices),
                6 => self.cross_fixed::<6>(state, indices),
                7 => self.cross_fixed::<7>(state, indices),
                8 => self.cross_fixed::<8>(state, indices),
                _ => self.recurrence.advance(state, start, indices.end - start, control)?,
            }
        }
        Ok(())
    }

    fn cross_fixed<const N: usize>(&self, state: &mut [Limbs], indices: Range<u64>) {
        let modulus = self.recurrence.modulus;
        let mut arrays: Vec<_> = state.iter().map(|x| fixed::<N>(x)).collect();
        match &self.words {
            Some(words) => cross_by_words(modulus, words, &mut arrays, indices),
            None => {
                // A word product divides by 2⁶⁴, so the weights are divided by it too.
                let pair =
                    |(a, b): (&Limbs, &Limbs)| [a, b].map(|x| fixed(&modulus.mul_word(x, 1)));
                let weights = self.weights(indices.start);
                let weights = weights.iter().zip(&self.recurrence.slope).map(pair).collect();
                cross_by_residues(modulus, weights, &mut arrays, indices);
            }
        }
        for (limbs, array) in state.iter_mut().zip(arrays) {
            limbs.copy_from_slice(&array);
            fold(limbs, modulus.limbs());
        }
    }
}

/// Puts `next` first in a state, and multiplies the terms kept and the denominator by word/2⁶⁴.
#[inline(always)]
fn push<const N: usize>(
    state: &mut [[u64; N]],
    mut next: [u64; N],
    word: u64,
    m: &[u64; N],
    inverse: u64,
) {
    let scaled = |x: &[u64; N]| WordSum([0; N], 0).plus(x, word).reduced(m, inverse);
    let [kept @ .., oldest, denominator] = state else { return };
    for term in kept {
        (*term, next) = (next, scaled(term));
    }
    (*oldest, *denominator) = (next, scaled(denominator));
}

fn cross_by_words<const N: usize>(
    modulus: &Modulus,
    words: &Words,
    state: &mut [[u64; N]],
    indices: Range<u64>,
) {
    let (m, inverse) = (fixed::<N>(modulus.limbs()), modulus.word_inverse());
    let mut twice = m;
    add_limbs(&mut twice, &m);
    for n in indices {
        let mut sum = WordSum([0; N], 0);
        for (weight, term) in words.at(n).zip(&*state) {
            if weight > 0 {
                sum = sum.plus(term, weight.unsigned_abs());
            } else if weight < 0 {
                let mut opposite = twice;
                sub_limbs(&mut opposite, term);
                sum = sum.plus(&opposite, weight.unsigned_abs());
            }
        }
        push(state, sum.reduced(&m, inverse), words.leading.wrapping_mul(n), &m, inverse);
    }
}

/// Each weight comes with its slope.
fn cross_by_residues<const N: usize>(
    modulus: &Modulus,
    mut weights: Vec<[[u64; N]; 2]>,
    state: &mut [[u64; N]],
    indices: Range<u64>,
) {
    let (m, inverse) = (fixed::<N>(modulus.limbs()), modulus.word_inverse());
    for n in indices {
        // The products are summed whole, and the high half is kept below m.
        let mut sum = [[0u64; N]; 2];
        for ([weight, slope], term) in weights.iter_mut().zip(&*state) {
            let mut product = [[0u64; N]; 2];
            for (i, &limb) in term.iter().enumerate() {
                product[1][i] = add_row(&mut product.as_flattened_mut()[i..], weight, limb);
            }
            add_limbs(sum.as_flattened_mut(), product.as_flattened());
            fold(&mut sum[1], &m);
            add_limbs(weight, slope);
            fold(weight, &m);
        }
        // Montgomery's reduction takes the low half to at most m, and the high half is below m.
        let mut next = (0..N).fold(sum[0], |low, _| WordSum(low, 0).reduced(&m, inverse));
        add_limbs(&mut next, &sum[1]);
        push(state, next, n, &m, inverse);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::integer::Random;
    use rug::ops::Pow;

    #[test]
    fn every_way_of_stepping_agrees_with_the_plain_one() {
        let (mut random, control) = (Random(7), Control::default());
        // 509⁷ᵏ nearly fills k limbs.
        for (limbs, order) in (1..=10).flat_map(|limbs| [1, 3, 6].map(|order| (limbs, order))) {
            let m = Modulus::new(Integer::from(509).pow(7 * limbs));
            for small in [false, true] {
                let third = Integer::from(3).invert(m.value()).unwrap();
                let mut entry = |_| match small {
                    true => m.encode(&(third.clone() * random.between(-99, 99))),
                    false => m.encode(&random.below(m.value())),
                };
                let [constant, slope, start] =
                    [(); 3].map(|()| Vec::from_iter((0..order).map(&mut entry)));
                let recurrence = Recurrence { modulus: &m, constant, slope };
                let words = Words::find(&recurrence, m.value(), 2000);
                assert!(limbs == 1 || words.is_some() == small, "{limbs} limbs, order {order}");
                let stepper = Stepper { recurrence: &recurrence, words, p: 509 };
                let mut plain = [start.clone(), vec![m.encode_word(1)]].concat();
                let (mut crossed, mut terms) =
                    (plain.clone(), Vec::from_iter(start.into_iter().rev().flatten()));
                recurrence.advance(&mut plain, 510, 500, &control).unwrap();
                stepper.cross(&mut crossed, 510, 500, &control).unwrap();
                stepper.extend(&mut terms, 510..1005).unwrap();
                stepper.extend(&mut terms, 1005..1010).unwrap();
                for (j, term) in terms.rchunks(m.width()).take(order).enumerate() {
                    assert_eq!(m.mul(term, &plain[order]), plain[j]);
                    assert_eq!(m.mul(term, &crossed[order]), crossed[j]);
                }
            }
        }
    }
}
