//! The solver's methods that integrate.

use super::batch::integrate_many;
use super::control::StepControl;
use super::integrator::Integrator;
use crate::ode::arguments::Arguments;
use crate::ode::equation::{Equation, Many, Moved, One};
use crate::ode::solver::Solver;
use crate::ode::start::Inputs;
use core::ops::Range;
use polymul_core::Error;

fn inputs<'a>(arguments: &'a impl Arguments<f64>, initial: &'a [f64]) -> Inputs<'a, f64> {
    Inputs {
        scalars: arguments.scalars(),
        series: arguments.series(),
        initial,
        point: arguments.point(),
    }
}

/// Single equations and systems have these alike.
macro_rules! integration {
    () => {
        /// An integrator in `f64`, from these initial values at time 0, or at the point of `at` or of the conditions
        /// in the text. A series argument is a polynomial in the time.
        ///
        /// # Errors
        ///
        /// The initial values are refused as by `solve`, the start is not regular, or the equation has an
        /// integral or a substitution.
        pub fn integrator(&self, initial: &[f64]) -> Result<Integrator<Moved<D>>, Error> {
            self.integrator_with(initial, StepControl::new())
        }

        /// The same with other settings.
        ///
        /// # Errors
        ///
        /// As for `integrator`, or a setting is out of its range.
        pub fn integrator_with(
            &self,
            initial: &[f64],
            control: StepControl,
        ) -> Result<Integrator<Moved<D>>, Error> {
            Integrator::new(inputs(&self.arguments, initial), control)
        }

        /// Takes each of the states, which lie end to end, from `times.start` to `times.end`, forwards or backwards.
        /// A state is the initial values, without a highest derivative that may be left out.
        ///
        /// Each state has a vector lane and steps of its own. With the feature `parallel` they are also shared among
        /// rayon's threads.
        ///
        /// # Errors
        ///
        /// [`Error::FailedStates`] lists the states that did not get there; each is left at its last good value,
        /// and the others are at the end. Any other error but a lack of memory leaves all of them as they were.
        pub fn integrate_many(&self, states: &mut [f64], times: Range<f64>) -> Result<(), Error> {
            self.integrate_many_with(states, times, StepControl::new())
        }

        /// The same with other settings.
        ///
        /// # Errors
        ///
        /// As for `integrate_many`.
        pub fn integrate_many_with(
            &self,
            states: &mut [f64],
            times: Range<f64>,
            control: StepControl,
        ) -> Result<(), Error> {
            integrate_many::<Moved<D>>(inputs(&self.arguments, &[]), states, times, control)
        }
    };
}

impl<D: Equation, A: Arguments<f64>, K> Solver<One<D>, A, K> {
    integration!();
}

impl<D: Equation, A: Arguments<f64>, K, const N: usize> Solver<Many<D, N>, A, K> {
    integration!();
}
