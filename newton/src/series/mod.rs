//! Functions of power series. The crate `polymul` describes what they have in common.

mod arithmetic;
mod calculus;
mod compose;
mod elementary;
pub(crate) mod entry;
#[cfg(feature = "bigint")]
mod exact;
mod factorials;
mod function;
mod power;
mod printing;
mod revert;
mod rotation;
pub(crate) mod sqrt;
mod tangent;
mod value;

pub(crate) use arithmetic::without_common_power;
pub use elementary::*;
pub use factorials::{over_factorials, times_factorials};
pub use printing::InVariable;
pub use value::Series;

use crate::poly_ring::PolyRing;
use crate::scalars::check_result;
use entry::{for_length, input, output};
use function::Function;
use polymul_core::__private::{FastPaths, if_widened};
use polymul_core::{Error, Multiplier, Ring, poly};

/// The series functions on one kernel; made by [`with_kernel`].
#[derive(Clone, Copy, Debug)]
pub struct WithKernel<K>(pub(crate) K);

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

/// `n` terms of each result. `direct` is the algorithm for every ring.
#[inline(always)]
#[cfg_attr(not(feature = "bigint"), expect(unused_variables))]
fn by_best_route<R: Ring, K: Multiplier, const N: usize>(
    polys: PolyRing<'_, R, K>,
    function: Function,
    inputs: &[&[R::Elem]],
    n: usize,
    direct: impl Fn(usize) -> Result<[Series<R::Elem>; N], Error>,
) -> Result<[Series<R::Elem>; N], Error> {
    #[cfg(feature = "bigint")]
    if let Some(outputs) = exact::evaluate(polys, function, inputs, n, &direct) {
        return outputs;
    }
    direct(n)
}

/// Defines each function, and the method of the same name, on the algorithm `$algorithm`.
macro_rules! functions {
    ($($(#[$doc:meta])* fn $name:ident($($series:ident),* $(; $extra:ident: $type:ty)?) = $algorithm:path, $function:expr;)*) => {
        $(
            $(#[$doc])*
            pub fn $name<R: Ring>(ring: &R, $($series: &[R::Elem],)* $($extra: $type,)? n: usize) -> Result<Series<R::Elem>, Error> {
                with_kernel(poly::Kernel).$name(ring, $($series,)* $($extra,)? n)
            }
        )*

        impl<K: Multiplier> WithKernel<K> {$(
            #[doc = concat!("[`", stringify!($name), "`] on this kernel.\n\n# Errors\n\nThe same as there.")]
            pub fn $name<R: Ring>(&self, ring: &R, $($series: &[R::Elem],)* $($extra: $type,)? n: usize) -> Result<Series<R::Elem>, Error> {
                for_length(n, || {
                    let widened = if_widened(ring, |wide| {
                        let terms = self.$name(&wide.ring, $(&wide.widen($series)?,)* $($extra,)? n);
                        wide.narrow(&wide.explain(terms)?).map(Series::from)
                    });
                    widened.unwrap_or_else(|| {
                        $(let $series = input(ring, $series, stringify!($series))?;)*
                        let polys = PolyRing { ring, kernel: &self.0 };
                        let direct = |n| Ok([output(ring, n, |out, workspace| $algorithm(polys, out, $(&$series,)* $($extra,)? workspace))?]);
                        by_best_route(polys, $function, &[$(&$series),*], n, direct).map(|[series]| series)
                    })
                })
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
    fn inv(a) = arithmetic::inv, Function::Inv;

    /// `a / b`. A power of x that divides both is cancelled: with `x^k`, the result reads `n + k` terms of each.
    ///
    /// # Errors
    ///
    /// `b` is zero, its lowest term is no unit, or `a` starts at a lower degree than `b`.
    fn div(a, b) = arithmetic::div, Function::Div;

    /// The square root that leads with the positive root, or with the smaller residue. If `a` starts at `x^2k`, the
    /// result reads `n + k` of its terms.
    ///
    /// # Errors
    ///
    /// The lowest term of `a` has an odd degree, or is not the square of a unit; or 2 is no unit.
    fn sqrt(a) = sqrt::sqrt, Function::Sqrt;

    /// The logarithm.
    ///
    /// # Errors
    ///
    /// The ring has no logarithm of the constant term, which in an exact ring must be 1; or `n` is
    /// past the characteristic.
    fn log(a) = calculus::log, Function::Log;

    /// The exponential.
    ///
    /// # Errors
    ///
    /// The ring has no exponential of the constant term, which in an exact ring must be 0; or `n` is
    /// past the characteristic.
    fn exp(a) = calculus::exp, Function::Exp;

    /// `a` to the power `exponent`, in any characteristic. Anything to the power 0 is 1.
    ///
    /// # Errors
    ///
    /// The exponent is negative, and the constant term of `a` is no unit.
    fn pow(a; exponent: i64) = power::pow, Function::Pow(exponent);

    /// `a(b(x))`, in any characteristic. As `a` is a polynomial, `b` may have a constant term.
    ///
    /// # Errors
    ///
    /// Only those of every function.
    fn compose(a, b) = compose::compose, Function::Compose;

    /// The series `b` with `a(b(x)) = x`, in any characteristic.
    ///
    /// # Errors
    ///
    /// `a` has a constant term, or its linear term is no unit.
    fn revert(a) = revert::revert, Function::Revert;

    /// The derivative.
    ///
    /// # Errors
    ///
    /// Only those of every function.
    fn derivative(a) = calculus::derivative, Function::Linear;

    /// The integral whose constant term is 0.
    ///
    /// # Errors
    ///
    /// A term needs a division that the ring cannot do.
    fn integral(a) = calculus::integral, Function::Linear;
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
        for_length(n, || {
            let widened = if_widened(ring, |wide| {
                let (sine, cosine) = wide.explain(self.sin_cos(&wide.ring, &wide.widen(a)?, n))?;
                Ok((wide.narrow(&sine)?.into(), wide.narrow(&cosine)?.into()))
            });
            widened.unwrap_or_else(|| {
                let (a, polys) = (input(ring, a, "a")?, PolyRing { ring, kernel: &self.0 });
                let direct = |n| {
                    let mut cosine = ring.fast_paths().zeros(n)?;
                    let sine = output(ring, n, |sine, workspace| {
                        rotation::sin_cos(polys, sine, &mut cosine, &a, workspace)
                    })?;
                    check_result(ring, &cosine)?;
                    Ok([sine, cosine.into()])
                };
                by_best_route(polys, Function::SinCos, &[&a], n, direct).map(Into::into)
            })
        })
    }
}
