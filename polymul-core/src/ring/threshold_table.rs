//! Where each algorithm takes over. `cargo bench --bench tune` measures the rows and rewrites them.
//! Those for NEON come from llvm-mca's models, as docs/tuning.md describes.

use crate::algebra::Thresholds;
use crate::isa::{Backend, Carryless};

/// The moduli that share a kernel and a number of transform primes, by their bits.
#[derive(Clone, Copy)]
pub enum Size {
    /// A transform prime, on 32-bit lanes.
    Direct31,
    /// A wider transform prime.
    Direct50,
    /// Products of these mostly fit the small prime.
    UpTo9,
    UpTo19,
    UpTo26,
    UpTo31,
    UpTo44,
    UpTo51,
    UpTo60,
    UpTo64,
    /// `BigZp`, measured at 255 bits.
    #[cfg_attr(not(feature = "bigint"), expect(dead_code))]
    Big,
}

impl Size {
    pub fn of_word(modulus: u64, is_transform_prime: bool) -> Self {
        match (modulus.ilog2() + 1, is_transform_prime) {
            (..=31, true) => Self::Direct31,
            (_, true) => Self::Direct50,
            (..=9, _) => Self::UpTo9,
            (..=19, _) => Self::UpTo19,
            (..=26, _) => Self::UpTo26,
            (..=31, _) => Self::UpTo31,
            (..=44, _) => Self::UpTo44,
            (..=51, _) => Self::UpTo51,
            (..=60, _) => Self::UpTo60,
            _ => Self::UpTo64,
        }
    }
}

pub fn tuned(backend: Backend, size: Size) -> Thresholds {
    Thresholds::from_row(row(backend, size))
}

/// Modulo 2 the base case is on packed words. No scheme gains on that before the transform does, and no march.
pub fn binary(carryless: Carryless, small: Thresholds) -> Thresholds {
    let transform = if carryless.has_instruction() { 1 << 14 } else { 1 << 12 };
    Thresholds {
        karatsuba: transform,
        karatsuba_short: 2 * transform,
        toom: NEVER,
        transform,
        march: 0,
        march_several: 0,
        ..small
    }
}

const NEVER: usize = usize::MAX;

/// A back end that has not been tuned yet takes the portable rows.
#[rustfmt::skip]
#[allow(unreachable_patterns, reason = "the last arm is for a new back end")]
fn row(backend: Backend, size: Size) -> [usize; 10] {
    use {Backend::*, Size::*};
    match (backend, size) {
        (Neon, Direct31)     => [  256,   256,   362,    96,    36,   768,    51,    16,   512,   256],
        (Neon, Direct50)     => [  215,   215,   215,    57,    72,   384,   144,    16,   256,   128],
        (Neon, UpTo9)        => [  256,   256,   362,   161,    36,  1152,    51,    16,   768,   768],
        (Neon, UpTo19)       => [  256,   256,   362,   322,    36,  1152,    51,    16,   768,   768],
        (Neon, UpTo26)       => [  256,   256,   362,   645,    36,  1152,    51,    16,   768,   768],
        (Neon, UpTo31)       => [  256,   256,   362,   645,    36,  1152,    51,    16,   768,   768],
        (Neon, UpTo44)       => [  215,   215,   215,   192,    72, NEVER,   144,    16,   512,   256],
        (Neon, UpTo51)       => [  215,   215,   215,   322,    72, NEVER,   144,    16,   512,   256],
        (Neon, UpTo60)       => [  181,   181,   181,   322,    72, NEVER,   144,    16,   768,   256],
        (Neon, UpTo64)       => [  152,   152,   215,   192,   144, NEVER,   144,    16,   512,   128],
        (Neon, Big)          => [   32,    45,   181,    79,    52, NEVER, NEVER,    24,     0,     0],
        (Avx2, Direct31)     => [  256,   256,   362,   161,    72,  1152,   121,    16,   768,   384],
        (Avx2, Direct50)     => [  152,   152,  1023,    96,   102,  1086, NEVER,    16,   256,   192],
        (Avx2, UpTo19)       => [  256,   256,   362,   228,    51,  1152,   102,    16,   768,   768],
        (Avx2, UpTo9)        => [  256,   256,   362,   161,    51,  1152,   102,    16,   768,   768],
        (Avx2, UpTo26)       => [  256,   256,   362,   457,    72,  1152,   121,    16,   768,   512],
        (Avx2, UpTo31)       => [  304,   304,   362,   457,    72,  1152,   121,    16,   768,   768],
        (Avx2, UpTo44)       => [  152,   152,  1023,   228,   102, 192000,   288,    16,   512,   384],
        (Avx2, UpTo51)       => [  152,   152,  1023,   384,   102, 67882,   288,    16,   768,   384],
        (Avx2, UpTo60)       => [  215,   215,   304,   192,   144, 67882, NEVER,    16,   512,   256],
        (Avx2, UpTo64)       => [  152,   152,   181,   114,   144, 24000, NEVER,    16,   384,   256],
        (Avx2, Big)          => [   19, NEVER,   128,    40,    79,   448, NEVER,    12,     0,     0],
        (Scalar, Direct31)   => [  152,   152,  1023,   114,   294, 67882, NEVER,    24,   384,   256],
        (Scalar, Direct50)   => [   91,    91,   129,    57,   144,   815, NEVER,    16,     0,     0],
        (Scalar, UpTo19)     => [  152,   152,   511,   136,   208, NEVER, NEVER,    24,   384,     0],
        (Scalar, UpTo9)      => [  152,   152,  1023,   114,   208, NEVER, NEVER,    24,   384,     0],
        (Scalar, UpTo26)     => [  152,   152,  1023,   384,   294, NEVER,   294,    24,   768,   256],
        (Scalar, UpTo31)     => [  152,   152,   511,   457,   147, NEVER, NEVER,    24,     0,     0],
        (Scalar, UpTo44)     => [   91,    91,   129,   192,   144, NEVER, NEVER,    16,     0,     0],
        (Scalar, UpTo51)     => [   91,    91,   129,   384,   144, 192000, NEVER,    16,     0,     0],
        (Scalar, UpTo60)     => [   64,    64,   108,   457,   144, 192000, NEVER,    16,     0,     0],
        (Scalar, UpTo64)     => [   91,    91,   108,   384,   204, NEVER, NEVER,    16,     0,     0],
        (Scalar, Big)        => [   19, NEVER,   128,    96,    79,  8485, NEVER,    12,     0,     0],
        (Avx512, Direct31)   => [  304,   304,   430,   192,    51,  1152,   102,    16,   768,   384],
        (Avx512, Direct50)   => [  256,   256,   362,   161,    74,  1152,   147,    24,   768,   768],
        (Avx512, UpTo19)     => [  304,   304,  2045,   323,    51,  1152,   102,    16,   768,   768],
        (Avx512, UpTo9)      => [  304,   304,  1023,   228,    51,  1152,   102,    16,   768,   768],
        (Avx512, UpTo26)     => [  304,   304,  2045,   543,    52,  1152,    87,    24,   768,   768],
        (Avx512, UpTo31)     => [  304,   304,   362,   646,    51,  1152,    86,    16,   768,   768],
        (Avx512, UpTo44)     => [  256,   256,   362,   457,    51,  1152,   102,    16,   768,   768],
        (Avx512, UpTo51)     => [  256,   256,   362,   913,    51,  1152,   121,    16,   768,   768],
        (Avx512, UpTo60)     => [  181,   181,   181,   384,    74, 67882,   175,    24,   768,   768],
        (Avx512, UpTo64)     => [  215,   215,   215,   323,    72,  8485,   144,    16,   768,   384],
        (Avx512, Big)        => [   23, NEVER,   155,    24,    74,   416, NEVER,    24,     0,     0],
        _ => row(Scalar, size),
    }
}
