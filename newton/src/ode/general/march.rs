//! The terms after the prefix, one step at a time.
//!
//! A step computes each node's window with zeros for the terms that are not known, solves for those, and then
//! computes again the one term of each node that is now final.

use super::elimination::{Elimination, Outcome};
use super::form::{Forms, Multiple};
use super::linearization::Linearization;
use super::prefix::Coefficient;
use super::products::Products;
use super::program::{Operation, Weight};
use super::tasks::{Task, Tasks};
use super::terms::Terms;
use super::{Known, Problem, diagnosis};
use crate::poly_ring::PolyRing;
use crate::scalars::{Degrees, Elementary};
use alloc::vec::Vec;
use polymul_core::__private::{FastPaths, memory};
use polymul_core::{Error, Multiplier, Ring, Workspace};

/// The slopes are computed for this many steps at a time, in a single equation.
const BLOCK: usize = 512;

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

pub fn march<R: Ring, K: Multiplier>(
    problem: &Problem<'_, R>,
    polys: PolyRing<'_, R, K>,
    linearization: &Linearization<R::Elem>,
    known: &Known<R::Elem>,
    out: &mut [&mut [R::Elem]],
    workspace: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    let (program, windows) = (problem.program, &linearization.windows);
    let known_end = known.iter().map(Vec::len).fold(linearization.first, usize::max);
    let needed = known_end.max(problem.len) as isize;
    let end = needed.max(if program.divisors.is_empty() {
        0
    } else {
        (known_end + DIVISOR_TERMS) as isize
    });
    let reach = windows.iter().map(|window| window.top).max().unwrap_or(0);
    let mut terms = terms_of(problem, known, (end + reach + 1) as usize)?;
    // A substitution reads its operand at a degree that the first steps have not come to.
    for (series, head) in terms.series.iter_mut().zip(&linearization.heads) {
        series.iter_mut().zip(head).for_each(|(term, own)| term.clone_from(own));
    }
    prepare(&mut terms, workspace)?;

    workspace.with_streams(|streams, workspace| {
        let mut products = Products::new(polys, &mut terms, linearization, streams, end)?;
        let mut march = March::new(problem, linearization, known, terms, end as usize)?;
        for step in -reach.max(-products.origin)..end {
            let advanced = products
                .advance(step, &mut march.terms, streams, workspace)
                .and_then(|()| march.step(step, workspace));
            match advanced {
                Ok(()) => {}
                Err(error @ Error::OutOfMemory { .. }) => return Err(error),
                Err(_) if step >= needed => break,
                Err(error) => return Err(diagnosis::for_length(problem, error)),
            }
        }
        let is_zero =
            |node: usize| march.terms.series[node].iter().all(|term| problem.ring.is_zero(term));
        if let Some(divisor) = program.divisors.iter().find(|divisor| is_zero(divisor.node)) {
            return Err(diagnosis::zero_divisor(divisor.text));
        }
        out.iter_mut()
            .zip(&mut march.terms.series)
            .for_each(|(out, terms)| out.swap_with_slice(&mut terms[..out.len()]));
        Ok(())
    })
}

/// Inverts the degrees if any node divides by them, and starts the sums over powers.
fn prepare<R: Ring>(
    terms: &mut Terms<'_, R>,
    workspace: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    let (ring, nodes, len) = (terms.ring, terms.program.nodes, terms.series[0].len());
    for (step, memo) in nodes.iter().zip(&mut terms.memos) {
        if matches!(step.operation, Operation::OverPowers { .. }) {
            memo.far = memory::filled(ring.zero(), len)?;
        }
    }
    if nodes.iter().any(|step| {
        matches!(step.operation, Operation::Growth { .. } | Operation::InverseTheta { .. })
    }) {
        terms.inverses = memory::filled(ring.zero(), len)?;
        Degrees::fill(ring, &mut terms.inverses, 0);
        while let Some(no_unit) =
            ring.fast_paths().invert_all(&mut terms.inverses[1..], workspace)?
        {
            terms.inverses.truncate(no_unit + 1);
            Degrees::fill(ring, &mut terms.inverses, 0);
        }
    }
    Ok(())
}

/// The slopes for a run of steps.
struct Slopes<E> {
    steps: core::ops::Range<usize>,
    values: Vec<E>,
    /// For a single equation whose slopes are all units.
    inverses: Option<Vec<E>>,
}

/// A sum over powers, with its weights from k = 0 up; none if all are 1.
struct OverPowers<E> {
    node: usize,
    of: usize,
    weights: Option<Vec<E>>,
}

struct March<'a, R: Ring> {
    problem: &'a Problem<'a, R>,
    linearization: &'a Linearization<R::Elem>,
    known: &'a Known<R::Elem>,
    terms: Terms<'a, R>,
    tasks: Tasks,
    sums: Vec<OverPowers<R::Elem>>,
    slopes: Slopes<R::Elem>,
    end: usize,
}

impl<'a, R: Ring> March<'a, R> {
    fn new(
        problem: &'a Problem<'a, R>,
        linearization: &'a Linearization<R::Elem>,
        known: &'a Known<R::Elem>,
        terms: Terms<'a, R>,
        end: usize,
    ) -> Result<Self, Error> {
        let mut sums = Vec::new();
        for (node, step) in problem.program.nodes.iter().enumerate() {
            if let Operation::OverPowers { of, weight } = step.operation {
                memory::push(
                    &mut sums,
                    OverPowers {
                        node,
                        of,
                        weights: weights(problem.ring, weight, terms.series[node].len())?,
                    },
                )?;
            }
        }
        let slopes = Slopes { steps: 0..0, values: Vec::new(), inverses: None };
        let tasks = Tasks::new(problem.program, &linearization.windows)?;
        Ok(Self { problem, linearization, known, terms, tasks, sums, slopes, end })
    }

    #[inline]
    fn step(&mut self, step: isize, workspace: &mut Workspace<R::Elem>) -> Result<(), Error> {
        if step < self.linearization.first as isize {
            compute(&mut self.terms, &self.tasks.settled, step)?;
        } else {
            compute(&mut self.terms, &self.tasks.windows, step)?;
            self.solve(step as usize, workspace)?;
            compute(&mut self.terms, &self.tasks.corrections, step)?;
            self.check_settled(step)?;
        }
        self.spread_over_powers(step);
        Ok(())
    }

    /// Gives the term of each sum's operand that has become final to the multiples of its degree.
    fn spread_over_powers(&mut self, step: isize) {
        let ring = self.problem.ring;
        for OverPowers { node, of, weights } in &self.sums {
            let Ok(degree @ 1..) =
                usize::try_from(step + self.linearization.windows[*of].settled())
            else {
                continue;
            };
            let term = &self.terms.series[*of][degree];
            for (index, far) in
                self.terms.memos[*node].far.iter_mut().step_by(degree).enumerate().skip(2)
            {
                *far = match weights {
                    Some(weights) => ring.add(far, &ring.mul(term, &weights[index])),
                    None => ring.add(far, term),
                };
            }
        }
    }

    fn is_known(&self, unknown: usize, step: usize) -> bool {
        self.known[unknown]
            .get(step + self.linearization.leads[unknown])
            .is_some_and(Option::is_some)
    }

    /// In floats it is 0 if it is a rounding error in one of its parts.
    fn residual(&self, equation: usize, step: usize) -> R::Elem {
        let Problem { ring, program, scalars, .. } = *self.problem;
        let node = program.equations[equation].node;
        let Some(degree) = step.checked_add_signed(self.linearization.levels[equation]) else {
            return ring.zero();
        };
        let (residual, Operation::Sum(parts)) =
            (&self.terms.series[node][degree], program.nodes[node].operation)
        else {
            return self.terms.series[node][degree].clone();
        };
        let mut sizes = parts.iter().filter_map(|part| {
            Some(ring.mul(
                &scalars[part.weight],
                &self.terms.series[part.node?][degree.checked_sub(part.shift)?],
            ))
        });
        let is_noise = !ring.is_exact() && sizes.any(|size| ring.is_negligible(residual, &size));
        if is_noise { ring.zero() } else { residual.clone() }
    }

    #[inline]
    fn solve(&mut self, step: usize, workspace: &mut Workspace<R::Elem>) -> Result<(), Error> {
        if !self.slopes.steps.contains(&step) {
            self.slopes = self.slopes_from(step, workspace)?;
        }
        let ring = self.problem.ring;
        match (&self.slopes.inverses, step.checked_add_signed(self.linearization.levels[0])) {
            (Some(inverses), Some(degree)) if !self.is_known(0, step) => {
                let residual = &self.terms.series[self.problem.program.equations[0].node][degree];
                self.terms.series[0][step] =
                    ring.mul(&ring.neg(residual), &inverses[step - self.slopes.steps.start]);
                Ok(())
            }
            _ => self.solve_by_elimination(step),
        }
    }

    fn slopes_from(
        &self,
        step: usize,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<Slopes<R::Elem>, Error> {
        let (problem, unknowns) = (self.problem, self.linearization.leads.len());
        let mut count = BLOCK.div_ceil(unknowns * unknowns).min(self.end - step);
        let values = loop {
            match self.linearization.slopes(problem, step, count, workspace)? {
                Some(values) => break values,
                None if count > 1 => count /= 2,
                None => return Err(diagnosis::no_slope(problem, step)),
            }
        };
        let mut inverses =
            memory::collect(values.iter().take(if unknowns == 1 { count } else { 0 }).cloned())?;
        let has_inverses = unknowns == 1
            && problem.ring.fast_paths().invert_all(&mut inverses, workspace)?.is_none();
        Ok(Slopes { steps: step..step + count, values, inverses: has_inverses.then_some(inverses) })
    }

    fn solve_by_elimination(&mut self, step: usize) -> Result<(), Error> {
        let (problem, Linearization { leads, levels, .. }) = (self.problem, self.linearization);
        let (count, lanes, lane) =
            (leads.len(), self.slopes.steps.len(), step - self.slopes.steps.start);
        let forms = Forms::new(problem.ring);
        let mut elimination = Elimination::new(&forms);
        let open = || (0..count).filter(|&unknown| !self.is_known(unknown, step));
        for (equation, &level) in levels.iter().enumerate() {
            let slope = |variable: usize| Multiple {
                variable,
                factor: self.slopes.values[(variable * count + equation) * lanes + lane].clone(),
            };
            if let Outcome::Contradiction(value) =
                elimination.add(&forms.affine(self.residual(equation, step), open().map(slope)))?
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
            self.terms.series[unknown][step + leads[unknown]] = value?;
        }
        Ok(())
    }

    /// In an exact ring, every term of every equation is seen to be 0 once it is final.
    #[inline]
    fn check_settled(&self, step: isize) -> Result<(), Error> {
        let Problem { ring, program, .. } = *self.problem;
        for (equation, own) in program.equations.iter().enumerate().filter(|_| ring.is_exact()) {
            let Ok(degree) = usize::try_from(step + self.linearization.windows[own.node].settled())
            else {
                continue;
            };
            if !ring.is_zero(&self.terms.series[own.node][degree]) {
                return Err(diagnosis::contradiction(
                    self.problem,
                    Coefficient::Residual { equation, degree },
                    None,
                ));
            }
        }
        Ok(())
    }
}

#[inline(never)]
fn compute<R: Ring>(terms: &mut Terms<'_, R>, tasks: &[Task], step: isize) -> Result<(), Error> {
    for &Task { node, offset } in tasks {
        if let Ok(degree) = usize::try_from(step + offset) {
            terms.compute(node, degree)?;
        }
    }
    Ok(())
}

fn weights<R: Ring>(ring: &R, weight: Weight, len: usize) -> Result<Option<Vec<R::Elem>>, Error> {
    if weight == (Weight { power: 0, alternates: false, has_totient: false }) {
        return Ok(None);
    }
    // The totients of the divisors of a number add up to it.
    let mut totients = memory::collect(0..len)?;
    for divisor in (1..len).filter(|_| weight.has_totient) {
        (2 * divisor..len)
            .step_by(divisor)
            .for_each(|multiple| totients[multiple] -= totients[divisor]);
    }
    memory::collect(
        totients.into_iter().enumerate().map(|(index, totient)| weight.at(ring, index, totient)),
    )
    .map(Some)
}
