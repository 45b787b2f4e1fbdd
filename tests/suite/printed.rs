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
    equation!("C(x) = 1 + xC^2(x)");
    equation!("y'(t) = 1 + y²(t)");
    system!("s'(t) = c(t); c'(t) = -s^3(t)");
    equation!("P'^2(z) = 4P^3(z) - g_2 P(z) - g_3", g_2 = 2, g_3 = 1);
    equation!("u(x) = 1 + x*u(x)^2");
    equation!("F(q) = 1 + q F(q)^2");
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
