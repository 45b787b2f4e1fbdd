//! Decides which names are the unknowns and which is the variable.

mod systems;

use super::lex::{Item, Lexeme, Symbol, Word};
use super::suffix::{Bracket, Suffix};
use super::words::{MAX_JOINED, OTHER_FUNCTIONS, Prefixed, may_be_product, parts};
use crate::syntax::{Argument, Fault, Function, Kind, Names, Place};

/// The names that the variable may have without being named by a derivative or a bracket.
const VARIABLES: [&str; 3] = ["x", "t", "z"];

/// So may this, once the unknown is known. Any other letter is as likely to be a parameter that was not passed.
const XI: &str = "ξ";

/// A word that is neither an argument nor a function.
struct Use<'a> {
    word: &'a Word,
    place: Place,
    /// The name that it is applied to: `s` in `y(s)` and in `y^2(s)`.
    applied_to: Option<Piece<'a>>,
}

/// One name of a word that may be a product.
#[derive(Clone, Copy)]
struct Piece<'a> {
    name: &'a str,
    place: Place,
}

/// The unknown of an equation that has no primes.
enum Unprimed<'a> {
    /// The equation is G(x, t, u).
    Classic,
    Named(&'a str),
}

struct Roles<'a> {
    lexemes: &'a [Lexeme],
    arguments: Vec<&'a str>,
    free: Vec<Use<'a>>,
}

pub fn assign(lexemes: &[Lexeme], arguments: &[Argument], kind: Kind) -> Result<Names, Fault> {
    let roles = Roles::new(lexemes, arguments)?;
    let mut classic = false;
    let unknowns = if kind == Kind::System {
        roles.declared()?.map_or_else(|| roles.in_order_of_appearance(), Ok)?
    } else if roles.has_primes() {
        vec![roles.differentiated()?]
    } else {
        let unprimed = roles.undifferentiated()?;
        classic = matches!(unprimed, Unprimed::Classic);
        vec![if let Unprimed::Named(name) = unprimed { name } else { "t" }]
    };
    let variable = if classic { "x" } else { roles.variable(&unknowns)? };
    Ok(Names {
        variable: variable.into(),
        unknowns: unknowns.into_iter().map(String::from).collect(),
        classic,
        arguments: arguments.to_vec(),
    })
}

/// An unknown may have a function's name, if it stands somewhere as no function could: with a prime, without an
/// argument, or for a construction as in `SEQ(z) = ...`.
fn functions_used_as_names(lexemes: &[Lexeme]) -> Vec<&str> {
    let names = lexemes.iter().enumerate().filter_map(|(at, lexeme)| {
        let word = lexeme.word()?;
        let (_, function) = Function::NAMES[Function::NEVER_PRODUCTS..]
            .iter()
            .find(|(name, _)| *name == word.name)?;
        let suffix = Suffix::of(&lexemes[at + 1..]);
        let next = lexemes.get(at + 1 + suffix.power.len());
        let has_argument =
            next.is_some_and(|next| next.nesting() > 0 || !matches!(next.item, Item::Symbol(_)));
        let is_defined =
            matches!(function, Function::Seq | Function::Mset | Function::Pset | Function::Cyc)
                && (at == 0 || lexemes[at - 1].is(Symbol::Semicolon))
                && suffix.lone_name().is_some_and(|name| VARIABLES.contains(&name))
                && lexemes.get(at + 4).is_some_and(|next| next.is(Symbol::Equals));
        (word.order > 0 || !has_argument || is_defined).then_some(word.name.as_str())
    });
    names.collect()
}

impl<'a> Roles<'a> {
    fn new(lexemes: &'a [Lexeme], arguments: &'a [Argument]) -> Result<Self, Fault> {
        if lexemes.is_empty() {
            return Err(Place::default()
                .fault("expected an equation, such as `u = 1 + t^2` or \"y' = 1 + y^2\""));
        }
        let arguments: Vec<&str> = arguments.iter().map(|given| given.name.as_str()).collect();
        let names_of_functions = functions_used_as_names(lexemes);
        let mut free = Vec::new();
        for (at, lexeme) in lexemes.iter().enumerate() {
            let Some(word) = lexeme.word() else { continue };
            let is_argument = arguments.contains(&word.name.as_str());
            if is_argument && word.order > 0 {
                return Err(lexeme.place.fault(format!("`{}` is an argument, and only an unknown can be differentiated; pass the derivative as another argument", word.name)));
            } else if !is_argument
                && (Function::named(&word.name).is_none()
                    || names_of_functions.contains(&word.name.as_str()))
            {
                let applied_to = Suffix::of(&lexemes[at + 1..]).bracket.and_then(|bracket| {
                    let name = bracket.lone_name().filter(|name| !arguments.contains(name))?;
                    Some(Piece { name, place: bracket.inside[0].place })
                });
                free.push(Use { word, place: lexeme.place, applied_to });
            }
        }
        Ok(Self { lexemes, arguments, free })
    }

    fn has_primes(&self) -> bool {
        self.free.iter().any(|used| used.word.order > 0)
    }

    fn count(&self, word: &str) -> usize {
        self.free.iter().filter(|used| used.word.name == word).count()
    }

    /// The names that a longer word may be a product of, before the unknown is known.
    fn short_names(&self) -> Vec<&'a str> {
        let words = self.free.iter().map(|used| used.word.name.as_str());
        let mut known: Vec<&str> = words.filter(|name| name.chars().count() == 1).collect();
        known.extend(self.arguments.iter().copied().chain(VARIABLES));
        known.extend((!self.has_primes()).then_some("u"));
        known.sort_unstable();
        known.dedup();
        known
    }

    /// The free names, with words that are products taken apart.
    fn pieces(&self, known: &[&'a str]) -> Vec<Piece<'a>> {
        let mut pieces = Vec::new();
        for used in &self.free {
            let names = parts(&used.word.name, known).into_iter();
            let free = names.filter(|name| !self.arguments.contains(name));
            pieces.extend(free.map(|name| Piece { name, place: used.place }));
        }
        pieces
    }

    /// The name that is all of the left-hand side.
    fn lone_left_side(&self) -> Option<&'a str> {
        let [name, equals, ..] = self.lexemes else { return None };
        name.plain_name().filter(|_| equals.is(Symbol::Equals))
    }

    /// Whether the word at `place` is all of the left-hand side, with or without a bracket.
    fn defines(&self, place: Place) -> bool {
        let applied = Bracket::starting(&self.lexemes[1..]).map_or(0, |bracket| bracket.len());
        let next = self.lexemes.get(1 + applied);
        self.lexemes[0].place == place && next.is_some_and(|next| next.is(Symbol::Equals))
    }

    /// The one name that derivatives are taken of.
    fn differentiated(&self) -> Result<&'a str, Fault> {
        let (known, mut unknown) = (self.short_names(), None);
        for Use { word, place, .. } in self.free.iter().filter(|used| used.word.order > 0) {
            let mut name = word.name.as_str();
            if let Some(prefixed) = Prefixed::of(name, &known).filter(|_| word.variable.is_none()) {
                if self.count(prefixed.letter) == 0 {
                    return Err(place.fault(prefixed.both_readings()));
                }
                name = prefixed.letter;
            }
            if let Some(other) = unknown.replace(name).filter(|other| *other != name) {
                return Err(place.fault(format!("derivatives are taken of both `{other}` and `{name}`; use `ode_system!` for several unknowns")));
            }
        }
        Ok(unknown.unwrap_or_default())
    }

    fn undifferentiated(&self) -> Result<Unprimed<'a>, Fault> {
        let known = self.short_names();
        let mut pieces = self.pieces(&known);
        pieces.retain(|piece| !OTHER_FUNCTIONS.contains(&piece.name));
        let count = |name: &str| pieces.iter().filter(|piece| piece.name == name).count();
        let whole = self.lexemes[0].place.to(self.lexemes[self.lexemes.len() - 1].place);

        let others = pieces.iter().filter(|piece| !VARIABLES.contains(&piece.name));
        let others: Vec<&Piece> = others.take(MAX_JOINED).collect();
        let commonest = others.into_iter().rev().max_by_key(|piece| count(piece.name));
        if let Some(applied) = self.applied_unknown(&known, count("t") > 0, count("u") > 0)? {
            self.refuse_prefixed(applied, &known)?;
            return Ok(Unprimed::Named(applied.name));
        } else if count("u") > 0 {
            return Ok(Unprimed::Classic);
        } else if let Some(&commonest) = commonest.filter(|_| count("t") == 0 || count("x") == 0) {
            self.refuse_prefixed(commonest, &known)?;
            return Ok(Unprimed::Named(commonest.name));
        }
        // `x = t + x^2` has the form of an equation for x.
        let defines_x = self.lone_left_side() == Some("x") && count("x") > 1;
        match [count("x"), count("t"), count("z")].map(|count| count > 0) {
            [true, t, z] if defines_x && t != z => {
                let other = if t { "t" } else { "z" };
                Err(whole.fault(format!("either of `x` and `{other}` could be the unknown; write `x({other})` or `{other}(x)`")))
            }
            [true, true, _] | [false, true, false] => Ok(Unprimed::Classic),
            [true, false, true] => Ok(Unprimed::Named("z")),
            [false, true, true] => Err(whole.fault("either of `t` and `z` could be the unknown; write `t(z)` or `z(t)`")),
            _ => Err(whole.fault("the equation has no unknown; for the series of an expression write `y = ...`, and in G(x, t, u) write `t` for f and `u` for f'")),
        }
    }

    /// The name that is written with its variable, as `F` is in `F(q)`.
    fn applied_unknown(
        &self,
        known: &[&'a str],
        has_t: bool,
        has_u: bool,
    ) -> Result<Option<Piece<'a>>, Fault> {
        let mut among_variables = None;
        for Use { word, place, applied_to } in &self.free {
            let (Some(inner), Some(name)) = (applied_to, parts(&word.name, known).pop()) else {
                continue;
            };
            // In `y = name(y)`, the name is meant for a function.
            let is_function = OTHER_FUNCTIONS.contains(&name)
                || (name.chars().count() > 1
                    && self.lone_left_side().is_some_and(|left| !VARIABLES.contains(&left)));
            let is_classic = match (name, inner.name) {
                ("u", "x") => has_t,
                ("t", "x") => true,
                ("u", inner) => inner == "u",
                (name, _) => has_u && VARIABLES.contains(&name) && !self.defines(*place),
            };
            let piece = Piece { name, place: *place };
            let is_product = name == inner.name
                || self.arguments.contains(&name)
                || parts(inner.name, known).len() > 1;
            if is_function || is_classic || is_product {
                continue;
            } else if !VARIABLES.contains(&name) || self.defines(*place) {
                return Ok(Some(piece));
            }
            among_variables = among_variables.or(Some((piece, *inner)));
        }
        let Some((piece @ Piece { name, place }, inner)) = among_variables else { return Ok(None) };
        if VARIABLES.contains(&inner.name) {
            return Ok(Some(piece));
        }
        let inner = inner.name;
        Err(place.fault(format!("`{name}({inner})` could be a product, or the unknown `{name}` with the variable `{inner}`; write `{name}*{inner}`, or start the equation with `{name}({inner})`")))
    }

    /// Refuses an unknown such as `xy`, unless the equation has the form `xy = ... xy ...`.
    fn refuse_prefixed(&self, Piece { name, place }: Piece, known: &[&str]) -> Result<(), Fault> {
        let is_defined = self.defines(place) && self.count(name) > 1;
        match Prefixed::of(name, known) {
            Some(prefixed)
                if !is_defined && name != "xi" && VARIABLES.contains(&prefixed.prefix) =>
            {
                Err(place.fault(prefixed.both_readings()))
            }
            _ => Ok(()),
        }
    }

    /// The variable that a derivative or a `y(s)` names, or else the one of x, t and z that is left over.
    fn variable(&self, unknowns: &[&'a str]) -> Result<&'a str, Fault> {
        let taken = [&self.arguments[..], unknowns].concat();
        let is_free = |name: &str| !taken.contains(&name);
        let not_free = |name: &str| {
            format!(
                "`{name}` is an unknown or an argument, so it cannot be the variable too; rename one"
            )
        };
        let mut known: Vec<&str> = [&taken[..], &VARIABLES, &[XI]].concat();
        let mut candidates: Vec<Piece> = Vec::new();
        for Use { word, place, applied_to } in &self.free {
            if let Some(name) = &word.variable {
                if !is_free(name) {
                    return Err(place.fault(not_free(name)));
                }
                candidates.push(Piece { name, place: *place });
            }
            let may_be_variable =
                |inner: &Piece| is_free(inner.name) && !may_be_product(inner.name, &taken, &known);
            if let Some(inner) = applied_to.filter(may_be_variable) {
                known.push(inner.name);
                let head = parts(&word.name, &known).pop();
                known.pop();
                candidates.extend(head.filter(|head| unknowns.contains(head)).map(|_| inner));
            }
        }
        for Lexeme { item, place } in self.lexemes {
            if let Item::Operator(_, Some(name)) = item {
                if !is_free(name) {
                    return Err(place.fault(not_free(name)));
                }
                candidates.push(Piece { name, place: *place });
            }
        }
        known.extend(candidates.first().map(|named| named.name));
        let pieces = self.pieces(&known).into_iter();
        candidates.extend(pieces.filter(|piece| {
            (VARIABLES.contains(&piece.name) || piece.name == XI) && is_free(piece.name)
        }));
        let Some(&Piece { name: variable, .. }) = candidates.first() else {
            return Ok(VARIABLES.into_iter().find(|name| is_free(name)).unwrap_or("_"));
        };
        match candidates.iter().find(|other| other.name != variable) {
            Some(Piece { name: other, place }) => Err(place.fault(format!(
                "both `{variable}` and `{other}` could be the variable; keep one, and give the other an equation or a value such as `{other} = 1`"
            ))),
            None => Ok(variable),
        }
    }
}
