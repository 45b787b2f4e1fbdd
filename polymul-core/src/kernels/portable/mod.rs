//! The arithmetic of plain Rust.

mod field;

use super::back_end::BackEnd;
use super::base_cases::BaseCases;
use super::field::Field;
use super::montgomery::Montgomery;
use super::narrow::Narrow;
use super::recovery::Remaindering;
use super::whole_words::WholeWords;
use crate::isa::portable::Portable;
use field::WordField;

impl BackEnd for Portable {
    const MEDIUM_BOUND: u64 = 1 << 60;
    const REMAINDERING: Remaindering = Remaindering::ByWords;

    #[inline(always)]
    fn narrow_sums(self, constants: &Montgomery) -> impl BaseCases {
        Narrow(self, constants)
    }

    #[inline(always)]
    fn medium_sums(self, constants: &Montgomery) -> impl BaseCases {
        WholeWords::<_, false>(self, constants)
    }

    #[inline(always)]
    fn wide_sums(self, constants: &Montgomery) -> impl BaseCases {
        WholeWords::<_, false>(self, constants)
    }

    #[inline(always)]
    fn full_sums(self, constants: &Montgomery) -> impl BaseCases {
        WholeWords::<_, true>(self, constants)
    }

    #[inline(always)]
    fn narrow_field(self, p: u64, inverse: u64) -> impl Field {
        #[cfg(target_endian = "little")]
        return super::half_field::HalfField::<_, false> { simd: self, p, inverse };
        #[cfg(not(target_endian = "little"))]
        WordField { p, inverse }
    }

    #[inline(always)]
    fn wide_field(self, p: u64, inverse: u64) -> impl Field {
        WordField { p, inverse }
    }
}
