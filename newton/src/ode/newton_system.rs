//! Newton's method for a polynomial system, on the same evaluator as for one equation.
//!
//! With the nodes right to m terms, the corrections to the unknowns satisfy a linear system up to degree 2m, whose
//! factors are the slopes. Its matrix at x = 0 is the Jacobian in the highest derivatives. So one inverse of that
//! matrix gives the corrections term by term, and their products with the slopes are semi-relaxed.

use super::driver::longest;
use super::evaluator::{Marks, Slots, Step};
use super::newton_grading::SlotClasses;
use super::program::NewtonStep;
use crate::poly_ring::PolyRing;
use crate::relaxed::{Convolver, NEAR, Thinning, least_positive, reset};
use crate::scalars::{Degrees, Matrices};
use alloc::vec::Vec;
use core::ops::Range;
use polymul_core::__private::{FastPaths, NO_CLASS, PeriodSearch, Streams, Sum, errors, memory};
use polymul_core::{Error, Multiplier, Ring, Workspace};

/// Finds the first terms of each unknown by another method.
pub type Start<'a, E> = &'a dyn Fn(&mut [&mut [E]], &mut Workspace<E>) -> Result<(), Error>;

pub struct System<'a, R: Ring, K> {
    pub polys: PolyRing<'a, R, K>,
    pub step: &'a NewtonStep<'a>,
    pub scalars: &'a [R::Elem],
    pub series: &'a [&'a [R::Elem]],
    pub start: Start<'a, R::Elem>,
}

impl<R: Ring, K: Multiplier> System<'_, R, K> {
    /// Fills each slice of `out` with its unknown.
    pub fn solve(
        &self,
        out: &mut [&mut [R::Elem]],
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let (ring, step, len) = (self.polys.ring, self.step, longest(out));
        let orders = || step.orders.iter().copied();
        let (lowest, highest) = (orders().min().unwrap_or(0), orders().max().unwrap_or(0));
        let steps = Marks::schedule(
            ring.fast_paths().thresholds().newton_start,
            len.saturating_sub(lowest),
        );
        let Some(first) = steps.clone().next() else { return (self.start)(out, workspace) };
        let stride = (len + highest).next_multiple_of(8);
        let total = (step.slots + self.series.len()).saturating_mul(stride);
        Degrees::with(ring, if highest > 0 { len } else { 0 }, workspace, |degrees, workspace| {
            workspace.with(ring, [total], |[terms], workspace| {
                self.start_unknowns(terms, stride, first.valid, workspace)?;
                let mut slots = Slots {
                    terms,
                    stride,
                    count: step.slots,
                    series: self.series,
                    classes: SlotClasses::none(),
                };
                slots.copy_arguments(ring);
                let mut cx = Step {
                    polys: self.polys,
                    scalars: self.scalars,
                    slots,
                    marks: first,
                    workspace,
                };
                for marks in steps {
                    cx.marks = marks;
                    cx.evaluate(step.updates)?;
                    self.correct(degrees, len, &mut cx)?;
                }
                for (out, slots) in out.iter_mut().zip(slots_of_unknowns(step)) {
                    out.swap_with_slice(&mut cx.slots.terms[slots.start * stride..][..out.len()]);
                }
                Ok(())
            })
        })
    }

    /// Gives each highest derivative `valid` terms, and the lower ones as many more as they determine.
    fn start_unknowns(
        &self,
        terms: &mut [R::Elem],
        stride: usize,
        valid: usize,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let (ring, mut rest) = (self.polys.ring, &mut *terms);
        let mut unknowns = memory::with_capacity(self.step.orders.len())?;
        for order in self.step.orders {
            let (own, later) = rest.split_at_mut((order + 1) * stride);
            unknowns.push(&mut own[..valid + order]);
            rest = later;
        }
        (self.start)(&mut unknowns, workspace)?;
        for slots in slots_of_unknowns(self.step) {
            for slot in slots.start + 1..slots.end {
                for degree in 1..valid + slots.end - slot {
                    let term =
                        ring.mul(&terms[(slot - 1) * stride + degree], &ring.int(degree as i64));
                    terms[slot * stride + degree - 1] = term;
                }
            }
        }
        Ok(())
    }

    /// Extends the unknowns and their derivatives to the step's target, but none past `len` terms.
    fn correct(
        &self,
        degrees: Degrees<'_, R::Elem>,
        len: usize,
        cx: &mut Step<'_, R, K>,
    ) -> Result<(), Error> {
        let (step, marks) = (self.step, cx.marks);
        let count = marks.target - marks.valid;
        cx.workspace.with_streams(|streams, workspace| {
            self.start_streams(streams, &mut cx.slots, marks)?;
            let mut corrections = Corrections {
                ring: self.polys.ring,
                step,
                inverse: self.inverse_jacobian(streams, workspace)?,
                rests: memory::with_capacity(step.orders.len())?,
                degrees,
                valid: marks.valid,
                len,
            };
            let mut classes = memory::filled(NO_CLASS, step.residual + step.slopes.len())?;
            let mut convolver = Convolver::new(self.polys, step.convolutions, count);
            if let Some(period) = corrections.period(&mut classes, &cx.slots, streams, count)? {
                convolver.thin(Thinning::new(period, &classes), streams)?;
            }
            convolver.prepare(streams)?;
            for index in 0..count {
                if index > 0 {
                    convolver.advance(index, streams, workspace)?;
                }
                corrections.find_rests(index, &convolver, &cx.slots, streams);
                corrections.extend(index, &mut cx.slots, streams)?;
            }
            Ok(())
        })
    }

    fn start_streams(
        &self,
        streams: &mut Streams<R::Elem>,
        slots: &mut Slots<'_, R::Elem>,
        marks: Marks,
    ) -> Result<(), Error> {
        let (step, count, (_, slots)) = (self.step, marks.target - marks.valid, slots.split(0..0));
        reset(&mut streams.series, step.residual + step.slopes.len())?;
        let (corrections, slopes) = streams.series.split_at_mut(step.residual);
        corrections.iter_mut().try_for_each(|stream| memory::reserve_exact(stream, count))?;
        for (stream, slope) in slopes.iter_mut().zip(step.slopes) {
            let terms = slots.read(slope.source, marks).terms;
            let len = terms.len().max(NEAR).min(count);
            memory::reserve_exact(stream, len)?;
            stream.extend(terms.iter().take(len).cloned());
            stream.resize(len, self.polys.ring.zero());
        }
        Ok(())
    }

    fn inverse_jacobian(
        &self,
        streams: &Streams<R::Elem>,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<Matrices<R::Elem>, Error> {
        let (ring, step) = (self.polys.ring, self.step);
        let mut jacobian = Matrices::zeros(ring, step.orders.len(), 1)?;
        for (slope, terms) in step.slopes.iter().zip(&streams.series[step.residual..]) {
            if let Some(unknown) = slots_of_unknowns(step).position(|own| own.end == slope.of + 1) {
                jacobian.entry_mut(slope.equation, unknown)[0] = terms[0].clone();
            }
        }
        let reason = "its Jacobian in the highest derivatives has no inverse at the start";
        jacobian
            .inverses(ring, workspace)?
            .ok_or_else(|| errors::unsupported_method("Newton", reason))
    }
}

/// The slots of each unknown and its derivatives.
fn slots_of_unknowns(step: &NewtonStep) -> impl Iterator<Item = Range<usize>> {
    step.orders.iter().scan(0, |next, order| {
        let slots = *next..*next + order + 1;
        *next = slots.end;
        Some(slots)
    })
}

/// The linear system of one step. Index 0 of a correction is the first term that its slot lacks.
struct Corrections<'a, R: Ring> {
    ring: &'a R,
    step: &'a NewtonStep<'a>,
    inverse: Matrices<R::Elem>,
    /// Each residual, less what the earlier corrections make of it.
    rests: Vec<R::Elem>,
    degrees: Degrees<'a, R::Elem>,
    valid: usize,
    len: usize,
}

impl<R: Ring> Corrections<'_, R> {
    fn residual<'b>(&self, equation: usize, slots: &'b Slots<'_, R::Elem>) -> &'b [R::Elem] {
        &slots.terms[(self.step.residual + equation) * slots.stride + self.valid..]
    }

    /// That of the first `count` terms of the streams, whose classes it sets. The products of the evaluator find it
    /// for themselves.
    fn period(
        &self,
        classes: &mut [usize],
        slots: &Slots<'_, R::Elem>,
        streams: &Streams<R::Elem>,
        count: usize,
    ) -> Result<Option<usize>, Error> {
        let (ring, step, mut search) = (self.ring, self.step, PeriodSearch::default());
        let mut of_rests = memory::filled(NO_CLASS, step.orders.len())?;
        for (equation, class) in of_rests.iter_mut().enumerate() {
            search.admit_terms(ring, class, &self.residual(equation, slots)[..count], 0);
        }
        let (of_corrections, of_slopes) = classes.split_at_mut(step.residual);
        for (class, terms) in of_slopes.iter_mut().zip(&streams.series[step.residual..]) {
            search.admit_terms(ring, class, terms, 1);
        }
        search.settle(step.residual + 2, |search| {
            for (unknown, own) in slots_of_unknowns(step).enumerate() {
                let feeds =
                    |equation: &usize| !ring.is_zero(&self.inverse.entry(unknown, *equation)[0]);
                for equation in (0..of_rests.len()).filter(feeds) {
                    of_corrections[own.clone()]
                        .iter_mut()
                        .for_each(|class| search.admit(class, of_rests[equation]));
                }
            }
            for (slope, class) in step.slopes.iter().zip(&*of_slopes) {
                search.admit(
                    &mut of_rests[slope.equation],
                    class.saturating_add(of_corrections[slope.of]),
                );
            }
        });
        Ok(search.period(count).inspect(|&period| least_positive(classes, period)))
    }

    fn find_rests<K: Multiplier>(
        &mut self,
        index: usize,
        convolver: &Convolver<'_, R, K>,
        slots: &Slots<'_, R::Elem>,
        streams: &Streams<R::Elem>,
    ) {
        self.rests.clear();
        for (equation, pairs) in self.step.convolutions.sums.iter().enumerate() {
            let mut rest = self.residual(equation, slots)[index].clone();
            if index > 0 {
                let mut made = Sum::starting(self.ring, convolver.term(equation, index, streams));
                for [slope, correction] in pairs.iter().map(|pair| pair.streams()) {
                    if let Some(factor) = streams.series[slope].get(index) {
                        made.add_product(factor, &streams.series[correction][0]);
                    }
                }
                rest = self.ring.sub(&rest, &made.finish());
            }
            self.rests.push(rest);
        }
    }

    fn extend(
        &self,
        index: usize,
        slots: &mut Slots<'_, R::Elem>,
        streams: &mut Streams<R::Elem>,
    ) -> Result<(), Error> {
        for (unknown, own) in slots_of_unknowns(self.step).enumerate() {
            let mut term = self.inverse.row_times(self.ring, unknown, 0, &self.rests);
            for (lowered, slot) in own.rev().enumerate() {
                let degree = self.valid + index + lowered;
                if degree >= self.len {
                    term = self.ring.zero();
                } else if lowered > 0 {
                    term = self.degrees.divide(self.ring, &term, degree)?;
                }
                slots.terms[slot * slots.stride + degree] = term.clone();
                streams.series[slot].push(term.clone());
            }
        }
        Ok(())
    }
}
