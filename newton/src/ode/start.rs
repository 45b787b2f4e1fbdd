//! The equation at x = 0: its scalars, and the checks on the initial values.

use super::equation::{Check, Equation, Highest};
use crate::steps::{Divisor, check_finite, no_value};
use alloc::format;
use alloc::string::String;
use polymul_core::__private::{Literal, errors};
use polymul_core::{Error, Ring};

/// The state that an equation's `start` works on. Each method sets the scalar `to`; a `place` is the
/// part of the equation to name in an error.
pub struct Start<'a, R: Ring> {
    ring: &'a R,
    scalars: &'a mut [R::Elem],
    arguments: &'a [R::Elem],
    series: &'a [&'a [R::Elem]],
    initial: &'a [R::Elem],
    /// The last initial value, if the user left it out.
    omitted: R::Elem,
}

#[allow(missing_docs, clippy::missing_errors_doc, reason = "described on the type")]
impl<R: Ring> Start<'_, R> {
    pub fn literal(&mut self, to: usize, literal: &Literal) -> Result<(), Error> {
        self.scalars[to] = literal.in_ring(self.ring)?;
        Ok(())
    }

    pub fn argument(&mut self, to: usize, index: usize) {
        self.scalars[to] = self.ring.canonical(&self.arguments[index]);
    }

    pub fn initial(&mut self, to: usize, index: usize) {
        self.scalars[to] = self.ring.canonical(self.initial.get(index).unwrap_or(&self.omitted));
    }

    pub fn series_start(&mut self, to: usize, index: usize) {
        self.scalars[to] = self.series[index]
            .first()
            .map_or_else(|| self.ring.zero(), |term| self.ring.canonical(term));
    }

    pub fn add(&mut self, to: usize, a: usize, b: usize) {
        self.scalars[to] = self.ring.add(&self.scalars[a], &self.scalars[b]);
    }

    pub fn mul(&mut self, to: usize, a: usize, b: usize) {
        self.scalars[to] = self.ring.mul(&self.scalars[a], &self.scalars[b]);
    }

    pub fn div(&mut self, to: usize, a: usize, b: usize, place: &str) -> Result<(), Error> {
        self.scalars[to] = self.divisor(b, place)?.divide(self.ring, self.scalars[a].clone())?;
        Ok(())
    }

    /// The inverse of `a`; 0 in a ring like the integers, which divides by `a` where it can.
    pub fn reciprocal(&mut self, to: usize, a: usize, place: &str) -> Result<(), Error> {
        self.scalars[to] = self.divisor(a, place)?.inverse.unwrap_or_else(|| self.ring.zero());
        Ok(())
    }

    pub fn exp(&mut self, to: usize, a: usize, place: &str) -> Result<(), Error> {
        self.function(to, a, place, "exp", R::exp)
    }

    pub fn log(&mut self, to: usize, a: usize, place: &str) -> Result<(), Error> {
        self.function(to, a, place, "log", R::log)
    }

    pub fn sin(&mut self, to: usize, a: usize, place: &str) -> Result<(), Error> {
        self.function(to, a, place, "sin", |ring, a| Some(ring.sin_cos(a)?.0))
    }

    pub fn cos(&mut self, to: usize, a: usize, place: &str) -> Result<(), Error> {
        self.function(to, a, place, "cos", |ring, a| Some(ring.sin_cos(a)?.1))
    }

    pub fn root(&mut self, to: usize, a: usize, degree: u32, place: &str) -> Result<(), Error> {
        self.function(to, a, place, "root", |ring, a| ring.root(a, degree)).map_err(|error| {
            match degree {
                2 => errors::not_a_square(
                    format!("the value under the root in `{place}` at the start"),
                    self.ring.describe(&self.scalars[a]),
                ),
                _ => error,
            }
        })
    }
}

impl<R: Ring> Start<'_, R> {
    fn divisor(&self, scalar: usize, place: &str) -> Result<Divisor<R::Elem>, Error> {
        Divisor::new(
            self.ring,
            &self.scalars[scalar],
            &format_args!("at the start, the value that `{place}` divides by"),
        )
    }

    fn function(
        &mut self,
        to: usize,
        a: usize,
        place: &str,
        name: &'static str,
        function: impl Fn(&R, &R::Elem) -> Option<R::Elem>,
    ) -> Result<(), Error> {
        let argument = &self.scalars[a];
        self.scalars[to] = function(self.ring, argument).ok_or_else(|| {
            no_value(self.ring, &format_args!("at the start, `{place}`"), name, argument)
        })?;
        Ok(())
    }

    fn slope(&self, highest: &Highest) -> Result<Divisor<R::Elem>, Error> {
        let slope = &self.scalars[highest.slope];
        Divisor::try_new(self.ring, slope).ok_or_else(|| {
            errors::singular_start(
                highest.name,
                if self.ring.is_zero(slope) { String::new() } else { self.ring.describe(slope) },
            )
        })
    }

    /// In floats the residual may be a rounding error in any term, or in the highest derivative's value.
    fn check(&self, check: &Check, highest: Option<Highest>) -> Result<(), Error> {
        let (ring, residual) = (self.ring, &self.scalars[check.residual]);
        let own = highest
            .zip(self.initial.last())
            .map(|(highest, value)| ring.mul(value, &self.scalars[highest.slope]));
        let mut scales = check.terms.iter().map(|&term| self.scalars[term].clone()).chain(own);
        if ring.is_zero(residual) || scales.any(|scale| ring.is_negligible(residual, &scale)) {
            return Ok(());
        }
        Err(errors::initial_values_mismatch(check.text, ring.describe(residual)))
    }
}

/// Sets the scalars, and refuses initial values that do not start exactly one solution.
pub fn start<D: Equation, R: Ring>(
    ring: &R,
    scalars: &mut [R::Elem],
    given: &impl super::arguments::Arguments<R::Elem>,
    initial: &[R::Elem],
) -> Result<(), Error> {
    let shape = &D::SHAPE;
    let fewest =
        shape.initial_values - usize::from(shape.highest.is_some_and(|highest| highest.optional));
    if !(fewest..=shape.initial_values).contains(&initial.len()) {
        return Err(errors::initial_value_count(initial.len(), fewest, shape.expected));
    }
    check_finite(ring, initial, &"the initial values")?;
    for (name, value) in shape.scalar_names.iter().zip(given.scalars()) {
        if !ring.is_finite(value) {
            return Err(errors::not_finite(
                format!("the argument `{name}`"),
                ring.describe(value),
                "give a finite number",
            ));
        }
    }
    for (name, series) in shape.series_names.iter().zip(given.series()) {
        check_finite(ring, series, &format_args!("the argument `{name}`"))?;
    }

    let mut cx = Start {
        ring,
        scalars,
        arguments: given.scalars(),
        series: given.series(),
        initial,
        omitted: ring.zero(),
    };
    D::start(&mut cx)?;
    if initial.len() == shape.initial_values {
        shape.checks.iter().try_for_each(|check| cx.check(check, shape.highest))?;
    }
    let Some(highest) = shape.highest else { return Ok(()) };
    let slope = cx.slope(&highest)?;
    if initial.len() < shape.initial_values {
        // G is linear in the value that was left out, and has just been evaluated with 0 for it.
        cx.omitted = slope.divide(ring, ring.neg(&cx.scalars[shape.checks[0].residual]))?;
        D::start(&mut cx)?;
    }
    cx.scalars[highest.inverse] = slope.inverse.unwrap_or_else(|| ring.zero());
    Ok(())
}
