//! Sums of residues with small weights, divided by a word: all in time linear in the limbs.

use super::limbs::{
    add_multiple, divide_exactly, invert_word, remainder_into, subtract_multiple, word_remainder,
};
use super::modulus::Modulus;

/// A word prime to the modulus m, prepared to divide by.
pub struct Divider<'m> {
    modulus: &'m Modulus,
    word: u64,
    /// 2⁶⁴ⁱ modulo the word, for i from 1 to 5.
    powers: [u64; 5],
    /// −1/m modulo the word.
    inverse: u64,
}

impl<'m> Divider<'m> {
    /// `None` unless the word is prime to m and from 1 to 2⁶¹.
    pub fn new(modulus: &'m Modulus, word: u64) -> Option<Self> {
        let word = (1..=1 << 61).contains(&word).then_some(word)?;
        let mut power = 1;
        let powers = [(); 5].map(|()| {
            power = ((u128::from(power) << 64) % u128::from(word)) as u64;
            power
        });
        let divider = Self { modulus, word, powers, inverse: 0 };
        let inverse = word - invert_word(divider.rest(modulus.value().as_limbs()), word)?;
        Some(Self { inverse, ..divider })
    }

    /// x modulo the word, four limbs at a time. Five products below 2¹²⁵ and a limb fit in 128 bits.
    fn rest(&self, x: &[u64]) -> u64 {
        let step = |sum: u128, &[low, a, b, c]: &[u64; 4]| {
            let terms = [a, b, c, sum as u64, (sum >> 64) as u64].into_iter().zip(self.powers);
            terms.fold(low.into(), |sum: u128, (x, y)| sum.wrapping_add(x as u128 * y as u128))
        };
        let (blocks, top) = x.as_chunks();
        let top = std::array::from_fn(|i| top.get(i).copied().unwrap_or(0));
        (blocks.iter().rev().fold(step(0, &top), step) % u128::from(self.word)) as u64
    }

    /// Appends a residue s with word·power·s = Σ a·weight, or fails if there is none. The power
    /// divides m. Its product with the word, and Σ |weight|, are at most 2⁶¹.
    pub fn push_quotient<'a>(
        &self,
        list: &mut Vec<u64>,
        terms: impl Iterator<Item = (&'a [u64], i64)> + Clone,
        power: u64,
        sum: &mut Vec<u64>,
    ) -> Option<()> {
        let (m, width) = (self.modulus.value().as_limbs(), self.modulus.width());
        sum.clear();
        sum.resize(width + 1, 0);
        // One multiple of m keeps the sum positive, and another makes the division exact.
        let negative = terms.clone().map(|(_, weight)| weight.min(0).unsigned_abs()).sum();
        if negative > 0 {
            add_multiple(sum, m, negative);
        }
        for (a, weight) in terms {
            match weight {
                0 => {}
                1.. => add_multiple(sum, a, weight.unsigned_abs()),
                _ => subtract_multiple(sum, a, weight.unsigned_abs()),
            }
        }
        let missing = u128::from(self.rest(sum)) * u128::from(self.inverse) % u128::from(self.word);
        add_multiple(sum, m, missing as u64);
        if power > 1 && word_remainder(sum, power) != 0 {
            return None;
        }
        divide_exactly(sum, self.word * power);
        let start = list.len();
        if self.modulus.value().is_even() {
            list.extend_from_slice(&sum[..width]);
        } else {
            list.resize(start + width, 0);
            remainder_into(&mut list[start..], sum, m);
        }
        Some(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::integer::Random;
    use rug::Integer;
    use rug::ops::Pow;

    #[test]
    fn quotients_solve_their_equations() {
        let mut random = Random(1);
        let odd = [1, 22, 23, 45, 91, 200, 1200].map(|n| (7, n));
        for (p, n) in odd.into_iter().chain([(2, 64), (2, 320), (2, 640)]) {
            let m = Modulus::new(Integer::from(p).pow(n));
            assert!(Divider::new(&m, 3 * p).is_none() && Divider::new(&m, 0).is_none());
            for (word, power) in [(1, 1), (15, p), (1000003, 1), ((1 << 61) - 1, 1)] {
                let divider = Divider::new(&m, word).unwrap();
                let xs = [m.value().clone() - 1u32, random.below(m.value())];
                let limbs = xs.each_ref().map(|x| m.encode(x));
                for weights in [[1, 0], [-(1 << 60), 1 << 60], [1 << 60, 14], [-14, -28]] {
                    let sum =
                        Integer::from(&xs[0] * weights[0]) + &xs[1] * Integer::from(weights[1]);
                    let (terms, mut list) = (limbs.iter().map(|x| &x[..]).zip(weights), Vec::new());
                    let found = divider.push_quotient(&mut list, terms, power, &mut Vec::new());
                    assert_eq!(found.is_some(), sum.is_divisible(&power.into()));
                    if found.is_some() {
                        assert!(Integer::from_digits(&list, rug::integer::Order::Lsf) < *m.value());
                        assert!((m.decode(&list) * word * power - sum).is_divisible(m.value()));
                    }
                }
            }
        }
    }
}
