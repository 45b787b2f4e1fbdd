//! Sums of products with one reduction at the end.
//!
//! Where the reduction is Montgomery's, the left operand is multiplied by the Montgomery factor on the way in,
//! so nothing else is ever converted. There, an even modulus multiplies each limb of a sum by its weight.

use super::lanewise::{FloatLanes, Lanewise};
use crate::isa::Simd;
use arrayvec::ArrayVec;
use bytemuck::Zeroable;

/// An operand, cut up as a kernel's multipliers want it. Only the first `PLANES` entries count.
pub type Planes<S> = [<S as Simd>::Vector; MAX_PLANES];

pub const MAX_PLANES: usize = 5;

/// No kernel's `GROUPS` is larger.
pub const MAX_GROUPS: usize = 32;

pub trait Accumulator: Copy {
    type Simd: Simd;
    const PLANES: usize;
    /// How many running sums the registers have room for at once: 1, 2 or 4.
    const TILES: usize = 1;
    /// A sum may hold `2 * GROUPS * LANES` products.
    const GROUPS: usize = MAX_GROUPS;
    /// An unreduced sum at rest.
    type Sum: Copy + Zeroable;
    /// A sum in registers. It takes at most `LANES` products between `open` and `close`.
    type Running: Copy;

    fn arithmetic(self) -> impl Lanewise<Self::Simd>;
    /// Multiplies by the factor that `reduce` divides by.
    fn prescale(self, a: <Self::Simd as Simd>::Vector) -> <Self::Simd as Simd>::Vector;
    fn split(self, a: <Self::Simd as Simd>::Vector) -> Planes<Self::Simd>;
    fn open(self, sum: Self::Sum) -> Self::Running;
    fn mul_add(
        self,
        sum: Self::Running,
        left: Planes<Self::Simd>,
        right: Planes<Self::Simd>,
    ) -> Self::Running;
    fn close(self, sum: Self::Running) -> Self::Sum;
    fn add_sums(self, a: Self::Sum, b: Self::Sum) -> Self::Sum;
    fn reduce(self, sum: Self::Sum) -> <Self::Simd as Simd>::Vector;

    // A linear combination has few terms to a reduction, so a kernel may do more for each weight and less for a sum.

    /// A weight, as `add_weighted` takes it.
    #[inline(always)]
    fn weight(self, weight: u64) -> Planes<Self::Simd> {
        self.split(self.prescale(self.arithmetic().simd().splat(weight)))
    }

    #[inline(always)]
    fn add_weighted(
        self,
        sum: Self::Running,
        weight: Planes<Self::Simd>,
        values: <Self::Simd as Simd>::Vector,
    ) -> Self::Running {
        self.mul_add(sum, weight, self.split(values))
    }

    /// For a sum of at most `MAX_TERMS` of those.
    #[inline(always)]
    fn reduce_weighted(self, sum: Self::Sum) -> <Self::Simd as Simd>::Vector {
        self.reduce(sum)
    }
}

/// A sum at rest, with one more product.
#[inline(always)]
pub fn with_product<S: Simd, K: Accumulator<Simd = S>>(
    kernel: K,
    sum: K::Sum,
    a: S::Vector,
    b: S::Vector,
) -> K::Sum {
    kernel.close(kernel.mul_add(kernel.open(sum), kernel.split(a), kernel.split(b)))
}

/// Appends the planes of one vector of rows.
#[inline(always)]
pub fn push_planes<S: Simd, K: Accumulator<Simd = S>, const N: usize>(
    kernel: K,
    planes: &mut ArrayVec<S::Vector, N>,
    rows: S::Vector,
) {
    for &plane in &kernel.split(rows)[..K::PLANES] {
        planes.push(plane);
    }
}

#[inline(always)]
pub fn add_each<S: Simd, const N: usize>(
    simd: S,
    mut a: [S::Vector; N],
    b: [S::Vector; N],
) -> [S::Vector; N] {
    for index in 0..N {
        a[index] = simd.add(a[index], b[index]);
    }
    a
}

impl<S: Simd> Accumulator for FloatLanes<S> {
    type Simd = S;
    const PLANES: usize = 1;
    const TILES: usize = 4;
    type Sum = S::Vector;
    /// Two sums that take turns, which halves the chain of dependent additions.
    type Running = [S::Vector; 2];

    #[inline(always)]
    fn arithmetic(self) -> impl Lanewise<S> {
        self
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
    fn open(self, sum: S::Vector) -> Self::Running {
        [self.0.zero(), sum]
    }

    #[inline(always)]
    fn mul_add(
        self,
        [this, next]: Self::Running,
        left: Planes<S>,
        right: Planes<S>,
    ) -> Self::Running {
        [next, self.0.float_mul_add(left[0], right[0], this)]
    }

    #[inline(always)]
    fn close(self, [this, next]: Self::Running) -> S::Vector {
        self.0.float_add(this, next)
    }

    #[inline(always)]
    fn add_sums(self, a: S::Vector, b: S::Vector) -> S::Vector {
        self.0.float_add(a, b)
    }

    #[inline(always)]
    fn reduce(self, sum: S::Vector) -> S::Vector {
        sum
    }
}
