//! Where each algorithm takes over. `cargo bench --bench tune` measures the rows and rewrites them.

use crate::algebra::Thresholds;
use crate::isa::Backend;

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
    let [karatsuba, karatsuba_short, toom, transform, newton, newton_single, newton_start] =
        row(backend, size);
    Thresholds { karatsuba, karatsuba_short, toom, transform, newton, newton_single, newton_start }
}

#[allow(dead_code, reason = "only some runs of the tuning find an algorithm that never wins")]
const NEVER: usize = usize::MAX;

/// A back end that has not been tuned yet takes the portable rows.
#[rustfmt::skip]
#[allow(unreachable_patterns, reason = "the last arm is for a new back end")]
fn row(backend: Backend, size: Size) -> [usize; 7] {
    use {Backend::*, Size::*};
    match (backend, size) {
        (Scalar, Direct31)   => [  128,   128,   152,   192,   136, NEVER,    32],
        (Scalar, Direct50)   => [  108,   108,   216,    96,    74, NEVER,    24],
        (Scalar, UpTo9)      => [  128,   128,   152,   228,   136, 12309,    32],
        (Scalar, UpTo19)     => [  128,   128,   152,   228,   136, 12309,    32],
        (Scalar, UpTo26)     => [  128,   128,   152,   228,   136, 12309,    32],
        (Scalar, UpTo31)     => [  128,   128,   152,   768,   136, NEVER,    32],
        (Scalar, UpTo44)     => [  108,   108,   108,   646,   104,   588,    24],
        (Scalar, UpTo51)     => [  108,   108,   108,  1536,   102, NEVER,    16],
        (Scalar, UpTo60)     => [   91,    91,   108,  1536,    74,   832,    24],
        (Scalar, UpTo64)     => [   54,    54,    76,   384,    74, NEVER,    24],
        (Scalar, Big)        => [   19, NEVER,   128,   161,    51,  6517,    16],
        (Avx2, Direct31)     => [  152,   152,   215,   114,    96,  3077,    32],
        (Avx2, Direct50)     => [  128,   128,   152,    81,    96,   385,    32],
        (Avx2, UpTo9)        => [  152,   152,   215,   228,    96,  4352,    32],
        (Avx2, UpTo19)       => [  152,   152,   215,   228,    96,  4352,    32],
        (Avx2, UpTo26)       => [  152,   152,   215,   228,    96,  4352,    32],
        (Avx2, UpTo31)       => [  152,   152,   215,   913,    96,   769,    32],
        (Avx2, UpTo44)       => [  128,   128,   128,   228,    74, NEVER,    24],
        (Avx2, UpTo51)       => [  128,   128,   128,   543,    96,  8704,    32],
        (Avx2, UpTo60)       => [   91,    91,    91,   192,   102,  6517,    16],
        (Avx2, UpTo64)       => [   38,    45,    45,    81,    74,   832,    24],
        (Avx2, Big)          => [   16, NEVER,   108,    48,    51,   407,    16],
        (Avx512, Direct31)   => [  304,   304,   362,   192,    72,   576,    16],
        (Avx512, Direct50)   => [  256,   256,   304,   161,    72,  3000,    16],
        (Avx512, UpTo9)      => [  304,   304,   362,   228,    72,  3000,    16],
        (Avx512, UpTo19)     => [  304,   304,   430,   384,    52,   294,    24],
        (Avx512, UpTo26)     => [  304,   304,   362,  1536,    72,   407,    16],
        (Avx512, UpTo31)     => [  256,   256,   362,   768,    51,   407,    16],
        (Avx512, UpTo44)     => [  215,   215,   215,   384,    72, 192000,    16],
        (Avx512, UpTo51)     => [  215,   215,   215,   913,    51,   576,    16],
        (Avx512, UpTo60)     => [  181,   181,   181,   384,   104, 67882,    24],
        (Avx512, UpTo64)     => [  128,   128,   152,   228,    51,  8485,    16],
        (Avx512, Big)        => [   16, NEVER,    91,    29,    51,   576,    16],
        _ => row(Scalar, size),
    }
}
