//! Sums of products on four lanes, a block of results and one plane of the operands at a time.
//!
//! Sixteen registers do not hold the tiles of `schoolbook.rs` for several planes, and four lanes do not repay their
//! shuffles. So the operands are split once, into memory, and each plane is multiplied on its own while its sums stay in
//! registers.

mod products;
mod split;
mod tiles;

use super::accumulator::Accumulator;
use super::base_cases::BaseCases;
use super::lanewise::Lanewise;
use super::marching;
use super::strips::WordStrip;
use super::sweeps::WordTerm;
use crate::isa::Simd;
use crate::march::March;
use crate::operations::{Across, Mode, ProductRange};
use crate::word::Modulus;
use bytemuck::Zeroable;

const LANES: usize = 4;

pub type Vector<K> = <<K as Accumulator>::Simd as Simd>::Vector;

/// A kernel whose P planes never meet before the reduction. Zero splits into zeros.
pub trait Planar<const P: usize>: Accumulator {
    /// Some of one plane's products, in registers.
    type Run: Copy;
    /// One plane's part of a sum at rest.
    type Part: Copy + Zeroable;
    /// Whether an operand is its own only plane.
    const IS_UNSPLIT: bool = false;

    /// A product with fewer rows or results than this repays neither the splitting nor whole blocks. With `None`,
    /// only marches and strips go by planes.
    const SHORTEST: Option<usize> = Some(28);

    /// Whether a run of this plane may take 16 products, and not only 4.
    fn has_long_runs(self, plane: usize) -> bool;
    fn empty_run(self) -> Self::Run;
    fn extend_run(self, run: Self::Run, left: Vector<Self>, right: Vector<Self>) -> Self::Run;
    fn add_run(self, part: Self::Part, run: Self::Run) -> Self::Part;
    fn sum_of(self, parts: [Self::Part; P]) -> Self::Sum;
}

/// The body of `Planar` for a kernel on 32-bit products, where a word holds a plane's whole sum.
macro_rules! runs_in_a_word {
    ($planes:literal) => {
        type Run = S::Vector;
        type Part = S::Vector;

        #[inline(always)]
        fn has_long_runs(self, _: usize) -> bool {
            true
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
        fn add_run(self, part: S::Vector, run: S::Vector) -> S::Vector {
            self.0.add(part, run)
        }

        #[inline(always)]
        fn sum_of(self, parts: [S::Vector; $planes]) -> Self::Sum {
            parts
        }
    };
}
pub(super) use runs_in_a_word;

/// A kernel's base cases, with its products done by planes.
#[derive(Clone, Copy)]
pub struct ByPlanes<K, const P: usize>(pub K);

impl<K: Planar<P>, const P: usize> BaseCases for ByPlanes<K, P> {
    #[inline(always)]
    fn schoolbook<const SQUARE: bool>(
        self,
        out: &mut [u64],
        product: ProductRange<'_, u64>,
        mode: Mode,
    ) {
        if const { K::SHORTEST.is_none() } {
            self.0.schoolbook::<SQUARE>(out, product, mode);
        } else if Some(product.a.len().min(out.len())) < K::SHORTEST {
            self.0.schoolbook::<false>(out, product, mode);
        } else {
            products::schoolbook(self.0, out, product, mode);
        }
    }

    #[inline(always)]
    fn add_strips(self, out: &mut [u64], strips: &[WordStrip<'_>]) {
        self.0.arithmetic().simd().enter(
            #[inline(always)]
            move || products::add_strips(self.0, out, strips),
        );
    }

    #[inline(always)]
    fn march(self, arena: &mut [u64], march: &March<'_>) {
        self.0.arithmetic().simd().enter(
            #[inline(always)]
            move || marching::march(self.0, self, arena, march),
        );
    }

    #[inline(always)]
    fn combine(self, out: &mut [u64], terms: &[WordTerm<'_>], mode: Mode) {
        self.0.combine(out, terms, mode);
    }

    #[inline(always)]
    fn products_across(self, out: &mut [u64], across: &Across<'_, u64>, mode: Mode) {
        self.0.products_across(out, across, mode);
    }

    #[inline(always)]
    fn mul_each(self, out: &mut [u64], factors: &[u64], is_exact: bool) {
        self.0.mul_each(out, factors, is_exact);
    }

    #[inline(always)]
    fn times_counts(self, out: &mut [u64], values: &[u64], modulus: &Modulus) {
        self.0.times_counts(out, values, modulus);
    }
}
