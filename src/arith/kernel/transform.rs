//! Number-theoretic transforms modulo one prime: on words, or on vectors where the processor has
//! them. Another instruction set needs only another variant of [`Transform`].

use super::limbs::mul_add;
#[cfg(target_arch = "x86_64")]
use super::vector::Vectors;
use rug::Integer;

/// The primes are below 2^PRIME_BITS, so that a double holds a residue with room for sums.
pub const PRIME_BITS: u32 = 48;

/// A constant below q with ⌊constant·2⁶⁴/q⌋, for Shoup's multiplication.
#[derive(Clone, Copy)]
pub struct Factor(u64, u64);

impl Factor {
    pub fn new(value: u64, q: u64) -> Self {
        Self(value, ((u128::from(value) << 64) / u128::from(q)) as u64)
    }

    /// The product with any word, below 2q.
    #[inline(always)]
    pub fn times(self, x: u64, q: u64) -> u64 {
        x.wrapping_mul(self.0).wrapping_sub(mul_add(x, self.1, 0, 0).1.wrapping_mul(q))
    }
}

#[inline(always)]
pub fn below(x: u64, bound: u64) -> u64 {
    x.min(x.wrapping_sub(bound))
}

/// Roots of unity in bit-reversed order, and their inverses.
pub fn roots(q: u64, length: usize) -> [Vec<u64>; 2] {
    let modulus = Integer::from(q);
    let nonsquare =
        (2u32..).map(Integer::from).find(|x| x.jacobi(&modulus) < 0).expect("q is prime");
    [1, -1].map(|sign| {
        let mut roots = vec![1];
        while 2 * roots.len() < length {
            let exponent = Integer::from((q - 1) / (4 * roots.len() as u64)) * sign;
            let step = nonsquare.clone().pow_mod(&exponent, &modulus).expect("it is a unit");
            let step = Factor::new(step.to_u64_wrapping(), q);
            (0..roots.len()).for_each(|i| roots.push(below(step.times(roots[i], q), q)));
        }
        roots
    })
}

/// The transforms of lengths that are powers of two. What a transformed list holds, and in which
/// order, is the variant's own matter.
pub enum Transform {
    Words(Words),
    /// Lists too short for the vectors go to the words.
    #[cfg(target_arch = "x86_64")]
    Vectors(Vectors, Words),
}

impl Transform {
    /// Up to this length, which divides q − 1.
    pub fn new(q: u64, length: usize) -> Self {
        #[cfg(target_arch = "x86_64")]
        if let Some(vectors) = Vectors::new(q, || roots(q, length)) {
            return Self::Vectors(vectors, Words::new(q, Vectors::SHORTEST));
        }
        Self::Words(Words::new(q, length))
    }

    /// Transforms numbers below 2q.
    pub fn forward(&self, data: &mut [u64]) {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Vectors(vectors, _) if data.len() >= Vectors::SHORTEST => vectors.forward(data),
            _ => self.words().forward(data),
        }
    }

    /// A transformed list times a constant below q, prepared to be multiplied by many others.
    #[cfg_attr(not(target_arch = "x86_64"), expect(unused_mut))]
    pub fn multiplier(&self, mut data: Vec<u64>, scale: u64) -> Vec<u64> {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Vectors(vectors, _) if data.len() >= Vectors::SHORTEST => {
                vectors.scale(&mut data, scale);
                data
            }
            _ => self.words().multiplier(&data, scale),
        }
    }

    /// The second half of the cyclic convolution, times the length, as numbers below 2q.
    pub fn upper_half(&self, data: &[u64], multiplier: &[u64], room: &mut Vec<u64>) -> Vec<u64> {
        match self {
            #[cfg(target_arch = "x86_64")]
            Self::Vectors(vectors, _) if data.len() >= Vectors::SHORTEST => {
                vectors.convolve(data, multiplier, room);
            }
            _ => self.words().convolve(data, multiplier, room),
        }
        room[data.len() / 2..].to_vec()
    }

    fn words(&self) -> &Words {
        match self {
            Self::Words(words) => words,
            #[cfg(target_arch = "x86_64")]
            Self::Vectors(_, words) => words,
        }
    }
}

pub struct Words {
    q: u64,
    roots: [Vec<Factor>; 2],
}

impl Words {
    fn new(q: u64, length: usize) -> Self {
        let prepare = |roots: Vec<u64>| roots.iter().map(|&root| Factor::new(root, q)).collect();
        Self { q, roots: roots(q, length).map(prepare) }
    }

    /// The two words of a [`Factor`] for each entry.
    fn multiplier(&self, data: &[u64], scale: u64) -> Vec<u64> {
        let (q, scale) = (self.q, Factor::new(scale, self.q));
        let factors = data.iter().map(|&x| Factor::new(below(scale.times(x, q), q), q));
        factors.flat_map(|Factor(value, quotient)| [value, quotient]).collect()
    }

    fn convolve(&self, data: &[u64], multiplier: &[u64], result: &mut Vec<u64>) {
        let factors = multiplier.as_chunks().0.iter().map(|&[a, b]| Factor(a, b));
        result.clear();
        result.extend(data.iter().zip(factors).map(|(&x, factor)| factor.times(x, self.q)));
        self.backward(result);
    }

    /// Harvey's butterfly; values stay below 4q.
    #[inline(always)]
    fn split(&self, x: u64, y: u64, root: Factor) -> (u64, u64) {
        let (a, b) = (below(x, self.q << 1), root.times(y, self.q));
        (a.wrapping_add(b), a.wrapping_sub(b).wrapping_add(self.q << 1))
    }

    /// Twice its inverse; values stay below 2q.
    #[inline(always)]
    fn join(&self, x: u64, y: u64, root: Factor) -> (u64, u64) {
        let difference = x.wrapping_sub(y).wrapping_add(self.q << 1);
        (below(x.wrapping_add(y), self.q << 1), root.times(difference, self.q))
    }

    fn forward(&self, data: &mut [u64]) {
        let levels = data.len().ilog2();
        if levels % 2 == 1 {
            top_level(data, |x, y| self.split(x, y, self.roots[0][0]));
        }
        for level in (1..=levels / 2).rev() {
            two_levels(
                data,
                1 << (2 * level),
                &self.roots[0],
                |[a, b, c, d], [outer, low, high]| {
                    let ((a, c), (b, d)) = (self.split(a, c, outer), self.split(b, d, outer));
                    let ((a, b), (c, d)) = (self.split(a, b, low), self.split(c, d, high));
                    [a, b, c, d]
                },
            );
        }
    }

    /// The inverse times the length.
    fn backward(&self, data: &mut [u64]) {
        let levels = data.len().ilog2();
        for level in 1..=levels / 2 {
            two_levels(
                data,
                1 << (2 * level),
                &self.roots[1],
                |[a, b, c, d], [outer, low, high]| {
                    let ((a, b), (c, d)) = (self.join(a, b, low), self.join(c, d, high));
                    let ((a, c), (b, d)) = (self.join(a, c, outer), self.join(b, d, outer));
                    [a, b, c, d]
                },
            );
        }
        if levels % 2 == 1 {
            top_level(data, |x, y| self.join(x, y, self.roots[1][0]));
        }
    }
}

#[inline(always)]
fn top_level(data: &mut [u64], butterfly: impl Fn(u64, u64) -> (u64, u64)) {
    let (low, high) = data.split_at_mut(data.len() / 2);
    low.iter_mut().zip(high).for_each(|(x, y)| (*x, *y) = butterfly(*x, *y));
}

/// Applies `butterflies` across the quarters of each block, with the roots of the block and of
/// its halves.
#[inline(always)]
fn two_levels(
    data: &mut [u64],
    size: usize,
    roots: &[Factor],
    butterflies: impl Fn([u64; 4], [Factor; 3]) -> [u64; 4],
) {
    let triples =
        roots.iter().zip(roots.as_chunks().0).map(|(&root, &[low, high])| [root, low, high]);
    if size == 4 {
        let blocks = data.as_chunks_mut().0.iter_mut().zip(triples);
        return blocks.for_each(|(block, roots)| *block = butterflies(*block, roots));
    }
    for (block, roots) in data.chunks_exact_mut(size).zip(triples) {
        let (low, high) = block.split_at_mut(size / 2);
        let ((a, b), (c, d)) = (low.split_at_mut(size / 4), high.split_at_mut(size / 4));
        for ((a, b), (c, d)) in a.iter_mut().zip(b).zip(c.iter_mut().zip(d)) {
            [*a, *b, *c, *d] = butterflies([*a, *b, *c, *d], roots);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::integer::{Random, is_prime};

    #[test]
    fn vectors_and_words_give_the_cyclic_convolution() {
        let mut candidates = (1..1 << (PRIME_BITS - 16)).rev().map(|c: u64| (c << 16) + 1);
        let (q, mut random) = (candidates.find(|&q| is_prime(&q.into())).unwrap(), Random(5));
        let transforms = [Transform::new(q, 1 << 13), Transform::Words(Words::new(q, 1 << 13))];
        for (length, constant) in (1..=13).flat_map(|n| [(1usize << n, false), (1 << n, true)]) {
            // Constant lists of the largest entries make the sums grow fastest.
            let mut entry = |_| if constant { 2 * q - 1 } else { random.word() % (2 * q) };
            let [a, b] = [(); 2].map(|()| Vec::from_iter((0..length).map(&mut entry)));
            let [chosen, words] = transforms.each_ref().map(|transform| {
                let [mut a, mut b] = [a.clone(), b.clone()];
                transform.forward(&mut a);
                transform.forward(&mut b);
                let half =
                    transform.upper_half(&a, &transform.multiplier(b, q - 3), &mut Vec::new());
                assert!(half.iter().all(|&x| x < 2 * q));
                Vec::from_iter(half.iter().map(|x| x % q))
            });
            assert_eq!(chosen, words, "length {length}");
            let terms = a.iter().zip(b.iter().rev()).map(|(&x, &y)| Integer::from(x) * y);
            let last = terms.sum::<Integer>() * length * (q - 3) % q;
            assert_eq!(last, words[length / 2 - 1]);
        }
    }
}
