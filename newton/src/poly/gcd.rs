//! Greatest common divisors, their cofactors, and inverses modulo a polynomial.

use super::arithmetic::multiple;
use super::division::long_division;
use super::entry::{checked_call, only};
use super::euclid::{Euclid, Keep, inverse_of_lead};
use super::powers::lead_of_modulus;
use crate::poly_ring::trimmed;
use alloc::vec::Vec;
use polymul_core::__private::errors;
use polymul_core::{Error, Ring, Workspace};

/// The monic greatest common divisor; that of two zeros is zero, which is empty.
///
/// With the feature `bigint`, it is found modulo primes over the big integers and rationals, and over towers of
/// [`Extension`](polymul_core::Extension)s of them.
///
/// ```
/// # use polymul_core::Zp;
/// # use polymul_newton::poly;
/// assert_eq!(poly::gcd(&Zp::new(101)?, &[2, 3, 1], &[6, 8, 2])?, [1, 1]);
/// # Ok::<(), polymul_core::Error>(())
/// ```
///
/// # Errors
///
/// Euclid's algorithm meets a leading coefficient that is no unit. The error shows it; modulo a composite, it shares
/// a factor with the modulus.
pub fn gcd<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Result<Vec<R::Elem>, Error> {
    checked_call!(ring, [a, b], |workspace| {
        let (a, b) = (trimmed(ring, a), trimmed(ring, b));
        #[cfg(feature = "bigint")]
        if let Some(divisor) = super::modular::gcd(ring, [a, b], workspace)? {
            return Ok([divisor]);
        }
        Ok([by_euclid(ring, a, b, workspace)?])
    })
    .map(only)
}

pub(super) fn by_euclid<R: Ring>(
    ring: &R,
    a: &[R::Elem],
    b: &[R::Elem],
    workspace: &mut Workspace<R::Elem>,
) -> Result<Vec<R::Elem>, Error> {
    let euclid = Euclid::run(ring, [a, b], 0, Keep::Remainders, workspace)?;
    let [divisor, _] = &euclid.remainders;
    divisor
        .last()
        .map_or(Ok(Vec::new()), |lead| monic(ring, divisor, &inverse_of_lead(ring, lead)?))
}

/// Its leading 1 is exact, even in floats.
fn monic<R: Ring>(ring: &R, terms: &[R::Elem], inverse: &R::Elem) -> Result<Vec<R::Elem>, Error> {
    let mut terms = multiple(ring, terms, inverse)?;
    if let Some(lead) = terms.last_mut() {
        *lead = ring.one();
    }
    Ok(terms)
}

/// `[g, s, t]`, where g is the [`gcd`] and `g = s a + t b`. The cofactors are those of the lowest degrees.
///
/// ```
/// # use polymul_core::Zp;
/// # use polymul_newton::poly;
/// let [g, s, t] = poly::xgcd(&Zp::new(101)?, &[1, 0, 1], &[0, 1])?;
/// assert_eq!((g, s, t), (vec![1], vec![1], vec![0, 100]));
/// # Ok::<(), polymul_core::Error>(())
/// ```
///
/// # Errors
///
/// As for [`gcd`].
pub fn xgcd<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Result<[Vec<R::Elem>; 3], Error> {
    checked_call!(ring, [a, b], |workspace| {
        let pair = [trimmed(ring, a), trimmed(ring, b)];
        #[cfg(feature = "bigint")]
        if let Some(parts) = super::modular::xgcd(ring, pair, workspace)? {
            return Ok(parts);
        }
        with_cofactors(ring, pair, workspace)
    })
}

/// [`xgcd`] by Euclid's algorithm, for polynomials without leading zeros.
pub(super) fn with_cofactors<R: Ring>(
    ring: &R,
    pair: [&[R::Elem]; 2],
    workspace: &mut Workspace<R::Elem>,
) -> Result<[Vec<R::Elem>; 3], Error> {
    let euclid = Euclid::run(ring, pair, 0, Keep::Cofactors, workspace)?;
    let [divisor, _] = &euclid.remainders;
    let Some(lead) = divisor.last() else { return Ok(Default::default()) };
    let (inverse, [s, t]) = (inverse_of_lead(ring, lead)?, euclid.cofactors(0, workspace)?);
    Ok([
        monic(ring, divisor, &inverse)?,
        multiple(ring, &s, &inverse)?,
        multiple(ring, &t, &inverse)?,
    ])
}

/// The inverse of `a` modulo `m`, without leading zeros.
///
/// ```
/// # use polymul_core::Zp;
/// # use polymul_newton::poly;
/// assert_eq!(poly::inv_mod(&Zp::new(101)?, &[0, 1], &[1, 0, 1])?, [0, 100]);
/// # Ok::<(), polymul_core::Error>(())
/// ```
///
/// # Errors
///
/// `m` is zero, the two have a common factor, or as for [`gcd`].
pub fn inv_mod<R: Ring>(ring: &R, a: &[R::Elem], m: &[R::Elem]) -> Result<Vec<R::Elem>, Error> {
    checked_call!(ring, [a, m], |workspace| {
        let modulus = trimmed(ring, m);
        lead_of_modulus(ring, modulus)?;
        if modulus.len() == 1 {
            return Ok([Vec::new()]);
        }
        let residue = long_division(ring, trimmed(ring, a), modulus)?.remainder;
        #[cfg(feature = "bigint")]
        if let Some([divisor, _, inverse]) =
            super::modular::xgcd(ring, [modulus, &residue], workspace)?
        {
            return if divisor.len() == 1 {
                Ok([inverse])
            } else {
                Err(errors::not_coprime(divisor.len() - 1))
            };
        }
        let euclid = Euclid::run(ring, [modulus, &residue], 1, Keep::Cofactors, workspace)?;
        let [divisor, last] = &euclid.remainders;
        let constant = last.first().ok_or_else(|| errors::not_coprime(divisor.len() - 1))?;
        Ok([multiple(
            ring,
            &euclid.second_cofactor(1, workspace)?,
            &inverse_of_lead(ring, constant)?,
        )?])
    })
    .map(only)
}
