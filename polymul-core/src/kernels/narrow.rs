//! Sums of products on the 32-bit multipliers of any instruction set with four lanes.

use super::accumulator::{Accumulator, MAX_PLANES, Planes, add_each};
use super::float_field::{ROUNDER, UNITS};
use super::lanewise::Lanewise;
use super::montgomery::Montgomery;
use super::planar::Planar;
use crate::isa::Halves;

/// The float whose low 52 bits count in units of 2^32.
const HIGH_UNITS: f64 = (1u128 << 84) as f64;

/// Operands up to 2^31, on four lanes: a run of four products fits in a word, and up to 2^30 one of sixteen.
#[derive(Clone, Copy)]
pub struct Narrow<'a, S>(pub S, pub &'a Montgomery);

impl<S: Halves> Accumulator for Narrow<'_, S> {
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
        a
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
        (sum, self.extend_run(run, left[0], right[0]))
    }

    #[inline(always)]
    fn close(self, (sum, run): Self::Running) -> Self::Sum {
        self.add_run(sum, run)
    }

    #[inline(always)]
    fn add_sums(self, a: Self::Sum, b: Self::Sum) -> Self::Sum {
        add_each(self.0, a, b)
    }

    /// The sum is below 2^8 m^2, so floats find its quotient to within 1/2 + 2^-12. One less than that leaves a remainder
    /// in `0..2m`, for which the low halves are enough.
    #[inline(always)]
    fn reduce(self, [wrapped, high]: Self::Sum) -> S::Vector {
        let Self(simd, constants) = self;
        let low = simd.add(simd.sub(wrapped, simd.shl(high, 32)), simd.splat(UNITS.to_bits()));
        let high = simd.add(high, simd.splat(HIGH_UNITS.to_bits()));
        let sum =
            simd.float_add(simd.float_sub(high, simd.splat((HIGH_UNITS + UNITS).to_bits())), low);
        let quotient = simd.float_mul_add(
            sum,
            simd.splat(constants.floats.reciprocal.to_bits()),
            simd.splat((ROUNDER - 1.0).to_bits()),
        );
        let modulus = simd.splat(constants.modulus.value);
        let remainder =
            simd.and(simd.sub(wrapped, simd.mul32(quotient, modulus)), simd.splat(u32::MAX.into()));
        simd.sub_if_possible32(remainder, modulus)
    }
}

impl<S: Halves> Planar<1> for Narrow<'_, S> {
    type Run = S::Vector;
    type Part = Self::Sum;
    const IS_UNSPLIT: bool = true;

    #[inline(always)]
    fn has_long_runs(self, _: usize) -> bool {
        self.1.modulus.value <= 1 << 30
    }

    #[inline(always)]
    fn empty_run(self) -> S::Vector {
        self.0.zero()
    }

    #[inline(always)]
    fn extend_run(self, run: S::Vector, left: S::Vector, right: S::Vector) -> S::Vector {
        self.0.add(run, self.0.mul32(left, right))
    }

    #[inline(always)]
    fn add_run(self, part: Self::Sum, run: S::Vector) -> Self::Sum {
        add_each(self.0, part, [run, self.0.shr(run, 32)])
    }

    #[inline(always)]
    fn sum_of(self, [part]: [Self::Sum; 1]) -> Self::Sum {
        part
    }
}
