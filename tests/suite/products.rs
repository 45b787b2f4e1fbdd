//! `poly` and `Zp` against schoolbook on `u128`.

use crate::support::*;
use polymul::__private::{FastPaths, Mode, ProductRange};
use polymul::{Error, F64, Multiplier, Ring, Workspace, Zp, poly};
use proptest::prelude::*;

proptest! {
    #![proptest_config(cases(300))]

    #[test]
    fn scalar_arithmetic_matches_u128(modulus in any_modulus(), a: u64, b: u64, n: i64) {
        let ring = Zp::new(modulus).unwrap();
        prop_assert_eq!(ring.mul(&a, &b), mul_mod(a, b, modulus));
        prop_assert_eq!(ring.add(&a, &b), add_mod(a, b, modulus));
        prop_assert_eq!(ring.add(&ring.sub(&a, &b), &b), a % modulus);
        prop_assert_eq!(i128::from(ring.int(n)), i128::from(n).rem_euclid(modulus.into()));
        let coprime = std::iter::successors(Some((a, modulus)), |&(a, b)| (b != 0).then(|| (b, a % b))).last() == Some((1, 0));
        prop_assert_eq!(ring.inv(&a).map(|inverse| mul_mod(a, inverse, modulus)), coprime.then_some(1));
    }

    #[test]
    fn ten_products_at_any_thresholds(modulus in any_modulus(), thresholds in any_thresholds(), lens in [0..150usize, 0..150, 0..200], seed: u64) {
        let mut random = Random(seed);
        let (a, b) = (random.residues(modulus, lens[0]), random.residues(modulus, lens[1]));
        for ring in rings(modulus) {
            check_ten_products!(poly, &ring.with_thresholds(thresholds), &a, &b, lens[2]);
        }
    }

    #[test]
    fn any_range_in_any_mode(modulus in any_modulus(), thresholds in any_thresholds(), lens in [0..330usize, 0..700], lo in 0..600usize, len in 0..600usize, square: bool, seed: u64) {
        let mut random = Random(seed);
        let (a, b, before) = (random.residues(modulus, lens[0]), random.residues(modulus, lens[1]), random.residues(modulus, len));
        let product = if square { ProductRange::square(&a, lo) } else { ProductRange::of(&a, &b, lo) };
        let expected = window(&schoolbook(modulus, product.a, product.b), lo..lo + len);
        let added: Vec<u64> = before.iter().zip(&expected).map(|(&x, &y)| add_mod(x, y, modulus)).collect();
        let schoolbook_only = polymul::__private::Thresholds::ACCURATE;
        let workspace = &mut Workspace::new();
        for ring in rings(modulus).flat_map(|ring| [ring.clone().with_thresholds(thresholds), ring.with_thresholds(schoolbook_only)]) {
            let mut out = before.clone();
            for (mode, expected) in [(Mode::Add, &added), (Mode::Sub, &before), (Mode::Set, &expected)] {
                poly::Kernel.compute(&ring, &mut out, product, mode, workspace).unwrap();
                prop_assert_eq!(&out, expected, "{:?}", mode);
            }
        }
    }
}

#[test]
fn largest_residues_do_not_overflow() {
    for modulus in moduli().into_iter().chain([u64::MAX - (1 << 32) + 2]) {
        for ring in rings(modulus) {
            let schoolbook_only =
                ring.clone().with_thresholds(polymul::__private::Thresholds::ACCURATE);
            for k in (1..=300).chain([513]) {
                let operand = vec![modulus - 1; k];
                let triangle: Vec<u64> = (1..=k as u64)
                    .chain((1..k as u64).rev())
                    .map(|count| count % modulus)
                    .collect();
                for ring in [&ring, &schoolbook_only] {
                    assert_eq!(
                        poly::square(ring, &operand),
                        triangle,
                        "{k} terms modulo {modulus}"
                    );
                    assert_eq!(
                        poly::mul(ring, &operand, &operand),
                        triangle,
                        "{k} terms modulo {modulus}"
                    );
                }
            }
        }
    }
}

#[test]
fn both_sides_of_each_tuned_threshold() {
    let mut random = Random(2);
    for ring in PRIMES.into_iter().flat_map(rings) {
        let tuned = ring.fast_paths().thresholds();
        for threshold in [tuned.karatsuba, tuned.karatsuba_short, tuned.toom, tuned.transform]
            .into_iter()
            .filter(|&len| len < 700)
        {
            for len in [threshold - 1, threshold] {
                let (a, b) =
                    (random.residues(ring.modulus(), len), random.residues(ring.modulus(), len));
                check_ten_products!(poly, &ring, &a, &b, len);
            }
        }
    }
}

#[test]
fn moduli_with_few_roots_or_zero_divisors() {
    for ring in rings(641) {
        let product = poly::mul(&ring, &(1..=61).collect::<Vec<_>>(), &[1; 61]);
        assert_eq!((product[60], product[120]), (609, 61));
        check_ten_products!(poly, &ring, &[640; 64], &[639; 65], 65);
        check_ten_products!(poly, &ring, &[640; 65], &[639; 65], 65);
    }
    assert!(rings(10).all(|ring| poly::mul(&ring, &[3, 7], &[9, 4]) == [7, 5, 8]));
    assert!(rings(2).all(|ring| poly::square(&ring, &[1, 1]) == [1, 0, 1]));
}

#[test]
fn lopsided_and_unreduced_operands() {
    let mut random = Random(3);
    for modulus in [NTT_PRIME, 10, PRIME_64] {
        let long: Vec<u64> = (0..100_000).map(|_| random.word()).collect();
        let expected = schoolbook(modulus, &[u64::MAX], &long);
        for ring in rings(modulus) {
            assert_eq!(poly::mul(&ring, &[u64::MAX], &long), expected);
            assert_eq!(poly::mul(&ring, &long, &[u64::MAX]), expected);
            check_ten_products!(poly, &ring, &[u64::MAX; 130], &long[..300], 140);
            check_ten_products!(poly, &ring, &[], &long[..3], 2);
            check_ten_products!(poly, &ring, &[modulus], &[], 0);
        }
    }
}

#[test]
fn ranges_far_past_the_product_are_zero() {
    let ring = Zp::new(7).unwrap();
    assert_eq!(poly::mul_range(&ring, &[1, 2], &[3], usize::MAX - 2..usize::MAX), [0, 0]);
    assert!(poly::mul_range(&ring, &[1, 2], &[3], std::ops::Range { start: 2, end: 1 }).is_empty());
}

#[test]
#[should_panic(expected = "cannot allocate")]
fn a_length_that_cannot_be_allocated_panics_and_does_not_abort() {
    let _ = poly::mul_short(&Zp::new(7).unwrap(), &[1], &[1], usize::MAX / 32);
}

#[test]
fn bad_moduli_and_fractions_are_named() {
    for modulus in [0, 1] {
        assert!(
            matches!(Zp::new(modulus), Err(Error::ModulusTooSmall { modulus: given, .. }) if given == modulus)
        );
    }
    let message = Zp::new(21).unwrap().ratio(1, 14).unwrap_err().to_string();
    assert!(message.contains("is 14, which is no unit"), "{message}");
}

#[test]
fn floats_keep_small_coefficients() {
    for len in [2, 1000] {
        let pad = |start: [f64; 2]| [&start[..], &vec![0.0; len - 2]].concat();
        assert_eq!(poly::mul(&F64, &pad([1e30, 0.125]), &pad([1.0, 0.0]))[..3], [1e30, 0.125, 0.0]);
    }
    let powers = |base: f64| {
        (0..101)
            .scan(1.0, move |term, k| {
                Some(std::mem::replace(term, *term * base / f64::from(k + 1)))
            })
            .collect::<Vec<f64>>()
    };
    let exp = powers(1.0);
    for square in [poly::square(&F64, &exp), poly::mul(&F64, &exp, &exp)] {
        for (found, expected) in square.iter().zip(powers(2.0)) {
            assert!((found / expected - 1.0).abs() < 1e-13, "{found} for {expected}");
        }
    }
}

#[test]
fn an_infinite_float_spoils_only_its_own_terms() {
    assert_eq!(
        poly::mul(&F64, &[1.0, 2.0, f64::INFINITY], &[1.0, 1.0]),
        [1.0, 3.0, f64::INFINITY, f64::INFINITY]
    );
}
