//! The run-time half of `ode_solver!` and `ode_system!`.
//!
//! The macro compiles an equation to a `Program`, which is plain data, and unless it is large to
//! straight-line code for one term of every node. The drivers here run those. `parsed` makes the same
//! program at run time.

mod arguments;
mod call;
mod choice;
mod code;
mod driver;
mod equation;
mod evaluator;
#[cfg(feature = "bigint")]
mod exact;
mod general;
mod grading;
mod integrate;
mod march;
mod march_plan;
mod newton;
mod newton_grading;
mod newton_system;
mod online;
#[cfg(feature = "parse")]
mod parsed;
mod precompiled;
mod problem;
mod program;
mod quoted;
mod recurrence;
mod routing;
mod solver;
mod start;

pub use choice::Method;
pub use integrate::{Crossing, Integrator, StepControl};
#[cfg(feature = "parse")]
pub use parsed::Equation;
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
    #[cfg(feature = "parse")]
    pub use super::parsed::{exact_number, number_in_ring};
    pub use super::program::*;
    pub use super::quoted::Quoted;
    pub use super::solver::Solver;
    pub use crate::relaxed::{Convolutions, Pair};
    pub use crate::scalars::Elementary;
}
