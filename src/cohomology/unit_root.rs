//! The canonical subspace: the forms that powers of the Cartier operator send to zero on every
//! component of the special fibre. `docs/method.md` has the argument.

use super::basis::Basis;
use super::cartier::{self, Classes};
use crate::arith::integer::{floor_log, log2};
use crate::arith::local::{Local, LocalField};
use crate::arith::matrix::{self, Echelon, Matrix};
use crate::arith::qp::INFINITE;
use crate::arith::ring::{Field, Ring};
use crate::control::Control;
use crate::curve::reduction::{Model, Vertex, vertices};
use crate::error::{Error, Result};
use rug::Integer;

/// The sizes with which a power of ψ kills W modulo p^goal. We call that power the limit.
#[derive(Clone, Copy)]
pub struct Plan {
    goal: i64,
    degree: usize,
    order: usize,
    loss: i64,
    /// ψ^(2^squarings) kills what any power kills.
    squarings: u32,
}

impl Plan {
    /// Work modulo pⁿ, and let one integration lose L digits. Let c read the coordinates of an
    /// integral series on the span Λ of the top monomials, and let M be the c of the integral forms,
    /// so that Λ ⊂ M ⊂ p^(−L)·Λ. Ψ is the matrix of c∘ψ on those monomials.
    ///
    /// 1. An integral form ω is Σ cᵢ·topᵢ + dF, with the cᵢ and F in p^(−L). Modulo pⁿ, ψ keeps such
    ///    forms and such functions. So Ψ·c(ω) ≡ c(ψω) modulo p^(n−2L)·Λ, and Ψ keeps M.
    /// 2. Hence Ψᵏ·c(ω) ≡ c(ψᵏω) modulo p^(n−2L)·M, for every k.
    /// 3. For ω in W the series ψᵏω tend to 0, so some power of Ψ kills c(ω) in M/p^(n−2L)·M.
    /// 4. That module has length at most d·e·n < N = 2^squarings. By Fitting's lemma Ψᴺ kills c(ω)
    ///    there too, so Ψᴺ·c(ω) lies in p^(n−3L)·Λ.
    ///
    /// The integral forms of W are a direct summand, so one matrix within these balls kills W.
    pub fn new(p: &Integer, ramification: i64, degree: usize, goal: i64) -> Self {
        let degree = if *p == 2 { degree.next_multiple_of(2) } else { degree };
        let plan = |n: i64| {
            let order = cartier::stable_pole_order(p, n);
            let loss = Classes::integration_loss(p, degree, order);
            let squarings = (degree as i64 * ramification * n).ilog2() + 1;
            (n - 3 * loss >= goal).then_some(Self { goal, degree, order, loss, squarings })
        };
        (goal..).find_map(plan).expect("the loss is logarithmic")
    }

    /// The digits to carry so that the series and the squarings keep the goal.
    pub fn working_digits(&self, p: &Integer) -> i64 {
        self.goal + 1 + i64::from(*p == 2) + self.loss * (3 + i64::from(self.squarings) / 2)
    }
}

/// The vertices on which a holomorphic form can be largest. Along a chain of annuli one vertex
/// sees the same residue as the next, and for odd p so does the component at the chain's end.
fn principal(vertices: &[Vertex]) -> Vec<(&Vertex, &Model)> {
    let annular = |v: &Vertex| v.directions == 2 && v.fibre().is_some_and(|fibre| fibre.genus == 0);
    let stable = |v: &Vertex| v.directions >= 2 && v.model.is_some() && !annular(v);
    let tame = vertices.iter().any(|v| stable(v) && v.field.valuation_of_two() == 0);
    let first_annulus =
        |v: &Vertex| annular(v) && !tame && !v.parent.is_some_and(|i| annular(&vertices[i]));
    vertices
        .iter()
        .filter(|v| stable(v) || first_annulus(v))
        .filter_map(|v| Some((v, &v.model.as_ref()?.0)))
        .collect()
}

/// How well the limits on one model give those on another, when the two f agree modulo π^known
/// and known > e + v(4).
///
/// With one h for both, the models agree modulo p. So the twists of one serve for the other, and
/// [`Plan::new`] applies to both with the same Ψ. Their forms xʲ·dx/Y differ by a factor
/// (1 + η)^(−1/2) with v(η) ≥ known. Its term η/2 costs v(2), and term k is an integer times (η/4)ᵏ,
/// which costs no more since known ≥ 3·v(2). ψ only picks coefficients, so its powers keep the
/// difference. Reading the class costs one integration, and at most v(2) for the half in
/// [`Classes::coordinates`].
fn perturbation_bound(k: &LocalField, plan: &Plan, known: i64) -> i64 {
    known - k.ramification() * plan.loss - 2 * k.valuation_of_two()
}

/// The model f₀ whose coefficients are the standard lifts of those of f modulo p. For odd p and
/// e = 1 its Ψ serves for f, and the long series of ψ then has words for weights.
///
/// Term k of f^(−1/2) = Σ binom(−1/2, k)·(f − f₀)ᵏ/f₀^(k+1/2) is a multiple of pᵏ. So modulo pⁿ the
/// forms xʲ·dx/Y are integral forms of f₀ with pole order n − 1 ≤ T, and [`Plan::new`] applies.
fn least_lift(k: &LocalField, f: &[Local]) -> Result<Model> {
    Ok(Model::new(k, Vec::new(), k.lift_all(&k.reduce_all(f)?)))
}

/// The limits of ψⁿ(xʲ·dx/Y), one row for each j ≤ deg f − 2, on a model with f(0) a unit.
///
/// Finding the model may have taken more digits than the plan, and the series do not need those.
fn limits(
    k: &LocalField,
    model: &Model,
    plan: &Plan,
    control: &Control,
) -> Result<Matrix<LocalField>> {
    let digits = plan.working_digits(k.prime());
    if (k.digits() - digits) as f64 * log2(k.prime()) < 64.0 {
        return limits_at_precision(k, model, plan, control);
    }
    let l = k.with_digits(digits);
    let model = Model::new(&l, l.import_all(k, &model.h), l.import_all(k, &model.rest));
    Ok(limits_at_precision(&l, &model, plan, control)?
        .iter()
        .map(|row| k.import_all(&l, row))
        .collect())
}

fn limits_at_precision(
    k: &LocalField,
    model: &Model,
    plan: &Plan,
    control: &Control,
) -> Result<Matrix<LocalField>> {
    let classes = |model: &Model| Classes::new(k, model, plan.degree, plan.order, control);
    let (e, period) = (k.ramification(), k.residue_field().degree());
    let known = Model::new(k, model.h.clone(), model.rest.clone()).f;
    let known = known.iter().map(|c| k.precision(c)).min().unwrap_or(0);
    if known <= 2 * k.valuation_of_two() + e {
        return Err(Error::precision("a component of the special fibre is not determined"));
    }
    let mut model = Model::new(k, k.recentre_all(&model.h), k.recentre_all(&model.rest));
    let f = cartier::normalised(k, &model)?;
    if e == 1 && model.h.is_empty() {
        model = least_lift(k, &f)?;
    }
    let mut current = classes(&model)?;
    let mut rows = current.coordinates(&current.monomial_tails_of(&f, f.len() - 2, control)?)?;
    // After pˢ ≥ e twists the coefficients are Teichmüller modulo p, and the twists repeat.
    let lead_in = if e == 1 { 0 } else { floor_log(k.prime(), e as u64 - 1) + 1 };
    for step in 1..=lead_in {
        model = cartier::twist(k, &model, step == lead_in)?;
        let next = classes(&model)?;
        rows = matrix::mul(k, &rows, &next.cartier_from(&current, control)?);
        current = next;
    }
    let (mut cycle, mut latest) = (Vec::new(), None);
    for _ in 1..period {
        model = cartier::twist(k, &model, true)?;
        let next = classes(&model)?;
        cycle.push(next.cartier_from(latest.as_ref().unwrap_or(&current), control)?);
        latest = Some(next);
    }
    let last = current.cartier_from(latest.as_ref().unwrap_or(&current), control)?;
    let mut power = cycle.iter().rev().fold(last, |later, step| matrix::mul(k, step, &later));
    for _ in 0..plan.squarings {
        control.check()?;
        power = matrix::mul(k, &power, &power);
    }
    let error = k.big_o((plan.goal * e).min(perturbation_bound(k, plan, known)));
    matrix::try_map(&matrix::mul(k, &rows, &power), |c| Ok(k.add(c, &error)))
}

/// f, or for a quartic the cubic of its Jacobian. A quartic without points can have no reduced
/// component although its Jacobian is semistable.
pub(crate) fn jacobian_model(k: &LocalField, f: &[Local]) -> Vec<Local> {
    let [e, d, c, b, a] = f else { return f.to_vec() };
    let four_ae = k.times(&k.mul(a, e), 4);
    let constant = k.dot([&k.square(b), &k.square(d), &k.neg(c)], [e, a, &four_ae]);
    vec![constant, k.sub(&k.mul(b, d), &four_ae), c.clone(), k.one()]
}

/// The matrix w of the canonical subspace of y² = f. The plan is for degree 3 in genus 1.
pub(crate) fn canonical_subspace(
    k: &LocalField,
    f: &[Local],
    plan: &Plan,
    control: &Control,
) -> Result<Matrix<LocalField>> {
    let model = jacobian_model(k, f);
    let w = unit_root_subspace(k, &model, &vertices(k, &model, control)?, plan, control)?;
    // From the cubic to a·x⁴ + …, ρ₀ is kept and ρ₁ goes to 2a·ρ₁.
    let [_, _, _, _, a] = f else { return Ok(w) };
    matrix::try_map(&w, |entry| k.div(entry, &k.times(a, 2)))
}

/// The matrix w of the canonical subspace of y² = f, whose vertices over k are given.
pub fn unit_root_subspace(
    k: &LocalField,
    f: &[Local],
    vertices: &[Vertex],
    plan: &Plan,
    control: &Control,
) -> Result<Matrix<LocalField>> {
    let (forms, g) = (Basis::new(k, f)?.forms, (f.len() - 2) / 2);
    // Each row is a linear form on H¹_dR: coefficients of a form on a component, or of its limit.
    let (mut sizes, mut conditions) = (Vec::new(), Vec::new());
    for (vertex, model) in principal(vertices) {
        let (l, point) = cartier::regular_point(&vertex.field, model)?;
        let centre = l.lift(&point);
        let weight =
            l.uniformiser_power(vertex.depth - l.exact_valuation(&vertex.scale)?.div_euclid(2));
        let localise = |form: &Vec<Local>| {
            let moved = l.polys().translate(&vertex.localise(form), &centre);
            l.polys().padded(l.polys().scale(&moved, &weight), f.len() - 2)
        };
        let local: Vec<_> = forms.iter().map(localise).collect();
        let images =
            matrix::mul(&l, &local, &limits(&l, &model.translate(&l, &centre), plan, control)?);
        let over_k = |rows: Matrix<LocalField>| {
            let split = |row: &Vec<Local>| {
                row.iter().flat_map(|c| l.coordinates_over(k.level(), c)).collect()
            };
            matrix::transpose(rows.iter().map(split).collect())
        };
        sizes.extend(over_k(local));
        conditions.extend(over_k(images));
    }
    // Pivots are chosen by size. With the errors of the rows made equal, those are the best known.
    let levelled = |row: &Vec<Local>| {
        let known = row.iter().map(|c| k.precision(c)).min().filter(|&n| n < INFINITE);
        row.iter().map(|c| k.shift(c, -known.unwrap_or(0))).collect()
    };
    let echelon = Echelon::new(k, conditions.iter().map(levelled).collect(), g);
    if echelon.rank() == g {
        return Ok((g..2 * g).map(|j| k.polys().neg(&echelon.express(k, j))).collect());
    }
    if sizes.is_empty() || shrinks_a_holomorphic_form(k, &sizes, &conditions, g) {
        return Err(Error::not_ordinary(format!(
            "the Jacobian is not semistable ordinary at {}, so there is no canonical subspace; \
             set `subspace` to isotropic or to a {g} x {g} matrix, or ask for \
             `dieudonne_regulator` or `stable_regulators`",
            k.prime()
        )));
    }
    Err(matrix::singular(k))
}

/// Whether the limit of some holomorphic form is certainly smaller than the form. With
/// semistable ordinary reduction ψ is bijective on the regular differentials of the special
/// fibre, so that never happens.
fn shrinks_a_holomorphic_form(
    k: &LocalField,
    sizes: &[Vec<Local>],
    conditions: &[Vec<Local>],
    g: usize,
) -> bool {
    let holomorphic =
        |rows: &[Vec<Local>]| rows.iter().map(|row| row[..g].to_vec()).collect::<Vec<_>>();
    let echelon = Echelon::new(k, holomorphic(conditions), g);
    let [limit, size] = [conditions, sizes].map(holomorphic);
    let shrinks = |form: &Vec<Local>| {
        let form = k.recentre_all(form);
        let size = matrix::apply(k, &size, &form).iter().filter_map(|c| k.valuation(c)).min();
        size.is_some_and(|size| k.content(&matrix::apply(k, &limit, &form)) > size)
    };
    echelon.kernel(k).iter().any(shrinks)
}

#[cfg(test)]
mod tests;
