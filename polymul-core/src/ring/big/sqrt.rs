//! Roots modulo a big number.

use num_bigint::BigUint;
use num_traits::One;

/// Modulo a prime, the search for a non-square goes this far; it fails only for a composite.
const SEARCH: u32 = 2000;

/// The integer root if there is one; else the smaller square root, or the only root of another degree,
/// as they are found modulo a prime. A composite modulus cannot be factored, so there it may miss one.
pub fn root(a: &BigUint, degree: u32, modulus: &BigUint) -> Option<BigUint> {
    let whole = a.nth_root(degree);
    let root = if whole.pow(degree) == *a {
        whole
    } else if degree == 2 {
        cipolla(a, modulus).map(|root| (modulus - &root).min(root))?
    } else {
        a.modpow(&BigUint::from(degree).modinv(&(modulus - 1u8))?, modulus)
    };
    (root.modpow(&degree.into(), modulus) == *a).then_some(root)
}

/// With `w^2 = t^2 - a` no square, `(t + w)^((p + 1) / 2)` is a root of a square `a`.
fn cipolla(a: &BigUint, prime: &BigUint) -> Option<BigUint> {
    let half = prime >> 1u8;
    if !a.modpow(&half, prime).is_one() {
        return None;
    }
    let mut candidates = (0..SEARCH).map(|t| (t, (prime - a + t * t) % prime));
    let (t, non_square) =
        candidates.find(|(_, difference)| difference.modpow(&half, prime) + 1u8 == *prime)?;
    let (exponent, mut real, mut imaginary) = (half + 1u8, BigUint::one(), BigUint::ZERO);
    for bit in (0..exponent.bits()).rev() {
        (real, imaginary) = (
            (&real * &real + &imaginary * &imaginary * &non_square) % prime,
            2u8 * real * imaginary % prime,
        );
        if exponent.bit(bit) {
            (real, imaginary) =
                ((&real * t + &imaginary * &non_square) % prime, (real + imaginary * t) % prime);
        }
    }
    Some(real)
}
