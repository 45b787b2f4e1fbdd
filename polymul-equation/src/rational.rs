//! Exact numbers at compile time.

use num_bigint::BigInt;
use num_rational::BigRational;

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
