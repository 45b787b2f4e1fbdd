//! A product's operands: their sizes, and their limbs in one array.

use crate::{Error, memory};
use alloc::vec::Vec;
use num_bigint::{BigInt, Sign};

/// The terms of a polynomial whose widths in bits lie in `above + 1..=up_to`; the others read as zero.
#[derive(Clone, Copy)]
pub struct Selection<'a> {
    terms: &'a [BigInt],
    above: u64,
    up_to: u64,
}

/// What the cost of a product depends on.
#[derive(Clone, Copy, Debug, Default)]
pub struct Sizes {
    pub len: usize,
    pub nonzero: usize,
    pub limbs: usize,
    pub widest_bits: usize,
}

impl Sizes {
    /// Over the terms that are not zero.
    pub fn mean_limbs(&self) -> f64 {
        self.limbs as f64 / self.nonzero.max(1) as f64
    }

    #[inline]
    fn count(&mut self, bits: usize) {
        self.nonzero += usize::from(bits > 0);
        self.limbs += bits.div_ceil(64);
        self.widest_bits = self.widest_bits.max(bits);
    }
}

impl<'a> Selection<'a> {
    pub fn all(terms: &'a [BigInt]) -> Self {
        Self { terms, above: 0, up_to: u64::MAX }
    }

    #[inline]
    fn bits_of(&self, term: &BigInt) -> usize {
        let bits = term.bits();
        if bits > self.above && bits <= self.up_to { bits as usize } else { 0 }
    }

    pub fn sizes(&self) -> Sizes {
        let mut sizes = Sizes { len: self.terms.len(), ..Sizes::default() };
        self.terms.iter().for_each(|term| sizes.count(self.bits_of(term)));
        sizes
    }

    /// The narrow terms and the wide ones, if the widest is far above the mean. At most a third are wide.
    pub fn split_off_outliers(self, sizes: &Sizes) -> Option<[Self; 2]> {
        let cut = (3.0 * 64.0 * sizes.mean_limbs()) as u64;
        (sizes.widest_bits as u64 > 2 * cut)
            .then_some([Self { up_to: cut, ..self }, Self { above: cut, ..self }])
    }
}

#[derive(Clone, Copy)]
struct Span {
    /// Where the term's limbs end; they start where the last term's end.
    end: usize,
    negative: bool,
}

/// One term, as a sign and a magnitude.
#[derive(Clone, Copy)]
pub struct Coefficient<'a> {
    pub negative: bool,
    pub limbs: &'a [u64],
}

pub struct Operand {
    pub sizes: Sizes,
    pub has_negatives: bool,
    limbs: Vec<u64>,
    /// After an empty one, a span for each term.
    spans: Vec<Span>,
}

impl Operand {
    /// The sizes are those of the selection.
    pub fn new(selection: Selection<'_>, sizes: Sizes) -> Result<Self, Error> {
        let (mut limbs, mut spans) =
            (memory::with_capacity(sizes.limbs)?, memory::with_capacity(sizes.len + 1)?);
        let (takes_all, mut has_negatives) =
            (selection.above == 0 && selection.up_to == u64::MAX, false);
        spans.push(Span { end: 0, negative: false });
        for term in selection.terms {
            if takes_all || selection.bits_of(term) > 0 {
                term.iter_u64_digits().for_each(|limb| limbs.push(limb));
            }
            let negative = term.sign() == Sign::Minus;
            has_negatives |= negative;
            spans.push(Span { end: limbs.len(), negative });
        }
        Ok(Self { sizes, has_negatives, limbs, spans })
    }

    #[inline]
    pub fn terms_from(&self, degree: usize) -> impl Iterator<Item = Coefficient<'_>> {
        let term = |pair: &[Span]| Coefficient {
            negative: pair[1].negative,
            limbs: &self.limbs[pair[0].end..pair[1].end],
        };
        self.spans[degree..].windows(2).map(term)
    }

    #[inline]
    pub fn term(&self, degree: usize) -> Coefficient<'_> {
        let Span { end, negative } = self.spans[degree + 1];
        Coefficient { negative, limbs: &self.limbs[self.spans[degree].end..end] }
    }
}

/// How coefficients are cut for the transform.
#[derive(Clone, Copy, Debug)]
pub struct Pieces {
    /// The width of one, in the kernels' digits.
    pub digits: usize,
    /// The positions of the transform from one coefficient to the next.
    pub stride: usize,
}
