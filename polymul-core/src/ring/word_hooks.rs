//! What the rings whose elements are one word have in common.

/// Implements `Ring`'s slice operations by the vector engine that `self.engine()` returns.
macro_rules! engine_hooks {
    () => {
        #[inline]
        fn deinterleave<const K: usize>(
            &self,
            from: &[Self::Elem],
            mut classes: [&mut [Self::Elem]; K],
        ) {
            match &mut classes[..] {
                [even, odd] => {
                    self.engine().deinterleave(words(from), words_mut(even), words_mut(odd))
                }
                _ => $crate::algebra::scalar_deinterleave(self, from, classes),
            }
        }

        #[inline]
        fn interleave<const K: usize>(&self, classes: [&[Self::Elem]; K], to: &mut [Self::Elem]) {
            match classes[..] {
                [even, odd] => self.engine().interleave(words(even), words(odd), words_mut(to)),
                _ => $crate::algebra::scalar_interleave(classes, to),
            }
        }

        #[inline]
        fn reverse(&self, out: &mut [Self::Elem], values: &[Self::Elem]) {
            self.engine().reverse(words_mut(out), words(values));
        }

        #[inline]
        fn update(&self, out: &mut [Self::Elem], values: &[Self::Elem], mode: Mode) {
            self.engine().update(words_mut(out), words(values), mode);
        }

        fn combine(
            &self,
            out: &mut [Self::Elem],
            terms: &[$crate::simd::Term<'_, Self::Elem>],
            mode: Mode,
        ) {
            self.engine().combine(
                words_mut(out),
                terms.iter().map($crate::simd::WordTerm::from),
                0,
                mode,
            );
        }

        #[inline]
        fn mul_each(&self, out: &mut [Self::Elem], factors: &[Self::Elem]) {
            self.engine().mul_each(words_mut(out), words(factors));
        }
    };
}
pub(super) use engine_hooks;

/// Implements `Ring::with_workspace` by a workspace that each thread keeps: fresh pages cost more
/// than the arithmetic of a long product. One that has grown past `KEPT_BYTES` is freed.
macro_rules! thread_workspace {
    ($elem:ty) => {
        #[cfg(feature = "std")]
        #[inline]
        fn with_workspace<T>(&self, body: impl FnOnce(&mut Workspace<$elem>) -> T) -> T {
            std::thread_local! {
                static KEPT: core::cell::Cell<Option<alloc::boxed::Box<Workspace<$elem>>>> = const { core::cell::Cell::new(None) };
            }
            let mut workspace = KEPT.try_with(core::cell::Cell::take).ok().flatten().unwrap_or_default();
            let result = body(&mut workspace);
            if workspace.bytes() <= $crate::ring::word_hooks::KEPT_BYTES {
                // This fails only while the thread is ending.
                let _ = KEPT.try_with(|kept| kept.set(Some(workspace)));
            }
            result
        }
    };
}
pub(super) use thread_workspace;

#[cfg(feature = "std")]
pub const KEPT_BYTES: usize = 128 << 20;
