//! Arithmetic on fractions in lowest terms, with the smallest gcds that keep them so (Knuth, 4.5.1).

use super::gcd::gcd;
use alloc::borrow::Cow;
use num_bigint::{BigInt, Sign};
use num_rational::Ratio;
use num_traits::{One, Zero};

/// num-rational's `BigRational`.
pub type Fraction = Ratio<BigInt>;

fn common_factor(a: &BigInt, b: &BigInt) -> BigInt {
    gcd(a.magnitude(), b.magnitude()).into()
}

fn over<'a>(a: &'a BigInt, factor: &BigInt) -> Cow<'a, BigInt> {
    if factor.is_one() { Cow::Borrowed(a) } else { Cow::Owned(a / factor) }
}

/// The two have no common factor.
fn from_coprime(numerator: BigInt, denominator: BigInt) -> Fraction {
    match (numerator.sign(), denominator.sign()) {
        (Sign::NoSign, _) => Fraction::zero(),
        (_, Sign::Minus) => Ratio::new_raw(-numerator, -denominator),
        _ => Ratio::new_raw(numerator, denominator),
    }
}

/// `a + b`.
pub fn add(a: &Fraction, b: &Fraction) -> Fraction {
    combine(a, b, |a, b| a + b)
}

/// `a - b`.
pub fn sub(a: &Fraction, b: &Fraction) -> Fraction {
    combine(a, b, |a, b| a - b)
}

fn combine(a: &Fraction, b: &Fraction, operation: fn(&BigInt, &BigInt) -> BigInt) -> Fraction {
    if a.denom().is_one() && b.denom().is_one() {
        return operation(a.numer(), b.numer()).into();
    }
    let shared = common_factor(a.denom(), b.denom());
    let (only_a, only_b) = (over(a.denom(), &shared), over(b.denom(), &shared));
    let numerator = operation(&(a.numer() * &*only_b), &(b.numer() * &*only_a));
    let cancelled = common_factor(&numerator, &shared);
    let denominator = &*only_a * &*over(b.denom(), &cancelled);
    from_coprime(if cancelled.is_one() { numerator } else { numerator / cancelled }, denominator)
}

/// `a * b`.
pub fn mul(a: &Fraction, b: &Fraction) -> Fraction {
    times_ratio(a, b.numer(), b.denom())
}

/// `a / b`, unless `b` is 0.
pub fn div(a: &Fraction, b: &Fraction) -> Option<Fraction> {
    (!b.is_zero()).then(|| times_ratio(a, b.denom(), b.numer()))
}

fn times_ratio(a: &Fraction, numerator: &BigInt, denominator: &BigInt) -> Fraction {
    if a.is_zero() || numerator.is_zero() {
        return Fraction::zero();
    }
    let first = common_factor(a.numer(), denominator);
    let second = common_factor(numerator, a.denom());
    from_coprime(
        &*over(a.numer(), &first) * &*over(numerator, &second),
        &*over(a.denom(), &second) * &*over(denominator, &first),
    )
}

/// The root of an integer that is not negative, if it has one.
pub fn whole_root(a: &BigInt, degree: u32) -> Option<BigInt> {
    let root = a.magnitude().nth_root(degree);
    (root.pow(degree) == *a.magnitude()).then(|| root.into())
}

/// The root of a fraction that is not negative, if it has one.
pub fn root(a: &Fraction, degree: u32) -> Option<Fraction> {
    let shared = common_factor(a.numer(), a.denom());
    let of = |part: &BigInt| whole_root(&over(part, &shared), degree);
    Some(Ratio::new_raw(of(a.numer())?, of(a.denom())?))
}
