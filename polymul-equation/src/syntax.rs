//! Equations as trees, and faults at places in their text.

use crate::rational::Rational;

/// What the user asked to be solved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// One equation.
    Single,
    /// Any number of them, for as many unknowns.
    System,
}

/// A range of characters in the equation's text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Place {
    /// The first.
    pub start: usize,
    /// The one after the last.
    pub end: usize,
}

impl Place {
    pub(crate) fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }

    pub(crate) fn text(self, chars: &[char]) -> String {
        let text: String = chars[self.start..self.end].iter().collect();
        text.split_whitespace().collect::<Vec<_>>().join(" ")
    }

    pub(crate) fn fault(self, message: impl Into<String>) -> Fault {
        Fault { place: self, message: message.into() }
    }
}

/// What is wrong with an equation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    /// Where.
    pub place: Place,
    /// The cause and the way out.
    pub message: String,
}

impl Fault {
    /// The message, and under it the line of `chars` with carets at the place.
    pub fn quoted(&self, chars: &[char]) -> String {
        /// The line shows at most this many characters on each side of the fault.
        const CONTEXT: usize = 60;

        let Self { place, message } = self;
        let (before, after) = chars.split_at(place.start.min(chars.len()));
        let on_line = |character: &&char| !matches!(character, '\n' | '\r');
        let indent = before.iter().rev().take_while(on_line).take(CONTEXT).count();
        let rest = after.iter().take_while(on_line).take(2 * CONTEXT).count();
        let shown = |&character: &char| if character.is_whitespace() { ' ' } else { character };
        let line: String =
            chars[before.len() - indent..before.len() + rest].iter().map(shown).collect();
        let caret = "^".repeat((place.end - place.start).min(rest).max(1));
        format!("{message}\n    {line}\n    {}{caret}", " ".repeat(indent))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Function {
    Exp,
    Log,
    Sqrt,
    Sin,
    Cos,
    Tan,
}

impl Function {
    pub const NAMES: [(&str, Self); 7] = [
        ("exp", Self::Exp),
        ("log", Self::Log),
        ("ln", Self::Log),
        ("sqrt", Self::Sqrt),
        ("sin", Self::Sin),
        ("cos", Self::Cos),
        ("tan", Self::Tan),
    ];

    pub fn named(name: &str) -> Option<Self> {
        Self::NAMES.into_iter().find(|(known, _)| *known == name).map(|(_, function)| function)
    }
}

/// A derivative of one of the unknowns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Derivative {
    pub unknown: usize,
    pub order: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Leaf {
    Number(Rational),
    Variable,
    Derivative(Derivative),
    /// A named argument, by its position, as a ring element.
    Scalar(usize),
    /// The same, as a series.
    Series(usize),
}

#[derive(Clone, Debug)]
pub enum Form {
    Leaf(Leaf),
    Sum(Vec<Operand>),
    Product(Vec<Operand>),
    Power { base: Box<Expr>, exponent: Box<Expr> },
    Call(Function, Box<Expr>),
}

/// A term that is `inverted` is subtracted, and such a factor divides.
#[derive(Clone, Debug)]
pub struct Operand {
    pub inverted: bool,
    pub expr: Expr,
}

#[derive(Clone, Debug)]
pub struct Expr {
    pub form: Form,
    pub place: Place,
}

#[derive(Clone, Debug)]
pub struct Statement {
    pub left: Expr,
    /// `None` stands for 0.
    pub right: Option<Expr>,
    pub place: Place,
}

/// How an equation uses a named argument.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Usage {
    /// Not at all.
    Unused,
    /// As a ring element.
    Scalar {
        /// If a bracket after it looks like an argument, as in `h(y)`: the fault, should it be given a series.
        if_series: Option<Fault>,
    },
    /// As a series.
    Series,
}

/// A named argument.
#[derive(Clone, Debug)]
pub struct Argument {
    /// Its name in the equation.
    pub name: String,
    /// The exact number that it is fixed at, if it does not come at run time.
    pub value: Option<Rational>,
}

/// What the names in an equation stand for.
#[derive(Clone, Debug)]
pub struct Names {
    pub variable: String,
    pub unknowns: Vec<String>,
    /// Whether the equation is written G(x, t, u), where t is f and u is f'.
    pub classic: bool,
    pub arguments: Vec<Argument>,
}

impl Names {
    pub fn argument(&self, name: &str) -> Option<usize> {
        self.arguments.iter().position(|argument| argument.name == name)
    }

    pub fn derivative(&self, Derivative { unknown, order }: Derivative) -> String {
        if self.classic && order == 1 {
            "u".into()
        } else {
            self.unknowns[unknown].clone() + &"'".repeat(order)
        }
    }
}

#[derive(Clone, Debug)]
pub struct Parsed {
    pub kind: Kind,
    pub chars: Vec<char>,
    pub statements: Vec<Statement>,
    pub names: Names,
    /// How the equation uses each argument.
    pub usage: Vec<Usage>,
}
