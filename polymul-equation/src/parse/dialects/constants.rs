//! `2!`, and the e of `e^x`.

use super::{grouped, is_argument, name};
use crate::parse::lex::{Item, Lexeme, Symbol};
use crate::parse::suffix::Suffix;
use crate::rational::integer;
use crate::syntax::{Argument, Fault, Place};

/// Its factorial is within the limit on constants.
const MAX_FACTORIAL: usize = 1000;

pub fn rewrite(lexemes: Vec<Lexeme>, arguments: &[Argument]) -> Result<Vec<Lexeme>, Fault> {
    let mut lexemes = factorials(lexemes)?;
    for letter in ["%e", "e", "E"] {
        if is_eulers(letter, &lexemes, arguments) {
            lexemes = (0..lexemes.len())
                .flat_map(|at| with_eulers(letter, &lexemes, at, arguments))
                .collect();
        }
    }
    Ok(lexemes)
}

fn factorials(lexemes: Vec<Lexeme>) -> Result<Vec<Lexeme>, Fault> {
    let mut out: Vec<Lexeme> = Vec::new();
    for (at, lexeme) in lexemes.iter().enumerate() {
        if !lexeme.is(Symbol::Factorial) {
            out.push(lexeme.clone());
            continue;
        }
        let count =
            lexemes[..at].last().and_then(Lexeme::count).filter(|&count| count <= MAX_FACTORIAL);
        let (count, last) = count.zip(out.last_mut()).ok_or_else(|| {
            lexeme.place.fault(format!("`!` follows a whole number of at most {MAX_FACTORIAL}"))
        })?;
        let value = (1..=count as i64).map(integer).product();
        *last = Lexeme { item: Item::Number(value), place: last.place.to(lexeme.place) };
    }
    Ok(out)
}

/// Whether what follows is a power whose exponent holds a name.
fn has_varying_power(after: &[Lexeme]) -> bool {
    Suffix::of(after).power.iter().any(|own| own.word().is_some())
}

/// It is if it is no argument, always has a power, and somewhere one that varies.
fn is_eulers(letter: &str, lexemes: &[Lexeme], arguments: &[Argument]) -> bool {
    let uses = || {
        lexemes.iter().enumerate().filter_map(|(at, own)| {
            Some((own.word().filter(|word| word.name.ends_with(letter))?, &lexemes[at + 1..]))
        })
    };
    let is_raised = |after: &[Lexeme]| after.first().is_some_and(|next| next.is(Symbol::Power));
    letter == "%e"
        || (!is_argument(letter, arguments)
            && uses()
                .filter(|(word, _)| word.name == letter)
                .all(|(word, after)| word.order == 0 && is_raised(after))
            && uses().any(|(_, after)| has_varying_power(after)))
}

/// The lexeme, with `exp(1)` for the letter. `ze^x` is a product, unless `ze` is a name elsewhere.
fn with_eulers(letter: &str, lexemes: &[Lexeme], at: usize, arguments: &[Argument]) -> Vec<Lexeme> {
    let place = lexemes[at].place;
    let is_product = |word: &str| {
        let mut uses = (0..lexemes.len())
            .filter(|&other| lexemes[other].word().is_some_and(|own| own.name == word));
        !is_argument(word, arguments) && uses.all(|other| has_varying_power(&lexemes[other + 1..]))
    };
    let Some(factor) = lexemes[at]
        .plain_name()
        .filter(|word| word.ends_with(letter) && (*word == letter || is_product(word)))
    else {
        return vec![lexemes[at].clone()];
    };
    let factor = &factor[..factor.len() - letter.len()];
    let own = Place { start: (place.start + factor.chars().count()).min(place.end), ..place };
    let one = grouped([Lexeme { item: Item::Number(integer(1)), place: own }], own);
    let factor = (!factor.is_empty()).then(|| name(factor, Place { end: own.start, ..place }));
    factor.into_iter().chain(grouped([name("exp", own)].into_iter().chain(one), own)).collect()
}
