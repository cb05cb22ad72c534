//! Identities on seeded random cluster pictures. `SEEDS` multiplies their number.

mod pictures;

use super::Periods;
use super::hyodo_kato::Operators;
use super::laurent::integrated_terms;
use crate::arith::integer::{Random, valuation};
use crate::arith::local::{Local, LocalField};
use crate::arith::matrix::{self, Echelon, Matrix};
use crate::arith::retry::{Attempt, with_digits_for_genus};
use crate::arith::ring::{Field, Ring};
use crate::cohomology::basis::Basis;
use crate::cohomology::unit_root::{Plan, canonical_subspace};
use crate::control::Control;
use crate::curve::clusters::Cluster;
use crate::error::{Error, Result};
use crate::integral::vologodsky::KnownExponent;
use crate::reduction::graph::DualGraph;
use pictures::{Sample, samples};
use rug::Rational;

type Balls = Matrix<LocalField>;

const FREE: Control = Control { cancelled: None, progress: None, threads: 0, seed: 0 };

/// The digits to which an identity must be seen to hold.
const DIGITS: i64 = 6;

impl Sample {
    /// Runs a check with more and more digits until it has enough.
    fn run<T>(&self, target: i64, check: impl Fn(&Periods) -> Result<T>) -> T {
        let exponent = KnownExponent::default();
        let attempt = |attempt: Attempt| {
            let (k, f) = self.over_field(attempt.digits);
            check(&Periods::new(&k, &f, attempt, &exponent, &FREE)?)
        };
        with_digits_for_genus(self.genus(), &self.p.into(), target, None, &FREE, attempt)
            .unwrap_or_else(|error| panic!("{self:?}: {error}"))
    }

    /// Panics if two matrices differ, and asks for more digits if they have too few to tell.
    fn agree(&self, what: &str, k: &LocalField, a: &[Vec<Local>], b: &[Vec<Local>]) -> Result<()> {
        assert_eq!(a.concat().len(), b.concat().len(), "{what}: {self:?}");
        let differences: Vec<_> =
            a.concat().iter().zip(b.concat()).map(|(x, y)| k.sub(x, &y)).collect();
        assert!(differences.iter().all(|x| k.valuation(x).is_none()), "{what}: {self:?}");
        let size = k.content(&a.concat()).min(0);
        match k.content(&differences) >= size + DIGITS * k.ramification() {
            true => Ok(()),
            false => Err(Error::precision(format!("{what} has too few digits"))),
        }
    }
}

/// The form with this matrix, on all pairs of some vectors.
fn gram(k: &LocalField, form: &[Vec<Local>], vectors: &[Vec<Local>]) -> Balls {
    matrix::mul(k, &matrix::mul(k, vectors, form), &matrix::transpose(vectors.to_vec()))
}

fn scaled(k: &LocalField, a: &[Vec<Local>], c: &Local) -> Balls {
    a.iter().map(|row| row.iter().map(|x| k.mul(x, c)).collect()).collect()
}

/// Adds the sum over the conjugates of `own` of some values that are given in an extension of it.
fn add_orbit(sum: &mut Balls, [k, own, l]: [&LocalField; 3], values: &[Vec<Local>]) -> Result<()> {
    for (total, x) in sum.iter_mut().flatten().zip(values.iter().flatten()) {
        k.add_to(total, &k.over(&l.trace(k.level(), x), (l.degree() / own.degree()) as i64)?);
    }
    Ok(())
}

/// The cup product is Σ thickness·(Res ∧ slope) over the edges, plus those of the components.
#[test]
fn riemanns_relation_holds() {
    for sample in samples(1) {
        sample.run(30, |periods| {
            let (k, size) = (periods.k(), 2 * periods.genus());
            let (mut on_edges, mut flows) =
                (vec![vec![k.zero(); size]; size], vec![Vec::new(); size]);
            for annulus in periods.skeleton.annuli() {
                let (l, own) = periods.flows_on_sheet(annulus, &k.int(3), &FREE)?;
                let length = l.int(annulus.inner - annulus.outer);
                let form = [vec![l.zero(), length.clone()], vec![l.neg(&length), l.zero()]];
                let pairs = matrix::transpose(vec![own.residues, own.slopes]);
                add_orbit(&mut on_edges, [k, &annulus.field, &l], &gram(&l, &form, &pairs))?;
                for (row, pair) in flows.iter_mut().zip(pairs) {
                    row.extend(pair.iter().flat_map(|x| l.coordinates_over(k.level(), x)));
                }
            }
            let abelian = periods.abelian_part(flows)?;
            let toric = periods.orthogonal(&abelian)?;
            sample.agree(
                "edges",
                k,
                &gram(k, &periods.cup, &toric),
                &gram(k, &on_edges, &toric),
            )?;
            let mut on_components = vec![vec![k.zero(); abelian.len()]; abelian.len()];
            for (vertex, _) in periods.skeleton.components() {
                let on = periods.restrict(vertex, &abelian, &FREE)?;
                let (l, (witt, lift)) = (&on.field, &on.lift);
                let inclusion = super::embedding::Embedding::new([witt, l], 0, &1.into())?;
                let cup = Basis::new(l, &inclusion.all(&lift.f))?.cup_product(l);
                add_orbit(
                    &mut on_components,
                    [k, &vertex.field, l],
                    &gram(l, &cup, &on.coordinates),
                )?;
            }
            sample.agree("components", k, &gram(k, &periods.cup, &abelian), &on_components)
        });
    }
}

/// The rows (w | 1) of a subspace.
fn span(k: &LocalField, w: &Balls) -> Balls {
    w.iter().zip(matrix::identity(k, w.len())).map(|(w, unit)| [&w[..], &unit].concat()).collect()
}

fn unit_root(periods: &Periods, sample: &Sample) -> Result<Balls> {
    let (k, degree) = (periods.k(), if periods.genus() == 1 { 3 } else { sample.f.len() - 1 });
    let plan = Plan::new(k.prime(), k.ramification(), degree, periods.attempt.goal());
    let (wide, f) = sample.over_field(plan.working_digits(k.prime()) + k.digits());
    matrix::try_map(&canonical_subspace(&wide, &f, &plan, &FREE)?, |c| Ok(k.import(&wide, c)))
}

/// The charpoly comes from point counts, and the unit root subspace from its own algorithm.
#[test]
fn frobenius_and_monodromy_satisfy_their_relations() {
    let mut ordinary = 0;
    for sample in samples(2) {
        ordinary += sample.run(30, |periods| {
            let (k, cup) = (periods.k(), &periods.cup);
            let Operators { frobenius, monodromy } = periods.operators(&k.zero(), &FREE)?;
            let q = k.integer(k.residue_field().order());
            let reversed = scaled(k, &matrix::mul(k, &frobenius, &monodromy), &q);
            sample.agree("Nφ = qφN", k, &matrix::mul(k, &monodromy, &frobenius), &reversed)?;
            let images = matrix::transpose(frobenius.clone());
            sample.agree("similitude", k, &gram(k, cup, &images), &scaled(k, cup, &q))?;
            let pairing = matrix::mul(k, cup, &monodromy);
            sample.agree("symmetry", k, &pairing, &matrix::transpose(pairing.clone()))?;
            let counted = periods.charpoly(&FREE)?.iter().map(|c| k.integer(c)).collect();
            sample.agree("charpoly", k, &[matrix::charpoly(k, &frobenius)], &[counted])?;
            super::kernel(k, monodromy, cup.len(), periods.skeleton.toric_rank())?;
            if !periods.skeleton.is_ordinary(&FREE)? {
                return Ok(0);
            }
            let canonical = unit_root(periods, &sample)?;
            let schneider = periods
                .split_torus(&k.zero(), &FREE)?
                .schneider(k, cup, || Ok(canonical.clone()))?;
            for w in [canonical, schneider] {
                let moved = super::complement(k, &matrix::mul(k, &span(k, &w), &images))?;
                sample.agree("a stable subspace", k, &w, &moved)?;
            }
            Ok(1)
        });
    }
    assert!(ordinary >= 10, "only {ordinary} curves are ordinary");
}

/// What is the same for isomorphic graphs: for each component, its genus and thicknesses.
fn shape(graph: &DualGraph) -> Vec<(usize, Vec<(Rational, bool)>)> {
    let around = |(i, &genus): (usize, &usize)| {
        let edges = graph.edges.iter().filter(|edge| edge.ends.contains(&i));
        let mut edges: Vec<_> =
            edges.map(|e| (e.thickness.clone(), e.ends[0] == e.ends[1])).collect();
        edges.sort();
        (genus, edges)
    };
    let mut shape: Vec<_> = graph.genera.iter().enumerate().map(around).collect();
    shape.sort();
    shape
}

/// The cup products of some holomorphic forms with their images under N and powers of φ, and the
/// characteristic polynomial of the L-invariant.
fn invariants(periods: &Periods, sample: &Sample, forms: &[Vec<Local>]) -> Result<Balls> {
    let k = periods.k();
    let Operators { frobenius, monodromy } = periods.operators(&k.one(), &FREE)?;
    let square = matrix::mul(k, &frobenius, &frobenius);
    let pair = |operator: &Balls| gram(k, &matrix::mul(k, &periods.cup, operator), forms).concat();
    let mut found = Vec::from([&monodromy, &frobenius, &square].map(pair));
    if periods.skeleton.is_ordinary(&FREE)? {
        let torus = periods.split_torus(&k.one(), &FREE)?;
        found.push(matrix::charpoly(
            k,
            &torus.l_invariant(k, &periods.cup, || unit_root(periods, sample))?,
        ));
    }
    Ok(found)
}

#[test]
fn a_change_of_model_changes_nothing() {
    let (mut random, samples) = (Random(3), samples(3));
    // These cost the most, and half of the samples still have each prime in each genus.
    for sample in &samples[samples.len() / 2 - 1..] {
        let (other, forms) = sample.moved(&mut random);
        sample.run(30, |periods| {
            let (k, g) = (periods.k(), periods.genus());
            let (f, exponent) = (other.over_field(k.digits()).1, KnownExponent::default());
            let moved = Periods::new(k, &f, periods.attempt, &exponent, &FREE)?;
            assert!(moved.skeleton.is_semistable(), "{other:?}");
            assert_eq!(
                shape(&periods.skeleton.graph()),
                shape(&moved.skeleton.graph()),
                "{other:?}"
            );
            assert_eq!(periods.charpoly(&FREE)?, moved.charpoly(&FREE)?, "{other:?}");
            let padded = |form: &Vec<Rational>| {
                Ok(k.polys()
                    .padded(form.iter().map(|c| k.rational(c)).collect::<Result<_>>()?, 2 * g))
            };
            let forms = forms.iter().map(padded).collect::<Result<Vec<_>>>()?;
            let own = invariants(periods, sample, &matrix::identity(k, 2 * g)[..g])?;
            other.agree("a change of model", k, &own, &invariants(&moved, &other, &forms)?)
        });
    }
}

/// With a low target and ample digits, the bounds on the series alone set the radii.
#[test]
fn the_error_bounds_hold_the_true_operators() {
    for sample in samples(4).into_iter().filter(|sample| sample.genus() < 4) {
        sample.run(16, |periods| {
            let (k, fine) = (periods.k(), periods.operators(&periods.k().zero(), &FREE)?);
            for target in [1, 2, 4] {
                let attempt = Attempt { target, round: 0, ..periods.attempt };
                let f = sample.over_field(k.digits()).1;
                let Ok(coarse) = Periods::new(k, &f, attempt, periods.exponent, &FREE)?
                    .operators(&k.zero(), &FREE)
                else {
                    continue;
                };
                for (x, y) in coarse.frobenius.iter().flatten().zip(fine.frobenius.iter().flatten())
                {
                    assert!(k.valuation(&k.sub(x, y)).is_none(), "target {target}: {sample:?}");
                }
            }
            Ok(())
        });
    }
}

#[test]
fn the_bound_on_integrated_terms_is_the_least_value() {
    for (p, e, slope) in
        [(2, 1, (1, 6)), (2, 2, (1, 3)), (3, 1, (1, 2)), (5, 2, (7, 2)), (101, 1, (1, 6))]
    {
        let (base, slope) = (LocalField::base(&p.into(), 5), Rational::from(slope));
        let k = if e == 1 { base } else { base.extend(&[-p, 0, 1].map(|c| base.int(c)), true) };
        let loss =
            |n: i64| (1..=n + 4).filter_map(|m| valuation(&m.into(), k.prime())).max().unwrap();
        let values: Vec<_> =
            (0..400i64).map(|n| (n * slope.clone()).floor() - e * loss(n)).collect();
        for from in 0..150 {
            assert_eq!(
                *values[from..].iter().min().unwrap(),
                integrated_terms(&k, from as i64, &slope, 4)
            );
        }
    }
}

/// For odd p the cluster picture gives the graph and the toric rank by another route.
#[test]
fn the_skeleton_agrees_with_the_cluster_picture() {
    let (mut random, mut seen) = (Random(5), [0; 2]);
    for index in 0..300 * pictures::seeds() {
        let sample = Sample::random(&mut random, [3, 5, 7][index % 3], 1 + index % 4, index % 5);
        seen[usize::from(sample.run(4, |periods| {
            let (k, skeleton) = (periods.k(), &periods.skeleton);
            let clusters = Cluster::of_roots(k, &sample.over_field(k.digits()).1, &FREE)?;
            let potential = clusters.potential_graph();
            assert_eq!(potential.genera.iter().sum::<usize>() + potential.cycles(), sample.genus());
            assert!(clusters.toric_rank() <= potential.cycles(), "{sample:?}");
            if skeleton.is_complete() {
                assert_eq!(shape(&skeleton.graph()), shape(&potential), "{sample:?}");
                assert_eq!(skeleton.toric_rank(), potential.cycles(), "{sample:?}");
            }
            if potential.cycles() == sample.genus() || skeleton.is_semistable() {
                assert_eq!(
                    skeleton.is_semistable(),
                    clusters.toric_rank() == potential.cycles(),
                    "{sample:?}"
                );
            }
            Ok(skeleton.is_semistable())
        }))] += 1;
    }
    assert!(seen.iter().all(|&count| count >= 30), "{seen:?}");
}

/// The samples would prove little if they were all twins.
#[test]
fn the_samples_have_every_kind_of_edge_and_component() {
    let mut kinds = std::collections::BTreeSet::new();
    for sample in (1..=3).flat_map(samples) {
        let found = sample.run(4, |periods| {
            let (skeleton, graph) = (&periods.skeleton, periods.skeleton.graph());
            let (annuli, mut components) = (skeleton.annuli(), skeleton.components());
            let cup = Echelon::new(periods.k(), periods.cup.clone(), 2 * sample.genus());
            assert_eq!(cup.rank(), 2 * (graph.genera.iter().sum::<usize>() + graph.cycles()));
            Ok([
                annuli.iter().any(|a| a.roots > 2 && a.roots < 2 * sample.genus()),
                annuli.iter().any(|a| a.outer % 2 != 0),
                annuli.iter().any(|a| skeleton.conjugates(&a.field) > 1),
                components.any(|(v, _)| skeleton.conjugates(&v.field) > 1),
                skeleton.cycles().dependent.is_some(),
                !annuli.is_empty() && graph.genera[0] > 0,
            ])
        });
        kinds.extend((0..6).filter(|&i| found[i]).map(|i| (sample.p == 2, i)));
    }
    assert_eq!(kinds.len(), 12, "{kinds:?}");
}
