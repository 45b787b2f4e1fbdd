//! Makes each derivative of a name one word: `y''`, `y(x)'`, `d^2y/dx^2`, `d/dx y`. That of an expression becomes
//! an operator after it.

use super::MAX_ORDER;
use super::lex::{Item, Lexeme, Operator, Symbol, Word};
use super::suffix::Bracket;
use crate::syntax::{Argument, Fault, Function, Place};

pub fn gather(lexemes: Vec<Lexeme>, arguments: &[Argument]) -> Result<Vec<Lexeme>, Fault> {
    let mut gathered: Vec<Lexeme> = Vec::new();
    // The operators of `d/dx (...)`, each with the number of lexemes that are left when it is due.
    let mut pending: Vec<(usize, Lexeme)> = Vec::new();
    let mut rest = &lexemes[..];
    while let Some(first) = rest.first() {
        let mut cursor = Cursor { rest, arguments };
        let leibniz = cursor.leibniz().transpose()?;
        let taken = if leibniz.is_some() { rest.len() - cursor.rest.len() } else { 1 };
        let place = first.place.to(rest[taken - 1].place);
        rest = &rest[taken..];
        match leibniz {
            Some(Leibniz { name: Some(name), order, variable }) => {
                let word = Word { name: name.into(), order, variable: Some(variable.into()) };
                gathered.push(Lexeme { item: Item::Word(word), place });
            }
            Some(Leibniz { name: None, order, variable }) => {
                let left = rest.len() - operand_len(rest, place)?;
                let operator = Lexeme {
                    item: Item::Operator(Operator::Derivative, Some(variable.into())),
                    place,
                };
                pending.extend(std::iter::repeat_n((left, operator), order.min(MAX_ORDER + 1)));
            }
            None if first.is(Symbol::Prime) => add_prime(&mut gathered, None, place)?,
            None if first.is(Symbol::End) => {}
            None => gathered.push(first.clone()),
        }
        while let Some((_, Lexeme { item, .. })) = pending.pop_if(|(left, _)| *left >= rest.len()) {
            let variable = if let Item::Operator(_, variable) = item { variable } else { None };
            add_prime(&mut gathered, variable, place)?;
        }
        let operators =
            gathered.iter().rev().take_while(|own| matches!(own.item, Item::Operator(..))).count();
        if let Some(last) = gathered
            .last()
            .filter(|last| last.word().map_or(operators, |word| word.order) > MAX_ORDER)
        {
            return Err(last
                .place
                .fault(format!("the order of a derivative may be at most {MAX_ORDER}")));
        }
    }
    Ok(gathered)
}

/// What `d/dx` applies to: a bracket, a name, or both. No factor or power may follow.
fn operand_len(lexemes: &[Lexeme], operator: Place) -> Result<usize, Fault> {
    let name = usize::from(lexemes.first().is_some_and(|first| first.word().is_some()));
    let len = name + Bracket::starting(&lexemes[name..]).map_or(0, |bracket| bracket.len());
    let ends_term = |next: &Lexeme| {
        next.nesting() < 0
            || [Symbol::Plus, Symbol::Minus, Symbol::Equals, Symbol::Semicolon]
                .into_iter()
                .any(|own| next.is(own))
    };
    let is_clear = len > 0 && lexemes.get(len).is_none_or(ends_term);
    is_clear.then_some(len).ok_or_else(|| {
        operator.fault(
            "it is not clear how far this derivative reaches; write `d/dx (a b)` or `(d/dx a) b`",
        )
    })
}

/// Differentiates what `gathered` ends with: `y`, `y(x)`, or a bracket.
fn add_prime(
    gathered: &mut Vec<Lexeme>,
    mut variable: Option<String>,
    prime: Place,
) -> Result<(), Fault> {
    if let [.., name, open, inner, close] = &gathered[..]
        && name.word().is_some_and(|word| word.order > 0 || Function::named(&word.name).is_none())
        && open.is(Symbol::Open(')'))
        && close.is(Symbol::Close(')'))
        && let Some(inner) =
            inner.plain_name().filter(|inner| variable.as_ref().is_none_or(|own| own == inner))
    {
        variable = Some(inner.to_string());
        gathered.truncate(gathered.len() - 3);
    }
    match gathered.last_mut() {
        Some(Lexeme { item: Item::Word(word), place }) => {
            (word.order, word.variable, *place) =
                (word.order + 1, variable.or(word.variable.take()), place.to(prime));
        }
        Some(last) if last.nesting() < 0 || matches!(last.item, Item::Operator(..)) => {
            gathered.push(Lexeme {
                item: Item::Operator(Operator::Derivative, variable),
                place: prime,
            });
        }
        _ => return Err(prime.fault("a prime must follow the name of an unknown, or a bracket")),
    }
    Ok(())
}

struct Leibniz<'a> {
    /// `None` in `d/dx`.
    name: Option<&'a str>,
    order: usize,
    variable: &'a str,
}

struct Cursor<'a> {
    rest: &'a [Lexeme],
    arguments: &'a [Argument],
}

impl<'a> Cursor<'a> {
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

    /// `^2` or `^{2}`, or 1 if no power follows.
    fn exponent(&mut self) -> Option<usize> {
        if self.symbol(Symbol::Power).is_none() {
            return Some(1);
        }
        let bracket = self.take(|lexeme| {
            if let Item::Symbol(Symbol::Open(close)) = lexeme.item { Some(close) } else { None }
        });
        let count = self.take(Lexeme::count).filter(|&count| count > 0)?;
        bracket.map_or(Some(()), |close| self.symbol(Symbol::Close(close))).map(|()| count)
    }

    /// What follows the `d` of `dy` or `dx`.
    fn differential(&mut self) -> Option<&'a str> {
        let name = self
            .name()
            .filter(|name| self.arguments.iter().all(|argument| argument.name != *name))?;
        name.strip_prefix('d')
    }

    /// `dy/dx`, `d^2y/dx^2`, `dy(x)/dx` or `d/dx`; `None` if this is none of them.
    fn leibniz(&mut self) -> Option<Result<Leibniz<'a>, Fault>> {
        let start = self.rest.first()?.place;
        let (name, order) = match self.differential()? {
            "" => self.exponent().map(|order| (self.name(), order))?,
            name => (Some(name), 1),
        };
        let applied =
            Bracket::starting(self.rest).filter(|own| name.is_some() && own.lone_name().is_some());
        self.rest = &self.rest[applied.map_or(0, |own| own.len())..];
        self.symbol(Symbol::Over)?;
        let end = self.rest.first()?.place;
        // Only in LaTeX, where both have the fraction's place, may a space follow this d.
        let variable = match self.differential()? {
            "" if start == end => self.name()?,
            variable => Some(variable).filter(|variable| variable.chars().count() == 1)?,
        };
        if applied.is_some_and(|own| own.lone_name() != Some(variable)) {
            return None;
        } else if self.exponent() != Some(order) {
            let name = name.unwrap_or_default();
            let message = format!(
                "the orders above and below differ; write `d^2{name}/d{variable}^2` for a second derivative, or `(d{name}/d{variable})^2` for a square"
            );
            return Some(Err(start.to(end).fault(message)));
        }
        self.symbol(Symbol::End);
        Some(Ok(Leibniz { name, order, variable }))
    }
}
