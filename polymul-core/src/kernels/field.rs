//! Arithmetic modulo a transform prime, with reductions put off as long as the lanes allow.
//!
//! A value is *canonical*, *tight* or *loose*, and each range lies within the next. On integer lanes
//! these are `0..p`, `0..2p` and `0..4p`, as in Harvey's butterflies.
//! The float lanes and the crowded ones state their own.

use crate::isa::{Simd, lanes};
use crate::word::Modulus;

pub type Vector<F> = <<F as Field>::Simd as Simd>::Vector;

/// The most products that `Field::mul_add` may sum.
pub const MAX_PRODUCTS: usize = 8;

/// A block of at most this many bytes is transformed level by level, in the first-level cache.
pub const CACHED_BYTES: usize = 16 << 10;

/// How a prime's residues are held in memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// 32-bit integers, for a prime below 2^31.
    Half,
    /// Words, with quotients for the 52-bit multipliers.
    Limb,
    /// Words, with 64-bit quotients.
    Word,
    /// Floats.
    Float,
}

impl Format {
    pub const COUNT: usize = 4;

    /// The bits of a residue and of its quotient, as `Field::mul` takes them.
    pub fn encode(self, prime: &Modulus, residue: u64) -> [u64; 2] {
        let with_quotient = |shift: u32| [residue, prime.factor(residue).quotient >> shift];
        match self {
            Self::Half => with_quotient(32),
            Self::Limb => with_quotient(12),
            Self::Word => with_quotient(0),
            Self::Float => float_twiddle(prime, residue),
        }
    }

    /// How many residues a word holds.
    pub const fn per_word(self) -> usize {
        if matches!(self, Self::Half) { 2 } else { 1 }
    }
}

/// The bits of a residue as the float of least size, and of that over the modulus.
pub const fn float_twiddle(modulus: &Modulus, residue: u64) -> [u64; 2] {
    let whole = modulus.value as f64;
    let signed = residue as f64 - if residue > modulus.value / 2 { whole } else { 0.0 };
    [signed.to_bits(), (signed / whole).to_bits()]
}

/// A known factor in each lane, with its quotient.
#[derive(Clone, Copy)]
pub struct Twiddle<V> {
    pub value: V,
    pub quotient: V,
}

pub trait Field: Copy + Send + Sync {
    type Simd: Simd;
    type Sum: Copy;
    const FORMAT: Format;
    const LANES: usize = Self::Simd::LANES * Self::FORMAT.per_word();
    /// Whether every second level of butterflies may skip `tighten`.
    const HEADROOM: bool = false;
    /// Whether the forward levels of a whole block may all skip `tighten`, and leave values that only `mul` and
    /// `mul_add` can take; and so may the inverse levels of a cached block. It is for scalar lanes of a word.
    const GROWS_FREELY: bool = false;
    /// Whether a single product is quicker on polynomials of one vector than through the levels within the lanes.
    const STOPS_AT_VECTORS: bool = false;
    /// Whether each lane takes a register of its own, so that a pass is better done lane by lane.
    const IS_SCALAR: bool = false;
    /// `finish` divides by two to this power.
    const PRODUCT_SHIFT: u32;

    fn simd(self) -> Self::Simd;
    /// Tight and tight to loose.
    fn sum(self, a: Vector<Self>, b: Vector<Self>) -> Vector<Self>;
    /// Tight and tight to loose.
    fn difference(self, a: Vector<Self>, b: Vector<Self>) -> Vector<Self>;
    /// Loose to tight.
    fn tighten(self, a: Vector<Self>) -> Vector<Self>;
    /// Tight to canonical.
    fn settle(self, a: Vector<Self>) -> Vector<Self>;
    /// Loose to tight.
    fn mul(self, a: Vector<Self>, by: Twiddle<Vector<Self>>) -> Vector<Self>;

    fn empty_sum(self) -> Self::Sum;
    /// Adds a product of canonical values.
    fn mul_add(self, sum: Self::Sum, a: Vector<Self>, b: Vector<Self>) -> Self::Sum;
    /// The sum, tight.
    fn finish(self, sum: Self::Sum) -> Vector<Self>;

    /// `finish` for a product of polynomials of one vector.
    #[inline(always)]
    fn finish_wrapped(self, sum: Self::Sum) -> Vector<Self> {
        self.finish(sum)
    }

    /// `x + y * by` and `x - y * by`, from tight `x` and loose `y` to loose.
    #[inline(always)]
    fn sum_and_difference(
        self,
        x: Vector<Self>,
        y: Vector<Self>,
        by: Twiddle<Vector<Self>>,
    ) -> [Vector<Self>; 2] {
        let product = self.mul(y, by);
        [self.sum(x, product), self.difference(x, product)]
    }

    /// Two products of polynomials of one vector. Each pair is what wraps around to the foot of a factor, and that factor. All
    /// values are canonical.
    #[inline(always)]
    fn wrapped_products(
        self,
        pairs: &[[Vector<Self>; 2]; 2],
        others: [&Vector<Self>; 2],
    ) -> [Self::Sum; 2] {
        let simd = self.simd();
        let windows =
            [simd.windows(pairs[0][0], pairs[0][1]), simd.windows(pairs[1][0], pairs[1][1])];
        let mut sums = [self.empty_sum(); 2];
        for step in 0..2 * Self::Simd::LANES {
            // The two sums take turns.
            let (side, row) = (step % 2, step / 2);
            sums[side] =
                self.mul_add(sums[side], windows[side][row], self.splat(lanes(others[side])[row]));
        }
        sums
    }

    /// A difference for `mul`, of values that have grown through the inverse levels of a cached block.
    #[inline(always)]
    fn grown_difference(self, a: Vector<Self>, b: Vector<Self>) -> Vector<Self> {
        self.difference(a, b)
    }

    /// Tight to canonical.
    #[inline(always)]
    fn negated(self, a: Vector<Self>) -> Vector<Self> {
        self.settle(self.tighten(self.difference(self.simd().zero(), a)))
    }

    /// One entry of an encoded table, in every lane.
    #[inline(always)]
    fn splat(self, bits: u64) -> Vector<Self> {
        self.simd().splat(bits)
    }

    #[inline(always)]
    fn zip(self, a: Vector<Self>, b: Vector<Self>) -> [Vector<Self>; 2] {
        self.simd().zip(a, b)
    }

    #[inline(always)]
    fn unzip(self, a: Vector<Self>, b: Vector<Self>) -> [Vector<Self>; 2] {
        self.simd().unzip(a, b)
    }

    /// From a pair of vectors that holds half this many blocks, one whose first has the low halves of `blocks` of them,
    /// and whose second has the high halves.
    #[inline(always)]
    fn regroup(self, a: Vector<Self>, b: Vector<Self>, _blocks: usize) -> [Vector<Self>; 2] {
        self.zip(a, b)
    }

    /// The inverse of `regroup`.
    #[inline(always)]
    fn ungroup(self, a: Vector<Self>, b: Vector<Self>, _blocks: usize) -> [Vector<Self>; 2] {
        self.unzip(a, b)
    }

    /// The encoded roots of those blocks, each in its block's lanes.
    #[inline(always)]
    fn roots_in_lanes(self, roots: &[u64]) -> Vector<Self> {
        self.simd().repeat(roots)
    }

    /// Integers that are loose as such, and below 2^52, to loose values. Only `Format::Half` reads the second vector; it takes the
    /// words' low halves.
    #[inline(always)]
    fn import(self, words: [Vector<Self>; 2]) -> Vector<Self> {
        words[0]
    }

    /// Tight values, to integers in `0..p`. Only `Format::Half` fills the second vector.
    #[inline(always)]
    fn export(self, a: Vector<Self>) -> [Vector<Self>; 2] {
        [self.settle(a); 2]
    }
}
