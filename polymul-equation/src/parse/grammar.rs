//! The precedence parser.
//!
//! ```text
//! statement = sum [ "=" sum ]
//! sum       = product { ("+" | "-") product }
//! product   = signed { ("*" | "/") signed | power }      a bare power is an implicit product
//! signed    = ("+" | "-") signed | power
//! power     = atom [ "^" signed ]                        so -t^2 is -(t^2), and 2^3^2 is 2^9
//! atom      = leaf | "(" sum ")" | function "(" sum ")"
//! ```

use super::lex::Symbol;
use super::names::{Meaning, Token};
use super::{EXPLICIT, MAX_NESTING, ONE_EQUALS};
use crate::rational::integer;
use crate::syntax::{Expr, Fault, Form, Kind, Leaf, Operand, Place, Statement};

struct Parser<'a> {
    rest: &'a [Token],
    chars: &'a [char],
    /// The place of the last token taken.
    last: Place,
    depth: usize,
}

pub fn statements(tokens: &[Token], chars: &[char], kind: Kind) -> Result<Vec<Statement>, Fault> {
    let mut parser = Parser { rest: tokens, chars, last: Place::default(), depth: 0 };
    let mut statements = Vec::new();
    loop {
        while parser.take(Symbol::Semicolon) {}
        if parser.rest.is_empty() && !statements.is_empty() {
            return Ok(statements);
        }
        let statement = parser.statement()?;
        if kind == Kind::Single && !statements.is_empty() {
            return Err(statement
                .place
                .fault("this is a second equation; use `ode_system!` for several"));
        } else if kind == Kind::System
            && !(matches!(statement.left.form, Form::Leaf(Leaf::Derivative(_)))
                && statement.right.is_some())
        {
            return Err(statement.left.place.fault(EXPLICIT));
        }
        statements.push(statement);
    }
}

impl Parser<'_> {
    fn peek(&self) -> Option<&Meaning> {
        self.rest.first().map(|token| &token.meaning)
    }

    fn advance(&mut self) -> Option<Token> {
        let (first, rest) = self.rest.split_first()?;
        (self.rest, self.last) = (rest, first.place);
        Some(first.clone())
    }

    fn take(&mut self, symbol: Symbol) -> bool {
        self.peek() == Some(&Meaning::Symbol(symbol)) && self.advance().is_some()
    }

    /// Takes the first or the second of two operators, and says if it was the second.
    fn either(&mut self, first: Symbol, second: Symbol) -> Option<bool> {
        self.take(first).then_some(false).or_else(|| self.take(second).then_some(true))
    }

    fn statement(&mut self) -> Result<Statement, Fault> {
        let left = self.sum()?;
        let right = self.take(Symbol::Equals).then(|| self.sum()).transpose()?;
        let statement = Statement { place: left.place.to(self.last), left, right };
        match self.rest.first() {
            None | Some(Token { meaning: Meaning::Symbol(Symbol::Semicolon), .. }) => Ok(statement),
            Some(Token { meaning: Meaning::Symbol(Symbol::Close(_)), place }) => Err(place.fault("this bracket closes nothing; remove it, or open one")),
            Some(Token { meaning: Meaning::Symbol(Symbol::Equals), place }) => Err(place.fault(ONE_EQUALS)),
            Some(other) => Err(other.place.fault("expected an operator; a decimal is written `0.5`, and equations are separated by `;`")),
        }
    }

    fn joined(&self, mut operands: Vec<Operand>, form: fn(Vec<Operand>) -> Form) -> Expr {
        if operands.len() == 1 {
            operands.remove(0).expr
        } else {
            Expr { place: operands[0].expr.place.to(self.last), form: form(operands) }
        }
    }

    fn sum(&mut self) -> Result<Expr, Fault> {
        let mut terms = vec![Operand { inverted: false, expr: self.product()? }];
        while let Some(inverted) = self.either(Symbol::Plus, Symbol::Minus) {
            terms.push(Operand { inverted, expr: self.product()? });
        }
        Ok(self.joined(terms, Form::Sum))
    }

    fn product(&mut self) -> Result<Expr, Fault> {
        let mut factors = vec![Operand { inverted: false, expr: self.signed()? }];
        loop {
            if let Some(inverted) = self.either(Symbol::Times, Symbol::Over) {
                factors.push(Operand { inverted, expr: self.signed()? });
                self.refuse_bare_fractional_exponent(&factors)?;
            } else if matches!(
                self.peek(),
                Some(Meaning::Leaf(_) | Meaning::Function(_) | Meaning::Symbol(Symbol::Open(_)))
            ) {
                let expr = self.implicit_factor(&factors)?;
                factors.push(Operand { inverted: false, expr });
            } else {
                return Ok(self.joined(factors, Form::Product));
            }
        }
    }

    fn implicit_factor(&mut self, before: &[Operand]) -> Result<Expr, Fault> {
        if let Some(Token { meaning: Meaning::Leaf(Leaf::Number(_)), place }) = self.rest.first() {
            return Err(place.fault("an operator is missing before this number; write `*` for a product or `^` for a power"));
        }
        let factor = self.signed()?;
        match before {
            [first @ .., previous, Operand { inverted: true, expr: divisor }] => {
                let whole = first.first().unwrap_or(previous).expr.place;
                let [dividend, divisor, next] =
                    [whole.to(previous.expr.place), divisor.place, factor.place]
                        .map(|place| place.text(self.chars));
                let place = whole.to(factor.place);
                Err(place.fault(format!("`{}` is ambiguous; write `({dividend}/{divisor})*{next}` or `{dividend}/({divisor}*{next})`", place.text(self.chars))))
            }
            _ => Ok(factor),
        }
    }

    /// Nobody raises an unknown to the power 1, so `y^1/2` may well be meant for a root.
    fn refuse_bare_fractional_exponent(&self, factors: &[Operand]) -> Result<(), Fault> {
        if let [.., Operand { expr: power, .. }, Operand { inverted: true, expr: divisor }] =
            factors
            && let Form::Power { base, exponent } = &power.form
            && !matches!(base.form, Form::Leaf(Leaf::Variable))
            && matches!(&divisor.form, Form::Leaf(Leaf::Number(number)) if *number > integer(1))
            && exponent.place.text(self.chars) == "1"
        {
            let [base, degree] = [base.place, divisor.place].map(|place| place.text(self.chars));
            let message = format!(
                "`{base}^1/{degree}` is ambiguous; write `{base}^(1/{degree})` or `{base}/{degree}`"
            );
            return Err(power.place.to(divisor.place).fault(message));
        }
        Ok(())
    }

    /// Every recursion passes through here.
    fn signed(&mut self) -> Result<Expr, Fault> {
        if self.depth == MAX_NESTING {
            return Err(self.last.fault(format!(
                "brackets, signs and powers may be nested at most {MAX_NESTING} deep"
            )));
        }
        self.depth += 1;
        let expr = match self.either(Symbol::Plus, Symbol::Minus) {
            Some(inverted) => {
                let (sign, expr) = (self.last, self.signed()?);
                Expr {
                    place: sign.to(expr.place),
                    form: Form::Sum(vec![Operand { inverted, expr }]),
                }
            }
            None => self.power()?,
        };
        self.depth -= 1;
        Ok(expr)
    }

    fn power(&mut self) -> Result<Expr, Fault> {
        let base = self.atom()?;
        if !self.take(Symbol::Power) {
            return Ok(base);
        }
        let exponent = self.signed()?;
        Ok(Expr {
            place: base.place.to(exponent.place),
            form: Form::Power { base: Box::new(base), exponent: Box::new(exponent) },
        })
    }

    fn atom(&mut self) -> Result<Expr, Fault> {
        let Some(Token { meaning, place }) = self.advance() else {
            return Err(self.last.fault(
                "the equation ends too soon; expected a number, a name or a bracket after this",
            ));
        };
        let form = match meaning {
            Meaning::Leaf(leaf) => Form::Leaf(leaf),
            Meaning::Symbol(Symbol::Open(close)) => self.bracketed(place, close)?.form,
            Meaning::Symbol(_) => {
                return Err(place.fault(format!(
                    "expected a number, a name or a bracket, but found `{}`",
                    place.text(self.chars)
                )));
            }
            Meaning::Function(function) => match self.advance() {
                Some(Token { meaning: Meaning::Symbol(Symbol::Open(close)), place }) => {
                    Form::Call(function, Box::new(self.bracketed(place, close)?))
                }
                _ => {
                    return Err(place.fault(format!(
                        "`{0}` needs its argument in brackets, as in `{0}(x)` or `{0}(x)^2`",
                        place.text(self.chars)
                    )));
                }
            },
        };
        Ok(Expr { form, place: place.to(self.last) })
    }

    fn bracketed(&mut self, open: Place, close: char) -> Result<Expr, Fault> {
        let inner = self.sum()?;
        match self.advance() {
            Some(Token { meaning: Meaning::Symbol(Symbol::Close(found)), .. })
                if found == close =>
            {
                Ok(inner)
            }
            Some(Token { meaning: Meaning::Symbol(Symbol::Close(_) | Symbol::Comma), place }) => {
                Err(place.fault(format!("expected `{close}` here")))
            }
            _ => Err(open.fault(format!("this bracket is never closed; add `{close}`"))),
        }
    }
}
