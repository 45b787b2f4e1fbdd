//! What the x86-64 instruction sets share. Without SSE2, as in a kernel, there are no vector registers.

#![cfg(all(target_arch = "x86_64", target_feature = "sse2"))]

/// Whether the processor has all of these features.
macro_rules! has_features {
    ($($feature:tt),*) => {{
        #[cfg(feature = "std")]
        let present = $(std::arch::is_x86_feature_detected!($feature))&&*;
        #[cfg(not(feature = "std"))]
        let present = cfg!(all($(target_feature = $feature),*));
        present
    }};
}
pub(super) use has_features;

/// No page is smaller.
const PAGE: usize = 4096;

/// Whether every lane of the vector at `start` is on a page that holds some of `words`.
///
/// A masked access ignores the lanes that are off, but not for free: on an unmapped page it takes some
/// processors hundreds of cycles, and makes some emulators fault. So only such a vector is masked.
#[inline]
pub fn is_on_its_pages<const LANES: usize>(words: &[u64], start: isize) -> bool {
    // All but the last line depend on the slice alone, and leave the caller's loop.
    let bounds = words.as_ptr_range();
    let first_page = bounds.start.addr() / PAGE * PAGE;
    let bytes = bounds.end.addr().wrapping_add(PAGE - 1).wrapping_sub(first_page) / PAGE * PAGE;
    let starts = if words.is_empty() { 0 } else { bytes - (size_of::<[u64; LANES]>() - 1) };
    bounds.start.wrapping_offset(start).addr().wrapping_sub(first_page) < starts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_masked_vector_touches_only_pages_of_the_slice() {
        let memory = alloc::vec![0u64; 3 * PAGE / 8];
        let boundary = memory.as_ptr().align_offset(PAGE) + PAGE / 8;
        for (first, len) in
            (boundary - 20..boundary + 20).flat_map(|first| (0..12).map(move |len| (first, len)))
        {
            let (words, indices) = (&memory[first..][..len], 0..len as isize);
            let page = |index: isize| words.as_ptr().wrapping_offset(index).addr() / PAGE;
            let shares_a_page =
                |lane: isize| indices.clone().any(|index| page(index) == page(lane));
            for start in -30..30 {
                assert_eq!(
                    is_on_its_pages::<8>(words, start),
                    (start..start + 8).all(shares_a_page)
                );
            }
        }
    }
}
