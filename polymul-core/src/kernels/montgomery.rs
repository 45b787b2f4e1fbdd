//! The constants that the kernels reduce with.

use super::lanewise::ModularLanes;
use crate::isa::{lanes, lanes_mut};
use crate::word::{Factor, Modulus, word_inverse};

/// A modulus with the constants of Montgomery's reduction.
#[derive(Clone, Copy, Debug)]
pub struct Montgomery {
    pub modulus: Modulus,
    /// The inverse of the modulus, modulo 2^64.
    pub inverse: u64,
    /// 2^64, 2^78 and 2^104: the factors that the kernels' reductions divide by, or 1 for an even
    /// modulus.
    pub radix64: Factor,
    pub radix78: Factor,
    pub radix104: Factor,
}

impl Montgomery {
    pub const fn new(modulus: Modulus) -> Self {
        const fn radix(modulus: &Modulus, bits: u32) -> Factor {
            modulus.factor(if modulus.value % 2 == 1 {
                modulus.reduce_sum(0, 1 << bits)
            } else {
                1
            })
        }
        let inverse = word_inverse(modulus.value);
        Self {
            modulus,
            inverse,
            radix64: radix(&modulus, 64),
            radix78: radix(&modulus, 78),
            radix104: radix(&modulus, 104),
        }
    }

    #[inline(always)]
    pub fn is_even(&self) -> bool {
        self.modulus.value.is_multiple_of(2)
    }

    /// The residue of `top * 2^128 + low` over `radix64`, for any `top` and `low`.
    #[inline(always)]
    pub fn reduce_over_radix(&self, top: u64, low: u128) -> u64 {
        let modulus = &self.modulus;
        if self.is_even() {
            return modulus.reduce_sum(top, low);
        }
        // Both sides of the difference are in `0..m`.
        let quotient = (low as u64).wrapping_mul(self.inverse);
        let excess = ((u128::from(quotient) * u128::from(modulus.value)) >> 64) as u64;
        modulus.sub(modulus.reduce_upper(top, (low >> 64) as u64), excess)
    }

    #[inline(always)]
    pub fn residues<S>(&self, simd: S) -> ModularLanes<S> {
        ModularLanes { simd, modulus: self.modulus.value }
    }

    /// The residues of `limbs[0] + limbs[1] * 2^bits + limbs[2] * 2^(2 * bits)`, for `bits <= 52`.
    #[inline(always)]
    pub fn divide_lanes<V: bytemuck::Pod>(&self, limbs: [V; 3], bits: u32) -> V {
        #[inline(never)]
        fn divide(modulus: &Modulus, out: &mut [u64], [low, middle, high]: [&[u64]; 3], bits: u32) {
            for (lane, out) in out.iter_mut().enumerate() {
                let upper = (u128::from(high[lane]) << bits) + u128::from(middle[lane]);
                let (sum, carry) = (upper << bits).overflowing_add(low[lane].into());
                *out = modulus.reduce_sum((upper >> (128 - bits)) as u64 + u64::from(carry), sum);
            }
        }
        let mut out = V::zeroed();
        divide(
            &self.modulus,
            lanes_mut(&mut out),
            [lanes(&limbs[0]), lanes(&limbs[1]), lanes(&limbs[2])],
            bits,
        );
        out
    }
}
