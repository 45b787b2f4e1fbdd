//! The run-time values of an equation's named arguments.

use crate::series::Series;
use alloc::vec::Vec;

/// The run-time values of an equation's named arguments.
pub trait Arguments<E> {
    /// The ring elements.
    fn scalars(&self) -> &[E];
    /// The series.
    fn series(&self) -> &[&[E]];

    /// The point of expansion, unless it is the equation's own.
    fn point(&self) -> Option<&E> {
        None
    }

    /// The same arguments in another ring, kept in `buffer`, which has room for all the `elements`.
    fn converted<'b, F>(
        &self,
        buffer: &'b mut [F],
        convert: impl Fn(&mut [F], &[E]),
    ) -> Converted<'b, F, impl AsRef<[&'b [F]]> + 'b>;

    /// The number of elements in all.
    fn elements(&self) -> usize {
        self.scalars().len() + self.series().iter().map(|series| series.len()).sum::<usize>()
    }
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

    fn converted<'b, F>(
        &self,
        _: &'b mut [F],
        _: impl Fn(&mut [F], &[E]),
    ) -> Converted<'b, F, impl AsRef<[&'b [F]]> + 'b> {
        Converted { scalars: &[], series: [] }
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

    fn converted<'b, F>(
        &self,
        mut buffer: &'b mut [F],
        convert: impl Fn(&mut [F], &[E]),
    ) -> Converted<'b, F, impl AsRef<[&'b [F]]> + 'b> {
        let mut next = |values: &[E]| {
            let part;
            (part, buffer) = core::mem::take(&mut buffer).split_at_mut(values.len());
            convert(part, values);
            &*part
        };
        Converted { scalars: next(&self.scalars), series: self.series.map(next) }
    }
}

/// Arguments, and a point to expand at.
#[derive(Clone, Copy, Debug)]
pub struct WithPoint<A, E> {
    pub(super) arguments: A,
    pub(super) point: E,
}

impl<E, A: Arguments<E>> Arguments<E> for WithPoint<A, E> {
    fn scalars(&self) -> &[E] {
        self.arguments.scalars()
    }

    fn series(&self) -> &[&[E]] {
        self.arguments.series()
    }

    fn point(&self) -> Option<&E> {
        Some(&self.point)
    }

    fn converted<'b, F>(
        &self,
        buffer: &'b mut [F],
        convert: impl Fn(&mut [F], &[E]),
    ) -> Converted<'b, F, impl AsRef<[&'b [F]]> + 'b> {
        self.arguments.converted(buffer, convert)
    }
}

/// Arguments that lie in a buffer.
#[derive(Debug)]
pub struct Converted<'a, E, S> {
    /// The ring elements.
    pub scalars: &'a [E],
    /// An array of the series.
    pub series: S,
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
