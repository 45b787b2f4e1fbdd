//! The nodes of an equation, brought up to date for one step of Newton's method.
//!
//! A step of Newton's method has three marks. The nodes were right to `done` terms at the last step,
//! are right to `valid` terms now, and G is wanted to `target` terms. Each node has a slot,
//! and is computed only in its window between two such marks. Where the solution has a symmetry, a slot
//! holds only the degrees of its class.

use super::newton_grading::SlotClasses;
use super::program::{Begin, End, Monomial, Node, Source, Summand, Update};
use crate::poly_ring::PolyRing;
use arrayvec::ArrayVec;
use core::ops::Range;
use polymul_core::__private::{FastPaths, Form, Mode, ProductRange, Progression, Term, view};
use polymul_core::{Error, Multiplier, Ring, Workspace};

#[derive(Clone, Copy, Debug)]
pub struct Marks {
    pub done: usize,
    pub valid: usize,
    pub target: usize,
}

impl Marks {
    /// Those of each step towards `target`, from at most `start` terms.
    pub fn schedule(start: usize, target: usize) -> impl Iterator<Item = Self> + Clone {
        let precision = move |halvings: u32| target.div_ceil(1 << halvings);
        let steps =
            (0..usize::BITS).find(|&halvings| precision(halvings) <= start.max(1)).unwrap_or(0);
        (0..steps).rev().map(move |left| Self {
            done: if left + 1 == steps { 0 } else { precision(left + 2) },
            valid: precision(left + 1),
            target: precision(left),
        })
    }

    #[inline]
    fn end(self, end: End) -> usize {
        self.target.min(match end {
            End::Fixed(len) => len,
            End::Valid(extra) => self.valid + extra,
            End::Target => self.target,
        })
    }

    #[inline]
    fn window(self, begin: Begin, end: End) -> Range<usize> {
        let mark = if begin.from_last_step { self.done } else { self.valid };
        let (start, end) = (mark.saturating_sub(begin.back), self.end(end));
        start.min(end)..end
    }
}

/// The slots, and the series arguments after them, all `stride` terms apart.
pub struct Slots<'a, E> {
    pub terms: &'a mut [E],
    pub stride: usize,
    /// How many slots come before the series arguments.
    pub count: usize,
    pub series: &'a [&'a [E]],
    pub classes: SlotClasses<'a>,
}

/// All slots but a run of them that is being written.
pub struct Others<'a, E> {
    before: &'a [E],
    after: &'a [E],
    after_start: usize,
    stride: usize,
    count: usize,
    series: &'a [&'a [E]],
    pub classes: &'a SlotClasses<'a>,
}

impl<E> Slots<'_, E> {
    /// Fills the slots of the series arguments.
    pub fn copy_arguments<R: Ring<Elem = E>>(&mut self, ring: &R) {
        for (slot, given) in (self.count..).zip(self.series) {
            let terms = self.terms[slot * self.stride..][..self.stride].iter_mut();
            terms
                .zip(self.classes.of_slot(slot).of(given))
                .for_each(|(term, given)| *term = ring.canonical(given));
        }
    }

    /// The terms of a run of slots, and a view of the rest.
    #[inline]
    pub fn split(&mut self, slots: Range<usize>) -> (&mut [E], Others<'_, E>) {
        let Self { terms, stride, count, series, classes } = self;
        let (before, rest) = terms.split_at_mut(slots.start * *stride);
        let (own, after) = rest.split_at_mut(slots.len() * *stride);
        (
            own,
            Others {
                before,
                after,
                after_start: slots.end,
                stride: *stride,
                count: *count,
                series,
                classes,
            },
        )
    }
}

/// The terms of a node, and the least of their degrees.
#[derive(Clone, Copy)]
pub struct Held<'a, E> {
    pub terms: &'a [E],
    first: usize,
}

impl<'a, E> Others<'a, E> {
    #[inline(always)]
    pub fn read(&self, source: Source, marks: Marks) -> Held<'a, E> {
        let (slot, end) = match source {
            Source::Slot(slot, end) => (slot, marks.end(end)),
            Source::Series(index) => {
                (self.count + index, marks.target.min(self.series[index].len()))
            }
        };
        let degrees = self.classes.of_slot(slot);
        let terms = match slot.checked_sub(self.after_start) {
            Some(later) => view(self.after, later * self.stride, degrees.count_below(end)),
            None => view(self.before, slot * self.stride, degrees.count_below(end)),
        };
        Held { terms, first: degrees.first }
    }
}

/// The state of one step.
pub struct Step<'a, R: Ring, K> {
    pub polys: PolyRing<'a, R, K>,
    pub scalars: &'a [R::Elem],
    pub slots: Slots<'a, R::Elem>,
    pub marks: Marks,
    pub workspace: &'a mut Workspace<R::Elem>,
}

/// The most summands that are combined in one sweep.
const BATCH: usize = 16;

impl<R: Ring, K: Multiplier> Step<'_, R, K> {
    pub fn evaluate(&mut self, updates: &[Update]) -> Result<(), Error> {
        updates.iter().enumerate().try_for_each(|(index, update)| {
            self.slots.classes.start_update(index, update.slot);
            self.update(update)
        })
    }

    /// The lengths of a product's operands and its window determine the variant, which the multiplier picks.
    fn update(&mut self, update: &Update) -> Result<(), Error> {
        let (marks, (out, others)) = (self.marks, self.slots.split(update.slot..update.slot + 1));
        let (degrees, window) =
            (others.classes.of_slot(update.slot), marks.window(update.begin, update.end));
        let window = degrees.count_below(window.start)..degrees.count_below(window.end);
        let (out, read) = (&mut out[window.clone()], |source| others.read(source, marks));
        let (a, b, form) = match update.value {
            Node::Product(a, b) => (read(a), read(b), Form::Plain),
            Node::Square(a) => (read(a), read(a), Form::Square),
            Node::Sum(summands, monomials) => {
                let sum =
                    WindowSum { ring: self.polys.ring, scalars: self.scalars, degrees, window };
                sum.set_summands(out, summands, read);
                sum.add_monomials(out, monomials);
                return Ok(());
            }
        };
        // Classes that add up to a period or more put the product one term up.
        let carry = usize::from(a.first + b.first >= degrees.period);
        let (below, out) = out.split_at_mut(carry.saturating_sub(window.start).min(out.len()));
        below.iter_mut().for_each(|term| *term = self.polys.ring.zero());
        let product =
            ProductRange { a: a.terms, b: b.terms, lo: window.start.saturating_sub(carry), form };
        self.polys.multiply(out, product, Mode::Set, self.workspace)
    }
}

struct WindowSum<'a, R: Ring> {
    ring: &'a R,
    scalars: &'a [R::Elem],
    degrees: Progression,
    /// Among those degrees.
    window: Range<usize>,
}

impl<'a, R: Ring> WindowSum<'a, R> {
    fn set_summands(
        &self,
        out: &mut [R::Elem],
        summands: &[Summand],
        read: impl Fn(Source) -> Held<'a, R::Elem>,
    ) {
        // A summand of another class is 0, and what its slot has at these indices may be left from an earlier call.
        let term =
            |summand: &Summand| {
                let (Held { terms: values, first }, period) =
                    (read(summand.source), self.degrees.period);
                let start = self.window.start as isize
                    - self.degrees.count_below(first + summand.shift) as isize;
                (period == 1 || (first + summand.shift) % period == self.degrees.first)
                    .then(|| Term { weight: &self.scalars[summand.weight], values, start })
            };
        let mut mode = Mode::Set;
        for batch in summands.chunks(BATCH) {
            // Collecting would copy the whole array.
            let mut terms = ArrayVec::<_, BATCH>::new();
            batch.iter().filter_map(term).for_each(|term| terms.push(term));
            if !terms.is_empty() {
                self.ring.fast_paths().combine(out, &terms, mode);
                mode = Mode::Add;
            }
        }
        if mode == Mode::Set {
            out.fill(self.ring.zero());
        }
    }

    fn add_monomials(&self, out: &mut [R::Elem], monomials: &[Monomial]) {
        for monomial in monomials {
            let at = self.degrees.count_below(monomial.degree).wrapping_sub(self.window.start);
            if let Some(term) = out.get_mut(at) {
                *term = self.ring.add(term, &self.scalars[monomial.weight]);
            }
        }
    }
}
