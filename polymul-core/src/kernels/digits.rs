//! Linear combinations of words with weights of many digits, modulo a big odd number. Each lane holds
//! one combination, so no carry crosses a lane.

use crate::isa::Simd;
use alloc::vec::Vec;
use arrayvec::ArrayVec;

/// The width of a digit, which is that of the vector multipliers.
pub const DIGIT_BITS: u32 = 52;

const MASK: u64 = (1 << DIGIT_BITS) - 1;

/// The digits that Montgomery's reduction clears.
const STEPS: usize = 2;

/// The weights' digits, row by row from the lowest. After the weights come the modulus and the modulus
/// one digit up, which the reduction's quotients multiply.
pub struct DigitMatrix {
    entries: Vec<u64>,
    columns: usize,
    /// `-1 / m` modulo one digit.
    negated_inverse: u64,
}

impl DigitMatrix {
    /// With this many columns a digit's sum stays below 2^62, and the whole is below `2^SHIFT * m`.
    pub const MAX_COLUMNS: usize = 256;

    /// The result is divided by two to this power.
    pub const SHIFT: usize = STEPS * DIGIT_BITS as usize;

    /// The weights are below the modulus, whose digits leave a bit spare. Bits above a digit are ignored.
    pub fn new(weights: &[Vec<u64>], modulus: &[u64]) -> Self {
        let digit = |digits: &[u64], at: usize| digits.get(at).map_or(0, |digit| digit & MASK);
        let row = |at: usize| {
            weights
                .iter()
                .map(move |weight| digit(weight, at))
                .chain((0..STEPS).map(move |step| digit(modulus, at.wrapping_sub(step))))
        };
        let negated_inverse = crate::word::word_inverse(modulus[0]).wrapping_neg() & MASK;
        Self {
            entries: (0..modulus.len() + STEPS).flat_map(row).collect(),
            columns: weights.len() + STEPS,
            negated_inverse,
        }
    }

    /// The digits of a result, which is below twice the modulus.
    pub fn digits(&self) -> usize {
        self.entries.len() / self.columns - STEPS
    }
}

/// Sets `out`, digit after digit, to the combinations of `columns`, whose words are below 2^52.
#[inline(always)]
pub fn digit_product<S: Simd>(simd: S, out: &mut [u64], matrix: &DigitMatrix, columns: &[&[u64]]) {
    let (count, mask) = (out.len() / matrix.digits(), simd.splat(MASK));
    for at in (0..count as isize).step_by(S::LANES) {
        let mut factors = ArrayVec::<S::Vector, { DigitMatrix::MAX_COLUMNS + STEPS }>::new();
        for column in columns {
            factors.push(simd.load(column, at));
        }
        let mut carry = simd.zero();
        for (digit, row) in matrix.entries.chunks_exact(matrix.columns).enumerate() {
            let mut sum = [simd.zero(); 2];
            for (&factor, &weight) in factors.iter().zip(row) {
                sum = simd.mul_add_digits(sum, factor, simd.splat(weight));
            }
            sum[0] = simd.add(sum[0], carry);
            if digit < STEPS {
                let [quotient, _] = simd.mul_add_digits(
                    [simd.zero(); 2],
                    simd.and(sum[0], mask),
                    simd.splat(matrix.negated_inverse),
                );
                sum = simd.mul_add_digits(sum, quotient, simd.splat(row[factors.len()]));
                factors.push(quotient);
            } else {
                simd.store(
                    &mut out[(digit - STEPS) * count..][..count],
                    at,
                    simd.and(sum[0], mask),
                );
            }
            carry = simd.add(sum[1], simd.shr(sum[0], DIGIT_BITS));
        }
    }
}
