//! Each spelling reads as the clean one does, and each fault is named with its position.

use padicheights::ErrorKind::{self, Invalid, Limit, Parse};
use padicheights::text::{parse_curve, parse_divisor, parse_field, parse_form, parse_matrix};
use padicheights::text::{parse_number, parse_place, print_curve, print_divisor};
use padicheights::{Curve, NumberField, Padic, PlaceName, Result};
use rug::{Integer, Rational, ops::Pow};

pub const ODD: &str = "x^5+x^3-2*x+1";
pub const EVEN: &str = "y^2+(x^3+1)*y=x^2+x";

pub fn curve(text: &str) -> Result<Curve> {
    parse_curve(&NumberField::rationals(), text)
}

pub fn divisor(equation: &str, text: &str) -> Result<String> {
    let curve = curve(equation)?;
    Ok(print_divisor(&curve, &parse_divisor(&curve, text)?))
}

#[track_caller]
pub fn assert_refused<T>(result: Result<T>, kind: ErrorKind, words: &str) {
    let Err(error) = result else { panic!("accepted; expected {words}") };
    assert!(error.kind() == kind && error.message().contains(words), "{error}; expected {words}");
}

#[test]
fn curves_as_pasted() {
    let genus_2 = [
        "y^2 + (x^3 + 1)y = x^5 - 2x^2 + x/2",
        r"$y^{2} + \left(x^{3} + 1\right) y = x^{5} - 2 \, x^{2} + \frac{1}{2} x$.",
        r"\(C \colon y^2+(x^3+1)\cdot y &= x^5-2x^2+\tfrac{x}{2}\)",
        "X_0(37): 𝑦² + (𝑥³ + 1)𝑦 = 𝑥⁵ − 2·𝑥² + 1/2𝑥,",
        "y2 + (x3 + 1)y = x5 – 2x2 + x/2",
        "\u{FEFF}Y**2\u{A0}+ (X**3+1)*Y == X**5 - 2*X**2 + X/2\r\n",
        "2y^2 + 2(x^3+1)y - 2x^5 + 4x^2 - x",
        "y^2 + (x^3 + z^3)y = x^5z - 2x^2z^4 + 1/2xz^5",
        "[x^5 - 2*x^2 + 1/2*x, x^3 + 1]",
        "[[0,1/2,-2,0,0,1],[1,0,0,1]]",
        "Hyperelliptic Curve over Rational Field defined by y^2 + (x^3 + 1)*y = x^5 - 2*x^2 + 1/2*x",
        "Hyperelliptic Curve defined by y^2 + (x^3 + 1)*y = x^5 - 2*x^2 + 1/2*x over\nRational Field",
        "R<x> := PolynomialRing(Rationals()); C := HyperellipticCurve(R![0,1/2,-2,0,0,1], R![1,0,0,1]);",
        "R.<x> = PolynomialRing(QQ); C = HyperellipticCurve(R([0,1/2,-2,0,0,1]), R([1,0,0,1]))",
    ];
    let general = [
        "[1, -1, 1, -10, -20]",
        "y^2+xy+y=x^3-x^2-10x-20",
        "y^2z+xyz+yz^2=x^3-x^2z-10xz^2-20z^3",
        "E = ellinit([1,-1,1,-10,-20])",
        "Elliptic Curve defined by y^2 + x*y + y = x^3 - x^2 - 10*x - 20 over Rational Field",
    ];
    let short =
        ["[-2,10]", "EllipticCurve([-2, 10])", "f(x) = x^3-2x+10", "x^3-2*x+1\\\n0", "x(x^2-2)+10"];
    for (spellings, clean) in [
        (&genus_2[..], "y^2 + (x^3 + 1)*y = x^5 - 2*x^2 + 1/2*x"),
        (&general, "y^2 + (x + 1)*y = x^3 - x^2 - 10*x - 20"),
        (&short, "y^2 = x^3 - 2*x + 10"),
    ] {
        for text in spellings {
            assert_eq!(curve(text).map(|curve| print_curve(&curve)), Ok(clean.into()), "{text}");
        }
    }
}

#[test]
fn faults_in_curves() {
    for (text, kind, words) in [
        ("x^5 x + 1", Parse, "character 5: an operator"),
        ("x⁵ − 2x² 3", Parse, "character 10: an operator"),
        ("x^3 + 0.25", Parse, "character 8: decimals"),
        ("x^2^3 + 1", Parse, "character 4: a power of a power"),
        ("x^3 + 1/2(3)", Parse, "ambiguous"),
        ("(x^3 + 1", Parse, "character 1: this '(' is never closed"),
        ("x^3 + 1)", Parse, "character 8: unexpected ')'"),
        ("x^3 + t", Parse, "unknown letter t"),
        ("x^3 + a", Parse, "none is given"),
        (r"x^3 + \sqrt{2}", Parse, r"\sqrt"),
        ("[1,2,3,4]", Parse, "[a1,a2,a3,a4,a6]"),
        ("", Parse, "at the end"),
        ("x^3 + 1/x", Invalid, "character 9: expected a polynomial"),
        ("x^3 + 1/0", Invalid, "division by zero"),
        ("x^(1/2)", Invalid, "expected an integer"),
        ("y^3 = x^4 + 1", Invalid, "not of the form"),
        ("x*y^2 = x^4 + 1", Invalid, "not of the form"),
        ("y^2 = x^5 + z", Invalid, "homogeneous"),
        ("Elliptic Curve defined by y^2 = x^3 + 1 over Finite Field of size 7", Invalid, "over Q"),
        ("x^3 + O(6^2)", Invalid, "not prime"),
        ("x^3 + O(5^9)*x + 1 + O(7^9)", Invalid, "mixed"),
        ("(x+1)^257", Limit, "degree"),
        ("x^3 + 2^4000000000", Limit, "bits"),
        ("x^3 + ((9^999)^999)^999", Limit, "bits"),
        ("x^3 + 1 + O(5^999999999999999999999)", Limit, "O(p^n)"),
        ("x^3 + 1 + O(5^100000)^100000", Limit, "O(p^n)"),
        ("(x+y+z+1)^250", Limit, "too large"),
    ] {
        assert_refused(curve(text), kind, words);
    }
    assert_refused(curve(&"9".repeat(2_000_000)), Limit, "bits");
    assert_refused(curve(&"-".repeat(3_000_000)), Limit, "signs");
}

#[test]
fn the_limits_leave_room() {
    let horner = format!("{}1{}", "(".repeat(256), "*x+1)".repeat(256));
    assert_eq!(curve(&horner).unwrap().degree(), 256);
    let digits = padicheights::limits::DIGITS;
    let long = Padic::new(3.into(), digits, &[Rational::from((1, 21))]);
    let number = parse_number(&NumberField::rationals(), &long.to_string()).unwrap();
    assert!(number == long.to_number());
    let power = parse_number(&NumberField::rationals(), "7^1000000").unwrap();
    assert!(power == Rational::from(Integer::from(7).pow(1_000_000)).into());
}

#[test]
fn divisors_as_pasted() {
    for (equation, text, clean) in [
        (ODD, "2(1,−1) − 2∞", "2*(1,-1) - 2*inf"),
        (ODD, r"2\cdot\left((1,-1) - \infty\right)", "2*(1,-1) - 2*inf"),
        (ODD, r"[(0,1) - \mathcal{O}]", "(0,1) - inf"),
        (ODD, "inf-(0,1)", "-(0,1) + inf"),
        (ODD, "[0,1] - [0]", "(0,1) - inf"),
        (ODD, "(0 : 1 : 1) - (1 : 0 : 0)", "(0,1) - inf"),
        (ODD, "(2 : 8 : 2) - (0 : 1 : 0)", "(1,1) - inf"),
        (ODD, "(2 : 2 : 2) + -1*Infinity", "(1,1) - inf"),
        (ODD, "(x^2 - x, y + 2*x - 1)", "[x^2 - x, -2*x + 1] - 2*inf"),
        (ODD, "(x^2 - x, -2*x + 1, 2)", "[x^2 - x, -2*x + 1] - 2*inf"),
        (ODD, "[[0,-1,1],[1,-2]] - 2*oo", "[x^2 - x, -2*x + 1] - 2*inf"),
        (ODD, "10^20*((0,1)-inf)", "100000000000000000000*(0,1) - 100000000000000000000*inf"),
        (ODD, "(7+O(7^2), 43+O(7^2)) - inf", "(7 + O(7^2),1 + 6*7 + O(7^2)) - inf"),
        (ODD, "0", "0"),
        (ODD, "(1)", "0"),
        (ODD, "[1, 0]", "0"),
        (ODD, "(1, 0, 0)", "0"),
        (EVEN, "inf+ - inf-", "(inf+) - (inf-)"),
        (EVEN, "inf+-inf-", "(inf+) - (inf-)"),
        (EVEN, r"\infty_{+} - \infty^-", "(inf+) - (inf-)"),
        (EVEN, "∞₊ − ∞₋", "(inf+) - (inf-)"),
        (EVEN, "(1:0:0) - (1:-1:0)", "(inf+) - (inf-)"),
        (EVEN, "(x, -x^3, 2)", "(0,0) - (inf+)"),
        (EVEN, "(0,0)+(0,-1)-2*inf", "(0,0) + (0,-1) - (inf+) - (inf-)"),
    ] {
        assert_eq!(divisor(equation, text), Ok(clean.into()), "{text}");
    }
}

#[test]
fn faults_in_divisors() {
    for (equation, text, kind, words) in [
        (ODD, "(0,1) - (1,2)", Invalid, "character 9: the point with x = 1"),
        (ODD, "(0,1) (1,1)", Parse, "character 7: + or - is missing"),
        (ODD, "(0,1) - 1", Parse, "character 9: expected a point"),
        (ODD, "(0,1,1) - inf", Parse, "(x:y:z)"),
        (ODD, "1/2*(0,1)", Invalid, "integers"),
        (ODD, "(0,1) - (1:5:0)", Invalid, "not on the curve"),
        (ODD, "2^5000*((0,1)-inf)", Limit, "multiplicity"),
        (EVEN, "(0,0) - (0:1:0)", Invalid, "two points"),
        (EVEN, "2*inf+-(0,0)+-(0,-1)", Parse, "ambiguous"),
        ("x^3+1", "(0:1:-1) - inf", Invalid, "weight"),
    ] {
        assert_refused(divisor(equation, text), kind, words);
    }
}

#[test]
fn forms() {
    let curve = curve("y^2+y=x^3-x").unwrap();
    let parts = |text| {
        let form = parse_form(&curve, text)?;
        Ok([form.a, form.b, form.c].map(|part| padicheights::text::print_polynomial(&part, "x")))
    };
    for (text, clean) in [
        ("(x+y)/(x^2+1)", ["x", "1", "x^2 + 1"]),
        (r"\frac{x+y}{x^2+1}\,dx", ["x", "1", "x^2 + 1"]),
        ("y^2*dx", ["x^3 - x", "-1", "1"]),
        ("x dx/2y", ["-1/2*x", "-1/2*x", "-x^3 + x"]),
        ("dx/x + y dx", ["1", "x", "x"]),
    ] {
        assert_eq!(parts(text), Ok(clean.map(String::from)), "{text}");
    }
    assert_refused(parts("1/2y"), Parse, "ambiguous");
    assert_refused(parts("x + dx"), Invalid, "dx");
    assert_refused(parts("1/(y^2+y-x^3+x)"), Invalid, "zero on the curve");
}

#[test]
fn fields_numbers_and_places() {
    let field = parse_field("a^2-5").unwrap();
    let sage = "Number Field in a with defining polynomial x^2 - 5 with a = 2.236067977499790?";
    let magma = "Number Field with defining polynomial x^2 - 5 over the Rational Field";
    for text in ["t² − 5", "[-5,0,1]", sage, magma] {
        assert_eq!(parse_field(text).as_ref(), Ok(&field), "{text}");
    }
    let described = format!("Elliptic Curve defined by y^2 = x^3 + a over {sage}");
    assert_eq!(parse_curve(&field, &described), parse_curve(&field, "x^3+a"));
    assert_refused(parse_curve(&parse_field("a^2-2").unwrap(), &described), Invalid, "field");
    let number = |text| parse_number(&field, text).unwrap();
    assert_eq!(number("2/(1+a)").to_string(), "1/2*a - 1/2");
    assert_eq!(parse_matrix(&field, "[1,a;2,3]"), parse_matrix(&field, "[[1,a],[2,3]]"));
    assert_eq!(parse_matrix(&field, "[1,a;2,3]").unwrap()[0][1], number("a"));
    let place = |text| parse_place(&field, &11.into(), text);
    assert_eq!(place("2"), Ok(PlaceName::Index(2)));
    assert_eq!(place("a-4"), Ok(PlaceName::Element(number("a-4"))));
    assert_eq!(place("(11, a-4)"), place("a-4"));
    assert_refused(place("(19, a-9)"), Invalid, "(11, element)");
}

#[test]
fn padic_numbers_print_as_in_gp() {
    let print = |precision, values: &[(i32, i32)]| {
        let values: Vec<_> = values.iter().map(|&fraction| fraction.into()).collect();
        Padic::new(5.into(), precision, &values).to_string()
    };
    assert_eq!(print(7, &[(2509, 5)]), "4*5^-1 + 1 + 4*5^3 + O(5^7)");
    assert_eq!(print(1, &[(5, 1)]), "O(5)");
    assert_eq!(print(0, &[(1, 5)]), "5^-1 + O(5^0)");
    assert_eq!(print(2, &[(6, 1), (0, 1)]), "(1 + 5 + O(5^2)) + (O(5^2))*a");
}

/// The digits of a small p are taken a word at a time, and those of a large one may not fit a word.
#[test]
fn long_expansions_have_every_digit_in_its_place() {
    for p in ["2", "7", "4294967291", "4294967311", "618970019642690137449562111"] {
        let prime: Integer = p.parse().unwrap();
        let (mut centre, mut terms) = (Rational::new(), Vec::new());
        for n in (-70i32..140).filter(|n| !(-1..=1).contains(n) && n % 3 != 0) {
            let digit = Integer::from(-n * n).modulo(&(prime.clone() - 1u32)) + 1u32;
            terms.push(if digit == 1 { format!("{p}^{n}") } else { format!("{digit}*{p}^{n}") });
            centre += Rational::from(&prime).pow(n) * digit;
        }
        let printed = Padic::new(prime, 140, &[centre]).to_string();
        assert_eq!(printed, format!("{} + O({p}^140)", terms.join(" + ")));
    }
}
