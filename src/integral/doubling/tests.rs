use super::*;
use crate::arith::integer::Random;
use crate::curve::mumford::Mumford;

/// With v(disc) = n, the elliptic types I_n have local heights with denominator 2n and the others
/// with at most 12. In genus g, g + 1 chains between two components have a group of components of
/// order Σᵢ Πⱼ≠ᵢ nⱼ, and v(disc) = Σ nᵢ.
#[test]
fn the_denominator_bound_covers_known_fibres() {
    for n in 1..200 {
        assert!(denominator_bound(n, 1) >= 2 * n && (n == 1 || denominator_bound(n, 1) >= 12));
    }
    for genus in 2..6u32 {
        for code in 0..6i64.pow(genus + 1) {
            let lengths = Vec::from_iter((0..=genus).map(|i| (code / 6i64.pow(i) % 6 + 1).pow(2)));
            let product: i64 = lengths.iter().product();
            let order: i64 = lengths.iter().map(|n| product / n).sum();
            assert!(denominator_bound(lengths.iter().sum(), genus.into()) >= 2 * order);
        }
    }
}

/// Clusters of 3, 5 and 7 roots of Eisenstein polynomials need an extension of degree up to 2·105,
/// and have v(disc) = 2 + 4 + 6 in genus 7.
#[test]
fn the_denominator_bound_covers_the_degree_of_the_semistable_field() {
    for (discriminant, genus, degree) in [(2, 1, 6), (4, 2, 10), (6, 4, 30), (12, 7, 210)] {
        assert!(denominator_bound(discriminant, genus) >= degree);
    }
}

/// Twins and ramified clusters of three or four roots around 0, 1 and 2, with points inside them.
/// The values come from the coarse bound.
#[test]
fn the_cluster_picture_bounds_the_denominators() {
    let (mut random, control) = (Random(16), Control::default());
    let (k, mut fractions, mut sharp) = (LocalField::base(&13.into(), 600), 0, 0);
    let polys = k.polys();
    for _ in 0..60 {
        let mut f = vec![k.uniformiser_power(random.between(0, 1))];
        for (centre, most) in [(0, 4), (1, 3), (2, 2)] {
            let size = random.between(1, most) as usize;
            let mut factor = polys.shifted(&[k.one()], size);
            factor[0] = k.shift(&k.int(random.between(1, 12)), random.between(1, 7));
            f = polys.mul(&f, &polys.translate(&factor, &k.int(-centre)));
        }
        let point = |_| {
            let offset = k.shift(&k.int(random.between(1, 999)), random.between(1, 3));
            let x = k.add(&k.int(random.between(0, 1)), &offset);
            let y = k.sqrt(&polys.eval(&f, &x)).ok()??;
            Some(LocalPiece::Ordinary(Mumford { u: polys.linear(&x), v: vec![y] }))
        };
        let points = Vec::from_iter((0..40).filter_map(point).take(2));
        let [piece, pole] = &points[..] else { continue };
        let bound = denominator_from_clusters(&Cluster::of_roots(&k, &f, &control).unwrap());
        let curve = LocalCurve::new(&k, f, 0, true, &control).unwrap();
        let discriminant = curve.discriminant_valuation().unwrap();
        let coarse = denominator_bound(discriminant, curve.genus() as i64);
        let probes = [Probe::new(&curve.k, curve.genus(), pole, None).unwrap()];
        let pieces = std::slice::from_ref(piece);
        let value =
            rounded(&curve, pieces, &[1.into()], &probes, (discriminant, &coarse), &control);
        let found = value.unwrap()[0].denom().clone();
        assert!(found <= bound, "{found} > {bound}");
        fractions += usize::from(found > 2);
        sharp += usize::from(bound * 100 < coarse);
    }
    assert!(fractions >= 10 && sharp >= 10, "{fractions}, {sharp}");
}

/// y² = (x − 1)(x² − pⁿ) has type I_2n, whose local heights have the denominator 4n.
#[test]
fn a_twin_allows_the_denominators_of_its_cycle() {
    let k = LocalField::base(&5.into(), 200);
    for n in 1..40 {
        let twin = [k.neg(&k.uniformiser_power(n)), k.zero(), k.one()];
        let f = k.polys().mul(&twin, &k.polys().linear(&k.one()));
        let bound =
            denominator_from_clusters(&Cluster::of_roots(&k, &f, &Control::default()).unwrap());
        assert!(4 * n <= bound && bound <= 40 * n, "n = {n}: {bound}");
    }
}

#[test]
fn the_simplest_fraction_has_the_least_denominator() {
    for (low, width) in (-60..60).flat_map(|low| (0..9).map(move |width| (low, width))) {
        let ends = [low, low + width].map(|n| Rational::from((n, 37)));
        let fits = |d: &i32| Rational::from(&ends[0] * d).ceil() <= Rational::from(&ends[1] * d);
        let found = simplest_between(ends[0].clone(), ends[1].clone());
        assert!(ends[0] <= found && found <= ends[1]);
        assert_eq!(*found.denom(), (1..).find(fits).unwrap());
    }
}
