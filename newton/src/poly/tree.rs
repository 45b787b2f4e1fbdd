//! The tree of products of `1 - p x` over many points p, with evaluation down it and interpolation up it (Bostan,
//! Lecerf and Schost, "Tellegen's principle into practice").
//!
//! The points are padded with zeros to whole groups of `GROUP`. Within the groups, a level is a matrix with a column
//! for each node, so that the vector lanes hold different nodes; a node in its left half is joined with the one at the
//! same place in its right half. Above the groups, a level is its nodes end to end, and neighbours are joined.
//! A node counts its padding in its degree.

use super::arithmetic::{copied, reversed};
use super::shared::{Shape, Shared, Usage};
use crate::poly_ring::PolyRing;
use crate::scalars::Divisor;
use alloc::vec::Vec;
use polymul_core::__private::{Across, FastPaths, Fastest, Mode, ProductRange, Rows, memory};
use polymul_core::{Error, Multiplier, Ring, Workspace};

const GROUP: usize = Rows::<()>::MAX_COUNT;

/// The nodes of one degree; only the last above the groups may have a lower one.
struct Level<E> {
    degree: usize,
    terms: Vec<E>,
}

pub struct Tree<'a, R: Ring> {
    ring: &'a R,
    points: usize,
    /// With the padding.
    size: usize,
    /// The levels whose degree is below `GROUP`.
    within_groups: Vec<Level<R::Elem>>,
    /// The others, but for the root.
    above_groups: Vec<Level<R::Elem>>,
    root: Vec<R::Elem>,
}

/// The left and the right half of a matrix with so many rows.
fn halves<E>(values: &[E], count: usize) -> [Rows<'_, E>; 2] {
    let stride = values.len() / count;
    [0, stride / 2].map(|first| Rows { values: &values[first..], stride, count })
}

fn transposed<E: Clone>(values: &[E], rows: usize) -> Result<Vec<E>, Error> {
    let (mut out, columns) = (memory::with_capacity(values.len())?, values.len() / rows);
    for column in 0..columns {
        out.extend((0..rows).map(|row| values[row * columns + column].clone()));
    }
    Ok(out)
}

/// A node above the groups, as its children.
fn children<E>(both: &[E], len: usize) -> [&[E]; 2] {
    both.split_at(len.min(both.len())).into()
}

impl<'a, R: Ring> Tree<'a, R> {
    /// There is at least one point.
    pub fn new(
        ring: &'a R,
        points: &[R::Elem],
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<Self, Error> {
        let size = points.len().next_multiple_of(GROUP);
        let mut tree = Self {
            ring,
            points: points.len(),
            size,
            within_groups: Vec::new(),
            above_groups: Vec::new(),
            root: Vec::new(),
        };
        let mut level = Level { degree: 1, terms: ring.fast_paths().zeros(2 * size)? };
        level.terms[..size].fill(ring.one());
        ring.fast_paths().update(&mut level.terms[size..], points, Mode::Sub);
        while level.degree < GROUP {
            let next = tree.join_columns(&level)?;
            memory::push(&mut tree.within_groups, core::mem::replace(&mut level, next))?;
        }
        level.terms = transposed(&level.terms, GROUP + 1)?;
        while level.degree < size {
            let next = tree.join_neighbours(&level, workspace)?;
            memory::push(&mut tree.above_groups, core::mem::replace(&mut level, next))?;
        }
        Ok(Self { root: level.terms, ..tree })
    }

    fn join_columns(&self, level: &Level<R::Elem>) -> Result<Level<R::Elem>, Error> {
        let (degree, [a, b]) = (2 * level.degree, halves(&level.terms, level.degree + 1));
        let width = self.size / degree;
        let mut terms = self.ring.fast_paths().zeros((degree + 1) * width)?;
        terms[..width].fill(self.ring.one());
        let across = Across { a, b, width, degrees: 1..degree + 1, out_stride: width };
        self.ring.fast_paths().products_across(&mut terms[width..], &across, Mode::Set);
        Ok(Level { degree, terms })
    }

    fn join_neighbours(
        &self,
        level: &Level<R::Elem>,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<Level<R::Elem>, Error> {
        let (degree, len) = (2 * level.degree, level.degree + 1);
        let mut terms = self.ring.fast_paths().zeros(self.size + self.size.div_ceil(degree))?;
        for (out, both) in terms.chunks_mut(degree + 1).zip(level.terms.chunks(2 * len)) {
            match children(both, len) {
                [only, []] => out.clone_from_slice(only),
                [left, right] => self.join(out, left, right, workspace)?,
            }
        }
        Ok(Level { degree, terms })
    }

    /// Past their constant terms of 1, the two have a product whose length suits the transform.
    fn join(
        &self,
        out: &mut [R::Elem],
        left: &[R::Elem],
        right: &[R::Elem],
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        out[0] = self.ring.one();
        Fastest.compute(
            self.ring,
            &mut out[2..],
            ProductRange::of(&left[1..], &right[1..], 0),
            Mode::Set,
            workspace,
        )?;
        for factor in [left, right] {
            self.ring.fast_paths().update(&mut out[1..], &factor[1..], Mode::Add);
        }
        Ok(())
    }

    /// The product of all `x - p`.
    pub fn vanishing_polynomial(&self) -> Result<Vec<R::Elem>, Error> {
        reversed(self.ring, &self.root[..=self.points])
    }

    /// A node of degree d is handed the last d terms of `reversed(a) / node`, which has as many as `a`. For a point,
    /// that is the value there.
    pub fn evaluate(
        &self,
        a: &[R::Elem],
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<Vec<R::Elem>, Error> {
        let (ring, polys) = (self.ring, PolyRing { ring: self.ring, kernel: &Fastest });
        let mut quotient = ring.fast_paths().zeros(self.size.max(a.len()))?;
        let first = quotient.len() - a.len();
        polys.divide(
            &mut quotient[first..],
            &reversed(ring, a)?,
            &self.root,
            &Divisor::one(ring),
            workspace,
        )?;
        let mut handed = copied(&quotient[quotient.len() - self.size..])?;
        let mut next = ring.fast_paths().zeros(self.size)?;
        for level in self.above_groups.iter().rev() {
            self.split_neighbours(&mut next, &handed, level, workspace)?;
            core::mem::swap(&mut handed, &mut next);
        }
        handed = transposed(&handed, self.size / GROUP)?;
        for Level { degree, terms } in self.within_groups.iter().rev() {
            let (width, [left, right]) = (self.size / (2 * degree), halves(terms, degree + 1));
            let b = Rows { values: &handed, stride: width, count: 2 * degree };
            for (first, a) in [(0, right), (width, left)] {
                let across =
                    Across { a, b, width, degrees: *degree..2 * degree, out_stride: 2 * width };
                ring.fast_paths().products_across(&mut next[first..], &across, Mode::Set);
            }
            core::mem::swap(&mut handed, &mut next);
        }
        handed.truncate(self.points);
        Ok(handed)
    }

    fn split_neighbours(
        &self,
        out: &mut [R::Elem],
        handed: &[R::Elem],
        level: &Level<R::Elem>,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let degree = level.degree;
        for ((out, own), both) in out
            .chunks_mut(2 * degree)
            .zip(handed.chunks(2 * degree))
            .zip(level.terms.chunks(2 * degree + 2))
        {
            let [left, right] = children(both, degree + 1);
            if right.is_empty() {
                out.clone_from_slice(own);
                continue;
            }
            let shared = Shared::cyclic(
                self.ring,
                Shape { len: own.len(), thickness: right.len(), usage: Usage::Singly },
            )?;
            shared.keep([own], workspace, |[own], workspace| {
                let (for_left, for_right) = out.split_at_mut(degree);
                shared.times(for_left, right.len() - 1, right, own, Mode::Set, workspace)?;
                shared.times(for_right, degree, left, own, Mode::Set, workspace)
            })?;
        }
        Ok(())
    }

    /// The sum over the points of each one's weight times the product of `x - q` over the others.
    pub fn combine(
        &self,
        weights: &[R::Elem],
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<Vec<R::Elem>, Error> {
        let fast_paths = self.ring.fast_paths();
        let (mut sums, mut next) = (fast_paths.zeros(self.size)?, fast_paths.zeros(self.size)?);
        sums[..self.points].clone_from_slice(weights);
        for Level { degree, terms } in &self.within_groups {
            let (width, [left, right]) = (self.size / (2 * degree), halves(terms, degree + 1));
            for ((a, b), mode) in
                halves(&sums, *degree).into_iter().zip([right, left]).zip([Mode::Set, Mode::Add])
            {
                fast_paths.products_across(
                    &mut next,
                    &Across { a, b, width, degrees: 0..2 * degree, out_stride: width },
                    mode,
                );
            }
            core::mem::swap(&mut sums, &mut next);
        }
        sums = transposed(&sums, GROUP)?;
        for level in &self.above_groups {
            self.add_neighbours(&mut next, &sums, level, workspace)?;
            core::mem::swap(&mut sums, &mut next);
        }
        reversed(self.ring, &sums[..self.points])
    }

    fn add_neighbours(
        &self,
        out: &mut [R::Elem],
        sums: &[R::Elem],
        level: &Level<R::Elem>,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let degree = level.degree;
        for ((out, own), both) in out
            .chunks_mut(2 * degree)
            .zip(sums.chunks(2 * degree))
            .zip(level.terms.chunks(2 * degree + 2))
        {
            let ([left, right], [left_sum, right_sum]) =
                (children(both, degree + 1), children(own, degree));
            if right.is_empty() {
                out.clone_from_slice(own);
                continue;
            }
            // Each spectrum serves only one product, so this pays later than for a matrix.
            let shared = Shared::whole(
                self.ring,
                Shape { len: own.len(), thickness: right.len() / 2, usage: Usage::InSums },
            )?;
            shared.keep(
                [left, right, left_sum, right_sum],
                workspace,
                |[left, right, left_sum, right_sum], workspace| {
                    shared.sum(out, 0, [left_sum, right_sum], [right, left], workspace)
                },
            )?;
        }
        Ok(())
    }
}
