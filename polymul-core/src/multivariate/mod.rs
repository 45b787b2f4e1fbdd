//! Dense polynomials in any number of variables.
//!
//! A polynomial is a row-major array with a shape: `shape[k]` terms in variable k, and the last
//! variable's exponent running fastest. A whole product costs about what a product in one variable of
//! the result's size does. In a ring with a transform, a truncated one in k variables costs at most
//! about k times that, in time and in memory.

mod boxes;
mod graded;
mod kronecker;

use crate::algebra::{FastPaths, Ring, Workspace};
use crate::mul::functions::full_len;
use crate::ring::if_widened;
use crate::{Error, memory};
use alloc::format;
use alloc::vec::Vec;
use boxes::{Job, volume};

/// Kronecker substitution may make a truncated product this many times longer than its result.
const MAX_PADDING: usize = 4;

/// The product of two arrays, and its shape.
///
/// ```
/// # use polymul_core::{Zp, multivariate};
/// // (1 + y + x)(1 + x) = 1 + y + 2x + xy + x^2
/// let (product, shape) = multivariate::mul(&Zp::new(101)?, &[1, 1, 1, 0], &[2, 2], &[1, 1], &[2, 1])?;
/// assert_eq!((product, shape), (vec![1, 1, 2, 1, 1, 0], vec![3, 2]));
/// # Ok::<(), polymul_core::Error>(())
/// ```
///
/// # Errors
///
/// A shape disagrees with its data or overflows, the shapes have different lengths, or the result has
/// more than 2^28 terms, does not fit in memory, or overflows a fixed-width integer.
pub fn mul<R: Ring>(
    ring: &R,
    a: &[R::Elem],
    a_shape: &[usize],
    b: &[R::Elem],
    b_shape: &[usize],
) -> Result<(Vec<R::Elem>, Vec<usize>), Error> {
    let shape = memory::collect(a_shape.iter().zip(b_shape).map(|(&a, &b)| full_len(a, b)))?;
    Ok((mul_truncated(ring, a, a_shape, b, b_shape, &shape)?, shape))
}

/// The terms of a product that lie within `shape`, with zeros where the product ends sooner.
///
/// ```
/// # use polymul_core::{Zp, multivariate};
/// let product = multivariate::mul_truncated(&Zp::new(101)?, &[1, 1, 1, 0], &[2, 2], &[1, 1], &[2, 1], &[2, 1])?;
/// assert_eq!(product, [1, 2]);
/// # Ok::<(), polymul_core::Error>(())
/// ```
///
/// # Errors
///
/// As for [`mul`].
pub fn mul_truncated<R: Ring>(
    ring: &R,
    a: &[R::Elem],
    a_shape: &[usize],
    b: &[R::Elem],
    b_shape: &[usize],
    shape: &[usize],
) -> Result<Vec<R::Elem>, Error> {
    for (name, terms, own) in [("a", a, a_shape), ("b", b, b_shape)] {
        let needed = size(own)?;
        if needed != terms.len() {
            let reason = format!(
                "the shape {own:?} of `{name}` has {needed} terms, but `{name}` has {}",
                terms.len()
            );
            return Err(Error::ShapeMismatch { reason });
        }
    }
    if let Some(other) = [b_shape, shape].into_iter().find(|other| other.len() != a_shape.len()) {
        let reason = format!(
            "the shapes {a_shape:?} and {other:?} have different numbers of variables; pad the shorter with 1"
        );
        return Err(Error::ShapeMismatch { reason });
    }
    let len = size(shape)?;
    memory::check_len(len)?;
    memory::for_terms(len, || {
        let widened = if_widened(ring, |wide| {
            let (a, b) = (wide.widen(a)?, wide.widen(b)?);
            wide.narrow(&mul_truncated(&wide.ring, &a, a_shape, &b, b_shape, shape)?)
        });
        if let Some(result) = widened {
            return result;
        }
        let mut out = ring.fast_paths().zeros(len)?;
        if !(out.is_empty() || a.is_empty() || b.is_empty()) {
            let job = Job::new([a, b], [a_shape, b_shape, shape]);
            ring.fast_paths()
                .with_workspace(|workspace| multiply(ring, &mut out, &job, workspace))?;
        }
        Ok(out)
    })
}

fn multiply<R: Ring>(
    ring: &R,
    out: &mut [R::Elem],
    job: &Job<'_, R::Elem>,
    workspace: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    let is_within = |first: usize, padding: usize| {
        volume(&job.packed_from(first)) <= volume(&job.reached).saturating_mul(padding)
    };
    if ring.fast_paths().embedding().is_some() {
        let grades = graded::overflowing_sizes(job).len() + 1;
        if is_within(0, grades) {
            return kronecker::multiply(ring, out, job, 0, workspace);
        } else if !is_within(0, MAX_PADDING) && graded::multiply(ring, out, job, workspace)? {
            return Ok(());
        }
    }
    let first = (0..job.shape.len()).find(|&first| is_within(first, MAX_PADDING));
    kronecker::multiply(ring, out, job, first.unwrap_or(0), workspace)
}

fn size(shape: &[usize]) -> Result<usize, Error> {
    let size = if shape.contains(&0) {
        Some(0)
    } else {
        shape.iter().try_fold(1usize, |size, &len| size.checked_mul(len))
    };
    size.ok_or_else(|| Error::ShapeOverflow { shape: shape.to_vec() })
}
