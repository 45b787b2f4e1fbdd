//! The terms after the prefix, one step at a time.
//!
//! A step computes each node's window with zeros for the terms that are not known, solves for those, and then
//! computes again the one term of each node that is now final.

use super::grading::Grading;
use super::linearization::Linearization;
use super::over_powers::OverPowers;
use super::prefix::Coefficient;
use super::products::Products;
use super::program::Operation;
use super::residuals::Residuals;
use super::tasks::{Task, Tasks};
use super::terms::Terms;
use super::{Known, Problem, diagnosis};
use crate::poly_ring::PolyRing;
use crate::scalars::{Degrees, Elementary};
use alloc::vec::Vec;
use polymul_core::__private::{FastPaths, memory};
use polymul_core::{Error, Multiplier, Ring, Workspace};

/// A divisor counts as 0 if it is so for this many terms past those that are known at first.
const DIVISOR_TERMS: usize = 8;

/// The terms of the unknowns and of the arguments, with zeros for all others.
pub fn terms_of<'a, R: Ring>(
    problem: &Problem<'a, R>,
    known: &Known<R::Elem>,
    len: usize,
) -> Result<Terms<'a, R>, Error> {
    let Problem { ring, program, scalars, series, .. } = *problem;
    let mut terms = Terms::new(
        ring,
        program,
        scalars,
        |ring, function: Elementary, at, place| function.at_start(ring, at, place),
        len,
    )?;
    for (node, (step, out)) in program.nodes.iter().zip(&mut terms.series).enumerate() {
        match step.operation {
            Operation::Unknown => out
                .iter_mut()
                .zip(&known[node])
                .for_each(|(out, own)| *out = own.clone().unwrap_or_else(|| ring.zero())),
            Operation::Series(index) => {
                out.iter_mut().zip(series[index]).for_each(|(out, own)| *out = ring.canonical(own))
            }
            _ => {}
        }
    }
    Ok(terms)
}

/// The terms of every node. Those of the unknowns are final below the problem's length.
pub fn ascend<R: Ring, K: Multiplier>(
    problem: &Problem<'_, R>,
    polys: PolyRing<'_, R, K>,
    linearization: &Linearization<R::Elem>,
    known: &Known<R::Elem>,
    workspace: &mut Workspace<R::Elem>,
) -> Result<Vec<Vec<R::Elem>>, Error> {
    let program = problem.program;
    let known_end = known.iter().map(Vec::len).fold(linearization.first, usize::max);
    let needed = known_end.max(problem.len) as isize;
    let end = needed.max(if program.divisors.is_empty() {
        0
    } else {
        (known_end + DIVISOR_TERMS) as isize
    });
    let reach = linearization.reach();
    let mut terms = terms_of(problem, known, (end + reach + 1) as usize)?;
    terms.start_from(&linearization.heads);
    invert_degrees(&mut terms, workspace)?;

    let given_end = known.iter().map(Vec::len).max().unwrap_or(0);
    let grading = Grading::of(&terms, &linearization.heads, given_end)?;

    workspace.with_streams(|streams, workspace| {
        let mut classes = Vec::new();
        let mut products = Products::new(polys, &mut terms, linearization, streams, end)?;
        products.prepare(&terms, &grading, &mut classes, streams)?;
        let mut ascent = Ascent {
            problem,
            linearization,
            tasks: Tasks::new(program, linearization, &grading)?,
            sums: OverPowers::all(&mut terms)?,
            residuals: Residuals::new(problem, linearization, known, known_end..end as usize)?,
            known_end: known_end as isize,
        };
        let first = -reach.max(-products.origin);
        let phases =
            (0..grading.period).cycle().skip(first.rem_euclid(grading.period as isize) as usize);
        for (step, phase) in (first..end).zip(phases) {
            let advanced = products
                .advance(step, &mut terms, streams, workspace)
                .and_then(|()| ascent.step(&mut terms, step, phase, workspace));
            match advanced {
                Ok(()) => {}
                Err(error @ Error::OutOfMemory { .. }) => return Err(error),
                Err(_) if step >= needed => break,
                Err(error) => return Err(diagnosis::for_length(problem, error)),
            }
        }
        Ok(())
    })?;
    let is_zero = |node: usize| terms.series[node].iter().all(|term| problem.ring.is_zero(term));
    match program.divisors.iter().find(|divisor| is_zero(divisor.node)) {
        Some(divisor) => Err(diagnosis::zero_divisor(divisor.text)),
        None => Ok(terms.series),
    }
}

/// If any node divides by them.
fn invert_degrees<R: Ring>(
    terms: &mut Terms<'_, R>,
    workspace: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    let (ring, nodes, len) = (terms.ring, terms.program.nodes, terms.series[0].len());
    if !nodes.iter().any(|step| {
        matches!(step.operation, Operation::Growth { .. } | Operation::InverseTheta { .. })
    }) {
        return Ok(());
    } else if let Some([_, inverses]) = ring.fast_paths().degrees(len) {
        terms.inverses = inverses.into();
        return Ok(());
    }
    let mut inverses = memory::filled(ring.zero(), len)?;
    Degrees::fill(ring, &mut inverses, 0);
    while let Some(no_unit) = ring.fast_paths().invert_all(&mut inverses[1..], workspace)? {
        inverses.truncate(no_unit + 1);
        Degrees::fill(ring, &mut inverses, 0);
    }
    terms.inverses = inverses.into();
    Ok(())
}

struct Ascent<'a, R: Ring> {
    problem: &'a Problem<'a, R>,
    linearization: &'a Linearization<R::Elem>,
    tasks: Tasks,
    sums: Vec<OverPowers<R::Elem>>,
    residuals: Residuals<'a, R>,
    /// No term is known from this step on.
    known_end: isize,
}

impl<R: Ring> Ascent<'_, R> {
    #[inline]
    fn step(
        &mut self,
        terms: &mut Terms<'_, R>,
        step: isize,
        phase: usize,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        self.sums.iter_mut().for_each(|sum| sum.advance(terms, &self.linearization.windows, step));
        let round = match step {
            _ if step < self.linearization.first as isize => &self.tasks.settled,
            _ if step < self.known_end => &self.tasks.early,
            _ => &self.tasks.late,
        };
        for task in &round.tasks {
            match *task {
                Task::Solve => self.residuals.solve(terms, step as usize, workspace)?,
                // A constant term is computed in any class, since that starts its node.
                Task::Term { node, offset, phase: own } => match usize::try_from(step + offset) {
                    Ok(degree) if own == phase || degree == 0 => terms.compute(node, degree)?,
                    _ => {}
                },
            }
        }
        round.checks.iter().try_for_each(|&equation| self.check_settled(terms, equation, step))
    }

    /// In an exact ring, a term of an equation must be 0 once it is final.
    #[inline]
    fn check_settled(
        &self,
        terms: &Terms<'_, R>,
        equation: usize,
        step: isize,
    ) -> Result<(), Error> {
        let (ring, node) = (self.problem.ring, self.problem.program.equations[equation].node);
        match usize::try_from(step + self.linearization.windows[node].settled()) {
            Ok(degree) if ring.is_exact() && !ring.is_zero(&terms.series[node][degree]) => {
                Err(diagnosis::contradiction(
                    self.problem,
                    Coefficient::Residual { equation, degree },
                    None,
                ))
            }
            _ => Ok(()),
        }
    }
}
