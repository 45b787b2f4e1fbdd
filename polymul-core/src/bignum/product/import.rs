//! Big coefficients into the transform primes.
//!
//! Each piece has the sign of its coefficient. A negative one of w bits goes in as its complement, and a last
//! column of digits adds `1 - 2^w` to that.

use super::operand::{Coefficient, Operand, Pieces, Sizes};
use crate::bignum::limbs::bits_at;
use crate::isa::{Line, MAX_LANES};
use crate::kernels::DIGIT_BITS;
use crate::ntt::{IMPORT_DIGIT_BITS, Plan};
use crate::{Error, memory};

const DIGIT: usize = IMPORT_DIGIT_BITS as usize;

/// Positions are imported this many at a time.
const CHUNK: usize = 128;

/// Loads the pieces, and returns how many positions they fill.
pub fn import(
    plan: &Plan<'_>,
    spectrum: &mut [Line],
    operand: &Operand,
    pieces: Pieces,
) -> Result<usize, Error> {
    let Sizes { len: terms, widest_bits, .. } = operand.sizes;
    let width = widest_bits.clamp(1, pieces.digits * DIGIT_BITS as usize);
    let (per_term, digits) = (widest_bits.div_ceil(width).max(1), width.div_ceil(DIGIT));
    let columns = digits + usize::from(operand.has_negatives);
    let weights = plan.column_weights(columns, |prime, column| match column < digits {
        true => prime.pow(2, (column * DIGIT) as u64),
        false => prime.sub(1, prime.pow(2, width as u64)),
    });

    let len = (terms - 1) * pieces.stride + per_term;
    let mut buffer = memory::filled(0, columns * CHUNK)?;
    for start in (0..len).step_by(CHUNK) {
        let count = CHUNK.min((len - start).next_multiple_of(MAX_LANES));
        let buffer = &mut buffer[..columns * count];
        buffer.fill(0);
        if pieces.stride == 1 {
            for (column, out) in buffer.chunks_mut(count).enumerate() {
                for (out, term) in out.iter_mut().zip(operand.terms_from(start)) {
                    *out = digit_of(term, 0, width, column);
                }
            }
        } else {
            for degree in start / pieces.stride..terms.min((start + count).div_ceil(pieces.stride))
            {
                let (term, first) = (operand.term(degree), degree * pieces.stride);
                let positions = first.max(start)..(first + per_term).min(start + count);
                for (column, out) in buffer.chunks_mut(count).enumerate() {
                    for position in positions.clone() {
                        out[position - start] = digit_of(term, position - first, width, column);
                    }
                }
            }
        }
        plan.import_digits(spectrum, start, buffer, &weights);
    }
    Ok(len)
}

/// After a piece's digits comes its sign.
#[inline(always)]
fn digit_of(term: Coefficient<'_>, piece: usize, width: usize, column: usize) -> u64 {
    let flip = u64::from(term.negative).wrapping_neg();
    match width.saturating_sub(column * DIGIT).min(DIGIT) {
        0 => flip & 1,
        bits => (bits_at(term.limbs, piece * width + column * DIGIT) ^ flip) & ((1 << bits) - 1),
    }
}
