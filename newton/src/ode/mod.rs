//! The run-time half of `ode_solver!` and `ode_system!`.
//!
//! The macro compiles an equation to a `Program`, which is plain data, and unless it is large to
//! straight-line code for one term of every node. The drivers here run those.

mod arguments;
mod call;
mod choice;
mod driver;
mod equation;
mod evaluator;
#[cfg(feature = "bigint")]
mod exact;
mod general;
mod grading;
mod integrate;
mod newton;
mod newton_grading;
mod newton_system;
mod online;
mod problem;
mod program;
mod recurrence;
mod routing;
mod solver;
mod start;

pub use choice::Method;
pub use integrate::{Crossing, Integrator, StepControl};
pub use solver::Solver;

/// What the macros' expansions use.
#[doc(hidden)]
pub mod __private {
    pub use super::arguments::{
        Arguments, Given, IsNumber, IsSeries, NoArguments, Probe, ProbeNumber, ProbeSeries,
    };
    pub use super::equation::{Equation, Many, One};
    pub use super::general::program::*;
    pub use super::online::Online;
    pub use super::program::*;
    pub use super::solver::Solver;
    pub use crate::relaxed::{Convolutions, Pair};
    pub use crate::scalars::Elementary;
}
