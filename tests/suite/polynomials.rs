//! Sums, products of many, values at points, shifts, powers and roots, against their definitions.

use crate::support::*;
use num_bigint::{BigInt, BigUint};
use polymul::{BigZp, Error, F64, ModRing, NumRing, Ring, Zp, poly};
use proptest::prelude::*;

fn product_of(modulus: u64, factors: &[Vec<u64>]) -> Vec<u64> {
    trim(factors.iter().fold(vec![1], |product, factor| schoolbook(modulus, &product, factor)))
}

fn linear_factors(modulus: u64, roots: &[u64]) -> Vec<Vec<u64>> {
    roots.iter().map(|&root| vec![(modulus - root % modulus) % modulus, 1]).collect()
}

/// Modulo a monic polynomial.
fn remainder(modulus: u64, mut a: Vec<u64>, m: &[u64]) -> Vec<u64> {
    while let Some(shift) = a.len().checked_sub(m.len()) {
        let factor = modulus - a[a.len() - 1] % modulus;
        for (out, &term) in a[shift..].iter_mut().zip(m) {
            *out = add_mod(*out, mul_mod(factor, term, modulus), modulus);
        }
        a.pop();
    }
    trim(a)
}

proptest! {
    #![proptest_config(cases(60))]

    #[test]
    fn sums_multiples_and_products(modulus in any_modulus(), lens in proptest::collection::vec(0..30usize, 2..12), seed: u64) {
        let (ring, mut random) = (Zp::new(modulus).unwrap(), Random(seed));
        let factors: Vec<Vec<u64>> = lens.iter().map(|&len| (0..len).map(|_| random.word()).collect()).collect();
        let (a, b, c) = (&factors[0], &factors[1], random.word());
        let termwise = |weight| trim((0..30).map(|at| add_mod(window(a, 0..30)[at], mul_mod(weight, window(b, 0..30)[at], modulus), modulus)).collect());
        prop_assert_eq!(poly::add(&ring, a, b), termwise(1));
        prop_assert_eq!(poly::sub(&ring, a, b), termwise(modulus - 1));
        prop_assert_eq!(poly::scale(&ring, a, &c), trim(schoolbook(modulus, a, &[c])));
        prop_assert_eq!(poly::product(&ring, &factors), product_of(modulus, &factors));
    }

    #[test]
    fn values_roots_and_shifts(modulus in any_modulus(), thresholds in any_thresholds(), lens in [0..300usize, 0..300], seed: u64) {
        let mut random = Random(seed);
        let (mut a, mut points, c) = (random.residues(modulus, lens[0]), random.residues(modulus, lens[1]), random.word());
        a.iter_mut().chain(&mut points).step_by(41).for_each(|unreduced| *unreduced = c);
        let values: Vec<u64> = points.iter().map(|&point| value_at(modulus, &a, point)).collect();
        let vanishing = product_of(modulus, &linear_factors(modulus, &points));
        let shifted = a.iter().rev().fold(vec![0], |high, &term| {
            let mut terms = schoolbook(modulus, &high, &[c, 1]);
            terms[0] = add_mod(terms[0], term, modulus);
            terms
        });
        for ring in rings(modulus).map(|ring| ring.with_thresholds(thresholds)) {
            prop_assert_eq!(poly::evaluate(&ring, &a, &c), value_at(modulus, &a, c));
            prop_assert_eq!(&poly::evaluate_many(&ring, &a, &points), &values);
            prop_assert_eq!(&poly::from_roots(&ring, &points), &vanishing);
            prop_assert_eq!(poly::taylor_shift(&ring, &a, &c), &shifted[..a.len()]);
        }
    }

    #[test]
    fn interpolation_inverts_evaluation(modulus in any_modulus(), thresholds in any_thresholds(), len in 0..300u64, seed: u64) {
        // Consecutive points differ by units as far as the least factor.
        let len = (2..len).find(|factor| modulus % factor == 0).unwrap_or(len.min(modulus));
        let (a, points) = (Random(seed).residues(modulus, len as usize), Vec::from_iter(seed / 2..seed / 2 + len));
        let values: Vec<u64> = points.iter().map(|&point| value_at(modulus, &a, point)).collect();
        for ring in rings(modulus) {
            prop_assert_eq!(poly::interpolate(&ring.with_thresholds(thresholds), &points, &values)?, trim(a.clone()));
        }
    }

    #[test]
    fn powers_modulo_a_polynomial(modulus in any_modulus(), thresholds in any_thresholds(), lens in [0..200usize, 0..140], e in 0..40_000u64, seed: u64) {
        let mut random = Random(seed);
        let degree = if seed % 5 == 0 { 128 } else { lens[1] };
        let (a, m) = (random.residues(modulus, if seed % 3 == 0 { 2 } else { lens[0] }), [random.residues(modulus, degree), vec![1]].concat());
        let (times, base) = (|a: &[u64], b: &[u64]| remainder(modulus, schoolbook(modulus, a, b), &m), remainder(modulus, a.clone(), &m));
        let expected = (0..16).rev().fold(times(&[1], &[1]), |power, bit| {
            let square = times(&power, &power);
            if e >> bit & 1 == 1 { times(&square, &base) } else { square }
        });
        for ring in rings(modulus) {
            prop_assert_eq!(&poly::pow_mod(&ring.with_thresholds(thresholds), &a, e, &m)?, &expected);
        }
    }

    #[test]
    fn roots_in_small_fields(prime in proptest::sample::select(vec![2u64, 3, 5, 17, 101, 641]), thresholds in any_thresholds(), len in 0..150usize, seed: u64) {
        let mut random = Random(seed);
        let mut factors = linear_factors(prime, &random.residues(prime, len / 2));
        factors.push([random.residues(prime, len / 2), vec![prime - 1]].concat());
        let a = product_of(prime, &factors);
        let expected: Vec<u64> = (0..prime).filter(|&point| value_at(prime, &a, point) == 0).collect();
        prop_assert_eq!(poly::roots(&Zp::new(prime)?.with_thresholds(thresholds), &a)?, expected);
    }
}

#[test]
fn roots_modulo_wide_primes() {
    fn check<R: Ring>(ring: &R) {
        let (roots, no_square) = (
            ints(ring, &[0, 3, 3, 7, 1 << 29, -5, -1]),
            (2..).map(|n| ring.int(n)).find(|n| ring.root(n, 2).is_none()),
        );
        let a = poly::mul(
            ring,
            &poly::from_roots(ring, &roots),
            &[ring.mul(&no_square.unwrap(), &ring.int(-3)), ring.zero(), ring.int(3)],
        );
        assert_eq!(poly::roots(ring, &a).unwrap(), ints(ring, &[0, 3, 7, 1 << 29, -5, -1]));
    }
    PRIMES.into_iter().for_each(|prime| check(&Zp::new(prime).unwrap()));
    check(&ModRing::<NTT_PRIME>::new());
    check(&BigZp::<2>::new(&(u128::MAX >> 1).into()).unwrap());
}

#[test]
fn a_big_exponent_is_the_product_of_its_factors() {
    let (ring, mut random) = (Zp::new(PRIME_60).unwrap(), Random(1));
    let (a, m) = (random.residues(PRIME_60, 30), random.residues(PRIME_60, 31));
    let factors = [u64::MAX, 1 << 63, 0x1234_5678_9abc_def1, 0xfedc_ba98_7654_3210];
    let stepwise =
        factors.iter().fold(a.clone(), |power, &e| poly::pow_mod(&ring, &power, e, &m).unwrap());
    let exponent: BigUint = factors.iter().product();
    assert_eq!(poly::pow_mod_big(&ring, &a, &exponent, &m).unwrap(), stepwise);
}

#[test]
fn integers_and_floats_interpolate_and_shift() {
    fn check<R: Ring>(ring: &R, len: i64) {
        let a = ints(ring, &Vec::from_iter((1..=len).map(|k| k * k % 7 + 1)));
        let points = ints(ring, &Vec::from_iter((0..len).map(|k| k - len / 2)));
        let values = poly::evaluate_many(ring, &a, &points);
        assert_eq!(poly::interpolate(ring, &points, &values).unwrap(), a);
        assert_eq!(
            poly::evaluate(ring, &poly::taylor_shift(ring, &a, &points[1]), &ring.one()),
            values[2]
        );
        assert!(
            poly::evaluate_many(ring, &poly::from_roots(ring, &points), &points)
                .iter()
                .all(|value| ring.is_zero(value))
        );
    }
    check(&NumRing::<BigInt>::new(), 40);
    check(&NumRing::<i64>::new(), 14);
    check(&F64, 9);
}

#[test]
fn bad_input_names_its_cause() {
    let (field, composite) = (Zp::new(101).unwrap(), Zp::new(101 * 103).unwrap());
    for len in [4, 50] {
        let mut points = Vec::from_iter(0..len);
        points[3] = 102;
        assert_refused(poly::interpolate(&field, &points, &points), "points 1 and 3 are both 1");
        assert_refused(poly::interpolate(&composite, &points, &points), "points 1 and 3 is 101");
    }
    assert_refused(poly::interpolate(&field, &[1, 2], &[1]), "2 points and 1 values");
    assert_refused(poly::interpolate(&NumRing::<i64>::new(), &[0, 2], &[0, 1]), "not divisible");
    assert_refused(
        poly::interpolate(&F64, &[0.0, f64::NAN], &[0.0, 1.0]),
        "entry 1 of the input `points`",
    );
    assert_eq!(poly::pow_mod(&field, &[1, 1], 5, &[101]), Err(Error::DivisionByZero));
    assert_refused(poly::pow_mod(&composite, &[1, 1], 5, &[1, 1, 103]), "is 103");
    assert_refused(poly::pow_mod(&NumRing::<i64>::new(), &[0, 1], 1000, &[-2, 1]), "overflows");
    let too_large =
        poly::pow_mod(&NumRing::<BigInt>::new(), &[3.into()], u64::MAX, &[0.into(), 1.into()]);
    assert_refused(too_large, "not enough memory");
    assert_refused(poly::roots(&field, &[0, 101]), "is zero");
    assert_refused(poly::roots(&composite, &[1, 1]), "composite");
    assert_refused(poly::roots(&F64, &[1.0, 1.0]), "only modulo a prime");
    // It passes Miller and Rabin's test for the first thirteen primes as bases.
    let pseudoprime = BigZp::<2>::new(&3_317_044_064_679_887_385_961_981u128.into()).unwrap();
    assert_refused(poly::roots(&pseudoprime, &[pseudoprime.one(); 2]), "composite");
}
