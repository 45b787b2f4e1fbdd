//! Vectors of 64-bit words: what each instruction set provides.

use crate::word::Factor;
use bytemuck::Pod;

/// No vector has more lanes than this.
pub const MAX_LANES: usize = 8;

/// Word-wise arithmetic wraps. Methods whose names start with `float` read the words as `f64`.
pub trait Simd: Copy + Send + Sync {
    const LANES: usize;
    type Vector: Pod + Send + Sync;

    /// The token, if this processor has the instruction set.
    fn detect() -> Option<Self>;

    /// Runs `body`, and all that is inlined into it, with this instruction set enabled.
    fn enter<T>(self, body: impl FnOnce() -> T) -> T;

    fn splat(self, word: u64) -> Self::Vector;

    /// One, two, four or `LANES` words, repeated until the vector is full.
    fn repeat(self, words: &[u64]) -> Self::Vector;

    fn add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn shl(self, a: Self::Vector, bits: u32) -> Self::Vector;
    fn shr(self, a: Self::Vector, bits: u32) -> Self::Vector;
    /// The products of the low 32 bits.
    fn mul32(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `value + addend` in the lanes where `a < b`, unsigned, and `value` elsewhere.
    fn add_if_less(
        self,
        value: Self::Vector,
        addend: Self::Vector,
        a: Self::Vector,
        b: Self::Vector,
    ) -> Self::Vector;

    fn float_add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn float_sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn float_mul(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `a * b + c`, fused where the instruction set can.
    fn float_mul_add(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector;
    /// The same on one number.
    fn scalar_mul_add(self, a: f64, b: f64, c: f64) -> f64;
    fn float_div(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn float_sqrt(self, a: Self::Vector) -> Self::Vector;

    /// Entry s is `current` moved up by s lanes, with the top lanes of `previous` moving in below.
    fn windows(self, previous: Self::Vector, current: Self::Vector) -> [Self::Vector; MAX_LANES];
    fn reverse(self, a: Self::Vector) -> Self::Vector;
    /// `a0 b0 a1 b1 ...`, over two vectors.
    fn zip(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2];
    /// The inverse of `zip`.
    fn unzip(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2];

    #[inline(always)]
    fn zero(self) -> Self::Vector {
        self.splat(0)
    }

    /// `splat` for a word in memory that may go into `mul32`.
    #[inline(always)]
    fn splat_loaded(self, word: u64) -> Self::Vector {
        self.splat(word)
    }

    /// The same vector. Where registers are few, the compiler must compute it now, and not keep its operands for later.
    #[inline(always)]
    fn computed(self, a: Self::Vector) -> Self::Vector {
        a
    }

    /// `words[start + lane]`, or zero outside the slice.
    #[inline]
    fn load_partial(self, words: &[u64], start: isize) -> Self::Vector {
        load_lane_by_lane(words, start)
    }

    /// Stores the lanes that fall inside the slice.
    #[inline]
    fn store_partial(self, words: &mut [u64], start: isize, value: Self::Vector) {
        store_lane_by_lane(words, start, &value);
    }

    /// As `load_partial`, and quicker when the whole vector is inside the slice.
    #[inline(always)]
    fn load(self, words: &[u64], start: isize) -> Self::Vector {
        if (start as usize) < words.len().saturating_sub(Self::LANES - 1) {
            // SAFETY: a negative `start` is huge as a `usize`, so `start + LANES <= len`; and any
            // words make a valid `Pod` vector.
            unsafe { words.as_ptr().offset(start).cast::<Self::Vector>().read_unaligned() }
        } else {
            self.load_partial(words, start)
        }
    }

    /// As `store_partial`, and quicker when the whole vector is inside the slice.
    #[inline(always)]
    fn store(self, words: &mut [u64], start: isize, value: Self::Vector) {
        if (start as usize) < words.len().saturating_sub(Self::LANES - 1) {
            // SAFETY: in bounds as in `load`, and the slice is borrowed mutably.
            unsafe {
                words.as_mut_ptr().offset(start).cast::<Self::Vector>().write_unaligned(value)
            }
        } else {
            self.store_partial(words, start, value);
        }
    }

    /// Unsigned.
    #[inline(always)]
    fn max(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        self.add_if_less(a, self.sub(b, a), a, b)
    }

    /// The largest lane, unsigned.
    #[inline(always)]
    fn largest(self, a: Self::Vector) -> u64 {
        let mut largest = 0;
        for &lane in lanes(&a) {
            largest = lane.max(largest);
        }
        largest
    }

    /// `a` with the lanes below `first` cleared.
    #[inline(always)]
    fn keep_from(self, a: Self::Vector, first: usize) -> Self::Vector {
        const STEP: [u64; 2 * MAX_LANES] = [0, 0, 0, 0, 0, 0, 0, 0, !0, !0, !0, !0, !0, !0, !0, !0];
        self.and(a, self.load(&STEP, (MAX_LANES - first.min(MAX_LANES)) as isize))
    }

    /// The low words of the products.
    #[inline(always)]
    fn mul_low(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        let cross = self.add(self.mul32(self.shr(a, 32), b), self.mul32(a, self.shr(b, 32)));
        self.add(self.mul32(a, b), self.shl(cross, 32))
    }

    /// The low and the high words of the products.
    #[inline(always)]
    fn mul_wide(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2] {
        let (a_high, b_high, half) =
            (self.shr(a, 32), self.shr(b, 32), self.splat(u32::MAX.into()));
        let low = self.mul32(a, b);
        let first = self.add(self.mul32(a_high, b), self.shr(low, 32));
        let second = self.add(self.mul32(a, b_high), self.and(first, half));
        let high = self
            .add(self.mul32(a_high, b_high), self.add(self.shr(first, 32), self.shr(second, 32)));
        [self.add(self.shl(second, 32), self.and(low, half)), high]
    }

    /// Adds the low 52 bits of `a * b` to the first sum, and the next 52 to the second. The factors
    /// are below 2^52.
    #[cfg(feature = "bigint")]
    #[inline(always)]
    fn mul_add_digits(
        self,
        sums: [Self::Vector; 2],
        a: Self::Vector,
        b: Self::Vector,
    ) -> [Self::Vector; 2] {
        let [low, high] = self.mul_wide(a, self.shl(b, 12));
        [self.add(sums[0], self.shr(low, 12)), self.add(sums[1], high)]
    }

    /// `a * factor` modulo `modulus`, from residues to residues.
    #[inline(always)]
    fn scale(self, a: Self::Vector, factor: Factor, modulus: u64) -> Self::Vector {
        self.scale_any(a, factor, modulus)
    }

    /// `scale` for an instruction set whose widest products are `mul32`.
    #[inline(always)]
    #[allow(dead_code, reason = "not every target has such a one")]
    fn scale_by_halves(self, a: Self::Vector, factor: Factor, modulus: u64) -> Self::Vector {
        if modulus >> 32 != 0 {
            return self.scale_any(a, factor, modulus);
        }
        // Shoup's product in 32 bits: the remainder is in `0..2m` before the correction.
        let modulus = self.splat(modulus);
        let quotient = self.shr(self.mul32(a, self.splat(factor.quotient >> 32)), 32);
        let remainder =
            self.sub(self.mul32(a, self.splat(factor.value)), self.mul32(quotient, modulus));
        self.sub_mod(remainder, modulus, modulus)
    }

    /// As `scale`, for any words and any modulus.
    ///
    /// The estimated quotient leaves a remainder r in `0..2m`, which may not fit in a word. But
    /// `r - m`, wrapped, exceeds the estimate's fraction exactly when it is negative.
    #[inline(always)]
    fn scale_any(self, a: Self::Vector, factor: Factor, modulus: u64) -> Self::Vector {
        let modulus = self.splat(modulus);
        let [fraction, quotient] = self.mul_wide(a, self.splat(factor.quotient));
        let remainder =
            self.sub(self.mul_low(a, self.splat(factor.value)), self.mul_low(quotient, modulus));
        let lowered = self.sub(remainder, modulus);
        self.add_if_less(lowered, modulus, fraction, lowered)
    }

    /// `a - b` modulo `modulus`, for `a` in `0..modulus` and `b` in `0..=modulus`.
    #[inline(always)]
    fn sub_mod(self, a: Self::Vector, b: Self::Vector, modulus: Self::Vector) -> Self::Vector {
        self.add_if_less(self.sub(a, b), modulus, a, b)
    }
}

/// A vector of words, read as twice as many 32-bit lanes.
pub trait Halves: Simd {
    /// Whether a vector is only an array.
    const IS_SCALAR: bool = false;

    fn splat32(self, value: u32) -> Self::Vector;
    fn add32(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn sub32(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn min32(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn mul_low32(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// Each word's high half, in its low half.
    fn odd_lanes(self, a: Self::Vector) -> Self::Vector;
    /// The high halves of `even`'s words in the even lanes, and those of `odd`'s in the odd lanes.
    fn high_halves(self, even: Self::Vector, odd: Self::Vector) -> Self::Vector;
    fn zip32(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2];
    fn unzip32(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2];

    /// `c - a * b`.
    #[inline(always)]
    fn sub_product32(self, c: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        self.sub32(c, self.mul_low32(a, b))
    }

    /// The high halves of the products.
    #[inline(always)]
    fn mul_high32(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        self.high_halves(self.mul32(a, b), self.mul32(self.odd_lanes(a), self.odd_lanes(b)))
    }

    /// `a - b` where that is not negative, and `a` elsewhere. They differ by at most 2^31, and b is at most that.
    #[inline(always)]
    fn sub_if_possible32(self, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        self.min32(a, self.sub32(a, b))
    }
}

/// An instruction set of four lanes whose `float_mul_add` rounds once, as these do.
#[allow(dead_code, reason = "not every target has an instruction set with these")]
pub trait Fused: Simd {
    /// `a * b - c`.
    fn float_mul_sub(self, a: Self::Vector, b: Self::Vector, c: Self::Vector) -> Self::Vector;
    /// `c - a * b`.
    fn float_sub_mul(self, c: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `a0 a1 b0 b1` and `a2 a3 b2 b3`.
    fn exchange_halves(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2];
    /// `a0 b0 a2 b2` and `a1 b1 a3 b3`.
    fn exchange_words(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2];
    /// Each word twice.
    fn doubled(self, words: [u64; 2]) -> Self::Vector;
    /// All ones in the words that are negative as integers.
    fn negatives(self, a: Self::Vector) -> Self::Vector;
}

#[inline(always)]
pub fn lanes<V: Pod>(vector: &V) -> &[u64] {
    bytemuck::cast_slice(core::slice::from_ref(vector))
}

#[inline(always)]
pub fn lanes_mut<V: Pod>(vector: &mut V) -> &mut [u64] {
    bytemuck::cast_slice_mut(core::slice::from_mut(vector))
}

#[inline]
fn load_lane_by_lane<V: Pod>(words: &[u64], start: isize) -> V {
    let mut vector = V::zeroed();
    for (lane, word) in lanes_mut(&mut vector).iter_mut().enumerate() {
        *word = words.get((start as usize).wrapping_add(lane)).copied().unwrap_or(0);
    }
    vector
}

#[inline]
fn store_lane_by_lane<V: Pod>(words: &mut [u64], start: isize, vector: &V) {
    for (lane, &word) in lanes(vector).iter().enumerate() {
        if let Some(place) = words.get_mut((start as usize).wrapping_add(lane)) {
            *place = word;
        }
    }
}

/// `load_partial` as a call, for rare cases: it keeps a loop short, and quick to compile.
#[cold]
#[inline(never)]
#[allow(dead_code, reason = "only the instruction sets with masks use it")]
pub fn load_outlined<V: Pod>(words: &[u64], start: isize) -> V {
    load_lane_by_lane(words, start)
}

/// The same for `store_partial`.
#[cold]
#[inline(never)]
#[allow(dead_code, reason = "only the instruction sets with masks use it")]
pub fn store_outlined<V: Pod>(words: &mut [u64], start: isize, vector: &V) {
    store_lane_by_lane(words, start, vector);
}

/// Defines methods of a token as calls of its intrinsics.
#[allow(unused_macros, reason = "not every target has an instruction set with intrinsics")]
macro_rules! intrinsics {
    ($($visibility:vis fn $name:ident($($argument:ident: $type:ty),*) -> $result:ty = $body:expr;)*) => {$(
        #[inline(always)]
        $visibility fn $name(self, $($argument: $type),*) -> $result {
            // SAFETY: `self` is the proof that the processor has the instructions, and those that
            // are wrapped this way touch no memory.
            unsafe { $body }
        }
    )*};
}
#[allow(unused_imports, reason = "the same")]
pub(super) use intrinsics;
