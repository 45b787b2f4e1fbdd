//! The library's own rings.

#[cfg(feature = "bigint")]
mod big;
mod degree_tables;
mod extension;
mod float;
mod mod_ring;
mod num;
mod on_words;
mod threshold_table;
mod widened;
mod zp;
mod zp_embedding;

#[cfg(feature = "bigint")]
pub use big::{BigElem, BigZp};
pub use extension::Extension;
pub use float::F64;
pub use mod_ring::ModRing;
pub use num::NumRing;
pub use widened::{CheckedRing, Widened, if_widened};
pub use zp::Zp;
