//! Where each algorithm takes over. `cargo bench --bench tune` measures the rows and rewrites them.

use crate::algebra::Thresholds;
use crate::isa::Backend;

/// The moduli that share a kernel and a number of transform primes, by their bits.
#[derive(Clone, Copy)]
pub enum Size {
    /// A transform prime, on 32-bit lanes.
    Direct30,
    /// A wider transform prime.
    Direct50,
    UpTo19,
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
            (..=31, true) => Self::Direct30,
            (_, true) => Self::Direct50,
            (..=19, _) => Self::UpTo19,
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
        (Scalar, Direct30)   => [  128,   128,   152,   192,   136, NEVER,    32],
        (Scalar, Direct50)   => [  108,   108,   216,    96,    74, NEVER,    24],
        (Scalar, UpTo19)     => [  128,   128,   152,   228,   136, 12309,    32],
        (Scalar, UpTo31)     => [  128,   128,   152,   768,   136, NEVER,    32],
        (Scalar, UpTo44)     => [  108,   108,   108,   646,   104,   588,    24],
        (Scalar, UpTo51)     => [  108,   108,   108,  1536,   102, NEVER,    16],
        (Scalar, UpTo60)     => [   91,    91,   108,  1536,    74,   832,    24],
        (Scalar, UpTo64)     => [   54,    54,    76,   384,    74, NEVER,    24],
        (Scalar, Big)        => [   19, NEVER,   128,   161,    51,  6517,    16],
        (Avx2, Direct30)     => [  152,   152,   215,   114,    96,  3077,    32],
        (Avx2, Direct50)     => [  128,   128,   152,    81,    96,   385,    32],
        (Avx2, UpTo19)       => [  152,   152,   215,   228,    96,  4352,    32],
        (Avx2, UpTo31)       => [  152,   152,   215,   913,    96,   769,    32],
        (Avx2, UpTo44)       => [  128,   128,   128,   228,    74, NEVER,    24],
        (Avx2, UpTo51)       => [  128,   128,   128,   543,    96,  8704,    32],
        (Avx2, UpTo60)       => [   91,    91,    91,   192,   102,  6517,    16],
        (Avx2, UpTo64)       => [   38,    45,    45,    81,    74,   832,    24],
        (Avx2, Big)          => [   16, NEVER,   108,    48,    51,   407,    16],
        (Avx512, Direct30)   => [  256,   256,   256,   161,    96,   769,    32],
        (Avx512, Direct50)   => [  215,   215,   215,   161,    68,   272,    32],
        (Avx512, UpTo19)     => [  215,   215,   215,   192,    96,  4352,    32],
        (Avx512, UpTo31)     => [  256,   256,   256,   768,    96,   544,    32],
        (Avx512, UpTo44)     => [  256,   256,   256,   768,    68,   385,    32],
        (Avx512, UpTo51)     => [  256,   256,   256,  1536,    68,   385,    32],
        (Avx512, UpTo60)     => [  181,   181,   181,   457,    68,   385,    32],
        (Avx512, UpTo64)     => [  128,   128,   181,   457,    52,   416,    24],
        (Avx512, Big)        => [   19, NEVER,   128,    24,    56,   448,    12],
        _ => row(Scalar, size),
    }
}
