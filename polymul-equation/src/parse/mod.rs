//! From text to syntax trees.

mod conditions;
mod derivatives;
mod dialects;
mod grammar;
mod lex;
mod names;
mod number;
mod readings;
mod roles;
mod suffix;
#[cfg(test)]
mod tests;
mod words;

pub use number::number;

use crate::syntax::{Argument, Condition, Fault, Kind, Parsed};

/// The deepest nesting of brackets, signs and powers.
pub const MAX_NESTING: usize = 256;

/// The most names, numbers and operators.
const MAX_LEXEMES: usize = 20_000;

/// The highest derivative.
const MAX_ORDER: usize = 64;

const ONE_EQUALS: &str = "an equation has one `=`; the equations of a system are separated by `;`";

/// What a text is, by the number of its equations.
///
/// # Errors
///
/// It has something that no equation has.
pub fn kind(chars: &[char], arguments: &[Argument]) -> Result<Kind, Fault> {
    let all = dialects::normalize(lex::lex(chars)?, chars, arguments)?;
    let equations = conditions::separate(&all, arguments).equations;
    let statements = equations.split(|lexeme| lexeme.is(lex::Symbol::Semicolon));
    Ok(if statements.filter(|own| !own.is_empty()).count() > 1 {
        Kind::System
    } else {
        Kind::Single
    })
}

/// `in_string` allows the checks on spellings that only a paper would have.
pub fn equations(
    chars: &[char],
    arguments: &[Argument],
    kind: Kind,
    in_string: bool,
) -> Result<Parsed, Fault> {
    let all = dialects::normalize(lex::lex(chars)?, chars, arguments)?;
    let conditions::Separated { equations, conditions } = conditions::separate(&all, arguments);
    let names = roles::assign(&equations, arguments, kind)?;
    let readings = readings::Readings::new(&equations, &names, chars, in_string);
    let mut resolver = names::Resolver::new(&readings, kind);
    let tokens = resolver.resolve(&equations)?;
    let statements = grammar::statements(&tokens, chars, kind)?;
    let conditions = conditions.iter().map(|own| {
        Ok(Condition {
            derivative: resolver.derivative(own.word, own.place)?,
            point: grammar::expression(&resolver.resolve(own.point)?, chars)?,
            value: grammar::expression(&resolver.resolve(own.value)?, chars)?,
            place: own.place,
        })
    });
    let conditions = conditions.collect::<Result<_, Fault>>()?;
    let (usage, is_autonomous) =
        (resolver.usage, tokens.iter().all(|token| token.meaning.is_autonomous()));
    Ok(Parsed { kind, chars: chars.to_vec(), statements, conditions, is_autonomous, names, usage })
}
