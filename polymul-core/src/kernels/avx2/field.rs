//! Transform lanes on AVX2: 50-bit primes in floats.

use crate::isa::Simd;
use crate::isa::avx2::{Avx2, V};
use crate::kernels::field::{Field, Format, Twiddle};

/// Adding this rounds a float of size up to 2^51 to a whole number.
const ROUNDER: f64 = (3u64 << 51) as f64;

/// The float whose low 52 bits count in units.
const UNITS: f64 = (1u64 << 52) as f64;

/// Whole numbers in floats, modulo a prime below 2^50. A fused multiply-add recovers the rounding
/// error of a product exactly.
///
/// Values are signed. Tight ones, which are also canonical, are at most 0.625p in size, and loose ones
/// below 4p. `tighten` leaves p/2 and a level of forward butterflies adds 0.625p, so the five levels at
/// the end of a transform stay loose; a level of inverse ones doubles, so two do.
#[derive(Clone, Copy)]
pub struct FloatField {
    simd: Avx2,
    p: f64,
    reciprocal: f64,
}

impl FloatField {
    pub fn new(simd: Avx2, p: u64) -> Self {
        Self { simd, p: p as f64, reciprocal: 1.0 / p as f64 }
    }

    #[inline(always)]
    fn constant(self, value: f64) -> V {
        self.simd.splat(value.to_bits())
    }

    /// `value` less p times the whole number nearest to `a * b`.
    #[inline(always)]
    fn remainder(self, value: V, a: V, b: V) -> V {
        let (simd, rounder) = (self.simd, self.constant(ROUNDER));
        simd.float_sub_mul(
            value,
            simd.float_sub(simd.float_mul_add(a, b, rounder), rounder),
            self.constant(self.p),
        )
    }
}

impl Field for FloatField {
    type Simd = Avx2;
    type Sum = V;
    const FORMAT: Format = Format::Float;
    const HEADROOM: bool = true;
    const PRODUCT_SHIFT: u32 = 0;

    #[inline(always)]
    fn simd(self) -> Avx2 {
        self.simd
    }

    #[inline(always)]
    fn sum(self, a: V, b: V) -> V {
        self.simd.float_add(a, b)
    }

    #[inline(always)]
    fn difference(self, a: V, b: V) -> V {
        self.simd.float_sub(a, b)
    }

    /// The result is canonical, and the input may be as large as 8p.
    #[inline(always)]
    fn tighten(self, a: V) -> V {
        self.remainder(a, a, self.constant(self.reciprocal))
    }

    /// Tight values are small enough for products as they are.
    #[inline(always)]
    fn settle(self, a: V) -> V {
        a
    }

    /// The quotient is off by at most 1/2 + 2^52 * 2^-55, so the result is at most 0.625p.
    #[inline(always)]
    fn mul(self, a: V, by: Twiddle<V>) -> V {
        let rounded = self.simd.float_mul(a, by.value);
        self.sum(
            self.remainder(rounded, a, by.quotient),
            self.simd.float_mul_sub(a, by.value, rounded),
        )
    }

    #[inline(always)]
    fn empty_sum(self) -> V {
        self.simd.zero()
    }

    /// Each product adds at most 0.75p.
    #[inline(always)]
    fn mul_add(self, sum: V, a: V, b: V) -> V {
        let rounded = self.simd.float_mul(a, b);
        self.sum(sum, self.sum(self.tighten(rounded), self.simd.float_mul_sub(a, b, rounded)))
    }

    #[inline(always)]
    fn finish(self, sum: V) -> V {
        self.tighten(sum)
    }

    #[inline(always)]
    fn import(self, [words, _]: [V; 2]) -> V {
        self.difference(self.simd.add(words, self.constant(UNITS)), self.constant(UNITS))
    }

    #[inline(always)]
    fn export(self, a: V) -> [V; 2] {
        let (simd, rounder) = (self.simd, self.constant(ROUNDER));
        let signed = simd.sub(self.sum(a, rounder), rounder);
        [simd.add(
            signed,
            simd.and(simd.greater_signed(simd.zero(), signed), simd.splat(self.p as u64)),
        ); 2]
    }
}
