//! Going round the divisors that have a point near infinity.
//!
//! About one step in p of a chain meets one, and it and the next then need some 4g more digits.
//! For any divisor U, the tangent through twice Y and T + 2U has the residual Z − 2U in place of Z.
//! The next tangent, with T′ + 4U, is back on the path. All these are ordinary steps of the chain.

use super::chain::{Chain, Tracked};
use crate::error::Result;
use crate::jacobian::frame::Residuals;
use std::collections::VecDeque;

/// The divisors that are tried as U.
const CHOICES: usize = 6;
/// After this many failures in a row, the loss is taken to lie in the curve.
const PATIENCE: u32 = 2;

pub struct Route<'a> {
    chain: &'a Chain<'a>,
    /// The content of u for a divisor that is clear of infinity.
    usual: i64,
    /// The latest such divisors.
    recent: VecDeque<Tracked>,
}

impl<'a> Route<'a> {
    /// `known` starts with the base B.
    pub fn new(chain: &'a Chain<'a>, known: [&Tracked; 2]) -> Self {
        let usual = chain.curve.k.content(&known[0].divisor.u);
        let mut route = Self { chain, usual, recent: VecDeque::new() };
        known.into_iter().for_each(|divisor| route.remember(divisor));
        route
    }

    fn is_clear(&self, divisor: &Tracked) -> bool {
        self.chain.curve.k.content(&divisor.divisor.u) >= self.usual
    }

    fn remember(&mut self, divisor: &Tracked) {
        if self.is_clear(divisor) {
            self.recent.truncate(CHOICES - 1);
            self.recent.push_front(divisor.clone());
        }
    }

    /// A residual that is clear of infinity. It takes few digits, unless `other` is not clear.
    fn tangent(&self, twice: &Tracked, other: &Tracked) -> Option<Tracked> {
        let residual = match self.is_clear(other) {
            true => self.chain.cheap_tangent(twice, other),
            false => self.chain.tangent(twice, other).ok(),
        };
        residual.filter(|residual| self.is_clear(residual))
    }

    /// D + 2·count·U.
    fn shifted(&self, divisor: &Tracked, by: &Tracked, count: usize) -> Option<Tracked> {
        (0..count)
            .try_fold(divisor.clone(), |sum, _| Some(self.chain.opposite(&self.tangent(by, &sum)?)))
    }

    /// As [`Residuals::tangents`]. If a T is near infinity, the whole path is moved by
    /// 2U, which takes T − 6U for T.
    pub fn tangents(
        mut self,
        start: &Tracked,
        others: [&Tracked; 2],
        digits: &[bool],
    ) -> Result<Tracked> {
        if others.iter().all(|other| self.is_clear(other)) {
            return self.follow(start, others, digits);
        }
        let choices = self.recent.iter().flat_map(|by| [by.clone(), self.chain.opposite(by)]);
        let moved = Vec::from_iter(choices).into_iter().find_map(|by| {
            let back = self.chain.opposite(&by);
            let others = [self.shifted(others[0], &back, 3)?, self.shifted(others[1], &back, 3)?];
            Some((self.shifted(start, &by, 1)?, others, back))
        });
        let Some((start, others, back)) = moved else { return self.follow(start, others, digits) };
        let end = self.follow(&start, others.each_ref(), digits)?;
        Ok(self.chain.opposite(&self.chain.tangent(&back, &end)?))
    }

    fn follow(
        &mut self,
        start: &Tracked,
        others: [&Tracked; 2],
        digits: &[bool],
    ) -> Result<Tracked> {
        let other = |i: usize| digits.get(i).map(|&digit| others[usize::from(digit)]);
        let (mut sum, mut replaced, mut failures) = (start.clone(), None::<Tracked>, 0);
        for (i, planned) in (0..).map_while(other).enumerate() {
            self.chain.control.check()?;
            let replacement = replaced.take();
            let this = replacement.as_ref().unwrap_or(planned);
            let mut next = None;
            if failures < PATIENCE && self.is_clear(&sum) && self.is_clear(this) {
                let detour = |by| {
                    let following = other(i + 1).filter(|following| self.is_clear(following))?;
                    let residual = self.tangent(&sum, &self.shifted(this, by, 1)?)?;
                    replaced = Some(self.shifted(following, by, 2)?);
                    Some(residual)
                };
                next = self.tangent(&sum, this).or_else(|| self.recent.iter().find_map(detour));
                failures = if next.is_some() { 0 } else { failures + 1 };
            }
            let next = next.map_or_else(|| self.chain.tangent(&sum, this), Ok)?;
            self.remember(&std::mem::replace(&mut sum, next));
        }
        Ok(sum)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::integer::Random;
    use crate::arith::local::LocalField;
    use crate::control::Control;
    use crate::integral::ladder::tests::{outcome, sample};

    /// The straight path meets divisors near infinity, and the second time one of them is a T.
    #[test]
    fn a_route_ends_where_the_straight_path_does() {
        const TARGET: i64 = 8;
        let (k, control) = (LocalField::base(&7.into(), 500), Control::default());
        let (curve, forms, piece, probes) = sample(&k);
        let chain = Chain::new(&curve, &forms, &probes, TARGET, true, &control);
        let frame = chain.into_frame().unwrap().0;
        let (chain, start) = (&frame.law, frame.load(&[piece], &[1.into()]).unwrap());
        let route = || Route::new(chain, [&frame.base, &start]);
        let path = std::iter::successors(Some(start.clone()), |sum| {
            Some(chain.tangent(sum, &frame.base).unwrap())
        });
        let (clear, far): (Vec<_>, Vec<_>) = path.take(40).partition(|d| route().is_clear(d));
        let mut random = Random(16);
        for others in [[&clear[3], &clear[5]], [&clear[3], &far[0]]] {
            let digits = Vec::from_iter((0..40).map(|_| random.between(0, 1) == 1));
            let (mut straight, mut met) = (start.clone(), 0);
            for &digit in &digits {
                straight = chain.tangent(&straight, others[usize::from(digit)]).unwrap();
                met += usize::from(!route().is_clear(&straight));
            }
            assert!(met > 1, "{met}");
            let routed = route().tangents(&start, others, &digits).unwrap();
            let [routed, straight] = [routed, straight].map(|end| outcome(&k, end, TARGET / 2));
            assert_eq!(routed, straight);
        }
    }
}
