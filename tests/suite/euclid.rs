//! All that is built on the half-gcd, against the plain algorithm and against the definitions.

use crate::support::*;
use num_bigint::{BigInt, BigUint};
use num_rational::{BigRational, Ratio};
use polymul::{BigZp, Error, F64, NumRing, Ring, Zp, poly, series};
use proptest::prelude::*;

fn add(modulus: u64, a: &[u64], b: &[u64]) -> Vec<u64> {
    let len = a.len().max(b.len());
    trim(
        window(a, 0..len)
            .into_iter()
            .zip(window(b, 0..len))
            .map(|(a, b)| add_mod(a, b, modulus))
            .collect(),
    )
}

fn any_prime() -> impl Strategy<Value = u64> {
    proptest::sample::select([&[2, 2, 3, 3, 5, 101][..], &PRIMES].concat())
}

/// Two polynomials with the monic gcd that comes third. All their quotients lead with -1, so that Euclid's algorithm
/// works modulo any number; some have a high degree.
fn with_known_remainders(modulus: u64, steps: usize, random: &mut Random) -> [Vec<u64>; 3] {
    let degree = random.word() as usize % 3 * 20;
    let divisor = [random.residues(modulus, degree), vec![1]].concat();
    let (mut a, mut b) = (divisor.clone(), Vec::new());
    for _ in 0..steps {
        let degree = match random.word() % 64 {
            0 => 70,
            choice @ 1..12 => choice as usize,
            _ => 1,
        };
        let quotient = [random.residues(modulus, degree), vec![modulus - 1]].concat();
        (a, b) = (add(modulus, &schoolbook(modulus, &quotient, &a), &b), a);
    }
    [a, b, divisor]
}

/// By elimination, in a field.
fn sylvester_determinant<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> R::Elem {
    let size = a.len() + b.len() - 2;
    let row = |terms: &[R::Elem], shift: usize| {
        let mut row = vec![ring.zero(); size];
        row[shift..].iter_mut().zip(terms.iter().rev()).for_each(|(out, term)| *out = term.clone());
        row
    };
    let mut rows: Vec<_> = (0..b.len() - 1)
        .map(|shift| row(a, shift))
        .chain((0..a.len() - 1).map(|shift| row(b, shift)))
        .collect();
    let mut determinant = ring.one();
    for column in 0..size {
        let Some(found) = rows.iter().position(|row| !ring.is_zero(&row[column])) else {
            return ring.zero();
        };
        let pivot = rows.remove(found);
        determinant = ring
            .mul(&ring.mul(&determinant, &pivot[column]), &ring.int(1 - 2 * (found as i64 % 2)));
        for row in &mut rows {
            let factor = ring.div(&row[column], &pivot[column]).unwrap();
            row.iter_mut()
                .zip(&pivot)
                .for_each(|(out, term)| *out = ring.sub(out, &ring.mul(&factor, term)));
        }
    }
    determinant
}

/// The order of the shortest recurrence, by Berlekamp and Massey.
fn linear_complexity(ring: &Zp, terms: &[u64]) -> usize {
    let (modulus, mut order, mut current, mut correction) = (ring.modulus(), 0, vec![1], vec![1]);
    for index in 0..terms.len() {
        correction.insert(0, 0);
        let miss = current
            .iter()
            .zip(terms[..=index].iter().rev())
            .fold(0, |sum, (&a, &b)| add_mod(sum, mul_mod(a, b, modulus), modulus));
        if let Some(inverse) = ring.inv(&miss) {
            let next = add(modulus, &current, &schoolbook(modulus, &correction, &[modulus - miss]));
            if 2 * order <= index {
                (order, correction) =
                    (index + 1 - order, schoolbook(modulus, &current, &[inverse]));
            }
            current = next;
        }
    }
    order
}

/// Mostly zeros, if `sparse`.
fn any_terms(modulus: u64, len: usize, sparse: bool, random: &mut Random) -> Vec<u64> {
    let mut terms = random.residues(modulus, len);
    terms
        .iter_mut()
        .filter(|_| sparse && !random.word().is_multiple_of(16))
        .for_each(|term| *term = 0);
    terms
}

proptest! {
    #![proptest_config(cases(60))]

    #[test]
    fn gcds_cofactors_and_inverses(modulus in any_modulus(), thresholds in any_thresholds(), steps in 0..130usize, seed: u64) {
        let [mut a, mut b, divisor] = with_known_remainders(modulus, steps, &mut Random(seed));
        match seed % 4 {
            0 => std::mem::swap(&mut a, &mut b),
            1 => b = add(modulus, &a, &b),
            _ => {}
        }
        for ring in rings(modulus).map(|ring| ring.with_thresholds(thresholds)) {
            prop_assert_eq!(&poly::gcd(&ring, &a, &b)?, &divisor);
            let [found, s, t] = poly::xgcd(&ring, &a, &b)?;
            prop_assert_eq!(&found, &divisor);
            prop_assert_eq!(add(modulus, &schoolbook(modulus, &s, &a), &schoolbook(modulus, &t, &b)), found);
            prop_assert!(steps < 2 || (s.len() + divisor.len() <= b.len() && t.len() + divisor.len() <= a.len()));
            match poly::inv_mod(&ring, &b, &a) {
                Ok(inverse) => prop_assert!(a.len() == 1 || (divisor == [1] && inverse == t)),
                Err(Error::NotCoprime { degree, .. }) => prop_assert!(degree > 0 && degree + 1 == divisor.len()),
                Err(error) => prop_assert!(a.is_empty(), "{error}"),
            }
        }
    }

    #[test]
    fn resultants_are_determinants(prime in any_prime(), thresholds in any_thresholds(), lens in [0..25usize, 0..25], sparse: bool, seed: u64) {
        let (ring, mut random) = (Zp::new(prime)?.with_thresholds(thresholds), Random(seed));
        let [a, b] = lens.map(|len| [any_terms(prime, len, sparse, &mut random), vec![1 + random.word() % (prime - 1)]].concat());
        prop_assert_eq!(poly::resultant(&ring, &a, &b)?, sylvester_determinant(&ring, &a, &b));
    }

    #[test]
    fn long_resultants_are_products_of_values(thresholds in any_thresholds(), lens in [1..400usize, 1..400], sparse: bool, seed: u64) {
        let (ring, mut random) = (Zp::new(PRIME_60)?.with_thresholds(thresholds), Random(seed));
        // With opposite roots, every other remainder is missing.
        let mut roots = random.residues(PRIME_60, lens[0] / 2);
        roots.extend(roots.clone().iter().map(|root| ring.neg(root)));
        let b = [any_terms(PRIME_60, lens[1], sparse, &mut random), vec![5]].concat();
        let expected = roots.iter().fold(1, |product, &root| mul_mod(product, value_at(PRIME_60, &b, root), PRIME_60));
        prop_assert_eq!(poly::resultant(&ring, &poly::from_roots(&ring, &roots), &b)?, expected);
    }

    #[test]
    fn approximants_match_their_series(prime in any_prime(), thresholds in any_thresholds(), [d, e] in [0..200usize, 0..200], sparse: bool, seed: u64) {
        let (ring, mut random) = (Zp::new(prime)?.with_thresholds(thresholds), Random(seed));
        let numerator = any_terms(prime, d + 1, sparse, &mut random);
        let denominator = [vec![1], any_terms(prime, e, sparse, &mut random)].concat();
        let terms = series::div(&ring, &numerator, &denominator, d + e + 9)?;
        let (top, bottom) = series::pade(&ring, &terms, d, e)?;
        prop_assert!(top.len() <= d + 1 && bottom.len() <= e + 1 && bottom[0] == 1);
        prop_assert_eq!(trim(schoolbook(prime, &top, &denominator)), trim(schoolbook(prime, &bottom, &numerator)));
        prop_assert_eq!(poly::gcd(&ring, &top, &bottom)?, [1]);
    }

    #[test]
    fn recurrences_are_the_shortest(prime in any_prime(), thresholds in any_thresholds(), len in 0..300usize, sparse: bool, seed: u64) {
        let ring = Zp::new(prime)?.with_thresholds(thresholds);
        let terms = any_terms(prime, len, sparse, &mut Random(seed));
        let denominator = series::recurrence(&ring, &terms)?;
        let numerator = trim(window(&schoolbook(prime, &denominator, &terms), 0..len));
        prop_assert_eq!(denominator[0], 1);
        prop_assert_eq!(numerator.len().max(denominator.len() - 1), linear_complexity(&ring, &terms));
    }

    #[test]
    fn far_terms_are_those_of_the_quotient(modulus in any_modulus(), thresholds in any_thresholds(), lens in [0..200usize, 0..150], k in 0..2000usize, seed: u64) {
        let mut random = Random(seed);
        let (a, b) = (random.residues(modulus, lens[0]), [vec![modulus - 1], random.residues(modulus, lens[1])].concat());
        let expected = series::div(&Zp::new(modulus)?, &a, &b, k + 1)?[k];
        for ring in rings(modulus) {
            prop_assert_eq!(series::term(&ring.with_thresholds(thresholds), &a, &b, k as u64)?, expected);
        }
    }

    #[test]
    fn modulo_a_composite_the_gcd_is_right_or_shows_a_factor(modulus in proptest::sample::select(vec![6u64, 9, 101 * 103, 1009 * 1013, 1 << 40]), thresholds in any_thresholds(), len in 1..300usize, seed: u64) {
        let (ring, mut random) = (Zp::new(modulus)?.with_thresholds(thresholds), Random(seed));
        let (a, b) = (random.residues(modulus, len), random.residues(modulus, len));
        match poly::xgcd(&ring, &a, &b) {
            Ok([divisor, s, t]) => {
                prop_assert_eq!(&add(modulus, &schoolbook(modulus, &s, &a), &schoolbook(modulus, &t, &b)), &divisor);
                prop_assert!(divisor.is_empty() || [a, b].iter().all(|own| poly::div_rem(&ring, own, &divisor).unwrap().1.is_empty()));
            }
            Err(Error::NotInvertible { value, .. }) => prop_assert!(value != "0" && ring.inv(&value.parse()?).is_none()),
            Err(other) => panic!("{other}"),
        }
    }

    #[test]
    fn resultants_of_numbers(a in proptest::collection::vec(-3..4i64, 0..7), b in proptest::collection::vec(-3..4i64, 0..7)) {
        let (a, b, rationals) = ([a, vec![2]].concat(), [b, vec![-3]].concat(), &NumRing::<BigRational>::new());
        let sevenths = poly::scale(rationals, &ints(rationals, &a), &rationals.ratio(1, 7)?);
        prop_assert_eq!(poly::resultant(rationals, &sevenths, &ints(rationals, &b))?, sylvester_determinant(rationals, &sevenths, &ints(rationals, &b)));
        let expected = sylvester_determinant(rationals, &ints(rationals, &a), &ints(rationals, &b)).to_integer();
        let integers = &NumRing::<BigInt>::new();
        prop_assert_eq!(&poly::resultant(integers, &ints(integers, &a), &ints(integers, &b))?, &expected);
        prop_assert_eq!(BigInt::from(poly::resultant(&NumRing::<i64>::new(), &a, &b)?), expected);
    }
}

#[test]
fn long_inputs_at_the_tuned_thresholds() {
    fn check<R: Ring>(ring: &R, len: usize) {
        let random = &mut Random(len as u64);
        let [a, b, common] = [len, len, 90]
            .map(|len| ints(ring, &Vec::from_iter((0..len).map(|_| random.word() as i64))));
        let (a, b) = (poly::mul(ring, &a, &common), poly::mul(ring, &b, &common));
        let [divisor, s, t] = poly::xgcd(ring, &a, &b).unwrap();
        assert_eq!(poly::scale(ring, &divisor, &common[89]), common);
        assert_eq!(poly::add(ring, &poly::mul(ring, &s, &a), &poly::mul(ring, &t, &b)), divisor);
    }
    check(&Zp::new(NTT_PRIME).unwrap(), 4008);
    check(&Zp::new(PRIME_64).unwrap(), 3000);
    check(&BigZp::<2>::new(&BigUint::from(u128::MAX >> 1)).unwrap(), 300);
}

#[test]
fn numbers_have_approximants_recurrences_and_far_terms() {
    let fractions = &NumRing::<Ratio<i64>>::new();
    let exp = series::exp(fractions, &ints(fractions, &[0, 1]), 5).unwrap();
    let over_12 = |terms| poly::scale(fractions, &ints(fractions, terms), &Ratio::new(1, 12));
    assert_eq!(
        series::pade(fractions, &exp, 2, 2).unwrap(),
        (over_12(&[12, 6, 1]), over_12(&[12, -6, 1]))
    );
    assert_eq!(
        series::recurrence(fractions, &ints(fractions, &[0, 1, 4, 9, 16, 25])).unwrap(),
        ints(fractions, &[1, -3, 3, -1])
    );

    // What rounding leaves of a zero remainder is not taken for one more step.
    let (top, bottom) =
        series::pade(&F64, &series::inv(&F64, &[1.0, -0.3], 7).unwrap(), 3, 3).unwrap();
    assert!(top.len() == 1 && bottom.len() == 2 && (bottom[1] + 0.3).abs() < 1e-14);

    let integers = &NumRing::<i64>::new();
    assert_eq!(
        series::term(integers, &[0, 0, 1], &[0, 1, -1, -1], 92),
        Ok(7_540_113_804_746_346_429)
    );
    assert_refused(series::term(integers, &[0, 1], &[1, -1, -1], 93), "overflows");
    let big = &NumRing::<BigInt>::new();
    assert_eq!(
        series::term(big, &ints(big, &[1]), &ints(big, &[1, -2, 1]), u64::MAX),
        Ok(BigInt::from(1) << 64)
    );
    assert_refused(
        series::term(big, &ints(big, &[1]), &ints(big, &[1, -2]), u64::MAX),
        "not enough memory",
    );
}

#[test]
fn zeros_and_bad_input() {
    let (field, composite) = (&Zp::new(101).unwrap(), &Zp::new(15).unwrap());
    assert_eq!(poly::xgcd(field, &[], &[0]), Ok(Default::default()));
    assert_eq!(poly::xgcd(field, &[0], &[2, 2]), Ok([vec![1, 1], vec![], vec![51]]));
    assert_eq!(poly::resultant(field, &[], &[1]), Ok(0));
    assert_eq!(poly::inv_mod(field, &[1], &[]), Err(Error::DivisionByZero));
    assert_refused(poly::inv_mod(field, &[1, 1], &[1, 2, 1]), "a factor of degree 1");
    assert_refused(
        poly::gcd(composite, &[1, 0, 0, 2], &[6, 0, 2]),
        "zero divisor: a leading coefficient is 9,",
    );
    assert_refused(series::pade(field, &[1, 0, 1], 1, 1), "does not exist");
    assert_refused(series::pade(field, &[1], usize::MAX, usize::MAX), "the limit is");
    assert_refused(series::term(field, &[1], &[0, 1], 5), "no power series");
    let wide: Vec<Ratio<i64>> = (1..30).map(|k| Ratio::from(k * k * k % 1009)).collect();
    assert_refused(poly::gcd(&NumRing::new(), &wide[..15], &wide[15..]), "overflows");
}
