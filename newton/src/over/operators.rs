//! Sums, products and quotients.

use super::Over;
use crate::series::{self, Series};
use alloc::format;
use core::ops::{Add, Div, Mul, Neg, Sub};
use polymul_core::__private::errors;
use polymul_core::{Error, Ring, poly};

impl<R: Ring> Over<'_, R> {
    /// Each term times `c`.
    #[must_use]
    pub fn scale(&self, c: &R::Elem) -> Self {
        self.with(self.iter().map(|term| self.ring.mul(term, c)).collect::<Series<_>>())
    }

    /// Rings cannot be compared, but those with different moduli differ in -1.
    #[track_caller]
    pub(super) fn check_ring(&self, other: &Self) {
        assert!(
            self.ring.int(-1) == other.ring.int(-1),
            "polymul: the two series are over different rings"
        );
    }

    #[track_caller]
    fn termwise(
        &self,
        other: &Self,
        operation: impl Fn(&R, &R::Elem, &R::Elem) -> R::Elem,
    ) -> Self {
        self.check_ring(other);
        self.with(
            self.iter()
                .zip(other.iter())
                .map(|(a, b)| operation(self.ring, a, b))
                .collect::<Series<_>>(),
        )
    }

    #[track_caller]
    fn plus(&self, other: &Self) -> Self {
        self.termwise(other, R::add)
    }

    #[track_caller]
    fn minus(&self, other: &Self) -> Self {
        self.termwise(other, R::sub)
    }

    /// Each unknown rest is multiplied by the other's lowest term.
    #[track_caller]
    fn times(&self, other: &Self) -> Self {
        self.check_ring(other);
        let len = (self.len() + other.zeros()).min(other.len() + self.zeros());
        self.with(poly::mul_short(self.ring, self, other, len))
    }

    #[track_caller]
    fn divided_by(&self, other: &Self) -> Result<Self, Error> {
        self.check_ring(other);
        let shift = other.zeros();
        if shift < other.len() && self.len() < shift && self.zeros() == self.len() {
            let reason = format!(
                "the divisor starts at x^{shift}, but the dividend is known only below x^{}; give it more terms",
                self.len()
            );
            return Err(errors::not_a_power_series(reason));
        }
        let len = self.len().min(other.len() - shift + self.zeros()).saturating_sub(shift);
        Ok(self.with(series::div(self.ring, self, other, len)?))
    }

    /// An integer, which is known as far as this series could ever need it.
    fn constant(&self, value: i64) -> Self {
        let term = |degree| if degree == 0 { self.ring.int(value) } else { self.ring.zero() };
        self.with((0..self.len().max(1)).map(term).collect::<Series<_>>())
    }
}

/// Each operand is a series, a reference to one, or an integer.
macro_rules! operators {
    ($($trait:ident $method:ident $by:ident -> $output:ty;)*) => {$(
        operators!(@one $trait $method $output, Over<'r, R>, Over<'r, R>, |a, b| a.$by(&b));
        operators!(@one $trait $method $output, Over<'r, R>, &Over<'r, R>, |a, b| a.$by(b));
        operators!(@one $trait $method $output, &Over<'r, R>, Over<'r, R>, |a, b| a.$by(&b));
        operators!(@one $trait $method $output, &Over<'r, R>, &Over<'r, R>, |a, b| a.$by(b));
        operators!(@one $trait $method $output, Over<'r, R>, i64, |a, b| a.$by(&a.constant(b)));
        operators!(@one $trait $method $output, &Over<'r, R>, i64, |a, b| a.$by(&a.constant(b)));
        operators!(@one $trait $method $output, i64, Over<'r, R>, |a, b| b.constant(a).$by(&b));
        operators!(@one $trait $method $output, i64, &Over<'r, R>, |a, b| b.constant(a).$by(b));
    )*};
    (@one $trait:ident $method:ident $output:ty, $left:ty, $right:ty, |$a:ident, $b:ident| $body:expr) => {
        impl<'r, R: Ring> $trait<$right> for $left {
            type Output = $output;

            #[track_caller]
            fn $method(self, $b: $right) -> $output {
                let $a = self;
                $body
            }
        }
    };
}

operators! {
    Add add plus -> Over<'r, R>;
    Sub sub minus -> Over<'r, R>;
    Mul mul times -> Over<'r, R>;
    Div div divided_by -> Result<Over<'r, R>, Error>;
}

impl<'r, R: Ring> Neg for &Over<'r, R> {
    type Output = Over<'r, R>;

    fn neg(self) -> Self::Output {
        self.with(self.iter().map(|term| self.ring.neg(term)).collect::<Series<_>>())
    }
}

impl<R: Ring> Neg for Over<'_, R> {
    type Output = Self;

    fn neg(self) -> Self {
        -&self
    }
}
