//! Replaces each word by what it stands for. A word that is a run of known names is their product.

use super::super::syntax::{Derivative, Fault, Function, Kind, Leaf, Names, Place, Usage};
use super::lex::{Item, Lexeme, Symbol, Word};
use super::roles::splittings;
use crate::suggest::nearest;

#[derive(Clone, Debug, PartialEq)]
pub enum Meaning {
    Leaf(Leaf),
    Function(Function),
    Symbol(Symbol),
}

#[derive(Clone, Debug)]
pub struct Token {
    pub meaning: Meaning,
    pub place: Place,
}

pub fn resolve(
    lexemes: &[Lexeme],
    names: &mut Names,
    kind: Kind,
    in_string: bool,
) -> Result<Vec<Token>, Fault> {
    let fixed = names.clone();
    let known: Vec<&str> = fixed
        .arguments
        .iter()
        .chain(&fixed.unknowns)
        .chain([&fixed.variable])
        .map(String::as_str)
        .chain(fixed.classic.then_some("u"))
        .collect();
    let (mut tokens, mut rest) = (Vec::new(), lexemes);
    while let Some((Lexeme { item, place }, after)) = rest.split_first() {
        let mut place = *place;
        rest = after;
        let meaning = match item {
            Item::Number(number) => Meaning::Leaf(Leaf::Number(number.clone())),
            Item::Symbol(symbol) => Meaning::Symbol(*symbol),
            Item::Word(word) => match Function::named(&word.name)
                .filter(|_| word.order == 0 && !known.contains(&word.name.as_str()))
            {
                Some(function) => Meaning::Function(function),
                None => {
                    let (last, factors) = factors(word, place, &known, &fixed, kind, rest.first())?;
                    for factor in factors {
                        let leaf = leaf(names, factor, 0, false, place)?;
                        let end = place.start + factor.chars().count();
                        tokens.push(Token {
                            meaning: Meaning::Leaf(leaf),
                            place: Place { end, ..place },
                        });
                        place.start = end;
                    }
                    let applied = application(rest, &fixed).filter(|_| last != fixed.variable);
                    if let Some(close) = applied {
                        (place, rest) = (place.to(close), &rest[3..]);
                    }
                    let leaf = leaf(names, last, word.order, applied.is_some(), place)?;
                    if matches!(leaf, Leaf::Derivative(_)) && applied.is_none() {
                        refuse_ambiguous_brackets(
                            &fixed, last, word.order, place, rest, in_string,
                        )?;
                    }
                    Meaning::Leaf(leaf)
                }
            },
        };
        tokens.push(Token { meaning, place });
    }
    Ok(tokens)
}

/// The last name in a word, and the names before it.
fn factors<'a>(
    word: &Word,
    place: Place,
    known: &[&'a str],
    names: &Names,
    kind: Kind,
    next: Option<&Lexeme>,
) -> Result<(&'a str, Vec<&'a str>), Fault> {
    let (name, variable) = (&word.name, &names.variable);
    let mut ways = splittings(name, known);
    if let [first, second] = &ways[..] {
        return Err(place.fault(format!(
            "`{name}` could be `{}` or `{}`; write the `*`",
            first.join("*"),
            second.join("*")
        )));
    } else if let Some(mut factors) = ways.pop()
        && let Some(last) = factors.pop()
    {
        return Ok((last, factors));
    }
    let functions = Function::NAMES.map(|(name, _)| name);
    Err(place.fault(match next.map(|next| &next.item) {
        Some(Item::Symbol(Symbol::Power)) if name == "e" => "unknown name `e`; write a power of e as `exp(...)`".into(),
        Some(Item::Symbol(Symbol::Open(_))) if name.len() > 1 => {
if let Some((factor, function)) = functions.iter().find_map(|function| Some((name.strip_suffix(function)?, function))).filter(|(factor, _)| !splittings(factor, known).is_empty()) {
return Err(place.fault(format!("unknown function `{name}`; for a product write `{factor}*{function}(...)`")));
}
            let guess = nearest(name, functions).unwrap_or_default();
            format!("unknown function `{name}`; did you mean `{guess}`? The functions are {}; a series is passed as `{name} = &terms`", functions.join(", "))
        }
        _ if names.unknowns == ["d"] => format!("unknown name `{name}`; a derivative is written `dy/dx` or `y'`, not `d/dx y`"),
_ if kind == Kind::System => format!("`{name}` has no equation; add one such as `{name}' = ...`, or pass it as an argument `{name} = value`"),
        _ if names.classic => format!("unknown name `{name}`; the equation is in `x`, `t` for f and `u` for f', and any other name is an argument such as `{name} = value`"),
        _ => format!("unknown name `{name}`; the unknown is `{}`, the variable is `{variable}`, and any other name is an argument such as `{name} = value`", names.unknowns[0]),
    }))
}

/// The closing bracket, if `rest` starts with `(x)`.
fn application(rest: &[Lexeme], names: &Names) -> Option<Place> {
    let [open, inner, close, ..] = rest else { return None };
    let Item::Symbol(Symbol::Open(bracket)) = open.item else { return None };
    (inner.plain_name() == Some(&names.variable) && close.is(Symbol::Close(bracket)))
        .then_some(close.place)
}

fn leaf(
    names: &mut Names,
    name: &str,
    order: usize,
    applied: bool,
    place: Place,
) -> Result<Leaf, Fault> {
    if let Some(index) =
        names.arguments.iter().position(|argument| argument == name).filter(|_| order == 0)
    {
        let usage = if applied { Usage::Series } else { Usage::Scalar };
        if ![Usage::Unused, usage].contains(&std::mem::replace(&mut names.usage[index], usage)) {
            return Err(place.fault(format!("`{name}` is used both as a number and as a series; write `{name}({})` for a series each time", names.variable)));
        }
        Ok(if applied { Leaf::Series(index) } else { Leaf::Scalar(index) })
    } else if let Some(unknown) = names.unknowns.iter().position(|unknown| unknown == name) {
        Ok(Leaf::Derivative(Derivative { unknown, order }))
    } else if order > 0 {
        Err(place.fault(format!(
            "`{name}` is not an unknown, so it has no derivative here; give it an equation"
        )))
    } else if name == names.variable {
        Ok(Leaf::Variable)
    } else {
        Ok(Leaf::Derivative(Derivative { unknown: 0, order: 1 }))
    }
}

/// `y(2x)` may be a composition, and in papers `y^(3)` is a derivative.
fn refuse_ambiguous_brackets(
    names: &Names,
    name: &str,
    order: usize,
    place: Place,
    rest: &[Lexeme],
    in_string: bool,
) -> Result<(), Fault> {
    let shown = format!("{name}{}", "'".repeat(order));
    let items: Vec<&Item> = rest.iter().take(5).map(|lexeme| &lexeme.item).collect();
    let (round, curly, power) = (
        &Item::Symbol(Symbol::Open(')')),
        &Item::Symbol(Symbol::Open('}')),
        &Item::Symbol(Symbol::Power),
    );
    if items.first() == Some(&round) {
        let inside = rest[1..]
            .iter()
            .take_while(|lexeme| !matches!(lexeme.item, Item::Symbol(Symbol::Close(_))));
        // In the form G(x, t, u), `t(1 - t)` can only be a product.
        let is_product = names.classic
            && inside.filter_map(Lexeme::word).any(|word| word.name.contains(['t', 'u']));
        let message = match items[1..] {
            [Item::Number(_), Item::Symbol(Symbol::Close(_)), ..] => format!(
                "initial values are not part of the equation, but go to `solve`; for a product write `{shown}*(...)`"
            ),
            _ => format!(
                "`{shown}(...)` could be a product or a composition; write `{shown}*(...)` for a product. An unknown can only be applied to `{}`",
                names.variable
            ),
        };
        if !is_product {
            return Err(place.to(rest[0].place).fault(message));
        }
    }
    let exponent =
        items.strip_prefix(&[power, round]).or_else(|| items.strip_prefix(&[power, curly, round]));
    if let Some([Item::Number(count), Item::Symbol(Symbol::Close(_)), ..]) =
        exponent.filter(|_| in_string && order == 0 && !names.classic)
        && count.is_integer()
    {
        let message = format!(
            "`{name}^({count})` could be a power or a derivative; write `{name}^{count}`, or `diff({name}, {}, {count})`",
            names.variable
        );
        return Err(place.to(rest[1].place).fault(message));
    }
    Ok(())
}
