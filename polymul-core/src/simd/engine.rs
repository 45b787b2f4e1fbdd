//! The entry points of the vector layer: each picks the kernel for the instruction set and the size
//! of the operands. The loops are not generic, so they are compiled once, with the core's optimisation.

use super::cast::{Word, words};
use super::isa::with_simd;
use super::lanewise::Floats;
use super::portable::Portable;
use super::products::{Montgomery, Narrow, WholeWords};
use super::strips::{self, MAX_STRIP_ROWS, Strip, WordStrip};
use super::sweeps::{self, MAX_TERMS, WordTerm};
use super::vector::Simd;
use super::{Backend, Form, Isa, Mode, Product, schoolbook};
use crate::word::Modulus;
use arrayvec::ArrayVec;

/// Vector arithmetic on slices of words, which are residues or the bits of floats.
#[derive(Clone, Copy, Debug)]
pub struct Engine<'a> {
    pub isa: Isa,
    /// `None` for floats.
    pub constants: Option<&'a Montgomery>,
}

/// Evaluates `$body` with `$kernel` bound to the kernel for operands below both the modulus and
/// `$bound`.
macro_rules! with_kernel {
    ($engine:expr, $bound:expr, |$kernel:ident| $body:expr) => {{
        macro_rules! run {
            ($simd:expr, $choice:expr) => {
                $simd.enter(
                    #[inline(always)]
                    || {
                        let $kernel = $choice;
                        $body
                    },
                )
            };
        }
        match $engine.constants {
            None => with_simd!($engine.isa, |simd| {
                let $kernel = Floats(simd);
                $body
            }),
            Some(constants) => match ($engine.isa, constants.modulus.value.max($bound)) {
                #[cfg(target_arch = "x86_64")]
                (Isa::Avx512(simd), bound) if bound < 1 << 51 => {
                    run!(simd, super::avx512::products::OneLimb(simd, constants))
                }
                #[cfg(target_arch = "x86_64")]
                (Isa::Avx512(simd), bound) if bound <= 1 << 60 => {
                    run!(simd, super::avx512::wide_products::Wide::<true>(simd, constants))
                }
                #[cfg(target_arch = "x86_64")]
                (Isa::Avx512(simd), _) => {
                    run!(simd, super::avx512::wide_products::Wide::<false>(simd, constants))
                }
                #[cfg(target_arch = "x86_64")]
                (Isa::Avx2(simd), bound) if bound <= 1 << 31 => run!(simd, Narrow(simd, constants)),
                #[cfg(target_arch = "x86_64")]
                (Isa::Avx2(simd), bound) if bound <= 1 << 52 => {
                    run!(simd, super::products::TwoLimbs(simd, constants))
                }
                (_, bound) if bound <= 1 << 31 => run!(Portable, Narrow(Portable, constants)),
                (_, bound) if bound <= 1 << 60 => run!(Portable, WholeWords::<false>(constants)),
                _ => run!(Portable, WholeWords::<true>(constants)),
            },
        }
    }};
}

impl Engine<'_> {
    pub fn schoolbook(self, out: &mut [u64], product: Product<'_, u64>, mode: Mode) {
        // A shorter square loses more on the tiles that its diagonal cuts than it saves.
        let worthwhile = if self.isa.backend() == Backend::Avx512 { 56 } else { 16 };
        if product.form == Form::Square && product.a.len() >= worthwhile {
            with_kernel!(self, 0, |kernel| schoolbook::schoolbook::<_, _, true>(
                kernel, out, product, mode
            ));
        } else {
            with_kernel!(self, 0, |kernel| schoolbook::schoolbook::<_, _, false>(
                kernel, out, product, mode
            ));
        }
    }

    /// Adds a sum of strips, with one reduction for as many rows as a sum can hold.
    #[inline]
    pub fn add_strips<'a, E: Word + 'a>(
        self,
        out: &mut [u64],
        strips: impl Iterator<Item = Strip<'a, E>>,
    ) {
        let (mut batch, mut rows) = (ArrayVec::<_, 8>::new(), 0);
        for Strip { product: Product { a, b, lo, .. }, doubled } in strips {
            for (first, a) in
                (0..).step_by(MAX_STRIP_ROWS / 2).zip(words(a).chunks(MAX_STRIP_ROWS / 2))
            {
                let counted = a.len() << u32::from(doubled);
                if batch.is_full() || rows + counted > MAX_STRIP_ROWS {
                    self.add_strip_batch(out, &batch);
                    batch.clear();
                    rows = 0;
                }
                batch.push(WordStrip { a, b: words(b), lo: lo as isize - first, doubled });
                rows += counted;
            }
        }
        self.add_strip_batch(out, &batch);
    }

    fn add_strip_batch(self, out: &mut [u64], strips: &[WordStrip<'_>]) {
        with_kernel!(self, 0, |kernel| strips::add_strips(kernel, out, strips));
    }

    /// A linear combination. The weights are residues; the values are residues, or below `bound`,
    /// which is at most 2^50.
    pub fn combine<'a>(
        self,
        out: &mut [u64],
        terms: impl Iterator<Item = WordTerm<'a>>,
        bound: u64,
        mut mode: Mode,
    ) {
        let mut batch = ArrayVec::<_, MAX_TERMS>::new();
        for term in terms {
            if batch.is_full() {
                self.combine_batch(out, &batch, bound, mode);
                batch.clear();
                mode = mode.continued();
            }
            batch.push(term);
        }
        self.combine_batch(out, &batch, bound, mode);
    }

    fn combine_batch(self, out: &mut [u64], terms: &[WordTerm<'_>], bound: u64, mode: Mode) {
        with_kernel!(self, bound, |kernel| sweeps::combine(kernel, out, terms, mode));
    }

    pub fn mul_each(self, out: &mut [u64], factors: &[u64]) {
        with_kernel!(self, 0, |kernel| sweeps::mul_each(kernel, out, factors));
    }

    pub fn update(self, out: &mut [u64], values: &[u64], mode: Mode) {
        match self.constants {
            Some(constants) => with_simd!(self.isa, |simd| sweeps::update(
                constants.residues(simd),
                out,
                values,
                mode
            )),
            None => with_simd!(self.isa, |simd| sweeps::update(Floats(simd), out, values, mode)),
        }
    }

    pub fn deinterleave(self, from: &[u64], even: &mut [u64], odd: &mut [u64]) {
        with_simd!(self.isa, |simd| sweeps::deinterleave(simd, from, even, odd));
    }

    pub fn interleave(self, even: &[u64], odd: &[u64], to: &mut [u64]) {
        with_simd!(self.isa, |simd| sweeps::interleave(simd, even, odd, to));
    }

    pub fn reverse(self, out: &mut [u64], values: &[u64]) {
        with_simd!(self.isa, |simd| sweeps::reverse(simd, out, values));
    }

    /// `out[i]` is `start` plus the sum of `column[i]`, shifted right.
    pub fn shifted_sum(self, out: &mut [u64], columns: &[&[u64]], start: u64, bits: u32) {
        with_simd!(self.isa, |simd| sweeps::shifted_sum(simd, out, columns, start, bits));
    }

    #[cfg(feature = "bigint")]
    pub fn digit_product(self, out: &mut [u64], matrix: &super::DigitMatrix, columns: &[&[u64]]) {
        with_simd!(self.isa, |simd| super::digits::digit_product(simd, out, matrix, columns));
    }

    /// Whether the kernels can take these words as they are: reduced residues, or finite floats.
    /// The kernels pad with zeros, and zero times infinity would spoil the neighbouring terms.
    pub fn accepts(self, values: &[u64]) -> bool {
        let infinity = f64::INFINITY.to_bits();
        let (mask, bound) = self.constants.map_or(
            (infinity, infinity),
            |Montgomery { modulus: Modulus { value, .. }, .. }| (!0, *value),
        );
        with_simd!(self.isa, |simd| sweeps::all_below(simd, values, mask, bound))
    }
}
