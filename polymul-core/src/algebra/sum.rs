//! Sums of products that are reduced once, at the end.

use super::{FastPaths, Ring};

/// The state of a [`Sum`]; only its ring knows what the fields mean.
#[derive(Clone, Debug)]
pub struct Unreduced<E> {
    pub(crate) low: E,
    /// Only the rings that put reductions off use these two.
    pub(crate) high: Option<E>,
    pub(crate) top: u64,
}

/// A running sum of canonical elements and their products.
pub struct Sum<'a, R: Ring> {
    ring: &'a R,
    state: Unreduced<R::Elem>,
}

impl<'a, R: Ring> Sum<'a, R> {
    /// An empty sum.
    #[inline(always)]
    pub fn new(ring: &'a R) -> Self {
        Self::starting(ring, ring.zero())
    }

    /// A sum that starts at `value`.
    #[inline(always)]
    pub fn starting(ring: &'a R, value: R::Elem) -> Self {
        Self { ring, state: ring.fast_paths().start_sum(value) }
    }

    /// An empty sum in the same ring.
    #[inline(always)]
    #[must_use]
    pub fn another(&self) -> Self {
        Self::new(self.ring)
    }

    /// Adds `a`.
    #[inline(always)]
    pub fn add(&mut self, a: &R::Elem) {
        self.ring.fast_paths().add_to_sum(&mut self.state, a);
    }

    /// Adds `a * b`.
    #[inline(always)]
    pub fn add_product(&mut self, a: &R::Elem, b: &R::Elem) {
        self.ring.fast_paths().add_product(&mut self.state, a, b);
    }

    /// Adds another sum.
    #[inline(always)]
    pub fn add_sum(&mut self, other: &Sum<'_, R>) {
        self.ring.fast_paths().add_sum(&mut self.state, &other.state);
    }

    /// Adds the sum to itself.
    #[inline(always)]
    pub fn double(&mut self) {
        let half = self.state.clone();
        self.ring.fast_paths().add_sum(&mut self.state, &half);
    }

    /// The value over `FastPaths::radix`.
    #[inline(always)]
    pub fn finish_over_radix(self) -> R::Elem {
        self.ring.fast_paths().finish_over_radix(self.state)
    }

    /// The value.
    #[inline(always)]
    pub fn finish(self) -> R::Elem {
        self.ring.fast_paths().finish_sum(self.state)
    }
}
