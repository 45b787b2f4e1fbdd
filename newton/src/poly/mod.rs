//! Functions of polynomials, beyond their products.
//!
//! | file | job |
//! |---|---|
//! | `entry`, `arithmetic` | the way in and out of a call; sums, whole products and the like |
//! | `shared` | products that share their transforms |
//! | `division`, `remainder` | quotients and square roots |
//! | `tree`, `points`, `shift` | many points at once; a(x + c) |
//! | `euclid/` | the half-gcd |
//! | `gcd`, `resultant`, `fractions` | what is built on it |
//! | `modular/` | Euclid's family and interpolation over big numbers |
//! | `growth` | the refusal of a power that would not fit |
//! | `prepared`, `powers`, `roots` | arithmetic modulo a polynomial |

mod arithmetic;
mod division;
mod entry;
mod euclid;
mod fractions;
mod gcd;
mod growth;
#[cfg(feature = "bigint")]
mod modular;
mod points;
mod powers;
mod prepared;
mod remainder;
mod resultant;
mod roots;
mod shared;
mod shift;
mod tree;

pub use arithmetic::{add, product, scale, sub};
pub use division::{div_rem, sqrt_rem};
pub use fractions::{pade, recurrence, term};
pub use gcd::{gcd, inv_mod, xgcd};
pub use points::{evaluate, evaluate_many, from_roots, interpolate};
pub use powers::pow_mod;
#[cfg(feature = "bigint")]
pub use powers::pow_mod_big;
pub use resultant::resultant;
pub use roots::roots;
pub use shift::taylor_shift;
