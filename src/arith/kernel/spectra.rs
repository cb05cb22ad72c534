//! Dot products of long integers, as polynomials in 2⁶⁴ modulo three primes, on vectors.
//!
//! A table of r·c dot products takes r + c transforms for each term, and one inverse transform for
//! each entry and many terms.

use super::limbs::{invert_word, mul_add};
use super::transform::{Factor, PRIME_BITS, below, roots};
use super::vector::Vectors;
use crate::control::Control;
use crate::error::Result;

const LONGEST: usize = 1 << 13;

/// The three largest primes below 2^PRIME_BITS that are 1 modulo [`LONGEST`].
const PRIMES: [u64; 3] = [prime(2), prime(9), prime(20)];

const fn prime(steps: u64) -> u64 {
    (1 << PRIME_BITS) + 1 - steps * LONGEST as u64
}

/// So many products of two limbs add up to less than the product of the primes.
const PRODUCTS: usize = 1 << 15;

/// The terms that are transformed together.
const GROUP: usize = 4;

pub struct Spectra {
    width: usize,
    length: usize,
    transforms: Vec<Vectors>,
}

impl Spectra {
    /// For numbers of this many limbs, if the processor has vectors and they save time. The costs
    /// are measured ones, in products of two limbs.
    pub fn new(width: usize, [rows, columns, terms]: [usize; 3]) -> Option<Self> {
        let length = (2 * width).next_power_of_two();
        let transformed = terms * length * (8 * (rows + columns) + 3 * rows * columns / 2);
        let plain = terms * rows * columns * width * width.min(64);
        (transformed + 400_000 < plain).then(|| Self::of_width(width))?
    }

    fn of_width(width: usize) -> Option<Self> {
        let length = (2 * width).next_power_of_two();
        let length = (Vectors::SHORTEST..=LONGEST).contains(&length).then_some(length)?;
        let transforms = PRIMES.iter().map(|&q| Vectors::new(q, || roots(q, length)));
        Some(Self { width, length, transforms: transforms.collect::<Option<_>>()? })
    }

    /// Adds each dot product to 2·width + 2 limbs of `sums`, row by row.
    pub fn add_dots(
        &self,
        sums: &mut [u64],
        rows: &[&[u64]],
        columns: &[&[u64]],
        control: &Control,
    ) -> Result<()> {
        let (n, end) = (self.width, rows[0].len());
        let chunk = PRODUCTS / n * n;
        for start in (0..end).step_by(chunk) {
            control.check()?;
            let [rows, columns] = [rows, columns].map(|lists| {
                Vec::from_iter(lists.iter().map(|list| &list[start..end.min(start + chunk)]))
            });
            let residues = [0, 1, 2].map(|i| self.dots_modulo(i, &rows, &columns));
            for (i, sum) in sums.chunks_exact_mut(2 * n + 2).enumerate() {
                add_lifted(sum, residues.each_ref().map(|r| &r[i * self.length..][..2 * n]));
            }
        }
        Ok(())
    }

    /// The coefficients of the dot products, below twice one of the primes.
    fn dots_modulo(&self, index: usize, rows: &[&[u64]], columns: &[&[u64]]) -> Vec<u64> {
        let (q, vectors) = (PRIMES[index], &self.transforms[index]);
        let (n, length, block) = (self.width, self.length, GROUP * self.length);
        // 2^PRIME_BITS is small modulo q, so that one fold brings a limb below 2q.
        let fold = |limb: u64| limb.wrapping_sub((limb >> PRIME_BITS).wrapping_mul(q));
        let mut sums = vec![0; rows.len() * columns.len() * length];
        let mut spectra = vec![0; (rows.len() + columns.len()) * block];
        for start in (0..rows[0].len()).step_by(GROUP * n) {
            spectra.fill(0);
            for (list, group) in rows.iter().chain(columns).zip(spectra.chunks_exact_mut(block)) {
                for (limbs, data) in list[start..].chunks_exact(n).zip(group.chunks_mut(length)) {
                    data.iter_mut().zip(limbs).for_each(|(x, &limb)| *x = fold(limb));
                    vectors.forward(data);
                }
            }
            let (left, right) = spectra.split_at_mut(rows.len() * block);
            vectors.scale(right, q - (q - 1) / length as u64);
            let pairs = left.chunks(block).flat_map(|a| right.chunks(block).map(move |b| [a, b]));
            for (sum, pair) in sums.chunks_exact_mut(length).zip(pairs) {
                vectors.add_four_products(sum, pair);
            }
        }
        sums.chunks_exact_mut(length).for_each(|sum| vectors.backward(sum));
        sums
    }
}

/// Adds Σ xᵢ·2⁶⁴ⁱ, where xᵢ = r + q₀·(s + q₁·t) is Garner's lift of three residues.
fn add_lifted(sum: &mut [u64], residues: [&[u64]; 3]) {
    let [q0, q1, q2] = PRIMES;
    let inverse = |a: u64, q: u64| Factor::new(invert_word(a % q, q).expect("they differ"), q);
    let (inverses, mut carry) = ([inverse(q0, q1), inverse(q0, q2), inverse(q1, q2)], 0u128);
    let step = |x: u64, y: u64, by: usize, q: u64| below(inverses[by].times(x + 2 * q - y, q), q);
    for (i, limb) in sum.iter_mut().enumerate() {
        let [r0, r1, r2] = residues.map(|list| list.get(i).copied().unwrap_or(0));
        let r = below(r0, q0);
        let s = step(r1, r, 0, q1);
        let (low, high) = mul_add(step(step(r2, r, 1, q2), s, 2, q2), q1, s, 0);
        let (first, second) = mul_add(low, q0, r, *limb);
        carry += u128::from(first);
        *limb = carry as u64;
        carry = (carry >> 64) + u128::from(second) + u128::from(high) * u128::from(q0);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::integer::{Random, is_prime};
    use crate::arith::kernel::dots::integer_dot;
    use rug::Integer;

    #[test]
    fn the_primes_hold_the_sums_and_the_folded_limbs() {
        assert!(PRIMES.iter().all(|&q| is_prime(&q.into())));
        assert!(PRIMES.iter().map(|&q| Integer::from(q)).product::<Integer>() >> 128 >= PRODUCTS);
        assert!(PRIMES.iter().all(|q| u64::MAX - (u64::MAX >> PRIME_BITS) * q < 2 * q));
    }

    /// Limbs that are all ones give the largest sums.
    #[test]
    fn transforms_give_the_plain_dot_products() {
        let mut random = Random(2);
        for (n, terms) in [(5, 1), (8, 4099), (9, 7), (32, 1030), (55, 600), (700, 50), (4096, 9)] {
            let Some(spectra) = Spectra::of_width(n) else {
                return assert!(
                    !is_x86_feature_detected!("avx2") || !is_x86_feature_detected!("fma")
                );
            };
            let [a, b] = [(); 2].map(|()| Vec::from_iter((0..n * terms).map(|_| random.word())));
            let (ones, size) = (vec![u64::MAX; n * terms], 2 * n + 2);
            let (rows, columns, mut sums) = ([&a[..], &ones], [&b[..], &ones], vec![0; 4 * size]);
            spectra.add_dots(&mut sums, &rows, &columns, &Control::default()).unwrap();
            for (i, sum) in sums.chunks(size).enumerate() {
                let mut plain = vec![0; size];
                integer_dot(&mut plain, rows[i / 2], columns[i % 2], n);
                assert!(sum == plain, "{n} limbs, entry {i}");
            }
        }
    }
}
