//! The arithmetic of NEON. The kernels are chosen by llvm-mca's models of a Neoverse V2 and an Apple core.

#![cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]

use super::back_end::BackEnd;
use super::base_cases::BaseCases;
use super::field::Field;
use super::float_field::FloatField;
use super::half_field::HalfField;
use super::montgomery::Montgomery;
use super::narrow::Narrow;
use super::planar::ByPlanes;
use super::recovery::Remaindering;
use super::three_limbs::ThreeLimbs;
use super::two_limbs::TwoLimbs;
use super::wide_limbs::WideLimbs;
use crate::isa::neon::Neon;

impl BackEnd for Neon {
    const MEDIUM_BOUND: u64 = 1 << 52;
    const REMAINDERING: Remaindering = Remaindering::ByHalves;

    #[inline(always)]
    fn narrow_sums(self, constants: &Montgomery) -> impl BaseCases {
        ByPlanes(Narrow(self, constants))
    }

    #[inline(always)]
    fn medium_sums(self, constants: &Montgomery) -> impl BaseCases {
        ByPlanes(TwoLimbs(self, constants))
    }

    #[inline(always)]
    fn wide_sums(self, constants: &Montgomery) -> impl BaseCases {
        ByPlanes(WideLimbs(self, constants))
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
