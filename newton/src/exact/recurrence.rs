//! A linear recurrence with polynomial coefficients, on big numbers. Every step is exact.
//!
//! The last few terms are kept as integers over one denominator, which takes in only what a step's
//! division leaves over. So a series of integers never has one.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use num_bigint::{BigInt, BigUint, Sign};
use num_traits::{One, Zero};
use polymul_core::__private::bignum::fraction::Fraction;
use polymul_core::__private::bignum::limbs::{self, OddWord};
use polymul_core::__private::bignum::{Denominator, Factorizer, gcd};
use polymul_core::__private::memory;
use polymul_core::Error;

/// The factor of `y[k - back]`, by its weights for 1, k, k^2, ...
#[derive(Debug)]
pub struct Row<N> {
    pub back: usize,
    pub weights: Vec<N>,
}

/// From the end of `seeds` on, the rows and the forcing term add up to 0.
#[derive(Debug)]
pub struct Recurrence {
    /// By how far they reach back; the first has `back` 0.
    rows: Vec<Row<BigInt>>,
    /// By index.
    forcing: alloc::collections::BTreeMap<usize, BigInt>,
    seeds: Vec<Fraction>,
    /// Over the integers, this many terms past the end must be whole too.
    lookahead: usize,
}

impl Recurrence {
    pub fn new(
        rows: &[Row<Fraction>],
        forcing: &[(usize, Fraction)],
        seeds: Vec<Fraction>,
        lookahead: usize,
    ) -> Self {
        let weights = rows.iter().flat_map(|row| &row.weights);
        let common = common_denominator(weights.chain(forcing.iter().map(|(_, weight)| weight)));
        let cleared = |weight: &Fraction| weight.numer() * (&common / weight.denom());
        let rows = rows
            .iter()
            .map(|row| Row { back: row.back, weights: row.weights.iter().map(cleared).collect() });
        let forcing = forcing.iter().map(|(index, weight)| (*index, cleared(weight)));
        Self { rows: rows.collect(), forcing: forcing.collect(), seeds, lookahead }
    }

    /// `None` if a step would divide by 0, or would leave a fraction that is not allowed.
    pub(super) fn solve(
        &self,
        len: usize,
        allows_fractions: bool,
    ) -> Result<Option<Vec<Fraction>>, Error> {
        let end = len + if allows_fractions { 0 } else { self.lookahead };
        let mut terms = memory::with_capacity(end.max(self.seeds.len()))?;
        terms.extend_from_slice(&self.seeds);
        let factorizer = Factorizer::up_to(end);
        let mut window = Window::new(self, &terms, &factorizer);
        while terms.len() < end {
            if terms.last().is_some_and(|newest| window.has_outgrown(newest)) {
                window = Window::new(self, &terms, &factorizer);
            }
            match window.advance(self, terms.len()) {
                Some(term) if allows_fractions || term.denom().is_one() => terms.push(term),
                _ => return Ok(None),
            }
        }
        terms.truncate(len);
        Ok(Some(terms))
    }
}

fn common_denominator<'a>(fractions: impl Iterator<Item = &'a Fraction>) -> BigInt {
    let denominators = fractions.map(|fraction| fraction.denom().magnitude());
    denominators.fold(BigUint::one(), |common, own| own / gcd(&common, own) * common).into()
}

#[derive(Clone, Default)]
struct Signed {
    negative: bool,
    limbs: Vec<u64>,
}

impl Signed {
    fn set(&mut self, number: &BigInt) {
        self.negative = number.sign() == Sign::Minus;
        self.limbs.clear();
        self.limbs.extend(number.iter_u64_digits());
    }
}

struct Window<'a> {
    /// The newest first.
    numerators: VecDeque<Signed>,
    denominator: Denominator,
    first_bits: u64,
    factorizer: &'a Factorizer,
    /// Each row's value at this step.
    factors: Vec<Signed>,
    /// Whether the last step's division left nothing over.
    was_exact: bool,
    next: Signed,
}

impl<'a> Window<'a> {
    fn new(recurrence: &Recurrence, terms: &[Fraction], factorizer: &'a Factorizer) -> Self {
        let span = recurrence.rows.last().map_or(0, |row| row.back).max(1);
        let seeds = terms.iter().rev().take(span);
        let common = common_denominator(seeds.clone());
        let mut denominator = Denominator::one();
        denominator.multiply(&factorizer.factor(common.magnitude()));
        let mut numerators = VecDeque::from(alloc::vec![Signed::default(); span]);
        for (numerator, seed) in numerators.iter_mut().zip(seeds) {
            numerator.set(&(seed.numer() * (&common / seed.denom())));
        }
        let factors = alloc::vec![Signed::default(); recurrence.rows.len()];
        let first_bits = denominator.bits();
        Self {
            numerators,
            denominator,
            first_bits,
            factorizer,
            factors,
            was_exact: true,
            next: Signed::default(),
        }
    }

    /// Whether the denominator is mostly that of terms which have left, as with the terms 1/k.
    fn has_outgrown(&self, newest: &Fraction) -> bool {
        !newest.is_zero()
            && self.denominator.bits() > 2 * self.first_bits.max(newest.denom().bits()) + 128
    }

    /// The term of this index, unless its factor is 0.
    fn advance(&mut self, recurrence: &Recurrence, index: usize) -> Option<Fraction> {
        for (factor, row) in self.factors.iter_mut().zip(&recurrence.rows) {
            factor.set(
                &row.weights
                    .iter()
                    .rev()
                    .fold(BigInt::zero(), |value, weight| value * index + weight),
            );
        }
        if self.factors[0].limbs.is_empty() {
            return None;
        }
        self.sum(recurrence, index);
        let is_divided = self.next.limbs.is_empty() || (self.was_exact && self.divide_exactly());
        if !is_divided {
            if self.was_exact {
                self.sum(recurrence, index);
            }
            self.divide_with_leftover();
        }
        self.numerators.rotate_right(1);
        core::mem::swap(&mut self.numerators[0], &mut self.next);
        let Signed { negative, limbs: numerator } = &self.numerators[0];
        if self.denominator.is_one() {
            return Some(limbs::to_int(*negative, numerator).into());
        }
        self.next.limbs.clone_from(numerator);
        Some(self.denominator.under(*negative, &mut self.next.limbs))
    }

    /// Sets `next` to the new numerator times the size of its factor.
    fn sum(&mut self, recurrence: &Recurrence, index: usize) {
        let mut forcing = Signed::default();
        if let Some(weight) = recurrence.forcing.get(&index) {
            forcing.set(&(weight * BigInt::from(self.denominator.value())));
        }
        let earlier = recurrence.rows[1..].iter().map(|row| &self.numerators[row.back - 1]);
        let pairs = self.factors[1..].iter().zip(earlier);
        let widths = pairs.clone().map(|(factor, term)| factor.limbs.len() + term.limbs.len());
        let sum = &mut self.next.limbs;
        sum.clear();
        sum.resize(widths.fold(forcing.limbs.len(), usize::max) + 1, 0);
        let flip = !self.factors[0].negative;
        limbs::add_multiple(sum, &forcing.limbs, 1, forcing.negative != flip);
        for (factor, term) in pairs {
            limbs::add_product(
                sum,
                &factor.limbs,
                &term.limbs,
                factor.negative ^ term.negative ^ flip,
            );
        }
        self.next.negative = limbs::take_sign(sum);
        limbs::trim(sum);
    }

    /// Divides `next` by a factor of one word. If that fails, `next` is spoilt.
    fn divide_exactly(&mut self) -> bool {
        let [divisor] = self.factors[0].limbs[..] else { return false };
        let (twos, sum) = (divisor.trailing_zeros(), &mut self.next.limbs);
        if limbs::trailing_zeros(sum) < twos.into() {
            return false;
        }
        limbs::shift_right(sum, twos.into());
        OddWord::new(divisor >> twos).divide(sum)
    }

    /// Divides `next` by what it shares with its factor. The rest of that goes into the denominator.
    fn divide_with_leftover(&mut self) {
        let (sum, divisor) =
            (limbs::to_uint(&self.next.limbs), limbs::to_uint(&self.factors[0].limbs));
        let shared = gcd(&sum, &divisor);
        let leftover = divisor / &shared;
        if !shared.is_one() {
            self.next.limbs = (sum / shared).to_u64_digits();
        }
        self.was_exact = leftover.is_one();
        if self.was_exact {
            return;
        }
        self.denominator.multiply(&self.factorizer.factor(&leftover));
        let kept = self.numerators.len() - 1;
        for Signed { limbs: numerator, .. } in self.numerators.iter_mut().take(kept) {
            match u64::try_from(&leftover) {
                Ok(word) => limbs::scale(numerator, word),
                Err(_) => *numerator = (limbs::to_uint(numerator) * &leftover).to_u64_digits(),
            }
        }
    }
}
