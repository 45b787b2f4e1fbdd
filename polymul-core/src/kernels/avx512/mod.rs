//! The arithmetic of AVX-512 with IFMA.

#![cfg(all(target_arch = "x86_64", target_feature = "sse2"))]

mod field;
mod one_limb;
mod short_words;
mod wide;

use super::back_end::BackEnd;
use super::base_cases::BaseCases;
use super::field::Field;
use super::half_field::HalfField;
use super::montgomery::Montgomery;
use crate::isa::avx512::Avx512;
use field::LimbField;
use one_limb::OneLimb;
use short_words::{HalfWords, LowLimb};
use wide::Wide;

impl BackEnd for Avx512 {
    const SMALL_BOUND: u64 = 1 << 26;
    const NARROW_BOUND: u64 = HalfWords::BOUND;
    const MEDIUM_BOUND: u64 = (1 << 51) - 1;
    const SHORTEST_SQUARE: usize = 56;

    #[inline(always)]
    fn small_sums(self, constants: &Montgomery) -> impl BaseCases {
        LowLimb(self, constants)
    }

    #[inline(always)]
    fn narrow_sums(self, constants: &Montgomery) -> impl BaseCases {
        HalfWords(self, constants)
    }

    #[inline(always)]
    fn medium_sums(self, constants: &Montgomery) -> impl BaseCases {
        OneLimb(self, constants)
    }

    #[inline(always)]
    fn wide_sums(self, constants: &Montgomery) -> impl BaseCases {
        Wide::<true>(self, constants)
    }

    #[inline(always)]
    fn full_sums(self, constants: &Montgomery) -> impl BaseCases {
        Wide::<false>(self, constants)
    }

    #[inline(always)]
    fn narrow_field(self, p: u64, inverse: u64) -> impl Field {
        HalfField::<_, false> { simd: self, p, inverse }
    }

    #[inline(always)]
    fn crowded_field(self, p: u64, inverse: u64) -> impl Field {
        HalfField::<_, true> { simd: self, p, inverse }
    }

    #[inline(always)]
    fn wide_field(self, p: u64, inverse: u64) -> impl Field {
        LimbField { simd: self, p, inverse }
    }
}
