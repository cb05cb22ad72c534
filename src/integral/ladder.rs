//! Taking each step of a chain with no more digits than it needs.
//!
//! The working precision is set by the worst steps: in high genus, those whose divisor has a point
//! near infinity. So a step is tried on rungs of more and more digits, until it keeps enough. Each
//! try is a step on balls, and its residual is then moved to an exact divisor by a [`Move`] whose
//! bound is recorded. So the choice of a rung decides the time, and no digit.

use super::chain::polynomial_part;
use super::local_curve::LocalCurve;
use super::logarithm::Product;
use super::probe::Probe;
use super::recentre::{Move, refined, relative_precision};
use crate::arith::integer::log2;
use crate::arith::local::{Local, LocalField};
use crate::curve::mumford::Mumford;
use crate::error::Result;
use crate::jacobian::secant::{Secant, Secants};
use std::cell::{OnceCell, RefCell};
use std::collections::BTreeMap;

/// So many steps of one kind start from the lowest rung.
const TRIALS: u32 = 3;

/// The curve and the probes at fewer digits.
struct Rung {
    k: LocalField,
    f: Vec<Local>,
    probes: Vec<Probe>,
}

/// The residual of a function and the function's own terms, at the full precision again.
pub struct Step {
    pub divisor: Mumford<Local>,
    pub holomorphic: Vec<Local>,
    pub values: Vec<Product>,
    /// For each form and then each probe, the valuation of the integral skipped.
    pub bounds: Vec<i64>,
}

/// How far up a step may go.
#[derive(Clone, Copy, PartialEq)]
pub enum Reach {
    Any,
    /// To the rung after the lowest that has served, while the residual is no larger than the
    /// divisors that go in.
    Usual,
}

pub struct Ladder<'a> {
    curve: &'a LocalCurve,
    forms: &'a [Vec<Local>],
    probes: &'a [Probe],
    /// The digits that a step must keep, in powers of π.
    needed: i64,
    /// Each has twice the digits of the one before.
    rungs: Vec<(i64, OnceCell<Rung>)>,
    /// By the size of the divisors that go in: the steps taken, and the lowest rung that served.
    history: RefCell<BTreeMap<i64, (u32, usize)>>,
}

fn import_divisor(to: &LocalField, from: &LocalField, divisor: &Mumford<Local>) -> Mumford<Local> {
    Mumford { u: to.import_all(from, &divisor.u), v: to.import_all(from, &divisor.v) }
}

impl<'a> Ladder<'a> {
    /// If it saves time. After the first attempt a step keeps a fixed part of the spare digits, so
    /// that what it keeps grows as they do.
    pub fn new(
        curve: &'a LocalCurve,
        forms: &'a [Vec<Local>],
        probes: &'a [Probe],
        target: i64,
    ) -> Option<Self> {
        let (k, bits) = (&curve.k, log2(curve.k.prime()));
        let share = (k.digits() - target) / if curve.round == 0 { 48 } else { 8 };
        let needed = target + share.max((24.0 / bits) as i64).max(4);
        let limbs = |digits: i64| ((digits as f64 * bits + 1.001) / 64.0).ceil();
        // On few limbs in low genus a rung saves little, and the digits given up can cost an attempt.
        let width = k.qp().modulus().width();
        if width <= if curve.genus() > 3 { 4 } else { 8 } || k.qp().is_composite() {
            return None;
        }
        let widths = std::iter::successors(Some(limbs(needed + 4)), |n| Some(2.0 * n));
        let rung = |n: f64| (((64.0 * n - 1.001) / bits) as i64, OnceCell::new());
        let rungs = Vec::from_iter(widths.take_while(|&n| 1.5 * n < width as f64).map(rung));
        let (needed, history) = (needed * k.ramification(), RefCell::default());
        (!rungs.is_empty()).then_some(Self { curve, forms, probes, needed, rungs, history })
    }

    /// The same with nothing tracked.
    pub fn bare(&self) -> Self {
        let rungs = self.rungs.iter().map(|&(digits, _)| (digits, OnceCell::new())).collect();
        Self { forms: &[], probes: &[], rungs, history: self.history.clone(), ..*self }
    }

    fn rung(&self, index: usize) -> &Rung {
        let (digits, rung) = &self.rungs[index];
        rung.get_or_init(|| {
            let k = self.curve.k.with_digits(*digits);
            let probes = self.probes.iter().map(|probe| probe.over(&k)).collect();
            Rung { f: k.import_all(&self.curve.k, &self.curve.f), probes, k }
        })
    }

    /// The step through the function that `secant` finds from these divisors, if a rung serves.
    pub fn step<const N: usize>(
        &self,
        divisors: [&Mumford<Local>; N],
        secant: impl Fn(&Secants<LocalField>, &[Mumford<Local>]) -> Result<Secant<LocalField>>,
        reach: Reach,
    ) -> Option<Step> {
        let size = divisors.iter().map(|divisor| self.curve.k.content(&divisor.u)).min()?;
        let mut history = self.history.borrow_mut();
        let (count, lowest) = history.entry(size).or_insert((0, self.rungs.len()));
        let first = if *count < TRIALS { 0 } else { *lowest };
        *count = count.saturating_add(1);
        let end = if reach == Reach::Any { usize::MAX } else { *lowest + 2 };
        for index in first..end.min(self.rungs.len()) {
            let Rung { k, f, .. } = self.rung(index);
            let divisors = divisors.map(|d| refined(k, f, import_divisor(k, &self.curve.k, d)));
            let function = secant(&Secants { k, f }, &divisors).ok();
            let is_larger = function.as_ref().is_none_or(|f| k.content(&f.residual.u) < size);
            if reach == Reach::Usual && index >= *lowest && is_larger {
                break;
            }
            if let Some(step) = function.and_then(|f| self.finish(self.rung(index), f)) {
                *lowest = index.min(*lowest);
                return Some(step);
            }
        }
        None
    }

    /// The step, if the divisor and all the terms keep the digits needed.
    fn finish(&self, Rung { k, f, probes }: &Rung, function: Secant<LocalField>) -> Option<Step> {
        let (wide, law) = (&self.curve.k, Secants { k, f });
        let along = Move::new(k, f, &function.residual).ok()?;
        let bounds = along.bounds(k, self.forms, probes).ok()?;
        let (of_forms, of_probes) = bounds.split_at(self.forms.len());
        // Near infinity a divisor needs more digits, so that v can be refined later.
        let far = 2 * law.genus() as i64 * k.content(&along.divisor.u);
        let kept = relative_precision(k, &function.residual)
            .min(relative_precision(k, &along.divisor) + far);
        if of_forms.iter().chain([&kept]).any(|&digits| digits < self.needed) {
            return None;
        }
        let own = match self.forms {
            [] => Vec::new(),
            _ => polynomial_part(&law, &function).ok()?,
        };
        let value = |((probe, whole), &bound): ((&Probe, &Probe), &i64)| {
            let (value, l) = (probe.evaluate(&function, law.genus()).ok()?, &probe.field);
            let needed = self.needed * (l.ramification() / k.ramification());
            (value.digits(l).min(bound) >= needed).then(|| value.import(&whole.field, l))
        };
        let values =
            probes.iter().zip(self.probes).zip(of_probes).map(value).collect::<Option<_>>()?;
        // The move holds for every u in the ball that the rung calls exact.
        let Mumford { u, v } = import_divisor(wide, k, &along.divisor);
        let divisor = Mumford { u: wide.recentre_all(&u), v };
        (own.iter().all(|c| k.precision(c) >= self.needed)).then(|| Step {
            divisor,
            holomorphic: wide.import_all(k, &own),
            values,
            bounds,
        })
    }
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;
    use crate::arith::ring::Ring;
    use crate::cohomology::basis::Basis;
    use crate::control::Control;
    use crate::integral::chain::{Chain, Tracked};
    use crate::integral::probe::LocalPiece;

    /// A curve of genus 3 with its forms, a point to multiply, and a probe at another point.
    pub fn sample(k: &LocalField) -> (LocalCurve, Vec<Vec<Local>>, LocalPiece, [Probe; 1]) {
        let f = [1, -1, 3, 0, -2, 0, -1, 1].map(|c| k.int(c)).to_vec();
        let forms = Basis::new(k, &f).unwrap().forms;
        let curve = LocalCurve::new(k, f, 0, false, &Control::default()).unwrap();
        let [piece, pole] = [0, 1].map(|x| {
            LocalPiece::Ordinary(curve.law().through_points(&[[k.int(x), k.one()]]).unwrap())
        });
        (curve, forms, piece, [Probe::new(k, 3, &pole, None).unwrap()])
    }

    /// All that the end of a chain holds, to these digits.
    pub fn outcome(k: &LocalField, end: Tracked, digits: i64) -> (crate::Padic, rug::Rational) {
        let log = end.products[0].log(k).unwrap();
        let values = [end.divisor.u, end.divisor.v, end.holomorphic, vec![log.finite]];
        (k.answer(&values.concat(), digits).unwrap(), log.order)
    }

    /// At these primes the chain meets divisors near infinity, so it climbs the ladder.
    #[test]
    fn a_chain_on_rungs_agrees_with_the_plain_one() {
        const TARGET: i64 = 8;
        for (p, digits) in [(5, 500), (11, 300), (101, 150)] {
            let (k, control) = (LocalField::base(&p.into(), digits), Control::default());
            let (curve, forms, piece, probes) = sample(&k);
            // A chain that is not strict keeps all its digits.
            let [laddered, plain] = [true, false].map(|strict| {
                let chain = Chain::new(&curve, &forms, &probes, TARGET, strict, &control);
                let frame = chain.into_frame().unwrap().0;
                let start = frame.load(std::slice::from_ref(&piece), &[1.into()]).unwrap();
                let end = frame.multiply(&start, &0x5bd1_e995_9e37_79b9_u64.into()).unwrap();
                let skipped = frame.law.errors.iter().map(|error| error.get()).min().unwrap();
                (outcome(&k, end, TARGET), skipped)
            });
            assert_eq!(laddered.0, plain.0, "p = {p}");
            assert!((TARGET..digits / 3).contains(&laddered.1), "p = {p}: {}", laddered.1);
            assert!(plain.1 > digits / 3, "p = {p}: {}", plain.1);
        }
    }
}
