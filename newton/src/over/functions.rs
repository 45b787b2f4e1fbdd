//! The series functions as methods, each to as many terms as its argument determines.

use super::Over;
use crate::series;
use crate::series::entry::valuation;
use alloc::format;
use polymul_core::__private::{errors, memory, view};
use polymul_core::{Error, Ring};

macro_rules! functions {
    ($($len:ident: $($name:ident)*;)*) => {$($(
        #[doc = concat!("As [`", stringify!($name), "`](crate::series::", stringify!($name), ").\n\n# Errors\n\nThe same as there.")]
        pub fn $name(&self) -> Result<Self, Error> {
            if self.is_empty() {
                return Ok(self.clone());
            }
            Ok(self.with(series::$name(self.ring, self, self.$len())?))
        }
    )*)*};
}

impl<R: Ring> Over<'_, R> {
    functions! {
        known: exp log tan cot sec csc sinh cosh tanh coth sech csch atan asinh atanh;
        known_of_arc: asin acos acosh;
    }

    fn known(&self) -> usize {
        self.len()
    }

    /// These divide by the root of `1 - a^2`.
    fn known_of_arc(&self) -> usize {
        let is_at_branch = [1, -1].into_iter().any(|sign| self[0] == self.ring.int(sign));
        if is_at_branch {
            self.len() - self.first_after_constant().unwrap_or(self.len()).div_ceil(2)
        } else {
            self.len()
        }
    }

    fn first_after_constant(&self) -> Option<usize> {
        valuation(self.ring, view(self, 1, usize::MAX)).map(|index| index + 1)
    }

    /// The sine.
    ///
    /// # Errors
    ///
    /// As for [`sin_cos`](series::sin_cos).
    pub fn sin(&self) -> Result<Self, Error> {
        self.sin_cos().map(|(sine, _)| sine)
    }

    /// The cosine.
    ///
    /// # Errors
    ///
    /// As for [`sin_cos`](series::sin_cos).
    pub fn cos(&self) -> Result<Self, Error> {
        self.sin_cos().map(|(_, cosine)| cosine)
    }

    /// Both.
    ///
    /// # Errors
    ///
    /// As for [`sin_cos`](series::sin_cos).
    pub fn sin_cos(&self) -> Result<(Self, Self), Error> {
        let (sine, cosine) = series::sin_cos(self.ring, self, self.len())?;
        Ok((self.with(sine), self.with(cosine)))
    }

    /// The reciprocal.
    ///
    /// # Errors
    ///
    /// As for [`inv`](series::inv).
    pub fn inv(&self) -> Result<Self, Error> {
        Ok(self.with(series::inv(self.ring, self, self.len())?))
    }

    /// The square root. From `x^2k` on, it has k terms fewer.
    ///
    /// # Errors
    ///
    /// As for [`sqrt`](series::sqrt).
    pub fn sqrt(&self) -> Result<Self, Error> {
        Ok(self.with(series::sqrt(self.ring, self, self.known_of_power(1, 2))?))
    }

    /// A whole power.
    ///
    /// # Errors
    ///
    /// As for [`pow`](series::pow).
    pub fn pow(&self, exponent: i64) -> Result<Self, Error> {
        Ok(self.with(series::pow(self.ring, self, exponent, self.known_of_power(exponent, 1))?))
    }

    /// A rational power.
    ///
    /// # Errors
    ///
    /// As for [`pow_ratio`](series::pow_ratio).
    pub fn pow_ratio(&self, numerator: i64, denominator: u32) -> Result<Self, Error> {
        let len = self.known_of_power(numerator, denominator.max(1));
        Ok(self.with(series::pow_ratio(self.ring, self, numerator, denominator, len)?))
    }

    /// A power has as many terms from its lowest on as its base.
    fn known_of_power(&self, numerator: i64, denominator: u32) -> usize {
        if numerator <= 0 {
            return self.len();
        }
        let lowest = (self.zeros() as u128 * u128::from(numerator.unsigned_abs()))
            .div_ceil(denominator.into());
        usize::try_from(lowest).unwrap_or(usize::MAX).saturating_add(self.len() - self.zeros())
    }

    /// The derivative, which has one term fewer.
    ///
    /// # Errors
    ///
    /// As for [`derivative`](series::derivative).
    pub fn derivative(&self) -> Result<Self, Error> {
        Ok(self.with(series::derivative(self.ring, self, self.len().saturating_sub(1))?))
    }

    /// The integral from 0, which has one term more.
    ///
    /// # Errors
    ///
    /// As for [`integral`](series::integral).
    pub fn integral(&self) -> Result<Self, Error> {
        Ok(self.with(series::integral(self.ring, self, self.len() + 1)?))
    }

    /// This series at `inner`.
    ///
    /// # Errors
    ///
    /// `inner` has a constant term, which would bring this one's unknown terms into every coefficient.
    pub fn compose(&self, inner: &Self) -> Result<Self, Error> {
        self.check_ring(inner);
        let lowest = inner.zeros();
        if let Some(constant) = inner.first().filter(|_| lowest == 0) {
            let constant = self.ring.describe(constant);
            return Err(errors::undetermined(format!(
                "the inner series starts with {constant}, so each coefficient depends on terms of the outer one that are not known; `series::compose` takes that as a polynomial"
            )));
        }
        let by_inner = self.first_after_constant().map_or(usize::MAX, |degree| {
            (degree - 1).saturating_mul(lowest).saturating_add(inner.len())
        });
        let len = self.len().saturating_mul(lowest).min(by_inner).min(memory::MAX_TERMS);
        Ok(self.with(series::compose(self.ring, self, inner, len)?))
    }

    /// The inverse under composition.
    ///
    /// # Errors
    ///
    /// As for [`revert`](series::revert).
    pub fn revert(&self) -> Result<Self, Error> {
        Ok(self.with(series::revert(self.ring, self, self.len())?))
    }

    /// Each term k times k!.
    ///
    /// # Errors
    ///
    /// As for [`times_factorials`](series::times_factorials).
    pub fn times_factorials(&self) -> Result<Self, Error> {
        Ok(self.with(series::times_factorials(self.ring, self)?))
    }

    /// Each term k over k!.
    ///
    /// # Errors
    ///
    /// As for [`over_factorials`](series::over_factorials).
    pub fn over_factorials(&self) -> Result<Self, Error> {
        Ok(self.with(series::over_factorials(self.ring, self)?))
    }
}
