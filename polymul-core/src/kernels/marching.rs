//! The kernel of a march. The sums of a stage's block share one reduction.

use super::accumulator::{Accumulator, push_planes, with_product};
use super::lanewise::Lanewise;
use super::schoolbook::{Rows, accumulate};
use super::strips::{add_window, joined};
use crate::isa::{MAX_LANES, Simd};
use crate::march::{BLOCK, Band, MAX_SUMMANDS, March, Summand, Value};
use crate::operations::Mode;
use bytemuck::Zeroable;
use core::ops::Range;
use core::slice::RChunksExact;

/// The most vectors in a block.
const MAX_VECTORS: usize = 4;

/// A block's sums; only the first `BLOCK / LANES` count.
pub type Sums<K> = [<K as Accumulator>::Sum; MAX_VECTORS];

/// A way to sum the products of a band.
pub trait Bands<K: Accumulator>: Copy {
    /// It takes a multiple of this many rows, if their last is in the columns' last block.
    const ROW_STEP: usize;
    /// And at most this many.
    const MAX_ROWS: usize;

    /// Adds the last block of the product that ends where `columns` does.
    fn add_band(self, sums: Sums<K>, rows: &[u64], columns: &[u64]) -> Sums<K>;
}

#[inline(always)]
pub fn march<S: Simd, K: Accumulator<Simd = S>, B: Bands<K>>(
    kernel: K,
    method: B,
    arena: &mut [u64],
    march: &March<'_>,
) {
    assert!(march.summands.len() <= MAX_SUMMANDS);
    let arithmetic = kernel.arithmetic();
    for start in march.terms.clone().step_by(BLOCK) {
        for stage in march.stages {
            let (bands, mut first_row, mut mode) = (stage.value.bands(start), 0, stage.mode);
            // A doubled band leaves room in its sums for a block of a second one.
            let round =
                if bands[0].is_doubled { K::GROUPS * S::LANES - BLOCK } else { B::MAX_ROWS };
            loop {
                let sums = match &stage.value {
                    Value::Sum(own) => {
                        weighted_sums(kernel, arena, &march.summands[own.clone()], start)
                    }
                    Value::Each([a, b]) => {
                        products(kernel, &arena[a.at(start)..], &arena[b.at(start)..])
                    }
                    _ => sums_of_bands(kernel, method, arena, &bands, first_row..first_row + round),
                };
                let values = reduced(kernel, &sums);
                update(arithmetic, &mut arena[stage.target.at(start)..], &values, mode);
                if let Some(copy) = stage.copy {
                    update(arithmetic, &mut arena[copy..], &values, Mode::Set);
                }
                (first_row, mode) = (first_row + round, mode.continued());
                if first_row >= bands[0].row_count {
                    break;
                }
            }
        }
    }
}

/// The next stage waits for these. In a loop, the processor would not look far enough ahead to overlap them.
#[inline(always)]
fn reduced<S: Simd, K: Accumulator<Simd = S>>(
    kernel: K,
    sums: &Sums<K>,
) -> [S::Vector; MAX_VECTORS] {
    let mut values = [S::Vector::zeroed(); MAX_VECTORS];
    macro_rules! each_vector {
        ($($vector:literal)*) => {$(
            if const { $vector * S::LANES < BLOCK } {
                values[$vector] = kernel.prescale(kernel.reduce(sums[$vector]));
            }
        )*};
    }
    each_vector!(0 1 2 3);
    values
}

/// Updates the first block of `out`.
#[inline(always)]
fn update<S: Simd>(
    arithmetic: impl Lanewise<S>,
    out: &mut [u64],
    values: &[S::Vector; MAX_VECTORS],
    mode: Mode,
) {
    let out = &mut out[..BLOCK];
    for (vector, &value) in values[..BLOCK / S::LANES].iter().enumerate() {
        arithmetic.update(out, (vector * S::LANES) as isize, value, mode);
    }
}

#[inline(always)]
pub fn vector_of<S: Simd>(words: &[u64]) -> S::Vector {
    bytemuck::pod_read_unaligned(bytemuck::cast_slice(&words[..S::LANES]))
}

#[inline(always)]
fn weighted_sums<S: Simd, K: Accumulator<Simd = S>>(
    kernel: K,
    arena: &[u64],
    summands: &[Summand],
    start: usize,
) -> Sums<K> {
    let (simd, mut sums) = (kernel.arithmetic().simd(), Sums::<K>::zeroed());
    for &Summand { weight, block, back } in summands {
        let (terms, weight) = (&arena[block.origin()..], simd.splat(arena[weight]));
        let first = (block.at(start) - block.origin()) as isize - back as isize;
        for (offset, sum) in (0..BLOCK as isize).step_by(S::LANES).zip(&mut sums) {
            *sum = with_product(kernel, *sum, weight, simd.load(terms, first + offset));
        }
    }
    sums
}

#[inline(always)]
fn products<S: Simd, K: Accumulator<Simd = S>>(kernel: K, a: &[u64], b: &[u64]) -> Sums<K> {
    let (a, b, mut sums) = (&a[..BLOCK], &b[..BLOCK], Sums::<K>::zeroed());
    for (offset, sum) in (0..BLOCK).step_by(S::LANES).zip(&mut sums) {
        *sum =
            with_product(kernel, *sum, vector_of::<S>(&a[offset..]), vector_of::<S>(&b[offset..]));
    }
    sums
}

/// What some of the bands' rows give.
#[inline(always)]
fn sums_of_bands<S: Simd, K: Accumulator<Simd = S>, B: Bands<K>>(
    kernel: K,
    method: B,
    arena: &[u64],
    bands: &[Band; 2],
    rows: Range<usize>,
) -> Sums<K> {
    let mut sums = Sums::<K>::zeroed();
    for band in bands {
        let reaches_last_block = band.row_count + BLOCK > band.column_count;
        let count =
            band.row_count.next_multiple_of(if reaches_last_block { B::ROW_STEP } else { 1 });
        let end = rows.end.min(count);
        if rows.start >= end {
            continue;
        }
        // Rows that are passed over take the top of the columns with them.
        let columns = &arena[band.columns..][..band.column_count - rows.start];
        sums = method.add_band(sums, &arena[band.rows + rows.start..band.rows + end], columns);
        if band.is_doubled {
            for sum in &mut sums[..BLOCK / S::LANES] {
                *sum = kernel.add_sums(*sum, *sum);
            }
        }
    }
    sums
}

#[inline(always)]
fn push_rows<S: Simd, K: Accumulator<Simd = S>>(kernel: K, planes: &mut Rows<S>, rows: &[u64]) {
    for group in rows.chunks_exact(S::LANES) {
        push_planes(kernel, planes, vector_of::<S>(group));
    }
}

/// Bands by windows that are shifted in registers.
#[derive(Clone, Copy)]
pub struct ByWindows<K>(pub K);

impl<S: Simd, K: Accumulator<Simd = S>> Bands<K> for ByWindows<K> {
    const ROW_STEP: usize = 1;
    const MAX_ROWS: usize = K::GROUPS * S::LANES - BLOCK;

    #[inline(always)]
    fn add_band(self, mut sums: Sums<K>, rows: &[u64], columns: &[u64]) -> Sums<K> {
        let Self(kernel) = self;
        if const { BLOCK == 2 * S::LANES } {
            [sums[0], sums[1]] = with_band(kernel, [sums[0], sums[1]], rows, columns);
        } else {
            let (mut planes, lo) = (Rows::<S>::new(), (columns.len() - BLOCK) as isize);
            push_rows(kernel, &mut planes, rows);
            accumulate::<S, K, false>(kernel, &mut sums, &planes, columns, lo);
        }
        sums
    }
}

/// Where a block is two vectors, their sums stay in registers.
#[inline(always)]
fn with_band<S: Simd, K: Accumulator<Simd = S>>(
    kernel: K,
    sums: [K::Sum; 2],
    rows: &[u64],
    columns: &[u64],
) -> [K::Sum; 2] {
    let (simd, mut planes) = (kernel.arithmetic().simd(), Rows::<S>::new());
    for rows in [&[0; MAX_LANES][..S::LANES], rows, &[0; MAX_LANES][..S::LANES]] {
        push_rows(kernel, &mut planes, rows);
    }
    // Window w, from the top of the columns, meets groups w - 1 and w.
    let windows = (columns.len() / S::LANES).min(rows.len() / S::LANES + 1);
    let (mut chains, mut columns) = ([sums, Zeroable::zeroed()], columns.rchunks_exact(S::LANES));
    let mut current = next_vector(simd, &mut columns);
    for window in 0..windows {
        let below = next_vector(simd, &mut columns);
        add_window(kernel, &mut chains, &planes[window * K::PLANES..], [below, current]);
        current = below;
    }
    joined(kernel, chains)
}

/// Zeros, once there are no more.
#[inline(always)]
fn next_vector<S: Simd>(simd: S, vectors: &mut RChunksExact<'_, u64>) -> S::Vector {
    match vectors.next() {
        Some(words) => vector_of::<S>(words),
        None => simd.zero(),
    }
}
