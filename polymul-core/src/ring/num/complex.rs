//! Complex floats, whose own division squares the divisor and so leaves the range far too soon.

use core::any::Any;
use num_complex::{Complex32, Complex64};

/// The value of a complex float.
pub fn widen<T: 'static>(a: &T) -> Option<Complex64> {
    let any = a as &dyn Any;
    let single = any.downcast_ref::<Complex32>();
    let single = single.map(|value| Complex64::new(value.re.into(), value.im.into()));
    any.downcast_ref::<Complex64>().copied().or(single)
}

/// The nearest `T`, if that is a complex float.
pub fn narrow<T: Clone + 'static>(value: Complex64) -> Option<T> {
    let single = Complex32::new(value.re as f32, value.im as f32);
    [&value as &dyn Any, &single].into_iter().find_map(|value| value.downcast_ref::<T>().cloned())
}

/// `a / b`. Both are first scaled to about 1 by powers of two, which is exact.
pub fn divide(a: Complex64, b: Complex64) -> Complex64 {
    if b.im == 0.0 {
        return a.unscale(b.re);
    }
    let exponent = |value: Complex64| libm::frexp(value.re.abs().max(value.im.abs())).1;
    let scaled = |value: Complex64, by: i32| {
        Complex64::new(libm::scalbn(value.re, by), libm::scalbn(value.im, by))
    };
    let (above, below) = (exponent(a), exponent(b));
    scaled(scaled(a, -above) / scaled(b, -below), above - below)
}
