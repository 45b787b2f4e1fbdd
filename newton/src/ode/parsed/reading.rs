//! From an equation's text and the descriptions of its arguments to a plan.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use polymul_core::__private::{Literal, errors};
use polymul_core::{Error, Ring};
use polymul_equation::rational::{Digits, Rational};
use polymul_equation::{Argument, Fault, Misuse, Plan, Source};

/// The longest text, of an equation or of an argument.
const MAX_BYTES: usize = 1 << 20;

/// No equation can use more.
const MAX_ARGUMENTS: usize = 1000;

/// The compiler recurses as deep as brackets nest, which a caller's stack may not have room for.
const STACK_BYTES: usize = 16 << 20;

pub struct Read {
    pub chars: Vec<char>,
    pub arguments: Vec<Argument>,
    pub plan: Plan,
}

pub fn read(text: &str, descriptions: &[&str]) -> Result<Read, Error> {
    if descriptions.len() > MAX_ARGUMENTS {
        return Err(refused(format!("an equation may have at most {MAX_ARGUMENTS} arguments")));
    }
    on_own_stack(|| {
        let (chars, mut arguments) = (chars_of(text)?, Vec::<Argument>::new());
        for description in descriptions {
            let argument = argument(description)?;
            if arguments.iter().any(|earlier| earlier.name == argument.name) {
                return Err(refused(format!(
                    "the argument `{}` is given twice; remove one",
                    argument.name
                )));
            }
            arguments.push(argument);
        }
        let compile = |kind| {
            polymul_equation::compile(Source {
                chars: &chars,
                arguments: &arguments,
                kind,
                in_string: true,
            })
        };
        let plan = polymul_equation::kind(&chars, &arguments)
            .and_then(compile)
            .map_err(|fault| at_fault(&fault, &chars))?;
        plan.check_usage(&arguments).map_err(|misuse| match misuse {
            Misuse::Argument { message, .. } => refused(message),
            Misuse::Text(fault) => at_fault(&fault, &chars),
        })?;
        Ok(Read { chars, arguments, plan })
    })
}

/// Where no thread can be made, it runs on the caller's.
fn on_own_stack<T: Send>(work: impl Fn() -> T + Sync) -> T {
    std::thread::scope(|scope| {
        match std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, &work) {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => work(),
        }
    })
}

fn chars_of(text: &str) -> Result<Vec<char>, Error> {
    if text.len() > MAX_BYTES {
        return Err(refused(format!(
            "the text has {} bytes, but the limit is {MAX_BYTES}",
            text.len()
        )));
    }
    Ok(text.chars().collect())
}

fn refused(message: String) -> Error {
    errors::invalid_equation(message, None)
}

pub fn at_fault(fault: &Fault, chars: &[char]) -> Error {
    let offset = |index: usize| chars.iter().take(index).map(|own| own.len_utf8()).sum();
    errors::invalid_equation(
        fault.quoted(chars),
        Some(offset(fault.place.start)..offset(fault.place.end)),
    )
}

/// `k`, `&g` or `m = 3`.
fn argument(description: &str) -> Result<Argument, Error> {
    let (name, value) = description
        .split_once('=')
        .map_or((description, None), |(name, value)| (name, Some(value)));
    let series = name.trim().strip_prefix('&').filter(|_| value.is_none());
    let name = series.unwrap_or(name).trim();
    let is_name = name.starts_with(|first: char| first.is_alphabetic() || first == '_')
        && name.chars().all(|own| own.is_alphanumeric() || own == '_');
    if !is_name {
        return Err(refused(format!(
            "`{description:.60}` is no argument; write a name such as `k`, or one with a number such as `k = 3`"
        )));
    }
    let value =
        value.map(|value| number(value.trim(), &format!("the value of `{name}`: "))).transpose()?;
    Ok(Argument { name: name.into(), value, is_series: series.is_some() })
}

fn number(text: &str, context: &str) -> Result<Rational, Error> {
    let chars = chars_of(text)?;
    polymul_equation::number(&chars)
        .map_err(|fault| refused(format!("{context}{}", fault.quoted(&chars))))
}

/// The value of a number, written as in an equation.
///
/// # Errors
///
/// The text is anything else.
pub fn exact_number(text: &str) -> Result<Rational, Error> {
    on_own_stack(|| number(text, ""))
}

/// A number in a ring, as one in an equation would be.
///
/// # Errors
///
/// The ring cannot divide by its denominator.
pub fn number_in_ring<R: Ring>(ring: &R, number: &Rational) -> Result<R::Elem, Error> {
    let Digits { negative, numerator, denominator, float_bits } = number.into();
    Literal { negative, numerator: &numerator, denominator: &denominator, float_bits }.in_ring(ring)
}
