//! Arithmetic that is written in TeX must be shown as text that has the same value.

use mdrender_core::math::{one_line, stacked};
use mdrender_core::text::Ruler;
use proptest::prelude::*;

use crate::support::seeded;

/// A formula and its value.
#[derive(Clone, Debug)]
struct Formula {
    tex: String,
    value: f64,
    binding: Binding,
}

/// How firmly a typeset formula holds together.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Product,
    /// TeX shows where it ends, as for a fraction or a root.
    Whole,
}

impl Formula {
    fn whole(tex: String, value: f64) -> Self {
        Self { tex, value, binding: Binding::Whole }
    }

    /// In the parentheses that its writer would give it where this binding is needed.
    fn bound(&self, needed: Binding) -> String {
        if self.binding >= needed { self.tex.clone() } else { format!("({})", self.tex) }
    }
}

fn choose(all: f64, some: f64) -> f64 {
    (0..some as u32).map(|taken| (all - f64::from(taken)) / f64::from(taken + 1)).product()
}

fn number() -> impl Strategy<Value = Formula> {
    prop_oneof![
        4 => (2..30_u32).prop_map(|n| Formula::whole(n.to_string(), n.into())),
        1 => (1..9_u32).prop_map(|n| Formula::whole(format!("{n}.5"), f64::from(n) + 0.5)),
        1 => (1..9_u32).prop_map(|n| Formula::whole(format!("({n}{{,}}200)"), f64::from(n) * 1000.0 + 200.0)),
        1 => Just(Formula::whole("\\pi ".into(), std::f64::consts::PI)),
        1 => (1..9_u32, 2..9_u32).prop_map(|(a, b)| Formula::whole(format!("\\frac{a}{b}"), f64::from(a) / f64::from(b))),
        1 => (4..9_u32, 1..4_u32).prop_map(|(a, b)| Formula::whole(format!("\\binom{{{a}}}{{{b}}}"), choose(a.into(), b.into()))),
    ]
}

fn combine(form: usize, a: &Formula, b: &Formula) -> Formula {
    use Binding::{Product, Sum, Whole};
    let x = a.value;
    let y = b.value;
    let (tex, value, binding) = match form {
        0 => (format!("{} + {}", a.tex, b.tex), x + y, Sum),
        1 => (format!("{} - {}", a.tex, b.bound(Product)), x - y, Sum),
        2 => (format!("-{}", a.bound(Product)), -x, Sum),
        3 => (format!("{} \\cdot {}", a.bound(Product), b.bound(Whole)), x * y, Product),
        4 => (format!("{}/{}", a.bound(Product), b.bound(Whole)), x / y, Product),
        5 => (format!("{} \\div {}", a.bound(Product), b.bound(Whole)), x / y, Product),
        6 => (format!("\\frac{{{}}}{{{}}}", a.tex, b.tex), x / y, Whole),
        7 => (format!("{{{} \\over {}}}", a.tex, b.tex), x / y, Whole),
        8 => (format!("\\sqrt{{{}}}", a.tex), x.sqrt(), Whole),
        9 => (format!("\\sqrt[3]{{{}}}", a.tex), x.cbrt(), Whole),
        10 => (format!("{{{}}}^{{2}}", a.bound(Whole)), x * x, Whole),
        11 => (format!("2^{{{}}}", a.tex), x.exp2(), Whole),
        12 => (format!("\\left({}\\right)", a.tex), x, Whole),
        13 => (format!("\\textcolor{{red}}{{{}}}", a.bound(Whole)), x, Whole),
        14 => (format!("\\mathbf{{{}}}", a.bound(Whole)), x, Whole),
        // Products without a sign.
        15 => (format!("\\sqrt{{{}}}{}", a.tex, b.bound(Whole)), x.sqrt() * y, Product),
        16 => (format!("\\frac{{{}}}{{7}}{}", a.tex, b.bound(Whole)), x / 7.0 * y, Product),
        17 => (format!("{}\\sqrt[3]{{{}}}", a.bound(Whole), b.tex), x * y.cbrt(), Product),
        18 => (format!("{}\\frac{{{}}}{{1.5}}", a.bound(Whole), b.tex), x * y / 1.5, Product),
        _ => (format!("{{{}}}/{{{}}}", a.tex, b.tex), x / y, Product),
    };
    Formula { tex, value, binding }
}

fn formula() -> impl Strategy<Value = Formula> {
    number().prop_recursive(4, 12, 2, |part| {
        (0..20_usize, part.clone(), part).prop_map(|(form, a, b)| combine(form, &a, &b))
    })
}

const RAISED: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁽⁾";
const LEVEL: &str = "0123456789+-()";

/// Reads one line of arithmetic as a person would, and fails on what could be read in two ways.
struct Reader<'a>(&'a str);

impl Reader<'_> {
    fn value(text: &str) -> Result<f64, String> {
        let mut reader = Reader(text);
        let value = reader.sum()?;
        if reader.0.is_empty() { Ok(value) } else { Err(format!("cannot read `{}`", reader.0)) }
    }

    fn take(&mut self, sign: &str) -> bool {
        let rest = self.0.trim_start().strip_prefix(sign);
        self.0 = rest.unwrap_or(self.0);
        rest.is_some()
    }

    fn sum(&mut self) -> Result<f64, String> {
        let mut value = self.product()?;
        loop {
            if self.take("+") {
                value += self.product()?;
            } else if self.take("-") {
                value -= self.product()?;
            } else {
                return Ok(value);
            }
        }
    }

    fn product(&mut self) -> Result<f64, String> {
        let mut value = self.power()?;
        let mut is_open = false;
        loop {
            if self.take("·") {
                value *= self.power()?;
                is_open = false;
            } else if self.take("/") || self.take("÷") {
                value /= self.power()?;
                is_open = true;
            } else if !self.0.trim_start().starts_with(|c: char| c.is_numeric() || "(√πC".contains(c)) {
                return Ok(value);
            } else if is_open {
                return Err(format!("`{}` may be part of the divisor", self.0));
            } else {
                value *= self.power()?;
            }
        }
    }

    /// The raised characters that come next, on the line.
    fn raised(&mut self) -> Option<String> {
        let length = self.0.find(|c| !RAISED.contains(c)).unwrap_or(self.0.len());
        let (raised, rest) = self.0.split_at(length);
        self.0 = rest;
        let level = |c| RAISED.chars().zip(LEVEL.chars()).find(|pair| pair.0 == c).map(|pair| pair.1);
        raised.chars().map(level).collect::<Option<String>>().filter(|text| !text.is_empty())
    }

    fn power(&mut self) -> Result<f64, String> {
        if self.take("-") {
            return Ok(-self.power()?);
        }
        let is_cubic = self.take("³√");
        if is_cubic || self.take("√") {
            let radicand = self.power()?;
            if self.0.starts_with(|c: char| c.is_alphanumeric() || c == '(') {
                return Err(format!("`{}` may be under the root", self.0));
            }
            return Ok(if is_cubic { radicand.cbrt() } else { radicand.sqrt() });
        }
        let base = self.operand()?;
        if self.take("^") {
            return Ok(base.powf(self.operand()?));
        }
        self.raised().map_or(Ok(base), |exponent| Ok(base.powf(Self::value(&exponent)?)))
    }

    fn operand(&mut self) -> Result<f64, String> {
        if self.take("π") {
            return Ok(std::f64::consts::PI);
        } else if self.take("C(") {
            let (arguments, rest) = self.0.split_once(')').ok_or("no end")?;
            let (all, some) = arguments.split_once(", ").ok_or("no comma")?;
            self.0 = rest;
            return Ok(choose(Self::value(all)?, Self::value(some)?));
        } else if self.take("(") {
            let value = self.sum()?;
            return if self.take(")") { Ok(value) } else { Err(format!("no `)` before `{}`", self.0)) };
        }
        let text = self.0.trim_start();
        let (digits, rest) = text.split_at(text.find(|c| !"0123456789.,".contains(c)).unwrap_or(text.len()));
        self.0 = rest;
        digits.replace(',', "").parse().map_err(|_| format!("no number at `{text}`"))
    }
}

/// Each number on the line, and each raised one, in rising order.
fn numbers_in(text: &str) -> Vec<String> {
    let level = text.split(|c: char| !c.is_ascii_digit());
    let raised = text.split(|c: char| !c.is_numeric() || c.is_ascii());
    let lowered = |number: &str| Reader(number).raised().unwrap_or_else(|| number.to_owned());
    let mut numbers: Vec<_> = level.chain(raised).filter(|number| !number.is_empty()).map(lowered).collect();
    numbers.sort();
    numbers
}

proptest! {
    #![proptest_config(seeded(4000))]

    #[test]
    fn a_formula_on_one_line_has_the_value_of_its_source(formula in formula()) {
        let shown = one_line(&formula.tex);
        let value = Reader::value(&shown).map_err(|why| TestCaseError::fail(format!("{shown}: {why}")))?;
        let is_near = (value - formula.value).abs() <= 1e-6 * formula.value.abs().max(1.0);
        prop_assert!(is_near || !formula.value.is_finite(), "{shown} is {value}");
    }

    #[test]
    fn a_formula_in_two_dimensions_has_the_numbers_of_the_one_on_a_line(formula in formula()) {
        let rows = stacked(&formula.tex, &Ruler::default()).unwrap().join("\n");
        prop_assert_eq!(numbers_in(&rows), numbers_in(&one_line(&formula.tex)), "\n{}", rows);
    }
}

#[test]
fn formulas_on_one_line() {
    for (tex, shown) in [
        (r"1{,}200 + 3{,}14 + 1,000,000", "1,200 + 3,14 + 1,000,000"),
        (r"f(1,2) \in [0, 100]", "f(1, 2) ∈ [0, 100]"),
        (r"1/\frac{a}{b}", "1/(a/b)"),
        (r"1/(a+b)", "1/(a + b)"),
        (r"\frac{3}{4}^2", "(3/4)²"),
        (r"\binom{5}{2} = {5 \choose 3}", "C(5, 2) = C(5, 3)"),
        (r"\frac12 m v^2", "(1/2)mv²"),
        (r"2\frac{1}{2} \text{ cups}", "2 1/2 cups"),
        (r"2\frac{1}{2}\,\text{cups} + 3\frac12 \div 5 + 2\frac{7}{3}", "2 1/2 cups + 3 1/2 ÷ 5 + 2(7/3)"),
        (r"\sin\frac{x}{2}", "sin(x/2)"),
        (r"\frac{dy}{dx} = \frac{a}{db}", "dy/dx = a/(db)"),
        (r"\int \frac{1}{x}\,dx", "∫ (1/x) dx"),
        (r"\sum_{n} \frac{1}{n}", "∑ₙ 1/n"),
        (r"x_b y + \log_b x", "x_b y + log_b x"),
        (r"a\_bc + x_1{}^2", "a_bc + x₁²"),
        (r"\frac{\text{km}}{\text{hour}} + \frac{1}{\|h\|^2} + \frac{1}{|a||b|}", "km/hour + 1/‖h‖² + 1/(|a||b|)"),
        (r"z^* + f * g", "z* + f * g"),
        (r"50% + a % b", "50% + a%b"),
        (r#"\text{5\% of km/h} + 12""#, "5% of km/h + 12\""),
        (r"x_{point} + mul(a) + sum(b + c)", "xₚₒᵢₙₜ + mul(a) + sum(b + c)"),
        (r"\begin{array}{cc|c} 1 & 2 & 3 \cr 4 & 5 & 6 \end{array}", "1, 2 | 3; 4, 5 | 6"),
        ("a % a comment\n+ 4 % row 2\n+ 5% + 6 % \n+ b", "a + 4 + 5% + 6% + b"),
        ("y = mx + b % a line", "y = mx + b % a line"),
        (r"33\frac{1}{3}\% + 3 \div 1\frac12 + \frac13 \div \frac25", "33 1/3 % + 3 ÷ 1 1/2 + (1/3) ÷ (2/5)"),
        (r"0.1\overline{6} + 12\mathbf{3}4 + total_cost", "0.16\u{305} + 1234 + total_cost"),
        (r"^{235}_{92}\text{U} + \ce{SO4^2-}", "₉₂²³⁵U + SO4^2-"),
        (r"\overbrace{2 \cdot 2}^{3} = 4", "(2 · 2 “3”) = 4"),
    ] {
        assert_eq!(&*one_line(tex), shown);
    }
}

#[test]
fn formulas_in_two_dimensions() {
    let rows = |tex| stacked(tex, &Ruler::default()).unwrap();
    assert_eq!(
        rows(r"\begin{array}{|l|rc|} \hline 1 & 2 & a \cr \hline 333 & 444 & bcd \\[2pt] 5 \\ \hline \end{array}"),
        [
            "┌─────┬──────────┐",
            "│ 1   │   2   a  │",
            "├─────┼──────────┤",
            "│ 333 │ 444  bcd │",
            "│ 5   │          │",
            "└─────┴──────────┘"
        ]
    );
    assert_eq!(rows(r"-\frac{1}{2}"), ["   1", "- ───", "   2"]);
    assert_eq!(rows(r"2\sqrt[3]{8}5"), ["    _", "2 ³√8 5"]);
}
