//! A truncated power series.

use alloc::vec::Vec;

/// The first terms of a power series, from degree 0 up.
///
/// It derefs to a slice, converts into a `Vec`, and prints as `x + 68*x^5 + O(x^7)`. A precision,
/// as in `{:.3}`, goes to each coefficient, and so does `{:e}`. For arithmetic, see [`over`](Self::over).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Series<E>(Vec<E>);

impl<E> Series<E> {
    /// The coefficients.
    #[must_use]
    pub fn into_vec(self) -> Vec<E> {
        self.0
    }

    /// Keeps at most the first `len` terms.
    pub fn truncate(&mut self, len: usize) {
        self.0.truncate(len);
    }
}

impl<E> FromIterator<E> for Series<E> {
    fn from_iter<I: IntoIterator<Item = E>>(coefficients: I) -> Self {
        Self(coefficients.into_iter().collect())
    }
}

impl<E> From<Vec<E>> for Series<E> {
    fn from(coefficients: Vec<E>) -> Self {
        Self(coefficients)
    }
}

impl<E> From<Series<E>> for Vec<E> {
    fn from(series: Series<E>) -> Self {
        series.0
    }
}

impl<E> core::ops::Deref for Series<E> {
    type Target = [E];

    fn deref(&self) -> &[E] {
        &self.0
    }
}

impl<E> core::ops::DerefMut for Series<E> {
    fn deref_mut(&mut self) -> &mut [E] {
        &mut self.0
    }
}

impl<E> AsRef<[E]> for Series<E> {
    fn as_ref(&self) -> &[E] {
        &self.0
    }
}

impl<E> IntoIterator for Series<E> {
    type Item = E;
    type IntoIter = alloc::vec::IntoIter<E>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.into_iter()
    }
}

impl<'a, E> IntoIterator for &'a Series<E> {
    type Item = &'a E;
    type IntoIter = core::slice::Iter<'a, E>;

    fn into_iter(self) -> Self::IntoIter {
        self.0.iter()
    }
}

impl<E: PartialEq, const N: usize> PartialEq<[E; N]> for Series<E> {
    fn eq(&self, other: &[E; N]) -> bool {
        self.0 == other
    }
}

impl<E: PartialEq> PartialEq<Vec<E>> for Series<E> {
    fn eq(&self, other: &Vec<E>) -> bool {
        self.0 == *other
    }
}
