//! Parts of slices that are cut short at the end, where plain indexing would panic.

use core::ops::Range;

/// At most `len` terms from `start` on.
#[inline(always)]
pub fn view<E>(slice: &[E], start: usize, len: usize) -> &[E] {
    let rest = &slice[start.min(slice.len())..];
    &rest[..len.min(rest.len())]
}

/// At most `len` terms from `start` on.
#[inline(always)]
pub fn view_mut<E>(slice: &mut [E], start: usize, len: usize) -> &mut [E] {
    let start = start.min(slice.len());
    let len = len.min(slice.len() - start);
    &mut slice[start..][..len]
}

/// The parts of `slice` at the given ranges of units, which ascend and do not overlap. Parts past
/// the end are cut short.
#[inline]
pub fn carve<E, const N: usize>(
    mut slice: &mut [E],
    unit: usize,
    ranges: [Range<usize>; N],
) -> [&mut [E]; N] {
    let (mut parts, mut done) = (no_slices(), 0);
    for index in 0..N {
        let rest = view_mut(slice, (ranges[index].start - done) * unit, usize::MAX);
        (parts[index], slice) = rest.split_at_mut((ranges[index].len() * unit).min(rest.len()));
        done = ranges[index].end;
    }
    parts
}

/// Empty slices, to be replaced in a loop. That gives the compiler far less to do than `array::map`.
#[inline(always)]
pub fn no_slices<'a, E, const N: usize>() -> [&'a mut [E]; N] {
    core::array::from_fn(|_| Default::default())
}
