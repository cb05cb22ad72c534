//! The value of a tree: a number, a polynomial or, in a form, a quotient of polynomials.

use super::Source;
use super::algebra::{Algebra, Sparse, as_constant, term};
use super::syntax::{Join, Node, Shape};
use super::token::DX;
use super::words::{GENERATOR, UNNAMED};
use crate::arith::ring::Ring;
use crate::{Error, ErrorKind, Number, NumberField, Result};
use rug::Integer;

/// The variables that a text may use, besides the field's generator.
#[derive(Clone, Copy, PartialEq)]
pub enum Letters {
    None,
    /// x alone.
    Polynomial,
    /// x, y and the homogenising z.
    Equation,
    /// x, y and dx. Only here may one divide by a polynomial.
    Form,
}

/// The letters that a text has for the coordinates. `x` and `y` serve too, unless they are taken.
#[derive(Clone, Copy, PartialEq)]
pub struct Spelling {
    pub x: char,
    pub y: char,
}

impl Spelling {
    pub const USUAL: Self = Self { x: 'x', y: 'y' };

    pub fn variable(x: char) -> Self {
        Self { x, ..Self::USUAL }
    }
}

/// Whether a letter stands for the field's generator, by custom or because the text said so.
pub fn is_generator(field: &NumberField, letter: char) -> bool {
    match letter {
        'a' | GENERATOR => *field.modulus() != [0, 1],
        'i' | 'I' => *field.modulus() == [1, 0, 1],
        'φ' => *field.modulus() == [-1, -1, 1],
        _ => false,
    }
}

pub struct Quotient {
    pub top: Sparse,
    /// Absent when it is 1.
    pub bottom: Option<Sparse>,
}

impl From<Sparse> for Quotient {
    fn from(top: Sparse) -> Self {
        Self { top, bottom: None }
    }
}

#[derive(Clone, Copy)]
pub struct Scope<'t> {
    pub algebra: &'t Algebra<'t>,
    pub source: Source<'t>,
    pub letters: Letters,
    pub spelling: Spelling,
}

impl Scope<'_> {
    pub fn with(self, letters: Letters) -> Self {
        Self { letters, ..self }
    }

    pub fn number(self, node: &Node) -> Result<Number> {
        Ok(self.with(Letters::None).value(node)?.top.into_values().next().unwrap_or_default())
    }

    /// The entries of a list or tuple, or a single number.
    pub fn numbers(self, node: &Node) -> Result<Vec<Number>> {
        match &node.shape {
            Shape::List(items) | Shape::Tuple(items) => {
                items.iter().map(|item| self.number(item)).collect()
            }
            _ => Ok(vec![self.number(node)?]),
        }
    }

    pub fn integer(self, node: &Node) -> Result<Integer> {
        match self.number(node)?.as_rational() {
            Some(n) if n.is_integer() => Ok(n.into_numer_denom().0),
            _ => Err(self.source.error(ErrorKind::Invalid, node.at, "expected an integer")),
        }
    }

    /// A polynomial in one variable, or the list of its coefficients from the constant term up.
    pub fn polynomial(self, node: &Node) -> Result<Vec<Number>> {
        if matches!(node.shape, Shape::List(_)) {
            return Ok(self.algebra.field.polys().trim(self.numbers(node)?));
        }
        Ok(self.algebra.coefficient(&self.with(Letters::Polynomial).value(node)?.top, 0))
    }

    pub fn value(&self, node: &Node) -> Result<Quotient> {
        let constant = |c| term([0; 3], c).into();
        match &node.shape {
            Shape::Integer(n) => Ok(constant(self.algebra.field.integer(n))),
            Shape::Letter(letter) => self.variable(*letter, node.at),
            Shape::BigO(argument) => self.big_o(argument).map(constant),
            Shape::Negative(inner) => {
                self.value(inner).map(|q| Quotient { top: self.algebra.neg(q.top), ..q })
            }
            Shape::Power(parts) => self.power(&parts[0], &parts[1]),
            Shape::Sum(terms) => self.sum(terms),
            Shape::Product(factors) => self.product(factors),
            Shape::Equation(sides) => self.source.unreadable(sides[1].at, "unexpected equation"),
            Shape::Call(function, arguments) => {
                self.apply(*function, arguments, node.at).map(Into::into)
            }
            Shape::Infinity(_)
            | Shape::Tuple(_)
            | Shape::Ratio(_)
            | Shape::Balanced(_)
            | Shape::List(_) => {
                self.source.unreadable(node.at, "expected an expression, not a point or a list")
            }
        }
    }

    fn variable(&self, letter: char, at: usize) -> Result<Quotient> {
        let field = self.algebra.field;
        let names: &[char] = match self.letters {
            Letters::None => &[],
            Letters::Polynomial => &['x'],
            Letters::Equation => &['x', 'y', 'z'],
            Letters::Form => &['x', 'y', DX],
        };
        let usual = match letter {
            _ if letter == self.spelling.x => 'x',
            _ if letter == self.spelling.y => 'y',
            _ => letter,
        };
        if let Some(index) = names.iter().position(|&name| name == usual) {
            let monomial = std::array::from_fn(|i| usize::from(i == index));
            return Ok(term(monomial, field.one()).into());
        }
        // Magma prints a generator that has no name as it prints a variable.
        if is_generator(field, if letter == UNNAMED[0] { 'a' } else { letter }) {
            return Ok(term([0; 3], field.generator()).into());
        }
        let cause = match letter {
            'a' | GENERATOR => "a is the generator of a number field, and none is given".into(),
            _ if UNNAMED.contains(&letter) => "this unnamed variable cannot be used here".into(),
            DX => "dx cannot be used here".into(),
            'x' | 'y' | 'z' => format!("{letter} cannot be used here"),
            _ => format!("unknown letter {letter}: coordinates are x and y, a field's generator a"),
        };
        self.source.unreadable(at, &cause)
    }

    fn big_o(&self, argument: &Node) -> Result<Number> {
        let (prime, exponent) = match &argument.shape {
            Shape::Power(parts) => (self.integer(&parts[0])?, self.integer(&parts[1])?),
            _ => (self.integer(argument)?, 1.into()),
        };
        self.source.locate(argument.at, self.algebra.big_o(prime, &exponent))
    }

    fn sum(&self, terms: &[Node]) -> Result<Quotient> {
        terms.iter().try_fold(Sparse::new().into(), |sum, node| {
            let next = self.value(node)?;
            self.source.locate(node.at, self.add(sum, next))
        })
    }

    fn power(&self, base: &Node, exponent: &Node) -> Result<Quotient> {
        let (value, n) = (self.value(base)?, self.integer(exponent)?);
        self.source.locate(exponent.at, self.raise(value, &n))
    }

    fn product(&self, factors: &[(Join, Node)]) -> Result<Quotient> {
        let mut product = None;
        // After a `/`: whether it came straight after dx.
        let mut slash = None;
        for (index, (join, node)) in factors.iter().enumerate() {
            let factor = self.value(node)?;
            slash = match (join, slash) {
                (Join::Over, _) => Some(factors[index - 1].1.letter() == Some(DX)),
                (Join::Times, _) | (_, None) => None,
                // dx/2y is dx/(2y) by custom.
                (_, Some(true)) => slash,
                // In 1/2x only one reading is a polynomial, and dx never divides.
                _ if self.letters != Letters::Form && as_constant(&factor.top).is_none() => None,
                _ if node.letter() == Some(DX) => None,
                _ => {
                    return self.source.unreadable(node.at, "u/vw is ambiguous: add * or brackets");
                }
            };
            let factor = if slash.is_some() { self.invert(factor) } else { Ok(factor) };
            let next = match product {
                Some(product) => factor.and_then(|factor| self.mul(product, factor)),
                None => factor,
            };
            product = Some(self.source.locate(node.at, next)?);
        }
        Ok(product.unwrap_or_else(|| self.algebra.one().into()))
    }

    fn raise(&self, base: Quotient, n: &Integer) -> Result<Quotient> {
        let size = n.as_abs().to_u32().ok_or_else(|| Error::limit("the exponent is too large"))?;
        let base = if *n < 0 { self.invert(base)? } else { base };
        let bottom = base.bottom.map(|bottom| self.algebra.pow(bottom, size)).transpose()?;
        Ok(Quotient { top: self.algebra.pow(base.top, size)?, bottom })
    }

    fn invert(&self, a: Quotient) -> Result<Quotient> {
        let top = a.bottom.unwrap_or_else(|| self.algebra.one());
        match as_constant(&a.top) {
            Some(c) => Ok(self.algebra.mul(&top, &term([0; 3], self.algebra.inv(&c)?))?.into()),
            None if self.letters == Letters::Form => Ok(Quotient { top, bottom: Some(a.top) }),
            None => Err(Error::invalid("expected a polynomial, but a variable divides")),
        }
    }

    fn times(&self, a: Sparse, b: &Option<Sparse>) -> Result<Sparse> {
        match b {
            Some(b) => self.algebra.mul(&a, b),
            None => Ok(a),
        }
    }

    fn bottoms(&self, a: Option<Sparse>, b: Option<Sparse>) -> Result<Option<Sparse>> {
        match a {
            Some(a) => self.times(a, &b).map(Some),
            None => Ok(b),
        }
    }

    fn mul(&self, a: Quotient, b: Quotient) -> Result<Quotient> {
        let top = self.algebra.mul(&a.top, &b.top)?;
        Ok(Quotient { top, bottom: self.bottoms(a.bottom, b.bottom)? })
    }

    fn add(&self, a: Quotient, b: Quotient) -> Result<Quotient> {
        if a.bottom == b.bottom {
            return Ok(Quotient { top: self.algebra.add(a.top, b.top)?, bottom: a.bottom });
        }
        let top = self.algebra.add(self.times(a.top, &b.bottom)?, self.times(b.top, &a.bottom)?)?;
        Ok(Quotient { top, bottom: self.bottoms(a.bottom, b.bottom)? })
    }
}
