//! The ways to end an equation: a comma, a new line or a full stop, and the brackets around a list.

use super::{split, symbol};
use crate::parse::lex::{Lexeme, Symbol};
use crate::parse::suffix::Bracket;

pub fn rewrite(mut lexemes: Vec<Lexeme>, chars: &[char]) -> Vec<Lexeme> {
    lexemes.pop_if(|last| last.is(Symbol::Dot) || last.is(Symbol::Comma));
    let list = Bracket::starting(&lexemes)
        .filter(|all| all.len() == lexemes.len() && has_equals(all.inside));
    let mut out = Vec::new();
    for statement in split(list.map_or(&lexemes, |all| all.inside), Symbol::Semicolon) {
        let statement = statement
            .split_last()
            .filter(|(last, _)| last.is(Symbol::Comma))
            .map_or(statement, |(_, rest)| rest);
        for part in if_all_are_equations(statement, split(statement, Symbol::Comma)) {
            let is_on_one_line = |a: &Lexeme, b: &Lexeme| {
                !chars
                    .get(a.place.end..b.place.start)
                    .is_some_and(|gap| gap.contains(&'\n') || gap.contains(&'\r'))
            };
            for line in if_all_are_equations(part, part.chunk_by(is_on_one_line).collect()) {
                out.extend(
                    line.iter()
                        .cloned()
                        .chain(line.last().map(|last| symbol(Symbol::Semicolon, last.place))),
                );
            }
        }
    }
    out.pop();
    out
}

fn has_equals(lexemes: &[Lexeme]) -> bool {
    split(lexemes, Symbol::Equals).len() > 1
}

fn if_all_are_equations<'a>(whole: &'a [Lexeme], parts: Vec<&'a [Lexeme]>) -> Vec<&'a [Lexeme]> {
    if parts.iter().all(|part| has_equals(part)) { parts } else { vec![whole] }
}
