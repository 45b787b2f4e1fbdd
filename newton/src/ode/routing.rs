//! What a call needs before a method can start: the point, the initial values in the text, those that are
//! forced, and the choice of the general method.

use super::choice::Method;
use super::driver::{Driver, longest};
use super::general::{self, Known};
use super::program::{Program, Slot};
use super::start::{Inputs, assign, check_arguments, start};
use crate::scalars::{Divisor, check_result};
use alloc::vec::Vec;
use polymul_core::__private::{FastPaths, errors, memory};
use polymul_core::{Error, Multiplier, Ring, Workspace};

/// The point of expansion, and the series arguments in powers of the distance from it.
pub struct Origin<E> {
    point: Option<E>,
    series: Vec<Vec<E>>,
    /// The values of the scalars of the conditions in the text.
    conditions: Vec<E>,
}

pub enum Route<E> {
    /// The start is regular at these initial values.
    Regular(Vec<E>),
    /// With the error to give if the general method has nothing better to say.
    General(Known<E>, Option<Error>),
}

impl<R: Ring, K: Multiplier> Driver<'_, R, K> {
    /// Calls `body` with the inputs at the point of expansion, and with the route for them.
    pub fn with_route<T>(
        &self,
        inputs: Inputs<'_, R::Elem>,
        body: impl FnOnce(Inputs<'_, R::Elem>, Route<R::Elem>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        self.method.check(self.code.program)?;
        let origin = self.origin(inputs)?;
        let shifted = memory::collect(origin.series.iter().map(Vec::as_slice))?;
        let series = if origin.point.is_some() { &shifted } else { inputs.series };
        let inputs = Inputs { series, point: origin.point.as_ref(), ..inputs };
        body(inputs, self.route(inputs, &origin)?)
    }

    pub fn run_route(
        &self,
        inputs: Inputs<'_, R::Elem>,
        route: &Route<R::Elem>,
        out: &mut [&mut [R::Elem]],
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        match route {
            Route::Regular(initial) => {
                self.run_regular(Inputs { initial, ..inputs }, out, workspace)
            }
            Route::General(given, None) if self.method == Method::Newton => {
                let (ring, program) = (self.polys.ring, self.code.program);
                let mut scalars = ring.fast_paths().zeros(program.scalars.len())?;
                assign(ring, program.scalars, &mut scalars, inputs)?;
                let start = |out: &mut [&mut [R::Elem]], workspace: &mut Workspace<R::Elem>| {
                    self.run_general(inputs, given, out, workspace)
                };
                self.continue_by_newton(&start, &scalars, inputs.series, out, workspace)?;
                out.iter().try_for_each(|out| check_result(ring, out))
            }
            Route::General(given, fallback) => self
                .run_general(inputs, given, out, workspace)
                .map_err(|error| match (&error, fallback) {
                    (Error::OutOfMemory { .. } | Error::Undetermined { .. }, _) | (_, None) => {
                        error
                    }
                    (_, Some(fallback)) => fallback.clone(),
                }),
        }
    }

    fn run_general(
        &self,
        inputs: Inputs<'_, R::Elem>,
        given: &Known<R::Elem>,
        out: &mut [&mut [R::Elem]],
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let Some(solve) = self.general else {
            let (initial, count) =
                (&self.code.program.initial, given.iter().flatten().flatten().count());
            return Err(errors::initial_value_count(
                count,
                initial.count,
                initial.expected.for_error(),
            ));
        };
        let solved = self.with_general_problem(inputs, longest(out), |problem| {
            solve(problem, self.polys, given, out, workspace)
        });
        solved.map(Option::unwrap_or_default)
    }

    /// `None` if the equation has no form for the general method.
    pub fn with_general_problem<T>(
        &self,
        inputs: Inputs<'_, R::Elem>,
        len: usize,
        body: impl FnOnce(&general::Problem<'_, R>) -> Result<T, Error>,
    ) -> Result<Option<T>, Error> {
        let (ring, Some(program)) = (self.polys.ring, &self.code.program.general) else {
            return Ok(None);
        };
        let mut scalars = ring.fast_paths().zeros(program.scalars.len())?;
        assign(ring, program.scalars, &mut scalars, inputs)?;
        body(&general::Problem { ring, program, scalars: &scalars, series: inputs.series, len })
            .map(Some)
    }

    fn origin(&self, inputs: Inputs<'_, R::Elem>) -> Result<Origin<R::Elem>, Error> {
        let (ring, program) = (self.polys.ring, self.code.program);
        let conditions = conditions_in_text(ring, program, inputs)?;
        if let Some(reason) = program.refusal {
            return Err(errors::unsupported_point(reason));
        }
        let point = program
            .conditions
            .point
            .map(|point| &conditions[point])
            .or(inputs.point)
            .map(|point| ring.canonical(point));
        let mut series = Vec::new();
        if let Some((shift, point)) = self.shift.zip(point.as_ref()) {
            for given in inputs.series {
                memory::push(&mut series, shift(ring, given, point)?.into_vec())?;
            }
        }
        Ok(Origin { point, series, conditions })
    }

    fn route(
        &self,
        inputs: Inputs<'_, R::Elem>,
        origin: &Origin<R::Elem>,
    ) -> Result<Route<R::Elem>, Error> {
        let program = self.code.program;
        if program.conditions.values.is_empty() {
            return self.route_of_list(inputs);
        } else if !inputs.initial.is_empty() {
            return Err(errors::initial_value_count(
                inputs.initial.len(),
                0,
                "0, since the text has them",
            ));
        }
        let value_of = |slot: &Slot| {
            program
                .conditions
                .values
                .iter()
                .find(|own| own.slot == *slot)
                .map(|own| origin.conditions[own.value].clone())
        };
        let mut list = memory::with_capacity(program.initial.count)?;
        list.extend(program.initial.layouts[0].iter().map_while(value_of));
        if program.is_regular
            && list.len() == program.conditions.values.len()
            && list.len() >= program.initial.fewest()
        {
            return self.route_of_list(Inputs { initial: &list, ..inputs });
        }
        let conditions =
            program.conditions.values.iter().map(|own| (own.slot, &origin.conditions[own.value]));
        self.completed(inputs, self.coefficients(conditions)?, None)
    }

    /// A regular start keeps its own errors.
    fn route_of_list(&self, inputs: Inputs<'_, R::Elem>) -> Result<Route<R::Elem>, Error> {
        let (program, count) = (self.code.program, inputs.initial.len());
        if !program.is_regular {
            return Ok(Route::General(self.listed(inputs.initial)?, None));
        }
        let Err(error) = self.try_start(inputs) else {
            return memory::collect(inputs.initial.iter().cloned()).map(Route::Regular);
        };
        let is_too_few =
            matches!(error, Error::InitialValueCount { .. }) && count < program.initial.count;
        let first =
            Inputs { initial: &inputs.initial[..count.min(program.initial.count)], ..inputs };
        match self.try_start(first) {
            _ if program.general.is_none() => Err(error),
            _ if is_too_few => self
                .listed(inputs.initial)
                .and_then(|given| self.completed(inputs, given, Some(error))),
            Err(cause) if self.is_singular(&cause) => {
                let fallback = (!matches!(cause, Error::SingularStart { .. })).then_some(cause);
                Ok(Route::General(self.listed(inputs.initial)?, fallback))
            }
            _ => Err(error),
        }
    }

    /// Whether the general method may get past this error of a regular start.
    fn is_singular(&self, error: &Error) -> bool {
        self.method != Method::Newton
            && match error {
                Error::SingularStart { slope, .. } => slope.is_empty(),
                Error::NotInvertible { value, .. } => value == "0",
                _ => false,
            }
    }

    fn try_start(&self, inputs: Inputs<'_, R::Elem>) -> Result<(), Error> {
        let (ring, program) = (self.polys.ring, self.code.program);
        start(ring, program, &mut ring.fast_paths().zeros(program.scalars.len())?, inputs)
    }

    /// Finds the values of a regular start that were left out. If they are not forced, that is `too_few`.
    fn completed(
        &self,
        inputs: Inputs<'_, R::Elem>,
        given: Known<R::Elem>,
        too_few: Option<Error>,
    ) -> Result<Route<R::Elem>, Error> {
        let (ring, program) = (self.polys.ring, self.code.program);
        if !program.is_regular {
            return Ok(Route::General(given, None));
        }
        let slots = program.initial.layouts[0];
        let len = slots.iter().map(|slot| slot.order + 1).max().unwrap_or(0);
        let mut terms = ring.fast_paths().zeros(len * program.unknowns.len())?;
        let solved = self.run_general(
            inputs,
            &given,
            &mut memory::collect(terms.chunks_mut(len))?,
            &mut Workspace::new(),
        );
        match (solved, too_few) {
            (Ok(()), _) => {}
            (Err(Error::Undetermined { .. }), Some(too_few)) => return Err(too_few),
            (Err(error), _) => return Err(error),
        }
        let derivative = |slot: &Slot| {
            ring.mul(&terms[slot.unknown * len + slot.order], &factorial(ring, slot.order))
        };
        let list = memory::collect(slots.iter().map(derivative))?;
        match self.try_start(Inputs { initial: &list, ..inputs }) {
            Ok(()) => Ok(Route::Regular(list)),
            Err(error) if self.is_singular(&error) => Ok(Route::General(given, None)),
            Err(error) => Err(error),
        }
    }

    /// One equation takes any number of values, and a system one of its layouts.
    fn listed(&self, values: &[R::Elem]) -> Result<Known<R::Elem>, Error> {
        let initial = &self.code.program.initial;
        if self.code.program.is_single {
            return self.coefficients(
                values.iter().enumerate().map(|(order, value)| (Slot { unknown: 0, order }, value)),
            );
        }
        match initial.layouts.iter().find(|layout| layout.len() == values.len()) {
            Some(layout) => self.coefficients(layout.iter().copied().zip(values)),
            None => Err(errors::initial_value_count(
                values.len(),
                initial.count,
                initial.expected.for_error(),
            )),
        }
    }

    /// From derivatives to coefficients.
    fn coefficients<'b>(
        &self,
        values: impl Iterator<Item = (Slot, &'b R::Elem)>,
    ) -> Result<Known<R::Elem>, Error>
    where
        R::Elem: 'b,
    {
        let (ring, program) = (self.polys.ring, self.code.program);
        let unknowns =
            program.general.map_or(program.unknowns.len(), |general| general.unknowns.len());
        let mut known = memory::filled(Vec::new(), unknowns)?;
        for (Slot { unknown, order }, value) in values {
            let role =
                format_args!("{order}!, by which the initial value of that order is divided,");
            memory::grow(&mut known[unknown], order + 1, None)?;
            known[unknown][order] = Some(
                Divisor::new(ring, &factorial(ring, order), &role)?
                    .divide(ring, ring.canonical(value))?,
            );
        }
        Ok(known)
    }
}

/// Checks the arguments, and gives the values of the conditions' scalars.
pub fn conditions_in_text<R: Ring>(
    ring: &R,
    program: &Program,
    inputs: Inputs<'_, R::Elem>,
) -> Result<Vec<R::Elem>, Error> {
    if inputs.point.is_some() && !program.conditions.values.is_empty() {
        return Err(errors::unsupported_point("the conditions in the text give the point already"));
    }
    check_arguments(ring, program, inputs)?;
    let mut conditions = ring.fast_paths().zeros(program.conditions.scalars.len())?;
    assign(ring, program.conditions.scalars, &mut conditions, inputs)?;
    Ok(conditions)
}

fn factorial<R: Ring>(ring: &R, order: usize) -> R::Elem {
    (2..=order).fold(ring.one(), |product, factor| ring.mul(&product, &ring.int(factor as i64)))
}
