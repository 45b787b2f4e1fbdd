//! Pair by pair, for short and for sparse operands.

use super::operand::{Coefficient, Operand, Sizes};
use super::{TRANSFORM_LIMBS, Target, times};
use crate::bignum::limbs::{add_multiple, add_product, to_int};
use crate::operations::Mode;
use crate::{Error, memory};
use core::ops::Range;

/// In the units of `Layout::cost`.
pub fn cost(a: &Sizes, b: &Sizes, range: Range<usize>) -> f64 {
    const PER_VISIT: f64 = 2.5;
    const PER_LIMB_PAIR: f64 = 0.6;
    let triangle = |side: usize| side as f64 * (side + 1) as f64 / 2.0;
    let all = a.len as f64 * b.len as f64;
    let area =
        all - triangle(range.start) - triangle((a.len + b.len - 1).saturating_sub(range.end));
    let [dense_a, dense_b] = [a, b].map(|sizes| sizes.nonzero as f64 / sizes.len as f64);
    let (wide_a, wide_b) = (a.mean_limbs(), b.mean_limbs());
    let limb_pairs = (wide_a * wide_b).min(TRANSFORM_LIMBS as f64 / 2.0 * (wide_a + wide_b));
    let per_pair = PER_VISIT * wide_a.min(wide_b) + PER_LIMB_PAIR * limb_pairs;
    area.max(range.len() as f64) * (dense_a.min(dense_b) * PER_VISIT + dense_a * dense_b * per_pair)
}

pub fn multiply(target: &mut Target<'_>, a: &Operand, b: &Operand) -> Result<(), Error> {
    let (sparse, other) = if a.sizes.nonzero <= b.sizes.nonzero { (a, b) } else { (b, a) };
    let mut rows = memory::with_capacity(sparse.sizes.nonzero)?;
    rows.extend((0..sparse.sizes.len).filter(|&row| !sparse.term(row).limbs.is_empty()));
    let room = a.sizes.widest_bits.div_ceil(64) + b.sizes.widest_bits.div_ceil(64) + 1;
    let mut sum = memory::filled(0, room)?;
    let (mut first, mut end) = (0, 0);
    for (index, degree) in (target.lo..target.lo + target.out.len()).enumerate() {
        end += rows[end..].iter().take_while(|&&row| row <= degree).count();
        first +=
            rows[first..end].iter().take_while(|&&row| degree - row >= other.sizes.len).count();
        let mut len = 0;
        for &row in &rows[first..end] {
            add_pair(&mut sum, &mut len, sparse.term(row), other.term(degree - row))?;
        }
        if len > 0 || target.mode == Mode::Set {
            target.put(index, &mut sum[..len]);
        }
    }
    Ok(())
}

/// The sum is the first `len` limbs, and is lengthened as the pairs need.
#[inline(always)]
fn add_pair(
    sum: &mut [u64],
    len: &mut usize,
    a: Coefficient<'_>,
    b: Coefficient<'_>,
) -> Result<(), Error> {
    if b.limbs.is_empty() {
        return Ok(());
    }
    let (needed, negative) = (a.limbs.len() + b.limbs.len() + 1, a.negative != b.negative);
    if needed > *len {
        let sign = sum[..*len].last().map_or(0, |&top| (top as i64 >> 63) as u64);
        sum[*len..needed].fill(sign);
        *len = needed;
    }
    if a.limbs.len().min(b.limbs.len()) < TRANSFORM_LIMBS {
        add_product(&mut sum[..*len], a.limbs, b.limbs, negative);
    } else {
        let product = times(&to_int(false, a.limbs), &to_int(false, b.limbs))?;
        add_multiple(&mut sum[..*len], &product.magnitude().to_u64_digits(), 1, negative);
    }
    Ok(())
}
