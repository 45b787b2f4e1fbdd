//! What is particular to `Mod`, `NumRing` and `BigZp`.

use crate::support::*;
use num_bigint::{BigInt, BigUint};
use num_complex::Complex;
use num_rational::{BigRational, Ratio};
use num_traits::{One, Zero};
use polymul::{
    BigZp, F64, Mod, ModRing, NumRing, Ring, Zp, multivariate, ode_solver, ode_system, poly, series,
};

type Small = Mod<101>;

#[test]
fn mod_has_operators_text_and_identities() {
    let (a, b) = (Small::new(205), Small::from(-5));
    assert_eq!([a + b, a - b, a * b, a / b, -a].map(Small::value), [99, 8, 86, 60, 98]);
    let mut c = a;
    c *= &b;
    c += Small::one();
    assert_eq!((c.to_string(), format!("{c:>4}")), ("87".into(), "  87".into()));
    assert_eq!(
        ((1..=100).map(Small::new).product::<Small>(), (1..=100).map(Small::new).sum::<Small>()),
        (-Small::one(), Small::zero())
    );
    assert_eq!(" -101000000000000000000000001\n".parse(), Ok(Small::new(100)));
    for text in ["", "-", "1.5", "1 2"] {
        assert_refused(text.parse::<Small>(), "is not an integer");
    }
    assert_eq!(
        (Mod::<10>::new(4).inv(), Mod::<{ u64::MAX }>::from(i64::MIN).value()),
        (None, (1 << 63) - 1)
    );
}

#[test]
fn integers_divide_exactly_or_say_so() {
    let ring = NumRing::<i64>::new();
    assert_eq!(series::sqrt(&ring, &[1, -4], 5).unwrap(), [1, -2, -2, -4, -10]);
    assert_eq!(series::div(&ring, &[4, 6, 2], &[2, 2], 3).unwrap(), [2, 1, 0]);
    assert_eq!(series::integral(&ring, &[1, 2, 3], 4).unwrap(), [0, 1, 1, 1]);
    assert_eq!(poly::div_rem(&ring, &[1, 4, 4], &[0, 2]).unwrap(), (vec![2, 2], vec![1]));
    assert_eq!(ode_solver!(2u = 4x).solve(&ring, &[5], 3).unwrap(), [5, 0, 1]);
    assert_eq!(series::pow(&ring, &[1, 1 << 31], 2, 3).unwrap(), [1, 1 << 32, 1 << 62]);
    assert_refused(series::exp(&ring, &[0, 1], 3), "1 is not divisible by 2");
    assert_refused(series::inv(&ring, &[2, 1], 3), "1 is not divisible by 2");
    assert_refused(ode_solver!(u = t).solve(&ring, &[1], 3), "1 is not divisible by 2");
    assert_refused(
        ode_solver!(u = t / 2).solve(&NumRing::<BigInt>::new(), &[1.into()], 3),
        "is 2, which is no unit",
    );
    assert_refused(series::sqrt(&ring, &[8], 1), "no square");
}

#[test]
#[rustfmt::skip::macros(ode_solver, ode_system)]
fn fixed_width_terms_are_right_as_far_as_they_fit() {
    fn catalan<R: Ring>(ring: &R, n: usize) -> Result<polymul::Series<R::Elem>, polymul::Error> {
        ode_solver!("C = 1 + x C^2").solve(ring, &[ring.one()], n)
    }
    let exact = catalan(&NumRing::<BigInt>::new(), 70).unwrap();
    macro_rules! check {
        ($($integer:ty: $fitting:literal),*) => {$(
            let ring = NumRing::<$integer>::new();
            assert!(catalan(&ring, $fitting).unwrap().into_iter().map(BigInt::from).eq(exact[..$fitting].iter().cloned()));
            for n in [$fitting + 1, 3000] {
                assert_refused(catalan(&ring, n), &format!("coefficient {} of the result", $fitting));
                assert_refused(catalan(&ring, n), concat!("overflows `", stringify!($integer), "`; use `BigInt`"));
            }
        )*};
    }
    check!(i8: 6, i32: 20, i64: 36, i128: 69);
}

#[test]
fn every_call_that_returns_a_result_notices_an_overflow() {
    const BIG: i64 = 1 << 40;
    let ring = &NumRing::<i64>::new();
    for result in [
        series::inv(ring, &[1, BIG], 3),
        series::div(ring, &[i64::MIN], &[-1], 1),
        series::sqrt(ring, &[1, 4 * BIG], 3),
        series::log(ring, &[1, BIG], 3),
        series::exp(ring, &[0, BIG], 3),
        series::pow(ring, &[2], 200, 1),
        series::compose(ring, &[0, 0, 1], &[0, BIG], 3),
        series::revert(ring, &[0, 1, BIG], 4),
        series::derivative(ring, &[0, 0, i64::MAX], 2),
        series::sin_cos(ring, &[0, BIG], 3).map(|both| both.1),
        ode_solver!(u = 10000000000000000000).solve(ring, &[0], 2),
        ode_system!("a' = b^2; b' = 0").solve(ring, &[0, BIG], 2).map(|[a, _]| a),
        poly::div_rem(ring, &[0, 0, 1], &[BIG, 1]).map(|both| both.1.into()),
        poly::sqrt_rem(ring, &[0, 2 * BIG, 1]).map(|both| both.1.into()),
        multivariate::mul(ring, &[BIG], &[1], &[BIG], &[1]).map(|both| both.0.into()),
    ] {
        assert_refused(result, "overflows `i64`");
    }
    assert_refused(NumRing::<i8>::new().ratio(1000, 2), "overflows `i8`");
    assert_eq!(NumRing::<i8>::new().ratio(1000, 500), Ok(2));
    // Values on the way may be larger than the type.
    assert_eq!(series::compose(ring, &[0, -BIG, 1], &[BIG], 1).unwrap(), [0]);
}

#[test]
fn fractions_and_complex_forms_of_fixed_width_do_too() {
    let (fractions, gaussian) = (NumRing::<Ratio<i64>>::new(), NumRing::<Complex<i32>>::new());
    let x = [fractions.zero(), fractions.one()];
    assert_eq!(series::exp(&fractions, &x, 21).unwrap()[20], Ratio::new(1, (1..=20).product()));
    assert_refused(series::exp(&fractions, &x, 22), "coefficient 21 of the result overflows `i64`");
    let divisor = [gaussian.one(), Complex::new(-1, -1)];
    assert_eq!(series::inv(&gaussian, &divisor, 62).unwrap()[61], Complex::new(-1 << 30, -1 << 30));
    assert_refused(series::inv(&gaussian, &divisor, 65), "overflows `i32`");
    let both = NumRing::<Complex<Ratio<i32>>>::new();
    let inverse =
        series::inv(&both, &[Complex::new(Ratio::new(1, 2), Ratio::new(1, 3))], 1).unwrap();
    assert_eq!(inverse, [Complex::new(Ratio::new(18, 13), Ratio::new(-12, 13))]);
}

#[test]
fn complex_quotients_keep_the_whole_range() {
    let (doubles, singles) = (NumRing::<Complex<f64>>::new(), NumRing::<Complex<f32>>::new());
    for size in [1e155, 3e-162, 1e-170, 1e300, 1e-300] {
        for (direction, inverse) in [((1.0, 0.0), (1.0, 0.0)), ((3.0, 4.0), (0.12, -0.16))] {
            let value = Complex::new(direction.0, direction.1) * size;
            let found = series::inv(&doubles, &[value], 1).unwrap()[0];
            assert!((found * size - Complex::new(inverse.0, inverse.1)).norm() < 1e-15, "{value}");
        }
    }
    for value in [Complex::new(1e20, 0.0), Complex::new(1e20, -3e25), Complex::new(1e-30, 1e-30)] {
        assert!((series::div(&singles, &[value], &[value], 1).unwrap()[0] - 1.0).norm() < 1e-6);
    }
    assert_refused(ode_solver!(u = t / (1 + t * t)).solve(&F64, &[1e200], 2), "overflows");
}

#[test]
fn messages_about_zeros_and_nilpotents_are_true() {
    let ring = Zp::new(9).unwrap();
    assert_refused(series::sqrt(&ring, &[0, 6, 1], 2), "needs a ring without nilpotents");
    assert_refused(poly::sqrt_rem(&ring, &[1, 6]), "needs a ring without nilpotents");
    assert_refused(series::sqrt(&ring, &[0, 2, 1], 2), "no power series");
    for result in [
        series::inv(&F64, &[-0.0, 1.0], 2),
        series::revert(&F64, &[0.0, 0.0, 1.0], 2),
        ode_solver!(u = 1 / t).solve(&F64, &[0.0], 2),
        F64.ratio(1, 0).map(|value| vec![value].into()),
    ] {
        assert_refused(result, "is 0, and nothing can be divided by zero");
    }
}

#[test]
fn exact_roots_of_any_size() {
    let ring = NumRing::<BigRational>::new();
    let root = BigRational::new(BigInt::from(7).pow(400) + 1, BigInt::from(3).pow(50));
    assert_eq!(ring.root(&(&root * &root), 2), Some(root.clone()));
    assert_eq!(ring.root(&-root.pow(3), 3), Some(-root));
    assert_eq!([ring.root(&ring.int(2), 2), ring.root(&ring.int(-4), 2)], [None, None]);
    assert_eq!(
        series::sqrt(&ring, &[ring.ratio(4, 9).unwrap(), ring.one()], 2).unwrap().to_string(),
        "2/3 + 3/4*x + O(x^2)"
    );
}

#[test]
#[rustfmt::skip::macros(ode_solver, ode_system)]
fn inexact_numbers_keep_the_accurate_default_and_have_functions() {
    let (singles, complex) = (NumRing::<f32>::new(), NumRing::<Complex<f64>>::new());
    let padded = |start: [f32; 2]| [&start[..], &[0.0; 998]].concat();
    assert_eq!(poly::mul(&singles, &padded([1e30, 0.125]), &padded([1.0, 0.0]))[1], 0.125);
    assert_eq!(series::sqrt(&complex, &[complex.int(-4)], 1).unwrap().to_string(), "(0+2i) + O(x)");
    assert!(
        (series::exp(&complex, &[Complex::i() * std::f64::consts::PI], 1).unwrap()[0] + 1.0).norm()
            < 1e-15
    );
    assert_eq!(series::sin_cos(&singles, &[1.0], 1).unwrap().0, [1f32.sin()]);
    assert_refused(series::log(&singles, &[-1.0], 2), "log(-1)");
    assert_refused(series::inv(&complex, &[Complex::new(1.0, f64::NAN)], 2), "NaN");
    assert!(ode_solver!(u^2 = t).solve(&singles, &[2.0, 2f32.sqrt()], 3).is_ok());
}

#[test]
fn big_moduli_are_checked_and_have_roots() {
    assert_refused(BigZp::<2>::new(&1u8.into()), "too small");
    assert_refused(BigZp::<2>::new(&(BigUint::one() << 100u8)), "is even");
    assert_refused(
        BigZp::<2>::new(&((BigUint::one() << 128u8) + 1u8)),
        "129 bits, too wide for 2 limbs of 64; use BigZp::<3>",
    );
    assert_refused(BigZp::<0>::new(&3u8.into()), "too wide");
    let ring = BigZp::<4>::new(&((BigUint::one() << 255u8) - 19u8)).unwrap();
    let root = ring.root(&ring.int(-1), 2).unwrap();
    assert!(ring.mul(&root, &root) == ring.int(-1) && ring.lift(&root) < ring.modulus() >> 1u8);
    assert_refused(series::sqrt(&ring, &[ring.int(2)], 1), "is 2, which is no square");
}

#[test]
fn word_size_square_roots_are_the_smallest() {
    for modulus in [17, 641, 9 * 49, 3 * 5 * 7 * 11, 101 * 103] {
        let ring = Zp::new(modulus).unwrap();
        for unit in (1..modulus.min(700)).filter(|unit| ring.inv(unit).is_some()) {
            assert_eq!(
                ring.root(&unit, 2),
                (0..modulus).find(|root| root * root % modulus == unit),
                "{unit} modulo {modulus}"
            );
        }
    }
    let ring = Zp::new(4_294_967_291 * 4_294_967_279).unwrap();
    let square = ring.mul(&PRIME_60, &PRIME_60);
    assert_eq!(ring.root(&square, 2).map(|root| ring.mul(&root, &root)), Some(square));
}

#[test]
fn rings_and_workspaces_cross_threads() {
    fn shared<T: Send + Sync>() {}
    shared::<(
        Zp,
        F64,
        ModRing<7>,
        NumRing<BigInt>,
        BigZp<4>,
        polymul::Workspace<u64>,
        polymul::Error,
    )>();
    let (ring, a) = (Zp::new(7_340_033).unwrap(), Random(14).residues(7_340_033, 600));
    let squares = std::thread::scope(|scope| {
        [(); 4]
            .map(|()| scope.spawn(|| poly::square(&ring, &a)))
            .map(|thread| thread.join().unwrap())
    });
    assert!(squares.iter().all(|square| *square == schoolbook(7_340_033, &a, &a)));
}
