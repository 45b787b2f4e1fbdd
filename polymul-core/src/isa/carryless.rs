//! Products of words as polynomials modulo 2. The instruction for them is a feature of its own on every
//! processor, so no back end requires it.

use super::{Backend, Isa};

/// The way to such products.
#[derive(Clone, Copy)]
pub struct Carryless {
    /// Only where the processor has been seen to have the instruction.
    has_instruction: bool,
}

impl Carryless {
    /// The portable back end does without the instruction.
    #[inline]
    pub fn on(isa: Isa) -> Self {
        Self { has_instruction: isa.backend() != Backend::Scalar && native::is_present() }
    }

    pub fn has_instruction(self) -> bool {
        self.has_instruction
    }

    /// The sum of `a[i] * b[len - 1 - i]`, for slices of one length.
    #[inline]
    pub fn dot(self, a: &[u64], b: &[u64]) -> u128 {
        if self.has_instruction {
            // SAFETY: the processor has the instruction.
            unsafe { native::dot(a, b) }
        } else {
            dot_by_integers(a, b)
        }
    }
}

/// Every fifth bit of a word makes an integer with 13 terms. In a product of two of those, no carry reaches the next term.
#[inline(never)]
fn dot_by_integers(a: &[u64], b: &[u64]) -> u128 {
    const SPACING: usize = 5;
    const EVERY_FIFTH: u128 = 0x2108_4210_8421_0842_1084_2108_4210_8421;
    let classes = |word: u64| -> [u64; SPACING] {
        core::array::from_fn(|class| word & (EVERY_FIFTH << class) as u64)
    };
    let mut sums = [0; SPACING];
    for (&a, &b) in a.iter().zip(b.iter().rev()) {
        let (a, b) = (classes(a), classes(b));
        for (class, sum) in sums.iter_mut().enumerate() {
            for (own, &a) in a.iter().enumerate() {
                *sum ^= u128::from(a) * u128::from(b[(SPACING + class - own) % SPACING]);
            }
        }
    }
    (0..SPACING).fold(0, |all, class| all | sums[class] & EVERY_FIFTH << class)
}

#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod native {
    use core::arch::x86_64::*;

    #[inline]
    pub fn is_present() -> bool {
        crate::isa::x86::has_features!("pclmulqdq")
    }

    #[target_feature(enable = "pclmulqdq")]
    pub fn dot(a: &[u64], b: &[u64]) -> u128 {
        let mut sum = _mm_setzero_si128();
        for (&a, &b) in a.iter().zip(b.iter().rev()) {
            let [a, b] = [_mm_cvtsi64_si128(a as i64), _mm_cvtsi64_si128(b as i64)];
            sum = _mm_xor_si128(sum, _mm_clmulepi64_si128::<0>(a, b));
        }
        bytemuck::cast(sum)
    }
}

#[cfg(all(target_arch = "aarch64", target_feature = "neon", target_endian = "little"))]
mod native {
    use core::arch::aarch64::*;

    #[inline]
    pub fn is_present() -> bool {
        #[cfg(feature = "std")]
        let present = std::arch::is_aarch64_feature_detected!("aes");
        #[cfg(not(feature = "std"))]
        let present = cfg!(target_feature = "aes");
        present
    }

    #[target_feature(enable = "aes")]
    pub fn dot(a: &[u64], b: &[u64]) -> u128 {
        let mut sum = vdupq_n_u64(0);
        for (&a, &b) in a.iter().zip(b.iter().rev()) {
            sum = veorq_u64(sum, vreinterpretq_u64_p128(vmull_p64(a, b)));
        }
        vreinterpretq_p128_u64(sum)
    }
}

#[cfg(not(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(target_arch = "aarch64", target_feature = "neon", target_endian = "little")
)))]
mod native {
    pub fn is_present() -> bool {
        false
    }

    /// # Safety
    ///
    /// It asks nothing, and is `unsafe` only to match the others.
    pub unsafe fn dot(a: &[u64], b: &[u64]) -> u128 {
        super::dot_by_integers(a, b)
    }
}
