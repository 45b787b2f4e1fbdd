//! A polynomial less a product, where the difference is known to be short.
//!
//! The high terms of the product are thus known, and it is enough to compute it modulo `x^period - 1`.
//! A transform does that for a period as long as the remainder. A scheme does it for half that period, and
//! a short product gives the lower half: 2/3 of a product with Karatsuba.

use super::arithmetic::{fold, trim};
use crate::poly_ring::PolyRing;
use crate::series::entry::output;
use alloc::vec::Vec;
use polymul_core::__private::{FastPaths, Form, Mode, ProductRange, Times, Transform};
use polymul_core::{Error, Multiplier, Ring, Workspace};

/// `a - product`, which has at most `len` terms.
pub fn remainder<R: Ring, K: Multiplier>(
    polys: PolyRing<'_, R, K>,
    a: &[R::Elem],
    product: ProductRange<'_, R::Elem>,
    len: usize,
) -> Result<Vec<R::Elem>, Error> {
    let (ring, thickness) = (polys.ring, product.a.len().min(len));
    let suits_transform =
        K::ALLOWS_TRANSFORMS && thickness >= ring.fast_paths().thresholds().transform;
    let suits_halves =
        ring.is_exact() && thickness >= polys.kernel.base_len(ring).saturating_mul(2).max(len / 2);
    let difference = Difference { ring, a, product };
    let remainder = output(ring, len, |out, workspace| {
        if suits_transform
            && let Some(transform) =
                Transform::new(ring, len, 2 * len.next_power_of_two().max(128))?
        {
            return difference.by_transform(transform, out, workspace);
        }
        ring.fast_paths().update(out, a, Mode::Set);
        if suits_halves {
            difference.by_halves(polys, out, workspace)
        } else {
            polys.multiply(out, product, Mode::Sub, workspace)
        }
    });
    Ok(trim(ring, remainder?.into_vec()))
}

/// `a - product`. None of the three polynomials is empty.
struct Difference<'a, R: Ring> {
    ring: &'a R,
    a: &'a [R::Elem],
    product: ProductRange<'a, R::Elem>,
}

impl<R: Ring> Difference<'_, R> {
    fn by_transform(
        &self,
        transform: Transform<'_, R::Elem>,
        out: &mut [R::Elem],
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        self.with_folded(transform.plan.period(), workspace, |a, product, workspace| {
            out.clone_from_slice(&a[..out.len()]);
            workspace.with_lines([transform.plan.lines(); 2], |[left, right], _| {
                transform.forward(left, product.a)?;
                if product.form == Form::Square {
                    return transform.backward(left, Times::Itself, 0, out, Mode::Sub);
                }
                transform.forward(right, product.b)?;
                transform.backward(left, Times::Other(right), 0, out, Mode::Sub)
            })
        })
    }

    /// `out` starts as the first terms of `a`.
    fn by_halves<K: Multiplier>(
        &self,
        polys: PolyRing<'_, R, K>,
        out: &mut [R::Elem],
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let (ring, (low, high)) = (self.ring, out.split_at_mut(out.len().div_ceil(2)));
        polys.multiply(low, self.product, Mode::Sub, workspace)?;
        self.with_folded(low.len(), workspace, |folded, product, workspace| {
            workspace.with(ring, [product.total()], |[whole], workspace| {
                polys.multiply(whole, product, Mode::Set, workspace)?;
                fold(ring, folded, whole, Mode::Sub);
                high.clone_from_slice(&folded[..high.len()]);
                ring.fast_paths().update(high, low, Mode::Sub);
                Ok(())
            })
        })
    }

    /// Lends `body` the polynomial `a` and the factors of the product, all modulo `x^period - 1`.
    fn with_folded(
        &self,
        period: usize,
        workspace: &mut Workspace<R::Elem>,
        body: impl FnOnce(
            &mut [R::Elem],
            ProductRange<'_, R::Elem>,
            &mut Workspace<R::Elem>,
        ) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let Self { ring, a, product } = *self;
        let lens = [period, period.min(product.a.len()), period.min(product.b.len())];
        workspace.with(ring, lens, |[folded, left, right], workspace| {
            fold(ring, folded, a, Mode::Set);
            fold(ring, left, product.a, Mode::Set);
            fold(ring, right, product.b, Mode::Set);
            body(folded, ProductRange { a: left, b: right, ..product }, workspace)
        })
    }
}
