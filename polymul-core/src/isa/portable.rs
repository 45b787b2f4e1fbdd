//! Four words in an array: plain Rust for any processor.

use super::simd::{Halves, MAX_LANES, Simd};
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
    fn scalar_mul_add(self, a: f64, b: f64, c: f64) -> f64 {
        a * b + c
    }

    #[inline(always)]
    fn float_div(self, a: Words, b: Words) -> Words {
        each_float(a, b, |a, b| a / b)
    }

    #[inline(always)]
    fn float_sqrt(self, a: Words) -> Words {
        each_float(a, a, |a, _| libm::sqrt(a))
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

/// Whole arrays of 32-bit lanes, which the compiler can put in whatever vectors the target has.
#[inline(always)]
fn each_half(a: Words, b: Words, operation: impl Fn(u32, u32) -> u32) -> Words {
    let [a, b]: [[u32; 8]; 2] = bytemuck::cast([a, b]);
    bytemuck::cast::<[u32; 8], _>(from_fn(|lane| operation(a[lane], b[lane])))
}

/// It takes the first half of a word for the low one, so it serves only little-endian targets.
impl Halves for Portable {
    const IS_SCALAR: bool = true;

    #[inline(always)]
    fn splat32(self, value: u32) -> Words {
        bytemuck::cast([value; 8])
    }

    #[inline(always)]
    fn add32(self, a: Words, b: Words) -> Words {
        each_half(a, b, u32::wrapping_add)
    }

    #[inline(always)]
    fn sub32(self, a: Words, b: Words) -> Words {
        each_half(a, b, u32::wrapping_sub)
    }

    #[inline(always)]
    fn min32(self, a: Words, b: Words) -> Words {
        each_half(a, b, u32::min)
    }

    #[inline(always)]
    fn mul_low32(self, a: Words, b: Words) -> Words {
        each_half(a, b, u32::wrapping_mul)
    }

    #[inline(always)]
    fn mul_high32(self, a: Words, b: Words) -> Words {
        each_half(a, b, |a, b| ((u64::from(a) * u64::from(b)) >> 32) as u32)
    }

    /// By the sign, since few instruction sets have an unsigned minimum.
    #[inline(always)]
    fn sub_if_possible32(self, a: Words, b: Words) -> Words {
        each_half(a, b, |a, b| {
            let difference = a.wrapping_sub(b);
            difference.wrapping_add(b & (difference as i32 >> 31) as u32)
        })
    }

    #[inline(always)]
    fn odd_lanes(self, a: Words) -> Words {
        self.shr(a, 32)
    }

    #[inline(always)]
    fn high_halves(self, even: Words, odd: Words) -> Words {
        each(even, odd, |even, odd| even >> 32 | odd >> 32 << 32)
    }

    #[inline(always)]
    fn zip32(self, a: Words, b: Words) -> [Words; 2] {
        let both: [[u32; 8]; 2] = bytemuck::cast([a, b]);
        bytemuck::cast::<[u32; 16], _>(from_fn(|lane| both[lane % 2][lane / 2]))
    }

    #[inline(always)]
    fn unzip32(self, a: Words, b: Words) -> [Words; 2] {
        let both: [u32; 16] = bytemuck::cast([a, b]);
        bytemuck::cast::<[u32; 16], _>(from_fn(|lane| both[lane % 8 * 2 + lane / 8]))
    }
}
