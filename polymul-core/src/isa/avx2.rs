//! AVX2 with FMA: four words to a vector.

#![cfg(all(target_arch = "x86_64", target_feature = "sse2"))]

use super::simd::{Fused, Halves, MAX_LANES, Simd, intrinsics, load_outlined, store_outlined};
use super::x86::{has_features, is_on_its_pages};
use crate::word::Factor;
use core::arch::asm;
use core::arch::x86_64::*;

pub type V = __m256i;

/// Applies an intrinsic on floats to vectors of words.
macro_rules! on_floats {
    ($intrinsic:ident($($argument:ident),*)) => {
        _mm256_castpd_si256($intrinsic($(_mm256_castsi256_pd($argument)),*))
    };
}

const LANE_INDICES: V = bytemuck::must_cast([0u64, 1, 2, 3]);

/// The proof that this processor has AVX2 and FMA.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Avx2(());

impl Avx2 {
    #[inline]
    #[target_feature(enable = "avx2")]
    fn load_masked(self, words: &[u64], start: isize) -> V {
        if !is_on_its_pages::<4>(words, start) {
            return if start >= words.len() as isize {
                self.zero()
            } else {
                load_outlined(words, start)
            };
        }
        let (mask, first) =
            (self.lane_mask(start, words.len()), words.as_ptr().wrapping_offset(start));
        // SAFETY: the mask holds only lanes inside the slice, and the others are not accessed.
        unsafe { _mm256_maskload_epi64(first.cast(), mask) }
    }

    #[inline]
    #[target_feature(enable = "avx2")]
    fn store_masked(self, words: &mut [u64], start: isize, value: V) {
        if !is_on_its_pages::<4>(words, start) {
            return store_outlined(words, start, &value);
        }
        let (mask, first) =
            (self.lane_mask(start, words.len()), words.as_mut_ptr().wrapping_offset(start));
        // SAFETY: as in `load_masked`.
        unsafe { _mm256_maskstore_epi64(first.cast(), mask, value) }
    }

    /// The same vector, of which the compiler then knows nothing.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn opaque(mut vector: V) -> V {
        if !cfg!(miri) {
            // SAFETY: there is no instruction.
            unsafe {
                asm!("/* {} */", inout(ymm_reg) vector, options(pure, nomem, nostack, preserves_flags))
            };
        }
        vector
    }

    /// As `opaque`, and the calls keep their order.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn ordered(mut vector: V) -> V {
        if !cfg!(miri) {
            // SAFETY: there is no instruction.
            unsafe {
                asm!("/* {} */", inout(ymm_reg) vector, options(nomem, nostack, preserves_flags))
            };
        }
        vector
    }

    /// The lanes of a vector at `start` that fall inside a slice; a negative index is huge as a word.
    #[inline(always)]
    fn lane_mask(self, start: isize, len: usize) -> V {
        let index = self.add(self.splat(start as u64), LANE_INDICES);
        self.greater_signed(self.flip_sign(self.splat(len as u64)), self.flip_sign(index))
    }

    intrinsics! {
        fn greater_signed(a: V, b: V) -> V = _mm256_cmpgt_epi64(a, b);
        fn flip_sign(a: V) -> V = _mm256_xor_si256(a, _mm256_set1_epi64x(i64::MIN));
    }
}

impl Simd for Avx2 {
    const LANES: usize = 4;
    type Vector = V;

    fn detect() -> Option<Self> {
        has_features!("avx2", "fma", "bmi1", "bmi2").then_some(Self(()))
    }

    #[inline(always)]
    fn enter<T>(self, body: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx2,fma,bmi1,bmi2")]
        fn with_features<T>(body: impl FnOnce() -> T) -> T {
            body()
        }
        // SAFETY: `self` exists only where `detect` has found these features.
        unsafe { with_features(body) }
    }

    #[inline(always)]
    fn load_partial(self, words: &[u64], start: isize) -> V {
        // SAFETY: `self` is the proof that the processor has the instructions.
        unsafe { self.load_masked(words, start) }
    }

    #[inline(always)]
    fn store_partial(self, words: &mut [u64], start: isize, value: V) {
        // SAFETY: the same.
        unsafe { self.store_masked(words, start, value) }
    }

    intrinsics! {
        fn splat(word: u64) -> V = _mm256_set1_epi64x(word as i64);
        // Seeing that only the low half counts, LLVM would replace the broadcast by a load and two shuffles.
        fn splat_loaded(word: u64) -> V = Self::opaque(_mm256_set1_epi64x(word as i64));
        fn computed(a: V) -> V = Self::ordered(a);
        fn repeat(words: &[u64]) -> V = match *words {
            [word] => _mm256_set1_epi64x(word as i64),
            [a, b] => _mm256_broadcastsi128_si256(bytemuck::cast([a, b])),
            _ => bytemuck::pod_read_unaligned(bytemuck::cast_slice(words)),
        };
        fn add(a: V, b: V) -> V = _mm256_add_epi64(a, b);
        fn sub(a: V, b: V) -> V = _mm256_sub_epi64(a, b);
        fn and(a: V, b: V) -> V = _mm256_and_si256(a, b);
        fn shl(a: V, bits: u32) -> V = _mm256_sll_epi64(a, _mm_cvtsi32_si128(bits as i32));
        fn shr(a: V, bits: u32) -> V = _mm256_srl_epi64(a, _mm_cvtsi32_si128(bits as i32));
        fn mul32(a: V, b: V) -> V = _mm256_mul_epu32(a, b);
        fn float_add(a: V, b: V) -> V = on_floats!(_mm256_add_pd(a, b));
        fn float_sub(a: V, b: V) -> V = on_floats!(_mm256_sub_pd(a, b));
        fn float_mul(a: V, b: V) -> V = on_floats!(_mm256_mul_pd(a, b));
        fn float_mul_add(a: V, b: V, c: V) -> V = on_floats!(_mm256_fmadd_pd(a, b, c));
        fn scalar_mul_add(a: f64, b: f64, c: f64) -> f64 =
            _mm_cvtsd_f64(_mm_fmadd_sd(_mm_set_sd(a), _mm_set_sd(b), _mm_set_sd(c)));
        fn float_div(a: V, b: V) -> V = on_floats!(_mm256_div_pd(a, b));
        fn float_sqrt(a: V) -> V = on_floats!(_mm256_sqrt_pd(a));
        fn reverse(a: V) -> V = _mm256_permute4x64_epi64::<0b00_01_10_11>(a);
        fn windows(previous: V, current: V) -> [V; MAX_LANES] = {
            let by_two = _mm256_permute2x128_si256::<0x21>(previous, current);
            let by_one = _mm256_alignr_epi8::<8>(current, by_two);
            let by_three = _mm256_alignr_epi8::<8>(by_two, previous);
            [current, by_one, by_two, by_three, current, current, current, current]
        };
        fn zip(a: V, b: V) -> [V; 2] = {
            let (even, odd) = (_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b));
            [_mm256_permute2x128_si256::<0x20>(even, odd), _mm256_permute2x128_si256::<0x31>(even, odd)]
        };
        fn unzip(a: V, b: V) -> [V; 2] = {
            let (low, high) = (_mm256_permute2x128_si256::<0x20>(a, b), _mm256_permute2x128_si256::<0x31>(a, b));
            [_mm256_unpacklo_epi64(low, high), _mm256_unpackhi_epi64(low, high)]
        };
    }

    #[inline(always)]
    fn add_if_less(self, value: V, addend: V, a: V, b: V) -> V {
        self.add(value, self.and(addend, self.greater_signed(self.flip_sign(b), self.flip_sign(a))))
    }

    #[inline(always)]
    fn scale(self, a: V, factor: Factor, modulus: u64) -> V {
        self.scale_by_halves(a, factor, modulus)
    }
}

impl Fused for Avx2 {
    intrinsics! {
        fn float_mul_sub(a: V, b: V, c: V) -> V = on_floats!(_mm256_fmsub_pd(a, b, c));
        fn float_sub_mul(c: V, a: V, b: V) -> V = on_floats!(_mm256_fnmadd_pd(a, b, c));
        fn exchange_halves(a: V, b: V) -> [V; 2] = [_mm256_permute2x128_si256::<0x20>(a, b), _mm256_permute2x128_si256::<0x31>(a, b)];
        fn exchange_words(a: V, b: V) -> [V; 2] = [_mm256_unpacklo_epi64(a, b), _mm256_unpackhi_epi64(a, b)];
        fn doubled(words: [u64; 2]) -> V = _mm256_permute4x64_epi64::<0b01_01_00_00>(_mm256_zextsi128_si256(bytemuck::cast(words)));
        fn negatives(a: V) -> V = _mm256_cmpgt_epi64(_mm256_setzero_si256(), a);
    }
}

impl Halves for Avx2 {
    intrinsics! {
        fn splat32(value: u32) -> V = _mm256_set1_epi32(value as i32);
        fn add32(a: V, b: V) -> V = _mm256_add_epi32(a, b);
        fn sub32(a: V, b: V) -> V = _mm256_sub_epi32(a, b);
        fn min32(a: V, b: V) -> V = _mm256_min_epu32(a, b);
        fn mul_low32(a: V, b: V) -> V = _mm256_mullo_epi32(a, b);
        fn odd_lanes(a: V) -> V = _mm256_shuffle_epi32::<0b11_11_01_01>(a);
        fn high_halves(even: V, odd: V) -> V = _mm256_blend_epi32::<0b1010_1010>(_mm256_shuffle_epi32::<0b11_11_01_01>(even), odd);
        fn zip32(a: V, b: V) -> [V; 2] = {
            let (low, high) = (_mm256_unpacklo_epi32(a, b), _mm256_unpackhi_epi32(a, b));
            [_mm256_permute2x128_si256::<0x20>(low, high), _mm256_permute2x128_si256::<0x31>(low, high)]
        };
        fn unzip32(a: V, b: V) -> [V; 2] = {
            let low = _mm256_castsi256_ps(_mm256_permute2x128_si256::<0x20>(a, b));
            let high = _mm256_castsi256_ps(_mm256_permute2x128_si256::<0x31>(a, b));
            [
                _mm256_castps_si256(_mm256_shuffle_ps::<0b10_00_10_00>(low, high)),
                _mm256_castps_si256(_mm256_shuffle_ps::<0b11_01_11_01>(low, high)),
            ]
        };
    }
}
