//! One or two levels of butterflies across a block.

use super::roots::Roots;
use crate::kernels::{Field, Format, Twiddle, Vector};
use bytemuck::{Pod, cast_slice, cast_slice_mut};

/// The roots of a block, and of its low and high halves.
type ThreeRoots<F> = [Twiddle<Vector<F>>; 3];

/// Loose to loose. Without `TIGHTEN`, lanes with headroom skip the reduction.
#[inline(always)]
pub fn split<F: Field, const TIGHTEN: bool>(
    field: F,
    x: Vector<F>,
    y: Vector<F>,
    root: Twiddle<Vector<F>>,
) -> [Vector<F>; 2] {
    field.sum_and_difference(if TIGHTEN || !F::HEADROOM { field.tighten(x) } else { x }, y, root)
}

/// `split` within the transform of a whole block.
#[inline(always)]
pub fn split_lazily<F: Field, const TIGHTEN: bool>(
    field: F,
    x: Vector<F>,
    y: Vector<F>,
    root: Twiddle<Vector<F>>,
) -> [Vector<F>; 2] {
    if F::GROWS_FREELY {
        field.sum_and_difference(x, y, root)
    } else {
        split::<F, TIGHTEN>(field, x, y, root)
    }
}

/// Tight to tight; the inverse of `split`, times 2.
#[inline(always)]
pub fn merge<F: Field, const TIGHTEN: bool>(
    field: F,
    x: Vector<F>,
    y: Vector<F>,
    inverse_root: Twiddle<Vector<F>>,
) -> [Vector<F>; 2] {
    let sum = field.sum(x, y);
    [
        if TIGHTEN || !F::HEADROOM { field.tighten(sum) } else { sum },
        field.mul(field.difference(x, y), inverse_root),
    ]
}

#[inline(always)]
pub fn quarters<V>(block: &mut [V]) -> [&mut [V]; 4] {
    let quarter = block.len() / 4;
    let (first, rest) = block.split_at_mut(quarter);
    let (second, rest) = rest.split_at_mut(quarter);
    let (third, rest) = rest.split_at_mut(quarter);
    [first, second, third, &mut rest[..quarter]]
}

#[inline(always)]
pub fn one_level<F: Field, const FORWARD: bool>(
    field: F,
    roots: &Roots,
    block: &mut [Vector<F>],
    index: usize,
) {
    let root = roots.fine.get(field, index);
    let (low, high) = block.split_at_mut(block.len() / 2);
    for (x, y) in low.iter_mut().zip(high) {
        [*x, *y] = if FORWARD {
            split_lazily::<F, true>(field, *x, *y, root)
        } else {
            merge::<F, true>(field, *x, *y, root)
        };
    }
}

/// The quarters are equally long, and have an even number of vectors.
#[inline(always)]
pub fn two_levels<F: Field, const FORWARD: bool>(
    field: F,
    roots: &Roots,
    quarters: [&mut [Vector<F>]; 4],
    index: usize,
) {
    // The largest index comes first, so that its bounds check covers the others.
    let (high, low) = (roots.fine.get(field, 2 * index + 1), roots.fine.get(field, 2 * index));
    let roots = [roots.fine.get(field, index), low, high];
    match (F::IS_SCALAR, F::FORMAT) {
        (true, Format::Half) => by_lanes::<F, u32, FORWARD>(field, roots, quarters),
        (true, _) => by_lanes::<F, u64, FORWARD>(field, roots, quarters),
        (false, _) => by_pairs::<F, FORWARD>(field, roots, quarters),
    }
}

/// Two vectors of each quarter take turns level by level, since one alone would wait on its own products.
#[inline(always)]
fn by_pairs<F: Field, const FORWARD: bool>(
    field: F,
    roots: ThreeRoots<F>,
    [a, b, c, d]: [&mut [Vector<F>]; 4],
) {
    let [a, b, c, d] =
        [a.as_chunks_mut::<2>().0, b.as_chunks_mut().0, c.as_chunks_mut().0, d.as_chunks_mut().0];
    for (((a, b), c), d) in a.iter_mut().zip(b).zip(c).zip(d) {
        let first = first_level::<F, FORWARD>(field, [a[0], b[0], c[0], d[0]], roots);
        let second = first_level::<F, FORWARD>(field, [a[1], b[1], c[1], d[1]], roots);
        [a[0], b[0], c[0], d[0]] = second_level::<F, FORWARD>(field, first, roots);
        [a[1], b[1], c[1], d[1]] = second_level::<F, FORWARD>(field, second, roots);
    }
}

/// A plain loop over lanes of type `L`, which fits the scalar registers, and which the compiler can vectorise. Each
/// lane goes through the arithmetic as a vector of copies, of which the compiler keeps one.
#[inline(always)]
fn by_lanes<F: Field, L: Pod + Into<u64>, const FORWARD: bool>(
    field: F,
    roots: ThreeRoots<F>,
    quarters: [&mut [Vector<F>]; 4],
) {
    let [a, b, c, d] = quarters.map(cast_slice_mut::<_, L>);
    for (((a, b), c), d) in a.iter_mut().zip(b).zip(c).zip(d) {
        let values = [*a, *b, *c, *d].map(|lane| field.splat(lane.into()));
        let results = second_level::<F, FORWARD>(
            field,
            first_level::<F, FORWARD>(field, values, roots),
            roots,
        );
        [*a, *b, *c, *d] = results.map(|vector| cast_slice(&[vector])[0]);
    }
}

#[inline(always)]
fn first_level<F: Field, const FORWARD: bool>(
    field: F,
    [a, b, c, d]: [Vector<F>; 4],
    [outer, low, high]: ThreeRoots<F>,
) -> [Vector<F>; 4] {
    if FORWARD {
        let ([a, c], [b, d]) = (
            split_lazily::<F, true>(field, a, c, outer),
            split_lazily::<F, true>(field, b, d, outer),
        );
        [a, b, c, d]
    } else {
        let ([a, b], [c, d]) =
            (merge::<F, false>(field, a, b, low), merge::<F, false>(field, c, d, high));
        [a, b, c, d]
    }
}

#[inline(always)]
fn second_level<F: Field, const FORWARD: bool>(
    field: F,
    [a, b, c, d]: [Vector<F>; 4],
    [outer, low, high]: ThreeRoots<F>,
) -> [Vector<F>; 4] {
    if FORWARD {
        let ([a, b], [c, d]) = (
            split_lazily::<F, false>(field, a, b, low),
            split_lazily::<F, false>(field, c, d, high),
        );
        [a, b, c, d]
    } else {
        let ([a, c], [b, d]) =
            (merge::<F, true>(field, a, c, outer), merge::<F, true>(field, b, d, outer));
        [a, b, c, d]
    }
}
