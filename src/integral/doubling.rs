//! Intersection numbers at a prime above 2g + 1, with no point count: double, then round.
//!
//! Let g(P, Q) be the coefficient of log p in the odd primitive of ν_P at Q. As a function of Q
//! on the Berkovich curve it is harmonic away from P and wP, has slope at most 1, and vanishes
//! where the involution has a fixed point.

use super::chain::Chain;
use super::local_curve::LocalCurve;
use super::probe::{LocalPiece, Probe};
use crate::arith::factor::TRIAL_BOUND;
use crate::arith::local::{Local, LocalField};
use crate::arith::ring::{Field, Ring};
use crate::control::Control;
use crate::curve::clusters::Cluster;
use crate::error::{Error, ErrorKind, Result};
use rug::ops::Pow;
use rug::{Integer, Rational};

/// From this many bits in [`denominator_bound`], the cluster picture costs less than the doublings
/// that it saves. It takes a root of each factor of f, so it gets dear faster than they do.
fn worth_clusters(genus: i64) -> f64 {
    20.0 * (genus as f64 / 5.0).max(1.0).powi(6)
}

/// Whether p is large enough to make the reduction tame.
pub fn applies(k: &LocalField, genus: usize) -> bool {
    *k.prime() > 2 * genus + 1
}

/// A bound for |g(E, R)| in powers of π, for the effective affine divisor R with polynomial u.
///
/// A fixed point lies within v(disc)/2 of the Gauss point. By the maximum principle g(P, Q) is
/// at most the distance from it to where the paths to x(P) and x(Q) part, and those distances
/// from the Gauss point add up to the valuation of a resultant of primitive forms.
fn size_bound(discriminant: i64, probe: &Probe, u: &[Local]) -> Result<i64> {
    let (k, points, degree) =
        (&probe.field, (probe.poles.len() as i64 - 1).max(1), u.len() as i64 - 1);
    let resultant = -k.least_valuation(&k.inv(&k.polys().norm_mod(u, &probe.poles))?);
    let closeness = resultant - degree * k.content(&probe.poles) - points * k.content(u);
    Ok(points * degree * (discriminant + 1) / 2 + closeness)
}

/// A bound for the denominator of g(E, D), for divisors over the base field.
///
/// The reduction is tame, so it becomes semistable over an extension of degree e, at most twice
/// the order of a permutation of the roots that collide. There the graph has integral lengths
/// with sum at most e·v(disc) on its t cycles, so it has at most (e·v(disc))ᵗ spanning trees, and
/// 2e times their number clears the denominator.
fn denominator_bound(discriminant: i64, genus: i64) -> Integer {
    let colliding = (2 * discriminant).min(2 * genus + 2) as u32;
    let degree = 2 * (Integer::from(3).pow(colliding).root(3) + 1u32);
    Integer::from(&degree * discriminant).pow(discriminant.min(genus) as u32) * degree * 2
}

/// The same from the cluster picture.
///
/// Let b be the common denominator of the depths. An element of tame inertia that moves a root r
/// moves a first term of its expansion, whose exponent is a depth. So the roots are unramified over
/// the extension of degree b, and the curve is semistable over that of degree e = 2b. There a
/// cluster of relative depth δ is joined to its parent by one chain if it is odd, and by two chains
/// of length e·δ if it is even. A spanning tree leaves out at most one edge of those two.
fn denominator_from_clusters(roots: &Cluster) -> Integer {
    fn common_denominator(cluster: &Cluster) -> Integer {
        let own = cluster.depth.denom().clone();
        cluster.children.iter().fold(own, |lcm, child| lcm.lcm(&common_denominator(child)))
    }
    fn trees(cluster: &Cluster, degree: &Integer) -> Integer {
        let choices = |child: &Cluster| {
            let length = (child.depth.clone() - &cluster.depth) * degree;
            let omitted =
                length.into_numer_denom().0 * if child.size.is_multiple_of(2) { 2 } else { 0 };
            (omitted + 1) * trees(child, degree)
        };
        cluster.children.iter().map(choices).product()
    }
    let degree = common_denominator(roots) * 2;
    trees(roots, &degree) * degree * 2
}

/// The fraction of least denominator in a closed interval.
fn simplest_between(low: Rational, high: Rational) -> Rational {
    let ceiling = low.clone().ceil();
    if ceiling <= high {
        return ceiling;
    }
    let floor = ceiling - 1u32;
    simplest_between((high - &floor).recip(), (low - &floor).recip()).recip() + floor
}

/// The better of the two bounds for the denominator.
fn denominator(curve: &LocalCurve, discriminant: i64, control: &Control) -> Result<Integer> {
    let (k, genus) = (&curve.k, curve.genus() as i64);
    if k.qp().is_composite() {
        // A prime may divide a composite p many times, which scales its valuations.
        let copies = i64::from(k.prime().significant_bits() / TRIAL_BOUND.ilog2());
        return Ok(denominator_bound(discriminant * copies, genus) * copies);
    }
    let coarse = denominator_bound(discriminant, genus);
    if f64::from(coarse.significant_bits()) <= worth_clusters(genus) {
        return Ok(coarse);
    }
    // The divisors lie over the given field, and an extension adds no denominator.
    match Cluster::of_roots(&curve.vertices[0].field, &curve.f, control) {
        Ok(roots) => Ok(coarse.min(denominator_from_clusters(&roots))),
        Err(error) if error.kind() == ErrorKind::Precision => Ok(coarse),
        Err(error) => Err(error),
    }
}

/// g(E, D) for each probe E, with v(p) = 1.
pub fn orders(
    curve: &LocalCurve,
    pieces: &[LocalPiece],
    multiplicities: &[Integer],
    probes: &[Probe],
    control: &Control,
) -> Result<Vec<Rational>> {
    let discriminant = curve.discriminant_valuation()?;
    let denominator = denominator(curve, discriminant, control)?;
    rounded(curve, pieces, multiplicities, probes, (discriminant, &denominator), control)
}

/// The same, given v(disc) and a bound for the denominator.
fn rounded(
    curve: &LocalCurve,
    pieces: &[LocalPiece],
    multiplicities: &[Integer],
    probes: &[Probe],
    (discriminant, denominator): (i64, &Integer),
    control: &Control,
) -> Result<Vec<Rational>> {
    let k = &curve.k;
    let (frame, _) = Chain::new(curve, &[], probes, 1, false, control).into_frame()?;
    let (mut end, mut multiple) = (frame.load(pieces, multiplicities)?, Integer::from(2));
    let errors = loop {
        let error = |probe: &Probe| {
            let [last, first] =
                [&end, &frame.base].map(|r| size_bound(discriminant, probe, &r.divisor.u));
            Ok(last? + first?)
        };
        let errors = probes.iter().map(error).collect::<Result<Vec<_>>>()?;
        // Fractions with denominators up to N differ by 1/N² or more.
        let needed =
            denominator.clone().square() * 2u32 * errors.iter().copied().max().unwrap_or(0);
        let Some(doublings) = (needed.significant_bits() + 1)
            .checked_sub(multiple.significant_bits())
            .filter(|&n| n > 0)
        else {
            break errors;
        };
        let factor = Integer::from(-2).pow(doublings + 1);
        (end, multiple) = (frame.multiply(&end, &factor)?, multiple * factor);
    };
    let round = |((probe, product), error): ((&Probe, &super::logarithm::Product), i64)| {
        let centre = product.order(&probe.field)? * k.ramification() / &multiple;
        let radius = Rational::from((error, multiple.clone().abs()));
        let value = simplest_between((&centre - &radius).into(), centre + radius);
        if value.denom() > denominator {
            return Err(Error::internal("an intersection number has too large a denominator"));
        }
        Ok(value / k.ramification())
    };
    probes.iter().zip(&end.products).zip(errors).map(round).collect()
}

#[cfg(test)]
mod tests;
