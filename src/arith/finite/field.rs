//! Finite fields, as towers of simple extensions over F_p.

use crate::arith::integer::Random;
use crate::arith::limbs::invert_word;
use crate::arith::ring::{Field, Ring};
use crate::error::{Cause, Error, Result};
use rug::Integer;
use rug::ops::Pow;
use std::sync::Arc;

/// An element, held at the lowest level of the tower that contains it. So equal elements are
/// equal as data, and an element of a field is one of each extension too.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Residue {
    Word(u64),
    /// In F_p for p ≥ 2⁶².
    Long(Integer),
    /// A nonconstant polynomial in the generator of this level.
    Tower(usize, Vec<Residue>),
}

impl Residue {
    fn level(&self) -> usize {
        if let Self::Tower(level, _) = self { *level } else { 0 }
    }

    /// The coefficients as a polynomial in the generator of `level`.
    pub fn coefficients(&self, level: usize) -> &[Residue] {
        match self {
            Self::Tower(own, coefficients) if *own == level => coefficients,
            _ => std::slice::from_ref(self),
        }
    }
}

#[derive(Clone, Debug)]
pub struct FiniteField {
    p: Integer,
    /// p if it is below 2⁶², else 0.
    word: u64,
    order: Integer,
    degree: usize,
    level: usize,
    /// The field below, and the minimal polynomial of the generator over it.
    layer: Option<Arc<(FiniteField, Vec<Residue>)>>,
}

impl FiniteField {
    pub fn prime(p: &Integer) -> Self {
        let word = p.to_u64().filter(|&p| p < 1 << 62).unwrap_or(0);
        Self { p: p.clone(), word, order: p.clone(), degree: 1, level: 0, layer: None }
    }

    /// The extension by a root of a monic irreducible polynomial of degree 2 or more.
    pub fn extend(&self, modulus: Vec<Residue>) -> Self {
        let degree = modulus.len() - 1;
        Self {
            order: self.order.clone().pow(degree as u32),
            degree: self.degree * degree,
            level: self.level + 1,
            layer: Some(Arc::new((self.clone(), modulus))),
            ..self.clone()
        }
    }

    pub fn characteristic(&self) -> &Integer {
        &self.p
    }

    /// The number of elements.
    pub fn order(&self) -> &Integer {
        &self.order
    }

    /// The degree over F_p.
    pub fn degree(&self) -> usize {
        self.degree
    }

    pub fn level(&self) -> usize {
        self.level
    }

    /// The field below and the polynomial that defines this one over it.
    pub fn definition(&self) -> Option<(&FiniteField, &[Residue])> {
        self.layer.as_ref().map(|layer| (&layer.0, &layer.1[..]))
    }

    fn layer(&self, level: usize) -> &(FiniteField, Vec<Residue>) {
        let layer = self.layer.as_ref().expect("the element belongs to this tower");
        if level == self.level { layer } else { layer.0.layer(level) }
    }

    /// The value of a reduced polynomial at the generator of `level`.
    pub fn assemble(&self, level: usize, coefficients: Vec<Residue>) -> Residue {
        let mut coefficients = self.polys().trim(coefficients);
        match coefficients.len() {
            0 => self.zero(),
            1 => coefficients.remove(0),
            _ => Residue::Tower(level, coefficients),
        }
    }

    /// The elements in a fixed order, 0 and 1 first; the index is taken modulo their number.
    pub fn element(&self, index: &Integer) -> Residue {
        let Some(layer) = &self.layer else { return self.integer(index) };
        let (base, modulus) = &**layer;
        let mut rest = index.clone();
        let digit = |_| {
            let digit = base.element(&rest);
            rest /= &base.order;
            digit
        };
        self.assemble(self.level, (1..modulus.len()).map(digit).collect())
    }

    pub fn random(&self, random: &mut Random) -> Residue {
        self.element(&random.below(&self.order))
    }

    /// The quadratic character, for odd p: 1, −1, or 0 at zero.
    pub fn quadratic_character(&self, a: &Residue) -> i32 {
        match (a, &self.layer) {
            (_, Some(layer)) => {
                let (base, modulus) = &**layer;
                base.quadratic_character(
                    &base.polys().norm_mod(a.coefficients(self.level), modulus),
                )
            }
            (Residue::Word(a), _) => jacobi(*a, self.word),
            _ => self.lift(a).jacobi(&self.p),
        }
    }

    /// The trace to F_p.
    pub fn absolute_trace(&self, a: &Residue) -> Residue {
        let Some(layer) = &self.layer else { return a.clone() };
        let (base, modulus) = &**layer;
        base.absolute_trace(&base.polys().trace_mod(a.coefficients(self.level), modulus))
    }

    /// The element whose p-th power is `a`.
    pub fn pth_root(&self, a: &Residue) -> Residue {
        self.power(a, &Integer::from(&self.order / &self.p))
    }

    /// A square root, by Tonelli and Shanks.
    pub fn sqrt(&self, a: &Residue) -> Option<Residue> {
        if self.word == 2 || self.is_zero(a) {
            return Some(self.pth_root(a));
        }
        if self.quadratic_character(a) < 0 {
            return None;
        }
        let units = Integer::from(&self.order - 1);
        let mut height = units.find_one(0)?;
        let odd = units >> height;
        let half = self.power(a, &Integer::from(&odd >> 1));
        let mut root = self.mul(&half, a);
        let mut defect = self.mul(&half, &root);
        let (mut generator, one) = (None, self.one());
        while defect != one {
            let generator = generator.get_or_insert_with(|| {
                let mut random = Random(0);
                let mut elements = std::iter::repeat_with(|| self.random(&mut random));
                let other = elements.find(|x| self.quadratic_character(x) < 0);
                self.power(&other.expect("the search is endless"), &odd)
            });
            let squares = std::iter::successors(Some(defect.clone()), |x| Some(self.square(x)));
            let order = squares.take_while(|x| *x != one).count() as u32;
            let step = self.power(generator, &(Integer::from(1) << (height - order - 1)));
            (root, *generator, height) = (self.mul(&root, &step), self.square(&step), order);
            defect = self.mul(&defect, generator);
        }
        Some(root)
    }

    /// The integer in [0, p) for an element of F_p.
    pub fn lift(&self, a: &Residue) -> Integer {
        match a {
            Residue::Word(a) => Integer::from(*a),
            Residue::Long(a) => a.clone(),
            Residue::Tower(..) => panic!("the element lies in the prime field"),
        }
    }

    #[cold]
    fn add_slowly(&self, a: &Residue, b: &Residue) -> Residue {
        match a.level().max(b.level()) {
            0 => self.integer(&(self.lift(a) + self.lift(b))),
            level => {
                self.assemble(level, self.polys().add(a.coefficients(level), b.coefficients(level)))
            }
        }
    }

    #[cold]
    fn mul_slowly(&self, a: &Residue, b: &Residue) -> Residue {
        match a.level().max(b.level()) {
            0 => self.integer(&(self.lift(a) * self.lift(b))),
            level => {
                let (a, b) = (a.coefficients(level), b.coefficients(level));
                self.assemble(level, self.polys().mul_mod(a, b, &self.layer(level).1))
            }
        }
    }
}

/// The Jacobi symbol (a/n) for odd n.
fn jacobi(mut a: u64, mut n: u64) -> i32 {
    let mut sign = 1;
    while a != 0 {
        let twos = a.trailing_zeros();
        a >>= twos;
        if (twos % 2 == 1 && matches!(n % 8, 3 | 5)) != (a % 4 == 3 && n % 4 == 3) {
            sign = -sign;
        }
        (a, n) = (n % a, a);
    }
    if n == 1 { sign } else { 0 }
}

impl Ring for FiniteField {
    type Elem = Residue;

    #[inline]
    fn zero(&self) -> Residue {
        if self.word != 0 { Residue::Word(0) } else { Residue::Long(Integer::new()) }
    }

    fn int(&self, n: i64) -> Residue {
        match self.word {
            0 => self.integer(&n.into()),
            p => Residue::Word(n.rem_euclid(p as i64) as u64),
        }
    }

    fn integer(&self, n: &Integer) -> Residue {
        if let Some(small) = n.to_i64().filter(|_| self.word != 0) {
            return self.int(small);
        }
        let n = Integer::from(n.modulo_ref(&self.p));
        if self.word != 0 { Residue::Word(n.to_u64_wrapping()) } else { Residue::Long(n) }
    }

    #[inline]
    fn add(&self, a: &Residue, b: &Residue) -> Residue {
        let (Residue::Word(a), Residue::Word(b)) = (a, b) else { return self.add_slowly(a, b) };
        Residue::Word((a + b).min((a + b).wrapping_sub(self.word)))
    }

    #[inline]
    fn neg(&self, a: &Residue) -> Residue {
        match a {
            Residue::Word(a) => Residue::Word(if *a == 0 { 0 } else { self.word - a }),
            Residue::Long(a) => self.integer(&a.as_neg()),
            Residue::Tower(level, a) => Residue::Tower(*level, self.polys().neg(a)),
        }
    }

    #[inline]
    fn mul(&self, a: &Residue, b: &Residue) -> Residue {
        let (&Residue::Word(a), &Residue::Word(b)) = (a, b) else { return self.mul_slowly(a, b) };
        Residue::Word(match a.checked_mul(b) {
            Some(product) => product % self.word,
            None => (u128::from(a) * u128::from(b) % u128::from(self.word)) as u64,
        })
    }

    /// Products of words are added up whole, and reduced only near an overflow.
    fn dot<'e>(
        &self,
        a: impl IntoIterator<Item = &'e Residue>,
        b: impl IntoIterator<Item = &'e Residue>,
    ) -> Residue {
        let (mut words, mut rest) = (0u128, self.zero());
        for pair in a.into_iter().zip(b) {
            match pair {
                (&Residue::Word(x), &Residue::Word(y)) => {
                    words = if words >> 127 == 0 { words } else { words % u128::from(self.word) };
                    words += u128::from(x) * u128::from(y);
                }
                (x, y) => self.add_mul(&mut rest, x, y),
            }
        }
        match words {
            0 => rest,
            _ => self.add(&rest, &Residue::Word((words % u128::from(self.word)) as u64)),
        }
    }

    #[inline]
    fn is_zero(&self, a: &Residue) -> bool {
        match a {
            Residue::Word(a) => *a == 0,
            Residue::Long(a) => a.is_zero(),
            Residue::Tower(..) => false,
        }
    }
}

impl Field for FiniteField {
    fn inv(&self, a: &Residue) -> Result<Residue> {
        let inverse = match a {
            Residue::Word(a) => invert_word(*a, self.word).map(Residue::Word),
            Residue::Long(a) => a.clone().invert(&self.p).ok().map(Residue::Long),
            Residue::Tower(level, a) => {
                Some(self.assemble(*level, self.polys().gcd_cofactor(a, &self.layer(*level).1)?.1))
            }
        };
        inverse.ok_or_else(|| self.degenerate("division by zero in a residue field"))
    }

    fn degenerate(&self, message: &str) -> Error {
        Error::precision(message).caused_by(Cause::SpecialPosition)
    }
}
