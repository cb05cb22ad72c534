//! Curves: a polynomial, an equation, a list of coefficients, or what another system prints.

use super::algebra::{Sparse, degree_in_y};
use super::evaluate::{Letters, Scope, Spelling, is_generator};
use super::paste::{Base, Constructor, Paste, gp_invariants, wrong_field};
use super::syntax::{Node, Shape};
use super::token::DX;
use super::words::{Binding, GENERATOR, Meaning};
use super::{Reader, Source};
use crate::arith::ring::Ring;
use crate::{Curve, Error, Number, NumberField, Result};

/// f and h of y² + h·y = f.
type Model = (Vec<Number>, Vec<Number>);

impl Reader<'_> {
    pub fn curve(&self, text: &str) -> Result<Curve> {
        let paste = Paste::read(Source(text))?;
        let bindings = &paste.script.bindings;
        match &paste.base {
            Base::Field(field) if field != self.field() => {
                return Err(wrong_field(Source(text), text));
            }
            Base::Named if *self.field() == NumberField::rationals() => {
                return Err(wrong_field(Source(text), text));
            }
            Base::Field(_) => {
                let own = bindings.iter().rfind(|binding| binding.meaning == Meaning::Generator);
                own.inspect(|binding| self.call_generator(Some(binding.name)));
            }
            _ => {}
        }
        let Some(name) = self.generator.borrow().clone() else {
            return self.pasted_curve(&paste, bindings);
        };
        let generator = Binding { name: &name, meaning: Meaning::Generator };
        // The letter of the field's polynomial may be the curve's variable instead. Only one of
        // the two readings has a polynomial in x.
        let first = self.pasted_curve(&paste, &[&[generator], &bindings[..]].concat());
        first.or_else(|error| {
            self.call_generator(None);
            self.pasted_curve(&paste, bindings).map_err(|_| error)
        })
    }

    fn pasted_curve(&self, paste: &Paste, bindings: &[Binding]) -> Result<Curve> {
        let source = paste.script.source;
        let printed = paste.parts.first().and_then(|part| gp_invariants(source, part));
        let parts = printed.transpose()?.unwrap_or_else(|| paste.parts.clone());
        let nodes = parts.iter().map(|part| self.parse(source, part, bindings));
        let mut nodes = nodes.collect::<Result<Vec<_>>>()?;
        let at = parts.first().map_or(0, |part| source.offset(part));
        let node = if nodes.len() == 1 {
            nodes.remove(0)
        } else {
            Node { at, shape: Shape::Tuple(nodes) }
        };
        let read = |spelling| {
            model(self.scope(source, Letters::Equation, spelling), &node, paste.constructor)
        };
        let mut spelling = spelling(self.field(), &node);
        let (f, h) = read(spelling).or_else(|error| {
            // Of two other letters, y is the one in which the equation is quadratic.
            if "xy".contains([spelling.x, spelling.y]) {
                return Err(error);
            }
            spelling = Spelling { x: spelling.y, y: spelling.x };
            read(spelling).map_err(|_| error)
        })?;
        let curve = Curve::new(self.field().clone(), f, h)?;
        self.spelling.set(if spelling.x == 'y' { Spelling::USUAL } else { spelling });
        Ok(curve)
    }
}

/// The coordinates are the letters that are not the field's generator. If there are too many, the
/// usual spelling reports the first that is unknown.
fn spelling(field: &NumberField, node: &Node) -> Spelling {
    let is_equation = matches!(node.shape, Shape::Equation(_));
    let is_list = matches!(node.shape, Shape::List(_) | Shape::Tuple(_));
    // In [a^3+1, a] these are more likely the generator of a field that was not given.
    let is_number = |letter| is_generator(field, letter) || (is_list && "aiIφ".contains(letter));
    let mut letters = node.letters();
    letters.retain(|&letter| !is_number(letter) && ![GENERATOR, DX].contains(&letter));
    match Vec::from_iter(letters)[..] {
        ['y'] if is_equation => Spelling::USUAL,
        [x] | [x, 'y'] | ['y', x] => Spelling::variable(x),
        ['a', _] | ['x', 'z'] => Spelling::USUAL,
        [y, 'x'] | ['x', y] if is_equation => Spelling { x: 'x', y },
        [x, y] if is_equation => Spelling { x, y },
        _ => Spelling::USUAL,
    }
}

fn model(scope: Scope, node: &Node, constructor: Constructor) -> Result<Model> {
    match &node.shape {
        Shape::List(items) | Shape::Tuple(items) => from_list(scope, items, node.at, constructor),
        Shape::Equation(sides) => {
            let (left, right) = (scope.value(&sides[0])?.top, scope.value(&sides[1])?.top);
            from_equation(scope, scope.algebra.add(left, scope.algebra.neg(right))?)
        }
        Shape::Call(_, arguments)
            if constructor == Constructor::Elliptic
                && matches!(&arguments[..], [Node { shape: Shape::List(a), .. }] if a.len() == 5) =>
        {
            let cause = "these may be a-invariants or a quartic: write [...] or R([...]) alone";
            scope.source.unreadable(node.at, cause)
        }
        _ => match scope.value(node)?.top {
            equation if degree_in_y(&equation) > 0 => from_equation(scope, equation),
            // Only a text with another letter can fail as a polynomial in x.
            f if node.letters().iter().all(|&letter| letter == scope.spelling.x) => {
                Ok((scope.algebra.coefficient(&f, 0), Vec::new()))
            }
            _ => Ok((scope.polynomial(node)?, Vec::new())),
        },
    }
}

fn from_list(scope: Scope, items: &[Node], at: usize, constructor: Constructor) -> Result<Model> {
    let number = |node| scope.number(node);
    let one = scope.algebra.field.one();
    let has_invariants = constructor != Constructor::Hyperelliptic;
    match items {
        [a1, a2, a3, a4, a6] if has_invariants => {
            // The LMFDB's tables give an element of a number field by its coefficients.
            let number = |node: &Node| match node.shape {
                Shape::List(_) => scope.element(node),
                _ => scope.number(node),
            };
            Ok((vec![number(a6)?, number(a4)?, number(a2)?, one], vec![number(a3)?, number(a1)?]))
        }
        [first, second] => match (number(first), number(second)) {
            (Ok(a4), Ok(a6)) if has_invariants => {
                Ok((vec![a6, a4, Number::default(), one], Vec::new()))
            }
            _ => Ok((scope.polynomial(first)?, scope.polynomial(second)?)),
        },
        [f] => Ok((scope.polynomial(f)?, Vec::new())),
        _ if !has_invariants => scope.source.unreadable(
            at,
            "expected f, or f and h; coefficients from the constant term up are written R([...])",
        ),
        _ => scope.source.unreadable(
            at,
            "a list is [a1,a2,a3,a4,a6], [a4,a6], [f,h] or [[f0,f1,...],[h0,h1,...]]",
        ),
    }
}

/// From c·y² + u(x)·y + v(x) = 0, perhaps homogenised by z.
fn from_equation(scope: Scope, equation: Sparse) -> Result<Model> {
    let (algebra, field) = (scope.algebra, scope.algebra.field);
    let homogeneous = |weight: usize| {
        let mut degrees = equation.keys().map(|[i, j, k]| i + weight * j + k);
        let first = degrees.next();
        degrees.all(|degree| Some(degree) == first)
    };
    if equation.keys().any(|m| m[2] > 0) && !(1..=crate::limits::DEGREE).any(homogeneous) {
        return Err(Error::invalid("an equation with z must be homogeneous for some weight of y"));
    }
    match &algebra.coefficient(&equation, 2)[..] {
        [c] if degree_in_y(&equation) == 2 => {
            let inverse = algebra.inv(c)?;
            let scaled = |j, c: &Number| field.polys().scale(&algebra.coefficient(&equation, j), c);
            Ok((scaled(0, &field.neg(&inverse)), scaled(1, &inverse)))
        }
        _ => Err(Error::invalid("the equation is not of the form y^2 + h(x)*y = f(x)")),
    }
}
