//! Coefficient rings, vector kernels and polynomial products for
//! `polymul`. Use them through that crate: this one has no stable
//! interface of its own.
//!
//! The modules form layers, and each imports only from those above it in this list: `word`, `simd`,
//! `ntt`, `algebra`, `mul`, `ring`.

#![no_std]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

mod algebra;
mod error;
mod mul;
mod ntt;
mod ring;
mod simd;
mod slices;
mod word;

pub use algebra::{Ring, Workspace};
pub use error::Error;
pub use mul::{Multiplier, multivariate, poly};
#[cfg(feature = "bigint")]
pub use ring::{BigElem, BigZp};
pub use ring::{F64, ModRing, NumRing, Zp};
pub use simd::backend;
pub use word::Mod;

/// What generated code, the solvers, the tests and the tuning program need, and users do not.
pub mod __private {
    pub use crate::algebra::{
        Literal, MAX_TERMS, Ring, Streams, Sum, Thresholds, Transform, Workspace, check_len,
        try_zeros, zeros,
    };
    pub use crate::error::errors;
    pub use crate::mul::{Cut, Fastest, Recursion, Scheme, Slots, functions};
    pub use crate::ntt::{Plan, Times};
    pub use crate::product_functions;
    pub use crate::simd::{Backend, Form, Lanes, Line, Mode, Pass, Product, Strip, Term};
    pub use crate::slices::{carve, view, view_mut};
}
