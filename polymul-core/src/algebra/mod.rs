//! What every algorithm is written against: the `Ring` trait, and the memory that it works in.

mod fast_paths;
mod literal;
mod ring;
pub mod scalar_loops;
mod sum;
mod thresholds;
mod transform;
mod widening;
mod workspace;

pub use fast_paths::{FastPaths, Operands, Scalar};
pub use literal::Literal;
pub use ring::{Ring, ratio_by_division};
pub use sum::{Sum, Unreduced};
pub use thresholds::Thresholds;
pub use transform::{NttEmbedding, Transform};
pub use widening::Widening;
pub use workspace::{Streams, Workspace};
