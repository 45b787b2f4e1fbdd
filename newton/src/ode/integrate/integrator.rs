//! One orbit.

use super::control::{MAX_ORDER, StepControl};
use super::crossing::{Crossing, Sample, Search, Terms};
use super::flow::{Flow, Prepared};
use super::initial::{columns_of, first_columns, shown_slots};
use super::stepper::Stepper;
use crate::ode::equation::Equation;
use crate::ode::routing::conditions_in_text;
use crate::ode::start::Inputs;
use crate::scalars::check_finite;
use alloc::format;
use alloc::vec::Vec;
use polymul_core::__private::{OnFloats, Reals, errors, memory};
use polymul_core::{Error, F64};

/// A solution that is followed through time by Taylor series, from [`Solver::integrator`](crate::ode::Solver).
///
/// It takes whole steps, and reads the state at any time from the polynomial of the step that holds it. So the times
/// that you ask for do not change the orbit. It allocates nothing after it is made, unless it fails; it then stays
/// at its last good state.
///
/// Its type holds the compiled equation and cannot be written out; let it be inferred.
#[derive(Clone, Debug)]
pub struct Integrator<D> {
    flow: Flow<D>,
    stepper: Stepper<f64>,
    /// The column of each value of `state`.
    columns: Vec<usize>,
    state: Vec<f64>,
    time: f64,
    /// How far `time` is into the planned step, if there is one.
    offset: Option<f64>,
    steps: u64,
}

impl<D: Equation> Integrator<D> {
    pub(super) fn new(inputs: Inputs<'_, f64>, control: StepControl) -> Result<Self, Error> {
        let conditions = conditions_in_text(&F64, D::PROGRAM, inputs)?;
        let time = D::PROGRAM
            .conditions
            .point
            .map(|point| conditions[point])
            .or(inputs.point.copied())
            .unwrap_or(0.0);
        let flow = Flow::<D>::new(inputs, control)?;
        let values = first_columns(&flow, inputs, &conditions, time)?;
        let columns = columns_of(&flow.prepared, shown_slots(D::PROGRAM, inputs.initial.len()))?;
        let state = memory::collect(columns.iter().map(|&column| values[column]))?;
        let stepper = Load { flow: &flow, time, values: &values }.on_floats(control.backend)?;
        Ok(Self { flow, stepper, columns, state, time, offset: None, steps: 0 })
    }

    /// The time that has been reached.
    #[must_use]
    pub fn time(&self) -> f64 {
        self.time
    }

    /// The state at that time, laid out as the initial values are. Unknowns of order 0 that were left out of those
    /// have their places in it.
    #[must_use]
    pub fn state(&self) -> &[f64] {
        &self.state
    }

    /// The number of steps so far.
    #[must_use]
    pub fn steps(&self) -> u64 {
        self.steps
    }

    /// Goes to a time, forwards or backwards.
    ///
    /// # Errors
    ///
    /// The time is not finite, a singularity is in the way, or the steps run out.
    pub fn advance_to(&mut self, time: f64) -> Result<(), Error> {
        check_time(time, time.is_finite())?;
        self.advance(time, &[], self.last_step_allowed()).map(drop)
    }

    /// Goes towards a time, which may be infinite, and stops at the first crossing on the way. Returns its position
    /// in `crossings`, or `None` at the end. Of two at the same instant, only the first is reported.
    ///
    /// # Errors
    ///
    /// As for `advance_to`; or a crossing has an index past the state, or a level that is not finite.
    pub fn advance_until(
        &mut self,
        time: f64,
        crossings: &[Crossing],
    ) -> Result<Option<usize>, Error> {
        check_time(time, time.is_finite() || (time.is_infinite() && !crossings.is_empty()))?;
        let width = self.state.len();
        if let Some(Crossing { index, level, .. }) =
            crossings.iter().find(|own| own.index >= width || !own.level.is_finite())
        {
            return Err(errors::cannot_integrate(format!(
                "a crossing has the index {index} and the level {level}; give an index below {width} and a finite level"
            )));
        }
        self.advance(time, crossings, self.last_step_allowed())
    }

    /// Goes to each time in turn, and writes the states end to end.
    ///
    /// # Errors
    ///
    /// As for `advance_to`; the states before the failure are then written. Or `states` has the wrong length.
    pub fn sample(&mut self, times: &[f64], states: &mut [f64]) -> Result<(), Error> {
        let (width, last_step) = (self.state.len(), self.last_step_allowed());
        if times.len().checked_mul(width) != Some(states.len()) {
            return Err(errors::shape_mismatch(format!(
                "there are {} times and a state has {width} values, but there is room for {}",
                times.len(),
                states.len()
            )));
        }
        check_finite(&F64, times, &"the times")?;
        for (&time, state) in times.iter().zip(states.chunks_exact_mut(width)) {
            self.advance(time, &[], last_step)?;
            state.copy_from_slice(&self.state);
        }
        Ok(())
    }

    fn last_step_allowed(&self) -> u64 {
        self.steps.saturating_add(self.flow.prepared.control.max_steps)
    }

    fn advance(
        &mut self,
        end: f64,
        crossings: &[Crossing],
        last_step: u64,
    ) -> Result<Option<usize>, Error> {
        if end == self.time {
            return Ok(None);
        }
        let backend = self.flow.prepared.control.backend;
        Advance { orbit: self, end, crossings, last_step }.on_floats(backend)
    }

    /// Sets the state to that at an offset into the planned step.
    #[inline(always)]
    fn show<F: Reals<Value = f64>>(&mut self, reals: F, offset: f64) {
        let (layout, order) = (self.flow.layout(), self.flow.prepared.order);
        for (value, &column) in self.state.iter_mut().zip(&self.columns) {
            *value = self.stepper.value_at(reals, &layout, order, column, offset);
        }
        (self.time, self.offset) = (self.stepper.time_at(reals, offset), Some(offset));
    }

    /// Falls back to the state at the start of a step that could not be planned, or is one too many.
    #[cold]
    fn stop<F: Reals<Value = f64>>(&mut self, error: Error) -> Error {
        let layout = self.flow.layout();
        for (value, &column) in self.state.iter_mut().zip(&self.columns) {
            *value = self.stepper.value::<F>(&layout, 0, column);
        }
        self.time = self.stepper.time::<F>(0);
        error
    }

    /// The first crossing between two offsets, from the state that is shown.
    #[inline(never)]
    fn first_crossing<F: Reals<Value = f64>>(
        &self,
        reals: F,
        crossings: &[Crossing],
        from: f64,
        mut to: f64,
    ) -> Option<Event> {
        let (layout, order, mut event) = (self.flow.layout(), self.flow.prepared.order, None);
        for (position, crossing) in crossings.iter().enumerate() {
            let column = self.columns[crossing.index];
            let mut terms: Terms = [0.0; MAX_ORDER + 1];
            (0..=order)
                .for_each(|degree| terms[degree] = self.stepper.term(&layout, degree, column));
            let value_at = |offset| {
                reals.enter(
                    #[inline(always)]
                    || self.stepper.value_at(reals, &layout, order, column, offset),
                )
            };
            let search = Search { crossing, terms: &terms[..=order], value_at: &value_at };
            let found = search.first(
                Sample { offset: from, value: self.state[crossing.index] },
                Sample { offset: to, value: value_at(to) },
            );
            if let Some(offset) = found.filter(|&offset| event.is_none() || offset != to) {
                (event, to) = (Some(Event { position, offset }), offset);
            }
        }
        event
    }
}

struct Event {
    /// Among the crossings.
    position: usize,
    offset: f64,
}

pub fn check_time(time: f64, is_allowed: bool) -> Result<(), Error> {
    if is_allowed {
        Ok(())
    } else {
        Err(errors::not_finite("the time".into(), format!("{time}"), "give a finite number"))
    }
}

/// Gives the stepper at the start.
struct Load<'a, D> {
    flow: &'a Flow<D>,
    time: f64,
    values: &'a [f64],
}

impl<D: Equation> OnFloats for Load<'_, D> {
    type Output = Result<Stepper<f64>, Error>;

    fn run<F: Reals<Value = f64>>(self, _: F) -> Self::Output {
        let mut stepper = Stepper::new::<F, D>(self.flow)?;
        stepper.load::<F>(0, self.time, self.values);
        Ok(stepper)
    }
}

struct Advance<'a, D> {
    orbit: &'a mut Integrator<D>,
    end: f64,
    crossings: &'a [Crossing],
    last_step: u64,
}

impl<D: Equation> OnFloats for Advance<'_, D> {
    type Output = Result<Option<usize>, Error>;

    fn run<F: Reals<Value = f64>>(self, reals: F) -> Self::Output {
        reals.enter(
            #[inline(always)]
            move || self.steps(reals),
        )
    }
}

impl<D: Equation> Advance<'_, D> {
    #[inline(always)]
    fn steps<F: Reals<Value = f64>>(self, reals: F) -> Result<Option<usize>, Error> {
        let Self { orbit, end, crossings, last_step } = self;
        let (layout, direction) = (orbit.flow.layout(), if end > orbit.time { 1.0 } else { -1.0 });
        if let Some(offset) = orbit.offset.take_if(|_| orbit.stepper.step * direction < 0.0) {
            orbit.stepper.aim(reals, &orbit.flow, offset);
            orbit.stepper.take(reals, &layout);
        }
        loop {
            let from = orbit.offset.unwrap_or(0.0);
            if orbit.offset.take().is_none() {
                let Prepared { control, order, .. } = orbit.flow.prepared;
                if orbit.stepper.plan(reals, &orbit.flow, direction) != 0.0 {
                    return Err(orbit.stop::<F>(orbit.stepper.singularity::<F>(&layout, order, 0)));
                } else if orbit.steps == last_step {
                    return Err(
                        orbit.stop::<F>(orbit.stepper.too_many_steps::<F>(control.max_steps, 0))
                    );
                }
                orbit.steps += 1;
            }
            let rest = orbit.stepper.offset_of(reals, end);
            let arrives = rest * direction <= orbit.stepper.step * direction;
            if arrives || !crossings.is_empty() {
                let to = if arrives { rest } else { orbit.stepper.step };
                let event = orbit.first_crossing(reals, crossings, from, to);
                orbit.show(reals, event.as_ref().map_or(to, |event| event.offset));
                if let Some(event) = event {
                    return Ok(Some(event.position));
                } else if arrives {
                    orbit.time = end;
                    return Ok(None);
                }
                orbit.offset = None;
            }
            orbit.stepper.take(reals, &layout);
        }
    }
}
