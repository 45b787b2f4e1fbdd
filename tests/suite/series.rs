//! The series functions, by the identities that define them.

use crate::schemes::deep_karatsuba;
use crate::support::*;
use polymul::__private::{FastPaths, Thresholds};
use polymul::{F64, Ring, Series, Zp, poly, series};
use proptest::prelude::*;

fn short(modulus: u64, a: &[u64], b: &[u64], n: usize) -> Vec<u64> {
    window(&schoolbook(modulus, a, b), 0..n)
}

/// A dense, short or sparse series with the given constant term.
fn input(random: &mut Random, modulus: u64, constant: u64, n: usize) -> Vec<u64> {
    let (len, step) =
        [(n + 2, 1), (n / 3 + 1, 1), (4, 1), (n + 2, n / 5 + 1)][random.word() as usize % 4];
    let terms = random.residues(modulus, len).into_iter().enumerate();
    terms
        .map(
            |(degree, term)| {
                if degree == 0 { constant } else { term * u64::from(degree % step == 0) }
            },
        )
        .collect()
}

fn tuned_ring(modulus: impl Strategy<Value = u64>) -> impl Strategy<Value = Zp> {
    (modulus, proptest::sample::select(backends()), proptest::option::of(any_thresholds()))
        .prop_map(|(modulus, backend, thresholds)| {
            let ring = Zp::new(modulus).unwrap().with_backend(backend);
            ring.clone().with_thresholds(thresholds.unwrap_or(ring.fast_paths().thresholds()))
        })
}

proptest! {
    #![proptest_config(cases(120))]

    #[test]
    fn identities_in_any_characteristic(ring in tuned_ring(any_modulus()), n in prop_oneof![0..40usize, 0..520usize], exponent in -9..70i64, seed: u64) {
        let (ring, modulus, random) = (&ring, ring.modulus(), &mut Random(seed));
        let unit = std::iter::repeat_with(|| random.word() % modulus).find(|unit| ring.inv(unit).is_some()).unwrap();
        let (a, b) = (input(random, modulus, seed % modulus, n), input(random, modulus, unit, n));
        let inverse = series::inv(ring, &b, n).unwrap();
        prop_assert_eq!(short(modulus, &inverse, &b, n), window(&[1], 0..n));
        prop_assert_eq!(short(modulus, &series::div(ring, &a, &b, n).unwrap(), &b, n), window(&a, 0..n));

        let (base, factor) = if exponent < 0 { (&b, &inverse[..]) } else { (&a, &a[..]) };
        let power = (0..exponent.abs()).fold(window(&[1], 0..n), |power, _| poly::mul_short(ring, &power, factor, n));
        prop_assert_eq!(series::pow(ring, base, exponent, n).unwrap(), power);

        if modulus % 2 == 1 {
            let square = input(random, modulus, ring.mul(&unit, &unit), n);
            let root = series::sqrt(ring, &square, n).unwrap();
            prop_assert_eq!(short(modulus, &root, &root, n), window(&square, 0..n));
            prop_assert!(root.first().is_none_or(|&lead| lead <= unit.min(modulus - unit)));
        }
    }

    #[test]
    fn compose_and_revert(ring in tuned_ring(any_modulus()), n in 0..150usize, outer in 0..200usize, shifted: bool, seed: u64) {
        let (ring, modulus, random) = (&ring, ring.modulus(), &mut Random(seed));
        let (a, b) = (random.residues(modulus, outer), input(random, modulus, u64::from(shifted) * (seed % modulus), n));
        let horner = a.iter().rev().fold(vec![0; n], |value, term| {
            let mut value = poly::mul_short(ring, &value, &b, n);
            value.iter_mut().take(1).for_each(|constant| *constant = ring.add(constant, term));
            value
        });
        prop_assert_eq!(series::compose(ring, &a, &b, n).unwrap(), horner);
        let f = [&[0, modulus - 1], &a[..]].concat();
        prop_assert_eq!(series::compose(ring, &series::revert(ring, &f, n).unwrap(), &f, n).unwrap(), window(&[0, 1], 0..n));
    }

    #[test]
    fn differential_identities(ring in tuned_ring(proptest::sample::select(&PRIMES[..])), n in prop_oneof![1..40usize, 1..520usize], seed: u64) {
        let (ring, modulus) = (&ring, ring.modulus());
        let a = input(&mut Random(seed), modulus, 0, n);
        let derivative = |f: &[u64]| series::derivative(ring, f, n - 1).unwrap().into_vec();
        let exp = series::exp(ring, &a, n).unwrap();
        prop_assert_eq!((exp[0], derivative(&exp)), (1, short(modulus, &derivative(&a), &exp, n - 1)));
        prop_assert_eq!(series::log(ring, &exp, n).unwrap(), window(&a, 0..n));
        prop_assert_eq!(series::integral(ring, &derivative(&a), n).unwrap(), window(&a, 0..n));
        let (sine, cosine) = series::sin_cos(ring, &a, n).unwrap();
        prop_assert_eq!((sine[0], derivative(&sine)), (0, short(modulus, &derivative(&a), &cosine, n - 1)));
        let squares = short(modulus, &sine, &sine, n).into_iter().zip(short(modulus, &cosine, &cosine, n));
        prop_assert_eq!(squares.map(|(s, c)| add_mod(s, c, modulus)).collect::<Vec<_>>(), window(&[1], 0..n));
    }

    #[test]
    fn remainders(ring in tuned_ring(any_modulus()), lens in [0..400usize, 0..300], seed: u64) {
        let (ring, modulus, random) = (&ring, ring.modulus(), &mut Random(seed));
        let monic = |random: &mut Random, len: usize| [random.residues(modulus, len), vec![1]].concat();
        let plus = |product: Vec<u64>, rest: &[u64]| window(rest, 0..product.len()).into_iter().zip(product).map(|(a, b)| add_mod(a, b, modulus)).collect::<Vec<_>>();
        let (q, b) = (monic(random, lens[0]), monic(random, lens[1]));
        let r = if lens[1] == 0 { Vec::new() } else { monic(random, seed as usize % lens[1]) };
        let padded = |polynomial: Vec<u64>| [polynomial, vec![0, modulus]].concat();
        prop_assert_eq!(poly::div_rem(ring, &padded(plus(schoolbook(modulus, &q, &b), &r)), &padded(b.clone())).unwrap(), (q, r.clone()));
        prop_assert_eq!(poly::div_rem(ring, &r, &b).unwrap(), (Vec::new(), r.clone()));
        if modulus % 2 == 1 {
            prop_assert_eq!(poly::sqrt_rem(ring, &plus(schoolbook(modulus, &b, &b), &r)).unwrap(), (b, r));
        }
    }
}

#[test]
fn long_series() {
    for ring in [NTT_PRIME, PRIME_50, PRIME_64].into_iter().flat_map(rings) {
        let n = 20_001;
        let a = [&[1], &Random(8).residues(ring.modulus(), n - 1)[..]].concat();
        assert!(
            poly::mul_short(&ring, &series::inv(&ring, &a, n).unwrap(), &a, n)
                == window(&[1], 0..n)
        );
        assert!(poly::square_short(&ring, &series::sqrt(&ring, &a, n).unwrap(), n) == a);
        assert!(series::exp(&ring, &series::log(&ring, &a, n).unwrap(), n).unwrap() == a);
    }
}

#[test]
fn a_kernel_of_the_users_choice() {
    let (ring, on_kernel) =
        (Zp::new(PRIME_60).unwrap(), series::with_kernel(deep_karatsuba::Kernel));
    let a = [&[0, 1], &Random(9).residues(PRIME_60, 98)[..]].concat();
    assert_eq!(on_kernel.exp(&ring, &a, 100), series::exp(&ring, &a, 100));
    assert_eq!(on_kernel.sqrt(&ring, &a[1..], 100), series::sqrt(&ring, &a[1..], 100));
    assert_eq!(on_kernel.revert(&ring, &a, 100), series::revert(&ring, &a, 100));
    assert_eq!(on_kernel.sin_cos(&ring, &a, 100), series::sin_cos(&ring, &a, 100));
}

#[test]
fn small_characteristic_and_leading_zeros() {
    let ring = |modulus| Zp::new(modulus).unwrap();
    let prime = ring(NTT_PRIME);
    assert_eq!(series::inv(&ring(10), &[3, 1, 2], 5).unwrap(), [7, 1, 5, 1, 3]);
    assert_eq!(series::revert(&ring(5), &[0, 1, 1], 10).unwrap(), [0, 1, 4, 2, 0, 4, 3, 2, 1, 0]);
    assert_eq!(series::pow(&ring(3), &[1, 1], 4, 6).unwrap(), [1, 1, 0, 1, 1, 0]);
    assert_eq!(series::pow(&prime, &[0, 3], 2, 3).unwrap(), [0, 0, 9]);
    assert_eq!(series::pow(&prime, &[2, 1], NTT_PRIME as i64, 3).unwrap(), [2, 0, 0]);
    assert_eq!(series::pow(&prime, &[], 0, 2).unwrap(), [1, 0]);
    assert_eq!(series::pow(&prime, &[0, 0, 1], i64::MAX, 2).unwrap(), [0, 0]);
    assert_eq!(series::pow(&ring(2), &[1, 1], i64::MIN, 3).unwrap(), [1, 0, 0]);
    assert_eq!(series::exp(&ring(2), &[], 5).unwrap(), [1, 0, 0, 0, 0]);
    assert_eq!(
        series::sqrt(&F64, &[0.0, 0.0, 1.0, 1.0], 6).unwrap(),
        [0.0, 1.0, 0.5, -0.125, 0.0625, -5.0 / 128.0]
    );
    assert_eq!(series::div(&prime, &[0, 1, 1], &[0, 1], 3).unwrap(), [1, 1, 0]);
    assert_eq!(
        poly::square_short(&ring(7), &series::sqrt(&ring(7), &[2, 1], 20).unwrap(), 20),
        window(&[2, 1], 0..20)
    );
    assert_eq!(series::sqrt(&ring(9 * 49), &[22], 1).unwrap().len(), 1);
}

#[test]
fn zero_terms_and_one_term() {
    let ring = Zp::new(NTT_PRIME).unwrap();
    for n in [0, 1] {
        let (unit, tangent) = (&[1, 2, 3], &[0, 2, 3]);
        let results = [
            (series::inv(&ring, unit, n), 1),
            (series::div(&ring, tangent, unit, n), 0),
            (series::sqrt(&ring, unit, n), 1),
            (series::log(&ring, unit, n), 0),
            (series::exp(&ring, tangent, n), 1),
            (series::pow(&ring, unit, -50, n), 1),
            (series::compose(&ring, unit, tangent, n), 1),
            (series::revert(&ring, tangent, n), 0),
            (series::derivative(&ring, unit, n), 2),
            (series::integral(&ring, unit, n), 0),
            (series::sin_cos(&ring, tangent, n).map(|pair| pair.1), 1),
        ];
        for (result, constant) in results {
            assert_eq!(result.unwrap(), vec![constant; n]);
        }
    }
}

#[test]
fn errors_name_their_cause() {
    let ring = |modulus| Zp::new(modulus).unwrap();
    assert_refused(series::inv(&ring(10), &[2, 1, 3], 5), "is 2, which is no unit");
    assert_refused(series::sqrt(&ring(5), &[2, 1], 5), "is 2, which is no square");
    assert_refused(series::sqrt(&ring(8), &[1, 1], 5), "the 2 that a square root divides by");
    assert_refused(series::sqrt(&F64, &[-1.0], 5), "no square");
    assert_refused(series::sqrt(&ring(7), &[0, 1], 5), "x^(1/2)");
    assert_refused(series::sqrt(&F64, &[0.0, 1.0], 5), "x^(1/2)");
    assert_refused(series::log(&ring(7), &[0, 1], 5), "log(0)");
    assert_refused(series::log(&F64, &[0.0, 1.0], 5), "log(0.0)");
    assert_refused(series::inv(&ring(7), &[0, 1], 5), "is 0, and nothing can be divided by zero");
    assert_refused(series::inv(&F64, &[0.0, 1.0], 5), "divided by zero");
    assert_refused(series::inv(&F64, &[1.0, f64::NAN], 5), "entry 1 of the input `a` is NaN");
    assert_refused(series::inv(&F64, &[1e-200, 1.0], 5), "overflows");
    assert_refused(series::pow(&ring(7), &[0, 1], -1, 5), "divided by zero");
    assert_refused(series::div(&ring(7), &[1], &[0, 1], 5), "no power series");
    assert_refused(series::div(&ring(7), &[1], &[7], 5), "division by zero");
    assert_refused(series::exp(&ring(7), &[1], 5), "exp(1)");
    assert_refused(series::exp(&ring(7), &[0, 1], 8), "7 terms is the most");
    assert_refused(
        series::integral(&ring(3), &[1, 1, 1], 9),
        "9 terms were asked for, but 3 terms",
    );
    assert_refused(series::revert(&ring(7), &[1, 1], 5), "constant term 1");
    assert_refused(series::revert(&ring(7), &[0, 0, 1], 5), "linear term");
    assert_refused(series::inv(&ring(7), &[1], usize::MAX), "the limit is");
    assert_refused(poly::div_rem(&ring(7), &[1], &[0]), "division by zero");
    assert_refused(
        poly::div_rem(&ring(10), &[1, 1], &[1, 2]),
        "leading coefficient of the divisor is 2",
    );
    assert_refused(poly::sqrt_rem(&ring(7), &[1, 1]), "odd degree 1");
}

#[test]
fn dense_float_series_stay_accurate() {
    let n = 60;
    let exp: Vec<f64> =
        (1..=n).scan(1.0, |term, k| Some(std::mem::replace(term, *term / f64::from(k)))).collect();
    let close = |found: Series<f64>, expected: &[f64]| {
        found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= 1e-12 * b.abs())
    };
    let geometric: Vec<f64> = (0..n).map(|k| 0.01f64.powi(k)).collect();
    let log: Vec<f64> = geometric
        .iter()
        .zip(0..)
        .map(|(term, k)| if k == 0 { 0.0 } else { term / f64::from(k) })
        .collect();
    assert!(close(series::exp(&F64, &log, 60).unwrap(), &geometric));
    assert!(close(series::log(&F64, &geometric, 60).unwrap(), &log));
    assert!(close(series::compose(&F64, &exp, &log, 60).unwrap(), &geometric));
    assert!(close(series::sqrt(&F64, &poly::square(&F64, &geometric), 60).unwrap(), &geometric));
}

#[test]
fn printing() {
    assert_eq!(Series::from(vec![0, 1, 0, 0, 0, 68, 0]).to_string(), "x + 68*x^5 + O(x^7)");
    assert_eq!(Series::from(vec![-1.0, -1.0, -0.0, 0.5]).to_string(), "-1 - x + 0.5*x^3 + O(x^4)");
    assert_eq!([0, 1].map(|len| Series::from(vec![0; len]).to_string()), ["O(1)", "O(x)"]);
}

/// An empty slice has a dangling address, on which an emulator's masked load faults.
#[test]
fn an_empty_dividend_is_not_read() {
    let dense = [&[1], &Random(3).residues(101, 60)[..]].concat();
    for ring in rings(101) {
        assert_eq!(series::div(&ring, &[], &dense, 40).unwrap(), [0; 40]);
    }
}

/// The moduli include both sides of each length at which a sum needs another word.
#[test]
fn short_quotients_fill_their_sums() {
    let edges = [1 << 29, 1 << 30, 1 << 31, 1 << 61, 1 << 62, 1 << 63].map(|edge| [edge - 1, edge]);
    for modulus in moduli().into_iter().chain(edges.concat()) {
        let (ring, largest) = (Zp::new(modulus).unwrap(), vec![modulus - 1; 66]);
        let without_march = Thresholds { march: 0, ..ring.fast_paths().thresholds() };
        let ring = ring.with_thresholds(without_march);
        for (n, divisor_len) in (1..=66).flat_map(|n| [(n, n), (n, n / 2 + 1)]) {
            for lead in [1, modulus - 1] {
                let divisor = [&[lead], &largest[1..divisor_len]].concat();
                let dividend = short(modulus, &largest[..n], &divisor, n);
                assert_eq!(
                    *series::div(&ring, &dividend, &divisor, n).unwrap(),
                    largest[..n],
                    "{modulus}"
                );
            }
        }
    }
}

/// 998244353 and 1009 * 1013 have a square root of -1, and 10^9 + 7 has none.
#[test]
fn long_sines_solve_their_equations() {
    for modulus in [NTT_PRIME, 1009 * 1013, 1_000_000_007, PRIME_64] {
        let (ring, n) = (Zp::new(modulus).unwrap(), 800);
        for len in [n + 1, 40] {
            let mut a = Random(modulus).residues(modulus, len);
            a[0] = 0;
            let (sine, cosine) = series::sin_cos(&ring, &a, n).unwrap();
            let times_rate = |terms: &[u64]| short(modulus, &derivative(modulus, &a), terms, n - 1);
            let negated: Vec<u64> = sine.iter().map(|term| ring.neg(term)).collect();
            assert_eq!((sine[0], cosine[0]), (0, 1));
            assert_eq!(derivative(modulus, &sine), times_rate(&cosine));
            assert_eq!(derivative(modulus, &cosine), times_rate(&negated));
        }
    }
}
