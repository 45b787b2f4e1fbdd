//! Sums of products of operands of up to 30.5 bits, in one multiplication for eight products. Barrett's reduction
//! serves even moduli too, and needs no scaling.

use crate::isa::Simd;
use crate::isa::avx512::{Avx512, LIMB_MASK, V};
use crate::kernels::accumulator::{Accumulator, MAX_PLANES, Planes, add_each};
use crate::kernels::lanewise::Lanewise;
use crate::kernels::montgomery::Montgomery;

/// The residue of a sum, from its low 52 bits and from `top`, the sum shifted right until it is at most 2^51.
/// `reciprocal` is 2^52 times the unit of `top`, over the modulus; and that unit is 1, or far below the modulus.
///
/// The estimate is then too low by less than 1, before it is rounded down, and leaves `0..2m`.
#[inline(always)]
fn barrett(simd: Avx512, low: V, top: V, reciprocal: u64, modulus: u64) -> V {
    let quotient = simd.add_high52(simd.zero(), top, simd.splat(reciprocal));
    let rest = simd.and(
        simd.add_low52(low, quotient, simd.splat(modulus.wrapping_neg())),
        simd.splat(LIMB_MASK),
    );
    simd.min(rest, simd.sub(rest, simd.splat(modulus)))
}

/// A modulus up to 2^26, whose products fit the low limb. A sum is at most 2^9 m^2.
#[derive(Clone, Copy)]
pub struct LowLimb<'a>(pub Avx512, pub &'a Montgomery);

impl Accumulator for LowLimb<'_> {
    type Simd = Avx512;
    const PLANES: usize = 1;
    const TILES: usize = 4;
    type Sum = V;
    type Running = V;

    #[inline(always)]
    fn arithmetic(self) -> impl Lanewise<Avx512> {
        self.1.residues(self.0)
    }

    #[inline(always)]
    fn prescale(self, a: V) -> V {
        a
    }

    #[inline(always)]
    fn split(self, a: V) -> Planes<Avx512> {
        [a; MAX_PLANES]
    }

    #[inline(always)]
    fn open(self, sum: V) -> V {
        sum
    }

    #[inline(always)]
    fn mul_add(self, sum: V, left: Planes<Avx512>, right: Planes<Avx512>) -> V {
        self.0.pin(self.0.add_low52(sum, right[0], left[0]))
    }

    #[inline(always)]
    fn close(self, sum: V) -> V {
        sum
    }

    #[inline(always)]
    fn add_sums(self, a: V, b: V) -> V {
        self.0.add(a, b)
    }

    #[inline(always)]
    fn reduce(self, sum: V) -> V {
        let Self(simd, Montgomery { modulus, reciprocals, .. }) = self;
        let shift = if modulus.value <= 1 << 21 { 0 } else { 10 };
        barrett(simd, sum, simd.shr(sum, shift), reciprocals[0] >> (12 - shift), modulus.value)
    }
}

/// A modulus above 2^26, and so small that a run of eight products fits in a word.
#[derive(Clone, Copy)]
pub struct HalfWords<'a>(pub Avx512, pub &'a Montgomery);

impl HalfWords<'_> {
    pub const BOUND: u64 = (1u64 << 61).isqrt();
}

impl Accumulator for HalfWords<'_> {
    type Simd = Avx512;
    const PLANES: usize = 1;
    const TILES: usize = 2;
    /// The wrapped sum of the runs, and the sum of their bits from 2^19 up.
    type Sum = [V; 2];
    type Running = (Self::Sum, V);

    #[inline(always)]
    fn arithmetic(self) -> impl Lanewise<Avx512> {
        self.1.residues(self.0)
    }

    #[inline(always)]
    fn prescale(self, a: V) -> V {
        a
    }

    #[inline(always)]
    fn split(self, a: V) -> Planes<Avx512> {
        [a; MAX_PLANES]
    }

    #[inline(always)]
    fn open(self, sum: Self::Sum) -> Self::Running {
        (sum, self.0.zero())
    }

    #[inline(always)]
    fn mul_add(
        self,
        (sum, run): Self::Running,
        left: Planes<Avx512>,
        right: Planes<Avx512>,
    ) -> Self::Running {
        (sum, self.0.add(run, self.0.mul32(right[0], left[0])))
    }

    #[inline(always)]
    fn close(self, ([wrapped, top], run): Self::Running) -> Self::Sum {
        [self.0.add(wrapped, run), self.0.add(top, self.0.shr(run, 19))]
    }

    #[inline(always)]
    fn add_sums(self, a: Self::Sum, b: Self::Sum) -> Self::Sum {
        add_each(self.0, a, b)
    }

    /// The sum is at most 2^70. The runs' dropped bits add up to less than 2^19 for each of at most 66 runs,
    /// which costs the estimate 0.52 for a modulus near 2^26, and nothing where the sum is large enough to cost 0.5.
    #[inline(always)]
    fn reduce(self, [wrapped, top]: Self::Sum) -> V {
        barrett(self.0, wrapped, top, self.1.reciprocals[1], self.1.modulus.value)
    }
}
