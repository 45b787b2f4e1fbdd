//! Integers as slices of words, the least significant first.
//!
//! A *sum* is signed, in two's complement, and has room for whatever is added to it. All else is a
//! magnitude.

use crate::kernels::DIGIT_BITS;
use crate::word::word_inverse;
use alloc::vec::Vec;
use num_bigint::{BigInt, BigUint, Sign};

/// The 64 bits from bit `at` on, with zeros past the end.
#[inline(always)]
pub fn bits_at(words: &[u64], at: usize) -> u64 {
    let word = |index: usize| u128::from(words.get(index).copied().unwrap_or(0));
    ((word(at / 64 + 1) << 64 | word(at / 64)) >> (at % 64)) as u64
}

/// The limbs below the zeros at the top.
#[inline]
pub fn significant(limbs: &[u64]) -> &[u64] {
    &limbs[..limbs.iter().rposition(|&limb| limb != 0).map_or(0, |top| top + 1)]
}

/// Drops the zeros at the top.
#[inline]
pub fn trim(limbs: &mut Vec<u64>) {
    limbs.truncate(significant(limbs).len());
}

/// Sets `out` to the number with this sign and magnitude.
#[inline]
pub fn assign(out: &mut BigInt, negative: bool, limbs: &[u64]) {
    let (sign, limbs) = (if negative { Sign::Minus } else { Sign::Plus }, significant(limbs));
    if cfg!(target_endian = "little") {
        out.assign_from_slice(sign, bytemuck::cast_slice(limbs));
    } else {
        let halves = limbs.iter().flat_map(|&limb| [limb as u32, (limb >> 32) as u32]);
        out.assign_from_slice(sign, &halves.collect::<Vec<_>>());
    }
}

/// The number with this sign and magnitude.
#[inline]
pub fn to_int(negative: bool, limbs: &[u64]) -> BigInt {
    let mut number = BigInt::ZERO;
    assign(&mut number, negative, limbs);
    number
}

/// The number with this magnitude.
pub fn to_uint(limbs: &[u64]) -> BigUint {
    to_int(false, limbs).into_parts().1
}

/// `sum += a * factor`, or `-=` if `negative`.
#[inline]
pub fn add_multiple(sum: &mut [u64], a: &[u64], factor: u64, negative: bool) {
    #[inline(always)]
    fn with(sum: &mut [u64], a: &[u64], factor: u64, add: fn(u64, u64) -> (u64, bool)) {
        let (low, high) = sum.split_at_mut(a.len());
        let mut carry = 0;
        for (sum, &limb) in low.iter_mut().zip(a) {
            // The carry comes in last, so that the next limb waits for two additions only.
            let product = u128::from(limb) * u128::from(factor);
            let (partial, first) = add(*sum, product as u64);
            let upper = (product >> 64) as u64 + u64::from(first);
            let (total, second) = add(partial, carry);
            (*sum, carry) = (total, upper + u64::from(second));
        }
        for sum in high {
            let overflowed;
            (*sum, overflowed) = add(*sum, carry);
            if !overflowed {
                break;
            }
            carry = 1;
        }
    }
    if negative {
        with(sum, a, factor, u64::overflowing_sub);
    } else {
        with(sum, a, factor, u64::overflowing_add);
    }
}

/// `sum += a * b`, or `-=` if `negative`.
#[inline]
pub fn add_product(sum: &mut [u64], a: &[u64], b: &[u64], negative: bool) {
    let (short, long) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    for (offset, &factor) in short.iter().enumerate() {
        add_multiple(&mut sum[offset..], long, factor, negative);
    }
}

/// Turns a sum into its magnitude, and returns whether it was negative.
#[inline]
pub fn take_sign(sum: &mut [u64]) -> bool {
    let negative = sum.last().is_some_and(|top| top >> 63 == 1);
    // No branch: the signs of a series are as good as random.
    let (mask, mut carry) = (u64::from(negative).wrapping_neg(), negative);
    for limb in sum {
        (*limb, carry) = (*limb ^ mask).overflowing_add(carry.into());
    }
    negative
}

/// `limbs *= factor`.
pub fn scale(limbs: &mut Vec<u64>, factor: u64) {
    let mut carry = 0;
    for limb in limbs.iter_mut() {
        let product = u128::from(*limb) * u128::from(factor) + u128::from(carry);
        (*limb, carry) = (product as u64, (product >> 64) as u64);
    }
    if carry != 0 {
        limbs.push(carry);
    }
}

/// The number of twos in a number that is not zero.
pub fn trailing_zeros(limbs: &[u64]) -> u64 {
    let lowest = limbs.iter().position(|&limb| limb != 0);
    lowest.map_or(0, |at| 64 * at as u64 + u64::from(limbs[at].trailing_zeros()))
}

/// `limbs >>= bits`.
pub fn shift_right(limbs: &mut Vec<u64>, bits: u64) {
    limbs.drain(..limbs.len().min((bits / 64) as usize));
    if let (bits @ 1.., Some(top)) = (bits % 64, limbs.len().checked_sub(1)) {
        for at in 0..top {
            limbs[at] = limbs[at] >> bits | limbs[at + 1] << (64 - bits);
        }
        limbs[top] >>= bits;
        trim(limbs);
    }
}

/// `limbs <<= bits`.
pub fn shift_left(limbs: &mut Vec<u64>, bits: u64) {
    if !bits.is_multiple_of(64) {
        scale(limbs, 1 << (bits % 64));
    }
    limbs.splice(..0, core::iter::repeat_n(0, (bits / 64) as usize));
}

/// The first `count` digits of the vector kernels.
pub fn to_digits(limbs: &[u64], count: usize) -> impl ExactSizeIterator<Item = u64> {
    (0..count).map(|digit| bits_at(limbs, digit * DIGIT_BITS as usize) & ((1 << DIGIT_BITS) - 1))
}

/// Writes signed digits, whose carries have not been made, as a sum, and returns its length. `out`
/// has a limb for each digit, and one more.
#[inline]
pub fn pack_digits(out: &mut [u64], digits: impl Iterator<Item = i64>) -> usize {
    let (mut len, mut carry, mut pending, mut filled) = (0, 0, 0, 0);
    for digit in digits {
        let total = digit + carry;
        let bits = total as u64 & ((1 << DIGIT_BITS) - 1);
        carry = total >> DIGIT_BITS;
        pending |= bits << filled;
        filled += DIGIT_BITS;
        if filled >= 64 {
            out[len] = pending;
            (len, filled) = (len + 1, filled - 64);
            pending = bits >> (DIGIT_BITS - filled);
        }
    }
    out[len] = pending | (carry << filled) as u64;
    out[len + 1] = (carry >> 1 >> (63 - filled)) as u64;
    len + 2
}

/// An odd word, prepared for Hensel's division, which runs from the lowest limb and needs no estimates.
#[derive(Clone, Copy, Debug)]
pub struct OddWord {
    value: u64,
    inverse: u64,
}

impl OddWord {
    /// `value` is odd.
    #[inline]
    pub fn new(value: u64) -> Self {
        Self { value, inverse: word_inverse(value) }
    }

    /// One limb of the quotient; `owed` is what the limbs so far borrow from the next.
    #[inline(always)]
    fn step(self, limb: u64, owed: &mut u64) -> u64 {
        let (rest, borrowed) = limb.overflowing_sub(*owed);
        let quotient = rest.wrapping_mul(self.inverse);
        *owed =
            ((u128::from(quotient) * u128::from(self.value)) >> 64) as u64 + u64::from(borrowed);
        quotient
    }

    /// Divides, if that is exact. If not, it returns false, and the limbs are spoilt.
    pub fn divide(self, limbs: &mut Vec<u64>) -> bool {
        let mut owed = 0;
        for limb in limbs.iter_mut() {
            *limb = self.step(*limb, &mut owed);
        }
        trim(limbs);
        owed == 0
    }

    /// For each divisor, a word that has the same common factors with it as `limbs` has: it is
    /// `-limbs` over a power of two, modulo the divisor. Several at a time hide each other's latency.
    #[inline]
    pub fn witnesses<const N: usize>(divisors: [Self; N], limbs: &[u64]) -> [u64; N] {
        let mut owed = [0; N];
        for &limb in limbs {
            for (divisor, owed) in divisors.iter().zip(&mut owed) {
                divisor.step(limb, owed);
            }
        }
        owed
    }
}

/// Their product over each of some odd primes, in `digits` digits each.
pub(super) fn cofactor_digits(primes: &[u64], product: &[u64], digits: usize) -> Vec<u64> {
    let (mut all, mut cofactor) = (Vec::with_capacity(primes.len() * digits), Vec::new());
    for &prime in primes {
        cofactor.clear();
        cofactor.extend_from_slice(product);
        OddWord::new(prime).divide(&mut cofactor);
        all.extend(to_digits(&cofactor, digits));
    }
    all
}

/// The product of some words.
pub(super) fn product_of(primes: &[u64]) -> Vec<u64> {
    let mut product = alloc::vec![1];
    primes.iter().for_each(|&prime| scale(&mut product, prime));
    product
}
