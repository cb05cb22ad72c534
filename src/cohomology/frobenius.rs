//! Frobenius on H¹_dR at a place of good reduction, as the adjoint of the Cartier operator.

use super::basis::Basis;
use super::cartier::{self, Classes};
use super::series::{Windows, half_power};
use crate::arith::flat::List;
use crate::arith::integer::floor_log;
use crate::arith::local::{Local, LocalField};
use crate::arith::matrix::{self, Echelon, Matrix};
use crate::arith::ring::{Field, Ring};
use crate::control::Control;
use crate::curve::reduction::{Model, Vertex};
use crate::error::Result;

/// Whether p is odd and the leading coefficient a unit, so that Y is a parameter at each root of f.
fn is_plain(k: &LocalField, model: &Model) -> bool {
    model.h.is_empty() && k.valuation(&model.f[model.f.len() - 1]) == Some(0)
}

/// On a smooth model, a pole order T and a loss L such that, in ψ(A·dx/Y) = Σ Vᵢρᵢ + dF for an
/// integral form of the second kind, F is B/f^(T−1/2) with deg B < dT, up to an error in p^(n−L).
///
/// Let the model be [plain](is_plain). With pG = f^p − f₁(x^p),
/// 1/Y = f^((p−1)/2)·Σ binom(−1/2, k)·(pG)ᵏ/f₁(x^p)^(k+1/2), and ψ takes a(x^p)·ω to a(x)·ψ(ω). So
/// term k of the image is pᵏ·A_k·dx/f₁^(k+1/2), with A_k integral of degree at most dk + d − 2.
/// Its part of F is fixed by the polar parts at the roots of f₁, where integration in Y divides by
/// less than 2k. Now k − ⌊log_p(2k − 1)⌋ never falls, and is at least n − L at k = n. So T = n − 1.
///
/// Otherwise let s be a parameter on a residue disc where the binary form f vanishes. There f is a
/// unit times s^μ modulo p, with μ ≤ 2d, so p/f and p/s^μ generate the same ring of series: each
/// digit adds at most one order, in either expansion. An integral form and its image lie in
/// f^(−1/2−d/2) times that ring. They are odd, so they have no residue on the annulus, and
/// integration divides order m by at most μm. So past order T = 2n + 1 + d/2 their primitives lie in
/// p^(n−L). The multiples of the divisor of f have no H¹ on the model, so a function with such polar
/// parts is B/f^(T−1/2), up to that error. Here each ρᵢ has such an error too, times Vᵢ.
fn pole_order(k: &LocalField, model: &Model, n: i64) -> (usize, i64) {
    let degree = cartier::formal_degree(model);
    let order = if is_plain(k, model) { n as usize - 1 } else { 2 * n as usize + 1 + degree / 2 };
    (order, Classes::integration_loss(k.prime(), degree, order))
}

/// The matrix of q/Frobenius on the basis ρ of a smooth model over an unramified field, with
/// images in rows, to about `goal` digits.
pub fn verschiebung(
    k: &LocalField,
    model: &Model,
    goal: i64,
    control: &Control,
) -> Result<Matrix<LocalField>> {
    cartier_power(k, [model, model], k.residue_field().degree(), goal, control)
}

/// The same for ψ^steps, from one model to another whose coefficients are their p^steps-th powers
/// modulo p.
pub(crate) fn cartier_power(
    k: &LocalField,
    [model, last]: [&Model; 2],
    steps: usize,
    goal: i64,
    control: &Control,
) -> Result<Matrix<LocalField>> {
    let enough = |&n: &i64| n - 2 * pole_order(k, model, n).1 >= goal;
    let digits = (goal..).find(enough).expect("the loss is logarithmic");
    let (order, loss) = pole_order(k, model, digits);
    let degree = cartier::formal_degree(model);
    let carried = digits + floor_log(k.prime(), (degree * (order + 1)) as u64) + 1;
    // The margin grows with the spare digits of later attempts.
    let needed = carried + (k.digits() - goal).max(0) / 3;
    let (wide, level) =
        (if needed > k.digits() { k.with_digits(needed) } else { k.clone() }, k.level());
    let widened = |a: &[Local]| wide.import_all(k, a);
    let [model, last] = [model, last].map(|m| Model::new(&wide, widened(&m.h), widened(&m.rest)));
    let (l, mut point) = cartier::regular_point(&wide, &model)?;
    let (mut source, mut product) =
        (Centred::new(&l, model.clone(), l.lift(&point))?, None::<Matrix<LocalField>>);
    for step in 1..=steps {
        point = l.residue_field().power(&point, l.prime());
        let next =
            if step == steps { last.clone() } else { cartier::twist(&wide, &source.model, true)? };
        let target = Centred::new(&l, next, l.lift(&point))?;
        let classes = Classes::new(&l, &target.centred, degree, order, control)?;
        let matrix = target.cartier_from(&l, &source, &classes, digits - loss, control)?;
        product = Some(
            product.map_or_else(|| matrix.clone(), |earlier| matrix::mul(&l, &earlier, &matrix)),
        );
        source = target;
    }
    matrix::try_map(&product.unwrap_or_default(), |c| Ok(k.import(&wide, &l.descend(level, c))))
}

/// A model, also in the coordinate centred at a regular point, with its basis ρ in that coordinate.
struct Centred {
    model: Model,
    centred: Model,
    forms: Vec<Vec<Local>>,
}

impl Centred {
    fn new(k: &LocalField, model: Model, centre: Local) -> Result<Self> {
        let forms = Basis::new(k, &model.f)?
            .forms
            .iter()
            .map(|a| k.polys().translate(a, &centre))
            .collect();
        Ok(Self { centred: model.translate(k, &centre), model, forms })
    }

    /// Solves ψ(ρ_j) = Σ V_ji·ρ_i + dF for V. By [`pole_order`], f^(T−1/2)·F is a polynomial of
    /// degree below dT modulo p^digits, times the size of ρ_j. So the tail of ψ(ρ_j) is Σ V_ji times
    /// that of ρ_i, plus F(0) times that of a constant, within this error: d equations for the
    /// 2g + 1 unknowns, which the true V satisfies. Solving them on balls contains it.
    fn cartier_from(
        &self,
        k: &LocalField,
        source: &Centred,
        classes: &Classes,
        digits: i64,
        control: &Control,
    ) -> Result<Matrix<LocalField>> {
        let (size, monomials) = (self.forms.len(), |chart: &Centred| chart.model.f.len() - 2);
        let f = cartier::normalised(k, &source.centred)?;
        let images = cartier::images(k, &f, -1, 0..monomials(source), classes.length(), control)?;
        let tails = classes.tails(&images, control)?;
        let own = classes.monomial_tails(monomials(self), control)?;
        let blurred = |form: &Vec<Local>, tails: &[Vec<Local>]| {
            let error = k.big_o(digits + k.content(form));
            matrix::combine(k, form, tails).iter().map(|c| k.add(c, &error)).collect()
        };
        let column = |form: &Vec<Local>| match is_plain(k, &self.model) {
            true => matrix::combine(k, form, &own),
            false => blurred(form, &own),
        };
        let mut columns: Vec<_> = self.forms.iter().map(column).collect();
        columns.push(classes.constant_tail.clone());
        columns.extend(source.forms.iter().map(|form| blurred(form, &tails)));
        let echelon = Echelon::new(k, matrix::transpose(columns), size + 1);
        if echelon.rank() <= size {
            return Err(matrix::singular(k));
        }
        let constant = cartier::normalising_constant(k, &source.centred, &self.centred)?;
        let row = |j| {
            echelon.express(k, size + 1 + j)[..size].iter().map(|c| k.mul(c, &constant)).collect()
        };
        Ok((0..size).map(row).collect())
    }
}

/// Over Q_p with p > deg f, a matrix that reduces to the Cartier–Manin matrix of a model.
pub fn hasse_witt(k: &LocalField, model: &Model, control: &Control) -> Result<Matrix<LocalField>> {
    let g = (model.f.len() - 2) / 2;
    let centred = model.translate(k, &k.lift(&cartier::regular_point(k, model)?.1));
    let f = cartier::normalised(k, &centred)?;
    let constant = cartier::normalising_constant(k, &centred, &centred)?;
    let (polys, root) = (k.polys(), half_power(k, &f, 1, Windows::all(g), control)?.into_balls(k));
    let root = polys.scale(&root, &constant);
    let row = |image: List| polys.padded(polys.mul_truncated(&image.into_balls(k), &root, g), g);
    Ok(cartier::images(k, &f, -1, 0..g, g, control)?.into_iter().map(row).collect())
}

/// The matrix of Frobenius on the basis ρ of y² = f, images in columns, from a vertex at which
/// the curve is smooth.
pub fn frobenius_matrix(
    f: &[Local],
    vertex: &Vertex,
    model: &Model,
    goal: i64,
    control: &Control,
) -> Result<Matrix<LocalField>> {
    let k = &vertex.field;
    let (basis, own) = (Basis::new(k, f)?, Basis::new(k, &model.f)?);
    // ⟨Fα, β⟩ = ⟨α, Vβ⟩, so with images in rows F·N = N·Vᵀ.
    let cup = own.cup_product(k);
    let adjoint = matrix::mul(k, &cup, &matrix::transpose(verschiebung(k, model, goal, control)?));
    let change: Vec<_> =
        basis.forms.iter().map(|form| own.coordinates(k, &vertex.localise(form))).collect();
    let [left, right] = [adjoint, cup].map(|a| matrix::transpose(matrix::mul(k, &change, &a)));
    let sign = if k.is_square(&vertex.scale)? { k.one() } else { k.int(-1) };
    matrix::try_map(&matrix::solve(k, &right, &left)?, |c| k.div(c, &sign))
}

#[cfg(test)]
mod tests;
