//! Views of coefficients as plain words, and memory aligned for vectors.

use alloc::alloc::{Layout, alloc, alloc_zeroed};
use alloc::vec::Vec;
use bytemuck::{Pod, Zeroable};

/// A coefficient type that the vector kernels can handle as a `u64`.
///
/// # Safety
///
/// The type has the size and alignment of `u64`, no padding, and no invalid bit pattern.
pub unsafe trait Word: Copy + Send + Sync + 'static {}

// SAFETY: it is `u64`.
unsafe impl Word for u64 {}
// SAFETY: eight bytes, all of them meaningful; `words` checks the alignment at compile time.
unsafe impl Word for f64 {}
// SAFETY: `repr(transparent)` around a `u64`. An unreduced value would be wrong, but not invalid.
unsafe impl<const P: u64> Word for crate::word::Mod<P> {}

const fn assert_layout<E>() {
    assert!(size_of::<E>() == size_of::<u64>() && align_of::<E>() == align_of::<u64>());
}

#[inline(always)]
pub fn words<E: Word>(values: &[E]) -> &[u64] {
    const { assert_layout::<E>() };
    // SAFETY: `Word` promises the layout of `u64`, and the borrow is passed on unchanged.
    unsafe { core::slice::from_raw_parts(values.as_ptr().cast(), values.len()) }
}

#[inline(always)]
pub fn words_mut<E: Word>(values: &mut [E]) -> &mut [u64] {
    const { assert_layout::<E>() };
    // SAFETY: as in `words`; and whatever is written is a valid `E`, as `Word` promises.
    unsafe { core::slice::from_raw_parts_mut(values.as_mut_ptr().cast(), values.len()) }
}

#[inline(always)]
pub fn from_words<E: Word>(words: &[u64]) -> &[E] {
    const { assert_layout::<E>() };
    // SAFETY: `Word` promises the layout of `u64`, and that any word is a valid `E`.
    unsafe { core::slice::from_raw_parts(words.as_ptr().cast(), words.len()) }
}

#[inline(always)]
pub fn word<E: Word>(value: &E) -> u64 {
    words(core::slice::from_ref(value))[0]
}

/// An empty vector with room for `len` elements, or `None` if the memory is not there. `try_reserve_exact`
/// does the same through a call that shows in the time of a short product.
#[inline(always)]
pub fn with_capacity<T>(len: usize) -> Option<Vec<T>> {
    let layout = Layout::array::<T>(len).ok()?;
    if layout.size() == 0 {
        return Some(Vec::new());
    }
    // SAFETY: the layout is not empty.
    let start = unsafe { alloc(layout) }.cast::<T>();
    // SAFETY: the global allocator gave this block for `len` elements, and none is claimed to be there.
    (!start.is_null()).then(|| unsafe { Vec::from_raw_parts(start, 0, len) })
}

/// `len` words of zero bits, or `None` if the memory is not there. Fresh pages come zeroed, so a long
/// buffer is not touched.
pub fn zeroed_words<E: Word>(len: usize) -> Option<Vec<E>> {
    const { assert_layout::<E>() };
    if len == 0 {
        return Some(Vec::new());
    }
    let layout = Layout::array::<E>(len).ok()?;
    // SAFETY: the layout is not empty.
    let start = unsafe { alloc_zeroed(layout) }.cast::<E>();
    // SAFETY: the global allocator gave this block for `len` elements, and any word is a valid `E`.
    (!start.is_null()).then(|| unsafe { Vec::from_raw_parts(start, len, len) })
}

/// One cache line. A slice of them can be viewed as vectors of any width.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C, align(64))]
pub struct Line([u64; 8]);

// SAFETY: eight words, and zero is a word.
unsafe impl Zeroable for Line {}
// SAFETY: `repr(C)` around 64 bytes of words, so the alignment adds no padding.
unsafe impl Pod for Line {}
