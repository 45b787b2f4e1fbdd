//! Integers modulo one word.

use super::degree_tables::DegreeTables;
use super::on_words::{Modular, OnWords, WordRing};
use super::threshold_table::{Size, binary, tuned};
use crate::Error;
use crate::algebra::{FastPaths, IntegersModulo, Operands, Ring, Thresholds, Workspace};
use crate::isa::{Backend, Carryless, Isa, Word, from_words, words_mut};
use crate::kernels::{Engine, Montgomery};
use crate::memory::{self, Lazy};
use crate::mul::choose_and_multiply;
use crate::ntt::Prime;
use crate::operations::{Mode, ProductRange};
use crate::word::{Modulus, is_prime, root};
use alloc::sync::Arc;
use alloc::vec::Vec;

/// The integers modulo any `m` from 2 to 2^64 - 1: prime or composite, odd or even.
///
/// An element is a `u64`, the plain residue. Inputs from `m` up are reduced; results always are.
///
/// It builds tables of inverses, and of roots of unity if it has them, on first use and shares them with
/// its clones. Each thread remembers its last four moduli, whose rings are made again at no cost.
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
    pub(super) constants: Montgomery,
    isa: Isa,
    pub(super) thresholds: Thresholds,
    /// The modulus as a transform prime, if it is one.
    pub(super) direct: Option<Arc<Prime>>,
    pub(super) tables: Arc<Tables>,
}

/// What a ring finds on first use.
#[derive(Default)]
pub(super) struct Tables {
    pub degrees: DegreeTables,
    imaginary_unit: Lazy<Option<u64>>,
}

#[cfg(feature = "std")]
std::thread_local! {
    /// From the oldest to the newest.
    static RECENT: core::cell::RefCell<arrayvec::ArrayVec<Zp, 4>> = const { core::cell::RefCell::new(arrayvec::ArrayVec::new_const()) };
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
        Ok(Self::remembered(modulus))
    }

    /// The test for a prime and the tables cost many short calls, and a ring is often made for each call.
    pub(super) fn remembered(modulus: u64) -> Self {
        let make = || Self::on(Modulus::new(modulus), Isa::selected());
        #[cfg(feature = "std")]
        if let Ok(ring) = RECENT.try_with(|recent| {
            let mut recent = recent.borrow_mut();
            recent.iter().rfind(|ring| ring.modulus() == modulus).cloned().unwrap_or_else(|| {
                if recent.is_full() {
                    recent.remove(0);
                }
                let ring = make();
                recent.push(ring.clone());
                ring
            })
        }) {
            return ring;
        }
        make()
    }

    fn on(modulus: Modulus, isa: Isa) -> Self {
        let direct = Prime::new(modulus).map(Arc::new);
        let mut thresholds = tuned(isa.backend(), Size::of_word(modulus.value, direct.is_some()));
        if modulus.value == 2 {
            thresholds = binary(Carryless::on(isa), thresholds);
        }
        Self {
            constants: Montgomery::new(modulus),
            isa,
            thresholds,
            direct,
            tables: Arc::default(),
        }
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

impl Ring for Zp {
    type Elem = u64;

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

    #[inline(always)]
    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.arithmetic().mul(*a, self.canonical(b))
    }

    fn inv(&self, a: &u64) -> Option<u64> {
        self.arithmetic().inv(self.canonical(a))
    }

    fn root(&self, a: &u64, degree: u32) -> Option<u64> {
        root(self.arithmetic(), self.canonical(a), degree)
    }

    #[inline]
    fn canonical(&self, a: &u64) -> u64 {
        self.arithmetic().reduce(*a)
    }

    #[inline(always)]
    fn fast_paths(&self) -> impl FastPaths<'_, Self> {
        OnWords(self)
    }
}

impl WordRing for Zp {
    const IS_ZP: bool = true;
    const HAS_UNREDUCED_INPUTS: bool = true;

    #[inline(always)]
    fn engine(&self) -> Engine<'_> {
        Engine { isa: self.isa, constants: Some(&self.constants) }
    }

    #[inline(always)]
    fn modular(&self) -> Option<Modular<'_>> {
        Some(Modular { zp: self, modulus: self.arithmetic() })
    }

    #[inline(never)]
    fn multiply(
        &self,
        out: &mut [u64],
        product: ProductRange<'_, u64>,
        operands: Operands,
        mode: Mode,
        workspace: &mut Workspace<u64>,
    ) -> Result<(), Error> {
        choose_and_multiply(self, out, product, operands, mode, workspace)
    }
}

impl<E: Word> IntegersModulo<E> for Zp {
    fn modulus_words(&self) -> Result<Vec<u64>, Error> {
        memory::filled(self.modulus(), 1)
    }

    fn is_prime(&self) -> bool {
        is_prime(self.arithmetic())
    }

    fn imaginary_unit(&self) -> Option<E> {
        let unit = self.tables.imaginary_unit.get_or_build(|| Ok(self.root(&self.int(-1), 2)));
        from_words(unit.ok()?.as_slice()).first().copied()
    }

    fn sort(&self, values: &mut [E]) {
        words_mut(values).sort_unstable();
    }
}

#[cfg(feature = "bigint")]
impl crate::algebra::OverWords for Zp {
    const DIMENSION: usize = 1;

    fn words_mut(elements: &mut [u64]) -> &mut [u64] {
        elements
    }
}
