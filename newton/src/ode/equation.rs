//! What the macro hands over for one equation or system.
//!
//! Scalars are the values that do not depend on the degree: constants, arguments, and the nodes at
//! x = 0. They, the streams and the slots are all named by their indices.

use super::evaluator::{Source, Step};
use super::online::Online;
use super::start::Start;
use crate::relaxed::Convolutions;
use polymul_core::{Error, Multiplier, Ring};

/// A compiled equation.
pub trait Equation {
    /// The sizes and the roles of the scalars, streams and slots.
    const SHAPE: Shape;

    /// Computes the scalars.
    ///
    /// # Errors
    ///
    /// The ring has no value for one of them.
    fn start<R: Ring>(cx: &mut Start<'_, R>) -> Result<(), Error>;

    /// Computes one term of the nodes that do not depend on the unknowns.
    ///
    /// # Errors
    ///
    /// A division is not exact.
    fn known_term<R: Ring>(cx: &mut Online<'_, R>) -> Result<(), Error>;

    /// Computes one term of the other nodes.
    ///
    /// # Errors
    ///
    /// A division is not exact.
    fn term<R: Ring>(cx: &mut Online<'_, R>) -> Result<(), Error>;

    /// Updates the nodes for one step of Newton's method.
    fn evaluate<R: Ring, K: Multiplier>(cx: &mut Step<'_, R, K>);
}

/// The data that goes with an equation's code.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    /// For `plan()`.
    pub plan: &'static str,
    /// For `dot()`.
    pub dot: &'static str,
    /// The names of the scalar arguments.
    pub scalar_names: &'static [&'static str],
    /// The names of the series arguments. They are the first streams.
    pub series_names: &'static [&'static str],
    /// How many scalars there are.
    pub scalars: usize,
    /// How many initial values `start` reads.
    pub initial_values: usize,
    /// Their count and names, for an error.
    pub expected: &'static str,
    /// What the initial values must satisfy.
    pub checks: &'static [Check],
    /// `None` for a system, whose equations are explicit.
    pub highest: Option<Highest>,
    /// Whether any node divides by the degree, or multiplies by it.
    pub integrates: bool,
    /// The scalar that starts each stream after the series arguments.
    pub streams: &'static [usize],
    /// The stream of each unknown.
    pub unknowns: &'static [usize],
    /// What `known_term` convolves; `None` if it has nothing to compute.
    pub known: Option<Convolutions>,
    /// What `term` convolves.
    pub main: Convolutions,
    /// The slots of Newton's method, or why it cannot take this equation.
    pub newton: Result<NewtonShape, &'static str>,
}

/// An equation at x = 0.
#[derive(Clone, Copy, Debug)]
pub struct Check {
    /// The equation as it was written.
    pub text: &'static str,
    /// The scalar that must be zero.
    pub residual: usize,
    /// The scalars that it is the sum of, which set the tolerance in floats.
    pub terms: &'static [usize],
}

/// The role of the highest derivative in G = 0.
#[derive(Clone, Copy, Debug)]
pub struct Highest {
    /// Its name in the equation.
    pub name: &'static str,
    /// The scalar for G's slope in it, at x = 0.
    pub slope: usize,
    /// The scalar that the driver sets to the inverse of the slope, or to 0 if there is none.
    pub inverse: usize,
    /// Whether its initial value, the last one, may be left out.
    pub optional: bool,
}

/// Where the evaluator leaves its results. Slot 0 is f, slot 1 is f' if the order is 1, and the
/// residual's comes next.
#[derive(Clone, Copy, Debug)]
pub struct NewtonShape {
    /// How many slots there are.
    pub slots: usize,
    /// The slot of -G.
    pub residual: usize,
    /// G's slope in the highest derivative.
    pub slope: Source,
    /// For order 1, x times G's slope in f.
    pub lower_slope: Option<Source>,
}

/// A single equation, which has one solution.
#[derive(Clone, Copy, Debug)]
pub struct One<D>(pub D);

/// A system with N unknowns.
#[derive(Clone, Copy, Debug)]
pub struct Many<D, const N: usize>(pub D);
