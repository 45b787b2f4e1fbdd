//! Polynomial products: the recursion's support, the cutting of any range into the shapes that a
//! scheme has routines for, and the choice of algorithm.

mod by_transform;
mod fastest;
pub mod functions;
mod multiplier;
mod planner;
mod region;
mod scheme;
pub(crate) mod thinned;

pub use fastest::{Fastest, choose_and_multiply};
pub use multiplier::Multiplier;
pub use region::Region;
pub use scheme::{Cut, Recursion, Scheme, ScratchSlots};

/// Products by the fastest algorithm for the ring and the lengths.
pub mod poly {
    pub use super::Fastest as Kernel;

    crate::product_functions!(Kernel);
}
