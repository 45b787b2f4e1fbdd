//! Scalar arithmetic modulo one machine word.

mod checked;
mod modulus;
mod prime;
mod residue;
mod root;

pub use checked::Checked;
pub use modulus::{Factor, Modulus, word_inverse};
#[cfg(feature = "bigint")]
pub use prime::factors;
pub use prime::{is_prime, two_adic_generator};
pub use residue::Mod;
pub use root::root;
