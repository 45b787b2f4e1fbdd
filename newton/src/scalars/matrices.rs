//! Small square matrices, inverted many at a time.

use alloc::vec::Vec;
use polymul_core::__private::{FastPaths, Mode, Sum, memory};
use polymul_core::{Error, Ring, Workspace};

/// A number is negligible beside this many times another if it is less than about a tenth of that.
const PIVOT_MARGIN: i64 = 100_000_000;

/// Whether, in floats, `other` is so much larger than `own` that `own` must not be the pivot.
pub fn outweighs<R: Ring>(ring: &R, other: &R::Elem, own: &R::Elem) -> bool {
    let is_small_beside =
        |a: &R::Elem, b: &R::Elem| ring.is_negligible(a, &ring.mul(b, &ring.int(PIVOT_MARGIN)));
    !ring.is_exact() && is_small_beside(own, other) && !is_small_beside(other, own)
}

/// Matrices of one size, one to a lane. Each entry is a run of its lanes.
pub struct Matrices<E> {
    size: usize,
    lanes: usize,
    /// Column by column.
    entries: Vec<E>,
}

impl<E: Clone> Matrices<E> {
    pub fn zeros<R: Ring<Elem = E>>(ring: &R, size: usize, lanes: usize) -> Result<Self, Error> {
        Ok(Self { size, lanes, entries: ring.fast_paths().zeros(size * size * lanes)? })
    }

    /// The entries go column by column.
    pub fn of_entries(size: usize, entries: Vec<E>) -> Self {
        Self { size, lanes: entries.len() / (size * size), entries }
    }

    pub fn try_clone(&self) -> Result<Self, Error> {
        Ok(Self { entries: memory::collect(self.entries.iter().cloned())?, ..*self })
    }

    #[inline]
    pub fn entry(&self, row: usize, column: usize) -> &[E] {
        &self.entries[(column * self.size + row) * self.lanes..][..self.lanes]
    }

    #[inline]
    pub fn entry_mut(&mut self, row: usize, column: usize) -> &mut [E] {
        &mut self.entries[(column * self.size + row) * self.lanes..][..self.lanes]
    }

    /// One entry of the product of one lane's matrix with a vector.
    #[inline]
    pub fn row_times<R: Ring<Elem = E>>(
        &self,
        ring: &R,
        row: usize,
        lane: usize,
        vector: &[E],
    ) -> E {
        let mut sum = Sum::new(ring);
        for (column, factor) in vector.iter().enumerate() {
            sum.add_product(&self.entry(row, column)[lane], factor);
        }
        sum.finish()
    }

    /// By Gauss and Jordan's elimination, with the pivots that suit the first lane. `None` if one of them is no
    /// unit in some lane.
    pub fn inverses<R: Ring<Elem = E>>(
        mut self,
        ring: &R,
        workspace: &mut Workspace<E>,
    ) -> Result<Option<Self>, Error> {
        if self.size == 1 {
            return Ok(ring
                .fast_paths()
                .invert_all(&mut self.entries, workspace)?
                .is_none()
                .then_some(self));
        }
        let mut inverses = Self::zeros(ring, self.size, self.lanes)?;
        (0..self.size).for_each(|index| inverses.entry_mut(index, index).fill(ring.one()));
        let (mut factors, mut scratch) =
            (ring.fast_paths().zeros(self.lanes)?, ring.fast_paths().zeros(self.lanes)?);
        for column in 0..self.size {
            let Some(pivot) = self.pivot_in(ring, column) else { return Ok(None) };
            factors.clone_from_slice(self.entry(pivot, column));
            if ring.fast_paths().invert_all(&mut factors, workspace)?.is_some() {
                return Ok(None);
            }
            for side in [&mut self, &mut inverses] {
                side.swap_rows(pivot, column);
                (0..side.size).for_each(|at| {
                    ring.fast_paths().mul_each(side.entry_mut(column, at), &factors)
                });
            }
            for row in (0..self.size).filter(|&row| row != column) {
                factors.clone_from_slice(self.entry(row, column));
                if factors.iter().all(|factor| ring.is_zero(factor)) {
                    continue;
                }
                for side in [&mut self, &mut inverses] {
                    for at in 0..side.size {
                        scratch.clone_from_slice(side.entry(column, at));
                        ring.fast_paths().mul_each(&mut scratch, &factors);
                        ring.fast_paths().update(side.entry_mut(row, at), &scratch, Mode::Sub);
                    }
                }
            }
        }
        Ok(Some(inverses))
    }

    fn pivot_in<R: Ring<Elem = E>>(&self, ring: &R, column: usize) -> Option<usize> {
        let (rows, first) = (column..self.size, |row: usize| &self.entry(row, column)[0]);
        rows.clone().find(|&row| {
            ring.inv(first(row)).is_some()
                && !rows.clone().any(|other| outweighs(ring, first(other), first(row)))
        })
    }

    fn swap_rows(&mut self, a: usize, b: usize) {
        for column in 0..self.size {
            let [a, b] = [a, b].map(|row| (column * self.size + row) * self.lanes);
            (0..self.lanes).for_each(|lane| self.entries.swap(a + lane, b + lane));
        }
    }
}
