//! What `#[dc_mul]` implements, and the support that its expansions call.

use crate::algebra::{FastPaths, Literal, Ring};
use crate::operations::{Constant, Form, Mode, Pass, ProductRange};

/// A divide-and-conquer scheme. Each routine does one level and recurses.
pub trait Scheme {
    /// The number of pieces that an operand is cut into.
    const PIECES: usize;
    /// The user's choice of the shortest length to recurse on.
    const THRESHOLD: Option<usize>;
    /// The weights that are not made of additions.
    const CONSTANTS: &'static [Literal<'static>];
    /// Their imaginary parts, if any has one.
    const IMAGINARY_PARTS: &'static [Literal<'static>] = &[];
    /// The scratch slots of one level.
    const SLOTS: ScratchSlots;

    /// All `2n - 1` terms of the product of two operands of `n`.
    fn plain<R: Ring>(
        cx: &Recursion<'_, R>,
        out: &mut [R::Elem],
        a: &[R::Elem],
        b: &[R::Elem],
        scratch: &mut [R::Elem],
    );
    /// All `2n - 1` terms of a square.
    fn square<R: Ring>(
        cx: &Recursion<'_, R>,
        out: &mut [R::Elem],
        a: &[R::Elem],
        scratch: &mut [R::Elem],
    );
    /// `out[i] = sum a[j] * b[i + j]`, for `out` and `a` of `n` terms and `b` of at most `2n - 1`.
    fn transposed<R: Ring>(
        cx: &Recursion<'_, R>,
        out: &mut [R::Elem],
        a: &[R::Elem],
        b: &[R::Elem],
        scratch: &mut [R::Elem],
    );
    /// The first `n` terms of a product, for `out` of `n` terms and operands of at most `n`.
    fn short<R: Ring>(
        cx: &Recursion<'_, R>,
        out: &mut [R::Elem],
        a: &[R::Elem],
        b: &[R::Elem],
        scratch: &mut [R::Elem],
    );
}

/// The scratch slots that one level of each routine takes.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "each field is named after its routine")]
pub struct ScratchSlots {
    pub plain: usize,
    pub square: usize,
    pub transposed: usize,
    pub short: usize,
}

/// A scheme's routines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Routine {
    Plain,
    Square,
    Transposed,
    Short,
}

type Entry<R> = fn(
    &Recursion<'_, R>,
    Routine,
    &mut [<R as Ring>::Elem],
    [&[<R as Ring>::Elem]; 2],
    &mut [<R as Ring>::Elem],
);

/// A scheme made ready for one call in one ring.
pub struct PreparedScheme<'a, R: Ring> {
    entry: Entry<R>,
    pieces: usize,
    slots: ScratchSlots,
    constants: &'a [Constant<R::Elem>],
    /// Plain and transposed products recurse from this length up.
    pub threshold: usize,
    /// Short products and squares recurse from this length up.
    pub short_threshold: usize,
    /// What takes over below the thresholds, if not schoolbook.
    below: Option<&'a PreparedScheme<'a, R>>,
}

impl<'a, R: Ring> PreparedScheme<'a, R> {
    /// By default a scheme starts where its pieces are as long as Karatsuba's first ones.
    pub fn new<S: Scheme>(ring: &R, constants: &'a [Constant<R::Elem>]) -> Self {
        let tuned = ring.fast_paths().thresholds();
        let threshold = |karatsuba: usize| {
            // A scheme that is named is used, even in a ring that would never choose one.
            let karatsuba = if karatsuba == usize::MAX { UNTUNED_THRESHOLD } else { karatsuba };
            S::THRESHOLD.unwrap_or(karatsuba.saturating_mul(S::PIECES) / 2).max(2)
        };
        Self {
            entry: |cx, routine, out, [a, b], scratch| match routine {
                Routine::Plain => S::plain(cx, out, a, b, scratch),
                Routine::Square => S::square(cx, out, a, scratch),
                Routine::Transposed => S::transposed(cx, out, a, b, scratch),
                Routine::Short => S::short(cx, out, a, b, scratch),
            },
            pieces: S::PIECES,
            slots: S::SLOTS,
            constants,
            threshold: threshold(tuned.karatsuba),
            short_threshold: threshold(tuned.karatsuba_short),
            below: None,
        }
    }

    /// This scheme from `threshold` up, and `below` under it.
    pub fn above(self, below: &'a Self, threshold: usize) -> Self {
        let threshold = threshold.max(2);
        Self { threshold, short_threshold: threshold.saturating_mul(2), below: Some(below), ..self }
    }

    /// Below this length everything is schoolbook.
    pub fn base_len(&self) -> usize {
        self.below.map_or(self.threshold, Self::base_len)
    }

    /// Below this length short products and squares are schoolbook.
    pub fn short_base_len(&self) -> usize {
        self.below.map_or(self.short_threshold, Self::short_base_len)
    }

    fn threshold_of(&self, routine: Routine) -> usize {
        if matches!(routine, Routine::Short | Routine::Square) {
            self.short_threshold
        } else {
            self.threshold
        }
    }

    /// The scratch for all levels of a routine on at most `len` terms.
    pub fn scratch_len(&self, routine: Routine, mut len: usize) -> usize {
        let (slots, threshold) = (self.slots, self.threshold_of(routine));
        let slots = match routine {
            Routine::Plain => slots.plain,
            // The square of a scheme with two different evaluations goes on with plain products.
            Routine::Square => slots.square.max(slots.plain),
            Routine::Transposed => slots.transposed,
            Routine::Short => slots.short,
        };
        let mut total =
            self.below.map_or(0, |below| below.scratch_len(routine, len.min(threshold)));
        while len >= threshold {
            let cut = Cut::new(len, self.pieces);
            total += slots * cut.slot;
            len = cut.piece;
        }
        total
    }

    pub fn run(
        &self,
        ring: &R,
        routine: Routine,
        out: &mut [R::Elem],
        operands: [&[R::Elem]; 2],
        scratch: &mut [R::Elem],
    ) {
        (self.entry)(
            &Recursion { ring, threshold: self.threshold_of(routine), scheme: self },
            routine,
            out,
            operands,
            scratch,
        );
    }
}

/// The threshold of a named scheme in a ring that avoids schemes, as floats do.
const UNTUNED_THRESHOLD: usize = 32;

/// What every level of one recursion shares.
pub struct Recursion<'a, R: Ring> {
    ring: &'a R,
    /// Shorter operands go to the base case.
    pub threshold: usize,
    scheme: &'a PreparedScheme<'a, R>,
}

#[allow(missing_docs, reason = "the base cases of the `Scheme` routines of the same names")]
impl<R: Ring> Recursion<'_, R> {
    pub fn plain(
        &self,
        out: &mut [R::Elem],
        a: &[R::Elem],
        b: &[R::Elem],
        scratch: &mut [R::Elem],
    ) {
        self.base(Routine::Plain, out, ProductRange::of(a, b, 0), scratch);
    }

    pub fn square(&self, out: &mut [R::Elem], a: &[R::Elem], scratch: &mut [R::Elem]) {
        self.base(Routine::Square, out, ProductRange::square(a, 0), scratch);
    }

    pub fn transposed(
        &self,
        out: &mut [R::Elem],
        a: &[R::Elem],
        b: &[R::Elem],
        scratch: &mut [R::Elem],
    ) {
        self.base(
            Routine::Transposed,
            out,
            ProductRange { a, b, lo: a.len().saturating_sub(1), form: Form::Reversed },
            scratch,
        );
    }

    pub fn short(
        &self,
        out: &mut [R::Elem],
        a: &[R::Elem],
        b: &[R::Elem],
        scratch: &mut [R::Elem],
    ) {
        self.base(Routine::Short, out, ProductRange::of(a, b, 0), scratch);
    }

    #[inline]
    fn base(
        &self,
        routine: Routine,
        out: &mut [R::Elem],
        product: ProductRange<'_, R::Elem>,
        scratch: &mut [R::Elem],
    ) {
        match self.scheme.below {
            Some(below) => below.run(self.ring, routine, out, [product.a, product.b], scratch),
            None => self.ring.fast_paths().schoolbook(out, product, Mode::Set),
        }
    }
}

impl<R: Ring> Recursion<'_, R> {
    /// Runs a fused pass along its slices.
    #[inline]
    pub fn pass<P: Pass, const I: usize, const O: usize>(
        &self,
        _: P,
        inputs: [&[R::Elem]; I],
        outputs: [&mut [R::Elem]; O],
    ) {
        self.ring.fast_paths().run_pass::<P, I, O>(self.scheme.constants, inputs, outputs);
    }

    /// `classes[p][i] = from[i * K + p]`.
    #[inline]
    pub fn deinterleave<const K: usize>(&self, from: &[R::Elem], classes: [&mut [R::Elem]; K]) {
        self.ring.fast_paths().deinterleave(from, classes);
    }

    /// The inverse of `deinterleave`.
    #[inline]
    pub fn interleave<const K: usize>(&self, classes: [&[R::Elem]; K], to: &mut [R::Elem]) {
        self.ring.fast_paths().interleave(classes, to);
    }

    /// Sets one term to zero.
    #[inline]
    pub fn clear(&self, slice: &mut [R::Elem], index: usize) {
        slice[index] = self.ring.zero();
    }
}

/// The lengths of one level, which cuts `len` terms into `pieces` pieces.
#[derive(Clone, Copy, Debug)]
pub struct Cut {
    len: usize,
    pieces: usize,
    /// The length of a full piece.
    pub piece: usize,
    /// The length of a scratch slot: a piece and one term more, in whole cache lines.
    pub slot: usize,
}

impl Cut {
    /// The cut of `len` terms into `pieces` pieces.
    #[inline]
    pub fn new(len: usize, pieces: usize) -> Self {
        let piece = len.div_ceil(pieces);
        Self { len, pieces, piece, slot: (piece + 1).next_multiple_of(8) }
    }

    /// The length of the piece with this index.
    #[inline]
    pub fn piece_len(self, index: usize) -> usize {
        self.len.saturating_sub(index * self.piece).min(self.piece)
    }

    /// The length of the product of two such pieces.
    #[inline]
    pub fn product_len(self, index: usize) -> usize {
        (2 * self.piece_len(index)).saturating_sub(1)
    }

    /// The length of that product past its first full piece.
    #[inline]
    pub fn high_half_len(self, index: usize) -> usize {
        self.product_len(index).saturating_sub(self.piece)
    }

    /// How many of `first`, `first + pieces`, ... are below `len`.
    #[inline]
    pub fn decimated_len(self, first: usize) -> usize {
        self.len.saturating_sub(first).div_ceil(self.pieces)
    }

    /// One more than that.
    #[inline]
    pub fn delayed_len(self, first: usize) -> usize {
        self.decimated_len(first) + 1
    }
}
