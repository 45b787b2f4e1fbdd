//! Newton's method (Brent and Kung), with everything updated from step to step (Ding, chapter 6).
//!
//! With the nodes right to m terms, the correction h to f satisfies `G_u h' + G_t h = -G` up to degree
//! 2m; for order 0, `G_t h = -G`. That linear equation is solved in blocks, so the inverse and the
//! exponential that it needs are kept only to the length of one block.

use super::evaluator::{Marks, Slots, Step, copy_arguments};
use super::problem::Problem;
use super::program::NewtonStep;
use crate::scalars::Divisor;
use crate::triangular::{Blocks, IntegratingFactor, LinearOde};
use polymul_core::__private::FastPaths;
use polymul_core::{Error, Multiplier, Ring, Workspace};

impl<R: Ring, K: Multiplier> Problem<'_, R, K> {
    /// `lead` is G's slope in the highest derivative, at x = 0.
    pub fn solve_by_newton(
        &self,
        step: &NewtonStep,
        lead: &Divisor<R::Elem>,
        out: &mut [R::Elem],
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let (polys, ring) = (self.polys, self.polys.ring);
        // For order 1, f is always one term ahead of the nodes.
        let order = step.orders[0];
        let steps = Marks::schedule(
            ring.fast_paths().thresholds().newton_start,
            out.len().saturating_sub(order),
        );
        let Some(first) = steps.clone().next() else {
            return self.solve_online(&mut [out], workspace);
        };
        let blocks_of = |marks: Marks| Blocks::for_products(polys, marks.target - marks.valid);
        let capacity = steps
            .clone()
            .try_fold(0, |most, marks| Ok::<_, Error>(blocks_of(marks)?.len.max(most)))?;
        let stride = out.len().next_multiple_of(8);

        workspace.with(ring, [(step.slots + self.series.len()) * stride], |[terms], workspace| {
            copy_arguments(ring, &mut terms[step.slots * stride..], stride, self.series);
            let (f, rest) = terms.split_at_mut(stride);
            self.solve_online(&mut [&mut f[..first.valid + order]], workspace)?;
            if order == 1 {
                self.degrees.times_degree(ring, &mut rest[..first.valid], &f[1..=first.valid], 1);
            }
            IntegratingFactor::with(ring, capacity, workspace, |factor, workspace| {
                let slots = Slots { terms, stride, count: step.slots, series: self.series };
                let mut cx = Step { polys, scalars: self.scalars, slots, marks: first, workspace };
                for marks in steps {
                    cx.marks = marks;
                    step.updates.iter().try_for_each(|update| cx.update(update))?;
                    self.correct(step, lead, &blocks_of(marks)?, factor, &mut cx)?;
                }
                out.swap_with_slice(&mut cx.slots.terms[..out.len()]);
                Ok(())
            })
        })
    }

    /// Extends f, and f' with it, to the step's target.
    fn correct(
        &self,
        step: &NewtonStep,
        lead: &Divisor<R::Elem>,
        blocks: &Blocks<'_, R, K>,
        factor: &mut IntegratingFactor<'_, R::Elem>,
        cx: &mut Step<'_, R, K>,
    ) -> Result<(), Error> {
        let (marks, stride) = (cx.marks, cx.slots.stride);
        let window = marks.valid..marks.target;
        let (own, others) = cx.slots.split(0..step.residual + 1);
        let (unknowns, residual) = own.split_at_mut(step.residual * stride);
        let (f, derivative) = unknowns.split_at_mut(stride);
        let (slope, residual) =
            (others.read(step.slopes[0].source, marks), &mut residual[window.clone()]);
        let Some(lower_slope) = step.slopes.get(1) else {
            let inverse = factor.inverse(self.polys, slope, lead, blocks.len, cx.workspace)?;
            return blocks.divide(&mut f[window], residual, slope, inverse, cx.workspace);
        };
        let equation = LinearOde {
            polys: self.polys,
            a: slope,
            c: others.read(lower_slope.source, marks),
            lead,
            degrees: self.degrees,
        };
        equation.solve(
            blocks,
            factor,
            marks.valid + 1,
            residual,
            [&mut derivative[window.clone()], &mut f[1..][window]],
            cx.workspace,
        )
    }
}
