//! The trait for coefficients.

use super::{FastPaths, Literal, Scalar};
use crate::Error;
use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::Debug;

/// A commutative ring with 1, as a value: the modulus may come at run time.
///
/// Five scalar operations are enough for every product, series function and solver.
///
/// ```
/// # use polymul_core::{Ring, poly};
/// /// The integers modulo 2^8.
/// struct Bytes;
///
/// impl Ring for Bytes {
///     type Elem = u8;
///     fn int(&self, n: i64) -> u8 { n as u8 }
///     fn add(&self, a: &u8, b: &u8) -> u8 { a.wrapping_add(*b) }
///     fn sub(&self, a: &u8, b: &u8) -> u8 { a.wrapping_sub(*b) }
///     fn mul(&self, a: &u8, b: &u8) -> u8 { a.wrapping_mul(*b) }
///     fn inv(&self, a: &u8) -> Option<u8> { (1..=255).find(|b| a.wrapping_mul(*b) == 1) }
/// }
///
/// assert_eq!(poly::square(&Bytes, &[1, 16]), [1, 32, 0]);
/// ```
pub trait Ring: Sized {
    /// A coefficient.
    type Elem: Clone + PartialEq + Debug;

    /// The image of an integer.
    fn int(&self, n: i64) -> Self::Elem;
    /// `a + b`.
    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    /// `a - b`.
    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    /// `a * b`.
    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem;
    /// `1 / a`, or `None` if `a` is no unit.
    fn inv(&self, a: &Self::Elem) -> Option<Self::Elem>;

    // Those five must be written. The rest may be.

    /// 0.
    fn zero(&self) -> Self::Elem {
        self.int(0)
    }

    /// 1.
    fn one(&self) -> Self::Elem {
        self.int(1)
    }

    /// `-a`.
    fn neg(&self, a: &Self::Elem) -> Self::Elem {
        self.sub(&self.zero(), a)
    }

    /// Whether `a` is 0.
    fn is_zero(&self, a: &Self::Elem) -> bool {
        self.canonical(a) == self.zero()
    }

    /// The one `q` with `q * b = a`, if there is exactly one. By default `b` must be a unit; a ring
    /// like the integers can do better.
    fn div(&self, a: &Self::Elem, b: &Self::Elem) -> Option<Self::Elem> {
        Some(self.mul(a, &self.inv(b)?))
    }

    /// The image of a fraction.
    ///
    /// # Errors
    ///
    /// [`Error::NotInvertible`] if the ring cannot divide by the denominator.
    fn ratio(&self, numerator: i64, denominator: i64) -> Result<Self::Elem, Error> {
        ratio_by_division(self, numerator, denominator)
    }

    /// Whether the arithmetic is free of rounding. If not, the defaults avoid every algorithm that
    /// subtracts large intermediate values.
    fn is_exact(&self) -> bool {
        true
    }

    /// A root of `a` of this degree, at least 2: the positive one, or the smallest residue. By
    /// default only 1 has roots.
    fn root(&self, a: &Self::Elem, _degree: u32) -> Option<Self::Elem> {
        (self.canonical(a) == self.one()).then(|| self.one())
    }

    /// The exponential of `a`. By default only 0 has one.
    fn exp(&self, a: &Self::Elem) -> Option<Self::Elem> {
        self.is_zero(a).then(|| self.one())
    }

    /// The logarithm of `a`. By default only 1 has one.
    fn log(&self, a: &Self::Elem) -> Option<Self::Elem> {
        (self.canonical(a) == self.one()).then(|| self.zero())
    }

    /// The sine and the cosine of `a`. By default only 0 has them.
    fn sin_cos(&self, a: &Self::Elem) -> Option<(Self::Elem, Self::Elem)> {
        self.is_zero(a).then(|| (self.zero(), self.one()))
    }

    /// Whether `residual` is a rounding error beside `scale`; initial values are checked with this.
    /// By default it must be 0.
    fn is_negligible(&self, residual: &Self::Elem, _scale: &Self::Elem) -> bool {
        self.is_zero(residual)
    }

    /// `a` as it should appear in an error message.
    fn describe(&self, a: &Self::Elem) -> String {
        format!("{a:?}")
    }

    // The rest is for the library's own rings, and not part of the public interface.

    /// The form of `a` that the fast paths take.
    #[doc(hidden)]
    fn canonical(&self, a: &Self::Elem) -> Self::Elem {
        a.clone()
    }

    /// The value of a constant that a macro hands over.
    #[doc(hidden)]
    fn literal(&self, literal: &Literal) -> Option<Self::Elem> {
        literal.evaluate(self)
    }

    /// The ring's loops, sums, thresholds and transform.
    #[doc(hidden)]
    fn fast_paths(&self) -> impl FastPaths<'_, Self> {
        Scalar(self)
    }
}

pub fn ratio_by_division<R: Ring>(
    ring: &R,
    numerator: i64,
    denominator: i64,
) -> Result<R::Elem, Error> {
    ring.div(&ring.int(numerator), &ring.int(denominator)).ok_or_else(|| Error::NotInvertible {
        what: format!("the denominator of {numerator}/{denominator}"),
        value: denominator.to_string(),
    })
}

/// Neither NaN nor infinite: for those, `a - a` is NaN.
pub fn is_finite<R: Ring>(ring: &R, a: &R::Elem) -> bool {
    ring.is_exact() || ring.is_zero(&ring.sub(a, a))
}
