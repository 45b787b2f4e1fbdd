//! Series of the form `x^s g(x^k)`: finding the period k, and going between such a series and its g.
//!
//! A series' *class* is any one degree at which it may have a term. All the others differ from that by multiples of
//! the period.

use super::Ring;
use num_integer::gcd;

/// The class of a series that has no term. Saturating sums keep it.
pub const NO_CLASS: usize = usize::MAX;

/// The search gives up at a class past this, so that sums of a few cannot overflow.
const MAX_CLASS: usize = usize::MAX / 8;

/// Finds the longest period that some series share.
#[derive(Debug, Default)]
pub struct PeriodSearch {
    /// 0 while no series has had two degrees.
    period: usize,
    has_new_class: bool,
}

impl PeriodSearch {
    /// A search among the divisors of `period`.
    #[must_use]
    pub fn dividing(period: usize) -> Self {
        Self { period, has_new_class: false }
    }

    /// Whether only the period 1 is left.
    #[inline]
    #[must_use]
    pub fn has_failed(&self) -> bool {
        self.period == 1
    }

    /// Lets the series of this class have a term at `degree`, unless that is `NO_CLASS`.
    #[inline]
    pub fn admit(&mut self, class: &mut usize, degree: usize) {
        match (*class, degree) {
            (_, NO_CLASS) => {}
            (_, MAX_CLASS..) => self.period = 1,
            (NO_CLASS, _) => (*class, self.has_new_class) = (degree, true),
            (known, _) if known.abs_diff(degree) == 1 => self.period = 1,
            (known, _) if known != degree => self.period = gcd(self.period, known.abs_diff(degree)),
            _ => {}
        }
    }

    /// Admits each nonzero term from degree `first` on. A dense series fails within a few of them.
    #[inline]
    pub fn admit_terms<R: Ring>(
        &mut self,
        ring: &R,
        class: &mut usize,
        terms: &[R::Elem],
        first: usize,
    ) {
        let mut expected = NO_CLASS;
        for (degree, _) in
            terms.iter().enumerate().skip(first).filter(|(_, term)| !ring.is_zero(term))
        {
            if degree != expected {
                self.admit(class, degree);
                if self.has_failed() {
                    return;
                }
            }
            expected = degree + self.period;
        }
    }

    /// Repeats a pass until it gives no series its first class, and fails after `most` passes.
    pub fn settle(&mut self, most: usize, mut pass: impl FnMut(&mut Self)) {
        for _ in 0..most {
            self.has_new_class = false;
            if !self.has_failed() {
                pass(self);
            }
            if !self.has_new_class {
                return;
            }
        }
        self.period = 1;
    }

    /// The period, if it is above 1. Where any would do, it is `len`.
    #[inline]
    #[must_use]
    pub fn period(&self, len: usize) -> Option<usize> {
        Some(if self.period == 0 { len } else { self.period }).filter(|&period| period > 1)
    }
}

/// The degrees `first`, `first + period`, ...
#[derive(Clone, Copy, Debug)]
pub struct Progression {
    /// The least.
    pub first: usize,
    /// The step.
    pub period: usize,
}

impl Progression {
    /// All degrees from 0 up.
    pub const ALL: Self = Self { first: 0, period: 1 };

    /// All the degrees of a class.
    #[inline]
    #[must_use]
    pub fn of_class(class: usize, period: usize) -> Self {
        Self { first: if class == NO_CLASS { 0 } else { class % period }, period }
    }

    /// The multiples of the longest period above 1 that these series have terms at.
    #[inline]
    pub fn of_multiples<R: Ring>(ring: &R, series: &[&[R::Elem]]) -> Option<Self> {
        let mut search = PeriodSearch::default();
        for terms in series {
            search.admit_terms(ring, &mut 0, terms, 1);
            if search.has_failed() {
                return None;
            }
        }
        search.period(0).map(|period| Self { first: 0, period })
    }

    /// How many are below `end`.
    #[inline]
    #[must_use]
    pub fn count_below(self, end: usize) -> usize {
        let span = end.saturating_sub(self.first);
        if self.period == 1 { span } else { span.div_ceil(self.period) }
    }

    /// The terms at these degrees.
    #[inline]
    pub fn of<E>(self, terms: &[E]) -> impl ExactSizeIterator<Item = &E> {
        terms.get(self.first..).unwrap_or_default().iter().step_by(self.period)
    }

    /// Copies those to the start of `out`, as far as it has room, and returns that part.
    pub fn gather<'a, E: Clone>(self, out: &'a mut [E], terms: &[E]) -> &'a [E] {
        out.iter_mut().zip(self.of(terms)).for_each(|(out, term)| out.clone_from(term));
        &out[..out.len().min(self.count_below(terms.len()))]
    }

    /// Sets `out` to the series that has `terms` at these degrees. They are used up.
    pub fn scatter<R: Ring>(self, ring: &R, out: &mut [R::Elem], terms: &mut [R::Elem]) {
        if self.period == 1 && self.first == 0 {
            return out.swap_with_slice(&mut terms[..out.len()]);
        }
        out.fill(ring.zero());
        let places = out.iter_mut().skip(self.first).step_by(self.period);
        places.zip(terms).for_each(|(out, term)| core::mem::swap(out, term));
    }
}
