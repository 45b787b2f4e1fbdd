//! The terms that a step of the ascent computes, in order.

use super::grading::Grading;
use super::linearization::Linearization;
use super::program::{General, Operation};
use alloc::vec::Vec;
use polymul_core::__private::memory;
use polymul_core::Error;

#[derive(Clone, Copy)]
pub enum Task {
    /// A node's term, by its degree relative to the step. It may be other than 0 at the steps that are `phase`
    /// modulo the period of the symmetry.
    Term { node: usize, offset: isize, phase: usize },
    /// The unknowns' terms, from the residuals.
    Solve,
}

#[derive(Default)]
pub struct Round {
    /// All that the residuals need; then `Solve`; then the terms that become final and depend on what it found.
    pub tasks: Vec<Task>,
    /// The equations whose final terms must then be seen to be 0.
    pub checks: Vec<usize>,
}

#[derive(Default)]
pub struct Tasks {
    /// Only the terms that become final, for the steps whose unknowns are known.
    pub settled: Round,
    /// For the steps at which some term may be known.
    pub early: Round,
    /// For all later ones. They leave out what is 0 for certain: the derivatives of the terms that are still to be
    /// found, and a residual that has just been solved.
    pub late: Round,
}

impl Tasks {
    pub fn new<E>(
        program: &General,
        linearization: &Linearization<E>,
        grading: &Grading,
    ) -> Result<Self, Error> {
        let Linearization { windows, levels, .. } = linearization;
        let Self { mut settled, mut early, mut late } = Self::default();
        let mut is_solved = memory::filled(false, windows.len())?;
        for (equation, (own, &level)) in program.equations.iter().zip(levels).enumerate() {
            is_solved[own.node] = windows[own.node].settled() == level;
            memory::push(&mut early.checks, equation)?;
            if !is_solved[own.node] {
                memory::push(&mut late.checks, equation)?;
            }
        }
        let term = |node: usize, offset: isize| Task::Term {
            node,
            offset,
            phase: grading.phase_of(node, offset),
        };
        let computed = || {
            let is_given = |node: usize| {
                matches!(
                    program.nodes[node].operation,
                    Operation::Unknown | Operation::Series(_) | Operation::Sum([])
                )
            };
            windows.iter().copied().enumerate().filter(move |&(node, _)| !is_given(node))
        };
        for (node, window) in computed() {
            memory::push(&mut settled.tasks, term(node, window.settled()))?;
            // A sine and the cosine after it go degree by degree together.
            let last = if let Operation::Growth { partner, .. } = program.nodes[node].operation {
                partner
            } else {
                node
            };
            for (offset, node) in (window.settled()..=window.top)
                .flat_map(|offset| (node..=last).map(move |node| (offset, node)))
            {
                memory::push(&mut early.tasks, term(node, offset))?;
                if offset < window.front || !is_termwise(program, node) {
                    memory::push(&mut late.tasks, term(node, offset))?;
                }
            }
        }
        memory::push(&mut early.tasks, Task::Solve)?;
        memory::push(&mut late.tasks, Task::Solve)?;
        for (node, window) in computed().filter(|(_, window)| window.front <= window.top) {
            memory::push(&mut early.tasks, term(node, window.settled()))?;
            if !is_solved[node] {
                memory::push(&mut late.tasks, term(node, window.settled()))?;
            }
        }
        Ok(Self { settled, early, late })
    }
}

/// Whether each of the node's terms is a multiple of one term of an unknown.
fn is_termwise(program: &General, node: usize) -> bool {
    match program.nodes[node].operation {
        Operation::Unknown => true,
        Operation::Derivative(of)
        | Operation::Theta(of)
        | Operation::Scaled { of, power: 1, .. } => is_termwise(program, of),
        _ => false,
    }
}
