//! The block lengths of an online product.
//!
//! A pair of terms belongs to the level whose band holds the smaller of their two degrees; if one
//! factor is known in advance, that factor's degree. A level's band runs from its block length to
//! the next level's, so whenever a block of results is about to start, every term that the level's
//! pairs need for it is already in.

use crate::poly_ring::PolyRing;
use arrayvec::ArrayVec;
use polymul_core::__private::memory::MAX_TERMS;
use polymul_core::__private::{FastPaths, Plan, Transform};
use polymul_core::{Error, Multiplier, Ring};

/// The first level's block: the pairs with a term from within it are summed one by one.
pub const NEAR: usize = 16;

/// The most blocks in the band of a level that is transformed.
const RADIX: usize = 16;

/// Among residues the first level's band ends here at the latest. Modulo 2, each strip packs all of it anew.
const WIDEST_FIRST_BAND: usize = 512;

pub struct Level<'a, E> {
    pub block: usize,
    /// The degrees that the level takes.
    pub band: core::ops::Range<usize>,
    /// With a transform, each block is transformed once and its products are pointwise (van der
    /// Hoeven, "New algorithms for relaxed multiplication"). Without, they are middle products.
    pub transform: Option<Transform<'a, E>>,
}

pub type Levels<'a, E> = ArrayVec<Level<'a, E>, { usize::BITS as usize }>;

/// Appends the levels for results of at most `limit` terms that sum up to `pairs` products each.
pub fn push_levels<'a, R: Ring, K: Multiplier>(
    levels: &mut Levels<'a, R::Elem>,
    polys: PolyRing<'a, R, K>,
    limit: usize,
    pairs: usize,
) -> Result<(), Error> {
    let ring = polys.ring;
    let first_transformed = (ring.fast_paths().thresholds().transform / 3)
        .clamp(Plan::MIN_LEN, MAX_TERMS)
        .next_power_of_two();
    // Middle products take over where the kernel starts to beat schoolbook.
    let first_scheme =
        polys.kernel.base_len(ring).max(2 * NEAR).checked_next_power_of_two().unwrap_or(usize::MAX);
    let first_long_block = if K::ALLOWS_TRANSFORMS && ring.fast_paths().embedding().is_some() {
        first_scheme.min(first_transformed).min(WIDEST_FIRST_BAND)
    } else {
        first_scheme
    };
    let mut block = NEAR;
    loop {
        let transformed = K::ALLOWS_TRANSFORMS && block >= first_transformed;
        let transform = transformed
            .then(|| Transform::new(ring, 2 * block, block.saturating_mul(4 * RADIX * pairs)))
            .transpose()?
            .flatten();
        let next = match transform {
            Some(_) => block.saturating_mul(RADIX),
            None if block == NEAR => first_long_block,
            None => block.saturating_mul(2),
        };
        // A last level with fewer than two blocks would not pay for itself.
        let last = next >= limit.div_ceil(2);
        levels.push(Level {
            block,
            band: if block == NEAR { 1 } else { block }..if last { limit } else { next },
            transform,
        });
        if last {
            return Ok(());
        }
        block = next;
    }
}

impl<E> Level<'_, E> {
    /// The band's end, in blocks.
    pub fn blocks(&self) -> usize {
        self.band.end.div_ceil(self.block)
    }

    /// Where a block's spectrum is kept: those of the band for good, and later ones in a ring, for as
    /// long as they can meet a block of the band.
    pub fn slot(&self, index: usize) -> usize {
        let blocks = self.blocks();
        if index < blocks { index } else { blocks + index % blocks }
    }
}
