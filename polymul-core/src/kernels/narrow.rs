//! Sums of products on the 32-bit multipliers of any instruction set with four lanes.

use super::accumulator::{Accumulator, MAX_PLANES, Planes, add_each};
use super::lanewise::Lanewise;
use super::montgomery::Montgomery;
use crate::isa::Simd;

/// Operands up to 2^31, on four lanes: a run of four products fits in a word.
#[derive(Clone, Copy)]
pub struct Narrow<'a, S>(pub S, pub &'a Montgomery);

impl<S: Simd> Narrow<'_, S> {
    /// What one Montgomery step takes from the high half of a sum with this low half; in `0..m`.
    #[inline(always)]
    fn excess(self, low: S::Vector) -> S::Vector {
        let Self(simd, constants) = self;
        let quotient = simd.mul32(low, simd.splat(constants.inverse));
        simd.shr(simd.mul32(quotient, simd.splat(constants.modulus.value)), 32)
    }
}

impl<S: Simd> Accumulator for Narrow<'_, S> {
    type Simd = S;
    const PLANES: usize = 1;
    /// The wrapped sum of the runs, and the sum of their high halves.
    type Sum = [S::Vector; 2];
    type Running = (Self::Sum, S::Vector);

    #[inline(always)]
    fn arithmetic(self) -> impl Lanewise<S> {
        self.1.residues(self.0)
    }

    #[inline(always)]
    fn prescale(self, a: S::Vector) -> S::Vector {
        self.arithmetic().scale(a, self.1.radix64)
    }

    #[inline(always)]
    fn split(self, a: S::Vector) -> Planes<S> {
        [a; MAX_PLANES]
    }

    #[inline(always)]
    fn open(self, sum: Self::Sum) -> Self::Running {
        const { assert!(S::LANES <= 4) };
        (sum, self.0.zero())
    }

    #[inline(always)]
    fn mul_add(
        self,
        (sum, run): Self::Running,
        left: Planes<S>,
        right: Planes<S>,
    ) -> Self::Running {
        (sum, self.0.add(run, self.0.mul32(left[0], right[0])))
    }

    #[inline(always)]
    fn close(self, ([wrapped, high], run): Self::Running) -> Self::Sum {
        [self.0.add(wrapped, run), self.0.add(high, self.0.shr(run, 32))]
    }

    #[inline(always)]
    fn add_sums(self, a: Self::Sum, b: Self::Sum) -> Self::Sum {
        add_each(self.0, a, b)
    }

    /// The sum is below 2^8 m^2. One step leaves less than 2^8 m^2 / 2^32 + m, whose high half is
    /// below m; the second leaves a value in `-m..m`.
    #[inline(always)]
    fn reduce(self, [wrapped, high]: Self::Sum) -> S::Vector {
        let Self(simd, constants) = self;
        let low = simd.sub(wrapped, simd.shl(high, 32));
        if constants.is_even() {
            return constants.divide_lanes(simd, [low, high], 32);
        }
        let modulus = simd.splat(constants.modulus.value);
        let once = simd.sub(simd.add(simd.add(high, simd.shr(low, 32)), modulus), self.excess(low));
        simd.sub_mod(simd.shr(once, 32), self.excess(once), modulus)
    }
}
