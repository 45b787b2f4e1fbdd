//! The arithmetic of plain Rust.

mod field;
mod whole_words;

use super::accumulator::Accumulator;
use super::back_end::BackEnd;
use super::field::Field;
use super::montgomery::Montgomery;
use super::narrow::Narrow;
use crate::isa::portable::Portable;
use field::WordField;
pub use whole_words::WholeWords;

impl BackEnd for Portable {
    const MEDIUM_BOUND: u64 = 1 << 60;

    #[inline(always)]
    fn narrow_sums(self, constants: &Montgomery) -> impl Accumulator {
        Narrow(self, constants)
    }

    #[inline(always)]
    fn medium_sums(self, constants: &Montgomery) -> impl Accumulator {
        WholeWords::<false>(constants)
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
        WordField { p, inverse }
    }

    #[inline(always)]
    fn wide_field(self, p: u64, inverse: u64) -> impl Field {
        WordField { p, inverse }
    }
}
