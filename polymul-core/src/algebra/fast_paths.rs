//! How the library's own rings plug in their kernels.

use super::scalar_loops as scalar;
use super::{
    AsWords, ForRing, IntegersModulo, Marcher, NttEmbedding, Ring, Thresholds, Unreduced, Widening,
    Workspace,
};
use crate::Error;
use crate::memory;
use crate::operations::{Across, Constant, Mode, Pass, ProductRange, Strip, Term};
use alloc::vec::Vec;

/// Whether a product's operands are known to be in the form that the kernels take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operands {
    /// They are.
    Canonical,
    /// They are as the user gave them.
    Unchecked,
}

/// What a long computation does to a ring's elements.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Elements {
    /// They keep their size, and an inverse costs many products.
    Residues,
    /// They grow, overflow or round, so the values on the way to a result matter.
    Numbers,
    /// The ring is a user's.
    Unknown,
}

/// The fast paths of a ring that has none: every method is its default.
pub struct Scalar<'a, R>(pub &'a R);

impl<'a, R: Ring> FastPaths<'a, R> for Scalar<'a, R> {
    #[inline(always)]
    fn ring(&self) -> &'a R {
        self.0
    }
}

/// Everything about a ring that changes the time and not the result. Only `ring` must be written: each
/// other method has a default on the ring's scalar arithmetic.
///
/// The methods take canonical elements, and read slices as zero past their ends.
#[allow(clippy::missing_errors_doc, reason = "the only failure is a lack of memory")]
pub trait FastPaths<'a, R: Ring + 'a>: Sized {
    /// Whether `product` replaces the general choice of algorithm.
    const HAS_OWN_PRODUCT: bool = false;

    /// Whether `as_words` gives a view.
    const HAS_WORD_RESIDUES: bool = false;

    /// Whether the ring is `Zp` itself.
    const IS_ZP: bool = false;

    /// The ring.
    fn ring(&self) -> &'a R;

    // The choice of algorithm.

    /// Where each algorithm takes over.
    fn thresholds(&self) -> Thresholds {
        if self.ring().is_exact() { Thresholds::SCALAR } else { Thresholds::ACCURATE }
    }

    /// See the type.
    fn elements(&self) -> Elements {
        if self.ring().is_exact() { Elements::Unknown } else { Elements::Numbers }
    }

    /// The ring as the integers modulo a number, if it is that.
    fn integers_modulo(&self) -> Option<&'a dyn IntegersModulo<R::Elem>> {
        None
    }

    /// The ring's way into the transform primes and back, if it has one.
    fn embedding(&self) -> Option<&'a dyn NttEmbedding<R::Elem>> {
        None
    }

    /// Any range of a product. It may be just the general one, compiled in this crate.
    fn product(
        &self,
        out: &mut [R::Elem],
        product: ProductRange<'_, R::Elem>,
        _operands: Operands,
        mode: Mode,
        _workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        self.schoolbook(out, product, mode);
        Ok(())
    }

    /// The ring as a `Zp`.
    fn as_words(&self) -> Option<AsWords<'a, R::Elem>> {
        None
    }

    /// A value that was made for `Zp`, if this ring is that.
    fn for_this_ring<F: ForRing>(&self, _for_zp: &dyn core::any::Any) -> Option<F::Of<R>> {
        None
    }

    /// Calls `body` if the ring's numbers can overflow. Other rings never compile it.
    fn if_fixed_width<T>(&self, _body: impl FnOnce(Widening<R::Elem>) -> T) -> Option<T> {
        None
    }

    /// Calls `body` if the ring's elements are residues in words, in the same way.
    fn if_marching<T>(&self, _body: impl FnOnce(Marcher<'a, R::Elem>) -> T) -> Option<T> {
        None
    }

    /// Calls `body` if the ring's numbers are big integers or fractions of them, in the same way.
    #[cfg(feature = "bigint")]
    fn if_big<T>(&self, _body: impl FnOnce(super::BigNumbers<R::Elem>) -> T) -> Option<T> {
        None
    }

    /// The ring as those numbers, or as a tower of extensions of them.
    #[cfg(feature = "bigint")]
    fn big_tower(&self) -> Option<impl super::BigTower<R::Elem> + use<'a, R, Self>> {
        self.if_big(|numbers| numbers)
    }

    // Memory.

    /// `len` zeros.
    fn zeros(&self, len: usize) -> Result<Vec<R::Elem>, Error> {
        memory::filled(self.ring().zero(), len)
    }

    /// Lends the workspace for a call that was given none.
    fn with_workspace<T>(&self, body: impl FnOnce(&mut Workspace<R::Elem>) -> T) -> T {
        body(&mut Workspace::new())
    }

    // Sums whose reduction is put off; see `Sum`.

    /// A sum that starts at `value`.
    #[inline]
    fn start_sum(&self, value: R::Elem) -> Unreduced<R::Elem> {
        Unreduced { low: value, high: None, top: 0 }
    }

    /// `sum += a`.
    #[inline]
    fn add_to_sum(&self, sum: &mut Unreduced<R::Elem>, a: &R::Elem) {
        sum.low = self.ring().add(&sum.low, a);
    }

    /// `sum += a * b`.
    #[inline]
    fn add_product(&self, sum: &mut Unreduced<R::Elem>, a: &R::Elem, b: &R::Elem) {
        self.add_to_sum(sum, &self.ring().mul(a, b));
    }

    /// `sum += other`.
    #[inline]
    fn add_sum(&self, sum: &mut Unreduced<R::Elem>, other: &Unreduced<R::Elem>) {
        self.add_to_sum(sum, &other.low);
    }

    /// The sum's value.
    #[inline]
    fn finish_sum(&self, sum: Unreduced<R::Elem>) -> R::Elem {
        sum.low
    }

    /// What `finish_over_radix` divides by. A loop whose terms wait for each other multiplies its known factors by
    /// this ahead of time.
    #[inline]
    fn radix(&self) -> R::Elem {
        self.ring().one()
    }

    /// The sum's value over the radix, which takes less waiting than the value itself.
    #[inline]
    fn finish_over_radix(&self, sum: Unreduced<R::Elem>) -> R::Elem {
        self.finish_sum(sum)
    }

    // Loops over slices.

    /// Whether no value differs from its canonical form.
    fn is_canonical(&self, _values: &[R::Elem]) -> bool {
        true
    }

    /// Whether `schoolbook` can take these values as they are.
    #[inline]
    fn suits_base_case(&self, values: &[R::Elem]) -> bool {
        self.is_canonical(values)
    }

    /// Sets `out` to `a / b`, given the inverse of `b[0]`, if the ring has a loop of its own that is the
    /// quickest way to so few terms. Returns whether it has.
    #[inline(always)]
    fn short_quotient(
        &self,
        _out: &mut [R::Elem],
        _a: &[R::Elem],
        _b: &[R::Elem],
        _inverse: &R::Elem,
    ) -> bool {
        false
    }

    /// The base case of every product.
    fn schoolbook(&self, out: &mut [R::Elem], product: ProductRange<'_, R::Elem>, mode: Mode) {
        scalar::schoolbook(self.ring(), out, product, mode);
    }

    /// Adds a few coefficients of a sum of long products.
    fn add_strips<'b>(&self, out: &mut [R::Elem], strips: impl Iterator<Item = Strip<'b, R::Elem>>)
    where
        R::Elem: 'b,
    {
        strips.for_each(|strip| scalar::add_strip(self.ring(), out, strip));
    }

    /// Many short products side by side.
    fn products_across(&self, out: &mut [R::Elem], across: &Across<'_, R::Elem>, mode: Mode) {
        scalar::products_across(self.ring(), out, across, mode);
    }

    /// A scheme's constant, as `run_pass` takes it.
    fn prepare(&self, value: R::Elem) -> Constant<R::Elem> {
        Constant { value, quotient: 0 }
    }

    /// Runs a scheme's fused pass along its slices.
    fn run_pass<P: Pass, const I: usize, const O: usize>(
        &self,
        constants: &[Constant<R::Elem>],
        inputs: [&[R::Elem]; I],
        outputs: [&mut [R::Elem]; O],
    ) {
        scalar::run_pass::<R, P, I, O>(self.ring(), constants, inputs, outputs);
    }

    /// `classes[p][i] = from[i * K + p]`.
    fn deinterleave<const K: usize>(&self, from: &[R::Elem], classes: [&mut [R::Elem]; K]) {
        scalar::deinterleave(self.ring(), from, classes);
    }

    /// The inverse of `deinterleave`.
    fn interleave<const K: usize>(&self, classes: [&[R::Elem]; K], to: &mut [R::Elem]) {
        scalar::interleave(classes, to);
    }

    /// `values` in reverse order, then zeros.
    fn reverse(&self, out: &mut [R::Elem], values: &[R::Elem]) {
        let mut values = values.iter().rev().cloned();
        out.fill_with(|| values.next().unwrap_or_else(|| self.ring().zero()));
    }

    /// Sets, adds or subtracts `values`.
    fn update(&self, out: &mut [R::Elem], values: &[R::Elem], mode: Mode) {
        scalar::update(self.ring(), out, values, mode);
    }

    /// A linear combination.
    fn combine(&self, out: &mut [R::Elem], terms: &[Term<'_, R::Elem>], mode: Mode) {
        scalar::combine(self.ring(), out, terms, mode);
    }

    /// `out[i] *= factors[i]`; there are at least as many factors as outputs.
    fn mul_each(&self, out: &mut [R::Elem], factors: &[R::Elem]) {
        for (value, factor) in out.iter_mut().zip(factors) {
            *value = self.ring().mul(value, factor);
        }
    }

    /// The same, but all products may be off by one unit that depends only on the ring.
    fn mul_each_up_to_unit(&self, out: &mut [R::Elem], factors: &[R::Elem]) {
        self.mul_each(out, factors);
    }

    /// `out[i] = (i + 1) * values[i]`, as in a derivative; the slices are equally long.
    fn times_counts(&self, out: &mut [R::Elem], values: &[R::Elem]) {
        scalar::times_counts(self.ring(), out, values);
    }

    /// `first`, `first + step`, ...
    fn fill_progression(&self, out: &mut [R::Elem], first: &R::Elem, step: &R::Elem) {
        scalar::fill_progression(self.ring(), out, first, step);
    }

    /// At least `len` degrees and their inverses, if the ring keeps that many.
    fn degrees(&self, _len: usize) -> Option<[&'a [R::Elem]; 2]> {
        None
    }

    /// Inverts every value, or returns the index of the first that is no unit and leaves them spoilt.
    fn invert_all(
        &self,
        values: &mut [R::Elem],
        _workspace: &mut Workspace<R::Elem>,
    ) -> Result<Option<usize>, Error> {
        Ok(scalar::invert_each(self.ring(), values))
    }
}
