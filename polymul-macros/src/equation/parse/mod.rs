//! From the macro's tokens to syntax trees. Tokens are first written out as text, so that tokens and
//! strings go through one lexer and one grammar.

mod derivatives;
mod grammar;
mod input;
mod lex;
mod names;
mod roles;
mod text;

pub use input::{Input, input};

use super::syntax::{Fault, Kind, Parsed};

/// The deepest nesting of brackets, signs and powers.
const MAX_NESTING: usize = 256;

/// The most names, numbers and operators.
const MAX_LEXEMES: usize = 20_000;

/// The highest derivative.
const MAX_ORDER: usize = 64;

/// `in_string` allows the checks on spellings that only a paper would have.
pub fn equations(
    chars: &[char],
    arguments: &[String],
    kind: Kind,
    in_string: bool,
) -> Result<Parsed, Fault> {
    let lexemes = derivatives::gather(lex::lex(chars, arguments)?, arguments)?;
    let mut names = roles::assign(&lexemes, arguments, kind)?;
    let tokens = names::resolve(&lexemes, &mut names, kind, in_string)?;
    let statements = grammar::statements(&tokens, chars, kind)?;
    Ok(Parsed { kind, chars: chars.to_vec(), statements, names })
}
