//! LaTeX, as the DLMF and Wikipedia write it.

use super::{grouped, is_argument, name, symbol};
use crate::parse::lex::{Item, Lexeme, Symbol, Word};
use crate::parse::suffix::Bracket;
use crate::rational::integer;
use crate::syntax::{Argument, Fault, Function, Place};

const IGNORED: [&str; 21] = [
    "left",
    "right",
    "big",
    "Big",
    "bigl",
    "bigr",
    "Bigl",
    "Bigr",
    "bigg",
    "Bigg",
    "biggl",
    "biggr",
    "quad",
    "qquad",
    "displaystyle",
    "textstyle",
    "limits",
    ",",
    ";",
    "!",
    " ",
];

const FONTS: [&str; 8] =
    ["mathrm", "operatorname", "mathit", "mathbf", "mathcal", "mathsf", "text", "textrm"];

const GREEK: &str = "alpha α beta β gamma γ delta δ epsilon ϵ varepsilon ε zeta ζ eta η theta θ vartheta ϑ iota ι \
    kappa κ lambda λ mu μ nu ν xi ξ pi π rho ρ sigma σ tau τ upsilon υ phi ϕ varphi φ chi χ psi ψ omega ω Gamma Γ \
    Delta Δ Theta Θ Lambda Λ Xi Ξ Pi Π Sigma Σ Phi Φ Psi Ψ Omega Ω wp ℘ ell ℓ";

pub fn rewrite(lexemes: &[Lexeme], arguments: &[Argument]) -> Result<Vec<Lexeme>, Fault> {
    let mut rewriter = Rewriter { rest: lexemes, out: Vec::new(), arguments };
    while let Some((first, rest)) = rewriter.rest.split_first() {
        rewriter.rest = rest;
        match &first.item {
            Item::Command(command) => rewriter.command(command, first.place)?,
            _ => rewriter.out.push(first.clone()),
        }
        rewriter.join_subscript();
        rewriter.raise_primes();
    }
    Ok(rewriter.out)
}

struct Rewriter<'a> {
    rest: &'a [Lexeme],
    out: Vec<Lexeme>,
    arguments: &'a [Argument],
}

/// What a command applies to, rewritten.
struct Group {
    inside: Vec<Lexeme>,
    place: Place,
}

impl Rewriter<'_> {
    fn group(&mut self, close: char, command: Place) -> Result<Group, Fault> {
        let bracket = Bracket::starting(self.rest).filter(|bracket| bracket.close == close);
        let bracket = bracket
            .ok_or_else(|| command.fault("this command needs each of its arguments in braces"))?;
        self.rest = &self.rest[bracket.len()..];
        Ok(Group {
            inside: rewrite(bracket.inside, self.arguments)?,
            place: command.to(bracket.place),
        })
    }

    fn command(&mut self, command: &str, place: Place) -> Result<(), Fault> {
        let replacement = match command {
            _ if IGNORED.contains(&command) => return Ok(()),
            _ if FONTS.contains(&command) => return self.font(place),
            "begin" | "end" => return self.group('}', place).map(drop),
            "frac" | "dfrac" | "tfrac" => return self.fraction(place),
            "sqrt" => return self.root(place),
            "dot" | "ddot" | "dddot" => return self.dots(command.len() - 2, place),
            "cdot" | "times" => symbol(Symbol::Times, place),
            "prime" => symbol(Symbol::Prime, place),
            "\\" => symbol(Symbol::Semicolon, place),
            "{" => symbol(Symbol::Open('}'), place),
            "}" => symbol(Symbol::Close('}'), place),
            "ge" | "geq" => symbol(Symbol::AtLeast, place),
            "int" => symbol(Symbol::Integral, place),
            "sum" => symbol(Symbol::Sum, place),
            "infty" => name("infinity", place),
            _ if Function::named(command).is_some() || is_argument(command, self.arguments) => {
                name(command, place)
            }
            _ => {
                let mut letters =
                    GREEK.split_whitespace().skip_while(|own| *own != command).skip(1);
                name(
                    letters.next().ok_or_else(|| {
                        place.fault(format!(
                            "the LaTeX command `\\{command}` has no meaning in an equation"
                        ))
                    })?,
                    place,
                )
            }
        };
        self.out.push(replacement);
        Ok(())
    }

    fn font(&mut self, command: Place) -> Result<(), Fault> {
        let Group { mut inside, place } = self.group('}', command)?;
        if let [only] = &mut inside[..] {
            only.place = place;
        }
        self.out.extend(inside);
        Ok(())
    }

    fn fraction(&mut self, command: Place) -> Result<(), Fault> {
        let (above, below) = (self.group('}', command)?, self.group('}', command)?);
        let place = below.place;
        let without_braces = |group: &Group| -> Vec<Lexeme> {
            let is_brace = |own: &&Lexeme| own.is(Symbol::Open('}')) || own.is(Symbol::Close('}'));
            group.inside.iter().filter(|own| !is_brace(own)).cloned().collect()
        };
        let is_differential = |lexemes: &[Lexeme]| {
            let first = lexemes.first().and_then(Lexeme::plain_name);
            let is_sign = |own: &Lexeme| own.is(Symbol::Plus) || own.is(Symbol::Minus);
            first.is_some_and(|first| {
                first.starts_with('d')
                    && first.chars().count() <= 2
                    && !is_argument(first, self.arguments)
            }) && !is_argument("d", self.arguments)
                && !lexemes.iter().any(is_sign)
        };
        let (top, bottom) = (without_braces(&above), without_braces(&below));
        if is_differential(&top) && is_differential(&bottom) {
            self.out.extend(
                top.into_iter()
                    .chain([symbol(Symbol::Over, place)])
                    .chain(bottom)
                    .map(|own| Lexeme { place, ..own }),
            );
            self.out.push(symbol(Symbol::End, place));
        } else {
            let quotient = [
                grouped(above.inside, above.place),
                vec![symbol(Symbol::Over, place)],
                grouped(below.inside, place),
            ];
            self.out.extend(grouped(quotient.concat(), place));
        }
        Ok(())
    }

    fn root(&mut self, command: Place) -> Result<(), Fault> {
        let has_degree = self.rest.first().is_some_and(|next| next.is(Symbol::Open(']')));
        let degree = has_degree.then(|| self.group(']', command)).transpose()?;
        let Group { inside, place } = self.group('}', command)?;
        let one_over =
            [Lexeme { item: Item::Number(integer(1)), place }, symbol(Symbol::Over, place)];
        self.out.extend(match degree {
            None => [vec![name("sqrt", command)], grouped(inside, place)].concat(),
            Some(degree) => {
                let exponent = grouped(
                    one_over.into_iter().chain(grouped(degree.inside, degree.place)),
                    place,
                );
                grouped(
                    [grouped(inside, place), vec![symbol(Symbol::Power, place)], exponent].concat(),
                    place,
                )
            }
        });
        Ok(())
    }

    fn dots(&mut self, order: usize, command: Place) -> Result<(), Fault> {
        let Group { inside, place } = match self.rest.split_first() {
            Some((next, rest)) if next.nesting() == 0 => {
                self.rest = rest;
                Group {
                    inside: rewrite(std::slice::from_ref(next), self.arguments)?,
                    place: command.to(next.place),
                }
            }
            _ => self.group('}', command)?,
        };
        let name = if let [only] = &inside[..] { only.plain_name() } else { None };
        let name = name.ok_or_else(|| place.fault("a dot goes over the name of an unknown"))?;
        self.out.push(Lexeme {
            item: Item::Word(Word { name: name.into(), order, variable: None }),
            place,
        });
        Ok(())
    }

    /// `g_{2}`, `\theta_1` and `\dot{x}_{1}` are each one name.
    fn join_subscript(&mut self) {
        let Some(Lexeme { item: Item::Word(word), place }) = self.out.last_mut() else { return };
        let is_operator =
            ["sum_", "Sum_", "int_", "Integral_", "integral_"].contains(&word.name.as_str());
        if let Some((next, rest)) = self.rest.split_first()
            && let Some(subscript) = next
                .plain_name()
                .filter(|own| own.starts_with('_') && next.place.start == place.end)
        {
            (word.name, *place, self.rest) =
                (format!("{}{subscript}", word.name), place.to(next.place), rest);
        }
        if let Some(bracket) = Bracket::starting(self.rest)
            .filter(|own| own.close == '}' && word.name.ends_with('_') && !is_operator)
            && !is_argument(&word.name, self.arguments)
        {
            match bracket.inside {
                [Lexeme { item: Item::Number(number), .. }] if number.is_integer() => {
                    word.name += &number.to_string()
                }
                [Lexeme { item: Item::Word(subscript), .. }] => word.name += &subscript.name,
                _ => return,
            }
            (*place, self.rest) = (place.to(bracket.place), &self.rest[bracket.len()..]);
        }
    }

    /// `^{\prime\prime}` and `^\prime` are just the primes.
    fn raise_primes(&mut self) {
        let is_prime =
            |own: &Lexeme| own.is(Symbol::Prime) || own.item == Item::Command("prime".into());
        if !self.out.last().is_some_and(|last| last.is(Symbol::Power)) {
            return;
        }
        if self.rest.first().is_some_and(is_prime) {
            self.out.pop();
        } else if let Some(bracket) = Bracket::starting(self.rest)
            .filter(|own| !own.inside.is_empty() && own.inside.iter().all(is_prime))
        {
            self.out.pop();
            self.out.extend(bracket.inside.iter().map(|_| symbol(Symbol::Prime, bracket.place)));
            self.rest = &self.rest[bracket.len()..];
        }
    }
}
