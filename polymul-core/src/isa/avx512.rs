//! AVX-512 with IFMA: eight words to a vector, and 52-bit multipliers.

#![cfg(all(target_arch = "x86_64", target_feature = "sse2"))]

use super::simd::{Halves, MAX_LANES, Simd, intrinsics, load_outlined, store_outlined};
use super::x86::{has_features, is_on_its_pages};
use crate::word::Factor;
use core::arch::x86_64::*;

pub type V = __m512i;

/// The bits of a word that the multipliers read.
pub const LIMB_MASK: u64 = (1 << 52) - 1;

const LANE_INDICES: V = bytemuck::must_cast([0u64, 1, 2, 3, 4, 5, 6, 7]);

/// The proof that this processor has AVX-512 with IFMA.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Avx512(());

impl Avx512 {
    #[inline]
    #[target_feature(enable = "avx512f")]
    fn load_masked(self, words: &[u64], start: isize) -> V {
        if !is_on_its_pages::<8>(words, start) {
            return if start >= words.len() as isize {
                self.zero()
            } else {
                load_outlined(words, start)
            };
        }
        let (mask, first) =
            (self.lane_mask(start, words.len()), words.as_ptr().wrapping_offset(start));
        // SAFETY: the mask holds only lanes inside the slice, and the others are not accessed.
        unsafe { _mm512_maskz_loadu_epi64(mask, first.cast()) }
    }

    #[inline]
    #[target_feature(enable = "avx512f")]
    fn store_masked(self, words: &mut [u64], start: isize, value: V) {
        if !is_on_its_pages::<8>(words, start) {
            return store_outlined(words, start, &value);
        }
        let (mask, first) =
            (self.lane_mask(start, words.len()), words.as_mut_ptr().wrapping_offset(start));
        // SAFETY: as in `load_masked`.
        unsafe { _mm512_mask_storeu_epi64(first.cast(), mask, value) }
    }

    intrinsics! {
        pub fn add_low52(sum: V, a: V, b: V) -> V = _mm512_madd52lo_epu64(sum, a, b);
        pub fn add_high52(sum: V, a: V, b: V) -> V = _mm512_madd52hi_epu64(sum, a, b);
        fn lane_mask(start: isize, len: usize) -> __mmask8 = {
            let index = _mm512_add_epi64(_mm512_set1_epi64(start as i64), LANE_INDICES);
            _mm512_cmplt_epu64_mask(index, _mm512_set1_epi64(len as i64))
        };
        pub fn min(a: V, b: V) -> V = _mm512_min_epu64(a, b);
        pub fn shr_signed(a: V, bits: u32) -> V = _mm512_sra_epi64(a, _mm_cvtsi32_si128(bits as i32));
    }

    /// Keeps the instruction that makes `value` in its place among the others that are pinned. LLVM
    /// would run one chain of additions to its end before it starts the next.
    #[inline(always)]
    pub fn pin(self, value: V) -> V {
        #[inline]
        #[target_feature(enable = "avx512f")]
        fn in_register(mut value: V) -> V {
            // SAFETY: the assembly is empty.
            unsafe {
                core::arch::asm!("/* {} */", inout(zmm_reg) value, options(nomem, nostack, preserves_flags))
            };
            value
        }
        // SAFETY: `self` is the proof that the processor has these registers.
        unsafe { in_register(value) }
    }

    /// Shoup's product in 52 bits, for a modulus m below 2^51. The low 52 bits of `a` are read; the
    /// low 52 bits of the result are in `0..2m`, and the bits above them are arbitrary.
    #[inline(always)]
    pub fn shoup52(self, a: V, value: V, quotient52: V, modulus: u64) -> V {
        let quotient = self.add_high52(self.zero(), a, quotient52);
        self.add_low52(
            self.add_low52(self.zero(), a, value),
            quotient,
            self.splat(modulus.wrapping_neg()),
        )
    }
}

/// Applies an intrinsic on floats to vectors of words.
macro_rules! on_floats {
    ($intrinsic:ident($($argument:ident),*)) => {
        _mm512_castpd_si512($intrinsic($(_mm512_castsi512_pd($argument)),*))
    };
}

impl Simd for Avx512 {
    const LANES: usize = 8;
    type Vector = V;

    fn detect() -> Option<Self> {
        has_features!(
            "avx512f",
            "avx512dq",
            "avx512vl",
            "avx512ifma",
            "avx2",
            "fma",
            "bmi1",
            "bmi2"
        )
        .then_some(Self(()))
    }

    #[inline(always)]
    fn enter<T>(self, body: impl FnOnce() -> T) -> T {
        #[target_feature(enable = "avx512f,avx512dq,avx512vl,avx512ifma,avx2,fma,bmi1,bmi2")]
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
        fn splat(word: u64) -> V = _mm512_set1_epi64(word as i64);
        fn repeat(words: &[u64]) -> V = match *words {
            [word] => _mm512_set1_epi64(word as i64),
            [a, b] => _mm512_broadcast_i64x2(bytemuck::cast([a, b])),
            [a, b, c, d] => _mm512_broadcast_i64x4(bytemuck::cast([a, b, c, d])),
            _ => bytemuck::pod_read_unaligned(bytemuck::cast_slice(words)),
        };
        fn add(a: V, b: V) -> V = _mm512_add_epi64(a, b);
        fn sub(a: V, b: V) -> V = _mm512_sub_epi64(a, b);
        fn and(a: V, b: V) -> V = _mm512_and_si512(a, b);
        fn shl(a: V, bits: u32) -> V = _mm512_sll_epi64(a, _mm_cvtsi32_si128(bits as i32));
        fn shr(a: V, bits: u32) -> V = _mm512_srl_epi64(a, _mm_cvtsi32_si128(bits as i32));
        fn max(a: V, b: V) -> V = _mm512_max_epu64(a, b);
        fn mul32(a: V, b: V) -> V = _mm512_mul_epu32(a, b);
        fn mul_low(a: V, b: V) -> V = _mm512_mullo_epi64(a, b);
        fn add_if_less(value: V, addend: V, a: V, b: V) -> V =
            _mm512_mask_add_epi64(value, _mm512_cmplt_epu64_mask(a, b), value, addend);
        fn float_add(a: V, b: V) -> V = on_floats!(_mm512_add_pd(a, b));
        fn float_sub(a: V, b: V) -> V = on_floats!(_mm512_sub_pd(a, b));
        fn float_mul(a: V, b: V) -> V = on_floats!(_mm512_mul_pd(a, b));
        fn float_mul_add(a: V, b: V, c: V) -> V = on_floats!(_mm512_fmadd_pd(a, b, c));
        fn scalar_mul_add(a: f64, b: f64, c: f64) -> f64 =
            _mm_cvtsd_f64(_mm_fmadd_sd(_mm_set_sd(a), _mm_set_sd(b), _mm_set_sd(c)));
        fn float_div(a: V, b: V) -> V = on_floats!(_mm512_div_pd(a, b));
        fn float_sqrt(a: V) -> V = on_floats!(_mm512_sqrt_pd(a));
        fn reverse(a: V) -> V = _mm512_permutexvar_epi64(_mm512_setr_epi64(7, 6, 5, 4, 3, 2, 1, 0), a);
        fn windows(previous: V, current: V) -> [V; MAX_LANES] = [
            current,
            _mm512_alignr_epi64::<7>(current, previous),
            _mm512_alignr_epi64::<6>(current, previous),
            _mm512_alignr_epi64::<5>(current, previous),
            _mm512_alignr_epi64::<4>(current, previous),
            _mm512_alignr_epi64::<3>(current, previous),
            _mm512_alignr_epi64::<2>(current, previous),
            _mm512_alignr_epi64::<1>(current, previous),
        ];
        fn zip(a: V, b: V) -> [V; 2] = [
            _mm512_permutex2var_epi64(a, _mm512_setr_epi64(0, 8, 1, 9, 2, 10, 3, 11), b),
            _mm512_permutex2var_epi64(a, _mm512_setr_epi64(4, 12, 5, 13, 6, 14, 7, 15), b),
        ];
        fn unzip(a: V, b: V) -> [V; 2] = [
            _mm512_permutex2var_epi64(a, _mm512_setr_epi64(0, 2, 4, 6, 8, 10, 12, 14), b),
            _mm512_permutex2var_epi64(a, _mm512_setr_epi64(1, 3, 5, 7, 9, 11, 13, 15), b),
        ];
    }

    #[cfg(feature = "bigint")]
    #[inline(always)]
    fn mul_add_digits(self, [low, high]: [V; 2], a: V, b: V) -> [V; 2] {
        [self.add_low52(low, a, b), self.add_high52(high, a, b)]
    }

    #[inline(always)]
    fn scale(self, a: V, factor: Factor, modulus: u64) -> V {
        if modulus >> 51 != 0 {
            return self.scale_any(a, factor, modulus);
        }
        let loose = self.and(
            self.shoup52(a, self.splat(factor.value), self.splat(factor.quotient >> 12), modulus),
            self.splat(LIMB_MASK),
        );
        self.min(loose, self.sub(loose, self.splat(modulus)))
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
