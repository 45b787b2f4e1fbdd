//! x
#![no_std]
pub use polymul_core::*;
pub use polymul_macros::dc_mul;
