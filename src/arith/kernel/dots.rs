//! The dot products of each of some long lists of residues with each of some others.
//!
//! Nothing is reduced before the end. Long residues are transformed once for all their products.

use super::limbs::{add_multiple, product_into, sum_of_products};
use super::modulus::{Limbs, Modulus};
use crate::control::Control;
use crate::error::Result;

/// The dot products of flat lists of one length, row by row.
pub fn dot_table(
    m: &Modulus,
    rows: &[&[u64]],
    columns: &[&[u64]],
    control: &Control,
) -> Result<Vec<Limbs>> {
    let (n, length) = (m.width(), rows.first().map_or(0, |row| row.len()));
    assert!(rows.iter().chain(columns).all(|list| list.len() == length));
    let mut sums = vec![0; rows.len() * columns.len() * (2 * n + 2)];
    #[cfg(target_arch = "x86_64")]
    if let Some(spectra) = super::spectra::Spectra::new(n, [rows.len(), columns.len(), length / n])
    {
        spectra.add_dots(&mut sums, rows, columns, control)?;
        return Ok(sums.chunks_exact_mut(2 * n + 2).map(|sum| m.reduce_sum(sum)).collect());
    }
    let pairs = rows.iter().flat_map(|a| columns.iter().map(move |b| (a, b)));
    let dot = |(sum, (a, b)): (&mut [u64], (&&[u64], &&[u64]))| {
        control.check()?;
        integer_dot(sum, a, b, n);
        Ok(m.reduce_sum(sum))
    };
    sums.chunks_exact_mut(2 * n + 2).zip(pairs).map(dot).collect()
}

/// Writes Σ aᵢbᵢ, for numbers of n limbs, over 2n + 2 limbs that are zero.
pub(super) fn integer_dot(sum: &mut [u64], a: &[u64], b: &[u64], n: usize) {
    match n {
        1 => sum_of_products::<1>(sum, a, b),
        2 => sum_of_products::<2>(sum, a, b),
        3 => sum_of_products::<3>(sum, a, b),
        4 => sum_of_products::<4>(sum, a, b),
        5 => sum_of_products::<5>(sum, a, b),
        6 => sum_of_products::<6>(sum, a, b),
        _ => {
            let mut product = vec![0; 2 * n];
            for (x, y) in a.chunks_exact(n).zip(b.chunks_exact(n)) {
                product_into(&mut product, x, y);
                add_multiple(sum, &product, 1);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::integer::Random;
    use rug::Integer;

    #[test]
    fn a_table_agrees_with_single_dot_products() {
        let mut random = Random(1);
        for (n, terms) in (1..=9).map(|n| (n, 50)).chain([(3, 0), (30, 301)]) {
            let top: Integer = Integer::from(1) << (64 * n);
            for value in [top.clone(), (top.clone() >> 1) - 1, random.below(&(top >> 9)) | 1] {
                let m = Modulus::new(value);
                let mut residue = |_| m.encode(&random.below(m.value()));
                let lists = [(); 9].map(|()| Vec::from_iter((0..terms).flat_map(&mut residue)));
                let lists = lists.each_ref().map(Vec::as_slice);
                let table = dot_table(&m, &lists[..4], &lists[4..], &Control::default()).unwrap();
                assert_eq!(table.len(), 20);
                for (i, sum) in table.iter().enumerate() {
                    let pairs = lists[i / 5].chunks(n).zip(lists[4 + i % 5].chunks(n));
                    assert_eq!(*sum, m.dot(pairs.map(|(a, b)| (a, b, 1))), "{n} limbs");
                }
            }
        }
    }
}
