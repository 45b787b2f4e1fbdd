//! The terms that a step of the march computes, in order.

use super::linearization::Window;
use super::program::{General, Operation};
use alloc::vec::Vec;
use polymul_core::__private::memory;
use polymul_core::Error;

/// A node's term, by its degree relative to the step.
#[derive(Clone, Copy)]
pub struct Task {
    pub node: usize,
    pub offset: isize,
}

#[derive(Default)]
pub struct Tasks {
    /// Every node's term that becomes final, for the steps whose unknowns are known.
    pub settled: Vec<Task>,
    /// All that the residuals need.
    pub windows: Vec<Task>,
    /// The terms that become final and depend on what the step has found.
    pub corrections: Vec<Task>,
}

impl Tasks {
    pub fn new(program: &General, windows: &[Window]) -> Result<Self, Error> {
        let mut tasks = Self::default();
        for (node, (step, window)) in program.nodes.iter().zip(windows).enumerate() {
            let partner = match step.operation {
                Operation::Unknown | Operation::Series(_) | Operation::Sum([]) => continue,
                Operation::Growth { partner, .. } => partner,
                _ => node,
            };
            let settled = Task { node, offset: window.settled() };
            memory::push(&mut tasks.settled, settled)?;
            if window.front <= window.top {
                memory::push(&mut tasks.corrections, settled)?;
            }
            // A sine and the cosine after it go degree by degree together.
            for offset in window.settled()..=window.top {
                for node in node..=partner {
                    memory::push(&mut tasks.windows, Task { node, offset })?;
                }
            }
        }
        Ok(tasks)
    }
}
