//! The arithmetic of AVX2.

#![cfg(all(target_arch = "x86_64", target_feature = "sse2"))]

use super::back_end::BackEnd;
use super::base_cases::BaseCases;
use super::field::Field;
use super::float_field::FloatField;
use super::float_limbs::FloatLimbs;
use super::half_field::HalfField;
use super::montgomery::Montgomery;
use super::narrow::Narrow;
use super::planar::ByPlanes;
use super::recovery::Remaindering;
use super::three_limbs::ThreeLimbs;
use super::wide_limbs::WideLimbs;
use crate::isa::avx2::Avx2;

impl BackEnd for Avx2 {
    const SMALL_BOUND: u64 = 1 << 31;
    const NARROW_BOUND: u64 = 1 << 50;
    const MEDIUM_BOUND: u64 = 1 << 60;
    const REMAINDERING: Remaindering = Remaindering::ByHalves;

    #[inline(always)]
    fn small_sums(self, constants: &Montgomery) -> impl BaseCases {
        ByPlanes(Narrow(self, constants))
    }

    #[inline(always)]
    fn narrow_sums(self, constants: &Montgomery) -> impl BaseCases {
        ByPlanes(FloatLimbs(self, constants))
    }

    #[inline(always)]
    fn medium_sums(self, constants: &Montgomery) -> impl BaseCases {
        ByPlanes(WideLimbs(self, constants))
    }

    #[inline(always)]
    fn wide_sums(self, constants: &Montgomery) -> impl BaseCases {
        self.medium_sums(constants)
    }

    #[inline(always)]
    fn full_sums(self, constants: &Montgomery) -> impl BaseCases {
        ByPlanes(ThreeLimbs(self, constants))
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
    fn wide_field(self, p: u64, _: u64) -> impl Field {
        FloatField::new(self, p)
    }
}
