//! Inverse and quotient: the checks in front of the shared steps.

use super::entry::{constant_term, valuation};
use crate::poly_ring::PolyRing;
use crate::scalars::Divisor;
use alloc::format;
use polymul_core::__private::{errors, view};
use polymul_core::{Error, Multiplier, Ring, Workspace};

pub fn inv<R: Ring, K: Multiplier>(
    polys: PolyRing<'_, R, K>,
    out: &mut [R::Elem],
    a: &[R::Elem],
    workspace: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    let lead = Divisor::new(
        polys.ring,
        &constant_term(polys.ring, a),
        &"the constant term of the series to invert",
    )?;
    polys.invert(out, a, &lead, workspace)
}

pub fn div<R: Ring, K: Multiplier>(
    polys: PolyRing<'_, R, K>,
    out: &mut [R::Elem],
    a: &[R::Elem],
    b: &[R::Elem],
    workspace: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    let (a, b, lead) = without_common_power(polys.ring, a, b)?;
    polys.divide(out, a, b, &lead, workspace)
}

/// A dividend, a divisor, and the constant term of that.
type Cancelled<'a, E> = (&'a [E], &'a [E], Divisor<E>);

/// Cancels the power of x that the divisor starts with.
pub fn without_common_power<'a, R: Ring>(
    ring: &R,
    a: &'a [R::Elem],
    b: &'a [R::Elem],
) -> Result<Cancelled<'a, R::Elem>, Error> {
    let shift = valuation(ring, b).ok_or(Error::DivisionByZero)?;
    if let Some(lower) = valuation(ring, view(a, 0, shift)) {
        let reason = format!(
            "the dividend starts at x^{lower} and the divisor at x^{shift}; multiply the dividend by x^{}",
            shift - lower
        );
        return Err(errors::not_a_power_series(reason));
    }
    let lead = Divisor::new(ring, &b[shift], &"the lowest term of the divisor")?;
    Ok((view(a, shift, usize::MAX), &b[shift..], lead))
}
