//! Series of integers over one denominator. Their arithmetic takes no gcd for each term.

use alloc::vec::Vec;
use num_bigint::BigInt;
use num_traits::{One, Zero};
use polymul_core::__private::bignum::fraction::Fraction;
use polymul_core::__private::bignum::{gcd, multiply_integers, times};
use polymul_core::__private::{Mode, ProductRange, memory, view};
use polymul_core::Error;

#[derive(Clone)]
pub struct OverCommon {
    pub numerators: Vec<BigInt>,
    pub denominator: BigInt,
}

/// `weight * x^shift * series`.
pub struct Summand<'a> {
    pub weight: &'a Fraction,
    pub shift: usize,
    pub series: &'a OverCommon,
}

fn least_common_multiple(a: BigInt, b: &BigInt) -> BigInt {
    b / BigInt::from(gcd(a.magnitude(), b.magnitude())) * a
}

impl OverCommon {
    pub fn of(terms: &[Fraction]) -> Result<Self, Error> {
        let denominator =
            terms.iter().map(Fraction::denom).fold(BigInt::one(), least_common_multiple);
        let numerators =
            memory::collect(terms.iter().map(|term| &denominator / term.denom() * term.numer()))?;
        Ok(Self { numerators, denominator })
    }

    /// Each operation gives `len` terms, and reads those that are missing as 0.
    pub fn sum(summands: &[Summand<'_>], len: usize) -> Result<Self, Error> {
        let own_denominator = |own: &Summand<'_>| &own.series.denominator * own.weight.denom();
        let denominator = summands
            .iter()
            .fold(BigInt::one(), |all, own| least_common_multiple(all, &own_denominator(own)));
        let mut numerators = memory::filled(BigInt::zero(), len)?;
        for own in summands.iter().filter(|own| own.shift < len) {
            let factor = [&denominator / own_denominator(own) * own.weight.numer()];
            let terms = view(&own.series.numerators, 0, len - own.shift);
            multiply_integers(
                &mut numerators[own.shift..][..terms.len()],
                ProductRange::of(&factor, terms, 0),
                Mode::Add,
            )?;
        }
        Ok(Self { numerators, denominator })
    }

    pub fn product(&self, other: &Self, len: usize) -> Result<Self, Error> {
        let (a, b) = (view(&self.numerators, 0, len), view(&other.numerators, 0, len));
        let product = if core::ptr::eq(self, other) {
            ProductRange::square(a, 0)
        } else {
            ProductRange::of(a, b, 0)
        };
        let mut numerators = memory::filled(BigInt::zero(), len)?;
        multiply_integers(&mut numerators[..len.min(product.total())], product, Mode::Set)?;
        Ok(Self { numerators, denominator: times(&self.denominator, &other.denominator)? })
    }

    /// Each term times its degree, and the first `dropped` left out.
    pub fn times_degrees(&self, dropped: usize, len: usize) -> Result<Self, Error> {
        let terms = self.numerators.iter().enumerate().skip(dropped).take(len);
        let numerators = memory::collect(terms.map(|(degree, term)| term * degree))?;
        Ok(Self { numerators, denominator: self.denominator.clone() })
    }

    /// The series at `factor * x^power`.
    pub fn substituted(&self, factor: &Fraction, power: usize, len: usize) -> Result<Self, Error> {
        let last = len.saturating_sub(1) / power;
        let mut weight = num_traits::pow(factor.denom().clone(), last);
        let denominator = times(&self.denominator, &weight)?;
        let mut numerators = memory::filled(BigInt::zero(), len)?;
        for (to, from) in numerators.iter_mut().step_by(power).zip(&self.numerators) {
            *to = times(from, &weight)?;
            weight = weight / factor.denom() * factor.numer();
        }
        Ok(Self { numerators, denominator })
    }

    /// The sum of `weights[k]` times the series at `x^k`, over k from 1 up; without weights, all are 1.
    pub fn over_powers(&self, weights: Option<&[BigInt]>, len: usize) -> Result<Self, Error> {
        let mut numerators = memory::filled(BigInt::zero(), len)?;
        for (degree, term) in self.numerators.iter().enumerate().skip(1) {
            for (index, sum) in numerators.iter_mut().step_by(degree).enumerate().skip(1) {
                match weights {
                    Some(weights) => *sum += term * &weights[index],
                    None => *sum += term,
                }
            }
        }
        Ok(Self { numerators, denominator: self.denominator.clone() })
    }

    pub fn has_term(&self, degree: usize, term: &Fraction) -> bool {
        self.numerators
            .get(degree)
            .is_some_and(|own| own * term.denom() == term.numer() * &self.denominator)
    }

    /// Whether `self + weight * other` starts with `len` zeros.
    pub fn cancels(&self, weight: i8, other: &Self, len: usize) -> Result<bool, Error> {
        let [one, weight] = [1, weight].map(|own| Fraction::from(BigInt::from(own)));
        let summands = [(&one, self), (&weight, other)].map(|(weight, series)| Summand {
            weight,
            shift: 0,
            series,
        });
        Ok(Self::sum(&summands, len)?.is_zero())
    }

    pub fn is_zero(&self) -> bool {
        self.numerators.iter().all(Zero::is_zero)
    }
}
