//! The outermost loop of an operation: it raises the working precision until the answers have the
//! digits asked for, or all that inexact input leaves them, and cuts them there.

use super::jet::{Jet, Jets};
use super::local::{Local, LocalField};
use super::retry::{Attempt, Schedule, with_digits_for_genus};
use crate::arith::padic::Padic;
use crate::arith::place::Completion;
use crate::control::Control;
use crate::error::{Cause, Error, ErrorKind, Result};
use rug::Integer;
use std::cell::RefCell;

/// As `prec` with inexact input: each value gets all the digits that can be proved of it.
pub const ALL_DIGITS: i64 = i64::MIN;

/// How inexact input enters a computation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inputs {
    /// By its centre, with a bound for the variation. This keeps the digits.
    Centred,
    /// As wide balls. This loses many, but needs no room around the input.
    Wide,
}

/// What one run knows of one value.
#[derive(Clone, Copy)]
struct Known {
    digits: i64,
    /// Whether the variation is what limits them, so that more working digits are of no use.
    settled: bool,
    /// Whether a derivative is certainly as large as the variation, so that no method gives more.
    sharp: bool,
}

/// One run of an operation, which turns its balls into answers.
pub struct Rounding {
    pub attempt: Attempt,
    pub inputs: Inputs,
    /// The most digits that an answer gets.
    most: i64,
    known: RefCell<Vec<Known>>,
}

impl Rounding {
    fn new(attempt: Attempt, inputs: Inputs, most: i64) -> Self {
        Self { attempt, inputs, most, known: RefCell::default() }
    }

    fn cut(
        &self,
        base: &LocalField,
        coefficients: &[Local],
        jets: &Jets,
        x: &Jet,
    ) -> Result<Padic> {
        let digits = coefficients.iter().map(|c| base.precision(c)).fold(self.most, i64::min);
        let settled = !x.is_constant() && jets.spread(x) <= jets.k.precision(&x.centre);
        let sharp =
            settled && x.gradient.iter().any(|c| jets.k.valuation(c) == Some(jets.spread(x)));
        self.known.borrow_mut().push(Known { digits, settled, sharp });
        base.answer(coefficients, digits)
    }

    /// An element of Q_p.
    pub fn in_base(&self, base: &LocalField, x: &Jet) -> Result<Padic> {
        let jets = Jets::new(base);
        self.cut(base, &[jets.enclosure(x)], &jets, x)
    }

    /// An element of a completion.
    pub fn value(&self, completion: &Completion, x: &Jet) -> Result<Padic> {
        let jets = Jets::new(completion.field());
        let coefficients = completion.coordinates(&jets.enclosure(x))?;
        self.cut(jets.k.subfield(0), &coefficients, &jets, x)
    }

    pub fn values(&self, completion: &Completion, xs: &[Jet]) -> Result<Vec<Padic>> {
        xs.iter().map(|x| self.value(completion, x)).collect()
    }

    pub fn matrix(&self, completion: &Completion, rows: &[Vec<Jet>]) -> Result<Vec<Vec<Padic>>> {
        rows.iter().map(|row| self.values(completion, row)).collect()
    }
}

/// The digits that an operation is to give, and those that it was given.
#[derive(Clone, Copy)]
pub struct Demand<'a> {
    pub p: &'a Integer,
    /// It sets the first working precision; 1 where no group law runs.
    pub genus: usize,
    pub prec: i64,
    /// The largest precision among the inexact inputs, if there are any.
    pub given: Option<i64>,
}

fn least(known: &[Known]) -> i64 {
    known.iter().map(|value| value.digits).min().unwrap_or(i64::MAX)
}

fn no_digit(cause: &Error) -> Error {
    Error::coarse(format!(
        "the inputs have too few digits to prove any digit of the answer: {}",
        cause.message()
    ))
}

impl Demand<'_> {
    pub fn meet<T>(
        self,
        control: &Control,
        mut compute: impl FnMut(&Rounding) -> Result<T>,
    ) -> Result<T> {
        let Some(given) = self.given.map(|given| given.max(1)) else {
            return self.exactly(control, compute);
        };
        let answer = |(digits, value): (i64, T)| match digits < self.prec {
            true => Err(Error::known_only_to(self.p, digits)),
            false => Ok(value),
        };
        let (known, value) = match self.centred(given, control, &mut compute) {
            Err(error) if error.cause() == Some(Cause::CoarseInput) => {
                return answer(
                    self.wide(given, 0, control, compute)?.ok_or_else(|| no_digit(&error))?,
                );
            }
            result => result?,
        };
        // The bound for the variation is of the first order. Near its limits plain balls can beat it.
        let (fewest, wanted) =
            (least(&known), if self.prec == ALL_DIGITS { given } else { self.prec });
        if fewest >= wanted || known.iter().any(|value| value.digits == fewest && value.sharp) {
            return answer((fewest, value));
        }
        answer(self.wide(given, fewest.max(0), control, compute)?.unwrap_or((fewest, value)))
    }

    fn exactly<T>(
        self,
        control: &Control,
        mut compute: impl FnMut(&Rounding) -> Result<T>,
    ) -> Result<T> {
        with_digits_for_genus(self.genus, self.p, self.prec, None, control, |attempt| {
            let rounding = Rounding::new(attempt, Inputs::Centred, self.prec);
            let value = compute(&rounding)?;
            let digits = least(&rounding.known.borrow());
            if digits < self.prec { Err(Error::known_only_to(self.p, digits)) } else { Ok(value) }
        })
    }

    /// With no `prec`, a value that does not depend on the inexact input has to stop somewhere.
    fn most(self, given: i64) -> i64 {
        if self.prec == ALL_DIGITS { 2 * given + 8 } else { self.prec }
    }

    /// A shortfall is reported only when two runs past the input's precision agree on it. A call
    /// that asks for the digits reported goes on until the same happens, so it finds them.
    fn centred<T>(
        self,
        given: i64,
        control: &Control,
        compute: &mut impl FnMut(&Rounding) -> Result<T>,
    ) -> Result<(Vec<Known>, T)> {
        let (most, past) = (self.most(given), given + 2);
        let mut schedule = Schedule::new(self.genus, self.p, most.min(past));
        let mut earlier: Vec<Known> = Vec::new();
        loop {
            control.check()?;
            let attempt = schedule.attempt(true);
            let rounding = Rounding::new(attempt, Inputs::Centred, most);
            let value = match compute(&rounding) {
                Err(error) if error.kind() == ErrorKind::Precision => {
                    let blamed = error.cause() == Some(Cause::CoarseInput);
                    let ample = attempt.round >= if blamed { 2 } else { 6 };
                    if ample && attempt.digits > 2 * given {
                        return Err(error.blame_input());
                    }
                    schedule.advance(&error)?;
                    continue;
                }
                result => result?,
            };
            let known = rounding.known.into_inner();
            let stalled = |i: usize| earlier.get(i).is_some_and(|e| e.digits >= known[i].digits);
            let (fewest, mut values) = (least(&known), known.iter().enumerate());
            let is_final = match self.prec {
                ALL_DIGITS => {
                    values.all(|(i, value)| value.digits >= most || value.settled || stalled(i))
                }
                _ => {
                    fewest >= most || values.any(|(i, value)| value.digits == fewest && stalled(i))
                }
            };
            if is_final {
                return Ok((known, value));
            }
            let unbounded = |value: &Known| value.digits >= attempt.target && !value.settled;
            let (open, target) = (known.iter().any(unbounded), attempt.target);
            let open = open && (self.prec == ALL_DIGITS || fewest >= target);
            schedule.aim(if open { most.min(2 * target + 8) } else { past }.max(target + 4));
            schedule.advance(&Error::known_only_to(self.p, fewest))?;
            earlier = if target >= past { known } else { Vec::new() };
        }
    }

    /// A value with more digits than `fewest`, and their number, if wide balls give one.
    ///
    /// What they give depends on the auxiliary points, so the best of some runs is taken. Those do
    /// not depend on `prec`, and a call for the digits reported repeats them.
    fn wide<T>(
        self,
        given: i64,
        fewest: i64,
        control: &Control,
        mut compute: impl FnMut(&Rounding) -> Result<T>,
    ) -> Result<Option<(i64, T)>> {
        let (most, mut best) = (self.most(given), None::<(i64, T)>);
        let mut schedule = Schedule::new(self.genus, self.p, given);
        for run in 1..=if fewest > 0 { 4 } else { 10 } {
            control.check()?;
            let rounding = Rounding::new(schedule.attempt(false), Inputs::Wide, most);
            match compute(&rounding) {
                Err(error) if error.kind() == ErrorKind::Precision => {}
                result => {
                    let (value, digits) = (result?, least(&rounding.known.borrow()));
                    if digits >= most {
                        return Ok(Some((digits, value)));
                    }
                    best = best.filter(|best| best.0 >= digits).or(Some((digits, value)));
                }
            }
            // Well past the input's digits, only other points can help.
            let cause = if run < 4 { Cause::CoarseInput } else { Cause::SpecialPosition };
            if schedule.advance(&Error::precision("too few digits").caused_by(cause)).is_err() {
                break;
            }
        }
        Ok(best.filter(|best| best.0 > fewest))
    }
}
