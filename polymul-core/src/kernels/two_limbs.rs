//! Sums of products of up to 52 bits on the 32-bit multipliers.

#![cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]

use super::accumulator::{Accumulator, Planes, add_each};
use super::lanewise::Lanewise;
use super::montgomery::Montgomery;
use super::planar::{Planar, runs_in_a_word};
use crate::isa::Simd;

/// Operands below 2^52, as two limbs of 26 bits: three products for each pair, as in Karatsuba.
#[derive(Clone, Copy)]
pub struct TwoLimbs<'a, S>(pub S, pub &'a Montgomery);

const LIMB_BITS: u32 = 26;

impl<S: Simd> Accumulator for TwoLimbs<'_, S> {
    type Simd = S;
    const PLANES: usize = 3;
    /// The sums for the low limbs, the high limbs, and the limbs' sums; each below 2^8 * 2^54.
    type Sum = [S::Vector; 3];
    type Running = Self::Sum;

    #[inline(always)]
    fn arithmetic(self) -> impl Lanewise<S> {
        self.1.residues(self.0)
    }

    #[inline(always)]
    fn prescale(self, a: S::Vector) -> S::Vector {
        self.arithmetic().scale(a, self.1.radix78)
    }

    #[inline(always)]
    fn split(self, a: S::Vector) -> Planes<S> {
        let (low, high) =
            (self.0.and(a, self.0.splat((1 << LIMB_BITS) - 1)), self.0.shr(a, LIMB_BITS));
        [low, high, self.0.add(low, high), a, a]
    }

    #[inline(always)]
    fn open(self, sum: Self::Sum) -> Self::Sum {
        sum
    }

    #[inline(always)]
    fn mul_add(self, mut sum: Self::Sum, left: Planes<S>, right: Planes<S>) -> Self::Sum {
        for plane in 0..3 {
            sum[plane] = self.0.add(sum[plane], self.0.mul32(left[plane], right[plane]));
        }
        sum
    }

    #[inline(always)]
    fn close(self, sum: Self::Sum) -> Self::Sum {
        sum
    }

    #[inline(always)]
    fn add_sums(self, a: Self::Sum, b: Self::Sum) -> Self::Sum {
        add_each(self.0, a, b)
    }

    /// The sum is below 2^60 m, so three steps of 26 bits leave a value in `0..2m`.
    #[inline(always)]
    fn reduce(self, [low, high, both]: Self::Sum) -> S::Vector {
        let Self(simd, constants) = self;
        let mut limbs = [low, simd.sub(both, simd.add(low, high)), high];
        if constants.is_even() {
            return constants.divide_lanes(simd, limbs, LIMB_BITS);
        }
        let modulus = simd.splat(constants.modulus.value);
        let [modulus_low, modulus_high, ..] = self.split(modulus);
        for _ in 0..3 {
            let quotient =
                self.split(simd.mul32(limbs[0], simd.splat(constants.inverse.wrapping_neg())))[0];
            let carry = simd.shr(simd.add(limbs[0], simd.mul32(quotient, modulus_low)), LIMB_BITS);
            limbs = [
                simd.add(simd.add(limbs[1], carry), simd.mul32(quotient, modulus_high)),
                limbs[2],
                simd.zero(),
            ];
        }
        simd.sub_mod(limbs[0], modulus, modulus)
    }
}

impl<S: Simd> Planar<3> for TwoLimbs<'_, S> {
    runs_in_a_word!(3);
}
