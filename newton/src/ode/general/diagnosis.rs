//! Why the general method stops, in the user's words.

use super::Problem;
use super::prefix::Coefficient;
use super::program::General;
use crate::scalars::Divisor;
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use polymul_core::__private::errors;
use polymul_core::{Error, Ring};

/// Such as `y''(0)`.
fn initial_value(program: &General, unknown: usize, order: usize) -> String {
    match order {
        0..=4 => format!("{}{}(0)", program.unknowns[unknown], "'".repeat(order)),
        _ => format!("{}^({order})(0)", program.unknowns[unknown]),
    }
}

fn term_in(program: &General, degree: usize) -> String {
    match degree {
        0 => "the constant term".into(),
        1 => format!("the term in {}", program.variable),
        _ => format!("the term in {}^{degree}", program.variable),
    }
}

/// Completes an error about the characteristic.
pub fn for_length<R: Ring>(problem: &Problem<'_, R>, error: Error) -> Error {
    match error {
        Error::CharacteristicTooSmall { most, .. } => {
            errors::characteristic_too_small(problem.len, most)
        }
        other => other,
    }
}

/// Where `degree!` cannot be divided by, no initial value could give the term, and the ring is at fault.
pub fn past_characteristic<R: Ring>(problem: &Problem<'_, R>, degree: usize) -> Option<Error> {
    let is_lacking =
        |factor: usize| Divisor::try_new(problem.ring, &problem.ring.int(factor as i64)).is_none();
    (2..=degree).any(is_lacking).then(|| {
        errors::undetermined(format!(
            "only {degree} terms are determined in this ring, as the factor of the next one has no inverse; ask for fewer, or use a modulus without small factors"
        ))
    })
}

pub fn no_slope<R: Ring>(problem: &Problem<'_, R>, degree: usize) -> Error {
    past_characteristic(problem, degree + 1).map_or_else(
        || {
            errors::undetermined(format!(
                "the factor of {} is a fraction; use a ring that has those",
                term_in(problem.program, degree)
            ))
        },
        |_| errors::characteristic_too_small(problem.len, degree),
    )
}

/// `value` is what the coefficient comes to, if other initial values might mend that.
pub fn contradiction<R: Ring>(
    problem: &Problem<'_, R>,
    coefficient: Coefficient,
    value: Option<&R::Elem>,
) -> Error {
    let program = problem.program;
    let (equation, degree) = match coefficient {
        Coefficient::Residual { equation, degree } => (program.equations[equation].text, degree),
        Coefficient::Vanishing(index) => {
            return errors::no_solution(format!(
                "`{}` sums infinitely many terms that do not start at 0",
                program.vanishing[index].text
            ));
        }
    };
    if let (Some(value), 0) = (value, degree) {
        return errors::initial_values_mismatch(equation.for_error(), problem.ring.describe(value));
    }
    let check = if value.is_some() {
        " with these initial values; check them, and note that they are derivatives"
    } else {
        ""
    };
    let fractional = match program.is_linear || degree == 0 {
        true => String::new(),
        false => format!(
            "; if the solution needs fractional powers, substitute {} = s^2 or a higher power",
            program.variable
        ),
    };
    errors::no_solution(format!(
        "in `{equation}`, {} has no solution{check}{fractional}",
        term_in(program, degree)
    ))
}

pub fn fork<R: Ring>(
    problem: &Problem<'_, R>,
    unknown: usize,
    degree: usize,
    values: &[R::Elem; 2],
) -> Error {
    let (program, [first, second]) =
        (problem.program, values.each_ref().map(|value| problem.ring.describe(value)));
    let (term, picker) = (term_in(program, degree), initial_value(program, unknown, degree));
    errors::undetermined(format!(
        "two series fit: {term} is {first} or {second}; {picker} picks one"
    ))
}

pub fn free(program: &General, unknown: usize, degree: usize) -> Error {
    errors::undetermined(format!(
        "{} is free, and must be given",
        initial_value(program, unknown, degree)
    ))
}

pub fn undetermined(program: &General, unknown: usize, degree: usize) -> Error {
    errors::undetermined(format!(
        "nothing singles out {}; give it as an initial value",
        initial_value(program, unknown, degree)
    ))
}

pub fn dependent(program: &General, equations: &[usize]) -> Error {
    let texts: Vec<String> =
        equations.iter().map(|&own| format!("`{}`", program.equations[own].text)).collect();
    errors::undetermined(format!(
        "the Jacobian has no inverse at the start, where {} depend on each other; start at another point, or eliminate an unknown",
        texts.join(" and ")
    ))
}

pub fn zero_divisor(text: impl core::fmt::Display) -> Error {
    errors::not_invertible(format!("the divisor `{text}`"), "0".into())
}
