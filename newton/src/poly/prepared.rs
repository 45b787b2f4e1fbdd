//! Arithmetic modulo a polynomial that is prepared for many reductions.

use super::arithmetic::{copied, fold, reversed, trim, whole};
use super::growth::check_growth;
use super::shared::{Kept, Shape, Shared, Usage};
use crate::poly_ring::PolyRing;
use crate::scalars::Divisor;
use alloc::vec::Vec;
use polymul_core::__private::{FastPaths, Fastest, Mode, ProductRange, memory, view};
use polymul_core::{Error, Multiplier, Ring, Workspace};

/// A quotient of up to this many terms is not worth the kept transforms.
const SHORT_QUOTIENT: usize = 16;

/// A polynomial m of a degree n of at least 1.
pub struct Prepared<'a, R: Ring> {
    ring: &'a R,
    modulus: &'a [R::Elem],
    /// The quotient of `x^(2n - 2)` by m.
    reciprocal: Spectrum<'a, R>,
    /// m, folded to the period if there is one.
    folded: Spectrum<'a, R>,
}

struct Spectrum<'a, R: Ring> {
    shared: &'a Shared<'a, R>,
    kept: &'a Kept<'a, R::Elem>,
}

/// Lends `body` the modulus, prepared. `lead` is its leading coefficient.
pub fn with_prepared<R: Ring, T>(
    ring: &R,
    modulus: &[R::Elem],
    lead: &Divisor<R::Elem>,
    workspace: &mut Workspace<R::Elem>,
    body: impl FnOnce(&Prepared<'_, R>, &mut Workspace<R::Elem>) -> Result<T, Error>,
) -> Result<T, Error> {
    let degree = modulus.len() - 1;
    let mut reciprocal = ring.fast_paths().zeros((degree - 1).max(1))?;
    PolyRing { ring, kernel: &Fastest }.invert(
        &mut reciprocal,
        &reversed(ring, modulus)?,
        lead,
        workspace,
    )?;
    reciprocal.reverse();
    // Without a transform the two are short products, at half the cost of whole ones.
    let for_quotient = Shared::whole(
        ring,
        Shape { len: 2 * reciprocal.len() - 1, thickness: degree / 2, usage: Usage::Singly },
    )?;
    let for_remainder =
        Shared::cyclic(ring, Shape { len: degree, thickness: degree, usage: Usage::Singly })?;
    let mut folded =
        ring.fast_paths().zeros(modulus.len().min(for_remainder.period().unwrap_or(usize::MAX)))?;
    fold(ring, &mut folded, modulus, Mode::Set);
    for_quotient.keep([&reciprocal], workspace, |[reciprocal], workspace| {
        for_remainder.keep([&folded], workspace, |[folded], workspace| {
            let reciprocal = Spectrum { shared: &for_quotient, kept: reciprocal };
            body(
                &Prepared {
                    ring,
                    modulus,
                    reciprocal,
                    folded: Spectrum { shared: &for_remainder, kept: folded },
                },
                workspace,
            )
        })
    })
}

impl<R: Ring> Prepared<'_, R> {
    /// The residue of a product of two residues.
    pub fn multiply(
        &self,
        product: ProductRange<'_, R::Elem>,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<Vec<R::Elem>, Error> {
        let (ring, degree, mut terms) =
            (self.ring, self.modulus.len() - 1, whole(self.ring, product, workspace)?);
        if terms.len() <= degree {
            return Ok(terms);
        }
        let (low, high) = terms.split_at_mut(degree);
        workspace.with(ring, [high.len()], |[quotient], workspace| {
            let Self { reciprocal, folded, .. } = self;
            if high.len() <= SHORT_QUOTIENT {
                Fastest.compute(
                    ring,
                    quotient,
                    ProductRange::of(high, reciprocal.kept.terms, degree - 2),
                    Mode::Set,
                    workspace,
                )?;
                return Fastest.compute(
                    ring,
                    low,
                    ProductRange::of(quotient, self.modulus, 0),
                    Mode::Sub,
                    workspace,
                );
            }
            reciprocal.shared.times(
                quotient,
                degree - 2,
                high,
                reciprocal.kept,
                Mode::Set,
                workspace,
            )?;
            if let Some(period) = folded.shared.period() {
                ring.fast_paths().update(low, view(high, period - degree, degree), Mode::Add);
            }
            folded.shared.times(low, 0, quotient, folded.kept, Mode::Sub, workspace)
        })?;
        terms.truncate(degree);
        Ok(trim(ring, terms))
    }

    /// A power of a residue, by sliding windows. The exponent's words run from the lowest up.
    pub fn pow(
        &self,
        base: &[R::Elem],
        exponent: &[u64],
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<Vec<R::Elem>, Error> {
        let bit = |index: usize| (exponent[index / 64] >> (index % 64) & 1) as usize;
        let mut bits_left =
            (0..64 * exponent.len()).rfind(|&index| bit(index) == 1).map_or(0, |top| top + 1);
        let window = if base.len() <= SHORT_QUOTIENT { 1 } else { window_for(bits_left) };
        let (odd_powers, mut power) =
            (self.odd_powers(base, window, workspace)?, copied(&[self.ring.one()])?);
        while bits_left > 0 {
            let lowest = match bit(bits_left - 1) {
                0 => None,
                _ => (bits_left.saturating_sub(window)..bits_left).find(|&index| bit(index) == 1),
            };
            let taken = lowest.unwrap_or(bits_left - 1)..bits_left;
            for bit in taken.clone().rev() {
                check_growth(self.ring, &power, bit + 1)?;
                power = self.multiply(ProductRange::square(&power, 0), workspace)?;
            }
            bits_left = taken.start;
            if lowest.is_some() {
                let digit = taken.rev().fold(0, |digit, index| 2 * digit + bit(index));
                power =
                    self.multiply(ProductRange::of(&power, &odd_powers[digit / 2], 0), workspace)?;
            }
        }
        Ok(power)
    }

    /// Those below `2^window`.
    fn odd_powers(
        &self,
        base: &[R::Elem],
        window: usize,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<Vec<Vec<R::Elem>>, Error> {
        let mut powers = memory::with_capacity(1 << (window - 1))?;
        powers.push(copied(base)?);
        if window > 1 {
            let square = self.multiply(ProductRange::square(base, 0), workspace)?;
            for index in 1..1 << (window - 1) {
                powers.push(
                    self.multiply(ProductRange::of(&powers[index - 1], &square, 0), workspace)?,
                );
            }
        }
        Ok(powers)
    }
}

/// The width that takes the fewest products, for a typical exponent of so many bits.
fn window_for(bits: usize) -> usize {
    match bits {
        ..=12 => 1,
        13..=24 => 2,
        25..=80 => 3,
        81..=240 => 4,
        _ => 5,
    }
}
