//! Where the series of a march lie in its arena.

use polymul_core::__private::march::BLOCK;
use polymul_core::{Error, Ring, Workspace};

/// The words before each series: zeros, or its first term if it is one term ahead. They keep the rest on cache lines.
const MARGIN: usize = 8;

/// Hands out the places, one after another.
pub struct Layout {
    /// The terms of a series, in whole blocks.
    pub len: usize,
    end: usize,
}

impl Layout {
    pub fn for_terms(len: usize) -> Self {
        Self { len: len.next_multiple_of(BLOCK), end: 0 }
    }

    #[inline]
    pub fn words(&mut self, count: usize) -> usize {
        let start = self.end + MARGIN;
        self.end = start + count.next_multiple_of(MARGIN);
        start
    }

    #[inline]
    pub fn series(&mut self) -> usize {
        self.words(self.len)
    }

    #[inline]
    pub fn block(&mut self) -> usize {
        self.words(BLOCK)
    }

    /// Lends `body` an arena of zeros.
    #[inline]
    pub fn with_arena<R: Ring>(
        &self,
        ring: &R,
        workspace: &mut Workspace<R::Elem>,
        body: impl FnOnce(&mut [R::Elem], &mut Workspace<R::Elem>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        workspace.with(ring, [self.end], |[arena], workspace| {
            arena.fill(ring.zero());
            body(arena, workspace)
        })
    }

    /// Copies at most `most` terms to a place.
    #[inline]
    pub fn load<E: Clone>(arena: &mut [E], place: usize, terms: &[E], most: usize) {
        let terms = &terms[..terms.len().min(most)];
        arena[place..][..terms.len()].clone_from_slice(terms);
    }

    /// Fills `out` from a place.
    #[inline]
    pub fn unload<E: Clone>(arena: &[E], place: usize, out: &mut [E]) {
        out.clone_from_slice(&arena[place..][..out.len()]);
    }
}
