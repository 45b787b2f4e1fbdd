//! Many short products side by side, one to a lane.

use super::accumulator::{Accumulator, Planes};
use super::lanewise::Lanewise;
use crate::isa::Simd;
use crate::operations::{Across, Mode, Rows};
use arrayvec::ArrayVec;
use bytemuck::Zeroable;

#[inline(always)]
pub fn products_across<S: Simd, K: Accumulator<Simd = S>>(
    kernel: K,
    out: &mut [u64],
    across: &Across<'_, u64>,
    mode: Mode,
) {
    let (simd, &Across { a, b, width, ref degrees, out_stride }) =
        (kernel.arithmetic().simd(), across);
    for at in (0..width as isize).step_by(S::LANES) {
        let mut left = ArrayVec::<Planes<S>, { Rows::<u64>::MAX_COUNT }>::new();
        let mut right = ArrayVec::<Planes<S>, { Rows::<u64>::MAX_COUNT }>::new();
        for row in 0..a.count {
            left.push(kernel.split(kernel.prescale(simd.load(a.row(row, width), at))));
        }
        for row in 0..b.count {
            right.push(kernel.split(simd.load(b.row(row, width), at)));
        }
        for (index, degree) in degrees.clone().enumerate() {
            let (rows, mut sum) = (across.rows_of_a(degree), K::Sum::zeroed());
            for first in rows.clone().step_by(S::LANES) {
                let mut running = kernel.open(sum);
                for row in first..rows.end.min(first + S::LANES) {
                    running = kernel.mul_add(running, left[row], right[degree - row]);
                }
                sum = kernel.close(running);
            }
            let out = &mut out[index * out_stride..][..width];
            kernel.arithmetic().update(out, at, kernel.reduce(sum), mode);
        }
    }
}
