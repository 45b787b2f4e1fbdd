//! Whole transforms of a block: two levels to a pass, depth first until the block fits the cache.

use super::by_lanes;
use super::parallel::{for_chunks, join};
use super::passes::{
    end_growth, merge, one_level, quarters, split_lazily, two_levels, two_levels_of_both_halves,
    two_long_levels,
};
use super::pointwise::{Times, multiply, multiply_vectors};
use super::roots::{FINE, Factored, Roots, Tables};
use crate::isa::Simd;
use crate::kernels::{CACHED_BYTES, Field, Twiddle, Vector};

/// The vectors that the last levels keep in registers; no block is shorter.
pub const LEAF: usize = 8;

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
                || two_long_levels::<F, FORWARD, false>(field, roots, parts, index),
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
            || two_levels_of_both_halves(field, roots, [a, b, c, d], [e, f, g, h], index),
        );
    });
    let rest = |half: &mut [Vector<F>], index: usize| {
        transform_quarters::<F, true>(field, levels, half, index, Times::One)
    };
    join(bytes, || rest(low, 2 * index), || rest(high, 2 * index + 1));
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
                two_levels::<F, FORWARD, true>(field, roots, quarters(part), (index << depth) + at);
            }
        } else {
            for at in 0..1 << depth {
                two_long_levels::<F, FORWARD, true>(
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
        return;
    } else if levels % 2 == 1 {
        one_level::<F, false>(field, roots, block, index);
    }
    end_growth(field, roots, block);
}

/// The last levels, on pairs of vectors. Regrouping a pair brings the partners of the next level into the same lane.
#[inline(always)]
fn leaves<F: Field, const FORWARD: bool>(
    field: F,
    roots: &Roots,
    block: &mut [Vector<F>],
    index: usize,
    stops_at_vectors: bool,
) {
    if const { F::IS_SCALAR } {
        return by_lanes::leaves::<F, FORWARD>(field, roots, block, index, stops_at_vectors);
    }
    let first_pair = index * (block.len() / 2);
    for (at, leaf) in block.as_chunks_mut::<LEAF>().0.iter_mut().enumerate() {
        let pair = first_pair + at * (LEAF / 2);
        let Factored { first, coarse } = roots.factored(field, pair);
        let mut vectors = *leaf;
        if FORWARD {
            apply_coarse(field, &mut vectors, coarse);
            for at in 0..LEAF / 2 {
                let root = roots.fine.get(field, first + at);
                [vectors[2 * at], vectors[2 * at + 1]] =
                    split_lazily::<F, false>(field, vectors[2 * at], vectors[2 * at + 1], root);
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
                let root = roots.fine.get(field, first + at);
                [vectors[2 * at], vectors[2 * at + 1]] =
                    merge::<F, true>(field, vectors[2 * at], vectors[2 * at + 1], root);
            }
            apply_coarse(field, &mut vectors, coarse);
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
                field.regroup(vectors[2 * at], vectors[2 * at + 1], BLOCKS);
        }
        apply_coarse(field, vectors, roots.coarse_part(field, pair * BLOCKS));
        let runs = roots.fine.runs(field, pair * BLOCKS % FINE, BLOCKS);
        for at in 0..LEAF / 2 {
            [vectors[2 * at], vectors[2 * at + 1]] =
                split_lazily::<F, false>(field, vectors[2 * at], vectors[2 * at + 1], runs[at]);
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
        apply_coarse(field, vectors, roots.coarse_part(field, pair * BLOCKS));
        for at in 0..LEAF / 2 {
            [vectors[2 * at], vectors[2 * at + 1]] =
                field.ungroup(vectors[2 * at], vectors[2 * at + 1], BLOCKS);
        }
    }
}

/// Multiplies the second vector of each pair by the part of their roots that the fine table lacks.
#[inline(always)]
fn apply_coarse<F: Field>(
    field: F,
    vectors: &mut [Vector<F>; LEAF],
    coarse: Option<Twiddle<Vector<F>>>,
) {
    if let Some(root) = coarse {
        for at in 0..LEAF / 2 {
            vectors[2 * at + 1] = field.mul(vectors[2 * at + 1], root);
        }
    }
}
