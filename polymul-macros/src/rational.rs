//! Exact numbers at expansion time: reading them from text, and handing them to generated code.

use num_bigint::{BigInt, BigUint};
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive};
use proc_macro2::TokenStream;
use quote::quote;

pub type Rational = BigRational;

/// The widest numerator or denominator that a constant may have.
pub const MAX_BITS: u64 = 16384;

pub fn integer(value: i64) -> Rational {
    Rational::from_integer(value.into())
}

pub fn ratio(numerator: i64, denominator: i64) -> Rational {
    Rational::new(numerator.into(), denominator.into())
}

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

/// The suffixes that give a Rust number its type.
pub const TYPE_SUFFIXES: [&str; 14] = [
    "u8", "u16", "u32", "u64", "u128", "usize", "i8", "i16", "i32", "i64", "i128", "isize", "f32",
    "f64",
];

/// The exact value of a Rust integer or float literal; `None` for any other literal.
pub fn from_literal(literal: &syn::Lit) -> syn::Result<Option<Rational>> {
    let (digits, suffix) = match literal {
        syn::Lit::Int(number) => (number.base10_digits(), number.suffix()),
        syn::Lit::Float(number) => (number.base10_digits(), number.suffix()),
        _ => return Ok(None),
    };
    if !suffix.is_empty() && !TYPE_SUFFIXES.contains(&suffix) {
        let message = format!(
            "the suffix `{suffix}` is no type; a product is written `{digits} * {suffix}` here"
        );
        return Err(syn::Error::new(literal.span(), message));
    }
    let too_wide =
        || syn::Error::new(literal.span(), format!("a number may have at most {MAX_BITS} bits"));
    from_decimal(digits).ok_or_else(too_wide).map(Some)
}

/// A constant expression of the core's `Literal` type, which generated code sees as `rt::Literal`.
pub fn emit_literal(value: &Rational) -> TokenStream {
    let digits = |number: &BigInt| BigUint::to_u32_digits(number.magnitude());
    let (numerator, denominator) = (digits(value.numer()), digits(value.denom()));
    let negative = value.is_negative();
    let nearest = value.to_f64().unwrap_or(f64::NAN).to_bits();
    quote! {
        rt::Literal {
            negative: #negative,
            numerator: &[#(#numerator),*],
            denominator: &[#(#denominator),*],
            float_bits: #nearest,
        }
    }
}

/// Writes `2*a - b/3`-like sums, as `2*a - 1/3*b`.
pub fn display_sum<'a>(terms: impl IntoIterator<Item = (&'a Rational, String)>) -> String {
    let mut text = String::new();
    for (weight, name) in terms {
        text += match (text.is_empty(), weight.is_negative()) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        if weight.abs() != integer(1) {
            text += &format!("{}*", weight.abs());
        }
        text += &name;
    }
    if text.is_empty() { "0".into() } else { text }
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
