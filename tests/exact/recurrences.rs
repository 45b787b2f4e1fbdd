//! Linear and algebraic equations, by their recurrences.

use crate::oracle::*;
use crate::support::{PRIME_64, assert_refused};
use polymul::{Method, Zp, ode_solver};

/// Each recurrence against the relaxed method: over the rationals, and modulo a large prime, a prime below the
/// length, and a power of two.
macro_rules! check {
    ($($equation:literal from $initial:expr;)*) => {$(
        let (solver, initial) = (ode_solver!($equation), $initial.map(whole));
        assert!(solver.plan().contains("Recurrence"), "{}", solver.plan());
        let relaxed = solver.method(Method::Relaxed);
        let ours = solver.solve(&rationals(), &initial, 150).unwrap();
        assert_eq!(parts(&ours), parts(&relaxed.solve(&rationals(), &initial, 150).unwrap()), $equation);
        for ring in [PRIME_64, 1009, 1 << 40].map(|modulus| Zp::new(modulus).unwrap()) {
            let initial = crate::support::ints(&ring, &$initial);
            assert!(solver.solve(&ring, &initial, 5000) == relaxed.solve(&ring, &initial, 5000), $equation);
        }
    )*};
}

#[test]
fn algebraic_equations() {
    check! {
        "M = 1 + x M + x^2 M^2" from [1];
        "y = 1 + x y^2 + x^2 y^3" from [1];
        "y^5 - y + x = 0" from [-1];
        "3 y^2 + x y/5 = 12 - 7 x^3" from [-2];
        "(y - x^7 - 1) (y^2 - 4 + x) = 0" from [1];
        "(1 + x) y^4 = 1 + x^2" from [1];
    }
}

#[test]
fn linear_equations() {
    let solver = ode_solver!("(3 - x^2) y''' = x^4 y' - 5 y + x^9/7");
    let initial = [2, 0, -1].map(whole);
    assert_same(
        solver.solve(&rationals(), &initial, 120),
        solver.solve(&PLAIN, &initial, 120),
        "order 3",
    );
    let harmonic = ode_solver!("(1 - x) y' = 1").solve(&rationals(), &[whole(0)], 5000).unwrap();
    assert!((1..5000).all(|degree| harmonic[degree] == whole(degree as i64).recip()));
}

#[test]
fn the_integers_still_refuse_a_remainder() {
    assert_refused(
        ode_solver!("y' = y").solve(&integers(), &[720.into()], 30),
        "1 is not divisible by 7",
    );
    assert_refused(
        ode_solver!("y^2 = 1 + x^20").solve(&integers(), &[1.into()], 30),
        "1 is not divisible by 2",
    );
}

#[test]
fn the_plan_shows_the_recurrence() {
    let plan = ode_solver!("M = 1 + x M + x^2 M^2").plan();
    assert!(plan.ends_with("(k + 2)*M[k] + (-2*k - 1)*M[k-1] + (-3*k + 3)*M[k-2] = 0\n"), "{plan}");
}
