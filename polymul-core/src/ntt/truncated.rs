//! Transforms that compute only the first values of the spectrum (van der Hoeven's truncated Fourier
//! transform), so that their cost follows the length and not the next power of two.
//!
//! `evaluate` and `interpolate` serve a plain product, whose high coefficients are zero. `extend`
//! and `collapse` are their transposes and serve a middle product, whose result does not depend on
//! how the long operand goes on: it is continued so that the rest of its spectrum is zero.
//!
//! Lengths count vectors, and `wanted` is a multiple of `LEAF`. Each function walks down the one
//! path of blocks that straddle `wanted`, and hands the whole blocks beside it to `transform`.

use super::butterflies::{LEAF, Levels, transform, transform_low_half};
use super::parallel::{for_chunks, join};
use super::passes::{merge, split};
use super::pointwise::Times;
use super::roots::twiddle;
use crate::isa::Simd;
use crate::kernels::{CACHED_BYTES, Field, Twiddle, Vector};
use crate::word::Modulus;

#[derive(Clone, Copy)]
pub struct Truncated<'a, F: Field> {
    /// What the inverse transforms multiply by first.
    pub times: Times<&'a [Vector<F>]>,
    pub field: F,
    pub levels: Levels<'a>,
    pub prime: &'a Modulus,
}

/// The constants of one block: its root w, the inverse of w, and 1/2.
#[derive(Clone, Copy)]
struct Block<V> {
    root: Twiddle<V>,
    inverse_root: Twiddle<V>,
    half: Twiddle<V>,
}

/// Replaces each pair `$x`, `$y` of two slices by `$body`.
macro_rules! pairs {
    ($self:ident, $index:expr, $low:expr, $high:expr, |$block:pat_param, $x:pat_param, $y:pat_param| $body:expr) => {
        $self.pairs(
            $index,
            $low,
            $high,
            #[inline(always)]
            |$block: Block<Vector<F>>, $x, $y| $body,
        )
    };
}

impl<F: Field> Truncated<'_, F> {
    #[inline(always)]
    fn pairs(
        self,
        index: usize,
        low: &mut [Vector<F>],
        high: &mut [Vector<F>],
        body: impl Fn(Block<Vector<F>>, Vector<F>, Vector<F>) -> [Vector<F>; 2] + Sync,
    ) {
        let Self { field, levels: Levels { tables, .. }, prime, .. } = self;
        if low.is_empty() {
            return;
        }
        for_chunks([low, high], &|_, [low, high]| {
            field.simd().enter(
                #[inline(always)]
                || {
                    let (root, inverse_root) = (
                        tables.forward.fine.get(field, index),
                        tables.inverse.fine.get(field, index),
                    );
                    let block = Block {
                        root,
                        inverse_root,
                        half: twiddle(field, prime, prime.value.div_ceil(2)),
                    };
                    for (x, y) in low.iter_mut().zip(high) {
                        [*x, *y] = body(block, *x, *y);
                    }
                },
            );
        });
    }

    #[inline(always)]
    fn add(self, a: Vector<F>, b: Vector<F>) -> Vector<F> {
        self.field.tighten(self.field.sum(a, b))
    }

    #[inline(always)]
    fn sub(self, a: Vector<F>, b: Vector<F>) -> Vector<F> {
        self.field.tighten(self.field.difference(a, b))
    }

    fn forward(self, block: &mut [Vector<F>], index: usize) {
        transform::<F, true>(self.field, self.levels, block, index, Times::One);
    }

    fn inverse(self, block: &mut [Vector<F>], index: usize) {
        transform::<F, false>(self.field, self.levels, block, index, self.times);
    }

    /// The first `wanted` values, canonical, from `filled` loose coefficients. What lies past those
    /// counts as zero and is not read.
    pub fn evaluate(self, block: &mut [Vector<F>], index: usize, filled: usize, wanted: usize) {
        let (len, half, field, bytes) =
            (block.len(), block.len() / 2, self.field, size_of_val(block));
        if wanted == 0 {
            return;
        } else if len == LEAF || (wanted == len && 8 * filled > 7 * len) {
            bytemuck::fill_zeroes(&mut block[filled..]);
            return self.forward(block, index);
        } else if wanted == len && bytes > CACHED_BYTES && filled <= half && 8 * filled > 7 * half {
            bytemuck::fill_zeroes(&mut block[filled..half]);
            return transform_low_half(field, self.levels, block, index);
        }
        let (low, high) = block.split_at_mut(half);
        let (paired, filled) = (filled.saturating_sub(half), filled.min(half));
        pairs!(
            self,
            index,
            &mut low[..paired],
            &mut high[..paired],
            |block, x, y| split::<F, true>(field, x, y, block.root)
        );
        if wanted > half {
            pairs!(self, index, &mut low[paired..filled], &mut high[paired..filled], |_, x, _| [
                x, x
            ]);
        }
        join(
            bytes,
            || self.evaluate(low, 2 * index, filled, wanted.min(half)),
            || self.evaluate(high, 2 * index + 1, filled, wanted.saturating_sub(half)),
        );
    }

    /// The first `wanted` coefficients times the block's length, from as many values. The rest of the
    /// block holds the other coefficients, scaled likewise, or with `zero_tail` is not read and counts
    /// as zero. Tight to tight.
    pub fn interpolate(
        self,
        block: &mut [Vector<F>],
        index: usize,
        wanted: usize,
        zero_tail: bool,
    ) {
        let (half, field) = (block.len() / 2, self.field);
        if wanted == block.len() {
            return self.inverse(block, index);
        } else if wanted == 0 {
            return;
        }
        let (low, high) = block.split_at_mut(half);
        if wanted >= half {
            let known = wanted - half;
            self.inverse(low, 2 * index);
            if zero_tail {
                pairs!(self, index, &mut low[known..], &mut high[known..], |_, u, _| [
                    self.add(u, u),
                    u
                ]);
            } else {
                pairs!(self, index, &mut low[known..], &mut high[known..], |block, u, y| {
                    let v = self.sub(u, field.mul(y, block.root));
                    [self.add(u, v), v]
                });
            }
            self.interpolate(high, 2 * index + 1, known, false);
            pairs!(self, index, &mut low[..known], &mut high[..known], |block, u, v| merge::<
                F,
                true,
            >(
                field,
                u,
                v,
                block.inverse_root
            ));
        } else {
            if zero_tail {
                bytemuck::fill_zeroes(&mut low[wanted..]);
                bytemuck::fill_zeroes(high);
            }
            pairs!(self, index, &mut low[wanted..], &mut high[wanted..], |block, x, y| {
                [field.mul(field.sum(x, field.mul(y, block.root)), block.half), y]
            });
            self.interpolate(low, 2 * index, wanted, false);
            pairs!(self, index, &mut low[..wanted], &mut high[..wanted], |block, u, y| [
                self.sub(self.add(u, u), field.mul(y, block.root)),
                y
            ]);
        }
    }

    /// The first `wanted` values, canonical, of the polynomial that starts with `wanted` loose
    /// coefficients and whose other values are zero. With `tail`, the rest of the block gets that
    /// polynomial's other coefficients, tight.
    pub fn extend(self, block: &mut [Vector<F>], index: usize, wanted: usize, tail: bool) {
        let (half, field) = (block.len() / 2, self.field);
        if wanted == block.len() {
            return self.forward(block, index);
        } else if wanted == 0 {
            return bytemuck::fill_zeroes(block);
        }
        let (low, high) = block.split_at_mut(half);
        if wanted >= half {
            let known = wanted - half;
            pairs!(self, index, &mut low[..known], &mut high[..known], |block, x, y| split::<
                F,
                true,
            >(
                field, x, y, block.root
            ));
            self.extend(high, 2 * index + 1, known, true);
            pairs!(self, index, &mut low[known..], &mut high[known..], |block, x, v| {
                let x = field.tighten(x);
                let product = self.sub(x, v);
                [
                    field.sum(x, product),
                    if tail { field.mul(product, block.inverse_root) } else { v },
                ]
            });
            self.forward(low, 2 * index);
        } else {
            pairs!(self, index, &mut low[..wanted], &mut high[..wanted], |block, x, _| {
                let x = field.tighten(x);
                [field.sum(x, x), field.mul(x, block.inverse_root)]
            });
            self.extend(low, 2 * index, wanted, true);
            pairs!(self, index, &mut low[wanted..], &mut high[wanted..], |block, u, _| {
                let x = field.mul(u, block.half);
                [x, field.mul(x, block.inverse_root)]
            });
        }
    }

    /// All coefficients times the block's length, from `wanted` values; the other values count as
    /// zero and are not read. Tight to tight.
    pub fn collapse(self, block: &mut [Vector<F>], index: usize, wanted: usize) {
        let (half, field, bytes) = (block.len() / 2, self.field, size_of_val(block));
        if wanted == block.len() {
            return self.inverse(block, index);
        }
        let (low, high) = block.split_at_mut(half);
        if wanted > half {
            join(
                bytes,
                || self.inverse(low, 2 * index),
                || self.collapse(high, 2 * index + 1, wanted - half),
            );
            pairs!(self, index, low, high, |block, u, v| merge::<F, true>(
                field,
                u,
                v,
                block.inverse_root
            ));
        } else {
            self.collapse(low, 2 * index, wanted);
            pairs!(self, index, low, high, |block, u, _| [u, field.mul(u, block.inverse_root)]);
        }
    }
}
