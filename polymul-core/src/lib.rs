//! Coefficient rings, vector kernels and polynomial products for
//! `polymul`. Use them through that crate: this one has no stable
//! interface of its own.
//!
//! The modules form layers, and each imports only from those before it in this list: `word`, `isa`,
//! `kernels`, `ntt`, `algebra`, `bignum`, `mul`, `ring`, `multivariate`.

#![no_std]

extern crate alloc;
#[cfg(any(feature = "std", test))]
extern crate std;

#[forbid(unsafe_code)]
mod algebra;
#[cfg(feature = "bigint")]
#[forbid(unsafe_code)]
mod bignum;
#[forbid(unsafe_code)]
mod error;
mod isa;
#[forbid(unsafe_code)]
mod kernels;
#[forbid(unsafe_code)]
mod march;
#[forbid(unsafe_code)]
mod memory;
#[forbid(unsafe_code)]
mod mul;
#[forbid(unsafe_code)]
pub mod multivariate;
#[forbid(unsafe_code)]
mod ntt;
#[forbid(unsafe_code)]
mod operations;
#[forbid(unsafe_code)]
mod ring;
#[forbid(unsafe_code)]
mod slices;
#[forbid(unsafe_code)]
mod word;

pub use algebra::{Ring, Workspace};
pub use error::Error;
pub use isa::backend;
pub use mul::{Multiplier, poly};
#[cfg(feature = "bigint")]
pub use ring::{BigElem, BigZp};
pub use ring::{Extension, F64, ModRing, NumRing, Zp};
pub use word::Mod;

/// What generated code, the solvers, the tests and the tuning program need, and users do not.
pub mod __private {
    pub use crate::algebra::{
        Elements, FastPaths, ForRing, Literal, NO_CLASS, PeriodSearch, Progression, Ring, Streams,
        Sum, Thresholds, Transform, Workspace, is_finite,
    };
    pub use crate::error::errors;
    pub use crate::isa::{Backend, Line};
    pub use crate::kernels::{OnFloats, OnLanes, Reals};
    pub use crate::mul::{Cut, Fastest, Recursion, Scheme, ScratchSlots, functions};
    pub use crate::ntt::{Plan, Times};
    pub use crate::operations::{Across, Form, Lanes, Mode, Pass, ProductRange, Rows, Strip, Term};
    pub use crate::product_functions;
    pub use crate::ring::{CheckedRing, Widened, if_widened};
    pub use crate::slices::{carve, view, view_mut};
    pub use crate::word::Checked;

    /// Big integers and fractions.
    #[cfg(feature = "bigint")]
    pub mod bignum {
        pub use crate::algebra::{BigNumbers, BigTower, FractionRef, OnImage, OverWords};
        pub use crate::bignum::*;
    }

    /// Short series, a block at a time.
    pub mod march {
        pub use crate::algebra::Marcher;
        pub use crate::march::{BLOCK, Head, MAX_SUMMANDS, March, Place, Stage, Summand, Value};
    }

    /// Allocation that fails with an error.
    pub mod memory {
        pub use crate::memory::{
            Lazy, MAX_TERMS, check_available, check_len, check_total, collect, filled, for_terms,
            grow, or_panic, out_of_memory, push, reserve, reserve_exact, try_collect,
            with_capacity,
        };
    }
}
