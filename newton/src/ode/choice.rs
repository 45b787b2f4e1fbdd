//! `Method::Auto`.

use super::equation::{NewtonShape, Shape};
use polymul_core::__private::Thresholds;

/// Whether Newton's method is expected to be the faster one.
///
/// The relaxed method pays several plain products for each of the equation's own, and is linear if
/// there is none. Newton's pays about one for each, and for order 1 several more for its linear step.
pub fn prefers_newton(
    shape: &Shape,
    newton: NewtonShape,
    thresholds: Thresholds,
    len: usize,
) -> bool {
    let products: usize = shape
        .main
        .sums
        .iter()
        .chain(shape.known.iter().flat_map(|known| known.sums))
        .map(|pairs| pairs.len())
        .sum();
    match products {
        0 => false,
        1 if newton.lower_slope.is_some() => len >= thresholds.newton_single,
        // The threshold is measured on three products; with fewer, Newton's start pays off later.
        1 | 2 => len >= thresholds.newton.saturating_mul(3) / 2,
        _ => len >= thresholds.newton,
    }
}
