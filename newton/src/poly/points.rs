//! Values at points, and the polynomials that points determine.

use super::arithmetic::{copied, trim};
use super::entry::{checked_call, only, unchecked_call};
use super::tree::Tree;
use crate::poly_ring::trimmed;
use crate::scalars::Divisor;
use crate::series::entry::canonical;
use alloc::format;
use alloc::vec::Vec;
use polymul_core::__private::{Elements, FastPaths, Sum, errors, memory};
use polymul_core::{Error, Ring, Workspace};

/// With fewer points or fewer terms, each point is taken alone.
const FEWEST_FOR_TREE: usize = 12;

/// A short polynomial is evaluated at this many points at a time.
const LEAST_SHARE: usize = 128;

/// A long polynomial over residues is evaluated in blocks of this many terms, each reduced once.
const BLOCK: usize = 16;

/// Over big numbers, Horner's rule takes blocks of this many terms.
#[cfg(feature = "bigint")]
const BIG_BLOCK: usize = 64;

/// The value of `a` at `x`.
///
/// ```
/// # use polymul_core::Zp;
/// # use polymul_newton::poly;
/// assert_eq!(poly::evaluate(&Zp::new(101)?, &[1, 2, 3], &5), 86);
/// # Ok::<(), polymul_core::Error>(())
/// ```
pub fn evaluate<R: Ring>(ring: &R, a: &[R::Elem], x: &R::Elem) -> R::Elem {
    #[cfg(feature = "bigint")]
    if a.len() > 2 * BIG_BLOCK && ring.fast_paths().big_tower().is_some() {
        return unchecked_call(ring, |workspace| by_halves(ring, a, x, workspace));
    }
    if a.len() < 3 * BLOCK || ring.fast_paths().elements() != Elements::Residues {
        let mut terms = a.iter().rev();
        let leading = terms.next().map_or_else(|| ring.zero(), |term| ring.canonical(term));
        return terms.fold(leading, |value, term| ring.add(&ring.mul(&value, x), term));
    }
    let mut powers: [R::Elem; BLOCK + 1] = core::array::from_fn(|_| ring.one());
    (1..=BLOCK).for_each(|degree| powers[degree] = ring.mul(&powers[degree - 1], x));
    a.chunks(BLOCK).rev().fold(ring.zero(), |value, block| {
        let mut sum = Sum::new(ring);
        block
            .iter()
            .zip(&powers)
            .for_each(|(term, power)| sum.add_product(&ring.canonical(term), power));
        sum.add_product(&value, &powers[BLOCK]);
        sum.finish()
    })
}

/// Over big numbers, the values of neighbouring blocks are joined in pairs, so that the two factors of a product are
/// alike in size and the time follows that of the result.
#[cfg(feature = "bigint")]
fn by_halves<R: Ring>(
    ring: &R,
    a: &[R::Elem],
    x: &R::Elem,
    workspace: &mut Workspace<R::Elem>,
) -> Result<R::Elem, Error> {
    use super::arithmetic::whole;
    use polymul_core::__private::ProductRange;

    let mut values = memory::collect(a.chunks(BIG_BLOCK).map(|block| evaluate(ring, block, x)))?;
    let mut power = copied(&[crate::scalars::scalar_power(ring, x, BIG_BLOCK as u64)])?;
    loop {
        let upper = memory::collect(values.iter().skip(1).step_by(2).cloned())?;
        let raised = whole(ring, ProductRange::of(&power, &upper, 0), workspace)?;
        values = memory::collect(values.into_iter().step_by(2))?;
        values.iter_mut().zip(&raised).for_each(|(value, raised)| *value = ring.add(value, raised));
        if values.len() == 1 {
            return Ok(values.swap_remove(0));
        }
        power = whole(ring, ProductRange::square(&power, 0), workspace)?;
    }
}

/// The values of `a` at the points, in their order.
///
/// ```
/// # use polymul_core::Zp;
/// # use polymul_newton::poly;
/// assert_eq!(poly::evaluate_many(&Zp::new(101)?, &[1, 2, 3], &[0, 1, 5]), [1, 6, 86]);
/// # Ok::<(), polymul_core::Error>(())
/// ```
pub fn evaluate_many<R: Ring>(ring: &R, a: &[R::Elem], points: &[R::Elem]) -> Vec<R::Elem> {
    let a = trimmed(ring, a);
    // In numbers, the values on the way down a tree are far larger than the results.
    if a.len().min(points.len()) < FEWEST_FOR_TREE
        || ring.fast_paths().elements() == Elements::Numbers
    {
        return points.iter().map(|point| evaluate(ring, a, point)).collect();
    }
    unchecked_call(ring, |workspace| {
        let (a, mut values) = (canonical(ring, a)?, memory::with_capacity(points.len())?);
        for share in canonical(ring, points)?.chunks(a.len().next_power_of_two().max(LEAST_SHARE)) {
            values.append(&mut Tree::new(ring, share, workspace)?.evaluate(&a, workspace)?);
        }
        Ok(values)
    })
}

/// The monic polynomial with these roots, each as often as it is given.
///
/// ```
/// # use polymul_core::Zp;
/// # use polymul_newton::poly;
/// assert_eq!(poly::from_roots(&Zp::new(101)?, &[2, 3]), [6, 96, 1]);
/// # Ok::<(), polymul_core::Error>(())
/// ```
pub fn from_roots<R: Ring>(ring: &R, roots: &[R::Elem]) -> Vec<R::Elem> {
    if roots.is_empty() {
        return alloc::vec![ring.one()];
    }
    unchecked_call(ring, |workspace| {
        Tree::new(ring, &canonical(ring, roots)?, workspace)?.vanishing_polynomial()
    })
}

/// The polynomial with these values at these points, whose degree is below their number. It has no leading zeros.
///
/// ```
/// # use polymul_core::Zp;
/// # use polymul_newton::poly;
/// assert_eq!(poly::interpolate(&Zp::new(101)?, &[0, 1, 5], &[1, 6, 86])?, [1, 2, 3]);
/// # Ok::<(), polymul_core::Error>(())
/// ```
///
/// # Errors
///
/// The two lengths differ, a point is repeated, or the ring cannot divide by the difference of two points.
pub fn interpolate<R: Ring>(
    ring: &R,
    points: &[R::Elem],
    values: &[R::Elem],
) -> Result<Vec<R::Elem>, Error> {
    if points.len() != values.len() {
        let (points, values) = (points.len(), values.len());
        return Err(errors::shape_mismatch(format!(
            "the lengths differ: there are {points} points and {values} values; give one value for each point"
        )));
    }
    checked_call!(ring, [points, values], |workspace| {
        #[cfg(feature = "bigint")]
        if let Some(terms) = super::modular::interpolate(ring, points, values, workspace)? {
            return Ok([terms]);
        }
        Ok([through_points(ring, points, values, workspace)?])
    })
    .map(only)
}

/// [`interpolate`] in the ring itself.
pub(super) fn through_points<R: Ring>(
    ring: &R,
    points: &[R::Elem],
    values: &[R::Elem],
    workspace: &mut Workspace<R::Elem>,
) -> Result<Vec<R::Elem>, Error> {
    let suits_tree =
        points.len() >= FEWEST_FOR_TREE && ring.fast_paths().elements() != Elements::Numbers;
    let by_tree = if suits_tree { by_lagrange(ring, points, values, workspace)? } else { None };
    let terms =
        by_tree.map_or_else(|| by_divided_differences(ring, points, values, workspace), Ok)?;
    Ok(trim(ring, terms))
}

/// `None` if the differences of the points are not all units, though none divides zero.
fn by_lagrange<R: Ring>(
    ring: &R,
    points: &[R::Elem],
    values: &[R::Elem],
    workspace: &mut Workspace<R::Elem>,
) -> Result<Option<Vec<R::Elem>>, Error> {
    let (fast_paths, tree) = (ring.fast_paths(), Tree::new(ring, points, workspace)?);
    let mut derivative = fast_paths.zeros(points.len())?;
    fast_paths.times_counts(&mut derivative, &tree.vanishing_polynomial()?[1..]);
    let mut weights = tree.evaluate(&derivative, workspace)?;
    if let Some(index) = fast_paths.invert_all(&mut weights, workspace)? {
        (index + 1..points.len()).try_for_each(|other| check_apart(ring, points, index, other))?;
        return Ok(None);
    }
    fast_paths.mul_each(&mut weights, values);
    tree.combine(&weights, workspace).map(Some)
}

fn check_apart<R: Ring>(
    ring: &R,
    points: &[R::Elem],
    first: usize,
    second: usize,
) -> Result<(), Error> {
    let difference = ring.sub(&points[second], &points[first]);
    if ring.is_zero(&difference) {
        return Err(errors::repeated_point(first, second, ring.describe(&points[first])));
    }
    Divisor::new(ring, &difference, &format_args!("the difference of points {first} and {second}"))
        .map(drop)
}

/// Newton's form, whose values on the way are no larger than the result's. If that is whole, so are they.
fn by_divided_differences<R: Ring>(
    ring: &R,
    points: &[R::Elem],
    values: &[R::Elem],
    workspace: &mut Workspace<R::Elem>,
) -> Result<Vec<R::Elem>, Error> {
    let (len, mut terms, mut inverses) = (points.len(), copied(values)?, copied(points)?);
    for gap in 1..len {
        let difference = |last: usize| ring.sub(&points[last], &points[last - gap]);
        (gap..len).for_each(|last| inverses[last] = difference(last));
        let are_inverted = ring.fast_paths().elements() == Elements::Residues
            && ring.fast_paths().invert_all(&mut inverses[gap..], workspace)?.is_none();
        for last in (gap..len).rev() {
            let rise = ring.sub(&terms[last], &terms[last - 1]);
            terms[last] = match are_inverted {
                true => ring.mul(&rise, &inverses[last]),
                false => Divisor::exactly(ring, &rise, &difference(last)).or_else(|inexact| {
                    (1..len).try_for_each(|second| {
                        (0..second).try_for_each(|first| check_apart(ring, points, first, second))
                    })?;
                    Err(inexact)
                })?,
            };
        }
    }
    for (first, point) in points.iter().enumerate().rev() {
        for degree in first..len - 1 {
            terms[degree] = ring.sub(&terms[degree], &ring.mul(point, &terms[degree + 1]));
        }
    }
    Ok(terms)
}
