//! The kernels modulo 2. They read only the lowest bit of a word, so their operands need not be reduced.
//!
//! A product packs 64 terms into a word, and multiplies the words without carries.

use super::sweeps::WordTerm;
use crate::isa::{Carryless, MAX_LANES, Simd, lanes};
use crate::operations::{Form, Mode, ProductRange};
use crate::slices::view;
use arrayvec::ArrayVec;

/// The terms in a word.
const BITS: usize = 64;

/// This many words of rows, and of results, are taken at a time.
const CHUNK: usize = 256;

/// The words of columns that those need.
const MAX_COLUMNS: usize = 2 * CHUNK + 1;

/// Any range of a product.
#[inline(always)]
pub fn product<S: Simd>(
    simd: S,
    carryless: Carryless,
    out: &mut [u64],
    product: ProductRange<'_, u64>,
    mode: Mode,
) {
    let ProductRange { a, b, lo, form } = product;
    let (lo, mut adds) = (lo.min(product.total()), mode != Mode::Set);
    for first_row in (0..a.len().max(1)).step_by(CHUNK * BITS) {
        let (mut rows, row_count) =
            (ArrayVec::<_, CHUNK>::new(), (CHUNK * BITS).min(a.len() - first_row));
        if form == Form::Reversed {
            for terms in a[..a.len() - first_row].rchunks(BITS).take(CHUNK) {
                rows.push(pack(simd, terms).reverse_bits() >> (BITS - terms.len()));
            }
        } else {
            push_packed(simd, &mut rows, &a[first_row..][..row_count]);
        }
        for (index, out) in out.chunks_mut(CHUNK * BITS).enumerate() {
            // The results that these rows reach, as degrees of their product with the columns that they meet.
            let first_degree = lo + index * CHUNK * BITS;
            let unreached = first_row.saturating_sub(first_degree).min(out.len());
            let first = first_degree.saturating_sub(first_row);
            let (out, first_column) = (&mut out[unreached..], first.saturating_sub(row_count));
            let mut columns = ArrayVec::<_, MAX_COLUMNS>::new();
            push_packed(
                simd,
                &mut columns,
                view(b, first_column, first + out.len() - first_column),
            );
            let packed = Packed { carryless, rows: &rows, columns: &columns };
            packed.hand_out(simd, out, first - first_column, adds);
        }
        adds = true;
    }
}

/// A product of packed operands.
struct Packed<'a> {
    carryless: Carryless,
    rows: &'a [u64],
    columns: &'a [u64],
}

impl Packed<'_> {
    /// The sum of the products of words whose indices add up to `index`.
    #[inline(always)]
    fn diagonal(&self, index: usize) -> u128 {
        let (first, end) =
            ((index + 1).saturating_sub(self.columns.len()), self.rows.len().min(index + 1));
        if first >= end {
            return 0;
        }
        self.carryless
            .dot(&self.rows[first..end], &self.columns[index + 1 - end..index + 1 - first])
    }

    /// Sets `out` to the terms from degree `lo` on, or adds those.
    #[inline(always)]
    fn hand_out<S: Simd>(&self, simd: S, out: &mut [u64], lo: usize, adds: bool) {
        let (first, skipped) = (lo / BITS, lo % BITS);
        let carried = if first > 0 { self.diagonal(first - 1) >> BITS } else { 0 };
        // Its low word is complete.
        let mut current = self.diagonal(first) ^ carried;
        for (index, out) in (first + 1..).zip(out.chunks_mut(BITS)) {
            let next = self.diagonal(index) ^ (current >> BITS);
            let two_words = next << BITS | u128::from(current as u64);
            unpack(simd, out, (two_words >> skipped) as u64, adds);
            current = next;
        }
    }
}

#[inline(always)]
fn push_packed<S: Simd, const N: usize>(simd: S, words: &mut ArrayVec<u64, N>, terms: &[u64]) {
    let (whole, rest) = terms.as_chunks::<BITS>();
    for terms in whole {
        words.push(pack(simd, terms));
    }
    if !rest.is_empty() {
        words.push(pack(simd, rest));
    }
}

/// At most a word's terms.
#[inline(always)]
fn pack<S: Simd>(simd: S, terms: &[u64]) -> u64 {
    let (mut spread, mut word) = (simd.zero(), 0);
    for vector in (0..terms.len().div_ceil(S::LANES)).rev() {
        let bits = simd.and(simd.load(terms, (vector * S::LANES) as isize), simd.splat(1));
        spread = simd.add(simd.shl(spread, S::LANES as u32), bits);
    }
    for (lane, bits) in lanes(&spread).iter().enumerate() {
        word |= bits << lane;
    }
    word
}

#[inline(always)]
fn unpack<S: Simd>(simd: S, out: &mut [u64], word: u64, adds: bool) {
    const LANE_BITS: [u64; MAX_LANES] = [1, 2, 4, 8, 16, 32, 64, 128];
    let (one, mut rest) = (simd.splat(1), simd.splat(word));
    for at in (0..out.len() as isize).step_by(S::LANES) {
        let old = if adds { simd.load(out, at) } else { simd.zero() };
        let sum = simd.add_if_less(old, one, simd.zero(), simd.and(rest, simd.load(&LANE_BITS, 0)));
        simd.store(out, at, simd.and(sum, one));
        rest = simd.shr(rest, S::LANES as u32);
    }
}

/// A sum of a few rows, whose weights are not read. It is not worth packing them.
#[inline(always)]
pub fn add_up(out: &mut [u64], rows: &[WordTerm<'_>], mode: Mode) {
    let mut adds = mode != Mode::Set;
    if rows.is_empty() && !adds {
        out.fill(0);
    }
    for pair in rows.chunks(2) {
        // A row without a partner stands in for one, under an empty mask.
        let (first, second, mask) = (pair[0], pair[pair.len() - 1], pair.len() as u64 - 1);
        let start = (-first.start.min(second.start)).clamp(0, out.len() as isize);
        let end = first.end().min(second.end()).clamp(start, out.len() as isize);
        for at in (0..start).chain(end..out.len() as isize) {
            let old = if adds { out[at as usize] } else { 0 };
            out[at as usize] = old ^ (first.at(at) & 1) ^ (second.at(at) & mask);
        }
        let inside = out[start as usize..end as usize].iter_mut();
        let terms = inside.zip(first.values_from(start)).zip(second.values_from(start));
        for ((out, first), second) in terms {
            *out = if adds { *out } else { 0 } ^ (first & 1) ^ (second & mask);
        }
        adds = true;
    }
}

/// `out[i] = (i + 1) * values[i]`.
#[inline(always)]
pub fn times_counts<S: Simd>(simd: S, out: &mut [u64], values: &[u64]) {
    let counts = simd.repeat(&[1, 0]);
    for at in (0..out.len() as isize).step_by(S::LANES) {
        simd.store(out, at, simd.and(simd.load(values, at), counts));
    }
}
