//! Functions of the floats in a value. Where one has no value, it gives NaN.

use crate::scalars::Elementary;
use core::f64::consts::FRAC_2_PI;
use polymul_core::__private::Reals;
use polymul_core::F64;

#[inline(always)]
pub fn call<F: Reals>(reals: F, function: Elementary, argument: F::Value) -> F::Value {
    match function {
        Elementary::Root(2) => reals.sqrt(argument),
        _ => F::each(argument, |argument| of_one(function, argument)),
    }
}

pub fn of_one(function: Elementary, argument: f64) -> f64 {
    match function {
        Elementary::Atan => libm::atan(argument),
        _ => function.at(&F64, &argument).unwrap_or(f64::NAN),
    }
}

/// π/2 in three parts. The first two have 33 bits, so their products with a count of quadrants are exact.
const QUADRANT: [f64; 3] = [
    f64::from_bits(0x3ff9_21fb_5440_0000),
    f64::from_bits(0x3dd0_b461_1a60_0000),
    f64::from_bits(0x3ba3_198a_2e03_7073),
];

/// Up to here an angle has fewer than 2^20 quadrants.
const LARGEST_ANGLE: f64 = 1e6;

/// Added to a small float, it leaves the nearest integer in the low bits.
const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;

/// The Taylor coefficients of the sine or the cosine from a degree on, of which that of `first` is negative. Up to
/// π/4, eight of them leave an error below 3e-18.
const fn coefficients(first: u32) -> [f64; 8] {
    let (mut coefficients, mut factorial, mut degree) = ([0.0; 8], 1.0, 1);
    while degree < first + 15 {
        factorial *= degree as f64;
        if degree >= first && (degree - first).is_multiple_of(2) {
            let index = (degree - first) as usize / 2;
            coefficients[index] = if index.is_multiple_of(2) { -1.0 } else { 1.0 } / factorial;
        }
        degree += 1;
    }
    coefficients
}

#[inline(always)]
fn polynomial<F: Reals>(reals: F, coefficients: [f64; 8], x: F::Value) -> F::Value {
    let square = reals.mul(x, x);
    let [mut even, mut odd] = [reals.splat(coefficients[6]), reals.splat(coefficients[7])];
    for pair in [4, 2, 0] {
        even = reals.mul_add(even, square, reals.splat(coefficients[pair]));
        odd = reals.mul_add(odd, square, reals.splat(coefficients[pair + 1]));
    }
    reals.mul_add(odd, x, even)
}

/// Lane by lane, libm's would take longer than the rest of a pendulum's step.
#[inline(always)]
pub fn sin_cos<F: Reals>(reals: F, angle: F::Value) -> [F::Value; 2] {
    let quadrant = reals.mul_add(angle, reals.splat(FRAC_2_PI), reals.splat(ROUNDER));
    let (count, mut rest) = (reals.sub(quadrant, reals.splat(ROUNDER)), angle);
    for part in QUADRANT {
        rest = reals.mul_add(count, reals.splat(-part), rest);
    }
    let square = reals.mul(rest, rest);
    let sine = reals.mul_add(
        polynomial(reals, const { coefficients(3) }, square),
        reals.mul(square, rest),
        rest,
    );
    let cosine = reals.mul_add(
        polynomial(reals, const { coefficients(2) }, square),
        square,
        reals.splat(1.0),
    );

    let (one, two) = (reals.splat_bits(1), reals.splat_bits(2));
    let is_even = [reals.and_bits(quadrant, one), one];
    let sine_sign = reals.shl_bits(reals.and_bits(quadrant, two), 62);
    let cosine_sign = reals.shl_bits(reals.and_bits(reals.add_bits(quadrant, one), two), 62);
    let mut values = [
        reals.add_bits(reals.if_less_bits(is_even, sine, cosine), sine_sign),
        reals.add_bits(reals.if_less_bits(is_even, cosine, sine), cosine_sign),
    ];
    if reals.largest_bits(reals.size(angle)) > LARGEST_ANGLE.to_bits() {
        let (sines, cosines) = F::floats_mut(&mut values).split_at_mut(F::LANES);
        redo_large_angles(F::floats(&[angle]), sines, cosines);
    }
    values
}

#[cold]
fn redo_large_angles(angles: &[f64], sines: &mut [f64], cosines: &mut [f64]) {
    for (lane, &angle) in angles.iter().enumerate().filter(|(_, angle)| angle.abs() > LARGEST_ANGLE)
    {
        (sines[lane], cosines[lane]) = libm::sincos(angle);
    }
}
