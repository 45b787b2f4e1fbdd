//! The degree at which each equation first sees the unknowns' next terms.
//!
//! Step k finds the term `k + lead` of each unknown, from the term `k + level` of each equation. A level is
//! the lowest at which the equation responds to any of those terms, and the leads are raised until each
//! equation can be matched with an unknown of its own to which it responds there (as in Pryce, "A simple
//! structural analysis method for DAEs").
//!
//! A response is known only as far as the factors in it are certain. Within that, no product of two
//! undetermined terms can occur, so the equations are exactly affine there.

use super::elimination::{Elimination, Outcome};
use super::form::{Forms, Multiple};
use super::program::Operation;
use super::tangent::{Perturbation, Tangents};
use super::{Problem, diagnosis};
use alloc::vec::Vec;
use polymul_core::__private::memory;
use polymul_core::{Error, Ring, Workspace};

/// Stands for the front of a node that does not depend on the unknowns' next terms.
const NEVER: isize = isize::MAX / 2;

/// A node's degrees at step k, relative to k.
#[derive(Clone, Copy, Debug)]
pub struct Window {
    /// The lowest that depends on the terms which the step finds.
    pub front: isize,
    /// The highest that the residuals need.
    pub top: isize,
}

impl Window {
    /// The degree that is final after the step.
    #[inline]
    pub fn settled(self) -> isize {
        self.front.min(self.top)
    }
}

pub struct Linearization<E> {
    /// Before this step, all terms are known and all residuals are 0.
    pub first: usize,
    pub leads: Vec<usize>,
    pub levels: Vec<isize>,
    pub windows: Vec<Window>,
    /// The terms of each node that are certain.
    pub heads: Vec<Vec<E>>,
}

/// The lowest offset at which an equation responds to an unknown.
#[derive(Clone, Copy)]
enum Response {
    At(isize),
    NotBelow(isize),
}

/// `None` if more terms must be known first. The ascent starts within `used` terms, and no response is followed
/// for more than `width`.
pub fn linearize<R: Ring>(
    problem: &Problem<'_, R>,
    heads: Vec<Vec<R::Elem>>,
    used: usize,
    width: usize,
) -> Result<Option<Linearization<R::Elem>>, Error> {
    let (program, count) = (problem.program, problem.program.unknowns.len());
    let samples = used..used + sample_count(problem);
    let mut responses = memory::with_capacity(count * count)?;
    let perturbation = Perturbation { problem, heads: &heads, indices: samples.clone(), width };
    for unknown in 0..count {
        let tangents = perturbation.of(unknown, &mut Workspace::new())?;
        responses.extend(
            program
                .equations
                .iter()
                .map(|equation| response(problem.ring, &tangents, equation.node)),
        );
    }
    let mut matching = Matching { responses: &responses, leads: memory::filled(0, count)? };
    let Some(levels) = matching.levels(width)? else { return Ok(None) };
    let leads = matching.leads;
    let first = heads
        .iter()
        .zip(&leads)
        .map(|(head, &lead)| head.len().saturating_sub(lead))
        .fold(used, usize::min);
    let windows = windows(problem, &leads, &levels)?;
    let linearization = Linearization { first, leads, levels, windows, heads };
    if !linearization.has_room(problem) {
        return Ok(None);
    } else if count > 1 {
        linearization.refuse_dependence(problem, samples.len())?;
    }
    Ok(Some(linearization))
}

/// A slope is a sum of rational functions of k times powers `c^k`; it is taken to be 0 for all k if it is for
/// this many in a row. The ascent checks every residual that this leaves out.
fn sample_count<R: Ring>(problem: &Problem<'_, R>) -> usize {
    let count = |wanted: fn(&Operation) -> bool| {
        problem.program.nodes.iter().filter(|step| wanted(&step.operation)).count()
    };
    let degree = count(|own| {
        matches!(
            own,
            Operation::Derivative(_) | Operation::Theta(_) | Operation::InverseTheta { .. }
        )
    });
    ((degree + 2) * (1 + count(|own| matches!(own, Operation::Scaled { power: 1, .. })))).min(128)
}

fn response<R: Ring>(ring: &R, tangents: &Tangents<R::Elem>, node: usize) -> Response {
    let Some(tangent) = &tangents[node] else { return Response::NotBelow(NEVER) };
    let lowest = (tangent.front..tangent.end())
        .find(|&offset| tangent.row(offset).iter().any(|own| !ring.is_zero(own)));
    lowest.map_or(Response::NotBelow(tangent.end()), Response::At)
}

struct Matching<'a> {
    /// Unknown by unknown.
    responses: &'a [Response],
    leads: Vec<usize>,
}

impl Matching<'_> {
    fn response(&self, equation: usize, unknown: usize) -> Response {
        let lead = self.leads[unknown] as isize;
        match self.responses[unknown * self.leads.len() + equation] {
            Response::At(offset) => Response::At(offset + lead),
            Response::NotBelow(offset) => Response::NotBelow(offset + lead),
        }
    }

    /// `None` if a response that is not known could be the lowest.
    fn level(&self, equation: usize) -> Option<isize> {
        let responses = (0..self.leads.len()).map(|unknown| self.response(equation, unknown));
        let level = responses
            .clone()
            .filter_map(|own| if let Response::At(offset) = own { Some(offset) } else { None })
            .min()?;
        responses
            .into_iter()
            .all(|own| !matches!(own, Response::NotBelow(offset) if offset <= level))
            .then_some(level)
    }

    /// Sets the leads, none of which goes past `most`.
    fn levels(&mut self, most: usize) -> Result<Option<Vec<isize>>, Error> {
        let count = self.leads.len();
        let (mut levels, mut partners, mut seen) = (
            memory::filled(0, count)?,
            memory::filled(None, count)?,
            memory::filled(false, count)?,
        );
        while self.leads.iter().all(|&lead| lead <= most) {
            for (equation, level) in levels.iter_mut().enumerate() {
                let Some(own) = self.level(equation) else { return Ok(None) };
                *level = own;
            }
            partners.fill(None);
            let is_matched = (0..count).all(|equation| {
                seen.fill(false);
                self.augment(equation, &levels, &mut partners, &mut seen)
            });
            if is_matched {
                let least = self.leads.iter().copied().min().unwrap_or(0);
                self.leads.iter_mut().for_each(|lead| *lead -= least);
                levels.iter_mut().for_each(|level| *level -= least as isize);
                return Ok(Some(levels));
            }
            // Too many equations compete for the unknowns that were seen.
            self.leads.iter_mut().zip(&seen).for_each(|(lead, &seen)| *lead += usize::from(seen));
        }
        Ok(None)
    }

    /// Kuhn's search for an unknown that is free, or whose equation can take another.
    fn augment(
        &self,
        equation: usize,
        levels: &[isize],
        partners: &mut [Option<usize>],
        seen: &mut [bool],
    ) -> bool {
        (0..self.leads.len()).any(|unknown| {
            let is_tight = matches!(self.response(equation, unknown), Response::At(offset) if offset == levels[equation]);
            let is_won = is_tight
                && !core::mem::replace(&mut seen[unknown], true)
                && partners[unknown].is_none_or(|other| self.augment(other, levels, partners, seen));
            if is_won {
                partners[unknown] = Some(equation);
            }
            is_won
        })
    }
}

fn windows<R: Ring>(
    problem: &Problem<'_, R>,
    leads: &[usize],
    levels: &[isize],
) -> Result<Vec<Window>, Error> {
    let program = problem.program;
    let mut windows: Vec<Window> = memory::with_capacity(program.nodes.len())?;
    for (node, operation) in program.nodes.iter().map(|step| &step.operation).enumerate() {
        let fronts = operation.inputs().map(|input| windows[input.node].front + input.delay);
        let front = fronts.min().filter(|&front| front < NEVER / 2 && !operation.is_stretched());
        let front = leads.get(node).map(|&lead| lead as isize).or(front).unwrap_or(NEVER);
        windows.push(Window { front, top: if node < leads.len() { front } else { -NEVER } });
    }
    for (equation, &level) in program.equations.iter().zip(levels) {
        windows[equation.node].top = windows[equation.node].top.max(level);
    }
    // A node that no residual needs at about the degree k still keeps pace.
    for (node, step) in program.nodes.iter().enumerate().rev() {
        if let Operation::Growth { partner, .. } = step.operation {
            let top = windows[node].top.max(windows[partner].top);
            (windows[node].top, windows[partner].top) = (top, top);
        }
        if windows[node].top == -NEVER {
            windows[node].top = windows[node].front.min(0);
        }
        let top = windows[node].top;
        for input in step.operation.inputs() {
            let own = &mut windows[input.node];
            own.top = own.top.max(if step.operation.is_stretched() {
                own.front.min(0)
            } else {
                top - input.delay
            });
        }
    }
    Ok(windows)
}

impl<E: Clone> Linearization<E> {
    /// The same in another ring.
    #[cfg(feature = "bigint")]
    pub fn with_heads<T>(&self, heads: Vec<Vec<T>>) -> Linearization<T> {
        let (leads, levels, windows) =
            (self.leads.clone(), self.levels.clone(), self.windows.clone());
        Linearization { first: self.first, leads, levels, windows, heads }
    }

    /// The highest top.
    pub fn reach(&self) -> isize {
        self.windows.iter().map(|window| window.top).max().unwrap_or(0)
    }

    /// Whether the steps from the first on leave the functions' constant terms alone, and find final terms wherever
    /// they read at half the degree.
    fn has_room<R: Ring>(&self, problem: &Problem<'_, R>) -> bool {
        let first = self.first as isize;
        problem.program.nodes.iter().zip(&self.windows).all(|(step, window)| {
            let halved = match step.operation {
                Operation::Scaled { of, power: 2.., .. } | Operation::OverPowers { of, .. } => {
                    Some(self.windows[of])
                }
                _ => None,
            };
            let has_own_start = step.operation.is_implicit()
                || matches!(step.operation, Operation::OverPowers { .. });
            (!has_own_start || first + window.front >= 1)
                && halved.is_none_or(|of| {
                    let step = first.max(-window.top);
                    step + window.top < 2 * (step + of.settled())
                })
        })
    }

    /// The slopes at the steps from `first` on: for each unknown and each equation, a row of `count`. `None` if
    /// they take a division that the ring cannot do.
    pub fn slopes<R: Ring<Elem = E>>(
        &self,
        problem: &Problem<'_, R>,
        first: usize,
        count: usize,
        workspace: &mut Workspace<E>,
    ) -> Result<Option<Vec<E>>, Error> {
        let spans = self.windows.iter().map(|window| window.top.saturating_sub(window.front));
        let width = spans.max().unwrap_or(0).max(0) as usize + 1;
        let mut slopes = memory::with_capacity(self.leads.len().pow(2) * count)?;
        for (unknown, &lead) in self.leads.iter().enumerate() {
            let perturbation = Perturbation {
                problem,
                heads: &self.heads,
                indices: first + lead..first + lead + count,
                width,
            };
            let tangents = perturbation.of(unknown, workspace)?;
            for (equation, level) in problem.program.equations.iter().zip(&self.levels) {
                let (offset, end) = (level - lead as isize, slopes.len() + count);
                match &tangents[equation.node] {
                    Some(tangent) if offset >= tangent.end() => return Ok(None),
                    Some(tangent) => slopes.extend_from_slice(tangent.row(offset)),
                    None => {}
                }
                slopes.resize(end, problem.ring.zero());
            }
        }
        Ok(Some(slopes))
    }

    /// Refuses slopes that are singular at every step.
    fn refuse_dependence<R: Ring<Elem = E>>(
        &self,
        problem: &Problem<'_, R>,
        samples: usize,
    ) -> Result<(), Error> {
        let Some(slopes) = self.slopes(problem, self.first, samples, &mut Workspace::new())? else {
            return Ok(());
        };
        let (forms, count) = (Forms::new(problem.ring), self.leads.len());
        // The first equation that adds nothing to the earlier ones, when one of them is left out or none.
        let first_dependent = |lane: usize,
                               left_out: Option<usize>|
         -> Result<Option<usize>, Error> {
            let mut elimination = Elimination::new(&forms);
            for equation in (0..count).filter(|&equation| Some(equation) != left_out) {
                let slope = |variable: usize| Multiple {
                    variable,
                    factor: slopes[(variable * count + equation) * samples + lane].clone(),
                };
                if !matches!(
                    elimination.add(&forms.affine(problem.ring.zero(), (0..count).map(slope)))?,
                    Outcome::Pivot
                ) {
                    return Ok(Some(equation));
                }
            }
            Ok(None)
        };
        let mut last = 0;
        for lane in 0..samples {
            let Some(equation) = first_dependent(lane, None)? else { return Ok(()) };
            last = equation;
        }
        let mut dependent = memory::with_capacity(count)?;
        for equation in 0..=last {
            if first_dependent(samples - 1, Some(equation))? != Some(last) {
                dependent.push(equation);
            }
        }
        Err(diagnosis::dependent(problem.program, &dependent))
    }
}
