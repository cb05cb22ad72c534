//! Finding a multiple of a class that lies in the discs of the base. Arrival there is checked,
//! so guesses and searches cost time but never a digit.

use super::chain::{Chain, Tracked};
use super::local_curve::BaseDisc;
use crate::arith::integer::{ceil_div, coprime_part, log2};
use crate::arith::local::{Local, LocalField};
use crate::arith::padic::Padic;
use crate::arith::ring::{Field, Ring};
use crate::curve::mumford::Mumford;
use crate::error::{Error, Result};
use crate::jacobian::frame::{Frame, cheaper_sign, fingerprint};
use crate::limits;
use rug::Integer;
use rug::ops::Pow;

/// B + multiple·x, with one point in each disc of B.
pub struct Arrival {
    pub end: Tracked,
    pub multiple: Integer,
    /// The factor of the multiple that the guess lacked, powers of p aside.
    pub discovered: Integer,
    /// The x-coordinates of those points, less those of B.
    pub offsets: Vec<Local>,
}

/// The offsets of the points of a divisor, if it has one in each disc.
fn offsets(k: &LocalField, discs: &[BaseDisc], divisor: &Mumford<Local>) -> Option<Vec<Local>> {
    let inside = |disc: &BaseDisc| {
        k.isolating_radius(&divisor.u, &disc.point[0]).is_some_and(|r| r > disc.radius)
    };
    let offset = |BaseDisc { point: [x, y], radius }: &BaseDisc| {
        let root = k.refine_root(&divisor.u, x).ok()?;
        let (offset, ratio) = (k.sub(&root, x), k.div(&k.polys().eval(&divisor.v, &root), y).ok()?);
        let same_sheet = k.least_valuation(&k.sub(&ratio, &k.one())) > k.valuation_of_two();
        (same_sheet && k.least_valuation(&offset) > *radius).then_some(offset)
    };
    discs.iter().all(inside).then(|| discs.iter().map(offset).collect())?
}

/// What to try next on a multiple that is not yet in the discs.
enum Remedy {
    /// The class may be in the formal group, or have order a power of p in the special fibre.
    PowerOfP,
    /// The reduction may be additive, with a group of components that the guess does not cover.
    SmallPrimes,
    /// The guess may lack a factor, which a search of this many baby steps looks for.
    Search(u64),
}

/// How much has been tried since the last factor was found.
struct Effort {
    /// The powers of p taken, those allowed before a search, and the most that the digits bear.
    powers: i64,
    budget: i64,
    most_powers: i64,
    steps: u64,
    /// The baby steps beyond which more digits and other auxiliary points are tried first.
    most_steps: u64,
    /// The most digits to which a multiple has agreed with B.
    nearest: i64,
    /// The searches in vain.
    failures: u32,
}

impl Effort {
    /// A component group of order p² or more is common only below p = 64. A guess that lacks the
    /// order of a torus or a curve lacks about p, and each attempt searches 16 times as far.
    fn new(k: &LocalField, round: u32) -> Self {
        let (bits, most_powers) = (log2(k.prime()), (k.digits() / 2).max(2));
        let budget = (1 + (6.0 / bits) as i64).min(most_powers);
        let most_steps = (bits.min(20.0).exp2() as u64).max(16).saturating_mul(1 << (2 * round));
        Self { powers: 0, budget, most_powers, steps: 8, most_steps, nearest: 0, failures: 0 }
    }

    /// While powers of p bring the divisor nearer to B, nothing else is missing.
    fn remedy(&mut self, near: i64) -> Remedy {
        if self.failures == 1 {
            self.failures += 1;
            return Remedy::SmallPrimes;
        }
        let converging = near > self.nearest;
        self.nearest = if self.powers == 0 { near } else { self.nearest.max(near) };
        if self.powers < self.budget || (converging && self.powers < self.most_powers) {
            self.powers += 1;
            return Remedy::PowerOfP;
        }
        Remedy::Search(self.steps)
    }

    /// After a search in vain: more powers of p while there are digits, then longer searches.
    fn widen(&mut self) -> Result<()> {
        self.failures += 1;
        if self.budget < self.most_powers {
            (self.budget, self.steps) = ((2 * self.powers).min(self.most_powers), 2 * self.steps);
        } else if self.steps >= limits::BABY_STEPS {
            return Err(Error::limit(
                "the order of the class in the special fibre is beyond the search",
            ));
        } else if self.steps < self.most_steps {
            self.steps *= 4;
        } else {
            return Err(Error::precision("no multiple of the class has come near zero"));
        }
        Ok(())
    }
}

/// A guess at the exponent, prime to p, of the components that additive reduction brings. A cluster
/// of n ≤ 2g + 2 roots usually brings a divisor of n.
fn additive_exponent(p: &Integer, genus: usize) -> Integer {
    coprime_part(&(1..=2 * genus as u32 + 2).fold(Integer::from(1), Integer::lcm_u), p)
}

/// Multiplies the class at `start` by `guess`, by what a search shows to be missing, and by
/// powers of p until it is `margin` powers of π inside the discs. Later rounds search further.
pub fn approach(
    frame: &Frame<Chain>,
    discs: &[BaseDisc],
    start: &Tracked,
    guess: &Integer,
    margin: i64,
) -> Result<Arrival> {
    let k = &frame.law.curve.k;
    let (p, mut effort) = (cheaper_sign(k.prime()), Effort::new(k, frame.law.curve.round));
    if frame.law.curve.is_spread {
        // A search that fails in the extension is dear, and the next attempt has none.
        (effort.most_powers, effort.most_steps) = (effort.most_powers.min(8), 0);
    }
    let (guess, mut discovered) = (cheaper_sign(guess), Integer::from(1));
    let mut prime_to_p = frame.multiply(start, &guess)?;
    let (mut end, mut power) = (prime_to_p.clone(), Integer::from(1));
    let mut offsets = loop {
        if let Some(offsets) = offsets(k, discs, &end.divisor) {
            break offsets;
        }
        match effort.remedy(k.content(&k.polys().sub(&end.divisor.u, &frame.base.divisor.u))) {
            Remedy::PowerOfP => (end, power) = (frame.multiply(&end, &p)?, power * &p),
            Remedy::SmallPrimes => {
                let n = additive_exponent(k.prime(), frame.law.curve.genus());
                (end, power) = (frame.multiply(&end, &n)?, power * n);
            }
            // Half of the powers taken may have gone to the special fibre, the rest to digits.
            Remedy::Search(steps) => {
                match missing_order(frame, discs, &end, (effort.powers + 1) / 2, steps)? {
                    Some(n) => {
                        prime_to_p = frame.multiply(&prime_to_p, &n)?;
                        discovered *= n;
                        (end, power, effort.powers) = (prime_to_p.clone(), Integer::from(1), 0);
                    }
                    None => effort.widen()?,
                }
            }
        }
    };
    let depth = |(offset, disc): (&Local, &BaseDisc)| k.least_valuation(offset) - disc.radius;
    let reached = offsets.iter().zip(discs).map(depth).min().unwrap_or(margin);
    if reached < margin {
        let more = p.pow(ceil_div(margin - reached, k.ramification()) as u32);
        (end, power) = (frame.multiply(&end, &more)?, power * more);
        offsets = self::offsets(k, discs, &end.divisor)
            .ok_or_else(|| Error::precision("a multiple has left its discs"))?;
    }
    Ok(Arrival { end, multiple: guess * &discovered * power, discovered, offsets })
}

/// The order of a class that is, to `digits` digits, a torsion point.
fn missing_order(
    frame: &Frame<Chain>,
    discs: &[BaseDisc],
    x: &Tracked,
    digits: i64,
    steps: u64,
) -> Result<Option<Integer>> {
    let (k, bare, x) =
        (&frame.law.curve.k, frame.convert(frame.law.bare(), Tracked::bare), x.bare());
    let key = |tracked: &Tracked| {
        let Mumford { u, v } = &tracked.divisor;
        let centres: Vec<_> = u.iter().chain(v).flat_map(|c| k.centre_coordinates(c)).collect();
        fingerprint(&Padic::new(k.prime().clone(), digits, &centres).coefficients())
    };
    let Some(n) = bare.search(&bare.base, &x, steps, key, frame.law.control)?.filter(|n| *n > 1)
    else {
        return Ok(None);
    };
    Ok(offsets(k, discs, &bare.multiply(&x, &n)?.divisor).map(|_| n))
}
