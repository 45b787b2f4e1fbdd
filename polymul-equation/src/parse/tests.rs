//! Spellings with two readings, and random equations printed as papers print them.

use crate::rational::integer;
use crate::syntax::{
    Argument, Basic, Derivative, Expr, Fault, Form, Function, Kind, Leaf, Operand, Operator,
    Parsed, Place,
};
use proptest::prelude::{Rng, RngExt};
use proptest::test_runner::{RngAlgorithm, TestRng};

/// An argument `k=2` is fixed at that number.
pub fn parse(text: &str, arguments: &[&str]) -> Result<Parsed, Fault> {
    let argument = |text: &&str| match text.split_once('=') {
        Some((name, value)) => {
            Argument { name: name.into(), value: value.parse().ok(), is_series: false }
        }
        None => Argument { name: text.to_string(), value: None, is_series: false },
    };
    let arguments: Vec<Argument> = arguments.iter().map(argument).collect();
    let kind = if text.contains(';') { Kind::System } else { Kind::Single };
    super::equations(&text.chars().collect::<Vec<_>>(), &arguments, kind, true)
}

/// The tree, with every part in brackets and no trace of the names.
fn shape(expr: &Expr) -> String {
    let list = |operands: &[Operand], signs: [char; 2]| {
        let item =
            |part: &Operand| format!("{}{}", signs[usize::from(part.inverted)], shape(&part.expr));
        format!("({})", operands.iter().map(item).collect::<String>())
    };
    match &expr.form {
        Form::Leaf(leaf) => format!("{leaf:?}"),
        Form::Sum(terms) => list(terms, ['+', '-']),
        Form::Product(factors) => list(factors, ['*', '/']),
        Form::Power { base, exponent } => format!("({}^{})", shape(base), shape(exponent)),
        Form::Call(function, argument) => format!("{function:?}({})", shape(argument)),
        Form::Apply(operator, operand) => format!("{operator:?}({})", shape(operand)),
        Form::At(series, argument) => format!("{series:?}@({})", shape(argument)),
        Form::OverIndex { body, skips_first } => format!("Sum {skips_first} ({})", shape(body)),
    }
}

pub fn shapes(parsed: &Parsed) -> Vec<String> {
    let sides = parsed.statements.iter().flat_map(|line| [Some(&line.left), line.right.as_ref()]);
    sides.flatten().map(shape).collect()
}

#[test]
fn each_spelling_has_the_reading_that_a_mathematician_means() {
    let cases: &[(&str, &[&str], &str)] = &[
        ("C(x) = 1 + xC^2(x)", &[], "y = 1 + x*y^2"),
        ("y'(t) = 1 + y²(t)", &[], "y' = 1 + y^2"),
        ("P'^2(z) = P^{3}(z)", &[], "y'^2 = y^3"),
        ("A(x) = 1 + x A^2(-x)", &[], "y = 1 + x*y(-x)^2"),
        ("y'(x) = k^y(x) + y^y(x^2)", &["k"], "y' = k^{y} + y^{y(x^2)}"),
        ("y' = y^2(x)^3", &[], "y' = (y^2)^3"),
        ("y' = y^-2(x) + y^(1/2)(x)", &[], "y' = y^-2 + y^(1/2)"),
        ("y' = g^2(x)", &["g"], "y' = g(x)^2"),
        ("y' = k^2(x)", &["k=2"], "y' = k^2*x"),
        ("y' = k + k^2(x)", &["k"], "y' = k + k^2*x"),
        ("y' = y^2(1 - y)", &[], "y' = y^2*(1 - y)"),
        ("y'(x) = y^2(1 - y)", &[], "y' = y^2*(1 - y)"),
        ("y' = y^2(1 + x) + y[1 - x]", &[], "y' = y^2*(1 + x) + y*(1 - x)"),
        ("y'[s] = y[s]", &[], "y' = y"),
        ("u(x) = 1 + x*u(x)^2", &[], "y = 1 + x*y^2"),
        ("u(t) = 1 + t*u(t)", &[], "y = 1 + x*y"),
        ("u(x) = 1 + t(x)^2", &[], "y' = 1 + y^2"),
        ("u = t(1 - t) + x(t)", &[], "y' = y*(1 - y) + x*y"),
        ("F(q) = 1 + qF(q)^2", &[], "y = 1 + x*y^2"),
        ("x(t) = t + x(t)^2", &[], "y = x + y^2"),
        ("t(z) = z exp(t(z))", &[], "y = x*exp(y)"),
        ("x = t + t^2", &[], "x = y + y^2"),
        ("xs = 1 + x xs^2", &[], "y = 1 + x*y^2"),
        ("e' = 1e-3 e + 2e3", &[], "y' = 0.001*y + 2000"),
        ("x' = xd; xd' = -x", &[], "p' = q; q' = -p"),
    ];
    for (text, arguments, plain) in cases {
        let [found, expected] = [text, plain].map(|text| shapes(&parse(text, arguments).unwrap()));
        assert_eq!(found, expected, "{text}");
    }
}

#[test]
fn or_is_refused_with_both_readings() {
    let cases: &[(&str, &[&str], [&str; 2])] = &[
        ("y'(t) = y^2(t - 1)", &[], ["`y^2*(t - 1)`", "`y` at `(t - 1)`"]),
        ("y' = y[2x]", &[], ["`y*[2x]`", "`y` at `[2x]`"]),
        ("t = x + t(t(x))", &[], ["`t*(t(x))`", "`t` at `(t(x))`"]),
        ("y' = y^2(0)", &[], ["initial values", "`y^2*(0)`"]),
        ("y' = y^-1(x)", &[], ["`1/y(x)`", "inverse function"]),
        ("y' = y'^(2)(x)", &[], ["`y'^2`", "a derivative"]),
        ("y' = y^g(x)", &["g"], ["`y(x)^g`", "`y^(g(x))`"]),
        ("y' = y^1/2", &[], ["`y^(1/2)`", "`y/2`"]),
        ("y' = y²^3", &[], ["`(a^b)^c`", "`a^(b^c)`"]),
        ("y' = 2E4 + E4 y", &["E4"], ["`2*E4`", "`20000`"]),
        ("E4' = 2E4y; y' = 1", &[], ["`2*E4`", "`20000`"]),
        ("e' = 2e-3", &[], ["`2*e-3`", "`1/500`"]),
        ("xy = x + x^2", &[], ["one name", "`x*y`"]),
        ("ty' = t; q' = 1", &[], ["one name", "`t*y`"]),
        ("x = t + x^2", &[], ["`x(t)`", "`t(x)`"]),
        ("y = 1 + x(y)", &[], ["`x*y`", "the unknown `x`"]),
        ("f' = erf(x)", &["e", "r"], ["a function", "`e*r*f`"]),
    ];
    for (text, arguments, readings) in cases {
        let message = parse(text, arguments).unwrap_err().message;
        assert!(readings.iter().all(|reading| message.contains(reading)), "{text}: {message}");
    }
}

#[test]
fn another_function_is_never_offered() {
    for name in ["erf", "arccot", "Derivative", "sinc", "exp2"] {
        for text in [format!("y' = {name}(y)"), format!("y = x + {name}(y)")] {
            let message = parse(&text, &[]).unwrap_err().message;
            assert!(message.starts_with(&format!("unknown function `{name}`;")), "{message}");
        }
    }
    assert!(parse("y' = sqtr(y)", &[]).unwrap_err().message.contains("did you mean `sqrt`"));
}

/// Makes random trees, and prints them with a new choice of style at every turn.
struct Paper {
    random: TestRng,
    unknown: &'static str,
    variable: &'static str,
    scalar: &'static str,
    series: &'static str,
    /// Whether the unknown is written with its variable.
    applies: bool,
    highest_order: usize,
}

impl Paper {
    fn new(seed: u32) -> Self {
        let mut random = TestRng::from_seed(RngAlgorithm::ChaCha, &seed.to_le_bytes().repeat(8));
        let mut letters =
            vec!["x", "t", "z", "u", "y", "q", "e", "E", "d", "s", "n", "θ", "C", "g_2"];
        let [unknown, variable, scalar, series] =
            [(); 4].map(|()| letters.swap_remove(random.random_range(0..letters.len())));
        let applies = random.random_bool(0.7);
        let highest_order = random.random_range(usize::from(!applies)..3);
        Self { random, unknown, variable, scalar, series, applies, highest_order }
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.next_u32() as usize % choices.len()]
    }

    fn operands(&mut self, depth: usize) -> Vec<Operand> {
        let count = self.pick(&[2, 2, 3]);
        let operand = |at| Operand {
            inverted: at > 0 && self.random.random_bool(0.3),
            expr: self.tree(depth),
        };
        (0..count).map(operand).collect()
    }

    fn tree(&mut self, depth: usize) -> Expr {
        let number = |value: i64| Expr {
            form: Form::Leaf(Leaf::Number(integer(value))),
            place: Place::default(),
        };
        let form = match self.random.random_range(0..if depth == 0 { 6 } else { 16 }) {
            0 => return number(self.pick(&[2, 3, 12])),
            1 => Form::Leaf(Leaf::Variable),
            2 => Form::Leaf(Leaf::Scalar(0)),
            3 => Form::Leaf(Leaf::Series(1)),
            4 | 5 => {
                let order = self.random.random_range(0..=self.highest_order);
                Form::Leaf(Leaf::Derivative(Derivative { unknown: 0, order }))
            }
            6 | 7 => Form::Sum(self.operands(depth - 1)),
            8..=10 => Form::Product(self.operands(depth - 1)),
            11 => Form::Call(
                self.pick(&[
                    Function::Basic(Basic::Exp),
                    Function::Basic(Basic::Sin),
                    Function::Cosh,
                ]),
                Box::new(self.tree(depth - 1)),
            ),
            12 => Form::Apply(
                Operator::Derivative,
                Box::new(Expr {
                    form: Form::Sum(self.operands(depth - 1)),
                    place: Place::default(),
                }),
            ),
            13 => {
                let base =
                    Box::new(Expr { form: Form::Leaf(Leaf::Variable), place: Place::default() });
                let power = Expr {
                    form: Form::Power { base, exponent: Box::new(number(2)) },
                    place: Place::default(),
                };
                Form::At(Leaf::Derivative(Derivative { unknown: 0, order: 0 }), Box::new(power))
            }
            _ => {
                let inner = self.pick(&[0, 0, depth - 1]);
                Form::Power {
                    base: Box::new(self.tree(inner)),
                    exponent: Box::new(number(self.pick(&[2, 3]))),
                }
            }
        };
        Expr { form, place: Place::default() }
    }

    /// A leaf's name, and the bracket after it.
    fn leaf(&self, leaf: &Leaf) -> [String; 2] {
        let applied = format!("({})", self.variable);
        match leaf {
            Leaf::Number(number) => [number.to_string(), String::new()],
            Leaf::Index | Leaf::Totient => unreachable!("no sum is made"),
            Leaf::Variable => [self.variable.into(), String::new()],
            Leaf::Scalar(_) => [self.scalar.into(), String::new()],
            Leaf::Series(_) => [self.series.into(), applied],
            Leaf::Derivative(Derivative { order, .. }) => [
                self.unknown.to_string() + &"'".repeat(*order),
                if self.applies { applied } else { String::new() },
            ],
        }
    }

    fn power(&mut self, base: &Expr, exponent: &Expr) -> String {
        let digit = self.print(exponent, 0);
        let raised = match self.pick(&[0, 1, 2]) {
            0 => format!("^{digit}"),
            1 => format!("^{{{digit}}}"),
            _ => digit.replace('2', "²").replace('3', "³"),
        };
        match &base.form {
            Form::Leaf(leaf) if self.random.random_bool(0.6) => self.leaf(leaf).join(&raised),
            _ => self.print(base, 3) + &raised,
        }
    }

    /// Brackets a part that binds less tightly than `context`.
    fn print(&mut self, expr: &Expr, context: u8) -> String {
        let mut text = String::new();
        let level = match &expr.form {
            Form::Leaf(leaf) => return self.leaf(leaf).concat(),
            Form::Call(function, argument) => {
                return format!("{}({})", function.name(), self.print(argument, 0));
            }
            Form::Apply(_, operand) => return format!("({})'", self.print(operand, 0)),
            Form::At(_, argument) => {
                let argument = self.print(argument, 0);
                return format!("{}({argument})", self.unknown);
            }
            Form::OverIndex { .. } => unreachable!("no sum is made"),
            Form::Power { base, exponent } => {
                text = self.power(base, exponent);
                2
            }
            Form::Product(factors) => {
                for (at, Operand { inverted, expr }) in factors.iter().enumerate() {
                    let factor = self.print(expr, 2);
                    text += match at {
                        0 => "",
                        _ if *inverted => "/",
                        _ if factor.starts_with(|first: char| first.is_ascii_digit()) => "·",
                        _ if factors[at - 1].inverted => "*",
                        _ => self.pick(&["", "", " ", "*"]),
                    };
                    text += &factor;
                }
                1
            }
            Form::Sum(terms) => {
                for (at, Operand { inverted, expr }) in terms.iter().enumerate() {
                    let signs = if *inverted { [" - ", "-", " − "] } else { [" + ", "+", " + "] };
                    text += if at > 0 { self.pick(&signs) } else { "" };
                    text += &self.print(expr, 1);
                }
                0
            }
        };
        let [open, close] = self.pick(&[["(", ")"], ["(", ")"], ["[", "]"]]);
        if level < context { format!("{open}{text}{close}") } else { text }
    }
}

#[test]
fn an_equation_printed_as_in_a_paper_gives_the_same_tree_or_is_refused() {
    let cases = std::env::var("PROPTEST_CASES").map_or(5000, |cases| cases.parse().unwrap());
    let mut accepted = 0;
    for seed in 0..cases {
        let mut paper = Paper::new(seed);
        let highest = Derivative { unknown: 0, order: paper.highest_order };
        let left = Expr { form: Form::Leaf(Leaf::Derivative(highest)), place: Place::default() };
        let right = paper.tree(3);
        let text = format!("{} = {}", paper.print(&left, 0), paper.print(&right, 0));
        if let Ok(parsed) = parse(&text, &[paper.scalar, paper.series]) {
            let names = [paper.unknown, paper.variable, paper.scalar, paper.series];
            assert_eq!(shapes(&parsed), [shape(&left), shape(&right)], "{text} in {names:?}");
            accepted += 1;
        }
    }
    assert!(accepted > cases / 2, "only {accepted} of {cases} were accepted");
}
