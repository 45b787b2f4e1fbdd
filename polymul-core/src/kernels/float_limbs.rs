//! Sums of products of up to 50 bits on the floating-point multipliers.
//!
//! A run of products is summed in two floats, for the limbs below and above 2^50. Neither leaves its binade, so its
//! bits count in its last place, and a finished run is added to the sum as an integer.

use super::accumulator::{Accumulator, MAX_PLANES, Planes, add_each};
use super::field::{Field, Twiddle};
use super::float_field::{FloatField, add_in_two_limbs};
use super::lanewise::Lanewise;
use super::montgomery::Montgomery;
use super::planar::Planar;
use crate::isa::Fused;

pub const LIMB_BITS: u32 = 50;

/// Four products, each rounded to at most 2^100, take this to at most 2^103.
const HIGH_START: f64 = (1u128 << (52 + LIMB_BITS)) as f64;

/// Four roundings, each of at most 2^49 either way, keep this within `2^52..=2^53`.
const LOW_START: f64 = (3u64 << 51) as f64;

/// Operands below 2^50, on four lanes: four operations for four pairs, and no scaling.
#[derive(Clone, Copy)]
pub struct FloatLimbs<'a, S>(pub S, pub &'a Montgomery);

/// The wrapped sums of the runs' low and high floats as integers, and the number of runs.
type Sum<V> = ([V; 2], u64);

impl<S: Fused> FloatLimbs<'_, S> {
    #[inline(always)]
    fn field(self) -> FloatField<S> {
        FloatField::with_reciprocal(self.0, self.1.modulus.value, self.1.floats.reciprocal)
    }

    #[inline(always)]
    fn to_float(self, limb: S::Vector) -> S::Vector {
        self.field().import([limb; 2])
    }

    /// A limb times its weight, at most 0.625m in size.
    #[inline(always)]
    fn weigh(self, limb: S::Vector, [value, quotient]: [u64; 2]) -> S::Vector {
        let weight = Twiddle { value: self.0.splat(value), quotient: self.0.splat(quotient) };
        self.field().mul(self.to_float(limb), weight)
    }
}

impl<S: Fused> Accumulator for FloatLimbs<'_, S> {
    type Simd = S;
    const PLANES: usize = 1;
    const TILES: usize = 2;
    type Sum = Sum<S::Vector>;
    type Running = (Self::Sum, [S::Vector; 2]);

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
        [self.to_float(a); MAX_PLANES]
    }

    #[inline(always)]
    fn open(self, sum: Self::Sum) -> Self::Running {
        const { assert!(S::LANES <= 4) };
        (sum, self.empty_run())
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
        self.add_sums(sum, (run, 1))
    }

    #[inline(always)]
    fn add_sums(self, (a, runs_of_a): Self::Sum, (b, runs_of_b): Self::Sum) -> Self::Sum {
        (add_each(self.0, a, b), runs_of_a + runs_of_b)
    }

    /// Of 2^8 products, the high limbs add up to at most 2^58, and the low ones to at most 2^57 in size. The low sum
    /// borrows 2^60 to be positive. The three limbs that are left weigh in at less than 2^50 + 1.25m, which `tighten`
    /// takes for any modulus.
    #[inline(always)]
    fn reduce(self, ([low, high], runs): Self::Sum) -> S::Vector {
        const BORROWED: u64 = 1 << 10;
        let (Self(simd, constants), field) = (self, self.field());
        let starts = |start: f64| start.to_bits().wrapping_mul(runs);
        let low =
            simd.add(low, simd.splat((BORROWED << LIMB_BITS).wrapping_sub(starts(LOW_START))));
        let high = simd.sub(high, simd.splat(BORROWED.wrapping_add(starts(HIGH_START))));
        let (high, mask) =
            (simd.add(high, simd.shr(low, LIMB_BITS)), simd.splat((1 << LIMB_BITS) - 1));
        let [of_middle, of_top] = constants.floats.limb_weights;
        let upper = field.sum(
            self.weigh(simd.and(high, mask), of_middle),
            self.weigh(simd.shr(high, LIMB_BITS), of_top),
        );
        field.export(field.tighten(field.sum(self.to_float(simd.and(low, mask)), upper)))[0]
    }
}

impl<S: Fused> Planar<1> for FloatLimbs<'_, S> {
    type Run = [S::Vector; 2];
    type Part = Self::Sum;
    /// Runs of four save no loads, and whole blocks cost a tenth more.
    const SHORTEST: Option<usize> = None;

    #[inline(always)]
    fn has_long_runs(self, _: usize) -> bool {
        false
    }

    #[inline(always)]
    fn empty_run(self) -> Self::Run {
        [self.0.splat(LOW_START.to_bits()), self.0.splat(HIGH_START.to_bits())]
    }

    #[inline(always)]
    fn extend_run(self, run: Self::Run, left: S::Vector, right: S::Vector) -> Self::Run {
        add_in_two_limbs(self.0, run, left, right)
    }

    #[inline(always)]
    fn add_run(self, part: Self::Sum, run: Self::Run) -> Self::Sum {
        let ([low, high], runs) = self.add_sums(part, (run, 1));
        ([self.0.computed(low), self.0.computed(high)], runs)
    }

    #[inline(always)]
    fn sum_of(self, [part]: [Self::Sum; 1]) -> Self::Sum {
        part
    }
}
