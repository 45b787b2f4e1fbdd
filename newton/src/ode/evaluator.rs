//! The operations that an equation's `evaluate` is made of.
//!
//! A step of Newton's method has three marks. The nodes were right to `done` terms at the last step,
//! are right to `valid` terms now, and G is wanted to `target` terms. Each node has a slot, indexed by
//! degree, and is computed only in its window between two such marks.

use crate::steps::Algebra;
use arrayvec::ArrayVec;
use core::ops::Range;
use polymul_core::__private::{Mode, Product, Term, view, view_mut};
use polymul_core::{Multiplier, Ring, Workspace};

/// The start of a window.
#[derive(Clone, Copy, Debug)]
pub enum Begin {
    /// This many terms before `done`.
    Done(usize),
    /// This many terms before `valid`.
    Valid(usize),
}

/// The end of a window; never past `target`. The node is zero or not needed from there on.
#[derive(Clone, Copy, Debug)]
pub enum End {
    /// The length of a polynomial in x.
    Fixed(usize),
    /// This many terms after `valid`.
    Valid(usize),
    /// `target`.
    Target,
}

/// Where a node's terms are.
#[derive(Clone, Copy, Debug)]
pub enum Source {
    /// In a slot, up to the end of its window.
    Slot(usize, End),
    /// In a series argument.
    Series(usize),
}

/// `weight * x^shift * source`, where the weight is a scalar.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "described on the type")]
pub struct Summand {
    pub weight: usize,
    pub shift: usize,
    pub source: Source,
}

/// `weight * x^degree`, where the weight is a scalar.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "described on the type")]
pub struct Monomial {
    pub weight: usize,
    pub degree: usize,
}

#[derive(Clone, Copy, Debug)]
pub struct Marks {
    pub done: usize,
    pub valid: usize,
    pub target: usize,
}

impl Marks {
    fn end(self, end: End) -> usize {
        self.target.min(match end {
            End::Fixed(len) => len,
            End::Valid(extra) => self.valid + extra,
            End::Target => self.target,
        })
    }

    fn window(self, begin: Begin, end: End) -> Range<usize> {
        let (start, end) = match begin {
            Begin::Done(back) => (self.done.saturating_sub(back), self.end(end)),
            Begin::Valid(back) => (self.valid.saturating_sub(back), self.end(end)),
        };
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

/// The state that an equation's `evaluate` works on.
pub struct Step<'a, R: Ring, K> {
    pub(super) algebra: Algebra<'a, R, K>,
    pub(super) scalars: &'a [R::Elem],
    pub(super) slots: Slots<'a, R::Elem>,
    pub(super) marks: Marks,
    pub(super) workspace: &'a mut Workspace<R::Elem>,
}

/// The most summands that are combined in one sweep.
const BATCH: usize = 16;

impl<R: Ring, K: Multiplier> Step<'_, R, K> {
    /// A window of `a * b`, or without `b` of `a * a`. The lengths of the operands and the window
    /// determine the variant, which the multiplier picks.
    pub fn product(&mut self, slot: usize, begin: Begin, end: End, a: Source, b: Option<Source>) {
        let (window, (out, others)) =
            (self.marks.window(begin, end), self.slots.split(slot..slot + 1));
        let a = others.read(a, self.marks);
        let product = b.map_or(Product::square(a, window.start), |b| {
            Product::of(a, others.read(b, self.marks), window.start)
        });
        self.algebra.multiply(&mut out[window], product, Mode::Set, self.workspace);
    }

    /// A window of a sum.
    pub fn sum(
        &mut self,
        slot: usize,
        begin: Begin,
        end: End,
        summands: &[Summand],
        monomials: &[Monomial],
    ) {
        let (ring, window, (out, others)) =
            (self.algebra.ring, self.marks.window(begin, end), self.slots.split(slot..slot + 1));
        let out = view_mut(out, window.start, window.len());
        if summands.is_empty() {
            out.fill(ring.zero());
        }
        let mut mode = Mode::Set;
        for batch in summands.chunks(BATCH) {
            let term = |summand: &Summand| Term {
                weight: &self.scalars[summand.weight],
                values: others.read(summand.source, self.marks),
                start: window.start as isize - summand.shift as isize,
            };
            ring.combine(out, &batch.iter().map(term).collect::<ArrayVec<_, BATCH>>(), mode);
            mode = Mode::Add;
        }
        for monomial in monomials.iter().filter(|monomial| window.contains(&monomial.degree)) {
            let term = &mut out[monomial.degree - window.start];
            *term = ring.add(term, &self.scalars[monomial.weight]);
        }
    }
}
