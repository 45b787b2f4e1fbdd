//! The few nonzero terms of a short or sparse series, for recurrences that take linear time.

use arrayvec::ArrayVec;
use polymul_core::__private::{Sum, view};
use polymul_core::Ring;

pub struct Support<'a, E> {
    series: &'a [E],
    /// The positive degrees with a nonzero term, in order; `None` takes all.
    degrees: Option<ArrayVec<usize, { Support::<()>::MAX_TERMS }>>,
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
        Some(Self { series, degrees: Some(degrees) })
    }

    /// The terms of `series` below degree `len`.
    #[inline]
    pub fn head(series: &'a [E], len: usize) -> Self {
        Self { series: view(series, 0, len), degrees: None }
    }

    /// Adds the coefficient of degree `earlier.len()` of the product with `earlier`.
    #[inline(always)]
    pub fn convolve<R: Ring<Elem = E>>(&self, sum: &mut Sum<'_, R>, earlier: &[E]) {
        // The newest term comes last, so that the others need not wait for it.
        let Some(degrees) = &self.degrees else {
            let known = view(self.series, 1, earlier.len());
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
}
