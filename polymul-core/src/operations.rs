//! The words in which every layer asks for work on slices.

use core::ops::Range;

/// What an operation does with its output slice.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    /// Overwrites it.
    Set,
    /// Adds to it.
    Add,
    /// Subtracts from it.
    Sub,
}

impl Mode {
    /// The mode for the later parts of a result that is computed as a sum.
    #[must_use]
    pub fn continued(self) -> Self {
        if self == Self::Set { Self::Add } else { self }
    }
}

/// How the operands of a [`ProductRange`] are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    /// `a * b`.
    Plain,
    /// `a` with its terms in reverse order, times `b`.
    Reversed,
    /// `a * a`; `b` is the same slice as `a`.
    Square,
}

/// The coefficients of a product from degree `lo` on, as many as the output holds.
#[derive(Debug)]
pub struct ProductRange<'a, E> {
    /// The first operand.
    pub a: &'a [E],
    /// The second operand.
    pub b: &'a [E],
    /// The first degree wanted.
    pub lo: usize,
    /// How the operands are read.
    pub form: Form,
}

impl<E> Clone for ProductRange<'_, E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E> Copy for ProductRange<'_, E> {}

impl<'a, E> ProductRange<'a, E> {
    /// `a * b`, from degree `lo` on.
    pub fn of(a: &'a [E], b: &'a [E], lo: usize) -> Self {
        Self { a, b, lo, form: Form::Plain }
    }

    /// `a * a`, from degree `lo` on.
    pub fn square(a: &'a [E], lo: usize) -> Self {
        Self { a, b: a, lo, form: Form::Square }
    }

    /// The number of terms of the whole product.
    pub fn total(&self) -> usize {
        if self.a.is_empty() || self.b.is_empty() { 0 } else { self.a.len() + self.b.len() - 1 }
    }
}

/// One of several long products of which a few coefficients are summed. Its form is `Form::Plain`.
#[derive(Debug)]
pub struct Strip<'a, E> {
    /// The operands and the first degree. The rows are the terms of `a`.
    pub product: ProductRange<'a, E>,
    /// Whether it counts twice.
    pub doubled: bool,
}

/// Short polynomials side by side: a row for each degree, and a column for each polynomial.
#[derive(Debug)]
pub struct Rows<'a, E> {
    /// From the first column of the first row on.
    pub values: &'a [E],
    /// From one row to the next.
    pub stride: usize,
    /// The number of rows.
    pub count: usize,
}

impl<E> Clone for Rows<'_, E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E> Copy for Rows<'_, E> {}

impl<'a, E> Rows<'a, E> {
    /// The most rows of an operand.
    pub const MAX_COUNT: usize = 16;

    #[inline(always)]
    pub(crate) fn row(&self, index: usize, width: usize) -> &'a [E] {
        &self.values[index * self.stride..][..width]
    }
}

/// The products of the columns of `a` with those of `b`, laid out in the same way.
#[derive(Debug)]
pub struct Across<'a, E> {
    /// The first operands.
    pub a: Rows<'a, E>,
    /// The second operands.
    pub b: Rows<'a, E>,
    /// The number of products.
    pub width: usize,
    /// The degrees wanted.
    pub degrees: Range<usize>,
    /// From one row of the output to the next.
    pub out_stride: usize,
}

impl<E> Across<'_, E> {
    /// Those that have a partner for this degree.
    #[inline(always)]
    pub(crate) fn rows_of_a(&self, degree: usize) -> Range<usize> {
        (degree + 1).saturating_sub(self.b.count)..self.a.count.min(degree + 1)
    }
}

/// One term of a linear combination: it gives `weight * values[start + i]` to output i, and nothing
/// where that index is outside `values`.
#[derive(Debug)]
pub struct Term<'a, E> {
    /// The factor.
    pub weight: &'a E,
    /// The coefficients.
    pub values: &'a [E],
    /// The index that output 0 reads.
    pub start: isize,
}

/// Lane arithmetic at one position of a pass's slices. Slices read as zero past their ends, and
/// stores there are dropped.
pub trait Lanes {
    /// One or more coefficients.
    type Value;
    /// Loads from an input.
    fn load(&self, input: usize) -> Self::Value;
    /// Loads what an output holds so far.
    fn load_output(&self, output: usize) -> Self::Value;
    /// Stores to an output.
    fn store(&mut self, output: usize, value: &Self::Value);
    /// Zero.
    fn zero(&self) -> Self::Value;
    /// `a + b`.
    fn add(&self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    /// `a - b`.
    fn sub(&self, a: &Self::Value, b: &Self::Value) -> Self::Value;
    /// `a` times one of the scheme's constants.
    fn scale(&self, a: &Self::Value, constant: usize) -> Self::Value;
    /// As `scale`, where the constant is 1/2.
    fn halve(&self, a: &Self::Value, constant: usize) -> Self::Value {
        self.scale(a, constant)
    }
}

/// A fused linear combination.
pub trait Pass {
    /// The length of `run`.
    const OPERATIONS: usize;
    /// Computes every output at one position.
    fn run<L: Lanes>(lanes: &mut L);
}

/// A ring element, prepared for many products.
#[derive(Clone, Debug)]
pub struct Constant<E> {
    pub(crate) value: E,
    /// Shoup's quotient, in the rings that use one.
    pub(crate) quotient: u64,
}
