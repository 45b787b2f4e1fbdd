//! Singular, implicit and functional equations, whose terms are lifted from residues and checked.

use crate::oracle::*;
use crate::support::{Random, assert_refused, cases};
use num_bigint::BigInt;
use polymul::{Error, Ring, Series, ode_solver, ode_system, series};
use proptest::prelude::*;

/// One equation for each kind of node.
fn all_equations<R: Ring>(
    ring: &R,
    a: &R::Elem,
    g: &[R::Elem],
    len: usize,
) -> Vec<Result<Series<R::Elem>, Error>> {
    let system = ode_system!("A^2 + B^2 = 2 + a z B; B^3 + 2A^3 = 3 + z", a = a.clone());
    vec![
        ode_solver!("y'' + 2y'/x + a y^3 = 0", a = a.clone()).solve(ring, &[ring.one()], len),
        ode_solver!("T = x MSET(T) + a x^2 PSET(T)", a = a.clone()).solve(ring, &[], len),
        ode_solver!("y = x + x CYC(y) + x g(x) y(x^2)", g = g).solve(ring, &[], len),
        ode_solver!("x y' + y = x sqrt(4 + y) + x sin(a y) + x log(1 + y)", a = a.clone()).solve(
            ring,
            &[],
            len,
        ),
        ode_solver!("y = 1 + x y y(-x/2)").solve(ring, &[], len),
        ode_solver!("x^2 w'' + x w' - 4w = a x w^2", a = a.clone()).solve(
            ring,
            &[ring.zero(), ring.zero(), ring.one()],
            len,
        ),
        system.solve(ring, &[ring.one(), ring.one()], len).map(|[_, b]| b),
    ]
}

proptest! {
    #![proptest_config(cases(2))]

    #[test]
    fn rationals_match_plain_arithmetic(seed: u64, len in 32..36usize) {
        let mut random = Random(seed);
        let (a, g) = (random.constant(), random.series(3));
        let plain = all_equations(&PLAIN, &a, &g, len);
        for (index, (ours, plain)) in all_equations(&rationals(), &a, &g, len).into_iter().zip(plain).enumerate() {
            assert_same(ours, plain, &format!("equation {index}"));
        }
    }
}

#[test]
fn lane_emden_has_its_closed_form() {
    let ring = rationals();
    let found = ode_solver!("y'' + 2y'/x + y^5 = 0").solve(&ring, &[ring.one()], 600).unwrap();
    let base = [ring.one(), ring.zero(), ring.ratio(1, 3).unwrap()];
    assert!(found == series::pow_ratio(&ring, &base, -1, 2, 600).unwrap());
}

/// The constant is 0 modulo the first primes, so those show another series, which the check refutes.
#[test]
fn a_candidate_that_only_looks_right_is_not_returned() {
    let ring = rationals();
    let primes = polymul::__private::bignum::working_primes().take(8);
    let hidden = num_rational::BigRational::from(primes.map(BigInt::from).product::<BigInt>());
    let solver = ode_solver!("x y' + y = x + c x^35 (1 + y^2)", c = hidden.clone());
    assert_eq!(solver.solve(&ring, &[], 40).unwrap()[35], hidden / BigInt::from(36));
}

#[test]
fn a_late_resonance_is_still_an_error() {
    let ring = rationals();
    assert_refused(ode_solver!("x y' - 50y = x + y^2").solve(&ring, &[ring.zero()], 80), "x^50");
}
