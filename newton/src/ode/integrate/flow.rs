//! An equation with its arguments, ready to be expanded at any time and state.

use super::control::{StepControl, USUAL_ORDER};
use super::implicit::Implicit;
use super::interpreted::Interpreted;
use super::layout::{Layout, SCALARS, TIME};
use super::lowering::{DependsOn, Meaning};
use super::unrolled::Unrolled;
use crate::ode::equation::Equation;
use crate::ode::program::{Program, Slot};
use crate::ode::start::{Inputs, assign};
use alloc::format;
use alloc::vec::Vec;
use core::marker::PhantomData;
use polymul_core::__private::{Reals, errors, memory};
use polymul_core::{Error, F64};

#[derive(Clone, Debug)]
enum Expansion {
    Regular(Interpreted),
    Implicit(Implicit),
}

/// The part of a flow that is the same code for every equation.
#[derive(Clone, Debug)]
pub struct Prepared {
    pub program: &'static Program<'static>,
    pub control: StepControl,
    pub order: usize,
    layout: Layout,
    expansion: Expansion,
    /// The memory before the first step, with the scalars that never change.
    blank: Vec<f64>,
    series: Vec<Vec<f64>>,
}

impl Prepared {
    pub fn new(
        program: &'static Program<'static>,
        inputs: Inputs<'_, f64>,
        control: StepControl,
    ) -> Result<Self, Error> {
        if let Some(reason) = program.refusal {
            return Err(errors::cannot_integrate(format!("{reason}; use `solve` for its series")));
        }
        let order = control.order()?;
        let mut meanings = memory::filled(Meaning::BLANK, program.scalars.len())?;
        let expansion = match program.is_regular {
            true => Expansion::Regular(Interpreted::new(program, &mut meanings)?),
            false => Expansion::Implicit(Implicit::new(program, inputs.scalars)?),
        };
        let (layout, scratch) = match &expansion {
            Expansion::Regular(tape) => (tape.sections.layout, tape.scratch()),
            Expansion::Implicit(system) => (system.layout, 0),
        };
        let mut blank = memory::filled(0.0, layout.len(order.max(USUAL_ORDER)) + scratch)?;
        for assignment in program.scalars.iter().filter(|_| program.is_regular) {
            if matches!(meanings[assignment.to].depends, DependsOn::Arguments) {
                assign(&F64, core::slice::from_ref(assignment), &mut blank[SCALARS..], inputs)?;
            }
        }
        let mut series = memory::with_capacity(inputs.series.len())?;
        for terms in inputs.series {
            series.push(memory::collect(terms.iter().copied())?);
        }
        Ok(Self { program, control, order, layout, expansion, blank, series })
    }

    /// What the first columns are.
    pub fn slots(&self) -> &[Slot] {
        match &self.expansion {
            Expansion::Regular(_) => self.program.initial.layouts[0],
            Expansion::Implicit(system) => &system.slots,
        }
    }

    #[inline(always)]
    pub fn new_memory<F: Reals>(&self) -> Result<Vec<F::Value>, Error> {
        let mut values = memory::filled(F::zero(), self.blank.len())?;
        F::floats_mut(&mut values)
            .chunks_mut(F::LANES)
            .zip(&self.blank)
            .for_each(|(lanes, &value)| lanes.fill(value));
        Ok(values)
    }

    /// Expands each series argument, which is a polynomial in the time, by Horner's rule.
    #[inline(always)]
    fn shift_series<F: Reals>(&self, reals: F, memory: &mut [F::Value], order: usize) {
        let (layout, time) = (&self.layout, memory[TIME]);
        for (column, coefficients) in (layout.series..).zip(&self.series) {
            let rows = coefficients.len().min(order + layout.extra_rows + 1);
            for degree in 0..rows {
                memory[layout.term(degree, column)] = reals.splat(0.0);
            }
            for &coefficient in coefficients.iter().rev() {
                let mut lower = reals.splat(coefficient);
                for degree in 0..rows {
                    let term = &mut memory[layout.term(degree, column)];
                    (*term, lower) = (reals.mul_add(*term, time, lower), *term);
                }
            }
        }
    }
}

/// `D` is the equation at any point.
#[derive(Clone, Debug)]
pub struct Flow<D> {
    pub prepared: Prepared,
    equation: PhantomData<fn() -> D>,
}

impl<D: Equation> Flow<D> {
    pub fn new(inputs: Inputs<'_, f64>, control: StepControl) -> Result<Self, Error> {
        Ok(Self { prepared: Prepared::new(D::PROGRAM, inputs, control)?, equation: PhantomData })
    }

    /// A constant for a short equation.
    #[inline(always)]
    pub fn layout(&self) -> Layout {
        match Unrolled::<D>::LAYOUT {
            Some(layout) => layout,
            None => self.prepared.layout,
        }
    }

    /// Computes the terms up to a positive order, from the time and the state in `memory`. An equation that is not
    /// regular takes one lane only.
    #[inline(never)]
    pub fn expand<F: Reals>(&self, reals: F, memory: &mut [F::Value], order: usize) {
        let prepared = &self.prepared;
        reals.enter(
            #[inline(always)]
            move || {
                if const { !D::PROGRAM.series_names.is_empty() } {
                    prepared.shift_series(reals, memory, order);
                }
                if const { Unrolled::<D>::LAYOUT.is_some() && !F::IS_STAND_IN } {
                    Unrolled::<D>::expand(reals, memory, order);
                } else if const { D::PROGRAM.is_regular } {
                    if let Expansion::Regular(tape) = &prepared.expansion {
                        tape.expand(reals, memory, order);
                    }
                } else if let Expansion::Implicit(system) = &prepared.expansion {
                    system.expand(F::floats_mut(memory), order);
                }
            },
        );
    }
}
