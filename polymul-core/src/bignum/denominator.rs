//! Lowest terms without a general gcd, for a denominator whose factors are known.

use super::fraction::Fraction;
use super::gcd::gcd;
use super::limbs::{self, OddWord, to_int, to_uint};
use crate::word::{factors, word_inverse};
use alloc::vec;
use alloc::vec::Vec;
use num_bigint::{BigInt, BigUint};
use num_traits::{One, Zero};

/// A prime with its exponent.
#[derive(Clone, Copy, Debug)]
pub struct PrimePower {
    /// The prime.
    pub prime: u64,
    /// The exponent.
    pub exponent: u64,
}

/// An odd prime, of which at most `most` are to be taken out of a number.
#[derive(Clone, Copy, Debug)]
struct Candidate {
    prime: u64,
    /// A word is a multiple of the prime just if, times `inverse`, it is at most `largest_quotient`.
    inverse: u64,
    largest_quotient: u64,
    most: u64,
    /// The power that the next pass tests for, which fits in a word, and its exponent.
    power: u64,
    tried: u64,
}

impl Candidate {
    fn new(prime: u64, most: u64) -> Self {
        let (inverse, largest_quotient) = (word_inverse(prime), u64::MAX / prime);
        Self { prime, inverse, largest_quotient, most, power: prime, tried: 1 }
    }

    /// How many of those tried for divide a witness.
    #[inline]
    fn count_in(&self, mut witness: u64) -> u64 {
        let mut count = 0;
        while count < self.tried && witness.wrapping_mul(self.inverse) <= self.largest_quotient {
            (witness, count) = (witness.wrapping_mul(self.inverse), count + 1);
        }
        count
    }

    /// After all that were tried for have been found, the next and larger try.
    fn raised(&self) -> Option<Self> {
        let most = self.most - self.tried;
        let (mut power, mut tried) = (self.prime, 1);
        while tried < most.min(4 * self.tried) && power <= self.largest_quotient {
            (power, tried) = (power * self.prime, tried + 1);
        }
        (most > 0).then_some(Self { most, power, tried, ..*self })
    }
}

/// Divides `number`, which is not zero, by as many of each candidate as it holds, and lists them in `found`.
///
/// One pass over the number tests for a word's worth of primes, and only those that it finds are tested
/// for again.
fn take_out(number: &mut Vec<u64>, candidates: &[Candidate], found: &mut Vec<PrimePower>) {
    const WORDS: usize = 4;
    let (mut rest, mut again) = (candidates, Vec::new());
    while !rest.is_empty() && number[..] != [1] {
        let (mut groups, mut words) = ([&rest[..0]; WORDS], [OddWord::new(1); WORDS]);
        for (group, word) in groups.iter_mut().zip(&mut words) {
            let (count, product) = filling_a_word(rest);
            (*group, rest) = rest.split_at(count);
            *word = OddWord::new(product);
        }
        let before = found.len();
        for (group, witness) in groups.into_iter().zip(OddWord::witnesses(words, number)) {
            for candidate in group {
                let exponent = candidate.count_in(witness);
                if exponent > 0 {
                    found.push(PrimePower { prime: candidate.prime, exponent });
                }
                if exponent == candidate.tried {
                    again.extend(candidate.raised());
                }
            }
        }
        divide_by(number, &found[before..]);
    }
    if !again.is_empty() {
        take_out(number, &again, found);
    }
}

/// How many of the first candidates' powers fit in a word together, and their product.
#[inline]
fn filling_a_word(candidates: &[Candidate]) -> (usize, u64) {
    let mut product = 1u64;
    for (count, candidate) in candidates.iter().enumerate() {
        match product.checked_mul(candidate.power) {
            Some(larger) => product = larger,
            None => return (count, product),
        }
    }
    (candidates.len(), product)
}

/// Each power is odd, fits in a word, and divides the number.
fn divide_by(number: &mut Vec<u64>, powers: &[PrimePower]) {
    let mut word = 1u64;
    for power in powers.iter().map(|power| power.prime.pow(power.exponent as u32)) {
        word = word.checked_mul(power).unwrap_or_else(|| {
            OddWord::new(word).divide(number);
            power
        });
    }
    if word > 1 {
        OddWord::new(word).divide(number);
    }
}

/// A positive number, as powers of primes times a rest.
#[derive(Clone, Debug)]
pub struct Factored {
    /// A prime may come more than once.
    pub powers: Vec<PrimePower>,
    /// What is left; it is odd.
    pub rest: BigUint,
}

/// Trial division by the primes up to a limit.
#[derive(Debug)]
pub struct Factorizer {
    odd_primes: Vec<Candidate>,
    limit: u64,
}

impl Factorizer {
    /// Sieves the primes up to `limit`, or up to 2^20 if that is less.
    #[must_use]
    pub fn up_to(limit: usize) -> Self {
        let limit = limit.clamp(3, 1 << 20);
        let (mut is_composite, mut odd_primes) = (vec![false; limit + 1], Vec::new());
        for number in (3..=limit).step_by(2) {
            if !is_composite[number] {
                odd_primes.push(Candidate::new(number as u64, u64::MAX));
                for multiple in (number.saturating_mul(number)..=limit).step_by(2 * number) {
                    is_composite[multiple] = true;
                }
            }
        }
        Self { odd_primes, limit: limit as u64 }
    }

    /// Factors a positive number until what is left is 1, or is wider than a word and has no small factor.
    #[must_use]
    pub fn factor(&self, number: &BigUint) -> Factored {
        if let Ok(word) = u64::try_from(number) {
            return self.factor_word(word);
        }
        let (mut rest, twos) = (number.to_u64_digits(), number.trailing_zeros().unwrap_or(0));
        let mut powers =
            Vec::from_iter((twos > 0).then_some(PrimePower { prime: 2, exponent: twos }));
        limbs::shift_right(&mut rest, twos);
        take_out(&mut rest, &self.odd_primes, &mut powers);
        if let [word] = rest[..] {
            powers.extend(self.factor_word(word).powers);
            return Factored { powers, rest: BigUint::one() };
        }
        Factored { powers, rest: to_uint(&rest) }
    }

    /// Factors a positive word completely.
    #[must_use]
    pub fn factor_word(&self, word: u64) -> Factored {
        let twos = word.trailing_zeros() % 64;
        let (mut rest, mut powers) = (word >> twos, Vec::new());
        powers.extend((twos > 0).then_some(PrimePower { prime: 2, exponent: twos.into() }));
        for candidate in &self.odd_primes {
            if candidate.prime * candidate.prime > rest {
                break;
            }
            let exponent = Candidate { tried: u64::MAX, ..*candidate }.count_in(rest);
            if exponent > 0 {
                rest /= candidate.prime.pow(exponent as u32);
                powers.push(PrimePower { prime: candidate.prime, exponent });
            }
        }
        let once = |prime| PrimePower { prime, exponent: 1 };
        if rest > self.limit * self.limit {
            powers.extend(factors(rest).into_iter().map(once));
        } else if rest > 1 {
            powers.push(once(rest));
        }
        Factored { powers, rest: BigUint::one() }
    }
}

/// A denominator that is built up from its factors.
#[derive(Debug)]
pub struct Denominator {
    /// All but the twos.
    odd_part: Vec<u64>,
    twos: u64,
    /// In order.
    odd_primes: Vec<Candidate>,
    /// The factors that are not known to be prime, and a divisor of that with the same primes.
    rough: BigUint,
    rough_sample: BigUint,
    found: Vec<PrimePower>,
    remaining: Vec<u64>,
}

impl Denominator {
    /// 1.
    #[must_use]
    pub fn one() -> Self {
        Self {
            odd_part: vec![1],
            twos: 0,
            odd_primes: Vec::new(),
            rough: BigUint::one(),
            rough_sample: BigUint::one(),
            found: Vec::new(),
            remaining: Vec::new(),
        }
    }

    /// Whether it is 1.
    #[must_use]
    pub fn is_one(&self) -> bool {
        self.twos == 0 && self.odd_part == [1]
    }

    /// About its width.
    #[must_use]
    pub fn bits(&self) -> u64 {
        64 * self.odd_part.len() as u64 + self.twos
    }

    /// Its value.
    #[must_use]
    pub fn value(&self) -> BigUint {
        to_uint(&self.odd_part) << self.twos
    }

    /// Multiplies it by a factor.
    pub fn multiply(&mut self, factor: &Factored) {
        let mut word = 1u64;
        for &PrimePower { prime, exponent } in &factor.powers {
            if prime == 2 {
                self.twos += exponent;
                continue;
            }
            match self.odd_primes.binary_search_by_key(&prime, |known| known.prime) {
                Ok(at) => self.odd_primes[at].most += exponent,
                Err(at) => self.odd_primes.insert(at, Candidate::new(prime, exponent)),
            }
            for _ in 0..exponent {
                word = word.checked_mul(prime).unwrap_or_else(|| {
                    limbs::scale(&mut self.odd_part, word);
                    prime
                });
            }
        }
        if word > 1 {
            limbs::scale(&mut self.odd_part, word);
        }
        if !factor.rest.is_one() {
            self.odd_part = (to_uint(&self.odd_part) * &factor.rest).to_u64_digits();
            self.rough *= &factor.rest;
            self.rough_sample *= &factor.rest / gcd(&factor.rest, &self.rough_sample);
        }
    }

    /// The fraction with this numerator, in lowest terms. The numerator is used up.
    pub fn under(&mut self, negative: bool, numerator: &mut Vec<u64>) -> Fraction {
        limbs::trim(numerator);
        if numerator.is_empty() {
            return Fraction::zero();
        } else if self.is_one() {
            return to_int(negative, numerator).into();
        }
        let twos = limbs::trailing_zeros(numerator).min(self.twos);
        limbs::shift_right(numerator, twos);
        self.found.clear();
        take_out(numerator, &self.odd_primes, &mut self.found);
        self.remaining.clone_from(&self.odd_part);
        divide_by(&mut self.remaining, &self.found);
        limbs::shift_left(&mut self.remaining, self.twos - twos);
        let (mut above, mut below) = (to_int(negative, numerator), to_int(false, &self.remaining));
        if !gcd(above.magnitude(), &self.rough_sample).is_one() {
            let shared = BigInt::from(gcd(above.magnitude(), &self.rough));
            above /= &shared;
            below /= &shared;
        }
        Fraction::new_raw(above, below)
    }
}
