//! Inverses and quotients of series.

use super::blocks::Blocks;
use super::sparse::Support;
use crate::poly_ring::{PolyRing, next_precision};
use crate::scalars::Divisor;
use polymul_core::__private::{
    FastPaths, Mode, NO_CLASS, PeriodSearch, ProductRange, Progression, Sum, view,
};
use polymul_core::{Error, Multiplier, Ring, Workspace};

/// An inverse starts from at most this many terms of its recurrence.
const RECURRENCE_START: usize = 16;

/// A quotient of at most this many terms is found by its recurrence alone.
const RECURRENCE_TERMS: usize = 28;

impl<R: Ring, K: Multiplier> PolyRing<'_, R, K> {
    /// `out = a / b`, where `lead` is the constant term of `b`.
    pub fn divide(
        self,
        out: &mut [R::Elem],
        a: &[R::Elem],
        b: &[R::Elem],
        lead: &Divisor<R::Elem>,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let (ring, len) = (self.ring, out.len());
        let (a, b) = (view(a, 0, len), view(b, 0, len));
        let Some(degrees) = self.degrees_of_quotient(a, b, len) else {
            return self.divide_dense(out, a, b, lead, workspace);
        };
        let of_b = Progression { first: 0, ..degrees };
        let lens =
            [degrees.count_below(len), degrees.count_below(a.len()), of_b.count_below(b.len())];
        workspace.with(ring, lens, |[quotient, thin_a, thin_b], workspace| {
            self.divide_dense(
                quotient,
                degrees.gather(thin_a, a),
                of_b.gather(thin_b, b),
                lead,
                workspace,
            )?;
            degrees.scatter(ring, out, quotient);
            Ok(())
        })
    }

    /// If `b` is in `x^k`, and `a` is so but for a power of x.
    fn degrees_of_quotient(self, a: &[R::Elem], b: &[R::Elem], len: usize) -> Option<Progression> {
        let (mut search, mut class) =
            (PeriodSearch::dividing(self.multiples_in(&[b], len)?.period), NO_CLASS);
        search.admit_terms(self.ring, &mut class, a, 0);
        search.period(len).map(|period| Progression::of_class(class, period))
    }

    fn divide_dense(
        self,
        out: &mut [R::Elem],
        a: &[R::Elem],
        b: &[R::Elem],
        lead: &Divisor<R::Elem>,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let (ring, b) = (self.ring, view(b, 0, out.len()));
        if self.divide_in_ring(out, a, b, lead) {
            return Ok(());
        } else if let Some(mut support) = Support::of(ring, b) {
            return self.divide_by_recurrence(out, a, &mut support, lead);
        } else if out.len() <= self.quadratic_len(RECURRENCE_TERMS) {
            return self.divide_by_recurrence(out, a, &mut Support::head(b, b.len()), lead);
        } else if lead.inverse.is_none() || Blocks::prefers_recurrence(self) {
            let blocks = Blocks::for_recurrence(self);
            let mut support = Support::head(b, blocks.len);
            return workspace.with(ring, [out.len()], |[residual], workspace| {
                ring.fast_paths().update(residual, a, Mode::Set);
                blocks.solve([b], [out], residual, workspace, &mut |block, _| {
                    self.divide_by_recurrence(block.unknown[0], block.residual, &mut support, lead)
                })
            });
        }
        let blocks = Blocks::for_products(self, out.len())?;
        workspace.with(ring, [blocks.len, out.len()], |[inverse, residual], workspace| {
            self.invert(inverse, b, lead, workspace)?;
            ring.fast_paths().update(residual, a, Mode::Set);
            blocks.divide(out, residual, b, inverse, workspace)
        })
    }

    /// `out = 1 / b`, where `lead` is the constant term of `b`.
    pub fn invert(
        self,
        out: &mut [R::Elem],
        b: &[R::Elem],
        lead: &Divisor<R::Elem>,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let (ring, b) = (self.ring, view(b, 0, out.len()));
        let is_thin = self.multiples_in(&[b], out.len()).is_some();
        if !is_thin && self.divide_in_ring(out, &[ring.one()], b, lead) {
            return Ok(());
        } else if is_thin
            || lead.inverse.is_none()
            || !ring.is_exact()
            || Support::of(ring, b).is_some()
            || Blocks::for_products(self, out.len())?.are_many()
        {
            return self.divide(out, &[ring.one()], b, lead, workspace);
        }
        let known = next_precision(self.quadratic_len(RECURRENCE_START) / 2, out.len());
        let (start, one) = (&mut out[..known], &[ring.one()]);
        if !self.divide_in_ring(start, one, b, lead) {
            self.divide_by_recurrence(start, one, &mut Support::head(b, known), lead)?;
        }
        self.extend_inverse(out, known, b, workspace)
    }

    /// Newton's iteration from `known >= 1` terms of `1 / b`: each doubling is a middle product and a
    /// short one.
    pub fn extend_inverse(
        self,
        out: &mut [R::Elem],
        mut known: usize,
        b: &[R::Elem],
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        while known < out.len() {
            let next = next_precision(known, out.len());
            let (old, new) = out[..next].split_at_mut(known);
            workspace.with(self.ring, [new.len()], |[error], workspace| {
                self.multiply(error, ProductRange::of(old, b, known), Mode::Set, workspace)?;
                self.multiply_negated(new, ProductRange::of(old, error, 0), workspace)
            })?;
            known = next;
        }
        Ok(())
    }

    /// By the ring's own loop, if it has one for so few terms. That loop gains nothing from a short divisor.
    #[inline(always)]
    fn divide_in_ring(
        self,
        out: &mut [R::Elem],
        a: &[R::Elem],
        b: &[R::Elem],
        lead: &Divisor<R::Elem>,
    ) -> bool {
        let is_dense = out.len() <= RECURRENCE_START || 2 * b.len() > out.len();
        is_dense
            && out.len() <= self.kernel.base_len(self.ring)
            && lead
                .inverse
                .as_ref()
                .is_some_and(|inverse| self.ring.fast_paths().short_quotient(out, a, b, inverse))
    }

    fn divide_by_recurrence(
        self,
        out: &mut [R::Elem],
        a: &[R::Elem],
        b: &mut Support<'_, R::Elem>,
        lead: &Divisor<R::Elem>,
    ) -> Result<(), Error> {
        let (ring, zero) = (self.ring, self.ring.zero());
        let monic = lead.value == ring.one();
        for degree in 0..out.len() {
            let mut sum = Sum::new(ring);
            b.convolve(ring, &mut sum, &out[..degree]);
            let rest = ring.sub(a.get(degree).unwrap_or(&zero), &sum.finish());
            out[degree] = if monic { rest } else { lead.divide(ring, rest)? };
        }
        Ok(())
    }
}

impl<R: Ring, K: Multiplier> Blocks<'_, R, K> {
    /// `out = residual / b`, given one block of `1 / b`. With two blocks this is Karp and Markstein's
    /// division.
    pub fn divide(
        &self,
        out: &mut [R::Elem],
        residual: &mut [R::Elem],
        b: &[R::Elem],
        inverse: &[R::Elem],
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        self.with_factors([inverse], workspace, |[factor], workspace| {
            self.solve([b], [out], residual, workspace, &mut |block, workspace| {
                let [out] = block.unknown;
                let marched = self.polys.if_marching(self.marched.is_some(), || {
                    self.polys.march_quotient(out, block.residual, b, inverse, workspace)
                });
                marched.unwrap_or_else(|| self.multiply(out, &factor, block.residual, workspace))
            })
        })
    }
}
