//! Transform lanes on AVX-512: 50-bit primes on the 52-bit multipliers.

use crate::isa::Simd;
use crate::isa::avx512::{Avx512, LIMB_MASK, V};
use crate::kernels::field::{Field, Format, Twiddle};

/// For a prime below 2^50, so that loose values fit the multipliers. `inverse` is that of `p`
/// modulo 2^52.
#[derive(Clone, Copy)]
pub struct LimbField {
    pub simd: Avx512,
    pub p: u64,
    pub inverse: u64,
}

impl LimbField {
    #[inline(always)]
    fn subtract_if_possible(self, a: V, amount: u64) -> V {
        self.simd.min(a, self.simd.sub(a, self.splat(amount)))
    }
}

impl Field for LimbField {
    type Simd = Avx512;
    /// The products' low and high limbs.
    type Sum = [V; 2];
    const FORMAT: Format = Format::Limb;
    const STOPS_AT_VECTORS: bool = true;
    const PRODUCT_SHIFT: u32 = 52;

    #[inline(always)]
    fn simd(self) -> Avx512 {
        self.simd
    }

    #[inline(always)]
    fn sum(self, a: V, b: V) -> V {
        self.simd.add(a, b)
    }

    #[inline(always)]
    fn difference(self, a: V, b: V) -> V {
        self.simd.sub(self.simd.add(a, self.splat(2 * self.p)), b)
    }

    #[inline(always)]
    fn tighten(self, a: V) -> V {
        self.subtract_if_possible(a, 2 * self.p)
    }

    #[inline(always)]
    fn settle(self, a: V) -> V {
        self.subtract_if_possible(a, self.p)
    }

    #[inline(always)]
    fn mul(self, a: V, by: Twiddle<V>) -> V {
        self.simd.and(self.simd.shoup52(a, by.value, by.quotient, self.p), self.splat(LIMB_MASK))
    }

    /// The multipliers add for nothing, so the difference is taken as `2x + 2p` less the sum.
    #[inline(always)]
    fn sum_and_difference(self, x: V, y: V, by: Twiddle<V>) -> [V; 2] {
        let simd = self.simd;
        let (quotient, both) = (
            simd.add_high52(simd.zero(), y, by.quotient),
            simd.add_low52(self.splat(2 * self.p), x, self.splat(2)),
        );
        let sum = simd.add_low52(
            simd.add_low52(x, y, by.value),
            quotient,
            self.splat(self.p.wrapping_neg()),
        );
        let sum = simd.and(sum, self.splat(LIMB_MASK));
        [sum, simd.sub(both, sum)]
    }

    /// The high limb starts at p, which keeps Montgomery's step from going below zero.
    #[inline(always)]
    fn empty_sum(self) -> [V; 2] {
        [self.simd.zero(), self.splat(self.p)]
    }

    #[inline(always)]
    fn mul_add(self, [low, high]: [V; 2], a: V, b: V) -> [V; 2] {
        [self.simd.add_low52(low, a, b), self.simd.add_high52(high, a, b)]
    }

    /// Eight products are below 2^52 * 2p, so the step leaves `0..3p`.
    #[inline(always)]
    fn finish(self, [low, high]: [V; 2]) -> V {
        let simd = self.simd;
        let quotient = simd.add_low52(simd.zero(), low, self.splat(self.inverse));
        let excess = simd.add_high52(simd.zero(), quotient, self.splat(self.p));
        self.tighten(simd.sub(simd.add(high, simd.shr(low, 52)), excess))
    }
}
