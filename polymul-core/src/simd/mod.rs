//! The vector layer, and the only place with unsafe code.
//!
//! An instruction set is a token, which exists only where the processor has been seen to support
//! it. Each token implements [`Simd`](vector::Simd), the word-wise operations. The loops are
//! written once over that trait; a folder holds what only its instruction set can do.
//!
//! Everything below an `enter` call must be inlined into it, or it is compiled without the
//! instruction set: hence `inline(always)`, and `for` loops in place of closures.

#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod cast;
#[cfg(feature = "bigint")]
mod digits;
mod engine;
mod field;
#[cfg(target_arch = "x86_64")]
mod half_field;
mod isa;
mod lanewise;
mod pages;
mod passes;
mod portable;
mod products;
mod schoolbook;
mod strips;
mod sweeps;
mod vector;

pub use cast::{Line, Word, from_words, word, words, words_mut};
#[cfg(feature = "bigint")]
pub use digits::{DIGIT_BITS, DigitMatrix};
pub use engine::Engine;
pub(crate) use field::with_field;
pub use field::{Field, Format, MAX_PRODUCTS, Twiddle, Vector, WordField, format_of};
pub use isa::{Backend, Isa, backend};
pub use lanewise::Lanewise;
pub use pages::prefer_huge_pages;
pub use passes::{Constant, Lanes, Pass, run_on_floats, run_on_residues};
pub use products::Montgomery;
pub use schoolbook::{Form, Product};
pub use strips::Strip;
pub use sweeps::{Term, WordTerm};
pub use vector::Simd;
#[cfg(target_arch = "x86_64")]
pub use {avx2::field::FloatField, avx512::field::LimbField, half_field::HalfField};

/// What an operation does with its output slice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// Overwrites it.
    Set,
    /// Adds to it.
    Add,
    /// Subtracts from it.
    Sub,
}

impl Mode {
    /// The mode for the later parts of a result that is computed as a sum.
    #[must_use]
    pub fn continued(self) -> Self {
        if self == Self::Set { Self::Add } else { self }
    }
}
