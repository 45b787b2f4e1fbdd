//! Replaces each word by what it stands for. A word that is a run of known names is their product.

use super::lex::{Item, Lexeme, Symbol, Word};
use super::readings::Readings;
use super::suffix::{Bracket, Suffix};
use super::words::{OTHER_FUNCTIONS, same_but_for_typing, splittings};
use crate::syntax::{Derivative, Fault, Function, Kind, Leaf, Names, Operator, Place, Usage};

#[derive(Clone, Debug, PartialEq)]
pub enum Meaning {
    Leaf(Leaf),
    Function(Function),
    Symbol(Symbol),
    /// An unknown or a series whose argument follows.
    Applied(Leaf),
    Operator(Operator),
    Sum {
        skips_first: bool,
    },
}

impl Meaning {
    /// Whether it means the same wherever the origin is.
    pub fn is_autonomous(&self) -> bool {
        !matches!(
            self,
            Self::Leaf(Leaf::Variable)
                | Self::Operator(Operator::Integral)
                | Self::Function(Function::Mset | Function::Pset | Function::Cyc)
        )
    }
}

#[derive(Clone, Debug)]
pub struct Token {
    pub meaning: Meaning,
    pub place: Place,
}

pub struct Resolver<'a> {
    readings: &'a Readings<'a>,
    names: &'a Names,
    kind: Kind,
    tokens: Vec<Token>,
    /// How the text so far uses each argument.
    pub usage: Vec<Usage>,
}

impl<'a> Resolver<'a> {
    pub fn new(readings: &'a Readings<'a>, kind: Kind) -> Self {
        let usage = vec![Usage::Unused; readings.names.arguments.len()];
        Self { readings, names: readings.names, kind, tokens: Vec::new(), usage }
    }

    pub fn resolve(&mut self, lexemes: &[Lexeme]) -> Result<Vec<Token>, Fault> {
        self.lexemes(lexemes).map(|()| std::mem::take(&mut self.tokens))
    }

    /// What a condition gives the value of.
    pub fn derivative(&self, word: &Word, place: Place) -> Result<Derivative, Fault> {
        let unknown = self.names.unknowns.iter().position(|unknown| *unknown == word.name);
        match (unknown, word.name.as_str()) {
            (Some(unknown), _) => Ok(Derivative { unknown, order: word.order }),
            (None, name @ ("f" | "u")) if self.names.classic => {
                Ok(Derivative { unknown: 0, order: word.order + usize::from(name == "u") })
            }
            _ => Err(place
                .fault(format!("`{}` is not an unknown, so it has no initial value", word.name))),
        }
    }

    fn push(&mut self, meaning: Meaning, place: Place) {
        self.tokens.push(Token { meaning, place });
    }

    fn lexemes(&mut self, mut rest: &[Lexeme]) -> Result<(), Fault> {
        while let Some((Lexeme { item, place }, after)) = rest.split_first() {
            rest = after;
            match item {
                Item::Number(number) => {
                    self.readings.check_number(*place, number)?;
                    self.push(Meaning::Leaf(Leaf::Number(number.clone())), *place);
                }
                Item::Symbol(symbol) => self.push(Meaning::Symbol(*symbol), *place),
                Item::Operator(operator, _) => self.push(Meaning::Operator(*operator), *place),
                &Item::Sum { skips_first } => self.push(Meaning::Sum { skips_first }, *place),
                Item::Index => self.push(Meaning::Leaf(Leaf::Index), *place),
                Item::Totient => self.push(Meaning::Leaf(Leaf::Totient), *place),
                Item::Command(_) => {
                    return Err(place.fault("this LaTeX command has no meaning here"));
                }
                Item::Word(word) => rest = &rest[self.word(word, *place, rest)?..],
            }
        }
        Ok(())
    }

    /// Returns how many of the lexemes after the word belong to it.
    fn word(&mut self, word: &Word, mut place: Place, rest: &[Lexeme]) -> Result<usize, Fault> {
        let is_taken = word.order > 0 || self.readings.known.contains(&word.name.as_str());
        let may_be_product =
            Function::NAMES[Function::NEVER_PRODUCTS..].iter().any(|(name, _)| *name == word.name);
        let is_taken = is_taken
            || (may_be_product && !splittings(&word.name, &self.readings.known).is_empty());
        if let Some(function) = Function::named(&word.name).filter(|_| !is_taken) {
            self.push(Meaning::Function(function), place);
            return Ok(0);
        }
        let mut factors = self.factors(&word.name, place, rest.first())?;
        let last = factors.pop().unwrap_or_default();
        let is_exponent = self
            .tokens
            .iter()
            .rev()
            .find(|own| own.meaning != Meaning::Symbol(Symbol::Minus))
            .is_some_and(|own| own.meaning == Meaning::Symbol(Symbol::Power));
        if let Some(first) = factors.first().filter(|_| is_exponent) {
            let rest = &word.name[first.len()..];
            return Err(place.fault(format!("this exponent could be `{first}` or `{first}*{rest}`; write `^{first} {rest}` or `^({first} {rest})`")));
        }
        for factor in factors {
            let end = place.end.min(place.start + factor.chars().count());
            let leaf = self.leaf(factor, 0, Usage::Scalar { if_series: None }, place)?;
            self.push(Meaning::Leaf(leaf), Place { end, ..place });
            place.start = end;
        }

        let suffix = Suffix::of(rest);
        if let Some(bracket) = self.readings.substitution(last, &suffix) {
            self.readings.check_power(last, word.order, place, &suffix, true)?;
            let leaf = self.leaf(last, word.order, Usage::Series, place)?;
            self.push(Meaning::Symbol(Symbol::Open(')')), place);
            self.push(Meaning::Applied(leaf), place);
            self.lexemes(&rest[suffix.power.len()..][..bracket.len()])?;
            self.lexemes(suffix.power)?;
            self.push(Meaning::Symbol(Symbol::Close(')')), bracket.place);
            return Ok(suffix.power.len() + bracket.len());
        } else if self.readings.is_unknown(last) {
            self.readings.check_unknown(last, word.order, place, &suffix)?;
        }
        let Some(bracket) = self.readings.application(last, &suffix) else {
            let argument_like = |bracket: &Bracket| bracket.close != '}' && bracket.is_one_term();
            let after = suffix
                .bracket
                .filter(argument_like)
                .filter(|_| self.names.argument(last).is_some());
            let if_series =
                after.map(|after| self.readings.misapplied_series(place.to(after.place)));
            let leaf = self.leaf(last, word.order, Usage::Scalar { if_series }, place)?;
            self.push(Meaning::Leaf(leaf), place);
            return Ok(0);
        };
        let leaf = Meaning::Leaf(self.leaf(last, word.order, Usage::Series, place)?);
        if suffix.power.is_empty() {
            self.push(leaf, place.to(bracket.place));
        } else {
            // `y^2(x)` becomes `(y^2)`.
            self.push(Meaning::Symbol(Symbol::Open(')')), place);
            self.push(leaf, place);
            self.lexemes(suffix.power)?;
            self.push(Meaning::Symbol(Symbol::Close(')')), bracket.place);
        }
        Ok(suffix.power.len() + bracket.len())
    }

    /// The names that a word is made of.
    fn factors(
        &self,
        name: &str,
        place: Place,
        next: Option<&Lexeme>,
    ) -> Result<Vec<&'a str>, Fault> {
        let mut ways = splittings(name, &self.readings.known);
        let is_called = next.is_some_and(|next| next.nesting() > 0);
        match &ways[..] {
            [] => Err(place.fault(self.unknown_name(name, next))),
            [first, second, ..] => Err(place.fault(format!(
                "`{name}` could be `{}` or `{}`; write the `*`",
                first.join("*"),
                second.join("*")
            ))),
            [only]
                if only.len() > 1
                    && is_called
                    && (OTHER_FUNCTIONS.contains(&name) || Function::named(name).is_some()) =>
            {
                Err(place.fault(format!(
                    "`{name}` could be a function or the product `{}`; for that, write the `*`",
                    only.join("*")
                )))
            }
            [_] => Ok(ways.swap_remove(0)),
        }
    }

    fn unknown_name(&self, name: &str, next: Option<&Lexeme>) -> String {
        let Names { variable, unknowns, classic, .. } = self.names;
        match next.map(|next| &next.item) {
            Some(Item::Symbol(Symbol::Power)) if name == "e" => {
                "unknown name `e`; write a constant power of e as `exp(...)`".into()
            }
            _ if matches!(name, "pi" | "Pi" | "π") => {
                format!(
                    "unknown name `{name}`; in floats write `4*atan(1)`, or pass it as an argument `{name} = value`"
                )
            }
            Some(Item::Symbol(Symbol::Open(_))) if name.chars().count() > 1 => {
                self.unknown_function(name)
            }
            _ if self.kind == Kind::System => format!(
                "`{name}` has no equation; add one such as `{name}' = ...`, or pass it as an argument `{name} = value`"
            ),
            _ if *classic => format!(
                "unknown name `{name}`; the equation is in `x`, `t` for f and `u` for f', and any other name is an argument such as `{name} = value`"
            ),
            _ => format!(
                "unknown name `{name}`; the unknown is `{0}`, the variable is `{variable}`, and any other name is an argument such as `{name} = value`; if `{name}` is the variable, write `{0}({name})`",
                unknowns[0]
            ),
        }
    }

    fn unknown_function(&self, name: &str) -> String {
        let functions = Function::NAMES.map(|(name, _)| name);
        for function in functions.iter().filter(|_| !OTHER_FUNCTIONS.contains(&name)) {
            if let Some(factor) = name.strip_suffix(function)
                && !splittings(factor, &self.readings.known).is_empty()
            {
                return format!(
                    "unknown function `{name}`; for a product write `{factor}*{function}(...)`"
                );
            }
        }
        let guess = functions.iter().find(|function| same_but_for_typing(name, function));
        let guess = guess.map_or(String::new(), |guess| format!(" (did you mean `{guess}`?)"));
        format!(
            "unknown function `{name}`{guess}; the functions are exp, log, sqrt, the trigonometric and hyperbolic ones and their inverses, and a series is passed as `{name} = &terms`"
        )
    }

    /// `usage` is how the name is used if it is an argument.
    fn leaf(
        &mut self,
        name: &str,
        order: usize,
        usage: Usage,
        place: Place,
    ) -> Result<Leaf, Fault> {
        let names = self.names;
        if let Some(index) = names.argument(name).filter(|_| order == 0) {
            match (&self.usage[index], &usage) {
                (Usage::Scalar { if_series: Some(_) }, Usage::Scalar { .. }) => {}
                (Usage::Unused, _) | (Usage::Series, Usage::Series) | (Usage::Scalar { .. }, Usage::Scalar { .. }) => self.usage[index] = usage.clone(),
                _ => return Err(place.fault(format!("`{name}` is used both as a number and as a series; write `{name}({})` for a series each time", names.variable))),
            }
            Ok(if usage == Usage::Series { Leaf::Series(index) } else { Leaf::Scalar(index) })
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
}
