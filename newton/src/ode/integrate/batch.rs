//! Many orbits, one to a lane. A lane that ends takes the next state.

use super::control::StepControl;
use super::flow::Flow;
use super::initial::{columns_of, first_columns, shown_slots};
use super::integrator::check_time;
use super::stepper::Stepper;
use crate::ode::equation::Equation;
use crate::ode::program::Program;
use crate::ode::start::{Inputs, check_arguments};
use crate::scalars::check_finite;
use alloc::format;
use alloc::vec::Vec;
use core::ops::Range;
use polymul_core::__private::{OnFloats, OnLanes, Reals, errors, memory};
use polymul_core::{Error, F64};

/// Each state that failed, by its number.
type Failures = Vec<(usize, Error)>;

/// A thread gets at least this many states, so that its lanes stay full.
#[cfg(feature = "parallel")]
const LEAST_SHARE: usize = 32;

pub fn integrate_many<D: Equation>(
    inputs: Inputs<'_, f64>,
    states: &mut [f64],
    times: Range<f64>,
    control: StepControl,
) -> Result<(), Error> {
    [times.start, times.end].into_iter().try_for_each(|time| check_time(time, time.is_finite()))?;
    if !D::PROGRAM.conditions.values.is_empty()
        || inputs.point.is_some_and(|&point| point != times.start)
    {
        let reason = "`integrate_many` starts from its own states and time, so leave out the conditions in the text and `at`";
        return Err(errors::cannot_integrate(reason.into()));
    }
    check_arguments(&F64, D::PROGRAM, inputs)?;
    let flow = Flow::<D>::new(inputs, control)?;
    let columns = columns_of(&flow.prepared, shown_slots(D::PROGRAM, 0))?;
    if !states.len().is_multiple_of(columns.len()) {
        return Err(errors::shape_mismatch(format!(
            "there are {} values, which is no whole number of states of {}",
            states.len(),
            columns.len()
        )));
    }
    let failures = Batch { flow: &flow, inputs, columns: &columns, times }.share_out(0, states)?;
    if failures.is_empty() { Ok(()) } else { Err(errors::failed_states(failures)) }
}

struct Batch<'a, D> {
    flow: &'a Flow<D>,
    inputs: Inputs<'a, f64>,
    /// The column of each value of a state.
    columns: &'a [usize],
    times: Range<f64>,
}

impl<D: Equation> Batch<'_, D> {
    /// `first` is the number of the first of these states.
    fn share_out(&self, first: usize, states: &mut [f64]) -> Result<Failures, Error> {
        #[cfg(feature = "parallel")]
        if let count = states.len() / self.columns.len()
            && count >= 2 * LEAST_SHARE
            && rayon::current_num_threads() > 1
        {
            use rayon::prelude::*;
            let each =
                count.div_ceil(4 * rayon::current_num_threads()).next_multiple_of(LEAST_SHARE);
            let shares = states.par_chunks_mut(each * self.columns.len()).enumerate();
            return shares
                .map(|(index, states)| self.run(first + index * each, states))
                .try_reduce(Vec::new, |mut all, mut more| {
                    memory::reserve(&mut all, more.len())?;
                    all.append(&mut more);
                    Ok(all)
                });
        }
        self.run(first, states)
    }

    fn run(&self, first: usize, states: &mut [f64]) -> Result<Failures, Error> {
        let (share, backend) = (
            Share { batch: self, first, states, next: 0, failures: Vec::new() },
            self.flow.prepared.control.backend,
        );
        if const { D::PROGRAM.is_regular } {
            share.on_lanes(backend)
        } else {
            share.on_floats(backend)
        }
    }

    /// Starts a lane, if the state is one that the equations allow.
    fn load<F: Reals>(
        &self,
        stepper: &mut Stepper<F::Value>,
        lane: usize,
        state: &[f64],
    ) -> Result<(), Error> {
        check_finite(&F64, state, &"the initial values")?;
        if const { takes_any_state(D::PROGRAM) } {
            stepper.load::<F>(lane, self.times.start, state);
        } else {
            let values = first_columns(
                self.flow,
                Inputs { initial: state, ..self.inputs },
                &[],
                self.times.start,
            )?;
            stepper.load::<F>(lane, self.times.start, &values);
        }
        Ok(())
    }
}

/// Whether no equation ties the values of a state together.
const fn takes_any_state(program: &Program) -> bool {
    let initial = &program.initial;
    program.is_regular
        && (initial.checks.is_empty() || matches!(initial.highest, Some(own) if own.optional))
}

/// The states of one thread.
struct Share<'a, D> {
    batch: &'a Batch<'a, D>,
    first: usize,
    states: &'a mut [f64],
    /// The first state that no lane has had.
    next: usize,
    failures: Failures,
}

/// What the lanes are doing.
struct Lanes<V> {
    stepper: Stepper<V>,
    /// The state that each has, if any.
    states: Vec<Option<usize>>,
    /// 0 in a lane without one.
    direction: V,
    /// As words.
    steps_left: V,
}

impl<D: Equation> Share<'_, D> {
    fn integrate<F: Reals>(mut self, reals: F) -> Result<Failures, Error> {
        let stepper = Stepper::new::<F, D>(self.batch.flow)?;
        let mut lanes = Lanes {
            stepper,
            states: memory::filled(None, F::LANES)?,
            direction: F::zero(),
            steps_left: F::zero(),
        };
        (0..F::LANES).try_for_each(|lane| self.refill::<F>(&mut lanes, lane))?;
        while lanes.states.iter().any(Option::is_some) {
            let stop = reals.enter(
                #[inline(always)]
                || lanes.step_until_one_stops(reals, self.batch.flow, self.batch.times.end),
            );
            self.settle(reals, &mut lanes, &stop)?;
        }
        self.failures.sort_unstable_by_key(|(state, _)| *state);
        Ok(self.failures)
    }

    /// Takes the planned step, and hands back the states that failed before it or end with it.
    fn settle<F: Reals>(
        &mut self,
        reals: F,
        lanes: &mut Lanes<F::Value>,
        stop: &Stop<F::Value>,
    ) -> Result<(), Error> {
        let (layout, prepared) = (self.batch.flow.layout(), &self.batch.flow.prepared);
        let is_in = |mask: F::Value, lane: usize| F::lane(mask, lane).to_bits() != 0;
        for lane in 0..F::LANES {
            let error = if is_in(stop.is_stuck, lane) {
                lanes.stepper.singularity::<F>(&layout, prepared.order, lane)
            } else if is_in(stop.is_spent, lane) {
                lanes.stepper.too_many_steps::<F>(prepared.control.max_steps, lane)
            } else {
                continue;
            };
            if let Some(state) = self.hand_back::<F>(lanes, lane) {
                memory::push(&mut self.failures, (self.first + state, error))?;
            }
        }
        reals.enter(
            #[inline(always)]
            || lanes.stepper.take(reals, &layout),
        );
        for lane in 0..F::LANES {
            if is_in(stop.arrives, lane) {
                self.hand_back::<F>(lanes, lane);
            }
            if lanes.states[lane].is_none() {
                self.refill::<F>(lanes, lane)?;
            }
        }
        Ok(())
    }

    fn hand_back<F: Reals>(&mut self, lanes: &mut Lanes<F::Value>, lane: usize) -> Option<usize> {
        let (state, Batch { flow, columns, .. }) = (lanes.states[lane].take()?, self.batch);
        for (value, &column) in self.states[state * columns.len()..].iter_mut().zip(*columns) {
            *value = lanes.stepper.value::<F>(&flow.layout(), lane, column);
        }
        Some(state)
    }

    fn refill<F: Reals>(&mut self, lanes: &mut Lanes<F::Value>, lane: usize) -> Result<(), Error> {
        let Batch { flow, columns, times, .. } = self.batch;
        F::set_lane(&mut lanes.direction, lane, 0.0);
        for state in self.states.chunks_exact(columns.len()).skip(self.next) {
            self.next += 1;
            match self.batch.load::<F>(&mut lanes.stepper, lane, state) {
                Err(error @ Error::OutOfMemory { .. }) => return Err(error),
                Err(error) => {
                    memory::push(&mut self.failures, (self.first + self.next - 1, error))?
                }
                Ok(()) if times.start == times.end => {}
                Ok(()) => {
                    lanes.states[lane] = Some(self.next - 1);
                    F::set_lane(
                        &mut lanes.direction,
                        lane,
                        if times.start < times.end { 1.0 } else { -1.0 },
                    );
                    F::set_lane(
                        &mut lanes.steps_left,
                        lane,
                        f64::from_bits(flow.prepared.control.max_steps),
                    );
                    break;
                }
            }
        }
        Ok(())
    }
}

/// Masks of the lanes that stop at the planned step.
struct Stop<V> {
    is_stuck: V,
    is_spent: V,
    arrives: V,
}

impl<V: Copy> Lanes<V> {
    /// Leaves the last step planned, and cut short in the lanes that arrive.
    #[inline(always)]
    fn step_until_one_stops<F: Reals<Value = V>, D: Equation>(
        &mut self,
        reals: F,
        flow: &Flow<D>,
        end: f64,
    ) -> Stop<V> {
        let (zero, one, is_busy) =
            (reals.splat(0.0), reals.splat_bits(1), reals.size(self.direction));
        loop {
            let is_stuck = self.stepper.plan(reals, flow, self.direction);
            let is_spent = reals.if_less_bits([self.steps_left, one], is_busy, zero);
            self.steps_left = reals.sub_bits(self.steps_left, one);
            let (step, rest) = (self.stepper.step, self.stepper.offset_of(reals, reals.splat(end)));
            let falls_short = [reals.size(step), reals.size(rest)];
            let arrives = reals.if_less_bits(falls_short, zero, is_busy);
            if reals.largest_bits(reals.max_bits(reals.max_bits(is_stuck, is_spent), arrives)) != 0
            {
                self.stepper.aim(reals, flow, reals.if_less_bits(falls_short, step, rest));
                return Stop { is_stuck, is_spent, arrives };
            }
            self.stepper.take(reals, &flow.layout());
        }
    }
}

impl<D: Equation> OnLanes for Share<'_, D> {
    type Output = Result<Failures, Error>;

    fn run<F: Reals>(self, reals: F) -> Self::Output {
        self.integrate(reals)
    }
}

impl<D: Equation> OnFloats for Share<'_, D> {
    type Output = Result<Failures, Error>;

    fn run<F: Reals<Value = f64>>(self, reals: F) -> Self::Output {
        self.integrate(reals)
    }
}
