//! Safe loops over the instruction sets: base cases, sweeps, passes and the butterflies' arithmetic.
//!
//! The loops are written once, over [`Accumulator`](accumulator::Accumulator) for sums of products and
//! [`Field`] for the transform. A module holds one instruction set's [`BackEnd`], which names its
//! implementations of those two.

#![cfg_attr(
    not(all(target_arch = "x86_64", target_feature = "sse2")),
    allow(dead_code, reason = "some shared arithmetic serves only some back ends")
)]

mod accumulator;
mod across;
mod avx2;
mod avx512;
mod back_end;
mod base_cases;
mod binary;
mod bound_check;
#[cfg(feature = "bigint")]
mod digit_sums;
#[cfg(feature = "bigint")]
mod digits;
mod engine;
mod field;
mod float_field;
mod float_limbs;
mod half_field;
mod lanewise;
mod marching;
mod montgomery;
mod narrow;
mod neon;
mod passes;
mod planar;
mod portable;
mod reals;
mod recovery;
mod schoolbook;
mod strips;
mod sweeps;
mod three_limbs;
mod two_limbs;
mod whole_words;
mod wide_limbs;

pub(crate) use back_end::with_field;
pub use back_end::{BackEnd, format_of};
pub use bound_check::BoundCheck;
#[cfg(feature = "bigint")]
pub use digit_sums::{DigitTerm, MAX_DIGIT_PRODUCTS, ROW_LANES, Row};
#[cfg(feature = "bigint")]
pub use digits::{DIGIT_BITS, DigitMatrix};
pub use engine::{Engine, ResidueEngine};
pub use field::{CACHED_BYTES, Field, Format, MAX_PRODUCTS, Twiddle, Vector};
pub use lanewise::{Lanewise, ModularLanes};
pub use montgomery::Montgomery;
pub use passes::{run_on_floats, run_on_residues};
pub use reals::{OnFloats, OnLanes, Reals};
pub use recovery::{MAX_COLUMNS, Recovery};
pub use sweeps::WordTerm;
