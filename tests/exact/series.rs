//! The series functions.

use crate::oracle::*;
use crate::support::{Random, assert_refused, cases};
use num_bigint::BigInt;
use num_rational::{BigRational, Ratio};
use polymul::{Error, F64, NumRing, Ring, Series, Zp, series};
use proptest::prelude::*;

type Outcome<E> = (&'static str, Result<Series<E>, Error>);

/// Every function, on `a` and `b` with the constant terms that it needs.
fn all_functions<R: Ring>(
    ring: &R,
    a: &[R::Elem],
    b: &[R::Elem],
    exponent: i64,
    len: usize,
) -> Vec<Outcome<R::Elem>> {
    let starting = |start: R::Elem| [&[start], &a[1..]].concat();
    let (from_zero, raised) =
        (starting(ring.zero()), |a: &[R::Elem]| [&[ring.zero(), ring.zero()], a].concat());
    let (sine, cosine) = match series::sin_cos(ring, &from_zero, len) {
        Ok((sine, cosine)) => (Ok(sine), Ok(cosine)),
        Err(error) => (Err(error.clone()), Err(error)),
    };
    vec![
        ("inv", series::inv(ring, a, len)),
        ("div", series::div(ring, &raised(b), &raised(a), len)),
        ("log", series::log(ring, &starting(ring.one()), len)),
        ("exp", series::exp(ring, &from_zero, len)),
        ("sin", sine),
        ("cos", cosine),
        ("pow", series::pow(ring, a, exponent, len)),
        ("pow, raised", series::pow(ring, &raised(a), exponent % 3, len)),
        ("compose", series::compose(ring, b, &from_zero, len)),
        ("revert", series::revert(ring, &from_zero, len)),
        ("sqrt", series::sqrt(ring, &raised(&starting(ring.mul(&a[0], &a[0]))), len)),
    ]
}

proptest! {
    #![proptest_config(cases(16))]

    #[test]
    fn rationals_match_plain_arithmetic(seed: u64, exponent in -9..9i64, len in 12..18usize) {
        let mut random = Random(seed);
        let [a, b] = [(); 2].map(|()| random.series(len + 3));
        let plain = all_functions(&PLAIN, &a, &b, exponent, len);
        for ((name, ours), (_, plain)) in all_functions(&rationals(), &a, &b, exponent, len).into_iter().zip(plain) {
            assert_same(ours, plain, name);
        }
    }

    #[test]
    fn integers_give_the_same_terms_or_the_same_error(seed: u64, exponent in -9..9i64, len in 12..30usize) {
        let mut random = Random(seed);
        let (scale, terms) = ([1, 4, 720][random.below(3)], [3, len][random.below(2)]);
        let [mut a, b] = [(); 2].map(|()| (0..terms).map(|_| random.integer(3) * scale).collect::<Vec<BigInt>>());
        a[0] = [1, -1, 2][random.below(3)].into();
        a[1] = if scale == 1 { (-1).into() } else { a[1].clone() };
        let plain = all_functions(&Plain { has_fractions: false }, &as_fractions(&a), &as_fractions(&b), exponent, len);
        for ((name, ours), (_, plain)) in all_functions(&integers(), &a, &b, exponent, len).into_iter().zip(plain) {
            assert_same(ours.map(|terms| as_fractions(&terms).into()), plain, name);
        }
    }
}

proptest! {
    #![proptest_config(cases(6))]

    #[test]
    fn longer_ones_match_another_prime(seed: u64, exponent in -9..9i64) {
        let mut random = Random(seed);
        let [mut a, b] = [(); 2].map(|()| random.series(70));
        a[0] = whole(-1);
        let modular = all_functions(&witness_ring(), &residues(&a), &residues(&b), exponent, 70);
        for ((name, ours), (_, modular)) in all_functions(&rationals(), &a, &b, exponent, 70).into_iter().zip(modular) {
            prop_assert_eq!(ours.ok().map(|terms| residues(&terms)), modular.ok().map(Series::into_vec), "{}", name);
        }
    }
}

/// The bounds here are far above the terms.
#[test]
fn partitions_and_a_harmonic_series() {
    let mut pentagonal = vec![BigInt::ZERO; 3000];
    for index in (-44..=44i64).filter(|index| index * (3 * index - 1) / 2 < 3000) {
        pentagonal[(index * (3 * index - 1) / 2) as usize] =
            BigInt::from(1 - 2 * index.rem_euclid(2));
    }
    let partitions = series::inv(&integers(), &pentagonal, 3000).unwrap();
    assert_eq!(partitions[1000].to_string(), "24061467864032622473692149727991");

    let logarithm = series::log(&rationals(), &[whole(1), whole(-1)], 20_000).unwrap();
    assert!((1..20_000).all(|degree| logarithm[degree] == -whole(degree as i64).recip()));
    assert_eq!(
        series::exp(&rationals(), &logarithm, 600).unwrap()[..],
        [&[whole(1), whole(-1)], &vec![whole(0); 598][..]].concat()
    );
}

#[test]
fn inputs_with_factorials_under_them() {
    let ring = rationals();
    let exponential = series::exp(&ring, &[whole(0), whole(1)], 301).unwrap();
    let bernoulli =
        series::times_factorials(&ring, &series::inv(&ring, &exponential[1..], 300).unwrap())
            .unwrap();
    assert_eq!(bernoulli[12], BigRational::new((-691).into(), 2730.into()));
    // Von Staudt and Clausen: the primes p for which p - 1 divides 298.
    assert_eq!(*bernoulli[298].denom(), BigInt::from(6));
}

#[test]
fn a_result_past_the_memory_is_refused_with_its_size() {
    let (ring, dense) = (rationals(), vec![whole(1); 1000]);
    let from_zero = [&[whole(0)], &dense[..]].concat();
    assert_refused(
        series::exp(&ring, &from_zero[..3], 10_000_000),
        "10000000 terms, which need about",
    );
    assert_refused(series::exp(&ring, &from_zero, 10_000_000), "TB");
    assert_refused(series::pow(&ring, &[whole(3), whole(1)], 1 << 50, 20), "TB");
}

#[test]
fn factorials_in_every_kind_of_ring() {
    let mut random = Random(5);
    let terms: Vec<_> =
        (0..60).map(|degree| if degree % 7 == 3 { whole(0) } else { random.constant() }).collect();
    let factorial = |degree: usize| BigRational::from((1..=degree).product::<BigInt>());
    let times: Vec<_> =
        terms.iter().enumerate().map(|(degree, term)| term * factorial(degree)).collect();
    assert_eq!(parts(&series::times_factorials(&rationals(), &terms).unwrap()), parts(&times));
    assert_eq!(parts(&series::over_factorials(&rationals(), &times).unwrap()), parts(&terms));
    assert_eq!(
        series::times_factorials(&witness_ring(), &residues(&terms)).unwrap()[..],
        residues(&times)
    );
    assert_eq!(
        series::over_factorials(&witness_ring(), &residues(&times)).unwrap()[..],
        residues(&terms)
    );

    assert_refused(series::over_factorials(&Zp::new(5).unwrap(), &[1; 6]), "5 terms is the most");
    assert_refused(
        series::over_factorials(&integers(), &[1, 1, 2, 9].map(BigInt::from)),
        "9 is not divisible by 6",
    );
    assert_refused(series::times_factorials(&NumRing::<i64>::new(), &[1; 22]), "overflows `i64`");
    let padded = [&[Ratio::new(1i64, 2); 3][..], &[Ratio::from(0); 200]].concat();
    assert_eq!(
        series::times_factorials(&NumRing::<Ratio<i64>>::new(), &padded).unwrap()[2],
        Ratio::from(1)
    );

    // 200! is past the range of a float, and this term is not.
    let tiny = [&[0.0; 200][..], &[1e-300]].concat();
    let large = series::times_factorials(&F64, &tiny).unwrap();
    assert!((large[200] / 7.886_578_673_647_905e74 - 1.0).abs() < 1e-13);
    assert!((series::over_factorials(&F64, &large).unwrap()[200] / 1e-300 - 1.0).abs() < 1e-13);
    assert_refused(series::times_factorials(&F64, &[1.0; 200]), "coefficient 171");
}
