//! Whether words stay below a bound.

use crate::isa::Simd;

/// It counts the words that do not. Most instruction sets would wait several cycles for each step of a running maximum.
pub struct BoundCheck<S: Simd> {
    simd: S,
    largest_allowed: S::Vector,
    /// Negated.
    faults: S::Vector,
}

impl<S: Simd> BoundCheck<S> {
    /// The bound is not zero.
    #[inline(always)]
    pub fn below(simd: S, bound: u64) -> Self {
        Self { simd, largest_allowed: simd.splat(bound - 1), faults: simd.zero() }
    }

    #[inline(always)]
    pub fn see(&mut self, words: S::Vector) {
        let minus_one = self.simd.splat(u64::MAX);
        self.faults = self.simd.add_if_less(self.faults, minus_one, self.largest_allowed, words);
    }

    #[inline(always)]
    pub fn holds(&self) -> bool {
        self.simd.largest(self.faults) == 0
    }
}
