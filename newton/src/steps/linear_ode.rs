//! The linear equation `a * Dy + c * y = r`, where `D = x d/dx`, `a(0)` is a unit and `c(0) = 0`.
//!
//! Let k solve it for `r = 0` with `k(0) = 1`, so that k is the exponential of the integral of
//! `-c / (x a)`, and let `w = 1 / (a k)`. Then `y = k * D^-1 (w * r)` (Brent and Kung). If r starts at a
//! high degree, a block of y needs only one block of k and w. Exponentials, powers and each step of
//! Newton's method for an equation are all this one problem.

use super::blocks::{Block, Factor};
use super::{Algebra, Blocks, Divisor, Indices, Support, next_precision};
use polymul_core::__private::{Mode, Product, view};
use polymul_core::{Error, Multiplier, Ring, Workspace};

/// k starts from at most this many terms of its recurrence.
const RECURRENCE_START: usize = 8;

/// A solution of at most this many terms is found by its recurrence alone.
const RECURRENCE_TERMS: usize = 52;

pub struct LinearOde<'a, R: Ring, K> {
    pub algebra: Algebra<'a, R, K>,
    pub a: &'a [R::Elem],
    pub c: &'a [R::Elem],
    /// `a(0)`.
    pub lead: &'a Divisor<R::Elem>,
    pub indices: Indices<'a, R::Elem>,
}

/// k, Dk, `a * k` and w, which are extended as the blocks grow and never computed twice.
pub struct Integrator<'a, E> {
    series: [&'a mut [E]; 4],
    known: usize,
}

impl<E: Clone> Integrator<'_, E> {
    /// Lends `body` an integrator for blocks of up to `capacity` terms.
    pub fn with<R: Ring<Elem = E>, T>(
        ring: &R,
        capacity: usize,
        workspace: &mut Workspace<E>,
        body: impl FnOnce(&mut Integrator<'_, E>, &mut Workspace<E>) -> T,
    ) -> T {
        workspace.with(ring, [capacity; 4], |series, workspace| {
            body(&mut Integrator { series, known: 0 }, workspace)
        })
    }

    /// For the equation `a * y = r`, which needs only `w = 1 / a`: its first `target` terms.
    pub fn inverse<R: Ring<Elem = E>, K: Multiplier>(
        &mut self,
        algebra: Algebra<'_, R, K>,
        a: &[E],
        lead: &Divisor<E>,
        target: usize,
        workspace: &mut Workspace<E>,
    ) -> Result<&[E], Error> {
        let w = &mut self.series[3][..target];
        match self.known {
            0 => algebra.invert(w, a, lead, workspace)?,
            known => algebra.extend_inverse(w, known, a, workspace),
        }
        self.known = self.known.max(target);
        Ok(w)
    }
}

impl<R: Ring, K: Multiplier> LinearOde<'_, R, K> {
    /// The solution for `r = 0` that starts with `start`.
    pub fn solve_homogeneous(
        &self,
        y: &mut [R::Elem],
        start: &R::Elem,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let (algebra, ring, len) = (self.algebra, self.algebra.ring, y.len());
        let (a, c) = (view(self.a, 0, len), view(self.c, 0, len));
        workspace.with(ring, [len, len], |[dy, residual], workspace| {
            let is_short = len <= algebra.quadratic_len(RECURRENCE_TERMS);
            let support = |series| {
                Support::of(ring, series).or_else(|| is_short.then(|| Support::head(series, len)))
            };
            if let (Some(a), Some(c)) = (support(a), support(c)) {
                return self.by_recurrence(
                    [&a, &c],
                    Block { offset: 0, residual: &[], unknown: [dy, y] },
                    start,
                );
            }
            residual.fill(ring.zero());
            if self.indices.inverses.is_none()
                || self.lead.inverse.is_none()
                || Blocks::prefers_recurrence(algebra)
            {
                let blocks = Blocks::for_recurrence(algebra);
                let heads = [a, c].map(|series| Support::head(series, blocks.len));
                return blocks.solve([a, c], [dy, y], residual, workspace, &mut |block, _| {
                    self.by_recurrence(heads.each_ref(), block, start)
                });
            }
            let blocks = Blocks::for_products(algebra, len);
            Integrator::with(ring, blocks.len, workspace, |integrator, workspace| {
                self.solve(&blocks, integrator, 0, residual, [dy, y], workspace)
            })?;
            if *start != ring.one() {
                dy.fill(start.clone());
                ring.mul_each(y, dy);
            }
            Ok(())
        })
    }

    /// Dy and y from degree `first` on, where r is `residual`; below that, y is zero. From degree 0
    /// it is k that is found, and the residual must be zero.
    pub fn solve(
        &self,
        blocks: &Blocks<'_, R, K>,
        integrator: &mut Integrator<'_, R::Elem>,
        first: usize,
        residual: &mut [R::Elem],
        unknown: [&mut [R::Elem]; 2],
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        self.extend(integrator, blocks.len, workspace)?;
        let [k, dk, _, w] = &integrator.series;
        blocks.with_factors([k, w], workspace, |factors, workspace| {
            blocks.solve(
                [self.a, self.c],
                unknown,
                residual,
                workspace,
                &mut |mut block, workspace| {
                    block.offset += first;
                    if block.offset > 0 {
                        return self.by_products(blocks, &factors, block, workspace);
                    }
                    for (out, given) in block.unknown.into_iter().zip([dk, k]) {
                        out.clone_from_slice(&given[..out.len()]);
                    }
                    Ok(())
                },
            )
        })
    }

    fn by_products(
        &self,
        blocks: &Blocks<'_, R, K>,
        [k, w]: &[Factor<'_, R::Elem>; 2],
        block: Block<'_, R::Elem, 2>,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let (ring, [dy, y]) = (self.algebra.ring, block.unknown);
        blocks.multiply(dy, w, block.residual, workspace);
        self.indices.divide_all(ring, dy, block.offset)?;
        blocks.multiply(y, k, dy, workspace);
        self.indices.times_degree(ring, dy, y, block.offset);
        Ok(())
    }

    /// Term by term; `start` is the term of degree 0.
    fn by_recurrence(
        &self,
        [a, c]: [&Support<'_, R::Elem>; 2],
        block: Block<'_, R::Elem, 2>,
        start: &R::Elem,
    ) -> Result<(), Error> {
        let (ring, zero, [dy, y]) = (self.algebra.ring, self.algebra.ring.zero(), block.unknown);
        let monic = self.lead.value == ring.one();
        for (at, degree) in (block.offset..block.offset + y.len()).enumerate() {
            if degree == 0 {
                (dy[0], y[0]) = (ring.zero(), start.clone());
                continue;
            }
            let mut sum = ring.start_sum(ring.zero());
            a.convolve(ring, &mut sum, &dy[..at]);
            c.convolve(ring, &mut sum, &y[..at]);
            let rest = ring.sub(block.residual.get(at).unwrap_or(&zero), &ring.finish_sum(sum));
            dy[at] = if monic { rest } else { self.lead.divide(ring, rest)? };
            y[at] = self.indices.divide(ring, &dy[at], degree)?;
        }
        Ok(())
    }

    /// Updates k as an exponential, `a * k` as a product and w as an inverse, to `target` terms.
    fn extend(
        &self,
        integrator: &mut Integrator<'_, R::Elem>,
        target: usize,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let (algebra, ring) = (self.algebra, self.algebra.ring);
        let Integrator { series: [k, dk, product, w], known } = integrator;
        if *known == 0 {
            *known = next_precision(RECURRENCE_START / 2, target);
            let heads = [self.a, self.c].map(|series| Support::head(series, *known));
            self.by_recurrence(
                heads.each_ref(),
                Block { offset: 0, residual: &[], unknown: [&mut dk[..*known], &mut k[..*known]] },
                &ring.one(),
            )?;
            algebra.multiply(
                &mut product[..*known],
                Product::of(self.a, &k[..*known], 0),
                Mode::Set,
                workspace,
            );
            algebra.invert(&mut w[..*known], &product[..*known], self.lead, workspace)?;
        }
        let direct = Blocks::untransformed(algebra, target);
        while *known < target {
            let (old, next) = (*known, next_precision(*known, target));
            let ((old_k, new_k), (old_dk, new_dk)) =
                (k[..next].split_at_mut(old), dk[..next].split_at_mut(old));
            let residual = &mut product[old..next];
            algebra.multiply_negated(residual, Product::of(self.a, old_dk, old), workspace);
            algebra.multiply(residual, Product::of(self.c, old_k, old), Mode::Sub, workspace);
            let factors = [Factor::untransformed(old_k), Factor::untransformed(&w[..old])];
            self.by_products(
                &direct,
                &factors,
                Block { offset: old, residual, unknown: [new_dk, new_k] },
                workspace,
            )?;
            algebra.multiply(
                &mut product[old..next],
                Product::of(self.a, &k[..next], old),
                Mode::Set,
                workspace,
            );
            algebra.extend_inverse(&mut w[..next], old, &product[..next], workspace);
            *known = next;
        }
        Ok(())
    }
}
