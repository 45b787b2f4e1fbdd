//! Triangular systems, solved by blocks: quotients and linear differential equations, which the series
//! functions and Newton's method reduce to. They take canonical elements, and write into the caller's slices.

mod blocks;
mod linear_ode;
mod quotient;
mod sparse;

pub use blocks::{Blocks, MAX_DIRECT_BLOCK};
pub use linear_ode::{IntegratingFactor, LinearOde, Stretch};
pub use sparse::Support;
