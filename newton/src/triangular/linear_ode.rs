//! The linear equation `a * Dy + c * y = r`, where `D = x d/dx`, `a(0)` is a unit and `c(0) = 0`.
//!
//! Let k solve it for `r = 0` with `k(0) = 1`, so that k is the exponential of the integral of
//! `-c / (x a)`, and let `w = 1 / (a k)`. Then `y = k * D^-1 (w * r)` (Brent and Kung). If r starts at a
//! high degree, a block of y needs only one block of k and w. Exponentials, powers and each step of
//! Newton's method for an equation are all this one problem.

use super::blocks::{Block, Blocks, Factor};
use super::sparse::Support;
use crate::marches::LinearStretch;
use crate::poly_ring::{PolyRing, next_precision};
use crate::scalars::{Degrees, Divisor};
use polymul_core::__private::{FastPaths, Mode, ProductRange, Sum, view};
use polymul_core::{Error, Multiplier, Ring, Workspace};

/// k starts from at most this many terms of its recurrence.
const RECURRENCE_START: usize = 16;

/// A solution of at most this many terms is found by its recurrence alone.
const RECURRENCE_TERMS: usize = 200;

/// The same where there is a march.
const TERMS_BEFORE_MARCH: usize = 48;

pub struct LinearOde<'a, R: Ring, K> {
    pub polys: PolyRing<'a, R, K>,
    pub a: &'a [R::Elem],
    pub c: &'a [R::Elem],
    /// `a(0)`.
    pub lead: &'a Divisor<R::Elem>,
    pub degrees: Degrees<'a, R::Elem>,
}

/// Where a solution lies: from index `first` on, in a series whose terms have these degrees. They may be only one
/// class modulo a period, whose multiples are then the equation's own.
pub struct Stretch<'a, E> {
    pub degrees: Degrees<'a, E>,
    pub first: usize,
}

/// k, Dk, `a * k` and w, which are extended as the blocks grow and never computed twice.
pub struct IntegratingFactor<'a, E> {
    series: [&'a mut [E]; 4],
    known: usize,
}

impl<E: Clone> IntegratingFactor<'_, E> {
    /// Lends `body` a factor for blocks of up to `capacity` terms.
    pub fn with<R: Ring<Elem = E>, T>(
        ring: &R,
        capacity: usize,
        workspace: &mut Workspace<E>,
        body: impl FnOnce(&mut IntegratingFactor<'_, E>, &mut Workspace<E>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        workspace.with(ring, [capacity; 4], |series, workspace| {
            body(&mut IntegratingFactor { series, known: 0 }, workspace)
        })
    }

    /// k and w, as far as they are known.
    pub fn factors(&self) -> [&[E]; 2] {
        [&self.series[0][..self.known], &self.series[3][..self.known]]
    }

    /// For the equation `a * y = r`, which needs only `w = 1 / a`: its first `target` terms.
    pub fn inverse<R: Ring<Elem = E>, K: Multiplier>(
        &mut self,
        polys: PolyRing<'_, R, K>,
        a: &[E],
        lead: &Divisor<E>,
        target: usize,
        workspace: &mut Workspace<E>,
    ) -> Result<&[E], Error> {
        let w = &mut self.series[3][..target];
        match self.known {
            0 => polys.invert(w, a, lead, workspace)?,
            known => polys.extend_inverse(w, known, a, workspace)?,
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
        let (ring, len) = (self.polys.ring, y.len());
        let (a, c) = (view(self.a, 0, len), view(self.c, 0, len));
        let Some(degrees) = self.polys.multiples_in(&[c, a], len) else {
            return self.solve_dense(y, start, workspace);
        };
        let lens = [a.len(), c.len(), len].map(|len| degrees.count_below(len));
        workspace.with(ring, lens, |[thin_a, thin_c, thin_y], workspace| {
            let (a, c) = (degrees.gather(thin_a, a), degrees.gather(thin_c, c));
            self.degrees.with_only(ring, [degrees], len, workspace, |[degrees], workspace| {
                LinearOde { a, c, degrees, ..*self }.solve_dense(thin_y, start, workspace)
            })?;
            degrees.scatter(ring, y, thin_y);
            Ok(())
        })
    }

    fn solve_dense(
        &self,
        y: &mut [R::Elem],
        start: &R::Elem,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let (polys, ring, len) = (self.polys, self.polys.ring, y.len());
        let (a, c) = (view(self.a, 0, len), view(self.c, 0, len));
        workspace.with(ring, [len, len], |[dy, residual], workspace| {
            let most =
                if polys.longest_march() > 0 { TERMS_BEFORE_MARCH } else { RECURRENCE_TERMS };
            let is_short = len <= polys.quadratic_len(most);
            let support = |series| Support::if_quick(ring, series, len, is_short);
            if let (Some(mut a), Some(mut c)) = (support(a), support(c)) {
                return self.by_recurrence(
                    [&mut a, &mut c],
                    Block { offset: 0, residual: &[], unknown: [dy, y] },
                    start,
                );
            }
            residual.fill(ring.zero());
            if self.degrees.inverses.is_none()
                || self.lead.inverse.is_none()
                || Blocks::prefers_recurrence(polys)
            {
                let blocks = Blocks::for_recurrence(polys);
                let mut heads = [a, c].map(|series| Support::head(series, blocks.len));
                return blocks.solve([a, c], [dy, y], residual, workspace, &mut |block, _| {
                    self.by_recurrence(heads.each_mut(), block, start)
                });
            }
            let blocks = Blocks::for_products(polys, len)?;
            IntegratingFactor::with(ring, blocks.len, workspace, |factor, workspace| {
                self.solve(
                    &blocks,
                    factor,
                    Stretch { degrees: self.degrees, first: 0 },
                    residual,
                    [dy, y],
                    workspace,
                )
            })?;
            if *start != ring.one() {
                dy.fill(start.clone());
                ring.fast_paths().mul_each(y, dy);
            }
            Ok(())
        })
    }

    /// Dy and y in a stretch, where r is `residual`; below that, y is zero. From degree 0
    /// it is k that is found, and the residual must be zero.
    pub fn solve(
        &self,
        blocks: &Blocks<'_, R, K>,
        factor: &mut IntegratingFactor<'_, R::Elem>,
        Stretch { degrees, first }: Stretch<'_, R::Elem>,
        residual: &mut [R::Elem],
        unknown: [&mut [R::Elem]; 2],
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        self.extend(factor, blocks.len, workspace)?;
        let [k, dk, _, w] = &factor.series;
        blocks.with_factors([k, w], workspace, |factors, workspace| {
            let mut solve_block = |mut block: Block<'_, R::Elem, 2>, workspace: &mut _| {
                let first = first + block.offset;
                let marched = self.polys.if_marching(blocks.marched.is_some(), || {
                    let (a, c, residual) = (self.a, self.c, block.residual);
                    let equation = LinearStretch { a, c, k, dk, w, degrees, first, residual };
                    let unknown = block.unknown.each_mut().map(|terms| &mut **terms);
                    self.polys.march_linear(&equation, unknown, workspace)
                });
                marched.unwrap_or_else(|| {
                    if first == 0 {
                        block.copy_from([dk, k]);
                        return Ok(());
                    }
                    let block = Block { offset: first, ..block };
                    self.by_products(blocks, &factors, degrees, block, workspace)
                })
            };
            blocks.solve([self.a, self.c], unknown, residual, workspace, &mut solve_block)
        })
    }

    /// One block of `y = k * D^-1 (w * r)`.
    fn by_products(
        &self,
        blocks: &Blocks<'_, R, K>,
        [k, w]: &[Factor<'_, R::Elem>; 2],
        degrees: Degrees<'_, R::Elem>,
        block: Block<'_, R::Elem, 2>,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let (ring, [dy, y]) = (self.polys.ring, block.unknown);
        blocks.multiply(dy, w, block.residual, workspace)?;
        degrees.divide_all(ring, dy, block.offset)?;
        blocks.multiply(y, k, dy, workspace)?;
        degrees.times_degree(ring, dy, y, block.offset);
        Ok(())
    }

    /// Term by term; `start` is the term of degree 0.
    fn by_recurrence(
        &self,
        [a, c]: [&mut Support<'_, R::Elem>; 2],
        block: Block<'_, R::Elem, 2>,
        start: &R::Elem,
    ) -> Result<(), Error> {
        let (ring, zero, [dy, y]) = (self.polys.ring, self.polys.ring.zero(), block.unknown);
        let monic = self.lead.value == ring.one();
        for (at, degree) in (block.offset..block.offset + y.len()).enumerate() {
            if degree == 0 {
                (dy[0], y[0]) = (ring.zero(), start.clone());
                continue;
            }
            let mut sum = Sum::new(ring);
            a.convolve(ring, &mut sum, &dy[..at]);
            c.convolve(ring, &mut sum, &y[..at]);
            let rest = ring.sub(block.residual.get(at).unwrap_or(&zero), &sum.finish());
            dy[at] = if monic { rest } else { self.lead.divide(ring, rest)? };
            y[at] = self.degrees.divide(ring, &dy[at], degree)?;
        }
        Ok(())
    }

    /// Updates k as an exponential, `a * k` as a product and w as an inverse, to `target` terms.
    pub fn extend(
        &self,
        factor: &mut IntegratingFactor<'_, R::Elem>,
        target: usize,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let (polys, ring) = (self.polys, self.polys.ring);
        let IntegratingFactor { series: [k, dk, product, w], known } = factor;
        if *known == 0 {
            *known = next_precision(polys.quadratic_len(RECURRENCE_START).max(8) / 2, target);
            let mut heads = [self.a, self.c].map(|series| Support::head(series, *known));
            self.by_recurrence(
                heads.each_mut(),
                Block { offset: 0, residual: &[], unknown: [&mut dk[..*known], &mut k[..*known]] },
                &ring.one(),
            )?;
            polys.multiply(
                &mut product[..*known],
                ProductRange::of(self.a, &k[..*known], 0),
                Mode::Set,
                workspace,
            )?;
            polys.invert(&mut w[..*known], &product[..*known], self.lead, workspace)?;
        }
        let direct = Blocks::untransformed(polys, target);
        while *known < target {
            let (old, next) = (*known, next_precision(*known, target));
            let ((old_k, new_k), (old_dk, new_dk)) =
                (k[..next].split_at_mut(old), dk[..next].split_at_mut(old));
            let residual = &mut product[old..next];
            polys.multiply_negated(residual, ProductRange::of(self.a, old_dk, old), workspace)?;
            polys.multiply(residual, ProductRange::of(self.c, old_k, old), Mode::Sub, workspace)?;
            let factors = [Factor::untransformed(old_k), Factor::untransformed(&w[..old])];
            self.by_products(
                &direct,
                &factors,
                self.degrees,
                Block { offset: old, residual, unknown: [new_dk, new_k] },
                workspace,
            )?;
            polys.multiply(
                &mut product[old..next],
                ProductRange::of(self.a, &k[..next], old),
                Mode::Set,
                workspace,
            )?;
            polys.extend_inverse(&mut w[..next], old, &product[..next], workspace)?;
            *known = next;
        }
        Ok(())
    }
}
