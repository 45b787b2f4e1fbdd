//! Integers modulo one word.

use super::threshold_table::tuned;
use super::word_hooks::{engine_hooks, thread_workspace};
use crate::Error;
use crate::algebra::{Precompiled, Residues, Ring, Sum, Thresholds, Workspace, invert_in_lanes};
use crate::mul::choose_and_multiply;
use crate::ntt::Prime;
use crate::simd::{
    Backend, Constant, Engine, Isa, Mode, Montgomery, Pass, Product, run_on_residues, words,
    words_mut,
};
use crate::word::{self, Modulus};
use alloc::sync::Arc;

/// The integers modulo any `m` from 2 to 2^64 - 1: prime or composite, odd or even.
///
/// An element is a `u64`, the plain residue. Inputs from `m` up are reduced; results always are.
///
/// A prime with roots of unity, such as 998244353, builds its tables on first use and shares them
/// with its clones, so make the ring once and keep it.
///
/// ```
/// # use polymul_core::{Ring, Zp};
/// let ring = Zp::new(101)?;
/// assert_eq!(ring.int(-2), 99);
/// assert_eq!(ring.ratio(1, 2)?, 51);
/// # Ok::<(), polymul_core::Error>(())
/// ```
#[derive(Clone)]
pub struct Zp {
    constants: Montgomery,
    isa: Isa,
    thresholds: Thresholds,
    /// The modulus as a transform prime, if it is one.
    pub(super) direct: Option<Arc<Prime>>,
}

impl Zp {
    /// The integers modulo `modulus`.
    ///
    /// # Errors
    ///
    /// [`Error::ModulusTooSmall`] for 0 and 1.
    pub fn new(modulus: u64) -> Result<Self, Error> {
        if modulus < 2 {
            return Err(Error::ModulusTooSmall { modulus });
        }
        Ok(Self::on(Modulus::new(modulus), Isa::selected()))
    }

    pub(super) fn on(modulus: Modulus, isa: Isa) -> Self {
        let direct = Prime::new(modulus).map(Arc::new);
        let thresholds = tuned(isa.backend(), modulus.value, direct.is_some());
        Self { constants: Montgomery::new(modulus), isa, thresholds, direct }
    }

    /// The modulus.
    #[inline]
    #[must_use]
    pub fn modulus(&self) -> u64 {
        self.constants.modulus.value
    }

    /// This ring on at most the given back end; for tests and tuning.
    #[doc(hidden)]
    #[must_use]
    pub fn with_backend(self, backend: Backend) -> Self {
        Self::on(self.constants.modulus, Isa::at_most(backend))
    }

    /// This ring with other thresholds; for tests and tuning.
    #[doc(hidden)]
    #[must_use]
    pub fn with_thresholds(self, thresholds: Thresholds) -> Self {
        Self { thresholds, ..self }
    }

    #[inline]
    pub(super) fn arithmetic(&self) -> &Modulus {
        &self.constants.modulus
    }

    #[inline]
    pub(super) fn engine(&self) -> Engine<'_> {
        Engine { isa: self.isa, constants: Some(&self.constants) }
    }
}

impl core::fmt::Debug for Zp {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        formatter.debug_tuple("Zp").field(&self.modulus()).finish()
    }
}

impl PartialEq for Zp {
    fn eq(&self, other: &Self) -> bool {
        self.modulus() == other.modulus()
    }
}

impl Eq for Zp {}

#[inline(never)]
fn multiply(
    ring: &Zp,
    out: &mut [u64],
    product: Product<'_, u64>,
    mode: Mode,
    workspace: &mut Workspace<u64>,
) {
    choose_and_multiply(ring, out, product, mode, workspace);
}

/// A sum is an integer of three words, the lowest in `value`.
#[inline(always)]
fn accumulate(sum: &mut Sum<u64>, addend: u128) {
    let (low, carry) =
        (u128::from(sum.carries[0]) << 64 | u128::from(sum.value)).overflowing_add(addend);
    *sum =
        Sum { value: low as u64, carries: [(low >> 64) as u64, sum.carries[1] + u64::from(carry)] };
}

impl Ring for Zp {
    type Elem = u64;
    const PRECOMPILED: Option<Precompiled<Self>> = Some(multiply);

    #[inline]
    fn int(&self, n: i64) -> u64 {
        let size = self.canonical(&n.unsigned_abs());
        if n < 0 { self.arithmetic().sub(0, size) } else { size }
    }

    #[inline]
    fn zero(&self) -> u64 {
        0
    }

    #[inline]
    fn one(&self) -> u64 {
        1
    }

    #[inline]
    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.arithmetic().add(self.canonical(a), self.canonical(b))
    }

    #[inline]
    fn sub(&self, a: &u64, b: &u64) -> u64 {
        self.arithmetic().sub(self.canonical(a), self.canonical(b))
    }

    #[inline]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.arithmetic().mul(*a, self.canonical(b))
    }

    fn inv(&self, a: &u64) -> Option<u64> {
        self.arithmetic().inv(self.canonical(a))
    }

    fn root(&self, a: &u64, degree: u32) -> Option<u64> {
        word::root(self.arithmetic(), self.canonical(a), degree)
    }

    #[inline]
    fn canonical(&self, a: &u64) -> u64 {
        self.arithmetic().reduce(*a)
    }

    #[inline]
    fn is_canonical(&self, values: &[u64]) -> bool {
        self.engine().accepts(values)
    }

    #[inline]
    fn thresholds(&self) -> Thresholds {
        self.thresholds
    }

    #[inline]
    fn residues(&self) -> Option<&dyn Residues<u64>> {
        Some(self)
    }

    #[inline(always)]
    fn add_to_sum(&self, sum: &mut Sum<u64>, a: &u64) {
        accumulate(sum, u128::from(*a));
    }

    #[inline(always)]
    fn add_product(&self, sum: &mut Sum<u64>, a: &u64, b: &u64) {
        accumulate(sum, u128::from(*a) * u128::from(*b));
    }

    #[inline(always)]
    fn add_sum(&self, sum: &mut Sum<u64>, other: &Sum<u64>) {
        sum.carries[1] += other.carries[1];
        accumulate(sum, u128::from(other.carries[0]) << 64 | u128::from(other.value));
    }

    #[inline(always)]
    fn finish_sum(&self, sum: Sum<u64>) -> u64 {
        self.arithmetic()
            .reduce_sum(sum.carries[1], u128::from(sum.carries[0]) << 64 | u128::from(sum.value))
    }

    #[inline]
    fn schoolbook(&self, out: &mut [u64], product: Product<'_, u64>, mode: Mode) {
        self.engine().schoolbook(out, product, mode);
    }

    fn prepare(&self, value: u64) -> Constant<u64> {
        Constant { value, quotient: self.arithmetic().factor(value).quotient }
    }

    #[inline]
    fn run_pass<P: Pass, const I: usize, const O: usize>(
        &self,
        constants: &[Constant<u64>],
        inputs: [&[u64]; I],
        outputs: [&mut [u64]; O],
    ) {
        run_on_residues::<P, _, I, O>(self.isa, self.modulus(), constants, inputs, outputs);
    }

    fn invert_all(&self, values: &mut [u64], workspace: &mut Workspace<u64>) -> Result<(), usize> {
        invert_in_lanes(self, values, workspace)
    }

    engine_hooks!();
    thread_workspace!(u64);
}
