//! `Zp` for a modulus that is known at compile time.

use super::Zp;
use super::word_hooks::{engine_hooks, residue_hooks};
use crate::algebra::{Residues, Ring, Sum, Thresholds, Workspace, invert_in_lanes};
use crate::ntt::Plan;
use crate::simd::{
    Constant, Engine, Isa, Line, Mode, Pass, Product, from_words, run_on_residues, word, words,
    words_mut,
};
use crate::word::{Mod, Modulus};

/// The ring of [`Mod<P>`], on the kernels of [`Zp`].
///
/// ```
/// # use polymul_core::{Mod, ModRing, poly};
/// let ring = ModRing::<998_244_353>::new();
/// let square = poly::square(&ring, &[1, -1].map(Mod::from));
/// assert_eq!(square.iter().sum::<Mod<998_244_353>>().value(), 0);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ModRing<const P: u64>(Zp);

impl<const P: u64> ModRing<P> {
    /// The integers modulo `P`. As with [`Zp`], make the ring once and keep it.
    #[must_use]
    pub fn new() -> Self {
        Self(Zp::on(Mod::<P>::MODULUS, Isa::selected()))
    }

    #[inline]
    fn zp(&self) -> &Zp {
        &self.0
    }

    #[inline]
    fn arithmetic(&self) -> &Modulus {
        &Mod::<P>::MODULUS
    }

    #[inline]
    fn engine(&self) -> Engine<'_> {
        self.0.engine()
    }
}

impl<const P: u64> Default for ModRing<P> {
    fn default() -> Self {
        Self::new()
    }
}

impl<const P: u64> Ring for ModRing<P> {
    type Elem = Mod<P>;

    #[inline]
    fn int(&self, n: i64) -> Mod<P> {
        n.into()
    }

    #[inline]
    fn add(&self, a: &Mod<P>, b: &Mod<P>) -> Mod<P> {
        a + b
    }

    #[inline]
    fn sub(&self, a: &Mod<P>, b: &Mod<P>) -> Mod<P> {
        a - b
    }

    #[inline]
    fn mul(&self, a: &Mod<P>, b: &Mod<P>) -> Mod<P> {
        a * b
    }

    fn inv(&self, a: &Mod<P>) -> Option<Mod<P>> {
        a.inv()
    }

    #[inline]
    fn degrees(&self, len: usize) -> Option<[&[Mod<P>]; 2]> {
        Some(self.0.degrees(len)?.map(from_words))
    }

    residue_hooks!(Mod);
    engine_hooks!();
}

impl<const P: u64> Residues<Mod<P>> for ModRing<P> {
    fn plan(&self, log_len: u32, terms: usize) -> Option<Plan<'_>> {
        self.0.plan(log_len, terms)
    }

    fn longest_direct_period(&self) -> Option<usize> {
        self.0.longest_direct_period()
    }

    fn import(&self, plan: &Plan<'_>, spectrum: &mut [Line], delay: usize, values: &[Mod<P>]) {
        self.0.import(plan, spectrum, delay, words(values));
    }

    fn export(
        &self,
        plan: &Plan<'_>,
        spectrum: &[Line],
        lo: usize,
        out: &mut [Mod<P>],
        mode: Mode,
    ) {
        self.0.export(plan, spectrum, lo, words_mut(out), mode);
    }
}
