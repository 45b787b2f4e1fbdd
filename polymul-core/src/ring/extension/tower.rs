//! An extension as the top of a tower over big numbers, and of that tower's images.

use super::Extension;
use crate::algebra::{BigTower, FractionRef, OnImage, OverWords, Ring};
use crate::bignum::fraction::Fraction;
use alloc::vec::Vec;

pub struct Storey<'a, T, E, const D: usize> {
    pub below: T,
    pub top_power: &'a [E; D],
}

impl<T: BigTower<E>, E, const D: usize> BigTower<[E; D]> for Storey<'_, T, E, D> {
    const IS_POSSIBLE: bool = T::IS_POSSIBLE;
    const DIMENSION: usize = D * T::DIMENSION;

    fn push_coordinates<'e>(&self, elements: &'e [[E; D]], out: &mut Vec<FractionRef<'e>>) {
        self.below.push_coordinates(elements.as_flattened(), out);
    }

    fn push_definitions<'t>(&'t self, out: &mut Vec<FractionRef<'t>>) {
        self.below.push_definitions(out);
        self.below.push_coordinates(self.top_power, out);
    }

    fn element(&self, coordinates: &mut impl Iterator<Item = Fraction>) -> Option<[E; D]> {
        let parts: Option<Vec<E>> = (0..D).map(|_| self.below.element(coordinates)).collect();
        parts?.try_into().ok()
    }

    fn with_image<V: OnImage>(bottom: impl OverWords, definitions: &[u64], work: V) -> V::Output {
        let (lower, top_power) = definitions.split_at(definitions.len() - Self::DIMENSION);
        T::with_image(bottom, lower, Extend::<V, D> { top_power, work })
    }
}

/// Extends an image, and hands the result on.
struct Extend<'a, V, const D: usize> {
    top_power: &'a [u64],
    work: V,
}

impl<V: OnImage, const D: usize> OnImage for Extend<'_, V, D> {
    type Output = V::Output;

    fn run<S: OverWords>(self, image: S) -> V::Output {
        let mut top_power: [S::Elem; D] = core::array::from_fn(|_| image.zero());
        S::words_mut(&mut top_power).copy_from_slice(self.top_power);
        self.work.run(Extension::with_top_power(image, top_power))
    }
}

impl<R: OverWords, const D: usize> OverWords for Extension<R, D> {
    const DIMENSION: usize = D * R::DIMENSION;

    fn words_mut(elements: &mut [<Self as Ring>::Elem]) -> &mut [u64] {
        R::words_mut(elements.as_flattened_mut())
    }
}
