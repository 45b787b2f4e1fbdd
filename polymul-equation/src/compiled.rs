//! An equation after the passes that analyse it.

use crate::graph::dag::Problem;
use crate::graph::{build, chains};
use crate::holonomic::{self, Recurrence};
use crate::newton::{differentiate, slots, windows};
use crate::relaxed::schedule;
use crate::syntax::{Fault, Parsed};

pub struct Compiled {
    pub problem: Problem,
    pub online: schedule::Schedule,
    /// Or why Newton's method cannot take the equation.
    pub newton: Result<slots::Evaluator, &'static str>,
    pub recurrence: Option<Recurrence>,
}

impl Compiled {
    pub fn new(parsed: &Parsed) -> Result<Self, Fault> {
        let mut problem = chains::chains(build::build(parsed)?);
        let online = schedule::schedule(&mut problem, parsed)?;
        let newton = differentiate::linearize(&mut problem).map(|linearized| {
            let windows = windows::windows(&problem.dag, &linearized);
            slots::allocate(&problem.dag, linearized, windows)
        });
        let recurrence = holonomic::recurrence(&mut problem);
        Ok(Self { problem, online, newton, recurrence })
    }
}
