//! Pieces of a support over a local field: as divisors to integrate over, and as the poles of
//! forms of the third kind.

use super::logarithm::Product;
use crate::arith::local::{Local, LocalField};
use crate::arith::ring::Ring;
use crate::error::Result;
use crate::jacobian::secant::{Mumford, Secant};

#[derive(Clone, Debug)]
pub enum LocalPiece<E = Local> {
    Ordinary(Mumford<E>),
    Weierstrass(Vec<E>),
    RamifiedInfinity,
    /// ∞₊, with y/x^(g+1) there if it is needed.
    SplitInfinity(Option<E>),
}

impl<E> LocalPiece<E> {
    pub fn abscissas(&self) -> Option<&[E]> {
        match self {
            Self::Ordinary(Mumford { u, .. }) | Self::Weierstrass(u) => Some(u),
            _ => None,
        }
    }

    pub fn map<F>(&self, convert: impl Fn(&E) -> F) -> LocalPiece<F> {
        let all = |a: &[E]| a.iter().map(&convert).collect();
        match self {
            Self::Ordinary(Mumford { u, v }) => {
                LocalPiece::Ordinary(Mumford { u: all(u), v: all(v) })
            }
            Self::Weierstrass(u) => LocalPiece::Weierstrass(all(u)),
            Self::RamifiedInfinity => LocalPiece::RamifiedInfinity,
            Self::SplitInfinity(slope) => LocalPiece::SplitInfinity(slope.as_ref().map(convert)),
        }
    }
}

/// The form ν_E = numerator/poles·dx/y with residue divisor E − wE.
#[derive(Clone, Debug)]
pub struct Probe {
    /// Where E is defined; it may extend the curve's field.
    pub field: LocalField,
    pub numerator: Vec<Local>,
    pub poles: Vec<Local>,
    /// y on E, or y/x^(g+1) at ∞₊.
    ordinates: Vec<Local>,
    /// The position of E among the pieces integrated over, if it is one of them.
    pub piece: Option<usize>,
    /// The polynomial of that piece, of which E may be a part.
    whole: Vec<Local>,
}

impl Probe {
    /// Σ y(P)/(x − x(P))·dx/y over an affine piece, or −s·x^g·dx/y for ∞₊; `None` if E = wE.
    pub fn new(
        field: &LocalField,
        genus: usize,
        divisor: &LocalPiece,
        piece: Option<usize>,
    ) -> Option<Self> {
        let polys = field.polys();
        let (numerator, poles, ordinates) = match divisor {
            LocalPiece::Ordinary(Mumford { u, v }) => {
                (polys.mul_mod(v, &polys.derivative(u), u), u.clone(), v.clone())
            }
            LocalPiece::SplitInfinity(Some(s)) => {
                (polys.shifted(&[field.neg(s)], genus), vec![field.one()], vec![s.clone()])
            }
            _ => return None,
        };
        Some(Self {
            field: field.clone(),
            numerator,
            whole: poles.clone(),
            poles,
            ordinates,
            piece,
        })
    }

    /// The probe as a part of a piece with this polynomial.
    pub fn within(self, whole: Vec<Local>) -> Self {
        Self { whole, ..self }
    }

    /// The probe when the curve's field is k, at another precision.
    pub(super) fn over(&self, k: &LocalField) -> Self {
        let is_own = self.field.level() == k.level();
        let field = if is_own { k.clone() } else { self.field.with_digits(k.digits()) };
        let [numerator, poles, ordinates, whole] =
            [&self.numerator, &self.poles, &self.ordinates, &self.whole]
                .map(|xs| field.import_all(&self.field, xs));
        Self { field, numerator, poles, ordinates, piece: self.piece, whole }
    }

    /// φ on E and on wE; at infinity, its leading coefficients.
    fn values(&self, function: &Secant<LocalField>, genus: usize) -> [Local; 2] {
        let (k, polys) = (&self.field, self.field.polys());
        let (even, odd) = match &self.poles[..] {
            [_] => (
                polys.coeff(&function.a, function.weight),
                polys.coeff(&function.b, function.weight - genus - 1),
            ),
            [constant, _] => {
                let x = k.neg(constant);
                (polys.eval(&function.a, &x), polys.eval(&function.b, &x))
            }
            u => {
                let odd = polys.mul(&polys.rem(&function.b, u), &self.ordinates);
                return [polys.add(&function.a, &odd), polys.sub(&function.a, &odd)]
                    .map(|value| polys.norm_mod(&value, u));
            }
        };
        let odd = k.mul(&odd, &polys.coeff(&self.ordinates, 0));
        [k.add(&even, &odd), k.sub(&even, &odd)]
    }

    /// φ(E − wE), whose logarithm is the integral of ν_E over div φ.
    pub fn evaluate(&self, function: &Secant<LocalField>, genus: usize) -> Result<Product> {
        let [on, opposite] = self.values(function, genus);
        Product::ratio(&self.field, on, opposite)
    }

    /// The same when φ is the tangent through `other` and twice E (`side` 0) or wE (`side` 1):
    /// the zero is divided by the square of x − x(P), or of 1/x. Then φ/wφ = norm/(wφ)².
    pub fn evaluate_at_tangent(
        &self,
        function: &Secant<LocalField>,
        genus: usize,
        other: &[Local],
        side: usize,
    ) -> Result<Product> {
        let (k, polys, u) = (&self.field, self.field.polys(), &self.poles);
        let norm = match u.len() {
            1 => function.norm_top[0].clone(),
            _ => {
                let rest = polys.mul_mod(
                    &polys.scale(other, &function.norm_top[0]),
                    &function.residual.u,
                    u,
                );
                k.mul(
                    &polys.norm_mod(&rest, u),
                    &k.square(&polys.norm_mod(&polys.derivative(&self.whole), u)),
                )
            }
        };
        let ratio = Product::ratio(k, norm, k.square(&self.values(function, genus)[1 - side]))?;
        Ok(if side == 0 { ratio } else { ratio.inverse() })
    }
}
