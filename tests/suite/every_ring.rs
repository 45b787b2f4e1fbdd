//! One suite of products, series identities and equations, on every ring.

use crate::schemes::{deep_karatsuba, toom3};
use crate::support::*;
use num_bigint::{BigInt, BigUint};
use num_complex::Complex;
use num_rational::BigRational;
use polymul::{
    BigZp, F64, Method, ModRing, NumRing, Ring, Zp, multivariate, ode_solver, ode_system, poly,
    relaxed, series,
};

#[path = "../../examples/custom_ring/field.rs"]
mod field;

#[track_caller]
fn assert_same<R: Ring>(ring: &R, found: &[R::Elem], expected: &[R::Elem]) {
    assert_eq!(found.len(), expected.len());
    for (degree, (found, expected)) in found.iter().zip(expected).enumerate() {
        let close = [expected, &ring.one()]
            .into_iter()
            .any(|scale| ring.is_negligible(&ring.sub(found, expected), scale));
        assert!(close, "degree {degree}: {} for {}", ring.describe(found), ring.describe(expected));
    }
}

/// The first `n` terms of a product, from the ring's scalar operations alone.
fn naive<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem], n: usize) -> Vec<R::Elem> {
    let term = |k: usize| {
        a.iter()
            .take(k + 1)
            .enumerate()
            .filter_map(|(i, a)| Some(ring.mul(a, b.get(k - i)?)))
            .fold(ring.zero(), |sum, term| ring.add(&sum, &term))
    };
    (0..n).map(term).collect()
}

/// `element(k)` is term k of the operands, and the series have `n` terms.
#[rustfmt::skip::macros(ode_solver, ode_system)]
fn suite<R: Ring>(ring: &R, n: usize, mut element: impl FnMut(usize) -> R::Elem) {
    let (mut a, b): (Vec<_>, Vec<_>) =
        ((0..n).map(&mut element).collect(), (0..2 * n).map(&mut element).collect());
    a[0] = ring.one();
    let (product, square) = (naive(ring, &a, &b, 3 * n - 1), naive(ring, &a, &a, 2 * n - 1));
    let same = |found: &[R::Elem], expected: &[R::Elem]| assert_same(ring, found, expected);
    same(&poly::mul(ring, &a, &b), &product);
    same(&poly::square(ring, &a), &square);
    same(&poly::mul_middle(ring, &a, &b), &product[n - 1..2 * n]);
    same(&poly::mul_quarter(ring, &a, &b, n / 2), &product[n / 2..n / 2 * 2]);
    same(&deep_karatsuba::mul_short(ring, &a, &b, n), &product[..n]);
    same(&toom3::square(ring, &a[..9]), &naive(ring, &a[..9], &a[..9], 17));
    same(&multivariate::mul(ring, &a, &[1, n], &b, &[1, 2 * n]).unwrap().0, &product);
    let mut online = relaxed::Product::new(ring);
    same(
        &a.iter().zip(&b).map(|(a, b)| online.push(a.clone(), b.clone())).collect::<Vec<_>>(),
        &product[..n],
    );

    same(&series::div(ring, &product, &a, n).unwrap(), &b[..n]);
    same(&series::sqrt(ring, &square, n).unwrap(), &a);
    same(&series::pow(ring, &a, 3, n).unwrap(), &naive(ring, &square, &a, n));
    same(
        &series::inv(ring, &series::inv(ring, &a, n.min(18)).unwrap(), n.min(18)).unwrap(),
        &a[..n.min(18)],
    );
    let shifted = [&[ring.zero()], &a[..]].concat();
    same(
        &series::compose(ring, &shifted, &series::revert(ring, &shifted, 11).unwrap(), 11).unwrap(),
        &naive(ring, &ints(ring, &[0, 1]), &[ring.one()], 11),
    );

    let ones = vec![ring.one(); n];
    same(&ode_solver!(u = t^2).solve(ring, &[ring.one()], n).unwrap(), &ones);
    same(&ode_solver!(f^2 = g(x), g = square).solve(ring, &[ring.one()], n).unwrap(), &a);
    same(&ode_system!(dp/dx = p*q; dq/dx = p^2).solve(ring, &ones[..2], n).unwrap()[1], &ones);
    if ring.ratio(1, 6).is_ok() {
        same(&series::exp(ring, &series::log(ring, &a, n).unwrap(), n).unwrap(), &a);
        same(
            &ode_solver!(u = t^2).method(Method::Newton).solve(ring, &[ring.one()], n).unwrap(),
            &ones,
        );
    }
}

fn small<R: Ring>(ring: &R) -> impl FnMut(usize) -> R::Elem {
    let mut random = Random(10);
    move |_| ring.int(random.word() as i64 % 3)
}

/// Terms that shrink, so that quotients stay of moderate size.
fn shrinking(k: usize) -> f64 {
    (k as f64).cos() * 0.4f64.powi(k as i32)
}

#[test]
fn word_size_residues() {
    let mut random = Random(11);
    for ring in rings(PRIME_64) {
        suite(&ring, 300, |_| random.word() % PRIME_64);
    }
    suite(&ModRing::<NTT_PRIME>::new(), 300, |_| random.word().into());
    suite(&ModRing::<PRIME_60>::new(), 300, |_| random.word().into());
}

fn big_suite<const LIMBS: usize>(modulus: BigUint, n: usize) {
    let mut random = Random(12);
    for backend in backends() {
        let ring = BigZp::<LIMBS>::new(&modulus).unwrap().with_backend(backend);
        let mut number =
            || (0..=LIMBS).fold(BigUint::ZERO, |high, _| (high << 64u8) + random.word());
        // The suite's oracle is the ring's scalar arithmetic, so that is checked first.
        for (a, b) in [(number(), number()), (&modulus - 1u8, &modulus - 1u8)] {
            let (x, y) = (ring.reduce(&a), ring.reduce(&b));
            assert_eq!(ring.lift(&ring.mul(&x, &y)), &a * &b % &modulus);
            assert_eq!(ring.lift(&ring.add(&x, &y)), (&a + &b) % &modulus);
            assert_eq!(ring.add(&ring.sub(&x, &y), &y), x);
        }
        suite(&ring, n, |_| ring.reduce(&number()));
        // The largest Montgomery form, which is what the kernels see.
        let largest =
            ring.neg(&ring.inv(&ring.reduce(&(BigUint::from(1u8) << (64 * LIMBS)))).unwrap());
        for len in [12, n] {
            assert_same(
                &ring,
                &poly::square(&ring, &vec![largest; len]),
                &naive(&ring, &vec![largest; len], &vec![largest; len], 2 * len - 1),
            );
        }
    }
}

fn below_power_of_two(bits: u32, less: u32) -> BigUint {
    (BigUint::from(1u8) << bits) - less
}

#[test]
fn big_residues() {
    big_suite::<1>(PRIME_64.into(), 70);
    big_suite::<2>(BigUint::from(u64::MAX) + 14u8, 70);
    big_suite::<3>(NTT_PRIME.into(), 70);
    big_suite::<4>(below_power_of_two(255, 19), 200);
    big_suite::<4>(below_power_of_two(256, 189), 70);
}

#[test]
fn very_big_residues() {
    big_suite::<9>(below_power_of_two(521, 1), 50);
    big_suite::<16>(below_power_of_two(1024, 105), 50);
}

#[test]
fn exact_numbers() {
    let (rationals, integers, words) =
        (NumRing::<BigRational>::new(), NumRing::<BigInt>::new(), NumRing::<i64>::new());
    suite(&rationals, 36, |k| rationals.ratio(k as i64 % 5 - 2, 1 + k as i64 % 2).unwrap());
    suite(&integers, 50, small(&integers));
    suite(&words, 40, small(&words));
}

#[test]
fn floats() {
    suite(&F64, 70, shrinking);
    suite(&NumRing::<f32>::new(), 20, |k| shrinking(k) as f32);
    suite(&NumRing::<Complex<f64>>::new(), 40, |k| Complex::new(shrinking(k), shrinking(k + 1)));
}

#[test]
fn a_users_own_ring() {
    let (ring, mut random) = (field::Gaussian(Zp::new((1 << 31) - 1).unwrap()), Random(13));
    suite(&ring, 80, |_| field::Element {
        real: random.word() >> 34,
        imaginary: random.word() >> 34,
    });
}
