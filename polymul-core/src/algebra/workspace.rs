//! Scratch memory that outlives a call.

use super::{FastPaths, Ring};
use crate::isa::Line;
use crate::operations::Constant;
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
    /// The bytes of the buffers that are lent out.
    lent: usize,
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
        Self { buffers: Vec::new(), spectra: Vec::new(), constants: Vec::new(), streams, lent: 0 }
    }

    pub(crate) fn bytes(&self) -> usize {
        fn total<T>(buffers: &[Vec<T>]) -> usize {
            buffers.iter().map(|buffer| buffer.capacity() * size_of::<T>()).sum()
        }
        let Streams { series, ahead, spectra } = &self.streams;
        total(&self.buffers) + total(&self.spectra) + total(series) + total(ahead) + total(spectra)
    }

    /// Refuses `len` more elements if, with those that are lent out, the machine does not have them.
    #[doc(hidden)]
    pub fn check_room_for<T>(&self, len: usize) -> Result<(), Error> {
        memory::check_total(self.lent.saturating_add(len.saturating_mul(size_of::<T>())))
    }

    /// Lends slices of the given lengths. They hold arbitrary elements.
    #[doc(hidden)]
    #[inline]
    pub fn with<R: Ring<Elem = E>, T, const N: usize>(
        &mut self,
        ring: &R,
        lens: [usize; N],
        body: impl FnOnce([&mut [E]; N], &mut Self) -> Result<T, Error>,
    ) -> Result<T, Error>
    where
        E: Clone,
    {
        let needed = lens
            .iter()
            .fold(ALIGNMENT, |total, len| total.saturating_add(len.saturating_add(ALIGNMENT)));
        let mut buffer = self.buffers.pop().unwrap_or_default();
        if buffer.len() < needed {
            drop(buffer);
            self.check_room_for::<E>(needed)?;
            buffer = ring.fast_paths().zeros(needed)?;
        }
        let bytes = size_of_val(&buffer[..]);
        let start = buffer.as_ptr().align_offset(align_of::<Line>()).min(ALIGNMENT);
        let mut rest = &mut buffer[start..];
        let slices = lens.map(|len| {
            let (slice, tail) =
                core::mem::take(&mut rest).split_at_mut(len.next_multiple_of(ALIGNMENT));
            rest = tail;
            &mut slice[..len]
        });
        self.lent += bytes;
        let result = body(slices, self);
        self.lent -= bytes;
        put_back(&mut self.buffers, buffer);
        result
    }

    /// Lends slices of the given numbers of cache lines. They hold arbitrary bits.
    #[doc(hidden)]
    #[inline]
    pub fn with_lines<T, const N: usize>(
        &mut self,
        lens: [usize; N],
        body: impl FnOnce([&mut [Line]; N], &mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let needed = lens
            .iter()
            .fold(1usize, |total, len| total.saturating_add(*len))
            .saturating_mul(size_of::<Line>() / size_of::<u64>());
        let mut buffer = self.spectra.pop().unwrap_or_default();
        if buffer.len() < needed {
            drop(buffer);
            self.check_room_for::<u64>(needed)?;
            buffer = memory::zeroed(needed)?;
        }
        let bytes = size_of_val(&buffer[..]);
        let (_, mut rest, _) = bytemuck::pod_align_to_mut::<u64, Line>(&mut buffer);
        let slices = lens.map(|len| {
            let (slice, tail) = core::mem::take(&mut rest).split_at_mut(len);
            rest = tail;
            slice
        });
        self.lent += bytes;
        let result = body(slices, self);
        self.lent -= bytes;
        put_back(&mut self.spectra, buffer);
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

/// A buffer that the pool has no room for is freed.
#[inline]
fn put_back<T>(pool: &mut Vec<Vec<T>>, buffer: Vec<T>) {
    if pool.try_reserve(1).is_ok() {
        pool.push(buffer);
    }
}
