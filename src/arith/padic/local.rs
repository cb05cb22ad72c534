//! Local fields: Q_p, and towers of unramified and Eisenstein extensions over it.
//!
//! An element of an extension is a vector of balls. Powers of the generator are a basis of the
//! integers at each level, so valuations and precisions are read off the coordinates. They are
//! counted in powers of the uniformiser of the field that is asked.

use super::qp::{Ball, INFINITE, Qp};
use crate::arith::finite::{FiniteField, Residue};
use crate::arith::integer::ceil_div;
use crate::arith::modulus::Limbs;
use crate::arith::ring::{Field, Ring};
use crate::error::{Error, Result};
use rug::{Integer, Rational};
use smallvec::SmallVec;
use std::sync::Arc;

/// A ball in a local field. An element of a field is one of each extension too.
#[derive(Clone, Debug)]
pub enum Local {
    Base(Ball),
    /// A polynomial in the generator of this level.
    Tower(usize, Vec<Local>),
}

impl Local {
    fn level(&self) -> usize {
        if let Self::Tower(level, _) = self { *level } else { 0 }
    }

    fn coefficients(&self, level: usize) -> &[Local] {
        match self {
            Self::Tower(own, coefficients) if *own == level => coefficients,
            _ => std::slice::from_ref(self),
        }
    }

    #[inline]
    fn map_balls(&self, map: &impl Fn(&Ball) -> Ball) -> Self {
        match self {
            Self::Base(ball) => Self::Base(map(ball)),
            Self::Tower(level, parts) => Self::Tower(*level, Self::map_parts(parts, map)),
        }
    }

    #[inline(never)]
    fn map_parts(parts: &[Self], map: &dyn Fn(&Ball) -> Ball) -> Vec<Self> {
        parts.iter().map(|part| part.map_balls(&map)).collect()
    }
}

#[derive(Debug)]
struct Layer {
    base: LocalField,
    ramified: bool,
    /// The exact coordinates of the monic defining polynomial, which outlive a precision.
    definition: Vec<Vec<Rational>>,
    modulus: Vec<Local>,
}

/// A finite extension of Q_p at a working precision.
#[derive(Clone, Debug)]
pub struct LocalField {
    qp: Arc<Qp>,
    layer: Option<Arc<Layer>>,
    level: usize,
    ramification: i64,
    residue: FiniteField,
}

impl LocalField {
    /// Q_p, carrying at least `digits` digits.
    pub fn base(p: &Integer, digits: i64) -> Self {
        let (qp, residue) = (Arc::new(Qp::new(p, digits)), FiniteField::prime(p));
        Self { qp, layer: None, level: 0, ramification: 1, residue }
    }

    /// The unramified extension of Q_p with this residue field.
    pub fn witt_vectors(residues: &FiniteField, digits: i64) -> Self {
        match residues.definition() {
            None => Self::base(residues.characteristic(), digits),
            Some((below, modulus)) => Self::witt_vectors(below, digits).unramified(modulus),
        }
    }

    /// The unramified extension whose residue field is given by a monic irreducible polynomial.
    pub fn unramified(&self, modulus: &[Residue]) -> Self {
        self.extend(&modulus.iter().map(|c| self.lift(c)).collect::<Vec<_>>(), false)
    }

    /// An exact element that reduces to a root of a monic irreducible polynomial, with its field.
    pub(crate) fn lifted_root(&self, factor: &[Residue]) -> (Self, Local) {
        if let [constant, _] = factor {
            return (self.clone(), self.lift(&self.residue.neg(constant)));
        }
        let field = self.unramified(factor);
        let root = field.generator();
        (field, root)
    }

    /// The extension by the centre of a monic polynomial that is Eisenstein, or else irreducible
    /// over the residue field.
    pub fn extend(&self, modulus: &[Local], ramified: bool) -> Self {
        self.define(modulus.iter().map(|c| self.centre_coordinates(c)).collect(), ramified)
    }

    fn define(&self, definition: Vec<Vec<Rational>>, ramified: bool) -> Self {
        let modulus: Vec<_> = definition.iter().map(|c| self.with_coordinates(c)).collect();
        let (ramification, residue) = if ramified {
            (self.ramification * (modulus.len() as i64 - 1), self.residue.clone())
        } else {
            let reduced = modulus.iter().map(|c| self.reduce(c).expect("the modulus is integral"));
            (self.ramification, self.residue.extend(reduced.collect()))
        };
        let layer = Some(Arc::new(Layer { base: self.clone(), ramified, definition, modulus }));
        Self { qp: self.qp.clone(), layer, level: self.level + 1, ramification, residue }
    }

    /// The same field carrying another number of p-adic digits.
    pub fn with_digits(&self, digits: i64) -> Self {
        match &self.layer {
            None => Self::base(self.prime(), digits),
            Some(layer) => {
                layer.base.with_digits(digits).define(layer.definition.clone(), layer.ramified)
            }
        }
    }

    /// A ball of `source`, the same tower at another precision, as a ball of this field.
    pub fn import(&self, source: &LocalField, x: &Local) -> Local {
        x.map_balls(&|ball| self.qp.import(&source.qp, ball))
    }

    pub(crate) fn import_all(&self, source: &LocalField, xs: &[Local]) -> Vec<Local> {
        xs.iter().map(|x| self.import(source, x)).collect()
    }

    fn rational_ball(&self, x: &Rational) -> Ball {
        let numerator = self.qp.integer(x.numer());
        if x.is_integer() {
            return numerator;
        }
        // Only a composite modulus can fail here, and it then reports the factor.
        let inverse = self.qp.inv(&self.qp.integer(x.denom()));
        inverse.map_or(Ball::unknown(), |inverse| self.qp.mul(&numerator, &inverse))
    }

    pub fn qp(&self) -> &Qp {
        &self.qp
    }

    pub fn prime(&self) -> &Integer {
        self.qp.prime()
    }

    /// The p-adic digits carried.
    pub fn digits(&self) -> i64 {
        self.qp.digits()
    }

    /// The valuation of p.
    pub fn ramification(&self) -> i64 {
        self.ramification
    }

    /// The valuation of 2.
    pub fn valuation_of_two(&self) -> i64 {
        if *self.prime() == 2 { self.ramification } else { 0 }
    }

    pub fn residue_field(&self) -> &FiniteField {
        &self.residue
    }

    /// The degree over Q_p.
    pub fn degree(&self) -> usize {
        self.ramification as usize * self.residue.degree()
    }

    /// The number of extensions above Q_p.
    pub fn level(&self) -> usize {
        self.level
    }

    /// The field at a level of this tower.
    pub fn subfield(&self, level: usize) -> &LocalField {
        if level == self.level { self } else { self.top().base.subfield(level) }
    }

    fn top(&self) -> &Layer {
        self.layer.as_ref().expect("the element belongs to this tower")
    }

    /// The generator of the top extension.
    pub fn generator(&self) -> Local {
        Local::Tower(self.level, vec![self.zero(), self.one()])
    }

    /// πⁿ.
    pub fn uniformiser_power(&self, n: i64) -> Local {
        match &self.layer {
            None => Local::Base(self.qp.int(1).shifted(n)),
            Some(layer) if !layer.ramified => layer.base.uniformiser_power(n),
            _ => self.signed_power(&self.generator(), &n.into()).expect("π is not zero"),
        }
    }

    /// x·πⁿ.
    pub fn shift(&self, x: &Local, n: i64) -> Local {
        if self.ramification == 1 || n == 0 {
            return x.map_balls(&|ball| ball.shifted(n));
        }
        self.mul(x, &self.uniformiser_power(n))
    }

    /// The ball πⁿ·O.
    pub fn big_o(&self, n: i64) -> Local {
        let Some(layer) = &self.layer else { return Local::Base(Ball::big_o(n)) };
        let degree = layer.modulus.len() as i64 - 1;
        let part = |i| layer.base.big_o(if layer.ramified { ceil_div(n - i, degree) } else { n });
        Local::Tower(self.level, (0..degree).map(part).collect())
    }

    /// x + O(πⁿ).
    pub fn widen(&self, x: &Local, n: i64) -> Local {
        self.add(x, &self.big_o(n))
    }

    /// The least, over the coordinates, of `measure` plus the valuation of the basis element.
    fn least_over(&self, x: &Local, measure: &impl Fn(&Ball) -> i64) -> i64 {
        let least = match x {
            Local::Base(ball) => measure(ball) * self.ramification,
            Local::Tower(level, parts) => {
                let field = self.subfield(*level);
                let step =
                    if field.top().ramified { self.ramification / field.ramification } else { 0 };
                let weigh = |(part, i): (&Local, i64)| self.least_over(part, measure) + i * step;
                parts.iter().zip(0..).map(weigh).min().unwrap_or(INFINITE)
            }
        };
        least.min(INFINITE)
    }

    /// The least valuation in the ball; [`INFINITE`] for exact zero.
    #[inline]
    pub fn least_valuation(&self, x: &Local) -> i64 {
        self.least_over(x, &Ball::least_valuation)
    }

    /// The valuation, if it is the same throughout the ball.
    #[inline]
    pub fn valuation(&self, x: &Local) -> Option<i64> {
        if let Local::Base(ball) = x {
            return Some(ball.valuation()? * self.ramification);
        }
        let certain = self.least_over(x, &|ball| ball.valuation().unwrap_or(INFINITE));
        (certain < INFINITE && certain == self.least_valuation(x)).then_some(certain)
    }

    /// The valuation, or a `Precision` error.
    pub fn exact_valuation(&self, x: &Local) -> Result<i64> {
        self.valuation(x).ok_or_else(|| Error::precision("a number is zero to the digits known"))
    }

    /// The largest n for which the ball lies in its centre + O(πⁿ).
    pub fn precision(&self, x: &Local) -> i64 {
        self.least_over(x, &Ball::precision)
    }

    /// The least valuation in a list: for a polynomial, that of its Gauss norm.
    pub fn content(&self, xs: &[Local]) -> i64 {
        self.weighted_content(xs, 0)
    }

    /// The least valuation that the terms of a polynomial have on the disc v(x) ≥ radius.
    pub fn weighted_content(&self, xs: &[Local], radius: i64) -> i64 {
        let weigh = |(x, i): (&Local, i64)| self.least_valuation(x) + i * radius;
        xs.iter().zip(0..).map(weigh).min().unwrap_or(INFINITE)
    }

    /// An exact point of the ball.
    pub fn recentre(&self, x: &Local) -> Local {
        x.map_balls(&|ball| self.qp.recentre(ball))
    }

    pub fn recentre_all(&self, xs: &[Local]) -> Vec<Local> {
        xs.iter().map(|x| self.recentre(x)).collect()
    }

    /// In Q_p: the centre of an integral ball, for the kernels that work on bare limbs.
    pub fn integral_limbs(&self, x: &Local) -> Result<Limbs> {
        match x {
            Local::Base(ball) if ball.least_valuation() >= 0 => Ok(self.qp.residue_limbs(ball)),
            _ => Err(Error::precision("a number is not known to be integral")),
        }
    }

    /// sum += x.
    #[inline]
    pub fn add_to(&self, sum: &mut Local, x: &Local) {
        self.accumulate(sum, x, false);
    }

    /// The coordinates over the subfield at `level`.
    pub fn coordinates_over(&self, level: usize, x: &Local) -> Vec<Local> {
        if level == self.level {
            return vec![x.clone()];
        }
        let (layer, parts) = (self.top(), x.coefficients(self.level));
        let part = |i| layer.base.coordinates_over(level, &self.polys().coeff(parts, i));
        (0..layer.modulus.len() - 1).flat_map(part).collect()
    }

    /// A ball known to meet the subfield at `level`, as a ball of that subfield.
    pub fn descend(&self, level: usize, x: &Local) -> Local {
        self.coordinates_over(level, x).swap_remove(0)
    }

    /// The coordinates over Q_p of the centre.
    pub fn centre_coordinates(&self, x: &Local) -> Vec<Rational> {
        let centre = |part: &Local| match part {
            Local::Base(ball) => self.qp.centre(ball),
            Local::Tower(..) => unreachable!("coordinates over Q_p lie in Q_p"),
        };
        self.coordinates_over(0, x).iter().map(centre).collect()
    }

    /// The element with these exact coordinates over Q_p.
    pub fn with_coordinates(&self, coordinates: &[Rational]) -> Local {
        let Some(layer) = &self.layer else {
            return Local::Base(self.rational_ball(&coordinates[0]));
        };
        let parts = coordinates.chunks(layer.base.degree()).map(|c| layer.base.with_coordinates(c));
        self.assemble(self.level, parts.collect())
    }

    /// The trace to the subfield at `level`.
    pub fn trace(&self, level: usize, x: &Local) -> Local {
        if level == self.level {
            return x.clone();
        }
        let layer = self.top();
        layer.base.trace(level, &self.polys().trace_mod(x.coefficients(self.level), &layer.modulus))
    }

    /// The image in the residue field of an integral element.
    pub fn reduce(&self, x: &Local) -> Result<Residue> {
        match x {
            Local::Base(ball) if ball.least_valuation() > 0 => Ok(self.residue.zero()),
            Local::Base(ball) if ball.valuation() == Some(0) => {
                let long = || self.residue.integer(&self.qp.leading_digit(ball));
                Ok(self.qp.leading_word(ball).map_or_else(long, Residue::Word))
            }
            Local::Base(_) => Err(Error::precision("a residue is not determined")),
            Local::Tower(level, parts) => {
                let field = self.subfield(*level);
                if field.top().ramified {
                    return self.reduce(&parts[0]);
                }
                Ok(self.residue.assemble(field.residue.level(), self.reduce_all(parts)?))
            }
        }
    }

    /// The reduction of an integral polynomial.
    pub fn reduce_all(&self, xs: &[Local]) -> Result<Vec<Residue>> {
        Ok(self.residue.polys().trim(xs.iter().map(|x| self.reduce(x)).collect::<Result<_>>()?))
    }

    /// An exact element with this residue, the same at every precision.
    pub fn lift(&self, r: &Residue) -> Local {
        match (r, &self.layer) {
            (Residue::Tower(level, parts), Some(layer)) => {
                if layer.ramified || *level < self.residue.level() {
                    return layer.base.lift(r);
                }
                Local::Tower(self.level, layer.base.lift_all(parts))
            }
            (&Residue::Word(word), _) => self.int(word as i64),
            _ => self.integer(&self.residue.lift(r)),
        }
    }

    pub fn lift_all(&self, rs: &[Residue]) -> Vec<Local> {
        rs.iter().map(|r| self.lift(r)).collect()
    }

    fn assemble(&self, level: usize, parts: Vec<Local>) -> Local {
        let mut parts = self.polys().trim(parts);
        match parts.len() {
            0 => self.zero(),
            1 => parts.remove(0),
            _ => Local::Tower(level, parts),
        }
    }

    #[inline]
    fn accumulate(&self, sum: &mut Local, x: &Local, subtract: bool) {
        match (sum, x) {
            (Local::Base(a), Local::Base(b)) => self.qp.accumulate(a, b, subtract),
            (sum, _) => self.accumulate_in_tower(sum, x, subtract),
        }
    }

    fn accumulate_in_tower(&self, sum: &mut Local, x: &Local, subtract: bool) {
        if sum.level() < x.level() {
            *sum = Local::Tower(x.level(), vec![std::mem::replace(sum, self.zero())]);
        }
        let Local::Tower(level, parts) = sum else { unreachable!("one operand is in a tower") };
        let terms = x.coefficients(*level);
        parts.resize(parts.len().max(terms.len()), self.zero());
        parts.iter_mut().zip(terms).for_each(|(part, term)| self.accumulate(part, term, subtract));
    }

    #[inline]
    fn dot_of_pairs<'e>(&self, pairs: impl Iterator<Item = (&'e Local, &'e Local)>) -> Local {
        let (mut in_base, mut in_tower) = (SmallVec::<[_; 32]>::new(), SmallVec::<[_; 16]>::new());
        pairs.for_each(|pair| match pair {
            (Local::Base(x), Local::Base(y)) if x.is_exact_zero() || y.is_exact_zero() => {}
            (Local::Base(x), Local::Base(y)) => in_base.push((x, y)),
            _ => in_tower.push(pair),
        });
        self.sum_of_products(&in_base, &in_tower)
    }

    /// The body of [`Ring::dot`], kept apart so that each kind of iterator does not copy it.
    #[inline(never)]
    fn sum_of_products(&self, in_base: &[(&Ball, &Ball)], in_tower: &[(&Local, &Local)]) -> Local {
        let sum = Local::Base(match *in_base {
            [(x, y)] => self.qp.mul(x, y),
            _ => self.qp.dot(in_base),
        });
        if in_tower.is_empty() {
            return sum;
        }
        let mut whole = self.dot_in_tower(in_tower);
        if !in_base.is_empty() {
            self.add_to(&mut whole, &sum);
        }
        whole
    }

    /// Multiplies as polynomials in the highest generator, and reduces the sum once.
    fn dot_in_tower(&self, pairs: &[(&Local, &Local)]) -> Local {
        let level = pairs.iter().map(|(a, b)| a.level().max(b.level())).max().unwrap_or(0);
        let pairs = || pairs.iter().map(|(a, b)| (a.coefficients(level), b.coefficients(level)));
        let coefficient = |n: usize| {
            let terms = pairs().flat_map(|(a, b)| {
                ((n + 1).saturating_sub(b.len())..a.len().min(n + 1))
                    .map(move |i| (&a[i], &b[n - i]))
            });
            self.dot_of_pairs(terms)
        };
        let length = pairs().map(|(a, b)| a.len() + b.len() - 1).max().unwrap_or(0);
        let mut parts = self.polys().trim((0..length).map(coefficient).collect());
        let (_, lower) = self.subfield(level).top().modulus.split_last().expect("it is monic");
        while let Some(start) = parts.len().checked_sub(lower.len() + 1) {
            let top = parts.remove(parts.len() - 1);
            parts[start..].iter_mut().zip(lower).for_each(|(part, c)| self.sub_mul(part, &top, c));
        }
        self.assemble(level, parts)
    }
}

impl Ring for LocalField {
    type Elem = Local;

    #[inline]
    fn zero(&self) -> Local {
        Local::Base(Ball::big_o(INFINITE))
    }

    #[inline]
    fn int(&self, n: i64) -> Local {
        Local::Base(self.qp.int(n))
    }

    fn integer(&self, n: &Integer) -> Local {
        Local::Base(self.qp.integer(n))
    }

    #[inline]
    fn add(&self, a: &Local, b: &Local) -> Local {
        let mut sum = a.clone();
        self.accumulate(&mut sum, b, false);
        sum
    }

    #[inline]
    fn sub(&self, a: &Local, b: &Local) -> Local {
        let mut sum = a.clone();
        self.accumulate(&mut sum, b, true);
        sum
    }

    fn neg(&self, a: &Local) -> Local {
        a.map_balls(&|ball| self.qp.neg(ball))
    }

    #[inline]
    fn mul(&self, a: &Local, b: &Local) -> Local {
        match (a, b) {
            (Local::Base(a), Local::Base(b)) => Local::Base(self.qp.mul(a, b)),
            (Local::Base(c), x) | (x, Local::Base(c)) if !c.is_exact_zero() => {
                x.map_balls(&|ball| self.qp.mul(ball, c))
            }
            _ => self.dot_in_tower(&[(a, b)]),
        }
    }

    fn times(&self, a: &Local, n: i64) -> Local {
        a.map_balls(&|ball| self.qp.times(ball, n))
    }

    fn dot<'e>(
        &self,
        a: impl IntoIterator<Item = &'e Local>,
        b: impl IntoIterator<Item = &'e Local>,
    ) -> Local {
        self.dot_of_pairs(a.into_iter().zip(b))
    }

    fn add_mul(&self, sum: &mut Local, a: &Local, b: &Local) {
        self.accumulate(sum, &self.mul(a, b), false);
    }

    fn sub_mul(&self, sum: &mut Local, a: &Local, b: &Local) {
        if !self.is_zero(b) {
            self.accumulate(sum, &self.mul(a, b), true);
        }
    }

    #[inline]
    fn is_zero(&self, a: &Local) -> bool {
        match a {
            Local::Base(ball) => ball.is_exact_zero(),
            Local::Tower(_, parts) => parts.iter().all(|part| self.is_zero(part)),
        }
    }
}

impl Field for LocalField {
    fn inv(&self, a: &Local) -> Result<Local> {
        match a {
            Local::Base(ball) => self.qp.inv(ball).map(Local::Base),
            Local::Tower(level, parts) => {
                let layer = self.subfield(*level).top();
                Ok(self.assemble(*level, layer.base.polys().inv_mod(parts, &layer.modulus)?))
            }
        }
    }

    fn over(&self, a: &Local, n: i64) -> Result<Local> {
        match a {
            Local::Base(ball) => self.qp.over(ball, n).map(Local::Base),
            Local::Tower(..) => Ok(self.mul(a, &self.over(&self.one(), n)?)),
        }
    }

    fn reciprocals(&self, range: std::ops::Range<i64>) -> Result<Vec<Local>> {
        LocalField::reciprocals(self, range)
    }

    #[inline]
    fn pivot_weight(&self, a: &Local) -> Option<i64> {
        self.valuation(a)
    }
}
