//! `Zp` for a modulus that is known at compile time.

use super::Zp;
use super::on_words::{Modular, OnWords, WordRing};
use crate::Error;
use crate::algebra::{FastPaths, Operands, Ring, Workspace};
use crate::kernels::Engine;
use crate::mul::choose_and_multiply;
use crate::operations::{Mode, ProductRange};
use crate::word::Mod;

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
    /// The integers modulo `P`. It has the tables of a [`Zp`].
    #[must_use]
    pub fn new() -> Self {
        Self(Zp::remembered(Mod::<P>::MODULUS.value))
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

    fn root(&self, a: &Mod<P>, degree: u32) -> Option<Mod<P>> {
        self.0.root(&a.0, degree).map(Mod)
    }

    #[inline(always)]
    fn fast_paths(&self) -> impl FastPaths<'_, Self> {
        OnWords(self)
    }
}

impl<const P: u64> WordRing for ModRing<P> {
    #[inline(always)]
    fn engine(&self) -> Engine<'_> {
        self.0.engine()
    }

    #[inline(always)]
    fn modular(&self) -> Option<Modular<'_>> {
        Some(Modular { zp: &self.0, modulus: &Mod::<P>::MODULUS })
    }

    #[inline(never)]
    fn multiply(
        &self,
        out: &mut [Mod<P>],
        product: ProductRange<'_, Mod<P>>,
        operands: Operands,
        mode: Mode,
        workspace: &mut Workspace<Mod<P>>,
    ) -> Result<(), Error> {
        choose_and_multiply(self, out, product, operands, mode, workspace)
    }
}
