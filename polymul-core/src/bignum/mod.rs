//! Big integers and fractions: the arithmetic that num-bigint lacks, or does too slowly.

mod crt;
mod denominator;
pub mod fraction;
mod gcd;
pub mod limbs;
mod product;
mod working_primes;

pub use crt::{Remainderer, TILE};
pub use denominator::{Denominator, Factored, Factorizer, PrimePower};
pub use gcd::gcd;
pub use product::{multiply_fractions, multiply_integers, times};
pub use working_primes::working_primes;
