//! Short series modulo a word, found a block at a time by the core's marches.
//!
//! Each block's residual is a sum over all earlier blocks, so the work is quadratic. But it is done in whole vectors and
//! in one call, and the inverse or the integrating factor that solves for a block is needed to only one block's length.

mod layout;
mod linear;
mod series;

pub use layout::Layout;
pub use linear::{BlockSolver, LinearStretch};
