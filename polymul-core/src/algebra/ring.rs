//! The trait for coefficients.

use super::scalar_loops as scalar;
use super::{Literal, Residues, Thresholds, Workspace};
use crate::Error;
use crate::simd::{Constant, Mode, Pass, Product, Strip, Term};
use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::Debug;

/// A sum of products whose reduction is put off; only its ring knows what the fields mean.
#[derive(Clone, Debug)]
pub struct Sum<E> {
    pub(crate) low: E,
    /// Only the rings that put reductions off use these two.
    pub(crate) high: Option<E>,
    pub(crate) top: u64,
}

/// Whether a product's operands are known to be in the form that the kernels take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operands {
    Canonical,
    Unchecked,
}

/// A ring's own copy of `poly`'s product, compiled in this crate.
pub type Precompiled<R> = fn(
    &R,
    &mut [<R as Ring>::Elem],
    Product<'_, <R as Ring>::Elem>,
    Operands,
    Mode,
    &mut Workspace<<R as Ring>::Elem>,
);

/// A commutative ring with 1, as a value: the modulus may come at run time.
///
/// Five scalar operations are enough for every product, series function and solver.
///
/// ```
/// # use polymul_core::{Ring, poly};
/// /// The integers modulo 2^8.
/// struct Bytes;
///
/// impl Ring for Bytes {
///     type Elem = u8;
///     fn int(&self, n: i64) -> u8 { n as u8 }
///     fn add(&self, a: &u8, b: &u8) -> u8 { a.wrapping_add(*b) }
///     fn sub(&self, a: &u8, b: &u8) -> u8 { a.wrapping_sub(*b) }
///     fn mul(&self, a: &u8, b: &u8) -> u8 { a.wrapping_mul(*b) }
///     fn inv(&self, a: &u8) -> Option<u8> { (1..=255).find(|b| a.wrapping_mul(*b) == 1) }
/// }
///
/// assert_eq!(poly::square(&Bytes, &[1, 16]), [1, 32, 0]);
/// ```
pub trait Ring: Sized {
    /// A coefficient.
    type Elem: Clone + PartialEq + Debug;

    /// The image of an integer.
    fn int(&self, n: i64) -> Self::Elem;
    /// `a + b`.
    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    /// `a - b`.
    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    /// `a * b`.
    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    /// `1 / a`, or `None` if `a` is no unit.
    fn inv(&self, a: &Self::Elem) -> Option<Self::Elem>;

    /// 0.
    fn zero(&self) -> Self::Elem {
        self.int(0)
    }

    /// 1.
    fn one(&self) -> Self::Elem {
        self.int(1)
    }

    /// `-a`.
    fn neg(&self, a: &Self::Elem) -> Self::Elem {
        self.sub(&self.zero(), a)
    }

    /// Whether `a` is 0.
    fn is_zero(&self, a: &Self::Elem) -> bool {
        self.canonical(a) == self.zero()
    }

    /// The one `q` with `q * b = a`, if there is exactly one. By default `b` must be a unit; a ring
    /// like the integers can do better.
    fn div(&self, a: &Self::Elem, b: &Self::Elem) -> Option<Self::Elem> {
        Some(self.mul(a, &self.inv(b)?))
    }

    /// The image of a fraction.
    ///
    /// # Errors
    ///
    /// [`Error::NotInvertible`] if the ring cannot divide by the denominator.
    fn ratio(&self, numerator: i64, denominator: i64) -> Result<Self::Elem, Error> {
        self.div(&self.int(numerator), &self.int(denominator)).ok_or_else(|| Error::NotInvertible {
            what: format!("the denominator of {numerator}/{denominator}"),
            value: denominator.to_string(),
        })
    }

    /// Whether the arithmetic is free of rounding. If not, the defaults avoid every algorithm that
    /// subtracts large intermediate values.
    fn is_exact(&self) -> bool {
        true
    }

    /// A root of `a` of this degree, at least 2: the positive one, or the smallest residue. By
    /// default only 1 has roots.
    fn root(&self, a: &Self::Elem, _degree: u32) -> Option<Self::Elem> {
        (self.canonical(a) == self.one()).then(|| self.one())
    }

    /// The exponential of `a`. By default only 0 has one.
    fn exp(&self, a: &Self::Elem) -> Option<Self::Elem> {
        self.is_zero(a).then(|| self.one())
    }

    /// The logarithm of `a`. By default only 1 has one.
    fn log(&self, a: &Self::Elem) -> Option<Self::Elem> {
        (self.canonical(a) == self.one()).then(|| self.zero())
    }

    /// The sine and the cosine of `a`. By default only 0 has them.
    fn sin_cos(&self, a: &Self::Elem) -> Option<(Self::Elem, Self::Elem)> {
        self.is_zero(a).then(|| (self.zero(), self.one()))
    }

    /// Whether `residual` is a rounding error beside `scale`; initial values are checked with this.
    /// By default it must be 0.
    fn is_negligible(&self, residual: &Self::Elem, _scale: &Self::Elem) -> bool {
        self.is_zero(residual)
    }

    /// `a` as it should appear in an error message.
    fn describe(&self, a: &Self::Elem) -> String {
        format!("{a:?}")
    }

    // The rest is how the library's own rings plug in their kernels. It is not part of the public
    // interface. These methods take canonical elements, and read slices as zero past their ends.

    #[doc(hidden)]
    const PRECOMPILED: Option<Precompiled<Self>> = None;

    /// The form of `a` that the kernels take.
    #[doc(hidden)]
    fn canonical(&self, a: &Self::Elem) -> Self::Elem {
        a.clone()
    }

    #[doc(hidden)]
    fn is_canonical(&self, _values: &[Self::Elem]) -> bool {
        true
    }

    /// Neither NaN nor infinite: for those, `a - a` is NaN.
    #[doc(hidden)]
    fn is_finite(&self, a: &Self::Elem) -> bool {
        self.is_exact() || self.is_zero(&self.sub(a, a))
    }

    #[doc(hidden)]
    fn literal(&self, literal: &Literal) -> Option<Self::Elem> {
        literal.evaluate(self)
    }

    #[doc(hidden)]
    fn thresholds(&self) -> Thresholds {
        if self.is_exact() { Thresholds::SCALAR } else { Thresholds::ACCURATE }
    }

    /// The ring's way into the transform primes and back, if it has one.
    #[doc(hidden)]
    fn residues(&self) -> Option<&dyn Residues<Self::Elem>> {
        None
    }

    /// Lends the workspace for a call that was given none.
    #[doc(hidden)]
    fn with_workspace<T>(&self, body: impl FnOnce(&mut Workspace<Self::Elem>) -> T) -> T {
        body(&mut Workspace::new())
    }

    #[doc(hidden)]
    #[inline]
    fn start_sum(&self, value: Self::Elem) -> Sum<Self::Elem> {
        Sum { low: value, high: None, top: 0 }
    }

    #[doc(hidden)]
    #[inline]
    fn add_to_sum(&self, sum: &mut Sum<Self::Elem>, a: &Self::Elem) {
        sum.low = self.add(&sum.low, a);
    }

    #[doc(hidden)]
    #[inline]
    fn add_product(&self, sum: &mut Sum<Self::Elem>, a: &Self::Elem, b: &Self::Elem) {
        self.add_to_sum(sum, &self.mul(a, b));
    }

    #[doc(hidden)]
    #[inline]
    fn add_sum(&self, sum: &mut Sum<Self::Elem>, other: &Sum<Self::Elem>) {
        self.add_to_sum(sum, &other.low);
    }

    #[doc(hidden)]
    #[inline]
    fn finish_sum(&self, sum: Sum<Self::Elem>) -> Self::Elem {
        sum.low
    }

    #[doc(hidden)]
    fn schoolbook(&self, out: &mut [Self::Elem], product: Product<'_, Self::Elem>, mode: Mode) {
        scalar::scalar_schoolbook(self, out, product, mode);
    }

    /// Adds a few coefficients of a sum of long products.
    #[doc(hidden)]
    fn add_strips<'a>(
        &self,
        out: &mut [Self::Elem],
        strips: impl Iterator<Item = Strip<'a, Self::Elem>>,
    ) where
        Self::Elem: 'a,
    {
        strips.for_each(|strip| scalar::add_strip(self, out, strip));
    }

    #[doc(hidden)]
    fn prepare(&self, value: Self::Elem) -> Constant<Self::Elem> {
        Constant { value, quotient: 0 }
    }

    #[doc(hidden)]
    fn run_pass<P: Pass, const I: usize, const O: usize>(
        &self,
        constants: &[Constant<Self::Elem>],
        inputs: [&[Self::Elem]; I],
        outputs: [&mut [Self::Elem]; O],
    ) {
        scalar::run_pass::<Self, P, I, O>(self, constants, inputs, outputs);
    }

    /// `classes[p][i] = from[i * K + p]`.
    #[doc(hidden)]
    fn deinterleave<const K: usize>(&self, from: &[Self::Elem], classes: [&mut [Self::Elem]; K]) {
        scalar::scalar_deinterleave(self, from, classes);
    }

    #[doc(hidden)]
    fn interleave<const K: usize>(&self, classes: [&[Self::Elem]; K], to: &mut [Self::Elem]) {
        scalar::scalar_interleave(classes, to);
    }

    /// `values` in reverse order, then zeros.
    #[doc(hidden)]
    fn reverse(&self, out: &mut [Self::Elem], values: &[Self::Elem]) {
        let mut values = values.iter().rev().cloned();
        out.fill_with(|| values.next().unwrap_or_else(|| self.zero()));
    }

    #[doc(hidden)]
    fn update(&self, out: &mut [Self::Elem], values: &[Self::Elem], mode: Mode) {
        scalar::update(self, out, values, mode);
    }

    #[doc(hidden)]
    fn combine(&self, out: &mut [Self::Elem], terms: &[Term<'_, Self::Elem>], mode: Mode) {
        scalar::combine(self, out, terms, mode);
    }

    /// `out[i] *= factors[i]`; there are at least as many factors as outputs.
    #[doc(hidden)]
    fn mul_each(&self, out: &mut [Self::Elem], factors: &[Self::Elem]) {
        for (value, factor) in out.iter_mut().zip(factors) {
            *value = self.mul(value, factor);
        }
    }

    /// At least `len` degrees and their inverses, if the ring keeps that many.
    #[doc(hidden)]
    fn degrees(&self, _len: usize) -> Option<[&[Self::Elem]; 2]> {
        None
    }

    /// Inverts every value, or returns the index of the first that is no unit and leaves them spoilt.
    #[doc(hidden)]
    fn invert_all(
        &self,
        values: &mut [Self::Elem],
        _workspace: &mut Workspace<Self::Elem>,
    ) -> Result<(), usize> {
        for (index, value) in values.iter_mut().enumerate() {
            *value = self.inv(value).ok_or(index)?;
        }
        Ok(())
    }
}
