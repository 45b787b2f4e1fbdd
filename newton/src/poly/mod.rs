//! Functions of polynomials, beyond their products.

mod division;
mod remainder;

pub use division::{div_rem, sqrt_rem};
