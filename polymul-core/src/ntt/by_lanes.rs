//! The end of a transform for a field whose vectors are only arrays.
//!
//! Shuffles would go through memory there, so these are plain loops over lanes of type `L`, which fit the scalar
//! registers and which the compiler can vectorise. Each lane goes through the arithmetic as a vector of copies, of
//! which the compiler keeps one.

use super::passes::halves_by_lanes;
use super::pointwise::Times;
use super::roots::{Factored, Roots};
use crate::kernels::{Field, Format, Twiddle, Vector};
use bytemuck::{Pod, cast_slice, cast_slice_mut};

/// The integer type of a field's lanes.
pub trait Lane: Pod + Into<u64> {
    #[inline(always)]
    fn spread<F: Field>(self, field: F) -> Vector<F> {
        field.splat(self.into())
    }

    #[inline(always)]
    fn first_of<V: Pod>(vector: V) -> Self {
        cast_slice(&[vector])[0]
    }
}

impl Lane for u32 {}
impl Lane for u64 {}

/// The levels from pairs of vectors down, of block number `index`.
#[inline(always)]
pub fn leaves<F: Field, const FORWARD: bool>(
    field: F,
    roots: &Roots,
    block: &mut [Vector<F>],
    index: usize,
    stops_at_vectors: bool,
) {
    match F::FORMAT {
        Format::Half => {
            Levels::<F, u32>::new(field, roots, block, index).run::<FORWARD>(stops_at_vectors)
        }
        _ => Levels::<F, u64>::new(field, roots, block, index).run::<FORWARD>(stops_at_vectors),
    }
}

struct Levels<'a, F, L> {
    field: F,
    roots: &'a Roots,
    lanes: &'a mut [L],
    index: usize,
}

impl<'a, F: Field, L: Lane> Levels<'a, F, L> {
    #[inline(always)]
    fn new(field: F, roots: &'a Roots, block: &'a mut [Vector<F>], index: usize) -> Self {
        Self { field, roots, lanes: cast_slice_mut(block), index }
    }

    #[inline(always)]
    fn run<const FORWARD: bool>(mut self, stops_at_vectors: bool) {
        let shortest = if stops_at_vectors { F::LANES } else { 1 };
        if FORWARD {
            self.level::<true, 8>(shortest);
            self.level::<true, 4>(shortest);
            self.level::<true, 2>(shortest);
            self.level::<true, 1>(shortest);
            for lane in self.lanes.iter_mut().filter(|_| !F::GROWS_FREELY) {
                *lane = L::first_of(self.field.settle(self.field.tighten(lane.spread(self.field))));
            }
        } else {
            self.level::<false, 1>(shortest);
            self.level::<false, 2>(shortest);
            self.level::<false, 4>(shortest);
            self.level::<false, 8>(shortest);
        }
    }

    /// The level whose partners are `APART` lanes apart, unless that is more than a vector or less than `shortest`.
    #[inline(always)]
    fn level<const FORWARD: bool, const APART: usize>(&mut self, shortest: usize) {
        if const { APART > F::LANES } || APART < shortest {
            return;
        }
        let (field, count) = (self.field, self.lanes.len() / (2 * APART));
        let Factored { first, coarse } = self.roots.factored(field, self.index * count);
        let parts = self.lanes.as_chunks_mut::<APART>().0.as_chunks_mut::<2>().0;
        if FORWARD && let Some(coarse) = coarse {
            scale_high_halves(field, parts, coarse);
        }
        for ([low, high], root) in
            parts.iter_mut().zip(self.roots.fine.entries_from::<F, L>(field, first))
        {
            halves_by_lanes::<F, L, FORWARD>(field, root, low, high);
        }
        if !FORWARD && let Some(coarse) = coarse {
            scale_high_halves(field, parts, coarse);
        }
    }
}

#[inline(always)]
fn scale_high_halves<F: Field, L: Lane, const APART: usize>(
    field: F,
    parts: &mut [[[L; APART]; 2]],
    by: Twiddle<Vector<F>>,
) {
    for lane in parts.iter_mut().flat_map(|[_, high]| high) {
        *lane = L::first_of(field.mul(lane.spread(field), by));
    }
}

/// As `pointwise::multiply_vectors`.
#[inline(always)]
pub fn multiply_vectors<F: Field>(
    field: F,
    roots: &Roots,
    block: &mut [Vector<F>],
    index: usize,
    times: Times<&[Vector<F>]>,
) {
    match F::FORMAT {
        Format::Half => multiply_polynomials::<F, u32, 8>(field, roots, block, index, times),
        _ => multiply_polynomials::<F, u64, 4>(field, roots, block, index, times),
    }
}

#[inline(always)]
fn multiply_polynomials<F: Field, L: Lane, const LANES: usize>(
    field: F,
    roots: &Roots,
    block: &mut [Vector<F>],
    index: usize,
    times: Times<&[Vector<F>]>,
) {
    let others = match times {
        Times::One => return,
        Times::Itself => None,
        Times::Other(other) => {
            Some(cast_slice::<_, L>(&other[index * block.len()..]).as_chunks::<LANES>().0)
        }
    };
    let Factored { first, coarse } = roots.factored(field, index * block.len() / 2);
    let polynomials = cast_slice_mut::<_, L>(block).as_chunks_mut::<LANES>().0;
    for (at, polynomial) in polynomials.iter_mut().enumerate() {
        let (root, rows) =
            (roots.fine.get(field, first + at / 2), others.map_or(*polynomial, |own| own[at]));
        // What passes the top comes back at the foot, times the root.
        let mut window = [*polynomial; 2];
        for lane in &mut window[0][1..] {
            let mut wrapped = field.mul(lane.spread(field), root);
            if let Some(coarse) = coarse {
                wrapped = field.mul(wrapped, coarse);
            }
            *lane = L::first_of(if at % 2 == 0 {
                field.settle(wrapped)
            } else {
                field.negated(wrapped)
            });
        }
        for (degree, out) in (LANES..).zip(polynomial) {
            let mut sum = field.empty_sum();
            for (row, factor) in rows.iter().enumerate() {
                sum = field.mul_add(
                    sum,
                    window.as_flattened()[degree - row].spread(field),
                    factor.spread(field),
                );
            }
            *out = L::first_of(field.finish_wrapped(sum));
        }
    }
}
