//! Functions of power series.
//!
//! Inputs are polynomials: their missing terms are zero. Each function returns exactly `n` terms, for
//! any `n` up to 2^28. A short or sparse input takes linear time; any other a small multiple of one
//! product, or for [`compose`] and [`revert`] a logarithmic multiple.
//!
//! Beside the errors listed, each function refuses an `n` past the limit or past the memory, and in
//! floats an input or a result that is not finite.
//!
//! ```
//! # use polymul_core::Zp;
//! # use polymul_newton::series;
//! let ring = Zp::new(998_244_353)?;
//! let fibonacci = series::inv(&ring, &[1, 998_244_352, 998_244_352], 6)?;
//! assert_eq!(fibonacci.to_string(), "1 + x + 2*x^2 + 3*x^3 + 5*x^4 + 8*x^5 + O(x^6)");
//! # Ok::<(), polymul_core::Error>(())
//! ```

mod arithmetic;
mod calculus;
mod compose;
#[doc(hidden)]
pub mod euclid;
mod power;
mod sqrt;
mod value;

pub use value::Series;

use crate::steps::{Algebra, check_finite, check_result, trimmed};
use alloc::borrow::Cow;
use polymul_core::__private::try_zeros;
use polymul_core::{Error, Multiplier, Ring, Workspace, poly};

/// No function takes more memory than this many times its result.
const MEMORY_FACTOR: usize = 8;

/// The series functions on one kernel; made by [`with_kernel`].
#[derive(Clone, Copy, Debug)]
pub struct WithKernel<K>(K);

/// The functions of this module as methods, with every product by `kernel`.
///
/// ```
/// # use polymul_core::{F64, poly};
/// # use polymul_newton::series;
/// let quotient = series::with_kernel(poly::Kernel).div(&F64, &[1.0], &[1.0, -2.0], 3)?;
/// assert_eq!(quotient, [1.0, 2.0, 4.0]);
/// # Ok::<(), polymul_core::Error>(())
/// ```
pub fn with_kernel<K: Multiplier>(kernel: K) -> WithKernel<K> {
    WithKernel(kernel)
}

/// An input, checked, in canonical form and without zeros at its end.
fn input<'a, R: Ring>(
    ring: &R,
    values: &'a [R::Elem],
    name: &str,
) -> Result<Cow<'a, [R::Elem]>, Error> {
    check_finite(ring, values, &format_args!("the input `{name}`"))?;
    let values = trimmed(ring, values);
    Ok(if ring.is_canonical(values) {
        values.into()
    } else {
        values.iter().map(|value| ring.canonical(value)).collect()
    })
}

/// `n` terms, set by `fill`. They start as zeros.
fn output<R: Ring>(
    ring: &R,
    n: usize,
    fill: impl FnOnce(&mut [R::Elem], &mut Workspace<R::Elem>) -> Result<(), Error>,
) -> Result<Series<R::Elem>, Error> {
    let mut out = try_zeros(ring, n, MEMORY_FACTOR)?;
    ring.with_workspace(|workspace| fill(&mut out, workspace))?;
    check_result(ring, &out)?;
    Ok(out.into())
}

fn constant_term<R: Ring>(ring: &R, series: &[R::Elem]) -> R::Elem {
    series.first().cloned().unwrap_or_else(|| ring.zero())
}

/// The degree of the first nonzero term.
fn valuation<R: Ring>(ring: &R, series: &[R::Elem]) -> Option<usize> {
    series.iter().position(|term| !ring.is_zero(term))
}

/// Defines each function, and the method of the same name, on the algorithm `$algorithm`.
macro_rules! functions {
    ($($(#[$doc:meta])* fn $name:ident($($series:ident),* $(; $extra:ident: $type:ty)?) = $algorithm:path;)*) => {
        $(
            $(#[$doc])*
            pub fn $name<R: Ring>(ring: &R, $($series: &[R::Elem],)* $($extra: $type,)? n: usize) -> Result<Series<R::Elem>, Error> {
                with_kernel(poly::Kernel).$name(ring, $($series,)* $($extra,)? n)
            }
        )*

        impl<K: Multiplier> WithKernel<K> {$(
            #[doc = concat!("[`", stringify!($name), "`] on this kernel.\n\n# Errors\n\nThe same as there.")]
            pub fn $name<R: Ring>(&self, ring: &R, $($series: &[R::Elem],)* $($extra: $type,)? n: usize) -> Result<Series<R::Elem>, Error> {
                $(let $series = input(ring, $series, stringify!($series))?;)*
                output(ring, n, |out, workspace| $algorithm(Algebra { ring, kernel: &self.0 }, out, $(&$series,)* $($extra,)? workspace))
            }
        )*}
    };
}

functions! {
    /// `1 / a`.
    ///
    /// # Errors
    ///
    /// The constant term of `a` is no unit.
    fn inv(a) = arithmetic::inv;

    /// `a / b`. A power of x that divides both is cancelled.
    ///
    /// # Errors
    ///
    /// `b` is zero, its lowest term is no unit, or `a` starts at a lower degree than `b`.
    fn div(a, b) = arithmetic::div;

    /// The square root that leads with the positive root, or with the smaller residue.
    ///
    /// # Errors
    ///
    /// The lowest term of `a` has an odd degree, or is not the square of a unit; or 2 is no unit.
    fn sqrt(a) = sqrt::sqrt;

    /// The logarithm.
    ///
    /// # Errors
    ///
    /// The ring has no logarithm of the constant term, which in an exact ring must be 1; or `n` is
    /// past the characteristic.
    fn log(a) = calculus::log;

    /// The exponential.
    ///
    /// # Errors
    ///
    /// The ring has no exponential of the constant term, which in an exact ring must be 0; or `n` is
    /// past the characteristic.
    fn exp(a) = calculus::exp;

    /// `a` to the power `exponent`, in any characteristic. Anything to the power 0 is 1.
    ///
    /// # Errors
    ///
    /// The exponent is negative, and the constant term of `a` is no unit.
    fn pow(a; exponent: i64) = power::pow;

    /// `a(b(x))`, in any characteristic. As `a` is a polynomial, `b` may have a constant term.
    ///
    /// # Errors
    ///
    /// Only those of every function.
    fn compose(a, b) = compose::compose;

    /// The series `b` with `a(b(x)) = x`, in any characteristic.
    ///
    /// # Errors
    ///
    /// `a` has a constant term, or its linear term is no unit.
    fn revert(a) = compose::revert;

    /// The derivative.
    ///
    /// # Errors
    ///
    /// Only those of every function.
    fn derivative(a) = calculus::derivative;

    /// The integral whose constant term is 0.
    ///
    /// # Errors
    ///
    /// A term needs a division that the ring cannot do.
    fn integral(a) = calculus::integral;
}

/// The sine and the cosine, in that order.
type SineAndCosine<E> = (Series<E>, Series<E>);

/// The sine and the cosine.
///
/// # Errors
///
/// The ring has no sine of the constant term, which in an exact ring must be 0; or `n` is past the
/// characteristic.
pub fn sin_cos<R: Ring>(
    ring: &R,
    a: &[R::Elem],
    n: usize,
) -> Result<SineAndCosine<R::Elem>, Error> {
    with_kernel(poly::Kernel).sin_cos(ring, a, n)
}

impl<K: Multiplier> WithKernel<K> {
    /// [`sin_cos`] on this kernel.
    ///
    /// # Errors
    ///
    /// The same as there.
    pub fn sin_cos<R: Ring>(
        &self,
        ring: &R,
        a: &[R::Elem],
        n: usize,
    ) -> Result<SineAndCosine<R::Elem>, Error> {
        let a = input(ring, a, "a")?;
        let mut cosine = try_zeros(ring, n, MEMORY_FACTOR)?;
        let sine = output(ring, n, |sine, workspace| {
            calculus::sin_cos(Algebra { ring, kernel: &self.0 }, sine, &mut cosine, &a, workspace)
        })?;
        check_result(ring, &cosine)?;
        Ok((sine, cosine.into()))
    }
}
