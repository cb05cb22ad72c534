//! The group law with its reciprocity terms: Miller's algorithm for all forms at once.

use super::detour::Route;
use super::ladder::{Ladder, Reach, Step};
use super::local_curve::{BaseDisc, LocalCurve};
use super::logarithm::Product;
use super::probe::{LocalPiece, Probe};
use super::recentre::{Move, refined, relative_precision};
use crate::arith::local::{Local, LocalField};
use crate::arith::qp::INFINITE;
use crate::arith::ring::Ring;
use crate::control::Control;
use crate::error::{Error, Result};
use crate::jacobian::frame::{Frame, Residuals, straight_tangents};
use crate::jacobian::secant::{Mumford, Secant, Secants};
use rug::Integer;
use std::array::from_fn;
use std::cell::Cell;

/// The divisor R + div φ, by R and by what the integrals over div φ need of φ.
#[derive(Clone)]
pub struct Tracked {
    pub divisor: Mumford<Local>,
    /// Ψ(ν) = holomorphic·dx/y for the odd form ν with residues div(φ/wφ).
    pub holomorphic: Vec<Local>,
    /// φ(E − wE) for each probe E.
    pub products: Vec<Product>,
}

impl Tracked {
    /// The divisor alone.
    pub fn bare(&self) -> Self {
        Self { divisor: self.divisor.clone(), holomorphic: Vec::new(), products: Vec::new() }
    }
}

/// The law on [`Tracked`] divisors.
pub struct Chain<'a> {
    pub curve: &'a LocalCurve,
    /// The numerators of the ρ_j; none if only valuations are wanted.
    pub forms: &'a [Vec<Local>],
    pub probes: &'a [Probe],
    /// Divisors are recentred once they have fewer digits than this, in powers of π.
    pub threshold: i64,
    /// The work stops early if an error grows past this.
    pub floor: i64,
    /// For each form and then each probe, the valuation of all the integrals skipped. Later
    /// steps multiply them by integers only.
    pub errors: Vec<Cell<i64>>,
    pub control: &'a Control<'a>,
    ladder: Option<Ladder<'a>>,
}

/// The polynomial part of d log(φ/wφ) = (2f·(ab′ − a′b) + ab·f′)/(a² − b²f)·dx/y below x^g. The
/// rest is ν of the zeros of φ, and Ψ kills the sum.
pub(super) fn polynomial_part(
    law: &Secants<LocalField>,
    function: &Secant<LocalField>,
) -> Result<Vec<Local>> {
    let (k, polys, g) = (law.k, law.k.polys(), law.genus());
    let length = g + 1 + function.drop;
    let [a, b, f] = law.at_infinity(&function.a, &function.b, function.weight, length);
    let product = |x: &[Local], y: &[Local]| polys.mul_truncated(x, y, length);
    let euler =
        |x: &[Local], c: i64| x.iter().zip(0..).map(|(x, i)| k.times(x, c * i)).collect::<Vec<_>>();
    let wronskian = polys.sub(&product(&euler(&a, 2), &b), &product(&a, &euler(&b, 2)));
    let top = polys.sub(&product(&f, &wronskian), &product(&product(&a, &b), &euler(&f, 1)));
    let quotient =
        polys.series_div(&polys.padded(top, length)[function.drop..], &function.norm_top, g + 1)?;
    Ok(quotient.into_iter().skip(1).rev().collect())
}

impl<'a> Chain<'a> {
    /// A law that should keep `target` p-adic digits; `strict` gives up when it cannot.
    pub fn new(
        curve: &'a LocalCurve,
        forms: &'a [Vec<Local>],
        probes: &'a [Probe],
        target: i64,
        strict: bool,
        control: &'a Control<'a>,
    ) -> Self {
        let (digits, e) = (curve.k.digits(), curve.k.ramification());
        let threshold = e * (digits - (digits - target) / 3);
        let errors = vec![Cell::new(INFINITE); forms.len() + probes.len()];
        Self {
            curve,
            forms,
            probes,
            threshold,
            floor: if strict { e * target } else { -INFINITE },
            errors,
            control,
            // Wide input has no digits to spare.
            ladder: Ladder::new(curve, forms, probes, target)
                .filter(|_| strict || forms.is_empty()),
        }
    }

    /// The same law with nothing tracked.
    pub fn bare(&self) -> Self {
        let ladder = self.ladder.as_ref().map(Ladder::bare);
        Self { forms: &[], probes: &[], errors: Vec::new(), ladder, ..*self }
    }

    /// The frame on the curve's auxiliary points, with the discs of its base.
    pub fn into_frame(self) -> Result<(Frame<Self>, Vec<BaseDisc>)> {
        let discs = self.curve.auxiliary(self.probes, self.curve.genus())?;
        let points: Vec<_> = discs.iter().map(|disc| disc.point.clone()).collect();
        let divisor = self.curve.law().through_points(&points)?;
        let products = self.probes.iter().map(|probe| Product::one(&probe.field)).collect();
        Ok((Frame::new(self, Tracked { divisor, holomorphic: Vec::new(), products })?, discs))
    }

    /// Minus the sum of `zeros`, through a function that vanishes on them.
    fn residual(
        &self,
        zeros: &[&Tracked],
        function: Secant<LocalField>,
        evaluate: impl Fn(&Probe, &Secant<LocalField>) -> Result<Product>,
    ) -> Result<Tracked> {
        self.control.check()?;
        let law = self.curve.law();
        let own =
            if self.forms.is_empty() { Vec::new() } else { polynomial_part(&law, &function)? };
        let values =
            self.probes.iter().map(|probe| evaluate(probe, &function)).collect::<Result<_>>()?;
        let mut divisor = function.residual;
        if relative_precision(law.k, &divisor) < self.threshold {
            let along = Move::new(law.k, law.f, &divisor)?;
            self.record(&along.bounds(law.k, self.forms, self.probes)?)?;
            divisor = along.divisor;
        }
        self.track(divisor, zeros, own, values)
    }

    /// A residual, given the other zeros of its function and the function's own terms.
    fn track(
        &self,
        divisor: Mumford<Local>,
        zeros: &[&Tracked],
        own: Vec<Local>,
        values: Vec<Product>,
    ) -> Result<Tracked> {
        let polys = self.curve.k.polys();
        let holomorphic = zeros.iter().fold(own, |sum, zero| polys.sub(&sum, &zero.holomorphic));
        let product = |(i, (probe, value)): (usize, (&Probe, Product))| {
            let times =
                |product: Product, zero: &&Tracked| product.mul(&probe.field, &zero.products[i]);
            Ok(zeros.iter().try_fold(value, times)?.inverse())
        };
        let products =
            self.probes.iter().zip(values).enumerate().map(product).collect::<Result<_>>()?;
        Ok(Tracked { divisor, holomorphic, products })
    }

    /// Adds the integrals along a move to those skipped.
    fn record(&self, bounds: &[i64]) -> Result<()> {
        for (error, &bound) in self.errors.iter().zip(bounds) {
            error.set(error.get().min(bound));
            if error.get() < self.floor {
                return Err(Error::precision("the group law has lost too many digits"));
            }
        }
        Ok(())
    }

    /// sum + 2E for `side` 0, sum + 2·wE for `side` 1.
    fn add_piece_twice(
        &self,
        sum: &Tracked,
        piece: &LocalPiece,
        index: usize,
        side: usize,
    ) -> Result<Tracked> {
        let (law, k, g) = (self.curve.law(), &self.curve.k, self.curve.genus());
        let through = |sum: &Tracked, function, others: &[Local], index| {
            let evaluate = |probe: &Probe, function: &Secant<LocalField>| match probe.piece {
                Some(own) if Some(own) == index => {
                    probe.evaluate_at_tangent(function, g, others, side)
                }
                _ => probe.evaluate(function, g),
            };
            Ok(self.opposite(&self.residual(&[sum], function, evaluate)?))
        };
        let sum = &Tracked { divisor: refined(k, law.f, sum.divisor.clone()), ..sum.clone() };
        let divisor = match piece {
            LocalPiece::Ordinary(divisor) if side == 0 => divisor,
            LocalPiece::Ordinary(divisor) => &law.opposite(divisor),
            LocalPiece::SplitInfinity(Some(slope)) => {
                let function =
                    law.tangent_at_infinity(&k.times(slope, 1 - 2 * side as i64), &sum.divisor)?;
                return through(sum, function, &sum.divisor.u, Some(index));
            }
            _ => return Ok(sum.clone()),
        };
        if divisor.u.len() <= g + 1 {
            return through(sum, law.tangent(divisor, &sum.divisor)?, &sum.divisor.u, Some(index));
        }
        // 2E may be principal, and the residual then opposite to `sum`: go by way of a point Q.
        let detour = self.curve.auxiliary(self.probes, g + 1)?.swap_remove(g).point;
        let function = law.tangent(&law.with_point(divisor, &detour)?, &sum.divisor)?;
        let back = law.opposite(&law.through_points(&[detour])?);
        let sum = through(
            sum,
            function,
            &k.polys().mul(&sum.divisor.u, &k.polys().square(&back.u)),
            Some(index),
        )?;
        through(&sum, law.tangent(&back, &sum.divisor)?, &[], None)
    }

    fn take(&self, step: Step, zeros: [&Tracked; 3]) -> Result<Tracked> {
        self.control.check()?;
        self.record(&step.bounds)?;
        self.track(step.divisor, &zeros, step.holomorphic, step.values)
    }

    /// The residual of a tangent, if it needs no more digits than most do.
    pub(super) fn cheap_tangent(&self, twice: &Tracked, other: &Tracked) -> Option<Tracked> {
        let secant = |law: &Secants<_>, divisors: &[_]| law.tangent(&divisors[0], &divisors[1]);
        let step =
            self.ladder.as_ref()?.step([&twice.divisor, &other.divisor], secant, Reach::Usual)?;
        self.take(step, [twice, twice, other]).ok()
    }

    /// Minus the sum of `zeros`, through the function that `secant` finds from the distinct ones.
    fn step<const N: usize>(
        &self,
        zeros: [&Tracked; 3],
        distinct: [&Tracked; N],
        secant: impl Fn(&Secants<LocalField>, [&Mumford<Local>; N]) -> Result<Secant<LocalField>>,
    ) -> Result<Tracked> {
        let (law, divisors) = (self.curve.law(), distinct.map(|tracked| &tracked.divisor));
        let function = match &self.ladder {
            None => secant(&law, divisors)?,
            Some(ladder) => {
                let secant =
                    |law: &Secants<_>, divisors: &[_]| secant(law, from_fn(|i| &divisors[i]));
                if let Some(step) = ladder.step(divisors, secant, Reach::Any) {
                    return self.take(step, zeros);
                }
                secant(&law, &divisors.map(|divisor| refined(law.k, law.f, divisor.clone())))?
            }
        };
        self.residual(&zeros, function, |probe, function| probe.evaluate(function, law.genus()))
    }
}

impl Residuals for Chain<'_> {
    type Divisor = Tracked;

    fn chord(&self, divisors: [&Tracked; 3]) -> Result<Tracked> {
        self.step(divisors, divisors, |law, divisors| law.chord(divisors))
    }

    fn tangent(&self, twice: &Tracked, other: &Tracked) -> Result<Tracked> {
        self.step([twice, twice, other], [twice, other], |law, [a, b]| law.tangent(a, b))
    }

    /// With fewer than five residues, a detour is seldom clear of infinity itself.
    fn tangents(
        &self,
        start: &Tracked,
        others: [&Tracked; 2],
        digits: &[bool],
        known: [&Tracked; 2],
    ) -> Result<Tracked> {
        match self.ladder.is_some()
            && digits.len() > 8
            && *self.curve.k.residue_field().order() >= 5
        {
            true => Route::new(self, known).tangents(start, others, digits),
            false => straight_tangents(self, start, others, digits),
        }
    }

    fn osculant(&self, thrice: &Tracked) -> Result<Tracked> {
        self.step([thrice; 3], [thrice], |law, [divisor]| law.osculant(divisor))
    }

    fn opposite(&self, tracked: &Tracked) -> Tracked {
        Tracked {
            divisor: self.curve.law().opposite(&tracked.divisor),
            holomorphic: self.curve.k.polys().neg(&tracked.holomorphic),
            products: tracked.products.iter().cloned().map(Product::inverse).collect(),
        }
    }
}

impl Frame<Chain<'_>> {
    /// B + 2·Σ nᵢEᵢ. Doubling spares the parity of the degree, and odd forms do not see the rest
    /// of a divisor.
    pub fn load(&self, pieces: &[LocalPiece], multiplicities: &[Integer]) -> Result<Tracked> {
        /// Up to this multiplicity, adding a piece again is cheaper than multiplying it.
        const REPEATS: u32 = 4;
        let mut sum = self.base.clone();
        for (index, (piece, n)) in pieces.iter().zip(multiplicities).enumerate() {
            if let Some(repeats) = n.as_abs().to_u32().filter(|&repeats| repeats <= REPEATS) {
                for _ in 0..repeats {
                    sum = self.law.add_piece_twice(&sum, piece, index, usize::from(*n < 0))?;
                }
            } else {
                let multiple =
                    self.multiply(&self.law.add_piece_twice(&self.base, piece, index, 0)?, n)?;
                sum = self.add(&multiple, &sum)?;
            }
        }
        Ok(sum)
    }
}
