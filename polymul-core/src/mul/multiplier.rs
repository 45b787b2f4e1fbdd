//! The layer of products that does not allocate.

use crate::Error;
use crate::algebra::{FastPaths, Ring, Workspace};
use crate::memory::or_panic;
use crate::operations::{Form, Mode, ProductRange};

/// A way to multiply polynomials that writes into the caller's slice.
///
/// [`poly::Kernel`](crate::poly::Kernel) and the `Kernel` of every `#[dc_mul]` module implement it.
/// Each method fills all of `out`, whatever its length, with zeros past the end of the product. It panics
/// only if its scratch memory cannot be allocated.
///
/// ```
/// # use polymul_core::{Multiplier, Workspace, Zp, poly};
/// let ring = Zp::new(101)?;
/// let (mut out, mut workspace) = ([0; 3], Workspace::new());
/// poly::Kernel.mul_into(&ring, &mut out, &[1, 2, 3], &[4, 5], &mut workspace);
/// assert_eq!(out, [4, 13, 22]);
/// # Ok::<(), polymul_core::Error>(())
/// ```
pub trait Multiplier {
    /// The coefficients of `a * b` from degree `lo` on.
    fn mul_range_into<R: Ring>(
        &self,
        ring: &R,
        out: &mut [R::Elem],
        a: &[R::Elem],
        b: &[R::Elem],
        lo: usize,
        workspace: &mut Workspace<R::Elem>,
    );

    /// The first coefficients of `a * b`: all of them, or a short product if `out` is shorter.
    fn mul_into<R: Ring>(
        &self,
        ring: &R,
        out: &mut [R::Elem],
        a: &[R::Elem],
        b: &[R::Elem],
        workspace: &mut Workspace<R::Elem>,
    ) {
        self.mul_range_into(ring, out, a, b, 0, workspace);
    }

    /// The first coefficients of `a * a`.
    fn square_into<R: Ring>(
        &self,
        ring: &R,
        out: &mut [R::Elem],
        a: &[R::Elem],
        workspace: &mut Workspace<R::Elem>,
    ) {
        let a = &a[..a.len().min(out.len())];
        or_panic(canonical(ring, a, workspace, |a, workspace| {
            self.compute(ring, out, ProductRange::square(a, 0), Mode::Set, workspace)
        }));
    }

    /// The coefficients of `a * b` from degree `a.len() - 1` on.
    fn mul_middle_into<R: Ring>(
        &self,
        ring: &R,
        out: &mut [R::Elem],
        a: &[R::Elem],
        b: &[R::Elem],
        workspace: &mut Workspace<R::Elem>,
    ) {
        self.mul_range_into(ring, out, a, b, a.len().saturating_sub(1), workspace);
    }

    /// `out[i]` is the sum of `a[j] * b[i + j]` over `j`.
    fn mul_transposed_into<R: Ring>(
        &self,
        ring: &R,
        out: &mut [R::Elem],
        a: &[R::Elem],
        b: &[R::Elem],
        workspace: &mut Workspace<R::Elem>,
    ) {
        or_panic(workspace.with(ring, [a.len()], |[reversed], workspace| {
            ring.fast_paths().reverse(reversed, a);
            self.mul_middle_into(ring, out, reversed, b, workspace);
            Ok(())
        }));
    }

    // The rest is for the library's own algorithms, and not part of the public interface.

    /// Whether algorithms may go around this multiplier, to the transform.
    #[doc(hidden)]
    const ALLOWS_TRANSFORMS: bool = false;

    /// Any range of a plain product or a square of canonical operands.
    #[doc(hidden)]
    fn compute<R: Ring>(
        &self,
        ring: &R,
        out: &mut [R::Elem],
        product: ProductRange<'_, R::Elem>,
        mode: Mode,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        debug_assert_ne!(product.form, Form::Reversed);
        workspace.with(ring, [out.len()], |[result], workspace| {
            self.mul_range_into(ring, result, product.a, product.b, product.lo, workspace);
            canonical(ring, result, workspace, |result, _| {
                ring.fast_paths().update(out, result, mode);
                Ok(())
            })
        })
    }

    /// Below this length the multiplier is schoolbook.
    #[doc(hidden)]
    fn base_len<R: Ring>(&self, ring: &R) -> usize {
        ring.fast_paths().thresholds().karatsuba
    }
}

/// Calls `body` with `values` in the form that the kernels take; they are copied only if they differ.
#[inline]
fn canonical<R: Ring>(
    ring: &R,
    values: &[R::Elem],
    workspace: &mut Workspace<R::Elem>,
    body: impl FnOnce(&[R::Elem], &mut Workspace<R::Elem>) -> Result<(), Error>,
) -> Result<(), Error> {
    if ring.fast_paths().is_canonical(values) {
        return body(values, workspace);
    }
    workspace.with(ring, [values.len()], |[copy], workspace| {
        for (copy, value) in copy.iter_mut().zip(values) {
            *copy = ring.canonical(value);
        }
        body(copy, workspace)
    })
}

/// Calls `body` with both operands canonical.
#[inline]
pub fn with_canonical<R: Ring>(
    ring: &R,
    product: ProductRange<'_, R::Elem>,
    workspace: &mut Workspace<R::Elem>,
    body: impl FnOnce(ProductRange<'_, R::Elem>, &mut Workspace<R::Elem>) -> Result<(), Error>,
) -> Result<(), Error> {
    let square = product.form == Form::Square;
    canonical(ring, product.a, workspace, |a, workspace| {
        canonical(ring, if square { &[] } else { product.b }, workspace, |b, workspace| {
            body(ProductRange { a, b: if square { a } else { b }, ..product }, workspace)
        })
    })
}
