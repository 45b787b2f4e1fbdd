//! The general method over big numbers: the prefix and the linearisation are found exactly, the ascent runs modulo
//! primes, and the terms that are lifted from there are checked.
//!
//! The check is the proof. It shows that the candidate has the known terms, and that its residuals are 0 at every
//! step. At a step, those are affine in the terms that it finds, with slopes whose images the ascent has inverted
//! modulo a prime. So the slopes are regular over the rationals too, and no other terms make the residuals 0.

use super::ascent::ascend;
use super::linearization::Linearization;
use super::prefix::{self, Prefix};
use super::program::Operation;
use super::verification::Claim;
use super::{Known, Problem};
use crate::exact::{Fractions, Outputs, borrowed, lift, owned};
use crate::poly_ring::PolyRing;
use alloc::vec::Vec;
use num_traits::Zero;
use polymul_core::__private::bignum::BigNumbers;
use polymul_core::__private::bignum::fraction::Fraction;
use polymul_core::__private::{FastPaths, memory, view};
use polymul_core::{Error, Ring, Workspace, Zp, poly};

/// Fewer terms than this are quicker directly.
const SHORTEST: usize = 32;

/// The terms of the first `unknowns`. `None` leaves the problem, and any error in it, to the direct route.
pub fn solve<R: Ring>(
    problem: &Problem<'_, R>,
    given: &Known<R::Elem>,
    big: &BigNumbers<R::Elem>,
    unknowns: usize,
) -> Result<Option<Outputs<R::Elem>>, Error> {
    let prefix = (problem.len >= SHORTEST).then(|| prefix::find(problem, given));
    let Some(Ok(Prefix { known, linearization: Some(linearization) })) = prefix else {
        return Ok(None);
    };
    let exact = |term: &R::Elem| owned((big.view)(term));
    let list = |terms: &[R::Elem]| memory::collect(terms.iter().map(exact));
    let steps = known.iter().map(Vec::len).fold(problem.len, usize::max);
    let len = steps.saturating_add_signed(linearization.reach());
    let claim = Claim {
        program: problem.program,
        scalars: list(problem.scalars)?,
        series: problem
            .series
            .iter()
            .map(|own| list(view(own, 0, len)))
            .collect::<Result<_, _>>()?,
        known: known
            .iter()
            .map(|terms| terms.iter().map(|term| term.as_ref().map(exact)).collect())
            .collect(),
        linearization: linearization
            .with_heads(linearization.heads.iter().map(|own| list(own)).collect::<Result<_, _>>()?),
        steps,
    };
    let Some(mut outputs) = solve_and_check(&claim, len, unknowns, big.has_fractions)? else {
        return Ok(None);
    };
    outputs.iter_mut().for_each(|terms| terms.truncate(problem.len));
    Ok(outputs.into_iter().map(|terms| terms.into_iter().map(big.element).collect()).collect())
}

/// `len` terms of each node that takes a division are lifted; the others follow from those.
fn solve_and_check(
    claim: &Claim,
    len: usize,
    unknowns: usize,
    has_fractions: bool,
) -> Result<Option<Outputs<Fraction>>, Error> {
    let is_lifted =
        |operation: Operation| matches!(operation, Operation::Unknown) || operation.is_implicit();
    let nodes = claim.program.nodes;
    let lifted: Vec<usize> =
        (0..nodes.len()).filter(|&node| is_lifted(nodes[node].operation)).collect();
    let images = Images::new(claim, &lifted, len)?;
    let Some(candidate) = lift(len * lifted.len(), &|ring| images.modulo(ring))? else {
        return Ok(None);
    };
    let is_proved = (has_fractions || candidate.is_whole())
        && claim.holds_for(candidate.dealt(lifted.len())?)?;
    is_proved.then(|| candidate.lowest_terms(lifted.len(), unknowns, claim.steps)).transpose()
}

/// The problem, ready to be reduced.
struct Images<'a> {
    claim: &'a Claim<'a>,
    lifted: &'a [usize],
    len: usize,
    scalars: Fractions,
    series: Vec<Fractions>,
    known: Vec<Fractions>,
    heads: Vec<Fractions>,
}

impl<'a> Images<'a> {
    fn new(claim: &'a Claim<'a>, lifted: &'a [usize], len: usize) -> Result<Self, Error> {
        let list =
            |terms: &Vec<Fraction>| Fractions::new(&memory::collect(terms.iter().map(borrowed))?);
        let with_zeros = |terms: &Vec<Option<Fraction>>| {
            list(&terms.iter().map(|term| term.clone().unwrap_or_else(Fraction::zero)).collect())
        };
        Ok(Self {
            claim,
            lifted,
            len,
            scalars: list(&claim.scalars)?,
            series: claim.series.iter().map(list).collect::<Result<_, _>>()?,
            known: claim.known.iter().map(with_zeros).collect::<Result<_, _>>()?,
            heads: claim.linearization.heads.iter().map(list).collect::<Result<_, _>>()?,
        })
    }

    /// The terms of the lifted nodes, degree by degree.
    fn modulo(&self, ring: &Zp) -> Result<Vec<u64>, Error> {
        let nodes = ring.fast_paths().with_workspace(|workspace| self.ascend(ring, workspace))?;
        let count = self.lifted.len();
        let mut terms = memory::filled(0, self.len * count)?;
        for (index, &node) in self.lifted.iter().enumerate() {
            let finals = self.claim.len_of(node);
            terms[index..]
                .iter_mut()
                .step_by(count)
                .zip(&nodes[node][..finals])
                .for_each(|(to, from)| *to = *from);
        }
        Ok(terms)
    }

    fn ascend(&self, ring: &Zp, workspace: &mut Workspace<u64>) -> Result<Vec<Vec<u64>>, Error> {
        let mut reduced = |lists: &[Fractions]| {
            lists.iter().map(|list| list.modulo(ring, workspace)).collect::<Result<Vec<_>, _>>()
        };
        let (scalars, series) =
            (reduced(core::slice::from_ref(&self.scalars))?, reduced(&self.series)?);
        let linearization: Linearization<u64> =
            self.claim.linearization.with_heads(reduced(&self.heads)?);
        let known = self.claim.known.iter().zip(reduced(&self.known)?).map(|(exact, residues)| {
            exact.iter().zip(residues).map(|(own, residue)| own.as_ref().map(|_| residue)).collect()
        });
        // A node's top is final only some steps after it is first read.
        let lags =
            linearization.windows.iter().map(|window| (window.top - window.settled()) as usize);
        let problem = Problem {
            ring,
            program: self.claim.program,
            scalars: &scalars[0],
            series: &series.iter().map(Vec::as_slice).collect::<Vec<_>>(),
            len: self.claim.steps + lags.max().unwrap_or(0),
        };
        ascend(
            &problem,
            PolyRing { ring, kernel: &poly::Kernel },
            &linearization,
            &known.collect(),
            workspace,
        )
    }
}
