//! Between words and the lanes of a prime.

use super::parallel::for_chunks;
use super::roots::twiddle;
use crate::simd::{Field, Format, Lanewise, Mode, Montgomery, Simd, Vector};
use crate::word::Modulus;

/// Where a word too large for the lanes is cut in two.
const CUT: u32 = 50;

/// Fills `out`, loose, from `words[start..]`, which reads as zero outside the slice. The words are
/// below 2^51 or a residue of this prime; with `wide`, which needs a shared prime, they are anything.
pub fn import<F: Field>(
    field: F,
    prime: &Modulus,
    out: &mut [Vector<F>],
    words: &[u64],
    start: isize,
    wide: bool,
) {
    let simd = field.simd();
    for_chunks([out], &|first, [out]| {
        let positions = (start + (first * F::LANES) as isize..).step_by(F::LANES);
        simd.enter(
            #[inline(always)]
            || {
                if F::FORMAT != Format::Half && wide {
                    let (weight, mask) =
                        (twiddle(field, prime, prime.reduce(1 << CUT)), simd.splat((1 << CUT) - 1));
                    for (out, at) in out.iter_mut().zip(positions) {
                        let word = simd.load(words, at);
                        let (low, high) = (
                            field.import([simd.and(word, mask); 2]),
                            field.import([simd.shr(word, CUT); 2]),
                        );
                        *out = field.sum(low, field.mul(high, weight));
                    }
                } else {
                    for (out, at) in out.iter_mut().zip(positions) {
                        let first = simd.load(words, at);
                        let second = if F::FORMAT == Format::Half {
                            simd.load(words, at + F::Simd::LANES as isize)
                        } else {
                            first
                        };
                        *out = field.import([first, second]);
                    }
                }
            },
        );
    });
}

/// Gives `out` the coefficients from `lo` on, times `scale`, as residues.
pub fn export<F: Field>(
    field: F,
    prime: &Montgomery,
    coefficients: &[Vector<F>],
    scale: u64,
    lo: usize,
    out: &mut [u64],
    mode: Mode,
) {
    for_chunks([out], &|first, [out]| {
        let lo = lo + first;
        let vectors = &coefficients[lo / F::LANES..(lo + out.len()).div_ceil(F::LANES)];
        field.simd().enter(
            #[inline(always)]
            || {
                let (scale, residues) =
                    (twiddle(field, &prime.modulus, scale), prime.residues(field.simd()));
                let mut at = -((lo % F::LANES) as isize);
                for &vector in vectors {
                    for &words in &field.export(field.mul(vector, scale))[..F::FORMAT.per_word()] {
                        residues.update(out, at, words, mode);
                        at += F::Simd::LANES as isize;
                    }
                }
            },
        );
    });
}

/// Replaces coefficients by their products with `scale`, as residues in words.
pub fn export_in_place<F: Field>(
    field: F,
    prime: &Modulus,
    coefficients: &mut [Vector<F>],
    scale: u64,
) {
    debug_assert_ne!(F::FORMAT, Format::Half);
    for_chunks([coefficients], &|_, [coefficients]| {
        field.simd().enter(
            #[inline(always)]
            || {
                let scale = twiddle(field, prime, scale);
                for vector in coefficients {
                    *vector = field.export(field.mul(*vector, scale))[0];
                }
            },
        );
    });
}

/// The digits of a big number on the way in; they are canonical for every shared prime.
#[cfg(feature = "bigint")]
pub const IMPORT_DIGIT_BITS: u32 = 48;

/// Fills `out`, tight, from one column of digits for each of the encoded `weights`.
#[cfg(feature = "bigint")]
pub fn import_digits<F: Field>(field: F, out: &mut [Vector<F>], columns: &[u64], weights: &[u64]) {
    let (simd, count) = (field.simd(), columns.len() / weights.len());
    simd.enter(
        #[inline(always)]
        || {
            for (out, first) in out.iter_mut().zip((0..count).step_by(F::LANES)) {
                let mut at = first as isize;
                for (index, batch) in weights.chunks(crate::simd::MAX_PRODUCTS).enumerate() {
                    let mut sum = field.empty_sum();
                    for &weight in batch {
                        sum = field.mul_add(
                            sum,
                            field.import([simd.load(columns, at); 2]),
                            field.splat(weight),
                        );
                        at += count as isize;
                    }
                    *out = if index == 0 {
                        field.finish(sum)
                    } else {
                        field.tighten(field.sum(*out, field.finish(sum)))
                    };
                }
            }
        },
    );
}
