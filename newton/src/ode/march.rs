//! Newton's method for a short solution, with steps of one block and the slopes of the first.
//!
//! A step that does not double needs G's slopes only to its own length, so they and the integrating factor are found
//! once. All steps are then the same few stages, which `march_plan.rs` lists and one call of a kernel runs.

use super::march_plan::{Plan, Row, Stages};
use super::newton::Correction;
use super::newton_grading::SlotClasses;
use super::problem::Problem;
use super::program::{End, Node, Source};
use crate::marches::{BlockSolver, Layout};
use crate::triangular::{IntegratingFactor, LinearOde};
use polymul_core::__private::march::{BLOCK, Head, March, Place, Stage, Value};
use polymul_core::{Error, Multiplier, Ring, Workspace};

/// What turns a block of the residual into one of the unknown.
enum Solver {
    /// For order 0, the place of a block of the slope's inverse.
    Quotient(usize),
    Linear(BlockSolver),
}

impl<R: Ring, K: Multiplier> Problem<'_, R, K> {
    /// Fills `out`, which has more than a block of terms in its class.
    pub fn solve_by_marching(
        &self,
        correction: &Correction<'_, R::Elem>,
        classes: &SlotClasses<'_>,
        out: &mut [R::Elem],
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let (ring, step, order) = (self.polys.ring, correction.step, correction.step.orders[0]);
        let len = classes.of_slot(order).count_below(out.len() - order);
        let mut layout = Layout::for_terms(len);
        let scalars = layout.words(self.scalars.len());
        let solver = match order {
            0 => Solver::Quotient(layout.block()),
            _ => Solver::Linear(BlockSolver::new(&mut layout)),
        };
        let mut plan = Plan::new(step, scalars);
        self.push_given_rows(&mut plan, &mut layout, &solver, correction, classes);
        plan.push_nodes(&mut layout, classes);
        let mut stages = Stages::new();
        push_stages(&mut stages, &plan, &solver, step.residual);

        let head = &mut out[..BLOCK * classes.period + order];
        self.solve_online(&mut [head], workspace)?;
        layout.with_arena(ring, workspace, |arena, workspace| {
            Layout::load(arena, scalars, self.scalars, usize::MAX);
            self.load_rows(
                arena,
                &plan,
                correction,
                &out[..BLOCK * classes.period + order],
                layout.len,
            );
            let summands = &plan.summands;
            self.polys
                .march(arena, &March { stages: &plan.evaluations, summands, terms: 0..BLOCK });
            self.load_solver(arena, &plan, &solver, correction, len, workspace)?;
            self.polys.march(arena, &March { stages: &stages, summands, terms: BLOCK..len });
            let f = plan.rows[0];
            f.degrees.scatter(ring, out, &mut arena[f.start..]);
            Ok(())
        })
    }

    /// Those of the unknown, its derivative and the arguments.
    fn push_given_rows(
        &self,
        plan: &mut Plan<'_>,
        layout: &mut Layout,
        solver: &Solver,
        correction: &Correction<'_, R::Elem>,
        classes: &SlotClasses<'_>,
    ) {
        let (step, len) = (correction.step, layout.len);
        for slot in 0..=step.orders[0] {
            let degrees = classes.of_slot(slot);
            // For order 1, f is always one degree ahead of the nodes.
            let lead = degrees.count_below(step.orders[0] - slot);
            let change = match solver {
                Solver::Linear(solver) if slot == 0 => solver.solution,
                _ => layout.block(),
            };
            let start = layout.series() - lead;
            plan.push_row(slot, Row { start, lead, len, degrees, change: Some(change) });
        }
        for (slot, given) in (step.slots..).zip(self.series) {
            let degrees = classes.of_slot(slot);
            let len = degrees.count_below(given.len()).min(len);
            plan.push_row(
                slot,
                Row { start: layout.series(), lead: 0, len, degrees, change: None },
            );
        }
    }

    /// Puts in the first block of the unknown and of its derivative, the arguments, and the monomials.
    fn load_rows(
        &self,
        arena: &mut [R::Elem],
        plan: &Plan<'_>,
        correction: &Correction<'_, R::Elem>,
        head: &[R::Elem],
        len: usize,
    ) {
        let (ring, step, f) = (self.polys.ring, correction.step, plan.rows[0]);
        f.degrees.gather(&mut arena[f.start..][..BLOCK + f.lead], head);
        if step.orders[0] == 1 {
            let (earlier, derivative) = arena.split_at_mut(plan.rows[1].start);
            let terms = &earlier[f.written()..][..BLOCK];
            correction.degrees_of_f.times_degree(ring, &mut derivative[..BLOCK], terms, f.lead);
        }
        for (index, given) in self.series.iter().enumerate() {
            let row = plan.row_of(Source::Series(index));
            for (term, given) in arena[row.start..][..row.len].iter_mut().zip(row.degrees.of(given))
            {
                *term = ring.canonical(given);
            }
        }
        for (update, row) in step.updates.iter().zip(plan.nodes()) {
            let Node::Sum(_, monomials) = update.value else { continue };
            for monomial in monomials {
                if let Some(term) =
                    arena[row.start..][..len].get_mut(row.degrees.count_below(monomial.degree))
                {
                    *term = ring.add(term, &self.scalars[monomial.weight]);
                }
            }
        }
    }

    /// Finds the integrating factor, or the inverse, from the slopes' first blocks.
    fn load_solver(
        &self,
        arena: &mut [R::Elem],
        plan: &Plan<'_>,
        solver: &Solver,
        correction: &Correction<'_, R::Elem>,
        len: usize,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let (polys, lead) = (self.polys, correction.lead);
        IntegratingFactor::with(polys.ring, BLOCK, workspace, |factor, workspace| {
            let slope = |index: usize| {
                let row = plan.row_of(correction.step.slopes[index].source);
                &arena[row.start..][..row.len.min(BLOCK)]
            };
            match solver {
                Solver::Quotient(place) => {
                    let inverse = factor.inverse(polys, slope(0), lead, BLOCK, workspace)?;
                    Layout::load(arena, *place, inverse, BLOCK);
                }
                Solver::Linear(solver) => {
                    let degrees = correction.degrees_of_slopes;
                    LinearOde { polys, a: slope(0), c: slope(1), lead, degrees }
                        .extend(factor, BLOCK, workspace)?;
                    solver.load(
                        arena,
                        factor.factors(),
                        correction.degrees_of_f,
                        plan.rows[0].lead,
                        len,
                    );
                }
            }
            Ok(())
        })
    }
}

/// The stages of each block after the first.
fn push_stages(stages: &mut Stages, plan: &Plan<'_>, solver: &Solver, residual_slot: usize) {
    let (needs, residual) =
        (plan.needs(), plan.row_of(Source::Slot(residual_slot, End::Target)).start);
    let sets = |row: Row, value: Value| Stage {
        copy: row.change,
        ..Stage::set(Place::Current(row.written()), value)
    };
    plan.push_evaluations(stages, needs);
    match solver {
        &Solver::Quotient(series) => {
            stages.push(sets(
                plan.rows[0],
                Value::Head(Head { series, block: Place::Current(residual) }),
            ));
        }
        Solver::Linear(solver) => {
            stages.extend(solver.stages(residual, plan.rows[0].written()));
            if needs.corrects(1) {
                stages.push(sets(plan.rows[1], solver.derivative()));
            }
        }
    }
    plan.push_corrections(stages, needs);
}
