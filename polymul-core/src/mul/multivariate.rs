//! Dense polynomials in any number of variables.
//!
//! A polynomial is a row-major array with a shape: `shape[k]` terms in variable k, and the last
//! variable's exponent running fastest. Products are by Kronecker substitution, so they cost about
//! what a product in one variable of the result's size does.

use super::{Fastest, Multiplier};
use crate::Error;
use crate::algebra::{Ring, try_zeros};
use crate::simd::Mode;
use alloc::format;
use alloc::vec::Vec;

/// A product takes at most about this many times the memory of its result.
const MEMORY_FACTOR: usize = 8;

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
/// more than 2^28 terms or does not fit in memory.
pub fn mul<R: Ring>(
    ring: &R,
    a: &[R::Elem],
    a_shape: &[usize],
    b: &[R::Elem],
    b_shape: &[usize],
) -> Result<(Vec<R::Elem>, Vec<usize>), Error> {
    let shape = product_shape(a_shape, b_shape);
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
    let mut out = try_zeros(ring, size(shape)?, MEMORY_FACTOR)?;
    if out.is_empty() || a.is_empty() || b.is_empty() {
        return Ok(out);
    }

    // Only the first variable can be cut short; the others need room for the whole product.
    let [a_used, b_used] = [a_shape, b_shape].map(|own| overlap(own, shape));
    let mut packed = product_shape(&a_used, &b_used);
    packed.iter_mut().zip(shape).take(1).for_each(|(whole, &wanted)| *whole = wanted.min(*whole));
    let mut whole =
        if packed == shape { Vec::new() } else { try_zeros(ring, size(&packed)?, MEMORY_FACTOR)? };
    ring.with_workspace(|workspace| {
        workspace.with(
            ring,
            [&a_used, &b_used].map(|used| span(used, &packed)),
            |[left, right], workspace| {
                for (spread, terms, own, used) in
                    [(&mut *left, a, a_shape, &a_used), (&mut *right, b, b_shape, &b_used)]
                {
                    copy_box(ring, spread, &packed, terms, own, used);
                }
                Fastest.mul_into(
                    ring,
                    if packed == shape { &mut out } else { &mut whole },
                    left,
                    right,
                    workspace,
                );
            },
        );
    });
    if packed != shape {
        copy_box(ring, &mut out, shape, &whole, &packed, &overlap(&packed, shape));
    }
    Ok(out)
}

fn size(shape: &[usize]) -> Result<usize, Error> {
    let size = if shape.contains(&0) {
        Some(0)
    } else {
        shape.iter().try_fold(1usize, |size, &len| size.checked_mul(len))
    };
    size.ok_or_else(|| Error::ShapeOverflow { shape: shape.to_vec() })
}

fn product_shape(a: &[usize], b: &[usize]) -> Vec<usize> {
    a.iter().zip(b).map(|(&a, &b)| super::functions::full_len(a, b)).collect()
}

fn overlap(a: &[usize], b: &[usize]) -> Vec<usize> {
    a.iter().zip(b).map(|(a, b)| *a.min(b)).collect()
}

/// How far a box at the origin reaches into an array of this shape.
fn span(extent: &[usize], shape: &[usize]) -> usize {
    extent.iter().zip(shape).fold(0, |offset, (extent, len)| offset * len + extent - 1) + 1
}

/// Copies the box `extent` at the origin from one array to another, and clears the rest of `to`, which
/// may end with the box.
fn copy_box<R: Ring>(
    ring: &R,
    to: &mut [R::Elem],
    to_shape: &[usize],
    from: &[R::Elem],
    from_shape: &[usize],
    extent: &[usize],
) {
    // Variables with one term throughout are skipped, which bounds the depth of the recursion.
    let first =
        to_shape.iter().zip(from_shape).position(|lens| lens != (&1, &1)).unwrap_or(extent.len());
    let [rows, inner @ ..] = &extent[first..] else { return ring.update(to, from, Mode::Set) };
    if inner.is_empty() {
        return ring.update(to, &from[..*rows], Mode::Set);
    }
    let (to_shape, from_shape) = (&to_shape[first + 1..], &from_shape[first + 1..]);
    let mut sources = from.chunks(from_shape.iter().product()).take(*rows);
    for row in to.chunks_mut(to_shape.iter().product()) {
        match sources.next() {
            Some(source) => copy_box(ring, row, to_shape, source, from_shape, inner),
            None => row.fill(ring.zero()),
        }
    }
}
