//! Euclid's family and interpolation over big numbers, against their definitions and against a ring of fractions that
//! takes no primes.

use crate::oracle::{PLAIN, integers, rationals, whole, working_primes};
use crate::support::cases;
use num_bigint::BigInt;
use num_rational::BigRational;
use polymul::{Extension, Ring, poly, series};
use proptest::prelude::*;

/// Mostly small, so that remainders drop several degrees; and some multiples of the first primes, which are then unlucky.
fn terms(lens: std::ops::Range<usize>) -> impl Strategy<Value = Vec<BigRational>> {
    let unlucky: BigInt = working_primes().into_iter().product();
    let term = prop_oneof![
        4 => Just(whole(0)),
        6 => (-2..3i64, 1..3i64).prop_map(|(top, bottom)| BigRational::new(top.into(), bottom.into())),
        1 => Just(BigRational::from(unlucky.clone())),
        1 => Just(BigRational::from(unlucky + 1)),
    ];
    proptest::collection::vec(term, lens)
}

proptest! {
    #![proptest_config(cases(96))]

    #[test]
    fn cofactors_and_inverses_are_euclids(a in terms(0..6), b in terms(0..6), common in terms(1..3)) {
        let ring = &rationals();
        let (a, b) = (poly::mul(ring, &a, &common), poly::mul(ring, &b, &common));
        prop_assert_eq!(poly::xgcd(ring, &a, &b), poly::xgcd(&PLAIN, &a, &b));
        prop_assert_eq!(poly::inv_mod(ring, &a, &b), poly::inv_mod(&PLAIN, &a, &b));
    }

    #[test]
    fn approximants_and_recurrences_are_euclids(a in terms(0..10), d in 0..5usize, e in 0..5usize) {
        let ring = &rationals();
        prop_assert_eq!(series::pade(ring, &a, d, e), series::pade(&PLAIN, &a, d, e));
        prop_assert_eq!(series::recurrence(ring, &a), series::recurrence(&PLAIN, &a));
    }

    #[test]
    fn interpolation_is_newtons(points in terms(0..4), values in terms(4..5)) {
        let values = &values[..points.len()];
        let found = poly::interpolate(&rationals(), &points, values);
        prop_assert_eq!(found.ok(), poly::interpolate(&PLAIN, &points, values).ok());
    }

    #[test]
    fn long_values_are_horners(a in terms(129..400), x in terms(1..2)) {
        let x = if x[0].numer().bits() > 8 { whole(-7) } else { x[0].clone() };
        prop_assert_eq!(poly::evaluate(&rationals(), &a, &x), poly::evaluate(&PLAIN, &a, &x));
    }
}

#[test]
fn whole_polynomials_come_back_from_their_values() {
    let ring = &integers();
    let a: Vec<_> = (1..200).map(|degree| ring.int(degree * degree % 19 - 9)).collect();
    let points: Vec<_> = (-100..100).map(|point| ring.int(point)).collect();
    let mut values = poly::evaluate_many(ring, &a, &points);
    assert_eq!(poly::interpolate(ring, &points, &values).unwrap(), a);
    values[0] += 1;
    assert!(
        poly::interpolate(ring, &points, &values).unwrap_err().to_string().contains("denominator")
    );
}

/// The denominator is the sum of `(2n - k)! n! / ((2n)! k! (n - k)!) (-x)^k`, and the numerator is that at -x.
#[test]
fn the_exponential_has_its_known_approximant() {
    let (ring, n) = (&rationals(), 60);
    let exp = series::exp(ring, &[ring.zero(), ring.one()], 2 * n as usize + 1).unwrap();
    let mut expected = vec![ring.one()];
    for k in 0..n {
        expected.push(&expected[k as usize] * ring.ratio(n - k, (2 * n - k) * (k + 1)).unwrap());
    }
    let (numerator, mut denominator) = series::pade(ring, &exp, n as usize, n as usize).unwrap();
    denominator.iter_mut().skip(1).step_by(2).for_each(|term| *term = ring.neg(term));
    assert_eq!((&numerator, &denominator), (&expected, &expected));
}

#[test]
fn a_number_field_has_cofactors() {
    let element = |a: i64, b: i64| [whole(a), whole(b)];
    let field = &Extension::new(rationals(), element(-2, 0)).unwrap();
    let polynomial = |seed: i64, len: i64| {
        (1..=len).map(|at| element(at * seed % 7 - 3, at * at % 5 + 1)).collect::<Vec<_>>()
    };
    let common = [element(0, -1), element(1, 0)];
    let (a, b) = (
        poly::mul(field, &polynomial(2, 9), &common),
        poly::mul(field, &polynomial(3, 8), &common),
    );
    let [g, s, t] = poly::xgcd(field, &a, &b).unwrap();
    assert_eq!(poly::add(field, &poly::mul(field, &s, &a), &poly::mul(field, &t, &b)), common);
    assert!(g == common && s.len() < 8 && t.len() < 9);
}
