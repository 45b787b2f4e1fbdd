//! A sum of products of whole words.

use super::Modulus;

/// `top * 2^128 + low`.
#[derive(Clone, Copy, Default)]
pub struct ThreeWords {
    pub low: u128,
    pub top: u64,
}

impl From<u64> for ThreeWords {
    #[inline(always)]
    fn from(word: u64) -> Self {
        Self { low: word.into(), top: 0 }
    }
}

impl ThreeWords {
    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        let (low, carry) = self.low.overflowing_add(other.low);
        Self { low, top: self.top + other.top + u64::from(carry) }
    }

    /// Without `CARRY`, the caller knows that the low words do not overflow.
    #[inline(always)]
    pub fn add_product<const CARRY: bool>(&mut self, a: u64, b: u64) {
        let (low, carry) = self.low.overflowing_add(u128::from(a) * u128::from(b));
        *self = Self { low, top: self.top + u64::from(CARRY && carry) };
    }

    #[inline(always)]
    pub fn residue(self, modulus: &Modulus) -> u64 {
        modulus.reduce_sum(self.top, self.low)
    }
}
