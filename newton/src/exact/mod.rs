//! Series over the big integers and rationals.
//!
//! There are three routes. A [`Recurrence`] runs on the big numbers themselves. A [`Job`] is solved modulo
//! many primes, as many as its [`Proof`](proof::Proof) asks for. Whatever neither can take, or would take too slowly, goes
//! *directly*: by the algorithms that serve every ring, on fast products. That route also makes every
//! error, so that the choice changes only the time.
//!
//! The general method has no bounds. It [`lift`]s a candidate from residues, and checks that exactly.

mod common_denominator;
mod denominators;
mod factorials;
mod lifting;
mod magnitude;
mod majorant;
mod modular;
mod proof;
mod recurrence;
mod reduction;
mod routes;
mod sample;
mod schedule;
mod system;

pub use common_denominator::{OverCommon, Summand};
pub use factorials::over_factorials;
pub use lifting::{Denominators, lift, lift_from};
pub use modular::{Job, ring_modulo};
pub use recurrence::{Recurrence, Row};
pub use reduction::{Fractions, Integers};
pub use routes::{Outputs, Routes, SHORTEST};
pub use system::{Node, Shape, System};

use num_bigint::BigInt;
use polymul_core::__private::bignum::FractionRef;
use polymul_core::__private::bignum::fraction::Fraction;

/// The fraction itself.
pub fn owned(fraction: FractionRef<'_>) -> Fraction {
    let denominator = fraction.denominator.cloned().unwrap_or_else(|| BigInt::from(1));
    Fraction::new_raw(fraction.numerator.clone(), denominator)
}

/// A view of it.
pub fn borrowed(fraction: &Fraction) -> FractionRef<'_> {
    FractionRef { numerator: fraction.numer(), denominator: Some(fraction.denom()) }
}
