//! Operations between spectra.

use super::butterflies::LEAF;
use super::by_lanes;
use super::parallel::for_chunks;
use super::roots::{Factored, Roots};
use crate::isa::Simd;
use crate::kernels::{Field, MAX_PRODUCTS, Vector};

/// Two spectra to be multiplied.
pub type Pair<'a, V> = [&'a [V]; 2];

/// What a spectrum is multiplied by on its way back. It is done a cached block at a time, which saves a
/// pass over a long spectrum.
#[derive(Clone, Copy, Debug)]
pub enum Times<T> {
    /// Nothing: the spectrum is already a sum of products.
    One,
    /// Itself.
    Itself,
    /// Another spectrum.
    Other(T),
}

impl<T> Times<T> {
    pub(super) fn map<U>(self, convert: impl FnOnce(T) -> U) -> Times<U> {
        match self {
            Self::One => Times::One,
            Self::Itself => Times::Itself,
            Self::Other(other) => Times::Other(convert(other)),
        }
    }
}

/// Multiplies block number `index` of a spectrum. Canonical to tight.
#[inline(always)]
pub fn multiply<F: Field>(
    field: F,
    block: &mut [Vector<F>],
    index: usize,
    times: Times<&[Vector<F>]>,
) {
    match times {
        Times::One => {}
        Times::Itself => {
            for value in block {
                *value = field.finish(field.mul_add(field.empty_sum(), *value, *value));
            }
        }
        Times::Other(other) => {
            let factors = &other[index * block.len()..];
            for (value, &factor) in block.iter_mut().zip(factors) {
                *value = field.finish(field.mul_add(field.empty_sum(), *value, factor));
            }
        }
    }
}

/// The same where vectors 2i and 2i + 1 of the spectrum are polynomials modulo `x^LANES - w` and `x^LANES + w`,
/// for root i.
#[inline(always)]
pub fn multiply_vectors<F: Field>(
    field: F,
    roots: &Roots,
    block: &mut [Vector<F>],
    index: usize,
    times: Times<&[Vector<F>]>,
) {
    if const { F::IS_SCALAR } {
        return by_lanes::multiply_vectors(field, roots, block, index, times);
    }
    let (simd, first) = (field.simd(), index * block.len());
    let others = match times {
        Times::One => return,
        Times::Itself => None,
        Times::Other(other) => Some(other[first..].as_chunks::<LEAF>().0),
    };
    let Factored { first: first_root, coarse } = roots.factored(field, first / 2);
    // The roots are applied to a whole leaf first: one vector's steps wait for each other longer than the processor looks ahead.
    for (at, leaf) in block.as_chunks_mut::<LEAF>().0.iter_mut().enumerate() {
        // What passes the top of a vector comes back at its foot, times the root.
        let mut wrapped = *leaf;
        if let Some(coarse) = coarse {
            for vector in &mut wrapped {
                *vector = field.mul(*vector, coarse);
            }
        }
        let mut pairs = [[[simd.zero(); 2]; 2]; LEAF / 2];
        for (pair, own) in pairs.iter_mut().enumerate() {
            let (root, even) =
                (roots.fine.get(field, first_root + at * (LEAF / 2) + pair), 2 * pair);
            *own = [
                [field.settle(field.mul(wrapped[even], root)), leaf[even]],
                [field.negated(field.mul(wrapped[even + 1], root)), leaf[even + 1]],
            ];
        }
        for (pair, own) in pairs.iter().enumerate() {
            let rows = if let Some(others) = others { &others[at] } else { &*leaf };
            let [even, odd] = field.wrapped_products(own, [&rows[2 * pair], &rows[2 * pair + 1]]);
            [leaf[2 * pair], leaf[2 * pair + 1]] =
                [field.finish_wrapped(even), field.finish_wrapped(odd)];
        }
    }
}

/// Sets `out` to the sum of at most `MAX_PRODUCTS` products of canonical spectra, or with `add` adds
/// that. `out` is tight.
pub fn sum_products<F: Field>(
    field: F,
    out: &mut [Vector<F>],
    pairs: &[Pair<'_, Vector<F>>],
    add: bool,
) {
    const STEP: usize = 4;
    debug_assert!(pairs.len() <= MAX_PRODUCTS);
    for_chunks([out.as_chunks_mut::<STEP>().0], &|start, [out]| {
        field.simd().enter(
            #[inline(always)]
            || {
                for (at, out) in (start..).zip(out) {
                    let mut sums = [field.empty_sum(); STEP];
                    for [left, right] in pairs {
                        let (left, right) =
                            (&left.as_chunks::<STEP>().0[at], &right.as_chunks::<STEP>().0[at]);
                        for step in 0..STEP {
                            sums[step] = field.mul_add(sums[step], left[step], right[step]);
                        }
                    }
                    for step in 0..STEP {
                        let sum = field.finish(sums[step]);
                        out[step] =
                            if add { field.tighten(field.sum(out[step], sum)) } else { sum };
                    }
                }
            },
        );
    });
}

/// `out += other`, `out -= other`, or with no other `out += out`. Tight to canonical.
pub fn add<F: Field>(field: F, out: &mut [Vector<F>], other: Option<&[Vector<F>]>, subtract: bool) {
    for_chunks([out], &|start, [out]| {
        field.simd().enter(
            #[inline(always)]
            || {
                for (at, value) in (start..).zip(out) {
                    let addend = if let Some(other) = other { other[at] } else { *value };
                    let loose = if subtract {
                        field.difference(*value, addend)
                    } else {
                        field.sum(*value, addend)
                    };
                    *value = field.settle(field.tighten(loose));
                }
            },
        );
    });
}
