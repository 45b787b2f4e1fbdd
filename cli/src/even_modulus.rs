//! The integers modulo an even number of more than a word, which `BigZp` does not take. They have no transform.

use num_bigint::BigUint;
use polymul::Ring;

pub struct EvenModulus(pub BigUint);

impl Ring for EvenModulus {
    type Elem = BigUint;

    /// The modulus is above any word.
    fn int(&self, n: i64) -> BigUint {
        if n < 0 { &self.0 - n.unsigned_abs() } else { n.unsigned_abs().into() }
    }

    fn add(&self, a: &BigUint, b: &BigUint) -> BigUint {
        let sum = a + b;
        if sum < self.0 { sum } else { sum - &self.0 }
    }

    fn sub(&self, a: &BigUint, b: &BigUint) -> BigUint {
        if a < b { &self.0 - b + a } else { a - b }
    }

    fn mul(&self, a: &BigUint, b: &BigUint) -> BigUint {
        a * b % &self.0
    }

    fn inv(&self, a: &BigUint) -> Option<BigUint> {
        a.modinv(&self.0)
    }

    fn root(&self, a: &BigUint, degree: u32) -> Option<BigUint> {
        Some(a.nth_root(degree)).filter(|root| root.pow(degree) == *a)
    }
}
