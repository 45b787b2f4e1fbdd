//! Powers modulo a polynomial.

use super::division::long_division;
use super::entry::{checked_call, only};
use super::prepared::with_prepared;
use crate::poly_ring::trimmed;
use crate::scalars::Divisor;
use alloc::vec::Vec;
use polymul_core::{Error, Ring};

/// `a^e` modulo `m`, without leading zeros.
///
/// ```
/// # use polymul_core::Zp;
/// # use polymul_newton::poly;
/// // Modulo x^2 - x - 1, the powers of x hold Fibonacci's numbers.
/// assert_eq!(poly::pow_mod(&Zp::new(101)?, &[0, 1], 10, &[100, 100, 1])?, [34, 55]);
/// # Ok::<(), polymul_core::Error>(())
/// ```
///
/// # Errors
///
/// `m` is zero, or its leading coefficient is no unit.
pub fn pow_mod<R: Ring>(
    ring: &R,
    a: &[R::Elem],
    e: u64,
    m: &[R::Elem],
) -> Result<Vec<R::Elem>, Error> {
    power(ring, a, &[e], m)
}

/// [`pow_mod`] for an exponent of any size, with the feature `bigint`.
///
/// ```
/// # use polymul_core::Zp;
/// # use polymul_newton::poly;
/// let e = num_bigint::BigUint::from(103u8).pow(20);
/// assert_eq!(poly::pow_mod_big(&Zp::new(103)?, &[5, 1], &e, &[1, 0, 1])?, [5, 1]);
/// # Ok::<(), polymul_core::Error>(())
/// ```
///
/// # Errors
///
/// The same as there.
#[cfg(feature = "bigint")]
pub fn pow_mod_big<R: Ring>(
    ring: &R,
    a: &[R::Elem],
    e: &num_bigint::BigUint,
    m: &[R::Elem],
) -> Result<Vec<R::Elem>, Error> {
    power(ring, a, &e.to_u64_digits(), m)
}

fn power<R: Ring>(
    ring: &R,
    a: &[R::Elem],
    exponent: &[u64],
    m: &[R::Elem],
) -> Result<Vec<R::Elem>, Error> {
    checked_call!(ring, [a, m], |workspace| {
        let modulus = trimmed(ring, m);
        let lead = lead_of_modulus(ring, modulus)?;
        if modulus.len() == 1 {
            return Ok([Vec::new()]);
        }
        let base = long_division(ring, trimmed(ring, a), modulus)?.remainder;
        with_prepared(ring, modulus, &lead, workspace, |modulus, workspace| {
            Ok([modulus.pow(&base, exponent, workspace)?])
        })
    })
    .map(only)
}

/// The leading coefficient of a modulus without leading zeros.
pub(super) fn lead_of_modulus<R: Ring>(
    ring: &R,
    modulus: &[R::Elem],
) -> Result<Divisor<R::Elem>, Error> {
    Divisor::unit(
        ring,
        modulus.last().ok_or(Error::DivisionByZero)?,
        &"the leading coefficient of the modulus",
    )
}
