//! Makes each spelling of a derivative one word: `y''`, `y(x)'`, `d^2y/dx^2`, `diff(y(x), x, 2)`.

use super::MAX_ORDER;
use super::lex::{Item, Lexeme, Symbol, Word};
use crate::syntax::{Argument, Fault, Place};
use num_traits::ToPrimitive;

pub fn gather(lexemes: Vec<Lexeme>, arguments: &[Argument]) -> Result<Vec<Lexeme>, Fault> {
    let mut gathered: Vec<Lexeme> = Vec::new();
    let mut rest = &lexemes[..];
    while let Some(first) = rest.first() {
        let mut cursor = Cursor { rest, arguments };
        let word = if first.is(Symbol::Prime) {
            cursor.rest = &rest[1..];
            Some(add_prime(&mut gathered, first)?)
        } else if first.plain_name() == Some("diff") && !cursor.is_argument("diff") {
            let word = cursor.diff().ok_or_else(|| {
                first
                    .place
                    .fault("expected `diff(y(x), x)`, `diff(y(x), x, x)` or `diff(y(x), x, 2)`")
            })?;
            Some((word, first.place))
        } else {
            cursor.leibniz().transpose()?.map(|word| (word, first.place))
        };
        let Some((word, start)) = word else {
            gathered.push(first.clone());
            rest = &rest[1..];
            continue;
        };
        let place = start.to(rest[rest.len() - cursor.rest.len() - 1].place);
        if word.order > MAX_ORDER {
            return Err(
                place.fault(format!("the order of a derivative may be at most {MAX_ORDER}"))
            );
        }
        gathered.push(Lexeme { item: Item::Word(word), place });
        rest = cursor.rest;
    }
    Ok(gathered)
}

/// Takes the `y` or `y(x)` that a prime follows off the end of `gathered`.
fn add_prime(gathered: &mut Vec<Lexeme>, prime: &Lexeme) -> Result<(Word, Place), Fault> {
    let mut variable = None;
    if let [.., name, open, inner, close] = &gathered[..]
        && name.word().is_some()
        && open.is(Symbol::Open(')'))
        && close.is(Symbol::Close(')'))
        && let Some(inner) = inner.plain_name()
    {
        variable = Some(inner.to_string());
        gathered.truncate(gathered.len() - 3);
    }
    match gathered.pop() {
        Some(Lexeme { item: Item::Word(word), place }) => Ok((Word { order: word.order + 1, variable: variable.or(word.variable), name: word.name }, place)),
        _ => Err(prime.place.fault("a prime must follow the name of an unknown; expand the derivative of an expression by hand")),
    }
}

struct Cursor<'a> {
    rest: &'a [Lexeme],
    arguments: &'a [Argument],
}

impl<'a> Cursor<'a> {
    fn is_argument(&self, name: &str) -> bool {
        self.arguments.iter().any(|argument| argument.name == name)
    }

    fn take<T>(&mut self, read: impl FnOnce(&'a Lexeme) -> Option<T>) -> Option<T> {
        let (first, rest) = self.rest.split_first()?;
        read(first).inspect(|_| self.rest = rest)
    }

    fn symbol(&mut self, symbol: Symbol) -> Option<()> {
        self.take(|lexeme| lexeme.is(symbol).then_some(()))
    }

    fn name(&mut self) -> Option<&'a str> {
        self.take(Lexeme::plain_name)
    }

    fn count(&mut self) -> Option<usize> {
        self.take(|lexeme| match &lexeme.item {
            Item::Number(number) if number.is_integer() => {
                number.to_usize().filter(|&count| count > 0)
            }
            _ => None,
        })
    }

    /// `^2` or `^{2}`.
    fn exponent(&mut self) -> Option<usize> {
        self.symbol(Symbol::Power)?;
        let bracket = self.take(|lexeme| {
            if let Item::Symbol(Symbol::Open(close)) = lexeme.item { Some(close) } else { None }
        });
        let count = self.count()?;
        bracket.map_or(Some(()), |close| self.symbol(Symbol::Close(close))).map(|()| count)
    }

    /// What follows the `d` of `dy` or `dx`.
    fn differential(&mut self) -> Option<&'a str> {
        let name = self.name().filter(|name| !self.is_argument(name))?;
        name.strip_prefix('d')
    }

    /// `dy/dx` or `d^2y/dx^2`; `None` if this is neither.
    fn leibniz(&mut self) -> Option<Result<Word, Fault>> {
        let start = self.rest.first()?.place;
        let (name, order) = match self.differential()? {
            "" => self.exponent().and_then(|order| Some((self.name()?, order)))?,
            name => (name, 1),
        };
        self.symbol(Symbol::Over)?;
        let end = self.rest.first()?.place;
        let variable = self.differential().filter(|variable| variable.chars().count() == 1)?;
        let below = if self.rest.first().is_some_and(|next| next.is(Symbol::Power)) {
            self.exponent()
        } else {
            Some(1)
        };
        if below != Some(order) {
            let message = format!(
                "the orders above and below differ; write `d^2{name}/d{variable}^2` for a second derivative, or `(d{name}/d{variable})^2` for a square"
            );
            return Some(Err(start.to(end).fault(message)));
        }
        Some(Ok(Word { name: name.into(), order, variable: Some(variable.into()) }))
    }

    fn diff(&mut self) -> Option<Word> {
        self.name()?;
        self.symbol(Symbol::Open(')'))?;
        let name = self.name()?;
        let applied_to = match self.symbol(Symbol::Open(')')) {
            Some(()) => Some(self.name().filter(|_| self.symbol(Symbol::Close(')')).is_some())?),
            None => None,
        };
        self.symbol(Symbol::Comma)?;
        let variable =
            self.name().filter(|variable| applied_to.is_none_or(|other| other == *variable))?;
        let mut order = 1;
        while self.symbol(Symbol::Comma).is_some() {
            if let Some(count) = self.count().filter(|_| order == 1) {
                order = count;
                break;
            }
            self.name().filter(|again| *again == variable)?;
            order += 1;
        }
        self.symbol(Symbol::Close(')'))?;
        Some(Word { name: name.into(), order, variable: Some(variable.into()) })
    }
}
