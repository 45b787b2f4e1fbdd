//! `BigInt` and `BigRational` among the number types. Each function does nothing for any other.

use crate::Error;
use crate::algebra::{BigNumbers, FractionRef};
use crate::bignum::fraction::{self, Fraction};
use crate::bignum::{multiply_fractions, multiply_integers};
use crate::operations::{Mode, ProductRange};
use core::any::Any;
use num_bigint::BigInt;
use num_traits::{One, Zero};

#[inline(always)]
fn cast<T: 'static, U: 'static>(value: T) -> Option<U> {
    (&mut Some(value) as &mut dyn Any).downcast_mut::<Option<U>>()?.take()
}

#[inline(always)]
fn view<T: 'static, U: 'static>(value: &T) -> Option<&U> {
    (value as &dyn Any).downcast_ref()
}

/// An operation on borrowed operands, in whichever of the two types `T` is. The outer `None` is for any other.
#[inline(always)]
fn apply<T: 'static>(
    a: &T,
    b: &T,
    on_integers: impl FnOnce(&BigInt, &BigInt) -> Option<BigInt>,
    on_fractions: impl FnOnce(&Fraction, &Fraction) -> Option<Fraction>,
) -> Option<Option<T>> {
    match (view(a).zip(view(b)), view(a).zip(view(b))) {
        (Some((a, b)), _) => cast(on_integers(a, b)),
        (_, Some((a, b))) => cast(on_fractions(a, b)),
        _ => None,
    }
}

#[inline(always)]
pub fn add<T: 'static>(a: &T, b: &T) -> Option<T> {
    apply(a, b, |a, b| Some(a + b), |a, b| Some(fraction::add(a, b)))?
}

#[inline(always)]
pub fn sub<T: 'static>(a: &T, b: &T) -> Option<T> {
    apply(a, b, |a, b| Some(a - b), |a, b| Some(fraction::sub(a, b)))?
}

#[inline(always)]
pub fn mul<T: 'static>(a: &T, b: &T) -> Option<T> {
    apply(a, b, |a, b| Some(a * b), |a, b| Some(fraction::mul(a, b)))?
}

#[inline(always)]
pub fn div<T: 'static>(a: &T, b: &T) -> Option<Option<T>> {
    let exactly = |a: &BigInt, b: &BigInt| {
        let (quotient, remainder) = (!b.is_zero()).then(|| num_integer::Integer::div_rem(a, b))?;
        remainder.is_zero().then_some(quotient)
    };
    apply(a, b, exactly, fraction::div)
}

/// `a` is positive.
pub fn root<T: 'static>(a: &T, degree: u32) -> Option<Option<T>> {
    apply(a, a, |a, _| fraction::whole_root(a, degree), |a, _| fraction::root(a, degree))
}

pub fn big_numbers<T: 'static>() -> Option<BigNumbers<T>> {
    let integers = BigNumbers::<BigInt> {
        view: |numerator| FractionRef { numerator, denominator: None },
        element: |value| value.denom().is_one().then(|| value.into_raw().0),
        has_fractions: false,
    };
    let fractions = BigNumbers::<Fraction> {
        view: |value| FractionRef {
            numerator: value.numer(),
            denominator: Some(value.denom()).filter(|denominator| !denominator.is_one()),
        },
        element: Some,
        has_fractions: true,
    };
    cast(integers).or_else(|| cast(fractions))
}

/// Computes a range that lies within a product.
type Product<T> = fn(&mut [T], ProductRange<'_, T>, Mode) -> Result<(), Error>;

pub fn product<T: 'static>() -> Option<Product<T>> {
    cast(multiply_integers as Product<BigInt>)
        .or_else(|| cast(multiply_fractions as Product<Fraction>))
}
