//! Sums of products for a modulus from 2^51 up, in four or five instructions for eight products where
//! the full product takes seven.
//!
//! All but one give the low bits of the sum exactly. The last multiplies the operands' top 52 bits, which
//! gives the high bits, too low by less than 3 for each product. The two overlap by enough to repair that.

use crate::isa::Simd;
use crate::isa::avx512::{Avx512, LIMB_MASK, V};
use crate::kernels::accumulator::{Accumulator, MAX_GROUPS, Planes, add_each};
use crate::kernels::lanewise::Lanewise;
use crate::kernels::montgomery::Montgomery;

/// With `PACKED`, operands are at most 2^60, and both cross terms come from one product.
///
/// Write an operand as `a0 + 2^52 a1`. The low limb of `(a1 + 2^26 a0)(b1 + 2^26 b0)` has `a1 b1` in its low
/// 26 bits, even when summed, and above them the low 26 bits of `a0 b1 + a1 b0`.
#[derive(Clone, Copy)]
pub struct Wide<'a, const PACKED: bool>(pub Avx512, pub &'a Montgomery);

impl<const PACKED: bool> Wide<'_, PACKED> {
    /// The bits that an operand drops for the estimate, whose unit is then `2^(52 + 2 * DROPPED)`.
    const DROPPED: u32 = if PACKED { 8 } else { 12 };
    /// The bits of the sum from 2^52 up that are exact.
    const EXACT: u32 = if PACKED { 26 } else { 52 };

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

    /// The residue of three limbs, for an even modulus from 2^52 to 2^60, by Shoup's product for the upper two. Each
    /// leaves `0..2m`, and the lowest limb is below m.
    #[inline(always)]
    fn weigh(self, [low, middle, top]: [V; 3]) -> V {
        let (Self(simd, constants), modulus) = (self, self.1.modulus.value);
        let (mut sum, mut quotient) = (low, simd.zero());
        for (limb, place) in [(middle, 52), (top, 104)] {
            let weight = constants.limb_weight(place);
            sum = simd.add(sum, simd.mul_low(limb, simd.splat(weight.value)));
            quotient = simd.add_high52(quotient, limb, simd.splat(weight.quotient >> 12));
        }
        let mut rest = simd.sub(sum, simd.mul_low(quotient, simd.splat(modulus)));
        for multiple in [4 * modulus, 2 * modulus, modulus] {
            rest = simd.min(rest, simd.sub(rest, simd.splat(multiple)));
        }
        rest
    }

    /// The sum's two limbs above the lowest.
    #[inline(always)]
    fn upper_limbs(self, [low, middle, estimate, cross]: [V; 4]) -> [V; 2] {
        let (simd, unit) = (self.0, 2 * Self::DROPPED);
        let exact = simd.add(
            simd.add(middle, simd.shr(low, 52)),
            if PACKED { simd.shr(cross, 26) } else { cross },
        );
        let shortfall = simd.and(
            simd.sub(simd.shr(exact, unit), estimate),
            simd.splat((1 << (Self::EXACT - unit)) - 1),
        );
        let repaired = simd.add(estimate, shortfall);
        let middle = if PACKED {
            simd.add(simd.shl(repaired, unit), simd.and(exact, simd.splat((1 << unit) - 1)))
        } else {
            exact
        };
        [simd.and(middle, simd.splat(LIMB_MASK)), simd.shr(repaired, 52 - unit)]
    }
}

impl<const PACKED: bool> Accumulator for Wide<'_, PACKED> {
    type Simd = Avx512;
    const PLANES: usize = 3;

    /// Packed, the overlap has 10 bits, which repair a sum of up to 341 products.
    const GROUPS: usize = if PACKED { 21 } else { MAX_GROUPS };
    /// The sums at 2^0 and at 2^52, the estimate, and the cross terms. The second and the last may wrap.
    type Sum = [V; 4];
    /// The same, and the second cross term in a chain of its own.
    type Running = (Self::Sum, V);

    #[inline(always)]
    fn arithmetic(self) -> impl Lanewise<Avx512> {
        self.1.residues(self.0)
    }

    #[inline(always)]
    fn prescale(self, a: V) -> V {
        if self.1.is_even() {
            a
        } else {
            self.0.scale_any(a, self.1.radix104, self.1.modulus.value)
        }
    }

    #[inline(always)]
    fn split(self, a: V) -> Planes<Avx512> {
        let (simd, top) = (self.0, self.0.shr(a, 52));
        [
            a,
            if PACKED { simd.add(top, simd.shl(a, 26)) } else { top },
            simd.shr(a, Self::DROPPED),
            a,
            a,
        ]
    }

    #[inline(always)]
    fn open(self, sum: Self::Sum) -> Self::Running {
        (sum, self.0.zero())
    }

    #[inline(always)]
    fn mul_add(
        self,
        (sum, other): Self::Running,
        left: Planes<Avx512>,
        right: Planes<Avx512>,
    ) -> Self::Running {
        let simd = self.0;
        let sum = [
            simd.pin(simd.add_low52(sum[0], right[0], left[0])),
            simd.pin(simd.add_high52(sum[1], right[0], left[0])),
            simd.pin(simd.add_high52(sum[2], right[2], left[2])),
            simd.pin(simd.add_low52(sum[3], right[usize::from(PACKED)], left[1])),
        ];
        (sum, if PACKED { other } else { simd.pin(simd.add_low52(other, right[1], left[0])) })
    }

    #[inline(always)]
    fn close(self, ([low, middle, estimate, cross], other): Self::Running) -> Self::Sum {
        [low, middle, estimate, self.0.add(cross, other)]
    }

    #[inline(always)]
    fn add_sums(self, a: Self::Sum, b: Self::Sum) -> Self::Sum {
        add_each(self.0, a, b)
    }

    /// The sum is below 2^137, so two Montgomery steps leave a value in `-m..2^33`.
    #[inline(always)]
    fn reduce(self, sum: Self::Sum) -> V {
        let (Self(simd, constants), low, [middle, top]) = (self, sum[0], self.upper_limbs(sum));
        if constants.is_even() {
            let (limbs, modulus) =
                ([simd.and(low, simd.splat(LIMB_MASK)), middle, top], constants.modulus.value);
            let suits_weights = PACKED && modulus > LIMB_MASK && !modulus.is_power_of_two();
            return if suits_weights {
                self.weigh(limbs)
            } else {
                constants.divide_lanes(simd, limbs, 52)
            };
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

    /// Packed, a combination is Shoup's: the planes are the weight, and the two limbs of its quotient from the top.
    #[inline(always)]
    fn weight(self, weight: u64) -> Planes<Avx512> {
        let Self(simd, constants) = self;
        if !PACKED {
            return self.split(self.prescale(simd.splat(weight)));
        }
        let (value, quotient) = (simd.splat(weight), constants.modulus.factor(weight).quotient);
        [value, simd.splat(quotient >> 12), simd.splat(quotient << 40), value, value]
    }

    /// The sums are then the low word of the combination, and parts of its quotient in units of 2^8, 2^-44 and 2^-44.
    #[inline(always)]
    fn add_weighted(
        self,
        running: Self::Running,
        weight: Planes<Avx512>,
        values: V,
    ) -> Self::Running {
        if !PACKED {
            return self.mul_add(running, weight, self.split(values));
        }
        let (simd, ([word, whole, fraction, cross], unused)) = (self.0, running);
        let (top, bottom) = (simd.shr(values, 8), simd.shl(values, 44));
        let sum = [
            simd.add(word, simd.mul_low(values, weight[0])),
            simd.add_high52(whole, top, weight[1]),
            simd.add_low52(fraction, top, weight[1]),
            simd.add_high52(simd.add_high52(cross, top, weight[2]), bottom, weight[1]),
        ];
        (sum, unused)
    }

    /// Each of at most 16 terms makes the quotient too low by less than `1/16 + 2^-42`, and the shift by less than 1; so
    /// what is left is in `0..3m`.
    #[inline(always)]
    fn reduce_weighted(self, sum: Self::Sum) -> V {
        if !PACKED {
            return self.reduce(sum);
        }
        let (simd, [word, whole, fraction, cross]) = (self.0, sum);
        let modulus = simd.splat(self.1.modulus.value);
        let quotient = simd.add(simd.shl(whole, 8), simd.shr(simd.add(fraction, cross), 44));
        let rest = simd.sub(word, simd.mul_low(quotient, modulus));
        let rest = simd.min(rest, simd.sub(rest, modulus));
        simd.min(rest, simd.sub(rest, modulus))
    }
}
