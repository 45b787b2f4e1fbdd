//! Euclid's algorithm in quasi-linear time.
//!
//! Work is counted in a *budget*: the total degree of the quotients. The steps within a budget of k depend only on
//! the top 2k + 1 terms of the pair (von zur Gathen and Gerhard, "Modern Computer Algebra", chapter 11). `half_gcd`
//! halves the budget until `steps` takes it one division at a time.
//!
//! Each remainder is the true one times a unit, its *scale*, which the `Ledger` follows. That spares the inversions
//! over residues, and keeps fractions small.

mod half_gcd;
mod ledger;
mod matrix;
mod steps;

pub use ledger::{Division, ZERO_DIVISOR, inverse_of_lead};

use super::arithmetic::copied;
use alloc::vec::Vec;
use half_gcd::HalfGcd;
use ledger::Ledger;
use matrix::Matrix;
use polymul_core::__private::{Elements, FastPaths, memory};
use polymul_core::{Error, Ring, Workspace};
use steps::Steps;

/// The budget that is taken one division at a time, unless the ring's base cases are shorter.
const BASE_BUDGET: usize = 32;

/// Without cofactors, whole remainders of up to this many base budgets are as cheap as a matrix.
const WHOLE_BUDGETS: usize = 6;

/// What is wanted beside the last two remainders.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keep {
    Remainders,
    Cofactors,
    Divisions,
}

pub struct Euclid<'a, R: Ring> {
    ring: &'a R,
    /// The second is not longer than the first.
    pub remainders: [Vec<R::Elem>; 2],
    pub ledger: Ledger<R::Elem>,
    /// The matrices that have been applied, in order.
    history: Option<Vec<Matrix<R::Elem>>>,
}

impl<'a, R: Ring> Euclid<'a, R> {
    /// Runs until the second remainder has at most `most_len` terms. The two have no leading zeros.
    pub fn run(
        ring: &'a R,
        [a, b]: [&[R::Elem]; 2],
        most_len: usize,
        keep: Keep,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<Self, Error> {
        let mut euclid = Self {
            ring,
            remainders: [copied(a)?, copied(b)?],
            ledger: Ledger::new(ring, keep == Keep::Divisions),
            history: (keep == Keep::Cofactors).then(Vec::new),
        };
        if a.len() < b.len() {
            euclid.remainders.reverse();
            euclid.remember(|| Matrix::of_division(ring, &[]))?;
        }
        euclid.reduce(most_len, workspace)?;
        Ok(euclid)
    }

    /// Goes on to a shorter remainder.
    pub fn reduce(
        &mut self,
        most_len: usize,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let ring = self.ring;
        // In numbers, the entries of a matrix grow faster than the remainders, or cancel.
        let base = match ring.fast_paths().elements() {
            Elements::Numbers => usize::MAX,
            _ => ring.fast_paths().thresholds().karatsuba.min(BASE_BUDGET),
        };
        let longest_whole =
            base.saturating_mul(if self.history.is_some() { 2 } else { WHOLE_BUDGETS });
        while self.remainders[1].len() > most_len {
            let pair @ [a, b] = self.remainders.each_ref().map(Vec::as_slice);
            let (degree, gap) = (a.len() - 1, a.len() - b.len());
            let (budget, mut half_gcd) =
                (degree - most_len, HalfGcd { ring, base, ledger: &mut self.ledger });
            if degree <= longest_whole && gap <= base {
                let steps =
                    Steps::take(ring, pair, budget, self.history.is_some(), &mut self.ledger)?;
                self.remainders = steps.remainders()?;
                self.remember(|| steps.matrix())?;
            } else if gap > (degree / 4).min(base) {
                let division = half_gcd.divide(pair)?;
                self.remainders = [core::mem::take(&mut self.remainders[1]), division.remainder];
                self.remember(|| Matrix::of_division(ring, &division.quotient))?;
            } else {
                // Where products are quadratic, joining two halves costs more than applying each.
                let is_quadratic = degree / 2 < ring.fast_paths().thresholds().transform
                    && degree / 4 >= gap.max(1);
                let matrix = half_gcd.matrix(
                    pair,
                    budget.min(degree / if is_quadratic { 4 } else { 2 }),
                    workspace,
                )?;
                self.remainders = matrix.apply(ring, pair, workspace)?;
                self.remember(|| Ok(matrix))?;
            }
        }
        Ok(())
    }

    fn remember(
        &mut self,
        matrix: impl FnOnce() -> Result<Matrix<R::Elem>, Error>,
    ) -> Result<(), Error> {
        self.history.as_mut().map_or(Ok(()), |history| memory::push(history, matrix()?))
    }

    /// s and t, such that `s a + t b` is one of the remainders.
    pub fn cofactors(
        &self,
        remainder: usize,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<[Vec<R::Elem>; 2], Error> {
        self.row(remainder, true, workspace)
    }

    /// t alone.
    pub fn second_cofactor(
        &self,
        remainder: usize,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<Vec<R::Elem>, Error> {
        self.row(remainder, false, workspace).map(|[_, second]| second)
    }

    /// A row of the product of the history, from its short end.
    fn row(
        &self,
        index: usize,
        wants_first: bool,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<[Vec<R::Elem>; 2], Error> {
        let Some((last, earlier)) = self.history.as_deref().and_then(<[_]>::split_last) else {
            return Ok(core::mem::take(&mut Matrix::identity(self.ring)?.rows[index]));
        };
        let mut row = [copied(&last.rows[index][0])?, copied(&last.rows[index][1])?];
        for (position, matrix) in earlier.iter().enumerate().rev() {
            row = matrix.after_row(self.ring, &row, wants_first || position > 0, workspace)?;
        }
        Ok(row)
    }
}
