//! A few coefficients of a sum of long products, as the relaxed products need at every block.
//!
//! Here the sums stay in registers, two vectors at a time, and share one reduction. There are fewer
//! results than rows, so it is the results that are multiplied by the Montgomery factor.

use super::accumulator::{Accumulator, MAX_PLANES};
use super::lanewise::Lanewise;
use super::schoolbook::broadcast;
use crate::isa::Simd;
use crate::operations::Mode;
use arrayvec::ArrayVec;
use bytemuck::Zeroable;

/// The most rows of all the products of one call together; a doubled product's count twice.
pub const MAX_STRIP_ROWS: usize = 256;

/// Part of a strip, on plain words: at most half of `MAX_STRIP_ROWS` rows.
pub struct WordStrip<'a> {
    pub a: &'a [u64],
    pub b: &'a [u64],
    pub lo: isize,
    pub doubled: bool,
}

#[inline(always)]
pub fn add_strips<S: Simd, K: Accumulator<Simd = S>>(
    kernel: K,
    out: &mut [u64],
    strips: &[WordStrip<'_>],
) {
    const { assert!(MAX_STRIP_ROWS <= 2 * K::GROUPS * S::LANES) };
    let width = S::LANES as isize;
    for start in (0..out.len() as isize).step_by(2 * S::LANES) {
        let mut totals = [K::Sum::zeroed(); 2];
        for WordStrip { a, b, lo, doubled } in strips {
            let sums = two_vectors(kernel, a, b, lo + start);
            for (total, sum) in totals.iter_mut().zip(sums) {
                *total =
                    kernel.add_sums(*total, if *doubled { kernel.add_sums(sum, sum) } else { sum });
            }
        }
        for (total, at) in totals.into_iter().zip([start, start + width]) {
            kernel.arithmetic().update(out, at, kernel.prescale(kernel.reduce(total)), Mode::Add);
        }
    }
}

#[inline(always)]
fn two_vectors<S: Simd, K: Accumulator<Simd = S>>(
    kernel: K,
    a: &[u64],
    b: &[u64],
    lo: isize,
) -> [K::Sum; 2] {
    let (simd, width) = (kernel.arithmetic().simd(), S::LANES as isize);
    // Step s pairs the window at `lo + (1 - s) * width` with groups s - 1 and s, of which the first and
    // the last are zeros.
    let steps = a.len().div_ceil(S::LANES) + 1;
    let mut rows = ArrayVec::<S::Vector, { MAX_PLANES * (MAX_STRIP_ROWS / 8 + 2) }>::new();
    for group in -1..steps as isize {
        for &plane in &kernel.split(simd.load(a, group * width))[..K::PLANES] {
            rows.push(plane);
        }
    }
    // Where the multipliers are slow to finish, even and odd rows have sums of their own.
    let chains = if K::TILES == 4 { 2 } else { 1 };
    let mut sums = [[K::Sum::zeroed(); 2]; 2];
    let mut current = simd.load(b, lo + width);
    for step in 0..steps {
        let groups = &rows[step * K::PLANES..][..2 * K::PLANES];
        let below = simd.load(b, lo - step as isize * width);
        let shifts = simd.windows(below, current);
        current = below;
        let mut running = [
            [kernel.open(sums[0][0]), kernel.open(sums[0][1])],
            [kernel.open(sums[1][0]), kernel.open(sums[1][1])],
        ];
        for (row, &shifted) in shifts[..S::LANES].iter().enumerate() {
            for (vector, running) in running[row % chains].iter_mut().enumerate() {
                *running = kernel.mul_add(
                    *running,
                    broadcast::<S, K>(simd, &groups[vector * K::PLANES..], row),
                    kernel.split(shifted),
                );
            }
        }
        for chain in 0..chains {
            sums[chain] = [kernel.close(running[chain][0]), kernel.close(running[chain][1])];
        }
    }
    [kernel.add_sums(sums[0][0], sums[1][0]), kernel.add_sums(sums[0][1], sums[1][1])]
}
