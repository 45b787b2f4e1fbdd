//! The value that the macros return.

use super::arguments::Arguments;
use super::choice::prefers_newton;
use super::equation::{Equation, Many, One};
use super::online::Problem;
use super::start::start;
use crate::series::Series;
use crate::steps::{Algebra, Divisor, Indices, check_result};
use polymul_core::__private::{check_len, errors, try_zeros};
use polymul_core::{Error, Multiplier, Ring, Workspace, poly};

/// How an equation is solved. In an exact ring the result is the same either way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The faster one for this equation, ring and length; in floats, the accurate `Relaxed`.
    #[default]
    Auto,
    /// Doubles the number of terms at each step, from a few found one by one. It takes a single
    /// polynomial equation of order 0 or 1.
    Newton,
    /// Finds one term at a time, with relaxed products. It takes every equation.
    Relaxed,
}

/// A solver made for one equation or system, by `ode_solver!` or `ode_system!`.
///
/// Its type holds the compiled equation and cannot be written out; let it be inferred.
#[derive(Clone, Copy, Debug)]
#[must_use = "a solver does nothing until `solve` is called"]
pub struct Solver<D, A, K = poly::Kernel> {
    #[doc(hidden)]
    pub equation: D,
    #[doc(hidden)]
    pub arguments: A,
    #[doc(hidden)]
    pub kernel: K,
    #[doc(hidden)]
    pub method: Method,
}

impl<D, A, K> Solver<D, A, K> {
    /// This solver with another method.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// This solver with every product by `kernel`, such as the `Kernel` of a `#[dc_mul]` module.
    pub fn kernel<L: Multiplier>(self, kernel: L) -> Solver<D, A, L> {
        Solver { equation: self.equation, arguments: self.arguments, kernel, method: self.method }
    }
}

/// The two descriptions, which single equations and systems have alike.
macro_rules! descriptions {
    () => {
        /// Each node of the compiled equation, with its window and its product variant. The text is
        /// for people, and its layout may change.
        #[must_use]
        pub fn plan(&self) -> &'static str {
            D::SHAPE.plan
        }

        /// The same as a graph, in Graphviz's language.
        #[must_use]
        pub fn dot(&self) -> &'static str {
            D::SHAPE.dot
        }
    };
}

impl<D: Equation, A, K: Multiplier> Solver<One<D>, A, K> {
    descriptions!();

    /// The first `n` terms of the solution.
    ///
    /// The initial values are f(0), f'(0), f''(0), ...: derivatives, not coefficients. An equation of
    /// order r takes r + 1 of them, or r if it is linear in its highest derivative.
    ///
    /// # Errors
    ///
    /// The initial values are too few or too many, miss the equation, or are a singular start; the ring
    /// has no value for a constant or a function; `n` is past the characteristic, the limit of 2^28 or
    /// the memory; a float is not finite; or the method cannot take the equation.
    pub fn solve<R: Ring>(
        &self,
        ring: &R,
        initial: &[R::Elem],
        n: usize,
    ) -> Result<Series<R::Elem>, Error>
    where
        A: Arguments<R::Elem>,
    {
        let mut out = try_zeros(ring, n, memory_factor::<D>())?;
        ring.with_workspace(|workspace| self.solve_into(ring, initial, &mut out, workspace))?;
        Ok(out.into())
    }

    /// Fills `out` with the first terms of the solution. Repeated with the same workspace, it allocates
    /// nothing.
    ///
    /// # Errors
    ///
    /// As for `solve`. `out` then holds arbitrary elements.
    pub fn solve_into<R: Ring>(
        &self,
        ring: &R,
        initial: &[R::Elem],
        out: &mut [R::Elem],
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error>
    where
        A: Arguments<R::Elem>,
    {
        run::<D, R, K>(
            Algebra { ring, kernel: &self.kernel },
            &self.arguments,
            self.method,
            initial,
            &mut [out],
            workspace,
        )
    }
}

impl<D: Equation, A, K: Multiplier, const N: usize> Solver<Many<D, N>, A, K> {
    descriptions!();

    /// The first `n` terms of each unknown, in the order of the left-hand sides.
    ///
    /// The initial values come unknown by unknown in that order: y(0) up to the derivative below the
    /// one on its left-hand side, and y(0) alone for an unknown of order 0.
    ///
    /// # Errors
    ///
    /// As for a single equation.
    pub fn solve<R: Ring>(
        &self,
        ring: &R,
        initial: &[R::Elem],
        n: usize,
    ) -> Result<[Series<R::Elem>; N], Error>
    where
        A: Arguments<R::Elem>,
    {
        let mut zeros = core::iter::repeat_n(try_zeros(ring, n, memory_factor::<D>())?, N);
        let mut out = core::array::from_fn(|_| Series::from(zeros.next().unwrap_or_default()));
        ring.with_workspace(|workspace| {
            self.solve_into(ring, initial, out.each_mut().map(|out| &mut out[..]), workspace)
        })?;
        Ok(out)
    }

    /// Fills each slice with the first terms of its unknown. Repeated with the same workspace, it
    /// allocates nothing.
    ///
    /// # Errors
    ///
    /// As for `solve`. The slices then hold arbitrary elements.
    pub fn solve_into<R: Ring>(
        &self,
        ring: &R,
        initial: &[R::Elem],
        mut out: [&mut [R::Elem]; N],
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error>
    where
        A: Arguments<R::Elem>,
    {
        run::<D, R, K>(
            Algebra { ring, kernel: &self.kernel },
            &self.arguments,
            self.method,
            initial,
            &mut out,
            workspace,
        )
    }
}

/// About how many arrays as long as the result a solution takes.
const fn memory_factor<D: Equation>() -> usize {
    8 + 2 * (D::SHAPE.streams.len() + D::SHAPE.main.sums.len())
}

fn run<D: Equation, R: Ring, K: Multiplier>(
    algebra: Algebra<'_, R, K>,
    arguments: &impl Arguments<R::Elem>,
    method: Method,
    initial: &[R::Elem],
    out: &mut [&mut [R::Elem]],
    workspace: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    let (ring, shape) = (algebra.ring, &D::SHAPE);
    let len = out.iter().map(|out| out.len()).max().unwrap_or(0);
    check_len(len)?;
    let newton = match method {
        Method::Auto => shape
            .newton
            .ok()
            .filter(|&newton| prefers_newton(shape, newton, ring.thresholds(), len)),
        Method::Newton => {
            Some(shape.newton.map_err(|reason| errors::unsupported_method("Newton", reason))?)
        }
        Method::Relaxed => None,
    };
    workspace.with(ring, [shape.scalars], |[scalars], workspace| {
        start::<D, R>(ring, scalars, arguments, initial)?;
        let mut solve = |indices: Indices<'_, R::Elem>, workspace: &mut Workspace<R::Elem>| {
            let problem = Problem { algebra, scalars, series: arguments.series(), indices };
            // The constant test spares the other equations the compilation of Newton's method.
            if const { D::SHAPE.newton.is_ok() }
                && let (Some(newton), Some(highest)) = (newton, shape.highest)
            {
                let inverse = &scalars[highest.inverse];
                if ring.is_zero(inverse) || (shape.integrates && indices.inverses.is_none()) {
                    return Err(errors::unsupported_method(
                        "Newton",
                        "its steps need inverses that this ring does not have",
                    ));
                }
                let lead = Divisor {
                    value: scalars[highest.slope].clone(),
                    inverse: Some(inverse.clone()),
                };
                return problem.solve_by_newton::<D>(newton, &lead, out[0], workspace);
            }
            problem.solve_online::<D>(out, workspace)
        };
        if shape.integrates {
            Indices::with(ring, len, workspace, solve)
        } else {
            solve(Indices::NONE, workspace)
        }
    })?;
    out.iter().try_for_each(|out| check_result(ring, out))
}
