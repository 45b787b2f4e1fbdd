//! From the initial values to the terms: the ring to compute in, the start, and the method.

use super::arguments::Arguments;
use super::choice::Method;
use super::equation::Equation;
use super::problem::{Code, Problem};
use super::program::NewtonStep;
use super::start::{Inputs, start};
use crate::poly_ring::PolyRing;
use crate::scalars::{Degrees, Divisor, check_result};
use polymul_core::__private::{Checked, CheckedRing, FastPaths, Widened, errors, if_widened};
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
        let inputs = Inputs {
            scalars: self.arguments.scalars(),
            series: self.arguments.series(),
            initial: self.initial,
        };
        Driver::of::<D>(self.polys, self.method).run(inputs, out, workspace)
    }

    fn solve_widened<D: Equation, const N: usize>(
        &self,
        wide: &Widened<R::Elem>,
        out: &mut [&mut [R::Elem]; N],
        workspace: &mut Workspace<Checked>,
    ) -> Result<(), Error> {
        let polys = PolyRing::<CheckedRing, K> { ring: &wide.ring, kernel: self.polys.kernel };
        let lens = [self.arguments.elements(), self.initial.len()];
        workspace.with(&wide.ring, lens, |[arguments, initial], workspace| {
            let arguments =
                self.arguments.converted(arguments, |to, from| wide.widen_into(to, from));
            wide.widen_into(initial, self.initial);
            let inputs =
                Inputs { scalars: arguments.scalars, series: arguments.series.as_ref(), initial };
            workspace.with(
                &wide.ring,
                out.each_ref().map(|out| out.len()),
                |mut terms, workspace| {
                    wide.explain(
                        Driver::of::<D>(polys, self.method).run(inputs, &mut terms, workspace),
                    )?;
                    out.iter_mut()
                        .zip(terms)
                        .try_for_each(|(out, terms)| wide.narrow_into(out, terms))
                },
            )
        })
    }
}

type Newton<R, K> = fn(
    &Problem<'_, R, K>,
    &NewtonStep,
    &Divisor<<R as Ring>::Elem>,
    &mut [<R as Ring>::Elem],
    &mut Workspace<<R as Ring>::Elem>,
) -> Result<(), Error>;

/// An equation, with the way to solve it in one ring.
pub struct Driver<'a, R: Ring, K> {
    code: Code<R>,
    polys: PolyRing<'a, R, K>,
    method: Method,
    newton: Option<Newton<R, K>>,
}

impl<'a, R: Ring, K: Multiplier> Driver<'a, R, K> {
    pub fn of<D: Equation>(polys: PolyRing<'a, R, K>, method: Method) -> Self {
        // The constant test spares the other equations the compilation of Newton's method.
        let newton: Option<Newton<R, K>> = if const { D::PROGRAM.newton.is_ok() } {
            Some(|problem, step, lead, out, workspace| {
                problem.solve_by_newton(step, lead, out, workspace)
            })
        } else {
            None
        };
        Self { code: Code::of::<D>(), polys, method, newton }
    }

    fn run(
        &self,
        inputs: Inputs<'_, R::Elem>,
        out: &mut [&mut [R::Elem]],
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let (ring, program) = (self.polys.ring, self.code.program);
        let len = out.iter().map(|out| out.len()).max().unwrap_or(0);
        let step = self.method.newton_step(program, ring.fast_paths().thresholds(), len)?;
        workspace.with(ring, [program.scalars.len()], |[scalars], workspace| {
            start(ring, program, scalars, inputs)?;
            let mut solve = |degrees: Degrees<'_, R::Elem>, workspace: &mut Workspace<R::Elem>| {
                let problem = Problem {
                    code: &self.code,
                    polys: self.polys,
                    scalars,
                    series: inputs.series,
                    degrees,
                };
                match step.zip(self.newton) {
                    Some((step, newton)) => {
                        newton(&problem, step, &newton_lead(&problem)?, out[0], workspace)
                    }
                    None => problem.solve_online(out, workspace),
                }
            };
            if program.integrates {
                Degrees::with(ring, len, workspace, solve)
            } else {
                solve(Degrees::NONE, workspace)
            }
        })?;
        out.iter().try_for_each(|out| check_result(ring, out))
    }
}

/// G's slope in the highest derivative at x = 0, if the ring has all the inverses that Newton's method needs.
fn newton_lead<R: Ring, K>(problem: &Problem<'_, R, K>) -> Result<Divisor<R::Elem>, Error> {
    let Problem { code: Code { program, .. }, polys, scalars, degrees, .. } = problem;
    let has_inverses = !program.integrates || degrees.inverses.is_some();
    match program.initial.highest.map(|highest| highest.slope) {
        Some(slope) if has_inverses && !polys.ring.is_zero(&scalars[slope.reciprocal]) => {
            Ok(Divisor {
                value: scalars[slope.divisor].clone(),
                inverse: Some(scalars[slope.reciprocal].clone()),
            })
        }
        _ => Err(errors::unsupported_method(
            "Newton",
            "its steps need inverses that this ring does not have",
        )),
    }
}
