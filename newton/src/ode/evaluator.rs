//! The nodes of an equation, brought up to date for one step of Newton's method.
//!
//! A step of Newton's method has three marks. The nodes were right to `done` terms at the last step,
//! are right to `valid` terms now, and G is wanted to `target` terms. Each node has a slot, indexed by
//! degree, and is computed only in its window between two such marks.

use super::program::{Begin, End, Monomial, Node, Source, Summand, Update};
use crate::poly_ring::PolyRing;
use arrayvec::ArrayVec;
use core::ops::Range;
use polymul_core::__private::{FastPaths, Mode, ProductRange, Term, view};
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

    fn end(self, end: End) -> usize {
        self.target.min(match end {
            End::Fixed(len) => len,
            End::Valid(extra) => self.valid + extra,
            End::Target => self.target,
        })
    }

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
}

/// Fills the slots of the series arguments.
pub fn copy_arguments<R: Ring>(
    ring: &R,
    slots: &mut [R::Elem],
    stride: usize,
    series: &[&[R::Elem]],
) {
    for (slot, given) in slots.chunks_mut(stride).zip(series) {
        slot.iter_mut().zip(*given).for_each(|(term, given)| *term = ring.canonical(given));
    }
}

/// All slots but a run of them that is being written.
pub struct Others<'a, E> {
    before: &'a [E],
    after: &'a [E],
    after_start: usize,
    stride: usize,
    count: usize,
    series: &'a [&'a [E]],
}

impl<E> Slots<'_, E> {
    /// The terms of a run of slots, and a view of the rest.
    pub fn split(&mut self, slots: Range<usize>) -> (&mut [E], Others<'_, E>) {
        let (before, rest) = self.terms.split_at_mut(slots.start * self.stride);
        let (own, after) = rest.split_at_mut(slots.len() * self.stride);
        (
            own,
            Others {
                before,
                after,
                after_start: slots.end,
                stride: self.stride,
                count: self.count,
                series: self.series,
            },
        )
    }
}

impl<'a, E> Others<'a, E> {
    pub fn read(&self, source: Source, marks: Marks) -> &'a [E] {
        let (slot, len) = match source {
            Source::Slot(slot, end) => (slot, marks.end(end)),
            Source::Series(index) => {
                (self.count + index, marks.target.min(self.series[index].len()))
            }
        };
        match slot.checked_sub(self.after_start) {
            Some(later) => view(self.after, later * self.stride, len),
            None => view(self.before, slot * self.stride, len),
        }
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
    /// The lengths of a product's operands and its window determine the variant, which the multiplier picks.
    pub fn update(&mut self, update: &Update) -> Result<(), Error> {
        let (marks, (out, others)) = (self.marks, self.slots.split(update.slot..update.slot + 1));
        let window = marks.window(update.begin, update.end);
        let (out, read) = (&mut out[window.clone()], |source| others.read(source, marks));
        let product = match update.value {
            Node::Product(a, b) => ProductRange::of(read(a), read(b), window.start),
            Node::Square(a) => ProductRange::square(read(a), window.start),
            Node::Sum(summands, monomials) => {
                let sum = WindowSum { ring: self.polys.ring, scalars: self.scalars, window };
                sum.set_summands(out, summands, read);
                sum.add_monomials(out, monomials);
                return Ok(());
            }
        };
        self.polys.multiply(out, product, Mode::Set, self.workspace)
    }
}

struct WindowSum<'a, R: Ring> {
    ring: &'a R,
    scalars: &'a [R::Elem],
    window: Range<usize>,
}

impl<'a, R: Ring> WindowSum<'a, R> {
    fn set_summands(
        &self,
        out: &mut [R::Elem],
        summands: &[Summand],
        read: impl Fn(Source) -> &'a [R::Elem],
    ) {
        if summands.is_empty() {
            out.fill(self.ring.zero());
        }
        let term = |summand: &Summand| Term {
            weight: &self.scalars[summand.weight],
            values: read(summand.source),
            start: self.window.start as isize - summand.shift as isize,
        };
        let mut mode = Mode::Set;
        for batch in summands.chunks(BATCH) {
            self.ring.fast_paths().combine(
                out,
                &batch.iter().map(term).collect::<ArrayVec<_, BATCH>>(),
                mode,
            );
            mode = Mode::Add;
        }
    }

    fn add_monomials(&self, out: &mut [R::Elem], monomials: &[Monomial]) {
        for monomial in monomials.iter().filter(|monomial| self.window.contains(&monomial.degree)) {
            let term = &mut out[monomial.degree - self.window.start];
            *term = self.ring.add(term, &self.scalars[monomial.weight]);
        }
    }
}
