//! The entry points of the kernels: each picks the kernel for the instruction set and the size
//! of the operands. The loops are not generic, so they are compiled once, with the core's optimisation.

use super::back_end::{BackEnd, bounds, remaindering, shortest_square};
use super::base_cases::BaseCases;
use super::binary;
use super::lanewise::FloatLanes;
use super::montgomery::Montgomery;
use super::recovery::{MAX_COLUMNS, Recovery, Remaindering, recover_by_halves, recover_by_words};
use super::strips::{MAX_STRIP_ROWS, WordStrip};
use super::sweeps::{self, MAX_TERMS, WordTerm};
use crate::isa::{Carryless, Isa, Simd, Word, with_simd, with_token, words};
use crate::march::March;
use crate::operations::{Across, Form, Mode, ProductRange, Strip};
use crate::word::Modulus;
use arrayvec::ArrayVec;

/// A product with at most this many rows is a linear combination: a tile would be mostly zeros.
const THIN_ROWS: usize = 4;

/// This many words are checked sooner than a kernel is entered.
const FEW_WORDS: usize = 24;

/// Vector arithmetic on slices of words, which are residues or the bits of floats.
#[derive(Clone, Copy, Debug)]
pub struct Engine<'a> {
    pub isa: Isa,
    /// `None` for floats.
    pub constants: Option<&'a Montgomery>,
}

/// Evaluates `$body` with `$kernel` bound to the base cases for residues, and for operands below `$bound`.
macro_rules! with_sums {
    ($simd:ident, $constants:ident, $bound:expr, |$kernel:ident| $body:expr) => {
        match $constants.modulus.value.max($bound) {
            bound if bound <= bounds($simd)[0] => with_sums!(@let $kernel = $simd.small_sums($constants), $body),
            bound if bound <= bounds($simd)[1] => with_sums!(@let $kernel = $simd.narrow_sums($constants), $body),
            bound if bound <= bounds($simd)[2] => with_sums!(@let $kernel = $simd.medium_sums($constants), $body),
            bound if bound <= 1 << 60 => with_sums!(@let $kernel = $simd.wide_sums($constants), $body),
            _ => with_sums!(@let $kernel = $simd.full_sums($constants), $body),
        }
    };
    (@let $kernel:ident = $value:expr, $body:expr) => {{
        let $kernel = $value;
        $body
    }};
}

/// The same for an engine, which may be one for floats.
macro_rules! with_base_cases {
    ($engine:expr, $bound:expr, |$kernel:ident| $body:expr) => {
        with_token!($engine.isa, |simd| match $engine.constants {
            None => with_sums!(@let $kernel = FloatLanes(simd), $body),
            Some(constants) => with_sums!(simd, constants, $bound, |$kernel| $body),
        })
    };
}

/// The kernels that only residues have.
#[derive(Clone, Copy)]
pub struct ResidueEngine<'a> {
    pub isa: Isa,
    pub constants: &'a Montgomery,
}

impl ResidueEngine<'_> {
    pub fn march(self, arena: &mut [u64], march: &March<'_>) {
        let Self { isa, constants } = self;
        with_token!(isa, |simd| with_sums!(simd, constants, 0, |kernel| kernel
            .march(arena, march)));
    }

    /// `out[i] = (i + 1) * values[i]`.
    pub fn times_counts(self, out: &mut [u64], values: &[u64]) {
        let (Self { isa, constants }, modulus) = (self, &self.constants.modulus);
        if modulus.value == 2 {
            return with_simd!(isa, |simd| binary::times_counts(simd, out, values));
        }
        with_token!(isa, |simd| with_sums!(simd, constants, 0, |kernel| kernel
            .times_counts(out, values, modulus)));
    }
}

impl<'a> Engine<'a> {
    /// Whether the modulus is 2.
    #[inline(always)]
    pub fn is_binary(self) -> bool {
        self.constants.is_some_and(|constants| constants.modulus.value == 2)
    }

    pub fn schoolbook(self, out: &mut [u64], product: ProductRange<'_, u64>, mode: Mode) {
        let shortest = with_token!(self.isa, |simd| shortest_square(simd));
        if product.a.len() <= THIN_ROWS && product.form != Form::Reversed {
            self.thin_product(out, product, mode);
        } else if self.is_binary() {
            let carryless = Carryless::on(self.isa);
            with_simd!(self.isa, |simd| binary::product(simd, carryless, out, product, mode));
        } else if product.form == Form::Square && product.a.len() >= shortest {
            with_base_cases!(self, 0, |kernel| kernel.schoolbook::<true>(out, product, mode));
        } else {
            with_base_cases!(self, 0, |kernel| kernel.schoolbook::<false>(out, product, mode));
        }
    }

    fn thin_product(self, out: &mut [u64], product: ProductRange<'_, u64>, mode: Mode) {
        let (lo, mut rows) =
            (product.lo.min(product.total()) as isize, ArrayVec::<_, THIN_ROWS>::new());
        for (row, &weight) in (0..).zip(product.a).filter(|&(_, &weight)| weight != 0) {
            rows.push(WordTerm { weight, values: product.b, start: lo - row });
        }
        if self.is_binary() {
            rows.retain(|row| row.weight % 2 == 1);
            with_simd!(self.isa, |_simd| binary::add_up(out, &rows, mode));
        } else {
            self.combine_batch(out, &rows, 0, mode);
        }
    }

    /// Adds a sum of strips, with one reduction for as many rows as a sum can hold.
    #[inline]
    pub fn add_strips<'b, E: Word + 'b>(
        self,
        out: &mut [u64],
        strips: impl Iterator<Item = Strip<'b, E>>,
    ) {
        if self.is_binary() {
            for Strip { product: ProductRange { a, b, lo, .. }, .. } in
                strips.filter(|strip| !strip.doubled)
            {
                self.schoolbook(out, ProductRange::of(words(a), words(b), lo), Mode::Add);
            }
            return;
        }
        let (mut batch, mut rows) = (ArrayVec::<_, 8>::new(), 0);
        for Strip { product: ProductRange { a, b, lo, .. }, doubled } in strips {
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
        with_base_cases!(self, 0, |kernel| kernel.add_strips(out, strips));
    }

    /// A linear combination. The weights are residues; the values are residues, or below `bound`,
    /// which is at most 2^50.
    pub fn combine<'b>(
        self,
        out: &mut [u64],
        terms: impl Iterator<Item = WordTerm<'b>>,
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
        with_base_cases!(self, bound, |kernel| kernel.combine(out, terms, mode));
    }

    pub fn products_across(self, out: &mut [u64], across: &Across<'_, u64>, mode: Mode) {
        with_base_cases!(self, 0, |kernel| kernel.products_across(out, across, mode));
    }

    /// Unless `is_exact`, the products are all off by one unit.
    pub fn mul_each(self, out: &mut [u64], factors: &[u64], is_exact: bool) {
        with_base_cases!(self, 0, |kernel| kernel.mul_each(out, factors, is_exact));
    }

    #[inline(always)]
    pub fn for_residues(self) -> Option<ResidueEngine<'a>> {
        Some(ResidueEngine { isa: self.isa, constants: self.constants? })
    }

    pub fn update(self, out: &mut [u64], values: &[u64], mode: Mode) {
        match self.constants {
            Some(constants) => with_simd!(self.isa, |simd| sweeps::update(
                constants.residues(simd),
                out,
                values,
                mode
            )),
            None => {
                with_simd!(self.isa, |simd| sweeps::update(FloatLanes(simd), out, values, mode))
            }
        }
    }

    /// `first`, `first + step`, ..., from two residues.
    pub fn fill_progression(self, out: &mut [u64], modulus: &Modulus, first: u64, step: u64) {
        with_simd!(self.isa, |simd| sweeps::fill_progression(simd, out, modulus, first, step));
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

    /// Chinese remaindering into the modulus.
    pub fn recover(self, out: &mut [u64], recovery: &Recovery<'_>, mode: Mode) {
        /// The overshoots are found this many at a time, within the first-level cache.
        const CHUNK: usize = 512;
        let Recovery { columns, weights, shortfall } = *recovery;
        if let Some(constants) = self.constants {
            match with_token!(self.isa, |simd| remaindering(simd)) {
                Remaindering::AsCombination => {}
                Remaindering::ByWords if constants.is_even() => {}
                Remaindering::ByWords => return recover_by_words(constants, out, recovery, mode),
                // The constant test keeps the loops out of the other back ends.
                Remaindering::ByHalves => {
                    return with_simd!(self.isa, |simd| if remaindering(simd)
                        == Remaindering::ByHalves
                    {
                        recover_by_halves(simd, constants, out, recovery, mode);
                    });
                }
            }
        }
        let mut overshoot = [0; CHUNK];
        for (first, out) in (0..).step_by(CHUNK).zip(out.chunks_mut(CHUNK)) {
            let columns: ArrayVec<_, MAX_COLUMNS> =
                columns.iter().map(|column| &column[first..]).collect();
            self.shifted_sum(&mut overshoot[..out.len()], &columns, shortfall, 50);
            let terms = columns.iter().copied().chain([&overshoot[..]]).zip(weights);
            self.combine(
                out,
                terms.map(|(values, &weight)| WordTerm { weight, values, start: 0 }),
                1 << 50,
                mode,
            );
        }
    }

    /// `out[i]` is `start` plus the sum of `column[i]`, shifted right.
    pub fn shifted_sum(self, out: &mut [u64], columns: &[&[u64]], start: u64, bits: u32) {
        with_simd!(self.isa, |simd| sweeps::shifted_sum(simd, out, columns, start, bits));
    }

    #[cfg(feature = "bigint")]
    pub fn digit_product(self, out: &mut [u64], matrix: &super::DigitMatrix, columns: &[&[u64]]) {
        with_simd!(self.isa, |simd| super::digits::digit_product(simd, out, matrix, columns));
    }

    #[cfg(feature = "bigint")]
    pub fn digit_sums(self, out: &mut [super::Row], terms: &[super::DigitTerm<'_>]) {
        with_simd!(self.isa, |simd| super::digit_sums::digit_sums(simd, out, terms));
    }

    /// Whether the kernels can take these words as they are: reduced residues, or finite floats.
    /// The kernels pad with zeros, and zero times infinity would spoil the neighbouring terms.
    #[inline]
    pub fn accepts(self, values: &[u64]) -> bool {
        match self.constants {
            Some(constants) if values.len() <= FEW_WORDS => {
                values.iter().all(|&word| word < constants.modulus.value)
            }
            _ => self.accepts_many(values),
        }
    }

    fn accepts_many(self, values: &[u64]) -> bool {
        let infinity = f64::INFINITY.to_bits();
        let (mask, bound) = self.constants.map_or(
            (infinity, infinity),
            |Montgomery { modulus: Modulus { value, .. }, .. }| (!0, *value),
        );
        with_simd!(self.isa, |simd| sweeps::all_below(simd, values, mask, bound))
    }
}
