//! From the initial values to the terms: the start, and the method.

use super::choice::{Method, Size};
use super::code::{Code, Compiled, Needs};
use super::general::{self, Known};
use super::grading::Started;
use super::newton_system::{Start, System};
use super::problem::Problem;
use super::program::{NewtonStep, Program};
use super::recurrence;
use super::start::{Inputs, assign, start};
use crate::poly_ring::PolyRing;
use crate::scalars::{Degrees, Divisor, check_result};
use crate::series::{Series, compose};
use polymul_core::__private::{FastPaths, Progression, errors};
use polymul_core::{Error, Multiplier, Ring, Workspace};

type Newton<R, K> = fn(
    &Problem<'_, R, K>,
    &NewtonStep,
    &Divisor<<R as Ring>::Elem>,
    &mut [<R as Ring>::Elem],
    &mut Workspace<<R as Ring>::Elem>,
) -> Result<(), Error>;

type NewtonForSystem<R, K> = fn(
    &System<'_, R, K>,
    &mut [&mut [<R as Ring>::Elem]],
    &mut Workspace<<R as Ring>::Elem>,
) -> Result<(), Error>;

/// Returns false if the recurrence cannot give all the terms.
type Recur<R, K> = fn(
    &Driver<'_, R, K>,
    Inputs<'_, <R as Ring>::Elem>,
    &[<R as Ring>::Elem],
    &mut [<R as Ring>::Elem],
    &mut Workspace<<R as Ring>::Elem>,
) -> Result<bool, Error>;

type General<R, K> = fn(
    &general::Problem<'_, R>,
    PolyRing<'_, R, K>,
    &Known<<R as Ring>::Elem>,
    &mut [&mut [<R as Ring>::Elem]],
    &mut Workspace<<R as Ring>::Elem>,
) -> Result<(), Error>;

/// A call that may not start regularly from its list of initial values.
type Routed<R, K> = fn(
    &Driver<'_, R, K>,
    Inputs<'_, <R as Ring>::Elem>,
    &mut [&mut [<R as Ring>::Elem]],
    &mut Workspace<<R as Ring>::Elem>,
) -> Result<(), Error>;

/// A polynomial in powers of the distance from a point.
type Shift<R> =
    fn(&R, &[<R as Ring>::Elem], &<R as Ring>::Elem) -> Result<Series<<R as Ring>::Elem>, Error>;

/// The length that a call computes.
#[inline]
pub fn longest<E>(out: &[&mut [E]]) -> usize {
    out.iter().map(|out| out.len()).max().unwrap_or(0)
}

/// An equation, with the way to solve it in one ring.
pub struct Driver<'a, R: Ring, K> {
    pub code: Code<'a, R>,
    pub polys: PolyRing<'a, R, K>,
    pub method: Method,
    newton: Option<Newton<R, K>>,
    newton_for_system: Option<NewtonForSystem<R, K>>,
    recur: Option<Recur<R, K>>,
    pub general: Option<General<R, K>>,
    routed: Option<Routed<R, K>>,
    pub shift: Option<Shift<R>>,
}

impl<'a, R: Ring, K: Multiplier> Driver<'a, R, K> {
    pub fn of<C: Compiled>(
        program: &'a Program<'a>,
        polys: PolyRing<'a, R, K>,
        method: Method,
    ) -> Self {
        Self::new::<C>(C::code(program), C::needs(program), polys, method)
    }

    /// `C` only bounds what is compiled.
    pub fn new<C: Compiled>(
        code: Code<'a, R>,
        needs: Needs,
        polys: PolyRing<'a, R, K>,
        method: Method,
    ) -> Self {
        // The constant tests spare each equation the compilation of what it cannot reach.
        let newton: Option<Newton<R, K>> = if const { C::MAY_NEED.newton } && needs.newton {
            Some(|problem, step, lead, out, workspace| {
                problem.solve_by_newton(step, lead, out, workspace)
            })
        } else {
            None
        };
        let newton_for_system: Option<NewtonForSystem<R, K>> =
            if const { C::MAY_NEED.newton_for_system } && needs.newton_for_system {
                Some(|system, out, workspace| system.solve(out, workspace))
            } else {
                None
            };
        let recur: Option<Recur<R, K>> =
            if const { K::ALLOWS_TRANSFORMS && C::MAY_NEED.recurrence } && needs.recurrence {
                Some(|driver, inputs, scalars, out, workspace| {
                    driver.by_recurrence(inputs, scalars, out, workspace)
                })
            } else {
                None
            };
        let general: Option<General<R, K>> = if const { C::MAY_NEED.general } && needs.general {
            Some(|problem, polys, given, out, workspace| {
                general::solve(
                    polys.ring.fast_paths(),
                    problem,
                    polys.kernel,
                    given,
                    out,
                    workspace,
                )
            })
        } else {
            None
        };
        let routed: Option<Routed<R, K>> = if const { C::MAY_NEED.routing } && needs.routing {
            Some(|driver, inputs, out, workspace| {
                driver.with_route(inputs, |inputs, route| {
                    driver.run_route(inputs, &route, out, workspace)
                })
            })
        } else {
            None
        };
        let shift: Option<Shift<R>> = if const { C::MAY_NEED.shift } && needs.shift {
            Some(|ring, terms, point| {
                compose(ring, terms, &[point.clone(), ring.one()], terms.len())
            })
        } else {
            None
        };
        Self { code, polys, method, newton, newton_for_system, recur, general, routed, shift }
    }

    /// The usual call is tried as it is, and allocates nothing for the others.
    pub fn run(
        &self,
        inputs: Inputs<'_, R::Elem>,
        out: &mut [&mut [R::Elem]],
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let (program, Some(routed)) = (self.code.program, self.routed) else {
            return self.run_regular(inputs, out, workspace);
        };
        if program.is_regular && program.conditions.values.is_empty() && inputs.point.is_none() {
            match self.run_regular(inputs, out, workspace) {
                Err(
                    Error::InitialValueCount { .. }
                    | Error::SingularStart { .. }
                    | Error::NotInvertible { .. },
                ) => {}
                result => return result,
            }
        }
        routed(self, inputs, out, workspace)
    }

    pub fn run_regular(
        &self,
        inputs: Inputs<'_, R::Elem>,
        out: &mut [&mut [R::Elem]],
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let (ring, program) = (self.polys.ring, self.code.program);
        self.method.check(program)?;
        workspace.with(ring, [program.scalars.len()], |[scalars], workspace| {
            start(ring, program, scalars, inputs)?;
            match self.recur {
                Some(recur) if recur(self, inputs, scalars, out[0], workspace)? => Ok(()),
                _ => self.run_from(scalars, inputs.series, out, workspace),
            }
        })?;
        out.iter().try_for_each(|out| check_result(ring, out))
    }

    /// Newton's method or the relaxed one, from scalars that have passed the start.
    pub fn run_from(
        &self,
        scalars: &[R::Elem],
        series: &[&[R::Elem]],
        out: &mut [&mut [R::Elem]],
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let start = |out: &mut [&mut [R::Elem]], workspace: &mut Workspace<R::Elem>| {
            self.run_single_or_relaxed(scalars, series, out, workspace)
        };
        self.continue_by_newton(&start, scalars, series, out, workspace)
    }

    /// A system for which Newton's method was asked takes only its first terms from `start`; all else takes all.
    #[inline]
    pub fn continue_by_newton(
        &self,
        start: Start<'_, R::Elem>,
        scalars: &[R::Elem],
        series: &[&[R::Elem]],
        out: &mut [&mut [R::Elem]],
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        match (self.method, self.newton_for_system, &self.code.program.newton) {
            (Method::Newton, Some(newton), Ok(step)) => {
                newton(&System { polys: self.polys, step, scalars, series, start }, out, workspace)
            }
            _ => start(out, workspace),
        }
    }

    fn run_single_or_relaxed(
        &self,
        scalars: &[R::Elem],
        series: &[&[R::Elem]],
        out: &mut [&mut [R::Elem]],
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let (ring, program, len) = (self.polys.ring, self.code.program, longest(out));
        Started { ring, program, scalars, series }.with_grading(
            len,
            workspace,
            |grading, workspace| {
                let size = Size {
                    len,
                    period: grading.map_or(1, |own| own.period),
                    thresholds: ring.fast_paths().thresholds(),
                    longest_march: self.polys.longest_march(),
                };
                let step = self.method.newton_step(program, size);
                let mut solve =
                    |degrees: Degrees<'_, R::Elem>, workspace: &mut Workspace<R::Elem>| {
                        let problem = Problem {
                            code: &self.code,
                            polys: self.polys,
                            scalars,
                            series,
                            degrees,
                            grading,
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
            },
        )
    }

    /// The rings that have a transform are those of residues, whose terms do not grow.
    fn by_recurrence(
        &self,
        inputs: Inputs<'_, R::Elem>,
        scalars: &[R::Elem],
        out: &mut [R::Elem],
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<bool, Error> {
        let (ring, program) = (self.polys.ring, self.code.program);
        let Some(own) = &program.recurrence else { return Ok(false) };
        let is_allowed = self.method == Method::Auto && ring.fast_paths().embedding().is_some();
        if !is_allowed
            || !recurrence::is_worthwhile(program, self.code.is_interpreted, own, out.len())
        {
            return Ok(false);
        }
        workspace.with(ring, [own.scalars.len()], |[weights], workspace| {
            let seeded = assign(ring, own.scalars, weights, inputs).and_then(|()| {
                self.run_from(scalars, inputs.series, &mut [&mut out[..own.first]], workspace)
            });
            match seeded {
                Ok(()) => {
                    let started = Started { ring, program, scalars, series: inputs.series };
                    started.with_grading(out.len(), workspace, |grading, workspace| {
                        // A differential equation must meet each degree that the ring cannot divide by.
                        let degrees = grading.filter(|_| !program.integrates).map_or(
                            Progression::ALL,
                            |own| {
                                Progression::of_class(own.streams[program.unknowns[0]], own.period)
                            },
                        );
                        recurrence::extend(ring, own, weights, degrees, out, workspace)
                    })
                }
                Err(error @ Error::OutOfMemory { .. }) => Err(error),
                // The other method words it for the whole length.
                Err(_) => Ok(false),
            }
        })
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
