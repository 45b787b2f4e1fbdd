//! Quotient and square root of polynomials, with remainders. Both are series in 1/x.

use super::arithmetic::copied;
use super::remainder::remainder;
use crate::poly_ring::PolyRing;
use crate::scalars::Divisor;
use crate::series::entry::{input, output};
use crate::series::{WithKernel, sqrt, with_kernel};
use alloc::vec::Vec;
use polymul_core::__private::{
    Checked, FastPaths, ProductRange, Widened, errors, if_widened, memory,
};
use polymul_core::{Error, Multiplier, Ring, poly};

/// A result and its remainder.
type WithRemainder<E> = (Vec<E>, Vec<E>);

/// The quotient q and the remainder r of `a = q * b + r`, where r has a lower degree than `b`.
/// Neither has leading zeros, so the zero polynomial is empty.
///
/// ```
/// # use polymul_core::Zp;
/// # use polymul_newton::poly;
/// assert_eq!(poly::div_rem(&Zp::new(101)?, &[3, 2, 1], &[1, 1])?, (vec![1, 1], vec![2]));
/// # Ok::<(), polymul_core::Error>(())
/// ```
///
/// # Errors
///
/// `b` is zero, or its leading coefficient is no unit.
pub fn div_rem<R: Ring>(
    ring: &R,
    a: &[R::Elem],
    b: &[R::Elem],
) -> Result<WithRemainder<R::Elem>, Error> {
    with_kernel(poly::Kernel).div_rem(ring, a, b)
}

/// The root s and the remainder r of `a = s^2 + r`, where r has a lower degree than s. Neither has
/// leading zeros, and s leads with the positive root, or with the smaller residue.
///
/// ```
/// # use polymul_core::Zp;
/// # use polymul_newton::poly;
/// assert_eq!(poly::sqrt_rem(&Zp::new(101)?, &[3, 2, 1])?, (vec![1, 1], vec![2]));
/// # Ok::<(), polymul_core::Error>(())
/// ```
///
/// # Errors
///
/// The degree of `a` is odd, its leading coefficient is not the square of a unit, or 2 is no unit.
pub fn sqrt_rem<R: Ring>(ring: &R, a: &[R::Elem]) -> Result<WithRemainder<R::Elem>, Error> {
    with_kernel(poly::Kernel).sqrt_rem(ring, a)
}

impl<K: Multiplier> WithKernel<K> {
    /// `poly::div_rem` on this kernel.
    ///
    /// # Errors
    ///
    /// The same as there.
    pub fn div_rem<R: Ring>(
        &self,
        ring: &R,
        a: &[R::Elem],
        b: &[R::Elem],
    ) -> Result<WithRemainder<R::Elem>, Error> {
        memory::for_terms(a.len(), || {
            let widened = if_widened(ring, |wide| {
                narrow_both(wide, self.div_rem(&wide.ring, &wide.widen(a)?, &wide.widen(b)?))
            });
            let polys = PolyRing { ring, kernel: &self.0 };
            widened.unwrap_or_else(|| divide(polys, &input(ring, a, "a")?, &input(ring, b, "b")?))
        })
    }

    /// `poly::sqrt_rem` on this kernel.
    ///
    /// # Errors
    ///
    /// The same as there.
    pub fn sqrt_rem<R: Ring>(
        &self,
        ring: &R,
        a: &[R::Elem],
    ) -> Result<WithRemainder<R::Elem>, Error> {
        memory::for_terms(a.len(), || {
            let widened = if_widened(ring, |wide| {
                narrow_both(wide, self.sqrt_rem(&wide.ring, &wide.widen(a)?))
            });
            let polys = PolyRing { ring, kernel: &self.0 };
            widened.unwrap_or_else(|| take_root(polys, &input(ring, a, "a")?))
        })
    }
}

fn narrow_both<E>(
    wide: &Widened<E>,
    result: Result<WithRemainder<Checked>, Error>,
) -> Result<WithRemainder<E>, Error> {
    let (result, remainder) = wide.explain(result)?;
    Ok((wide.narrow(&result)?, wide.narrow(&remainder)?))
}

pub(super) struct Divided<E> {
    pub quotient: Vec<E>,
    pub remainder: Vec<E>,
}

/// [`div_rem`] for canonical polynomials without leading zeros.
pub(super) fn long_division<R: Ring>(
    ring: &R,
    a: &[R::Elem],
    b: &[R::Elem],
) -> Result<Divided<R::Elem>, Error> {
    if a.len() < b.len() {
        return Ok(Divided { quotient: Vec::new(), remainder: copied(a)? });
    }
    let (quotient, remainder) = divide(PolyRing { ring, kernel: &poly::Kernel }, a, b)?;
    Ok(Divided { quotient, remainder })
}

fn divide<R: Ring, K: Multiplier>(
    polys: PolyRing<'_, R, K>,
    a: &[R::Elem],
    b: &[R::Elem],
) -> Result<WithRemainder<R::Elem>, Error> {
    let (ring, leading) = (polys.ring, b.last().ok_or(Error::DivisionByZero)?);
    let lead = Divisor::new(ring, leading, &"the leading coefficient of the divisor")?;
    let len = (a.len() + 1).saturating_sub(b.len());
    let mut quotient = output(ring, len, |reversed, workspace| {
        workspace.with(ring, [len, len.min(b.len())], |[top_a, top_b], workspace| {
            ring.fast_paths().reverse(top_a, a);
            ring.fast_paths().reverse(top_b, b);
            // A quotient of integers is often far smaller than any bound on it, so only fractions go by primes.
            #[cfg(feature = "bigint")]
            if let Some(Some(quotient)) = ring.fast_paths().if_big(|big| {
                (big.has_fractions && K::ALLOWS_TRANSFORMS && len > 0)
                    .then(|| crate::series::div(ring, top_a, top_b, len))
            }) {
                reversed.swap_with_slice(&mut quotient?);
                return Ok(());
            }
            polys.divide(reversed, top_a, top_b, &lead, workspace)
        })
    })?;
    quotient.reverse();
    let remainder = remainder(polys, a, ProductRange::of(&quotient, b, 0), b.len() - 1)?;
    Ok((quotient.into(), remainder))
}

fn take_root<R: Ring, K: Multiplier>(
    polys: PolyRing<'_, R, K>,
    a: &[R::Elem],
) -> Result<WithRemainder<R::Elem>, Error> {
    const LEADING: &str = "the leading coefficient";
    let ring = polys.ring;
    let Some(degree) = a.len().checked_sub(1) else { return Ok((Vec::new(), Vec::new())) };
    if degree % 2 == 1 {
        sqrt::refuse_zero_divisor(ring, &a[degree], LEADING)?;
        return Err(errors::odd_degree(degree));
    }
    let mut root = output(ring, degree / 2 + 1, |reversed, workspace| {
        workspace.with(ring, [reversed.len()], |[top], workspace| {
            ring.fast_paths().reverse(top, a);
            sqrt::from_lowest_term(polys, reversed, top, LEADING, workspace)
        })
    })?;
    root.reverse();
    let remainder = remainder(polys, a, ProductRange::square(&root, 0), degree / 2)?;
    Ok((root.into(), remainder))
}
