//! The equations of `data/equations.jsonl`, which were solved term by term in PARI/GP. The modulus "0"
//! means the rationals.

use crate::support::*;
use num_rational::BigRational;
use num_traits::ToPrimitive;
use polymul::__private::{FastPaths, Thresholds};
use polymul::{BigZp, Error, F64, Method, NumRing, Ring, Series, Zp, ode_solver};

struct Row {
    equation: String,
    modulus: String,
    initial: Vec<i64>,
    coefficients: Vec<BigRational>,
}

fn rows() -> impl Iterator<Item = Row> {
    include_str!("../data/equations.jsonl").lines().map(|line| {
        let row: serde_json::Value = serde_json::from_str(line).unwrap();
        let list = |key: &str| row[key].as_array().unwrap().iter();
        Row {
            equation: row["equation"].as_str().unwrap().into(),
            modulus: row["modulus"].as_str().unwrap().into(),
            initial: list("initial").map(|value| value.as_i64().unwrap()).collect(),
            coefficients: list("coefficients")
                .map(|value| value.as_str().unwrap().parse().unwrap())
                .collect(),
        }
    })
}

impl Row {
    fn solve<R: Ring>(&self, ring: &R, method: Method) -> Result<Series<R::Elem>, Error> {
        let (initial, len) = (ints(ring, &self.initial), self.coefficients.len());
        macro_rules! one_of {
            ($($equation:literal),*) => {
                match self.equation.as_str() {
                    $($equation => ode_solver!($equation).method(method).solve(ring, &initial, len),)*
                    other => panic!("no solver is compiled for {other}"),
                }
            };
        }
        one_of!(
            "(x^6+x^4+1)*u^2 = 1 + 75*t^4 + 16*t^6",
            "(1+x+x^2)*u^2 - (2+x)*u*t^2 - t^2 + 5*u + 3",
            "u = 1 + t^2",
            "u = x^2 + t^2",
            "u = t^3/2 - 3*x/7",
            "u = t^2 + x",
            "f = 1 + x*f^2",
            "y'' = x*y",
            "y'' = 6*y^2 + x",
            "2*f''' + f*f'' = 0",
            "y'' = y - y^3/100",
            "f' = f*exp(x)",
            "y'' = -sin(y)",
            "f = x*exp(f)",
            "y' = sqrt(1 + y)/(1 - x*y)"
        )
    }

    /// Checks every method that takes the equation; Newton's must take the polynomial ones of order 0 and 1.
    fn check<R: Ring>(&self, ring: &R, expected: &[R::Elem]) {
        let beyond_newton = ["''", "exp", "sqrt"].iter().any(|part| self.equation.contains(part));
        for method in [Method::Auto, Method::Relaxed, Method::Newton] {
            match self.solve(ring, method) {
                Err(Error::UnsupportedMethod { .. })
                    if method == Method::Newton && beyond_newton => {}
                solution => assert_eq!(
                    solution.unwrap()[..],
                    *expected,
                    "{} modulo {}, by {method:?}",
                    self.equation,
                    self.modulus
                ),
            }
        }
    }
}

#[test]
fn word_size_rows_and_rational_rows_modulo_a_prime() {
    let mut checked = 0;
    for row in rows() {
        let Ok(modulus) = row.modulus.parse::<u64>() else { continue };
        for ring in rings(if modulus == 0 { PRIME_60 } else { modulus }) {
            let residue = |number: &num_bigint::BigInt| {
                (number % ring.modulus() + ring.modulus())
                    .to_u128()
                    .map(|value| (value % u128::from(ring.modulus())) as u64)
                    .unwrap()
            };
            let expected: Vec<u64> = row
                .coefficients
                .iter()
                .map(|value| ring.div(&residue(value.numer()), &residue(value.denom())).unwrap())
                .collect();
            row.check(&ring, &expected);
            row.check(
                &Zp::with_thresholds(
                    ring.clone(),
                    Thresholds { newton_start: 1, ..ring.fast_paths().thresholds() },
                ),
                &expected,
            );
        }
        checked += 1;
    }
    assert_eq!(checked, 21);
}

#[test]
fn rational_rows_in_floats() {
    for row in rows().filter(|row| row.modulus == "0") {
        for (found, exact) in row.solve(&F64, Method::Auto).unwrap().iter().zip(&row.coefficients) {
            let exact = exact.to_f64().unwrap();
            assert!(
                (found - exact).abs() <= 1e-12 * exact.abs(),
                "{}: {found} for {exact}",
                row.equation
            );
        }
    }
}

#[test]
fn rational_and_big_rows_exactly() {
    let mut checked = 0;
    for row in rows() {
        if row.modulus == "0" {
            row.check(&NumRing::<BigRational>::new(), &row.coefficients);
        } else if row.modulus.parse::<u64>().is_err() {
            let ring = BigZp::<4>::new(&row.modulus.parse().unwrap()).unwrap();
            row.check(
                &ring,
                &row.coefficients
                    .iter()
                    .map(|value| ring.reduce(value.numer().magnitude()))
                    .collect::<Vec<_>>(),
            );
        } else {
            continue;
        }
        checked += 1;
    }
    assert_eq!(checked, 11);
}

/// It is too large for straight-line code, so its rules are interpreted.
#[test]
fn a_large_system_satisfies_its_equations() {
    let system = polymul::ode_system!(
        "y0' = y1 y2 - y0; y1' = y2 y3 - y1; y2' = y3 y4 - y2; y3' = y4 y5 - y3; y4' = y5 y6 - y4;
         y5' = y6 y7 - y5; y6' = y7 y8 - y6; y7' = y8 y9 - y7; y8' = y9 y10 - y8; y9' = y10 y11 - y9;
         y10' = y11 y12 - y10; y11' = y12 y13 - y11; y12' = y13 y14 - y12; y13' = y14 y15 - y13;
         y14' = y15 y16 - y14; y15' = y16 y17 - y15; y16' = y17 y18 - y16; y17' = y18 y19 - y17;
         y18' = y19 y20 - y18; y19' = y20 y21 - y19; y20' = y21 y22 - y20; y21' = y22 y23 - y21;
         y22' = y23 y24 - y22; y23' = y24 y25 - y23; y24' = y25 y26 - y24; y25' = y26 y27 - y25;
         y26' = y27 y28 - y26; y27' = y28 y29 - y27; y28' = y29 y30 - y28; y29' = y30 y31 - y29;
         y30' = y31 y32 - y30; y31' = y32 y33 - y31; y32' = y33 y34 - y32; y33' = y34 y35 - y33;
         y34' = y35 y36 - y34; y35' = y36 y37 - y35; y36' = y37 y38 - y36; y37' = y38 y39 - y37;
         y38' = y39 y40 - y38; y39' = y40 y41 - y39; y40' = y41 y42 - y40; y41' = y42 y43 - y41;
         y42' = y43 y44 - y42; y43' = y44 y45 - y43; y44' = y45 y46 - y44; y45' = y46 y47 - y45;
         y46' = y47 y48 - y46; y47' = y48 y49 - y47; y48' = y49 y50 - y48; y49' = y50 y51 - y49;
         y50' = y51 y52 - y50; y51' = y52 y53 - y51; y52' = y53 y54 - y52; y53' = y54 y55 - y53;
         y54' = y55 y56 - y54; y55' = y56 y57 - y55; y56' = y57 y58 - y56; y57' = y58 y59 - y57;
         y58' = y59 y0 - y58; y59' = y0 y1 - y59"
    );
    let (ring, len) = (polymul::Zp::new(NTT_PRIME).unwrap(), 100);
    let y = system.solve(&ring, &Random(1).residues(NTT_PRIME, 60), len).unwrap();
    for (index, own) in y.iter().enumerate() {
        let product = schoolbook(NTT_PRIME, &y[(index + 1) % 60], &y[(index + 2) % 60]);
        for degree in 0..len - 1 {
            let slope = mul_mod(own[degree + 1], degree as u64 + 1, NTT_PRIME);
            assert_eq!(add_mod(slope, own[degree], NTT_PRIME), product[degree]);
        }
    }
}

#[test]
fn newton_solves_a_linear_equation_in_a_used_workspace() {
    let (ring, mut workspace) = (Zp::new(NTT_PRIME).unwrap(), polymul::Workspace::new());
    let mut terms = vec![0; 700];
    ode_solver!("y' = 1 + x + y^3")
        .method(Method::Newton)
        .solve_into(&ring, &[1], &mut terms, &mut workspace)
        .unwrap();
    ode_solver!("y' = y")
        .method(Method::Newton)
        .solve_into(&ring, &[1], &mut terms, &mut workspace)
        .unwrap();
    assert!(
        (1..700)
            .all(|degree| mul_mod(terms[degree], degree as u64, NTT_PRIME) == terms[degree - 1])
    );
    ode_solver!("y = 1 + 2x y")
        .method(Method::Newton)
        .solve_into(&ring, &[1], &mut terms, &mut workspace)
        .unwrap();
    assert!((1..700).all(|degree| terms[degree] == mul_mod(2, terms[degree - 1], NTT_PRIME)));
}
