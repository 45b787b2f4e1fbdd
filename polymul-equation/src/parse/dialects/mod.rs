//! The ways in which papers and algebra systems write equations. Each pass rewrites lexemes into those of
//! the one grammar, and keeps their places.

mod algebra_systems;
mod constants;
mod dots;
mod integrals;
mod latex;
mod separators;
mod sums;
#[cfg(test)]
mod tests;

use super::grammar::never_closed;
use super::lex::{Item, Lexeme, Symbol, Word};
use super::{MAX_NESTING, derivatives};
use crate::syntax::{Argument, Fault, Place};

pub fn normalize(
    lexemes: Vec<Lexeme>,
    chars: &[char],
    arguments: &[Argument],
) -> Result<Vec<Lexeme>, Fault> {
    refuse_deep_nesting(&lexemes)?;
    let lexemes = dots::rewrite(latex::rewrite(&lexemes, arguments)?, arguments);
    let lexemes = algebra_systems::rewrite(&lexemes, arguments)?;
    let lexemes = integrals::rewrite(sums::rewrite(lexemes, arguments)?, arguments)?;
    let lexemes = derivatives::gather(separators::rewrite(lexemes, chars), arguments)?;
    refuse_open_bracket(&lexemes)?;
    constants::rewrite(lexemes, arguments)
}

/// Left to the grammar, it would first make what follows it look like some other mistake.
fn refuse_open_bracket(lexemes: &[Lexeme]) -> Result<(), Fault> {
    let mut open = Vec::new();
    for lexeme in lexemes {
        match lexeme.item {
            Item::Symbol(Symbol::Open(close)) => open.push((lexeme.place, close)),
            Item::Symbol(Symbol::Close(_)) => drop(open.pop()),
            _ => {}
        }
    }
    open.pop().map_or(Ok(()), |(place, close)| Err(never_closed(place, close)))
}

/// The passes recurse into brackets.
fn refuse_deep_nesting(lexemes: &[Lexeme]) -> Result<(), Fault> {
    let mut depth = 0;
    let too_deep = lexemes.iter().find(|lexeme| {
        depth = (depth + lexeme.nesting()).max(0);
        depth > MAX_NESTING as isize
    });
    too_deep.map_or(Ok(()), |lexeme| {
        Err(lexeme
            .place
            .fault(format!("brackets, signs and powers may be nested at most {MAX_NESTING} deep")))
    })
}

fn symbol(symbol: Symbol, place: Place) -> Lexeme {
    Lexeme { item: Item::Symbol(symbol), place }
}

fn name(name: &str, place: Place) -> Lexeme {
    Lexeme { item: Item::Word(Word { name: name.into(), order: 0, variable: None }), place }
}

/// In braces, which only group.
fn grouped(inside: impl IntoIterator<Item = Lexeme>, place: Place) -> Vec<Lexeme> {
    let last = Place { start: place.end.saturating_sub(1).max(place.start), ..place };
    [symbol(Symbol::Open('}'), place)]
        .into_iter()
        .chain(inside)
        .chain([symbol(Symbol::Close('}'), last)])
        .collect()
}

fn is_argument(name: &str, arguments: &[Argument]) -> bool {
    arguments.iter().any(|argument| argument.name == name)
}

/// The parts between the separators that are in no bracket.
fn split(lexemes: &[Lexeme], separator: Symbol) -> Vec<&[Lexeme]> {
    let mut depth = 0;
    let is_cut = |lexeme: &Lexeme| {
        depth += lexeme.nesting();
        depth == 0 && lexeme.is(separator)
    };
    lexemes.split(is_cut).collect()
}
