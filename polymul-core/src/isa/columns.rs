//! Several slices that are walked together, with one bounds check for all.

use super::cast::{Word, words, words_mut};
use super::simd::{Simd, lanes, load_outlined, store_outlined};
use crate::slices::{view, view_mut};

/// With `INSIDE`, a whole vector at `at` lies within every slice. Without, slices read as zero past their
/// ends, and stores there are dropped.
pub struct Columns<'a, S, E, const I: usize, const O: usize, const INSIDE: bool> {
    simd: S,
    inputs: [&'a [E]; I],
    outputs: [&'a mut [E]; O],
    at: usize,
    /// The length of the shortest slice.
    shortest: usize,
    /// The length of the longest output.
    end: usize,
}

struct Extent {
    shortest: usize,
    end: usize,
}

impl Extent {
    #[inline]
    fn of<E>(inputs: &[&[E]], outputs: &[&mut [E]]) -> Self {
        let end = outputs.iter().fold(0, |end, output| output.len().max(end));
        let shortest = outputs.iter().fold(end, |shortest, output| output.len().min(shortest));
        Self {
            shortest: inputs.iter().fold(shortest, |shortest, input| input.len().min(shortest)),
            end,
        }
    }
}

impl<'a, S: Simd, E: Word, const I: usize, const O: usize> Columns<'a, S, E, I, O, false> {
    #[inline(always)]
    pub fn new(simd: S, inputs: [&'a [E]; I], outputs: [&'a mut [E]; O]) -> Self {
        let Extent { shortest, end } = Extent::of(&inputs, &outputs);
        Self { simd, inputs, outputs, at: 0, shortest, end }
    }

    /// Calls `body` at each position where every slice has a whole vector, and returns the rest.
    #[inline(always)]
    pub fn while_inside(self, mut body: impl FnMut(&mut Columns<'a, S, E, I, O, true>)) -> Self {
        let Self { simd, inputs, outputs, at, shortest, end } = self;
        let mut inside = Columns::<_, _, I, O, true> { simd, inputs, outputs, at, shortest, end };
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
            end: inside.end,
        }
    }

    /// Calls `body` at each position up to the end of the longest output.
    #[inline(always)]
    pub fn until_the_end(mut self, mut body: impl FnMut(&mut Self)) {
        while self.at < self.end {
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
            match view(words(slice), self.at, S::LANES) {
                [] => self.simd.zero(),
                whole if whole.len() == S::LANES => {
                    bytemuck::pod_read_unaligned(bytemuck::cast_slice(whole))
                }
                last => load_outlined(last, 0),
            }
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
            match view_mut(slice, self.at, S::LANES) {
                [] => {}
                whole if whole.len() == S::LANES => whole.copy_from_slice(lanes(&value)),
                last => store_outlined(last, 0, &value),
            }
        }
    }
}
