//! Transform primes: a user's own modulus, or the shared ones that serve any modulus by Chinese
//! remaindering. Tables are built on first use, without a lock.

use super::roots::Tables;
use crate::Error;
use crate::isa::MAX_LANES;
#[cfg(feature = "bigint")]
use crate::kernels::Engine;
use crate::kernels::{Field, Format, Montgomery};
use crate::memory::{self, Lazy};
use crate::word::{Modulus, is_prime, two_adic_generator};
use alloc::vec::Vec;

/// Every transform prime is below two to this power.
const PRIME_BITS: u32 = 50;

/// The small prime is below two to this power.
const SMALL_BITS: u32 = 30;

/// The longest transform, as a power of two; the shared primes all have roots of that order.
const MAX_LOG_LEN: u32 = 30;

/// A prime with fewer roots than this is not worth tables of its own, and no table is built for less.
const MIN_LOG_LEN: u32 = 11;

/// The shared primes lie so close to 2^50 that their shortfalls add up to less than half of it,
/// which `Basis::overshoot` relies on.
const MAX_PRIMES: usize = 200;

#[derive(Debug)]
pub struct Prime {
    pub constants: Montgomery,
    /// For each format, and last for the widest vectors of halves, which need shorter tables than the others.
    tables: [[Lazy<Tables>; (MAX_LOG_LEN - MIN_LOG_LEN + 1) as usize]; Format::COUNT + 1],
}

impl Prime {
    /// The largest prime below 2^30 with roots of order 2^22.
    pub const SMALL: u64 = 119 << 23 | 1;

    /// `None` unless the modulus is a prime that is small enough and has enough roots.
    pub fn new(modulus: Modulus) -> Option<Self> {
        let suits =
            modulus.value >> PRIME_BITS == 0 && (modulus.value - 1).trailing_zeros() >= MIN_LOG_LEN;
        (suits && is_prime(&modulus))
            .then(|| Self { constants: Montgomery::new(modulus), tables: Default::default() })
    }

    /// The prime on narrow lanes: alone for tiny coefficients, or as the last of a `Basis`.
    pub fn small() -> Result<&'static Self, Error> {
        static SMALL: Lazy<Prime> = Lazy::new();
        SMALL.get_or_build(|| {
            Ok(Self {
                constants: Montgomery::new(Modulus::new(Self::SMALL)),
                tables: Default::default(),
            })
        })
    }

    #[inline]
    pub fn modulus(&self) -> &Modulus {
        &self.constants.modulus
    }

    pub fn max_log_len(&self) -> u32 {
        (self.modulus().value - 1).trailing_zeros().min(MAX_LOG_LEN)
    }

    #[inline]
    pub(super) fn tables<F: Field>(&self, log_len: u32) -> Result<&Tables, Error> {
        let log_len = log_len.max(MIN_LOG_LEN);
        let kind = if F::LANES > MAX_LANES { Format::COUNT } else { F::FORMAT as usize };
        let long_enough = &self.tables[kind][(log_len - MIN_LOG_LEN) as usize..];
        match long_enough.iter().find_map(Lazy::get) {
            Some(tables) => Ok(tables),
            None => long_enough[0].get_or_build(|| self.build_tables::<F>(log_len)),
        }
    }

    #[cold]
    fn build_tables<F: Field>(&self, log_len: u32) -> Result<Tables, Error> {
        let prime = self.modulus();
        let root = prime
            .pow(two_adic_generator(prime), 1 << ((prime.value - 1).trailing_zeros() - log_len));
        Tables::new::<F>(prime, root, log_len)
    }
}

/// Shared prime number `index`, counting down from 2^50, given the one before it.
fn shared(index: usize, previous: Option<&Prime>) -> Result<&'static Prime, Error> {
    static PRIMES: [Lazy<Prime>; MAX_PRIMES] = [const { Lazy::new() }; MAX_PRIMES];
    PRIMES[index].get_or_build(|| {
        let mut candidate = previous.map_or((1 << PRIME_BITS) + 1, |prime| prime.modulus().value);
        loop {
            candidate -= 1 << MAX_LOG_LEN;
            if let Some(prime) = Prime::new(Modulus::new(candidate)) {
                return Ok(prime);
            }
        }
    })
}

/// The first few shared primes, and perhaps the small one after them, with product P.
///
/// A natural number X is `sum(y_i * P/p_i) - q * P`, where `y_i` is its residue modulo `p_i`
/// over that of `P/p_i`, and q is the whole part of `sum(y_i / p_i)`. The small prime and
/// its `y_i` are both lifted to 50 bits by a power of two. With s the shortfall over 2^50, X/P + s must stay below 1.
#[derive(Debug)]
pub struct Basis {
    pub primes: Vec<&'static Prime>,
    /// The inverse of `P/p_i` modulo `p_i`.
    pub(super) inverse_cofactors: Vec<u64>,
    /// The sum of `2^50 - p_i`.
    pub shortfall: u64,
}

impl Basis {
    /// The exponent of the power of two that lifts a prime.
    #[inline]
    pub fn lift(prime: &Modulus) -> u32 {
        if prime.value == Prime::SMALL { PRIME_BITS - SMALL_BITS } else { 0 }
    }

    #[inline]
    pub fn max_log_len(&self) -> u32 {
        self.primes[self.primes.len() - 1].max_log_len()
    }

    /// The smallest basis for integers below `2^bits`, if there are enough shared primes.
    pub fn covering(bits: u32) -> Result<Option<&'static Self>, Error> {
        static BASES: [Lazy<Basis>; MAX_PRIMES] = [const { Lazy::new() }; MAX_PRIMES];
        // P exceeds 2^(50k) (1 - s). So one spare bit is enough while s is below 1/4, as it is for the
        // first hundred primes.
        let spare = if bits < 99 * PRIME_BITS { 1 } else { 3 };
        let count = (bits + spare).div_ceil(PRIME_BITS) as usize;
        BASES.get(count - 1).map(|basis| basis.get_or_build(|| Self::new(count, None))).transpose()
    }

    /// As `covering`, with the small prime in place of the last one, if that is enough. Its transform takes half the time.
    pub fn covering_with_small(bits: u32) -> Result<Option<&'static Self>, Error> {
        static BASES: [Lazy<Basis>; 2] = [const { Lazy::new() }; 2];
        // Lifted, the small prime falls short by less than 1/8, so one spare bit is enough here too.
        let count = bits / PRIME_BITS;
        let basis =
            BASES.get((count as usize).wrapping_sub(1)).filter(|_| bits % PRIME_BITS < SMALL_BITS);
        basis
            .map(|basis| basis.get_or_build(|| Self::new(count as usize, Some(Prime::small()?))))
            .transpose()
    }

    fn new(shared_count: usize, small: Option<&'static Prime>) -> Result<Self, Error> {
        let mut primes: Vec<&Prime> = memory::with_capacity(shared_count + 1)?;
        for index in 0..shared_count {
            primes.push(shared(index, primes.last().copied())?);
        }
        primes.extend(small);
        let (count, lifted) = (primes.len(), |prime: &Modulus| prime.value << Self::lift(prime));
        let shortfall =
            primes.iter().map(|prime| (1 << PRIME_BITS) - lifted(prime.modulus())).sum();
        let basis = Self { primes, inverse_cofactors: Vec::new(), shortfall };
        let inverse = |index: usize| {
            let prime = basis.primes[index].modulus();
            prime.pow(basis.cofactor(index, prime), prime.value - 2)
        };
        Ok(Self { inverse_cofactors: memory::collect((0..count).map(inverse))?, ..basis })
    }

    /// `P/p_index` modulo `modulus`; P itself if there is no such prime.
    pub fn cofactor(&self, index: usize, modulus: &Modulus) -> u64 {
        let others = self.primes.iter().enumerate().filter(|(other, _)| *other != index);
        others.fold(1, |product, (_, prime)| modulus.mul(product, prime.modulus().value))
    }

    /// The q of each integer, from the `y_i`. Dividing by 2^50 in place of `p_i` loses less than the
    /// shortfall, which is added back.
    #[cfg(feature = "bigint")]
    pub fn overshoot<'a>(
        &self,
        engine: Engine<'_>,
        out: &mut [u64],
        residues: impl Iterator<Item = &'a [u64]>,
    ) {
        whole_part(engine, out, residues, self.shortfall);
    }

    /// The same for integers of either sign, below P/4 in size; q is then the nearest integer.
    #[cfg(feature = "bigint")]
    pub fn signed_overshoot<'a>(
        &self,
        engine: Engine<'_>,
        out: &mut [u64],
        residues: impl Iterator<Item = &'a [u64]>,
    ) {
        whole_part(engine, out, residues, ((1 << PRIME_BITS) + self.shortfall) / 2);
    }
}

#[cfg(feature = "bigint")]
#[inline]
fn whole_part<'a>(
    engine: Engine<'_>,
    out: &mut [u64],
    residues: impl Iterator<Item = &'a [u64]>,
    start: u64,
) {
    let mut columns = arrayvec::ArrayVec::<_, MAX_PRIMES>::new();
    columns.extend(residues);
    engine.shifted_sum(out, &columns, start, PRIME_BITS);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shortfalls_leave_the_spare_bits_enough() {
        let shortfall = |count: u32| {
            Basis::covering(count * PRIME_BITS - 3).unwrap().map(|basis| basis.shortfall)
        };
        assert!(shortfall(100).unwrap() < 1 << (PRIME_BITS - 2));
        assert!(shortfall(MAX_PRIMES as u32).unwrap() < 1 << (PRIME_BITS - 1));
        assert_eq!(shortfall(MAX_PRIMES as u32 + 1), None);
    }
}
