//! Power-series functions, relaxed products and equation solvers for
//! `polymul`. Use them through that crate: this one has no stable
//! interface of its own.
//!
//! The modules form layers, and each imports only from those before it in this list: `steps`,
//! `relaxed`, `series`, `ode`.

#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

pub mod ode;
pub mod relaxed;
pub mod series;
mod steps;
