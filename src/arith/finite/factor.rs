//! Factoring polynomials over finite fields, after Cantor and Zassenhaus.

use crate::arith::finite::{FiniteField, Residue};
use crate::arith::integer::Random;
use crate::arith::ring::Ring;
use crate::error::Result;
use rug::Integer;
use rug::ops::Pow;

/// Monic polynomials with their multiplicities.
pub type Factors = Vec<(Vec<Residue>, usize)>;

impl FiniteField {
    /// The pairwise coprime squarefree parts of a nonzero polynomial.
    pub fn squarefree_factors(&self, a: &[Residue]) -> Result<Factors> {
        let polys = self.polys();
        let mut repeated = polys.gcd(a, &polys.derivative(a))?;
        if repeated.len() == 1 && a.len() > 1 {
            return Ok(vec![(polys.monic(a)?, 1)]);
        }
        let mut radical = polys.quo_monic(&polys.monic(a)?, &repeated);
        let (mut parts, mut multiplicity) = (Vec::new(), 1);
        while radical.len() > 1 {
            let deeper = polys.gcd(&radical, &repeated)?;
            if deeper.len() < radical.len() {
                parts.push((polys.quo_monic(&radical, &deeper), multiplicity));
            }
            repeated = polys.quo_monic(&repeated, &deeper);
            (radical, multiplicity) = (deeper, multiplicity + 1);
        }
        if let Some(p) = self.characteristic().to_usize().filter(|_| repeated.len() > 1) {
            let root: Vec<_> = repeated.iter().step_by(p).map(|c| self.pth_root(c)).collect();
            parts.extend(self.squarefree_factors(&root)?.into_iter().map(|(a, n)| (a, n * p)));
        }
        Ok(parts)
    }

    /// The irreducible factors of a nonzero polynomial, sorted by degree and then coefficients.
    pub fn factor(&self, a: &[Residue]) -> Result<Factors> {
        let mut factors = Vec::new();
        for (part, multiplicity) in self.squarefree_factors(a)? {
            factors.extend(self.split_squarefree(part)?.into_iter().map(|a| (a, multiplicity)));
        }
        factors.sort_by(|a, b| (a.0.len(), &a.0).cmp(&(b.0.len(), &b.0)));
        Ok(factors)
    }

    /// The irreducible factors of a monic squarefree polynomial.
    pub fn split_squarefree(&self, mut rest: Vec<Residue>) -> Result<Vec<Vec<Residue>>> {
        let (polys, mut random) = (self.polys(), Random(0));
        let x = polys.monomial(1);
        let (mut power, mut degree, mut factors) = (x.clone(), 1, Vec::new());
        while 2 * degree < rest.len() {
            power = polys.power_mod(&power, self.order(), &rest);
            let product = polys.gcd(&rest, &polys.sub(&power, &x))?;
            rest = polys.quo_monic(&rest, &product);
            self.split_equal_degree(product, degree, &mut random, &mut factors)?;
            degree += 1;
        }
        factors.extend((rest.len() > 1).then_some(rest));
        Ok(factors)
    }

    fn split_equal_degree(
        &self,
        product: Vec<Residue>,
        degree: usize,
        random: &mut Random,
        factors: &mut Vec<Vec<Residue>>,
    ) -> Result<()> {
        let polys = self.polys();
        if product.len() <= degree + 1 {
            factors.extend((product.len() > 1).then_some(product));
            return Ok(());
        }
        let half: Integer = self.order().clone().pow(degree as u32) >> 1;
        loop {
            let trial = polys.trim((1..product.len()).map(|_| self.random(random)).collect());
            // A function with two values, each taken on about half of every factor's field.
            let test = if *self.characteristic() == 2 {
                (1..degree * self.degree()).fold(trial.clone(), |sum, _| {
                    polys.add(&polys.mul_mod(&sum, &sum, &product), &trial)
                })
            } else {
                polys.sub(&polys.power_mod(&trial, &half, &product), &[self.one()])
            };
            let part = polys.gcd(&product, &test)?;
            if part.len() > 1 && part.len() < product.len() {
                self.split_equal_degree(polys.quo_monic(&product, &part), degree, random, factors)?;
                return self.split_equal_degree(part, degree, random, factors);
            }
        }
    }

    /// The distinct roots of a nonzero polynomial.
    pub fn roots(&self, a: &[Residue]) -> Result<Vec<Residue>> {
        let linear = self.factor(a)?.into_iter().filter(|(factor, _)| factor.len() == 2);
        Ok(linear.map(|(factor, _)| self.neg(&factor[0])).collect())
    }

    /// A monic irreducible polynomial of the given degree, the same on every call.
    pub fn irreducible(&self, degree: usize) -> Result<Vec<Residue>> {
        let mut random = Random(0);
        loop {
            let trial: Vec<_> =
                (0..degree).map(|_| self.random(&mut random)).chain([self.one()]).collect();
            if matches!(self.factor(&trial)?[..], [(_, 1)]) {
                return Ok(trial);
            }
        }
    }
}
