//! The library's own rings.

mod float;
mod threshold_table;
mod word_hooks;
mod zp;
mod zp_residues;

pub use float::F64;
pub use zp::Zp;
