//! The general method, for equations that do not simply give their next term: singular starts, implicit
//! systems, substitutions and integrals.
//!
//! 1. `prefix` finds the first terms by undetermined coefficients, until the equations can be linearised there.
//! 2. `linearization` then gives each equation a degree, relative to an index k, at which it is affine in the
//!    unknowns' terms of that index and does not see any later ones. `tangent` gives the slopes.
//! 3. `ascent` evaluates those residuals for one k after another, with relaxed products, and `residuals` solves.
//!    An index at which the slopes are singular has a term that is free or impossible.
//!
//! Over big numbers, `exact` runs the ascent modulo primes.

mod ascent;
mod diagnosis;
mod elimination;
#[cfg(feature = "bigint")]
pub mod exact;
mod form;
mod grading;
mod linearization;
mod over_powers;
mod precompiled;
mod prefix;
mod products;
pub mod program;
mod residuals;
mod tangent;
mod tasks;
mod terms;
#[cfg(feature = "bigint")]
mod verification;

pub use precompiled::solve;

use crate::poly_ring::PolyRing;
use crate::scalars::check_result;
use alloc::vec::Vec;
use polymul_core::{Error, Multiplier, Ring, Workspace};
use program::General;

/// For each unknown, the coefficients that are known.
pub type Known<E> = Vec<Vec<Option<E>>>;

/// Equations whose scalars have been computed.
pub struct Problem<'a, R: Ring> {
    pub ring: &'a R,
    pub program: &'a General<'a>,
    pub scalars: &'a [R::Elem],
    pub series: &'a [&'a [R::Elem]],
    /// The number of terms asked for.
    pub len: usize,
}

impl<R: Ring> Problem<'_, R> {
    fn solve<K: Multiplier>(
        &self,
        polys: PolyRing<'_, R, K>,
        given: &Known<R::Elem>,
        out: &mut [&mut [R::Elem]],
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let prefix::Prefix { known, linearization } = prefix::find(self, given)?;
        match linearization {
            Some(linearization) => {
                let nodes = ascent::ascend(self, polys, &linearization, &known, workspace)?;
                for (out, mut terms) in out.iter_mut().zip(nodes) {
                    out.swap_with_slice(&mut terms[..out.len()]);
                }
            }
            None => {
                for (out, known) in out.iter_mut().zip(known) {
                    out.iter_mut()
                        .zip(known.into_iter().flatten())
                        .for_each(|(out, term)| *out = term);
                }
            }
        }
        out.iter().try_for_each(|out| check_result(self.ring, out))
    }
}

/// How many terms are known without a gap.
fn known_len<E>(terms: &[Option<E>]) -> usize {
    terms.iter().take_while(|term| term.is_some()).count()
}
