//! Natural numbers as bare limbs, lowest first: the kernels under [`super::modulus`].

use gmp_mpfr_sys::gmp;

const _: () = assert!(gmp::LIMB_BITS == 64, "padicheights needs 64-bit limbs");

/// From this many limbs on GMP's kernels are used. Below it the unrolled loops here are as fast.
const GMP_LIMBS: usize = 9;

/// Evaluates `$body` with `$n` a constant if it is in the list, so that short loops are unrolled.
macro_rules! unrolled {
    ($n:ident = $width:expr, [$($constant:literal),*], $body:expr) => {
        match $width {
            $($constant => {
                let $n = $constant;
                $body
            })*
            $n => $body,
        }
    };
}
pub(super) use unrolled;

/// 1/x mod 2⁶⁴ for odd x; each Newton step doubles the three bits that x itself gives.
pub fn word_inverse(x: u64) -> u64 {
    (0..5).fold(x, |y, _| y.wrapping_mul(2u64.wrapping_sub(x.wrapping_mul(y))))
}

/// 1/a mod m for m < 2⁶³.
pub fn invert_word(a: u64, m: u64) -> Option<u64> {
    let (mut r0, mut r1, mut s0, mut s1) = (m, a, 0i64, 1i64);
    while r1 != 0 {
        let quotient = r0 / r1;
        (r0, r1, s0, s1) = (r1, r0 % r1, s1, s0 - quotient as i64 * s1);
    }
    (r0 == 1).then(|| s0.rem_euclid(m as i64) as u64)
}

/// a·b + c + d as a low and a high word.
#[inline(always)]
pub fn mul_add(a: u64, b: u64, c: u64, d: u64) -> (u64, u64) {
    let wide = (a as u128 * b as u128).wrapping_add(c as u128).wrapping_add(d as u128);
    (wide as u64, (wide >> 64) as u64)
}

#[inline(always)]
pub fn add_limbs(a: &mut [u64], b: &[u64]) {
    let mut carry = false;
    for (x, &y) in a.iter_mut().zip(b) {
        (*x, carry) = x.carrying_add(y, carry);
    }
}

#[inline(always)]
pub fn sub_limbs(a: &mut [u64], b: &[u64]) -> bool {
    let mut borrow = false;
    for (x, &y) in a.iter_mut().zip(b) {
        (*x, borrow) = x.borrowing_sub(y, borrow);
    }
    borrow
}

/// Brings a number below 2m to below m.
#[inline(always)]
pub fn fold(a: &mut [u64], m: &[u64]) {
    let mask = u64::from(sub_limbs(a, m)).wrapping_neg();
    let mut carry = false;
    for (x, &y) in a.iter_mut().zip(m) {
        (*x, carry) = x.carrying_add(y & mask, carry);
    }
}

/// A column of a product: a sum of double words, in three words.
#[derive(Clone, Copy, Default)]
struct Column(u128, u64);

impl Column {
    #[inline(always)]
    fn add(&mut self, x: u128) {
        let carry;
        (self.0, carry) = self.0.overflowing_add(x);
        self.1 = self.1.wrapping_add(carry.into());
    }

    /// Adds Σ aᵢ·b_{n−1−i} for two slices of one length n.
    #[inline(always)]
    fn add_products(&mut self, a: &[u64], b: &[u64]) {
        for (&x, &y) in a.iter().zip(b.iter().rev()) {
            self.add(u128::from(x) * u128::from(y));
        }
    }

    /// Takes the low word, and keeps the rest as the carry.
    #[inline(always)]
    fn pop(&mut self) -> u64 {
        let low = self.0 as u64;
        *self = Self(self.0 >> 64 | u128::from(self.1) << 64, 0);
        low
    }
}

/// The 2n limbs of the product of two numbers of n limbs.
pub fn product_into(product: &mut [u64], a: &[u64], b: &[u64]) {
    let n = a.len();
    assert!(n > 0 && b.len() == n && product.len() == 2 * n);
    if n >= GMP_LIMBS {
        // SAFETY: the lengths are as `mpn_mul_n` requires, and the output is borrowed alone.
        return unsafe { gmp::mpn_mul_n(product.as_mut_ptr(), a.as_ptr(), b.as_ptr(), n as _) };
    }
    unrolled!(n = n, [5, 6, 7, 8], product_by_columns(&mut product[..2 * n], &a[..n], &b[..n]))
}

#[inline(always)]
fn product_by_columns(product: &mut [u64], a: &[u64], b: &[u64]) {
    let (n, mut column) = (a.len(), Column::default());
    for i in 0..n {
        column.add_products(&a[..=i], &b[..=i]);
        product[i] = column.pop();
    }
    for i in 1..=n {
        column.add_products(&a[i..], &b[i..]);
        product[n + i - 1] = column.pop();
    }
}

/// Writes Σ aᵢbᵢ, for flat lists of numbers of N limbs, to 2N + 2 limbs.
pub(super) fn sum_of_products<const N: usize>(sum: &mut [u64], a: &[u64], b: &[u64]) {
    let mut columns = [[Column::default(); N]; 2];
    let columns = columns.as_flattened_mut();
    for (x, y) in a.as_chunks::<N>().0.iter().zip(b.as_chunks::<N>().0) {
        for i in 0..N {
            for j in 0..N {
                columns[i + j].add(u128::from(x[i]) * u128::from(y[j]));
            }
        }
    }
    let mut carry = Column::default();
    for (limb, column) in sum.iter_mut().zip(columns.iter().chain(&[Column::default(); 2])) {
        carry.add(column.0);
        carry.1 += column.1;
        *limb = carry.pop();
    }
}

/// Adds the multiple of m that clears the first n of the 2n + 2 limbs of t, and leaves rubbish
/// in those. `inverse` is −1/m mod 2⁶⁴.
pub fn montgomery_reduce(t: &mut [u64], m: &[u64], inverse: u64) {
    if m.len() >= GMP_LIMBS {
        // Each row's carry waits in the limb that the row has cleared.
        for i in 0..m.len() {
            let quotient = t[i].wrapping_mul(inverse);
            t[i] = add_row(&mut t[i..], m, quotient);
        }
        let (carries, high) = t.split_at_mut(m.len());
        return add_multiple(high, carries, 1);
    }
    unrolled!(n = m.len(), [5, 6, 7, 8], reduce_by_columns(&mut t[..2 * n + 2], &m[..n], inverse))
}

#[inline(always)]
fn reduce_by_columns(t: &mut [u64], m: &[u64], inverse: u64) {
    let ((quotient, high), mut column) = (t.split_at_mut(m.len()), Column::default());
    for i in 0..m.len() {
        column.add(quotient[i].into());
        column.add_products(&quotient[..i], &m[1..=i]);
        quotient[i] = (column.0 as u64).wrapping_mul(inverse);
        column.add(u128::from(quotient[i]) * u128::from(m[0]));
        column.pop();
    }
    for (i, limb) in high.iter_mut().enumerate() {
        let start = m.len().min(i + 1);
        column.add((*limb).into());
        column.add_products(&quotient[start..], &m[start..]);
        *limb = column.pop();
    }
}

/// Adds a·word to as many limbs of `sum`, and returns the carry.
#[inline(always)]
pub(super) fn add_row(sum: &mut [u64], a: &[u64], word: u64) -> u64 {
    let (sum, mut carry) = (&mut sum[..a.len()], 0);
    if a.len() >= GMP_LIMBS {
        let (sum, n) = (sum.as_mut_ptr(), a.len() as _);
        // SAFETY: both have n limbs, `sum` is borrowed alone, and `mpn_add_n` may work in place.
        return unsafe {
            match word {
                1 => gmp::mpn_add_n(sum, sum, a.as_ptr(), n),
                _ => gmp::mpn_addmul_1(sum, a.as_ptr(), n, word),
            }
        };
    }
    for (x, &y) in sum.iter_mut().zip(a) {
        (*x, carry) = mul_add(y, word, *x, carry);
    }
    carry
}

/// sum += a·word, for a `sum` that is long enough.
#[inline]
pub fn add_multiple(sum: &mut [u64], a: &[u64], word: u64) {
    let mut carry = add_row(sum, a, word);
    for x in &mut sum[a.len()..] {
        (*x, carry) = mul_add(0, 0, *x, carry);
    }
}

/// sum −= a·word, for a `sum` that is one limb longer and not smaller.
pub(super) fn subtract_multiple(sum: &mut [u64], a: &[u64], word: u64) {
    assert!(!a.is_empty() && sum.len() == a.len() + 1);
    // SAFETY: both have that many limbs, and `sum` is borrowed alone.
    sum[a.len()] -= unsafe { gmp::mpn_submul_1(sum.as_mut_ptr(), a.as_ptr(), a.len() as _, word) };
}

/// x mod m, for an m whose top limb is not zero and an x at most two limbs longer than `rest`.
pub fn remainder_into(rest: &mut [u64], x: &[u64], m: &[u64]) {
    let mut quotient = [0; 4];
    assert!(m.last().is_some_and(|&top| top != 0) && m.len() <= rest.len().min(x.len()));
    assert!(x.len() - m.len() < quotient.len());
    let (q, r) = (quotient.as_mut_ptr(), rest.as_mut_ptr());
    // SAFETY: the assertions are the conditions of `mpn_tdiv_qr`, and no buffers overlap.
    unsafe { gmp::mpn_tdiv_qr(q, r, 0, x.as_ptr(), x.len() as _, m.as_ptr(), m.len() as _) };
}

/// x mod word.
pub fn word_remainder(x: &[u64], word: u64) -> u64 {
    assert!(word != 0);
    // SAFETY: the length is the slice's own.
    unsafe { gmp::mpn_mod_1(x.as_ptr(), x.len() as _, word) }
}

/// Divides a multiple of `word` by it.
pub fn divide_exactly(x: &mut [u64], word: u64) {
    assert!(word != 0 && !x.is_empty());
    let pointer = x.as_mut_ptr();
    // SAFETY: `mpn_divexact_1` may work in place.
    unsafe { gmp::mpn_divexact_1(pointer, pointer, x.len() as _, word) };
}
