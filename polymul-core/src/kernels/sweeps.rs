//! Single sweeps over slices: combinations with run-time weights, pointwise products, decimation.

use super::accumulator::{Accumulator, Planes, with_product};
use super::bound_check::BoundCheck;
use super::lanewise::{Lanewise, ModularLanes};
use crate::isa::{MAX_LANES, Simd, Word, word, words};
use crate::operations::{Mode, Term};
use crate::word::Modulus;
use arrayvec::ArrayVec;

/// A [`Term`] on plain words, so that the sweep is compiled once for all coefficient types.
#[derive(Clone, Copy)]
pub struct WordTerm<'a> {
    pub weight: u64,
    pub values: &'a [u64],
    pub start: isize,
}

impl<'a, E: Word> From<&Term<'a, E>> for WordTerm<'a> {
    fn from(term: &Term<'a, E>) -> Self {
        Self { weight: word(term.weight), values: words(term.values), start: term.start }
    }
}

impl<'a> WordTerm<'a> {
    /// The value at an index of the result.
    #[inline(always)]
    pub fn at(&self, index: isize) -> u64 {
        self.values.get((self.start + index) as usize).copied().unwrap_or(0)
    }

    /// The values from that index on; none if they start later.
    #[inline(always)]
    pub fn values_from(&self, index: isize) -> &'a [u64] {
        self.values.get((self.start + index) as usize..).unwrap_or_default()
    }

    /// The index of the result at which the values end.
    #[inline(always)]
    pub fn end(&self) -> isize {
        (self.values.len() as isize).saturating_sub(self.start)
    }
}

/// The most terms that one sweep combines.
pub const MAX_TERMS: usize = 16;

#[inline(always)]
pub fn combine<S: Simd, K: Accumulator<Simd = S>>(
    kernel: K,
    out: &mut [u64],
    terms: &[WordTerm<'_>],
    mode: Mode,
) {
    let simd = kernel.arithmetic().simd();
    let mut weights = ArrayVec::<Planes<S>, MAX_TERMS>::new();
    let (len, step) = (out.len() as isize, 2 * S::LANES as isize);
    // Within this range every term has its values, so no load needs a test.
    let (mut first, mut end) = (0, len);
    for term in terms {
        weights.push(kernel.weight(term.weight));
        first = term.start.saturating_neg().max(first);
        end = term.end().min(end);
    }
    // Two vectors at a time, which halves the work of walking the terms.
    for at in (0..len).step_by(step as usize) {
        let mut sums = [<K::Sum as bytemuck::Zeroable>::zeroed(); 2];
        let is_inside = at >= first && at + step <= end;
        for (terms, weights) in terms.chunks(S::LANES).zip(weights.chunks(S::LANES)) {
            let mut running = [kernel.open(sums[0]), kernel.open(sums[1])];
            for (term, &weight) in terms.iter().zip(weights) {
                let start = term.start.wrapping_add(at);
                let values = if is_inside {
                    bytemuck::pod_read_unaligned(bytemuck::cast_slice(
                        &term.values[start as usize..][..step as usize],
                    ))
                } else if start >= term.values.len() as isize {
                    continue;
                } else {
                    load_pair(simd, term.values, start)
                };
                let [low, high]: [S::Vector; 2] = values;
                running = [
                    kernel.add_weighted(running[0], weight, low),
                    kernel.add_weighted(running[1], weight, high),
                ];
            }
            sums = [kernel.close(running[0]), kernel.close(running[1])];
        }
        kernel.arithmetic().update(out, at, kernel.reduce_weighted(sums[0]), mode);
        if at + step / 2 < len {
            kernel.arithmetic().update(out, at + step / 2, kernel.reduce_weighted(sums[1]), mode);
        }
    }
}

#[inline(always)]
fn load_pair<S: Simd>(simd: S, words: &[u64], start: isize) -> [S::Vector; 2] {
    [simd.load(words, start), simd.load(words, start.wrapping_add(S::LANES as isize))]
}

/// `out[i] *= factors[i]`; unless `is_exact`, times a unit that depends only on the kernel.
#[inline(always)]
pub fn mul_each<S: Simd, K: Accumulator<Simd = S>>(
    kernel: K,
    out: &mut [u64],
    factors: &[u64],
    is_exact: bool,
) {
    let simd = kernel.arithmetic().simd();
    for at in (0..out.len() as isize).step_by(S::LANES) {
        let (left, right) = (simd.load(factors, at), simd.load(out, at));
        let left = if is_exact { kernel.prescale(left) } else { left };
        simd.store(out, at, reduced_product(kernel, left, right));
    }
}

#[inline(always)]
fn reduced_product<S: Simd, K: Accumulator<Simd = S>>(
    kernel: K,
    a: S::Vector,
    b: S::Vector,
) -> S::Vector {
    kernel.reduce(with_product(kernel, bytemuck::Zeroable::zeroed(), a, b))
}

/// `out[i] = (i + 1) * values[i]`, for residues.
#[inline(always)]
pub fn times_counts<S: Simd, K: Accumulator<Simd = S>>(
    kernel: K,
    out: &mut [u64],
    values: &[u64],
    modulus: &Modulus,
) {
    const COUNTS: [u64; MAX_LANES] = [1, 2, 3, 4, 5, 6, 7, 8];
    let (arithmetic, simd) = (kernel.arithmetic(), kernel.arithmetic().simd());
    let first = if modulus.value > MAX_LANES as u64 {
        COUNTS
    } else {
        COUNTS.map(|count| modulus.reduce(count))
    };
    let (mut counts, leap) =
        (kernel.prescale(simd.load(&first, 0)), kernel.prescale(simd.splat(first[S::LANES - 1])));
    for at in (0..out.len() as isize).step_by(S::LANES) {
        simd.store(out, at, reduced_product(kernel, counts, simd.load(values, at)));
        counts = arithmetic.add(counts, leap);
    }
}

/// Sets, adds or subtracts `values`, which read as zero past their end.
#[inline(always)]
pub fn update<S: Simd>(arithmetic: impl Lanewise<S>, out: &mut [u64], values: &[u64], mode: Mode) {
    let (out, beyond) = out.split_at_mut(values.len().next_multiple_of(S::LANES).min(out.len()));
    if mode == Mode::Set && !beyond.is_empty() {
        beyond.fill(0);
    }
    for at in (0..out.len() as isize).step_by(S::LANES) {
        arithmetic.update(out, at, arithmetic.simd().load(values, at), mode);
    }
}

#[inline(always)]
pub fn fill_progression<S: Simd>(
    simd: S,
    out: &mut [u64],
    modulus: &Modulus,
    first: u64,
    step: u64,
) {
    const INDICES: [u64; MAX_LANES] = [0, 1, 2, 3, 4, 5, 6, 7];
    let leap = modulus.mul(S::LANES as u64, step);
    let arithmetic = ModularLanes { simd, modulus: modulus.value };
    let offsets = simd.scale_any(simd.load(&INDICES, 0), modulus.factor(step), modulus.value);
    let mut terms = arithmetic.add(simd.splat(first), offsets);
    for at in (0..out.len() as isize).step_by(S::LANES) {
        simd.store(out, at, terms);
        terms = arithmetic.add(terms, simd.splat(leap));
    }
}

#[inline(always)]
pub fn deinterleave<S: Simd>(simd: S, from: &[u64], even: &mut [u64], odd: &mut [u64]) {
    for at in (0..even.len().max(odd.len()) as isize).step_by(S::LANES) {
        let [first, second] =
            simd.unzip(simd.load(from, 2 * at), simd.load(from, 2 * at + S::LANES as isize));
        simd.store(even, at, first);
        simd.store(odd, at, second);
    }
}

#[inline(always)]
pub fn interleave<S: Simd>(simd: S, even: &[u64], odd: &[u64], to: &mut [u64]) {
    for at in (0..to.len().div_ceil(2) as isize).step_by(S::LANES) {
        let [first, second] = simd.zip(simd.load(even, at), simd.load(odd, at));
        simd.store(to, 2 * at, first);
        simd.store(to, 2 * at + S::LANES as isize, second);
    }
}

/// `out[i] = values[len - 1 - i]`, and zero once `values` runs out.
#[inline(always)]
pub fn reverse<S: Simd>(simd: S, out: &mut [u64], values: &[u64]) {
    for at in (0..out.len() as isize).step_by(S::LANES) {
        simd.store(
            out,
            at,
            simd.reverse(simd.load(values, values.len() as isize - at - S::LANES as isize)),
        );
    }
}

#[inline(always)]
pub fn shifted_sum<S: Simd>(simd: S, out: &mut [u64], columns: &[&[u64]], start: u64, bits: u32) {
    for at in (0..out.len() as isize).step_by(S::LANES) {
        let mut sum = simd.splat(start);
        for column in columns {
            sum = simd.add(sum, simd.load(column, at));
        }
        simd.store(out, at, simd.shr(sum, bits));
    }
}

/// Whether every word, under `mask`, is below `bound`.
#[inline(always)]
pub fn all_below<S: Simd>(simd: S, values: &[u64], mask: u64, bound: u64) -> bool {
    let (mask, mut check) = (simd.splat(mask), BoundCheck::below(simd, bound));
    for at in (0..values.len() as isize).step_by(2 * S::LANES) {
        check.see(simd.and(simd.load(values, at), mask));
        check.see(simd.and(simd.load(values, at + S::LANES as isize), mask));
    }
    check.holds()
}
