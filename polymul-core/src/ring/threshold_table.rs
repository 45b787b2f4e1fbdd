//! Where each algorithm takes over. `cargo bench --bench tune` measures the rows and rewrites them.

use crate::algebra::Thresholds;
use crate::simd::Backend;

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
            (..=30, true) => Self::Direct30,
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

#[rustfmt::skip]
fn row(backend: Backend, size: Size) -> [usize; 7] {
    use {Backend::*, Size::*};
    match (backend, size) {
        (Scalar, Direct30)   => [  128,   128,   192,   192,   136, NEVER,    32],
        (Scalar, Direct50)   => [  108,   108,   162,    96,   102,  6517,    16],
        (Scalar, UpTo19)     => [  128,   128,   192,   192,   147, 13312,    24],
        (Scalar, UpTo31)     => [  108,   108,   162,   768,   192, NEVER,    32],
        (Scalar, UpTo44)     => [  108,   108,   162,   646,   104, NEVER,    24],
        (Scalar, UpTo51)     => [  108,   108,   162,  1536,   102, NEVER,    16],
        (Scalar, UpTo60)     => [   38,    54,    57,   384,    74, NEVER,    24],
        (Scalar, UpTo64)     => [   38,    54,    57,   384,    74, NEVER,    24],
        (Scalar, Big)        => [   16, NEVER,    96,   161,    56,  7168,    12],
        (Avx2, Direct30)     => [  152,   152,   228,   114,    96,  2176,    32],
        (Avx2, Direct50)     => [  128,   128,   192,    57,    96,   385,    32],
        (Avx2, UpTo19)       => [  152,   152,   228,   192,    96,  4352,    32],
        (Avx2, UpTo31)       => [  152,   152,   228,   768,    96, NEVER,    32],
        (Avx2, UpTo44)       => [  128,   128,   192,   192,    96, NEVER,    32],
        (Avx2, UpTo51)       => [  128,   128,   192,   384,    96, NEVER,    32],
        (Avx2, UpTo60)       => [   38, NEVER,    57,    81,    74,   832,    24],
        (Avx2, UpTo64)       => [   38, NEVER,    57,    81,    74,   832,    24],
        (Avx2, Big)          => [   16, NEVER,    96,    48,    52,   416,    24],
        (Avx512, Direct30)   => [  215,   215,   322,   161,    96,   769,    32],
        (Avx512, Direct50)   => [  304,   304,   456,   192,    68,   272,    32],
        (Avx512, UpTo19)     => [  215,   215,   322,   192,    96,  4352,    32],
        (Avx512, UpTo31)     => [  256,   256,   384,   768,    96,   385,    32],
        (Avx512, UpTo44)     => [  256,   256,   384,   768,    68,   385,    32],
        (Avx512, UpTo51)     => [  215,   215,   322,  1536,    68,   385,    32],
        (Avx512, UpTo60)     => [  215,   215,   322,   384,    57, 14482,     8],
        (Avx512, UpTo64)     => [  215,   215,   322,   384,    57, 14482,     8],
        (Avx512, Big)        => [   16, NEVER,    96,    24,    51,   407,    16],
    }
}
