//! Transform lanes on the scalar multiplier.
//!
//! Like the vector ones they wrap, since the unused end of a truncated spectrum holds arbitrary words.

use crate::isa::Simd;
use crate::isa::portable::{Portable, Words, each};
use crate::kernels::field::{CACHED_BYTES, Field, Format, Twiddle};

const CACHED_LEVELS: u32 = (CACHED_BYTES / size_of::<u64>()).ilog2();

/// `inverse` is that of `p` modulo 2^64.
#[derive(Clone, Copy)]
pub struct WordField {
    pub p: u64,
    pub inverse: u64,
}

#[inline(always)]
fn subtract_if_possible(a: Words, amount: u64) -> Words {
    each(a, a, |a, _| core::hint::select_unpredictable(a < amount, a, a.wrapping_sub(amount)))
}

impl Field for WordField {
    type Simd = Portable;
    type Sum = [u128; 4];
    const FORMAT: Format = Format::Word;
    /// A level adds 2p, so 30 of them stay below 64p.
    const GROWS_FREELY: bool = true;
    const STOPS_AT_VECTORS: bool = true;
    const IS_SCALAR: bool = true;
    const PRODUCT_SHIFT: u32 = 64;

    #[inline(always)]
    fn simd(self) -> Portable {
        Portable
    }

    #[inline(always)]
    fn sum(self, a: Words, b: Words) -> Words {
        Portable.add(a, b)
    }

    #[inline(always)]
    fn difference(self, a: Words, b: Words) -> Words {
        Portable.sub(Portable.add(a, [2 * self.p; 4]), b)
    }

    /// A cached block has at most 11 levels. Before the last, its values are below 2^11 p, and the result is below 2^62.
    #[inline(always)]
    fn grown_difference(self, a: Words, b: Words) -> Words {
        Portable.sub(Portable.add(a, [self.p << CACHED_LEVELS; 4]), b)
    }

    /// Up to 2p, which is small enough for products.
    #[inline(always)]
    fn negated(self, a: Words) -> Words {
        Portable.sub([2 * self.p; 4], a)
    }

    #[inline(always)]
    fn tighten(self, a: Words) -> Words {
        subtract_if_possible(a, 2 * self.p)
    }

    /// Tight values are small enough for products as they are.
    #[inline(always)]
    fn settle(self, a: Words) -> Words {
        a
    }

    #[inline(always)]
    fn export(self, a: Words) -> [Words; 2] {
        [subtract_if_possible(a, self.p); 2]
    }

    #[inline(always)]
    fn mul(self, a: Words, by: Twiddle<Words>) -> Words {
        let [_, quotient] = Portable.mul_wide(a, by.quotient);
        Portable.sub(Portable.mul_low(a, by.value), Portable.mul_low(quotient, [self.p; 4]))
    }

    #[inline(always)]
    fn empty_sum(self) -> [u128; 4] {
        [0; 4]
    }

    #[inline(always)]
    fn mul_add(self, sum: [u128; 4], a: Words, b: Words) -> [u128; 4] {
        core::array::from_fn(|lane| {
            sum[lane].wrapping_add(u128::from(a[lane]) * u128::from(b[lane]))
        })
    }

    /// Eight products of values below 64p have a high word below 2p, so Montgomery's step leaves `0..3p`.
    #[inline(always)]
    fn finish(self, sum: [u128; 4]) -> Words {
        self.tighten(self.finish_wrapped(sum))
    }

    /// Four have a high word below p, so the step leaves `0..2p`.
    #[inline(always)]
    fn finish_wrapped(self, sum: [u128; 4]) -> Words {
        let quotient = sum.map(|sum| (sum as u64).wrapping_mul(self.inverse));
        let high = sum.map(|sum| ((sum >> 64) as u64).wrapping_add(self.p));
        Portable.sub(high, Portable.mul_wide(quotient, [self.p; 4])[1])
    }
}
