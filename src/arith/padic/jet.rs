//! Values that depend on inexact input: a ball at the input's centre, and balls for the
//! derivatives over the whole input.
//!
//! The input is a polydisc, centre + Σ tᵢ·εᵢ with integral tᵢ. Fix t and move along τ·t, from τ = 0
//! to 1. The mean value theorem fails for p-adic series (think of τᵖ), but holds in the ring R of
//! series Σ aₙ·(κτ)ⁿ/n! with integral aₙ, where v(κ) > v(p)/(p − 1). R is closed under products,
//! inverses of units and integration, so ball arithmetic encloses its elements as it does numbers.
//! If dF/dτ lies in g·R, then F lies in F(0) + (g/κ)·R, which is called its range here. And
//! F(1) − F(0) = (g/κ)·Σ aₙ·κⁿ/n! over n ≥ 1 is no larger than g, because κⁿ/n! is no larger than κ.

use super::local::{Local, LocalField};
use super::qp::INFINITE;
use crate::arith::ring::{Field, Ring};
use crate::error::{Error, Result};
use rug::Integer;

/// A function of the input. A constant has no gradient, and costs what its ball does.
#[derive(Clone, Debug)]
pub struct Jet {
    pub centre: Local,
    /// ∂/∂tᵢ over the whole input; the entries left out are zero.
    pub gradient: Vec<Local>,
    range: Option<Local>,
}

impl From<Local> for Jet {
    fn from(centre: Local) -> Self {
        Self { centre, gradient: Vec::new(), range: None }
    }
}

impl Jet {
    /// The ball that holds the function as an element of R.
    pub fn range(&self) -> &Local {
        self.range.as_ref().unwrap_or(&self.centre)
    }

    pub fn is_constant(&self) -> bool {
        self.gradient.is_empty()
    }
}

pub fn constants(balls: impl IntoIterator<Item = Local>) -> Vec<Jet> {
    balls.into_iter().map(Jet::from).collect()
}

pub fn centres(jets: &[Jet]) -> Vec<Local> {
    jets.iter().map(|jet| jet.centre.clone()).collect()
}

pub fn ranges(jets: &[Jet]) -> Vec<Local> {
    jets.iter().map(|jet| jet.range().clone()).collect()
}

/// The least v(κ) for which κⁿ/n! tends to 0, since v(n!) ≤ (n − 1)·v(p)/(p − 1).
pub fn divided_power_radius(k: &LocalField) -> i64 {
    k.prime().to_i64().map_or(0, |p| k.ramification() / (p - 1)) + 1
}

/// The jets over a local field.
#[derive(Clone)]
pub struct Jets {
    pub k: LocalField,
    /// v(κ).
    kappa: i64,
}

impl Jets {
    pub fn new(k: &LocalField) -> Self {
        Self { k: k.clone(), kappa: divided_power_radius(k) }
    }

    /// The jets over an extension, with the same κ.
    pub fn over_extension(&self, l: &LocalField) -> Self {
        Self { k: l.clone(), kappa: self.kappa * (l.ramification() / self.k.ramification()) }
    }

    pub fn jet(&self, centre: Local, gradient: Vec<Local>) -> Jet {
        let gradient = self.k.polys().trim(gradient);
        let range = (!gradient.is_empty())
            .then(|| self.k.widen(&centre, self.k.content(&gradient) - self.kappa));
        Jet { centre, gradient, range }
    }

    /// centre + t_index·radius.
    pub fn parameter(&self, centre: Local, index: usize, radius: Local) -> Jet {
        self.jet(centre, self.k.polys().shifted(&[radius], index))
    }

    /// The valuation of the change of x over the input; [`INFINITE`] for a constant.
    pub fn spread(&self, x: &Jet) -> i64 {
        self.k.content(&x.gradient)
    }

    /// A ball that holds x for every input.
    pub fn enclosure(&self, x: &Jet) -> Local {
        if x.is_constant() { x.centre.clone() } else { self.k.widen(&x.centre, self.spread(x)) }
    }

    pub fn enclosures(&self, xs: &[Jet]) -> Vec<Local> {
        xs.iter().map(|x| self.enclosure(x)).collect()
    }

    /// The derivative in tᵢ of a polynomial.
    pub fn partial(&self, a: &[Jet], i: usize) -> Vec<Local> {
        let polys = self.k.polys();
        polys.trim(a.iter().map(|c| polys.coeff(&c.gradient, i)).collect())
    }

    /// The image, in this field, under a map that is linear over the field of the parameters.
    pub fn image(&self, x: &Jet, map: impl Fn(&Local) -> Local) -> Jet {
        self.jet(map(&x.centre), x.gradient.iter().map(map).collect())
    }

    /// The gradient of log x, which no branch affects.
    pub fn log_gradient(&self, x: &Jet) -> Result<Vec<Local>> {
        if x.is_constant() {
            return Ok(Vec::new());
        }
        Ok(self.k.polys().scale(&x.gradient, &self.inverse_range(x)?))
    }

    fn inverse_range(&self, x: &Jet) -> Result<Local> {
        self.k.inv(x.range()).map_err(|_| Error::coarse("a number that is divided by may be zero"))
    }

    /// The solution of a system of differential equations with these values at the centre.
    /// `gradients` encloses the right sides when the unknowns lie in the balls that it is given.
    ///
    /// If balls give gradients whose ranges lie in the same balls, Picard's iteration stays in
    /// them. It converges in τ, so the solution lies in R and in those balls. The balls are found
    /// by widening, and each round lets one more unknown feel the others.
    pub fn flow(
        &self,
        centres: Vec<Local>,
        gradients: impl Fn(&[Local]) -> Result<Vec<Vec<Local>>>,
    ) -> Result<Vec<Jet>> {
        let (k, mut radii) = (&self.k, vec![INFINITE; centres.len()]);
        for _ in 0..2 * centres.len() + 4 {
            let widen = |(centre, &radius): (&Local, &i64)| match radius {
                INFINITE => centre.clone(),
                _ => k.widen(centre, radius),
            };
            let balls: Vec<_> = centres.iter().zip(&radii).map(widen).collect();
            let found = gradients(&balls).map_err(Error::blame_input)?;
            let mut enclosed = true;
            for (radius, gradient) in radii.iter_mut().zip(&found) {
                let size = k.content(gradient);
                if size < INFINITE && size - self.kappa < *radius {
                    (*radius, enclosed) = (size - self.kappa, false);
                }
            }
            if enclosed {
                return Ok(centres.into_iter().zip(found).map(|(c, g)| self.jet(c, g)).collect());
            }
            // Where a nonlinear system diverges the radii double in each round, and would overflow.
            if radii.iter().any(|&radius| radius < -(1 << 24)) {
                break;
            }
        }
        Err(Error::coarse("the values change too much within the balls given"))
    }
}

impl Ring for Jets {
    type Elem = Jet;

    fn zero(&self) -> Jet {
        self.k.zero().into()
    }

    fn int(&self, n: i64) -> Jet {
        self.k.int(n).into()
    }

    fn integer(&self, n: &Integer) -> Jet {
        self.k.integer(n).into()
    }

    fn add(&self, a: &Jet, b: &Jet) -> Jet {
        self.jet(self.k.add(&a.centre, &b.centre), self.k.polys().add(&a.gradient, &b.gradient))
    }

    fn sub(&self, a: &Jet, b: &Jet) -> Jet {
        self.jet(self.k.sub(&a.centre, &b.centre), self.k.polys().sub(&a.gradient, &b.gradient))
    }

    fn neg(&self, a: &Jet) -> Jet {
        self.image(a, |x| self.k.neg(x))
    }

    fn mul(&self, a: &Jet, b: &Jet) -> Jet {
        let (centre, polys) = (self.k.mul(&a.centre, &b.centre), self.k.polys());
        if a.is_constant() && b.is_constant() {
            return centre.into();
        }
        let [first, second] = [(a, b), (b, a)].map(|(x, y)| polys.scale(&x.gradient, y.range()));
        self.jet(centre, polys.add(&first, &second))
    }

    fn is_zero(&self, a: &Jet) -> bool {
        a.is_constant() && self.k.is_zero(&a.centre)
    }
}

impl Field for Jets {
    fn inv(&self, a: &Jet) -> Result<Jet> {
        if a.is_constant() {
            return Ok(self.k.inv(&a.centre)?.into());
        }
        let factor = self.k.neg(&self.k.square(&self.inverse_range(a)?));
        Ok(self.jet(self.k.inv(&a.centre)?, self.k.polys().scale(&a.gradient, &factor)))
    }

    fn pivot_weight(&self, a: &Jet) -> Option<i64> {
        self.k.valuation(a.range())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::integer::{Random, valuation};

    fn fields() -> impl Iterator<Item = LocalField> {
        [2, 3, 5].into_iter().flat_map(|p| {
            let k = LocalField::base(&p.into(), 60);
            [k.extend(&[-p, 0, 0, 0, 1].map(|c| k.int(c)), true), k]
        })
    }

    #[test]
    fn divided_powers_of_kappa_are_no_larger_than_kappa() {
        for k in fields() {
            let (kappa, mut factorial) = (divided_power_radius(&k), Integer::from(1));
            for n in 2..300 {
                factorial *= n;
                let denominator = k.ramification() * valuation(&factorial, k.prime()).unwrap();
                assert!(n * kappa - denominator > kappa);
            }
        }
    }

    /// The p-th power is where a plain mean value theorem would claim too much.
    #[test]
    fn enclosures_hold_every_value() {
        fn function<K: Field>(k: &K, p: u64, x: &K::Elem, y: &K::Elem) -> Result<K::Elem> {
            k.div(&k.sub(&k.pow(x, p * p), &k.mul(x, y)), &k.add(&k.pow(y, p), &k.one()))
        }
        let (mut random, mut checked) = (Random(1), 0);
        for k in fields().flat_map(|k| vec![k; 60]) {
            let (jets, p) = (Jets::new(&k), k.prime().to_u64().unwrap());
            let radius = k.uniformiser_power(random.between(0, 12));
            let mut draw = || k.int(random.between(-50, 50));
            let centres = [draw(), draw()];
            let [x, y] = [0, 1].map(|i| jets.parameter(centres[i].clone(), i, radius.clone()));
            let Ok(jet) = function(&jets, p, &x, &y) else { continue };
            let [x, y] = centres.map(|centre| k.add(&centre, &k.mul(&draw(), &radius)));
            let value = function(&k, p, &x, &y).unwrap();
            assert!(k.valuation(&k.sub(&jets.enclosure(&jet), &value)).is_none());
            checked += 1;
        }
        assert!(checked > 200);
    }

    /// y′ = ε·y has the solution exp(ε), which exists only for v(ε) > v(p)/(p − 1).
    #[test]
    fn a_flow_exists_only_where_the_exponential_does() {
        for k in fields() {
            let (jets, kappa) = (Jets::new(&k), divided_power_radius(&k));
            let exp = |n| jets.flow(vec![k.one()], |y| Ok(vec![vec![k.shift(&y[0], n)]]));
            assert!(exp(kappa - 1).is_err());
            assert_eq!(jets.spread(&exp(kappa).unwrap()[0]), kappa);
        }
    }
}
