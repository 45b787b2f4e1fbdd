//! `Sum_{k>=1}` as the OEIS writes it, and `\sum_{k=1}^{\infty}`. The index becomes a lexeme of its own, so
//! that it is not taken for an unknown.

use super::is_argument;
use crate::parse::lex::{Item, Lexeme, Symbol};
use crate::parse::suffix::Bracket;
use crate::syntax::{Argument, Fault};

const INFINITY: [&str; 4] = ["infinity", "Infinity", "inf", "oo"];
const PRODUCTS: [&str; 4] = ["Product_", "product_", "Prod_", "prod_"];
const TOTIENTS: [&str; 4] = ["phi", "φ", "ϕ", "eulerphi"];

struct Limits<'a> {
    index: &'a str,
    from: usize,
    /// The lexemes that they take.
    len: usize,
}

pub fn rewrite(lexemes: Vec<Lexeme>, arguments: &[Argument]) -> Result<Vec<Lexeme>, Fault> {
    let (mut out, mut rest, mut indices) = (Vec::new(), &lexemes[..], Vec::new());
    while let Some((first, after)) = rest.split_first() {
        let is_sum = first.is(Symbol::Sum)
            || first
                .plain_name()
                .is_some_and(|own| matches!(own, "Sum_" | "sum_") && !is_argument(own, arguments));
        if first
            .plain_name()
            .is_some_and(|own| PRODUCTS.contains(&own) && !is_argument(own, arguments))
        {
            return Err(first.place.fault(
                "an infinite product is not read; that of `1/(1 - x^k)^a_k` is `MSET(a)`, and that of `(1 + x^k)^a_k` is `PSET(a)`",
            ));
        }
        let is_index = |own: &Lexeme| own.plain_name().is_some_and(|name| indices.contains(&name));
        let (item, taken) = match after {
            _ if is_sum => {
                let skipped = usize::from(after.first().and_then(Lexeme::plain_name) == Some("_"));
                let limits = limits(&after[skipped..]).filter(|own| {
                    (1..=2).contains(&own.from) && !is_argument(own.index, arguments)
                });
                let limits = limits.ok_or_else(|| {
                    first.place.fault(
                        "a sum runs over a new name from 1 or 2 up, as in `Sum_{k>=1} A(x^k)/k`",
                    )
                })?;
                indices.push(limits.index);
                (Item::Sum { skips_first: limits.from == 2 }, skipped + limits.len)
            }
            [open, index, close, ..]
                if first
                    .plain_name()
                    .is_some_and(|own| TOTIENTS.contains(&own) && !is_argument(own, arguments))
                    && open.nesting() > 0
                    && is_index(index)
                    && close.nesting() < 0 =>
            {
                (Item::Totient, 3)
            }
            _ if is_index(first) => (Item::Index, 0),
            _ => (first.item.clone(), 0),
        };
        out.push(Lexeme { item, place: first.place.to(rest[taken].place) });
        rest = &after[taken..];
    }
    Ok(out)
}

fn limits(lexemes: &[Lexeme]) -> Option<Limits<'_>> {
    let below = Bracket::starting(lexemes)?;
    let [index, relation, from, rest @ ..] = below.inside else { return None };
    let (index, from) = (index.plain_name()?, from.count()?);
    let is_infinity = |own: &Lexeme| own.plain_name().is_some_and(|name| INFINITY.contains(&name));
    let (from, above) = match (&relation.item, rest, &lexemes[below.len()..]) {
        (Item::Symbol(Symbol::AtLeast), [], _) => (from, 0),
        (Item::Symbol(Symbol::Above), [], _) => (from + 1, 0),
        (Item::Symbol(Symbol::Equals), [to, end], _) if to.is(Symbol::UpTo) && is_infinity(end) => {
            (from, 0)
        }
        (Item::Symbol(Symbol::Equals), [], [power, end, ..])
            if power.is(Symbol::Power) && is_infinity(end) =>
        {
            (from, 2)
        }
        (Item::Symbol(Symbol::Equals), [], [power, open, end, close, ..])
            if power.is(Symbol::Power)
                && open.nesting() > 0
                && is_infinity(end)
                && close.nesting() < 0 =>
        {
            (from, 4)
        }
        _ => return None,
    };
    Some(Limits { index, from, len: below.len() + above })
}
