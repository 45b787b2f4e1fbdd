//! Polynomials with integer coefficients, at compile time.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

/// From the lowest coefficient up, without zeros at the top.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Polynomial(Vec<BigInt>);

impl Polynomial {
    pub fn new(mut coefficients: Vec<BigInt>) -> Self {
        while coefficients.pop_if(|top| top.is_zero()).is_some() {}
        Self(coefficients)
    }

    pub fn one() -> Self {
        Self(vec![BigInt::one()])
    }

    pub fn coefficients(&self) -> &[BigInt] {
        &self.0
    }

    pub fn is_zero(&self) -> bool {
        self.0.is_empty()
    }

    /// The limbs of its coefficients, by which the cost of a product goes.
    pub fn size(&self) -> usize {
        self.0.iter().map(|coefficient| coefficient.bits().div_ceil(64) as usize).sum()
    }

    pub fn at(&self, point: usize) -> BigInt {
        self.0.iter().rev().fold(BigInt::zero(), |value, coefficient| value * point + coefficient)
    }

    pub fn add(&self, other: &Self) -> Self {
        let mut sum = self.0.clone();
        sum.resize(sum.len().max(other.0.len()), BigInt::zero());
        sum.iter_mut().zip(&other.0).for_each(|(sum, addend)| *sum += addend);
        Self::new(sum)
    }

    pub fn sub(&self, other: &Self) -> Self {
        self.add(&other.scaled(&BigInt::from(-1)))
    }

    pub fn scaled(&self, factor: &BigInt) -> Self {
        Self::new(self.0.iter().map(|coefficient| coefficient * factor).collect())
    }

    pub fn mul(&self, other: &Self) -> Self {
        let mut product = vec![BigInt::zero(); self.0.len() + other.0.len()];
        for (degree, factor) in self.0.iter().enumerate().filter(|(_, factor)| !factor.is_zero()) {
            for (sum, other) in product[degree..].iter_mut().zip(&other.0) {
                *sum += factor * other;
            }
        }
        Self::new(product)
    }

    pub fn derivative(&self) -> Self {
        Self::new(self.0.iter().enumerate().skip(1).map(|(degree, own)| own * degree).collect())
    }

    /// The quotient by a polynomial that is not zero, if it is exact.
    pub fn over(&self, divisor: &Self) -> Option<Self> {
        let (mut rest, lead) = (self.0.clone(), divisor.0.last()?);
        let mut quotient = vec![BigInt::zero(); (rest.len() + 1).saturating_sub(divisor.0.len())];
        for (degree, term) in quotient.iter_mut().enumerate().rev() {
            *term = &rest[degree + divisor.0.len() - 1] / lead;
            rest[degree..].iter_mut().zip(&divisor.0).for_each(|(rest, own)| *rest -= &*term * own);
        }
        rest.iter().all(Zero::is_zero).then(|| Self::new(quotient))
    }

    /// The gcd of the coefficients and of `start`.
    pub fn content(&self, start: BigInt) -> BigInt {
        self.0.iter().fold(start, |content, own| match content.is_zero() {
            true => content.gcd(own),
            false => content.gcd(&(own % &content)),
        })
    }

    /// A gcd over the rationals, whose coefficients have no common factor.
    pub fn gcd(&self, other: &Self) -> Self {
        let (mut a, mut b) = (self.clone(), other.primitive());
        while !b.is_zero() {
            let remainder = a.pseudo_remainder(&b).primitive();
            a = std::mem::replace(&mut b, remainder);
        }
        a.primitive()
    }

    fn primitive(&self) -> Self {
        let content = self.content(BigInt::zero());
        Self(self.0.iter().map(|coefficient| coefficient / &content).collect())
    }

    /// The remainder of a constant multiple.
    fn pseudo_remainder(mut self, divisor: &Self) -> Self {
        while let Some(degree) = self.0.len().checked_sub(divisor.0.len()) {
            let top = self.0[self.0.len() - 1].clone();
            let mut rest = self.scaled(&divisor.0[divisor.0.len() - 1]).0;
            rest[degree..].iter_mut().zip(&divisor.0).for_each(|(rest, own)| *rest -= &top * own);
            self = Self::new(rest);
        }
        self
    }
}
