//! Four words in an array: plain Rust for any processor.

use super::simd::{MAX_LANES, Simd};
use core::array::from_fn;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Portable;

pub type Words = [u64; 4];

#[inline(always)]
pub fn each(a: Words, b: Words, operation: impl Fn(u64, u64) -> u64) -> Words {
    [operation(a[0], b[0]), operation(a[1], b[1]), operation(a[2], b[2]), operation(a[3], b[3])]
}

#[inline(always)]
fn each_float(a: Words, b: Words, operation: impl Fn(f64, f64) -> f64) -> Words {
    each(a, b, |a, b| operation(f64::from_bits(a), f64::from_bits(b)).to_bits())
}

impl Simd for Portable {
    const LANES: usize = 4;
    type Vector = Words;

    fn detect() -> Option<Self> {
        Some(Self)
    }

    /// Kept out of line like the others, so that a caller's frame does not hold this arm's buffers.
    #[inline(never)]
    fn enter<T>(self, body: impl FnOnce() -> T) -> T {
        body()
    }

    #[inline(always)]
    fn splat(self, word: u64) -> Words {
        [word; 4]
    }

    #[inline(always)]
    fn repeat(self, words: &[u64]) -> Words {
        from_fn(|lane| words[lane % words.len()])
    }

    #[inline(always)]
    fn add(self, a: Words, b: Words) -> Words {
        each(a, b, u64::wrapping_add)
    }

    #[inline(always)]
    fn sub(self, a: Words, b: Words) -> Words {
        each(a, b, u64::wrapping_sub)
    }

    #[inline(always)]
    fn and(self, a: Words, b: Words) -> Words {
        each(a, b, |a, b| a & b)
    }

    #[inline(always)]
    fn shl(self, a: Words, bits: u32) -> Words {
        each(a, a, |a, _| a << bits)
    }

    #[inline(always)]
    fn shr(self, a: Words, bits: u32) -> Words {
        each(a, a, |a, _| a >> bits)
    }

    #[inline(always)]
    fn mul32(self, a: Words, b: Words) -> Words {
        each(a, b, |a, b| u64::from(a as u32) * u64::from(b as u32))
    }

    #[inline(always)]
    fn add_if_less(self, value: Words, addend: Words, a: Words, b: Words) -> Words {
        from_fn(|lane| {
            core::hint::select_unpredictable(
                a[lane] < b[lane],
                value[lane].wrapping_add(addend[lane]),
                value[lane],
            )
        })
    }

    #[inline(always)]
    fn mul_low(self, a: Words, b: Words) -> Words {
        each(a, b, u64::wrapping_mul)
    }

    #[inline(always)]
    fn mul_wide(self, a: Words, b: Words) -> [Words; 2] {
        [self.mul_low(a, b), each(a, b, |a, b| ((u128::from(a) * u128::from(b)) >> 64) as u64)]
    }

    #[inline(always)]
    fn float_add(self, a: Words, b: Words) -> Words {
        each_float(a, b, |a, b| a + b)
    }

    #[inline(always)]
    fn float_sub(self, a: Words, b: Words) -> Words {
        each_float(a, b, |a, b| a - b)
    }

    #[inline(always)]
    fn float_mul(self, a: Words, b: Words) -> Words {
        each_float(a, b, |a, b| a * b)
    }

    #[inline(always)]
    fn float_mul_add(self, a: Words, b: Words, c: Words) -> Words {
        self.float_add(self.float_mul(a, b), c)
    }

    #[inline(always)]
    fn windows(self, [_, x, y, z]: Words, [a, b, c, d]: Words) -> [Words; MAX_LANES] {
        let unused = [0; 4];
        [[a, b, c, d], [z, a, b, c], [y, z, a, b], [x, y, z, a], unused, unused, unused, unused]
    }

    #[inline(always)]
    fn reverse(self, [a, b, c, d]: Words) -> Words {
        [d, c, b, a]
    }

    #[inline(always)]
    fn zip(self, a: Words, b: Words) -> [Words; 2] {
        [[a[0], b[0], a[1], b[1]], [a[2], b[2], a[3], b[3]]]
    }

    #[inline(always)]
    fn unzip(self, a: Words, b: Words) -> [Words; 2] {
        [[a[0], a[2], b[0], b[2]], [a[1], a[3], b[1], b[3]]]
    }
}
