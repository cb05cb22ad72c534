use super::*;
use crate::arith::integer::Random;
use crate::integral::probe::LocalPiece;

const TERMS: usize = 24;

/// ∫ numerator/poles·dx/y from (x, y) to the point of its disc above x + step, from the series.
fn tiny(k: &LocalField, f: &[Local], form: [&[Local]; 2], [x, y, step]: [&Local; 3]) -> Local {
    let polys = k.polys();
    let [f, numerator, poles] = [f, form[0], form[1]].map(|a| polys.translate(a, x));
    let [root, inverse] = [(&f, -1), (&poles, -2)]
        .map(|(a, halves)| polys.series_half_power(a, halves, TERMS).unwrap());
    let series = polys.mul(&polys.mul(&root, &inverse), &numerator);
    let terms = series.iter().take(TERMS).zip(1..).map(|(c, n)| k.over(c, n).unwrap());
    let sum = k.mul(step, &polys.eval(&Vec::from_iter(terms), step));
    k.div(&sum, &k.mul(y, &poles[0])).unwrap()
}

/// One or two points, near each other, near infinity or near a Weierstrass point, are moved within
/// a ball of divisors.
#[test]
fn the_integral_along_a_move_is_within_its_bounds() {
    let (mut random, mut tested, mut reached) = (Random(4), 0, 0);
    for (p, count) in [2, 3, 7].into_iter().flat_map(|p| [(p, 1), (p, 2)]).cycle().take(600) {
        let k = LocalField::base(&p.into(), 300);
        let polys = k.polys();
        let mut number = |least| k.shift(&k.int(random.between(1, 30)), random.between(least, 2));
        let xs = Vec::from_iter((0..count).map(|_| number(-1)));
        let u = xs.iter().fold(vec![k.one()], |u, x| polys.mul(&u, &polys.linear(x)));
        let v = Vec::from_iter((0..count).map(|_| number(-1)));
        let (cofactor, numerator) = ([(); 4].map(|()| number(0)), [(); 3].map(|()| number(-1)));
        let f = polys.add(&polys.square(&v), &polys.mul(&u, &cofactor));
        let pole = Mumford { u: polys.linear(&number(-1)), v: vec![number(0)] };
        let depth = random.between(8, 24);
        let blurred = |a: &[Local]| Vec::from_iter(a.iter().map(|c| k.widen(c, depth)));
        let given = Mumford { u: [blurred(&u[..count]), vec![k.one()]].concat(), v: blurred(&v) };
        let Ok(along) = Move::new(&k, &f, &given) else { continue };
        // The other coefficient of u moves by step·x, so a large x allows only a short step.
        let step = k.uniformiser_power(depth - if count == 2 { k.content(&xs).min(0) } else { 0 });
        let integral = |form| {
            let part = |x| tiny(&k, &f, form, [x, &polys.eval(&v, x), &step]);
            k.least_valuation(&xs.iter().map(part).fold(k.zero(), |sum, part| k.add(&sum, &part)))
        };
        let two = [k.int(2)];
        let (found, bound) =
            (integral([&numerator, &two]), along.polynomial_form_bound(&k, &numerator));
        assert!(found >= bound, "p = {p}: {found} < {bound}");
        reached += usize::from(found == bound);
        let probe = Probe::new(&k, 2, &LocalPiece::Ordinary(pole), None).unwrap();
        if let Ok(bound) = along.probe_bound(&k, &probe) {
            assert!(integral([&probe.numerator, &probe.poles]) >= bound, "p = {p}");
            tested += 1;
        }
    }
    assert!(tested > 300 && reached > 100, "{tested}, {reached}");
}

/// Near infinity or near a Weierstrass point too, and for either branch.
#[test]
fn a_refined_divisor_contains_the_true_one() {
    let (mut random, mut gained) = (Random(9), 0);
    for p in [2, 3, 7].into_iter().cycle().take(300) {
        let k = LocalField::base(&p.into(), 300);
        let polys = k.polys();
        let mut number =
            |least| k.shift(&k.int(random.between(-30, 30) | 1), random.between(least, 2));
        let u = [number(-2), number(-1), number(-1), k.one()].to_vec();
        let (v, cofactor) = ([(); 3].map(|()| number(-1)), [(); 5].map(|()| number(0)));
        let f = polys.add(&polys.square(&v), &polys.mul(&u, &cofactor));
        let depth = random.between(1, 40);
        let blurred = v.iter().map(|c| k.widen(&k.add(c, &k.uniformiser_power(depth)), depth));
        let found = refined(&k, &f, Mumford { u, v: blurred.collect() }).v;
        for (a, b) in found.iter().zip(&v) {
            assert!(k.valuation(&k.sub(a, b)).is_none(), "p = {p}, depth {depth}");
        }
        gained += usize::from(digits_of(&k, &found) > 200);
    }
    assert!(gained > 150, "{gained}");
}
