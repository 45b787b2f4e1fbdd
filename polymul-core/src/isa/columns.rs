//! Several slices that are walked together, with one bounds check for all.

use super::cast::{Word, words, words_mut};
use super::simd::Simd;

/// With `INSIDE`, a whole vector at `at` lies within every slice. Without, slices read as zero past their
/// ends, and stores there are dropped.
pub struct Columns<'a, S, E, const I: usize, const O: usize, const INSIDE: bool> {
    simd: S,
    inputs: [&'a [E]; I],
    outputs: [&'a mut [E]; O],
    at: usize,
    /// The length of the shortest slice.
    shortest: usize,
}

impl<'a, S: Simd, E: Word, const I: usize, const O: usize> Columns<'a, S, E, I, O, false> {
    #[inline(always)]
    pub fn new(simd: S, inputs: [&'a [E]; I], outputs: [&'a mut [E]; O]) -> Self {
        let mut shortest = if O == 0 { 0 } else { usize::MAX };
        for output in &outputs {
            shortest = shortest.min(output.len());
        }
        for input in inputs {
            shortest = shortest.min(input.len());
        }
        Self { simd, inputs, outputs, at: 0, shortest }
    }

    /// Calls `body` at each position where every slice has a whole vector, and returns the rest.
    #[inline(always)]
    pub fn while_inside(self, mut body: impl FnMut(&mut Columns<'a, S, E, I, O, true>)) -> Self {
        let Self { simd, inputs, outputs, at, shortest } = self;
        let mut inside = Columns::<_, _, I, O, true> { simd, inputs, outputs, at, shortest };
        while inside.at + S::LANES <= inside.shortest {
            body(&mut inside);
            inside.at += S::LANES;
        }
        Self {
            simd,
            inputs: inside.inputs,
            outputs: inside.outputs,
            at: inside.at,
            shortest: inside.shortest,
        }
    }

    /// Calls `body` at each position up to the end of the longest output.
    #[inline(always)]
    pub fn until_the_end(mut self, mut body: impl FnMut(&mut Self)) {
        let mut end = 0;
        for output in &self.outputs {
            end = end.max(output.len());
        }
        while self.at < end {
            body(&mut self);
            self.at += S::LANES;
        }
    }
}

impl<S: Simd, E: Word, const I: usize, const O: usize, const INSIDE: bool>
    Columns<'_, S, E, I, O, INSIDE>
{
    #[inline(always)]
    fn load_from(&self, slice: &[E]) -> S::Vector {
        if INSIDE {
            // SAFETY: `slice` is one of the columns, and `while_inside` lends a value with `INSIDE` only
            // while `at + LANES` is within the shortest of them.
            unsafe { words(slice).as_ptr().add(self.at).cast::<S::Vector>().read_unaligned() }
        } else {
            self.simd.load(words(slice), self.at as isize)
        }
    }

    #[inline(always)]
    pub fn load(&self, input: usize) -> S::Vector {
        self.load_from(self.inputs[input])
    }

    #[inline(always)]
    pub fn load_output(&self, output: usize) -> S::Vector {
        self.load_from(self.outputs[output])
    }

    #[inline(always)]
    pub fn store(&mut self, output: usize, value: S::Vector) {
        let slice = words_mut(self.outputs[output]);
        if INSIDE {
            // SAFETY: in bounds as in `load_from`, and the slice is borrowed mutably.
            unsafe { slice.as_mut_ptr().add(self.at).cast::<S::Vector>().write_unaligned(value) }
        } else {
            self.simd.store(slice, self.at as isize, value);
        }
    }
}
