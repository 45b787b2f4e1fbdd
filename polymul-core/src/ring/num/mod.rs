//! Any number type of the num-traits crate.

#[cfg(feature = "bigint")]
mod big;
mod complex;
mod fast_paths;
mod fixed_width;

use super::if_widened;
use crate::Error;
use crate::algebra::{FastPaths, Literal, Ring};
use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::{Debug, Display};
use core::marker::PhantomData;
use core::ops::Neg;
use num_complex::Complex64;
use num_traits::{FromPrimitive, Num, ToPrimitive};

/// The ring of a signed num-traits number: `BigRational`, `BigInt`, `i64`, `f32`, `Complex<f64>`.
///
/// - A type that rounds is recognised, and keeps the accurate defaults of [`F64`](crate::F64). Its
///   functions at the start are computed in double precision. Initial values must hold to 1e-9, or in
///   single precision to 1e-4.
/// - With the feature `bigint`, `BigInt` and `BigRational` go through the transform, and their series are
///   computed modulo many primes.
/// - An integer division that leaves a remainder is an error, never a truncation.
/// - In a fixed-width integer, or a `Ratio` or `Complex` of one, a call that returns `Result` gives the right
///   terms or [`Error::Overflow`]. The products and the scalar operations overflow as the type does: they
///   panic in a debug build and wrap in a release build.
///
/// ```
/// # use polymul_core::{NumRing, Ring, poly};
/// let integers = NumRing::<i64>::new();
/// assert_eq!(poly::square(&integers, &[1, -3]), [1, -6, 9]);
/// assert!(integers.ratio(1, 2).is_err());
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NumRing<T> {
    exact: bool,
    number: PhantomData<fn() -> T>,
}

/// What `NumRing` asks of its numbers.
pub trait Number:
    Num + Neg<Output = Self> + FromPrimitive + ToPrimitive + Clone + Debug + Display + 'static
{
}

impl<T: Num + Neg<Output = T> + FromPrimitive + ToPrimitive + Clone + Debug + Display + 'static>
    Number for T
{
}

impl<T: Number> NumRing<T> {
    /// The ring of `T`.
    #[must_use]
    pub fn new() -> Self {
        // Adding d to 1/d pushes digits out of any float, in any base.
        let survives = |d: i64| {
            let fraction = T::one() / from_int::<T>(d);
            fraction.clone() + from_int(d) - from_int(d) == fraction
        };
        Self { exact: [3, 7, 11].into_iter().all(survives), number: PhantomData }
    }

    /// Applies a function of complex doubles to an inexact number; a real type gets a real result or none.
    fn approximate(&self, a: &T, function: impl Fn(Complex64) -> Complex64) -> Option<T> {
        let value = Some(function(to_complex(a).filter(|_| !self.exact)?))
            .filter(|value| value.is_finite())?;
        complex::narrow(value)
            .or_else(|| T::from_f64(value.re).filter(|_| value.im == 0.0))
            .filter(|result| is_finite(result))
    }
}

impl<T: Number> Default for NumRing<T> {
    fn default() -> Self {
        Self::new()
    }
}

/// An integer that does not fit is built by the type's own arithmetic, and overflows as that does.
fn from_int<T: Number>(n: i64) -> T {
    T::from_i64(n).unwrap_or_else(|| from_int::<T>(n / 2) * (T::one() + T::one()) + from_int(n % 2))
}

fn to_complex<T: Number>(a: &T) -> Option<Complex64> {
    complex::widen(a).or_else(|| a.to_f64().map(Complex64::from))
}

/// For NaN and the infinities, `a - a` is NaN.
fn is_finite<T: Number>(a: &T) -> bool {
    (a.clone() - a.clone()).is_zero()
}

/// The root of a positive whole number, by Newton's iteration from above.
fn whole_root<T: Number>(n: &T, degree: u32) -> Option<T> {
    let floor = |value: T| value.clone() - value % T::one();
    let over_powers = |root: &T| (1..degree).fold(n.clone(), |rest, _| floor(rest / root.clone()));
    let estimate = libm::pow(n.to_f64()?, 1.0 / f64::from(degree)) * (1.0 + 1e-9) + 1.0;
    let mut root = T::from_f64(libm::floor(estimate)).unwrap_or_else(|| n.clone());
    loop {
        let next = floor(
            (root.clone() * from_int(i64::from(degree) - 1) + over_powers(&root))
                / from_int(degree.into()),
        );
        if (next.clone() - root.clone()).to_f64()? >= 0.0 {
            return (num_traits::pow(root.clone(), degree as usize) == *n).then_some(root);
        }
        root = next;
    }
}

/// The root of a positive integer or fraction. Euclid's algorithm against 1 finds its denominator.
fn exact_root<T: Number>(a: &T, degree: u32) -> Option<T> {
    let (mut unit, mut rest) = (T::one(), a.clone() % T::one());
    while !rest.is_zero() {
        (unit, rest) = (rest.clone(), unit % rest);
    }
    Some(whole_root(&(a.clone() / unit.clone()), degree)? / whole_root(&(T::one() / unit), degree)?)
}

/// Returns the result of a function of `big`, if `T` is one of its types. The constant test spares the
/// others its compilation.
macro_rules! return_if_big {
    ($call:expr) => {
        #[cfg(feature = "bigint")]
        if const { core::mem::needs_drop::<T>() }
            && let Some(result) = $call
        {
            return result;
        }
    };
}

impl<T: Number> Ring for NumRing<T> {
    type Elem = T;

    fn int(&self, n: i64) -> T {
        from_int(n)
    }

    fn zero(&self) -> T {
        T::zero()
    }

    fn one(&self) -> T {
        T::one()
    }

    fn is_zero(&self, a: &T) -> bool {
        a.is_zero()
    }

    fn add(&self, a: &T, b: &T) -> T {
        return_if_big!(big::add(a, b));
        a.clone() + b.clone()
    }

    fn sub(&self, a: &T, b: &T) -> T {
        return_if_big!(big::sub(a, b));
        a.clone() - b.clone()
    }

    fn mul(&self, a: &T, b: &T) -> T {
        return_if_big!(big::mul(a, b));
        a.clone() * b.clone()
    }

    fn inv(&self, a: &T) -> Option<T> {
        self.div(&T::one(), a).filter(|inverse| self.exact || is_finite(inverse))
    }

    fn div(&self, a: &T, b: &T) -> Option<T> {
        return_if_big!(big::div(a, b));
        // The one division that can overflow panics even where negation wraps.
        if *b == -T::one() {
            return Some(-a.clone());
        } else if let Some((a, b)) = complex::widen(a).zip(complex::widen(b)) {
            return complex::narrow(complex::divide(a, b)).filter(|_| b != Complex64::ZERO);
        }
        let quotient = (!b.is_zero()).then(|| a.clone() / b.clone())?;
        (!self.exact || self.mul(&quotient, b) == *a).then_some(quotient)
    }

    fn ratio(&self, numerator: i64, denominator: i64) -> Result<T, Error> {
        let widened = if_widened(self, |wide| {
            let value = wide.ring.ratio(numerator, denominator)?;
            wide.value(&value, || format!("{numerator}/{denominator}"))
        });
        widened.unwrap_or_else(|| crate::algebra::ratio_by_division(self, numerator, denominator))
    }

    fn is_exact(&self) -> bool {
        self.exact
    }

    fn root(&self, a: &T, degree: u32) -> Option<T> {
        let negative = a.to_f64().map(f64::is_sign_negative);
        if a.is_zero() || a.is_one() {
            Some(a.clone())
        } else if negative == Some(true) && degree % 2 == 1 {
            self.root(&-a.clone(), degree).map(Neg::neg)
        } else if self.exact {
            if negative != Some(false) {
                return None;
            }
            return_if_big!(big::root(a, degree));
            exact_root(a, degree)
        } else {
            self.approximate(a, |a| {
                if degree == 2 { a.sqrt() } else { a.powf(1.0 / f64::from(degree)) }
            })
        }
    }

    fn exp(&self, a: &T) -> Option<T> {
        if a.is_zero() { Some(T::one()) } else { self.approximate(a, Complex64::exp) }
    }

    fn log(&self, a: &T) -> Option<T> {
        if a.is_one() { Some(T::zero()) } else { self.approximate(a, Complex64::ln) }
    }

    fn sin_cos(&self, a: &T) -> Option<(T, T)> {
        if a.is_zero() {
            Some((T::zero(), T::one()))
        } else {
            self.approximate(a, Complex64::sin).zip(self.approximate(a, Complex64::cos))
        }
    }

    fn is_negligible(&self, residual: &T, scale: &T) -> bool {
        if self.exact {
            return residual.is_zero();
        }
        let single_precision = (T::one() + T::one() / from_int(1 << 30)).is_one();
        let tolerance = if single_precision { 1e-4 } else { super::float::TOLERANCE };
        to_complex(residual)
            .zip(to_complex(scale))
            .is_some_and(|(residual, scale)| residual.norm() <= tolerance * scale.norm())
    }

    fn describe(&self, a: &T) -> String {
        a.to_string()
    }

    /// Numerator and denominator may each overflow a float whose quotient does not.
    fn literal(&self, literal: &Literal) -> Option<T> {
        let short = literal.numerator.len().max(literal.denominator.len()) <= 1;
        if self.exact || short {
            literal.evaluate(self)
        } else {
            T::from_f64(f64::from_bits(literal.float_bits))
        }
    }

    fn fast_paths(&self) -> impl FastPaths<'_, Self> {
        fast_paths::OnNumbers(self)
    }
}
