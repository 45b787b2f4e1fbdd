//! The loops that sum products, for one instruction set and one size of operands.

use super::accumulator::Accumulator;
use super::across;
use super::lanewise::Lanewise;
use super::marching;
use super::schoolbook;
use super::strips::{self, WordStrip};
use super::sweeps::{self, WordTerm};
use crate::isa::Simd;
use crate::march::March;
use crate::operations::{Across, Mode, ProductRange};
use crate::word::Modulus;

/// Each method enters the instruction set itself, and so is compiled once for each implementation.
pub trait BaseCases: Copy {
    /// With `SQUARE`, the product's form is `Form::Square`.
    fn schoolbook<const SQUARE: bool>(
        self,
        out: &mut [u64],
        product: ProductRange<'_, u64>,
        mode: Mode,
    );
    fn add_strips(self, out: &mut [u64], strips: &[WordStrip<'_>]);
    fn march(self, arena: &mut [u64], march: &March<'_>);
    fn combine(self, out: &mut [u64], terms: &[WordTerm<'_>], mode: Mode);
    fn products_across(self, out: &mut [u64], across: &Across<'_, u64>, mode: Mode);
    /// Unless `is_exact`, the products are all off by one unit.
    fn mul_each(self, out: &mut [u64], factors: &[u64], is_exact: bool);
    /// `out[i] = (i + 1) * values[i]`.
    fn times_counts(self, out: &mut [u64], values: &[u64], modulus: &Modulus);
}

impl<K: Accumulator> BaseCases for K {
    #[inline(always)]
    fn schoolbook<const SQUARE: bool>(
        self,
        out: &mut [u64],
        product: ProductRange<'_, u64>,
        mode: Mode,
    ) {
        self.arithmetic().simd().enter(
            #[inline(always)]
            move || schoolbook::schoolbook::<_, _, SQUARE>(self, out, product, mode),
        );
    }

    #[inline(always)]
    fn add_strips(self, out: &mut [u64], strips: &[WordStrip<'_>]) {
        self.arithmetic().simd().enter(
            #[inline(always)]
            move || strips::add_strips(self, out, strips),
        );
    }

    #[inline(always)]
    fn march(self, arena: &mut [u64], march: &March<'_>) {
        self.arithmetic().simd().enter(
            #[inline(always)]
            move || marching::march(self, marching::ByWindows(self), arena, march),
        );
    }

    #[inline(always)]
    fn combine(self, out: &mut [u64], terms: &[WordTerm<'_>], mode: Mode) {
        self.arithmetic().simd().enter(
            #[inline(always)]
            move || sweeps::combine(self, out, terms, mode),
        );
    }

    #[inline(always)]
    fn products_across(self, out: &mut [u64], across: &Across<'_, u64>, mode: Mode) {
        self.arithmetic().simd().enter(
            #[inline(always)]
            move || across::products_across(self, out, across, mode),
        );
    }

    #[inline(always)]
    fn mul_each(self, out: &mut [u64], factors: &[u64], is_exact: bool) {
        self.arithmetic().simd().enter(
            #[inline(always)]
            move || sweeps::mul_each(self, out, factors, is_exact),
        );
    }

    #[inline(always)]
    fn times_counts(self, out: &mut [u64], values: &[u64], modulus: &Modulus) {
        self.arithmetic().simd().enter(
            #[inline(always)]
            move || sweeps::times_counts(self, out, values, modulus),
        );
    }
}
