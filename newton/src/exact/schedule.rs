//! Which primes each term needs, and its denominator.

use super::denominators::Factor;
use super::proof::Proof;
use alloc::vec::Vec;
use core::ops::Range;
use num_bigint::{BigInt, BigUint};
use num_traits::One;
use polymul_core::__private::bignum::{Factored, PrimePower, TILE};
use polymul_core::__private::memory;
use polymul_core::Error;

/// Two bits for the quarter that remaindering needs, and two for the rounding of the logarithms here.
const SPARE_BITS: f64 = 4.0;

/// A class's first term could do with about this share of its primes less.
const CLASS_SLACK: usize = 16;

/// Consecutive terms that are recovered from the same first primes.
#[derive(Clone, Debug)]
pub struct Class {
    pub degrees: Range<usize>,
    pub primes: usize,
}

#[derive(Debug)]
pub struct Schedule {
    pub primes: Vec<u64>,
    /// They cover the degrees from 1 up, with ever more primes.
    pub classes: Vec<Class>,
    /// `D_k / D_(k-1)` from k = 1 up, where `D_0` is 1. Empty if all are 1.
    pub steps: Vec<Factored>,
}

impl Schedule {
    /// `None` if there are not enough primes.
    pub fn new(proof: &Proof, len: usize) -> Result<Option<Self>, Error> {
        let mut schedule = Self { primes: Vec::new(), classes: Vec::new(), steps: Vec::new() };
        let has_steps = proof.with_factorials || !proof.growths.is_empty();
        memory::reserve_exact(&mut schedule.steps, if has_steps { len } else { 0 })?;
        let (mut supply, mut exponents) = (proof.primes(), memory::filled(0, proof.growths.len())?);
        let (mut denominator_bits, mut supplied_bits, mut class_start_primes) = (0.0, 0.0, 0);
        for degree in 1..len {
            if has_steps {
                schedule.steps.push(step(proof, degree, &mut exponents, &mut denominator_bits));
            }
            let needed_bits =
                (denominator_bits + proof.majorant.log2_at(degree)).max(0.0) + SPARE_BITS;
            while supplied_bits < needed_bits {
                let Some(prime) = supply.next() else { return Ok(None) };
                supplied_bits += libm::log2(prime as f64);
                schedule.primes.push(prime);
            }
            let primes = schedule.primes.len();
            let is_close = primes <= class_start_primes + class_start_primes / CLASS_SLACK;
            match schedule.classes.last_mut() {
                Some(class) if is_close || class.degrees.len() % TILE != 0 => {
                    *class = Class { degrees: class.degrees.start..degree + 1, primes };
                }
                _ => {
                    schedule.classes.push(Class { degrees: degree..degree + 1, primes });
                    class_start_primes = primes;
                }
            }
        }
        Ok(Some(schedule))
    }

    /// The values of the steps.
    pub fn step_values(&self) -> Result<Vec<BigInt>, Error> {
        memory::collect(self.steps.iter().map(|step| {
            let mut value = step.rest.clone();
            for &PrimePower { prime, exponent } in &step.powers {
                match u32::try_from(exponent).ok().and_then(|exponent| prime.checked_pow(exponent))
                {
                    Some(power) => value *= power,
                    None => value *= num_traits::Pow::pow(BigUint::from(prime), exponent),
                }
            }
            value.into()
        }))
    }
}

/// Brings the exponents, and the logarithm of the denominator, up to this degree.
fn step(proof: &Proof, degree: usize, exponents: &mut [u64], bits: &mut f64) -> Factored {
    let mut step = Factored { powers: Vec::new(), rest: BigUint::one() };
    if proof.with_factorials {
        step = proof.factorizer.factor_word(degree as u64);
        *bits += libm::log2(degree as f64);
    }
    for (growth, reached) in proof.growths.iter().zip(exponents) {
        let exponent = growth.exponent(degree) - *reached;
        if exponent > 0 {
            *reached += exponent;
            *bits += exponent as f64 * growth.factor.log2();
            match &growth.factor {
                Factor::Prime(prime) => step.powers.push(PrimePower { prime: *prime, exponent }),
                Factor::Rough(number) => step.rest *= num_traits::Pow::pow(number, exponent),
            }
        }
    }
    step
}
