//! What the rings of integers modulo a number know beyond their arithmetic.

use crate::Error;
use alloc::vec::Vec;

/// See the module.
pub trait IntegersModulo<E> {
    /// The modulus, from its lowest word up.
    ///
    /// # Errors
    ///
    /// A lack of memory.
    fn modulus_words(&self) -> Result<Vec<u64>, Error>;
    /// Whether the modulus is prime.
    fn is_prime(&self) -> bool;
    /// A square root of -1. The ring keeps it.
    fn imaginary_unit(&self) -> Option<E>;
    /// Puts canonical elements in the order of their least residues.
    fn sort(&self, values: &mut [E]);
}
