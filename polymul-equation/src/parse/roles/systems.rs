//! The unknowns of a system.

use super::{Piece, Roles, Use, VARIABLES};
use crate::parse::ONE_EQUALS;
use crate::parse::lex::{Lexeme, Symbol};
use crate::parse::suffix::Bracket;
use crate::parse::words::{Prefixed, parts};
use crate::syntax::Fault;

impl<'a> Roles<'a> {
    fn statements(&self) -> impl Iterator<Item = &'a [Lexeme]> {
        self.lexemes.split(|lexeme| lexeme.is(Symbol::Semicolon)).filter(|own| !own.is_empty())
    }

    /// The unknowns of a system that is not explicit: all free names but the variable.
    pub fn in_order_of_appearance(&self) -> Result<Vec<&'a str>, Fault> {
        let mut seen = std::collections::HashSet::new();
        let words: Vec<&str> = self
            .free
            .iter()
            .map(|used| used.word.name.as_str())
            .filter(|name| seen.insert(*name))
            .collect();
        let mut names: Vec<&str> = Vec::new();
        for &word in &words {
            let mut others: Vec<&str> = [&words[..], &self.arguments, &VARIABLES].concat();
            others.retain(|other| *other != word);
            for name in parts(word, &others) {
                names.extend(
                    Some(name)
                        .filter(|name| !self.arguments.contains(name) && !names.contains(name)),
                );
            }
        }
        let count = self.statements().count();
        let named = self.free.iter().find_map(|used| {
            used.word
                .variable
                .as_deref()
                .or(used.applied_to.map(|inner| inner.name).filter(|_| names.len() > count))
        });
        let is_plain = |name: &&str| {
            self.free.iter().all(|used| used.word.name != *name || used.word.order == 0)
        };
        let left_over: Vec<&str> = names
            .iter()
            .copied()
            .filter(|name| VARIABLES.contains(name) && names.len() > count)
            .filter(is_plain)
            .collect();
        let variable = named.or(if let [only] = left_over[..] { Some(only) } else { None });
        names.retain(|name| Some(*name) != variable);
        if names.len() == count {
            return Ok(names);
        }
        let whole = self.lexemes[0].place.to(self.lexemes[self.lexemes.len() - 1].place);
        Err(whole.fault(format!(
            "a system has one equation for each unknown, but this has {count} for `{}`; pass any other name as an argument, and name the variable as in `y(t)`",
            names.join("`, `")
        )))
    }

    /// The unknowns of an explicit system, which are its left-hand sides; `None` for any other.
    pub fn declared(&self) -> Result<Option<Vec<&'a str>>, Fault> {
        let mut unknowns: Vec<Piece> = Vec::new();
        for statement in self.statements() {
            if let Some(second) = statement.iter().filter(|lexeme| lexeme.is(Symbol::Equals)).nth(1)
            {
                return Err(second.place.fault(ONE_EQUALS));
            }
            let left = statement
                .split(|lexeme| lexeme.is(Symbol::Equals))
                .next()
                .filter(|left| left.len() < statement.len());
            let is_applied =
                Bracket::starting(&statement[1..]).is_some_and(|own| own.lone_name().is_some());
            let is_lone = left.is_some_and(|left| left.len() == if is_applied { 4 } else { 1 });
            let own = self.free.iter().find(|used| {
                is_lone && statement[0].word().is_some_and(|word| std::ptr::eq(word, used.word))
            });
            match own.map(|used| used.word.name.as_str()) {
                Some(name) if unknowns.iter().all(|earlier| earlier.name != name) => {
                    unknowns.push(Piece { name, place: statement[0].place })
                }
                _ => return Ok(None),
            }
        }
        let names: Vec<&str> = unknowns.iter().map(|unknown| unknown.name).collect();

        // In `xy' = x`, nothing shows that `xy` is one name.
        let is_variable = |name: &&str| !names.contains(name) && self.count(name) > 0;
        let variables: Vec<&str> = VARIABLES.into_iter().filter(is_variable).collect();
        for Piece { name, place } in unknowns {
            let is_elsewhere = |used: &Use| {
                used.word.name.contains(name)
                    && (used.place != place || used.word.variable.is_some())
            };
            if let Some(prefixed) = Prefixed::of(name, &variables)
                && !self.free.iter().any(is_elsewhere)
            {
                return Err(place.fault(prefixed.both_readings()));
            }
        }
        Ok(Some(names))
    }
}
