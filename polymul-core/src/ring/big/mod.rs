//! Integers modulo a number of several words.

mod embedding;
mod fast_paths;
mod limbs;
mod primality;
mod sqrt;

use super::threshold_table::{Size, tuned};
use crate::Error;
use crate::algebra::{FastPaths, IntegersModulo, Ring, Thresholds};
use crate::isa::{Backend, Isa};
use crate::memory::{self, Lazy};
use alloc::string::{String, ToString};
use alloc::sync::Arc;
use alloc::vec::Vec;
use embedding::Conversion;
use fast_paths::OnLimbs;
use limbs::{BigModulus, Limbs, Wide};
use num_bigint::BigUint;

/// The integers modulo an odd number of at most `64 * LIMBS` bits, given at run time.
///
/// **Nothing here is constant-time.** Do not use it on secrets that an attacker can time.
///
/// ```
/// # use polymul_core::{BigZp, poly};
/// use num_bigint::BigUint;
///
/// let prime = (BigUint::from(1u8) << 255u8) - 19u8;
/// let ring = BigZp::<4>::new(&prime)?;
/// let minus_one = ring.reduce(&(&prime - 1u8));
/// let square = poly::square(&ring, &[minus_one, minus_one]);
/// assert_eq!(ring.lift(&square[1]), BigUint::from(2u8));
/// # Ok::<(), polymul_core::Error>(())
/// ```
#[derive(Clone)]
pub struct BigZp<const LIMBS: usize> {
    arithmetic: BigModulus<LIMBS>,
    modulus: BigUint,
    /// R and R^2, where R is 2^(64 LIMBS).
    one: Limbs<LIMBS>,
    radix_squared: Limbs<LIMBS>,
    thresholds: Thresholds,
    /// `None` for a modulus too wide for the shared primes, about 4900 bits.
    conversion: Option<Arc<Conversion>>,
    facts: Arc<Facts<LIMBS>>,
}

/// What a ring finds on first use.
#[derive(Default)]
struct Facts<const LIMBS: usize> {
    is_prime: Lazy<bool>,
    imaginary_unit: Lazy<Option<BigElem<LIMBS>>>,
}

/// An element of a [`BigZp`], in Montgomery form; [`BigZp::lift`] gives its value. It has a meaning only
/// in the ring that made it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BigElem<const LIMBS: usize>(Limbs<LIMBS>);

/// The low words of a number.
fn to_limbs<const N: usize>(number: &BigUint) -> Limbs<N> {
    let mut words = number.iter_u64_digits();
    core::array::from_fn(|_| words.next().unwrap_or(0))
}

impl<const LIMBS: usize> BigZp<LIMBS> {
    /// The integers modulo `modulus`.
    ///
    /// # Errors
    ///
    /// The modulus is below 2, is even, or has more than `64 * LIMBS` bits.
    pub fn new(modulus: &BigUint) -> Result<Self, Error> {
        let bits = modulus.bits();
        if bits < 2 {
            return Err(Error::ModulusTooSmall { modulus: bits });
        } else if bits > 64 * LIMBS as u64 {
            return Err(Error::ModulusTooWide { bits, limbs: LIMBS });
        } else if !modulus.bit(0) {
            return Err(Error::EvenModulus);
        }
        Ok(Self::on(modulus, Isa::selected()))
    }

    fn on(modulus: &BigUint, isa: Isa) -> Self {
        let (limbs, radix) =
            (to_limbs::<LIMBS>(modulus), (BigUint::from(1u8) << (64 * LIMBS)) % modulus);
        let negated_inverse = crate::word::word_inverse(limbs[0]).wrapping_neg();
        Self {
            arithmetic: BigModulus { limbs, negated_inverse, bits: modulus.bits() as usize },
            modulus: modulus.clone(),
            one: to_limbs(&radix),
            radix_squared: to_limbs(&(&radix * &radix % modulus)),
            thresholds: tuned(isa.backend(), Size::Big),
            conversion: Conversion::new(modulus, &radix, isa).map(Arc::new),
            facts: Arc::default(),
        }
    }

    /// The modulus.
    #[must_use]
    pub fn modulus(&self) -> &BigUint {
        &self.modulus
    }

    /// The residue of any number.
    #[must_use]
    pub fn reduce(&self, number: &BigUint) -> BigElem<LIMBS> {
        BigElem(self.arithmetic.mul(&to_limbs(&(number % &self.modulus)), &self.radix_squared))
    }

    /// The value of a residue, below the modulus.
    #[must_use]
    pub fn lift(&self, residue: &BigElem<LIMBS>) -> BigUint {
        let plain = self.arithmetic.reduce(Wide { low: residue.0, high: [0; LIMBS], top: 0 });
        BigUint::new(plain.iter().flat_map(|&word| [word as u32, (word >> 32) as u32]).collect())
    }

    /// This ring on at most the given back end; for tests and tuning.
    #[doc(hidden)]
    #[must_use]
    pub fn with_backend(self, backend: Backend) -> Self {
        Self::on(&self.modulus, Isa::at_most(backend))
    }

    /// This ring with other thresholds; for tests and tuning.
    #[doc(hidden)]
    #[must_use]
    pub fn with_thresholds(self, thresholds: Thresholds) -> Self {
        Self { thresholds, ..self }
    }
}

impl<const LIMBS: usize> core::fmt::Debug for BigZp<LIMBS> {
    fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
        formatter.debug_tuple("BigZp").field(&self.modulus).finish()
    }
}

impl<const LIMBS: usize> PartialEq for BigZp<LIMBS> {
    fn eq(&self, other: &Self) -> bool {
        self.modulus == other.modulus
    }
}

impl<const LIMBS: usize> Eq for BigZp<LIMBS> {}

impl<const LIMBS: usize> Ring for BigZp<LIMBS> {
    type Elem = BigElem<LIMBS>;

    /// `n * R^2` is below `m * R` even if n exceeds the modulus, which is all that the product needs.
    #[inline]
    fn int(&self, n: i64) -> Self::Elem {
        let size = BigElem(self.arithmetic.mul(
            &core::array::from_fn(|index| if index == 0 { n.unsigned_abs() } else { 0 }),
            &self.radix_squared,
        ));
        if n < 0 { self.neg(&size) } else { size }
    }

    #[inline]
    fn zero(&self) -> Self::Elem {
        BigElem([0; LIMBS])
    }

    #[inline]
    fn one(&self) -> Self::Elem {
        BigElem(self.one)
    }

    #[inline]
    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        BigElem(self.arithmetic.add(a.0, &b.0))
    }

    #[inline]
    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        BigElem(self.arithmetic.sub(a.0, &b.0))
    }

    #[inline]
    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        BigElem(self.arithmetic.mul(&a.0, &b.0))
    }

    fn inv(&self, a: &Self::Elem) -> Option<Self::Elem> {
        if a.0 == self.one {
            Some(*a)
        } else {
            Some(self.reduce(&self.lift(a).modinv(&self.modulus)?))
        }
    }

    fn root(&self, a: &Self::Elem, degree: u32) -> Option<Self::Elem> {
        Some(self.reduce(&sqrt::root(&self.lift(a), degree, &self.modulus)?))
    }

    fn describe(&self, a: &Self::Elem) -> String {
        self.lift(a).to_string()
    }

    #[inline(always)]
    fn fast_paths(&self) -> impl FastPaths<'_, Self> {
        OnLimbs(self)
    }
}

impl<const LIMBS: usize> IntegersModulo<BigElem<LIMBS>> for BigZp<LIMBS> {
    fn modulus_words(&self) -> Result<Vec<u64>, Error> {
        memory::collect(self.modulus.iter_u64_digits())
    }

    fn is_prime(&self) -> bool {
        let test = || primality::is_prime(&self.modulus);
        self.facts.is_prime.get_or_build(|| Ok(test())).map_or_else(|_| test(), bool::clone)
    }

    fn imaginary_unit(&self) -> Option<BigElem<LIMBS>> {
        *self.facts.imaginary_unit.get_or_build(|| Ok(self.root(&self.int(-1), 2))).ok()?
    }

    fn sort(&self, values: &mut [BigElem<LIMBS>]) {
        values.sort_by_cached_key(|value| self.lift(value));
    }
}
