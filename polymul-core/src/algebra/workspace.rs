//! Scratch memory that outlives a call.

use super::{FastPaths, Ring};
use crate::isa::Line;
use crate::operations::Constant;
use crate::slices::no_slices;
use crate::{Error, memory};
use alloc::vec::Vec;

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
    ledger: Ledger,
}

/// What is known of a workspace's size without a walk over its buffers.
struct Ledger {
    /// The bytes of the buffers that are lent out.
    lent: usize,
    /// Whether it may have allocated since its size was last found.
    may_have_grown: bool,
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
        let ledger = Ledger { lent: 0, may_have_grown: false };
        Self { buffers: Vec::new(), spectra: Vec::new(), constants: Vec::new(), streams, ledger }
    }

    pub(crate) fn bytes(&self) -> usize {
        fn held<T>(buffers: &[Vec<T>]) -> usize {
            buffers.iter().map(|buffer| buffer.capacity() * size_of::<T>()).sum()
        }
        let Streams { series, ahead, spectra } = &self.streams;
        held(&self.buffers) + held(&self.spectra) + held(series) + held(ahead) + held(spectra)
    }

    /// Whether it has grown past this size since the last such question.
    #[cfg(feature = "std")]
    #[inline(always)]
    pub(crate) fn has_grown_past(&mut self, bytes: usize) -> bool {
        core::mem::take(&mut self.ledger.may_have_grown) && self.bytes() > bytes
    }

    /// Refuses `len` more elements if, with those that are lent out, the machine does not have them.
    #[doc(hidden)]
    pub fn check_room_for<T>(&self, len: usize) -> Result<(), Error> {
        memory::check_total(self.ledger.lent.saturating_add(len.saturating_mul(size_of::<T>())))
    }

    /// Lends slices of the given lengths. They hold arbitrary elements.
    #[doc(hidden)]
    #[inline]
    pub fn with<R: Ring<Elem = E>, T, const N: usize>(
        &mut self,
        ring: &R,
        lens: [usize; N],
        body: impl FnOnce([&mut [E]; N], &mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        // All that does not depend on `body` is in other functions, which are compiled once.
        let mut buffer = self.take_buffer(ring, &lens)?;
        let start = buffer.as_ptr().align_offset(align_of::<Line>()).min(ALIGNMENT);
        let result = body(split(&mut buffer[start..], lens, ALIGNMENT), self);
        put_back(&mut self.buffers, &mut self.ledger, buffer);
        result
    }

    #[inline]
    fn take_buffer<R: Ring<Elem = E>>(
        &mut self,
        ring: &R,
        lens: &[usize],
    ) -> Result<Vec<E>, Error> {
        let needed = total(lens).saturating_add((lens.len() + 1) * ALIGNMENT);
        take(&mut self.buffers, &mut self.ledger, needed, || ring.fast_paths().zeros(needed))
    }

    /// Lends slices of the given numbers of cache lines. They hold arbitrary bits.
    #[doc(hidden)]
    #[inline]
    pub fn with_lines<T, const N: usize>(
        &mut self,
        lens: [usize; N],
        body: impl FnOnce([&mut [Line]; N], &mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mut buffer = self.take_lines(&lens)?;
        let result = body(split(bytemuck::pod_align_to_mut(&mut buffer).1, lens, 1), self);
        put_back(&mut self.spectra, &mut self.ledger, buffer);
        result
    }

    /// Lends lists of indices, each of which starts as `first`.
    #[doc(hidden)]
    #[inline]
    pub fn with_indices<T, const N: usize>(
        &mut self,
        lens: [usize; N],
        first: usize,
        body: impl FnOnce([&mut [usize]; N], &mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let lines = total(&lens).div_ceil(size_of::<Line>() / size_of::<usize>());
        self.with_lines([lines], |[lines], workspace| {
            let indices: &mut [usize] = bytemuck::cast_slice_mut(lines);
            indices.fill(first);
            body(split(indices, lens, 1), workspace)
        })
    }

    #[inline]
    fn take_lines(&mut self, lens: &[usize]) -> Result<Vec<u64>, Error> {
        let needed =
            total(lens).saturating_add(1).saturating_mul(size_of::<Line>() / size_of::<u64>());
        take(&mut self.spectra, &mut self.ledger, needed, || memory::zeroed(needed))
    }

    /// Lends the arrays of an online computation, as the last one left them.
    #[doc(hidden)]
    pub fn with_streams<T>(&mut self, body: impl FnOnce(&mut Streams<E>, &mut Self) -> T) -> T {
        let mut streams = core::mem::take(&mut self.streams);
        let result = body(&mut streams, self);
        (self.streams, self.ledger.may_have_grown) = (streams, true);
        result
    }
}

#[inline]
fn total(lens: &[usize]) -> usize {
    lens.iter().fold(0, |total, len| total.saturating_add(*len))
}

/// The pool's top buffer, or a new one if that has fewer than `needed` elements.
#[inline]
fn take<T>(
    pool: &mut Vec<Vec<T>>,
    ledger: &mut Ledger,
    needed: usize,
    allocate: impl FnOnce() -> Result<Vec<T>, Error>,
) -> Result<Vec<T>, Error> {
    let buffer = match pool.pop().filter(|buffer| buffer.len() >= needed) {
        Some(buffer) => buffer,
        None => {
            memory::check_total(ledger.lent.saturating_add(needed.saturating_mul(size_of::<T>())))?;
            ledger.may_have_grown = true;
            allocate()?
        }
    };
    ledger.lent += size_of_val(&buffer[..]);
    Ok(buffer)
}

/// A buffer that the pool has no room for is freed.
#[inline]
fn put_back<T>(pool: &mut Vec<Vec<T>>, ledger: &mut Ledger, buffer: Vec<T>) {
    ledger.lent -= size_of_val(&buffer[..]);
    if pool.try_reserve(1).is_ok() {
        pool.push(buffer);
    }
}

/// Slices of the given lengths, each a multiple of `step` from the start.
#[inline]
fn split<T, const N: usize>(mut rest: &mut [T], lens: [usize; N], step: usize) -> [&mut [T]; N] {
    let mut slices = no_slices();
    for index in 0..N {
        let padded;
        (padded, rest) = rest.split_at_mut(lens[index].next_multiple_of(step));
        slices[index] = &mut padded[..lens[index]];
    }
    slices
}
