//! What the rings whose elements are one word have in common.

use crate::algebra::Sum;
use crate::simd::{Word, word};

/// Implements `Ring`'s slice operations by the vector engine that `self.engine()` returns.
macro_rules! engine_hooks {
    () => {
        #[inline]
        fn with_workspace<T>(&self, body: impl FnOnce(&mut Workspace<Self::Elem>) -> T) -> T {
            $crate::ring::kept_workspace::with_kept_workspace(body)
        }

        #[inline]
        fn deinterleave<const K: usize>(
            &self,
            from: &[Self::Elem],
            mut classes: [&mut [Self::Elem]; K],
        ) {
            match &mut classes[..] {
                [even, odd] => {
                    self.engine().deinterleave(words(from), words_mut(even), words_mut(odd))
                }
                _ => $crate::algebra::scalar_deinterleave(self, from, classes),
            }
        }

        #[inline]
        fn interleave<const K: usize>(&self, classes: [&[Self::Elem]; K], to: &mut [Self::Elem]) {
            match classes[..] {
                [even, odd] => self.engine().interleave(words(even), words(odd), words_mut(to)),
                _ => $crate::algebra::scalar_interleave(classes, to),
            }
        }

        #[inline]
        fn reverse(&self, out: &mut [Self::Elem], values: &[Self::Elem]) {
            self.engine().reverse(words_mut(out), words(values));
        }

        #[inline]
        fn update(&self, out: &mut [Self::Elem], values: &[Self::Elem], mode: Mode) {
            self.engine().update(words_mut(out), words(values), mode);
        }

        fn combine(
            &self,
            out: &mut [Self::Elem],
            terms: &[$crate::simd::Term<'_, Self::Elem>],
            mode: Mode,
        ) {
            self.engine().combine(
                words_mut(out),
                terms.iter().map($crate::simd::WordTerm::from),
                0,
                mode,
            );
        }

        #[inline]
        fn mul_each(&self, out: &mut [Self::Elem], factors: &[Self::Elem]) {
            self.engine().mul_each(words_mut(out), words(factors));
        }
    };
}
pub(super) use engine_hooks;

/// Implements the rest of `Ring` for residues modulo a word, given `self.zp()` and `self.arithmetic()`.
/// `$wrap` makes an element from a reduced word. A sum is an integer of three words.
macro_rules! residue_hooks {
    ($wrap:expr) => {
        fn root(&self, a: &Self::Elem, degree: u32) -> Option<Self::Elem> {
            $crate::word::root(self.arithmetic(), word(&self.canonical(a)), degree).map($wrap)
        }

        #[inline]
        fn thresholds(&self) -> Thresholds {
            self.zp().thresholds
        }

        #[inline]
        fn residues(&self) -> Option<&dyn Residues<Self::Elem>> {
            Some(self)
        }

        #[inline(always)]
        fn add_to_sum(&self, sum: &mut Sum<Self::Elem>, a: &Self::Elem) {
            $crate::ring::word_hooks::accumulate(sum, word(a).into(), $wrap);
        }

        #[inline(always)]
        fn add_product(&self, sum: &mut Sum<Self::Elem>, a: &Self::Elem, b: &Self::Elem) {
            $crate::ring::word_hooks::accumulate(
                sum,
                u128::from(word(a)) * u128::from(word(b)),
                $wrap,
            );
        }

        #[inline(always)]
        fn add_sum(&self, sum: &mut Sum<Self::Elem>, other: &Sum<Self::Elem>) {
            sum.top += other.top;
            $crate::ring::word_hooks::accumulate(
                sum,
                $crate::ring::word_hooks::two_words(other),
                $wrap,
            );
        }

        #[inline(always)]
        fn finish_sum(&self, sum: Sum<Self::Elem>) -> Self::Elem {
            $wrap(self.arithmetic().reduce_sum(sum.top, $crate::ring::word_hooks::two_words(&sum)))
        }

        #[inline]
        fn schoolbook(
            &self,
            out: &mut [Self::Elem],
            Product { a, b, lo, form }: Product<'_, Self::Elem>,
            mode: Mode,
        ) {
            self.engine().schoolbook(
                words_mut(out),
                Product { a: words(a), b: words(b), lo, form },
                mode,
            );
        }

        #[inline]
        fn add_strips<'a>(
            &self,
            out: &mut [Self::Elem],
            strips: impl Iterator<Item = $crate::simd::Strip<'a, Self::Elem>>,
        ) {
            self.engine().add_strips(words_mut(out), strips);
        }

        fn prepare(&self, value: Self::Elem) -> Constant<Self::Elem> {
            Constant { value, quotient: self.arithmetic().factor(word(&value)).quotient }
        }

        #[inline]
        fn run_pass<S: Pass, const I: usize, const O: usize>(
            &self,
            constants: &[Constant<Self::Elem>],
            inputs: [&[Self::Elem]; I],
            outputs: [&mut [Self::Elem]; O],
        ) {
            run_on_residues::<S, _, I, O>(
                self.engine().isa,
                self.arithmetic().value,
                constants,
                inputs,
                outputs,
            );
        }

        fn invert_all(
            &self,
            values: &mut [Self::Elem],
            workspace: &mut Workspace<Self::Elem>,
        ) -> Result<(), usize> {
            invert_in_lanes(self, values, workspace)
        }
    };
}
pub(super) use residue_hooks;

#[inline(always)]
pub fn two_words<E: Word>(sum: &Sum<E>) -> u128 {
    u128::from(sum.high.as_ref().map_or(0, word)) << 64 | u128::from(word(&sum.low))
}

#[inline(always)]
pub fn accumulate<E: Word>(sum: &mut Sum<E>, addend: u128, wrap: impl Fn(u64) -> E) {
    let (total, carry) = two_words(sum).overflowing_add(addend);
    *sum = Sum {
        low: wrap(total as u64),
        high: Some(wrap((total >> 64) as u64)),
        top: sum.top + u64::from(carry),
    };
}
