//! Sums of products of up to 60 bits on the 32-bit multipliers.
//!
//! An operand is two limbs of 30 bits, and a pair takes three products, as in Karatsuba. A word holds only a few of them,
//! so each plane is summed in runs, as in `narrow.rs`.

use super::accumulator::{Accumulator, Planes, add_each};
use super::lanewise::Lanewise;
use super::montgomery::Montgomery;
use super::planar::Planar;
use super::recovery::reduce_digits;
use crate::isa::Simd;

/// For a modulus above 2^50, on four lanes.
#[derive(Clone, Copy)]
pub struct WideLimbs<'a, S>(pub S, pub &'a Montgomery);

pub const LIMB_BITS: u32 = 30;

/// The plane of the limbs' sums, whose products have 62 bits.
const BOTH: usize = 2;

impl<S: Simd> WideLimbs<'_, S> {
    /// A plane's sum, as what is below and what is above the first limb in its runs.
    #[inline(always)]
    fn columns(self, [wrapped, high]: [S::Vector; 2]) -> [S::Vector; 2] {
        [self.0.sub(wrapped, self.0.shl(high, LIMB_BITS)), high]
    }
}

impl<S: Simd> Planar<3> for WideLimbs<'_, S> {
    type Run = S::Vector;
    /// The wrapped sum of the runs, and the sum of what they have above their first limbs.
    type Part = [S::Vector; 2];

    #[inline(always)]
    fn has_long_runs(self, plane: usize) -> bool {
        plane != BOTH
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
    fn add_run(self, part: Self::Part, run: S::Vector) -> Self::Part {
        add_each(self.0, part, [run, self.0.shr(run, LIMB_BITS)])
    }

    #[inline(always)]
    fn sum_of(self, parts: [Self::Part; 3]) -> Self::Sum {
        parts
    }
}

impl<S: Simd> Accumulator for WideLimbs<'_, S> {
    type Simd = S;
    const PLANES: usize = 3;
    type Sum = [[S::Vector; 2]; 3];
    type Running = (Self::Sum, [S::Vector; 3]);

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
        let (low, high) =
            (self.0.and(a, self.0.splat((1 << LIMB_BITS) - 1)), self.0.shr(a, LIMB_BITS));
        [low, high, self.0.add(low, high), a, a]
    }

    #[inline(always)]
    fn open(self, sum: Self::Sum) -> Self::Running {
        const { assert!(S::LANES <= 4) };
        (sum, [self.empty_run(); 3])
    }

    #[inline(always)]
    fn mul_add(
        self,
        (sum, mut runs): Self::Running,
        left: Planes<S>,
        right: Planes<S>,
    ) -> Self::Running {
        for plane in 0..Self::PLANES {
            runs[plane] = self.extend_run(runs[plane], left[plane], right[plane]);
        }
        (sum, runs)
    }

    #[inline(always)]
    fn close(self, (mut sum, runs): Self::Running) -> Self::Sum {
        for plane in 0..Self::PLANES {
            sum[plane] = self.add_run(sum[plane], runs[plane]);
        }
        sum
    }

    #[inline(always)]
    fn add_sums(self, mut a: Self::Sum, b: Self::Sum) -> Self::Sum {
        for plane in 0..Self::PLANES {
            a[plane] = add_each(self.0, a[plane], b[plane]);
        }
        a
    }

    /// At most 2^8 runs are not zero, so a plane's low column is below 2^38. The cross term's columns are then above
    /// -2^39 and -2^8, and each borrows from the next to be positive.
    ///
    /// The sum is below 2^128, so its fifth digit is below 2^8. The first digit's weight is 2^32, so the digits times
    /// their weights are below `2^32 m`, and the same with the weights' low halves is a word.
    #[inline(always)]
    fn reduce(self, [low, high, both]: Self::Sum) -> S::Vector {
        const BORROWED: u64 = 1 << 10;
        let Self(simd, constants) = self;
        let [outer_wrapped, outer_high] = add_each(simd, low, high);
        let cross = self.columns([simd.sub(both[0], outer_wrapped), simd.sub(both[1], outer_high)]);
        let (low, high) = (self.columns(low), self.columns(high));
        let coefficients = [
            low[0],
            simd.add(simd.add(low[1], cross[0]), simd.splat(BORROWED << LIMB_BITS)),
            simd.add(simd.add(cross[1], high[0]), simd.splat((1 << LIMB_BITS) - BORROWED)),
            simd.sub(high[1], simd.splat(1)),
        ];
        reduce_digits::<S, 4, LIMB_BITS>(simd, constants, coefficients)
    }
}
