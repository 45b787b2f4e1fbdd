//! NEON on aarch64: four words to a vector, in two registers. Of those it has 32, and the pair keeps more of its
//! pipes busy.

#![cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]

use super::simd::{Fused, Halves, MAX_LANES, Simd, intrinsics};
use crate::word::Factor;
use core::arch::aarch64::*;
use core::arch::asm;

#[derive(Clone, Copy)]
#[repr(C)]
pub struct V(uint64x2_t, uint64x2_t);

// SAFETY: it is 32 bytes of integers with no padding, so any bits make one.
unsafe impl bytemuck::Zeroable for V {}
// SAFETY: the same.
unsafe impl bytemuck::Pod for V {}

/// The target has NEON wherever this module is compiled.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Neon(());

/// Applies an expression to each register of its vectors.
macro_rules! on_words {
    (|$($vector:ident),*| $body:expr) => {
        V({ let ($($vector,)*) = ($($vector.0,)*); $body }, { let ($($vector,)*) = ($($vector.1,)*); $body })
    };
}

/// The same on floats.
macro_rules! on_floats {
    (|$($vector:ident),*| $body:expr) => {
        on_words!(|$($vector),*| { $(let $vector = vreinterpretq_f64_u64($vector);)* vreinterpretq_u64_f64($body) })
    };
}

/// The same on 32-bit lanes.
macro_rules! on_halves {
    (|$($vector:ident),*| $body:expr) => {
        on_words!(|$($vector),*| { $(let $vector = vreinterpretq_u32_u64($vector);)* vreinterpretq_u64_u32($body) })
    };
}

impl Simd for Neon {
    const LANES: usize = 4;
    type Vector = V;

    fn detect() -> Option<Self> {
        Some(Self(()))
    }

    /// Kept out of line like the others, so that a caller's frame does not hold this arm's buffers.
    #[inline(never)]
    fn enter<T>(self, body: impl FnOnce() -> T) -> T {
        body()
    }

    #[inline(always)]
    fn repeat(self, words: &[u64]) -> V {
        match *words {
            [word] => self.splat(word),
            [a, b] => bytemuck::cast([a, b, a, b]),
            _ => bytemuck::pod_read_unaligned(bytemuck::cast_slice(words)),
        }
    }

    intrinsics! {
        fn splat(word: u64) -> V = V(vdupq_n_u64(word), vdupq_n_u64(word));
        fn add(a: V, b: V) -> V = on_words!(|a, b| vaddq_u64(a, b));
        fn sub(a: V, b: V) -> V = on_words!(|a, b| vsubq_u64(a, b));
        fn and(a: V, b: V) -> V = on_words!(|a, b| vandq_u64(a, b));
        fn shl(a: V, bits: u32) -> V = on_words!(|a| vshlq_u64(a, vdupq_n_s64(bits.into())));
        fn shr(a: V, bits: u32) -> V = on_words!(|a| vshlq_u64(a, vdupq_n_s64(-i64::from(bits))));
        fn mul32(a: V, b: V) -> V = on_words!(|a, b| vmull_u32(vmovn_u64(a), vmovn_u64(b)));
        fn add_if_less(value: V, addend: V, a: V, b: V) -> V =
            on_words!(|value, addend, a, b| vaddq_u64(value, vandq_u64(addend, vcltq_u64(a, b))));
        fn max(a: V, b: V) -> V = on_words!(|a, b| vbslq_u64(vcltq_u64(a, b), b, a));
        fn float_add(a: V, b: V) -> V = on_floats!(|a, b| vaddq_f64(a, b));
        fn float_sub(a: V, b: V) -> V = on_floats!(|a, b| vsubq_f64(a, b));
        fn float_mul(a: V, b: V) -> V = on_floats!(|a, b| vmulq_f64(a, b));
        fn float_mul_add(a: V, b: V, c: V) -> V = on_floats!(|a, b, c| vfmaq_f64(c, a, b));
        fn scalar_mul_add(a: f64, b: f64, c: f64) -> f64 = vfmad_lane_f64::<0>(c, a, vdup_n_f64(b));
        fn float_div(a: V, b: V) -> V = on_floats!(|a, b| vdivq_f64(a, b));
        fn float_sqrt(a: V) -> V = on_floats!(|a| vsqrtq_f64(a));
        fn reverse(a: V) -> V = V(vextq_u64::<1>(a.1, a.1), vextq_u64::<1>(a.0, a.0));
        fn windows(previous: V, current: V) -> [V; MAX_LANES] = {
            let across = vextq_u64::<1>(previous.1, current.0);
            let by_one = V(across, vextq_u64::<1>(current.0, current.1));
            let by_three = V(vextq_u64::<1>(previous.0, previous.1), across);
            [current, by_one, V(previous.1, current.0), by_three, current, current, current, current]
        };
        fn zip(a: V, b: V) -> [V; 2] =
            [V(vzip1q_u64(a.0, b.0), vzip2q_u64(a.0, b.0)), V(vzip1q_u64(a.1, b.1), vzip2q_u64(a.1, b.1))];
        fn unzip(a: V, b: V) -> [V; 2] =
            [V(vuzp1q_u64(a.0, a.1), vuzp1q_u64(b.0, b.1)), V(vuzp2q_u64(a.0, a.1), vuzp2q_u64(b.0, b.1))];
    }

    #[inline(always)]
    fn scale(self, a: V, factor: Factor, modulus: u64) -> V {
        self.scale_by_halves(a, factor, modulus)
    }
}

impl Fused for Neon {
    #[inline(always)]
    fn exchange_halves(self, a: V, b: V) -> [V; 2] {
        [V(a.0, b.0), V(a.1, b.1)]
    }

    intrinsics! {
        fn float_mul_sub(a: V, b: V, c: V) -> V = on_floats!(|a, b, c| vnegq_f64(vfmsq_f64(c, a, b)));
        fn float_sub_mul(c: V, a: V, b: V) -> V = on_floats!(|a, b, c| vfmsq_f64(c, a, b));
        fn exchange_words(a: V, b: V) -> [V; 2] = [on_words!(|a, b| vzip1q_u64(a, b)), on_words!(|a, b| vzip2q_u64(a, b))];
        fn doubled(words: [u64; 2]) -> V = V(vdupq_n_u64(words[0]), vdupq_n_u64(words[1]));
        fn negatives(a: V) -> V = on_words!(|a| vcltzq_s64(vreinterpretq_s64_u64(a)));
    }
}

impl Halves for Neon {
    #[inline(always)]
    fn splat32(self, value: u32) -> V {
        self.splat(u64::from(value) << 32 | u64::from(value))
    }

    intrinsics! {
        fn add32(a: V, b: V) -> V = on_halves!(|a, b| vaddq_u32(a, b));
        fn sub32(a: V, b: V) -> V = on_halves!(|a, b| vsubq_u32(a, b));
        fn min32(a: V, b: V) -> V = on_halves!(|a, b| vminq_u32(a, b));
        fn mul_low32(a: V, b: V) -> V = on_halves!(|a, b| vmulq_u32(a, b));
        // These two are written out, since LLVM adds a shuffle to the first and a negation to the second.
        fn mul_high32(a: V, b: V) -> V = on_halves!(|a, b| {
            let high: uint32x4_t;
            asm!("umull2 {:v}.2d, {:v}.4s, {:v}.4s", lateout(vreg) high, in(vreg) a, in(vreg) b, options(pure, nomem, nostack));
            vuzp2q_u32(vreinterpretq_u32_u64(vmull_u32(vget_low_u32(a), vget_low_u32(b))), high)
        });
        fn sub_product32(c: V, a: V, b: V) -> V = on_halves!(|c, a, b| {
            let mut result = c;
            asm!("mls {:v}.4s, {:v}.4s, {:v}.4s", inlateout(vreg) result, in(vreg) a, in(vreg) b, options(pure, nomem, nostack));
            result
        });
        fn odd_lanes(a: V) -> V = on_words!(|a| vshrq_n_u64::<32>(a));
        fn high_halves(even: V, odd: V) -> V = on_halves!(|even, odd| vtrn2q_u32(even, odd));
        fn zip32(a: V, b: V) -> [V; 2] = {
            let (low, high) = (on_halves!(|a, b| vzip1q_u32(a, b)), on_halves!(|a, b| vzip2q_u32(a, b)));
            [V(low.0, high.0), V(low.1, high.1)]
        };
        fn unzip32(a: V, b: V) -> [V; 2] = {
            let (first, second) = (V(a.0, b.0), V(a.1, b.1));
            [on_halves!(|first, second| vuzp1q_u32(first, second)), on_halves!(|first, second| vuzp2q_u32(first, second))]
        };
    }
}
