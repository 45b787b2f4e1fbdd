//! Series that are `x^s` times one in `x^k`, which are computed without their zeros.

use crate::support::*;
use polymul::__private::{FastPaths, Thresholds};
use polymul::{
    Error, F64, Method, Ring, Series, Workspace, Zp, ode_solver, ode_system, poly, series,
};
use proptest::prelude::*;

/// From the initial values, the method and the length.
type Solve<'a, E> = &'a dyn Fn(&[E], Method, usize) -> Result<Series<E>, Error>;

const METHODS: [Method; 3] = [Method::Auto, Method::Newton, Method::Relaxed];

/// Random terms at the degrees `first`, `first + period`, ...
fn thin(random: &mut Random, modulus: u64, len: usize, first: usize, period: usize) -> Vec<u64> {
    let mut terms = random.residues(modulus, len);
    let is_off = |degree: usize| degree < first || !(degree - first).is_multiple_of(period);
    (0..len).filter(|&degree| is_off(degree)).for_each(|degree| terms[degree] = 0);
    terms
}

proptest! {
    #![proptest_config(cases(40))]

    #[test]
    fn products_match_schoolbook(seed: u64, modulus in any_modulus(), period in 2..7usize, lens: [u8; 2], firsts: [u8; 2], lo in 0..200usize) {
        let (mut random, ring) = (Random(seed), Zp::new(modulus).unwrap());
        let [a, b] = [0, 1].map(|at| thin(&mut random, modulus, 50 + usize::from(lens[at]), usize::from(firsts[at] % 9), period));
        let range = lo..lo + 60 + usize::from(firsts[0]);
        prop_assert_eq!(poly::mul_range(&ring, &a, &b, range.clone()), window(&schoolbook(modulus, &a, &b), range));
        prop_assert_eq!(poly::square(&ring, &a), schoolbook(modulus, &a, &a));
    }

    #[test]
    fn series_functions_satisfy_their_identities(seed: u64, period in 2..6usize, first in 0..7usize, len in 24..700usize) {
        let (mut random, modulus) = (Random(seed), PRIMES[seed as usize % PRIMES.len()].max(NTT_PRIME));
        let ring = Zp::new(modulus).unwrap();
        let (a, vanishing) = (thin(&mut random, modulus, len, first, period), thin(&mut random, modulus, len, period, period));
        let unit = [&[1], &vanishing[1..]].concat();
        prop_assert_eq!(&short_product(modulus, &series::div(&ring, &a, &unit, len).unwrap(), &unit, len), &a);
        let root = series::sqrt(&ring, &unit, len).unwrap();
        prop_assert_eq!(&short_product(modulus, &root, &root, len), &unit);
        let exp = series::exp(&ring, &vanishing, len).unwrap();
        prop_assert_eq!(derivative(modulus, &exp), short_product(modulus, &exp, &derivative(modulus, &vanishing), len - 1));
        prop_assert!(series::log(&ring, &exp, len).unwrap()[..] == vanishing[..]);
    }

    /// `(1 + a) y' = b + c y^2 + d y^3`, for coefficients whose classes may or may not fit.
    #[test]
    fn an_equation_with_thin_arguments_has_no_residual(seed: u64, period in 2..6usize, class in 0..6usize, slip in 0..8usize, len in 24..900usize) {
        let (mut random, modulus) = (Random(seed), [NTT_PRIME, PRIME_64][seed as usize % 2]);
        let (ring, class) = (Zp::new(modulus).unwrap(), class % period);
        let first = |power: usize| (4 * period + class - 1 - power * class) % period + period * usize::from(slip == power + 4);
        let a = thin(&mut random, modulus, len, period + usize::from(slip == 0), period);
        let [b, c, d] = [0, 2, 3].map(|power| thin(&mut random, modulus, len, first(power), period));
        let solver = ode_solver!("(1 + a(x)) y' = b(x) + c(x) y^2 + d(x) y^3", a = &a, b = &b, c = &c, d = &d);
        for method in METHODS {
            let y = solver.method(method).solve(&ring, &[u64::from(class == 0 || slip == 1)], len).unwrap();
            let (slope, square) = (derivative(modulus, &y), short_product(modulus, &y, &y, len));
            let [raised, second, third] = [(&a, &slope), (&c, &square), (&d, &short_product(modulus, &square, &y, len))].map(|(a, b)| short_product(modulus, a, b, len));
            let sum = |parts: [u64; 3]| parts.into_iter().fold(0, |sum, part| add_mod(sum, part, modulus));
            prop_assert!((0..len - 1).all(|at| sum([slope[at], raised[at], 0]) == sum([b[at], second[at], third[at]])), "{:?}", method);
        }
    }
}

/// A late term of g takes the symmetry away, and leaves the terms before it as they are.
#[test]
fn symmetric_solutions_are_the_first_terms_of_spoilt_ones() {
    fn check<R: Ring>(ring: &R, len: usize, agree: impl Fn(&R::Elem, &R::Elem) -> bool) {
        let late = [vec![ring.zero(); len + 2], vec![ring.one(); 2]].concat();
        let compare = |name: &str, solve: Solve<'_, R::Elem>| {
            let spoilt = solve(&late, Method::Relaxed, len + 8).unwrap();
            for method in
                METHODS.into_iter().filter(|&method| ring.is_exact() || method != Method::Newton)
            {
                match solve(&[], method, len) {
                    Err(Error::UnsupportedMethod { .. }) => assert_eq!(method, Method::Newton),
                    found => assert!(
                        found.unwrap().iter().zip(&spoilt[..]).all(|(a, b)| agree(a, b)),
                        "{name} by {method:?}"
                    ),
                }
            }
        };
        macro_rules! cases {
            ($($kind:ident $text:literal from $initial:expr $(, $unknown:literal)?;)*) => {$(
                compare($text, &|g, method, len| {
                    let found = $kind!($text, g = g).method(method).solve(ring, &ints(ring, &$initial), len);
                    found$(.map(|all| all[$unknown].clone()))?
                });
            )*};
        }
        cases! {
            ode_solver "(1 + x^4 + x^6) y'^2 = 1 + y^4/3 + y^6/5 + g(x)" from [0, 1];
            ode_solver "y' = x^2 + y^2 + g(x)" from [0];
            ode_solver "y' = 1 + (y - 1)^2 + g(x)" from [1];
            ode_solver "y = x + x^2 y^3/9 + g(x)" from [0];
            ode_solver "y'' = -sin(y) + g(x)" from [0, 1];
            ode_solver "y'' = x y + g(x)" from [1, 0];
            ode_solver "y'' + 2y'/x + y^3 = g(x)" from [1];
            ode_solver "x y' + y = x cos(y) + x^2 y(x^3) / sqrt(1 + y^2) + g(x)" from [0];
            ode_system "p' = q r + g(x); q' = -p r; r' = -p q/2" from [0, 1, 1], 1;
            ode_system "p^2 + q^2 = 1 + g(x); p + x^2 p q = x q^2/3" from [0, 1], 0;
        }
    }
    for len in [30, 777] {
        check(&Zp::new(NTT_PRIME).unwrap(), len, |a, b| a == b);
    }
    check(&Zp::new(PRIME_60).unwrap(), 5000, |a, b| a == b);
    check(&F64, 60, |a, b| (a - b).abs() <= 1e-9 * b.abs());
}

#[test]
fn a_recurrence_skips_the_zeros_of_an_algebraic_series() {
    let ring = Zp::new(PRIME_64).unwrap();
    let catalan =
        ode_solver!("C = 1 + x C^2").method(Method::Relaxed).solve(&ring, &[1], 1500).unwrap();
    let odd = ode_solver!("y = x + x y^2").solve(&ring, &[0], 3000).unwrap();
    assert!((0..1500).all(|at| odd[2 * at] == 0 && odd[2 * at + 1] == catalan[at]));
}

#[test]
fn the_characteristic_still_ends_a_symmetric_series() {
    let ring = Zp::new(101).unwrap();
    assert_refused(series::exp(&ring, &[0, 0, 1], 102), "101");
    assert_refused(ode_solver!("y' = x y^2").solve(&ring, &[1], 102), "101");
}

/// A node that is 0 has no class, and must not be read as if it had one: outside its window lies the last call's work.
#[test]
fn a_zero_argument_reads_nothing_stale() {
    let plain = Zp::new(998_244_353).unwrap();
    let unmarched = Thresholds { march: 0, march_several: 0, ..plain.fast_paths().thresholds() };
    let (ring, workspace) = (&plain.with_thresholds(unmarched), &mut Workspace::new());
    let g: &[u64] = &[];
    let solver = ode_solver!("y = x^2 + x^3 y + x^3 * y * g(x)", g).method(Method::Newton);
    for n in 100..200 {
        let mut terms = vec![0; n];
        soil(ring, workspace, 12);
        solver.solve_into(ring, &[0], &mut terms, workspace).unwrap();
        assert_eq!(terms, Vec::from_iter((0..n).map(|degree| u64::from(degree % 3 == 2))));
    }
}
