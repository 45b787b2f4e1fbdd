//! The terms that one step of the ascent finds, from its residuals and their slopes.

use super::elimination::{Elimination, Outcome};
use super::form::{Forms, Multiple};
use super::linearization::Linearization;
use super::prefix::Coefficient;
use super::program::Operation;
use super::terms::Terms;
use super::{Known, Problem, diagnosis};
use crate::scalars::Matrices;
use alloc::vec::Vec;
use core::ops::Range;
use polymul_core::__private::memory;
use polymul_core::{Error, Ring, Workspace};

/// The slopes are computed for this many steps at a time; in a system, for fewer, but at least the second.
const BLOCK: usize = 2048;
const LEAST_BLOCK: usize = 16;

pub struct Residuals<'a, R: Ring> {
    problem: &'a Problem<'a, R>,
    linearization: &'a Linearization<R::Elem>,
    known: &'a Known<R::Elem>,
    /// No term is known from the first of these steps on, and the ascent stops at their end.
    open_steps: Range<usize>,
    /// Those that the slopes are for.
    steps: Range<usize>,
    slopes: Matrices<R::Elem>,
    /// If the slopes have them at each of the steps.
    inverses: Option<Matrices<R::Elem>>,
    values: Vec<R::Elem>,
    minus_one: R::Elem,
    single: Option<Single>,
}

/// Where the residual of the only equation is.
#[derive(Clone, Copy)]
struct Single {
    node: usize,
    level: isize,
}

impl<'a, R: Ring> Residuals<'a, R> {
    pub fn new(
        problem: &'a Problem<'a, R>,
        linearization: &'a Linearization<R::Elem>,
        known: &'a Known<R::Elem>,
        open_steps: Range<usize>,
    ) -> Result<Self, Error> {
        let count = linearization.leads.len();
        let (slopes, values) =
            (Matrices::zeros(problem.ring, count, 0)?, memory::with_capacity(count)?);
        Ok(Self {
            problem,
            linearization,
            known,
            open_steps,
            steps: 0..0,
            slopes,
            inverses: None,
            values,
            minus_one: problem.ring.int(-1),
            single: (count == 1).then(|| Single {
                node: problem.program.equations[0].node,
                level: linearization.levels[0],
            }),
        })
    }

    /// Sets the unknowns' terms of this step.
    #[inline]
    pub fn solve(
        &mut self,
        terms: &mut Terms<'_, R>,
        step: usize,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        if !self.steps.contains(&step) {
            self.find_slopes(step, workspace)?;
        }
        let (ring, lane) = (self.problem.ring, step - self.steps.start);
        let Some(inverses) = &self.inverses else { return self.solve_by_elimination(terms, step) };
        let Some(Single { node, level }) = self.single else {
            return self.solve_system(terms, step);
        };
        let (residual, inverse) =
            (terms.series[node].get(step.wrapping_add_signed(level)), &inverses.entry(0, 0)[lane]);
        // Most slopes are 1 or -1, and a residual that a symmetry leaves out is 0.
        terms.series[0][step] = match residual.filter(|residual| !ring.is_zero(residual)) {
            None => return Ok(()),
            Some(residual) if *inverse == self.minus_one => residual.clone(),
            Some(residual) if *inverse == ring.one() => ring.neg(residual),
            Some(residual) => ring.mul(residual, &ring.neg(inverse)),
        };
        Ok(())
    }

    #[inline(never)]
    fn solve_system(&mut self, terms: &mut Terms<'_, R>, step: usize) -> Result<(), Error> {
        let (ring, leads, lane) =
            (self.problem.ring, &self.linearization.leads, step - self.steps.start);
        let Some(inverses) = &self.inverses else { return self.solve_by_elimination(terms, step) };
        let mut values = core::mem::take(&mut self.values);
        values.clear();
        values.extend(
            (0..leads.len())
                .map(|equation| ring.neg(&self.significant_residual(terms, equation, step))),
        );
        for (unknown, lead) in leads.iter().enumerate() {
            terms.series[unknown][step + lead] = inverses.row_times(ring, unknown, lane, &values);
        }
        self.values = values;
        Ok(())
    }

    #[inline(never)]
    fn find_slopes(
        &mut self,
        step: usize,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let (problem, unknowns) = (self.problem, self.linearization.leads.len());
        // The steps with known terms may be singular, so they are kept apart.
        let end =
            if step < self.open_steps.start { self.open_steps.start } else { self.open_steps.end };
        let mut count = (BLOCK / (unknowns * unknowns)).max(LEAST_BLOCK).min(end - step);
        let entries = loop {
            match self.linearization.slopes(problem, step, count, workspace)? {
                Some(entries) => break entries,
                None if count > 1 => count /= 2,
                None => return Err(diagnosis::no_slope(problem, step)),
            }
        };
        (self.steps, self.slopes) = (step..step + count, Matrices::of_entries(unknowns, entries));
        // In floats, the pivots that suit one step may not suit the next.
        let can_invert =
            step >= self.open_steps.start && (unknowns == 1 || problem.ring.is_exact());
        self.inverses = if can_invert {
            self.slopes.try_clone()?.inverses(problem.ring, workspace)?
        } else {
            None
        };
        Ok(())
    }

    fn is_known(&self, unknown: usize, step: usize) -> bool {
        self.known[unknown]
            .get(step + self.linearization.leads[unknown])
            .is_some_and(Option::is_some)
    }

    #[inline]
    fn residual<'b>(
        &self,
        terms: &'b Terms<'_, R>,
        equation: usize,
        step: usize,
    ) -> Option<&'b R::Elem> {
        let degree = step.checked_add_signed(self.linearization.levels[equation])?;
        Some(&terms.series[self.problem.program.equations[equation].node][degree])
    }

    /// In floats it is 0 if it is a rounding error in one of its parts.
    fn significant_residual(&self, terms: &Terms<'_, R>, equation: usize, step: usize) -> R::Elem {
        let Problem { ring, program, scalars, .. } = *self.problem;
        let Some(residual) = self.residual(terms, equation, step) else { return ring.zero() };
        let Operation::Sum(parts) = program.nodes[program.equations[equation].node].operation
        else {
            return residual.clone();
        };
        let degree = step.saturating_add_signed(self.linearization.levels[equation]);
        let mut sizes = parts.iter().filter_map(|part| {
            Some(ring.mul(
                &scalars[part.weight],
                &terms.series[part.node?][degree.checked_sub(part.shift)?],
            ))
        });
        let is_noise = !ring.is_exact() && sizes.any(|size| ring.is_negligible(residual, &size));
        if is_noise { ring.zero() } else { residual.clone() }
    }

    #[inline(never)]
    fn solve_by_elimination(&self, terms: &mut Terms<'_, R>, step: usize) -> Result<(), Error> {
        let (problem, Linearization { leads, levels, .. }) = (self.problem, self.linearization);
        let (count, lane) = (leads.len(), step - self.steps.start);
        let forms = Forms::new(problem.ring);
        let mut elimination = Elimination::new(&forms);
        let open = || (0..count).filter(|&unknown| !self.is_known(unknown, step));
        for (equation, &level) in levels.iter().enumerate() {
            let slope = |variable: usize| Multiple {
                variable,
                factor: self.slopes.entry(equation, variable)[lane].clone(),
            };
            let residual = self.significant_residual(terms, equation, step);
            if let Outcome::Contradiction(value) =
                elimination.add(&forms.affine(residual, open().map(slope)))?
            {
                let coefficient =
                    Coefficient::Residual { equation, degree: step.saturating_add_signed(level) };
                let is_a_check = (0..count).any(|unknown| {
                    self.is_known(unknown, step) && !problem.ring.is_zero(&slope(unknown).factor)
                });
                let error = diagnosis::past_characteristic(problem, step);
                return Err(error.unwrap_or_else(|| {
                    diagnosis::contradiction(problem, coefficient, is_a_check.then_some(&value))
                }));
            }
        }
        if let Some(free) =
            open().find(|&unknown| elimination.solved().all(|solved| solved != unknown))
        {
            let error = diagnosis::past_characteristic(problem, step + leads[free]);
            return Err(
                error.unwrap_or_else(|| diagnosis::free(problem.program, free, step + leads[free]))
            );
        }
        for (unknown, value) in elimination.solutions() {
            terms.series[unknown][step + leads[unknown]] = value?;
        }
        Ok(())
    }
}
