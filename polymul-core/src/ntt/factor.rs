//! What a butterfly multiplies by.

use crate::kernels::{Field, Twiddle, Vector};

pub trait Root<F: Field>: Copy {
    /// Loose to tight.
    fn times(self, field: F, a: Vector<F>) -> Vector<F>;

    /// As `Field::sum_and_difference`.
    fn sum_and_difference(self, field: F, x: Vector<F>, y: Vector<F>) -> [Vector<F>; 2];
}

impl<F: Field> Root<F> for Twiddle<Vector<F>> {
    #[inline(always)]
    fn times(self, field: F, a: Vector<F>) -> Vector<F> {
        field.mul(a, self)
    }

    #[inline(always)]
    fn sum_and_difference(self, field: F, x: Vector<F>, y: Vector<F>) -> [Vector<F>; 2] {
        field.sum_and_difference(x, y, self)
    }
}

/// The root of each level's first block. It is not for a field that grows freely, whose values pass the loose range.
#[derive(Clone, Copy)]
pub struct One;

impl<F: Field> Root<F> for One {
    #[inline(always)]
    fn times(self, field: F, a: Vector<F>) -> Vector<F> {
        debug_assert!(!F::GROWS_FREELY);
        field.tighten(a)
    }

    #[inline(always)]
    fn sum_and_difference(self, field: F, x: Vector<F>, y: Vector<F>) -> [Vector<F>; 2] {
        let product = self.times(field, y);
        [field.sum(x, product), field.difference(x, product)]
    }
}
