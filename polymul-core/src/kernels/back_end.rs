//! What each instruction set brings to the kernels, and the choice among that.

use super::base_cases::BaseCases;
use super::field::{Field, Format};
use super::montgomery::Montgomery;
use super::recovery::Remaindering;
use crate::isa::{Isa, Simd};

/// An instruction set's arithmetic for each size of modulus. One type may serve several sizes.
pub trait BackEnd: Simd {
    /// The largest modulus of `small_sums`, `narrow_sums` and `medium_sums`.
    const SMALL_BOUND: u64 = 0;
    const NARROW_BOUND: u64 = 1 << 31;
    const MEDIUM_BOUND: u64;
    /// The quickest way to remainder.
    const REMAINDERING: Remaindering = Remaindering::AsCombination;
    /// A shorter square loses more on the tiles that its diagonal cuts than it saves.
    const SHORTEST_SQUARE: usize = 16;

    /// For a modulus up to `SMALL_BOUND`.
    #[inline(always)]
    fn small_sums(self, constants: &Montgomery) -> impl BaseCases {
        self.narrow_sums(constants)
    }
    /// Up to `NARROW_BOUND`.
    fn narrow_sums(self, constants: &Montgomery) -> impl BaseCases;
    /// Up to `MEDIUM_BOUND`.
    fn medium_sums(self, constants: &Montgomery) -> impl BaseCases;
    /// Up to 2^60.
    fn wide_sums(self, constants: &Montgomery) -> impl BaseCases;
    /// For any modulus.
    fn full_sums(self, constants: &Montgomery) -> impl BaseCases;

    /// The transform's lanes for a prime below 2^30.
    fn narrow_field(self, p: u64, inverse: u64) -> impl Field;
    /// For a prime below 2^31.
    #[inline(always)]
    fn crowded_field(self, p: u64, inverse: u64) -> impl Field {
        self.wide_field(p, inverse)
    }
    /// For a prime below 2^50. `inverse` is that of `p` modulo 2^64.
    fn wide_field(self, p: u64, inverse: u64) -> impl Field;
}

#[inline(always)]
pub fn bounds<B: BackEnd>(_: B) -> [u64; 3] {
    [B::SMALL_BOUND, B::NARROW_BOUND, B::MEDIUM_BOUND]
}

#[inline(always)]
pub fn remaindering<B: BackEnd>(_: B) -> Remaindering {
    B::REMAINDERING
}

#[inline(always)]
pub fn shortest_square<B: BackEnd>(_: B) -> usize {
    B::SHORTEST_SQUARE
}

/// Evaluates `$body` with `$field` bound to the lanes for `$prime`. It does not enter the
/// instruction set.
macro_rules! with_field {
    ($isa:expr, $prime:expr, |$field:ident| $body:expr) => {{
        use $crate::kernels::BackEnd as _;
        let prime: &$crate::kernels::Montgomery = $prime;
        let (p, inverse) = (prime.modulus.value, prime.inverse);
        $crate::isa::with_token!($isa, |simd| if p < 1 << 30 {
            let $field = simd.narrow_field(p, inverse);
            $body
        } else if p < 1 << 31 {
            let $field = simd.crowded_field(p, inverse);
            $body
        } else {
            let $field = simd.wide_field(p, inverse);
            $body
        })
    }};
}
pub(crate) use with_field;

/// The format of a prime below 2^50.
pub fn format_of(isa: Isa, prime: &Montgomery) -> Format {
    fn of<F: Field>(_: F) -> Format {
        F::FORMAT
    }
    with_field!(isa, prime, |field| of(field))
}
