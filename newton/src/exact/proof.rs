//! Why a series that was computed modulo primes is right.
//!
//! For each degree k, `denominators` gives a number `D_k` such that `D_k y_k` is an integer, and `majorant`
//! bounds its size. That integer is computed modulo primes that divide no denominator of the problem, and
//! whose product is more than four times the bound. So it is the only integer in range with those residues.

use super::denominators::{Census, Growth};
use super::majorant::Majorant;
use super::system::System;
use alloc::vec::Vec;
use polymul_core::__private::bignum::{Factorizer, FractionRef, working_primes};

/// Factors up to here are found by trial even for a short series.
const LEAST_TRIAL_LIMIT: usize = 256;

/// See the module. It holds for the degrees from 1 up.
#[derive(Debug)]
pub struct Proof {
    pub majorant: Majorant,
    /// `D_k` is `k!`, if this is set, times the factors of `growths`.
    pub with_factorials: bool,
    pub growths: Vec<Growth>,
    pub factorizer: Factorizer,
    census: Census,
}

impl Proof {
    /// `None` if no bound was found. It is at its best near `len`.
    pub fn new(system: &System, inputs: &[Vec<FractionRef<'_>>], len: usize) -> Option<Self> {
        let factorizer = Factorizer::up_to(len.max(LEAST_TRIAL_LIMIT));
        let census = Census::new(system, inputs, &factorizer)?;
        let growths = |with_factorials| census.growths(system, inputs, with_factorials, len);
        let plain = (!system.divides_by_degree).then(|| growths(false)).flatten();
        // An input such as an exponential has factorials under it, though nothing here divides by a degree.
        let bits =
            |growths: &[Growth], with_factorials| denominator_bits(growths, with_factorials, len);
        let (growths, with_factorials) = match plain {
            Some(plain) if bits(&plain, false) <= bits(&[], true) => (plain, false),
            Some(plain) => match growths(true) {
                Some(other) if bits(&other, true) < bits(&plain, false) => (other, true),
                _ => (plain, false),
            },
            None => (growths(true)?, true),
        };
        let majorant = Majorant::new(system, inputs, len)?;
        Some(Self { majorant, with_factorials, growths, factorizer, census })
    }

    /// Whether nothing on the way to the result is a fraction.
    pub fn is_whole(&self) -> bool {
        !self.with_factorials && self.census.factors().next().is_none()
    }

    /// The working primes that divide no denominator. They exceed every degree.
    pub fn primes(&self) -> impl Iterator<Item = u64> {
        let large: Vec<_> = self.census.factors().filter(|factor| factor.log2() > 48.0).collect();
        working_primes()
            .filter(move |&prime| !large.iter().any(|factor| factor.is_multiple_of(prime)))
    }

    /// About the width of `D_k`.
    pub fn denominator_bits(&self, degree: usize) -> f64 {
        denominator_bits(&self.growths, self.with_factorials, degree)
    }

    /// About the width of the bound on `D_k y_k`.
    pub fn numerator_bits(&self, degree: usize) -> f64 {
        (self.denominator_bits(degree) + self.majorant.log2_at(degree)).max(0.0)
    }
}

fn denominator_bits(growths: &[Growth], with_factorials: bool, degree: usize) -> f64 {
    let factorial = libm::lgamma(degree as f64 + 1.0) * core::f64::consts::LOG2_E;
    let powers = growths.iter().map(|growth| growth.exponent(degree) as f64 * growth.factor.log2());
    powers.sum::<f64>() + if with_factorials { factorial } else { 0.0 }
}
