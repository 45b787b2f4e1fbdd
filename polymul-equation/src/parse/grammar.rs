//! The precedence parser.
//!
//! ```text
//! statement = sum [ "=" sum ]
//! sum       = product { ("+" | "-") product }
//! product   = signed { ("*" | "/") signed | power }      a bare power is an implicit product
//! signed    = ("+" | "-") signed | power
//! power     = postfix [ "^" signed ]                     so -t^2 is -(t^2), and 2^3^2 is 2^9
//! postfix   = atom { operator }                          a derivative or an integral
//! atom      = leaf | "(" sum ")" | series "(" sum ")" | "Sum" product | function [ "^" atom ] argument
//! argument  = "(" sum ")" | [ number ] power
//! ```

use super::lex::Symbol;
use super::names::{Meaning, Token};
use super::{MAX_NESTING, ONE_EQUALS};
use crate::rational::integer;
use crate::syntax::{Expr, Fault, Form, Function, Kind, Leaf, Operand, Place, Statement};

struct Parser<'a> {
    rest: &'a [Token],
    chars: &'a [char],
    /// The place of the last token taken.
    last: Place,
    depth: usize,
    operators: usize,
}

pub fn statements(tokens: &[Token], chars: &[char], kind: Kind) -> Result<Vec<Statement>, Fault> {
    let mut parser = Parser { rest: tokens, chars, last: Place::default(), depth: 0, operators: 0 };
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
        }
        statements.push(statement);
    }
}

/// All of the tokens, as one expression.
pub fn expression(tokens: &[Token], chars: &[char]) -> Result<Expr, Fault> {
    let mut parser = Parser { rest: tokens, chars, last: Place::default(), depth: 0, operators: 0 };
    let expr = parser.sum()?;
    parser
        .rest
        .first()
        .map_or(Ok(expr), |next| Err(next.place.fault("expected the end of this value")))
}

impl Parser<'_> {
    fn peek(&self) -> Option<&Meaning> {
        self.rest.first().map(|token| &token.meaning)
    }

    fn is_before_value(&self) -> bool {
        matches!(self.peek(), Some(Meaning::Leaf(_) | Meaning::Symbol(Symbol::Open(_))))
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
            } else if self.is_before_value()
                || matches!(self.peek(), Some(Meaning::Function(_) | Meaning::Sum { .. }))
            {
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
        let base = self.atom().and_then(|atom| self.with_operators(atom))?;
        if !self.take(Symbol::Power) {
            return Ok(base);
        }
        let exponent = self.signed()?;
        Ok(Expr {
            place: base.place.to(exponent.place),
            form: Form::Power { base: Box::new(base), exponent: Box::new(exponent) },
        })
    }

    /// Each operator is a level of the tree, so all of an equation's count towards the limit on nesting.
    fn with_operators(&mut self, mut expr: Expr) -> Result<Expr, Fault> {
        while let Some(&Meaning::Operator(operator)) = self.peek() {
            self.advance();
            self.operators += 1;
            if self.operators > MAX_NESTING {
                return Err(self.last.fault(format!("an equation may have at most {MAX_NESTING} integrals and derivatives of expressions")));
            }
            expr = Expr {
                place: expr.place.to(self.last),
                form: Form::Apply(operator, Box::new(expr)),
            };
        }
        Ok(expr)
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
            Meaning::Applied(series) => Form::At(series, Box::new(self.atom()?)),
            Meaning::Sum { skips_first } => {
                Form::OverIndex { body: Box::new(self.product()?), skips_first }
            }
            Meaning::Symbol(_) | Meaning::Operator(_) => {
                return Err(place.fault(format!(
                    "expected a number, a name or a bracket, but found `{}`",
                    place.text(self.chars)
                )));
            }
            Meaning::Function(function) => self.call(function, place)?,
        };
        Ok(Expr { form, place: place.to(self.last) })
    }

    /// `sin^2(x)` is the square of the sine.
    fn call(&mut self, function: Function, name: Place) -> Result<Form, Fault> {
        if let Some(&Token { meaning: Meaning::Symbol(Symbol::Open(close)), place }) =
            self.rest.first()
        {
            self.advance();
            return Ok(Form::Call(function, Box::new(self.bracketed(place, close)?)));
        }
        self.unusual_call(function, name)
    }

    /// This is apart from `call`, whose frame is on the stack at every level of nesting.
    fn unusual_call(&mut self, function: Function, name: Place) -> Result<Form, Fault> {
        if self.take(Symbol::Power) {
            let exponent = Box::new(self.power_of_function(name)?);
            if self.peek() != Some(&Meaning::Symbol(Symbol::Power)) {
                let form = self.call(function, name)?;
                return Ok(Form::Power {
                    base: Box::new(Expr { form, place: name.to(self.last) }),
                    exponent,
                });
            }
        } else if matches!(self.peek(), Some(Meaning::Leaf(_))) {
            return Ok(Form::Call(function, Box::new(self.bare_argument(name)?)));
        }
        Err(name.fault(format!("`{0}` needs an argument, as in `{0}(x)`", name.text(self.chars))))
    }

    fn power_of_function(&mut self, name: Place) -> Result<Expr, Fault> {
        let is_plain =
            matches!(self.peek(), Some(Meaning::Leaf(_) | Meaning::Symbol(Symbol::Open('}'))));
        match is_plain.then(|| self.atom()).transpose()? {
            Some(exponent @ Expr { form: Form::Leaf(Leaf::Number(_) | Leaf::Scalar(_)), .. }) => Ok(exponent),
            _ => Err(name.to(self.last).fault(format!(
                "this could be a power of `{0}` or its inverse function; write `{0}(x)^-1`, or a name such as `arcsin`",
                name.text(self.chars)
            ))),
        }
    }

    /// As in `sin x`, `sin x^2` and `cos 2t`.
    fn bare_argument(&mut self, name: Place) -> Result<Expr, Fault> {
        let mut factors = vec![Operand { inverted: false, expr: self.signed()? }];
        if matches!(factors[0].expr.form, Form::Leaf(Leaf::Number(_)))
            && matches!(self.peek(), Some(Meaning::Leaf(leaf)) if !matches!(leaf, Leaf::Number(_)))
        {
            factors.push(Operand { inverted: false, expr: self.signed()? });
        }
        let argument = self.joined(factors, Form::Product);
        if self.is_before_value() || self.peek() == Some(&Meaning::Symbol(Symbol::Over)) {
            let [name_text, own] = [name, argument.place].map(|place| place.text(self.chars));
            return Err(name.to(self.last).fault(format!("it is not clear where this argument ends; write `{name_text}({own}) ...` or `{name_text}({own} ...)`")));
        }
        Ok(argument)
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
            _ => Err(never_closed(open, close)),
        }
    }
}

pub fn never_closed(open: Place, close: char) -> Fault {
    open.fault(format!("this bracket is never closed; add `{close}`"))
}
