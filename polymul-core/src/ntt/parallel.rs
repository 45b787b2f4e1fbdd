//! The one place that knows about threads.

/// Work on fewer bytes than this stays on its thread: handing it over costs more than it saves.
#[cfg(feature = "parallel")]
const MIN_BYTES: usize = 256 << 10;

/// Whether work on this many bytes is worth splitting.
#[inline]
#[cfg_attr(not(feature = "parallel"), expect(unused_variables))]
pub fn worth_splitting(bytes: usize) -> bool {
    #[cfg(feature = "parallel")]
    return bytes >= MIN_BYTES && rayon::current_num_threads() > 1;
    #[cfg(not(feature = "parallel"))]
    false
}

/// Runs both, on two threads if together they touch enough memory.
#[inline]
#[cfg_attr(not(feature = "parallel"), expect(unused_variables))]
pub fn join(bytes: usize, first: impl FnOnce() + Send, second: impl FnOnce() + Send) {
    #[cfg(feature = "parallel")]
    if worth_splitting(bytes) {
        rayon::join(first, second);
        return;
    }
    first();
    second();
}

/// Calls `body` on parts of equally long slices, with the index where the parts start.
#[inline]
pub fn for_chunks<T: Send, const N: usize>(
    slices: [&mut [T]; N],
    body: &(impl Fn(usize, [&mut [T]; N]) + Sync),
) {
    fn split<T: Send, const N: usize>(
        start: usize,
        slices: [&mut [T]; N],
        body: &(impl Fn(usize, [&mut [T]; N]) + Sync),
    ) {
        let (bytes, half) = (N * size_of_val(slices[0]), slices[0].len() / 2);
        if !worth_splitting(bytes) {
            return body(start, slices);
        }
        let mut pairs = slices.map(|slice| slice.split_at_mut(half));
        let (first, second) =
            (pairs.each_mut().map(|pair| core::mem::take(&mut pair.0)), pairs.map(|pair| pair.1));
        join(bytes, || split(start, first, body), || split(start + half, second, body));
    }
    if cfg!(feature = "parallel") { split(0, slices, body) } else { body(0, slices) }
}
