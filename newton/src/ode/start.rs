//! The equation at x = 0: its scalars, and the checks on the initial values.

use super::program::{Assignment, Check, Highest, InitialValues, Program, Scalar};
use crate::scalars::{Divisor, check_finite, is_finite};
use alloc::format;
use alloc::string::String;
use polymul_core::__private::errors;
use polymul_core::{Error, Ring};

/// What the user gives at run time.
pub struct Inputs<'a, E> {
    pub scalars: &'a [E],
    pub series: &'a [&'a [E]],
    pub initial: &'a [E],
    /// `None` stands for 0.
    pub point: Option<&'a E>,
}

impl<E> Clone for Inputs<'_, E> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<E> Copy for Inputs<'_, E> {}

/// Sets the scalars, and refuses initial values that do not start exactly one solution.
pub fn start<R: Ring>(
    ring: &R,
    program: &Program,
    scalars: &mut [R::Elem],
    inputs: Inputs<'_, R::Elem>,
) -> Result<(), Error> {
    let InitialValues { count, checks, highest, .. } = program.initial;
    check_inputs(ring, program, inputs)?;
    let mut cx = Start { ring, scalars, inputs, omitted: ring.zero() };
    cx.assign_all(program.scalars)?;
    if inputs.initial.len() == count {
        checks.iter().try_for_each(|check| cx.check(check, highest))?;
    }
    if let Some(highest) = highest {
        let slope = cx.slope(&highest)?;
        if inputs.initial.len() < count {
            // G is linear in the value that was left out, and has just been evaluated with 0 for it.
            cx.omitted = slope.divide(ring, ring.neg(&cx.scalars[checks[0].residual]))?;
            cx.assign_all(program.scalars)?;
        }
        cx.scalars[highest.slope.reciprocal] = slope.inverse.unwrap_or_else(|| ring.zero());
    }
    // A quotient by a value that has overflowed would pass for 0.
    match cx.scalars.iter().find(|scalar| !is_finite(ring, scalar)) {
        Some(scalar) => Err(errors::not_finite(
            "a value of the equation at the start".into(),
            ring.describe(scalar),
            "it overflows, so rescale the equation",
        )),
        None => Ok(()),
    }
}

/// Sets scalars that need no checks.
pub fn assign<R: Ring>(
    ring: &R,
    assignments: &[Assignment],
    scalars: &mut [R::Elem],
    inputs: Inputs<'_, R::Elem>,
) -> Result<(), Error> {
    Start { ring, scalars, inputs, omitted: ring.zero() }.assign_all(assignments)
}

fn check_inputs<R: Ring>(
    ring: &R,
    program: &Program,
    inputs: Inputs<'_, R::Elem>,
) -> Result<(), Error> {
    let (InitialValues { count, expected, .. }, fewest) =
        (program.initial, program.initial.fewest());
    if !(fewest..=count).contains(&inputs.initial.len()) {
        return Err(errors::initial_value_count(
            inputs.initial.len(),
            fewest,
            expected.for_error(),
        ));
    }
    check_arguments(ring, program, inputs)
}

/// Refuses floats that are not finite.
pub fn check_arguments<R: Ring>(
    ring: &R,
    program: &Program,
    inputs: Inputs<'_, R::Elem>,
) -> Result<(), Error> {
    check_finite(ring, inputs.point.map_or(&[], core::slice::from_ref), &"the point")?;
    check_finite(ring, inputs.initial, &"the initial values")?;
    for (name, value) in program.scalar_names.iter().zip(inputs.scalars) {
        if !is_finite(ring, value) {
            let what = format!("the argument `{name}`");
            return Err(errors::not_finite(what, ring.describe(value), "give a finite number"));
        }
    }
    for (name, series) in program.series_names.iter().zip(inputs.series) {
        check_finite(ring, series, &format_args!("the argument `{name}`"))?;
    }
    Ok(())
}

struct Start<'a, R: Ring> {
    ring: &'a R,
    scalars: &'a mut [R::Elem],
    inputs: Inputs<'a, R::Elem>,
    /// The last initial value, if the user left it out.
    omitted: R::Elem,
}

impl<R: Ring> Start<'_, R> {
    fn assign_all(&mut self, assignments: &[Assignment]) -> Result<(), Error> {
        for &Assignment { to, value, place } in assignments {
            self.scalars[to] = self.value(value, place)?;
        }
        Ok(())
    }

    #[inline]
    fn value(&self, scalar: Scalar, place: &str) -> Result<R::Elem, Error> {
        let (ring, scalars, inputs) = (self.ring, &*self.scalars, self.inputs);
        Ok(match scalar {
            Scalar::Number(literal) => literal.in_ring(ring)?,
            Scalar::Argument(index) => ring.canonical(&inputs.scalars[index]),
            Scalar::SeriesStart(index) => inputs.series[index]
                .first()
                .map_or_else(|| ring.zero(), |term| ring.canonical(term)),
            Scalar::Initial(index) => {
                ring.canonical(inputs.initial.get(index).unwrap_or(&self.omitted))
            }
            Scalar::Add(a, b) => ring.add(&scalars[a], &scalars[b]),
            Scalar::Mul(a, b) => ring.mul(&scalars[a], &scalars[b]),
            Scalar::Div(a, b) => self.divisor(b, place)?.divide(ring, scalars[a].clone())?,
            Scalar::Reciprocal(a) => self.divisor(a, place)?.inverse.unwrap_or_else(|| ring.zero()),
            Scalar::Call(function, a) => function.at_start(ring, &scalars[a], place)?,
            Scalar::Point => inputs.point.cloned().unwrap_or_else(|| ring.zero()),
            Scalar::SlopeInverse => ring.zero(),
        })
    }

    fn divisor(&self, scalar: usize, place: &str) -> Result<Divisor<R::Elem>, Error> {
        Divisor::new(
            self.ring,
            &self.scalars[scalar],
            &format_args!("at the start, the value that `{place}` divides by"),
        )
    }

    fn slope(&self, highest: &Highest) -> Result<Divisor<R::Elem>, Error> {
        let slope = &self.scalars[highest.slope.divisor];
        Divisor::try_new(self.ring, slope).ok_or_else(|| {
            let shown =
                if self.ring.is_zero(slope) { String::new() } else { self.ring.describe(slope) };
            errors::singular_start(highest.name.for_error(), shown)
        })
    }

    /// In floats the residual may be a rounding error in any term, or in the highest derivative's value.
    fn check(&self, check: &Check, highest: Option<Highest>) -> Result<(), Error> {
        let (ring, residual) = (self.ring, &self.scalars[check.residual]);
        if ring.is_zero(residual) {
            return Ok(());
        }
        let own = highest
            .zip(self.inputs.initial.last())
            .map(|(highest, value)| ring.mul(value, &self.scalars[highest.slope.divisor]));
        let mut scales = check.terms.iter().map(|&term| self.scalars[term].clone()).chain(own);
        if scales.any(|scale| ring.is_negligible(residual, &scale)) {
            return Ok(());
        }
        Err(errors::initial_values_mismatch(check.text.for_error(), ring.describe(residual)))
    }
}
