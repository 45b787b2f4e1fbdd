//! The weights of a scheme: exact numbers `re + im i`.

use crate::rational::{self, Rational, integer};
use num_bigint::BigInt;
use num_traits::{One, Signed, Zero};
use std::fmt;
use std::ops::{Add, Mul, Neg};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Weight {
    pub re: Rational,
    pub im: Rational,
}

impl From<Rational> for Weight {
    fn from(re: Rational) -> Self {
        Self { re, im: Rational::zero() }
    }
}

impl Weight {
    pub fn whole(value: i64) -> Self {
        integer(value).into()
    }

    pub fn i() -> Self {
        Self { re: Rational::zero(), im: Rational::one() }
    }

    pub fn is_real(&self) -> bool {
        self.im.is_zero()
    }

    pub fn is_zero(&self) -> bool {
        self.re.is_zero() && self.is_real()
    }

    pub fn is_one(&self) -> bool {
        self.re.is_one() && self.is_real()
    }

    /// Whether it is 1 or -1.
    pub fn is_sign(&self) -> bool {
        self.is_real() && self.re.is_integer() && self.re.numer().magnitude().is_one()
    }

    /// The sign is that of the first part that is not 0.
    pub fn is_negative(&self) -> bool {
        if self.re.is_zero() { self.im.is_negative() } else { self.re.is_negative() }
    }

    pub fn without_sign(&self) -> Self {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// Whether it is `other`, or with `opposite` its negation. Fractions in lowest terms need no division for that.
    pub fn matches(&self, other: &Self, opposite: bool) -> bool {
        let matches = |own: &Rational, other: &Rational| {
            own.numer().magnitude() == other.numer().magnitude()
                && own.denom() == other.denom()
                && (own.is_zero() || (own.is_negative() != other.is_negative()) == opposite)
        };
        matches(&self.re, &other.re) && matches(&self.im, &other.im)
    }

    /// The least number that makes both parts whole.
    pub fn denominator(&self) -> BigInt {
        (&self.im * self.re.denom()).denom() * self.re.denom()
    }

    /// The width of the widest numerator or denominator.
    pub fn bits(&self) -> u64 {
        rational::bits(&self.re).max(rational::bits(&self.im))
    }

    pub fn recip(&self) -> Self {
        if self.is_real() {
            return self.re.recip().into();
        }
        let norm = &self.re * &self.re + &self.im * &self.im;
        Self { re: &self.re / &norm, im: -&self.im / norm }
    }

    pub fn pow(&self, exponent: usize) -> Self {
        (0..exponent).fold(Self::whole(1), |power, _| &power * self)
    }

    fn times_real(&self, factor: &Rational) -> Self {
        Self {
            re: &self.re * factor,
            im: if self.is_real() { Rational::zero() } else { &self.im * factor },
        }
    }
}

impl Neg for &Weight {
    type Output = Weight;

    fn neg(self) -> Weight {
        Weight { re: -&self.re, im: -&self.im }
    }
}

impl Add for Weight {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            im: if other.is_real() { self.im } else { self.im + other.im },
            re: self.re + other.re,
        }
    }
}

impl Mul for &Weight {
    type Output = Weight;

    fn mul(self, other: Self) -> Weight {
        let by_real = self.times_real(&other.re);
        if other.is_real() {
            return by_real;
        }
        by_real + Weight { re: -&self.im, im: self.re.clone() }.times_real(&other.im)
    }
}

impl fmt::Display for Weight {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (sign, size) = (if self.im.is_negative() { "-" } else { "" }, self.im.abs());
        let imaginary = if size.is_one() { "i".into() } else { format!("{size}*i") };
        match (self.re.is_zero(), self.is_real()) {
            (_, true) => write!(formatter, "{}", self.re),
            (true, false) => write!(formatter, "{sign}{imaginary}"),
            (false, false) => write!(
                formatter,
                "({} {} {imaginary})",
                self.re,
                if sign.is_empty() { "+" } else { sign }
            ),
        }
    }
}

/// Writes `2*a - b/3`-like sums, as `2*a - 1/3*b`.
pub fn display_sum<'a>(terms: impl IntoIterator<Item = (&'a Weight, String)>) -> String {
    let mut text = String::new();
    for (weight, name) in terms {
        text += match (text.is_empty(), weight.is_negative()) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        if !weight.is_sign() {
            text += &format!("{}*", weight.without_sign());
        }
        text += &name;
    }
    if text.is_empty() { "0".into() } else { text }
}
