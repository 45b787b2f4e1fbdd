//! The recursion on the budget.
//!
//! One period serves a whole level, and the first half's spectra serve both to find the second half's remainders
//! and to join the two matrices (van der Hoeven, "Optimizing the half-gcd algorithm").

use super::ledger::Ledger;
use super::matrix::Matrix;
use super::steps::Steps;
use crate::poly::division::{Divided, long_division};
use crate::poly::shared::{Shape, Shared, Usage};
use polymul_core::__private::view;
use polymul_core::{Error, Ring, Workspace};

pub struct HalfGcd<'a, R: Ring> {
    pub ring: &'a R,
    /// The largest budget of a base case.
    pub base: usize,
    pub ledger: &'a mut Ledger<R::Elem>,
}

fn has_step<E>([a, b]: [&[E]; 2], budget: usize) -> bool {
    !b.is_empty() && a.len() - b.len() <= budget
}

impl<R: Ring> HalfGcd<'_, R> {
    /// The matrix of all the steps within a budget, which is at most half the first degree.
    pub fn matrix(
        &mut self,
        pair: [&[R::Elem]; 2],
        budget: usize,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<Matrix<R::Elem>, Error> {
        let (ring, skipped) = (self.ring, pair[0].len() - (2 * budget + 1));
        let pair = pair.map(|own| view(own, skipped, usize::MAX));
        if !has_step(pair, budget) {
            return Matrix::identity(ring);
        } else if budget <= self.base {
            return Steps::take(ring, pair, budget, true, self.ledger)?.matrix();
        }
        let first = self.matrix(pair, budget / 2, workspace)?;
        let spent = first.degree();
        let shared = Shared::cyclic(
            ring,
            Shape { len: budget + 1, thickness: spent + 1, usage: Usage::InSums },
        )?;
        let both = first.keep(ring, &shared, true, workspace, |first, workspace| {
            let [c, d] = first.remainders(pair, spent, workspace)?;
            if !has_step([&c, &d], budget - spent) {
                return Ok(None);
            }
            let Matrix { rows } = match spent == budget / 2 {
                true => self.matrix([&c, &d], budget - spent, workspace)?,
                false => self.matrix_after_division([&c, &d], budget - spent, workspace)?,
            };
            Ok(Some(Matrix {
                rows: [
                    first.after_row(&rows[0], workspace)?,
                    first.after_row(&rows[1], workspace)?,
                ],
            }))
        })?;
        Ok(both.unwrap_or(first))
    }

    /// The same, where the first quotient lies across the middle of the caller's budget.
    fn matrix_after_division(
        &mut self,
        pair: [&[R::Elem]; 2],
        budget: usize,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<Matrix<R::Elem>, Error> {
        let Divided { quotient, remainder } = self.divide(pair)?;
        let later = self.matrix([pair[1], &remainder], budget + 1 - quotient.len(), workspace)?;
        later.after_division(self.ring, &quotient, workspace)
    }

    /// One step, of any degree.
    pub fn divide(&mut self, [a, b]: [&[R::Elem]; 2]) -> Result<Divided<R::Elem>, Error> {
        let lead = &b[b.len() - 1];
        self.ledger.invert(self.ring, lead)?;
        self.ledger.note(self.ring, lead, a.len() - b.len(), &self.ring.one())?;
        long_division(self.ring, a, b)
    }
}
