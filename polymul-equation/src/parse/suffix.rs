//! What may follow a name and belong to it: a power, and then a bracket, as in `y^2(x)`.

use super::MAX_NESTING;
use super::lex::{Item, Lexeme, Symbol};
use crate::syntax::{Function, Place};

/// A pair of brackets.
#[derive(Clone, Copy)]
pub struct Bracket<'a> {
    pub inside: &'a [Lexeme],
    /// The character that closes it.
    pub close: char,
    pub place: Place,
}

pub struct Suffix<'a> {
    /// From the `^` to the end of the exponent; empty if there is none.
    pub power: &'a [Lexeme],
    pub bracket: Option<Bracket<'a>>,
}

impl<'a> Bracket<'a> {
    /// The bracket that `lexemes` start with, if it is closed.
    pub fn starting(lexemes: &'a [Lexeme]) -> Option<Self> {
        let Item::Symbol(Symbol::Open(close)) = lexemes.first()?.item else { return None };
        let mut depth = 0;
        for (at, lexeme) in lexemes.iter().enumerate() {
            depth += lexeme.nesting();
            if depth == 0 {
                let place = lexemes[0].place.to(lexeme.place);
                let bracket = Self { inside: &lexemes[1..at], close, place };
                return lexeme.is(Symbol::Close(close)).then_some(bracket);
            } else if depth > MAX_NESTING as isize {
                break;
            }
        }
        None
    }

    /// The number of its lexemes, with the two brackets.
    pub fn len(&self) -> usize {
        self.inside.len() + 2
    }

    pub fn lone_name(&self) -> Option<&'a str> {
        if let [only] = self.inside { only.plain_name() } else { None }
    }

    pub fn is_lone_number(&self) -> bool {
        matches!(self.inside, [Lexeme { item: Item::Number(_), .. }])
    }

    /// Whether it holds no sum. A product would not need such a bracket, so it looks like an argument.
    pub fn is_one_term(&self) -> bool {
        let mut depth = 0;
        !self.inside.windows(2).any(|pair| {
            depth += pair[0].nesting();
            let is_sign = pair[1].is(Symbol::Plus) || pair[1].is(Symbol::Minus);
            depth == 0 && is_sign && pair[0].ends_operand()
        })
    }
}

impl<'a> Suffix<'a> {
    /// `rest` is what follows the name.
    pub fn of(rest: &'a [Lexeme]) -> Self {
        let mut len = 0;
        while rest.get(len).is_some_and(|next| next.is(Symbol::Power)) && len < MAX_NESTING {
            match exponent_len(&rest[len + 1..]) {
                Some(exponent) => len += 1 + exponent,
                None => break,
            }
        }
        Self { power: &rest[..len], bracket: Bracket::starting(&rest[len..]) }
    }

    /// The name in the bracket, if that is all it holds.
    pub fn lone_name(&self) -> Option<&'a str> {
        self.bracket?.lone_name()
    }
}

fn exponent_len(lexemes: &[Lexeme]) -> Option<usize> {
    let is_sign = |lexeme: &&Lexeme| lexeme.is(Symbol::Plus) || lexeme.is(Symbol::Minus);
    let signs = lexemes.iter().take_while(is_sign).count();
    match lexemes.get(signs)?.item {
        Item::Word(ref word) if Function::named(&word.name).is_some() => {
            Some(signs + 1 + Bracket::starting(&lexemes[signs + 1..]).map_or(0, |own| own.len()))
        }
        Item::Number(_) | Item::Word(_) | Item::Index => Some(signs + 1),
        _ => Some(signs + Bracket::starting(&lexemes[signs..])?.len()),
    }
}
