//! Between words and the lanes of a prime.

use super::parallel::for_chunks;
use super::roots::twiddle;
use crate::isa::Simd;
use crate::kernels::{Field, Format, Lanewise, ModularLanes, Vector};
use crate::operations::Mode;
use crate::word::Modulus;

/// Where a word too large for the lanes is cut in two.
const CUT: u32 = 50;

/// Fills `out`, loose, with the residues modulo `modulus` of `words[start..]`, which reads as zero outside
/// the slice. The modulus is the prime itself, or the prime is the small or a shared one.
///
/// Unreduced words are rare, so they are looked for on the way and not in a pass of their own, which
/// would read a long operand from memory twice.
pub fn import<F: Field>(
    field: F,
    prime: &Modulus,
    out: &mut [Vector<F>],
    words: &[u64],
    start: isize,
    modulus: &Modulus,
) {
    for_chunks([out], &|first, [out]| {
        let start = start + (first * F::LANES) as isize;
        if import_reduced(field, prime, out, words, start, modulus.value) {
            return;
        }
        const VECTORS: usize = 16;
        for (start, out) in (start..).step_by(VECTORS * F::LANES).zip(out.chunks_mut(VECTORS)) {
            let word = |lane: usize| {
                lane.checked_add_signed(start)
                    .and_then(|at| words.get(at))
                    .map_or(0, |&word| modulus.reduce(word))
            };
            import_reduced(
                field,
                prime,
                out,
                &core::array::from_fn::<_, { 16 * VECTORS }, _>(word),
                0,
                modulus.value,
            );
        }
    });
}

/// False, with `out` spoilt, unless all the words read are below the modulus.
fn import_reduced<F: Field>(
    field: F,
    prime: &Modulus,
    out: &mut [Vector<F>],
    words: &[u64],
    start: isize,
    modulus: u64,
) -> bool {
    let (simd, positions) = (field.simd(), (start..).step_by(F::LANES));
    simd.enter(
        #[inline(always)]
        || {
            let mut largest = simd.zero();
            if F::FORMAT != Format::Half && modulus >> (CUT + 1) != 0 {
                let (weight, mask) =
                    (twiddle(field, prime, (1 << CUT) - prime.value), simd.splat((1 << CUT) - 1));
                for (out, at) in out.iter_mut().zip(positions) {
                    let word = simd.load(words, at);
                    let (low, high) = (
                        field.import([simd.and(word, mask); 2]),
                        field.import([simd.shr(word, CUT); 2]),
                    );
                    (*out, largest) =
                        (field.sum(low, field.mul(high, weight)), simd.max(largest, word));
                }
            } else {
                for (out, at) in out.iter_mut().zip(positions) {
                    let mut loaded = [simd.load(words, at); 2];
                    largest = simd.max(largest, loaded[0]);
                    if F::FORMAT == Format::Half {
                        loaded[1] = simd.load(words, at + F::Simd::LANES as isize);
                        largest = simd.max(largest, loaded[1]);
                    }
                    *out = field.import(loaded);
                }
            }
            simd.largest(largest) < modulus
        },
    )
}

/// Coefficients that are yet to be multiplied by `scale`.
pub struct Scaled<'a, V> {
    pub vectors: &'a [V],
    pub scale: u64,
}

/// Gives `out` the coefficients from `lo` on, as residues modulo `modulus`. That is the prime, or the prime is
/// below 2^32.
pub fn export<F: Field>(
    field: F,
    prime: &Modulus,
    Scaled { vectors, scale }: Scaled<'_, Vector<F>>,
    lo: usize,
    out: &mut [u64],
    modulus: &Modulus,
    mode: Mode,
) {
    for_chunks([out], &|first, [out]| {
        let lo = lo + first;
        let vectors = &vectors[lo / F::LANES..(lo + out.len()).div_ceil(F::LANES)];
        field.simd().enter(
            #[inline(always)]
            || {
                let residues = ModularLanes { simd: field.simd(), modulus: modulus.value };
                let (scale, one) = (
                    twiddle(field, prime, scale),
                    (modulus.value != prime.value).then(|| modulus.factor(1)),
                );
                let mut at = -((lo % F::LANES) as isize);
                for &vector in vectors {
                    for &words in &field.export(field.mul(vector, scale))[..F::FORMAT.per_word()] {
                        let words = match one {
                            None => words,
                            Some(_) if modulus.value.is_power_of_two() => {
                                field.simd().and(words, field.simd().splat(modulus.value - 1))
                            }
                            Some(one) => residues.scale(words, one),
                        };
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
                for (index, batch) in weights.chunks(crate::kernels::MAX_PRODUCTS).enumerate() {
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
