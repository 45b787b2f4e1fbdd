//! Sums of products on the 52-bit multipliers, reduced by two Montgomery steps of 52 bits.

use super::{Avx512, LIMB_MASK, V};
use crate::simd::lanewise::Lanewise;
use crate::simd::products::{Montgomery, Planes, Products, add_each};
use crate::simd::vector::Simd;

/// Operands below 2^51: two instructions for eight products.
#[derive(Clone, Copy)]
pub struct OneLimb<'a>(pub Avx512, pub &'a Montgomery);

impl OneLimb<'_> {
    /// What one Montgomery step takes from the limb above `low`; in `0..m`.
    #[inline(always)]
    fn excess(self, low: V) -> V {
        let Self(simd, constants) = self;
        let quotient = simd.add_low52(simd.zero(), low, simd.splat(constants.inverse));
        simd.add_high52(simd.zero(), quotient, simd.splat(constants.modulus.value))
    }
}

impl Products<Avx512> for OneLimb<'_> {
    const PLANES: usize = 1;
    const TILES: usize = 4;
    /// The sums of the products' low and high limbs.
    type Sum = [V; 2];
    type Running = [V; 2];

    #[inline(always)]
    fn arithmetic(self) -> impl Lanewise<Avx512> {
        self.1.residues(self.0)
    }

    #[inline(always)]
    fn prescale(self, a: V) -> V {
        self.0.scale(a, self.1.radix104, self.1.modulus.value)
    }

    #[inline(always)]
    fn split(self, a: V) -> Planes<Avx512> {
        [a; 3]
    }

    #[inline(always)]
    fn open(self, sum: [V; 2]) -> [V; 2] {
        sum
    }

    #[inline(always)]
    fn mul_add(self, [low, high]: [V; 2], left: Planes<Avx512>, right: Planes<Avx512>) -> [V; 2] {
        let simd = self.0;
        [
            simd.pin(simd.add_low52(low, right[0], left[0])),
            simd.pin(simd.add_high52(high, right[0], left[0])),
        ]
    }

    #[inline(always)]
    fn close(self, sum: [V; 2]) -> [V; 2] {
        sum
    }

    #[inline(always)]
    fn add_sums(self, a: Self::Sum, b: Self::Sum) -> Self::Sum {
        add_each(self.0, a, b)
    }

    /// The sum is below 2^61 m. One step leaves less than 2^10 m, whose high limb is below m; the
    /// second leaves a value in `-m..m`.
    #[inline(always)]
    fn reduce(self, [low, high]: [V; 2]) -> V {
        let Self(simd, constants) = self;
        if constants.is_even() {
            return constants.divide_lanes([low, high, simd.zero()], 52);
        }
        let modulus = simd.splat(constants.modulus.value);
        let once = simd.sub(simd.add(simd.add(high, simd.shr(low, 52)), modulus), self.excess(low));
        simd.sub_mod(simd.shr(once, 52), self.excess(once), modulus)
    }
}

/// Operands of up to 64 bits, for a modulus from 2^51 up: five instructions for eight products,
/// where the full product takes seven.
///
/// Four give the sum modulo 2^104. The fifth multiplies the operands' top 52 bits, which gives the
/// sum over 2^76, too low by less than 3 for each product. The two overlap in 28 bits, and that is
/// enough to repair the estimate.
#[derive(Clone, Copy)]
pub struct Wide<'a>(pub Avx512, pub &'a Montgomery);

impl Wide<'_> {
    /// What one Montgomery step takes from the two limbs above `low`.
    #[inline(always)]
    fn excess(self, low: V) -> [V; 2] {
        let Self(simd, constants) = self;
        let (modulus, modulus_top) =
            (simd.splat(constants.modulus.value), simd.splat(constants.modulus.value >> 52));
        let quotient = simd.add_low52(simd.zero(), low, simd.splat(constants.inverse));
        let next =
            simd.add_low52(simd.add_high52(simd.zero(), quotient, modulus), quotient, modulus_top);
        [next, simd.add_high52(simd.zero(), quotient, modulus_top)]
    }
}

impl Products<Avx512> for Wide<'_> {
    const PLANES: usize = 3;
    /// The sums at 2^0 and at 2^52 (which may wrap), and the estimate at 2^76.
    type Sum = [V; 3];
    /// The same, and the two cross terms at 2^52 in chains of their own.
    type Running = [V; 5];

    #[inline(always)]
    fn arithmetic(self) -> impl Lanewise<Avx512> {
        self.1.residues(self.0)
    }

    #[inline(always)]
    fn prescale(self, a: V) -> V {
        self.0.scale_any(a, self.1.radix104, self.1.modulus.value)
    }

    #[inline(always)]
    fn split(self, a: V) -> Planes<Avx512> {
        [a, self.0.shr(a, 52), self.0.shr(a, 12)]
    }

    #[inline(always)]
    fn open(self, [low, middle, estimate]: [V; 3]) -> [V; 5] {
        [low, middle, estimate, self.0.zero(), self.0.zero()]
    }

    #[inline(always)]
    fn mul_add(self, sum: [V; 5], left: Planes<Avx512>, right: Planes<Avx512>) -> [V; 5] {
        let simd = self.0;
        [
            simd.pin(simd.add_low52(sum[0], right[0], left[0])),
            simd.pin(simd.add_high52(sum[1], right[0], left[0])),
            simd.pin(simd.add_high52(sum[2], right[2], left[2])),
            simd.pin(simd.add_low52(sum[3], right[0], left[1])),
            simd.pin(simd.add_low52(sum[4], right[1], left[0])),
        ]
    }

    #[inline(always)]
    fn close(self, [low, middle, estimate, first, second]: [V; 5]) -> [V; 3] {
        [low, self.0.add(middle, self.0.add(first, second)), estimate]
    }

    #[inline(always)]
    fn add_sums(self, a: Self::Sum, b: Self::Sum) -> Self::Sum {
        add_each(self.0, a, b)
    }

    /// The sum is below 2^137, so two steps leave a value in `-m..2^33`.
    #[inline(always)]
    fn reduce(self, [low, middle, estimate]: [V; 3]) -> V {
        let Self(simd, constants) = self;
        let middle = simd.and(simd.add(middle, simd.shr(low, 52)), simd.splat(LIMB_MASK));
        let shortfall =
            simd.and(simd.sub(simd.shr(middle, 24), estimate), simd.splat((1 << 28) - 1));
        let top = simd.shr(simd.add(estimate, shortfall), 28);
        if constants.is_even() {
            return constants.divide_lanes([simd.and(low, simd.splat(LIMB_MASK)), middle, top], 52);
        }
        // After the first step `middle` and `top` are signed; `top` is above -2^13.
        let [from_middle, from_top] = self.excess(low);
        let middle = simd.sub(middle, from_middle);
        let top = simd.add(simd.sub(top, from_top), simd.shr_signed(middle, 52));
        let [next, above] = self.excess(middle);
        let excess = simd.add(next, simd.shl(above, 52));
        let modulus = simd.splat(constants.modulus.value);
        // A negative `top` exceeds `excess` as a word, since their difference is above -m.
        simd.add(simd.sub_mod(top, excess, modulus), simd.and(simd.shr_signed(top, 63), modulus))
    }
}
