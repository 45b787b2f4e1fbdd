//! An operand's planes, in memory.

use super::tiles::Words;
use super::{LANES, Planar, Vector};
use crate::isa::Simd;
use crate::kernels::lanewise::Lanewise;
use crate::kernels::marching::vector_of;
use arrayvec::ArrayVec;
use core::ops::Range;

/// At most N vectors of terms, from term `first` on.
pub struct Split<K: Planar<P>, const P: usize, const N: usize> {
    kernel: K,
    first: isize,
    planes: [ArrayVec<Vector<K>, N>; P],
}

impl<K: Planar<P>, const P: usize, const N: usize> Split<K, P, N> {
    #[inline(always)]
    pub fn new(kernel: K) -> Self {
        // A constant here would be copied in whole.
        Self { kernel, first: 0, planes: core::array::from_fn(|_| ArrayVec::new()) }
    }

    #[inline(always)]
    pub fn restart(&mut self, first: isize) {
        self.first = first;
        for plane in &mut self.planes {
            plane.clear();
        }
    }

    #[inline(always)]
    pub fn push(&mut self, terms: Vector<K>) {
        for (plane, vector) in self.planes.iter_mut().zip(self.kernel.split(terms)) {
            plane.push(vector);
        }
    }

    /// Appends zeros, at least up to term `end`.
    #[inline(always)]
    pub fn pad_to(&mut self, end: isize) {
        let vectors = ((end - self.first) as usize).div_ceil(LANES);
        for _ in self.planes[0].len()..vectors {
            for plane in &mut self.planes {
                plane.push(self.kernel.arithmetic().simd().zero());
            }
        }
    }

    /// Appends terms, and zeros to the end of their last vector.
    #[inline(always)]
    pub fn extend(&mut self, terms: &[u64]) {
        let (vectors, rest) = terms.as_chunks::<LANES>();
        for vector in vectors {
            self.push(vector_of::<K::Simd>(vector));
        }
        if !rest.is_empty() {
            self.push(self.kernel.arithmetic().simd().load_partial(rest, 0));
        }
    }

    #[inline(always)]
    pub fn terms(&self, range: Range<isize>) -> Words<'_, P> {
        let range = (range.start - self.first) as usize..(range.end - self.first) as usize;
        let mut words = [&[][..]; P];
        for (words, plane) in words.iter_mut().zip(&self.planes) {
            *words = &bytemuck::cast_slice(plane)[range.clone()];
        }
        words
    }
}
