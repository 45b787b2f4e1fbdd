//! The passes for Newton's method.

pub mod differentiate;
pub mod slots;
pub mod windows;
