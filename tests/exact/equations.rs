//! Equations and systems, modulo many primes.

use crate::oracle::*;
use crate::support::{Random, assert_refused, cases};
use num_bigint::BigInt;
use polymul::{
    Error, Method, Multiplier, Ring, Series, Workspace, ode_solver, ode_system, poly, series,
};
use proptest::prelude::*;
use std::cell::Cell;

/// One equation for each kind of rule.
fn all_equations<R: Ring>(
    ring: &R,
    constants: &[R::Elem],
    g: &[R::Elem],
    len: usize,
) -> Vec<Result<Series<R::Elem>, Error>> {
    let [a, b, c] = [0, 1, 2].map(|index| &constants[index]);
    let (zero, one) = (|| ring.zero(), || ring.one());
    let system = ode_system!("p' = a p q - q; q'' = b p + x q^2", a = a.clone(), b = b.clone());
    vec![
        ode_solver!("a y' = b + y^2 + x y^3", a = a.clone(), b = b.clone()).solve(
            ring,
            std::slice::from_ref(c),
            len,
        ),
        ode_solver!("y = 1 + a x y^2 + x g(x) y", a = a.clone(), g = g).solve(ring, &[one()], len),
        ode_solver!("y' = exp(a y) + sin(b x^2 + y)", a = a.clone(), b = b.clone()).solve(
            ring,
            &[zero()],
            len,
        ),
        ode_solver!(
            "y = x (1 + a y)^(1/3) + x log(1 + b y) / (1 + x y)",
            a = a.clone(),
            b = b.clone()
        )
        .solve(ring, &[zero()], len),
        ode_solver!("y'^2 = 1 + a x^9 + b y^4", a = a.clone(), b = b.clone()).solve(
            ring,
            &[zero(), ring.int(-1)],
            len,
        ),
        ode_solver!("y'' = a x y' + b y + x^5", a = a.clone(), b = b.clone()).solve(
            ring,
            &[c.clone(), one()],
            len,
        ),
        system.solve(ring, &[c.clone(), zero(), one()], len).map(|[_, q]| q),
    ]
}

proptest! {
    #![proptest_config(cases(24))]

    #[test]
    fn rationals_match_plain_arithmetic(seed: u64, len in 12..18usize) {
        let mut random = Random(seed);
        let (constants, g) = ([(); 3].map(|()| random.constant()), random.series(len));
        let plain = all_equations(&PLAIN, &constants, &g, len);
        for (index, (ours, plain)) in all_equations(&rationals(), &constants, &g, len).into_iter().zip(plain).enumerate() {
            assert_same(ours, plain, &format!("equation {index}"));
        }
    }

    #[test]
    fn integers_give_the_same_terms_or_the_same_error(seed: u64, len in 12..24usize) {
        let mut random = Random(seed);
        let scale: BigInt = if seed % 2 == 0 { 1.into() } else { (1..30).product() };
        let values: Vec<BigInt> = (0..len).map(|_| random.integer(2) * &scale).collect();
        let fractions = as_fractions(&values);
        let plain = all_equations(&Plain { has_fractions: false }, &fractions, &fractions, len);
        for (index, (ours, plain)) in all_equations(&integers(), &values, &values, len).into_iter().zip(plain).enumerate() {
            assert_same(ours.map(|terms| as_fractions(&terms).into()), plain, &format!("equation {index}"));
        }
    }
}

proptest! {
    #![proptest_config(cases(4))]

    #[test]
    fn longer_ones_match_another_prime(seed: u64) {
        let mut random = Random(seed);
        let (constants, g) = ([(); 3].map(|()| random.constant()), random.series(80));
        let modular = all_equations(&witness_ring(), &residues(&constants), &residues(&g), 80);
        for (ours, modular) in all_equations(&rationals(), &constants, &g, 80).into_iter().zip(modular) {
            prop_assert_eq!(residues(&ours.unwrap()), modular.unwrap().into_vec());
        }
    }
}

#[test]
fn cayley_by_the_closed_form() {
    let trees = ode_solver!("T = x exp(T)").solve(&rationals(), &[whole(0)], 600).unwrap();
    let counts = series::times_factorials(&rationals(), &trees).unwrap();
    assert!(
        (1..600u32).all(
            |n| parts(&counts[n as usize..][..1]) == [(&BigInt::from(n).pow(n - 1), &1.into())]
        )
    );
}

/// Any stopping rule that looked at the first terms, or at the first primes, would be fooled by these.
#[test]
fn a_late_start_and_multiples_of_the_primes() {
    let late = ode_solver!("y' = x^150 + y^2");
    let ours = late.solve(&rationals(), &[whole(0)], 700).unwrap();
    assert_eq!(residues(&ours), late.solve(&witness_ring(), &[0], 700).unwrap()[..]);
    assert_eq!(ours[303], whole(151 * 151 * 303).recip());

    let primes: BigInt = polymul::__private::bignum::working_primes().take(20).product();
    let ours = ode_solver!("y = x + a x y^2", a = primes.clone())
        .solve(&integers(), &[0.into()], 40)
        .unwrap();
    assert_eq!(ours[9], 14 * primes.pow(4));
}

/// Counts its products.
struct Counting<'a>(&'a Cell<usize>);

impl Multiplier for Counting<'_> {
    fn mul_range_into<R: Ring>(
        &self,
        ring: &R,
        out: &mut [R::Elem],
        a: &[R::Elem],
        b: &[R::Elem],
        lo: usize,
        workspace: &mut Workspace<R::Elem>,
    ) {
        self.0.set(self.0.get() + 1);
        poly::Kernel.mul_range_into(ring, out, a, b, lo, workspace);
    }
}

#[test]
fn a_named_kernel_or_method_is_used() {
    let (ring, catalan, products) = (integers(), ode_solver!("C = 1 + x C^2"), Cell::new(0));
    let expected = catalan.solve(&ring, &[1.into()], 200).unwrap();
    assert!(
        catalan.kernel(Counting(&products)).solve(&ring, &[1.into()], 200).unwrap() == expected
    );
    assert!(products.get() > 0);
    for method in [Method::Newton, Method::Relaxed] {
        let mut out = vec![BigInt::from(7); 200];
        catalan
            .method(method)
            .solve_into(&ring, &[1.into()], &mut out, &mut Workspace::new())
            .unwrap();
        assert!(out == expected[..]);
    }
    let geometric = ode_solver!("y' = y^2").method(Method::Newton);
    assert_refused(geometric.solve(&ring, &[1.into()], 50), "need inverses");
    assert_refused(
        ode_solver!("T = x exp(T)").method(Method::Newton).solve(&rationals(), &[whole(0)], 50),
        "Method::Newton",
    );
}

#[test]
fn a_result_past_the_memory_is_refused_with_its_size() {
    assert_refused(ode_solver!("y' = 1 + y^2").solve(&rationals(), &[whole(0)], 10_000_000), "TB");
    assert_refused(
        ode_solver!("C = 1 + x C^2").solve(&integers(), &[1.into()], 1 << 28),
        "which need about",
    );
    let wide_from_the_start = ode_solver!("y = 1024 + x y^100000");
    assert_refused(wide_from_the_start.solve(&integers(), &[1024.into()], 500), "which need about");
}
