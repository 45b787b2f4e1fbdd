//! Initial conditions in the text, such as `y'(0) = 1`.

use super::lex::{Item, Lexeme, Symbol, Word};
use super::suffix::Bracket;
use crate::syntax::{Argument, Place};

pub struct Condition<'a> {
    pub word: &'a Word,
    pub point: &'a [Lexeme],
    pub value: &'a [Lexeme],
    pub place: Place,
}

pub struct Separated<'a> {
    pub equations: Vec<Lexeme>,
    pub conditions: Vec<Condition<'a>>,
}

/// If all statements look like conditions, none is taken for one.
pub fn separate<'a>(lexemes: &'a [Lexeme], arguments: &[Argument]) -> Separated<'a> {
    let mut separated = Separated { equations: Vec::new(), conditions: Vec::new() };
    for statement in lexemes.split_inclusive(|lexeme| lexeme.is(Symbol::Semicolon)) {
        match condition(statement, arguments) {
            Some(condition) => separated.conditions.push(condition),
            None => separated.equations.extend_from_slice(statement),
        }
    }
    if separated.equations.is_empty() {
        return Separated { equations: lexemes.to_vec(), conditions: Vec::new() };
    }
    separated
}

/// The point holds no name but arguments.
fn condition<'a>(statement: &'a [Lexeme], arguments: &[Argument]) -> Option<Condition<'a>> {
    let is_argument = |name: &str| arguments.iter().any(|argument| argument.name == name);
    let statement = statement
        .split_last()
        .filter(|(last, _)| last.is(Symbol::Semicolon))
        .map_or(statement, |(_, rest)| rest);
    let word = statement.first()?.word().filter(|word| !is_argument(&word.name))?;
    let point = Bracket::starting(&statement[1..]).filter(|own| own.close != '}')?;
    let [equals, value @ ..] = &statement[1 + point.len()..] else { return None };
    let is_constant = point
        .inside
        .iter()
        .all(|own| !matches!(&own.item, Item::Word(word) if !is_argument(&word.name)));
    let place = statement[0].place.to(value.last()?.place);
    (is_constant && !point.inside.is_empty() && equals.is(Symbol::Equals)).then_some(Condition {
        word,
        point: point.inside,
        value,
        place,
    })
}
