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
    let [
        karatsuba,
        karatsuba_short,
        toom,
        transform,
        newton,
        newton_single,
        newton_start,
        march,
        march_several,
    ] = row(backend, size);
    Thresholds {
        karatsuba,
        karatsuba_short,
        toom,
        transform,
        newton,
        newton_single,
        newton_start,
        march,
        march_several,
    }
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
fn row(backend: Backend, size: Size) -> [usize; 9] {
    use {Backend::*, Size::*};
    match (backend, size) {
        (Scalar, Direct31)   => [  128,   128,   181,   114,   147, 24000,    24,     0,     0],
        (Scalar, Direct50)   => [  256,   256,   256,    57,   112,  8485,    12,     0,     0],
        (Scalar, UpTo9)      => [  152,   152,   181,   114,   112,  8485,    12,     0,     0],
        (Scalar, UpTo19)     => [  128,   128,   181,   114,   144, NEVER,    16,     0,     0],
        (Scalar, UpTo26)     => [  128,   128,   181,   457,   192, 192000,    32,     0,     0],
        (Scalar, UpTo31)     => [  128,   128,   181,   457,   147, NEVER,    24,     0,     0],
        (Scalar, UpTo44)     => [  256,   256,   256,   114,   102, NEVER,    16,     0,     0],
        (Scalar, UpTo51)     => [  128,   128,   128,   457,   104, 192000,    24,     0,     0],
        (Scalar, UpTo60)     => [  256,   256,   256,   384,   100, 192000,    48,     0,     0],
        (Scalar, UpTo64)     => [   64,    64,    91,   457,    96, 192000,    32,     0,     0],
        (Scalar, Big)        => [   23, NEVER,   155,   114,    56,  8485,    12,     0,     0],
        (Neon, Direct31)     => [  181,   181,   256,    57,    74,  1600,    24,     0,     0],
        (Neon, Direct50)     => [  128,   181,   181,    57,   104,  1600,    24,     0,     0],
        (Neon, UpTo9)        => [  181,   181,   256,   114,   104,  1600,    24,     0,     0],
        (Neon, UpTo19)       => [  181,   181,   256,   161,    74,  6400,    24,     0,     0],
        (Neon, UpTo26)       => [  181,   181,   256,   912,    74,  1600,    24,     0,     0],
        (Neon, UpTo31)       => [  181,   181,   256,   912,    74,  1600,    24,     0,     0],
        (Neon, UpTo44)       => [  128,   181,   181,   228,   104, NEVER,    24,     0,     0],
        (Neon, UpTo51)       => [  128,   181,   181,   456,   104, NEVER,    24,     0,     0],
        (Neon, UpTo60)       => [   91,   182,    91,   228,   104, NEVER,    24,     0,     0],
        (Neon, UpTo64)       => [  128,   181,   128,   228,    52,   400,    24,     0,     0],
        (Neon, Big)          => [   32,    45,   181,    79,    52, NEVER,    24,     0,     0],
        (Avx2, Direct31)     => [  152,   152,  1023,   114,    72,  1086,    16,   384,   192],
        (Avx2, Direct50)     => [  128,   128,   181,    81,   102,   576,    16,     0,     0],
        (Avx2, UpTo19)       => [  152,   152,  1023,   192,    72, NEVER,    16,   768,   256],
        (Avx2, UpTo9)        => [  152,   152,  1023,   114,    72, NEVER,    16,   768,   256],
        (Avx2, UpTo26)       => [  152,   152,  1023,   457,    72, 24000,    16,   768,   192],
        (Avx2, UpTo31)       => [  152,   152,  1023,   457,    72, 192000,    16,   768,   256],
        (Avx2, UpTo44)       => [  152,   152,   181,   192,   102, 67882,    16,   384,     0],
        (Avx2, UpTo51)       => [  152,   152,   181,   384,   102, 67882,    16,     0,     0],
        (Avx2, UpTo60)       => [  128,   128,   128,   114,   144,  8485,    16,   256,     0],
        (Avx2, UpTo64)       => [  128,   128,   128,   114,   102,  8485,    16,   256,     0],
        (Avx2, Big)          => [   23, NEVER,   155,    40,    56,   448,    12,     0,     0],
        (Avx512, Direct31)   => [  256,   256,   431,   192,    72,  1536,    16,   768,   384],
        (Avx512, Direct50)   => [  256,   256,   362,   192,    72,  1024,    16,   512,   256],
        (Avx512, UpTo19)     => [  304,   304,  1023,   323,    52,  1536,    24,   768,   256],
        (Avx512, UpTo9)      => [  304,   304,  1023,   228,    52,  1536,    24,   768,   256],
        (Avx512, UpTo26)     => [  304,   304,  1023,   768,    51,  1536,    16,   768,   256],
        (Avx512, UpTo31)     => [  304,   304,   430,   768,    51,  1536,    16,   768,   384],
        (Avx512, UpTo44)     => [  256,   256,   362,   457,    52,  1536,    24,   768,   768],
        (Avx512, UpTo51)     => [  256,   256,   362,   768,    72,  1536,    16,   768,   256],
        (Avx512, UpTo60)     => [  181,   181,   215,   384,   102,  8485,    16,   768,     0],
        (Avx512, UpTo64)     => [  181,   181,   181,   323,    51,  8485,    16,   768,     0],
        (Avx512, Big)        => [   23, NEVER,   155,    20,    56,   317,    12,     0,     0],
        _ => row(Scalar, size),
    }
}
