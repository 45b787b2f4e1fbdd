//! Sums of products of whole words on the 32-bit multipliers.
//!
//! An operand is a polynomial in 2^22 with three limbs, and is evaluated at 0, 1, 2, 1/2 and infinity, as in Toom's
//! method. That is five products for each pair, and one interpolation for each sum.

use super::accumulator::{Accumulator, Planes, add_each};
use super::lanewise::Lanewise;
use super::montgomery::Montgomery;
use super::planar::{Planar, runs_in_a_word};
use super::recovery::reduce_digits;
use crate::isa::Simd;
use crate::word::word_inverse;

/// For a modulus above 2^60, on four lanes.
#[derive(Clone, Copy)]
pub struct ThreeLimbs<'a, S>(pub S, pub &'a Montgomery);

pub const LIMB_BITS: u32 = 22;

impl<S: Simd> ThreeLimbs<'_, S> {
    /// The five coefficients, from their values.
    #[inline(always)]
    fn interpolate(
        self,
        [lowest, at_one, at_two, at_half, highest]: [S::Vector; 5],
    ) -> [S::Vector; 5] {
        let simd = self.0;
        // These are the sums of the three middle coefficients with the weights 1 1 1, 1 2 4 and 4 2 1.
        let level = simd.sub(at_one, simd.add(lowest, highest));
        let rising = simd.shr(simd.sub(at_two, simd.add(lowest, simd.shl(highest, 4))), 1);
        let falling = simd.shr(simd.sub(at_half, simd.add(simd.shl(lowest, 4), highest)), 1);
        let middle = simd.sub(simd.add(simd.shl(level, 2), level), simd.add(rising, falling));
        let thrice_third = simd.sub(rising, simd.add(level, middle));
        let third = simd.mul_low(thrice_third, simd.splat(word_inverse(3)));
        [lowest, simd.sub(level, simd.add(middle, third)), middle, third, highest]
    }
}

impl<S: Simd> Accumulator for ThreeLimbs<'_, S> {
    type Simd = S;
    const PLANES: usize = 5;
    /// The values are below 2^25, so each sum is below 2^58.
    type Sum = [S::Vector; 5];
    type Running = Self::Sum;

    #[inline(always)]
    fn arithmetic(self) -> impl Lanewise<S> {
        self.1.residues(self.0)
    }

    #[inline(always)]
    fn prescale(self, a: S::Vector) -> S::Vector {
        a
    }

    #[inline(always)]
    fn split(self, a: S::Vector) -> Planes<S> {
        let (simd, mask) = (self.0, self.0.splat((1 << LIMB_BITS) - 1));
        let (low, middle, high) =
            (simd.and(a, mask), simd.and(simd.shr(a, LIMB_BITS), mask), simd.shr(a, 2 * LIMB_BITS));
        let twice_middle = simd.add(middle, middle);
        let at_two = simd.add(simd.add(low, twice_middle), simd.shl(high, 2));
        let at_half = simd.add(simd.add(high, twice_middle), simd.shl(low, 2));
        [low, simd.add(simd.add(low, middle), high), at_two, at_half, high]
    }

    #[inline(always)]
    fn open(self, sum: Self::Sum) -> Self::Sum {
        const { assert!(S::LANES <= 4) };
        sum
    }

    #[inline(always)]
    fn mul_add(self, mut sum: Self::Sum, left: Planes<S>, right: Planes<S>) -> Self::Sum {
        for plane in 0..Self::PLANES {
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

    /// The sum is below 2^136, so its sixth digit is below 2^26. The digits times their weights are then below
    /// `2^27 m`.
    #[inline(always)]
    fn reduce(self, sum: Self::Sum) -> S::Vector {
        reduce_digits::<S, 5, LIMB_BITS>(self.0, self.1, self.interpolate(sum))
    }
}

impl<S: Simd> Planar<5> for ThreeLimbs<'_, S> {
    runs_in_a_word!(5);
}
