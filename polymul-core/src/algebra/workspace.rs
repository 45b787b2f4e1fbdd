//! Scratch memory that outlives a call, and the limits on what is allocated.

use super::Ring;
use crate::Error;
use crate::simd::{Constant, Line, prefer_huge_pages};
use alloc::vec;
use alloc::vec::Vec;

/// The most terms that a series function or a solver computes.
pub const MAX_TERMS: usize = if usize::BITS >= 64 { 1 << 28 } else { 1 << 26 };

/// Buffers start this many elements apart, which for words is a cache line.
const ALIGNMENT: usize = 8;

/// Scratch memory for the functions that write into the caller's slice.
///
/// It grows to what the calls need and keeps that, so repeating a call allocates nothing. It holds
/// no results: any workspace serves any call with the same element type.
pub struct Workspace<E> {
    /// Both pools are stacks, so a repeated call meets each buffer at the depth that sized it.
    buffers: Vec<Vec<E>>,
    spectra: Vec<Vec<u64>>,
    pub(crate) constants: Vec<Constant<E>>,
    streams: Streams<E>,
}

/// The growing arrays of an online computation.
#[derive(Clone, Debug)]
pub struct Streams<E> {
    /// The terms of each series so far.
    pub series: Vec<Vec<E>>,
    /// For each convolution, what has been summed ahead of time.
    pub ahead: Vec<Vec<E>>,
    /// Transformed blocks.
    pub spectra: Vec<Vec<Line>>,
}

impl<E> Default for Streams<E> {
    fn default() -> Self {
        Self { series: Vec::new(), ahead: Vec::new(), spectra: Vec::new() }
    }
}

impl<E> Default for Workspace<E> {
    fn default() -> Self {
        Self::new()
    }
}

impl<E> core::fmt::Debug for Workspace<E> {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        formatter.debug_struct("Workspace").field("bytes", &self.bytes()).finish()
    }
}

impl<E> Workspace<E> {
    /// An empty workspace; it allocates on first use.
    #[must_use]
    pub const fn new() -> Self {
        let streams = Streams { series: Vec::new(), ahead: Vec::new(), spectra: Vec::new() };
        Self { buffers: Vec::new(), spectra: Vec::new(), constants: Vec::new(), streams }
    }

    pub(crate) fn bytes(&self) -> usize {
        fn total<T>(buffers: &[Vec<T>]) -> usize {
            buffers.iter().map(|buffer| buffer.capacity() * size_of::<T>()).sum()
        }
        let Streams { series, ahead, spectra } = &self.streams;
        total(&self.buffers) + total(&self.spectra) + total(series) + total(ahead) + total(spectra)
    }

    /// Lends slices of the given lengths. They hold arbitrary elements.
    #[doc(hidden)]
    #[inline]
    pub fn with<R: Ring<Elem = E>, T, const N: usize>(
        &mut self,
        ring: &R,
        lens: [usize; N],
        body: impl FnOnce([&mut [E]; N], &mut Self) -> T,
    ) -> T
    where
        E: Clone,
    {
        let needed = lens
            .iter()
            .fold(ALIGNMENT, |total, len| total.saturating_add(len.saturating_add(ALIGNMENT)));
        let mut buffer = self.buffers.pop().unwrap_or_default();
        if buffer.len() < needed {
            drop(buffer);
            buffer = zeros(ring, needed);
        }
        let start = buffer.as_ptr().align_offset(align_of::<Line>()).min(ALIGNMENT);
        let mut rest = &mut buffer[start..];
        let slices = lens.map(|len| {
            let (slice, tail) =
                core::mem::take(&mut rest).split_at_mut(len.next_multiple_of(ALIGNMENT));
            rest = tail;
            &mut slice[..len]
        });
        let result = body(slices, self);
        self.buffers.push(buffer);
        result
    }

    /// Lends slices of the given numbers of cache lines. They hold arbitrary bits.
    #[doc(hidden)]
    #[inline]
    pub fn with_lines<T, const N: usize>(
        &mut self,
        lens: [usize; N],
        body: impl FnOnce([&mut [Line]; N], &mut Self) -> T,
    ) -> T {
        let needed = lens
            .iter()
            .fold(1usize, |total, len| total.saturating_add(*len))
            .saturating_mul(size_of::<Line>() / size_of::<u64>());
        let mut buffer = self.spectra.pop().unwrap_or_default();
        if buffer.len() < needed {
            drop(buffer);
            buffer = filled(0, needed);
        }
        let (_, mut rest, _) = bytemuck::pod_align_to_mut::<u64, Line>(&mut buffer);
        let slices = lens.map(|len| {
            let (slice, tail) = core::mem::take(&mut rest).split_at_mut(len);
            rest = tail;
            slice
        });
        let result = body(slices, self);
        self.spectra.push(buffer);
        result
    }

    /// Lends the arrays of an online computation, as the last one left them.
    #[doc(hidden)]
    pub fn with_streams<T>(&mut self, body: impl FnOnce(&mut Streams<E>, &mut Self) -> T) -> T {
        let mut streams = core::mem::take(&mut self.streams);
        let result = body(&mut streams, self);
        self.streams = streams;
        result
    }
}

/// Whether `len` elements can be had. A failed `vec!` aborts the process, so large requests are
/// tried first; `vec!` is still what allocates, because it gets zeroed pages without touching them.
fn can_allocate<T>(len: usize) -> bool {
    len.saturating_mul(size_of::<T>()) < 1 << 25 || Vec::<T>::new().try_reserve_exact(len).is_ok()
}

#[inline]
fn filled<T: Clone>(value: T, len: usize) -> Vec<T> {
    // glibc serves small blocks from a per-thread cache, but not zeroed ones; `black_box` keeps the
    // compiler from asking for a zeroed one anyway.
    if len <= 128 {
        let mut buffer = core::hint::black_box(Vec::with_capacity(len));
        buffer.resize(len, value);
        return buffer;
    }
    assert!(can_allocate::<T>(len), "polymul: cannot allocate {len} coefficients");
    let mut buffer = vec![value; len];
    prefer_huge_pages(&mut buffer);
    buffer
}

/// `len` zeros.
///
/// # Panics
///
/// They cannot be allocated.
pub fn zeros<R: Ring>(ring: &R, len: usize) -> Vec<R::Elem> {
    filled(ring.zero(), len)
}

/// Refuses a series of more than [`MAX_TERMS`] terms.
///
/// # Errors
///
/// [`Error::TooManyTerms`].
pub fn check_len(len: usize) -> Result<(), Error> {
    if len > MAX_TERMS {
        Err(Error::TooManyTerms { requested: len, limit: MAX_TERMS })
    } else {
        Ok(())
    }
}

/// `len` zeros for a result whose computation takes `copies` times its size.
///
/// # Errors
///
/// The length is past the limit, or the memory is not there.
pub fn try_zeros<R: Ring>(ring: &R, len: usize, copies: usize) -> Result<Vec<R::Elem>, Error> {
    check_len(len)?;
    if !can_allocate::<R::Elem>(len.saturating_mul(copies)) {
        return Err(Error::OutOfMemory { terms: len });
    }
    Ok(zeros(ring, len))
}
