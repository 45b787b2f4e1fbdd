//! The errors that the series functions and the solvers word alike.

use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::Display;
use polymul_core::__private::errors;
pub use polymul_core::__private::is_finite;
use polymul_core::{Error, Ring};

/// What a value is to the user, such as "the constant term of the divisor". It is only formatted
/// if there is an error.
pub type Role<'a> = &'a dyn Display;

/// A value that cannot be divided by. The error knows a zero by its text.
pub fn describe_divisor<R: Ring>(ring: &R, value: &R::Elem) -> String {
    if ring.is_zero(value) { "0".into() } else { ring.describe(value) }
}

/// Refuses NaN and infinities among inputs.
pub fn check_finite<R: Ring>(ring: &R, values: &[R::Elem], what: Role<'_>) -> Result<(), Error> {
    first_not_finite(
        ring,
        values,
        |index| format!("entry {index} of {what}"),
        "give a finite number",
    )
}

/// Refuses a result that has overflowed.
pub fn check_result<R: Ring>(ring: &R, values: &[R::Elem]) -> Result<(), Error> {
    first_not_finite(
        ring,
        values,
        |index| format!("coefficient {index} of the result"),
        "it overflows, so ask for fewer terms or rescale the variable",
    )
}

fn first_not_finite<R: Ring>(
    ring: &R,
    values: &[R::Elem],
    what: impl Fn(usize) -> String,
    remedy: &'static str,
) -> Result<(), Error> {
    if ring.is_exact() {
        return Ok(());
    }
    match values.iter().position(|value| !is_finite(ring, value)) {
        Some(index) => Err(errors::not_finite(what(index), ring.describe(&values[index]), remedy)),
        None => Ok(()),
    }
}

/// The error for a function that has no value at `argument`.
pub fn no_value<R: Ring>(
    ring: &R,
    what: Role<'_>,
    function: &'static str,
    argument: &R::Elem,
) -> Error {
    let remedy = match (ring.is_exact(), function) {
        (true, "log" | "root") => "scale the argument so that its constant term is 1",
        (true, _) => "give an argument whose constant term is 0, or use floats",
        (false, "log" | "root") => "give an argument whose constant term is positive",
        (false, _) => "give an argument with a smaller constant term",
    };
    errors::no_value(what.to_string(), function, ring.describe(argument), remedy)
}
