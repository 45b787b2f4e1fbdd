//! `Integral A(x) dx`, `Integral_{t=0..x} A(t) dt` and `\int_0^x A(t) dt`. Each becomes its integrand in
//! braces, with an operator after it.

use super::{grouped, is_argument};
use crate::parse::lex::{Item, Lexeme, Operator, Symbol};
use crate::parse::suffix::Bracket;
use crate::syntax::{Argument, Fault};

const SIGNS: [&str; 4] = ["Integral", "integral", "Integral_", "integral_"];

/// The last integral goes first, so that each finds its own differential.
pub fn rewrite(mut lexemes: Vec<Lexeme>, arguments: &[Argument]) -> Result<Vec<Lexeme>, Fault> {
    let is_sign = |own: &Lexeme| {
        own.is(Symbol::Integral)
            || own
                .plain_name()
                .is_some_and(|name| SIGNS.contains(&name) && !is_argument(name, arguments))
    };
    let mut end = lexemes.len();
    while let Some(at) = lexemes[..end].iter().rposition(is_sign) {
        end = at;
        let (sign, after) = (&lexemes[at], &lexemes[at + 1..]);
        let has_limits = sign.plain_name().is_some_and(|name| name.ends_with('_'))
            || after.first().and_then(Lexeme::plain_name).is_some_and(|name| name.starts_with('_'));
        let limits = has_limits
            .then(|| {
                upper_limit(after)
                    .ok_or_else(|| sign.place.fault("an integral runs from 0 to the variable"))
            })
            .transpose()?;
        let (upper, skipped) = limits.map_or((None, 0), |(upper, len)| (Some(upper), len));
        let Some(Differential { name, at: len, taken }) =
            differential(&after[skipped..], arguments)
        else {
            if sign.word().is_some() && !has_limits {
                continue;
            }
            return Err(sign.place.fault("this integral has no differential, such as `dx`"));
        };
        let (variable, place) =
            (upper.unwrap_or(name), sign.place.to(after[skipped + len + taken - 1].place));
        let integrand = after[skipped..][..len]
            .iter()
            .map(|own| renamed(own, name, variable))
            .collect::<Result<Vec<_>, _>>()?;
        let operator =
            Lexeme { item: Item::Operator(Operator::Integral, Some(variable.into())), place };
        let replacement = grouped(grouped(integrand, place).into_iter().chain([operator]), place);
        lexemes.splice(at..at + 1 + skipped + len + taken, replacement);
    }
    Ok(lexemes)
}

/// The name in `_0^x`, `_{0}^{x}` or `_{t=0..x}`, and the lexemes that the limits take.
fn upper_limit(lexemes: &[Lexeme]) -> Option<(&str, usize)> {
    let mut len =
        usize::from(lexemes.first()?.plain_name().is_some_and(|name| matches!(name, "_" | "_0")));
    if lexemes[0].plain_name() != Some("_0") {
        let below = Bracket::starting(&lexemes[len..])?;
        len += below.len();
        match below.inside {
            [.., zero, to, upper]
                if zero.count() == Some(0)
                    && to.is(Symbol::UpTo)
                    && matches!(below.inside.len(), 3 | 5) =>
            {
                return Some((upper.plain_name()?, len));
            }
            [zero] if zero.count() == Some(0) => {}
            _ => return None,
        }
    }
    let above = lexemes.get(len + 1..).filter(|_| lexemes[len].is(Symbol::Power))?;
    match Bracket::starting(above) {
        Some(bracket) => Some((bracket.lone_name()?, len + 1 + bracket.len())),
        None => Some((above.first()?.plain_name()?, len + 2)),
    }
}

struct Differential<'a> {
    name: &'a str,
    at: usize,
    /// `dx` is one lexeme, and `d x` two.
    taken: usize,
}

fn differential<'a>(lexemes: &'a [Lexeme], arguments: &[Argument]) -> Option<Differential<'a>> {
    let mut depth = 0;
    for (at, lexeme) in lexemes
        .iter()
        .enumerate()
        .take_while(|(_, own)| !own.is(Symbol::Equals) && !own.is(Symbol::Semicolon))
    {
        depth = Some(depth + lexeme.nesting()).filter(|&depth| depth >= 0)?;
        let is_leibniz = (at > 0 && lexemes[at - 1].is(Symbol::Over))
            || lexemes.get(at + 1).is_some_and(|next| next.is(Symbol::Over));
        let name = lexeme
            .plain_name()
            .filter(|name| depth == 0 && at > 0 && !is_leibniz && !is_argument(name, arguments));
        match name.and_then(|name| name.strip_prefix('d')) {
            Some("") => {
                return Some(Differential {
                    name: lexemes.get(at + 1)?.plain_name()?,
                    at,
                    taken: 2,
                });
            }
            Some(name) if name.chars().count() == 1 => {
                return Some(Differential { name, at, taken: 1 });
            }
            _ => {}
        }
    }
    None
}

/// The integrand in the variable itself. In a longer word the dummy stays, and is then an unknown name.
fn renamed(lexeme: &Lexeme, dummy: &str, variable: &str) -> Result<Lexeme, Fault> {
    let mut lexeme = lexeme.clone();
    match &mut lexeme.item {
        _ if dummy == variable => {}
        Item::Word(word) if word.name == dummy => word.name = variable.into(),
        Item::Word(word)
            if word.name.contains(variable)
                && crate::syntax::Function::named(&word.name).is_none() =>
        {
            return Err(lexeme.place.fault(format!("an integral in `{dummy}` cannot hold its limit `{variable}`; take that factor out of it")));
        }
        Item::Operator(_, Some(own)) if own == dummy => *own = variable.into(),
        _ => {}
    }
    Ok(lexeme)
}
