//! Sums of products of one limb on the 52-bit multipliers, reduced by two Montgomery steps of 52 bits.

use crate::isa::Simd;
use crate::isa::avx512::{Avx512, V};
use crate::kernels::accumulator::{Accumulator, MAX_PLANES, Planes, add_each};
use crate::kernels::lanewise::Lanewise;
use crate::kernels::montgomery::Montgomery;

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

impl Accumulator for OneLimb<'_> {
    type Simd = Avx512;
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
        [a; MAX_PLANES]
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
            return constants.divide_lanes(simd, [low, high], 52);
        }
        let modulus = simd.splat(constants.modulus.value);
        let once = simd.sub(simd.add(simd.add(high, simd.shr(low, 52)), modulus), self.excess(low));
        simd.sub_mod(simd.shr(once, 52), self.excess(once), modulus)
    }
}
