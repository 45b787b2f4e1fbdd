//! From text to syntax trees.

mod derivatives;
mod grammar;
mod lex;
mod names;
mod readings;
mod roles;
mod suffix;
#[cfg(test)]
mod tests;
mod words;

use crate::syntax::{Argument, Fault, Kind, Parsed};

/// The deepest nesting of brackets, signs and powers.
pub const MAX_NESTING: usize = 256;

/// The most names, numbers and operators.
const MAX_LEXEMES: usize = 20_000;

/// The highest derivative.
const MAX_ORDER: usize = 64;

const EXPLICIT: &str = "each equation of a system is explicit: an unknown or one of its derivatives, then `=`, as in `y' = ...`";

const ONE_EQUALS: &str = "an equation has one `=`; the equations of a system are separated by `;`";

/// `in_string` allows the checks on spellings that only a paper would have.
pub fn equations(
    chars: &[char],
    arguments: &[Argument],
    kind: Kind,
    in_string: bool,
) -> Result<Parsed, Fault> {
    let lexemes = derivatives::gather(lex::lex(chars)?, arguments)?;
    let names = roles::assign(&lexemes, arguments, kind)?;
    let readings = readings::Readings::new(&lexemes, &names, chars, in_string);
    let names::Resolved { tokens, usage } = names::resolve(&lexemes, &readings, kind)?;
    let statements = grammar::statements(&tokens, chars, kind)?;
    Ok(Parsed { kind, chars: chars.to_vec(), statements, names, usage })
}
