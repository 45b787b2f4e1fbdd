//! Sums of products in `u128`.

use crate::isa::Simd;
use crate::isa::portable::{Portable, Words};
use crate::kernels::accumulator::{Accumulator, Planes};
use crate::kernels::lanewise::Lanewise;
use crate::kernels::montgomery::Montgomery;

/// Whole words on the scalar multiplier. Without `CARRY`, operands are at most 2^60 and a sum fits
/// in 128 bits. One division is no slower here than Montgomery's reduction and its scaling.
#[derive(Clone, Copy)]
pub struct WholeWords<'a, const CARRY: bool>(pub &'a Montgomery);

impl<const CARRY: bool> Accumulator for WholeWords<'_, CARRY> {
    type Simd = Portable;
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
