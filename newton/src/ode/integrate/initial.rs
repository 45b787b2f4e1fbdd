//! From the user's initial values to the first columns of a flow.

use super::columns::has_order_zero;
use super::flow::{Flow, Prepared};
use super::layout::{SLOPE, TIME};
use crate::ode::choice::Method;
use crate::ode::driver::Driver;
use crate::ode::equation::Equation;
use crate::ode::program::{Program, Slot};
use crate::ode::start::{Inputs, start};
use crate::poly_ring::PolyRing;
use crate::scalars::check_finite;
use alloc::format;
use alloc::vec::Vec;
use polymul_core::__private::{OnFloats, Reals, errors, memory};
use polymul_core::{Error, F64, Workspace, poly};

/// The values of a state as the user sees it, who has given `count` of them.
pub fn shown_slots(program: &Program<'static>, count: usize) -> &'static [Slot] {
    let layouts = program.initial.layouts;
    match layouts.last() {
        Some(longer) if longer.len() == count && count > program.initial.count => longer,
        _ => &layouts[0][..count.clamp(program.initial.fewest(), program.initial.count)],
    }
}

/// The column of each slot.
pub fn columns_of(prepared: &Prepared, slots: &[Slot]) -> Result<Vec<usize>, Error> {
    let mut columns = memory::with_capacity(slots.len())?;
    for slot in slots {
        columns.push(
            prepared
                .slots()
                .iter()
                .position(|own| own == slot)
                .ok_or_else(|| not_regular("the start"))?,
        );
    }
    Ok(columns)
}

fn not_regular(place: &str) -> Error {
    errors::cannot_integrate(format!(
        "at {place} the equations do not determine their highest derivatives; start at a regular point, with values from `solve`"
    ))
}

/// A value for each of the flow's slots. `conditions` are the scalars of those in the text.
pub fn first_columns<D: Equation>(
    flow: &Flow<D>,
    inputs: Inputs<'_, f64>,
    conditions: &[f64],
    time: f64,
) -> Result<Vec<f64>, Error> {
    if const { D::PROGRAM.is_regular } {
        of_regular(flow, inputs, conditions, time)
    } else {
        of_implicit(flow, inputs, time)
    }
}

fn of_regular<D: Equation>(
    flow: &Flow<D>,
    inputs: Inputs<'_, f64>,
    conditions: &[f64],
    time: f64,
) -> Result<Vec<f64>, Error> {
    let (program, given) = (D::PROGRAM, given_values(D::PROGRAM, inputs.initial, conditions)?);
    check_finite(&F64, inputs.initial, &"the initial values")?;
    let mut values = memory::collect(given.iter().map(|value| value.unwrap_or(f64::NAN)))?;
    // A pass settles each unknown of order 0 whose own terms are settled, and the last undoes the rounding.
    let passes = if given.contains(&None) { program.initial.checks.len() + 1 } else { 0 };
    for _ in 0..passes {
        values.iter_mut().filter(|value| !value.is_finite()).for_each(|value| *value = 1.0);
        let memory =
            Probe { flow, time, values: &values }.on_floats(flow.prepared.control.backend)?;
        for (column, value) in values.iter_mut().enumerate() {
            *value = given[column].unwrap_or(memory[flow.layout().term(0, column)]);
        }
    }
    // One that has no value is left to the check below, which names the cause.
    for (value, given) in values.iter_mut().zip(&given) {
        if given.is_none() && !value.is_finite() {
            *value = 0.0;
        }
    }
    let mut scalars = memory::filled(0.0, program.scalars.len())?;
    let mut shifted = memory::with_capacity(inputs.series.len())?;
    shifted.extend(
        inputs
            .series
            .iter()
            .map(|terms| terms.iter().rev().fold(0.0, |value, term| value * time + term)),
    );
    let series = memory::collect(shifted.iter().map(core::slice::from_ref))?;
    start(
        &F64,
        program,
        &mut scalars,
        Inputs { initial: &values, series: &series, point: Some(&time), ..inputs },
    )?;
    Ok(values)
}

/// One for each initial value of a regular start. Only those that the equations give explicitly may be missing.
fn given_values(
    program: &Program,
    listed: &[f64],
    conditions: &[f64],
) -> Result<Vec<Option<f64>>, Error> {
    let (initial, in_text) = (&program.initial, program.conditions.values);
    if !in_text.is_empty() && !listed.is_empty() {
        return Err(errors::initial_value_count(listed.len(), 0, "0, since the text has them"));
    }
    let all = initial.layouts[0];
    let layout = initial.layouts.iter().find(|layout| layout.len() == listed.len()).unwrap_or(&all);
    let value_of = |slot: &Slot| match in_text.iter().find(|own| own.slot == *slot) {
        Some(condition) => Some(conditions[condition.value]),
        None => listed.get(layout.iter().position(|own| own == slot)?).copied(),
    };
    let given = memory::collect(all.iter().map(value_of))?;
    let may_be_missing = |column: usize| match program.is_single {
        true => column >= initial.fewest(),
        false => has_order_zero(program, all[column].unknown),
    };
    let count = listed.len() + in_text.len();
    let is_complete =
        (0..all.len()).all(|column| given[column].is_some() || may_be_missing(column));
    let fits_a_layout = program.is_single || !in_text.is_empty() || layout.len() == count;
    if !is_complete || !fits_a_layout || given.iter().flatten().count() != count {
        return Err(errors::initial_value_count(
            count,
            initial.fewest(),
            initial.expected.for_error(),
        ));
    }
    Ok(given)
}

/// The general method finds the highest derivatives, or says why it cannot.
fn of_implicit<D: Equation>(
    flow: &Flow<D>,
    inputs: Inputs<'_, f64>,
    time: f64,
) -> Result<Vec<f64>, Error> {
    let len = flow.layout().extra_rows + 1;
    let mut terms = memory::filled(0.0, len * D::PROGRAM.unknowns.len())?;
    let point = D::PROGRAM.conditions.values.is_empty().then_some(&time);
    let driver =
        Driver::of::<D>(D::PROGRAM, PolyRing { ring: &F64, kernel: &poly::Kernel }, Method::Auto);
    driver.run(
        Inputs { point, ..inputs },
        &mut memory::collect(terms.chunks_mut(len))?,
        &mut Workspace::new(),
    )?;
    let derivative = |slot: &Slot| {
        (2..=slot.order)
            .fold(terms[slot.unknown * len + slot.order], |value, factor| value * factor as f64)
    };
    let values = memory::collect(flow.prepared.slots().iter().map(derivative))?;
    let memory = Probe { flow, time, values: &values }.on_floats(flow.prepared.control.backend)?;
    if memory[SLOPE].is_nan() { Err(not_regular(&format!("time {time:?}"))) } else { Ok(values) }
}

/// Gives the memory of an expansion to order 1.
struct Probe<'a, D> {
    flow: &'a Flow<D>,
    time: f64,
    values: &'a [f64],
}

impl<D: Equation> OnFloats for Probe<'_, D> {
    type Output = Result<Vec<f64>, Error>;

    fn run<F: Reals<Value = f64>>(self, reals: F) -> Self::Output {
        let mut memory = self.flow.prepared.new_memory::<F>()?;
        memory[TIME] = self.time;
        memory[self.flow.layout().terms..][..self.values.len()].copy_from_slice(self.values);
        self.flow.expand(reals, &mut memory, 1);
        Ok(memory)
    }
}
