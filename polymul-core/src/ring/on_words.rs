//! The fast paths of the rings whose elements are one word: residues, and the bits of floats.

use super::Zp;
use crate::algebra::{
    AsWords, Elements, FastPaths, ForRing, IntegersModulo, Marcher, NttEmbedding, Operands, Ring,
    Thresholds, Unreduced, Workspace, scalar_loops, with_kept_workspace,
};
use crate::isa::{Word, from_words, word, words, words_mut};
use crate::kernels::{Engine, WordTerm, run_on_floats, run_on_residues};
use crate::operations::{Across, Constant, Form, Mode, Pass, ProductRange, Rows, Strip, Term};
use crate::word::{MAX_QUOTIENT_TERMS, Modulus, short_quotient};
use crate::{Error, memory};
use alloc::vec::Vec;

/// The longest quotient that the scalar loop finds sooner than anything else.
fn longest_scalar_quotient(zp: &Zp) -> usize {
    match zp.modulus() {
        _ if zp.thresholds.march == 0 => MAX_QUOTIENT_TERMS,
        ..0x1_0000_0000 => 28,
        _ => 44,
    }
}

/// What [`OnWords`] needs to know.
pub trait WordRing: Ring<Elem: Word> + 'static {
    const IS_ZP: bool = false;
    const IS_FLOAT: bool = false;
    /// Whether a user can give an element that is not canonical.
    const HAS_UNREDUCED_INPUTS: bool = false;

    fn engine(&self) -> Engine<'_>;

    /// `None` for floats.
    fn modular(&self) -> Option<Modular<'_>>;

    /// The ring's fastest product. A ring without type parameters compiles it here, once for all users.
    fn multiply(
        &self,
        out: &mut [Self::Elem],
        product: ProductRange<'_, Self::Elem>,
        operands: Operands,
        mode: Mode,
        workspace: &mut Workspace<Self::Elem>,
    ) -> Result<(), Error>;
}

pub struct Modular<'a> {
    /// The tables and thresholds.
    pub zp: &'a Zp,
    /// The same modulus, but a constant where the ring's type has it.
    pub modulus: &'a Modulus,
}

pub struct OnWords<'a, R>(pub &'a R);

#[inline(always)]
fn element<E: Word>(word: u64) -> E {
    from_words(&[word])[0]
}

/// A sum of residues is an integer of three words; these are the lower two.
#[inline(always)]
fn two_words<E: Word>(sum: &Unreduced<E>) -> u128 {
    u128::from(sum.high.as_ref().map_or(0, word)) << 64 | u128::from(word(&sum.low))
}

#[inline(always)]
fn accumulate<E: Word>(sum: &mut Unreduced<E>, addend: u128) {
    let (total, carry) = two_words(sum).overflowing_add(addend);
    *sum = Unreduced {
        low: element(total as u64),
        high: Some(element((total >> 64) as u64)),
        top: sum.top + u64::from(carry),
    };
}

impl<R: WordRing> OnWords<'_, R> {
    /// Floats that are not finite must stay out of the vector kernels.
    #[inline]
    fn is_vectorised(&self, ProductRange { a, b, form, .. }: ProductRange<'_, R::Elem>) -> bool {
        let accepts = |terms| self.0.engine().accepts(words(terms));
        self.0.modular().is_some() || (accepts(a) && (form == Form::Square || accepts(b)))
    }
}

impl<'a, R: WordRing> FastPaths<'a, R> for OnWords<'a, R> {
    const HAS_OWN_PRODUCT: bool = true;
    const HAS_WORD_RESIDUES: bool = !R::IS_FLOAT;
    const IS_ZP: bool = R::IS_ZP;

    #[inline(always)]
    fn ring(&self) -> &'a R {
        self.0
    }

    #[inline]
    fn thresholds(&self) -> Thresholds {
        self.0.modular().map_or(Thresholds::ACCURATE, |modular| modular.zp.thresholds)
    }

    #[inline]
    fn embedding(&self) -> Option<&'a dyn NttEmbedding<R::Elem>> {
        Some(self.0.modular()?.zp)
    }

    #[inline]
    fn elements(&self) -> Elements {
        if R::IS_FLOAT { Elements::Numbers } else { Elements::Residues }
    }

    fn integers_modulo(&self) -> Option<&'a dyn IntegersModulo<R::Elem>> {
        Some(self.0.modular()?.zp)
    }

    #[inline]
    fn for_this_ring<F: ForRing>(&self, for_zp: &dyn core::any::Any) -> Option<F::Of<R>> {
        for_zp.downcast_ref().copied()
    }

    #[inline(always)]
    fn if_marching<T>(&self, body: impl FnOnce(Marcher<'a, R::Elem>) -> T) -> Option<T> {
        if const { R::IS_FLOAT } {
            None
        } else {
            Some(body(Marcher { engine: self.0.engine().for_residues()?, words: words_mut }))
        }
    }

    fn as_words(&self) -> Option<AsWords<'a, R::Elem>> {
        Some(AsWords { ring: self.0.modular()?.zp, view: words, view_mut: words_mut })
    }

    #[inline]
    fn product(
        &self,
        out: &mut [R::Elem],
        product: ProductRange<'_, R::Elem>,
        operands: Operands,
        mode: Mode,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        self.0.multiply(out, product, operands, mode, workspace)
    }

    #[inline(always)]
    fn zeros(&self, len: usize) -> Result<Vec<R::Elem>, Error> {
        memory::zeroed(len)
    }

    #[inline(always)]
    fn with_workspace<T>(&self, body: impl FnOnce(&mut Workspace<R::Elem>) -> T) -> T {
        with_kept_workspace(body)
    }

    /// With its high word in place from the start, no later step tests for it.
    #[inline(always)]
    fn start_sum(&self, value: R::Elem) -> Unreduced<R::Elem> {
        Unreduced { low: value, high: Some(element(0)), top: 0 }
    }

    #[inline(always)]
    fn add_to_sum(&self, sum: &mut Unreduced<R::Elem>, a: &R::Elem) {
        match self.0.modular() {
            Some(_) => accumulate(sum, word(a).into()),
            None => sum.low = self.0.add(&sum.low, a),
        }
    }

    #[inline(always)]
    fn add_product(&self, sum: &mut Unreduced<R::Elem>, a: &R::Elem, b: &R::Elem) {
        match self.0.modular() {
            Some(_) => accumulate(sum, u128::from(word(a)) * u128::from(word(b))),
            None => self.add_to_sum(sum, &self.0.mul(a, b)),
        }
    }

    #[inline(always)]
    fn add_sum(&self, sum: &mut Unreduced<R::Elem>, other: &Unreduced<R::Elem>) {
        sum.top += other.top;
        match self.0.modular() {
            Some(_) => accumulate(sum, two_words(other)),
            None => self.add_to_sum(sum, &other.low),
        }
    }

    #[inline(always)]
    fn finish_sum(&self, sum: Unreduced<R::Elem>) -> R::Elem {
        match self.0.modular() {
            Some(Modular { modulus, .. }) => element(modulus.reduce_sum(sum.top, two_words(&sum))),
            None => sum.low,
        }
    }

    #[inline]
    fn radix(&self) -> R::Elem {
        self.0.engine().constants.map_or_else(|| self.0.one(), |own| element(own.radix64.value))
    }

    #[inline(always)]
    fn finish_over_radix(&self, sum: Unreduced<R::Elem>) -> R::Elem {
        match self.0.engine().constants {
            Some(constants) => element(constants.reduce_over_radix(sum.top, two_words(&sum))),
            None => sum.low,
        }
    }

    #[inline]
    fn is_canonical(&self, values: &[R::Elem]) -> bool {
        !R::HAS_UNREDUCED_INPUTS || self.0.engine().accepts(words(values))
    }

    #[inline]
    fn suits_base_case(&self, values: &[R::Elem]) -> bool {
        self.0.engine().is_binary() || self.is_canonical(values)
    }

    #[inline(always)]
    fn short_quotient(
        &self,
        out: &mut [R::Elem],
        a: &[R::Elem],
        b: &[R::Elem],
        inverse: &R::Elem,
    ) -> bool {
        let Some(Modular { zp, modulus }) = self.0.modular() else { return false };
        let is_short = out.len() <= longest_scalar_quotient(zp);
        if is_short {
            short_quotient(modulus, words_mut(out), words(a), words(b), word(inverse));
        }
        is_short
    }

    #[inline]
    fn schoolbook(&self, out: &mut [R::Elem], product: ProductRange<'_, R::Elem>, mode: Mode) {
        if !self.is_vectorised(product) {
            return scalar_loops::schoolbook(self.0, out, product, mode);
        }
        let ProductRange { a, b, lo, form } = product;
        let product = ProductRange { a: words(a), b: words(b), lo, form };
        self.0.engine().schoolbook(words_mut(out), product, mode);
    }

    #[inline]
    fn add_strips<'b>(
        &self,
        out: &mut [R::Elem],
        strips: impl Iterator<Item = Strip<'b, R::Elem>>,
    ) {
        if self.0.modular().is_some() {
            return self.0.engine().add_strips(words_mut(out), strips);
        }
        for strip in strips {
            if self.is_vectorised(strip.product) {
                self.0.engine().add_strips(words_mut(out), core::iter::once(strip));
            } else {
                scalar_loops::add_strip(self.0, out, strip);
            }
        }
    }

    fn products_across(&self, out: &mut [R::Elem], across: &Across<'_, R::Elem>, mode: Mode) {
        let [a, b] = [across.a, across.b].map(|Rows { values, stride, count }| Rows {
            values: words(values),
            stride,
            count,
        });
        let (width, degrees, out_stride) =
            (across.width, across.degrees.clone(), across.out_stride);
        self.0.engine().products_across(
            words_mut(out),
            &Across { a, b, width, degrees, out_stride },
            mode,
        );
    }

    fn prepare(&self, value: R::Elem) -> Constant<R::Elem> {
        let factor = self.0.modular().map(|modular| modular.modulus.factor(word(&value)));
        Constant { value, quotient: factor.unwrap_or_default().quotient }
    }

    #[inline]
    fn run_pass<P: Pass, const I: usize, const O: usize>(
        &self,
        constants: &[Constant<R::Elem>],
        inputs: [&[R::Elem]; I],
        outputs: [&mut [R::Elem]; O],
    ) {
        let isa = self.0.engine().isa;
        // The constant test compiles each pass for only one kind of lanes.
        if const { R::IS_FLOAT } {
            run_on_floats::<P, _, I, O>(isa, constants, inputs, outputs);
        } else if let Some(Modular { modulus, .. }) = self.0.modular() {
            run_on_residues::<P, _, I, O>(isa, modulus.value, constants, inputs, outputs);
        }
    }

    #[inline]
    fn deinterleave<const K: usize>(&self, from: &[R::Elem], mut classes: [&mut [R::Elem]; K]) {
        match &mut classes[..] {
            [even, odd] => {
                self.0.engine().deinterleave(words(from), words_mut(even), words_mut(odd))
            }
            _ => scalar_loops::deinterleave(self.0, from, classes),
        }
    }

    #[inline]
    fn interleave<const K: usize>(&self, classes: [&[R::Elem]; K], to: &mut [R::Elem]) {
        match classes[..] {
            [even, odd] => self.0.engine().interleave(words(even), words(odd), words_mut(to)),
            _ => scalar_loops::interleave(classes, to),
        }
    }

    #[inline]
    fn reverse(&self, out: &mut [R::Elem], values: &[R::Elem]) {
        self.0.engine().reverse(words_mut(out), words(values));
    }

    #[inline]
    fn update(&self, out: &mut [R::Elem], values: &[R::Elem], mode: Mode) {
        self.0.engine().update(words_mut(out), words(values), mode);
    }

    fn combine(&self, out: &mut [R::Elem], terms: &[Term<'_, R::Elem>], mode: Mode) {
        self.0.engine().combine(words_mut(out), terms.iter().map(WordTerm::from), 0, mode);
    }

    #[inline]
    fn mul_each(&self, out: &mut [R::Elem], factors: &[R::Elem]) {
        self.0.engine().mul_each(words_mut(out), words(factors), true);
    }

    #[inline]
    fn mul_each_up_to_unit(&self, out: &mut [R::Elem], factors: &[R::Elem]) {
        self.0.engine().mul_each(words_mut(out), words(factors), false);
    }

    #[inline]
    fn times_counts(&self, out: &mut [R::Elem], values: &[R::Elem]) {
        match self.0.engine().for_residues() {
            Some(engine) => engine.times_counts(words_mut(out), words(values)),
            None => scalar_loops::times_counts(self.0, out, values),
        }
    }

    #[inline]
    fn fill_progression(&self, out: &mut [R::Elem], first: &R::Elem, step: &R::Elem) {
        match self.0.modular() {
            Some(Modular { modulus, .. }) => {
                self.0.engine().fill_progression(words_mut(out), modulus, word(first), word(step))
            }
            None => scalar_loops::fill_progression(self.0, out, first, step),
        }
    }

    #[inline]
    fn degrees(&self, len: usize) -> Option<[&'a [R::Elem]; 2]> {
        let zp = self.0.modular()?.zp;
        Some(zp.tables.degrees.get(zp, len)?.map(from_words))
    }

    fn invert_all(
        &self,
        values: &mut [R::Elem],
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<Option<usize>, Error> {
        if R::IS_FLOAT {
            Ok(scalar_loops::invert_each(self.0, values))
        } else {
            scalar_loops::invert_together(self.0, values, workspace)
        }
    }
}
