//! Chinese remaindering into a modulus of any size.

use super::lanewise::Lanewise;
use super::montgomery::Montgomery;
use crate::isa::Simd;
use crate::operations::Mode;
use crate::word::Modulus;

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
    /// By the base cases' linear combination.
    AsCombination,
    ByHalves,
    /// An even modulus takes the combination.
    ByWords,
}

/// On the scalar multiplier, for an odd modulus.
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
/// products is below `2^29 m`, and its two columns are below 2^61. So one Montgomery step of 32 bits leaves `-m..m`. An even
/// modulus takes a step of Shoup's instead.
#[inline(always)]
pub fn recover_by_halves<S: Simd>(
    simd: S,
    constants: &Montgomery,
    out: &mut [u64],
    recovery: &Recovery<'_>,
    mode: Mode,
) {
    let is_half = constants.modulus.value >> 32 == 0;
    macro_rules! from {
        ($count:expr, half: $half:literal, even: $even:literal) => {
            recover_from::<S, { $count }, $half, $even>(simd, constants, out, recovery, mode)
        };
    }
    match (recovery.columns.len(), constants.is_even()) {
        (1, false) if is_half => from!(1, half: true, even: false),
        (2, false) if is_half => from!(2, half: true, even: false),
        (..=2, false) => from!(2, half: false, even: false),
        (3, false) => from!(3, half: false, even: false),
        (_, false) => from!(MAX_COLUMNS, half: false, even: false),
        (1, true) => from!(1, half: false, even: true),
        (2, true) => from!(2, half: false, even: true),
        (3, true) => from!(3, half: false, even: true),
        (_, true) => from!(MAX_COLUMNS, half: false, even: true),
    }
}

/// A digit's weight, or a sum of digits times their weights.
#[derive(Clone, Copy)]
struct Weighted<S: Simd> {
    /// The low and the high half.
    columns: [S::Vector; 2],
    /// Each weight over the modulus, rounded down to 32 bits after the point. Only an even modulus reads it.
    fraction: S::Vector,
}

impl<S: Simd> Weighted<S> {
    #[inline(always)]
    fn plus(self, simd: S, digit: S::Vector, weight: Self) -> Self {
        Self {
            columns: add_digit(simd, self.columns, digit, weight.columns),
            fraction: simd.add(self.fraction, simd.mul32(digit, weight.fraction)),
        }
    }

    /// Nine digits leave the fraction short by less than 9/128. So the next whole number above it, which is below 2^29,
    /// takes the sum into `-m..m`. That may need 65 bits, so the sign is read from the columns.
    #[inline(always)]
    fn residue_by_fraction(self, simd: S, modulus: u64) -> S::Vector {
        /// Keeps the low column positive.
        const BIAS: u64 = 1 << 62;
        let quotient = simd.add(simd.shr(self.fraction, 32), simd.splat(1));
        let [taken_low, taken_high] =
            add_digit(simd, [simd.zero(); 2], quotient, halves(simd, modulus));
        let (low, high) = (simd.sub(self.columns[0], taken_low), self.columns[1]);
        let wrapped = simd.add(low, simd.shl(simd.sub(high, taken_high), 32));
        let top = simd.add(high, simd.shr(simd.add(low, simd.splat(BIAS)), 32));
        let taken_top = simd.add(taken_high, simd.splat(BIAS >> 32));
        simd.add_if_less(wrapped, simd.splat(modulus), top, taken_top)
    }
}

/// `weight * 2^bits`, and for an odd modulus times the 2^32 that Montgomery's step divides by.
#[inline(always)]
fn digit_weight<S: Simd, const EVEN: bool>(
    simd: S,
    modulus: &Modulus,
    weight: u64,
    bits: u32,
) -> Weighted<S> {
    let scaled = modulus.mul(1 << (bits + if EVEN { 0 } else { 32 }), weight);
    let fraction = if EVEN { modulus.factor(scaled).quotient >> 32 } else { 0 };
    Weighted { columns: halves(simd, scaled), fraction: simd.splat(fraction) }
}

/// For at most N columns. With `HALF`, the modulus is odd and below 2^32, so the weights have no high halves.
#[inline(always)]
fn recover_from<S: Simd, const N: usize, const HALF: bool, const EVEN: bool>(
    simd: S,
    constants: &Montgomery,
    out: &mut [u64],
    recovery: &Recovery<'_>,
    mode: Mode,
) {
    let (modulus, residues, count) =
        (&constants.modulus, constants.residues(simd), recovery.columns.len());
    let zero = Weighted { columns: [simd.zero(); 2], fraction: simd.zero() };
    let (mut columns, mut weights) = ([&[][..]; N], [[zero; 2]; N]);
    for index in 0..count {
        let weight = recovery.weights[index];
        columns[index] = recovery.columns[index];
        weights[index] = [
            digit_weight::<S, EVEN>(simd, modulus, weight, 0),
            digit_weight::<S, EVEN>(simd, modulus, weight, DIGIT_BITS),
        ];
    }
    let of_overshoot = digit_weight::<S, EVEN>(simd, modulus, recovery.weights[count], 0);
    for at in (0..out.len() as isize).step_by(S::LANES) {
        let (mut sum, mut total) = (zero, simd.splat(recovery.shortfall));
        for index in 0..N {
            let (residue, [of_low, of_high]) = (simd.load(columns[index], at), weights[index]);
            sum = sum.plus(simd, simd.and(residue, simd.splat((1 << DIGIT_BITS) - 1)), of_low);
            sum = sum.plus(simd, simd.shr(residue, DIGIT_BITS), of_high);
            total = simd.add(total, residue);
        }
        sum = sum.plus(simd, simd.shr(total, 2 * DIGIT_BITS), of_overshoot);
        let residue = if EVEN {
            sum.residue_by_fraction(simd, modulus.value)
        } else {
            let [low, high] = sum.columns;
            reduce_columns(simd, constants, [low, if HALF { simd.zero() } else { high }])
        };
        residues.update(out, at, residue, mode);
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
