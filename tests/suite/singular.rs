//! Singular starts, implicit systems, substitutions, conditions in the text, and other points.

use crate::support::*;
use num_bigint::BigInt;
use num_rational::BigRational;
use polymul::{F64, Method, NumRing, Ring, Zp, ode_solver, ode_system, poly, series};

const LONG: usize = 2500;

fn ring() -> Zp {
    Zp::new(NTT_PRIME).unwrap()
}

fn assert_close(found: &[f64], expected: &[f64]) {
    assert_eq!(found.len(), expected.len());
    for (found, expected) in found.iter().zip(expected) {
        assert!(
            (found - expected).abs() <= 1e-11 * expected.abs() + 1e-13,
            "{found} for {expected}"
        );
    }
}

/// Each pair has one solution. The first needs the general method, and the second is regular.
#[test]
fn disguised_equations_give_the_regular_ones_terms() {
    let ring = ring();
    macro_rules! pairs {
        ($($general:literal from $given:expr, $regular:literal from $initial:expr;)*) => {$(
            let found = ode_solver!($general).solve(&ring, &ints(&ring, &$given), LONG).unwrap();
            assert!(found == ode_solver!($regular).solve(&ring, &ints(&ring, &$initial), LONG).unwrap(), $general);
        )*};
    }
    pairs! {
        "y^2 = x^6 (1 + x + y)" from [0, 0, 0, 6], "2y = x^6 + x^3 sqrt(4 + 4x + x^6)" from [0];
        "y y' = y (1 + y^2)" from [0, 1], "y' = 1 + y^2" from [0];
        "sin(y)^2 (y'' + cos(y)) = 0" from [0, 1], "y'' = -cos(y)" from [0, 1];
        "y = Integral (1 + y)^(1/3) + log(1 + y) + atan(y) dx" from [0; 0], "y' = (1 + y)^(1/3) + log(1 + y) + atan(y)" from [0];
        "(y^2)' = 2 sqrt(y + x)" from [1], "y y' = sqrt(y + x)" from [1];
        "y = exp((1 - sqrt(1 - 4x))/(2x) - 1)" from [0; 0], "log(y) = x (1 + log(y))^2" from [1];
    }
    let [p, q] = ode_system!("p' - q + p^2 = 0; p' + q = x").solve(&ring, &[1], LONG).unwrap();
    assert!(p == ode_solver!("2p' = x - p^2").solve(&ring, &[1], LONG).unwrap());
    assert_eq!(q[0], ring.ratio(1, 2).unwrap());
}

#[test]
fn lane_emden_has_its_closed_form() {
    let ring = ring();
    let found = ode_solver!("y'' + 2y'/x + y^5 = 0").solve(&ring, &[1], LONG).unwrap();
    assert!(
        found == series::pow_ratio(&ring, &[1, 0, ring.ratio(1, 3).unwrap()], -1, 2, LONG).unwrap()
    );
}

#[test]
fn the_constructions_count_what_they_should() {
    let integers = NumRing::<BigInt>::new();
    let trees = ode_solver!("T = z MSET(T)").solve(&integers, &[], 200).unwrap();
    assert_eq!(trees[30], BigInt::from(354_426_847_597u64));
    let partitions = ode_solver!("P = MSET(z SEQ(z))").solve(&integers, &[], 101).unwrap();
    assert_eq!(partitions[100], BigInt::from(190_569_292));

    let ring = ring();
    let distinct = ode_solver!("Q = PSET(z/(1 - z))").solve(&ring, &[], 300).unwrap();
    let product = (1..300).fold(vec![1], |product, part| {
        let factor = [&[1], &vec![0; part - 1][..], &[1]].concat();
        window(&poly::mul(&ring, &product, &factor), 0..300)
    });
    assert_eq!(distinct[..], product);
    let necklaces = ode_solver!("N = CYC(2z)").solve(&ring, &[], 13).unwrap();
    assert_eq!(necklaces, [0, 2, 3, 4, 6, 8, 14, 20, 36, 60, 108, 188, 352]);
    let identity =
        ode_solver!("A(x) = x exp(Sum_{k>0} (-1)^(k+1) A(x^k)/k)").solve(&ring, &[], 11).unwrap();
    assert_eq!(identity, [0, 1, 1, 1, 2, 3, 6, 12, 25, 52, 113]);
    let sums =
        ode_solver!(r"S(x) = \sum_{n=2}^{\infty} n x^n/(1 - x^n)").solve(&ring, &[], 7).unwrap();
    assert_eq!(sums, [0, 0, 2, 3, 6, 5, 11]);
}

#[test]
fn substitutions_satisfy_their_equations() {
    let (ring, q, g) = (ring(), 5, [1, 2, 3]);
    let found = ode_solver!("S(z) = g(z^3) + z S(z) S(q z) + 2z S'(z^2)", q, g = &g)
        .solve(&ring, &[], 700)
        .unwrap();
    let powers = std::iter::successors(Some(1), |power| Some(ring.mul(power, &q)));
    let scaled: Vec<u64> =
        found.iter().zip(powers).map(|(term, power)| ring.mul(term, &power)).collect();
    let product = schoolbook(NTT_PRIME, &found, &scaled);
    for degree in 2..700 {
        let given = if degree % 3 == 0 { g.get(degree / 3).copied().unwrap_or(0) } else { 0 };
        let slope = if degree % 2 == 1 {
            ring.mul(&found[degree / 2 + 1], &(degree as u64 + 1))
        } else {
            0
        };
        assert_eq!(found[degree], ring.add(&ring.add(&given, &slope), &product[degree - 1]));
    }
}

#[test]
fn a_linear_singular_equation_is_exact_and_long() {
    let rationals = NumRing::<BigRational>::new();
    let bessel = ode_solver!("x^2 w'' + x w' + x^2 w = 0")
        .solve(&rationals, &[rationals.one()], 3001)
        .unwrap();
    let root: BigInt = (1..=1500).map(|k| BigInt::from(2 * k)).product();
    assert_eq!((bessel[3000].numer(), bessel[3000].denom()), (&BigInt::from(1), &(&root * &root)));
}

#[test]
fn values_in_the_text_or_forced() {
    let (ring, a) = (ring(), 7);
    let expected = ode_solver!("y'' = y^2 + x").solve(&ring, &[a, 2], 50).unwrap();
    let in_text = ode_solver!("y'' = y^2 + x, y'(0) = 2, y(0) = a", a);
    assert_eq!(in_text.solve(&ring, &[], 50).unwrap(), expected);
    assert_refused(in_text.solve(&ring, &[1], 50), "the text has them");
    assert_refused(ode_solver!("y'' = y, y(0) = 1").solve(&ring, &[], 5), "y'(0) is free");
    assert_refused(
        ode_solver!("y' = y, y(0) = 1, y''(0) = 2").solve(&ring, &[], 5),
        "with these initial values",
    );
    let catalan = ode_solver!("C = 1 + x C^2");
    assert_eq!(catalan.method(Method::Newton).solve(&ring, &[], 6).unwrap(), [1, 1, 2, 5, 14, 42]);
    assert_eq!(catalan.solve(&NumRing::<i64>::new(), &[], 6).unwrap(), [1, 1, 2, 5, 14, 42]);
    assert_refused(ode_solver!("y^2 = 1 + x").solve(&ring, &[], 5), "too few initial values");
}

#[test]
fn at_another_point() {
    let (ring, g) = (ring(), [0, 0, 1]);
    let expected = ode_solver!("y' = (x + 3) y^2 + (x + 3)^2").solve(&ring, &[2], 300).unwrap();
    assert!(ode_solver!("y' = x y^2 + g(x)", g).at(3).solve(&ring, &[2], 300).unwrap() == expected);
    assert!(
        ode_solver!("y' = x y^2 + g(x), y(3) = 2", g).solve(&ring, &[], 300).unwrap() == expected
    );
    // Legendre's equation is singular at 1.
    let legendre =
        ode_solver!("(1 - x^2) y'' - 2x y' + 6y = 0").at(1.0).solve(&F64, &[1.0], 5).unwrap();
    assert_close(&legendre, &[1.0, 3.0, 1.5, 0.0, 0.0]);
    let [logarithm] = ode_system!("y' = 1/x").at(2.0).solve(&F64, &[0.0], 3).unwrap();
    assert_close(&logarithm, &[0.0, 0.5, -0.125]);
    assert_refused(
        ode_solver!("A(x) = x + A(x^2)").at(1).solve(&ring, &[], 5),
        "refers to the point 0",
    );
}

#[test]
#[rustfmt::skip::macros(ode_solver, ode_system)]
fn what_is_still_refused() {
    let ring = ring();
    assert_refused(
        ode_solver!("x^2 w'' + x w' + (x^2 - 4) w = 0").solve(&ring, &[0], 9),
        "w''(0) is free, and must be given",
    );
    assert_refused(
        ode_solver!("x y' = y + x").solve(&ring, &[0], 9),
        "no power series solves it: in `x y' = y + x`, the term in x has no solution",
    );
    assert_refused(
        ode_solver!(u^2 = t).solve(&F64, &[0.0, 0.0], 9),
        "two series fit: the term in x^2 is 0.0 or 0.25; f''(0) picks one",
    );
    assert_eq!(
        ode_solver!(u^2 = t).solve(&F64, &[0.0, 0.0, 0.5], 5).unwrap(),
        [0.0, 0.0, 0.25, 0.0, 0.0]
    );
    assert_refused(
        ode_solver!("y^2 = x").solve(&ring, &[0], 9),
        "fractional powers, substitute x = s^2",
    );
    for given in [&[][..], &[1]] {
        assert_refused(
            ode_solver!("A(x) = 1 + A(x^2)").solve(&ring, given, 9),
            "no power series solves it",
        );
    }
    let dependent = ode_system!("a + b = 2 + x a^2; c^2 = 1 + x; 2a + 2b = 4 + 2x b^2");
    assert_refused(
        dependent.solve(&ring, &[1, 1, 1], 9),
        "`a + b = 2 + x a^2` and `2a + 2b = 4 + 2x b^2` depend on each other",
    );
    let (small, bessel) = (Zp::new(101).unwrap(), ode_solver!("x^2 w'' + x w' + x^2 w = 0"));
    assert_refused(bessel.solve(&small, &[1], 300), "only 101 terms are determined");
    assert_eq!(bessel.solve(&small, &[1], 101).unwrap().len(), 101);
    assert_refused(bessel.solve(&ring, &[1, 0, 1], 9), "with these initial values");
    assert_refused(ode_solver!("x y'/y = 1 + x").solve(&ring, &[0, 0], 9), "the divisor `y` is 0");
    assert_refused(ode_solver!("A = MSET(1 + x)").solve(&ring, &[], 9), "infinitely many terms");
    assert_refused(ode_solver!("T = x MSET(T)").solve(&small, &[], 300), "101 terms is the most");
}

/// In floats, from a constant term that is not 0.
#[test]
fn each_function_agrees_with_its_series_and_with_the_standard_library() {
    macro_rules! functions {
        ($($equation:literal, $function:ident, $start:expr, $value:expr;)*) => {$(
            let g = [$start, 0.5, -0.25];
            let by_series = series::$function(&F64, &g, 10).unwrap();
            assert_close(&ode_solver!($equation, g).solve(&F64, &[], 10).unwrap(), &by_series);
            let slope = ($value(g[0] + 1e-6) - $value(g[0] - 1e-6)) / 2e-6;
            assert_close(&by_series[..1], &[$value(g[0])]);
            assert!((by_series[1] - 0.5 * slope).abs() < 1e-7, $equation);
        )*};
    }
    functions! {
        "y = tan g(x)", tan, 0.3, f64::tan;
        "y = cot(g(x))", cot, 0.9, |a: f64| a.tan().recip();
        "y = sec(g(x))", sec, 0.3, |a: f64| a.cos().recip();
        "y = csc(g(x))", csc, 0.9, |a: f64| a.sin().recip();
        "y = sinh(g(x))", sinh, 0.3, f64::sinh;
        "y = cosh(g(x))", cosh, 0.3, f64::cosh;
        "y = tanh(g(x))", tanh, 0.3, f64::tanh;
        "y = arcsin(g(x))", asin, -0.3, f64::asin;
        "y = arccos(g(x))", acos, -0.3, f64::acos;
        "y = arctan(g(x))", atan, -30.0, f64::atan;
        "y = arsinh(g(x))", asinh, -0.3, f64::asinh;
        "y = arcosh(g(x))", acosh, 2.0, f64::acosh;
        "y = artanh(g(x))", atanh, 0.3, f64::atanh;
    }
    let ring = ring();
    assert_eq!(
        series::pow_ratio(&ring, &[0, 0, 0, 8, 24, 24, 8], 4, 6, 6).unwrap(),
        [0, 0, 4, 8, 4, 0]
    );
    assert_refused(series::pow_ratio(&ring, &[0, 1], 1, 3, 6), "no power series");
    assert_refused(series::cot(&ring, &[0, 1], 6), "no power series");
}

#[test]
fn in_other_rings_and_on_a_named_kernel() {
    #[polymul::dc_mul(graph = "karatsuba")]
    mod karatsuba {}

    let lane_emden = ode_solver!("y'' + 2y'/x + y^3 = 0");
    let expected = lane_emden.solve(&ring(), &[1], 300).unwrap();
    assert!(lane_emden.kernel(karatsuba::Kernel).solve(&ring(), &[1], 300).unwrap() == expected);
    let fixed = polymul::ModRing::<NTT_PRIME>::new();
    assert_eq!(
        lane_emden.solve(&fixed, &[fixed.one()], 300).unwrap()[298],
        fixed.int(expected[298] as i64)
    );
    let big = polymul::BigZp::<1>::new(&NTT_PRIME.into()).unwrap();
    assert_eq!(
        big.lift(&lane_emden.solve(&big, &[big.one()], 300).unwrap()[298]),
        expected[298].into()
    );
}

#[test]
fn newtons_method_takes_polynomial_systems() {
    for modulus in [NTT_PRIME, PRIME_64] {
        let ring = Zp::new(modulus).unwrap();
        let g = Random(7).residues(modulus, 900);
        macro_rules! systems {
            ($($system:expr, $initial:expr;)*) => {$(
                let initial = ints(&ring, &$initial);
                for len in [1, 40, 131, LONG] {
                    let relaxed = $system.method(Method::Relaxed).solve(&ring, &initial, len).unwrap();
                    let newton = $system.method(Method::Newton).solve(&ring, &initial, len).unwrap();
                    assert!(newton == relaxed, "{} to {len} terms", stringify!($system));
                }
            )*};
        }
        systems! {
            ode_system!("A^2 + B^2 = 2 + z B; B^3 + 2A^3 = 3 + z"), [1, 1];
            ode_system!("A B = z + z g(z) A^2; A + B + C = 1; C = z A^3", g = &g), [1, 0, 0];
            ode_system!("p' = 10 (q - p); q' = p (28 - r) - q; r' = p q - 8r/3"), [1, 2, 3];
            ode_system!("p'' = p q - x^3 p'; q = 1 + x p' q^2"), [1, 2, 1];
            ode_system!("p' + p q' = x + q^2; q'^2 - p' = 1 + x p"), [0, 0, 0, 1];
        }
        let system = ode_system!("A^2 + B^2 = 2 + z B; B^3 + 2A^3 = 3 + z").method(Method::Newton);
        let [a, b] = system.solve(&ring, &[1, 1], 300).unwrap();
        let [a_squared, b_squared] = [&a, &b].map(|own| schoolbook(modulus, own, own));
        assert!((1..300).all(|at| add_mod(a_squared[at], b_squared[at], modulus) == b[at - 1]));
    }
}
