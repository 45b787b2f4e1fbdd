//! One call of a solver, and the ring that it is computed in.

use super::arguments::Arguments;
use super::choice::Method;
use super::driver::Driver;
use super::equation::Equation;
use super::start::Inputs;
use crate::poly_ring::PolyRing;
use polymul_core::__private::{Checked, CheckedRing, FastPaths, Widened, if_widened};
use polymul_core::{Error, Multiplier, Ring, Workspace};

/// One call of a solver.
pub struct Call<'a, R: Ring, K, A> {
    pub polys: PolyRing<'a, R, K>,
    pub method: Method,
    pub arguments: &'a A,
    pub initial: &'a [R::Elem],
}

impl<R: Ring, K: Multiplier, A: Arguments<R::Elem>> Call<'_, R, K, A> {
    /// Fills each slice of `out` with its unknown.
    pub fn solve<D: Equation, const N: usize>(
        &self,
        mut out: [&mut [R::Elem]; N],
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        #[cfg(feature = "bigint")]
        if let Some(outputs) = self.solve_exactly::<D>(super::driver::longest(&out)) {
            for (out, mut terms) in out.into_iter().zip(outputs?) {
                out.swap_with_slice(&mut terms[..out.len()]);
            }
            return Ok(());
        }
        let widened = if_widened(self.polys.ring, |wide| {
            wide.ring
                .fast_paths()
                .with_workspace(|workspace| self.solve_widened::<D, N>(wide, &mut out, workspace))
        });
        widened.unwrap_or_else(|| self.solve_here::<D>(&mut out, workspace))
    }

    fn solve_here<D: Equation>(
        &self,
        out: &mut [&mut [R::Elem]],
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let PolyRing { ring, kernel } = self.polys;
        super::precompiled::run::<D, R, K, _>(
            ring.fast_paths(),
            D::PROGRAM,
            kernel,
            self.method,
            self.inputs(),
            out,
            workspace,
        )
    }

    #[inline]
    fn inputs(&self) -> Inputs<'_, R::Elem> {
        Inputs {
            scalars: self.arguments.scalars(),
            series: self.arguments.series(),
            initial: self.initial,
            point: self.arguments.point(),
        }
    }

    /// See the function of this name.
    #[cfg(feature = "bigint")]
    #[inline]
    pub fn solve_exactly<D: Equation>(
        &self,
        len: usize,
    ) -> Option<Result<crate::exact::Outputs<R::Elem>, Error>> {
        solve_exactly::<D, R, K>(D::PROGRAM, self.polys, self.method, self.inputs(), len)
    }

    fn solve_widened<D: Equation, const N: usize>(
        &self,
        wide: &Widened<R::Elem>,
        out: &mut [&mut [R::Elem]; N],
        workspace: &mut Workspace<Checked>,
    ) -> Result<(), Error> {
        let polys = PolyRing::<CheckedRing, K> { ring: &wide.ring, kernel: self.polys.kernel };
        let given_point = self.arguments.point().map_or(&[][..], core::slice::from_ref);
        let lens = [self.arguments.elements(), self.initial.len(), given_point.len()];
        workspace.with(&wide.ring, lens, |[arguments, initial, point], workspace| {
            wide.widen_into(point, given_point);
            let arguments =
                self.arguments.converted(arguments, |to, from| wide.widen_into(to, from));
            wide.widen_into(initial, self.initial);
            let inputs = Inputs {
                scalars: arguments.scalars,
                series: arguments.series.as_ref(),
                initial,
                point: point.first(),
            };
            workspace.with(
                &wide.ring,
                out.each_ref().map(|out| out.len()),
                |mut terms, workspace| {
                    wide.explain(
                        Driver::of::<D>(D::PROGRAM, polys, self.method)
                            .run(inputs, &mut terms, workspace),
                    )?;
                    out.iter_mut()
                        .zip(terms)
                        .try_for_each(|(out, terms)| wide.narrow_into(out, terms))
                },
            )
        })
    }
}

/// `len` terms of each unknown. `None` unless the ring is the big integers or rationals, and the call
/// is long enough and names no kernel.
#[cfg(feature = "bigint")]
#[inline]
pub fn solve_exactly<C: super::code::Compiled, R: Ring, K: Multiplier>(
    program: &super::program::Program<'_>,
    polys: PolyRing<'_, R, K>,
    method: Method,
    inputs: Inputs<'_, R::Elem>,
    len: usize,
) -> Option<Result<crate::exact::Outputs<R::Elem>, Error>> {
    polys.ring.fast_paths().if_big(|big| {
        (K::ALLOWS_TRANSFORMS && len >= crate::exact::SHORTEST).then(|| {
            let modulo: super::exact::DriverModulo = |program, ring, method| {
                Driver::of::<C>(
                    program,
                    PolyRing { ring, kernel: &polymul_core::poly::Kernel },
                    method,
                )
            };
            let driver = Driver::of::<C>(program, polys, method);
            driver.with_route(inputs, |inputs, route| {
                super::exact::solve(&driver, modulo, &big, inputs, &route, len)
            })
        })
    })?
}
