//! Double-precision floats.

use super::word_hooks::engine_hooks;
use crate::algebra::{
    Literal, Operands, Precompiled, Ring, Workspace, add_strip, scalar_schoolbook,
};
use crate::mul::choose_and_multiply;
use crate::simd::{
    Constant, Engine, Form, Isa, Mode, Pass, Product, Strip, run_on_floats, words, words_mut,
};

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

impl F64 {
    #[inline]
    fn engine(self) -> Engine<'static> {
        Engine { isa: Isa::selected(), constants: None }
    }
}

fn finite(value: f64) -> Option<f64> {
    value.is_finite().then_some(value)
}

#[inline(never)]
fn multiply(
    ring: &F64,
    out: &mut [f64],
    product: Product<'_, f64>,
    operands: Operands,
    mode: Mode,
    workspace: &mut Workspace<f64>,
) {
    choose_and_multiply(ring, out, product, operands, mode, workspace);
}

impl Ring for F64 {
    type Elem = f64;
    const PRECOMPILED: Option<Precompiled<Self>> = Some(multiply);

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

    fn schoolbook(&self, out: &mut [f64], product: Product<'_, f64>, mode: Mode) {
        let (engine, Product { a, b, lo, form }) = (self.engine(), product);
        if engine.accepts(words(a)) && (form == Form::Square || engine.accepts(words(b))) {
            engine.schoolbook(words_mut(out), Product { a: words(a), b: words(b), lo, form }, mode);
        } else {
            scalar_schoolbook(self, out, product, mode);
        }
    }

    fn add_strips<'a>(&self, out: &mut [f64], strips: impl Iterator<Item = Strip<'a, f64>>) {
        for strip in strips {
            if [strip.product.a, strip.product.b]
                .into_iter()
                .all(|terms| self.engine().accepts(words(terms)))
            {
                self.engine().add_strips(words_mut(out), core::iter::once(strip));
            } else {
                add_strip(self, out, strip);
            }
        }
    }

    #[inline]
    fn run_pass<P: Pass, const I: usize, const O: usize>(
        &self,
        constants: &[Constant<f64>],
        inputs: [&[f64]; I],
        outputs: [&mut [f64]; O],
    ) {
        run_on_floats::<P, _, I, O>(self.engine().isa, constants, inputs, outputs);
    }

    engine_hooks!();
}
