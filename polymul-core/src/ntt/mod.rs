//! The number-theoretic transform, modulo one prime or several.
//!
//! A block of m terms is a polynomial modulo `x^m - w^2`; a level of butterflies splits it into its
//! residues modulo `x^(m/2) - w` and `x^(m/2) + w`. Block i of any level uses root i of one table,
//! its halves are blocks 2i and 2i + 1 of the next, and nothing is ever put in natural order. The
//! inverse levels do not divide by 2: the factor is folded into the last step.

mod butterflies;
mod by_lanes;
mod convert;
mod factor;
mod parallel;
mod passes;
mod plan;
mod pointwise;
mod prime;
mod roots;
mod spectra;
mod truncated;

#[cfg(feature = "bigint")]
pub use convert::IMPORT_DIGIT_BITS;
pub use convert::MAX_FOR_SMALL_PRIME;
pub use parallel::for_chunks;
pub use plan::{Plan, Spectrum};
pub use pointwise::Times;
pub use prime::{Basis, Prime};
