//! A compiled equation, as plain data.
//!
//! Each type but [`Plan`] is the owned twin of the one of the same name that the solvers run, and is
//! described there, in `polymul-newton`'s `ode/program.rs`. The twins exist so that a crate that only uses
//! the macros does not link the compiler.

#![allow(missing_docs, reason = "see the module")]

mod general;
mod twins;

pub use general::*;

use crate::rational::Rational;
use crate::syntax::{Derivative, Usage};

/// The twin of `Program`, with what the caller needs to pass the arguments.
#[derive(Clone, Debug)]
pub struct Plan {
    pub plan: String,
    pub dot: String,
    /// The name of the variable.
    pub variable: String,
    /// Those of the unknowns.
    pub unknown_names: Vec<String>,
    /// The point of the conditions in the text, as it is written, unless it is 0.
    pub point: Option<String>,
    /// How the equation uses each named argument.
    pub usage: Vec<Usage>,
    /// The positions of the arguments that are ring elements at run time.
    pub scalar_arguments: Vec<usize>,
    /// The positions of those that are series.
    pub series_arguments: Vec<usize>,
    pub scalars: Vec<Assignment>,
    pub initial: InitialValues,
    pub integrates: bool,
    pub streams: Vec<usize>,
    pub unknowns: Vec<usize>,
    pub known: Phase,
    pub main: Phase,
    pub newton: Result<NewtonStep, &'static str>,
    pub recurrence: Option<Recurrence>,
    pub is_single: bool,
    pub is_regular: bool,
    pub conditions: Conditions,
    pub general: Option<General>,
    pub at_point: AtPoint,
}

#[derive(Clone, Debug)]
pub struct Quoted(pub String);

/// The equation for `.at(x0)`.
#[derive(Clone, Debug)]
pub enum AtPoint {
    Same,
    Own(Box<Plan>),
    /// With the reason.
    Refused(String),
}

#[derive(Clone, Debug)]
pub struct Conditions {
    pub scalars: Vec<Assignment>,
    pub point: Option<usize>,
    pub values: Vec<Condition>,
}

#[derive(Clone, Copy, Debug)]
pub struct Condition {
    pub slot: Slot,
    pub value: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot {
    pub unknown: usize,
    pub order: usize,
}

impl From<Derivative> for Slot {
    fn from(Derivative { unknown, order }: Derivative) -> Self {
        Self { unknown, order }
    }
}

#[derive(Clone, Debug)]
pub struct Recurrence {
    pub scalars: Vec<Assignment>,
    pub rows: Vec<RecurrenceRow>,
    pub forcing: Vec<Monomial>,
    pub first: usize,
    pub order: usize,
}

#[derive(Clone, Debug)]
pub struct RecurrenceRow {
    pub back: usize,
    pub weights: Vec<usize>,
}

#[derive(Clone, Debug, Default)]
pub struct Convolutions {
    pub sums: Vec<Vec<Pair>>,
    pub online: Vec<usize>,
    pub known: Vec<usize>,
}

#[derive(Clone, Copy, Debug)]
pub enum Pair {
    Online(usize, usize),
    Square(usize),
    Known(usize, usize),
}

#[derive(Clone, Debug)]
pub struct Assignment {
    pub to: usize,
    pub value: Scalar,
    pub place: String,
}

#[derive(Clone, Debug)]
pub enum Scalar {
    Number(Rational),
    Argument(usize),
    SeriesStart(usize),
    Initial(usize),
    Add(usize, usize),
    Mul(usize, usize),
    Div(usize, usize),
    Reciprocal(usize),
    Call(Elementary, usize),
    Point,
    SlopeInverse,
}

#[derive(Clone, Debug)]
pub struct InitialValues {
    pub count: usize,
    pub expected: Quoted,
    pub layouts: Vec<Vec<Slot>>,
    pub checks: Vec<Check>,
    pub highest: Option<Highest>,
}

#[derive(Clone, Debug)]
pub struct Check {
    pub text: Quoted,
    pub residual: usize,
    pub terms: Vec<usize>,
}

#[derive(Clone, Debug)]
pub struct Highest {
    pub name: Quoted,
    pub slope: Quotient,
    pub optional: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Quotient {
    pub divisor: usize,
    pub reciprocal: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Phase {
    pub rules: Vec<Rule>,
    pub convolutions: Convolutions,
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub formula: Formula,
    pub stream: Option<usize>,
}

#[derive(Clone, Debug)]
pub enum Formula {
    Linear { direct: Vec<Addend>, over_degree: Vec<Addend>, over: Option<Quotient> },
    TimesDegree(Operand),
}

#[derive(Clone, Copy, Debug)]
pub struct Addend {
    pub weight: Option<usize>,
    pub operand: Operand,
}

#[derive(Clone, Copy, Debug)]
pub enum Operand {
    Rule(usize),
    Stream { stream: usize, back: usize, first: usize },
    Monomial(usize),
    Convolution(usize),
}

#[derive(Clone, Debug)]
pub struct NewtonStep {
    pub slots: usize,
    pub updates: Vec<Update>,
    pub orders: Vec<usize>,
    pub residual: usize,
    pub slopes: Vec<Slope>,
    pub convolutions: Convolutions,
}

#[derive(Clone, Copy, Debug)]
pub struct Slope {
    pub equation: usize,
    pub of: usize,
    pub source: Source,
}

#[derive(Clone, Debug)]
pub struct Update {
    pub slot: usize,
    pub begin: Begin,
    pub end: End,
    pub value: Node,
}

#[derive(Clone, Debug)]
pub enum Node {
    Product(Source, Source),
    Square(Source),
    Sum(Vec<Summand>, Vec<Monomial>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Begin {
    pub from_last_step: bool,
    pub back: usize,
}

/// The variants ascend, for long series.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum End {
    Fixed(usize),
    Valid(usize),
    Target,
}

#[derive(Clone, Copy, Debug)]
pub enum Source {
    Slot(usize, End),
    Series(usize),
}

#[derive(Clone, Copy, Debug)]
pub struct Summand {
    pub weight: usize,
    pub shift: usize,
    pub source: Source,
}

#[derive(Clone, Copy, Debug)]
pub struct Monomial {
    pub weight: usize,
    pub degree: usize,
}
