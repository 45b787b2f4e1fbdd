//! A big number type's way to the fractions that the exact algorithms work on, and back.

use num_bigint::BigInt;
use num_rational::Ratio;

/// A fraction that is borrowed from an integer or a rational.
#[derive(Clone, Copy, Debug)]
pub struct FractionRef<'a> {
    /// The numerator.
    pub numerator: &'a BigInt,
    /// `None` stands for 1.
    pub denominator: Option<&'a BigInt>,
}

/// See the module.
pub struct BigNumbers<E> {
    /// An element as a fraction.
    pub view: fn(&E) -> FractionRef<'_>,
    /// A fraction as an element; `None` if the ring has no such.
    pub element: fn(Ratio<BigInt>) -> Option<E>,
    /// Whether the type divides like the rationals, and not like the integers.
    pub has_fractions: bool,
}
