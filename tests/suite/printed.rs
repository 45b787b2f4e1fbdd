//! The equations of `data/printed.jsonl`, as their sources print them. They were solved in PARI/GP by
//! undetermined coefficients: twelve rational terms of each unknown, and two far ones modulo 2^61 - 1.

use num_rational::BigRational;
use num_traits::ToPrimitive;
use polymul::{F64, NumRing, Ring, Series, Zp, ode_solver, ode_system};
use serde_json::Value;

const FAR_TERMS: &str = "terms_148_149_mod_2^61-1";

fn numbers(list: &Value) -> Vec<BigRational> {
    list.as_array().unwrap().iter().map(|text| text.as_str().unwrap().parse().unwrap()).collect()
}

fn per_unknown(row: &Value, key: &str) -> Vec<Vec<BigRational>> {
    row[key].as_array().unwrap().iter().map(numbers).collect()
}

fn solve<R: Ring>(row: &Value, ring: &R, n: usize) -> Vec<Series<R::Elem>> {
    let element = |value: &BigRational| {
        ring.ratio(value.numer().to_i64().unwrap(), value.denom().to_i64().unwrap()).unwrap()
    };
    let initial: Vec<R::Elem> = numbers(&row["initial"]).iter().map(element).collect();
    let text = row["equation"].as_str().unwrap();
    macro_rules! equation {
        ($text:literal $($arguments:tt)*) => {
            if text == $text {
                return vec![ode_solver!($text $($arguments)*).solve(ring, &initial, n).unwrap()];
            }
        };
    }
    macro_rules! system {
        ($text:literal $($arguments:tt)*) => {
            if text == $text {
                return ode_system!($text $($arguments)*).solve(ring, &initial, n).unwrap().into();
            }
        };
    }
    let p = [1, 0, 1].map(|term| ring.int(term));
    equation!("C(x) = 1 + xC^2(x)");
    equation!("y'(t) = 1 + y²(t)");
    system!("s'(t) = c(t); c'(t) = -s^3(t)");
    equation!("P'^2(z) = 4P^3(z) - g_2 P(z) - g_3", g_2 = 2, g_3 = 1);
    equation!("u(x) = 1 + x*u(x)^2");
    equation!("F(q) = 1 + q F(q)^2");
    if row["arguments"]["ν"] == 0 {
        equation!("z^2 d^2w/dz^2 + z dw/dz + (z^2 - ν^2)w = 0", ν = 0);
    }
    if row["arguments"]["ν"] == 2 {
        equation!("z^2 d^2w/dz^2 + z dw/dz + (z^2 - ν^2)w = 0", ν = 2);
    }
    equation!("z w'' + (b - z) w' - a w = 0", a = 1 / 3, b = 5 / 2);
    equation!("θ'' = -2θ'/ξ - θ^3");
    equation!("A(x) = 1 + x*A(x)^2 + x^2*A(x)*A'(x)");
    equation!("f = x + x^2 f'");
    equation!("z(1 + W) dW/dz = W");
    equation!("y^2 = x^2 + x^3");
    equation!("A(x) = x/(exp(x) - 1)");
    equation!("A(x) = (1 - sqrt(1 - 4*x)) / (2*x)");
    system!(
        "q dP/dq = (P^2 - Q)/12; q dQ/dq = (P Q - R)/3; q dR/dq = (P R - Q^2)/2; P(0) = 1; Q(0) = 1; R(0) = 1; P'(0) = -24"
    );
    equation!("U(z) = z + U(z)^2/2 + U(z^2)/2");
    equation!("A(x) = 1 + x*A(x)^2*A(-x)");
    equation!("y'(t) = a y(t) + b y(t/2)", a = 1, b = 2);
    equation!("A(x) = x*exp(Sum_{k>=1} A(x^k)/k)");
    equation!("H = z MSET(H)");
    equation!("2*A(x) = x - 1 + exp(A(x)) + Integral A(x) dx");
    equation!("(p(x) y')' + 2y = 0", p = &p);
    system!("A^2 + B^2 = 2 + z B; B^3 + 2A^3 = 3 + z*(A + B)");
    system!(
        "2θ1'' + θ2'' cos(θ1 - θ2) + θ2'^2 sin(θ1 - θ2) + 2 sin(θ1) = 0; θ2'' + θ1'' cos(θ1 - θ2) - θ1'^2 sin(θ1 - θ2) + sin(θ2) = 0"
    );
    equation!("y' = x^2 + y^2, y(0) = 1");
    equation!("A(x) = 1/(1 - x*A(x)).");
    system!("dx/dt = σ(y - x), dy/dt = x(ρ - z) - y, dz/dt = xy - βz", σ = 10, ρ = 28, β = 8 / 3);
    system!("s' = c\nc' = -s");
    equation!("T(z) = ze^{T(z)}");
    equation!("A(x) = sec(x) + tan(x)");
    equation!("A'(x) = 1 + arctan(A(x))");
    equation!("A(x) = exp(x/A(x)^x + x^2/2!)");
    equation!("y' = sin^2(x) + cos y");
    equation!("y' + x y = y^n", n = 3);
    equation!(r"\frac{{\mathrm{d}}^{2}w}{{\mathrm{d}z}^{2}}=zw");
    equation!(
        r"\ddot{x} + \delta \dot{x} + \alpha x + \beta x^3 = \gamma \cos(\omega t)",
        delta = 1 / 5,
        alpha = -1,
        beta = 1,
        gamma = 3 / 10,
        omega = 2
    );
    equation!("ẍ + ẋ/5 + x³ = cos(2t)");
    equation!("y''[x] + Sin[y[x]] == 0");
    equation!("diff(y(x),x$2) - x*D(y)(x) = 0");
    equation!("Eq(-x*y(x) + Derivative(y(x), (x, 2)), 0)");
    equation!("f(x).diff(x) - f(x)**2 - 1");
    panic!("no solver is compiled for {text}");
}

fn rows() -> impl Iterator<Item = Value> {
    include_str!("../data/printed.jsonl").lines().map(|line| serde_json::from_str(line).unwrap())
}

#[test]
fn over_the_rationals() {
    for row in rows() {
        let found = solve(&row, &NumRing::<BigRational>::new(), 12);
        assert_eq!(found, per_unknown(&row, "coefficients"), "{}", row["equation"]);
    }
}

#[test]
fn far_terms_modulo_a_prime() {
    let ring = Zp::new((1 << 61) - 1).unwrap();
    for row in rows() {
        for (found, far) in solve(&row, &ring, 150).iter().zip(per_unknown(&row, FAR_TERMS)) {
            let far: Vec<u64> = far.iter().map(|term| term.numer().to_u64().unwrap()).collect();
            assert_eq!(found[148..], far, "{}", row["equation"]);
        }
    }
}

#[test]
fn in_floats() {
    for row in rows() {
        for (found, exact) in solve(&row, &F64, 12).iter().zip(per_unknown(&row, "coefficients")) {
            for (found, exact) in found.iter().zip(exact.iter().map(|term| term.to_f64().unwrap()))
            {
                let is_close = (found - exact).abs() <= 1e-10 * exact.abs() + 1e-15;
                assert!(is_close, "{}: {found} for {exact}", row["equation"]);
            }
        }
    }
}
