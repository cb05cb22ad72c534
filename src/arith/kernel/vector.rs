//! The transforms on four doubles at a time, with AVX2 and fused multiply-add.
//!
//! A residue modulo q < 2⁴⁸ is an integer of either sign, held exactly in a double, and the bits of
//! the double are kept in a word. No result depends on a rounding: [`Lanes::mul`] has the argument.

use std::arch::x86_64::*;

/// Adding it rounds a number below 2⁵¹ in size to an integer.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// The double 2⁵² + n has n in its low bits.
const SHIFTER: f64 = (1u64 << 52) as f64;

type Four = [u64; 4];

/// Exists only on a processor with the instructions.
pub struct Vectors {
    q: u64,
    /// The roots of unity and their inverses, at most q/2 in size.
    roots: [Vec<f64>; 2],
}

fn centred(x: u64, q: u64) -> f64 {
    (if x > q / 2 { x as i64 - q as i64 } else { x as i64 }) as f64
}

impl Vectors {
    pub const SHORTEST: usize = 16;

    pub fn new(q: u64, roots: impl FnOnce() -> [Vec<u64>; 2]) -> Option<Self> {
        let usable = is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma");
        let convert = |roots: Vec<u64>| roots.iter().map(|&root| centred(root, q)).collect();
        usable.then(|| Self { q, roots: roots().map(convert) })
    }

    pub fn forward(&self, data: &mut [u64]) {
        // SAFETY: `new` has found the instructions.
        unsafe { Lanes::new(self.q).forward(data.as_chunks_mut().0, &self.roots[0]) }
    }

    /// Multiplies transformed lists by a constant, and leaves them at most q/2 + 1 in size.
    pub fn scale(&self, data: &mut [u64], scale: u64) {
        // SAFETY: `new` has found the instructions.
        unsafe { Lanes::new(self.q).scale(data.as_chunks_mut().0, centred(scale, self.q)) }
    }

    /// Adds the products of four transformed lists with four scaled ones. A sum starts as zeros.
    pub fn add_four_products(&self, sum: &mut [u64], factors: [&[u64]; 2]) {
        let factors = factors.map(|lists| lists.as_chunks().0);
        // SAFETY: `new` has found the instructions.
        unsafe { Lanes::new(self.q).add_four_products(sum.as_chunks_mut().0, factors) }
    }

    /// The inverse transform of such a sum, times the length, as words below 2q.
    pub fn backward(&self, data: &mut [u64]) {
        // SAFETY: `new` has found the instructions.
        unsafe { Lanes::new(self.q).backward(data.as_chunks_mut().0, &self.roots[1]) }
    }

    /// Leaves the second half of the convolution in that of `result`.
    pub fn convolve(&self, data: &[u64], multiplier: &[u64], result: &mut Vec<u64>) {
        result.resize(data.len(), 0);
        let factors = [data, multiplier].map(|list| list.as_chunks().0);
        // SAFETY: `new` has found the instructions.
        unsafe { Lanes::new(self.q).convolve(factors, result.as_chunks_mut().0, &self.roots[1]) }
    }
}

#[inline]
#[target_feature(enable = "avx2,fma")]
fn load(words: &Four) -> __m256d {
    // SAFETY: the reference covers the 32 bytes, and any bits are a double.
    unsafe { _mm256_loadu_pd(words.as_ptr().cast()) }
}

#[inline]
#[target_feature(enable = "avx2,fma")]
fn store(words: &mut Four, x: __m256d) {
    // SAFETY: the reference covers the 32 bytes.
    unsafe { _mm256_storeu_pd(words.as_mut_ptr().cast(), x) }
}

#[inline]
#[target_feature(enable = "avx2,fma")]
fn transposed([a, b, c, d]: [__m256d; 4]) -> [__m256d; 4] {
    let (ab_even, ab_odd) = (_mm256_unpacklo_pd(a, b), _mm256_unpackhi_pd(a, b));
    let (cd_even, cd_odd) = (_mm256_unpacklo_pd(c, d), _mm256_unpackhi_pd(c, d));
    [
        _mm256_permute2f128_pd::<0x20>(ab_even, cd_even),
        _mm256_permute2f128_pd::<0x20>(ab_odd, cd_odd),
        _mm256_permute2f128_pd::<0x31>(ab_even, cd_even),
        _mm256_permute2f128_pd::<0x31>(ab_odd, cd_odd),
    ]
}

/// The roots of the blocks 4i, …, 4i + 3, of their lower halves and of their upper halves.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn roots_of_four(roots: &[f64], i: usize) -> [__m256d; 3] {
    let (r, h) = (&roots[4 * i..][..4], &roots[8 * i..][..8]);
    [
        _mm256_setr_pd(r[0], r[1], r[2], r[3]),
        _mm256_setr_pd(h[0], h[2], h[4], h[6]),
        _mm256_setr_pd(h[1], h[3], h[5], h[7]),
    ]
}

/// Applies `butterflies` across the quarters of each block of `size` vectors.
#[inline]
#[target_feature(enable = "avx2,fma")]
fn two_levels(
    data: &mut [Four],
    size: usize,
    roots: &[f64],
    butterflies: impl Fn([__m256d; 4], [__m256d; 3]) -> [__m256d; 4],
) {
    for ((block, &outer), &[low, high]) in
        data.chunks_exact_mut(size).zip(roots).zip(roots.as_chunks().0)
    {
        let roots = [_mm256_set1_pd(outer), _mm256_set1_pd(low), _mm256_set1_pd(high)];
        let (low, high) = block.split_at_mut(size / 2);
        let ((a, b), (c, d)) = (low.split_at_mut(size / 4), high.split_at_mut(size / 4));
        for ((a, b), (c, d)) in a.iter_mut().zip(b).zip(c.iter_mut().zip(d)) {
            let [w, x, y, z] = butterflies([load(a), load(b), load(c), load(d)], roots);
            store(a, w);
            store(b, x);
            store(c, y);
            store(d, z);
        }
    }
}

#[derive(Clone, Copy)]
struct Lanes {
    q: __m256d,
    reciprocal: __m256d,
}

impl Lanes {
    #[target_feature(enable = "avx2,fma")]
    fn new(q: u64) -> Self {
        Self { q: _mm256_set1_pd(q as f64), reciprocal: _mm256_set1_pd(1.0 / q as f64) }
    }

    /// x − tq, for the integer t nearest to x times the rounded 1/q. For an integer |x| ≤ 16q
    /// that is at most q/2 + 1 in size.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn reduce(self, x: __m256d) -> __m256d {
        let rounder = _mm256_set1_pd(ROUNDER);
        let quotient = _mm256_sub_pd(_mm256_fmadd_pd(x, self.reciprocal, rounder), rounder);
        _mm256_fnmadd_pd(quotient, self.q, x)
    }

    /// A residue of ab that is below q in size, for |a| ≤ 12q and |b| ≤ q/2 + 1.
    ///
    /// ab = h + l exactly, with h the rounded product and |l| < 2⁴⁶. As |ab/q| < 0.8·2⁵¹, the
    /// roundings of h and 1/q move the quotient by less than 0.4, so |ab − tq| < 0.9q. Then h − tq
    /// and its sum with l are integers below 2⁵³, and so are exact.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn mul(self, a: __m256d, b: __m256d) -> __m256d {
        let high = _mm256_mul_pd(a, b);
        _mm256_add_pd(self.reduce(high), _mm256_fmsub_pd(a, b, high))
    }

    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn split(self, x: __m256d, y: __m256d, root: __m256d) -> (__m256d, __m256d) {
        let product = self.mul(y, root);
        (_mm256_add_pd(x, product), _mm256_sub_pd(x, product))
    }

    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn join(self, x: __m256d, y: __m256d, root: __m256d) -> (__m256d, __m256d) {
        (_mm256_add_pd(x, y), self.mul(_mm256_sub_pd(x, y), root))
    }

    /// Two levels forward. Sizes up to 4q come in, and each result is the reduced `a` and two
    /// products, so at most 3q.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn split_twice(
        self,
        [a, b, c, d]: [__m256d; 4],
        [outer, low, high]: [__m256d; 3],
    ) -> [__m256d; 4] {
        let ((a, c), (b, d)) = (self.split(self.reduce(a), c, outer), self.split(b, d, outer));
        let ((a, b), (c, d)) = (self.split(a, b, low), self.split(c, d, high));
        [a, b, c, d]
    }

    /// Two levels back. Sizes up to 2q come in, up to 8q are multiplied or reduced, and each
    /// result is at most two products, so at most 2q.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn join_twice(
        self,
        [a, b, c, d]: [__m256d; 4],
        [outer, low, high]: [__m256d; 3],
    ) -> [__m256d; 4] {
        let ((a, b), (c, d)) = (self.join(a, b, low), self.join(c, d, high));
        let ((a, c), (b, d)) = (self.join(a, c, outer), self.join(b, d, outer));
        [self.reduce(a), b, c, d]
    }

    /// From words below 2q. The last two levels lie within vectors, so they run on transposed
    /// groups of four, which are left that way.
    #[target_feature(enable = "avx2,fma")]
    fn forward(self, data: &mut [Four], roots: &[f64]) {
        let (levels, shifter) = (data.len().ilog2(), _mm256_set1_pd(SHIFTER));
        for words in data.iter_mut() {
            let x = _mm256_sub_pd(_mm256_or_pd(load(words), shifter), shifter);
            store(words, x);
        }
        if levels % 2 == 1 {
            let (low, high) = data.split_at_mut(data.len() / 2);
            for (a, b) in low.iter_mut().zip(high) {
                let (x, y) = (load(a), load(b));
                store(a, _mm256_add_pd(x, y));
                store(b, _mm256_sub_pd(x, y));
            }
        }
        for level in (1..=levels / 2).rev() {
            two_levels(data, 1 << (2 * level), roots, |x, roots| self.split_twice(x, roots));
        }
        for (i, [a, b, c, d]) in data.as_chunks_mut().0.iter_mut().enumerate() {
            let group = transposed([load(a), load(b), load(c), load(d)]);
            let [w, x, y, z] = self.split_twice(group, roots_of_four(roots, i));
            store(a, w);
            store(b, x);
            store(c, y);
            store(d, z);
        }
    }

    #[target_feature(enable = "avx2,fma")]
    fn scale(self, data: &mut [Four], scale: f64) {
        for words in data {
            let x = self.reduce(self.mul(load(words), _mm256_set1_pd(scale)));
            store(words, x);
        }
    }

    /// The sum is kept reduced, so it is below 5q before each reduction.
    #[target_feature(enable = "avx2,fma")]
    fn add_four_products(self, sum: &mut [Four], [x, y]: [&[Four]; 2]) {
        let n = sum.len();
        let [x, y] = [x, y].map(|lists| [0, 1, 2, 3].map(|j| &lists[j * n..][..n]));
        for (i, words) in sum.iter_mut().enumerate() {
            let product = |j: usize| self.mul(load(&x[j][i]), load(&y[j][i]));
            let low = _mm256_add_pd(_mm256_add_pd(product(0), product(1)), load(words));
            store(words, self.reduce(_mm256_add_pd(low, _mm256_add_pd(product(2), product(3)))));
        }
    }

    /// The inverse transform, but for the top level of an odd number of them. `source` gives the
    /// input, four vectors at a time, from their position and what `data` holds there.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn join_pairs_of_levels(
        self,
        data: &mut [Four],
        roots: &[f64],
        source: impl Fn(usize, &[Four; 4]) -> [__m256d; 4],
    ) {
        for (i, group) in data.as_chunks_mut().0.iter_mut().enumerate() {
            let joined = transposed(self.join_twice(source(i, group), roots_of_four(roots, i)));
            group.iter_mut().zip(joined).for_each(|(words, x)| store(words, x));
        }
        for level in 1..=data.len().ilog2() / 2 {
            two_levels(data, 1 << (2 * level), roots, |x, roots| self.join_twice(x, roots));
        }
    }

    /// Stores a residue as words below 2q.
    #[inline]
    #[target_feature(enable = "avx2,fma")]
    fn store_words(self, words: &mut Four, x: __m256d) {
        let (positive, shifter) = (_mm256_add_pd(self.reduce(x), self.q), _mm256_set1_pd(SHIFTER));
        store(words, _mm256_xor_pd(_mm256_add_pd(positive, shifter), shifter));
    }

    #[target_feature(enable = "avx2,fma")]
    fn backward(self, data: &mut [Four], roots: &[f64]) {
        self.join_pairs_of_levels(data, roots, |_, [a, b, c, d]| {
            [load(a), load(b), load(c), load(d)]
        });
        let is_odd = data.len().ilog2() % 2 == 1;
        let (low, high) = data.split_at_mut(data.len() / 2);
        for (a, b) in low.iter_mut().zip(high) {
            let (x, y) = (load(a), load(b));
            self.store_words(a, if is_odd { _mm256_add_pd(x, y) } else { x });
            self.store_words(b, if is_odd { _mm256_sub_pd(x, y) } else { y });
        }
    }

    /// The inverse transform of a product, with the second half as words below 2q.
    #[target_feature(enable = "avx2,fma")]
    fn convolve(self, factors: [&[Four]; 2], data: &mut [Four], roots: &[f64]) {
        let [x, y] = factors.map(|list| list.as_chunks::<4>().0);
        self.join_pairs_of_levels(data, roots, |i, _| {
            let product = |j: usize| self.mul(load(&x[i][j]), load(&y[i][j]));
            [product(0), product(1), product(2), product(3)]
        });
        let is_odd = data.len().ilog2() % 2 == 1;
        let (low, high) = data.split_at_mut(data.len() / 2);
        for (a, b) in low.iter().zip(high) {
            let x = if is_odd { _mm256_sub_pd(load(a), load(b)) } else { load(b) };
            self.store_words(b, x);
        }
    }
}
