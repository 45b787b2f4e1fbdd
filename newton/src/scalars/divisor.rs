//! Division by one value, many times.

use super::checks::{Role, describe_divisor};
use alloc::string::ToString;
use polymul_core::__private::errors;
use polymul_core::{Error, Ring};

/// A unit with its inverse, or a value that some elements are exact multiples of, like an integer.
pub struct Divisor<E> {
    pub value: E,
    pub inverse: Option<E>,
}

impl<E: Clone> Divisor<E> {
    pub fn new<R: Ring<Elem = E>>(ring: &R, value: &E, what: Role<'_>) -> Result<Self, Error> {
        Self::try_new(ring, value)
            .ok_or_else(|| errors::not_invertible(what.to_string(), describe_divisor(ring, value)))
    }

    /// Refuses all but a unit.
    pub fn unit<R: Ring<Elem = E>>(ring: &R, value: &E, what: Role<'_>) -> Result<Self, Error> {
        Ok(Self { value: value.clone(), inverse: Some(inverse_of(ring, value, what)?) })
    }

    pub fn one<R: Ring<Elem = E>>(ring: &R) -> Self {
        Self { value: ring.one(), inverse: Some(ring.one()) }
    }

    /// `None` if `value` divides zero.
    pub fn try_new<R: Ring<Elem = E>>(ring: &R, value: &E) -> Option<Self> {
        let inverse = ring.inv(value);
        (inverse.is_some() || ring.div(value, value).is_some())
            .then(|| Self { value: value.clone(), inverse })
    }

    #[inline]
    pub fn divide<R: Ring<Elem = E>>(&self, ring: &R, dividend: E) -> Result<E, Error> {
        match &self.inverse {
            Some(inverse) => Ok(ring.mul(&dividend, inverse)),
            None => Self::exactly(ring, &dividend, &self.value),
        }
    }

    #[inline(never)]
    pub fn exactly<R: Ring<Elem = E>>(ring: &R, dividend: &E, divisor: &E) -> Result<E, Error> {
        ring.div(dividend, divisor).ok_or_else(|| {
            errors::inexact_division(ring.describe(dividend), ring.describe(divisor))
        })
    }
}

pub fn inverse_of<R: Ring>(ring: &R, value: &R::Elem, what: Role<'_>) -> Result<R::Elem, Error> {
    ring.inv(value)
        .ok_or_else(|| errors::not_invertible(what.to_string(), describe_divisor(ring, value)))
}
