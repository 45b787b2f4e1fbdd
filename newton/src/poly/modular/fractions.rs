//! Rows of Euclid's algorithm on `x^len` and a series a: pairs (r, t) with `r = t a` modulo `x^len`.
//!
//! Such a pair whose degrees add up to less than `len` is a multiple of a row (von zur Gathen and Gerhard, "Modern
//! Computer Algebra", lemma 5.15). If it reduces to a row of the same degrees modulo a prime, it has no factor to spare,
//! and is one itself. So one exact product proves it.

use super::lifting::{Candidate, Polynomials, Task, solve};
use crate::poly::arithmetic::{multiple, reversed, trim};
use crate::poly::euclid::{Euclid, inverse_of_lead};
use crate::poly::fractions::{against_power, shortest_recurrence};
use crate::series::entry::valuation;
use alloc::vec;
use alloc::vec::Vec;
use polymul_core::__private::{FastPaths, Fastest, Mode, ProductRange};
use polymul_core::{Error, Multiplier, Ring, Workspace};

/// The first row whose r has at most `most_len` terms, as `[r, t]`. The lowest term of t is 1.
pub fn approximant<R: Ring>(
    ring: &R,
    a: &[R::Elem],
    len: usize,
    most_len: usize,
    workspace: &mut Workspace<R::Elem>,
) -> Result<Option<[Vec<R::Elem>; 2]>, Error> {
    let parts = solve(ring, Approximant { len, most_len }, [a, &[]], workspace)?;
    Ok(parts.and_then(|parts| parts.try_into().ok()).map(|[t, r]: [_; 2]| [r, t]))
}

/// The monic t of the first row for the reversed terms whose t is longer than its r.
pub fn recurrence<R: Ring>(
    ring: &R,
    terms: &[R::Elem],
    workspace: &mut Workspace<R::Elem>,
) -> Result<Option<Vec<R::Elem>>, Error> {
    if ring.fast_paths().big_tower().is_none() {
        return Ok(None);
    }
    Ok(solve(ring, Recurrence, [&reversed(ring, terms)?, &[]], workspace)?
        .and_then(|mut parts| parts.pop()))
}

/// One of the last two rows, as `[t, r]`, divided by the term of t that `pivot` picks.
fn row<S: Ring>(
    ring: &S,
    euclid: &Euclid<'_, S>,
    index: usize,
    pivot: impl Fn(&[S::Elem]) -> usize,
    workspace: &mut Workspace<S::Elem>,
) -> Result<Polynomials<S::Elem>, Error> {
    let t = euclid.second_cofactor(index, workspace)?;
    let inverse = inverse_of_lead(ring, &t[pivot(&t)])?;
    Ok(vec![multiple(ring, &t, &inverse)?, multiple(ring, &euclid.remainders[index], &inverse)?])
}

/// Whether each pair of parts is a t and its r.
fn are_rows<R: Ring>(
    ring: &R,
    a: &[R::Elem],
    len: usize,
    parts: &[Vec<R::Elem>],
    workspace: &mut Workspace<R::Elem>,
) -> Result<bool, Error> {
    for [t, r] in parts.as_chunks().0 {
        let product = ProductRange::of(t, a, 0);
        let mut terms = ring.fast_paths().zeros(len.min(product.total()))?;
        Fastest.compute(ring, &mut terms, product, Mode::Set, workspace)?;
        if trim(ring, terms) != *r {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The parts are t, r, and the zeros that t starts with, whose number thus counts for the shape.
#[derive(Clone, Copy)]
struct Approximant {
    len: usize,
    most_len: usize,
}

impl Task for Approximant {
    const NAME: &'static str = "the approximant";
    const RESULTS: usize = 2;

    fn parts<S: Ring>(
        self,
        ring: &S,
        [a, _]: [&[S::Elem]; 2],
        workspace: &mut Workspace<S::Elem>,
    ) -> Result<Polynomials<S::Elem>, Error> {
        let euclid = against_power(ring, a, self.len, self.most_len, workspace)?;
        let lowest = |t: &[S::Elem]| valuation(ring, t).unwrap_or(0);
        let mut parts = row(ring, &euclid, 1, lowest, workspace)?;
        parts.push(ring.fast_paths().zeros(lowest(&parts[0]))?);
        Ok(parts)
    }

    fn is_proved<R: Ring>(
        self,
        ring: &R,
        [a, _]: [&[R::Elem]; 2],
        Candidate { numerators, denominator }: &Candidate<R::Elem>,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<bool, Error> {
        let lowest = numerators[0].iter().find(|term| !ring.is_zero(term));
        Ok(lowest == Some(denominator) && are_rows(ring, a, self.len, numerators, workspace)?)
    }
}

/// The parts are t and r. Where the terms are too few to determine the recurrence, the row before follows: its degrees
/// show that this one is the first.
#[derive(Clone, Copy)]
struct Recurrence;

impl Task for Recurrence {
    const NAME: &'static str = "the recurrence";
    const RESULTS: usize = 1;

    fn parts<S: Ring>(
        self,
        ring: &S,
        [a, _]: [&[S::Elem]; 2],
        workspace: &mut Workspace<S::Elem>,
    ) -> Result<Polynomials<S::Elem>, Error> {
        let (euclid, lead) =
            (shortest_recurrence(ring, a, workspace)?, |t: &[S::Elem]| t.len() - 1);
        let mut parts = row(ring, &euclid, 1, lead, workspace)?;
        if 2 * lead(&parts[0]) > a.len() + 1 {
            parts.append(&mut row(ring, &euclid, 0, lead, workspace)?);
        }
        Ok(parts)
    }

    fn is_proved<R: Ring>(
        self,
        ring: &R,
        [a, _]: [&[R::Elem]; 2],
        Candidate { numerators, denominator }: &Candidate<R::Elem>,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<bool, Error> {
        Ok(numerators[0].last() == Some(denominator)
            && are_rows(ring, a, a.len(), numerators, workspace)?)
    }
}
