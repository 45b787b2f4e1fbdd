//! FLINT's polynomials over the integers and the rationals, owned.

use crate::flint::to_fmpz;
use flint3_sys::*;
use num_bigint::{BigInt, BigUint, Sign};
use num_rational::BigRational;

pub fn from_fmpz(value: &fmpz) -> BigInt {
    // SAFETY: `size` is a new `fmpz`, and `words` has room for it.
    unsafe {
        let mut size = 0;
        fmpz_abs(&mut size, value);
        let mut words = vec![0; fmpz_size(&size) as usize + 1];
        fmpz_get_ui_array(words.as_mut_ptr(), words.len() as _, &size);
        fmpz_clear(&mut size);
        let bytes: Vec<u8> = words.iter().flat_map(|word| word.to_le_bytes()).collect();
        BigInt::from(BigUint::from_bytes_le(&bytes)) * fmpz_sgn(value)
    }
}

/// An owner for one of FLINT's types, and its functions as methods that return a new value.
macro_rules! polynomial {
    ($name:ident($raw:ty), $init:ident, $clear:ident, $set:ident;
     $($method:ident($($operand:ident),* $(; $number:ident)?) = $function:ident;)*) => {
        pub struct $name($raw);

        impl Drop for $name {
            fn drop(&mut self) {
                // SAFETY: it was made by `$init`.
                unsafe { $clear(&mut self.0) }
            }
        }

        impl $name {
            pub fn new(terms: &[i64]) -> Self {
                // SAFETY: the type is plain data that `$init` fills.
                unsafe {
                    let mut own = Self(std::mem::zeroed());
                    $init(&mut own.0);
                    (0..).zip(terms).for_each(|(degree, &term)| $set(&mut own.0, degree, term));
                    own
                }
            }

            $(pub fn $method(&self, $($operand: &Self,)* $($number: usize)?) -> Self {
                let mut out = Self::new(&[]);
                // SAFETY: all the polynomials are initialised.
                unsafe { $function(&mut out.0, &self.0, $(&$operand.0,)* $($number as _)?) };
                out
            })*
        }
    };
}

polynomial! {
    Integers(fmpz_poly_struct), fmpz_poly_init, fmpz_poly_clear, fmpz_poly_set_coeff_si;
    add(other) = fmpz_poly_add;
    sub(other) = fmpz_poly_sub;
    mul(other) = fmpz_poly_mul;
    mul_low(other; len) = fmpz_poly_mullow;
    square_low(; len) = fmpz_poly_sqrlow;
    div(other; len) = fmpz_poly_div_series;
    times(; factor) = fmpz_poly_scalar_mul_ui;
    raised(; by) = fmpz_poly_shift_left;
    lowered(; by) = fmpz_poly_shift_right;
    head(; len) = fmpz_poly_set_trunc;
}

polynomial! {
    Rationals(fmpq_poly_struct), fmpq_poly_init, fmpq_poly_clear, fmpq_poly_set_coeff_si;
    add(other) = fmpq_poly_add;
    sub(other) = fmpq_poly_sub;
    mul_low(other; len) = fmpq_poly_mullow;
    div(other; len) = fmpq_poly_div_series;
    exp(; len) = fmpq_poly_exp_series;
    tan(; len) = fmpq_poly_tan_series;
    revert(; len) = fmpq_poly_revert_series;
    derivative() = fmpq_poly_derivative;
    integral() = fmpq_poly_integral;
    times(; factor) = fmpq_poly_scalar_mul_ui;
    raised(; by) = fmpq_poly_shift_left;
    lowered(; by) = fmpq_poly_shift_right;
    head(; len) = fmpq_poly_set_trunc;
}

impl Integers {
    pub fn from_big(terms: &[BigInt]) -> Self {
        let mut own = Self::new(&[]);
        for (degree, term) in (0..).zip(terms) {
            let mut value = to_fmpz(term.magnitude());
            // SAFETY: the polynomial and the number are initialised.
            unsafe {
                if term.sign() == Sign::Minus {
                    fmpz_neg(&raw mut value, &raw const value);
                }
                fmpz_poly_set_coeff_fmpz(&mut own.0, degree, &value);
                fmpz_clear(&mut value);
            }
        }
        own
    }

    pub fn to_big(&self) -> Vec<BigInt> {
        // SAFETY: the polynomial has `length` coefficients.
        (0..self.0.length as usize)
            .map(|degree| from_fmpz(unsafe { &*self.0.coeffs.add(degree) }))
            .collect()
    }
}

/// Coefficients in lowest terms.
pub struct Fractions(Vec<fmpq>);

impl Rationals {
    pub fn in_lowest_terms(&self, len: usize) -> Fractions {
        let term = |degree: usize| {
            let mut term = fmpq { num: 0, den: 1 };
            // SAFETY: both are initialised.
            unsafe { fmpq_poly_get_coeff_fmpq(&mut term, &self.0, degree as _) };
            term
        };
        Fractions((0..len).map(term).collect())
    }
}

impl Fractions {
    /// Whether the numerators and the denominators are the same, and not only the values.
    pub fn are(&self, ours: &[BigRational]) -> bool {
        let is = |(own, ours): (&fmpq, &BigRational)| {
            from_fmpz(&own.num) == *ours.numer() && from_fmpz(&own.den) == *ours.denom()
        };
        self.0.len() == ours.len() && self.0.iter().zip(ours).all(is)
    }
}

impl Drop for Fractions {
    fn drop(&mut self) {
        // SAFETY: each is initialised, and is not used again.
        self.0.iter_mut().for_each(|term| unsafe { fmpq_clear(term) });
    }
}

/// `(k + 2) M[k] = (2k + 1) M[k-1] + (3k - 3) M[k-2]`.
pub fn motzkin_numbers(len: usize) -> Integers {
    let mut own = Integers::new(&[1, 1]);
    // SAFETY: after `fit_length`, the polynomial has `len` initialised coefficients.
    unsafe {
        fmpz_poly_fit_length(&mut own.0, len as _);
        for index in 2..len {
            let (term, k) = (own.0.coeffs.add(index), index as u64);
            fmpz_mul_ui(term, term.sub(1), 2 * k + 1);
            fmpz_addmul_ui(term, term.sub(2), 3 * k - 3);
            fmpz_divexact_ui(term, term, k + 2);
        }
        own.0.length = len as _;
    }
    own
}
