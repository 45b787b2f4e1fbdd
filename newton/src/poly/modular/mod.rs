//! Polynomials over big numbers, from their images modulo primes. Euclid's algorithm and the tree of points would pass
//! through numbers far larger than their results.
//!
//! Each function gives `None` for any other ring, and wherever the primes do not serve; the algorithms for every ring
//! then give the result or the error.

mod fractions;
mod gcd;
mod lifting;
mod points;
mod resultant;

pub use fractions::{approximant, recurrence};
pub use gcd::{gcd, xgcd};
pub use points::interpolate;
pub use resultant::resultant;
