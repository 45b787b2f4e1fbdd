//! By the transform, modulo several primes.
//!
//! Each coefficient is cut into pieces, which makes it a polynomial in a second variable, and Kronecker's
//! substitution lays those end to end. Narrow coefficients are a single piece. Wider pieces waste less of
//! each prime, but their conversion is quadratic, so the width that is cheapest is searched for.

use super::Target;
use super::export::export;
use super::import::import;
use super::operand::{Operand, Pieces, Sizes};
use crate::Error;
use crate::algebra::with_kept_workspace;
use crate::isa::Isa;
use crate::kernels::{DIGIT_BITS, ROW_LANES};
use crate::memory;
use crate::ntt::{Basis, Plan, Spectrum, Times};
use core::ops::Range;

/// No layout costs less than this.
pub const LEAST_COST: f64 = 1200.0;

/// The widest piece, in the kernels' digits.
const MAX_PIECE_DIGITS: usize = 12;

/// How the coefficients are cut, and the transform that multiplies them.
#[derive(Debug)]
pub struct Layout {
    pieces: Pieces,
    /// The bits of a sum of products of pieces, with its sign.
    sum_bits: u32,
    /// The positions that the transform must keep apart.
    len: usize,
    spectrum: Spectrum,
    /// In units of about two nanoseconds, fitted with eight lanes.
    pub cost: f64,
}

impl Layout {
    /// For the coefficients in `range`.
    pub fn cheapest(a: &Sizes, b: &Sizes, range: Range<usize>) -> Self {
        let widest = a.widest_bits.max(b.widest_bits).div_ceil(DIGIT_BITS as usize);
        let slowness = 8.0 / Isa::selected().lanes() as f64;
        let with = |digits: usize| Self::new(a, b, range.clone(), digits, slowness);
        let others = (2..=widest.min(MAX_PIECE_DIGITS)).map(with);
        others.fold(with(1), |best, other| if other.cost < best.cost { other } else { best })
    }

    fn new(a: &Sizes, b: &Sizes, range: Range<usize>, piece_digits: usize, slowness: f64) -> Self {
        let piece_bits = piece_digits * DIGIT_BITS as usize;
        let [of_a, of_b] = [a, b].map(|sizes| sizes.widest_bits.div_ceil(piece_bits).max(1));
        let stride = of_a + of_b - 1;
        let pairs = a.nonzero.min(b.nonzero).saturating_mul(of_a.min(of_b));
        let factor_bits = a.widest_bits.min(piece_bits) + b.widest_bits.min(piece_bits);
        let sum_bits = factor_bits as u32 + (usize::BITS - pairs.leading_zeros()) + 1;

        // What wraps around must miss the range.
        let total = a.len + b.len - 1;
        let apart = range.end.max(total - range.start).max(a.len).max(b.len);
        let whole = total.saturating_mul(stride);
        let (len, spectrum) = match apart.saturating_mul(stride).checked_next_power_of_two() {
            Some(period) if period <= whole => (period, Spectrum::Cyclic),
            _ => (whole, Spectrum::Product(whole)),
        };

        let (primes, points) = (f64::from(sum_bits / 50 + 1), len.max(Plan::MIN_LEN) as f64);
        let transforms = 0.15 * slowness * primes * points * f64::from(len.max(256).ilog2());
        let digit_work = 0.055 * (slowness * slowness).min(12.0) * primes;
        let imported = ((a.len + b.len) as f64) * stride as f64 * (piece_digits + 2) as f64;
        let exported = range.len() as f64 * stride as f64 * (primes + 1.0);
        let conversions = (imported + exported) * (0.85 + digit_work);
        let cost = LEAST_COST + 120.0 * primes + transforms + conversions;
        Self { pieces: Pieces { digits: piece_digits, stride }, sum_bits, len, spectrum, cost }
    }
}

/// `b` is `None` for a square.
pub fn multiply(
    target: &mut Target<'_>,
    a: &Operand,
    b: Option<&Operand>,
    layout: &Layout,
) -> Result<(), Error> {
    let period = layout.len.max(Plan::MIN_LEN).checked_next_power_of_two();
    let (basis, period) =
        Basis::covering(layout.sum_bits)?.zip(period).ok_or_else(memory::out_of_memory)?;
    let plan =
        Plan::shared(Isa::selected(), basis, period.ilog2()).ok_or_else(memory::out_of_memory)?;
    let plan = plan.with_spectrum(layout.spectrum);
    let positions =
        target.lo * layout.pieces.stride..(target.lo + target.out.len()) * layout.pieces.stride;
    let rows = positions.start / ROW_LANES * ROW_LANES..positions.end.next_multiple_of(ROW_LANES);
    let lens = [plan.lines(), if b.is_some() { plan.lines() } else { 0 }];
    with_kept_workspace::<u64, _>(|workspace| {
        workspace.with_lines(lens, |[result, other], _| {
            let len_a = import(&plan, result, a, layout.pieces)?;
            let len_b = b.map(|b| import(&plan, other, b, layout.pieces)).transpose()?;
            // Prime by prime, all three transforms are on memory that is in the cache.
            for (index, result) in result.chunks_mut(plan.part_lines()).enumerate() {
                let plan = plan.for_primes(index..index + 1);
                let mut times = Times::Itself;
                if let Some(len_b) = len_b {
                    let other = &mut other[index * plan.lines()..][..plan.lines()];
                    plan.forward(other, len_b, false)?;
                    times = Times::Other(&*other);
                }
                plan.forward(result, len_a, false)?;
                plan.inverse(result, times, rows.clone())?;
            }
            export(target, &plan, basis, result, positions, layout.pieces)
        })
    })
}
