//! Double-precision floats.

use super::on_words::{Modular, OnWords, WordRing};
use crate::Error;
use crate::algebra::{FastPaths, Literal, Operands, Ring, Workspace};
use crate::isa::Isa;
use crate::kernels::Engine;
use crate::mul::Region;
use crate::operations::{Mode, ProductRange};

/// The `f64` numbers.
///
/// By default products are schoolbook and equations are solved term by term, which keeps small
/// coefficients accurate beside large ones. A scheme that you name is used as asked.
///
/// Initial values are accepted if they leave a residual of at most 1e-9 times the largest term of
/// the equation, or times the highest derivative's part in it. Series functions and solvers refuse NaN and infinities; products pass them on.
///
/// ```
/// # use polymul_core::{F64, poly};
/// assert_eq!(poly::mul(&F64, &[1e30, 0.125], &[1.0, 0.0]), [1e30, 0.125, 0.0]);
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct F64;

pub(super) const TOLERANCE: f64 = 1e-9;

fn finite(value: f64) -> Option<f64> {
    value.is_finite().then_some(value)
}

impl Ring for F64 {
    type Elem = f64;

    #[inline]
    fn int(&self, n: i64) -> f64 {
        n as f64
    }

    #[inline]
    fn add(&self, a: &f64, b: &f64) -> f64 {
        a + b
    }

    #[inline]
    fn sub(&self, a: &f64, b: &f64) -> f64 {
        a - b
    }

    #[inline]
    fn mul(&self, a: &f64, b: &f64) -> f64 {
        a * b
    }

    #[inline]
    fn inv(&self, a: &f64) -> Option<f64> {
        finite(1.0 / a)
    }

    #[inline]
    fn div(&self, a: &f64, b: &f64) -> Option<f64> {
        (*b != 0.0).then(|| a / b)
    }

    #[inline]
    fn is_exact(&self) -> bool {
        false
    }

    fn root(&self, a: &f64, degree: u32) -> Option<f64> {
        finite(match degree {
            2 => libm::sqrt(*a),
            3 => libm::cbrt(*a),
            _ if degree % 2 == 1 => libm::pow(a.abs(), 1.0 / f64::from(degree)).copysign(*a),
            _ => libm::pow(*a, 1.0 / f64::from(degree)),
        })
    }

    fn exp(&self, a: &f64) -> Option<f64> {
        finite(libm::exp(*a))
    }

    fn log(&self, a: &f64) -> Option<f64> {
        finite(libm::log(*a))
    }

    fn sin_cos(&self, a: &f64) -> Option<(f64, f64)> {
        finite(*a).map(libm::sincos)
    }

    fn is_negligible(&self, residual: &f64, scale: &f64) -> bool {
        residual.abs() <= TOLERANCE * scale.abs()
    }

    #[inline]
    fn literal(&self, literal: &Literal) -> Option<f64> {
        Some(f64::from_bits(literal.float_bits))
    }

    #[inline(always)]
    fn fast_paths(&self) -> impl FastPaths<'_, Self> {
        OnWords(self)
    }
}

impl WordRing for F64 {
    const IS_FLOAT: bool = true;

    #[inline(always)]
    fn engine(&self) -> Engine<'_> {
        Engine { isa: Isa::selected(), constants: None }
    }

    #[inline(always)]
    fn modular(&self) -> Option<Modular<'_>> {
        None
    }

    #[inline(never)]
    fn multiply(
        &self,
        out: &mut [f64],
        product: ProductRange<'_, f64>,
        _: Operands,
        mode: Mode,
        _: &mut Workspace<f64>,
    ) -> Result<(), Error> {
        // No faster algorithm is accurate, so none is compiled.
        if let Some(region) = Region::trim(self, out, product, mode) {
            self.fast_paths().schoolbook(region.out, region.product, mode);
        }
        Ok(())
    }
}
