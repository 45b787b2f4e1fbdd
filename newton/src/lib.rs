//! Power-series functions, relaxed products and equation solvers for
//! `polymul`. Use them through that crate: this one has no stable
//! interface of its own.
//!
//! The modules form layers, and each imports only from those before it in this list: `poly_ring`,
//! `scalars`, `triangular`, `relaxed`, `exact`, `series`, `poly`, `over`, `ode`.

#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;
#[cfg(feature = "parse")]
extern crate std;

#[cfg(feature = "bigint")]
mod exact;
mod marches;
pub mod ode;
pub mod over;
pub mod poly;
mod poly_ring;
pub mod relaxed;
mod scalars;
pub mod series;
mod triangular;
