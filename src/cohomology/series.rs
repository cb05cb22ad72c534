//! Chosen coefficients of a half-integral power of a polynomial with constant term 1.
//!
//! s = f^(h/2) satisfies n·sₙ = Σⱼ ((h/2 + 1)j − n)·fⱼ·s_{n−j}. Balls would lose v(n!) digits in
//! it, so the recurrence runs on centres and [`recurrence_precision`] bounds the error.

use crate::arith::flat::List;
use crate::arith::integer::{floor_log, prime_power};
use crate::arith::local::{Local, LocalField};
use crate::arith::modulus::copied;
use crate::arith::recurrence::{GiantSteps, Recurrence};
use crate::arith::ring::{Field, Ring};
use crate::arith::steps::{Stepper, Words};
use crate::control::Control;
use crate::error::{Error, Result};
use crate::limits;
use std::collections::VecDeque;
use std::ops::Range;

/// The indices n < length with (n + shift) mod stride < width.
#[derive(Clone, Copy, Debug)]
pub struct Windows {
    pub stride: u64,
    pub width: u64,
    pub shift: u64,
    pub length: u64,
}

impl Windows {
    pub fn all(length: usize) -> Self {
        Self { stride: 1, width: 1, shift: 0, length: length as u64 }
    }

    pub fn contains(&self, n: u64) -> bool {
        (n + self.shift) % self.stride < self.width
    }

    /// How many indices after a multiple of the stride are neither wanted nor such a multiple.
    fn gap(&self) -> u64 {
        if self.contains(1) {
            0
        } else {
            (self.stride - (1 + self.shift) % self.stride).min(self.stride - 1)
        }
    }

    /// The runs of consecutive indices within a range.
    fn runs(self, range: Range<u64>) -> impl Iterator<Item = Range<u64>> {
        let (start, end) = (range.start + self.shift, range.end + self.shift);
        let (first, stride, width) = match self.width == self.stride {
            true => (start, end.max(1), end),
            false => (start - start % self.stride, self.stride, self.width),
        };
        let runs =
            (first..end).step_by(stride as usize).map(move |n| n.max(start)..end.min(n + width));
        runs.filter(|run| !run.is_empty())
            .map(move |run| run.start - self.shift..run.end - self.shift)
    }

    /// How many indices lie below n.
    pub fn position(&self, n: u64) -> usize {
        let below = |n: u64| n / self.stride * self.width + (n % self.stride).min(self.width);
        (below(n + self.shift) - below(self.shift)) as usize
    }
}

/// The precision of the first `length` terms, when each equation of the recurrence holds
/// modulo π^defect.
///
/// The computed series s̃ has f·s̃′ − (h/2)·f′·s̃ = ε with v(ε) ≥ defect, so s̃ − s = s·∫ ε/(f·s).
/// Both s and 1/s are integral, and integrating divides by at most the length.
pub fn recurrence_precision(k: &LocalField, defect: i64, length: u64) -> i64 {
    defect - k.ramification() * floor_log(k.prime(), length)
}

/// The coefficients of f^(halves/2) in the windows. f(0) is 1, and f^(1/2) is integral.
pub fn half_power(
    k: &LocalField,
    f: &[Local],
    halves: i64,
    windows: Windows,
    control: &Control,
) -> Result<List> {
    let (series, terms) = (Series::new(k, f, halves, windows)?, f.len());
    let odd_word = k.prime().to_u64().filter(|&p| p > 2 && p < 1 << 62);
    let Some(p) = odd_word.filter(|_| k.level() == 0 && terms > 1) else {
        series.check_size(Pace::Dividing)?;
        return Ok(List::new(k, series.on_balls(control)?));
    };
    let recurrence = series.recurrence()?;
    let stepper = series.stepper(&recurrence, p);
    let pace = Pace::for_gap(&stepper, windows);
    series.check_size(pace)?;
    series.on_limbs(&stepper, pace, control)
}

/// How the indices between a multiple of p and the next window are crossed.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Pace {
    /// Like all others.
    Dividing,
    /// With one division at the end.
    Stepwise,
    /// In about √p steps.
    Giant,
}

impl Pace {
    /// The thresholds are where the methods were measured to cost the same. Giant steps cost √p
    /// for each entry of a matrix, and preparing them costs as much as four gaps.
    fn for_gap(stepper: &Stepper, windows: Windows) -> Self {
        let Recurrence { modulus, slope, .. } = stepper.recurrence;
        let (entries, width) = ((slope.len() + 1).pow(2), modulus.width());
        let weight = if stepper.words.is_some() { 220 } else { 70 };
        let share = 1.0 + 4.0 * windows.stride as f64 / windows.length as f64;
        match windows.gap() {
            gap if gap as f64 >= (weight * entries * width) as f64 * share * share => Self::Giant,
            32.. if width <= Stepper::WIDEST => Self::Stepwise,
            _ => Self::Dividing,
        }
    }
}

/// The recurrence n·sₙ = Σ (constantⱼ + n·slopeⱼ)·s_{n−j}, and the terms wanted.
struct Series<'k> {
    k: &'k LocalField,
    constant: Vec<Local>,
    slope: Vec<Local>,
    windows: Windows,
}

/// The terms between two looks at the caller's wish to stop.
const CHUNK: u64 = 1024;

impl<'k> Series<'k> {
    fn new(k: &'k LocalField, f: &[Local], halves: i64, windows: Windows) -> Result<Self> {
        let half = k.over(&k.one(), 2)?;
        let weigh = |(c, j): (&Local, i64)| k.mul(&k.times(c, (halves + 2) * j), &half);
        let constant = f[1..].iter().zip(1..).map(weigh).collect();
        Ok(Self { k, constant, slope: k.polys().neg(&f[1..]), windows })
    }

    fn check_size(&self, pace: Pace) -> Result<()> {
        // Giant steps keep two transforms of length about 2√p for each entry of a matrix.
        let entries = (self.slope.len() + 1).pow(2) * self.k.qp().modulus().width();
        let fits = match pace {
            Pace::Giant => {
                entries as u64 * 10 * self.windows.stride.isqrt() <= limits::TRANSFORM_WORDS
            }
            _ => self.windows.length <= limits::SERIES_TERMS,
        };
        fits.then_some(()).ok_or_else(|| {
            Error::limit("p is too large for Frobenius or the canonical subspace to this precision")
        })
    }

    /// The precision to which the centres of the weights stand for the weights.
    fn known(&self) -> i64 {
        let precisions = self.constant.iter().chain(&self.slope).map(|c| self.k.precision(c));
        precisions.fold(self.k.digits() * self.k.ramification(), i64::min)
    }

    fn precision(&self, defect: i64) -> Result<i64> {
        let precision = recurrence_precision(self.k, defect, self.windows.length);
        Some(precision)
            .filter(|&n| n >= 1)
            .ok_or_else(|| Error::precision("a power series has no digits"))
    }

    /// In any local field. Each sum shows how well its equation holds.
    fn on_balls(&self, control: &Control) -> Result<Vec<Local>> {
        let Self { k, constant, slope, windows } = self;
        let mut recent: VecDeque<_> = k.polys().padded(vec![k.one()], slope.len()).into();
        let mut kept: Vec<_> = windows.contains(0).then(|| k.one()).into_iter().collect();
        let mut defect = self.known();
        for n in (1..windows.length).step_by(CHUNK as usize) {
            control.check()?;
            let (before, end) = (k.int(n as i64 - 1), (n + CHUNK).min(windows.length));
            let mut weights: Vec<_> =
                constant.iter().zip(slope).map(|(a, b)| k.add(a, &k.mul(b, &before))).collect();
            let short = !k.qp().modulus().is_long();
            let reciprocals = short.then(|| k.reciprocals(n as i64..end as i64)).transpose()?;
            for index in n..end {
                weights.iter_mut().zip(slope).for_each(|(weight, step)| k.add_to(weight, step));
                let sum = k.dot(&weights, &recent);
                defect = defect.min(k.precision(&sum));
                let term = k.recentre(&match &reciprocals {
                    Some(reciprocals) => k.mul(&sum, &reciprocals[(index - n) as usize]),
                    None => k.over(&sum, index as i64)?,
                });
                kept.extend(windows.contains(index).then(|| term.clone()));
                recent.pop_back();
                recent.push_front(term);
            }
        }
        let error = k.big_o(self.precision(defect)?);
        Ok(kept.iter().map(|c| k.add(c, &error)).collect())
    }

    fn recurrence(&self) -> Result<Recurrence<'k>> {
        let [constant, slope] = [&self.constant, &self.slope]
            .map(|values| values.iter().map(|c| self.k.integral_limbs(c)).collect::<Result<_>>());
        Ok(Recurrence { modulus: self.k.qp().modulus(), constant: constant?, slope: slope? })
    }

    /// Small weights are sought only where they save time.
    fn stepper<'a>(&self, recurrence: &'a Recurrence<'a>, p: u64) -> Stepper<'a> {
        let useful = (self.windows.gap() >= 32 || recurrence.modulus.is_long()) && self.known() > 0;
        let words = useful.then(|| {
            let known = prime_power(self.k.prime(), self.known());
            Words::find(recurrence, known.numer(), self.windows.length)
        });
        Stepper { recurrence, words: words.flatten(), p }
    }

    /// Over Q_p for odd p. All terms are integral residues, and satisfy their equations with
    /// weights that are right modulo p^known. So that is the defect of every equation.
    fn on_limbs(&self, stepper: &Stepper, pace: Pace, control: &Control) -> Result<List> {
        let (qp, windows, precision) = (self.k.qp(), self.windows, self.precision(self.known())?);
        let (m, width, order) = (qp.modulus(), qp.modulus().width(), self.slope.len());
        let giant = (pace == Pace::Giant)
            .then(|| GiantSteps::new(stepper.recurrence, windows.stride, control))
            .transpose()?;
        let one = m.encode_word(1);
        let mut kept = Vec::with_capacity(windows.position(windows.length) * width);
        if windows.contains(0) {
            kept.extend_from_slice(&one);
        }
        // The last terms, oldest first.
        let (mut terms, mut n) = ([&vec![0; (order - 1) * width][..], &one].concat(), 1);
        while n < windows.length {
            control.check()?;
            if pace != Pace::Dividing && n % windows.stride == 1 {
                let count = windows.gap().min(windows.length - n);
                let mut state: Vec<_> =
                    terms.rchunks(width).chain([&one[..]]).map(copied).collect();
                match &giant {
                    Some(giant) => giant.advance(&mut state, n, count, control)?,
                    None => stepper.cross(&mut state, n, count, control)?,
                }
                let inverse = m
                    .inv(&state[order])
                    .map_err(|_| Error::internal("a gap holds a multiple of p"))?;
                terms = state[..order].iter().rev().flat_map(|x| m.mul(x, &inverse)).collect();
                n += count;
            }
            let mut end = (n + CHUNK).min(windows.length);
            if pace != Pace::Dividing {
                end = end.min(n.next_multiple_of(windows.stride) + 1);
            }
            stepper.extend(&mut terms, n..end)?;
            for run in windows.runs(n..end) {
                let [start, end] = [run.start, run.end].map(|i| (i - n) as usize + order);
                kept.extend_from_slice(&terms[start * width..end * width]);
            }
            terms.drain(..terms.len() - order * width);
            n = end;
        }
        Ok(List::of_residues(kept, precision))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::integer::Random;

    #[test]
    fn runs_hold_the_indices_of_the_windows() {
        let mut random = Random(5);
        for _ in 0..500 {
            let [stride, shift, start, count] =
                [9, 30, 40, 40].map(|n| random.between(1, n) as u64);
            let width = random.between(1, stride as i64) as u64;
            let (windows, range) =
                (Windows { stride, width, shift, length: 99 }, start..start + count);
            let expected = range.clone().filter(|&n| windows.contains(n));
            assert!(windows.runs(range).flatten().eq(expected), "{windows:?}, {start}, {count}");
        }
    }

    #[test]
    fn every_pace_gives_the_same_digits() {
        let mut random = Random(3);
        let control = Control::default();
        let sizes =
            [(3, 30, 2), (5, 200, 3), (67, 3, 3), (257, 12, 6), (1031, 40, 5), (263, 90, 4)];
        let sizes = sizes.into_iter().chain([(4099, 2, 4), (4093, 9, 1)]);
        for ((p, digits, degree), small) in sizes.flat_map(|size| [(size, true), (size, false)]) {
            let k = LocalField::base(&p.into(), digits + 3);
            let bound = prime_power(k.prime(), digits).into_numer_denom().0;
            let mut coefficient = |_| match small {
                true => k.over(&k.int(random.between(-99, 99)), 4).unwrap(),
                false => k.widen(&k.integer(&random.below(&bound)), digits + 3),
            };
            let f = Vec::from_iter([k.one()].into_iter().chain((0..degree).map(&mut coefficient)));
            let windows = Windows { stride: p, width: degree, shift: 11, length: p * (3 + 60 / p) };
            let series = Series::new(&k, &f, -5, windows).unwrap();
            let plain = k.answer(&series.on_balls(&control).unwrap(), digits).unwrap();
            assert_eq!(plain.coefficients().len(), windows.position(windows.length));
            let recurrence = series.recurrence().unwrap();
            let stepper = series.stepper(&recurrence, p);
            assert!(!small || p == 3 || stepper.words.is_some(), "p = {p}");
            let paces = [Pace::Dividing, Pace::Stepwise, Pace::Giant];
            for &pace in &paces[..if p > 32 { 3 } else { 1 }] {
                let terms = series.on_limbs(&stepper, pace, &control).unwrap().into_balls(&k);
                assert_eq!(k.answer(&terms, digits).unwrap(), plain, "p = {p}, {pace:?}");
            }
        }
    }
}
