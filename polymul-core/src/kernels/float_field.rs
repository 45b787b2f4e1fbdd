//! Transform lanes for 50-bit primes, in floats.

use super::field::{Field, Format, Twiddle};
use crate::isa::Fused;

/// Adding this rounds a float of size up to 2^51 to a whole number.
pub const ROUNDER: f64 = (3u64 << 51) as f64;

/// The float whose low 52 bits count in units.
pub const UNITS: f64 = (1u64 << 52) as f64;

/// The middle of the floats whose last place is 2^50.
const HIGH_MIDDLE: f64 = (3u128 << 101) as f64;

/// Adds `a * b` to a sum in two limbs. The high one is so large that it keeps only the upper part of the product; a
/// second fused multiply-add recovers what was rounded off, exactly.
#[inline(always)]
pub fn add_in_two_limbs<S: Fused>(
    simd: S,
    [low, high]: [S::Vector; 2],
    a: S::Vector,
    b: S::Vector,
) -> [S::Vector; 2] {
    let higher = simd.float_mul_add(a, b, high);
    [simd.float_add(low, simd.float_mul_add(a, b, simd.float_sub(high, higher))), higher]
}

/// Whole numbers in floats, modulo a prime below 2^50. A fused multiply-add recovers the rounding
/// error of a product exactly.
///
/// Values are signed. Tight ones are at most 0.625p in size, and loose ones
/// below 4p. `tighten` leaves p/2, as in all spectra, and a level of forward butterflies adds 0.625p, so the five levels at
/// the end of a transform stay loose; a level of inverse ones doubles, so two do.
#[derive(Clone, Copy)]
pub struct FloatField<S> {
    simd: S,
    /// The integer, and the float that the loops would otherwise convert again and again.
    modulus: u64,
    p: f64,
    reciprocal: f64,
}

impl<S: Fused> FloatField<S> {
    pub fn new(simd: S, p: u64) -> Self {
        Self::with_reciprocal(simd, p, 1.0 / p as f64)
    }

    #[inline(always)]
    pub fn with_reciprocal(simd: S, p: u64, reciprocal: f64) -> Self {
        Self { simd, modulus: p, p: p as i64 as f64, reciprocal }
    }

    #[inline(always)]
    fn constant(self, value: f64) -> S::Vector {
        self.simd.splat(value.to_bits())
    }

    /// `value` less p times the whole number nearest to `a * b`.
    #[inline(always)]
    fn remainder(self, value: S::Vector, a: S::Vector, b: S::Vector) -> S::Vector {
        let (simd, rounder) = (self.simd, self.constant(ROUNDER));
        simd.float_sub_mul(
            value,
            simd.float_sub(simd.float_mul_add(a, b, rounder), rounder),
            self.constant(self.p),
        )
    }
}

impl<S: Fused> Field for FloatField<S> {
    type Simd = S;
    /// The low and the high limb.
    type Sum = [S::Vector; 2];
    const FORMAT: Format = Format::Float;
    const HEADROOM: bool = true;
    const STOPS_AT_VECTORS: bool = true;
    const PRODUCT_SHIFT: u32 = 0;

    #[inline(always)]
    fn simd(self) -> S {
        self.simd
    }

    #[inline(always)]
    fn sum(self, a: S::Vector, b: S::Vector) -> S::Vector {
        self.simd.float_add(a, b)
    }

    #[inline(always)]
    fn difference(self, a: S::Vector, b: S::Vector) -> S::Vector {
        self.simd.float_sub(a, b)
    }

    /// The input may be as large as `2^51 p`. From up to 2^53, the result is at most `p/2 + 1`.
    #[inline(always)]
    fn tighten(self, a: S::Vector) -> S::Vector {
        self.remainder(a, a, self.constant(self.reciprocal))
    }

    /// Tight values are small enough for products as they are.
    #[inline(always)]
    fn settle(self, a: S::Vector) -> S::Vector {
        a
    }

    /// The quotient is off by at most 1/2 + 2^52 * 2^-55, so the result is at most 0.625p.
    #[inline(always)]
    fn mul(self, a: S::Vector, by: Twiddle<S::Vector>) -> S::Vector {
        let rounded = self.simd.float_mul(a, by.value);
        self.sum(
            self.remainder(rounded, a, by.quotient),
            self.simd.float_mul_sub(a, by.value, rounded),
        )
    }

    #[inline(always)]
    fn empty_sum(self) -> Self::Sum {
        [self.simd.zero(), self.constant(HIGH_MIDDLE)]
    }

    #[inline(always)]
    fn mul_add(self, sum: Self::Sum, a: S::Vector, b: S::Vector) -> Self::Sum {
        add_in_two_limbs(self.simd, sum, a, b)
    }

    /// Eight products of tightened values, or four with one factor from `mul`, are below `2^51 p` in size, as `tighten`
    /// needs. It leaves less than p, and the low limb is at most 2^52.
    #[inline(always)]
    fn finish(self, [low, high]: Self::Sum) -> S::Vector {
        let high = self.difference(high, self.constant(HIGH_MIDDLE));
        self.tighten(self.sum(low, self.tighten(high)))
    }

    #[inline(always)]
    fn negated(self, a: S::Vector) -> S::Vector {
        self.difference(self.simd.zero(), a)
    }

    /// A block keeps neighbouring lanes, which takes half the shuffles of a zip.
    #[inline(always)]
    fn regroup(self, a: S::Vector, b: S::Vector, blocks: usize) -> [S::Vector; 2] {
        if blocks == 2 { self.simd.exchange_halves(a, b) } else { self.simd.exchange_words(a, b) }
    }

    #[inline(always)]
    fn ungroup(self, a: S::Vector, b: S::Vector, blocks: usize) -> [S::Vector; 2] {
        self.regroup(a, b, blocks)
    }

    #[inline(always)]
    fn roots_in_lanes(self, roots: &[u64]) -> S::Vector {
        if let [first, second] = *roots {
            self.simd.doubled([first, second])
        } else {
            self.simd.repeat(roots)
        }
    }

    #[inline(always)]
    fn import(self, [words, _]: [S::Vector; 2]) -> S::Vector {
        self.difference(self.simd.add(words, self.constant(UNITS)), self.constant(UNITS))
    }

    #[inline(always)]
    fn export(self, a: S::Vector) -> [S::Vector; 2] {
        let (simd, rounder) = (self.simd, self.constant(ROUNDER));
        let signed = simd.sub(self.sum(a, rounder), rounder);
        [simd.add(signed, simd.and(simd.negatives(signed), simd.splat(self.modulus))); 2]
    }
}
