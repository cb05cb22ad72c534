//! The cluster picture of f, and what it says of the curve at an odd prime (Dokchitser, Dokchitser,
//! Maistret and Morgan, *Arithmetic of hyperelliptic curves over local fields*).
//!
//! No splitting field is made. The roots of one irreducible factor are conjugate, so the picture
//! looks the same from each, and Newton polygons at one of them give its distances to all others.

use crate::arith::local::{Local, LocalField};
use crate::arith::local_factor::RootField;
use crate::arith::ring::Ring;
use crate::control::Control;
use crate::error::Result;
use rug::Rational;

/// The roots of f in a disc, if there are several.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub struct Cluster {
    /// The number of its roots.
    pub size: usize,
    /// The least valuation of a difference of two of them.
    pub depth: Rational,
    /// The largest clusters inside it, the largest first. Its other roots stand alone.
    pub children: Vec<Cluster>,
    /// The number of its images under inertia.
    conjugates: usize,
    /// The valuation on it of f without the factors of its own roots.
    cofactor: Rational,
}

/// The valuations of the differences between one root and the others.
struct View {
    /// To the roots of each irreducible factor.
    distances: Vec<Vec<Rational>>,
    /// To its images under inertia.
    inertial: Vec<Rational>,
}

/// The valuations of the roots of a polynomial: the slopes of its Newton polygon. The polygon of
/// the lower bounds is the true one if its corners are certain.
fn root_valuations(k: &LocalField, a: &[Local]) -> Result<Vec<Rational>> {
    let (mut slopes, mut corner) = (Vec::new(), 0);
    while corner + 1 < a.len() {
        let height = k.exact_valuation(&a[corner])?;
        let side = |i: usize| (Rational::from((height - k.least_valuation(&a[i]), i - corner)), i);
        let (slope, next) = (corner + 1..a.len()).map(side).max().expect("a term is left");
        slopes.resize(next, slope);
        corner = next;
    }
    Ok(slopes)
}

impl View {
    fn new(k: &LocalField, own: usize, at: &RootField, factors: &[Vec<Local>]) -> Result<Self> {
        let (l, index) = (&at.field, at.field.ramification() / k.ramification());
        let distances = |factor: &[Local], holds_root: bool| -> Result<Vec<Rational>> {
            let moved = l.polys().translate(factor, &at.root);
            let found = root_valuations(l, &moved[usize::from(holds_root)..])?;
            Ok(found.into_iter().map(|distance| distance / index).collect())
        };
        let to_factor = |(j, factor): (usize, &Vec<Local>)| distances(factor, j == own);
        // A root's field is a tower of unramified steps under at most one Eisenstein step.
        let unramified = l.level() - usize::from(index > 1);
        Ok(Self {
            distances: factors.iter().enumerate().map(to_factor).collect::<Result<_>>()?,
            inertial: distances(&at.minimal_polynomial(unramified)?, true)?,
        })
    }

    fn all(&self) -> impl Iterator<Item = &Rational> {
        self.distances.iter().flatten()
    }
}

impl Cluster {
    /// The cluster of all the roots of f.
    pub(crate) fn of_roots(k: &LocalField, f: &[Local], control: &Control) -> Result<Self> {
        let roots = k.root_fields(f, control)?;
        let factors: Vec<_> =
            roots.iter().map(|root| root.minimal_polynomial(k.level())).collect::<Result<_>>()?;
        let view = |(i, root)| control.check().and_then(|()| View::new(k, i, root, &factors));
        let views: Vec<_> = roots.iter().enumerate().map(view).collect::<Result<_>>()?;
        let depth = views[0].all().min().expect("f has several roots");
        Ok(Self::around(&views, 0, depth, k.exact_valuation(&f[f.len() - 1])?))
    }

    /// The cluster of this depth around the chosen root of a factor.
    fn around(views: &[View], own: usize, depth: &Rational, leading: i64) -> Self {
        let count = |from: usize, of: usize, near: &dyn Fn(&Rational) -> bool| {
            views[from].distances[of].iter().filter(|d| near(d)).count() + usize::from(from == of)
        };
        let inside: Vec<_> = (0..views.len()).map(|j| count(own, j, &|d| d >= depth)).collect();
        let (mut left, mut children) = (inside.clone(), Vec::new());
        while let Some(j) = left.iter().position(|&n| n > 0) {
            // The children that hold a root of one factor are conjugate.
            let deeper: Vec<_> = (0..views.len()).map(|i| count(j, i, &|d| d > depth)).collect();
            if let Some(next) = views[j].all().filter(|&d| d > depth).min() {
                children.extend(vec![Self::around(views, j, next, leading); left[j] / deeper[j]]);
            }
            left.iter_mut().zip(deeper).filter(|(_, n)| *n > 0).for_each(|(left, _)| *left = 0);
        }
        children.sort_by(|a, b| b.cmp(a));
        let inertial = &views[own].inertial;
        let staying = inertial.iter().filter(|&d| d >= depth).count();
        Self {
            size: inside.iter().sum(),
            depth: depth.clone(),
            children,
            conjugates: (inertial.len() + 1) / (staying + 1),
            cofactor: views[own].all().filter(|&d| d < depth).sum::<Rational>() + leading,
        }
    }

    /// The number of its roots that lie in no child.
    pub fn single_roots(&self) -> usize {
        self.size - self.children.iter().map(|child| child.size).sum::<usize>()
    }

    /// The number of branch points of the component over it; none if it is übereven.
    pub(crate) fn branch_points(&self) -> usize {
        self.single_roots()
            + self.children.iter().map(|c| c.size % 2).sum::<usize>()
            + self.size % 2
    }

    /// For odd p, the toric rank of the Néron model: the number of cycles that inertia fixes.
    ///
    /// The two sheets around each even cluster that is not übereven make a cycle, and if the top
    /// cluster is übereven these add up to zero. An orbit of clusters gives a fixed cycle if its
    /// stabiliser keeps the sheets, which are the square roots of the cofactor.
    pub(crate) fn toric_rank(&self) -> usize {
        fn fixed(cluster: &Cluster) -> Rational {
            let keeps = (cluster.cofactor.clone() * cluster.conjugates).numer().is_even();
            Rational::from((u8::from(cluster.size.is_multiple_of(2) && keeps), cluster.conjugates))
        }
        fn within(cluster: &Cluster) -> Rational {
            let own = |c: &Cluster| if c.branch_points() > 0 { fixed(c) } else { Rational::new() };
            cluster.children.iter().map(|child| own(child) + within(child)).sum()
        }
        let relations = if self.branch_points() == 0 { fixed(self) } else { Rational::new() };
        (within(self) - relations).numer().to_usize_wrapping()
    }
}
