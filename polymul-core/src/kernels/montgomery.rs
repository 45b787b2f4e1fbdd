//! The constants that the kernels reduce with.

use super::field::float_twiddle;
use super::lanewise::{Lanewise, ModularLanes};
use super::{float_limbs, three_limbs, wide_limbs};
use crate::isa::Simd;
use crate::operations::Mode;
use crate::word::{Factor, Modulus, word_inverse};

/// The powers of two at which the kernels' sums have limbs.
const LIMB_PLACES: [u32; 8] = [0, 26, 44, 52, 60, 88, 104, 120];

/// A modulus with the constants of Montgomery's reduction.
#[derive(Clone, Copy, Debug)]
pub struct Montgomery {
    pub modulus: Modulus,
    /// The inverse of the modulus, modulo 2^64.
    pub inverse: u64,
    /// 2^64, 2^78 and 2^104: the factors that the kernels' reductions divide by, or 1 for an even
    /// modulus.
    pub radix64: Factor,
    #[allow(dead_code, reason = "only NEON has limbs of 26 bits")]
    pub radix78: Factor,
    pub radix104: Factor,
    /// 2^64 and 2^71 over the modulus, for Barrett's reduction; the second only above 2^7.
    pub reciprocals: [u64; 2],
    /// For a modulus above 2^50, `2^(32 + i * bits)`; the limbs have 30 bits up to 2^60, and then 22.
    pub digit_weights: [u64; 6],
    /// For an even modulus, two to each of the `LIMB_PLACES`.
    limb_weights: [Factor; LIMB_PLACES.len()],
    pub floats: FloatConstants,
}

/// What a reduction in floats takes, for a modulus up to 2^50.
#[derive(Clone, Copy, Debug)]
pub struct FloatConstants {
    pub reciprocal: f64,
    /// The twiddles of 2^50 and 2^100.
    pub limb_weights: [[u64; 2]; 2],
}

impl FloatConstants {
    const fn new(modulus: &Modulus) -> Self {
        let limb = modulus.reduce(1 << float_limbs::LIMB_BITS);
        Self {
            reciprocal: 1.0 / modulus.value as f64,
            limb_weights: [
                float_twiddle(modulus, limb),
                float_twiddle(modulus, modulus.mul(limb, limb)),
            ],
        }
    }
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
        let (mut limb_weights, mut at) = ([Factor { value: 0, quotient: 0 }; LIMB_PLACES.len()], 0);
        while modulus.value.is_multiple_of(2) && at < LIMB_PLACES.len() {
            limb_weights[at] = modulus.factor(modulus.reduce_sum(0, 1 << LIMB_PLACES[at]));
            at += 1;
        }
        let (mut digit_weights, mut at) = ([1 << 32; 6], 1);
        let bits =
            if modulus.value <= 1 << 60 { wide_limbs::LIMB_BITS } else { three_limbs::LIMB_BITS };
        while modulus.value > 1 << 50 && at < digit_weights.len() {
            digit_weights[at] = modulus.mul(digit_weights[at - 1], 1 << bits);
            at += 1;
        }
        let inverse = word_inverse(modulus.value);
        Self {
            reciprocals: [modulus.factor(1).quotient, modulus.factor(modulus.reduce(128)).quotient],
            digit_weights,
            limb_weights,
            floats: FloatConstants::new(&modulus),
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
        modulus.sub(modulus.reduce_upper(top, (low >> 64) as u64), self.excess(low as u64))
    }

    /// What Montgomery's step takes from the upper words of a sum with this low word; in `0..m`.
    #[inline(always)]
    pub fn excess(&self, low: u64) -> u64 {
        ((u128::from(low.wrapping_mul(self.inverse)) * u128::from(self.modulus.value)) >> 64) as u64
    }

    /// Sets, adds or subtracts one residue.
    #[inline(always)]
    pub fn update(&self, out: &mut u64, value: u64, mode: Mode) {
        *out = match mode {
            Mode::Set => value,
            Mode::Add => self.modulus.add(*out, value),
            Mode::Sub => self.modulus.sub(*out, value),
        };
    }

    #[inline(always)]
    pub fn residues<S>(&self, simd: S) -> ModularLanes<S> {
        ModularLanes { simd, modulus: self.modulus.value }
    }

    /// The residues of the sum of `limbs[i] * 2^(i * bits)`, for an even modulus. The limbs are any words.
    #[inline(always)]
    pub fn divide_lanes<S: Simd, const N: usize>(
        &self,
        simd: S,
        limbs: [S::Vector; N],
        bits: u32,
    ) -> S::Vector {
        if !self.modulus.value.is_power_of_two() {
            return self.weigh_limbs(simd, limbs, bits);
        }
        let mut sum = limbs[0];
        for index in 1..N as u32 {
            if index * bits < 64 {
                sum = simd.add(sum, simd.shl(limbs[index as usize], index * bits));
            }
        }
        simd.and(sum, simd.splat(self.modulus.value - 1))
    }

    /// For an even modulus, two to one of the `LIMB_PLACES`.
    #[inline(always)]
    pub fn limb_weight(&self, place: u32) -> Factor {
        self.limb_weights[LIMB_PLACES.iter().filter(|&&own| own < place).count()]
    }

    /// It is kept out of the kernels' loops, which it would only lengthen for an odd modulus.
    #[inline(never)]
    fn weigh_limbs<S: Simd, const N: usize>(
        &self,
        simd: S,
        limbs: [S::Vector; N],
        bits: u32,
    ) -> S::Vector {
        simd.enter(
            #[inline(always)]
            || {
                let mut sum = simd.zero();
                for (index, limb) in (0..).zip(limbs) {
                    let weight = self.limb_weight(index * bits);
                    sum = self
                        .residues(simd)
                        .add(sum, simd.scale_any(limb, weight, self.modulus.value));
                }
                sum
            },
        )
    }
}
