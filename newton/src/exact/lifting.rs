//! Fractions from their residues, when nothing is known of their size or denominators. The result is only a
//! candidate, which the caller must check.
//!
//! The fractions are taken in order, with D the least common multiple of the denominators so far. D times the next
//! one has a small denominator, if any, so a few steps of Euclid's algorithm find it. When they do not, more primes
//! are needed.

use super::common_denominator::OverCommon;
use super::modular::{for_each_prime, ring_modulo, threads};
use super::reduction::Integers;
use alloc::vec::Vec;
use core::ops::Range;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Signed, Zero};
use polymul_core::__private::bignum::fraction::Fraction;
use polymul_core::__private::bignum::{
    Denominator, Factorizer, Remainderer, TILE, limbs, times, working_primes,
};
use polymul_core::__private::memory;
use polymul_core::{Error, Ring, Zp};

/// A residue is taken for a fraction if that is this much shorter than the modulus.
const MARGIN_BITS: u64 = 48;

/// The computation is taken to fail over the rationals too once it has failed modulo this many primes.
const MOST_FAILURES: usize = 4;

/// Gives all the residues modulo one prime.
pub type Images<'a> = &'a (dyn Fn(&Zp) -> Result<Vec<u64>, Error> + Sync);

/// A factor that D gains at one of the fractions.
struct Gain {
    at: usize,
    factor: BigInt,
}

/// How much D may gain at one fraction.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Denominators {
    /// Little more than it did the last time, as in a series. The search for more is then cut short.
    Gradual,
    Any,
}

/// Each fraction is its numerator over the D that it leaves.
pub struct Lifted {
    denominators: Denominators,
    numerators: Vec<BigInt>,
    gains: Vec<Gain>,
    denominator: BigInt,
}

/// One prime's residues, from the first that was not lifted when it joined.
struct Image {
    ring: Zp,
    from: usize,
    residues: Vec<u64>,
    /// D.
    denominator: u64,
    /// The inverse of the product of the other primes.
    weight: u64,
}

/// `None` if the primes run out, or too many fail.
pub fn lift(len: usize, images_modulo: Images<'_>) -> Result<Option<Lifted>, Error> {
    lift_from(&mut working_primes(), Denominators::Gradual, len, images_modulo)
}

/// The same, on the next of these primes.
pub fn lift_from(
    unused: &mut dyn Iterator<Item = u64>,
    denominators: Denominators,
    len: usize,
    images_modulo: Images<'_>,
) -> Result<Option<Lifted>, Error> {
    let mut lifted = Lifted {
        denominators,
        numerators: memory::with_capacity(len)?,
        gains: Vec::new(),
        denominator: BigInt::one(),
    };
    let (mut images, mut failures) = (Vec::<Image>::new(), 0);
    while lifted.numerators.len() < len {
        let count = (images.len() / 6).max(2).next_multiple_of(threads());
        let primes: Vec<u64> = (&mut *unused).take(count).collect();
        let found = lifted.images(&primes, len, images_modulo)?;
        failures += count - found.len();
        if failures >= MOST_FAILURES {
            return Ok(None);
        } else if found.is_empty() {
            continue;
        }
        images.extend(found);
        lifted.extend(&mut images, len)?;
    }
    Ok(Some(lifted))
}

impl Lifted {
    /// Those of the primes that do not fail.
    fn images(
        &self,
        primes: &[u64],
        len: usize,
        images_modulo: Images<'_>,
    ) -> Result<Vec<Image>, Error> {
        let (from, denominator) = (self.numerators.len(), Integers::new(&[&self.denominator])?);
        let image = |index: usize| {
            let ring = ring_modulo(primes[index], len)?;
            let residues = match images_modulo(&ring) {
                Ok(all) => memory::collect(all[from..].iter().copied())?,
                Err(error @ Error::OutOfMemory { .. }) => return Err(error),
                Err(_) => return Ok(None),
            };
            Ok(Some(Image {
                denominator: denominator.modulo(&ring)?[0],
                ring,
                from,
                residues,
                weight: 0,
            }))
        };
        Ok(for_each_prime(0..primes.len(), image)?.into_iter().flatten().collect())
    }

    /// Lifts as many more fractions as these primes suffice for.
    fn extend(&mut self, images: &mut [Image], len: usize) -> Result<(), Error> {
        let primes = memory::collect(images.iter().map(|image| image.ring.modulus()))?;
        for Image { ring, weight, .. } in &mut *images {
            let others = primes.iter().filter(|&&prime| prime != ring.modulus());
            *weight =
                ring.inv(&others.fold(1, |product, prime| ring.mul(prime, &product))).unwrap_or(0);
        }
        let mut remainderer = Remainderer::new(&primes)?;
        let modulus = remainderer.modulus().clone();
        while self.numerators.len() < len {
            let tile = self.numerators.len()..len.min(self.numerators.len() + TILE);
            let mut values = Vec::with_capacity(TILE);
            remainderer.recover(
                &weighted_residues(images, tile.clone()),
                &mut |_, negative, magnitude| {
                    values.push(limbs::to_int(negative, magnitude));
                },
            )?;
            let gained = self.take(values, &modulus);
            if !gained.is_one() {
                self.denominator *= &gained;
                for Image { ring, denominator, .. } in &mut *images {
                    let residue = (gained.magnitude() % ring.modulus()).iter_u64_digits().next();
                    *denominator = ring.mul(denominator, &residue.unwrap_or(0));
                }
            }
            if self.numerators.len() < tile.end {
                break;
            }
        }
        Ok(())
    }

    /// Takes the residues of D times the next fractions, up to the first that is too wide. Returns what D gains.
    fn take(&mut self, values: Vec<BigInt>, modulus: &BigInt) -> BigInt {
        let mut gained = BigInt::one();
        for value in values {
            let value = if gained.is_one() { value } else { value * &gained % modulus };
            let last_gain = self.gains.last().map_or(0, |gain| gain.factor.bits());
            let most_bits = match self.denominators {
                Denominators::Gradual => 2 * last_gain + modulus.bits() / 32 + 128,
                Denominators::Any => modulus.bits(),
            };
            let Some((numerator, factor)) = small_fraction(value, modulus, most_bits) else {
                break;
            };
            if !factor.is_one() {
                gained *= &factor;
                self.gains.push(Gain { at: self.numerators.len(), factor });
            }
            self.numerators.push(numerator);
        }
        gained
    }

    pub fn is_whole(&self) -> bool {
        self.gains.is_empty()
    }

    /// The fractions dealt out in turn to `count` series, all over the last D.
    pub fn dealt(&self, count: usize) -> Result<Vec<OverCommon>, Error> {
        let zeros = memory::filled(BigInt::zero(), self.numerators.len() / count)?;
        let mut series = memory::filled(
            OverCommon { numerators: zeros, denominator: self.denominator.clone() },
            count,
        )?;
        let (mut gains, mut later) = (self.gains.iter().rev().peekable(), BigInt::one());
        for (at, numerator) in self.numerators.iter().enumerate().rev() {
            series[at % count].numerators[at / count] = times(numerator, &later)?;
            if let Some(gain) = gains.next_if(|gain| gain.at == at) {
                later *= &gain.factor;
            }
        }
        Ok(series)
    }

    /// The first `len` terms of the first `wanted` of those series.
    pub fn lowest_terms(
        self,
        count: usize,
        wanted: usize,
        len: usize,
    ) -> Result<Vec<Vec<Fraction>>, Error> {
        let mut series = memory::filled(memory::filled(Fraction::zero(), len)?, wanted)?;
        let (factorizer, mut denominator) = (Factorizer::up_to(2 * len), Denominator::one());
        let mut gains = self.gains.iter().peekable();
        for (at, numerator) in self.numerators.into_iter().enumerate().take(count * len) {
            if let Some(gain) = gains.next_if(|gain| gain.at == at) {
                denominator.multiply(&factorizer.factor(gain.factor.magnitude()));
            }
            if let Some(series) = series.get_mut(at % count) {
                series[at / count] = denominator
                    .under(numerator.is_negative(), &mut numerator.magnitude().to_u64_digits());
            }
        }
        Ok(series)
    }
}

/// What remaindering takes for D times each of these fractions.
fn weighted_residues(images: &[Image], tile: Range<usize>) -> Vec<Vec<u64>> {
    let mut integers: Vec<Vec<u64>> =
        tile.clone().map(|_| Vec::with_capacity(images.len())).collect();
    for Image { ring, from, residues, denominator, weight } in images {
        let factor = ring.mul(denominator, weight);
        for (integer, residue) in integers.iter_mut().zip(&residues[tile.start - from..]) {
            integer.push(ring.mul(residue, &factor));
        }
    }
    integers
}

/// A numerator and a positive denominator of at most `most_bits`, whose quotient is `value` modulo `modulus`.
fn small_fraction(value: BigInt, modulus: &BigInt, most_bits: u64) -> Option<(BigInt, BigInt)> {
    let is_short = |numerator: &BigInt, denominator: &BigInt| {
        numerator.bits() + denominator.bits() + MARGIN_BITS <= modulus.bits()
    };
    let (mut remainder, mut factor) = (value, BigInt::one());
    let (mut last_remainder, mut last_factor) = (modulus.clone(), BigInt::zero());
    while !is_short(&remainder, &factor) {
        if remainder.is_zero() || factor.bits() > most_bits {
            return None;
        }
        let (quotient, rest) = last_remainder.div_rem(&remainder);
        let next_factor = last_factor - quotient * &factor;
        (last_remainder, remainder) = (remainder, rest);
        (last_factor, factor) = (factor, next_factor);
    }
    Some(if factor.is_negative() { (-remainder, -factor) } else { (remainder, factor) })
}
