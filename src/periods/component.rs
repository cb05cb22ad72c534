//! The restriction of a class without residues to a component of positive genus.
//!
//! Over its disc the curve is Y² = f, with singular reduction. Lift the normalised component to a
//! smooth curve Y₀² = f₀ over the Witt vectors, and let f₁ = s²·f₀ have the reduction of f. Away
//! from the residue discs of the roots, √(f₁/f) is analytic and identifies the two curves. So a class
//! without residues is Σ aᵢβᵢ + dF there, for the basis β of the lift. The aᵢ come from the tails of
//! [`Classes`], and Frobenius on the lift is that of a good prime.

use super::Periods;
use super::combinations;
use super::embedding::Embedding;
use crate::arith::flat::List;
use crate::arith::integer::floor_log;
use crate::arith::local::{Local, LocalField};
use crate::arith::local_factor::RootField;
use crate::arith::matrix::{self, Matrix};
use crate::arith::ring::{Field, Ring};
use crate::cohomology::basis::Basis;
use crate::cohomology::cartier::{self, Classes};
use crate::cohomology::frobenius::cartier_power;
use crate::cohomology::series::{Windows, half_power};
use crate::control::Control;
use crate::curve::fibre::Fibre;
use crate::curve::reduction::{Model, Vertex};
use crate::error::Result;
use crate::integral::forms::adjoin_sqrt;

/// Some classes on one component.
pub struct Restriction {
    /// An unramified extension of the completion.
    pub field: LocalField,
    /// For each class, its coordinates on β.
    pub coordinates: Matrix<LocalField>,
    /// The smooth lift, over the Witt vectors of the vertex's residue field.
    pub lift: (LocalField, Model),
}

/// The valuation of what f₁^(T−1/2)·F has beyond a polynomial of degree below dT, when F is the
/// primitive above for a form A·dx/Y with A integral, and T ≥ d is the `order`.
///
/// √(f₁/f) is a series in π/f₁^λ, with λ = 1 for odd p. At 2, f₁/f = (h₁/h)²·(1 + 4ζ) with
/// ζ = O(π/f₁²), so λ = 2. Hence F is analytic where v(f₁) < 1/λ. In each residue disc of a root that
/// is an annulus, on which f₁ has the size of zᵐ for a parameter z of the lift and some m ≤ 2d. The
/// βᵢ have no poles there that f₁^(T−1/2) leaves, so the excess comes from the polar part of the
/// form alone. Its coefficient of z⁻ⁿ·dz/z has valuation at least (n/m − 1/2)/λ. Take the circle
/// v(f₁) = (1 − 1/T)/λ. There f₁^(T−1/2) times that term's primitive has valuation at least
/// (T − 2)/λ + n/(λmT) − v(n), and the last two terms together are at least −e·log_p(λmTe). The
/// pole of x^g costs 1/λ more in the disc of infinity, and passing from z to x costs v(2).
pub fn primitive_bound(k: &LocalField, degree: usize, order: usize) -> i64 {
    let (e, lambda) = (k.ramification(), if k.valuation_of_two() == 0 { 1 } else { 2 });
    let (degree, order) = (degree as i64, order as i64);
    let loss = e * floor_log(k.prime(), (2 * lambda * degree * order * e) as u64);
    (order - 3).div_euclid(lambda) - loss - k.valuation_of_two()
}

fn mapped(model: &Model, k: &LocalField, map: impl Fn(&[Local]) -> Vec<Local>) -> Model {
    Model::new(k, map(&model.h), map(&model.rest))
}

impl Periods<'_> {
    /// The restrictions of classes without residues, given on the basis ρ.
    pub(super) fn restrict(
        &self,
        vertex: &Vertex,
        classes: &[Vec<Local>],
        control: &Control,
    ) -> Result<Restriction> {
        let (k, (model, _)) = (&vertex.field, vertex.model.as_ref().expect("it has a component"));
        let (residues, degree) = (k.residue_field(), 2 * self.genus() + 2);
        let (h, rest) = (k.reduce_all(&model.h)?, k.reduce_all(&model.rest)?);
        let smooth = Fibre::new(residues, h.clone(), rest.clone(), self.genus())?;
        let removed = if h.is_empty() {
            let square = residues.polys().div_rem(&rest, &smooth.f)?.0;
            let times = |s: Vec<_>, (part, n): (Vec<_>, usize)| {
                residues.polys().mul(&s, &residues.polys().pow(&part, n / 2))
            };
            residues.squarefree_factors(&square)?.into_iter().fold(vec![residues.one()], times)
        } else {
            residues.polys().div_rem(&h, &smooth.h)?.0
        };
        let witt = LocalField::witt_vectors(residues, k.digits());
        let lift = Model::new(&witt, witt.lift_all(&smooth.h), witt.lift_all(&smooth.f));
        let inclusion = Embedding::new([&witt, k], 0, &1.into())?;
        let (own, s) = (mapped(&lift, k, |a| inclusion.all(a)), k.lift_all(&removed));

        let (l, point) = cartier::regular_point(k, model)?;
        let (polys, centre) = (l.polys(), l.lift(&point));
        let singular =
            Model::new(&l, polys.mul(&own.h, &s), polys.mul(&own.rest, &polys.square(&s)));
        let [model, singular] = [model, &singular].map(|model| model.translate(&l, &centre));
        let goal = l.ramification() * self.attempt.goal();
        let order = (degree..).find(|&order| primitive_bound(&l, degree, order) >= goal);
        let order = order.expect("the bound grows");
        let tails = Classes::new(&l, &singular, degree, order, control)?;
        let monomials = tails.monomial_tails(degree - 1, control)?;
        let beta = |form: &Vec<Local>| polys.translate(&polys.mul(form, &s), &centre);
        let mut known: Vec<_> = Basis::new(k, &own.f)?.forms.iter().map(beta).collect();
        known = matrix::mul(&l, &known, &monomials);
        known.push(tails.constant_tail.clone());

        let normalised = cartier::normalised(&l, &model)?;
        let series = half_power(&l, &normalised, -1, Windows::all(tails.length()), control)?;
        let series = series.into_balls(&l);
        let mut forms = Basis::new(self.k(), &self.skeleton.f)?.forms;
        for (form, scale) in forms.iter_mut().zip(&self.scales) {
            *form = polys.padded(polys.scale(form, scale), degree - 1);
        }
        let tail = |class: &Vec<Local>| {
            let form =
                polys.translate(&vertex.localise(&matrix::combine(k, class, &forms)), &centre);
            let error = l.big_o(primitive_bound(&l, degree, order) + l.content(&form));
            let expansion = polys.mul_truncated(&series, &form, tails.length());
            let expansion = List::new(&l, polys.padded(expansion, tails.length()));
            Ok(tails.tails(&[expansion], control)?[0].iter().map(|c| l.add(c, &error)).collect())
        };
        let wanted: Vec<_> = classes.iter().map(tail).collect::<Result<_>>()?;

        // Both kinds of tail leave out a constant, and dx is π^depth times the vertex's own.
        let square = l.div(&singular.f[0], &l.mul(&vertex.scale, &model.f[0]))?;
        let RootField { field, root } = adjoin_sqrt(&l, &square, control)?;
        let factor = field.shift(&root, vertex.depth);
        let scaled = |row: &Vec<Local>| {
            row[..2 * smooth.genus].iter().map(|c| field.mul(c, &factor)).collect()
        };
        let coordinates = combinations(&l, &known, &wanted)?.iter().map(scaled).collect();
        Ok(Restriction { field, coordinates, lift: (witt, lift) })
    }

    /// The coordinates on a component of the images of some classes under Frobenius.
    ///
    /// The conjugate component has the conjugate lift and coordinates. The Cartier operator q/φ goes
    /// from this lift to that one, and φ comes back as its adjoint for the cup product.
    pub(super) fn frobenius_on(
        &self,
        on: &Restriction,
        control: &Control,
    ) -> Result<Matrix<LocalField>> {
        let (Restriction { field, coordinates, lift: (witt, lift) }, residues) =
            (on, self.k().residue_field());
        let sigma = Embedding::new([witt, witt], 0, residues.order())?;
        let conjugate = mapped(lift, witt, |a| sigma.all(a));
        let goal = self.attempt.goal();
        let cartier = cartier_power(witt, [lift, &conjugate], residues.degree(), goal, control)?;
        let cup = Basis::new(witt, &lift.f)?.cup_product(witt);
        let conjugate_cup: Vec<_> = cup.iter().map(|row| sigma.all(row)).collect();
        let adjoint = matrix::mul(witt, &conjugate_cup, &matrix::transpose(cartier));
        let inclusion = Embedding::new([witt, field], 0, &1.into())?;
        let back: Vec<_> =
            combinations(witt, &cup, &adjoint)?.iter().map(|row| inclusion.all(row)).collect();
        let sigma = Embedding::frobenius(field, self.k())?;
        Ok(coordinates.iter().map(|row| matrix::combine(field, &sigma.all(row), &back)).collect())
    }
}
