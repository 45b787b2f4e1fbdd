//! The ten allocating products, written once for `poly` and for every generated module.

use super::Multiplier;
use crate::algebra::{FastPaths, Ring, Workspace};
use crate::memory::or_panic;
pub use alloc::vec::Vec;

/// A result this short seldom needs scratch, and fetching the kept workspace would show in its time.
const SHORT: usize = 128;

/// `len` coefficients, set by `fill`.
#[inline]
fn allocate<R: Ring>(
    ring: &R,
    len: usize,
    fill: impl FnOnce(&mut [R::Elem], &mut Workspace<R::Elem>),
) -> Vec<R::Elem> {
    let mut out = or_panic(ring.fast_paths().zeros(len));
    if len <= SHORT {
        fill(&mut out, &mut Workspace::new());
    } else {
        ring.fast_paths().with_workspace(|workspace| fill(&mut out, workspace));
    }
    out
}

/// The length of a whole product.
pub fn full_len(a: usize, b: usize) -> usize {
    if a == 0 || b == 0 { 0 } else { a.saturating_add(b - 1) }
}

/// The length of a middle product.
pub fn middle_len(a: usize, b: usize) -> usize {
    if a == 0 { 0 } else { b.saturating_sub(a - 1) }
}

/// `len` coefficients of `a * b`, from degree `lo` on.
pub fn range<R: Ring>(
    kernel: &impl Multiplier,
    ring: &R,
    a: &[R::Elem],
    b: &[R::Elem],
    lo: usize,
    len: usize,
) -> Vec<R::Elem> {
    allocate(ring, len, |out, workspace| kernel.mul_range_into(ring, out, a, b, lo, workspace))
}

/// The first `len` coefficients of `a * a`.
pub fn square<R: Ring>(
    kernel: &impl Multiplier,
    ring: &R,
    a: &[R::Elem],
    len: usize,
) -> Vec<R::Elem> {
    allocate(ring, len, |out, workspace| kernel.square_into(ring, out, a, workspace))
}

/// The transposed product.
pub fn transposed<R: Ring>(
    kernel: &impl Multiplier,
    ring: &R,
    a: &[R::Elem],
    b: &[R::Elem],
) -> Vec<R::Elem> {
    allocate(ring, middle_len(a.len(), b.len()), |out, workspace| {
        kernel.mul_transposed_into(ring, out, a, b, workspace)
    })
}

/// Defines the ten functions on a multiplier.
#[doc(hidden)]
#[macro_export]
macro_rules! product_functions {
    ($kernel:expr) => {
        $crate::product_functions! {
            @define ring, helpers;

            /// All `a.len() + b.len() - 1` coefficients of `a * b`; none if an operand is empty.
            mul(a, b;) = helpers::range(&$kernel, ring, a, b, 0, helpers::full_len(a.len(), b.len()));

            /// All `2 * a.len() - 1` coefficients of `a * a`; none if `a` is empty.
            square(a;) = helpers::square(&$kernel, ring, a, helpers::full_len(a.len(), a.len()));

            /// The first `n` coefficients of `a * b`.
            mul_short(a, b; n: usize) = helpers::range(&$kernel, ring, a, b, 0, n);

            /// The first `n` coefficients of `a * a`.
            square_short(a; n: usize) = helpers::square(&$kernel, ring, a, n);

            /// Entry `i` is the sum of `a[j] * b[i + j]` over `j`, for `i` in
            /// `0..=b.len() - a.len()`. It is empty if `a` is empty or longer than `b`.
            mul_transposed(a, b;) = helpers::transposed(&$kernel, ring, a, b);

            /// The coefficients `a.len() - 1..b.len()` of `a * b`, which cost as much as a product of
            /// two operands as long as `a`. It is empty if `a` is empty or longer than `b`.
            mul_middle(a, b;) = helpers::range(&$kernel, ring, a, b, a.len().saturating_sub(1), helpers::middle_len(a.len(), b.len()));

            /// The coefficients `n..2 * n` of `a * b`; meant for two operands of length `2 * n`.
            mul_quarter(a, b; n: usize) = helpers::range(&$kernel, ring, a, b, n, n);

            /// The coefficients `0..2 * n` of `a * b`; meant for lengths `n` and `2 * n`.
            mul_long_short(a, b; n: usize) = helpers::range(&$kernel, ring, a, b, 0, n.saturating_mul(2));

            /// The coefficients `n..2 * n - 1` of `a * b`; meant for two operands of length `n`.
            mul_reverse_short(a, b; n: usize) = helpers::range(&$kernel, ring, a, b, n, n.saturating_sub(1));

            /// The coefficients of `a * b` whose degrees are in `range`, by the cheapest variant.
            mul_range(a, b; range: ::core::ops::Range<usize>) = helpers::range(&$kernel, ring, a, b, range.start, range.len());
        }
    };
    (@define $ring:ident, $helpers:ident; $($(#[$doc:meta])* $name:ident($($operand:ident),*; $($extra:ident: $type:ty)?) = $body:expr;)*) => {
        use $crate::__private::functions as $helpers;
        $(
            $(#[$doc])*
            ///
            /// # Panics
            ///
            /// Only if the memory for a product of this length cannot be allocated.
            #[must_use]
            pub fn $name<R: $crate::Ring>($ring: &R, $($operand: &[R::Elem],)* $($extra: $type)?) -> $helpers::Vec<R::Elem> {
                $body
            }
        )*
    };
}
