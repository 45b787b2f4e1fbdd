//! Equations as trees, and faults at places in their text.

use crate::rational::Rational;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Single,
    System,
}

/// A range of characters in the equation's text.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Place {
    pub start: usize,
    pub end: usize,
}

impl Place {
    pub fn to(self, last: Self) -> Self {
        Self { start: self.start, end: last.end }
    }

    pub fn text(self, chars: &[char]) -> String {
        let text: String = chars[self.start..self.end].iter().collect();
        text.split_whitespace().collect::<Vec<_>>().join(" ")
    }

    pub fn fault(self, message: impl Into<String>) -> Fault {
        Fault { place: self, message: message.into() }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fault {
    pub place: Place,
    pub message: String,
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    Unused,
    Scalar {
        /// Where it is followed by a bracket that looks like an argument, as in `h(y)`.
        before: Option<Place>,
    },
    Series,
}

/// A named argument.
#[derive(Clone, Debug)]
pub struct Argument {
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

impl Parsed {
    /// The fault if the argument at `place`, which was read as a factor, turns out to be a series.
    pub fn misapplied_series(&self, place: Place) -> Fault {
        place.fault(format!(
            "`{}` applies a series to something other than `{}`; compose it with `series::compose` first, or pass a number for a product",
            place.text(&self.chars),
            self.names.variable
        ))
    }
}
