//! Floats that are not negative, with an exponent wide enough for any big number.

use core::ops::{Add, Mul};
use num_bigint::BigInt;
use polymul_core::__private::bignum::FractionRef;

/// `mantissa * 2^exponent`, with the mantissa in `1..2`, or 0. Each operation is right to a part in 2^50;
/// only a result below `2^-LIMIT` is raised to that, and one above `2^LIMIT` stays infinite.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct Magnitude {
    exponent: i64,
    mantissa: f64,
}

const LIMIT: i64 = 1 << 40;
const MANTISSA_BITS: u32 = f64::MANTISSA_DIGITS - 1;
const BIAS: i64 = f64::MAX_EXP as i64 - 1;

impl Magnitude {
    pub const ZERO: Self = Self { exponent: -4 * LIMIT, mantissa: 0.0 };
    const INFINITE: Self = Self { exponent: 4 * LIMIT, mantissa: 1.0 };

    /// `value * 2^exponent`, for a normal value or 0.
    #[inline]
    pub fn new(value: f64, exponent: i64) -> Self {
        let own = (value.to_bits() >> MANTISSA_BITS) as i64 - BIAS;
        let mantissa = f64::from_bits(value.to_bits().wrapping_sub((own as u64) << MANTISSA_BITS));
        match exponent + own {
            _ if value == 0.0 => Self::ZERO,
            LIMIT.. => Self::INFINITE,
            exponent => Self { exponent: exponent.max(-LIMIT), mantissa },
        }
    }

    pub fn from_log2(log2: f64) -> Self {
        Self::new(libm::exp2(log2 - libm::floor(log2)), libm::floor(log2) as i64)
    }

    pub fn of_integer(value: &BigInt) -> Self {
        let mut limbs = value.iter_u64_digits();
        let below = 64 * (limbs.len() as i64 - 2);
        let [top, next] =
            [limbs.next_back(), limbs.next_back()].map(|limb| limb.unwrap_or(0) as f64);
        Self::new(top * (1u128 << 64) as f64 + next, below)
    }

    pub fn of(value: FractionRef<'_>) -> Self {
        let above = Self::of_integer(value.numerator);
        match value.denominator.map(Self::of_integer).filter(|&below| below != Self::ZERO) {
            Some(below) => {
                Self::new(above.mantissa / below.mantissa, above.exponent - below.exponent)
            }
            None => above,
        }
    }

    pub fn is_finite(self) -> bool {
        self.exponent < LIMIT
    }

    pub fn log2(self) -> f64 {
        self.exponent as f64 + libm::log2(self.mantissa.max(1.0))
    }

    pub fn pow(self, exponent: usize) -> Self {
        let (mut power, mut square, mut rest) = (Self::new(1.0, 0), self, exponent);
        while rest > 0 {
            if rest % 2 == 1 {
                power = power * square;
            }
            (square, rest) = (square * square, rest / 2);
        }
        power
    }
}

impl Add for Magnitude {
    type Output = Self;

    #[inline]
    fn add(self, other: Self) -> Self {
        let (large, small) =
            if self.exponent >= other.exponent { (self, other) } else { (other, self) };
        let scale = f64::from_bits(
            ((BIAS - (large.exponent - small.exponent).min(64)) as u64) << MANTISSA_BITS,
        );
        Self::new(large.mantissa + small.mantissa * scale, large.exponent)
    }
}

impl Mul for Magnitude {
    type Output = Self;

    #[inline]
    fn mul(self, other: Self) -> Self {
        Self::new(self.mantissa * other.mantissa, self.exponent + other.exponent)
    }
}
