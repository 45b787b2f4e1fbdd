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
        Self { start: self.start.min(last.start), end: self.end.max(last.end) }
    }

    pub(crate) fn text(self, chars: &[char]) -> String {
        let text: String = chars.get(self.start..self.end).unwrap_or_default().iter().collect();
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
        let caret = "^".repeat(place.end.saturating_sub(place.start).min(rest).max(1));
        format!("{message}\n    {line}\n    {}{caret}", " ".repeat(indent))
    }
}

/// The functions that the solvers have rules for, beside roots.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Basic {
    Exp,
    Log,
    Sin,
    Cos,
    Atan,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Function {
    Basic(Basic),
    Sqrt,
    Tan,
    Cot,
    Sec,
    Csc,
    Sinh,
    Cosh,
    Tanh,
    Coth,
    Sech,
    Csch,
    Asin,
    Acos,
    Asinh,
    Acosh,
    Atanh,
    Seq,
    Mset,
    Pset,
    Cyc,
}

impl Function {
    /// The first few are functions even where they could be products of names.
    pub const NEVER_PRODUCTS: usize = 7;

    pub const NAMES: [(&str, Self); 35] = [
        ("exp", Self::Basic(Basic::Exp)),
        ("log", Self::Basic(Basic::Log)),
        ("ln", Self::Basic(Basic::Log)),
        ("sqrt", Self::Sqrt),
        ("sin", Self::Basic(Basic::Sin)),
        ("cos", Self::Basic(Basic::Cos)),
        ("tan", Self::Tan),
        ("cot", Self::Cot),
        ("sec", Self::Sec),
        ("csc", Self::Csc),
        ("sinh", Self::Sinh),
        ("cosh", Self::Cosh),
        ("tanh", Self::Tanh),
        ("coth", Self::Coth),
        ("sech", Self::Sech),
        ("csch", Self::Csch),
        ("asin", Self::Asin),
        ("arcsin", Self::Asin),
        ("acos", Self::Acos),
        ("arccos", Self::Acos),
        ("atan", Self::Basic(Basic::Atan)),
        ("arctan", Self::Basic(Basic::Atan)),
        ("asinh", Self::Asinh),
        ("arsinh", Self::Asinh),
        ("arcsinh", Self::Asinh),
        ("acosh", Self::Acosh),
        ("arcosh", Self::Acosh),
        ("arccosh", Self::Acosh),
        ("atanh", Self::Atanh),
        ("artanh", Self::Atanh),
        ("arctanh", Self::Atanh),
        ("SEQ", Self::Seq),
        ("MSET", Self::Mset),
        ("PSET", Self::Pset),
        ("CYC", Self::Cyc),
    ];

    #[cfg(test)]
    pub fn name(self) -> &'static str {
        Self::NAMES.into_iter().find(|&(_, own)| own == self).map_or("", |(name, _)| name)
    }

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
    /// The k of a sum over k, and Euler's totient of it.
    Index,
    Totient,
}

/// What is done to the expression before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operator {
    Derivative,
    /// From 0.
    Integral,
}

#[derive(Clone, Debug)]
pub enum Form {
    Leaf(Leaf),
    Sum(Vec<Operand>),
    Product(Vec<Operand>),
    Power {
        base: Box<Expr>,
        exponent: Box<Expr>,
    },
    Call(Function, Box<Expr>),
    Apply(Operator, Box<Expr>),
    /// An unknown or a series, at something other than the variable.
    At(Leaf, Box<Expr>),
    /// The sum over k from 1 up, or from 2.
    OverIndex {
        body: Box<Expr>,
        skips_first: bool,
    },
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

/// An initial condition, such as `y'(0) = 1`.
#[derive(Clone, Debug)]
pub struct Condition {
    pub derivative: Derivative,
    pub point: Expr,
    pub value: Expr,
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
    /// Whether it is known to be a series, however the equation writes it.
    pub is_series: bool,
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
    pub conditions: Vec<Condition>,
    /// Whether the equations are the same at every point.
    pub is_autonomous: bool,
    pub names: Names,
    /// How the equation uses each argument.
    pub usage: Vec<Usage>,
}
