//! Chinese remaindering into an odd modulus of any size.

use super::lanewise::Lanewise;
use super::montgomery::Montgomery;
use crate::isa::Simd;
use crate::operations::Mode;

/// The most primes: a product of two words, summed 2^64 times, needs no more.
pub const MAX_COLUMNS: usize = 4;

const DIGIT_BITS: u32 = 25;

/// The sum of `weights[i] * columns[i]`, and of the last weight times the overshoot.
pub struct Recovery<'a> {
    /// Below 2^50.
    pub columns: &'a [&'a [u64]],
    pub weights: &'a [u64],
    /// The overshoot is this plus the columns, over 2^50.
    pub shortfall: u64,
}

/// The ways to compute that.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Remaindering {
    /// By the base cases' linear combination, which also serves any even modulus.
    AsCombination,
    ByHalves,
    ByWords,
}

/// On the scalar multiplier.
pub fn recover_by_words(
    constants: &Montgomery,
    out: &mut [u64],
    recovery: &Recovery<'_>,
    mode: Mode,
) {
    match recovery.columns.len() {
        1 => recover_words_from::<1>(constants, out, recovery, mode),
        2 => recover_words_from::<2>(constants, out, recovery, mode),
        3 => recover_words_from::<3>(constants, out, recovery, mode),
        _ => recover_words_from::<MAX_COLUMNS>(constants, out, recovery, mode),
    }
}

/// The sum is below `2^53 m`, so its high word is a residue.
#[inline(always)]
fn recover_words_from<const N: usize>(
    constants: &Montgomery,
    out: &mut [u64],
    recovery: &Recovery<'_>,
    mode: Mode,
) {
    let constants = *constants;
    let scaled = |index: usize| {
        u128::from(constants.modulus.mul(constants.radix64.value, recovery.weights[index]))
    };
    let columns: [&[u64]; N] = core::array::from_fn(|index| &recovery.columns[index][..out.len()]);
    let (weights, of_overshoot): ([u128; N], _) = (core::array::from_fn(scaled), scaled(N));
    for at in 0..out.len() {
        let (mut sum, mut total) = (0, recovery.shortfall);
        for index in 0..N {
            sum += u128::from(columns[index][at]) * weights[index];
            total += columns[index][at];
        }
        sum += u128::from(total >> (2 * DIGIT_BITS)) * of_overshoot;
        constants.update(
            &mut out[at],
            constants.modulus.sub((sum >> 64) as u64, constants.excess(sum as u64)),
            mode,
        );
    }
}

/// On 32-bit products. Each residue is cut into two digits of 25 bits, and each digit has a weight modulo m. A sum of at most nine such
/// products is below `2^29 m`, and its two columns are below 2^61. So one Montgomery step of 32 bits leaves `-m..m`.
#[inline(always)]
pub fn recover_by_halves<S: Simd>(
    simd: S,
    constants: &Montgomery,
    out: &mut [u64],
    recovery: &Recovery<'_>,
    mode: Mode,
) {
    match (recovery.columns.len(), constants.modulus.value >> 32 == 0) {
        (1, true) => recover_from::<S, 1, true>(simd, constants, out, recovery, mode),
        (2, true) => recover_from::<S, 2, true>(simd, constants, out, recovery, mode),
        (..=2, _) => recover_from::<S, 2, false>(simd, constants, out, recovery, mode),
        (3, _) => recover_from::<S, 3, false>(simd, constants, out, recovery, mode),
        _ => recover_from::<S, MAX_COLUMNS, false>(simd, constants, out, recovery, mode),
    }
}

/// For at most N columns. With `HALF`, the modulus is below 2^32, so the weights have no high halves.
#[inline(always)]
fn recover_from<S: Simd, const N: usize, const HALF: bool>(
    simd: S,
    constants: &Montgomery,
    out: &mut [u64],
    recovery: &Recovery<'_>,
    mode: Mode,
) {
    let (modulus, residues, count) =
        (&constants.modulus, constants.residues(simd), recovery.columns.len());
    let scaled = |weight: u64, bits: u32| modulus.mul(1 << (32 + bits), weight);
    let (mut columns, mut weights) = ([&[][..]; N], [[[simd.zero(); 2]; 2]; N]);
    for index in 0..count {
        let weight = recovery.weights[index];
        columns[index] = recovery.columns[index];
        weights[index] =
            [halves(simd, scaled(weight, 0)), halves(simd, scaled(weight, DIGIT_BITS))];
    }
    let of_overshoot = halves(simd, scaled(recovery.weights[count], 0));
    for at in (0..out.len() as isize).step_by(S::LANES) {
        let (mut sums, mut total) = ([simd.zero(); 2], simd.splat(recovery.shortfall));
        for index in 0..N {
            let (residue, [of_low, of_high]) = (simd.load(columns[index], at), weights[index]);
            sums =
                add_digit(simd, sums, simd.and(residue, simd.splat((1 << DIGIT_BITS) - 1)), of_low);
            sums = add_digit(simd, sums, simd.shr(residue, DIGIT_BITS), of_high);
            total = simd.add(total, residue);
        }
        let [low, high] = add_digit(simd, sums, simd.shr(total, 2 * DIGIT_BITS), of_overshoot);
        let sums = [low, if HALF { simd.zero() } else { high }];
        residues.update(out, at, reduce_columns(simd, constants, sums), mode);
    }
}

/// The residue of the sum of `coefficients[i] * 2^(i * BITS)`, for at most five. They are carried into one more digit than
/// that, which the constants' `digit_weights` must suit, and whose weighted sum `reduce_columns` must take.
#[inline(always)]
pub fn reduce_digits<S: Simd, const N: usize, const BITS: u32>(
    simd: S,
    constants: &Montgomery,
    coefficients: [S::Vector; N],
) -> S::Vector {
    let (mut digits, mask) = ([simd.zero(); 6], simd.splat((1 << BITS) - 1));
    for (at, coefficient) in coefficients.into_iter().enumerate() {
        let carried = simd.add(coefficient, digits[at]);
        (digits[at], digits[at + 1]) = (simd.and(carried, mask), simd.shr(carried, BITS));
    }
    if constants.is_even() {
        let mut limbs = [simd.zero(); 3];
        for (at, limb) in limbs.iter_mut().enumerate() {
            *limb = simd.add(digits[2 * at], simd.shl(digits[2 * at + 1], BITS));
        }
        return constants.divide_lanes(simd, limbs, 2 * BITS);
    }
    // The first weight is 2^32.
    let mut columns = [simd.zero(), digits[0]];
    for (&digit, &weight) in digits[1..=N].iter().zip(&constants.digit_weights[1..=N]) {
        columns = add_digit(simd, columns, digit, halves(simd, weight));
    }
    reduce_columns(simd, constants, columns)
}

/// The residue of `low / 2^32 + high`, which is below m; `low` and `high` are words.
#[inline(always)]
fn reduce_columns<S: Simd>(
    simd: S,
    constants: &Montgomery,
    [low, high]: [S::Vector; 2],
) -> S::Vector {
    let ([modulus_low, modulus_high], quotient) =
        (halves(simd, constants.modulus.value), simd.mul32(low, simd.splat(constants.inverse)));
    let excess = simd
        .add(simd.mul32(quotient, modulus_high), simd.shr(simd.mul32(quotient, modulus_low), 32));
    constants.residues(simd).sub(simd.add(high, simd.shr(low, 32)), excess)
}

#[inline(always)]
fn halves<S: Simd>(simd: S, word: u64) -> [S::Vector; 2] {
    [simd.splat(word & u64::from(u32::MAX)), simd.splat(word >> 32)]
}

#[inline(always)]
fn add_digit<S: Simd>(
    simd: S,
    sums: [S::Vector; 2],
    digit: S::Vector,
    weight: [S::Vector; 2],
) -> [S::Vector; 2] {
    [
        simd.add(sums[0], simd.mul32(digit, weight[0])),
        simd.add(sums[1], simd.mul32(digit, weight[1])),
    ]
}
