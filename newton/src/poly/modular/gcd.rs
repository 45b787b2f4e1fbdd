//! The gcd and its cofactors, after van Hoeij and Monagan, "A modular GCD algorithm over number fields presented with
//! multiple extensions", as in Li, "Efficient management of symbolic computation with polynomials", chapter 3.
//!
//! A prime is passed over if it divides a leading coefficient, or if Euclid's algorithm meets a zero divisor modulo it.
//! By their theorem, the gcd modulo any other has at least the true degree. So a monic polynomial of that degree which
//! divides both inputs is the gcd. The trial division is done modulo the same primes: both quotients are lifted with
//! the gcd, and two exact products check all three.

use super::lifting::{Candidate, Polynomials, Task, UNLUCKY, solve};
use crate::poly::arithmetic::{multiple, sum, whole};
use crate::poly::division::long_division;
use crate::poly::gcd::{by_euclid, with_cofactors};
use alloc::vec;
use alloc::vec::Vec;
use polymul_core::__private::{Mode, ProductRange};
use polymul_core::{Error, Ring, Workspace};

/// The two have no leading zeros.
pub fn gcd<R: Ring>(
    ring: &R,
    pair: [&[R::Elem]; 2],
    workspace: &mut Workspace<R::Elem>,
) -> Result<Option<Vec<R::Elem>>, Error> {
    if pair.iter().any(|own| own.is_empty()) {
        return Ok(None);
    }
    Ok(solve(ring, Gcd, pair, workspace)?
        .map(|mut parts| parts.pop().unwrap_or_else(|| vec![ring.one()])))
}

/// The same, and then the two cofactors.
pub fn xgcd<R: Ring>(
    ring: &R,
    pair: [&[R::Elem]; 2],
    workspace: &mut Workspace<R::Elem>,
) -> Result<Option<[Vec<R::Elem>; 3]>, Error> {
    if pair.iter().any(|own| own.is_empty()) {
        return Ok(None);
    }
    Ok(solve(ring, Bezout, pair, workspace)?.and_then(|parts| parts.try_into().ok()))
}

fn check_leads<S: Ring>(ring: &S, pair: [&[S::Elem]; 2]) -> Result<(), Error> {
    let has_lead = |own: &&[S::Elem]| own.last().is_some_and(|lead| !ring.is_zero(lead));
    if pair.iter().all(has_lead) { Ok(()) } else { Err(UNLUCKY) }
}

/// Appends each input's quotient by the first part.
fn with_quotients<S: Ring>(
    ring: &S,
    pair: [&[S::Elem]; 2],
    mut parts: Polynomials<S::Elem>,
) -> Result<Polynomials<S::Elem>, Error> {
    for input in pair {
        parts.push(long_division(ring, input, &parts[0])?.quotient);
    }
    Ok(parts)
}

/// Whether the first part is monic, and gives the inputs when multiplied by the last two.
fn divides_both<R: Ring>(
    ring: &R,
    pair: [&[R::Elem]; 2],
    Candidate { numerators, denominator }: &Candidate<R::Elem>,
    workspace: &mut Workspace<R::Elem>,
) -> Result<bool, Error> {
    let (divisor, square) = (&numerators[0], ring.mul(denominator, denominator));
    for (input, quotient) in pair.into_iter().zip(&numerators[numerators.len() - 2..]) {
        if whole(ring, ProductRange::of(divisor, quotient, 0), workspace)?
            != multiple(ring, input, &square)?
        {
            return Ok(false);
        }
    }
    Ok(divisor.last() == Some(denominator))
}

/// The parts are the gcd and the quotients; or none, since one prime proves the inputs coprime.
#[derive(Clone, Copy)]
struct Gcd;

impl Task for Gcd {
    const NAME: &'static str = "the monic gcd";
    const RESULTS: usize = 1;

    fn parts<S: Ring>(
        self,
        ring: &S,
        pair: [&[S::Elem]; 2],
        workspace: &mut Workspace<S::Elem>,
    ) -> Result<Polynomials<S::Elem>, Error> {
        check_leads(ring, pair)?;
        let divisor = by_euclid(ring, pair[0], pair[1], workspace)?;
        if divisor.len() == 1 { Ok(Vec::new()) } else { with_quotients(ring, pair, vec![divisor]) }
    }

    fn is_proved<R: Ring>(
        self,
        ring: &R,
        pair: [&[R::Elem]; 2],
        candidate: &Candidate<R::Elem>,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<bool, Error> {
        Ok(candidate.numerators.is_empty() || divides_both(ring, pair, candidate, workspace)?)
    }
}

/// The parts are the gcd, the cofactors and the quotients. The cofactors have the degrees of their images, and only one
/// pair of so low degrees satisfies Bezout's identity.
#[derive(Clone, Copy)]
struct Bezout;

impl Task for Bezout {
    const NAME: &'static str = "the monic gcd or of a cofactor";
    const RESULTS: usize = 3;

    fn parts<S: Ring>(
        self,
        ring: &S,
        pair: [&[S::Elem]; 2],
        workspace: &mut Workspace<S::Elem>,
    ) -> Result<Polynomials<S::Elem>, Error> {
        check_leads(ring, pair)?;
        with_quotients(ring, pair, with_cofactors(ring, pair, workspace)?.into())
    }

    fn is_proved<R: Ring>(
        self,
        ring: &R,
        pair: [&[R::Elem]; 2],
        candidate: &Candidate<R::Elem>,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<bool, Error> {
        let Candidate { numerators, denominator } = candidate;
        let [_, s, t, of_a, of_b] = &numerators[..] else { return Ok(false) };
        let first = whole(ring, ProductRange::of(s, of_a, 0), workspace)?;
        let second = whole(ring, ProductRange::of(t, of_b, 0), workspace)?;
        Ok(sum(ring, &first, &second, Mode::Add)? == [ring.mul(denominator, denominator)]
            && divides_both(ring, pair, candidate, workspace)?)
    }
}
