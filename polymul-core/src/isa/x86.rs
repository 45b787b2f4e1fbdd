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

/// Defines methods of a token as calls of its intrinsics.
macro_rules! intrinsics {
    ($($visibility:vis fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty = $body:expr;)*) => {$(
        #[inline(always)]
        $visibility fn $name(self, $($argument: $type),*) -> $result {
            // SAFETY: `self` is the proof that the processor has the instructions, and those that
            // are wrapped this way touch no memory.
            unsafe { $body }
        }
    )*};
}
pub(super) use intrinsics;

/// No page is smaller.
const PAGE: usize = 4096;

/// Where a vector that is not wholly inside a slice lies.
///
/// A masked access ignores the lanes that are off, but not for free: on an unmapped page it takes some
/// processors hundreds of cycles, and makes some emulators fault. So only `OnItsPages` is masked.
#[derive(Debug, PartialEq, Eq)]
pub enum Overhang {
    /// Every lane is on a page that holds some of the slice.
    OnItsPages,
    /// That is not so, and no lane is in the slice.
    Outside,
    /// Some lanes are in the slice, and some on another page.
    OntoAnotherPage,
}

impl Overhang {
    #[inline(always)]
    pub fn of<const LANES: usize>(words: &[u64], start: isize) -> Self {
        // All but the last step of the first test depend on the slice alone, and leave the caller's loop.
        let bounds = words.as_ptr_range();
        let first_page = bounds.start.addr() / PAGE * PAGE;
        let bytes = bounds.end.addr().wrapping_add(PAGE - 1).wrapping_sub(first_page) / PAGE * PAGE;
        let starts = if words.is_empty() { 0 } else { bytes - (size_of::<[u64; LANES]>() - 1) };
        if bounds.start.wrapping_offset(start).addr().wrapping_sub(first_page) < starts {
            return Self::OnItsPages;
        }
        rarely();
        let last_lane = (start as usize).wrapping_add(LANES - 1);
        let is_outside = words.is_empty() || last_lane >= words.len() + (LANES - 1);
        if is_outside { Self::Outside } else { Self::OntoAnotherPage }
    }
}

#[cold]
#[inline(always)]
fn rarely() {}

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
            let is_on_its_pages =
                |lane: isize| indices.clone().any(|index| page(index) == page(lane));
            for start in -30..30 {
                let expected = if (start..start + 8).all(is_on_its_pages) {
                    Overhang::OnItsPages
                } else if (start..start + 8).any(|lane| indices.contains(&lane)) {
                    Overhang::OntoAnotherPage
                } else {
                    Overhang::Outside
                };
                assert_eq!(Overhang::of::<8>(words, start), expected);
            }
        }
    }
}
