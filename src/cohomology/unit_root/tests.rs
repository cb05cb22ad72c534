use super::*;
use crate::arith::integer::Random;
use crate::cohomology::cartier::tests::random_model;
use crate::cohomology::series::{Windows, half_power};

/// Each limit is computed from an exact model, to more digits than the bound claims.
#[test]
fn nearby_models_have_nearby_limits() {
    let (mut random, goal) = (Random(3), 14);
    for (p, degree) in [2, 3, 5].into_iter().flat_map(|p| [3, 4, 5].map(|d| (p, d))) {
        let plan = Plan::new(&p.into(), 1, degree, goal);
        let k = LocalField::base(&p.into(), 2 * plan.working_digits(&p.into()));
        let model = random_model(&k, degree, &mut random);
        let limits = |model| limits(&k, model, &plan, &Control::default()).unwrap().concat();
        let known = 12;
        let mut moved = |a: &[Local]| {
            let step = |c| k.add(c, &k.shift(&k.int(random.between(1, 9)), known));
            Vec::from_iter(a.iter().map(step))
        };
        let nearby = Model::new(&k, moved(&model.h), moved(&model.rest));
        let gaps = k.polys().sub(&limits(&model), &limits(&nearby));
        assert!(gaps.iter().all(|gap| k.precision(gap) >= goal), "p = {p}, degree {degree}");
        let bound = perturbation_bound(&k, &plan, known);
        assert!(k.content(&gaps) >= bound && bound > 0, "p = {p}, degree {degree}");
    }
}

/// Times f₀^(n−1/2), the series f^(−1/2) is a polynomial of degree d(n − 1) modulo pⁿ. It is not one
/// modulo p^(n+1), so the order is sharp.
#[test]
fn a_form_has_few_poles_on_the_least_lift() {
    let (mut random, control) = (Random(4), Control::default());
    for (p, n, degree) in [(3, 4, 3), (5, 2, 6), (7, 3, 5), (101, 9, 4)] {
        let k = LocalField::base(&p.into(), n + 8);
        // The leading coefficient vanishes modulo p, so the lift has a lower degree.
        let middle = (1..degree).map(|_| k.int(random.between(1, 1 << 40)));
        let f = Vec::from_iter([k.one()].into_iter().chain(middle).chain([k.int(p)]));
        let (lift, top) = (least_lift(&k, &f).unwrap().f, degree * (n as usize - 1));
        assert!(lift.len() < f.len());
        let windows = Windows::all(3 * top);
        let [form, clearing] = [(&f, -1), (&lift, 2 * n - 1)].map(|(f, halves)| {
            half_power(&k, f, halves, windows, &control).unwrap().into_balls(&k)
        });
        let numerator = k.polys().mul_truncated(&form, &clearing, 3 * top);
        assert_eq!(k.content(&numerator[top + 1..]), n, "p = {p}");
    }
}
