//! The value that the macros return.

use super::arguments::{Arguments, WithPoint};
use super::call::Call;
use super::choice::Method;
use super::driver::longest;
use super::equation::{Equation, Many, Moved, One};
use crate::poly_ring::PolyRing;
use crate::series::Series;
use crate::series::entry::for_length;
use alloc::vec::Vec;
use polymul_core::__private::{FastPaths, memory};
use polymul_core::{Error, Multiplier, Ring, Workspace, poly};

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
            D::PROGRAM.plan
        }

        /// The same as a graph, in Graphviz's language.
        #[must_use]
        pub fn dot(&self) -> &'static str {
            D::PROGRAM.dot
        }
    };
}

impl<D: Equation, A, K: Multiplier> Solver<One<D>, A, K> {
    descriptions!();

    /// This solver for series in powers of `x - point`. The initial values are then those at the point,
    /// and a series argument is a polynomial in x.
    pub fn at<E>(self, point: E) -> Solver<One<Moved<D>>, WithPoint<A, E>, K> {
        let Self { equation, arguments, kernel, method } = self;
        Solver {
            equation: One(Moved(equation.0)),
            arguments: WithPoint { arguments, point },
            kernel,
            method,
        }
    }

    /// The first `n` terms of the solution.
    ///
    /// The initial values are f(0), f'(0), f''(0), ...: derivatives, not coefficients. An equation of
    /// order r takes r + 1 of them, or r if it is linear in its highest derivative. Those that it forces may be
    /// left out, and a singular start takes as many as single out one series.
    ///
    /// # Errors
    ///
    /// The initial values are too few or too many, miss the equation, or do not single out one power series; the ring
    /// has no value for a constant or a function; `n` is past the characteristic, the limit of 2^28 or
    /// the memory; a float is not finite; a fixed-width integer overflows; or the method cannot take the equation.
    pub fn solve<R: Ring>(
        &self,
        ring: &R,
        initial: &[R::Elem],
        n: usize,
    ) -> Result<Series<R::Elem>, Error>
    where
        A: Arguments<R::Elem>,
    {
        self.allocate_and_solve::<D, R, 1>(ring, initial, n).map(|[series]| series)
    }

    /// The same, from initial values that are plain integers, in any ring.
    ///
    /// # Errors
    ///
    /// As for `solve`.
    pub fn solve_from_integers<R: Ring>(
        &self,
        ring: &R,
        initial: &[i64],
        n: usize,
    ) -> Result<Series<R::Elem>, Error>
    where
        A: Arguments<R::Elem>,
    {
        self.solve(ring, &integers(ring, initial, n)?, n)
    }

    /// Fills `out` with the first terms of the solution. Repeated with the same workspace, from a
    /// regular start at 0 whose values are all in `initial`, it allocates nothing.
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
        self.fill::<D, R, 1>(ring, initial, [out], workspace)
    }
}

impl<D: Equation, A, K: Multiplier, const N: usize> Solver<Many<D, N>, A, K> {
    descriptions!();

    /// This solver for series in powers of `x - point`. The initial values are then those at the point,
    /// and a series argument is a polynomial in x.
    pub fn at<E>(self, point: E) -> Solver<Many<Moved<D>, N>, WithPoint<A, E>, K> {
        let Self { equation, arguments, kernel, method } = self;
        Solver {
            equation: Many(Moved(equation.0)),
            arguments: WithPoint { arguments, point },
            kernel,
            method,
        }
    }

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
        self.allocate_and_solve::<D, R, N>(ring, initial, n)
    }

    /// The same, from initial values that are plain integers, in any ring.
    ///
    /// # Errors
    ///
    /// As for `solve`.
    pub fn solve_from_integers<R: Ring>(
        &self,
        ring: &R,
        initial: &[i64],
        n: usize,
    ) -> Result<[Series<R::Elem>; N], Error>
    where
        A: Arguments<R::Elem>,
    {
        self.solve(ring, &integers(ring, initial, n)?, n)
    }

    /// Fills each slice with the first terms of its unknown. It allocates as little as for a single
    /// equation.
    ///
    /// # Errors
    ///
    /// As for `solve`. The slices then hold arbitrary elements.
    pub fn solve_into<R: Ring>(
        &self,
        ring: &R,
        initial: &[R::Elem],
        out: [&mut [R::Elem]; N],
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error>
    where
        A: Arguments<R::Elem>,
    {
        self.fill::<D, R, N>(ring, initial, out, workspace)
    }
}

impl<Shape, A, K: Multiplier> Solver<Shape, A, K> {
    fn allocate_and_solve<D: Equation, R: Ring, const N: usize>(
        &self,
        ring: &R,
        initial: &[R::Elem],
        n: usize,
    ) -> Result<[Series<R::Elem>; N], Error>
    where
        A: Arguments<R::Elem>,
    {
        for_length(n, || {
            let mut out = [const { Vec::new() }; N];
            // Big numbers come first, so that a result that is too large is refused before it has a vector.
            #[cfg(feature = "bigint")]
            if let Some(outputs) = self.call(ring, initial).solve_exactly::<D>(n) {
                out.swap_with_slice(&mut outputs?);
                return Ok(out.map(Series::from));
            }
            for terms in &mut out {
                *terms = ring.fast_paths().zeros(n)?;
            }
            let slices = out.each_mut().map(|terms| &mut terms[..]);
            ring.fast_paths().with_workspace(|workspace| {
                self.fill::<D, R, N>(ring, initial, slices, workspace)
            })?;
            Ok(out.map(Series::from))
        })
    }

    fn fill<D: Equation, R: Ring, const N: usize>(
        &self,
        ring: &R,
        initial: &[R::Elem],
        out: [&mut [R::Elem]; N],
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error>
    where
        A: Arguments<R::Elem>,
    {
        for_length(longest(&out), || self.call(ring, initial).solve::<D, N>(out, workspace))
    }

    #[inline]
    fn call<'a, R: Ring>(&'a self, ring: &'a R, initial: &'a [R::Elem]) -> Call<'a, R, K, A> {
        let polys = PolyRing { ring, kernel: &self.kernel };
        Call { polys, method: self.method, arguments: &self.arguments, initial }
    }
}

/// The initial values of a call for `n` terms. One that a fixed-width type cannot hold is an error.
pub(super) fn integers<R: Ring>(ring: &R, values: &[i64], n: usize) -> Result<Vec<R::Elem>, Error> {
    memory::for_terms(n, || memory::try_collect(values.iter().map(|&value| ring.ratio(value, 1))))
}
