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
    pub fn new(selection: Selection<'_>) -> Result<Self, Error> {
        let len = selection.terms.len();
        let (mut limbs, mut spans) = (memory::with_capacity(len)?, memory::with_capacity(len + 1)?);
        let (mut sizes, mut has_negatives) = (Sizes { len, ..Sizes::default() }, false);
        spans.push(Span { end: 0, negative: false });
        for term in selection.terms {
            let (bits, negative) = (selection.bits_of(term), term.sign() == Sign::Minus);
            if bits > 0 {
                memory::reserve(&mut limbs, bits.div_ceil(64))?;
                limbs.extend(term.iter_u64_digits());
            }
            sizes.count(bits);
            has_negatives |= negative;
            spans.push(Span { end: limbs.len(), negative });
        }
        Ok(Self { sizes, has_negatives, limbs, spans })
    }

    #[inline]
    pub fn term(&self, degree: usize) -> Coefficient<'_> {
        let Span { end, negative } = self.spans[degree + 1];
        Coefficient { negative, limbs: &self.limbs[self.spans[degree].end..end] }
    }
}
