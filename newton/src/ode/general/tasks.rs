//! The terms that a step of the march computes, in order.

use super::grading::Grading;
use super::linearization::{Linearization, Window};
use super::program::{General, Operation};
use alloc::vec::Vec;
use polymul_core::__private::memory;
use polymul_core::Error;

/// A node's term, by its degree relative to the step.
#[derive(Clone, Copy)]
pub struct Task {
    pub node: usize,
    pub offset: isize,
    /// The step, modulo the period of the symmetry, at which that term may be other than 0.
    pub phase: usize,
}

/// The tasks of a step that finds terms.
#[derive(Default)]
pub struct Round {
    /// All that the residuals need.
    pub windows: Vec<Task>,
    /// The terms that become final and depend on what the step has found.
    pub corrections: Vec<Task>,
    /// The equations whose final terms must then be seen to be 0.
    pub checks: Vec<usize>,
}

#[derive(Default)]
pub struct Tasks {
    /// Every node's term that becomes final, for the steps whose unknowns are known.
    pub settled: Vec<Task>,
    /// For the steps at which some term may be known.
    pub early: Round,
    /// For all later ones. They leave out what is 0 for certain: the derivatives of the terms that are still to be
    /// found, and a residual that has just been solved.
    pub late: Round,
    /// The last step that computes a constant term.
    pub last_start: isize,
}

impl Tasks {
    pub fn new<E>(
        program: &General,
        linearization: &Linearization<E>,
        grading: &Grading,
    ) -> Result<Self, Error> {
        let Linearization { windows, levels, .. } = linearization;
        let mut tasks = Self::default();
        let mut is_solved = memory::filled(false, windows.len())?;
        for (equation, (own, &level)) in program.equations.iter().zip(levels).enumerate() {
            is_solved[own.node] = windows[own.node].settled() == level;
            memory::push(&mut tasks.early.checks, equation)?;
            if !is_solved[own.node] {
                memory::push(&mut tasks.late.checks, equation)?;
            }
        }
        for (node, &window) in windows.iter().enumerate() {
            tasks.add(program, grading, node, window, is_solved[node])?;
        }
        tasks.last_start = tasks.settled.iter().map(|task| -task.offset).max().unwrap_or(0);
        Ok(tasks)
    }

    fn add(
        &mut self,
        program: &General,
        grading: &Grading,
        node: usize,
        window: Window,
        is_solved: bool,
    ) -> Result<(), Error> {
        let partner = match program.nodes[node].operation {
            Operation::Unknown | Operation::Series(_) | Operation::Sum([]) => return Ok(()),
            Operation::Growth { partner, .. } => partner,
            _ => node,
        };
        let task = |node: usize, offset: isize| Task {
            node,
            offset,
            phase: grading.phase_of(node, offset),
        };
        let settled = task(node, window.settled());
        memory::push(&mut self.settled, settled)?;
        if window.front <= window.top {
            memory::push(&mut self.early.corrections, settled)?;
            if !is_solved {
                memory::push(&mut self.late.corrections, settled)?;
            }
        }
        // A sine and the cosine after it go degree by degree together.
        for offset in window.settled()..=window.top {
            for node in node..=partner {
                memory::push(&mut self.early.windows, task(node, offset))?;
                if offset < window.front || !is_termwise(program, node) {
                    memory::push(&mut self.late.windows, task(node, offset))?;
                }
            }
        }
        Ok(())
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
