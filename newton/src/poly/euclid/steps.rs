//! The base case: one division at a time.
//!
//! A row is one vector: the two cofactors in places of a fixed width, and then the remainder. Multiplying all three
//! by x is one shift, so a step is one linear combination of whole rows.

use super::ledger::Ledger;
use super::matrix::Matrix;
use crate::poly::arithmetic::copied;
use crate::poly_ring::trimmed;
use crate::scalars::is_finite;
use alloc::vec::Vec;
use core::mem::swap;
use polymul_core::__private::{Elements, FastPaths, Mode, Sum, Term, memory};
use polymul_core::{Error, Ring};

pub struct Steps<'a, R: Ring> {
    ring: &'a R,
    /// The places of one cofactor.
    width: usize,
    rows: [Vec<R::Elem>; 2],
}

impl<'a, R: Ring> Steps<'a, R> {
    /// Takes all the steps within a budget.
    pub fn take(
        ring: &'a R,
        pair: [&[R::Elem]; 2],
        budget: usize,
        wants_matrix: bool,
        ledger: &mut Ledger<R::Elem>,
    ) -> Result<Self, Error> {
        let width = if wants_matrix { budget + 1 } else { 0 };
        let shortest = 2 * width + pair[0].len().saturating_sub(budget).max(1);
        if ring.fast_paths().elements() == Elements::Residues {
            let (mut steps, scales) = (Self::new(ring, pair, width)?, ledger.scales.clone());
            steps.without_inverses(shortest, ledger)?;
            if ring.inv(&ring.mul(&ledger.scales[0], &ledger.scales[1])).is_some() {
                return Ok(steps);
            }
            // A leading coefficient was no unit. The way below fails at it.
            ledger.scales = scales;
        }
        let mut steps = Self::new(ring, pair, width)?;
        steps.with_inverses(shortest, ledger)?;
        Ok(steps)
    }

    fn new(ring: &'a R, pair: [&[R::Elem]; 2], width: usize) -> Result<Self, Error> {
        let row = |index: usize| {
            let mut row = memory::with_capacity(2 * width + pair[0].len())?;
            row.resize(2 * width, ring.zero());
            if let Some(diagonal) = row.get_mut(index * width) {
                *diagonal = ring.one();
            }
            row.extend_from_slice(pair[index]);
            Ok::<_, Error>(row)
        };
        Ok(Self { ring, width, rows: [row(0)?, row(1)?] })
    }

    /// Divides by each row of at least `shortest` places. The dividend is multiplied by the divisor's leading
    /// coefficient once for each term of the quotient.
    fn without_inverses(
        &mut self,
        shortest: usize,
        ledger: &mut Ledger<R::Elem>,
    ) -> Result<(), Error> {
        let (ring, start, [older, newer]) = (self.ring, 2 * self.width, &mut self.rows);
        let mut spare = memory::with_capacity(older.len())?;
        while newer.len() >= shortest {
            let (lead, quotient_degree, mut factor) =
                (&newer[newer.len() - 1], older.len() - newer.len(), None);
            while older.len() >= newer.len() {
                let gained = cancel_top(ring, &mut spare, [older, newer], start);
                factor = Some(
                    factor.map_or_else(|| gained.clone(), |factor| ring.mul(&factor, &gained)),
                );
                swap(older, &mut spare);
                older.truncate(start + trimmed(ring, &older[start..]).len());
            }
            ledger.note(ring, lead, quotient_degree, factor.as_ref().unwrap_or(lead))?;
            swap(older, newer);
        }
        Ok(())
    }

    /// The same by true division. Exact numbers are kept small by making each remainder monic.
    fn with_inverses(
        &mut self,
        shortest: usize,
        ledger: &mut Ledger<R::Elem>,
    ) -> Result<(), Error> {
        let (ring, start, [older, newer]) = (self.ring, 2 * self.width, &mut self.rows);
        let makes_monic = ring.is_exact() && ring.fast_paths().elements() == Elements::Numbers;
        while newer.len() >= shortest {
            let (lead, quotient_degree) = (&newer[newer.len() - 1], older.len() - newer.len());
            let inverse = ledger.invert(ring, lead)?;
            while let Some(shift) = older.len().checked_sub(newer.len()) {
                let weight = ring.mul(&older.remove(older.len() - 1), &inverse);
                subtract_multiple(ring, &mut older[shift..], &weight, newer);
                older.truncate(start + trimmed(ring, &older[start..]).len());
            }
            let factor =
                older[start..].last().filter(|_| makes_monic).and_then(|lead| ring.inv(lead));
            if let Some(factor) = &factor {
                older.iter_mut().for_each(|term| *term = ring.mul(term, factor));
            }
            ledger.note(ring, lead, quotient_degree, &factor.unwrap_or_else(|| ring.one()))?;
            swap(older, newer);
        }
        Ok(())
    }

    pub fn remainders(&self) -> Result<[Vec<R::Elem>; 2], Error> {
        Ok([copied(&self.rows[0][2 * self.width..])?, copied(&self.rows[1][2 * self.width..])?])
    }

    pub fn matrix(&self) -> Result<Matrix<R::Elem>, Error> {
        let entry = |row: usize, column: usize| {
            copied(trimmed(self.ring, &self.rows[row][column * self.width..][..self.width]))
        };
        Ok(Matrix { rows: [[entry(0, 0)?, entry(0, 1)?], [entry(1, 0)?, entry(1, 1)?]] })
    }
}

/// Sets `out` to a multiple of `a` less one of `b`, without the top two terms of `a`; or one, if the rows are equally
/// long. Returns the factor of `a`. The remainders begin at `start`.
#[inline(always)]
fn cancel_top<R: Ring>(
    ring: &R,
    out: &mut Vec<R::Elem>,
    [a, b]: [&[R::Elem]; 2],
    start: usize,
) -> R::Elem {
    let (shift, lead, minus_top) =
        ((a.len() - b.len()) as isize, &b[b.len() - 1], ring.neg(&a[a.len() - 1]));
    let mut combine = |len: usize, terms: &[Term<'_, R::Elem>]| {
        out.resize(len, ring.zero());
        ring.fast_paths().combine(out, terms, Mode::Set);
    };
    if shift == 0 {
        combine(
            a.len() - 1,
            &[
                Term { weight: lead, values: a, start: 0 },
                Term { weight: &minus_top, values: b, start: 0 },
            ],
        );
        return lead.clone();
    }
    let mut second = Sum::new(ring);
    second.add_product(lead, &a[a.len() - 2]);
    if let [.., below_lead, _] = &b[start..] {
        second.add_product(&minus_top, below_lead);
    }
    let (factor, upper, lower) =
        (ring.mul(lead, lead), ring.mul(lead, &minus_top), ring.neg(&second.finish()));
    let terms = [
        Term { weight: &factor, values: a, start: 0 },
        Term { weight: &upper, values: b, start: -shift },
        Term { weight: &lower, values: b, start: 1 - shift },
    ];
    combine(a.len() - 2, &terms);
    factor
}

/// In floats, a difference that is only a rounding error of its terms is taken to be 0.
fn subtract_multiple<R: Ring>(ring: &R, out: &mut [R::Elem], weight: &R::Elem, values: &[R::Elem]) {
    for (out, value) in out.iter_mut().zip(values).filter(|(_, value)| !ring.is_zero(value)) {
        let product = ring.mul(weight, value);
        *out = ring.sub(out, &product);
        if !ring.is_exact() && is_finite(ring, out) && ring.is_negligible(out, &product) {
            *out = ring.zero();
        }
    }
}
