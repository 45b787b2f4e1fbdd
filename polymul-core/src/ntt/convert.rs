//! Between words and the lanes of a prime.

use super::parallel::for_chunks;
use super::prime::Basis;
use super::roots::twiddle;
use crate::isa::Simd;
use crate::kernels::{BoundCheck, Field, Format, Lanewise, ModularLanes, Vector};
use crate::operations::Mode;
use crate::word::{Factor, Modulus};
use core::ops::Range;

/// The largest modulus whose residues the small prime can import.
pub const MAX_FOR_SMALL_PRIME: u64 = 1 << 62;

/// Fills `out`, loose, with the residues modulo `modulus` of `words[start..]`, which reads as zero outside
/// the slice. The modulus is the prime itself, or the prime is the small or one of the first four shared ones.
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
    // A word that is too large for the lanes is cut where the prime ends.
    let (simd, cut) = (field.simd(), if F::FORMAT == Format::Half { 30 } else { 50 });
    simd.enter(
        #[inline(always)]
        || {
            let (mask, mut operand) = (
                simd.splat((1 << cut) - 1),
                Operand { field, words, at: start, check: BoundCheck::below(simd, modulus) },
            );
            if modulus <= 2 << cut {
                for out in out {
                    *out = field.import(operand.next());
                }
            } else if F::FORMAT == Format::Half {
                // The high parts have 32 bits, which these lanes can multiply.
                let weight = twiddle(field, prime, (1 << cut) - prime.value);
                for out in out {
                    let [first, second] = operand.next();
                    let low = field.import([simd.and(first, mask), simd.and(second, mask)]);
                    let high = field.import([simd.shr(first, cut), simd.shr(second, cut)]);
                    *out = field.sum(low, field.mul(high, weight));
                }
            } else {
                // The weight is below 2^37, so the sum is below 3 * 2^50.
                let weight = (1 << cut) - prime.value;
                debug_assert!(weight < 1 << 37);
                for out in out {
                    let [word, _] = operand.next();
                    let high = simd.mul_low(simd.shr(word, cut), simd.splat(weight));
                    *out = field.import([simd.add(simd.and(word, mask), high); 2]);
                }
            }
            operand.check.holds()
        },
    )
}

/// Words on their way into lanes.
struct Operand<'a, F: Field> {
    field: F,
    words: &'a [u64],
    at: isize,
    check: BoundCheck<F::Simd>,
}

impl<F: Field> Operand<'_, F> {
    /// The words for a vector of lanes, as `Field::import` takes them.
    #[inline(always)]
    fn next(&mut self) -> [Vector<F>; 2] {
        let simd = self.field.simd();
        let mut loaded = [simd.zero(); 2];
        for vector in &mut loaded[..F::FORMAT.per_word()] {
            *vector = simd.load(self.words, self.at);
            self.check.see(*vector);
            self.at += F::Simd::LANES as isize;
        }
        loaded
    }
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
                    let [low, high] = field.export(field.mul(vector, scale));
                    residues.update(out, at, reduced(residues, one, low), mode);
                    if F::FORMAT == Format::Half {
                        residues.update(
                            out,
                            at + F::Simd::LANES as isize,
                            reduced(residues, one, high),
                            mode,
                        );
                    }
                    at += F::LANES as isize;
                }
            },
        );
    });
}

/// The residues of words below 2^32, given the factor 1; without it, they are residues already.
#[inline(always)]
fn reduced<S: Simd>(residues: ModularLanes<S>, one: Option<Factor>, words: S::Vector) -> S::Vector {
    let ModularLanes { simd, modulus } = residues;
    match one {
        None => words,
        Some(_) if modulus.is_power_of_two() => simd.and(words, simd.splat(modulus - 1)),
        Some(one) => residues.scale(words, one),
    }
}

/// Replaces the coefficients in `range` by their products with `scale`, as residues in words. `part` has a word for each
/// coefficient. The small prime's are lifted; see `Basis`.
pub fn export_in_place<F: Field>(
    field: F,
    prime: &Modulus,
    part: &mut [Vector<F>],
    range: Range<usize>,
    scale: u64,
) {
    let (simd, vectors) = (field.simd(), range.start / F::LANES..range.end.div_ceil(F::LANES));
    if const { matches!(F::FORMAT, Format::Half) } {
        return simd.enter(
            #[inline(always)]
            || {
                let (scale, lift) = (twiddle(field, prime, scale), Basis::lift(prime));
                // From the top down, the words overwrite only what has been read.
                for at in vectors.rev() {
                    let [low, high] = field.export(field.mul(part[at], scale));
                    [part[2 * at], part[2 * at + 1]] = [simd.shl(low, lift), simd.shl(high, lift)];
                }
            },
        );
    }
    for_chunks([&mut part[vectors]], &|_, [coefficients]| {
        simd.enter(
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
