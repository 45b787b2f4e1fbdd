//! Scalar arithmetic modulo one machine word.

mod modulus;
mod prime;
mod root;

pub use modulus::{Factor, Modulus};
pub use prime::{is_prime, two_adic_generator};
pub use root::root;
