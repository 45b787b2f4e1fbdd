//! The instruction sets, and all the unsafe code: intrinsics, unchecked loads, casts and pages.
//!
//! An instruction set is a token, which exists only where the processor has been seen to support
//! it. Each token implements [`Simd`], the word-wise operations, and wraps its other intrinsics in
//! safe methods.
//!
//! Everything below an `enter` call must be inlined into it, or it is compiled without the
//! instruction set: hence `inline(always)`, and `for` loops in place of closures.

#![allow(unsafe_code)]

pub mod avx2;
pub mod avx512;
mod carryless;
mod cast;
mod choice;
mod columns;
pub mod neon;
mod pages;
pub mod portable;
mod simd;
mod x86;

pub use carryless::Carryless;
pub use cast::{Line, Word, from_words, with_capacity, word, words, words_mut, zeroed_words};
pub use choice::{Backend, Isa, backend};
pub(crate) use choice::{back_ends, define_enums, match_isa, with_simd, with_token};
pub use columns::Columns;
pub use pages::{physical_memory, prefer_huge_pages};
pub use simd::{Fused, Halves, MAX_LANES, Simd, lanes};
