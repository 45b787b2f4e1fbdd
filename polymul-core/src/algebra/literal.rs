//! Exact rational constants, as the macros hand them over.

use super::Ring;
use crate::Error;
use alloc::format;
use alloc::string::{String, ToString};

/// A fraction in lowest terms. Digits are in base 2^32, the least significant first.
#[derive(Clone, Copy, Debug)]
pub struct Literal<'p> {
    /// The sign.
    pub negative: bool,
    /// The size of the numerator.
    pub numerator: &'p [u32],
    /// The denominator.
    pub denominator: &'p [u32],
    /// The bits of the nearest `f64`.
    pub float_bits: u64,
}

impl Literal<'_> {
    /// The value in `ring`, by its own arithmetic.
    pub(crate) fn evaluate<R: Ring>(&self, ring: &R) -> Option<R::Elem> {
        let numerator = from_digits(ring, self.numerator);
        let numerator = if self.negative { ring.neg(&numerator) } else { numerator };
        match self.denominator {
            [1] => Some(numerator),
            digits => ring.div(&numerator, &from_digits(ring, digits)),
        }
    }

    /// The value in `ring`.
    ///
    /// # Errors
    ///
    /// The ring cannot divide by the denominator.
    pub fn in_ring<R: Ring>(&self, ring: &R) -> Result<R::Elem, Error> {
        ring.literal(self).ok_or_else(|| Error::NotInvertible {
            what: "the denominator of a constant".into(),
            value: decimal(self.denominator),
        })
    }
}

fn from_digits<R: Ring>(ring: &R, digits: &[u32]) -> R::Elem {
    let mut digits = digits.iter().rev().map(|&digit| ring.int(digit.into()));
    let top = digits.next().unwrap_or_else(|| ring.zero());
    digits.fold(top, |high, digit| ring.add(&ring.mul(&high, &ring.int(1 << 32)), &digit))
}

fn decimal(digits: &[u32]) -> String {
    const BASE: u64 = 1_000_000_000;
    let (mut digits, mut text) = (digits.to_vec(), String::new());
    while digits.iter().any(|&digit| digit != 0) {
        let mut remainder = 0;
        for digit in digits.iter_mut().rev() {
            let value = remainder << 32 | u64::from(*digit);
            (*digit, remainder) = ((value / BASE) as u32, value % BASE);
        }
        text = format!("{remainder:09}{text}");
    }
    text.trim_start_matches('0').to_string()
}
