//! The base case: any range of coefficients of a product, in tiles of `LANES` by `LANES` terms.
//!
//! A vector of `b` and its `LANES - 1` shifts stay in registers while the terms of `a` are
//! broadcast against them, so a tile makes no unaligned load, and a triangle wastes only the tiles
//! on its edge. Keeping the sums in registers and sliding `b` past them measured 15% to 25% slower:
//! nearly all of its loads straddle two cache lines.

use super::Mode;
use super::lanewise::Lanewise;
use super::products::{MAX_GROUPS, Planes, Products};
use super::vector::{MAX_LANES, Simd, lanes};
use arrayvec::ArrayVec;
use bytemuck::Zeroable;

/// Vectors of results that are summed at a time.
const MAX_SUMS: usize = 64;

/// How the operands of a [`Product`] are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// `a * b`.
    Plain,
    /// `a` with its terms in reverse order, times `b`.
    Reversed,
    /// `a * a`; `b` is the same slice as `a`.
    Square,
}

/// The coefficients of a product from degree `lo` on, as many as the output holds.
#[derive(Debug)]
pub struct Product<'a, E> {
    /// The first operand.
    pub a: &'a [E],
    /// The second operand.
    pub b: &'a [E],
    /// The first degree wanted.
    pub lo: usize,
    /// How the operands are read.
    pub form: Form,
}

impl<E> Clone for Product<'_, E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E> Copy for Product<'_, E> {}

impl<'a, E> Product<'a, E> {
    /// `a * b`, from degree `lo` on.
    pub fn of(a: &'a [E], b: &'a [E], lo: usize) -> Self {
        Self { a, b, lo, form: Form::Plain }
    }

    /// `a * a`, from degree `lo` on.
    pub fn square(a: &'a [E], lo: usize) -> Self {
        Self { a, b: a, lo, form: Form::Square }
    }

    /// The number of terms of the whole product.
    pub fn total(&self) -> usize {
        if self.a.is_empty() || self.b.is_empty() { 0 } else { self.a.len() + self.b.len() - 1 }
    }
}

/// The rows of the left operand, prepared: `PLANES` vectors for each group of `LANES` terms.
type Rows<S> = ArrayVec<<S as Simd>::Vector, { 3 * MAX_GROUPS }>;

#[inline(always)]
pub fn schoolbook<S: Simd, K: Products<S>, const SQUARE: bool>(
    kernel: K,
    out: &mut [u64],
    product: Product<'_, u64>,
    mut mode: Mode,
) {
    let Product { a, b, lo, form } = product;
    let (simd, width) = (kernel.arithmetic().simd(), S::LANES as isize);
    let lo = lo.min(product.total()) as isize;
    let mut first_row = 0;
    loop {
        let row_count = (a.len() - first_row).min(MAX_GROUPS * S::LANES);
        let mut rows = Rows::<S>::new();
        for group in 0..row_count.div_ceil(S::LANES) {
            let at = (first_row + group * S::LANES) as isize;
            let terms = match form {
                Form::Reversed => simd.reverse(simd.load(a, a.len() as isize - at - width)),
                _ => simd.load(a, at),
            };
            let planes = kernel.split(kernel.prescale(terms));
            for plane in &planes[..K::PLANES] {
                rows.push(*plane);
            }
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
fn accumulate<S: Simd, K: Products<S>, const SQUARE: bool>(
    kernel: K,
    sums: &mut [K::Sum],
    rows: &[S::Vector],
    columns: &[u64],
    lo: isize,
) {
    let (simd, width) = (kernel.arithmetic().simd(), S::LANES as isize);
    let (groups, count) = ((rows.len() / K::PLANES) as isize, sums.len() as isize);
    // Window w, against group g of the rows, feeds sum w + g.
    let first = (1 - groups).max(-(lo + width - 1).div_euclid(width));
    let end = count.min((columns.len() as isize - lo + 2 * width - 2).div_euclid(width));
    let mut previous = simd.load(columns, lo + (first - 1) * width);
    for window in first..end {
        let current = simd.load(columns, lo + window * width);
        let shifts = simd.windows(previous, current);
        previous = current;
        let mut right = [[current; 3]; MAX_LANES];
        for shift in 0..S::LANES {
            right[shift] = kernel.split(shifts[shift]);
        }

        let (from, to) = ((-window).max(0), groups.min(count - window));
        let diagonal = lo / width + window;
        let whole = if SQUARE { to.min(diagonal - 1) } else { to };
        if from < whole {
            let rows = rows[from as usize * K::PLANES..].chunks_exact(K::PLANES);
            for (sum, group) in
                sums[(window + from) as usize..(window + whole) as usize].iter_mut().zip(rows)
            {
                *sum = tile(kernel, *sum, group, &right);
            }
        }
        for below in 0..if SQUARE { 2 } else { 0 } {
            let group = diagonal - below;
            if from <= group && group < to {
                let mut kept = right;
                for shift in 0..S::LANES {
                    let first_lane = (2 * shift + 1).saturating_sub(below as usize * S::LANES);
                    kept[shift] = kernel.split(simd.keep_from(shifts[shift], first_lane));
                }
                let sum = &mut sums[(window + group) as usize];
                *sum = tile(kernel, *sum, &rows[group as usize * K::PLANES..][..K::PLANES], &kept);
            }
        }
    }
}

#[inline(always)]
fn tile<S: Simd, K: Products<S>>(
    kernel: K,
    sum: K::Sum,
    group: &[S::Vector],
    right: &[Planes<S>; MAX_LANES],
) -> K::Sum {
    let simd = kernel.arithmetic().simd();
    let mut running = kernel.open(sum);
    for (row, right) in right[..S::LANES].iter().enumerate() {
        let mut left = [simd.zero(); 3];
        for plane in 0..K::PLANES {
            left[plane] = simd.splat(lanes(&group[plane])[row]);
        }
        running = kernel.mul_add(running, left, *right);
    }
    kernel.close(running)
}

/// Doubles vector number `index` of a square's sums, and adds the squares of the terms to it.
#[inline(always)]
fn with_diagonal<S: Simd, K: Products<S>>(
    kernel: K,
    sum: K::Sum,
    rows: &[S::Vector],
    columns: &[u64],
    index: isize,
) -> K::Sum {
    let (simd, doubled) = (kernel.arithmetic().simd(), kernel.double(sum));
    let (group, half) = (index as usize / 2, index as usize % 2);
    if index < 0 || group >= rows.len() / K::PLANES {
        return doubled;
    }
    let mut left = [simd.zero(); 3];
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
