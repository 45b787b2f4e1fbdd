//! The driver for `Zp` is compiled here, once. A user's crate then builds only its equations' own code, which halves
//! the time of a rebuild.

use super::choice::Method;
use super::code::{Code, Compiled, Interpreted, Needs};
use super::driver::Driver;
use super::program::Program;
use super::start::Inputs;
use crate::poly_ring::PolyRing;
use polymul_core::__private::{FastPaths, ForRing};
use polymul_core::{Error, Multiplier, Ring, Workspace, Zp, poly};

struct Run;

impl ForRing for Run {
    type Of<R: Ring> = for<'a> fn(
        Code<'a, R>,
        Needs,
        &'a R,
        Method,
        Inputs<'_, R::Elem>,
        &mut [&mut [R::Elem]],
        &mut Workspace<R::Elem>,
    ) -> Result<(), Error>;
}

/// Fills each slice of `out` with its unknown.
#[inline]
pub fn run<'a, C: Compiled, R: Ring + 'a, K: Multiplier, F: FastPaths<'a, R>>(
    fast_paths: F,
    program: &Program<'_>,
    kernel: &K,
    method: Method,
    inputs: Inputs<'_, R::Elem>,
    out: &mut [&mut [R::Elem]],
    workspace: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    let ring = fast_paths.ring();
    if const { F::IS_ZP && K::ALLOWS_TRANSFORMS } {
        let for_zp: <Run as ForRing>::Of<Zp> = on_zp;
        let run = fast_paths.for_this_ring::<Run>(&for_zp).expect("the ring is a `Zp`");
        run(C::code(program), C::needs(program), ring, method, inputs, out, workspace)
    } else {
        Driver::of::<C>(program, PolyRing { ring, kernel }, method).run(inputs, out, workspace)
    }
}

#[inline(never)]
fn on_zp<'a>(
    code: Code<'a, Zp>,
    needs: Needs,
    ring: &'a Zp,
    method: Method,
    inputs: Inputs<'_, u64>,
    out: &mut [&mut [u64]],
    workspace: &mut Workspace<u64>,
) -> Result<(), Error> {
    Driver::new::<Interpreted>(code, needs, PolyRing { ring, kernel: &poly::Kernel }, method)
        .run(inputs, out, workspace)
}
