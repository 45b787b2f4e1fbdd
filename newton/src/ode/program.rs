//! What the macro, or `Equation::parse`, hands over for one equation or system: plain data, which mirrors the compiler's plan.
//!
//! Scalars are the values that do not depend on the degree: constants, arguments, and the nodes at
//! x = 0. They, the streams and the slots are all named by their indices.

#![allow(missing_docs, reason = "a field that is not described is what its name says")]

use super::general::program::General;
use super::quoted::Quoted;
use crate::relaxed::Convolutions;
use crate::scalars::Elementary;
use polymul_core::__private::Literal;

/// A compiled equation.
#[derive(Clone, Copy, Debug)]
pub struct Program<'p> {
    /// For `plan()`.
    pub plan: &'p str,
    /// For `dot()`.
    pub dot: &'p str,
    pub scalar_names: &'p [&'p str],
    /// The series arguments are the first streams.
    pub series_names: &'p [&'p str],
    /// One for each scalar, each after its operands.
    pub scalars: &'p [Assignment<'p>],
    pub initial: InitialValues<'p>,
    /// Whether any node divides by the degree, or multiplies by it.
    pub integrates: bool,
    /// The scalar that starts each stream after the series arguments.
    pub streams: &'p [usize],
    /// The stream of each unknown.
    pub unknowns: &'p [usize],
    /// The nodes that do not depend on the unknowns.
    pub known: Phase<'p>,
    pub main: Phase<'p>,
    /// Or why Newton's method cannot take this equation.
    pub newton: Result<NewtonStep<'p>, &'static str>,
    pub recurrence: Option<Recurrence<'p>>,
    /// Whether it is one equation, and not a system.
    pub is_single: bool,
    /// Whether any start is regular. If not, the scalars, the streams and the phases are empty.
    pub is_regular: bool,
    pub conditions: Conditions<'p>,
    /// If a start can be singular, or a value forced.
    pub general: Option<General<'p>>,
    /// Why there is no equation at the point that was asked for.
    pub refusal: Option<&'static str>,
}

impl Program<'_> {
    /// The products of series that the relaxed method takes.
    pub(super) fn product_count(&self) -> usize {
        let sums = self.main.convolutions.sums.iter().chain(self.known.convolutions.sums);
        sums.map(|pairs| pairs.len()).sum()
    }
}

/// The initial conditions in the text.
#[derive(Clone, Copy, Debug)]
pub struct Conditions<'p> {
    /// Their own.
    pub scalars: &'p [Assignment<'p>],
    /// `None` stands for 0.
    pub point: Option<usize>,
    pub values: &'p [Condition],
}

#[derive(Clone, Copy, Debug)]
pub struct Condition {
    pub slot: Slot,
    pub value: usize,
}

/// The derivative that an initial value is of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot {
    pub unknown: usize,
    pub order: usize,
}

/// For each index k, the rows' factors times their terms, and the forcing term of that degree, add up to 0.
#[derive(Clone, Copy, Debug)]
pub struct Recurrence<'p> {
    /// Its own, which the weights here refer to.
    pub scalars: &'p [Assignment<'p>],
    /// By how far they reach back; the first has `back` 0.
    pub rows: &'p [RecurrenceRow<'p>],
    /// By their degrees.
    pub forcing: &'p [Monomial],
    /// The terms below this index are found by another method.
    pub first: usize,
    /// That of the equation.
    pub order: usize,
}

/// The factor of the term `k - back`.
#[derive(Clone, Copy, Debug)]
pub struct RecurrenceRow<'p> {
    pub back: usize,
    /// Those of 1, k, k^2, ...
    pub weights: &'p [usize],
}

#[derive(Clone, Copy, Debug)]
pub struct Assignment<'p> {
    pub to: usize,
    pub value: Scalar<'p>,
    /// The part of the equation to name if it has no value.
    pub place: &'p str,
}

#[derive(Clone, Copy, Debug)]
pub enum Scalar<'p> {
    Number(&'p Literal<'p>),
    Argument(usize),
    /// The constant term of a series argument.
    SeriesStart(usize),
    Initial(usize),
    Add(usize, usize),
    Mul(usize, usize),
    Div(usize, usize),
    /// The inverse; or 0 in a ring like the integers, which divides where it can.
    Reciprocal(usize),
    Call(Elementary, usize),
    /// The point of expansion.
    Point,
    /// The inverse of G's slope, which is set once the initial values have been checked.
    SlopeInverse,
}

#[derive(Clone, Copy, Debug)]
pub struct InitialValues<'p> {
    pub count: usize,
    /// Their count and names, for an error.
    pub expected: Quoted<'p>,
    /// The lists of values that a system takes. The first is that of a regular start, for one equation too.
    pub layouts: &'p [&'p [Slot]],
    pub checks: &'p [Check<'p>],
    /// `None` for a system, whose equations are explicit.
    pub highest: Option<Highest<'p>>,
}

impl InitialValues<'_> {
    /// How many a regular start needs.
    pub(super) fn fewest(&self) -> usize {
        self.count - usize::from(self.highest.is_some_and(|highest| highest.optional))
    }
}

/// An equation at x = 0.
#[derive(Clone, Copy, Debug)]
pub struct Check<'p> {
    /// The equation as it was written.
    pub text: Quoted<'p>,
    /// The scalar that must be zero.
    pub residual: usize,
    /// The scalars that it is the sum of, which set the tolerance in floats.
    pub terms: &'p [usize],
}

/// The role of the highest derivative in G = 0.
#[derive(Clone, Copy, Debug)]
pub struct Highest<'p> {
    /// Its name in the equation.
    pub name: Quoted<'p>,
    /// G's slope in it, at x = 0.
    pub slope: Quotient,
    /// Whether its initial value, the last one, may be left out.
    pub optional: bool,
}

/// A division by a scalar, whose `reciprocal` is 0 if it has no inverse.
#[derive(Clone, Copy, Debug)]
pub struct Quotient {
    pub divisor: usize,
    pub reciprocal: usize,
}

/// Nodes whose terms are found together, degree by degree.
#[derive(Clone, Copy, Debug)]
pub struct Phase<'p> {
    /// Each after those whose terms of the same degree it uses.
    pub rules: &'p [Rule<'p>],
    pub convolutions: Convolutions<'p>,
}

/// A node's term at a positive degree i.
#[derive(Clone, Copy, Debug)]
pub struct Rule<'p> {
    pub formula: Formula<'p>,
    /// Where the terms are kept, if they are.
    pub stream: Option<usize>,
}

#[derive(Clone, Copy, Debug)]
pub enum Formula<'p> {
    /// `(direct + over_degree / i) / divisor`.
    Linear { direct: &'p [Addend], over_degree: &'p [Addend], over: Option<Quotient> },
    /// i times the operand.
    TimesDegree(Operand),
}

#[derive(Clone, Copy, Debug)]
pub struct Addend {
    /// `None` stands for 1.
    pub weight: Option<usize>,
    pub operand: Operand,
}

#[derive(Clone, Copy, Debug)]
pub enum Operand {
    /// The value of an earlier rule of this phase.
    Rule(usize),
    /// A stream's term of degree `i - back`, from `i = first` on.
    Stream { stream: usize, back: usize, first: usize },
    /// 1 at this degree, and 0 at the others.
    Monomial(usize),
    /// One of the phase's convolutions.
    Convolution(usize),
}

/// One step of Newton's method. The first slots are the unknowns, each with its derivatives; the residuals come next.
#[derive(Clone, Copy, Debug)]
pub struct NewtonStep<'p> {
    pub slots: usize,
    pub updates: &'p [Update<'p>],
    /// That of each unknown.
    pub orders: &'p [usize],
    /// The slot of the first equation's -G.
    pub residual: usize,
    /// One equation has all of them, from the highest derivative down.
    pub slopes: &'p [Slope],
    /// Each equation's slopes times the corrections. The streams are the corrections, slot by slot, and then the
    /// slopes.
    pub convolutions: Convolutions<'p>,
}

/// G's slope in a derivative, times x for each order by which that is below the unknown's highest.
#[derive(Clone, Copy, Debug)]
pub struct Slope {
    pub equation: usize,
    /// The derivative's slot.
    pub of: usize,
    pub source: Source,
}

/// A node, computed in a window of its slot.
#[derive(Clone, Copy, Debug)]
pub struct Update<'p> {
    pub slot: usize,
    pub begin: Begin,
    pub end: End,
    pub value: Node<'p>,
}

#[derive(Clone, Copy, Debug)]
pub enum Node<'p> {
    Product(Source, Source),
    Square(Source),
    Sum(&'p [Summand], &'p [Monomial]),
}

/// The start of a window.
#[derive(Clone, Copy, Debug)]
pub struct Begin {
    /// Whether it counts back from `done`, and not from `valid`.
    pub from_last_step: bool,
    pub back: usize,
}

/// The end of a window; never past `target`. The node is zero or not needed from there on.
#[derive(Clone, Copy, Debug)]
pub enum End {
    /// The length of a polynomial in x.
    Fixed(usize),
    /// This many terms after `valid`.
    Valid(usize),
    /// `target`.
    Target,
}

/// Where a node's terms are.
#[derive(Clone, Copy, Debug)]
pub enum Source {
    /// In a slot, up to the end of its window.
    Slot(usize, End),
    /// In a series argument.
    Series(usize),
}

/// `weight * x^shift * source`, where the weight is a scalar.
#[derive(Clone, Copy, Debug)]
pub struct Summand {
    pub weight: usize,
    pub shift: usize,
    pub source: Source,
}

/// `weight * x^degree`, where the weight is a scalar.
#[derive(Clone, Copy, Debug)]
pub struct Monomial {
    pub weight: usize,
    pub degree: usize,
}
