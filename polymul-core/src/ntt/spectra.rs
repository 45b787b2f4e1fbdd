//! The operations of a plan between its spectra.

use super::plan::{Plan, each_prime, vectors, vectors_mut};
use super::pointwise;
use crate::isa::Line;
use crate::kernels::{Field, MAX_PRODUCTS, format_of, with_field};
use arrayvec::ArrayVec;

impl Plan<'_> {
    /// `convolve_spectra` takes this many lines of each spectrum at a time. No part is shorter.
    pub(crate) const TILE: usize = Self::MIN_LEN / 16;

    /// Sets `out` to a sum of products of spectra, or with `add` adds that to a sum already there.
    pub fn sum_products<'b>(
        &self,
        out: &mut [Line],
        pairs: impl Iterator<Item = [&'b [Line]; 2]>,
        mut add: bool,
    ) {
        let mut pairs = pairs.peekable();
        while !add || pairs.peek().is_some() {
            self.sum_batch(
                out,
                &pairs.by_ref().take(MAX_PRODUCTS).collect::<ArrayVec<_, MAX_PRODUCTS>>(),
                add,
            );
            add = true;
        }
    }

    fn sum_batch(&self, out: &mut [Line], pairs: &[[&[Line]; 2]], add: bool) {
        each_prime!(self, out, |index, _, field, part| {
            let parts =
                pairs.iter().map(|pair| pair.map(|spectrum| self.part(field, spectrum, index)));
            pointwise::sum_products(
                field,
                part,
                &parts.collect::<ArrayVec<_, MAX_PRODUCTS>>(),
                add,
            );
        });
    }

    /// Doubles a sum of products.
    pub fn double(&self, out: &mut [Line]) {
        each_prime!(self, out, |_, _, field, part| pointwise::add(field, part, None, false));
    }

    /// Adds `other` turned by half a period, which is the first level's 1 and -1. For
    /// two sums of products, this puts `other`'s high half under `out`'s low half.
    pub fn add_turned(&self, out: &mut [Line], other: &[Line]) {
        each_prime!(self, out, |index, _, field, part| {
            let (low, high) = part.split_at_mut(part.len() / 2);
            let (other_low, other_high) = self.part(field, other, index).split_at(low.len());
            pointwise::add(field, low, Some(other_low), false);
            pointwise::add(field, high, Some(other_high), true);
        });
    }

    /// After `inverse`, copies the coefficients whose label is `wanted`.
    pub(crate) fn copy_where(&self, to: &mut [Line], from: &[Line], labels: &[u8], wanted: u8) {
        fn copy<T: bytemuck::Pod>(to: &mut [Line], from: &[Line], labels: &[u8], wanted: u8) {
            let (to, from): (&mut [T], &[T]) =
                (bytemuck::cast_slice_mut(to), bytemuck::cast_slice(from));
            for ((to, &from), &label) in to.iter_mut().zip(from).zip(labels) {
                *to = if label == wanted { from } else { *to };
            }
        }
        let has_words = self.part_lines() * size_of::<Line>() == self.period() * size_of::<u64>();
        for (to, from) in to.chunks_mut(self.part_lines()).zip(from.chunks(self.part_lines())) {
            if has_words {
                copy::<u64>(to, from, labels, wanted)
            } else {
                copy::<u32>(to, from, labels, wanted)
            }
        }
    }

    /// How far apart spectra of this size are in a list. Without the gap, their tiles would share a set of the cache.
    pub(crate) fn list_stride(lines: usize) -> usize {
        lines + Self::TILE
    }

    /// Replaces a list of spectra by its cyclic convolution with another. It goes by tiles, so that each
    /// spectrum is read from memory once; `tiles` has room for one of each.
    pub(crate) fn convolve_spectra(&self, lefts: &mut [Line], rights: &[Line], tiles: &mut [Line]) {
        let stride = Self::list_stride(self.lines());
        for at in (0..self.lines()).step_by(Self::TILE) {
            let prime = self.prime(at / self.part_lines());
            let values_before = at % self.part_lines()
                * (size_of::<Line>() / size_of::<u64>())
                * format_of(self.isa, &prime.constants).per_word();
            if values_before >= self.period() {
                continue;
            }
            with_field!(self.isa, &prime.constants, |field| {
                convolve_tiles(field, tiles, [&lefts[at..], &rights[at..]], stride);
            });
            for (left, tile) in lefts[at..].chunks_mut(stride).zip(tiles.chunks(Self::TILE)) {
                left[..Self::TILE].copy_from_slice(tile);
            }
        }
    }
}

/// The tiles of each list are `stride` lines apart.
fn convolve_tiles<F: Field>(
    field: F,
    out: &mut [Line],
    [lefts, rights]: [&[Line]; 2],
    stride: usize,
) {
    let count = out.len() / Plan::TILE;
    for (index, out) in out.chunks_mut(Plan::TILE).enumerate() {
        let pair = |left: usize| {
            let right = if left <= index { index - left } else { index + count - left };
            [&lefts[left * stride..], &rights[right * stride..]]
                .map(|list| vectors(field, &list[..Plan::TILE]))
        };
        for first in (0..count).step_by(MAX_PRODUCTS) {
            let pairs: ArrayVec<_, MAX_PRODUCTS> =
                (first..count.min(first + MAX_PRODUCTS)).map(pair).collect();
            pointwise::sum_products(field, vectors_mut(field, out), &pairs, first > 0);
        }
    }
}
