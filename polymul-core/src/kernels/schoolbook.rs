//! The base case: any range of coefficients of a product, in tiles of `LANES` by `LANES` terms.
//!
//! A vector of `b` and its `LANES - 1` shifts stay in registers while the terms of `a` are
//! broadcast against them, so a tile makes no unaligned load, and a triangle wastes only the tiles
//! on its edge. Keeping the sums in registers and sliding `b` past them measured 15% to 25% slower:
//! nearly all of its loads straddle two cache lines.

use super::accumulator::{Accumulator, MAX_GROUPS, MAX_PLANES, Planes, push_planes};
use super::lanewise::Lanewise;
use crate::isa::{MAX_LANES, Simd, lanes};
use crate::operations::{Form, Mode, ProductRange};
use crate::slices::{view, view_mut};
use arrayvec::ArrayVec;
use bytemuck::Zeroable;

/// Vectors of results that are summed at a time.
const MAX_SUMS: usize = 64;

/// The rows of the left operand, prepared: `PLANES` vectors for each group of `LANES` terms.
pub type Rows<S> = ArrayVec<<S as Simd>::Vector, { MAX_PLANES * MAX_GROUPS }>;

#[inline(always)]
pub fn schoolbook<S: Simd, K: Accumulator<Simd = S>, const SQUARE: bool>(
    kernel: K,
    out: &mut [u64],
    product: ProductRange<'_, u64>,
    mut mode: Mode,
) {
    let ProductRange { a, b, lo, form } = product;
    let (simd, width) = (kernel.arithmetic().simd(), S::LANES as isize);
    let lo = lo.min(product.total()) as isize;
    let mut first_row = 0;
    loop {
        let row_count = (a.len() - first_row).min(K::GROUPS * S::LANES);
        let mut rows = Rows::<S>::new();
        for group in 0..row_count.div_ceil(S::LANES) {
            let at = (first_row + group * S::LANES) as isize;
            let terms = match form {
                Form::Reversed => simd.reverse(simd.load(a, a.len() as isize - at - width)),
                _ => simd.load(a, at),
            };
            push_planes(kernel, &mut rows, kernel.prescale(terms));
        }
        // A square pairs these rows only with themselves and later terms. Its vectors of results
        // are aligned with the diagonal, so the first may start before `out` does.
        let (columns, lo) = match SQUARE {
            true => (&a[first_row..], lo - 2 * first_row as isize),
            false => (b, lo - first_row as isize),
        };
        let mut start = if SQUARE { -lo.rem_euclid(width) } else { 0 };
        while start < out.len() as isize {
            let mut sums = ArrayVec::<K::Sum, MAX_SUMS>::new();
            for _ in 0..((out.len() as isize - start) as usize).div_ceil(S::LANES).min(MAX_SUMS) {
                sums.push(K::Sum::zeroed());
            }
            accumulate::<S, K, SQUARE>(kernel, &mut sums, &rows, columns, lo + start);
            for &sum in &sums {
                let sum = if SQUARE {
                    with_diagonal(kernel, sum, &rows, columns, (lo + start) / width)
                } else {
                    sum
                };
                kernel.arithmetic().update(out, start, kernel.reduce(sum), mode);
                start += width;
            }
        }
        first_row += row_count;
        if first_row == a.len() {
            return;
        }
        mode = mode.continued();
    }
}

/// Adds to `sums` the coefficients of `rows * columns` from degree `lo` on. For a square, only the
/// pairs whose row is below their column.
#[inline(always)]
pub fn accumulate<S: Simd, K: Accumulator<Simd = S>, const SQUARE: bool>(
    kernel: K,
    sums: &mut [K::Sum],
    rows: &[S::Vector],
    columns: &[u64],
    lo: isize,
) {
    let (simd, width) = (kernel.arithmetic().simd(), S::LANES as isize);
    let (groups, count) = ((rows.len() / K::PLANES) as isize, sums.len() as isize);
    if groups == 0 {
        return;
    }
    // Window w, against group g of the rows, feeds sum w + g.
    let first = (1 - groups).max(-(lo + width - 1).div_euclid(width));
    let end = count.min((columns.len() as isize - lo + 2 * width - 2).div_euclid(width));
    // Going down, a window starts on the sums that the last one finished first.
    let mut current = simd.load(columns, lo + (end - 1) * width);
    for window in (first..end).rev() {
        let below = simd.load(columns, lo + (window - 1) * width);
        let shifts = simd.windows(below, current);
        current = below;
        let mut right = [[current; MAX_PLANES]; MAX_LANES];
        for shift in 0..S::LANES {
            right[shift] = kernel.split(shifts[shift]);
        }

        let (from, diagonal) = ((-window).max(0), lo / width + window);
        let whole = if SQUARE { groups.min(diagonal - 1) } else { groups };
        let (targets, sources) = (
            view_mut(sums, (window + from) as usize, (whole - from).max(0) as usize),
            view(rows, from as usize * K::PLANES, usize::MAX),
        );
        let (targets, sources) = sweep::<S, K, 4>(kernel, targets, sources, &right);
        let (targets, sources) = sweep::<S, K, 2>(kernel, targets, sources, &right);
        sweep::<S, K, 1>(kernel, targets, sources, &right);
        if SQUARE {
            cut_tiles(kernel, sums, rows, window, diagonal, &shifts);
        }
    }
}

/// The two tiles of a square's window that the diagonal cuts: those of groups `diagonal - 1` and
/// `diagonal`. They take turns like the others; one that is out of range is computed and dropped.
#[inline(always)]
fn cut_tiles<S: Simd, K: Accumulator<Simd = S>>(
    kernel: K,
    sums: &mut [K::Sum],
    rows: &[S::Vector],
    window: isize,
    diagonal: isize,
    shifts: &[S::Vector; MAX_LANES],
) {
    let (simd, groups) = (kernel.arithmetic().simd(), rows.len() / K::PLANES);
    let cut = [diagonal - 1, diagonal];
    let places = [(window + cut[0]) as usize, (window + cut[1]) as usize];
    let wanted = [
        (cut[0] as usize) < groups && places[0] < sums.len(),
        (cut[1] as usize) < groups && places[1] < sums.len(),
    ];
    if wanted == [false; 2] {
        return;
    }
    let mut running = [
        kernel.open(sums[if wanted[0] { places[0] } else { 0 }]),
        kernel.open(sums[if wanted[1] { places[1] } else { 0 }]),
    ];
    for (row, &shifted) in shifts[..S::LANES].iter().enumerate() {
        for tile in 0..2 {
            let first_lane = (2 * row + 1).saturating_sub((1 - tile) * S::LANES);
            if first_lane < S::LANES {
                let left = broadcast::<S, K>(
                    simd,
                    &rows[if wanted[tile] { cut[tile] as usize * K::PLANES } else { 0 }..],
                    row,
                );
                running[tile] = kernel.mul_add(
                    running[tile],
                    left,
                    kernel.split(simd.keep_from(shifted, first_lane)),
                );
            }
        }
    }
    for tile in 0..2 {
        if wanted[tile] {
            sums[places[tile]] = kernel.close(running[tile]);
        }
    }
}

/// One row of the first group, in every lane.
#[inline(always)]
pub fn broadcast<S: Simd, K: Accumulator<Simd = S>>(
    simd: S,
    group: &[S::Vector],
    row: usize,
) -> Planes<S> {
    let mut left = [simd.zero(); MAX_PLANES];
    for plane in 0..K::PLANES {
        left[plane] = simd.splat_loaded(lanes(&group[plane])[row]);
    }
    left
}

/// Adds a tile to each sum, `N` tiles at a time, and returns the sums and rows that are left over.
/// The tiles take turns row by row, since one alone would wait on its own additions.
#[inline(always)]
fn sweep<'a, 'b, S: Simd, K: Accumulator<Simd = S>, const N: usize>(
    kernel: K,
    sums: &'a mut [K::Sum],
    mut rows: &'b [S::Vector],
    right: &[Planes<S>; MAX_LANES],
) -> (&'a mut [K::Sum], &'b [S::Vector]) {
    if const { N > K::TILES } {
        return (sums, rows);
    }
    let (simd, (batches, rest)) = (kernel.arithmetic().simd(), sums.as_chunks_mut::<N>());
    for sums in batches {
        let groups;
        (groups, rows) = rows.split_at(N * K::PLANES);
        let mut running = [kernel.open(sums[0]); N];
        for tile in 1..N {
            running[tile] = kernel.open(sums[tile]);
        }
        for (row, right) in right[..S::LANES].iter().enumerate() {
            for tile in 0..N {
                let left = broadcast::<S, K>(simd, &groups[tile * K::PLANES..], row);
                running[tile] = kernel.mul_add(running[tile], left, *right);
            }
        }
        for tile in 0..N {
            sums[tile] = kernel.close(running[tile]);
        }
    }
    (rest, rows)
}

/// Doubles vector number `index` of a square's sums, and adds the squares of the terms to it.
#[inline(always)]
fn with_diagonal<S: Simd, K: Accumulator<Simd = S>>(
    kernel: K,
    sum: K::Sum,
    rows: &[S::Vector],
    columns: &[u64],
    index: isize,
) -> K::Sum {
    let (simd, doubled) = (kernel.arithmetic().simd(), kernel.add_sums(sum, sum));
    let (group, half) = (index as usize / 2, index as usize % 2);
    if index < 0 || group >= rows.len() / K::PLANES {
        return doubled;
    }
    let mut left = [simd.zero(); MAX_PLANES];
    for plane in 0..K::PLANES {
        left[plane] = spread(simd, rows[group * K::PLANES + plane], half);
    }
    let right = spread(simd, simd.load(columns, (group * S::LANES) as isize), half);
    kernel.close(kernel.mul_add(kernel.open(doubled), left, kernel.split(right)))
}

/// One half of a vector, moved to the even lanes.
#[inline(always)]
fn spread<S: Simd>(simd: S, vector: S::Vector, half: usize) -> S::Vector {
    let [low, high] = simd.zip(vector, simd.zero());
    if half == 0 { low } else { high }
}
