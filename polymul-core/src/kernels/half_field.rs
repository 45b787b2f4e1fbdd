//! Transform lanes of 32 bits, for a prime below 2^30; or, `CROWDED`, below 2^31.
//!
//! Crowded lanes have no room for 4p. Their tight values are canonical, and their loose ones are in `0..2p`.

use super::accumulator::add_each;
use super::field::{Field, Format, MAX_PRODUCTS, Twiddle};
use crate::isa::Halves;
use bytemuck::{cast_slice, pod_read_unaligned};
use core::slice::from_ref;

/// `inverse` is that of `p` modulo 2^32, in its low half.
#[derive(Clone, Copy)]
pub struct HalfField<S, const CROWDED: bool> {
    pub simd: S,
    pub p: u64,
    pub inverse: u64,
}

impl<S: Halves, const CROWDED: bool> HalfField<S, CROWDED> {
    /// The end of the tight range.
    #[inline(always)]
    fn tight(self) -> u64 {
        if CROWDED { self.p } else { 2 * self.p }
    }

    #[inline(always)]
    fn subtract_if_possible(self, a: S::Vector, amount: u64) -> S::Vector {
        self.simd.sub_if_possible32(a, self.splat(amount))
    }

    /// Montgomery's step: the high half of the result is `sum / 2^32` modulo p, from -p up.
    #[inline(always)]
    fn clear_low_half(self, sum: S::Vector) -> S::Vector {
        let simd = self.simd;
        simd.sub(sum, simd.mul32(simd.mul32(sum, self.splat(self.inverse)), self.splat(self.p)))
    }
}

impl<S: Halves, const CROWDED: bool> Field for HalfField<S, CROWDED> {
    type Simd = S;
    /// For the even lanes and for the odd ones.
    type Sum = [S::Vector; 2];
    const FORMAT: Format = Format::Half;
    const STOPS_AT_VECTORS: bool = !CROWDED && Self::LANES <= MAX_PRODUCTS;
    const IS_SCALAR: bool = S::IS_SCALAR;
    const PRODUCT_SHIFT: u32 = 32;

    #[inline(always)]
    fn simd(self) -> S {
        self.simd
    }

    #[inline(always)]
    fn sum(self, a: S::Vector, b: S::Vector) -> S::Vector {
        self.simd.add32(a, b)
    }

    #[inline(always)]
    fn difference(self, a: S::Vector, b: S::Vector) -> S::Vector {
        self.simd.sub32(self.simd.add32(a, self.splat(self.tight())), b)
    }

    #[inline(always)]
    fn tighten(self, a: S::Vector) -> S::Vector {
        self.subtract_if_possible(a, self.tight())
    }

    #[inline(always)]
    fn settle(self, a: S::Vector) -> S::Vector {
        if CROWDED { a } else { self.subtract_if_possible(a, self.p) }
    }

    /// It takes any 32-bit lanes.
    #[inline(always)]
    fn mul(self, a: S::Vector, by: Twiddle<S::Vector>) -> S::Vector {
        let simd = self.simd;
        let quotient = simd.mul_high32(a, by.quotient);
        let product = simd.sub_product32(simd.mul_low32(a, by.value), quotient, self.splat(self.p));
        if CROWDED { self.tighten(product) } else { product }
    }

    #[inline(always)]
    fn empty_sum(self) -> Self::Sum {
        [self.simd.zero(); 2]
    }

    #[inline(always)]
    fn mul_add(self, [even, odd]: Self::Sum, a: S::Vector, b: S::Vector) -> Self::Sum {
        let simd = self.simd;
        let sums = [
            simd.add(even, simd.mul32(a, b)),
            simd.add(odd, simd.mul32(simd.odd_lanes(a), simd.odd_lanes(b))),
        ];
        if !CROWDED {
            return sums;
        }
        // This keeps the high halves below p.
        let bound = simd.splat(self.p << 32);
        [
            simd.min32(sums[0], simd.sub32(sums[0], bound)),
            simd.min32(sums[1], simd.sub32(sums[1], bound)),
        ]
    }

    /// The windows are loaded from memory. The odd lanes of one are the even lanes of the next, so none is shuffled.
    #[inline(always)]
    fn wrapped_products(
        self,
        pairs: &[[S::Vector; 2]; 2],
        others: [&S::Vector; 2],
    ) -> [Self::Sum; 2] {
        let (simd, mut sums) = (self.simd, [self.empty_sum(); 2]);
        for side in 0..2 {
            let (terms, rows): (&[u32], &[u32]) =
                (cast_slice(&pairs[side]), cast_slice(from_ref(others[side])));
            let mut odd = simd.odd_lanes(pairs[side][1]);
            for row in 0..Self::LANES {
                let even = simd.computed(pod_read_unaligned(cast_slice(
                    &terms[Self::LANES - row..][..Self::LANES],
                )));
                let factor = simd.computed(simd.splat32(rows[row]));
                sums[side] =
                    add_each(simd, sums[side], [simd.mul32(even, factor), simd.mul32(odd, factor)]);
                odd = even;
            }
        }
        sums
    }

    /// Eight products are below 2^32 * 2p, so the step leaves `-p..2p`; in crowded lanes, `-p..p`.
    #[inline(always)]
    fn finish(self, [even, odd]: Self::Sum) -> S::Vector {
        let signed = self.simd.high_halves(self.clear_low_half(even), self.clear_low_half(odd));
        self.simd.min32(signed, self.simd.add32(signed, self.splat(self.p)))
    }

    #[inline(always)]
    fn splat(self, bits: u64) -> S::Vector {
        self.simd.splat32(bits as u32)
    }

    #[inline(always)]
    fn zip(self, a: S::Vector, b: S::Vector) -> [S::Vector; 2] {
        self.simd.zip32(a, b)
    }

    #[inline(always)]
    fn unzip(self, a: S::Vector, b: S::Vector) -> [S::Vector; 2] {
        self.simd.unzip32(a, b)
    }

    #[inline(always)]
    fn import(self, [first, second]: [S::Vector; 2]) -> S::Vector {
        self.unzip(first, second)[0]
    }

    #[inline(always)]
    fn export(self, a: S::Vector) -> [S::Vector; 2] {
        self.zip(self.settle(a), self.simd.zero())
    }
}
