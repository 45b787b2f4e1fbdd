//! The settings of an integration.

use alloc::format;
use polymul_core::__private::{Backend, errors};
use polymul_core::Error;

/// The order at machine precision.
pub const USUAL_ORDER: usize = 20;

/// The order at the least tolerance.
pub const MAX_ORDER: usize = 30;

const LEAST_TOLERANCE: f64 = 1e-25;

/// How an [`Integrator`](super::Integrator) chooses its steps. The settings are checked when they are used.
#[derive(Clone, Copy, Debug, PartialEq)]
#[must_use]
pub struct StepControl {
    pub(super) tolerance: f64,
    pub(super) max_steps: u64,
    pub(super) longest_step: f64,
    pub(super) backend: Option<Backend>,
}

impl StepControl {
    /// Machine precision, at most 10^8 steps, and steps of any length.
    pub const fn new() -> Self {
        Self {
            tolerance: f64::EPSILON,
            max_steps: 100_000_000,
            longest_step: f64::INFINITY,
            backend: None,
        }
    }

    /// The error allowed to one step, from 1e-25 to below 1. It is relative to the largest value of the state, and
    /// absolute while that is below 1.
    pub const fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance, ..self }
    }

    /// The most steps that one call may take for one state.
    pub const fn max_steps(self, max_steps: u64) -> Self {
        Self { max_steps, ..self }
    }

    /// Keeps the steps from passing over a pulse that is too narrow to show in the series before it.
    pub const fn longest_step(self, longest_step: f64) -> Self {
        Self { longest_step, ..self }
    }

    /// Caps the instruction set, for tests.
    #[doc(hidden)]
    pub const fn with_backend(self, backend: Backend) -> Self {
        Self { backend: Some(backend), ..self }
    }

    /// Checks the settings, and gives Jorba and Zou's order.
    pub(super) fn order(&self) -> Result<usize, Error> {
        let Self { tolerance, longest_step, .. } = *self;
        let fault = if !(LEAST_TOLERANCE..1.0).contains(&tolerance) {
            format!("the tolerance is {tolerance:?}; give one from {LEAST_TOLERANCE:?} to below 1")
        } else if longest_step.is_nan() || longest_step <= 0.0 {
            format!(
                "the longest step is {longest_step:?}; give a positive one, whichever way the time runs"
            )
        } else {
            return Ok((libm::ceil(1.0 - libm::log(tolerance) / 2.0) as usize).max(2));
        };
        Err(errors::cannot_integrate(fault))
    }
}

impl Default for StepControl {
    fn default() -> Self {
        Self::new()
    }
}
