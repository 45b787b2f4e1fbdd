//! Online products of series that are `x^s` times a series in `x^k`.
//!
//! The positive degrees come in rounds of k, and each stream has at most one term in a round. Those terms are copied
//! to a stream of their own, and the convolver works on the copies. A pair whose classes add up to more than k gives
//! its terms one round late, so each convolution is summed in two parts.

use super::levels::NEAR;
use super::near::add_near;
use super::pairs::{Convolutions, Pair};
use alloc::vec::Vec;
use polymul_core::__private::{NO_CLASS, Progression, Streams, Sum, memory};
use polymul_core::{Error, Ring};

#[derive(Clone, Copy)]
pub struct Thinning<'a> {
    pub period: usize,
    /// That of each stream, from 1 to the period. The copies come after as many streams.
    classes: &'a [usize],
    round: usize,
    /// Whether there are no copies, and each term sums all its pairs itself.
    pub is_direct: bool,
}

/// Up to this many rounds, the copies and their blocks cost more than they save.
const MOST_DIRECT_ROUNDS: usize = 72;

/// Puts each class among the degrees from 1 to the period.
pub fn least_positive(classes: &mut [usize], period: usize) {
    for class in classes.iter_mut().filter(|class| **class != NO_CLASS) {
        *class = Some(*class % period).filter(|&least| least > 0).unwrap_or(period);
    }
}

impl<'a> Thinning<'a> {
    /// The classes are the `least_positive` ones.
    pub fn new(period: usize, classes: &'a [usize]) -> Self {
        Self { period, classes, round: 0, is_direct: false }
    }

    /// The direct form, if the degrees below `limit` are few enough.
    pub fn direct(self, limit: usize) -> Option<Self> {
        (self.rounds(limit) <= MOST_DIRECT_ROUNDS).then_some(Self { is_direct: true, ..self })
    }

    /// In that form, adds a product's pairs of positive degrees, in the round after degree `base`.
    #[inline(always)]
    pub fn add_pairs<R: Ring>(
        &self,
        sum: &mut Sum<'_, R>,
        series: &[Vec<R::Elem>],
        pair: Pair,
        base: usize,
        degree: usize,
    ) {
        let [a, b] = pair.streams();
        if !self.is_due_after(pair, base, degree) {
            return;
        }
        let (mut low, is_square) = (self.classes[a], matches!(pair, Pair::Square(_)));
        let (a, b) = (&series[a][..degree.min(series[a].len())], &series[b][..degree]);
        let (mut own, end) = (sum.another(), if is_square { degree.div_ceil(2) } else { a.len() });
        while low < end {
            own.add_product(&a[low], &b[degree - low]);
            low += self.period;
        }
        sum.add_sum(&own);
        if is_square {
            sum.add_sum(&own);
            if 2 * low == degree {
                sum.add_product(&a[low], &a[low]);
            }
        }
    }

    pub fn first_copy(&self) -> usize {
        self.classes.len()
    }

    /// How many rounds the degrees below `limit` take.
    pub fn rounds(&self, limit: usize) -> usize {
        limit.saturating_sub(1).div_ceil(self.period)
    }

    /// The degree before the current round.
    #[inline]
    pub fn base(&self) -> usize {
        self.round * self.period
    }

    /// The part of its convolution that a pair is in, unless it is 0.
    #[inline]
    pub fn part_of(&self, pair: Pair) -> Option<usize> {
        let [a, b] = pair.streams().map(|stream| self.classes[stream]);
        (a != NO_CLASS && b != NO_CLASS).then(|| usize::from(a + b > self.period))
    }

    /// Whether a pair has a term at this degree of the current round.
    #[inline(always)]
    pub fn is_due(&self, pair: Pair, degree: usize) -> bool {
        self.is_due_after(pair, self.base(), degree)
    }

    /// The same in the round after degree `base`.
    #[inline(always)]
    fn is_due_after(&self, pair: Pair, base: usize, degree: usize) -> bool {
        let [a, b] = pair.streams();
        let (class, residue) = (self.classes[a].saturating_add(self.classes[b]), degree - base);
        class == residue || (class == residue + self.period && base > 0)
    }

    /// Copies the known streams, and makes room for the others.
    pub fn start_copies<R: Ring>(
        &self,
        ring: &R,
        convolutions: Convolutions,
        rounds: usize,
        series: &mut Vec<Vec<R::Elem>>,
    ) -> Result<(), Error> {
        memory::grow(series, 2 * self.first_copy(), Vec::new())?;
        let (series, copies) = series.split_at_mut(self.first_copy());
        for &stream in convolutions.online.iter().chain(convolutions.known) {
            copies[stream].clear();
            memory::reserve_exact(&mut copies[stream], rounds)?;
        }
        for &stream in convolutions.known {
            let degrees = Progression { first: self.classes[stream], period: self.period };
            copies[stream].extend(degrees.of(&series[stream]).take(rounds).cloned());
            memory::grow(&mut copies[stream], NEAR.min(rounds), ring.zero())?;
        }
        Ok(())
    }

    /// Copies the terms of the round that has ended, and returns the number of the next.
    #[inline]
    pub fn next_round<R: Ring>(
        &mut self,
        ring: &R,
        online: &[usize],
        series: &mut [Vec<R::Elem>],
    ) -> usize {
        let (series, copies) = series.split_at_mut(self.first_copy());
        for &stream in online {
            let term = series[stream].get(self.base().saturating_add(self.classes[stream]));
            copies[stream].push(term.cloned().unwrap_or_else(|| ring.zero()));
        }
        self.round += 1;
        self.round
    }

    /// The pairs of positive degrees of convolution `index`, at a degree of the current round.
    #[inline(never)]
    pub fn term<R: Ring>(
        &self,
        ring: &R,
        index: usize,
        pairs: &[Pair],
        degree: usize,
        streams: &Streams<R::Elem>,
    ) -> R::Elem {
        let (Streams { series, ahead, .. }, mut sum) = (streams, Sum::new(ring));
        let mut is_started = [false; 2];
        for &pair in pairs.iter().filter(|&&pair| self.is_due(pair, degree)) {
            let [a, b] = pair.streams();
            let (first_of_a, first_of_b) = (self.classes[a], self.classes[b]);
            let part = usize::from(first_of_a + first_of_b > self.period);
            // The convolver leaves out the first term of each copy.
            let at = self.round - part;
            if at > 0 {
                if !core::mem::replace(&mut is_started[part], true) {
                    sum.add(&ahead[2 * index + part][at]);
                }
                add_near(&mut sum, &series[self.first_copy()..], pair, at);
                if let Some(last) = series[a].get(degree - first_of_b) {
                    sum.add_product(last, &series[b][first_of_b]);
                }
            }
            if let Some(first) = series[a].get(first_of_a) {
                sum.add_product(first, &series[b][degree - first_of_a]);
            }
        }
        sum.finish()
    }
}
