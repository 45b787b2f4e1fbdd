//! Exact numbers at expansion time: reading them from tokens, and handing them to generated code.

use proc_macro2::TokenStream;
use quote::quote;

pub use polymul_equation::rational::*;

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
    let Digits { negative, numerator, denominator, float_bits } = value.into();
    quote! {
        rt::Literal {
            negative: #negative,
            numerator: &[#(#numerator),*],
            denominator: &[#(#denominator),*],
            float_bits: #float_bits,
        }
    }
}
