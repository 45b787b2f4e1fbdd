//! What Mathematica, Maple, SymPy, Sage and Maxima print.

use super::{grouped, is_argument, name, split, symbol};
use crate::parse::MAX_ORDER;
use crate::parse::lex::{Item, Lexeme, Operator, Symbol, Word};
use crate::parse::suffix::Bracket;
use crate::syntax::{Argument, Fault, Function, Place};

const DERIVATIVES: [&str; 5] = ["diff", "Diff", "Derivative", "derivative", "D"];
const INTEGRALS: [&str; 5] = ["int", "Int", "integrate", "Integrate", "Integral"];

pub fn rewrite(lexemes: &[Lexeme], arguments: &[Argument]) -> Result<Vec<Lexeme>, Fault> {
    let (mut out, mut rest) = (Vec::new(), lexemes);
    while let Some(first) = rest.first() {
        let rewriter = Rewriter { arguments, rest };
        let found = match rewriter.method(&mut out)? {
            Some(found) => Some(found),
            None => {
                rewriter.operator_form().map_or_else(|| rewriter.call(), |own| Ok(Some(own)))?
            }
        };
        // Maxima quotes what it has not evaluated.
        let is_quote = first.is(Symbol::Prime)
            && !out
                .last()
                .is_some_and(|last: &Lexeme| last.ends_operand() || last.is(Symbol::Prime))
            && rest
                .get(1)
                .and_then(Lexeme::plain_name)
                .is_some_and(|next| next == "diff" || next == "integrate");
        let Rewritten { lexemes, taken } = found.unwrap_or_else(|| Rewritten {
            lexemes: Vec::from_iter((!is_quote).then(|| first.clone())),
            taken: 1,
        });
        out.extend(lexemes);
        rest = &rest[taken..];
    }
    Ok(out)
}

struct Rewritten {
    lexemes: Vec<Lexeme>,
    /// How many it replaces.
    taken: usize,
}

struct Rewriter<'a> {
    arguments: &'a [Argument],
    rest: &'a [Lexeme],
}

impl Rewriter<'_> {
    fn name_at(&self, at: usize) -> Option<&str> {
        self.rest.get(at)?.plain_name().filter(|name| !is_argument(name, self.arguments))
    }

    fn bracket_at(&self, at: usize) -> Option<Bracket<'_>> {
        Bracket::starting(self.rest.get(at..)?).filter(|bracket| bracket.close != '}')
    }

    /// `Sin[..]`, `Eq(a, b)`, `diff(a, x, 2)`, `int(a, x)` and their like.
    fn call(&self) -> Result<Option<Rewritten>, Fault> {
        let Some((head, bracket)) = self.name_at(0).zip(self.bracket_at(1)) else {
            return Ok(None);
        };
        let (parts, place) =
            (split(bracket.inside, Symbol::Comma), self.rest[0].place.to(bracket.place));
        let lowered = head.to_lowercase();
        let lexemes = match &parts[..] {
            [_] if bracket.close == ']'
                && head.starts_with(char::is_uppercase)
                && Function::named(&lowered).is_some() =>
            {
                return Ok(Some(Rewritten {
                    lexemes: vec![name(&lowered, self.rest[0].place)],
                    taken: 1,
                }));
            }
            [left, right] if head == "Eq" => [
                rewrite(left, self.arguments)?,
                vec![symbol(Symbol::Equals, place)],
                rewrite(right, self.arguments)?,
            ]
            .concat(),
            [of, by @ ..] if DERIVATIVES.contains(&head) && (head == "diff" || !by.is_empty()) => {
                differentiated(rewrite(of, self.arguments)?, by, place)?
            }
            [of, [variable]] if INTEGRALS.contains(&head) && variable.plain_name().is_some() => {
                let operator =
                    Item::Operator(Operator::Integral, variable.plain_name().map(String::from));
                grouped(
                    grouped(rewrite(of, self.arguments)?, place)
                        .into_iter()
                        .chain([Lexeme { item: operator, place }]),
                    place,
                )
            }
            _ => return Ok(None),
        };
        Ok(Some(Rewritten { lexemes, taken: 1 + bracket.len() }))
    }

    /// `.diff(x)`, which takes what it follows off the end of `out`.
    fn method(&self, out: &mut Vec<Lexeme>) -> Result<Option<Rewritten>, Fault> {
        let is_method = self.rest[0].is(Symbol::Dot)
            && self.name_at(1).is_some_and(|name| DERIVATIVES.contains(&name));
        let Some(bracket) = self.bracket_at(2).filter(|_| is_method) else { return Ok(None) };
        let mut depth = 0;
        let start = out.iter().rposition(|lexeme| {
            depth += lexeme.nesting();
            depth == 0
        });
        let Some(mut start) = start else { return Ok(None) };
        if out[start].is(Symbol::Open(')')) && start > 0 && out[start - 1].word().is_some() {
            start -= 1;
        }
        let place = out[start].place.to(bracket.place);
        let lexemes =
            differentiated(out.split_off(start), &split(bracket.inside, Symbol::Comma), place)?;
        Ok(Some(Rewritten { lexemes, taken: 2 + bracket.len() }))
    }

    /// `D(y)`, `(D@@2)(y)`, `D[0, 0](y)` and `Derivative[2][y]`, each before the point that it is taken at.
    fn operator_form(&self) -> Option<Rewritten> {
        let (order, head_len) = match (self.name_at(0), self.bracket_at(0), self.bracket_at(1)) {
            (Some("D"), _, Some(slots)) if slots.close == ']' => {
                let zeros = split(slots.inside, Symbol::Comma);
                (
                    zeros
                        .iter()
                        .all(|own| matches!(own, [only] if only.count() == Some(0)))
                        .then_some(zeros.len())?,
                    1 + slots.len(),
                )
            }
            (Some("D"), ..) => (1, 1),
            (Some("Derivative"), _, Some(Bracket { inside: [order], .. })) => (order.count()?, 4),
            (_, Some(Bracket { inside: [head, at, again, order], .. }), _)
                if head.plain_name() == Some("D") && at.is(Symbol::At) && again.is(Symbol::At) =>
            {
                (order.count()?, 6)
            }
            _ => return None,
        };
        let operand = self.bracket_at(head_len)?;
        let (name, point) = (operand.lone_name()?, self.bracket_at(head_len + operand.len())?);
        let is_point = point.is_lone_number() || point.lone_name().is_some_and(|own| own != name);
        let is_unknown_itself = self
            .rest
            .iter()
            .any(|own| own.word().is_some_and(|word| word.name == "D" && word.order > 0));
        let (word, place) = (
            Word { name: name.into(), order, variable: None },
            self.rest[0].place.to(operand.place),
        );
        (is_point && !is_unknown_itself).then(|| Rewritten {
            lexemes: vec![Lexeme { item: Item::Word(word), place }],
            taken: head_len + operand.len(),
        })
    }
}

/// The variable and the order in `x`, `x, x`, `x, 2`, `x$2`, `(x, 2)` or `{x, 2}`.
fn variable_and_order(by: &[&[Lexeme]]) -> Option<(String, usize)> {
    let named = |own: &Lexeme, order: usize| Some((own.plain_name()?.to_string(), order));
    match by {
        [[variable], [order]] if order.count().is_some() => named(variable, order.count()?),
        [[variable, dollar, order]] if dollar.is(Symbol::Dollar) => named(variable, order.count()?),
        [[open, variable, comma, order, _]] if open.nesting() > 0 && comma.is(Symbol::Comma) => {
            named(variable, order.count()?)
        }
        [[variable], others @ ..]
            if others.iter().all(|own| matches!(own, [again] if again.item == variable.item)) =>
        {
            named(variable, by.len())
        }
        _ => None,
    }
}

/// A name becomes its derivative, and anything else gets operators after it.
fn differentiated(of: Vec<Lexeme>, by: &[&[Lexeme]], place: Place) -> Result<Vec<Lexeme>, Fault> {
    let (variable, order) =
        variable_and_order(by).filter(|&(_, order)| order > 0).ok_or_else(|| {
            place.fault("expected `diff(y(x), x)`, `diff(y(x), x, x)` or `diff(y(x), x, 2)`")
        })?;
    if order > MAX_ORDER {
        return Err(place.fault(format!("the order of a derivative may be at most {MAX_ORDER}")));
    }
    let is_applied = |rest: &[Lexeme]| {
        Bracket::starting(rest)
            .is_some_and(|own| own.len() == rest.len() && own.lone_name() == Some(&variable))
    };
    if let [Lexeme { item: Item::Word(word), .. }, rest @ ..] = &of[..]
        && Function::named(&word.name).is_none()
        && word.variable.as_ref().is_none_or(|own| *own == variable)
        && (rest.is_empty() || is_applied(rest))
    {
        let word =
            Word { name: word.name.clone(), order: word.order + order, variable: Some(variable) };
        return Ok(vec![Lexeme { item: Item::Word(word), place }]);
    }
    let operators = (0..order).map(|_| Lexeme {
        item: Item::Operator(Operator::Derivative, Some(variable.clone())),
        place,
    });
    Ok(grouped(grouped(of, place).into_iter().chain(operators), place))
}
