//! Allocation that fails with an error, and the limits on what is asked for.
//!
//! A call that returns `Result` gets all its memory here. The errors say `terms: 0`, until the entry point
//! puts in the length that was asked for with [`for_terms`].

use crate::Error;
use crate::isa::{self, physical_memory, prefer_huge_pages};
use alloc::boxed::Box;
use alloc::vec::Vec;

/// The most terms that a series function or a solver computes.
pub const MAX_TERMS: usize = if usize::BITS >= 64 { 1 << 28 } else { 1 << 26 };

/// Less than this is not worth a question to the operating system.
const LARGE_BYTES: usize = 256 << 20;

/// The error for a request that was refused.
#[cold]
pub fn out_of_memory() -> Error {
    Error::OutOfMemory { terms: 0, bytes: None }
}

/// Runs a call for this many terms, and completes its error if that is one of this module.
#[inline(always)]
pub fn for_terms<T>(requested: usize, call: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    let mut result = call();
    if let Err(Error::OutOfMemory { terms, .. }) = &mut result {
        *terms = requested;
    }
    result
}

/// For the calls that do not return `Result`, whose only failure is this one.
#[inline(always)]
#[track_caller]
pub fn or_panic<T>(result: Result<T, Error>) -> T {
    result.unwrap_or_else(|_| panic!("polymul: cannot allocate the memory for this product"))
}

/// Refuses a series of more than [`MAX_TERMS`] terms.
#[inline]
pub fn check_len(len: usize) -> Result<(), Error> {
    if len > MAX_TERMS {
        Err(Error::TooManyTerms { requested: len, limit: MAX_TERMS })
    } else {
        Ok(())
    }
}

/// Refuses to have more bytes in use at once than the machine has.
#[inline]
pub fn check_total(bytes: usize) -> Result<(), Error> {
    let is_too_much =
        bytes >= LARGE_BYTES && physical_memory().is_some_and(|all| bytes as u64 > all);
    if is_too_much { Err(Error::OutOfMemory { terms: 0, bytes: Some(bytes) }) } else { Ok(()) }
}

/// The same, for memory that will be allocated where a failure aborts: the allocator is asked too.
pub fn check_available(bytes: usize) -> Result<(), Error> {
    check_total(bytes)?;
    let is_granted =
        bytes < LARGE_BYTES / 8 || core::hint::black_box(with_capacity::<u8>(bytes)).is_ok();
    if is_granted { Ok(()) } else { Err(Error::OutOfMemory { terms: 0, bytes: Some(bytes) }) }
}

/// An empty vector with room for `len` elements.
#[inline(always)]
pub fn with_capacity<T>(len: usize) -> Result<Vec<T>, Error> {
    isa::with_capacity(len).ok_or_else(out_of_memory)
}

/// `len` copies of `value`.
#[inline(always)]
pub fn filled<T: Clone>(value: T, len: usize) -> Result<Vec<T>, Error> {
    let mut values = with_capacity(len)?;
    prefer_huge_pages(values.spare_capacity_mut());
    values.resize(len, value);
    Ok(values)
}

/// `len` elements of zero bits.
#[inline(always)]
pub fn zeroed<E: isa::Word>(len: usize) -> Result<Vec<E>, Error> {
    // glibc serves small blocks from a per-thread cache, but not zeroed ones; `black_box` keeps the
    // compiler from asking for a zeroed one anyway.
    if len <= 128 {
        return filled(core::hint::black_box(isa::from_words::<E>(&[0])[0]), len);
    }
    let mut values = isa::zeroed_words(len).ok_or_else(out_of_memory)?;
    prefer_huge_pages(&mut values);
    Ok(values)
}

/// The items, in a vector.
pub fn collect<T>(items: impl ExactSizeIterator<Item = T>) -> Result<Vec<T>, Error> {
    let mut values = with_capacity(items.len())?;
    values.extend(items);
    Ok(values)
}

/// The values, or the first error.
pub fn try_collect<T>(
    results: impl ExactSizeIterator<Item = Result<T, Error>>,
) -> Result<Vec<T>, Error> {
    let mut values = with_capacity(results.len())?;
    for result in results {
        values.push(result?);
    }
    Ok(values)
}

/// Makes room for `more` elements, in steps that keep the total cost linear.
#[inline]
pub fn reserve<T>(values: &mut Vec<T>, more: usize) -> Result<(), Error> {
    values.try_reserve(more).map_err(|_| out_of_memory())
}

/// Appends a value.
#[inline]
pub fn push<T>(values: &mut Vec<T>, value: T) -> Result<(), Error> {
    reserve(values, 1).map(|()| values.push(value))
}

/// Makes room for just `more` elements.
#[inline]
pub fn reserve_exact<T>(values: &mut Vec<T>, more: usize) -> Result<(), Error> {
    values.try_reserve_exact(more).map_err(|_| out_of_memory())
}

/// Lengthens `values` with copies of `value`, if it is shorter than `len`.
#[inline]
pub fn grow<T: Clone>(values: &mut Vec<T>, len: usize, value: T) -> Result<(), Error> {
    if values.len() < len {
        reserve(values, len - values.len())?;
        values.resize(len, value);
    }
    Ok(())
}

/// A box that can be allocated without aborting, as `Box<T>` cannot.
pub type Boxed<T> = Box<[T; 1]>;

/// `value`, on the heap.
pub fn boxed<T>(value: T) -> Result<Boxed<T>, Error> {
    collect([value].into_iter())?.into_boxed_slice().try_into().map_err(|_| out_of_memory())
}

/// A value that is built on first use, without a lock.
#[derive(Debug)]
pub struct Lazy<T>(once_cell::race::OnceBox<[T; 1]>);

impl<T> Default for Lazy<T> {
    fn default() -> Self {
        Self::new()
    }
}

impl<T> Lazy<T> {
    /// Not built yet.
    #[must_use]
    pub const fn new() -> Self {
        Self(once_cell::race::OnceBox::new())
    }

    /// The value, if it has been built.
    #[inline]
    pub fn get(&self) -> Option<&T> {
        self.0.get().map(|[value]| value)
    }

    /// The value. Threads that race may each build it.
    #[inline]
    pub fn get_or_build(&self, build: impl FnOnce() -> Result<T, Error>) -> Result<&T, Error> {
        self.0.get_or_try_init(|| boxed(build()?)).map(|[value]| value)
    }
}
