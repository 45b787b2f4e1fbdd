//! Placeholder until the tuning program has run.

use crate::algebra::Thresholds;
use crate::simd::Backend;

pub fn tuned(_backend: Backend, modulus: u64, direct: bool) -> Thresholds {
    let transform = if direct {
        100
    } else if modulus >> 51 == 0 {
        600
    } else {
        250
    };
    Thresholds {
        karatsuba: 100,
        karatsuba_short: 180,
        toom: 1000,
        transform,
        newton: 64,
        newton_start: 32,
    }
}

#[cfg(feature = "bigint")]
pub fn for_big(_backend: Backend) -> Thresholds {
    Thresholds {
        karatsuba: 24,
        karatsuba_short: 40,
        toom: 200,
        transform: 30,
        newton: 64,
        newton_start: 16,
    }
}
