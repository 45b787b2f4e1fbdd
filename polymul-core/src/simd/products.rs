//! Sums of products with one reduction at the end: the kernels that any instruction set can run.
//!
//! For an odd modulus the reduction is Montgomery's, and the left operand is multiplied by the
//! Montgomery factor on the way in, so nothing else is ever converted. For an even modulus the same
//! sums are reduced lane by lane, by division.

use super::lanewise::{Floats, Lanewise, Residues};
use super::portable::{Portable, Words};
use super::vector::{Simd, lanes, lanes_mut};
use crate::word::{Factor, Modulus, word_inverse};
use bytemuck::Zeroable;

/// An operand, cut up as a kernel's multipliers want it. Only the first `PLANES` entries count.
pub type Planes<S> = [<S as Simd>::Vector; 3];

/// The most vectors of rows that any kernel takes at a time.
pub const MAX_GROUPS: usize = 32;

pub trait Products<S: Simd>: Copy {
    const PLANES: usize;
    /// How many running sums the registers have room for at once: 1, 2 or 4.
    const TILES: usize = 1;
    /// A sum may hold `2 * GROUPS * LANES` products.
    const GROUPS: usize = MAX_GROUPS;
    /// An unreduced sum at rest.
    type Sum: Copy + Zeroable;
    /// A sum in registers. It takes at most `LANES` products between `open` and `close`.
    type Running: Copy;

    fn arithmetic(self) -> impl Lanewise<S>;
    /// Multiplies by the factor that `reduce` divides by.
    fn prescale(self, a: S::Vector) -> S::Vector;
    fn split(self, a: S::Vector) -> Planes<S>;
    fn open(self, sum: Self::Sum) -> Self::Running;
    fn mul_add(self, sum: Self::Running, left: Planes<S>, right: Planes<S>) -> Self::Running;
    fn close(self, sum: Self::Running) -> Self::Sum;
    fn add_sums(self, a: Self::Sum, b: Self::Sum) -> Self::Sum;
    fn reduce(self, sum: Self::Sum) -> S::Vector;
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

/// A modulus with the constants of Montgomery's reduction.
#[derive(Clone, Copy, Debug)]
pub struct Montgomery {
    pub modulus: Modulus,
    /// The inverse of the modulus, modulo 2^64.
    pub inverse: u64,
    /// 2^64, 2^78 and 2^104: the factors that the kernels' reductions divide by, or 1 for an even
    /// modulus.
    radix64: Factor,
    #[cfg_attr(not(target_arch = "x86_64"), expect(dead_code))]
    radix78: Factor,
    #[cfg_attr(not(target_arch = "x86_64"), expect(dead_code))]
    pub radix104: Factor,
}

impl Montgomery {
    pub const fn new(modulus: Modulus) -> Self {
        const fn radix(modulus: &Modulus, bits: u32) -> Factor {
            modulus.factor(if modulus.value % 2 == 1 {
                modulus.reduce_sum(0, 1 << bits)
            } else {
                1
            })
        }
        let inverse = word_inverse(modulus.value);
        Self {
            modulus,
            inverse,
            radix64: radix(&modulus, 64),
            radix78: radix(&modulus, 78),
            radix104: radix(&modulus, 104),
        }
    }

    #[inline(always)]
    pub fn is_even(&self) -> bool {
        self.modulus.value.is_multiple_of(2)
    }

    #[inline(always)]
    pub fn residues<S>(&self, simd: S) -> Residues<S> {
        Residues { simd, modulus: self.modulus.value }
    }

    /// The residues of `limbs[0] + limbs[1] * 2^bits + limbs[2] * 2^(2 * bits)`, for `bits <= 52`.
    #[inline(always)]
    pub fn divide_lanes<V: bytemuck::Pod>(&self, limbs: [V; 3], bits: u32) -> V {
        #[inline(never)]
        fn divide(modulus: &Modulus, out: &mut [u64], [low, middle, high]: [&[u64]; 3], bits: u32) {
            for (lane, out) in out.iter_mut().enumerate() {
                let upper = (u128::from(high[lane]) << bits) + u128::from(middle[lane]);
                let (sum, carry) = (upper << bits).overflowing_add(low[lane].into());
                *out = modulus.reduce_sum((upper >> (128 - bits)) as u64 + u64::from(carry), sum);
            }
        }
        let mut out = V::zeroed();
        divide(
            &self.modulus,
            lanes_mut(&mut out),
            [lanes(&limbs[0]), lanes(&limbs[1]), lanes(&limbs[2])],
            bits,
        );
        out
    }
}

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

impl<S: Simd> Products<S> for Narrow<'_, S> {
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
        [a; 3]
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
            return constants.divide_lanes([low, high, simd.zero()], 32);
        }
        let modulus = simd.splat(constants.modulus.value);
        let once = simd.sub(simd.add(simd.add(high, simd.shr(low, 32)), modulus), self.excess(low));
        simd.sub_mod(simd.shr(once, 32), self.excess(once), modulus)
    }
}

/// Operands below 2^52, as two limbs of 26 bits: three products for each pair, as in Karatsuba.
#[derive(Clone, Copy)]
#[cfg_attr(not(target_arch = "x86_64"), expect(dead_code))]
pub struct TwoLimbs<'a, S>(pub S, pub &'a Montgomery);

#[cfg_attr(not(target_arch = "x86_64"), expect(dead_code))]
const LIMB_BITS: u32 = 26;

impl<S: Simd> Products<S> for TwoLimbs<'_, S> {
    const PLANES: usize = 3;
    /// The sums for the low limbs, the high limbs, and the limbs' sums; each below 2^8 * 2^54.
    type Sum = [S::Vector; 3];
    type Running = Self::Sum;

    #[inline(always)]
    fn arithmetic(self) -> impl Lanewise<S> {
        self.1.residues(self.0)
    }

    #[inline(always)]
    fn prescale(self, a: S::Vector) -> S::Vector {
        self.arithmetic().scale(a, self.1.radix78)
    }

    #[inline(always)]
    fn split(self, a: S::Vector) -> Planes<S> {
        let (low, high) =
            (self.0.and(a, self.0.splat((1 << LIMB_BITS) - 1)), self.0.shr(a, LIMB_BITS));
        [low, high, self.0.add(low, high)]
    }

    #[inline(always)]
    fn open(self, sum: Self::Sum) -> Self::Sum {
        sum
    }

    #[inline(always)]
    fn mul_add(self, mut sum: Self::Sum, left: Planes<S>, right: Planes<S>) -> Self::Sum {
        for plane in 0..3 {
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

    /// The sum is below 2^60 m, so three steps of 26 bits leave a value in `0..2m`.
    #[inline(always)]
    fn reduce(self, [low, high, both]: Self::Sum) -> S::Vector {
        let Self(simd, constants) = self;
        let mut limbs = [low, simd.sub(both, simd.add(low, high)), high];
        if constants.is_even() {
            return constants.divide_lanes(limbs, LIMB_BITS);
        }
        let modulus = simd.splat(constants.modulus.value);
        let [modulus_low, modulus_high, _] = self.split(modulus);
        for _ in 0..3 {
            let quotient =
                self.split(simd.mul32(limbs[0], simd.splat(constants.inverse.wrapping_neg())))[0];
            let carry = simd.shr(simd.add(limbs[0], simd.mul32(quotient, modulus_low)), LIMB_BITS);
            limbs = [
                simd.add(simd.add(limbs[1], carry), simd.mul32(quotient, modulus_high)),
                limbs[2],
                simd.zero(),
            ];
        }
        simd.sub_mod(limbs[0], modulus, modulus)
    }
}

/// Whole words on the scalar multiplier. Without `CARRY`, operands are at most 2^60 and a sum fits
/// in 128 bits. One division is no slower here than Montgomery's reduction and its scaling.
#[derive(Clone, Copy)]
pub struct WholeWords<'a, const CARRY: bool>(pub &'a Montgomery);

impl<const CARRY: bool> Products<Portable> for WholeWords<'_, CARRY> {
    const PLANES: usize = 1;
    /// The low 128 bits of each lane, and the carries out of them.
    type Sum = ([u128; 4], Words);
    type Running = Self::Sum;

    #[inline(always)]
    fn arithmetic(self) -> impl Lanewise<Portable> {
        self.0.residues(Portable)
    }

    #[inline(always)]
    fn prescale(self, a: Words) -> Words {
        a
    }

    #[inline(always)]
    fn split(self, a: Words) -> Planes<Portable> {
        [a; 3]
    }

    #[inline(always)]
    fn open(self, sum: Self::Sum) -> Self::Sum {
        sum
    }

    #[inline(always)]
    fn mul_add(
        self,
        (mut low, mut top): Self::Sum,
        left: Planes<Portable>,
        right: Planes<Portable>,
    ) -> Self::Sum {
        for lane in 0..4 {
            let carry;
            (low[lane], carry) =
                low[lane].overflowing_add(u128::from(left[0][lane]) * u128::from(right[0][lane]));
            top[lane] += u64::from(CARRY && carry);
        }
        (low, top)
    }

    #[inline(always)]
    fn close(self, sum: Self::Sum) -> Self::Sum {
        sum
    }

    #[inline(always)]
    fn add_sums(self, (mut low, top): Self::Sum, other: Self::Sum) -> Self::Sum {
        let mut top = Portable.add(top, other.1);
        for lane in 0..4 {
            let carry;
            (low[lane], carry) = low[lane].overflowing_add(other.0[lane]);
            top[lane] += u64::from(CARRY && carry);
        }
        (low, top)
    }

    #[inline(always)]
    fn reduce(self, (low, top): Self::Sum) -> Words {
        let mut residues = [0; 4];
        for lane in 0..4 {
            residues[lane] = self.0.modulus.reduce_sum(top[lane], low[lane]);
        }
        residues
    }
}

impl<S: Simd> Products<S> for Floats<S> {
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
        [a; 3]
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
