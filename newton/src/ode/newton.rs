//! Newton's method (Brent and Kung), with everything updated from step to step (Ding, chapter 6).
//!
//! With the nodes right to m terms, the correction h to f satisfies `G_u h' + G_t h = -G` up to degree
//! 2m; for order 0, `G_t h = -G`. That linear equation is solved in blocks, so the inverse and the
//! exponential that it needs are kept only to the length of one block.

use super::evaluator::{Marks, Slots, Step};
use super::march_plan::Plan;
use super::newton_grading::SlotClasses;
use super::problem::Problem;
use super::program::NewtonStep;
use crate::scalars::{Degrees, Divisor};
use crate::triangular::{Blocks, IntegratingFactor, LinearOde, MAX_DIRECT_BLOCK, Stretch};
use core::ops::Range;
use polymul_core::__private::march::BLOCK;
use polymul_core::__private::{FastPaths, Progression};
use polymul_core::{Error, Multiplier, Ring, Workspace};

/// What the linear equation of each step takes.
pub struct Correction<'a, E> {
    pub step: &'a NewtonStep<'a>,
    /// G's slope in the highest derivative, at x = 0.
    pub lead: &'a Divisor<E>,
    /// Those that the slopes hold, and those that f does.
    pub degrees_of_slopes: Degrees<'a, E>,
    pub degrees_of_f: Degrees<'a, E>,
}

/// The terms that a step finds, in a slot that holds these degrees.
fn new_terms(marks: Marks, degrees: Progression) -> Range<usize> {
    degrees.count_below(marks.valid)..degrees.count_below(marks.target)
}

impl<R: Ring, K: Multiplier> Problem<'_, R, K> {
    /// `lead` is G's slope in the highest derivative, at x = 0.
    pub fn solve_by_newton(
        &self,
        step: &NewtonStep,
        lead: &Divisor<R::Elem>,
        out: &mut [R::Elem],
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let ring = self.polys.ring;
        self.with_slot_classes(step, out.len(), workspace, |classes, workspace| {
            let degrees = [Progression { first: 0, period: classes.period }, classes.of_slot(0)];
            self.degrees.with_only(
                ring,
                degrees,
                out.len(),
                workspace,
                |[degrees_of_slopes, degrees_of_f], workspace| {
                    self.run_steps(
                        &Correction { step, lead, degrees_of_slopes, degrees_of_f },
                        classes,
                        out,
                        workspace,
                    )
                },
            )
        })
    }

    /// The terms from which the doubling starts.
    fn solve_head(
        &self,
        correction: &Correction<'_, R::Elem>,
        classes: &SlotClasses<'_>,
        longest_march: usize,
        out: &mut [R::Elem],
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let len = out.len().saturating_sub(correction.step.orders[0]) / classes.period;
        let is_marched = (BLOCK + 1..=longest_march).contains(&len);
        let marched = self.polys.if_marching(is_marched, || {
            self.solve_by_marching(correction, classes, out, workspace)
        });
        marched.unwrap_or_else(|| self.solve_online(&mut [out], workspace))
    }

    fn run_steps(
        &self,
        correction: &Correction<'_, R::Elem>,
        classes: SlotClasses<'_>,
        out: &mut [R::Elem],
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let (polys, ring, step) = (self.polys, self.polys.ring, correction.step);
        // For order 1, f is always one term ahead of the nodes.
        let order = step.orders[0];
        let may_march = Plan::has_room_for(step, self.series.len());
        let longest_march =
            if may_march { polys.longest_march_of(self.code.program.product_count()) } else { 0 };
        let start = ring.fast_paths().thresholds().newton_start.max(longest_march).max(2);
        let start = start.saturating_mul(classes.period);
        let steps = Marks::schedule(start, out.len().saturating_sub(order));
        let Some(first) = steps.clone().next() else {
            return self.solve_head(correction, &classes, longest_march, out, workspace);
        };
        let (of_f, of_highest) = (classes.of_slot(0), classes.of_slot(order));
        let own_blocks =
            |marks: Marks| Blocks::for_products(polys, new_terms(marks, of_highest).len());
        let capacity = steps
            .clone()
            .try_fold(0, |most, marks| Ok::<_, Error>(own_blocks(marks)?.len.max(most)))?;
        // The factor will be that long in the end, so a step that is no longer takes a single block.
        let blocks_of = |marks: Marks| match new_terms(marks, of_highest).len() {
            len if len <= capacity.min(MAX_DIRECT_BLOCK) => Ok(Blocks::untransformed(polys, len)),
            _ => own_blocks(marks),
        };
        let stride = out.len().div_ceil(classes.period).next_multiple_of(8);

        workspace.with(ring, [(step.slots + self.series.len()) * stride], |[terms], workspace| {
            let head = &mut out[..first.valid + order];
            self.solve_head(correction, &classes, longest_march, head, workspace)?;
            let mut slots =
                Slots { terms, stride, count: step.slots, series: self.series, classes };
            slots.copy_arguments(ring);
            let (f, rest) = slots.terms.split_at_mut(stride);
            let f = of_f.gather(f, head);
            if order == 1 {
                let skipped = of_f.count_below(1);
                correction.degrees_of_f.times_degree(
                    ring,
                    &mut rest[..f.len() - skipped],
                    &f[skipped..],
                    skipped,
                );
            }
            IntegratingFactor::with(ring, capacity, workspace, |factor, workspace| {
                let mut cx = Step { polys, scalars: self.scalars, slots, marks: first, workspace };
                for marks in steps {
                    cx.marks = marks;
                    cx.evaluate(step.updates)?;
                    correction.apply(&blocks_of(marks)?, factor, &mut cx)?;
                }
                of_f.scatter(ring, out, &mut cx.slots.terms[..stride]);
                Ok(())
            })
        })
    }
}

impl<E: Clone> Correction<'_, E> {
    /// Extends f, and f' with it, to the step's target.
    fn apply<R: Ring<Elem = E>, K: Multiplier>(
        &self,
        blocks: &Blocks<'_, R, K>,
        factor: &mut IntegratingFactor<'_, E>,
        cx: &mut Step<'_, R, K>,
    ) -> Result<(), Error> {
        let (step, lead, marks, stride) = (self.step, self.lead, cx.marks, cx.slots.stride);
        let (own, others) = cx.slots.split(0..step.residual + 1);
        let window = new_terms(marks, others.classes.of_slot(step.residual));
        let (unknowns, residual) = own.split_at_mut(step.residual * stride);
        let (f, derivative) = unknowns.split_at_mut(stride);
        let (slope, residual) =
            (others.read(step.slopes[0].source, marks).terms, &mut residual[window.clone()]);
        if window.is_empty() {
            return Ok(());
        }
        let Some(lower_slope) = step.slopes.get(1) else {
            let inverse = factor.inverse(cx.polys, slope, lead, blocks.len, cx.workspace)?;
            return blocks.divide(&mut f[window], residual, slope, inverse, cx.workspace);
        };
        let c = others.read(lower_slope.source, marks).terms;
        let equation =
            LinearOde { polys: cx.polys, a: slope, c, lead, degrees: self.degrees_of_slopes };
        let first = others.classes.of_slot(0).count_below(marks.valid + 1);
        let unknown = [&mut derivative[window.clone()], &mut f[first..][..window.len()]];
        equation.solve(
            blocks,
            factor,
            Stretch { degrees: self.degrees_of_f, first },
            residual,
            unknown,
            cx.workspace,
        )
    }
}
