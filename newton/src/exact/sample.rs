//! What the first terms of a series tell of the cost of the rest. It chooses between routes and refuses what
//! is too large; no result depends on it.

use super::proof::Proof;
use alloc::vec::Vec;
use polymul_core::__private::bignum::BigNumbers;

/// Bounds that are this many times the true widths lose to the direct route. That one is slower on fractions.
const LOOSE_FOR_INTEGERS: f64 = 8.0;
const LOOSE_FOR_FRACTIONS: f64 = 64.0;

/// The direct route's fixed cost for a term, as a width.
const FIXED_BITS: f64 = 64.0;

/// The terms of a differential equation grow like `k log k`, a little faster than k; none of ours grow faster.
const MAX_GROWTH: f64 = 1.1;

pub struct Sample {
    len: usize,
    /// All of it.
    pub bits: f64,
    /// Its second quarter and its second half.
    earlier_bits: f64,
    later_bits: f64,
    widest_bits: f64,
    has_fractions: bool,
}

impl Sample {
    pub fn new<E>(big: &BigNumbers<E>, outputs: &[Vec<E>], len: usize) -> Self {
        let mut sample = Self {
            len,
            bits: 0.0,
            earlier_bits: 0.0,
            later_bits: 0.0,
            widest_bits: 0.0,
            has_fractions: false,
        };
        for (degree, term) in outputs.iter().flat_map(|output| output.iter().enumerate()) {
            let term = (big.view)(term);
            let bits =
                (term.numerator.bits() + term.denominator.map_or(0, |own| own.bits())) as f64;
            sample.bits += bits;
            sample.widest_bits = sample.widest_bits.max(bits);
            sample.has_fractions |= term.denominator.is_some();
            match 4 * degree / len {
                0 => {}
                1 => sample.earlier_bits += bits,
                _ => sample.later_bits += bits,
            }
        }
        sample
    }

    /// The bits of `len` terms, if their widths go on growing by the same power of the degree.
    pub fn extrapolated_bits(&self, len: usize) -> f64 {
        let doubling = (self.later_bits + 1.0) / (self.earlier_bits + 1.0);
        let power = libm::log2(doubling).clamp(1.0, 1.0 + MAX_GROWTH);
        self.bits * libm::pow(len as f64 / self.len as f64, power)
    }

    pub fn is_far_below(&self, proof: &Proof) -> bool {
        let loose = if self.has_fractions { LOOSE_FOR_FRACTIONS } else { LOOSE_FOR_INTEGERS };
        proof.numerator_bits(self.len) > loose * (self.widest_bits + FIXED_BITS)
    }
}
