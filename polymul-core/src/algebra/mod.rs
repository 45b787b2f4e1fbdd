//! What every algorithm is written against: the `Ring` trait, and the memory that it works in.

mod as_words;
#[cfg(feature = "bigint")]
mod big_numbers;
#[cfg(feature = "bigint")]
mod big_tower;
mod fast_paths;
mod integers_modulo;
mod kept_workspace;
mod literal;
mod marcher;
mod ring;
pub mod scalar_loops;
mod sum;
mod symmetry;
mod thresholds;
mod transform;
mod widening;
mod workspace;

pub use as_words::{AsWords, ForRing};
#[cfg(feature = "bigint")]
pub use big_numbers::{BigNumbers, FractionRef};
#[cfg(feature = "bigint")]
pub use big_tower::{BigTower, OnImage, OverWords};
pub use fast_paths::{Elements, FastPaths, Operands, Scalar};
pub use integers_modulo::IntegersModulo;
pub use kept_workspace::with_kept_workspace;
pub use literal::Literal;
pub use marcher::Marcher;
pub use ring::{Ring, is_finite, ratio_by_division};
pub use sum::{Sum, Unreduced};
pub use symmetry::{NO_CLASS, PeriodSearch, Progression};
pub use thresholds::Thresholds;
pub use transform::{NttEmbedding, Transform};
pub use widening::Widening;
pub use workspace::{Streams, Workspace};
