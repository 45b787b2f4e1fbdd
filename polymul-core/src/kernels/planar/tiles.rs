//! One block of results, from operands that are already split.

use super::{LANES, Planar, Vector};
use crate::isa::Simd;
use crate::kernels::accumulator::MAX_GROUPS;
use crate::kernels::lanewise::Lanewise;
use crate::kernels::marching::{Sums, vector_of};
use crate::march::BLOCK;
use bytemuck::Zeroable;

const VECTORS: usize = BLOCK / LANES;

type Parts<K, const P: usize> = [<K as Planar<P>>::Part; VECTORS];

/// The words of each plane, equally many.
pub type Words<'a, const P: usize> = [&'a [u64]; P];

/// The last block of the product that ends where `columns` does. The rows are whole vectors, and either as many as the
/// columns or at least a block fewer.
#[inline(always)]
pub fn last_block<K: Planar<P>, const P: usize>(
    kernel: K,
    rows: Words<'_, P>,
    columns: Words<'_, P>,
) -> Sums<K> {
    const { assert!(K::Simd::LANES == LANES && K::PLANES == P && K::GROUPS == MAX_GROUPS) };
    let mut by_plane = [Parts::<K, P>::zeroed(); P];
    for plane in 0..P {
        by_plane[plane] = if kernel.has_long_runs(plane) {
            of_plane::<K, P, true>(kernel, rows[plane], columns[plane])
        } else {
            of_plane::<K, P, false>(kernel, rows[plane], columns[plane])
        };
    }
    let mut sums = Sums::<K>::zeroed();
    for (vector, sum) in sums.iter_mut().enumerate() {
        let mut parts = [K::Part::zeroed(); P];
        for plane in 0..P {
            parts[plane] = by_plane[plane][vector];
        }
        *sum = kernel.sum_of(parts);
    }
    sums
}

/// The last rows go first: they meet the oldest columns, while the stores of the newest are still on their way.
#[inline(always)]
fn of_plane<K: Planar<P>, const P: usize, const LONG: bool>(
    kernel: K,
    mut rows: &[u64],
    columns: &[u64],
) -> Parts<K, P> {
    let mut parts = Parts::<K, P>::zeroed();
    if rows.len() == columns.len()
        && let Some(((earlier, last), first)) = rows.split_last_chunk().zip(columns.first_chunk())
    {
        (parts, rows) = (triangle::<K, P, LONG>(kernel, last, first), earlier);
    }
    let mut columns = &columns[columns.len() - BLOCK - rows.len()..];
    while let Some(((earlier, last), first)) = rows.split_last_chunk().zip(columns.first_chunk()) {
        add_block_of_rows::<K, P, LONG>(kernel, &mut parts, last, first);
        (rows, columns) = (earlier, &columns[BLOCK..]);
    }
    while let Some(((earlier, last), first)) = rows.split_last_chunk().zip(columns.first_chunk()) {
        add_group_of_rows(kernel, &mut parts, last, first);
        (rows, columns) = (earlier, &columns[LANES..]);
    }
    parts
}

/// Rows a vector apart meet the same vectors of columns, so 11 loads serve 16 products.
#[inline(always)]
fn add_block_of_rows<K: Planar<P>, const P: usize, const LONG: bool>(
    kernel: K,
    parts: &mut Parts<K, P>,
    rows: &[u64; BLOCK],
    columns: &[u64; 2 * BLOCK],
) {
    let mut runs = [kernel.empty_run(); VECTORS];
    for shift in 0..LANES {
        let left = spread_rows(kernel, &rows[shift..], LANES);
        for vector in 0..VECTORS {
            for group in 0..VECTORS {
                let right = vector_of::<K::Simd>(
                    &columns[BLOCK + vector * LANES - group * LANES - shift..],
                );
                runs[vector] = kernel.extend_run(runs[vector], left[group], right);
            }
            if !LONG {
                end_run(kernel, &mut parts[vector], &mut runs[vector]);
            }
        }
    }
    for vector in 0..if LONG { VECTORS } else { 0 } {
        end_run(kernel, &mut parts[vector], &mut runs[vector]);
    }
}

#[inline(always)]
fn add_group_of_rows<K: Planar<P>, const P: usize>(
    kernel: K,
    parts: &mut Parts<K, P>,
    rows: &[u64; LANES],
    columns: &[u64; LANES + BLOCK],
) {
    let left = spread_rows(kernel, rows, 1);
    for (vector, part) in parts.iter_mut().enumerate() {
        let mut run = kernel.empty_run();
        for row in 0..LANES {
            let right = vector_of::<K::Simd>(&columns[LANES + vector * LANES - row..]);
            run = kernel.extend_run(run, left[row], right);
        }
        end_run(kernel, part, &mut run);
    }
}

/// Four rows that lie `step` apart, each in every lane.
#[inline(always)]
fn spread_rows<K: Planar<P>, const P: usize>(
    kernel: K,
    rows: &[u64],
    step: usize,
) -> [Vector<K>; 4] {
    let simd = kernel.arithmetic().simd();
    let mut spread = [simd.zero(); 4];
    for (at, vector) in spread.iter_mut().enumerate() {
        *vector = simd.splat_loaded(rows[at * step]);
    }
    spread
}

#[inline(always)]
fn end_run<K: Planar<P>, const P: usize>(kernel: K, part: &mut K::Part, run: &mut K::Run) {
    *part = kernel.add_run(*part, core::mem::replace(run, kernel.empty_run()));
}

/// The short product of two blocks. Its columns are shifted in registers: a march has only just stored them, and a load
/// across two stores would wait for both.
#[inline(always)]
fn triangle<K: Planar<P>, const P: usize, const LONG: bool>(
    kernel: K,
    rows: &[u64; BLOCK],
    columns: &[u64; BLOCK],
) -> Parts<K, P> {
    let simd = kernel.arithmetic().simd();
    let (mut parts, mut runs) = (Parts::<K, P>::zeroed(), [kernel.empty_run(); VECTORS]);
    let mut below = simd.zero();
    // The compiler would leave this a loop, with the runs in memory.
    macro_rules! each_window {
        ($($window:literal)*) => {$(
            let current = vector_of::<K::Simd>(&columns[$window * LANES..]);
            let shifts = simd.windows(core::mem::replace(&mut below, current), current);
            for vector in $window..VECTORS {
                let left = spread_rows(kernel, &rows[(vector - $window) * LANES..], 1);
                for shift in 0..LANES {
                    runs[vector] = kernel.extend_run(runs[vector], left[shift], shifts[shift]);
                }
                if !LONG || vector == $window {
                    end_run(kernel, &mut parts[vector], &mut runs[vector]);
                }
            }
        )*};
    }
    each_window!(0 1 2 3);
    parts
}
