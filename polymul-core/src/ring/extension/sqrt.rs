//! Square roots in a quadratic extension of a field, from those of the field.

use super::Extension;
use crate::algebra::Ring;
use core::array::from_fn;

impl<R: Ring, const D: usize> Extension<R, D> {
    /// Of the two roots, the one whose first nonzero coordinate is itself the base ring's choice. D is 2.
    pub(super) fn quadratic_sqrt(&self, square: &[R::Elem; D]) -> Option<[R::Elem; D]> {
        let base = &self.base;
        let root = match base.inv(&base.int(2)) {
            Some(half) => self.by_norm(square, &half)?,
            // With four elements, squaring is its own inverse.
            None => self.mul(square, square),
        };
        if !self.is_negligible(&self.sub(&self.mul(&root, &root), square), square) {
            return None;
        }
        let first = root.iter().find(|value| !base.is_zero(value))?;
        let chosen = base.root(&base.mul(first, first), 2);
        let is_opposite =
            chosen.is_some_and(|chosen| base.is_negligible(&base.add(&chosen, first), first));
        Some(if is_opposite { self.neg(&root) } else { root })
    }

    /// The generator less half its trace is a w whose square is in the base. If `(s + t w)^2 = u + v w`, then
    /// `2 s t = v`, and `2 s^2` is u plus a root of the norm.
    fn by_norm(&self, square: &[R::Elem; D], half: &R::Elem) -> Option<[R::Elem; D]> {
        let (base, v) = (&self.base, &square[D - 1]);
        let centre = base.mul(&self.top_power[D - 1], half);
        let w_squared = base.add(&self.top_power[0], &base.mul(&centre, &centre));
        let u = base.add(&square[0], &base.mul(v, &centre));
        let [s, t] = if base.is_zero(v) {
            [base.zero(), base.root(&base.div(&u, &w_squared)?, 2)?]
        } else {
            let norm = base.sub(&base.mul(&u, &u), &base.mul(&base.mul(v, v), &w_squared));
            let modulus = base.root(&norm, 2)?;
            let solve = |twice: &R::Elem| {
                let s = base.root(&base.mul(twice, half), 2)?;
                let t = base.div(&base.mul(v, half), &s)?;
                Some([s, t])
            };
            solve(&base.add(&u, &modulus)).or_else(|| solve(&base.sub(&u, &modulus)))?
        };
        Some(from_fn(
            |index| if index == 0 { base.sub(&s, &base.mul(&t, &centre)) } else { t.clone() },
        ))
    }
}
