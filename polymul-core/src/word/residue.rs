//! A residue whose modulus is part of its type.

use super::Modulus;
use crate::Error;
use core::fmt;
use core::iter::{Product, Sum};
use core::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};
use core::str::FromStr;
use num_traits::{One, Zero};

/// An integer modulo `P`, with operators; the element of [`ModRing`](crate::ModRing).
///
/// `P` is any number from 2 up. `/` panics on a divisor that is no unit, as it does for integers on 0;
/// [`inv`](Self::inv) does not.
///
/// ```
/// # use polymul_core::Mod;
/// let half = Mod::<101>::new(1) / Mod::new(2);
/// assert_eq!(half.value(), 51);
/// assert_eq!("-1".parse(), Ok(half * Mod::from(-2)));
/// ```
///
/// A modulus below 2 does not compile:
///
/// ```compile_fail,E0080
/// # use polymul_core::Mod;
/// let zero = Mod::<1>::new(0);
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Mod<const P: u64>(pub(crate) u64);

impl<const P: u64> Mod<P> {
    pub(crate) const MODULUS: Modulus = {
        assert!(P >= 2, "the modulus P of Mod<P> and ModRing<P> must be at least 2");
        Modulus::new(P)
    };

    /// The residue of `value`.
    #[inline]
    #[must_use]
    pub const fn new(value: u64) -> Self {
        Self(Self::MODULUS.reduce(value))
    }

    /// The residue, in `0..P`.
    #[inline]
    #[must_use]
    pub const fn value(self) -> u64 {
        self.0
    }

    /// This residue to a power.
    #[must_use]
    pub const fn pow(self, exponent: u64) -> Self {
        Self(Self::MODULUS.pow(self.0, exponent))
    }

    /// The inverse, or `None` if this is no unit.
    #[must_use]
    pub fn inv(self) -> Option<Self> {
        Self::MODULUS.inv(self.0).map(Self)
    }

    #[inline]
    fn over(self, divisor: Self) -> Self {
        self * divisor
            .inv()
            .unwrap_or_else(|| panic!("cannot divide by {divisor}, which is no unit modulo {P}"))
    }
}

/// Implements an operator on values and references, and its assigning form.
macro_rules! operator {
    ($($trait:ident::$method:ident, $assigning:ident::$assign:ident, |$a:ident, $b:ident| $body:expr;)*) => {$(
        operator!(@on $trait::$method, |$a, $b| $body; (Mod<P>, Mod<P>), (Mod<P>, &Mod<P>), (&Mod<P>, Mod<P>), (&Mod<P>, &Mod<P>));
        operator!(@assign $assigning::$assign, $trait::$method; Mod<P>, &Mod<P>);
    )*};
    (@on $trait:ident::$method:ident, |$a:ident, $b:ident| $body:expr; $(($left:ty, $right:ty)),*) => {$(
        impl<const P: u64> $trait<$right> for $left {
            type Output = Mod<P>;

            #[inline]
            fn $method(self, other: $right) -> Mod<P> {
                let ($a, $b) = (Mod::<P>(self.0), Mod::<P>(other.0));
                $body
            }
        }
    )*};
    (@assign $assigning:ident::$assign:ident, $trait:ident::$method:ident; $($right:ty),*) => {$(
        impl<const P: u64> $assigning<$right> for Mod<P> {
            #[inline]
            fn $assign(&mut self, other: $right) {
                *self = $trait::$method(*self, other);
            }
        }
    )*};
}

operator! {
    Add::add, AddAssign::add_assign, |a, b| Mod(Mod::<P>::MODULUS.add(a.0, b.0));
    Sub::sub, SubAssign::sub_assign, |a, b| Mod(Mod::<P>::MODULUS.sub(a.0, b.0));
    Mul::mul, MulAssign::mul_assign, |a, b| Mod(Mod::<P>::MODULUS.mul(a.0, b.0));
    Div::div, DivAssign::div_assign, |a, b| a.over(b);
}

impl<const P: u64> Neg for Mod<P> {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self::zero() - self
    }
}

impl<const P: u64> Neg for &Mod<P> {
    type Output = Mod<P>;

    #[inline]
    fn neg(self) -> Mod<P> {
        -*self
    }
}

impl<const P: u64> Zero for Mod<P> {
    #[inline]
    fn zero() -> Self {
        Self::new(0)
    }

    #[inline]
    fn is_zero(&self) -> bool {
        self.0 == 0
    }
}

impl<const P: u64> One for Mod<P> {
    #[inline]
    fn one() -> Self {
        Self::new(1)
    }
}

impl<const P: u64> Default for Mod<P> {
    fn default() -> Self {
        Self::zero()
    }
}

macro_rules! folds {
    ($($item:ty),*) => {$(
        impl<'a, const P: u64> Sum<$item> for Mod<P> {
            fn sum<I: Iterator<Item = $item>>(terms: I) -> Self {
                terms.fold(Self::zero(), Add::add)
            }
        }

        impl<'a, const P: u64> Product<$item> for Mod<P> {
            fn product<I: Iterator<Item = $item>>(factors: I) -> Self {
                factors.fold(Self::one(), Mul::mul)
            }
        }
    )*};
}

folds!(Mod<P>, &'a Mod<P>);

macro_rules! from_integers {
    ($($integer:ty),*) => {$(
        impl<const P: u64> From<$integer> for Mod<P> {
            #[inline]
            fn from(value: $integer) -> Self {
                let size = Self::new((value as i128).unsigned_abs() as u64);
                if (value as i128) < 0 { -size } else { size }
            }
        }
    )*};
}

from_integers!(u8, u16, u32, u64, usize, i8, i16, i32, i64, isize);

impl<const P: u64> From<Mod<P>> for u64 {
    fn from(residue: Mod<P>) -> Self {
        residue.0
    }
}

impl<const P: u64> fmt::Display for Mod<P> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, formatter)
    }
}

impl<const P: u64> fmt::Debug for Mod<P> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(&self.0, formatter)
    }
}

/// Reads a decimal integer of any length, with an optional sign and spaces around it.
impl<const P: u64> FromStr for Mod<P> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let trimmed = text.trim();
        let digits = trimmed.strip_prefix(['+', '-', '−']).unwrap_or(trimmed);
        let size = digits.chars().try_fold(Self::zero(), |high, digit| {
            Some(high * Self::new(10) + Self::from(digit.to_digit(10)?))
        });
        let size = size
            .filter(|_| !digits.is_empty())
            .ok_or_else(|| Error::NotAnInteger { text: text.into() })?;
        Ok(if trimmed.starts_with(['-', '−']) { -size } else { size })
    }
}
