//! Between ordinary and exponential generating functions.

use super::Series;
use super::entry::{for_length, input, output};
use crate::scalars::{Degrees, Divisor, is_finite};
use alloc::vec::Vec;
#[cfg(feature = "bigint")]
use polymul_core::__private::FastPaths;
use polymul_core::__private::{errors, if_widened, memory};
use polymul_core::{Error, Ring, Workspace};

/// The terms `k! a[k]`, as many as `a` has: the counts of which `a` is the exponential generating function.
///
/// ```
/// # use polymul_core::Zp;
/// # use polymul_newton::series;
/// let ring = Zp::new(998_244_353)?;
/// let involutions = series::times_factorials(&ring, &series::exp(&ring, &[0, 1, 499_122_177], 6)?)?;
/// assert_eq!(involutions, [1, 1, 2, 4, 10, 26]);
/// # Ok::<(), polymul_core::Error>(())
/// ```
///
/// # Errors
///
/// In floats, k! overflows and term k is below the normal range, or is zero with all later ones. It may then have
/// underflowed, and k! would make that a large error. In `f64` this needs more than 171 terms.
pub fn times_factorials<R: Ring>(ring: &R, a: &[R::Elem]) -> Result<Series<R::Elem>, Error> {
    rescale(ring, a, Direction::Times)
}

/// The terms `a[k] / k!`, as many as `a` has. This undoes [`times_factorials`].
///
/// ```
/// # use polymul_core::F64;
/// # use polymul_newton::series;
/// assert_eq!(series::over_factorials(&F64, &[1.0, 1.0, 1.0, 3.0])?, [1.0, 1.0, 0.5, 0.5]);
/// # Ok::<(), polymul_core::Error>(())
/// ```
///
/// # Errors
///
/// `a` is longer than the characteristic, or in the integers a division leaves a remainder.
pub fn over_factorials<R: Ring>(ring: &R, a: &[R::Elem]) -> Result<Series<R::Elem>, Error> {
    rescale(ring, a, Direction::Over)
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Direction {
    Times,
    Over,
}

fn rescale<R: Ring>(
    ring: &R,
    a: &[R::Elem],
    direction: Direction,
) -> Result<Series<R::Elem>, Error> {
    for_length(a.len(), || {
        let widened = if_widened(ring, |wide| {
            let mut terms = wide.widen(a)?;
            wide.explain(in_stages(&wide.ring, &mut terms, direction))?;
            wide.narrow(&terms).map(Series::from)
        });
        widened.unwrap_or_else(|| {
            let given = input(ring, a, "a")?;
            output(ring, a.len(), |terms, workspace| {
                terms[..given.len()].clone_from_slice(&given);
                match direction {
                    Direction::Times if !ring.is_exact() => refuse_underflow(ring, terms)
                        .and_then(|()| in_stages(ring, terms, direction)),
                    _ if !ring.is_exact() => in_stages(ring, terms, direction),
                    Direction::Times => {
                        times(ring, &mut terms[..given.len()]);
                        Ok(())
                    }
                    Direction::Over => over(ring, terms, workspace),
                }
            })
        })
    })
}

fn times<R: Ring>(ring: &R, terms: &mut [R::Elem]) {
    let mut factorial = ring.one();
    for (degree, term) in terms.iter_mut().enumerate().skip(2) {
        factorial = ring.mul(&factorial, &ring.int(degree as i64));
        *term = ring.mul(term, &factorial);
    }
}

fn over<R: Ring>(
    ring: &R,
    terms: &mut [R::Elem],
    workspace: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    #[cfg(feature = "bigint")]
    if let Some(Some(())) = ring
        .fast_paths()
        .if_big(|big| big.has_fractions.then(|| crate::exact::over_factorials(&big, terms)))
    {
        return Ok(());
    }
    Degrees::with(ring, terms.len(), workspace, |degrees, _| {
        let mut product = ring.one();
        let end = crate::poly_ring::trimmed(ring, terms).len();
        for (degree, term) in terms[..end].iter_mut().enumerate().skip(2) {
            product = ring.mul(&product, &degrees.inverses.unwrap_or(degrees.values)[degree]);
            *term = match degrees.inverses {
                Some(_) => ring.mul(term, &product),
                None => Divisor::exactly(ring, term, &product)?,
            };
        }
        Ok(())
    })
}

/// A term is below the normal range, or nearly, if its inverse overflows.
fn refuse_underflow<R: Ring>(ring: &R, terms: &[R::Elem]) -> Result<(), Error> {
    let (mut factorial, end) = (ring.one(), crate::poly_ring::trimmed(ring, terms).len());
    let is_tiny =
        |term| !ring.is_zero(term) && !ring.inv(term).is_some_and(|own| is_finite(ring, &own));
    for (degree, term) in terms.iter().enumerate().skip(2) {
        factorial = ring.mul(&factorial, &ring.int(degree as i64));
        if !is_finite(ring, &factorial) && (degree >= end || is_tiny(term)) {
            return Err(errors::not_finite(
                alloc::format!("{degree}!, the factor of a term that may have underflowed,"),
                "inf".into(),
                "ask for fewer terms, or use exact numbers",
            ));
        }
    }
    Ok(())
}

/// In floats and fixed-width integers, k! overflows long before a term must. So it is applied in stages
/// of one word each. A term comes to 0, to an overflow or to an error within a few hundred of them.
fn in_stages<R: Ring>(ring: &R, terms: &mut [R::Elem], direction: Direction) -> Result<(), Error> {
    let (mut stages, mut open) = (Vec::new(), 1i64);
    for (degree, term) in terms.iter_mut().enumerate().skip(2) {
        memory::reserve(&mut stages, 1)?;
        open = open.checked_mul(degree as i64).unwrap_or_else(|| {
            stages.push(ring.int(open));
            degree as i64
        });
        let original = term.clone();
        for stage in stages.iter().chain([&ring.int(open)]) {
            if ring.is_zero(term) || !is_finite(ring, term) {
                break;
            }
            *term = match direction {
                Direction::Times => ring.mul(term, stage),
                Direction::Over => ring.div(term, stage).ok_or_else(|| {
                    errors::inexact_division(ring.describe(&original), alloc::format!("{degree}!"))
                })?,
            };
        }
    }
    Ok(())
}
