//! Series as values, which know their ring and how many of their terms are right.

mod functions;
mod operators;

use crate::series::Series;
use crate::series::entry::valuation;
use core::fmt;
use polymul_core::Ring;

/// A series with its ring; made by [`Series::over`].
///
/// It stands for its terms plus an unknown rest, and each result has just the terms that do not depend on such a
/// rest. It has `+`, `-` and `*`, with another such series or with an `i64`; `/` and the functions return a `Result`.
/// It derefs to its `Series`.
///
/// ```
/// # use polymul_core::Zp;
/// # use polymul_newton::series::Series;
/// let ring = Zp::new(101)?;
/// let x = Series::from(vec![0, 1, 0, 0]).over(&ring);
/// let ratio = ((1 + &x).log()? / (1 - &x).log()?)?;
/// assert_eq!(ratio.to_string(), "100 + x + 50*x^2 + O(x^3)");
/// # Ok::<(), polymul_core::Error>(())
/// ```
///
/// # Panics
///
/// The operators panic if the two operands have different moduli. Like the products, `*` panics for lack of memory.
pub struct Over<'r, R: Ring> {
    ring: &'r R,
    terms: Series<R::Elem>,
}

impl<E> Series<E> {
    /// This series as a value, with operators and functions. Its terms past the last are taken to be unknown.
    pub fn over<R: Ring<Elem = E>>(mut self, ring: &R) -> Over<'_, R> {
        self.iter_mut().for_each(|term| *term = ring.canonical(term));
        Over { ring, terms: self }
    }
}

impl<R: Ring> Over<'_, R> {
    /// The known terms.
    #[must_use]
    pub fn into_series(self) -> Series<R::Elem> {
        self.terms
    }

    /// Forgets all but the first `len` terms.
    pub fn truncate(&mut self, len: usize) {
        self.terms.truncate(len);
    }

    /// The sum of the known terms at a point.
    #[must_use]
    pub fn evaluate(&self, x: &R::Elem) -> R::Elem {
        crate::poly::evaluate(self.ring, &self.terms, x)
    }

    fn with(&self, terms: impl Into<Series<R::Elem>>) -> Self {
        Self { ring: self.ring, terms: terms.into() }
    }

    /// How many terms at the start are known to be 0.
    fn zeros(&self) -> usize {
        valuation(self.ring, &self.terms).unwrap_or(self.terms.len())
    }
}

impl<R: Ring> core::ops::Deref for Over<'_, R> {
    type Target = Series<R::Elem>;

    fn deref(&self) -> &Self::Target {
        &self.terms
    }
}

impl<R: Ring> Clone for Over<'_, R> {
    fn clone(&self) -> Self {
        self.with(self.terms.clone())
    }
}

/// Two are equal if they have the same known terms.
impl<R: Ring> PartialEq for Over<'_, R> {
    fn eq(&self, other: &Self) -> bool {
        self.terms == other.terms
    }
}

impl<R: Ring> fmt::Debug for Over<'_, R> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.terms.fmt(formatter)
    }
}

impl<R: Ring<Elem: fmt::Display>> fmt::Display for Over<'_, R> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.terms.fmt(formatter)
    }
}

impl<R: Ring<Elem: fmt::LowerExp>> fmt::LowerExp for Over<'_, R> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.terms.fmt(formatter)
    }
}
