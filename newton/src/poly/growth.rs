//! Over big numbers, a far power or term can be larger than any memory. It is refused while it is still small.

use polymul_core::{Error, Ring};

/// Refuses `terms` if they are on their way to more memory than there is, after so many more doublings of their bits.
#[cfg(feature = "bigint")]
pub fn check_growth<R: Ring>(ring: &R, terms: &[R::Elem], doublings: usize) -> Result<(), Error> {
    use polymul_core::__private::bignum::{BigTower, FractionRef};
    use polymul_core::__private::{FastPaths, memory};

    /// From this size, a number that has come by squarings doubles with each.
    const STEADY_BITS: u64 = 1 << 16;

    let Some(tower) = ring.fast_paths().big_tower() else { return Ok(()) };
    let mut coordinates = alloc::vec::Vec::new();
    tower.push_coordinates(terms, &mut coordinates);
    let bits = |own: &FractionRef<'_>| {
        own.numerator.bits() + own.denominator.map_or(0, num_bigint::BigInt::bits)
    };
    if coordinates.iter().all(|own| bits(own) < STEADY_BITS) {
        return Ok(());
    }
    let bytes =
        usize::try_from(coordinates.iter().map(bits).sum::<u64>() / 8).unwrap_or(usize::MAX);
    memory::check_total(bytes.saturating_mul(2usize.saturating_pow(doublings.min(64) as u32)))
}

/// Other numbers are of unknown size.
#[cfg(not(feature = "bigint"))]
pub fn check_growth<R: Ring>(_: &R, _: &[R::Elem], _: usize) -> Result<(), Error> {
    Ok(())
}
