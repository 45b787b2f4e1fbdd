//! Division by an invariant word, with Möller and Granlund's reciprocal.
//!
//! This route serves every modulus, even ones too, and works on plain residues. The vector kernels
//! use Montgomery's reduction where the modulus is odd.

/// A modulus from 2 to 2^64 - 1. Unless a method says otherwise, it takes and returns residues in
/// `0..value`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Modulus {
    pub value: u64,
    /// `value << shift` has its top bit set.
    shift: u32,
    /// `(2^128 - 1) / (value << shift) - 2^64`.
    reciprocal: u64,
    /// `(2^64 - 1) / value`, for dividends of one word.
    word_reciprocal: u64,
}

/// A residue prepared for many products (Shoup): `quotient` is `value * 2^64 / modulus`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Factor {
    pub value: u64,
    pub quotient: u64,
}

struct Division {
    quotient: u64,
    remainder: u64,
}

impl Modulus {
    pub const fn new(value: u64) -> Self {
        assert!(value >= 2, "a modulus is at least 2");
        let shift = value.leading_zeros();
        Self {
            value,
            shift,
            reciprocal: (u128::MAX / (value << shift) as u128) as u64,
            word_reciprocal: u64::MAX / value,
        }
    }

    /// Divides `high * 2^64 + low`, where `high < value`.
    #[inline(always)]
    const fn divide(&self, high: u64, low: u64) -> Division {
        let divisor = self.value << self.shift;
        let shifted = ((high as u128) << 64 | low as u128) << (self.shift & 63);
        let estimate = (self.reciprocal as u128 * (shifted >> 64)).wrapping_add(shifted);
        let mut quotient = ((estimate >> 64) as u64).wrapping_add(1);
        let mut remainder = (shifted as u64).wrapping_sub(quotient.wrapping_mul(divisor));
        let too_large = remainder > estimate as u64;
        quotient = quotient.wrapping_sub(too_large as u64);
        remainder = remainder.wrapping_add(divisor & (too_large as u64).wrapping_neg());
        if remainder >= divisor {
            rarely();
            quotient += 1;
            remainder -= divisor;
        }
        Division { quotient, remainder: remainder >> self.shift }
    }

    /// The residue of any word.
    #[inline]
    pub const fn reduce(&self, word: u64) -> u64 {
        if word < self.value {
            return word;
        }
        rarely();
        self.barrett(word)
    }

    /// The residue of any word, with half the latency of `divide`. The estimate leaves `0..2m`, and never
    /// more than the word itself.
    #[inline(always)]
    const fn barrett(&self, word: u64) -> u64 {
        let rest = word - ((word as u128 * self.word_reciprocal as u128) >> 64) as u64 * self.value;
        let lowered = rest.wrapping_sub(self.value);
        if lowered < rest { lowered } else { rest }
    }

    /// The residue of `top * 2^128 + low`, for any `top` and `low`.
    #[inline(always)]
    pub const fn reduce_sum(&self, top: u64, low: u128) -> u64 {
        let high = (low >> 64) as u64;
        if high | top == 0 {
            return self.barrett(low as u64);
        }
        self.divide(self.reduce_upper(top, high), low as u64).remainder
    }

    /// The residue of a sum's two upper words.
    #[inline(always)]
    pub const fn reduce_upper(&self, top: u64, high: u64) -> u64 {
        // Sums under a wide modulus nearly always need this step, so it is not left to a branch.
        if self.shift < 4 || top != 0 || high >= self.value {
            self.divide(self.reduce(top), high).remainder
        } else {
            high
        }
    }

    #[inline]
    pub fn add(&self, a: u64, b: u64) -> u64 {
        self.sub(a, self.value - b)
    }

    /// `b` may equal the modulus.
    #[inline]
    pub fn sub(&self, a: u64, b: u64) -> u64 {
        let difference = a.wrapping_sub(b);
        core::hint::select_unpredictable(a < b, difference.wrapping_add(self.value), difference)
    }

    /// One of the two factors may be any word.
    #[inline(always)]
    pub const fn mul(&self, a: u64, b: u64) -> u64 {
        let product = a as u128 * b as u128;
        match (product >> 64) as u64 {
            0 => self.barrett(product as u64),
            high => self.divide(high, product as u64).remainder,
        }
    }

    #[inline]
    pub const fn factor(&self, value: u64) -> Factor {
        Factor { value, quotient: self.divide(value, 0).quotient }
    }

    pub const fn pow(&self, mut base: u64, mut exponent: u64) -> u64 {
        let mut power = 1;
        while exponent > 0 {
            if exponent & 1 == 1 {
                power = self.mul(power, base);
            }
            base = self.mul(base, base);
            exponent >>= 1;
        }
        power
    }

    /// The inverse, by Euclid's algorithm; `None` unless `a` is coprime to the modulus.
    pub fn inv(&self, a: u64) -> Option<u64> {
        // The cofactors alternate in sign, so their sizes are enough, and these fit in a word.
        let (mut larger, mut smaller) = (self.value, a);
        let (mut previous, mut cofactor, mut negative) = (0u64, 1u64, false);
        while smaller > 1 {
            (previous, cofactor) = (cofactor, previous + larger / smaller * cofactor);
            (larger, smaller) = (smaller, larger % smaller);
            negative = !negative;
        }
        (smaller == 1).then(|| if negative { self.value - cofactor } else { cofactor })
    }
}

/// The inverse of an odd word modulo 2^64, which Montgomery's reduction needs.
pub const fn word_inverse(odd: u64) -> u64 {
    let (mut inverse, mut bits) = (odd, 3);
    while bits < 64 {
        inverse = inverse.wrapping_mul(2u64.wrapping_sub(odd.wrapping_mul(inverse)));
        bits *= 2;
    }
    inverse
}

#[cold]
#[inline]
const fn rarely() {}
