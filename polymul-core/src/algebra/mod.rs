//! What every algorithm is written against: the `Ring` trait, and the memory that it works in.

mod literal;
mod ring;
mod scalar_loops;
mod thresholds;
mod transform;
mod workspace;

pub use literal::Literal;
pub use ring::{Operands, Precompiled, Ring, Sum};
pub use scalar_loops::{
    add_strip, invert_in_lanes, scalar_deinterleave, scalar_interleave, scalar_schoolbook,
};
pub use thresholds::Thresholds;
pub use transform::{Residues, Transform};
pub use workspace::{MAX_TERMS, Streams, Workspace, check_len, try_zeros, zeros};
