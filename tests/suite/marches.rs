//! The marches, at lengths around their blocks and past the rows that one sum can hold.

use crate::support::*;
use polymul::__private::{FastPaths, Thresholds};
use polymul::{Method, Ring, Zp, ode_solver, series};

const LENS: [usize; 6] = [17, 33, 49, 64, 130, 600];

fn marching(modulus: u64, march: usize) -> impl Iterator<Item = Zp> {
    rings(modulus).map(move |ring| {
        let thresholds =
            Thresholds { march, march_several: march, ..ring.fast_paths().thresholds() };
        ring.with_thresholds(thresholds)
    })
}

#[test]
fn quotients_and_roots_of_the_largest_residues_fill_their_sums() {
    let n = 600;
    for modulus in moduli() {
        let mut largest = vec![modulus - 1; n];
        largest[0] = 1;
        let square = short_product(modulus, &largest, &largest, n);
        for ring in marching(modulus, n) {
            assert_eq!(*series::div(&ring, &square, &largest, n).unwrap(), largest, "{modulus}");
            if modulus % 2 == 1 {
                assert_eq!(*series::sqrt(&ring, &square, n).unwrap(), largest, "{modulus}");
            }
        }
    }
}

#[test]
fn exponentials_and_sines_satisfy_their_equations() {
    for (modulus, n) in PRIMES.into_iter().zip(LENS).chain([(65_521, 600), (PRIME_60, 200)]) {
        let mut a = Random(n as u64).residues(modulus, n);
        a[0] = 0;
        let times_rate =
            |terms: &[u64]| short_product(modulus, &derivative(modulus, &a), terms, n - 1);
        for ring in marching(modulus, 320) {
            let exp = series::exp(&ring, &a, n).unwrap();
            assert_eq!((exp[0], derivative(modulus, &exp)), (1, times_rate(&exp)), "{modulus}");
            let (sine, cosine) = series::sin_cos(&ring, &a, n).unwrap();
            let negated: Vec<_> = sine.iter().map(|term| ring.neg(term)).collect();
            assert_eq!(
                (sine[0], derivative(modulus, &sine)),
                (0, times_rate(&cosine)),
                "{modulus}"
            );
            assert_eq!((cosine[0], derivative(modulus, &cosine)), (1, times_rate(&negated)));
        }
    }
}

/// Each equation has a symmetry for some of the arguments. The relaxed method shares no code with a march.
#[test]
fn marched_equations_agree_with_the_relaxed_method() {
    for (modulus, (period, n)) in
        PRIMES.into_iter().cycle().zip((1..4).flat_map(|period| LENS.map(|n| (period, n))))
    {
        let n = if n < 600 { n * period } else { n };
        let mut g = Random(n as u64).residues(modulus, n / 2);
        (0..g.len()).filter(|degree| degree % period != 0).for_each(|degree| g[degree] = 0);
        g[0] = 0;
        for ring in marching(modulus, 400) {
            macro_rules! check {
                ($text:literal, $initial:expr) => {{
                    let solver = ode_solver!($text, g = &g[..]);
                    let [marched, relaxed] = [Method::Newton, Method::Relaxed].map(|method| {
                        solver.method(method).solve_from_integers(&ring, &$initial, n).unwrap()
                    });
                    assert_eq!(marched, relaxed, "{} modulo {modulus}, {n} terms", $text);
                }};
            }
            check!("(1 + x^6 + g(x)) u^2 = 1 + 75 t^6 + x^3 t^3 u + x^42", [0, 1]);
            check!("u = x^5 + x^5 * g(x) * t^2 + x^23 t", [1]);
            check!("t^3 + (2 + x^18) t = g(x) * t^2 + 3 + x^6", [1]);
        }
    }
}
