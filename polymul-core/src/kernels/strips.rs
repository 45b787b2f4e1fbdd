//! A few coefficients of a sum of long products, as the relaxed products need at every block.
//!
//! Here the sums stay in registers, two vectors at a time, and share one reduction. There are fewer
//! results than rows, so it is the results that are multiplied by the Montgomery factor.

use super::accumulator::{Accumulator, MAX_PLANES, push_planes};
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
        push_planes(kernel, &mut rows, simd.load(a, group * width));
    }
    let mut chains: Chains<K> = Zeroable::zeroed();
    let mut current = simd.load(b, lo + width);
    for step in 0..steps {
        let below = simd.load(b, lo - step as isize * width);
        add_window(kernel, &mut chains, &rows[step * K::PLANES..], [below, current]);
        current = below;
    }
    joined(kernel, chains)
}

/// The sums of two vectors. Where the multipliers are slow to finish, even and odd rows have sums of their own.
type Chains<K> = [[<K as Accumulator>::Sum; 2]; 2];

/// Adds a tile to each vector: its group of rows, in planes, times the window from `below` to `current`.
#[inline(always)]
pub fn add_window<S: Simd, K: Accumulator<Simd = S>>(
    kernel: K,
    chains: &mut Chains<K>,
    groups: &[S::Vector],
    [below, current]: [S::Vector; 2],
) {
    let (simd, count) = (kernel.arithmetic().simd(), chain_count::<K>());
    let (groups, shifts) = (&groups[..2 * K::PLANES], simd.windows(below, current));
    let mut running = [
        [kernel.open(chains[0][0]), kernel.open(chains[0][1])],
        [kernel.open(chains[1][0]), kernel.open(chains[1][1])],
    ];
    // The compiler would leave this a loop, with the shifts in memory.
    macro_rules! each_row {
        ($($row:literal)*) => {$(
            if const { $row < S::LANES } {
                let (right, [first, second]) = (kernel.split(shifts[$row]), running[$row % count]);
                running[$row % count] = [
                    kernel.mul_add(first, broadcast::<S, K>(simd, groups, $row), right),
                    kernel.mul_add(second, broadcast::<S, K>(simd, &groups[K::PLANES..], $row), right),
                ];
            }
        )*};
    }
    each_row!(0 1 2 3 4 5 6 7);
    for chain in 0..count {
        chains[chain] = [kernel.close(running[chain][0]), kernel.close(running[chain][1])];
    }
}

#[inline(always)]
pub fn joined<K: Accumulator>(kernel: K, [even, odd]: Chains<K>) -> [K::Sum; 2] {
    if chain_count::<K>() == 1 {
        return even;
    }
    [kernel.add_sums(even[0], odd[0]), kernel.add_sums(even[1], odd[1])]
}

const fn chain_count<K: Accumulator>() -> usize {
    if K::TILES == 4 { 2 } else { 1 }
}
