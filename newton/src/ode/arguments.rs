//! The run-time values of an equation's named arguments.

use crate::series::Series;
use alloc::vec::Vec;

/// The run-time values of an equation's named arguments.
pub trait Arguments<E> {
    /// The ring elements.
    fn scalars(&self) -> &[E];
    /// The series.
    fn series(&self) -> &[&[E]];
}

/// An equation without run-time values serves every ring.
#[derive(Clone, Copy, Debug)]
pub struct NoArguments;

impl<E> Arguments<E> for NoArguments {
    fn scalars(&self) -> &[E] {
        &[]
    }

    fn series(&self) -> &[&[E]] {
        &[]
    }
}

/// The values of S scalar and G series arguments.
#[derive(Clone, Copy, Debug)]
pub struct Given<'a, E, const S: usize, const G: usize> {
    /// The ring elements.
    pub scalars: [E; S],
    /// The series.
    pub series: [&'a [E]; G],
}

impl<E, const S: usize, const G: usize> Arguments<E> for Given<'_, E, S, G> {
    fn scalars(&self) -> &[E] {
        &self.scalars
    }

    fn series(&self) -> &[&[E]] {
        &self.series
    }
}

/// Tells a series from a number by its type: `Probe(&value).reading()` finds the first method that applies.
#[derive(Debug)]
pub struct Probe<'a, T>(pub &'a T);

/// What [`Probe`] finds for a ring element.
#[derive(Debug)]
pub struct IsNumber;

/// What [`Probe`] finds for a list of terms.
#[derive(Debug)]
pub struct IsSeries;

/// This comes first, so that a type that is still to be inferred is not made a series.
impl<T: core::ops::Add> Probe<'_, T> {
    /// See the type.
    pub fn reading(self) -> IsNumber {
        IsNumber
    }
}

/// The second choice of [`Probe`].
pub trait ProbeSeries: Sized {
    /// See there.
    fn reading(self) -> IsSeries {
        IsSeries
    }
}

impl<E> ProbeSeries for Probe<'_, Vec<E>> {}
impl<E> ProbeSeries for Probe<'_, Series<E>> {}
impl<E, const N: usize> ProbeSeries for Probe<'_, [E; N]> {}
impl<T: ?Sized> ProbeSeries for Probe<'_, &T> {}

/// The last choice of [`Probe`].
pub trait ProbeNumber {
    /// See there.
    fn reading(&self) -> IsNumber {
        IsNumber
    }
}

impl<T> ProbeNumber for Probe<'_, T> {}
