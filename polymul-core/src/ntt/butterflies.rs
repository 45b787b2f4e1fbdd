//! Whole transforms of a block: two levels to a pass, depth first until the block fits the cache.

use super::parallel::{for_chunks, join};
use super::pointwise::{Times, multiply, multiply_vectors};
use super::roots::{FINE, Roots, Tables};
use crate::isa::Simd;
use crate::kernels::{Field, Twiddle, Vector};

/// The vectors that the last levels keep in registers; no block is shorter.
pub const LEAF: usize = 8;

/// A block of at most this many bytes is done level by level, in the first-level cache.
pub const CACHED_BYTES: usize = 16 << 10;

/// The levels of one transform.
#[derive(Clone, Copy)]
pub struct Levels<'a> {
    pub tables: &'a Tables,
    /// Whether they leave each vector a polynomial, and not its values.
    pub stop_at_vectors: bool,
}

impl<'a> Levels<'a> {
    #[inline(always)]
    fn roots<const FORWARD: bool>(self) -> &'a Roots {
        if FORWARD { &self.tables.forward } else { &self.tables.inverse }
    }
}

/// Loose to loose. Without `TIGHTEN`, lanes with headroom skip the reduction.
#[inline(always)]
pub fn split<F: Field, const TIGHTEN: bool>(
    field: F,
    x: Vector<F>,
    y: Vector<F>,
    root: Twiddle<Vector<F>>,
) -> [Vector<F>; 2] {
    let x = if TIGHTEN || !F::HEADROOM { field.tighten(x) } else { x };
    field.sum_and_difference(x, y, root)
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

/// Transforms block number `index`. Forward is from loose to canonical; back is from tight to tight,
/// and multiplies by `times` first.
pub fn transform<F: Field, const FORWARD: bool>(
    field: F,
    levels: Levels<'_>,
    block: &mut [Vector<F>],
    index: usize,
    times: Times<&[Vector<F>]>,
) {
    let roots = levels.roots::<FORWARD>();
    if size_of_val(block) <= CACHED_BYTES {
        return field.simd().enter(
            #[inline(always)]
            || {
                let stops = F::STOPS_AT_VECTORS && levels.stop_at_vectors;
                if !FORWARD && stops {
                    multiply_vectors(field, &levels.tables.forward, block, index, times);
                } else if !FORWARD {
                    multiply(field, block, index, times);
                }
                in_cache::<F, FORWARD>(field, roots, block, index, stops);
            },
        );
    }
    let pass = |block: &mut [Vector<F>]| {
        for_chunks(quarters(block), &|_, parts| {
            field.simd().enter(
                #[inline(always)]
                || two_levels::<F, FORWARD>(field, roots, parts, index),
            )
        });
    };
    if FORWARD {
        pass(block);
    }
    transform_quarters::<F, FORWARD>(field, levels, block, index, times);
    if !FORWARD {
        pass(block);
    }
}

fn transform_quarters<F: Field, const FORWARD: bool>(
    field: F,
    levels: Levels<'_>,
    block: &mut [Vector<F>],
    index: usize,
    times: Times<&[Vector<F>]>,
) {
    let (bytes, [first, second, third, fourth]) = (size_of_val(block), quarters(block));
    let recurse = |part: &mut [Vector<F>], offset: usize| {
        transform::<F, FORWARD>(field, levels, part, 4 * index + offset, times)
    };
    join(
        bytes,
        || join(bytes / 2, || recurse(first, 0), || recurse(second, 1)),
        || join(bytes / 2, || recurse(third, 2), || recurse(fourth, 3)),
    );
}

/// The forward transform of a block whose high half is zero, and is not read. The first level would only
/// copy, so the next two levels of both halves are computed straight from the low one.
pub fn transform_low_half<F: Field>(
    field: F,
    levels: Levels<'_>,
    block: &mut [Vector<F>],
    index: usize,
) {
    let roots = levels.roots::<true>();
    let (bytes, (low, high)) = (size_of_val(block), block.split_at_mut(block.len() / 2));
    let ([a, b, c, d], [e, f, g, h]) = (quarters(low), quarters(high));
    for_chunks([a, b, c, d, e, f, g, h], &|_, [a, b, c, d, e, f, g, h]| {
        field.simd().enter(
            #[inline(always)]
            || {
                let (for_low, for_high, len) = (
                    three_roots(field, roots, 2 * index),
                    three_roots(field, roots, 2 * index + 1),
                    a.len(),
                );
                let [b, c, d, e, f, g, h] = [
                    &mut b[..len],
                    &mut c[..len],
                    &mut d[..len],
                    &mut e[..len],
                    &mut f[..len],
                    &mut g[..len],
                    &mut h[..len],
                ];
                for at in 0..len {
                    let values = [a[at], b[at], c[at], d[at]];
                    [a[at], b[at], c[at], d[at]] = split_twice(field, values, for_low);
                    [e[at], f[at], g[at], h[at]] = split_twice(field, values, for_high);
                }
            },
        );
    });
    let rest = |half: &mut [Vector<F>], index: usize| {
        transform_quarters::<F, true>(field, levels, half, index, Times::One)
    };
    join(bytes, || rest(low, 2 * index), || rest(high, 2 * index + 1));
}

/// The roots of a block, and of its low and high halves.
#[inline(always)]
fn three_roots<F: Field>(field: F, roots: &Roots, index: usize) -> [Twiddle<Vector<F>>; 3] {
    // The largest index comes first, so that its bounds check covers the others.
    let (high, low) = (roots.fine.get(field, 2 * index + 1), roots.fine.get(field, 2 * index));
    [roots.fine.get(field, index), low, high]
}

#[inline(always)]
fn split_twice<F: Field>(
    field: F,
    [a, b, c, d]: [Vector<F>; 4],
    [outer, low, high]: [Twiddle<Vector<F>>; 3],
) -> [Vector<F>; 4] {
    let ([w, y], [x, z]) =
        (split::<F, true>(field, a, c, outer), split::<F, true>(field, b, d, outer));
    let ([a, b], [c, d]) =
        (split::<F, false>(field, w, x, low), split::<F, false>(field, y, z, high));
    [a, b, c, d]
}

#[inline(always)]
fn quarters<V>(block: &mut [V]) -> [&mut [V]; 4] {
    let quarter = block.len() / 4;
    let (first, rest) = block.split_at_mut(quarter);
    let (second, rest) = rest.split_at_mut(quarter);
    let (third, rest) = rest.split_at_mut(quarter);
    [first, second, third, &mut rest[..quarter]]
}

/// The levels down to pairs of vectors go two at a time, after one alone if their number is odd.
#[inline(always)]
fn in_cache<F: Field, const FORWARD: bool>(
    field: F,
    roots: &Roots,
    block: &mut [Vector<F>],
    index: usize,
    stops_at_vectors: bool,
) {
    let levels = block.len().ilog2() - 1;
    if !FORWARD {
        leaves::<F, false>(field, roots, block, index, stops_at_vectors);
    } else if levels % 2 == 1 {
        one_level::<F, true>(field, roots, block, index);
    }
    for pass in 0..levels / 2 {
        let depth = if FORWARD { levels % 2 + 2 * pass } else { levels - 2 - 2 * pass };
        let size = block.len() >> depth;
        if size == LEAF {
            // A known length unrolls the loop within each part.
            for (at, part) in block.as_chunks_mut::<LEAF>().0.iter_mut().enumerate() {
                two_levels::<F, FORWARD>(field, roots, quarters(part), (index << depth) + at);
            }
        } else {
            for at in 0..1 << depth {
                two_levels::<F, FORWARD>(
                    field,
                    roots,
                    quarters(&mut block[at * size..][..size]),
                    (index << depth) + at,
                );
            }
        }
    }
    if FORWARD {
        leaves::<F, true>(field, roots, block, index, stops_at_vectors);
    } else if levels % 2 == 1 {
        one_level::<F, false>(field, roots, block, index);
    }
}

#[inline(always)]
fn one_level<F: Field, const FORWARD: bool>(
    field: F,
    roots: &Roots,
    block: &mut [Vector<F>],
    index: usize,
) {
    let root = roots.fine.get(field, index);
    let (low, high) = block.split_at_mut(block.len() / 2);
    for (x, y) in low.iter_mut().zip(high) {
        [*x, *y] = if FORWARD {
            split::<F, true>(field, *x, *y, root)
        } else {
            merge::<F, true>(field, *x, *y, root)
        };
    }
}

#[inline(always)]
fn two_levels<F: Field, const FORWARD: bool>(
    field: F,
    roots: &Roots,
    [first, second, third, fourth]: [&mut [Vector<F>]; 4],
    index: usize,
) {
    let [outer, low, high] = three_roots(field, roots, index);
    for (((a, b), c), d) in first.iter_mut().zip(second).zip(third).zip(fourth) {
        if FORWARD {
            [*a, *b, *c, *d] = split_twice(field, [*a, *b, *c, *d], [outer, low, high]);
        } else {
            let [w, x] = merge::<F, false>(field, *a, *b, low);
            let [y, z] = merge::<F, false>(field, *c, *d, high);
            [*a, *c] = merge::<F, true>(field, w, y, outer);
            [*b, *d] = merge::<F, true>(field, x, z, outer);
        }
    }
}

/// The last levels, on pairs of vectors. Zipping a pair brings the partners of the next level into
/// the same lane, and the lanes then cycle through consecutive roots.
#[inline(always)]
fn leaves<F: Field, const FORWARD: bool>(
    field: F,
    roots: &Roots,
    block: &mut [Vector<F>],
    index: usize,
    stops_at_vectors: bool,
) {
    let first_pair = index * (block.len() / 2);
    for (at, leaf) in block.as_chunks_mut::<LEAF>().0.iter_mut().enumerate() {
        let pair = first_pair + at * (LEAF / 2);
        let coarse_part = if pair < roots.fine.len::<F>() { 0 } else { pair / FINE * FINE };
        let mut vectors = *leaf;
        if FORWARD {
            apply_coarse(field, roots, &mut vectors, coarse_part);
            for at in 0..LEAF / 2 {
                let root = roots.fine.get(field, pair - coarse_part + at);
                [vectors[2 * at], vectors[2 * at + 1]] =
                    split::<F, false>(field, vectors[2 * at], vectors[2 * at + 1], root);
            }
            if !stops_at_vectors {
                split_lanes::<F, 2>(field, roots, &mut vectors, pair);
                split_lanes::<F, 4>(field, roots, &mut vectors, pair);
                split_lanes::<F, 8>(field, roots, &mut vectors, pair);
                split_lanes::<F, 16>(field, roots, &mut vectors, pair);
            }
            for vector in &mut vectors {
                *vector = field.settle(field.tighten(*vector));
            }
        } else {
            if !stops_at_vectors {
                merge_lanes::<F, 16>(field, roots, &mut vectors, pair);
                merge_lanes::<F, 8>(field, roots, &mut vectors, pair);
                merge_lanes::<F, 4>(field, roots, &mut vectors, pair);
                merge_lanes::<F, 2>(field, roots, &mut vectors, pair);
            }
            for at in 0..LEAF / 2 {
                let root = roots.fine.get(field, pair - coarse_part + at);
                [vectors[2 * at], vectors[2 * at + 1]] =
                    merge::<F, true>(field, vectors[2 * at], vectors[2 * at + 1], root);
            }
            apply_coarse(field, roots, &mut vectors, coarse_part);
        }
        *leaf = vectors;
    }
}

/// The level at which each pair of vectors holds `BLOCKS` blocks.
#[inline(always)]
fn split_lanes<F: Field, const BLOCKS: usize>(
    field: F,
    roots: &Roots,
    vectors: &mut [Vector<F>; LEAF],
    pair: usize,
) {
    if const { BLOCKS <= F::LANES } {
        for at in 0..LEAF / 2 {
            [vectors[2 * at], vectors[2 * at + 1]] =
                field.zip(vectors[2 * at], vectors[2 * at + 1]);
        }
        apply_coarse(field, roots, vectors, pair * BLOCKS);
        let runs = roots.fine.runs(field, pair * BLOCKS % FINE, BLOCKS);
        for at in 0..LEAF / 2 {
            [vectors[2 * at], vectors[2 * at + 1]] =
                split::<F, false>(field, vectors[2 * at], vectors[2 * at + 1], runs[at]);
        }
    }
}

#[inline(always)]
fn merge_lanes<F: Field, const BLOCKS: usize>(
    field: F,
    roots: &Roots,
    vectors: &mut [Vector<F>; LEAF],
    pair: usize,
) {
    if const { BLOCKS <= F::LANES } {
        let runs = roots.fine.runs(field, pair * BLOCKS % FINE, BLOCKS);
        for at in 0..LEAF / 2 {
            let (x, y) = (vectors[2 * at], vectors[2 * at + 1]);
            [vectors[2 * at], vectors[2 * at + 1]] = if BLOCKS == F::LANES {
                merge::<F, false>(field, x, y, runs[at])
            } else {
                merge::<F, true>(field, x, y, runs[at])
            };
        }
        apply_coarse(field, roots, vectors, pair * BLOCKS);
        for at in 0..LEAF / 2 {
            [vectors[2 * at], vectors[2 * at + 1]] =
                field.unzip(vectors[2 * at], vectors[2 * at + 1]);
        }
    }
}

/// Multiplies the second vector of each pair by the part of root `index` that the fine table lacks.
#[inline(always)]
fn apply_coarse<F: Field>(field: F, roots: &Roots, vectors: &mut [Vector<F>; LEAF], index: usize) {
    if index >= FINE {
        let root = roots.coarse.get(field, index / FINE);
        for at in 0..LEAF / 2 {
            vectors[2 * at + 1] = field.mul(vectors[2 * at + 1], root);
        }
    }
}
