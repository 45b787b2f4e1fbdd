//! Decides which names are the unknowns and which is the variable.

use super::super::syntax::{Fault, Function, Kind, Names, Place, Usage};
use super::lex::{Lexeme, Symbol, Word};

/// The names that the variable may have without being named by a derivative.
pub const VARIABLES: [&str; 3] = ["x", "t", "z"];

/// No longer word is read as a product of names.
const MAX_JOINED: usize = 32;

/// The ways to write `word` as a run of `known` names; at most two are found.
pub fn splittings<'a>(word: &str, known: &[&'a str]) -> Vec<Vec<&'a str>> {
    if let Some(whole) = known.iter().find(|name| **name == word) {
        return vec![vec![whole]];
    } else if word.len() > MAX_JOINED {
        return Vec::new();
    }
    let mut ways = vec![Vec::new(); word.len() + 1];
    ways[0].push(Vec::new());
    for (at, _) in word.char_indices() {
        for &name in known.iter().filter(|name| word[at..].starts_with(**name)) {
            for way in ways[at].clone() {
                let (way, later) = ([way, vec![name]].concat(), &mut ways[at + name.len()]);
                if later.len() < 2 && !later.contains(&way) {
                    later.push(way);
                }
            }
        }
    }
    ways.swap_remove(word.len())
}

struct Use<'a> {
    word: &'a Word,
    place: Place,
}

pub fn assign(lexemes: &[Lexeme], arguments: &[String], kind: Kind) -> Result<Names, Fault> {
    let (Some(first), Some(last)) = (lexemes.first(), lexemes.last()) else {
        return Err(Place::default()
            .fault("expected an equation, such as `u = 1 + t^2` or \"y' = 1 + y^2\""));
    };
    let is_argument = |name: &str| arguments.iter().any(|argument| argument == name);
    let uses: Vec<Use> = lexemes
        .iter()
        .filter_map(|lexeme| Some(Use { word: lexeme.word()?, place: lexeme.place }))
        .collect();
    if let Some(Use { word, place }) =
        uses.iter().find(|used| used.word.order > 0 && is_argument(&used.word.name))
    {
        return Err(place.fault(format!("`{}` is an argument, and only an unknown can be differentiated; pass the derivative as another argument", word.name)));
    }
    let free: Vec<&Use> = uses
        .iter()
        .filter(|used| !is_argument(&used.word.name) && Function::named(&used.word.name).is_none())
        .collect();

    // The single letters that a longer word may be a product of.
    let marked = free.iter().any(|used| used.word.order > 0);
    let mut known: Vec<&str> = free
        .iter()
        .map(|used| used.word.name.as_str())
        .filter(|name| name.chars().count() == 1)
        .collect();
    known.extend(
        arguments.iter().map(String::as_str).chain(VARIABLES).chain((!marked).then_some("u")),
    );
    known.sort_unstable();
    known.dedup();

    let mut classic = false;
    let unknowns = if kind == Kind::System {
        declared(lexemes, arguments)?
    } else if marked {
        vec![differentiated(&free, &known)?]
    } else {
        let unknown =
            undifferentiated(&pieces(&free, &known, arguments), first.place.to(last.place))?;
        classic = unknown == "t";
        vec![unknown]
    };

    known.retain(|name| is_argument(name) || VARIABLES.contains(name));
    known.extend(unknowns.iter().map(String::as_str));
    let variable = if classic {
        "x".into()
    } else {
        variable(lexemes, &pieces(&free, &known, arguments), &unknowns, arguments)?
    };
    Ok(Names {
        variable,
        unknowns,
        classic,
        arguments: arguments.to_vec(),
        usage: vec![Usage::Unused; arguments.len()],
    })
}

struct Piece {
    name: String,
    place: Place,
}

/// The free names, with words that are products taken apart.
fn pieces(free: &[&Use], known: &[&str], arguments: &[String]) -> Vec<Piece> {
    let parts = |used: &&Use| {
        let names = splittings(&used.word.name, known)
            .into_iter()
            .next()
            .unwrap_or_else(|| vec![&used.word.name]);
        names
            .into_iter()
            .map(|name| Piece { name: name.into(), place: used.place })
            .collect::<Vec<_>>()
    };
    free.iter().flat_map(parts).filter(|piece| !arguments.contains(&piece.name)).collect()
}

/// The unknowns of a system: its left-hand sides.
fn declared(lexemes: &[Lexeme], arguments: &[String]) -> Result<Vec<String>, Fault> {
    let mut unknowns = Vec::new();
    for statement in lexemes.split(|lexeme| lexeme.is(Symbol::Semicolon)) {
        let Some(first) = statement.first() else { continue };
        if let Some(second) = statement.iter().filter(|lexeme| lexeme.is(Symbol::Equals)).nth(1) {
            return Err(second.place.fault(super::grammar::ONE_EQUALS));
        }
        let name = first
            .word()
            .map(|word| &word.name)
            .filter(|name| !arguments.contains(name) && Function::named(name).is_none());
        let name = name.ok_or_else(|| first.place.fault(super::grammar::EXPLICIT))?;
        if unknowns.contains(name) {
            return Err(first.place.fault(format!(
                "`{name}` already has an equation; a system has one for each unknown"
            )));
        }
        unknowns.push(name.clone());
    }
    Ok(unknowns)
}

/// The one name that derivatives are taken of.
fn differentiated(free: &[&Use], known: &[&str]) -> Result<String, Fault> {
    let mut unknown: Option<&str> = None;
    for Use { word, place } in free.iter().filter(|used| used.word.order > 0) {
        let mut name = word.name.as_str();
        if let Some((at, letter)) = name
            .char_indices()
            .next_back()
            .filter(|&(at, letter)| at > 0 && letter.is_alphabetic() && word.variable.is_none())
            && !splittings(&name[..at], known).is_empty()
        {
            if !free.iter().any(|used| used.word.name == name[at..]) {
                return Err(place.fault(format!("`{name}` could be one name or the product `{}*{letter}`; write the `*`, or rename the unknown", &name[..at])));
            }
            name = &name[at..];
        }
        if let Some(other) = unknown.replace(name).filter(|other| *other != name) {
            return Err(place.fault(format!("derivatives are taken of both `{other}` and `{name}`; use `ode_system!` for several unknowns")));
        }
    }
    Ok(unknown.unwrap_or_default().into())
}

/// The unknown of an equation without primes; `t` stands for the form G(x, t, u).
fn undifferentiated(pieces: &[Piece], whole: Place) -> Result<String, Fault> {
    let count = |name: &str| pieces.iter().filter(|piece| piece.name == name).count();
    let others = pieces.iter().filter(|piece| !VARIABLES.contains(&piece.name.as_str()));
    if count("u") > 0 || (count("t") > 0 && count("x") > 0) {
        Ok("t".into())
    } else if let Some(commonest) = others
        .take(MAX_JOINED)
        .collect::<Vec<_>>()
        .into_iter()
        .rev()
        .max_by_key(|piece| count(&piece.name))
    {
        Ok(commonest.name.clone())
    } else {
        match [count("x"), count("t"), count("z")].map(|count| count > 0) {
            [_, true, false] => Ok("t".into()),
            [true, false, true] => Ok("z".into()),
            [_, true, true] => Err(whole.fault("either of `t` and `z` could be the unknown; name the unknown `f`")),
            _ => Err(whole.fault("the equation has no unknown; write `t` for f and `u` for f', or use a string with `f` and `f'`")),
        }
    }
}

/// The variable that a derivative or a `y(s)` names, or else the one of x, t and z that is left over.
fn variable(
    lexemes: &[Lexeme],
    pieces: &[Piece],
    unknowns: &[String],
    arguments: &[String],
) -> Result<String, Fault> {
    let is_free = |name: &str| !unknowns.iter().chain(arguments).any(|taken| taken == name);
    let mut candidates: Vec<(&str, Place)> = Vec::new();
    for (at, lexeme) in lexemes.iter().enumerate() {
        let Some(word) = lexeme.word() else { continue };
        if let Some(named) = &word.variable {
            if !is_free(named) {
                return Err(lexeme.place.fault(format!("`{named}` is an unknown or an argument, so it cannot be the variable too; rename one")));
            }
            candidates.push((named, lexeme.place));
        }
        if let [open, inner, close, ..] = &lexemes[at + 1..]
            && unknowns.contains(&word.name)
            && open.is(Symbol::Open(')'))
            && close.is(Symbol::Close(')'))
        {
            candidates.extend(
                inner.plain_name().filter(|name| is_free(name)).map(|name| (name, inner.place)),
            );
        }
    }
    let left_over = pieces
        .iter()
        .filter(|piece| VARIABLES.contains(&piece.name.as_str()) && is_free(&piece.name));
    candidates.extend(left_over.map(|piece| (piece.name.as_str(), piece.place)));
    let Some(&(variable, _)) = candidates.first() else {
        return Ok(VARIABLES.into_iter().find(|name| is_free(name)).unwrap_or("_").into());
    };
    match candidates.iter().find(|(other, _)| *other != variable) {
        Some((other, place)) => Err(place.fault(format!(
            "both `{variable}` and `{other}` could be the variable; keep one, and give the other an equation or a value such as `{other} = 1`"
        ))),
        None => Ok(variable.into()),
    }
}
