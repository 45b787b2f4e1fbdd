//! Ranges of products, strips and the bands of a march, each as blocks of results.

use super::split::Split;
use super::tiles::{Words, last_block};
use super::{ByPlanes, LANES, Planar, Vector};
use crate::isa::Simd;
use crate::kernels::accumulator::MAX_GROUPS;
use crate::kernels::lanewise::Lanewise;
use crate::kernels::marching::{Bands, Sums};
use crate::kernels::strips::WordStrip;
use crate::march::BLOCK;
use crate::operations::{Form, Mode, ProductRange};
use crate::slices::view;
use bytemuck::Zeroable;
use core::ops::Range;

/// The most products that a sum holds.
const MAX_ROWS: usize = 2 * MAX_GROUPS * LANES;

/// The columns are split for this many results at a time.
const MAX_RESULTS: usize = 8 * BLOCK;

/// The rows have a vector of zeros before them, and a block after.
const ROW_VECTORS: usize = (LANES + MAX_ROWS + BLOCK) / LANES;

/// The columns are rounded to vectors at both ends.
const COLUMN_VECTORS: usize = (MAX_ROWS + MAX_RESULTS) / LANES + 2;

const WIDTH: isize = LANES as isize;
const STEP: isize = BLOCK as isize;

/// The operands of some blocks of a product.
struct Operands<K: Planar<P>, const P: usize> {
    kernel: K,
    rows: Split<K, P, ROW_VECTORS>,
    row_count: isize,
    columns: Split<K, P, COLUMN_VECTORS>,
    column_count: isize,
}

impl<K: Planar<P>, const P: usize> Operands<K, P> {
    #[inline(always)]
    fn new(kernel: K) -> Self {
        let (rows, columns) = (Split::new(kernel), Split::new(kernel));
        Self { kernel, rows, row_count: 0, columns, column_count: 0 }
    }

    /// `load` gives the vector from a row on.
    #[inline(always)]
    fn split_rows(&mut self, count: usize, load: impl Fn(isize) -> Vector<K>) {
        self.row_count = count as isize;
        self.rows.restart(-WIDTH);
        self.rows.pad_to(0);
        for vector in 0..count.div_ceil(LANES) {
            self.rows.push(load((vector * LANES) as isize));
        }
        self.rows.pad_to(self.row_count + STEP);
    }

    /// Those that the rows meet in these degrees, which are whole blocks.
    #[inline(always)]
    fn split_columns(&mut self, columns: &[u64], degrees: Range<isize>) {
        self.column_count = columns.len() as isize;
        let end = (degrees.end).min(self.column_count + STEP) + WIDTH - 1;
        let first = (degrees.start - self.row_count).clamp(0, end) / WIDTH * WIDTH;
        self.columns.restart(first);
        self.columns.extend(view(
            columns,
            first as usize,
            ((end - first) as usize).next_multiple_of(LANES),
        ));
        self.columns.pad_to(end);
    }

    /// What the rows before `end` give the block from `degree` on. That end is at most `degree`, or a block past it.
    #[inline(always)]
    fn block_of_rows(&self, degree: isize, end: isize) -> Sums<K> {
        let first = (degree + 1 - self.column_count).max(0);
        if first >= end {
            return Zeroable::zeroed();
        }
        let first = end - ((end - first) as usize).next_multiple_of(LANES) as isize;
        let columns = (degree - end).max(0)..degree + STEP - first;
        shared_last_block(self.kernel, self.rows.terms(first..end), self.columns.terms(columns))
    }

    #[inline(always)]
    fn block_of_product(&self, degree: isize) -> Sums<K> {
        self.block_of_rows(
            degree,
            if degree < self.row_count { degree + STEP } else { self.row_count },
        )
    }

    /// The degree is even. A term below its half meets only later ones, so its pairs come twice; the rest is a triangle.
    #[inline(always)]
    fn block_of_square(&self, degree: isize) -> Sums<K> {
        let (kernel, half) = (self.kernel, degree / 2);
        if half >= self.row_count {
            return Zeroable::zeroed();
        }
        let (early, middle) = (self.block_of_rows(degree, half), half..half + STEP);
        let late =
            shared_last_block(kernel, self.rows.terms(middle.clone()), self.columns.terms(middle));
        added(kernel, added(kernel, early, early), late)
    }
}

/// One copy of the tiles for all their callers.
#[inline(never)]
fn shared_last_block<K: Planar<P>, const P: usize>(
    kernel: K,
    rows: Words<'_, P>,
    columns: Words<'_, P>,
) -> Sums<K> {
    kernel.arithmetic().simd().enter(
        #[inline(always)]
        || last_block(kernel, rows, columns),
    )
}

#[inline(always)]
fn added<K: Planar<P>, const P: usize>(kernel: K, mut sums: Sums<K>, others: Sums<K>) -> Sums<K> {
    for (sum, other) in sums.iter_mut().zip(others) {
        *sum = kernel.add_sums(*sum, other);
    }
    sums
}

/// Each round of rows has its own reductions. In a square, a round meets itself, and then the later terms twice.
#[inline(always)]
pub fn schoolbook<K: Planar<P>, const P: usize>(
    kernel: K,
    out: &mut [u64],
    product: ProductRange<'_, u64>,
    mut mode: Mode,
) {
    let (ProductRange { a, b, form, .. }, lo) = (product, product.lo.min(product.total()));
    // The round's own product starts at degree `delay`.
    let mut round = |a, b, form, delay: usize, is_doubled| {
        if let Some(out) = out.get_mut(delay.saturating_sub(lo)..) {
            let own = ProductRange { a, b, form, lo: lo.saturating_sub(delay) };
            one_round(kernel, out, own, is_doubled, mode);
        }
        mode = mode.continued();
    };
    let mut first = 0;
    loop {
        let end = a.len().min(first + MAX_ROWS);
        match form {
            Form::Plain => round(&a[first..end], b, form, first, false),
            Form::Reversed => round(&a[a.len() - end..a.len() - first], b, form, first, false),
            Form::Square => round(&a[first..end], &a[first..end], form, 2 * first, false),
        }
        if end == a.len() {
            return;
        } else if form == Form::Square {
            round(&a[first..end], &a[end..], Form::Plain, first + end, true);
        }
        first = end;
    }
}

#[inline(never)]
fn one_round<K: Planar<P>, const P: usize>(
    kernel: K,
    out: &mut [u64],
    ProductRange { a, b, lo, form }: ProductRange<'_, u64>,
    is_doubled: bool,
    mode: Mode,
) {
    let (arithmetic, simd) = (kernel.arithmetic(), kernel.arithmetic().simd());
    simd.enter(
        #[inline(always)]
        || {
            let (mut operands, lo) = (Operands::new(kernel), lo as isize);
            operands.split_rows(
                a.len(),
                #[inline(always)]
                |row| {
                    let terms = match form {
                        Form::Reversed => {
                            simd.reverse(simd.load(a, a.len() as isize - row - WIDTH))
                        }
                        _ => simd.load(a, row),
                    };
                    kernel.prescale(if is_doubled { arithmetic.add(terms, terms) } else { terms })
                },
            );
            // The blocks of a square start at even degrees, so the first may start before `out` does.
            let (mut at, end) =
                (if form == Form::Square { -(lo % 2) } else { 0 }, out.len() as isize);
            while at < end {
                let split_end =
                    at + ((end - at) as usize).next_multiple_of(BLOCK).min(MAX_RESULTS) as isize;
                operands.split_columns(b, lo + at..lo + split_end);
                while at < split_end.min(end) {
                    let sums = match form {
                        Form::Square => operands.block_of_square(lo + at),
                        _ => operands.block_of_product(lo + at),
                    };
                    for &sum in sums.iter().take(((end - at) as usize).div_ceil(LANES)) {
                        arithmetic.update(out, at, kernel.reduce(sum), mode);
                        at += WIDTH;
                    }
                }
            }
        },
    );
}

/// As `strips::add_strips`.
#[inline(always)]
pub fn add_strips<K: Planar<P>, const P: usize>(
    kernel: K,
    out: &mut [u64],
    strips: &[WordStrip<'_>],
) {
    let (arithmetic, mut operands) = (kernel.arithmetic(), Operands::new(kernel));
    for (start, out) in (0..).step_by(BLOCK).zip(out.chunks_mut(BLOCK)) {
        let mut totals = Sums::<K>::zeroed();
        for &WordStrip { a, b, lo, doubled } in strips {
            // Zeros before the rows take a degree below zero up to it.
            let (degree, delay) = ((lo + start).max(0), (-lo - start).max(0));
            if delay >= STEP {
                continue;
            }
            operands.split_rows(
                a.len() + delay as usize,
                #[inline(always)]
                |row| arithmetic.simd().load(a, row - delay),
            );
            operands.split_columns(b, degree..degree + STEP);
            let sums = operands.block_of_product(degree);
            totals = added(kernel, totals, if doubled { added(kernel, sums, sums) } else { sums });
        }
        for (total, at) in totals.into_iter().zip((0..out.len() as isize).step_by(LANES)) {
            arithmetic.update(out, at, kernel.prescale(kernel.reduce(total)), Mode::Add);
        }
    }
}

impl<K: Planar<P>, const P: usize> Bands<K> for ByPlanes<K, P> {
    const ROW_STEP: usize = BLOCK;
    const MAX_ROWS: usize = MAX_ROWS;

    #[inline(always)]
    fn add_band(self, sums: Sums<K>, rows: &[u64], columns: &[u64]) -> Sums<K> {
        let (Self(kernel), columns) =
            (self, &columns[(columns.len() - BLOCK).saturating_sub(rows.len())..]);
        let (mut split_rows, mut split_columns) =
            (Split::<K, P, ROW_VECTORS>::new(kernel), Split::<K, P, ROW_VECTORS>::new(kernel));
        let (rows, columns) = if K::IS_UNSPLIT {
            ([rows; P], [columns; P])
        } else {
            split_columns.extend(columns);
            split_rows.extend(rows);
            (
                split_rows.terms(0..rows.len() as isize),
                split_columns.terms(0..columns.len() as isize),
            )
        };
        added(kernel, sums, last_block(kernel, rows, columns))
    }
}
