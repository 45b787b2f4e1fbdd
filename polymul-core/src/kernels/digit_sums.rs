//! Sums of products of big numbers by big constants. Each lane holds one sum, so no carry crosses a lane.

use super::digits::DIGIT_BITS;
use crate::isa::{Line, Simd};

/// One digit of each of `ROW_LANES` numbers.
pub type Row = [Line; 4];

pub const ROW_LANES: usize = size_of::<Row>() / size_of::<u64>();

/// The most products that one digit may sum. Their low halves, and the high halves of the digit below,
/// then each stay under 2^63 - 2^52, and leave room for the carry.
pub const MAX_DIGIT_PRODUCTS: usize = 2000;

/// Numbers times a constant. Both have their lowest digit first.
#[derive(Clone, Copy)]
pub struct DigitTerm<'a> {
    pub rows: &'a [Row],
    pub constant: &'a [u64],
}

/// The vectors whose sums are in registers together, to hide the multiplier's latency.
const BATCH: usize = 4;

/// Sets `out` to the lowest digits of the sum of the terms.
#[inline(always)]
pub fn digit_sums<S: Simd>(simd: S, out: &mut [Row], terms: &[DigitTerm<'_>]) {
    let mask = simd.splat((1 << DIGIT_BITS) - 1);
    for first in (0..ROW_LANES / S::LANES).step_by(BATCH) {
        let mut carries = [simd.zero(); BATCH];
        for (digit, out) in out.iter_mut().enumerate() {
            let mut sums = [[simd.zero(); 2]; BATCH];
            for &DigitTerm { rows, constant } in terms {
                let constant = &constant[..constant.len().min(digit + 1)];
                let rows = rows.get(digit + 1 - constant.len()..).unwrap_or(&[]);
                for (row, &factor) in rows.iter().zip(constant.iter().rev()) {
                    let vectors: &[S::Vector] = bytemuck::cast_slice(row);
                    for at in 0..BATCH {
                        sums[at] =
                            simd.mul_add_digits(sums[at], vectors[first + at], simd.splat(factor));
                    }
                }
            }
            let out: &mut [S::Vector] = bytemuck::cast_slice_mut(out);
            for at in 0..BATCH {
                let low = simd.add(sums[at][0], carries[at]);
                out[first + at] = simd.and(low, mask);
                carries[at] = simd.add(sums[at][1], simd.shr(low, DIGIT_BITS));
            }
        }
    }
}
