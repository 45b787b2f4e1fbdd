//! Equations that are read at run time, by the compiler that the macros use.

mod borrowing;
mod reading;
mod solving;

pub use reading::{exact_number, number_in_ring};

use super::choice::Method;
use super::solver::integers;
use super::start::Inputs;
use crate::series::Series;
use crate::series::entry::for_length;
use alloc::format;
use alloc::string::String;
use alloc::sync::Arc;
use alloc::vec::Vec;
use core::fmt;
use polymul_core::__private::memory::try_collect;
use polymul_core::__private::{errors, memory};
use polymul_core::{Error, Ring};
use polymul_equation::Usage;
use reading::Read;
use solving::Request;

/// An equation or a system that is read at run time, with the feature `parse`.
///
/// It takes the text that `ode_solver!` and `ode_system!` take in a string, and gives the same terms and the same
/// messages. Like them, it serves any ring and any length.
///
/// ```
/// # use polymul_core::Zp;
/// # use polymul_newton::ode::Equation;
/// let equation = Equation::parse("y'' = k y^m + g(x)", &["k", "m = 2", "g"])?;
/// let series = equation.solve(&Zp::new(101)?, &[&[6], &[0, 6]], &[1, 2], 5)?;
/// assert_eq!(series[0], [1, 2, 3, 5, 5]);
/// # Ok::<(), polymul_core::Error>(())
/// ```
#[derive(Clone)]
#[must_use = "an equation does nothing until `solve` is called"]
pub struct Equation {
    read: Arc<Read>,
    /// Those of the scalar arguments, and of the series.
    names: Arc<[Vec<String>; 2]>,
    method: Method,
}

impl Equation {
    /// Reads one equation or several, with any initial conditions.
    ///
    /// Each argument is a name that is left open, such as `"k"`, or one that is fixed at an exact number, such as
    /// `"m = 8/3"`. A name is a series if the text has `g(x)`, or if it is given as `"&g"`.
    ///
    /// # Errors
    ///
    /// [`Error::InvalidEquation`], if the text is no equation, has two readings or is past a limit, or if an argument
    /// is malformed or not used.
    pub fn parse(text: &str, arguments: &[&str]) -> Result<Self, Error> {
        let read = reading::read(text, arguments)?;
        let names = [&read.plan.scalar_arguments, &read.plan.series_arguments]
            .map(|positions| positions.iter().map(|&at| read.arguments[at].name.clone()).collect());
        Ok(Self { read: Arc::new(read), names: Arc::new(names), method: Method::Auto })
    }

    /// This equation with another method.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// The first `n` terms of each unknown, in the order of [`unknowns`](Self::unknowns).
    ///
    /// `arguments` has a slice for each name that was left open, in their order: one element for a number, and the
    /// terms of a series. The initial values are as for [`Solver`](super::Solver).
    ///
    /// # Errors
    ///
    /// The arguments do not match the open names, or as for a `Solver`.
    pub fn solve<R: Ring>(
        &self,
        ring: &R,
        arguments: &[&[R::Elem]],
        initial: &[R::Elem],
        n: usize,
    ) -> Result<Vec<Series<R::Elem>>, Error> {
        for_length(n, || {
            let (plan, given) = (&self.read.plan, self.by_position(arguments)?);
            let scalars =
                try_collect(plan.scalar_arguments.iter().map(|&at| self.scalar(at, given[at])))?;
            let series = memory::collect(plan.series_arguments.iter().map(|&at| given[at]))?;
            let arena = bumpalo::Bump::new();
            let program = borrowing::program(plan, &self.names, &arena)
                .map_err(|_| memory::out_of_memory())?;
            let inputs = Inputs { scalars: &scalars, series: &series, initial, point: None };
            let outputs =
                Request { program: &program, method: self.method, len: n }.solve(ring, inputs)?;
            memory::collect(outputs.into_iter().map(Series::from))
        })
    }

    /// The same, from initial values that are plain integers.
    ///
    /// # Errors
    ///
    /// As for `solve`.
    pub fn solve_from_integers<R: Ring>(
        &self,
        ring: &R,
        arguments: &[&[R::Elem]],
        initial: &[i64],
        n: usize,
    ) -> Result<Vec<Series<R::Elem>>, Error> {
        self.solve(ring, arguments, &integers(ring, initial, n)?, n)
    }

    /// The names of the unknowns. That of an equation in `x`, `t` and `u` is `f`.
    #[must_use]
    pub fn unknowns(&self) -> &[String] {
        &self.read.plan.unknown_names
    }

    /// The name of the variable.
    #[must_use]
    pub fn variable(&self) -> &str {
        &self.read.plan.variable
    }

    /// The point of the conditions in the text, as it is written there, unless it is 0. The series are then in powers
    /// of the distance from it.
    #[must_use]
    pub fn point(&self) -> Option<&str> {
        self.read.plan.point.as_deref()
    }

    /// Each node of the compiled equation, as for a `Solver`.
    #[must_use]
    pub fn plan(&self) -> &str {
        &self.read.plan.plan
    }

    /// The same as a graph, in Graphviz's language.
    #[must_use]
    pub fn dot(&self) -> &str {
        &self.read.plan.dot
    }

    /// The slice of each argument; that of a fixed one is empty.
    fn by_position<'a, E>(&self, given: &[&'a [E]]) -> Result<Vec<&'a [E]>, Error> {
        let (arguments, mut rest) = (&self.read.arguments, given.iter().copied());
        let open = || arguments.iter().filter(|own| own.value.is_none());
        if open().count() != given.len() {
            let names: Vec<&str> = open().map(|own| own.name.as_str()).collect();
            let count = given.len();
            return Err(errors::shape_mismatch(format!(
                "there are {count} arguments for the open names {names:?}; give one slice for each"
            )));
        }
        memory::collect(
            arguments
                .iter()
                .map(|own| own.value.is_none().then(|| rest.next()).flatten().unwrap_or_default()),
        )
    }

    fn scalar<E: Clone>(&self, position: usize, given: &[E]) -> Result<E, Error> {
        let (Read { chars, arguments, plan }, count) = (&*self.read, given.len());
        match (given, &plan.usage[position]) {
            ([value], _) => Ok(value.clone()),
            ([_, ..], Usage::Scalar { if_series: Some(fault) }) => {
                Err(reading::at_fault(fault, chars))
            }
            _ => {
                let (name, variable) = (&arguments[position].name, &plan.variable);
                Err(errors::shape_mismatch(format!(
                    "`{name}` is used as a number, but is given {count} values; give one, or write a series as `{name}({variable})`"
                )))
            }
        }
    }
}

impl fmt::Debug for Equation {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text: String = self.read.chars.iter().collect();
        formatter
            .debug_struct("Equation")
            .field("text", &text)
            .field("method", &self.method)
            .finish()
    }
}
