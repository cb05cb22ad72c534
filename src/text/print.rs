//! Numbers, curves and divisors as text that the parsers, GP and Sage read back.

use crate::arith::integer::valuation;
use crate::arith::ring::Ring;
use crate::{Curve, Divisor, Number, Padic, Term};
use rug::ops::Pow;
use rug::{Assign, Integer, Rational};
use std::fmt::{self, Display};

/// `base^exponent`, and nothing for the exponent 0.
fn power(base: impl Display, exponent: i64) -> String {
    match exponent {
        0 => String::new(),
        1 => base.to_string(),
        _ => format!("{base}^{exponent}"),
    }
}

fn big_o(prime: &Integer, exponent: i64) -> String {
    if exponent == 1 { format!("O({prime})") } else { format!("O({prime}^{exponent})") }
}

/// Σ coefficient·monomial, with the signs and ones absorbed. An empty monomial is 1.
fn sum(terms: impl IntoIterator<Item = (String, String)>) -> String {
    let mut text = String::new();
    for (coefficient, monomial) in terms.into_iter().filter(|(c, _)| c != "0") {
        let compound = coefficient.contains([' ', 'O']);
        let coefficient = if compound { format!("({coefficient})") } else { coefficient };
        let size = coefficient.trim_start_matches('-');
        text += match (text.is_empty(), size.len() < coefficient.len()) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        if size != "1" || monomial.is_empty() {
            text += size;
            text += if monomial.is_empty() { "" } else { "*" };
        }
        text += &monomial;
    }
    if text.is_empty() { "0".into() } else { text }
}

/// A polynomial, given from the constant term up, in descending powers as GP prints it.
pub fn print_polynomial(coefficients: &[impl Display], variable: &str) -> String {
    if let [constant] = coefficients {
        return constant.to_string();
    }
    let term = |(i, c): (usize, &_)| (format!("{c}"), power(variable, i as i64));
    sum(coefficients.iter().enumerate().rev().map(term))
}

/// A polynomial in several variables, from the exponents and the coefficient of each term.
pub fn print_terms(terms: &[(Vec<i64>, impl Display)], variables: &[&str]) -> String {
    let monomial = |exponents: &[i64]| {
        let powers = variables.iter().zip(exponents).filter(|(_, n)| **n != 0);
        Vec::from_iter(powers.map(|(variable, n)| power(variable, *n))).join("*")
    };
    sum(terms.iter().map(|(exponents, c)| (c.to_string(), monomial(exponents))))
}

/// The expansion of an element of Z[1/p] ∩ [0, p^precision).
fn expansion(x: &Rational, p: &Integer, precision: i64) -> String {
    if x.is_zero() {
        return big_o(p, precision);
    }
    let (first, mut rest) = (-valuation(x.denom(), p).unwrap_or(0), x.numer().clone());
    // A small p has its digits taken a word at a time.
    let word = p.to_u32().map(u64::from);
    let count = word.map_or(1, |p| u64::MAX.ilog(p));
    let (base, block) = (p.to_string(), p.clone().pow(count));
    let (mut digits, mut text) = (Integer::new(), String::new());
    for start in (first..precision).step_by(count as usize) {
        digits.assign(&block);
        rest.div_rem_mut(&mut digits);
        let mut low = digits.to_u64_wrapping();
        for exponent in start..precision.min(start + i64::from(count)) {
            let digit = word.map_or(digits.to_u64(), |p| Some(low % p));
            low /= word.unwrap_or(1);
            match digit {
                Some(0) => continue,
                Some(1) if exponent != 0 => {}
                Some(small) => push_decimal(&mut text, small),
                None => text += &digits.to_string(),
            }
            if exponent != 0 {
                text += if digit == Some(1) { "" } else { "*" };
                text += &base;
            }
            if !(0..=1).contains(&exponent) {
                text += if exponent < 0 { "^-" } else { "^" };
                push_decimal(&mut text, exponent.unsigned_abs());
            }
            text += " + ";
        }
    }
    text + &big_o(p, precision)
}

/// Much faster than `write!`, which a short answer would notice.
fn push_decimal(text: &mut String, n: u64) {
    if n >= 10 {
        push_decimal(text, n / 10);
    }
    text.push(char::from(b'0' + (n % 10) as u8));
}

impl Display for Padic {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let digits = |c| expansion(c, self.prime(), self.precision());
        out.write_str(&match self.coefficients() {
            [] => big_o(self.prime(), self.precision()),
            [c] => digits(c),
            several => sum(several.iter().zip(0..).map(|(c, i)| (digits(c), power('a', i)))),
        })
    }
}

impl Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let centre = || print_polynomial(&self.centre, "a");
        match &self.big_o {
            None => out.write_str(&centre()),
            Some(ball) if self.centre.len() <= 1 => {
                Padic::new(ball.prime.clone(), ball.exponent, &self.centre).fmt(out)
            }
            Some(ball) => write!(out, "{} + {}", centre(), big_o(&ball.prime, ball.exponent)),
        }
    }
}

/// The equation y² + h·y = f.
pub fn print_curve(curve: &Curve) -> String {
    let left = [("1".into(), "y^2".into()), (print_polynomial(curve.h(), "x"), "y".into())];
    format!("{} = {}", sum(left), print_polynomial(curve.f(), "x"))
}

/// The point (x, y) that a pair [u, v] with monic u stands for, if u is linear.
pub(crate) fn as_point(curve: &Curve, u: &[Number], v: &[Number]) -> Option<[Number; 2]> {
    (u.len() == 2).then(|| [curve.field().neg(&u[0]), curve.field().polys().coeff(v, 0)])
}

pub fn print_divisor(curve: &Curve, divisor: &Divisor) -> String {
    let name = |term| match term {
        Term::Affine { u, v } => match as_point(curve, &u, &v) {
            Some([x, y]) => format!("({x},{y})"),
            None => format!("[{}, {}]", print_polynomial(&u, "x"), print_polynomial(&v, "x")),
        },
        Term::Infinity => "inf".into(),
        Term::InfinityPlus => "(inf+)".into(),
        Term::InfinityMinus => "(inf-)".into(),
        Term::InfinityAt(y) => format!("(1:{y}:0)"),
    };
    sum(divisor.terms(curve).into_iter().map(|(n, term)| (n.to_string(), name(term))))
}
