//! Row-major arrays, and the boxes at their origins.

use crate::algebra::{FastPaths, Ring};
use crate::mul::functions::full_len;
use crate::operations::Mode;
use arrayvec::ArrayVec;

/// The lengths of a box, in the variables that matter. Each has at least two terms in one of three arrays,
/// whose sizes fit a `usize`.
pub type Lens = ArrayVec<usize, { 3 * usize::BITS as usize }>;

/// An operand.
pub struct Array<'a, E> {
    pub terms: &'a [E],
    pub shape: Lens,
    /// The box that the result depends on.
    pub used: Lens,
}

/// A truncated product, of operands that are not empty.
pub struct Job<'a, E> {
    pub operands: [Array<'a, E>; 2],
    /// The box of the result that the product reaches.
    pub reached: Lens,
    /// The box of the whole product of the used parts.
    pub whole: Lens,
    /// The shape of the result.
    pub shape: Lens,
}

impl<'a, E> Job<'a, E> {
    pub fn new(terms: [&'a [E]; 2], [a_shape, b_shape, shape]: [&[usize]; 3]) -> Self {
        let matters = |&at: &usize| [a_shape[at], b_shape[at], shape[at]] != [1; 3];
        let lens =
            |len: &dyn Fn(usize) -> usize| (0..shape.len()).filter(matters).map(len).collect();
        let whole = |at: usize| full_len(a_shape[at].min(shape[at]), b_shape[at].min(shape[at]));
        let array = |terms, own: &[usize]| Array {
            terms,
            shape: lens(&|at| own[at]),
            used: lens(&|at| own[at].min(shape[at])),
        };
        Self {
            operands: [array(terms[0], a_shape), array(terms[1], b_shape)],
            reached: lens(&|at| whole(at).min(shape[at])),
            whole: lens(&whole),
            shape: lens(&|at| shape[at]),
        }
    }

    /// The layout in which the variables from `first` on are multiplied by Kronecker substitution. The
    /// first of them can be cut short; the others need room for the whole product.
    pub fn packed_from(&self, first: usize) -> Lens {
        let len = |at: usize| if at <= first { self.reached[at] } else { self.whole[at] };
        (0..self.shape.len()).map(len).collect()
    }
}

/// The number of terms, or `usize::MAX` if there are more.
pub fn volume(lens: &[usize]) -> usize {
    lens.iter().fold(1, |volume, &len| volume.saturating_mul(len))
}

/// How far a box at the origin reaches into an array of this shape.
pub fn span(extent: &[usize], shape: &[usize]) -> usize {
    extent.iter().zip(shape).fold(0, |offset, (extent, len)| offset * len + extent - 1) + 1
}

/// Copies the box `extent` at the origin from one array to another, and clears the rest of `to`, which
/// may end with the box.
pub fn copy_box<R: Ring>(
    ring: &R,
    to: &mut [R::Elem],
    to_shape: &[usize],
    from: &[R::Elem],
    from_shape: &[usize],
    extent: &[usize],
) {
    let (rows, inner) = extent.split_first().unwrap_or((&1, &[]));
    if inner.is_empty() {
        return ring.fast_paths().update(to, &from[..*rows], Mode::Set);
    }
    let (to_shape, from_shape) = (&to_shape[1..], &from_shape[1..]);
    let mut sources = from.chunks(volume(from_shape)).take(*rows);
    for row in to.chunks_mut(volume(to_shape)) {
        match sources.next() {
            Some(source) => copy_box(ring, row, to_shape, source, from_shape, inner),
            None => row.fill(ring.zero()),
        }
    }
}

impl<E: Clone> Array<'_, E> {
    /// Sets `out` to the used box, canonical, in the layout `shape`.
    pub fn spread<R: Ring<Elem = E>>(&self, ring: &R, out: &mut [E], shape: &[usize]) {
        copy_box(ring, out, shape, self.terms, &self.shape, &self.used);
        if !ring.fast_paths().is_canonical(out) {
            out.iter_mut().for_each(|term| *term = ring.canonical(term));
        }
    }
}
