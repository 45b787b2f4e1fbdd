//! The general method modulo a word is compiled here, once. In each user's crate it would double the time of
//! a release build.

use super::{Known, Problem};
use crate::poly_ring::PolyRing;
use alloc::vec::Vec;
use polymul_core::__private::{FastPaths, memory};
use polymul_core::{Error, Multiplier, Ring, Workspace, Zp, poly};

/// Fills each slice with its unknown. All that is given is checked, even past their ends.
pub fn solve<'a, R: Ring + 'a, K: Multiplier, F: FastPaths<'a, R>>(
    fast_paths: F,
    problem: &Problem<'_, R>,
    kernel: &K,
    given: &Known<R::Elem>,
    out: &mut [&mut [R::Elem]],
    workspace: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    if const { F::HAS_WORD_RESIDUES && K::ALLOWS_TRANSFORMS } {
        let words = fast_paths.as_words().expect("a ring of word residues has this view");
        let word = |term: &Option<R::Elem>| {
            term.as_ref().map(|term| (words.view)(core::slice::from_ref(term))[0])
        };
        let mut known = memory::with_capacity(given.len())?;
        for terms in given {
            known.push(memory::collect(terms.iter().map(word))?);
        }
        let problem = Problem {
            ring: words.ring.downcast_ref().expect("the view is of a `Zp`"),
            program: problem.program,
            scalars: (words.view)(problem.scalars),
            series: &memory::collect(problem.series.iter().map(|series| (words.view)(series)))?,
            len: problem.len,
        };
        on_words(
            &problem,
            &known,
            memory::collect(out.iter_mut().map(|out| (words.view_mut)(out)))?,
        )
    } else {
        problem.solve(PolyRing { ring: problem.ring, kernel }, given, out, workspace)
    }
}

#[inline(never)]
fn on_words(
    problem: &Problem<'_, Zp>,
    given: &Known<u64>,
    mut out: Vec<&mut [u64]>,
) -> Result<(), Error> {
    let polys = PolyRing { ring: problem.ring, kernel: &poly::Kernel };
    problem
        .ring
        .fast_paths()
        .with_workspace(|workspace| problem.solve(polys, given, &mut out, workspace))
}
