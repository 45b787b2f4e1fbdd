//! The passes on plain data, and the grammar under random input.

use super::describe::Description;
use crate::compiled::Compiled;
use crate::graph::dag::{Node, NodeId, Problem, nodes_of};
use crate::graph::values::Origin;
use crate::rational::integer;
use crate::syntax::{
    Argument, Derivative, Expr, Fault, Form, Function, Kind, Leaf, Operand, Operator, Parsed, Place,
};
use crate::{lower, parse};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

fn parse_text(text: &str, kind: Kind) -> Result<Parsed, Fault> {
    let arguments =
        ["a", "g"].map(|name| Argument { name: name.into(), value: None, is_series: false });
    parse::equations(&text.chars().collect::<Vec<_>>(), &arguments, kind, true)
}

fn compiled(text: &str) -> Compiled {
    Compiled::new(&parse_text(text, Kind::Single).unwrap(), Origin::Zero).unwrap()
}

fn newton_products(text: &str) -> usize {
    let Compiled { problem, newton, .. } = compiled(text);
    newton
        .unwrap()
        .steps
        .iter()
        .filter(|&&id| matches!(problem.dag.node(id), Node::Product(..)))
        .count()
}

#[test]
fn plans() {
    let equations = [
        "(1 + x^4 + x^6) u^2 = 1 + 75 t^4 + 16 t^6",
        "(1 + x + x^2) u^2 - (2 + x) u t^2 - t^2 + 5 u + 3",
        "u = t u^3 + x t u + a t g(x)",
        "y'' = exp(x) y - sin(y)/(1 - x)",
    ];
    let plan = |text: &str| {
        Description { parsed: &parse_text(text, Kind::Single).unwrap(), compiled: &compiled(text) }
            .plan()
    };
    insta::assert_snapshot!(equations.map(plan).join("\n"));
}

#[test]
fn powers_share_their_chains_however_they_are_written() {
    assert_eq!(newton_products("u = t^6 + t^4"), 4);
    assert_eq!(newton_products("u = t*t*t*t*t*t + (t^2)^2"), 4);
    assert_eq!(newton_products("u = (1 + t)^2 - x (t + 1)(1 + t)"), 1);
}

#[test]
fn common_factors_are_taken_out_of_products_that_serve_one_sum() {
    let products = |text: &str| {
        let Problem { dag, relations, .. } = compiled(text).problem;
        let nodes = dag.reachable(nodes_of(&relations[0].expression));
        nodes.iter().filter(|&&id| matches!(dag.node(id), Node::Product(..))).count()
    };
    assert_eq!(products("u^3 + t u = 2"), 2);
    assert_eq!(products("y'' = x y sin(y) + (x^2 + x^3) y y' + y^2"), 1);
    assert_eq!(products("y'' = exp(y y' + y^2)"), 1);
    assert_eq!(products("y'' = y y' + y^2 + exp(y^2)"), 2);
}

#[test]
fn slots_are_reused() {
    let evaluator = compiled(
        "u = x^2 (1 + x)^8 (1 + t^2 + x t + x^2 t + x^3 t + x^4 t + x^5 t + x^6 t) + x u^2 + t u",
    )
    .newton
    .unwrap();
    assert!(evaluator.slot_count < evaluator.windows.iter().flatten().count());
}

#[test]
fn products_that_feed_one_sum_share_a_convolution() {
    let online = compiled("y'''''' = 2 y y' + 3 y'' y''' - y'''' y'''''").online.unwrap();
    let sums = online
        .order
        .iter()
        .flat_map(|var| online.vars[var.0].rule.combinations())
        .flat_map(|sum| &sum.convolutions);
    assert_eq!(sums.map(|convolution| convolution.pairs.len()).collect::<Vec<_>>(), [3]);
}

#[test]
fn input_past_a_limit_is_refused() {
    // The compiler runs macros on a stack of 8 MiB; half of that must do.
    let refused = |text: String| {
        let attempt = move || {
            parse_text(&text, Kind::Single)
                .and_then(|parsed| lower::plan(&parsed))
                .err()
                .unwrap()
                .message
        };
        std::thread::Builder::new().stack_size(4 << 20).spawn(attempt).unwrap().join().unwrap()
    };
    assert!(
        refused(format!("u = {}t{}/0", "exp(1 + 2 ".repeat(255), ")".repeat(255)))
            .contains("division by zero")
    );
    assert!(
        refused(format!("u = {}t{}", "(".repeat(300), ")".repeat(300))).contains("nested at most")
    );
    assert!(refused(format!("u = {}t", "-".repeat(300))).contains("nested at most"));
    assert!(refused(format!("u = t{}", "+t".repeat(20_000))).contains("at most 20000"));
    assert!(refused(format!("y{} = y", "'".repeat(65))).contains("at most 64"));
    assert!(refused(format!("y' = {}a/0", "a^".repeat(200))).contains("division by zero"));
    assert!(
        refused(format!("y = {}y{}", "(x ".repeat(200), ")''".repeat(200))).contains("at most 256")
    );
    assert!(refused("u = (t^2000)^2000".into()).contains("at most 1000000"));
    assert!(refused("u = 9^9^9^9".into()).contains("at most 1000000"));
    assert!(refused("u = t + 3^100000".into()).contains("too large"));
}

fn tree(form: Form) -> Expr {
    Expr { form, place: Place::default() }
}

fn any_expr() -> impl Strategy<Value = Expr> {
    let leaf = prop_oneof![
        (0..100i64).prop_map(|value| Leaf::Number(integer(value))),
        (0..3usize).prop_map(|order| Leaf::Derivative(Derivative { unknown: 0, order })),
        proptest::sample::select(vec![Leaf::Variable, Leaf::Scalar(0), Leaf::Series(1)]),
    ];
    leaf.prop_map(|leaf| tree(Form::Leaf(leaf))).prop_recursive(5, 40, 4, |inner| {
        let operands =
            proptest::collection::vec((any::<bool>(), inner.clone()), 2..4).prop_map(|operands| {
                operands
                    .into_iter()
                    .enumerate()
                    .map(|(at, (inverted, expr))| Operand { inverted: inverted && at > 0, expr })
                    .collect::<Vec<_>>()
            });
        let form = prop_oneof![
            operands.clone().prop_map(Form::Sum),
            operands.prop_map(Form::Product),
            inner.clone().prop_map(|expr| Form::Sum(vec![Operand { inverted: true, expr }])),
            (inner.clone(), inner.clone()).prop_map(|(base, exponent)| Form::Power {
                base: Box::new(base),
                exponent: Box::new(exponent)
            }),
            (
                proptest::sample::select(vec![Operator::Derivative, Operator::Integral]),
                inner.clone()
            )
                .prop_map(|(operator, operand)| Form::Apply(operator, Box::new(operand))),
            (proptest::sample::select(&Function::NAMES[..]), inner)
                .prop_map(|((_, function), argument)| Form::Call(function, Box::new(argument))),
        ];
        form.prop_map(tree)
    })
}

/// Brackets a part if it binds less tightly than `context`; with `all`, every part, which shows the tree.
fn print(expr: &Expr, context: u8, all: bool) -> String {
    let list = |operands: &[Operand], signs: [&str; 2], level: u8| {
        let item = |(at, operand): (usize, &Operand)| {
            format!(
                "{}{}",
                if at > 0 { signs[usize::from(operand.inverted)] } else { "" },
                print(&operand.expr, level, all)
            )
        };
        operands.iter().enumerate().map(item).collect::<String>()
    };
    let (level, text) = match &expr.form {
        Form::Leaf(Leaf::Number(number)) => (4, number.to_string()),
        Form::Leaf(Leaf::Derivative(derivative)) => {
            (4, format!("y{}", "'".repeat(derivative.order)))
        }
        Form::Leaf(Leaf::Variable) => (4, "x".into()),
        Form::Leaf(Leaf::Scalar(_)) => (4, "a".into()),
        Form::Leaf(Leaf::Series(_)) => (4, "g(x)".into()),
        Form::Call(function, argument) => {
            (4, format!("{}({})", function.name(), print(argument, 0, all)))
        }
        Form::Power { base, exponent } => {
            // `y^g(x)` has two readings.
            let exponent = print(exponent, 2, all);
            let [open, close] = if exponent.contains("g(x)") { ["{", "}"] } else { ["", ""] };
            (3, format!("{}^{open}{exponent}{close}", print(base, 4, all)))
        }
        Form::Sum(terms) if terms.len() == 1 => (2, format!("-{}", print(&terms[0].expr, 2, all))),
        Form::Product(factors) => (1, list(factors, ["*", "/"], 2)),
        Form::Apply(Operator::Derivative, operand) => {
            (4, format!("diff({{{}}}, x)", print(operand, 0, all)))
        }
        Form::Apply(Operator::Integral, operand) => {
            (4, format!("int({}, x)", print(operand, 0, all)))
        }
        Form::Leaf(Leaf::Index | Leaf::Totient) | Form::At(..) | Form::OverIndex { .. } => {
            unreachable!("none is made")
        }
        Form::Sum(terms) => (0, list(terms, [" + ", " - "], 1)),
    };
    if all || level < context { format!("({text})") } else { text }
}

const FRAGMENTS: [&str; 84] = [
    "x",
    "t",
    "u",
    "y",
    "z",
    "a",
    "g",
    "d",
    "e",
    "dy",
    "dx",
    "diff",
    "exp",
    "log",
    "sqrt",
    "sin",
    "tan",
    "0",
    "1",
    "2",
    "7",
    "99999",
    "0.5",
    "1e3",
    ".",
    "_",
    "+",
    "-",
    "*",
    "/",
    "^",
    "**",
    "=",
    ";",
    ",",
    "'",
    "″",
    "(",
    ")",
    "(",
    ")",
    "(x)",
    "{",
    "}",
    "²",
    "⁻",
    "θ",
    " ",
    "\n",
    "y' = ",
    "u = ",
    "^(1/3)",
    "\\frac",
    "{d}",
    "{dx}",
    "\\sqrt",
    "\\dot",
    "\\",
    "\\int",
    "_0",
    "\\sum",
    "Sum_{k>=1}",
    "k",
    "(x^k)",
    "(-x)",
    "Integral",
    "D",
    "Eq",
    ".diff",
    "[",
    "]",
    "$",
    "!",
    "ẋ",
    "y(0) = 1",
    "MSET",
    "%e",
    "e^",
    "d/dx",
    "\\prime",
    "\\mathrm",
    "..",
    "y(x)",
    ", x)",
];

/// Compiles as far as the text allows. A fault must lie within the text, or it could not be shown.
fn compile_or_fault(text: &str, kind: Kind) {
    let result = parse_text(text, kind).and_then(|parsed| {
        assert!(!lower::plan(&parsed)?.unknowns.is_empty());
        Compiled::new(&parsed, Origin::Zero)
    });
    match &result {
        Ok(Compiled { problem, .. }) => assert!((0..problem.dag.len()).all(|at| {
            problem.dag.node(NodeId(at)).operands().iter().all(|operand| operand.0 < at)
        })),
        Err(fault) => assert!(
            fault.place.start <= fault.place.end && fault.place.end <= text.chars().count(),
            "{fault:?}"
        ),
    }
}

proptest! {
    // `PROPTEST_CASES=1000000` turns these into a long fuzzing run.
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn printing_then_parsing_gives_the_same_tree(expr in any_expr()) {
        let parsed = parse_text(&format!("y' = {}", print(&expr, 0, false)), Kind::Single).unwrap();
        prop_assert_eq!(print(parsed.statements[0].right.as_ref().unwrap(), 0, true), print(&expr, 0, true));
    }

    #[test]
    fn no_well_formed_equation_panics(left in any_expr(), right in any_expr()) {
        compile_or_fault(&format!("{} = {}", print(&left, 0, false), print(&right, 0, false)), Kind::Single);
        compile_or_fault(&format!("y'' = {}; z = {}", print(&left, 0, false), print(&right, 0, false).replace("y'", "z")), Kind::System);
    }

    #[test]
    fn no_text_panics(texts in proptest::collection::vec(prop_oneof![
        9 => proptest::collection::vec(proptest::sample::select(&FRAGMENTS[..]), 0..12).prop_map(|fragments| fragments.concat()),
        1 => proptest::collection::vec(any::<char>(), 0..8).prop_map(String::from_iter),
    ], 10)) {
        for text in texts {
            compile_or_fault(&text, Kind::Single);
            compile_or_fault(&text, Kind::System);
        }
    }
}
