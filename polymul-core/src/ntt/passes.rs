//! One or two levels of butterflies across a block.

use super::by_lanes::Lane;
use super::factor::{One, Root};
use super::roots::Roots;
use crate::kernels::{Field, Format, Twiddle, Vector};
use bytemuck::cast_slice_mut;

/// The roots of a block, and of its low and high halves.
#[derive(Clone, Copy)]
struct ThreeRoots<F: Field, R = Twiddle<Vector<F>>> {
    outer: R,
    low: R,
    high: Twiddle<Vector<F>>,
}

impl<F: Field> ThreeRoots<F> {
    #[inline(always)]
    fn of_block(field: F, roots: &Roots, index: usize) -> Self {
        // The largest index comes first, so that its bounds check covers the others.
        let (high, low) = (roots.fine.get(field, 2 * index + 1), roots.fine.get(field, 2 * index));
        Self { outer: roots.fine.get(field, index), low, high }
    }
}

impl<F: Field> ThreeRoots<F, One> {
    #[inline(always)]
    fn of_first_block(field: F, roots: &Roots) -> Self {
        Self { outer: One, low: One, high: roots.fine.get(field, 1) }
    }
}

/// Loose to loose. Without `TIGHTEN`, lanes with headroom skip the reduction.
#[inline(always)]
pub fn split<F: Field, const TIGHTEN: bool>(
    field: F,
    x: Vector<F>,
    y: Vector<F>,
    root: impl Root<F>,
) -> [Vector<F>; 2] {
    root.sum_and_difference(field, if TIGHTEN || !F::HEADROOM { field.tighten(x) } else { x }, y)
}

/// `split` within the transform of a whole block.
#[inline(always)]
pub fn split_lazily<F: Field, const TIGHTEN: bool>(
    field: F,
    x: Vector<F>,
    y: Vector<F>,
    root: impl Root<F>,
) -> [Vector<F>; 2] {
    if F::GROWS_FREELY {
        root.sum_and_difference(field, x, y)
    } else {
        split::<F, TIGHTEN>(field, x, y, root)
    }
}

/// Tight to tight; the inverse of `split`, times 2.
#[inline(always)]
pub fn merge<F: Field, const TIGHTEN: bool>(
    field: F,
    x: Vector<F>,
    y: Vector<F>,
    inverse_root: impl Root<F>,
) -> [Vector<F>; 2] {
    let sum = field.sum(x, y);
    [
        if TIGHTEN || !F::HEADROOM { field.tighten(sum) } else { sum },
        inverse_root.times(field, field.difference(x, y)),
    ]
}

/// `merge` within the transform of a cached block. In a field that grows freely, the sums are left as they are.
#[inline(always)]
pub fn merge_lazily<F: Field, const TIGHTEN: bool>(
    field: F,
    x: Vector<F>,
    y: Vector<F>,
    inverse_root: impl Root<F>,
) -> [Vector<F>; 2] {
    if F::GROWS_FREELY {
        [field.sum(x, y), inverse_root.times(field, field.grown_difference(x, y))]
    } else {
        merge::<F, TIGHTEN>(field, x, y, inverse_root)
    }
}

/// Makes a cached block tight after its last `merge_lazily`, whose sums are its low half.
#[inline(always)]
pub fn end_growth<F: Field>(field: F, roots: &Roots, block: &mut [Vector<F>]) {
    if const { F::GROWS_FREELY } {
        let (one, half) = (roots.fine.get(field, 0), block.len() / 2);
        for lane in cast_slice_mut::<_, u64>(&mut block[..half]) {
            *lane = u64::first_of(field.mul(lane.spread(field), one));
        }
    }
}

#[inline(always)]
pub fn quarters<V>(block: &mut [V]) -> [&mut [V]; 4] {
    let quarter = block.len() / 4;
    let (first, rest) = block.split_at_mut(quarter);
    let (second, rest) = rest.split_at_mut(quarter);
    let (third, rest) = rest.split_at_mut(quarter);
    [first, second, third, &mut rest[..quarter]]
}

#[inline(always)]
pub fn one_level<F: Field, const FORWARD: bool>(
    field: F,
    roots: &Roots,
    block: &mut [Vector<F>],
    index: usize,
) {
    let root = roots.fine.get(field, index);
    let (low, high) = block.split_at_mut(block.len() / 2);
    match (F::IS_SCALAR, F::FORMAT) {
        (true, Format::Half) => halves_by_lanes::<F, u32, FORWARD>(
            field,
            root,
            cast_slice_mut(low),
            cast_slice_mut(high),
        ),
        (true, _) => halves_by_lanes::<F, u64, FORWARD>(
            field,
            root,
            cast_slice_mut(low),
            cast_slice_mut(high),
        ),
        (false, _) if index == 0 => halves::<F, FORWARD>(field, One, low, high),
        (false, _) => halves::<F, FORWARD>(field, root, low, high),
    }
}

#[inline(always)]
fn halves<F: Field, const FORWARD: bool>(
    field: F,
    root: impl Root<F>,
    low: &mut [Vector<F>],
    high: &mut [Vector<F>],
) {
    for (x, y) in low.iter_mut().zip(high) {
        [*x, *y] = butterfly::<F, FORWARD>(field, *x, *y, root);
    }
}

#[inline(always)]
pub fn halves_by_lanes<F: Field, L: Lane, const FORWARD: bool>(
    field: F,
    root: Twiddle<Vector<F>>,
    low: &mut [L],
    high: &mut [L],
) {
    for (x, y) in low.iter_mut().zip(high) {
        [*x, *y] =
            butterfly::<F, FORWARD>(field, x.spread(field), y.spread(field), root).map(L::first_of);
    }
}

/// A level on its own, within a cached block.
#[inline(always)]
fn butterfly<F: Field, const FORWARD: bool>(
    field: F,
    x: Vector<F>,
    y: Vector<F>,
    root: impl Root<F>,
) -> [Vector<F>; 2] {
    if FORWARD {
        split_lazily::<F, true>(field, x, y, root)
    } else {
        merge_lazily::<F, true>(field, x, y, root)
    }
}

/// `two_levels`, without the products by 1 that are three quarters of a first block's.
#[inline(always)]
pub fn two_long_levels<F: Field, const FORWARD: bool, const CACHED: bool>(
    field: F,
    roots: &Roots,
    quarters: [&mut [Vector<F>]; 4],
    index: usize,
) {
    if const { !F::IS_SCALAR } && index == 0 {
        by_pairs::<F, FORWARD, CACHED>(field, ThreeRoots::of_first_block(field, roots), quarters);
    } else {
        two_levels::<F, FORWARD, CACHED>(field, roots, quarters, index);
    }
}

/// The quarters are equally long, and have an even number of vectors. `CACHED` marks a pass within a cached block.
#[inline(always)]
pub fn two_levels<F: Field, const FORWARD: bool, const CACHED: bool>(
    field: F,
    roots: &Roots,
    quarters: [&mut [Vector<F>]; 4],
    index: usize,
) {
    let roots = ThreeRoots::of_block(field, roots, index);
    match (F::IS_SCALAR, F::FORMAT) {
        (true, Format::Half) => by_lanes::<F, u32, FORWARD, CACHED>(field, roots, quarters),
        (true, _) => by_lanes::<F, u64, FORWARD, CACHED>(field, roots, quarters),
        (false, _) => by_pairs::<F, FORWARD, CACHED>(field, roots, quarters),
    }
}

/// Two forward levels of the halves of block number `index`, which are equal; the high one is not read.
#[inline(always)]
pub fn two_levels_of_both_halves<F: Field>(
    field: F,
    roots: &Roots,
    low: [&mut [Vector<F>]; 4],
    mut high: [&mut [Vector<F>]; 4],
    index: usize,
) {
    if const { F::IS_SCALAR } {
        // The scalar registers have no room for six roots.
        for (to, from) in high.iter_mut().zip(&low) {
            to.copy_from_slice(from);
        }
        two_levels::<F, true, false>(field, roots, high, 2 * index + 1);
        return two_levels::<F, true, false>(field, roots, low, 2 * index);
    }
    let of_high = ThreeRoots::of_block(field, roots, 2 * index + 1);
    if index == 0 {
        both_halves(field, ThreeRoots::of_first_block(field, roots), of_high, low, high);
    } else {
        both_halves(field, ThreeRoots::of_block(field, roots, 2 * index), of_high, low, high);
    }
}

#[inline(always)]
fn both_halves<F: Field>(
    field: F,
    of_low: ThreeRoots<F, impl Root<F>>,
    of_high: ThreeRoots<F>,
    [a, b, c, d]: [&mut [Vector<F>]; 4],
    [e, f, g, h]: [&mut [Vector<F>]; 4],
) {
    let count = a.len();
    let (b, c, d) = (&mut b[..count], &mut c[..count], &mut d[..count]);
    let (e, f, g, h) = (&mut e[..count], &mut f[..count], &mut g[..count], &mut h[..count]);
    for at in 0..count {
        let values = [a[at], b[at], c[at], d[at]];
        let first = first_level::<F, true, false>(field, values, of_low);
        let second = first_level::<F, true, false>(field, values, of_high);
        [a[at], b[at], c[at], d[at]] = second_level::<F, true, false>(field, first, of_low);
        [e[at], f[at], g[at], h[at]] = second_level::<F, true, false>(field, second, of_high);
    }
}

/// Two vectors of each quarter take turns level by level, since one alone would wait on its own products.
#[inline(always)]
fn by_pairs<F: Field, const FORWARD: bool, const CACHED: bool>(
    field: F,
    roots: ThreeRoots<F, impl Root<F>>,
    [a, b, c, d]: [&mut [Vector<F>]; 4],
) {
    let [a, b, c, d] =
        [a.as_chunks_mut::<2>().0, b.as_chunks_mut().0, c.as_chunks_mut().0, d.as_chunks_mut().0];
    for (((a, b), c), d) in a.iter_mut().zip(b).zip(c).zip(d) {
        let first = first_level::<F, FORWARD, CACHED>(field, [a[0], b[0], c[0], d[0]], roots);
        let second = first_level::<F, FORWARD, CACHED>(field, [a[1], b[1], c[1], d[1]], roots);
        [a[0], b[0], c[0], d[0]] = second_level::<F, FORWARD, CACHED>(field, first, roots);
        [a[1], b[1], c[1], d[1]] = second_level::<F, FORWARD, CACHED>(field, second, roots);
    }
}

/// See the module of this name.
#[inline(always)]
fn by_lanes<F: Field, L: Lane, const FORWARD: bool, const CACHED: bool>(
    field: F,
    roots: ThreeRoots<F>,
    quarters: [&mut [Vector<F>]; 4],
) {
    let [a, b, c, d] = quarters.map(cast_slice_mut::<_, L>);
    for (((a, b), c), d) in a.iter_mut().zip(b).zip(c).zip(d) {
        let values = [*a, *b, *c, *d].map(|lane| lane.spread(field));
        let results = second_level::<F, FORWARD, CACHED>(
            field,
            first_level::<F, FORWARD, CACHED>(field, values, roots),
            roots,
        );
        [*a, *b, *c, *d] = results.map(L::first_of);
    }
}

#[inline(always)]
fn first_level<F: Field, const FORWARD: bool, const CACHED: bool>(
    field: F,
    [a, b, c, d]: [Vector<F>; 4],
    ThreeRoots { outer, low, high }: ThreeRoots<F, impl Root<F>>,
) -> [Vector<F>; 4] {
    if FORWARD {
        let ([a, c], [b, d]) = (
            split_lazily::<F, true>(field, a, c, outer),
            split_lazily::<F, true>(field, b, d, outer),
        );
        [a, b, c, d]
    } else {
        let ([a, b], [c, d]) = (
            merge_in_pass::<F, false, CACHED>(field, a, b, low),
            merge_in_pass::<F, false, CACHED>(field, c, d, high),
        );
        [a, b, c, d]
    }
}

#[inline(always)]
fn second_level<F: Field, const FORWARD: bool, const CACHED: bool>(
    field: F,
    [a, b, c, d]: [Vector<F>; 4],
    ThreeRoots { outer, low, high }: ThreeRoots<F, impl Root<F>>,
) -> [Vector<F>; 4] {
    if FORWARD {
        let ([a, b], [c, d]) = (
            split_lazily::<F, false>(field, a, b, low),
            split_lazily::<F, false>(field, c, d, high),
        );
        [a, b, c, d]
    } else {
        let ([a, c], [b, d]) = (
            merge_in_pass::<F, true, CACHED>(field, a, c, outer),
            merge_in_pass::<F, true, CACHED>(field, b, d, outer),
        );
        [a, b, c, d]
    }
}

#[inline(always)]
fn merge_in_pass<F: Field, const TIGHTEN: bool, const CACHED: bool>(
    field: F,
    x: Vector<F>,
    y: Vector<F>,
    inverse_root: impl Root<F>,
) -> [Vector<F>; 2] {
    if CACHED {
        merge_lazily::<F, TIGHTEN>(field, x, y, inverse_root)
    } else {
        merge::<F, TIGHTEN>(field, x, y, inverse_root)
    }
}
