//! The pairs of terms that a range of a product sums: a rectangle with two corners cut off.

use crate::algebra::Ring;
use crate::operations::{Form, Mode, ProductRange};

/// A product reduced to what its range depends on. `a` is not longer than `b`, and every term of
/// both is in some wanted coefficient, so each cut corner is shorter than `a`.
pub struct Region<'a, E> {
    pub out: &'a mut [E],
    pub product: ProductRange<'a, E>,
}

impl<'a, E: Clone> Region<'a, E> {
    /// Deals with the coefficients past the end of the product; `None` if that was all of them.
    #[inline]
    pub fn trim<R: Ring<Elem = E>>(
        ring: &R,
        out: &'a mut [E],
        product: ProductRange<'a, E>,
        mode: Mode,
    ) -> Option<Self> {
        let (out, beyond) =
            out.split_at_mut(out.len().min(product.total().saturating_sub(product.lo)));
        if mode == Mode::Set && !beyond.is_empty() {
            beyond.fill(ring.zero());
        }
        if out.is_empty() {
            return None;
        }
        let ProductRange { a, b, lo, form } = product;
        let hi = lo + out.len();
        let (a, b) = (&a[..a.len().min(hi)], &b[..b.len().min(hi)]);
        let (skip_a, skip_b) = ((lo + 1).saturating_sub(b.len()), (lo + 1).saturating_sub(a.len()));
        let (a, b) = (&a[skip_a..], &b[skip_b..]);
        let (a, b) = if a.len() <= b.len() { (a, b) } else { (b, a) };
        Some(Self { out, product: ProductRange { a, b, lo: lo - skip_a - skip_b, form } })
    }

    pub fn is_square(&self) -> bool {
        self.product.form == Form::Square
    }

    /// The end of the range.
    pub fn hi(&self) -> usize {
        self.product.lo + self.out.len()
    }

    /// How many coefficients of the product lie above the range.
    pub fn above(&self) -> usize {
        self.product.total() - self.hi()
    }

    /// The shorter of the shorter operand and the range.
    pub fn thickness(&self) -> usize {
        self.product.a.len().min(self.out.len())
    }

    /// The number of pairs.
    pub fn area(&self) -> f64 {
        let triangle = |side: usize| side as f64 * (side + 1) as f64 / 2.0;
        self.product.a.len() as f64 * self.product.b.len() as f64
            - triangle(self.product.lo)
            - triangle(self.above())
    }
}
