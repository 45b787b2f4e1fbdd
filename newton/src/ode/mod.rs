//! The run-time half of `ode_solver!` and `ode_system!`.
//!
//! The macro compiles an equation to an `Equation`: straight-line code for its values at x = 0,
//! for one term of every node, and for one step of Newton's method. The drivers here call it.

mod arguments;
mod choice;
mod equation;
mod evaluator;
mod newton;
mod online;
mod solver;
mod start;

pub use solver::{Method, Solver};

/// What the macros' expansions use.
#[doc(hidden)]
pub mod __private {
    pub use super::arguments::{
        Arguments, Given, IsNumber, IsSeries, NoArguments, Probe, ProbeNumber, ProbeSeries,
    };
    pub use super::equation::{Check, Equation, Highest, Many, NewtonShape, One, Shape};
    pub use super::evaluator::{Begin, End, Monomial, Source, Step, Summand};
    pub use super::online::Online;
    pub use super::solver::Solver;
    pub use super::start::Start;
    pub use crate::relaxed::{Convolutions, Pair};
}
