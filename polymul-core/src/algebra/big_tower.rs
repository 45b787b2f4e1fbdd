//! The big integers, the rationals and towers of extensions of them, with their images modulo a prime.

use super::{BigNumbers, FractionRef, Ring};
use alloc::vec::Vec;
use num_bigint::BigInt;
use num_rational::Ratio;

/// A ring of residues in words, or a tower of extensions of one.
pub trait OverWords: Ring {
    /// The words of an element.
    const DIMENSION: usize;
    /// The coordinates of some elements, end to end.
    fn words_mut(elements: &mut [Self::Elem]) -> &mut [u64];
}

/// Work in an image, whose type only the tower knows.
pub trait OnImage {
    /// Its result.
    type Output;
    /// Does it.
    fn run<S: OverWords>(self, image: S) -> Self::Output;
}

/// A ring whose elements `E` are vectors of big integers or fractions.
pub trait BigTower<E> {
    /// False spares other rings the compilation of what is done with a tower.
    const IS_POSSIBLE: bool;
    /// The coordinates of an element.
    const DIMENSION: usize;

    /// Appends the coordinates of some elements.
    fn push_coordinates<'e>(&self, elements: &'e [E], out: &mut Vec<FractionRef<'e>>);
    /// Appends the coordinates of the defining polynomials.
    fn push_definitions<'t>(&'t self, out: &mut Vec<FractionRef<'t>>);
    /// The element with the next coordinates; `None` if the ring has no such.
    fn element(&self, coordinates: &mut impl Iterator<Item = Ratio<BigInt>>) -> Option<E>;
    /// Builds the same tower on `bottom`, from the residues of its definitions, and works in that.
    fn with_image<V: OnImage>(bottom: impl OverWords, definitions: &[u64], work: V) -> V::Output;
}

impl<E> BigTower<E> for BigNumbers<E> {
    const IS_POSSIBLE: bool = core::mem::needs_drop::<E>();
    const DIMENSION: usize = 1;

    fn push_coordinates<'e>(&self, elements: &'e [E], out: &mut Vec<FractionRef<'e>>) {
        out.extend(elements.iter().map(self.view));
    }

    fn push_definitions<'t>(&'t self, _: &mut Vec<FractionRef<'t>>) {}

    fn element(&self, coordinates: &mut impl Iterator<Item = Ratio<BigInt>>) -> Option<E> {
        (self.element)(coordinates.next()?)
    }

    fn with_image<V: OnImage>(bottom: impl OverWords, _: &[u64], work: V) -> V::Output {
        work.run(bottom)
    }
}
