//! Greatest common divisors and resultants over big numbers, from their images modulo primes.
//!
//! Each function gives `None` for any other ring, and wherever the primes do not serve; the algorithms for every ring
//! then give the result or the error.

mod gcd;
mod resultant;

pub use gcd::gcd;
pub use resultant::resultant;
