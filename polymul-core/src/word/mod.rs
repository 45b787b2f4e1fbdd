//! Scalar arithmetic modulo one machine word.

mod checked;
mod modulus;
mod prime;
mod quotient;
mod residue;
mod root;
mod three_words;

pub use checked::Checked;
pub use modulus::{Factor, Modulus, word_inverse};
#[cfg(feature = "bigint")]
pub use prime::factors;
pub use prime::{is_prime, two_adic_generator};
pub use quotient::{MAX_QUOTIENT_TERMS, short_quotient};
pub use residue::Mod;
pub use root::root;
pub use three_words::ThreeWords;
