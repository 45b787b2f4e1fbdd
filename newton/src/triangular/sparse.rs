//! A known factor of a recurrence: the few nonzero terms of a sparse series, or all terms of a short one.

use arrayvec::ArrayVec;
use polymul_core::__private::{FastPaths, ProductRange, Strip, Sum, view};
use polymul_core::Ring;

/// The pairs before a block of this many terms are summed for all of it at once, in vectors.
const BLOCK: usize = 16;

pub struct Support<'a, E> {
    series: &'a [E],
    /// The positive degrees with a nonzero term, in order; `None` takes all.
    degrees: Option<ArrayVec<usize, { Support::<()>::MAX_TERMS }>>,
    /// Those sums, for the current block.
    ahead: ArrayVec<E, BLOCK>,
}

impl<'a, E> Support<'a, E> {
    /// With about this many terms a recurrence costs as much as the transform of a word-size prime.
    pub const MAX_TERMS: usize = 16;

    /// `None` if `series` has more than `MAX_TERMS` nonzero terms after its constant one.
    #[inline]
    pub fn of<R: Ring<Elem = E>>(ring: &R, series: &'a [E]) -> Option<Self> {
        let is_short = series.len() <= Self::MAX_TERMS + 1;
        if is_short && !series.iter().skip(1).any(|term| ring.is_zero(term)) {
            return Some(Self::head(series, series.len()));
        }
        let mut degrees = ArrayVec::new();
        for (degree, _) in series.iter().enumerate().skip(1).filter(|(_, term)| !ring.is_zero(term))
        {
            degrees.try_push(degree).ok()?;
        }
        Some(Self { series, degrees: Some(degrees), ahead: ArrayVec::new() })
    }

    /// For a recurrence of `len` terms: a sparse series, or any if that recurrence `is_short`.
    #[inline]
    pub fn if_quick<R: Ring<Elem = E>>(
        ring: &R,
        series: &'a [E],
        len: usize,
        is_short: bool,
    ) -> Option<Self> {
        Self::of(ring, series).or_else(|| is_short.then(|| Self::head(series, len)))
    }

    /// The terms of `series` below degree `len`.
    #[inline]
    pub fn head(series: &'a [E], len: usize) -> Self {
        Self { series: view(series, 0, len), degrees: None, ahead: ArrayVec::new() }
    }

    /// Adds the coefficient of degree `earlier.len()` of the product with `earlier`. Past a block of terms, the
    /// degrees must come in turn.
    #[inline(always)]
    pub fn convolve<R: Ring<Elem = E>>(&mut self, ring: &R, sum: &mut Sum<'_, R>, earlier: &[E]) {
        // The newest term comes last, so that the others need not wait for it.
        let Some(degrees) = &self.degrees else {
            let mut near = earlier.len();
            if near >= BLOCK && self.series.len() > BLOCK + BLOCK / 2 {
                near %= BLOCK;
                if near == 0 {
                    self.sum_ahead(ring, earlier);
                }
                sum.add(&self.ahead[near]);
            }
            let known = view(self.series, 1, near);
            for (a, b) in known.iter().rev().zip(&earlier[earlier.len() - known.len()..]) {
                sum.add_product(a, b);
            }
            return;
        };
        for &degree in degrees.iter().rev() {
            if let Some(at) = earlier.len().checked_sub(degree) {
                sum.add_product(&self.series[degree], &earlier[at]);
            }
        }
    }

    #[inline(never)]
    fn sum_ahead<R: Ring<Elem = E>>(&mut self, ring: &R, earlier: &[E]) {
        self.ahead = core::array::from_fn(|_| ring.zero()).into();
        let rows = &earlier[earlier.len().saturating_sub(self.series.len())..];
        let strip =
            Strip { product: ProductRange::of(rows, self.series, rows.len()), doubled: false };
        ring.fast_paths().add_strips(&mut self.ahead, core::iter::once(strip));
    }
}
