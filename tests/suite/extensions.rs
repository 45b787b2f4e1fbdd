//! Extensions, against polynomials over their base rings.

use crate::support::*;
use num_bigint::BigInt;
use num_rational::BigRational;
use polymul::__private::bignum::working_primes;
use polymul::{BigZp, Extension, F64, Method, NumRing, Ring, Zp, ode_solver, poly, series};
use proptest::prelude::*;
use std::array::from_fn;

/// The product of two elements, as the remainder of that of two polynomials.
fn by_definition<const D: usize>(
    modulus: u64,
    lower: &[u64; D],
    a: &[u64; D],
    b: &[u64; D],
) -> [u64; D] {
    let mut terms = schoolbook(modulus, a, b);
    for high in (D..2 * D - 1).rev() {
        for (index, &term) in lower.iter().enumerate() {
            terms[high - D + index] = add_mod(
                terms[high - D + index],
                mul_mod(modulus - terms[high], term, modulus),
                modulus,
            );
        }
    }
    from_fn(|index| terms[index])
}

fn term_by_term<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Vec<R::Elem> {
    let mut out = vec![ring.zero(); a.len() + b.len() - 1];
    for (i, j) in (0..a.len()).flat_map(|i| (0..b.len()).map(move |j| (i, j))) {
        out[i + j] = ring.add(&out[i + j], &ring.mul(&a[i], &b[j]));
    }
    out
}

fn check_products<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem]) {
    let (whole, square) = (term_by_term(ring, a, b), term_by_term(ring, a, a));
    assert_eq!(poly::mul(ring, a, b), whole);
    assert_eq!(poly::mul_range(ring, a, b, a.len() - 1..whole.len()), whole[a.len() - 1..]);
    assert_eq!(poly::square_short(ring, a, a.len()), square[..a.len()]);
    let in_base = [ring.int(3), ring.int(-1), ring.int(2)];
    assert_eq!(poly::mul(ring, &in_base, b), term_by_term(ring, &in_base, b));
}

fn check_degree<const D: usize>(base: Zp, lens: [usize; 2], random: &mut Random) {
    let modulus = base.modulus();
    let mut element = || -> [u64; D] { from_fn(|_| random.word() >> (random.word() % 2 * 63)) };
    let (lower, [a, b]) = (element(), lens.map(|len| Vec::from_iter((0..len).map(|_| element()))));
    let ring = Extension::new(base, lower).unwrap();
    assert_eq!(ring.mul(&a[0], &b[0]), by_definition(modulus, &lower, &a[0], &b[0]));
    check_products(&ring, &a, &b);
}

proptest! {
    #![proptest_config(cases(40))]

    #[test]
    fn products_in_each_degree(modulus in any_modulus(), thresholds in any_thresholds(), lens in [1..50usize, 1..70], seed: u64) {
        let (base, random) = (Zp::new(modulus)?.with_thresholds(thresholds), &mut Random(seed));
        check_degree::<1>(base.clone(), lens, random);
        check_degree::<2>(base.clone(), lens, random);
        check_degree::<3>(base.clone(), lens, random);
        check_degree::<5>(base, lens, random);
    }
}

fn all_elements<const D: usize>(modulus: u64) -> Vec<[u64; D]> {
    (0..modulus.pow(D as u32))
        .map(|number| from_fn(|index| number / modulus.pow(index as u32) % modulus))
        .collect()
}

#[test]
fn just_the_units_have_inverses() {
    fn check<const D: usize>(modulus: u64, lower: [u64; D]) {
        let (ring, all) =
            (Extension::new(Zp::new(modulus).unwrap(), lower).unwrap(), all_elements::<D>(modulus));
        for a in &all {
            assert_eq!(
                ring.inv(a).as_ref(),
                all.iter().find(|b| ring.mul(a, b) == ring.one()),
                "{a:?} modulo {modulus}"
            );
        }
    }
    check(12, [5, 7]);
    check(4, [1, 1, 0]);
    check(6, [5, 0, 2]);
    check(3, [1, 0, 2, 1, 0]);

    let gaussian = Extension::new(NumRing::<i64>::new(), [1, 0]).unwrap();
    assert_eq!([gaussian.div(&[5, 0], &[2, 1]), gaussian.inv(&[2, 1])], [Some([2, -1]), None]);
    assert_eq!(Extension::new(F64, [1.0, 0.0]).unwrap().inv(&[1.0, 1.0]), Some([0.5, -0.5]));
    assert_refused(Extension::new(F64, []), "at least 1");
    assert_refused(Extension::new(F64, [f64::NAN]), "NaN");
}

#[test]
fn just_the_squares_have_roots() {
    for (prime, lower) in [(2, [1, 1]), (3, [1, 0]), (7, [3, 1]), (17, [3, 0])] {
        let (field, all) =
            (Extension::new(Zp::new(prime).unwrap(), lower).unwrap(), all_elements::<2>(prime));
        for a in &all {
            let roots: Vec<_> = all.iter().filter(|root| field.mul(root, root) == *a).collect();
            assert_eq!(field.root(a, 2).as_ref(), roots.into_iter().min(), "{a:?} modulo {prime}");
        }
    }
    let base = BigZp::<2>::new(&(u128::MAX >> 1).into()).unwrap();
    let (root, field) = (
        [base.int(12345), base.int(-678)],
        Extension::new(base.clone(), [base.one(), base.zero()]).unwrap(),
    );
    assert_eq!(field.root(&field.mul(&root, &root), 2), Some(root));
}

#[test]
fn series_solvers_and_gcds_work_in_a_tower() {
    let lower = Extension::new(Zp::new(PRIME_60).unwrap(), [1, 0]).unwrap();
    let (ring, mut random) = (&Extension::new(lower, [[3, 5], [0, 1]]).unwrap(), Random(2));
    let [a, b, common]: [Vec<[[u64; 2]; 2]>; 3] = [150, 140, 30]
        .map(|len| (0..len).map(|_| from_fn(|_| from_fn(|_| random.word() % PRIME_60))).collect());
    check_products(ring, &a[..40], &b[..50]);
    assert_eq!(poly::mul_short(ring, &series::div(ring, &a, &b, 200).unwrap(), &b, 200)[..150], a);
    let [divisor, ..] =
        poly::xgcd(ring, &poly::mul(ring, &a, &common), &poly::mul(ring, &b, &common)).unwrap();
    assert_eq!(poly::scale(ring, &divisor, &common[29]), common);
    assert_eq!(
        poly::interpolate(ring, &a[..140], &poly::evaluate_many(ring, &b, &a[..140])).unwrap(),
        b
    );
}

#[test]
fn long_solutions_over_a_quadratic_field_satisfy_their_equation() {
    let ring = &Extension::new(Zp::new(NTT_PRIME).unwrap(), [3, 1]).unwrap();
    let (c, n) = ([5, 7], 3000);
    let solver = ode_solver!("y' = 1 + c y^2 + y^3", c);
    let y = solver.method(Method::Newton).solve(ring, &[[2, 9]], n).unwrap();
    let right = poly::add(
        ring,
        &[ring.one()],
        &poly::mul_short(ring, &poly::square_short(ring, &y, n), &poly::add(ring, &[c], &y), n - 1),
    );
    assert_eq!(series::derivative(ring, &y, n - 1).unwrap().into_vec(), right);
    assert_eq!(solver.method(Method::Relaxed).solve(ring, &[[2, 9]], 200).unwrap()[..], y[..200]);
    let unit = poly::scale(ring, &y, &ring.inv(&y[0]).unwrap());
    assert_eq!(
        series::exp(ring, &series::log(ring, &unit, n).unwrap(), n).unwrap().into_vec(),
        unit
    );
    assert_eq!(series::sqrt(ring, &poly::square_short(ring, &y, n), n).unwrap(), y);
}

fn monic<R: Ring>(ring: &R, a: &[R::Elem]) -> Vec<R::Elem> {
    poly::scale(ring, a, &ring.inv(&a[a.len() - 1]).unwrap())
}

#[test]
fn gcds_over_a_number_field() {
    let (rationals, mut random) = (NumRing::<BigRational>::new(), Random(3));
    let lower =
        Extension::new(rationals.clone(), [rationals.ratio(-2, 9).unwrap(), rationals.zero()])
            .unwrap();
    let field = &Extension::new(
        lower.clone(),
        [[rationals.int(-3), rationals.one()], lower.zero(), lower.one()],
    )
    .unwrap();
    let mut fraction =
        || rationals.ratio(random.word() as i64 >> 40, 1 + (random.word() % 3) as i64).unwrap();
    let [a, b, common]: [Vec<_>; 3] =
        [7, 5, 6].map(|len| (0..len).map(|_| from_fn(|_| from_fn(|_| fraction()))).collect());
    check_products(field, &a, &b);
    assert_eq!(poly::gcd(field, &a, &b).unwrap(), [field.one()]);
    assert_eq!(
        poly::gcd(field, &poly::mul(field, &b, &common), &poly::mul(field, &a, &common)).unwrap(),
        monic(field, &common)
    );
    assert_eq!(poly::gcd(field, &common, &[]).unwrap(), monic(field, &common));

    // With a^2 = 1, the leading coefficient 1 + a divides zero modulo every prime.
    let split = &Extension::new(rationals.clone(), [rationals.int(-1), rationals.zero()]).unwrap();
    assert_refused(
        poly::gcd(split, &ints(split, &[1, 0, 1]), &[split.one(), from_fn(|_| rationals.one())]),
        "is [1, 1],",
    );
}

#[test]
fn unlucky_primes_are_passed_over() {
    let (ring, one) = (&NumRing::<BigRational>::new(), BigRational::from(BigInt::from(1)));
    for primes in [0..1, 1..2, 0..3, 0..40] {
        let product = BigRational::from(
            working_primes().take(primes.end).skip(primes.start).product::<BigInt>(),
        );
        // Modulo these primes the cofactors are the same, a leading coefficient is 0, a denominator is 0, or the
        // gcd looks small.
        let cases = [
            [
                [one.clone(), one.clone()],
                [&product + &one, one.clone()],
                [ring.int(5), ring.int(7)],
            ],
            [
                [one.clone(), one.clone()],
                [ring.int(2), one.clone()],
                [one.clone(), product.clone()],
            ],
            [
                [product.recip(), one.clone()],
                [ring.int(2), one.clone()],
                [ring.int(5), ring.int(7)],
            ],
            [
                [one.clone(), one.clone()],
                [ring.int(2), one.clone()],
                [&product + ring.int(3), one.clone()],
            ],
        ];
        for [a, b, common] in cases {
            assert_eq!(
                poly::gcd(ring, &poly::mul(ring, &a, &common), &poly::mul(ring, &b, &common))
                    .unwrap(),
                monic(ring, &common)
            );
        }
    }
    let integers = &NumRing::<BigInt>::new();
    assert_eq!(
        poly::gcd(integers, &ints(integers, &[2, 5, 3]), &ints(integers, &[5, 5])),
        Ok(ints(integers, &[1, 1]))
    );
    assert_refused(
        poly::gcd(integers, &ints(integers, &[2, 5, 3]), &ints(integers, &[4, 6])),
        "monic gcd is 3",
    );
}
