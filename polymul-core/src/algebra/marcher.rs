//! A ring's way to run a march.

use crate::kernels::ResidueEngine;
use crate::march::March;

/// See the module.
pub struct Marcher<'a, E> {
    pub(crate) engine: ResidueEngine<'a>,
    pub(crate) words: fn(&mut [E]) -> &mut [u64],
}

impl<E> Marcher<'_, E> {
    /// Runs the stages on each block.
    #[inline]
    pub fn run(&self, arena: &mut [E], march: &March<'_>) {
        self.engine.march((self.words)(arena), march);
    }
}
