//! What the solvers refuse at run time, and what they say.

use crate::support::*;
use polymul::{F64, Method, Zp, ode_solver, ode_system};

#[test]
#[rustfmt::skip::macros(ode_solver, ode_system)]
fn too_many_terms() {
    let (ring, solver) =
        (Zp::new(101).unwrap(), ode_solver!((x^6 + x^4 + 1) * u^2 = 1 + 75 * t^4 + 16 * t^6));
    for method in [Method::Auto, Method::Newton, Method::Relaxed] {
        assert_refused(solver.method(method).solve(&ring, &[0, 1], 102), "101 terms is the most");
        assert_refused(solver.method(method).solve(&ring, &[0, 1], usize::MAX), "the limit is");
    }
    assert_refused(
        solver.solve(&Zp::new(10_007 * 10_009).unwrap(), &[0, 1], 1 << 22),
        "10007 terms is the most",
    );
}

#[test]
#[rustfmt::skip::macros(ode_solver, ode_system)]
fn wrong_missing_and_singular_initial_values() {
    let (ring, solver) = (Zp::new(101).unwrap(), ode_solver!(u^2 = t));
    assert_refused(
        solver.solve(&ring, &[1, 3], 5),
        "do not satisfy `u^2 = t`: at the start, the left side minus the right is 8",
    );
    assert_refused(
        solver.solve(&ring, &[1], 5),
        "too few initial values: 1 given, but this takes 2: f(0), f'(0)",
    );
    assert_refused(solver.solve(&ring, &[1, 1, 1], 0), "too many initial values: 3 given");
    assert_refused(
        solver.method(Method::Newton).solve(&ring, &[0, 0], 5),
        "the start is singular: dG/du vanishes",
    );
    assert_refused(
        solver.solve(&Zp::new(10).unwrap(), &[1, 1], 2),
        "dG/du is 2, which has no inverse",
    );
    assert_refused(ode_solver!("x y'' = y").solve(&ring, &[1, 1], 5), "do not satisfy");
    assert_refused(
        ode_solver!("y'' = y").solve(&ring, &[0], 5),
        "2 or 3: y(0), y'(0), and optionally y''(0)",
    );
    assert_refused(ode_solver!(f = 1 + x * f^2).solve(&ring, &[2], 5), "do not satisfy");
    assert_refused(ode_system!("a' = b; b'' = a").solve(&ring, &[1, 2], 5), "3: a(0), b(0), b'(0)");
    assert_refused(
        ode_system!("a' = b; b = 1 + a").solve(&ring, &[1, 1], 5),
        "do not satisfy `b = 1 + a`",
    );
}

#[test]
fn values_that_the_ring_lacks() {
    let ring = Zp::new(7).unwrap();
    assert_refused(ode_solver!(u = t / 7).solve(&ring, &[1], 3), "is 7, which is no unit");
    assert_refused(
        ode_solver!(u = t / 700000000000000000000000).solve(&ring, &[1], 3),
        "is 700000000000000000000000,",
    );
    assert_refused(
        ode_solver!(u = t / k, k = ring.modulus()).solve(&ring, &[1], 3),
        "`t/k` divides by is 0",
    );
    assert_refused(ode_solver!(u = 1 + exp(t)).solve(&ring, &[1], 3), "`exp(t)` needs exp(1)");
    assert_refused(
        ode_solver!(u = log(t - 1)).solve(&F64, &[1.0], 3),
        "`log(t - 1)` needs log(0.0)",
    );
    assert_refused(
        ode_solver!(u = sqrt(t)).solve(&ring, &[3], 3),
        "`sqrt(t)` at the start is 3, which is no square",
    );
    assert_refused(ode_solver!(u = sqrt(t)).solve(&ring, &[0], 3), "`sqrt(t)` divides by is 0");
    assert_refused(ode_solver!(u = 1 / t).solve(&ring, &[0], 3), "`1/t` divides by is 0");
}

#[test]
fn a_method_says_why_it_cannot() {
    let ring = Zp::new(NTT_PRIME).unwrap();
    assert_refused(
        ode_solver!("y'' = y").method(Method::Newton).solve(&ring, &[0, 1], 5),
        "its order is above 1",
    );
    assert_refused(
        ode_solver!(u = exp(t)).method(Method::Newton).solve(&ring, &[0], 5),
        "not polynomial",
    );
    assert_refused(
        ode_system!("x a' + a = b^2 + x; b = x + x a").method(Method::Newton).solve(
            &ring,
            &[0, 0],
            500,
        ),
        "its Jacobian in the highest derivatives has no inverse",
    );
}

#[test]
#[rustfmt::skip::macros(ode_solver, ode_system)]
fn floats_that_are_not_finite_or_not_close() {
    assert_refused(
        ode_solver!(u = t).solve(&F64, &[f64::NAN], 5),
        "entry 0 of the initial values is NaN",
    );
    assert_refused(
        ode_solver!(u = k * t, k = f64::INFINITY).solve(&F64, &[1.0], 5),
        "the argument `k` is inf",
    );
    assert_refused(
        ode_solver!(u = g(x), g = [1.0, f64::NAN]).solve(&F64, &[1.0], 5),
        "entry 1 of the argument `g`",
    );
    assert_refused(ode_solver!(u = t^2).solve(&F64, &[1e10], 50), "of the result is inf");
    assert_refused(ode_solver!(u^2 = t).solve(&F64, &[3.0, 1.73205], 5), "do not satisfy");
    // A large f(0) excuses nothing in f'(0).
    assert_refused(ode_solver!(u = 1).solve(&F64, &[1e12, 5.0], 3), "do not satisfy");
    assert_refused(ode_solver!(u = -2e-10*t).solve(&F64, &[1.0, 0.0], 3), "do not satisfy");
    assert_refused(
        ode_system!("a' = b; b = 1 + x a").solve(&F64, &[1e12, 7.0], 3),
        "do not satisfy",
    );
}
