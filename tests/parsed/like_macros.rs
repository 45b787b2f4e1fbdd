//! `Equation` against the macros, and what only it has.

use polymul::{BigRational, Equation, Error, NumRing, Ring, Zp, ode_solver, ode_system};

fn ring() -> Zp {
    Zp::new(998_244_353).unwrap()
}

#[test]
fn the_terms_the_errors_and_the_plan_are_those_of_the_macro() {
    macro_rules! agree {
        ($text:literal, $($initial:expr),*) => {{
            let (solver, equation) = (ode_solver!($text), Equation::parse($text, &[]).unwrap());
            assert_eq!((equation.plan(), equation.dot()), (solver.plan(), solver.dot()));
            $(assert_eq!(
                equation.solve_from_integers(&ring(), &[], &$initial, 700),
                solver.solve_from_integers(&ring(), &$initial, 700).map(|series| vec![series])
            );)*
        }};
    }
    agree!("(1 + x^4 + x^6) u^2 = 1 + 75 t^4 + 16 t^6", [0, -1], [0, 2], [0], [0, 1, 2]);
    agree!("M = 1 + x M + x^2 M^2", [], [2]);
    agree!("x^2 w'' + x w' + (x^2 - 4) w = 0", [0, 0, 1], [0], [1]);
    agree!("A(x) = x exp(Sum_{k>=1} A(x^k)/k)", [], [1]);
    agree!("y' = sin(x - 1) y, y(1) = 3", [], [1]);

    let (text, g) = ("a' = k b + g(x); b' = -a^m", [1, 2, 3]);
    let system = ode_system!("a' = k b + g(x); b' = -a^m", g, m = 3, k = 5)
        .solve(&ring(), &[1, 2], 90)
        .unwrap();
    let equation = Equation::parse(text, &["g", "m = 3", "k"]).unwrap();
    assert_eq!(equation.solve(&ring(), &[&g, &[5]], &[1, 2], 90).unwrap(), system);
    assert_eq!(
        (equation.unknowns(), equation.variable(), equation.point()),
        (&["a".into(), "b".into()][..], "x", None)
    );
}

#[test]
fn exact_and_fixed_width_numbers_take_their_own_routes() {
    let (rationals, trees) =
        (NumRing::<BigRational>::new(), Equation::parse("T = c x e^T", &["c = 0.5"]).unwrap());
    let terms = &trees.solve(&rationals, &[], &[], 60).unwrap()[0];
    let factorial = (1..60).fold(rationals.one(), |product, k| product * rationals.int(2 * k));
    assert_eq!(&terms[59] * factorial, rationals.int(59).pow(58));

    let (integers, powers) =
        (NumRing::<i8>::new(), Equation::parse("y = g(x) + k x y", &["k", "g"]).unwrap());
    assert_eq!(powers.solve(&integers, &[&[-2], &[1]], &[], 8).unwrap()[0][7], -128);
    assert!(matches!(powers.solve(&integers, &[&[-2], &[1]], &[], 9), Err(Error::Overflow { .. })));
    assert!(matches!(
        powers.solve_from_integers(&integers, &[&[-2], &[1]], &[300], 1),
        Err(Error::Overflow { .. })
    ));
}

#[test]
fn faults_have_their_carets_and_their_bytes() {
    let Err(Error::InvalidEquation { message, place, .. }) = Equation::parse("θ' = 1/2x", &[])
    else {
        panic!()
    };
    assert_eq!(
        message,
        "`1/2x` is ambiguous; write `(1/2)*x` or `1/(2*x)`\n    θ' = 1/2x\n         ^^^^"
    );
    assert_eq!(place, Some(6..10));
}

#[test]
fn bad_arguments_are_named() {
    let refused =
        |arguments: &[&str]| Equation::parse("y' = k y", arguments).unwrap_err().to_string();
    assert!(refused(&["k", "j"]).contains("does not use the argument `j`"));
    assert!(refused(&["k", "k = 2"]).contains("given twice"));
    assert!(refused(&["&k"]).contains("used as a number"));
    assert!(refused(&["2k"]).contains("is no argument"));
    for value in ["", "x", "1/0", "1 2", "1,5", "2^(1/2)", "9^9^9", "0^-1"] {
        assert!(refused(&[&format!("k = {value}")]).starts_with("the value of `k`: "), "{value}");
    }
    let fixed = Equation::parse("y = k", &["k = -2^-1 + 3! * 1e1"]).unwrap();
    assert_eq!(fixed.solve(&ring(), &[], &[], 1).unwrap()[0], [ring().ratio(119, 2).unwrap()]);

    let equation = Equation::parse("y' = k y + h(y)", &["k", "h"]).unwrap();
    let refused =
        |arguments: &[&[u64]]| equation.solve(&ring(), arguments, &[1], 3).unwrap_err().to_string();
    assert!(refused(&[&[1]]).contains("give one slice for each"));
    assert!(refused(&[&[1, 2], &[1]]).contains("`k` is used as a number, but is given 2 values"));
    assert!(refused(&[&[1], &[1, 2]]).contains("^^^^"));
}
