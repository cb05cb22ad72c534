//! A curve over a local field, with the auxiliary points that keep divisors generic.

use super::probe::Probe;
use crate::arith::integer::{Random, ceil_div};
use crate::arith::local::{Local, LocalField};
use crate::arith::qp::INFINITE;
use crate::arith::ring::{Field, Ring};
use crate::control::Control;
use crate::curve::reduction::{Vertex, vertices};
use crate::error::{Error, Result};
use crate::jacobian::secant::Secants;
use std::cmp::Reverse;

/// y² = f over a field in which it has points: the given one or a quadratic extension.
pub struct LocalCurve {
    pub k: LocalField,
    pub f: Vec<Local>,
    /// Over the given field; none when its p is composite.
    pub vertices: Vec<Vertex>,
    candidates: Vec<Candidate>,
    /// Whether the field was extended by choice, to spread the points.
    pub(super) is_spread: bool,
    /// The number of earlier attempts.
    pub(super) round: u32,
}

/// An exact x at which f is a square.
#[derive(Clone)]
struct Candidate {
    x: Local,
    value: Local,
    /// An approximation to y, where the residue field cannot supply one.
    rough: Option<Local>,
    radius: i64,
}

/// A point, and a radius such that on v(t) ≥ radius the Taylor terms of 1/y and of every probe
/// are no larger than their constant terms. Discs v(t) > radius of one base are disjoint.
pub struct BaseDisc {
    pub point: [Local; 2],
    pub radius: i64,
}

/// The least radius at which the nonconstant terms of a(x + t) are below a(x) by `margin`.
fn quiet_radius(k: &LocalField, a: &[Local], x: &Local, margin: i64) -> Result<i64> {
    let taylor = k.polys().translate(a, x);
    let level = k.exact_valuation(&taylor[0])? + margin;
    let radius = |(c, j): (&Local, i64)| ceil_div(level - k.least_valuation(c), j);
    Ok(taylor.iter().zip(0..).skip(1).map(radius).max().unwrap_or(-INFINITE))
}

/// A disc, by its centre and a number of the size of its radius.
type Spot = [Local; 2];

impl LocalCurve {
    /// With `spread`, the field is also extended if the disc where most roots part has no
    /// points. Those found elsewhere are crowded, and the group law loses some g² digits on them.
    pub fn new(
        k: &LocalField,
        f: Vec<Local>,
        round: u32,
        spread: bool,
        control: &Control,
    ) -> Result<Self> {
        let mut random = Random(u64::from(control.seed) << 32 | u64::from(round));
        let composite = k.qp().is_composite();
        let vertices = if composite { Vec::new() } else { vertices(k, &f, control)? };
        let mut curve =
            Self { k: k.clone(), f, vertices, candidates: Vec::new(), is_spread: false, round };
        if composite {
            curve.adjoin_blindly(&mut random)?;
        } else if let Some(spot) = curve.twisted_spot().filter(|_| spread && curve.genus() > 1) {
            curve.adjoin(&[spot], &mut random, control)?;
            curve.is_spread = true;
        } else {
            let spots = curve.spots();
            curve.search(&spots, &mut random, control)?;
            if curve.candidates.is_empty() {
                curve.adjoin(&spots, &mut random, control)?;
            }
        }
        curve.crowd(&mut random)?;
        Ok(curve)
    }

    pub fn genus(&self) -> usize {
        self.law().genus()
    }

    pub fn law(&self) -> Secants<'_, LocalField> {
        Secants { k: &self.k, f: &self.f }
    }

    fn rational_vertices(&self) -> impl Iterator<Item = &Vertex> {
        self.vertices.iter().filter(|v| v.field.level() == self.k.level())
    }

    /// The rational vertex at which most roots part.
    fn main_vertex(&self) -> &Vertex {
        let main = self.rational_vertices().max_by_key(|v| (v.directions, v.untwisted));
        main.expect("the outermost vertex is rational")
    }

    /// The main vertex, if it is a ramified twist.
    fn twisted_spot(&self) -> Option<Spot> {
        let v = self.main_vertex();
        (!v.untwisted).then(|| [v.centre.clone(), self.k.uniformiser_power(v.depth)])
    }

    /// The rational vertices, the most promising first, and then two discs around infinity.
    fn spots(&self) -> Vec<Spot> {
        let k = &self.k;
        let mut rational: Vec<_> = self.rational_vertices().collect();
        let main = self.main_vertex().depth;
        rational.sort_by_key(|v| {
            let genus = v.fibre().filter(|_| v.untwisted).map(|f| f.genus);
            (Reverse((genus, v.directions)), v.depth.abs_diff(main))
        });
        let outer =
            [1, 2].map(|step| [k.zero(), k.uniformiser_power(self.vertices[0].depth - step)]);
        rational
            .iter()
            .map(|v| [v.centre.clone(), k.uniformiser_power(v.depth)])
            .chain(outer)
            .collect()
    }

    /// A point of the disc: in its residue disc number `index` if those are few, else anywhere.
    /// The later digits are random, so that it is in no special position.
    fn sample(&self, [centre, size]: &Spot, index: usize, random: &mut Random) -> Local {
        let (k, residues) = (&self.k, self.k.residue_field());
        let digit = if *residues.order() < 1000 {
            residues.element(&index.into())
        } else {
            residues.random(random)
        };
        let mut later = k.int(random.between(1, 1 << 30));
        if k.level() > 0 {
            later = k.add(&k.shift(&later, 1), &k.lift(&residues.random(random)));
        }
        k.recentre(&k.add(centre, &k.mul(size, &k.add(&k.lift(&digit), &k.shift(&later, 1)))))
    }

    fn consider(&mut self, x: Local) -> Result<()> {
        let value = self.k.polys().eval(&self.f, &x);
        if self.k.is_square(&value).unwrap_or(false) {
            self.admit(x, value, None)?;
        }
        Ok(())
    }

    fn admit(&mut self, x: Local, value: Local, rough: Option<Local>) -> Result<()> {
        let radius = quiet_radius(&self.k, &self.f, &x, 2 * self.k.valuation_of_two())?;
        self.candidates.push(Candidate { x, value, rough, radius });
        Ok(())
    }

    fn search(&mut self, spots: &[Spot], random: &mut Random, control: &Control) -> Result<()> {
        let g = self.genus();
        let tries = 6 * g + 8 + 16 * self.k.valuation_of_two() as usize;
        for round in 0..3 {
            for spot in spots {
                control.check()?;
                for index in round * tries..(round + 1) * tries {
                    self.consider(self.sample(spot, index, random))?;
                    if self.candidates.len() >= 3 * g + 3 {
                        return Ok(());
                    }
                }
                if self.candidates.len() > 2 * g {
                    return Ok(());
                }
            }
        }
        Ok(())
    }

    /// Passes to the field of a point over the first spot, and searches there.
    fn adjoin(&mut self, spots: &[Spot], random: &mut Random, control: &Control) -> Result<()> {
        let (k, x) = (&self.k, self.sample(&spots[0], 0, random));
        let square = [k.neg(&k.polys().eval(&self.f, &x)), k.zero(), k.one()];
        self.k = k.root_fields(&square, control)?.swap_remove(0).field;
        self.consider(x)?;
        self.search(spots, random, control)
    }

    /// Modulo a composite no square root can be found, so one is adjoined. The algebra is étale,
    /// and whatever is computed in it holds in each of its factors.
    fn adjoin_blindly(&mut self, random: &mut Random) -> Result<()> {
        let k = self.k.clone();
        let x = k.integer(&random.below(k.prime()));
        let value = k.polys().eval(&self.f, &x);
        let valuation = super::logarithm::certain_valuation(&k, &value)?;
        let reduced = k.shift(&value, -2 * valuation.div_euclid(2));
        self.k = k.extend(&[k.neg(&reduced), k.zero(), k.one()], valuation % 2 != 0);
        let rough = k.shift(&self.k.generator(), valuation.div_euclid(2));
        self.admit(x, value, Some(rough))
    }

    /// Makes up the number of candidates from the disc of the first.
    fn crowd(&mut self, random: &mut Random) -> Result<()> {
        let first = self
            .candidates
            .first()
            .ok_or_else(|| Error::precision("no auxiliary point was found"))?
            .clone();
        let spot = [first.x, self.k.uniformiser_power(first.radius + 1)];
        for index in self.candidates.len()..=self.genus() {
            let x = self.sample(&spot, index, random);
            self.admit(x.clone(), self.k.polys().eval(&self.f, &x), first.rough.clone())?;
        }
        Ok(())
    }

    /// The discs of `count` points, at most g + 1; the first g are the base B.
    ///
    /// B is chosen greedily so that the product of its discs has large volume in the Jacobian,
    /// which makes the multiple small and the arithmetic near B well conditioned.
    pub fn auxiliary(&self, probes: &[Probe], count: usize) -> Result<Vec<BaseDisc>> {
        let k = &self.k;
        let mut pool = Vec::new();
        for candidate in &self.candidates {
            let clear_of = |probe: &Probe| {
                let radius = quiet_radius(&probe.field, &probe.poles, &candidate.x, 0)?;
                Ok(ceil_div(radius, probe.field.ramification() / k.ramification()))
            };
            let radii = probes.iter().map(clear_of).collect::<Result<Vec<_>>>()?;
            let far = (-k.least_valuation(&candidate.x)).max(0);
            let cost = far - k.least_valuation(&candidate.value) / 2;
            pool.push((radii.into_iter().fold(candidate.radius, i64::max), cost, candidate));
        }
        let mut discs: Vec<BaseDisc> = Vec::new();
        for _ in 0..count {
            let best = (0..pool.len())
                .min_by_key(|&i| pool[i].0 + pool[i].1)
                .expect("the pool is crowded");
            let (radius, _, chosen) = pool.swap_remove(best);
            for (radius, cost, other) in &mut pool {
                let distance = k.exact_valuation(&k.sub(&other.x, &chosen.x))?;
                (*radius, *cost) = ((*radius).max(distance), *cost + distance);
            }
            for disc in &mut discs {
                disc.radius =
                    disc.radius.max(k.exact_valuation(&k.sub(&disc.point[0], &chosen.x))?);
            }
            let y = match &chosen.rough {
                Some(rough) => k.sqrt_near(&chosen.value, rough)?,
                None => {
                    k.sqrt(&chosen.value)?.ok_or_else(|| Error::internal("a square has no root"))?
                }
            };
            discs.push(BaseDisc { point: [chosen.x.clone(), y], radius });
        }
        Ok(discs)
    }

    /// The valuation of the discriminant of f, made primitive, as a form of degree 2g + 2.
    pub fn discriminant_valuation(&self) -> Result<i64> {
        let (k, polys, degree) = (&self.k, self.k.polys(), self.f.len() as i64 - 1);
        let leading = &self.f[degree as usize];
        let norm = polys.norm_mod(&polys.derivative(&self.f), &polys.monic(&self.f)?);
        let upper = |x: &Local| k.inv(x).map(|inverse| -k.least_valuation(&inverse));
        let power = degree - 2 + 2 * (degree % 2);
        Ok(upper(&norm)? + power * upper(leading)?
            - (4 * self.genus() as i64 + 2) * k.content(&self.f))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The soak's test of independence rests on this.
    #[test]
    fn the_seed_moves_the_auxiliary_points() {
        let k = LocalField::base(&101.into(), 20);
        let abscissa = |seed| {
            let (f, control) =
                ([1, -1, 0, 1].map(|c| k.int(c)), Control { seed, ..Control::default() });
            let curve = LocalCurve::new(&k, f.to_vec(), 0, false, &control).unwrap();
            curve.auxiliary(&[], 1).unwrap()[0].point[0].clone()
        };
        assert!(k.exact_valuation(&k.sub(&abscissa(0), &abscissa(1))).is_ok());
    }
}
