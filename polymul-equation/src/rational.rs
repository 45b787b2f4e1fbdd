//! Exact numbers at compile time.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};

/// An exact number.
pub type Rational = BigRational;

/// The widest numerator or denominator that a constant may have.
pub const MAX_BITS: u64 = 16384;

/// A whole number.
pub fn integer(value: i64) -> Rational {
    Rational::from_integer(value.into())
}

/// A fraction.
pub fn ratio(numerator: i64, denominator: i64) -> Rational {
    Rational::new(numerator.into(), denominator.into())
}

/// The width of the wider of its two parts.
pub fn bits(value: &Rational) -> u64 {
    value.numer().bits().max(value.denom().bits())
}

/// A number as the solvers take it.
#[derive(Clone, Debug)]
pub struct Digits {
    /// The sign.
    pub negative: bool,
    /// The size of the numerator in base 2^32, from the lowest digit up.
    pub numerator: Vec<u32>,
    /// The same for the denominator.
    pub denominator: Vec<u32>,
    /// The bits of the nearest `f64`.
    pub float_bits: u64,
}

impl From<&Rational> for Digits {
    fn from(value: &Rational) -> Self {
        Self {
            negative: value.is_negative(),
            numerator: value.numer().magnitude().to_u32_digits(),
            denominator: value.denom().magnitude().to_u32_digits(),
            float_bits: value.to_f64().unwrap_or(f64::NAN).to_bits(),
        }
    }
}

/// The exact value of `12`, `1_000`, `0.25`, `.5` or `1e-3`; `None` if it is malformed or too wide.
pub fn from_decimal(text: &str) -> Option<Rational> {
    let text = text.replace('_', "");
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((&text, "0"));
    let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
    let exponent = i64::from(exponent.parse::<i32>().ok()?) - fraction.len() as i64;
    if mantissa.len() as u64 > MAX_BITS || exponent.unsigned_abs() > MAX_BITS {
        return None;
    }
    let digits: BigInt = format!("{whole}{fraction}").parse().ok()?;
    let value = Rational::from_integer(digits) * integer(10).pow(exponent as i32);
    (bits(&value) <= MAX_BITS).then_some(value)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimals_are_exact() {
        assert_eq!(from_decimal("0.1"), Some(ratio(1, 10)));
        assert_eq!(from_decimal(".5"), Some(ratio(1, 2)));
        assert_eq!(from_decimal("2."), Some(integer(2)));
        assert_eq!(from_decimal("1_2.5e-2"), Some(ratio(1, 8)));
        assert_eq!(from_decimal("1e999999999"), None);
        assert_eq!(from_decimal("."), None);
    }
}
