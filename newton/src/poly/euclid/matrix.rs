//! The matrices that take a pair of remainders to a later pair.

use crate::poly::arithmetic::{copied, fold, sum, trim, whole};
use crate::poly::shared::{Kept, Shape, Shared, Usage};
use alloc::vec::Vec;
use polymul_core::__private::{FastPaths, Mode, ProductRange, view};
use polymul_core::{Error, Ring, Workspace};

/// No entry has leading zeros.
pub struct Matrix<E> {
    pub rows: [[Vec<E>; 2]; 2],
}

/// A matrix with its spectra, row after row.
pub struct KeptMatrix<'a, R: Ring> {
    ring: &'a R,
    shared: &'a Shared<'a, R>,
    entries: &'a [Kept<'a, R::Elem>; 4],
    degree: usize,
}

impl<E: Clone> Matrix<E> {
    pub fn identity<R: Ring<Elem = E>>(ring: &R) -> Result<Self, Error> {
        Ok(Self {
            rows: [[copied(&[ring.one()])?, Vec::new()], [Vec::new(), copied(&[ring.one()])?]],
        })
    }

    pub fn of_division<R: Ring<Elem = E>>(ring: &R, quotient: &[E]) -> Result<Self, Error> {
        Ok(Self {
            rows: [
                [Vec::new(), copied(&[ring.one()])?],
                [copied(&[ring.one()])?, sum(ring, &[], quotient, Mode::Sub)?],
            ],
        })
    }

    /// The total degree of its quotients. No entry has a higher one.
    pub fn degree(&self) -> usize {
        self.rows[1][1].len().saturating_sub(1)
    }

    /// The matrix of a division followed by this one.
    pub fn after_division<R: Ring<Elem = E>>(
        mut self,
        ring: &R,
        quotient: &[E],
        workspace: &mut Workspace<E>,
    ) -> Result<Self, Error> {
        for row in &mut self.rows {
            row[0] = sum(
                ring,
                &row[0],
                &whole(ring, ProductRange::of(quotient, &row[1], 0), workspace)?,
                Mode::Sub,
            )?;
            row.reverse();
        }
        Ok(self)
    }

    /// Lends `body` the matrix with its spectra. Without `wants_first`, the first column is taken to be 0.
    pub fn keep<R: Ring<Elem = E>, T>(
        &self,
        ring: &R,
        shared: &Shared<'_, R>,
        wants_first: bool,
        workspace: &mut Workspace<E>,
        body: impl FnOnce(&KeptMatrix<'_, R>, &mut Workspace<E>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let entries = core::array::from_fn(|at| {
            if wants_first || at % 2 == 1 { &self.rows[at / 2][at % 2][..] } else { &[] }
        });
        shared.keep(entries, workspace, |entries, workspace| {
            body(&KeptMatrix { ring, shared, entries, degree: self.degree() }, workspace)
        })
    }

    /// The remainders that it leads to.
    pub fn apply<R: Ring<Elem = E>>(
        &self,
        ring: &R,
        pair: [&[E]; 2],
        workspace: &mut Workspace<E>,
    ) -> Result<[Vec<E>; 2], Error> {
        let (len, thickness) = (pair[0].len() - self.degree(), self.degree() + 1);
        let shared = Shared::cyclic(
            ring,
            Shape { len: len.min(4 * thickness).max(thickness), thickness, usage: Usage::InSums },
        )?;
        self.keep(ring, &shared, true, workspace, |matrix, workspace| {
            matrix.remainders(pair, 0, workspace)
        })
    }

    /// A row times this matrix.
    pub fn after_row<R: Ring<Elem = E>>(
        &self,
        ring: &R,
        row: &[Vec<E>; 2],
        wants_first: bool,
        workspace: &mut Workspace<E>,
    ) -> Result<[Vec<E>; 2], Error> {
        let (longest, own) = (row[0].len().max(row[1].len()), self.degree() + 1);
        let shared = Shared::whole(
            ring,
            Shape { len: longest + own - 1, thickness: longest.min(own) / 2, usage: Usage::InSums },
        )?;
        self.keep(ring, &shared, wants_first, workspace, |matrix, workspace| {
            matrix.after_row(row, workspace)
        })
    }
}

impl<R: Ring> KeptMatrix<'_, R> {
    /// The terms from degree `lo` on of the remainders that it leads to. The period is above its degree.
    pub fn remainders(
        &self,
        pair: [&[R::Elem]; 2],
        lo: usize,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<[Vec<R::Elem>; 2], Error> {
        let (ring, end) = (self.ring, pair[0].len() - self.degree);
        let [mut first, mut second] =
            [ring.fast_paths().zeros(end - lo)?, ring.fast_paths().zeros(end - lo)?];
        match self.shared.period() {
            // The remainders fit the period, so the pair may wrap around.
            Some(period) if end <= period => {
                workspace.with(ring, [period; 2], |[a, b], workspace| {
                    fold(ring, a, pair[0], Mode::Set);
                    fold(ring, b, pair[1], Mode::Set);
                    self.times_column([&mut first, &mut second], lo, [a, b], workspace)
                })?
            }
            period => {
                let step = period.map_or(end, |period| period - self.degree);
                for (from, (first, second)) in
                    (lo..).step_by(step).zip(first.chunks_mut(step).zip(second.chunks_mut(step)))
                {
                    let start = from.saturating_sub(self.degree);
                    let windows = pair.map(|own| view(own, start, from + first.len() - start));
                    self.times_column([first, second], from - start, windows, workspace)?;
                }
            }
        }
        Ok([first, trim(ring, second)])
    }

    fn times_column(
        &self,
        out: [&mut [R::Elem]; 2],
        lo: usize,
        column: [&[R::Elem]; 2],
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        self.shared.keep(column, workspace, |column, workspace| {
            for (out, row) in out.into_iter().zip(self.entries.as_chunks::<2>().0) {
                self.shared.sum(out, lo, row.each_ref(), column.each_ref(), workspace)?;
            }
            Ok(())
        })
    }

    /// A row times this matrix; the result fits the period.
    pub fn after_row(
        &self,
        row: &[Vec<R::Elem>; 2],
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<[Vec<R::Elem>; 2], Error> {
        self.shared.keep([&row[0], &row[1]], workspace, |row, workspace| {
            let mut entry = |index: usize| {
                let column = [&self.entries[index], &self.entries[2 + index]];
                let total =
                    |at: usize| ProductRange::of(row[at].terms, column[at].terms, 0).total();
                let mut out = self.ring.fast_paths().zeros(total(0).max(total(1)))?;
                self.shared.sum(&mut out, 0, row.each_ref(), column, workspace)?;
                Ok::<_, Error>(trim(self.ring, out))
            };
            Ok([entry(0)?, entry(1)?])
        })
    }
}
