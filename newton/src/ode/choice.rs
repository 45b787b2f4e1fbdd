//! `Method::Auto`.

use super::equation::{NewtonShape, Shape};
use polymul_core::__private::Thresholds;

/// Whether Newton's method is expected to be the faster one.
pub fn prefers_newton(
    shape: &Shape,
    newton: NewtonShape,
    thresholds: Thresholds,
    len: usize,
) -> bool {
    newton.cost > 0 && !shape.main.sums.is_empty() && len >= thresholds.newton
}
