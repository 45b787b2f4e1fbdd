//! Transform lanes on AVX-512: 50-bit primes on the 52-bit multipliers, and the 32-bit operations.

use super::{Avx512, LIMB_MASK, V};
use crate::simd::field::{Field, Format, Twiddle};
use crate::simd::half_field::Halves;
use crate::simd::vector::{Simd, intrinsics};
use core::arch::x86_64::*;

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

impl Halves for Avx512 {
    intrinsics! {
        fn splat32(value: u32) -> V = _mm512_set1_epi32(value as i32);
        fn add32(a: V, b: V) -> V = _mm512_add_epi32(a, b);
        fn sub32(a: V, b: V) -> V = _mm512_sub_epi32(a, b);
        fn min32(a: V, b: V) -> V = _mm512_min_epu32(a, b);
        fn mul_low32(a: V, b: V) -> V = _mm512_mullo_epi32(a, b);
        fn odd_lanes(a: V) -> V = _mm512_shuffle_epi32::<0b11_11_01_01>(a);
        fn high_halves(even: V, odd: V) -> V = _mm512_mask_shuffle_epi32::<0b11_11_01_01>(odd, 0x5555, even);
        fn zip32(a: V, b: V) -> [V; 2] = [
            _mm512_permutex2var_epi32(a, _mm512_setr_epi32(0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23), b),
            _mm512_permutex2var_epi32(a, _mm512_setr_epi32(8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31), b),
        ];
        fn unzip32(a: V, b: V) -> [V; 2] = [
            _mm512_permutex2var_epi32(a, _mm512_setr_epi32(0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30), b),
            _mm512_permutex2var_epi32(a, _mm512_setr_epi32(1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31), b),
        ];
    }
}
