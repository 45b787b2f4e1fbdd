//! The choice between the two methods.

use super::program::{NewtonStep, Program};
use polymul_core::__private::{Thresholds, errors};
use polymul_core::Error;

/// How an equation is solved. In an exact ring the result is the same either way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The faster one for this equation, ring and length, or a linear recurrence where that is faster
    /// still; in floats, the accurate `Relaxed`.
    #[default]
    Auto,
    /// Doubles the number of terms at each step, from a few found one by one. It takes a
    /// polynomial equation of order 0 or 1, or a polynomial system, from a regular start.
    Newton,
    /// Finds one term at a time, with relaxed products. It takes every equation.
    Relaxed,
}

impl Method {
    /// Refuses a method that cannot take the equation.
    pub(super) fn check(self, program: &Program) -> Result<(), Error> {
        match (self, program.newton) {
            (Self::Newton, Err(reason)) => Err(errors::unsupported_method("Newton", reason)),
            _ => Ok(()),
        }
    }

    /// The step of Newton's method, if that is the one to use.
    pub(super) fn newton_step<'p>(
        self,
        program: &'p Program<'p>,
        size: Size,
    ) -> Option<&'p NewtonStep<'p>> {
        program.newton.as_ref().ok().filter(|step| match self {
            Self::Auto => program.is_single && prefers_newton(program, step, size),
            Self::Newton => true,
            Self::Relaxed => false,
        })
    }
}

/// What the choice depends on, beside the equation.
#[derive(Clone, Copy)]
pub(super) struct Size {
    pub len: usize,
    /// That of the solution's symmetry, or 1.
    pub period: usize,
    pub thresholds: Thresholds,
    pub longest_march: usize,
}

/// Whether Newton's method is expected to be the faster one.
///
/// The relaxed method pays several plain products for each of the equation's own, and is linear if
/// there is none. Newton's pays about one for each, and for order 1 several more for its linear step,
/// unless most of the terms are marched.
fn prefers_newton(program: &Program, step: &NewtonStep, size: Size) -> bool {
    let Size { len, period, thresholds, longest_march } = size;
    let terms = len / period;
    // The relaxed method visits the degrees that a symmetry skips too, so they count for something.
    let effort = if period > 1 { terms + terms / 2 } else { terms };
    match program.product_count() {
        0 => false,
        1 if step.orders[0] > 0 && terms > Thresholds::mostly_marched(longest_march) => {
            len >= thresholds.newton_single
        }
        1 if step.orders[0] > 0 => effort >= thresholds.newton_marched,
        // The threshold is measured on three products; with fewer, Newton's start pays off later.
        1 => effort >= thresholds.newton.saturating_mul(3) / 2,
        2 => effort >= thresholds.newton.saturating_mul(5) / 4,
        _ => effort >= thresholds.newton,
    }
}
