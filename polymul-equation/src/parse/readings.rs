//! The spellings that have two readings once the names are known. Each gets the one that a mathematician
//! means, or a fault that offers both; docs/syntax.md lists them all.

use super::lex::{Item, Lexeme, Symbol};
use super::suffix::{Bracket, Suffix};
use super::words::parts;
use crate::rational::{Rational, integer};
use crate::syntax::{Fault, Names, Place};
use std::collections::HashSet;

pub struct Readings<'a> {
    pub names: &'a Names,
    /// The arguments, the unknowns and the variable.
    pub known: Vec<&'a str>,
    chars: &'a [char],
    /// Some spellings are ambiguous only where they may have come from a paper.
    in_string: bool,
    /// The names that are somewhere written with the variable, as in `y(x)`.
    applied: HashSet<&'a str>,
    /// Those of them that are so without a power.
    plainly_applied: HashSet<&'a str>,
    /// The names that are somewhere written without it.
    bare: HashSet<&'a str>,
}

impl<'a> Readings<'a> {
    pub fn new(
        lexemes: &'a [Lexeme],
        names: &'a Names,
        chars: &'a [char],
        in_string: bool,
    ) -> Self {
        let arguments = names.arguments.iter().map(|argument| &argument.name);
        let known = arguments.chain(&names.unknowns).chain([&names.variable]).map(String::as_str);
        let known: Vec<&str> = known.chain(names.classic.then_some("u")).collect();
        let [mut applied, mut plainly_applied, mut bare] = [(); 3].map(|()| HashSet::new());
        for (at, lexeme) in lexemes.iter().enumerate() {
            let Some(word) = lexeme.word() else { continue };
            let mut factors = parts(&word.name, &known);
            let suffix = Suffix::of(&lexemes[at + 1..]);
            if suffix.lone_name() == Some(&names.variable) {
                plainly_applied.extend(factors.last().copied().filter(|_| suffix.power.is_empty()));
                applied.extend(factors.pop());
            }
            bare.extend(factors);
        }
        Self { names, known, chars, in_string, applied, plainly_applied, bare }
    }

    pub fn is_unknown(&self, name: &str) -> bool {
        let is_derivative = self.names.classic && name == "u";
        self.names.argument(name).is_none()
            && (is_derivative || self.names.unknowns.iter().any(|unknown| unknown == name))
    }

    /// The bracket of `y(x)` or `y^2(x)`. After a power of a number it is a factor.
    pub fn application<'b>(&self, name: &str, suffix: &Suffix<'b>) -> Option<Bracket<'b>> {
        let is_number =
            |index: usize| self.names.arguments[index].value.is_some() || self.bare.contains(name);
        // In `k^y(x)`, the bracket is the exponent's.
        let is_factor = name == self.names.variable
            || self.ends_in_unknown(suffix.power)
            || (!suffix.power.is_empty() && self.names.argument(name).is_some_and(is_number));
        suffix.bracket.filter(|_| !is_factor && suffix.lone_name() == Some(&self.names.variable))
    }

    fn ends_in_unknown(&self, power: &[Lexeme]) -> bool {
        power.last().and_then(Lexeme::word).is_some_and(|word| self.is_unknown(&word.name))
    }

    /// The bracket of `A(x^2)`, or of `A^2(-x)` where `A(x)` is written too: one term that holds the variable.
    pub fn substitution<'b>(&self, name: &str, suffix: &Suffix<'b>) -> Option<Bracket<'b>> {
        let bracket = suffix
            .bracket
            .filter(|own| own.close != '}' && suffix.lone_name() != Some(&self.names.variable))?;
        let is_applied = self.applied.contains(name) && name != self.names.variable;
        let is_series = match self.names.argument(name).map(|at| &self.names.arguments[at]) {
            Some(argument) => {
                argument.is_series
                    || (argument.value.is_none() && self.plainly_applied.contains(name))
            }
            None => {
                self.is_unknown(name)
                    && !self.is_factor(name, suffix, bracket)
                    && (is_applied || (bracket.close == ')' && suffix.power.is_empty()))
            }
        };
        let Contents { variable, unknown, .. } = self.contents(bracket);
        (is_series
            && variable
            && !unknown
            && !self.ends_in_unknown(suffix.power)
            && bracket.is_one_term())
        .then_some(bracket)
    }

    /// The fault if the argument at `place`, which was read as a factor, turns out to be a series.
    pub fn misapplied_series(&self, place: Place) -> Fault {
        place.fault(format!(
            "`{0}` applies a series to something other than `{1}`; pass it with `&` if that is `c {1}^k`, compose it with `series::compose` first, or pass a number for a product",
            place.text(self.chars),
            self.names.variable
        ))
    }

    /// `2E4` beside the name `E4`, and `2e-3` beside the name `e`.
    pub fn check_number(&self, place: Place, value: &Rational) -> Result<(), Fault> {
        let text = place.text(self.chars);
        let Some(at) = text.find(['e', 'E']) else { return Ok(()) };
        let (mantissa, tail) = text.split_at(at);
        let onwards = &self.chars[place.start + at..];
        let collides = |name: &&&str| match name.len() {
            // Nobody writes a factor of 1, nor a number straight after a name.
            1 if self.is_unknown(name) => {
                tail.starts_with(**name) && tail.contains(['+', '-']) && mantissa != "1"
            }
            1 => tail.starts_with(**name),
            len => len >= tail.len() && onwards.starts_with(&name.chars().collect::<Vec<_>>()),
        };
        let Some(name) = self.known.iter().find(collides) else { return Ok(()) };
        let product = if name.len() == 1 { tail } else { name };
        let in_full = if value.to_string().len() <= 20 {
            format!("`{value}`")
        } else {
            "the number in full".into()
        };
        Err(place.fault(format!("`{text}` could be a power of ten or a product with `{name}`; write `{mantissa}*{product}`, or {in_full}")))
    }

    pub fn check_power(
        &self,
        name: &str,
        order: usize,
        place: Place,
        suffix: &Suffix,
        is_applied: bool,
    ) -> Result<(), Fault> {
        let shown = format!("{name}{}", "'".repeat(order));
        let fault = |last: &Lexeme| {
            Some(place.to(last.place).fault(self.ambiguous_power(
                &shown,
                order,
                suffix.power,
                is_applied,
            )?))
        };
        suffix.power.last().and_then(fault).map_or(Ok(()), Err)
    }

    /// Refuses what follows an unknown, unless it has one reading.
    pub fn check_unknown(
        &self,
        name: &str,
        order: usize,
        place: Place,
        suffix: &Suffix,
    ) -> Result<(), Fault> {
        let shown = format!("{name}{}", "'".repeat(order));
        let is_applied = self.application(name, suffix).is_some();
        self.check_power(name, order, place, suffix, is_applied)?;
        let Some(bracket) = suffix.bracket.filter(|_| !is_applied) else { return Ok(()) };
        if self.is_factor(name, suffix, bracket) {
            return Ok(());
        }
        let before = Place { start: place.start, end: bracket.place.start };
        let (base, inside) = (before.text(self.chars), bracket.place.text(self.chars));
        Err(place.to(bracket.place).fault(if bracket.is_lone_number() {
            format!("initial values go after the equation, as `, {shown}{inside} = 1`, or to `solve`; for a product write `{base}*{inside}`")
        } else {
            format!(
                "`{base}{inside}` could be the product `{base}*{inside}`, or `{shown}` at `{inside}`; write the `*` for a product. An unknown can be applied only to `c {}^k`",
                self.names.variable
            )
        }))
    }

    /// In papers `y^(3)` is a derivative, and `y^-1(x)` an inverse function.
    fn ambiguous_power(
        &self,
        shown: &str,
        order: usize,
        power: &[Lexeme],
        is_applied: bool,
    ) -> Option<String> {
        let variable = &self.names.variable;
        let mut exponent = &power[1..];
        let mut is_marked = false;
        while let Some(bracket) =
            Bracket::starting(exponent).filter(|all| all.len() == exponent.len())
        {
            exponent = bracket.inside;
            is_marked |= bracket.close == ')' || (bracket.close == ']' && is_applied);
        }
        let is_grouped = exponent.len() < power.len() - 1;
        let may_be_derivative = is_applied || (self.in_string && order == 0 && !self.names.classic);
        match exponent {
            [Lexeme { item: Item::Number(count), .. }]
                if is_marked && may_be_derivative && count.is_integer() =>
            {
                Some(format!(
                    "`{shown}^({count})` could be a power or a derivative; write `{shown}^{count}`, or `diff({shown}, {variable}, {count})`"
                ))
            }
            [minus, Lexeme { item: Item::Number(one), .. }]
                if is_applied && minus.is(Symbol::Minus) && *one == integer(1) =>
            {
                Some(format!(
                    "`{shown}^-1({variable})` could be `1/{shown}({variable})` or the inverse function; write the first, or use `series::revert` for the second"
                ))
            }
            [name] if is_applied && !is_grouped && self.may_be_series(name) => {
                let name = name.place.text(self.chars);
                Some(format!(
                    "`{shown}^{name}({variable})` could be `{shown}({variable})^{name}` or `{shown}^({name}({variable}))`; write one of those"
                ))
            }
            _ => None,
        }
    }

    /// Whether it is an argument that nothing shows to be a number.
    fn may_be_series(&self, lexeme: &Lexeme) -> bool {
        let argument = lexeme.plain_name().filter(|name| !self.bare.contains(name));
        argument
            .and_then(|name| self.names.argument(name))
            .is_some_and(|at| self.names.arguments[at].value.is_none())
    }

    fn contents(&self, bracket: Bracket) -> Contents {
        let mut contents = Contents { variable: false, unknown: false, bare_unknown: false };
        for (at, lexeme) in bracket.inside.iter().enumerate() {
            let Some(word) = lexeme.word() else { continue };
            let mut factors = parts(&word.name, &self.known);
            contents.variable |= factors.contains(&self.names.variable.as_str());
            contents.unknown |= factors.iter().any(|factor| self.is_unknown(factor));
            if Suffix::of(&bracket.inside[at + 1..]).lone_name() == Some(&self.names.variable) {
                factors.pop();
            }
            contents.bare_unknown |= factors.iter().any(|factor| self.is_unknown(factor));
        }
        contents
    }

    /// Whether a bracket after an unknown, or after its power, can only be a factor.
    fn is_factor(&self, name: &str, suffix: &Suffix, bracket: Bracket) -> bool {
        let Contents { variable, bare_unknown, .. } = self.contents(bracket);
        if bracket.close == '}' || self.ends_in_unknown(suffix.power) {
            true
        } else if bracket.close == ')' && suffix.power.is_empty() {
            // In the form G(x, t, u), `t(1 - t)` can only be a product. One constant term looks like a point.
            let is_never_applied = !self.applied.contains(name)
                && !variable
                && (bare_unknown || !bracket.is_one_term());
            is_never_applied || (self.names.classic && bare_unknown)
        } else if bracket.is_one_term() && (variable || bracket.is_lone_number()) {
            bare_unknown
        } else {
            bare_unknown || !self.applied.contains(name)
        }
    }
}

/// What a bracket holds.
struct Contents {
    variable: bool,
    unknown: bool,
    /// One that is not applied to the variable.
    bare_unknown: bool,
}
