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
/// processors hundreds of cycles, and makes some emulators fault. So only `OnItsPage` is masked.
#[derive(Debug, PartialEq, Eq)]
pub enum Overhang {
    /// No lane is in the slice.
    Outside,
    /// Some lane is in the slice, and all are on one page.
    OnItsPage,
    /// Some lane is in the slice, and the vector spans two pages.
    AcrossPages,
}

impl Overhang {
    #[inline(always)]
    pub fn of<const LANES: usize>(words: &[u64], start: isize) -> Self {
        let last_lane = (start as usize).wrapping_add(LANES - 1);
        if words.is_empty() || last_lane >= words.len() + (LANES - 1) {
            Self::Outside
        } else if words.as_ptr().wrapping_offset(start).addr() % PAGE
            <= PAGE - size_of::<[u64; LANES]>()
        {
            Self::OnItsPage
        } else {
            Self::AcrossPages
        }
    }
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
            let words = &memory[first..][..len];
            let page = |index: isize| words.as_ptr().wrapping_offset(index).addr() / PAGE;
            for start in -20..20 {
                let inside = (start..start + 8).any(|index| (0..len as isize).contains(&index));
                let expected = match inside {
                    false => Overhang::Outside,
                    true if page(start) == page(start + 7) => Overhang::OnItsPage,
                    true => Overhang::AcrossPages,
                };
                assert_eq!(Overhang::of::<8>(words, start), expected);
            }
        }
    }
}
