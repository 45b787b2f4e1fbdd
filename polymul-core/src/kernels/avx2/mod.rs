//! The arithmetic of AVX2. Past 52 bits the scalar multiplier is the faster one.

#![cfg(all(target_arch = "x86_64", target_feature = "sse2"))]

mod field;
mod two_limbs;

use super::accumulator::Accumulator;
use super::back_end::BackEnd;
use super::field::Field;
use super::half_field::HalfField;
use super::montgomery::Montgomery;
use super::narrow::Narrow;
use super::portable::WholeWords;
use crate::isa::avx2::Avx2;
use field::FloatField;
use two_limbs::TwoLimbs;

impl BackEnd for Avx2 {
    const MEDIUM_BOUND: u64 = 1 << 52;

    #[inline(always)]
    fn narrow_sums(self, constants: &Montgomery) -> impl Accumulator {
        Narrow(self, constants)
    }

    #[inline(always)]
    fn medium_sums(self, constants: &Montgomery) -> impl Accumulator {
        TwoLimbs(self, constants)
    }

    #[inline(always)]
    fn wide_sums(self, constants: &Montgomery) -> impl Accumulator {
        WholeWords::<false>(constants)
    }

    #[inline(always)]
    fn full_sums(self, constants: &Montgomery) -> impl Accumulator {
        WholeWords::<true>(constants)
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
