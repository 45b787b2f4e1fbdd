//! By the transform, modulo several primes.
//!
//! Each coefficient is cut into pieces, which makes it a polynomial in a second variable, and Kronecker's
//! substitution lays those end to end. Narrow coefficients are a single piece. Wider pieces waste less of
//! each prime, but their conversion is quadratic, so the width that is cheapest is searched for.

use super::Target;
use super::operand::{Operand, Sizes};
use crate::Error;
use crate::algebra::with_kept_workspace;
use crate::bignum::crt::{cofactor_digits, product_of};
use crate::bignum::limbs::{bits_at, pack_digits, to_digits};
use crate::isa::{Isa, Line};
use crate::kernels::{DIGIT_BITS, DigitTerm, Engine, ROW_LANES, Row};
use crate::memory::{self, Lazy};
use crate::ntt::{Basis, IMPORT_DIGIT_BITS, Plan, Spectrum, Times};
use alloc::vec::Vec;
use arrayvec::ArrayVec;
use bytemuck::Zeroable;
use core::ops::Range;

/// No layout costs less than this.
pub const LEAST_COST: f64 = 2500.0;

/// The widest piece, in the kernels' digits.
const MAX_PIECE_DIGITS: usize = 12;

/// Enough for two such pieces, summed 2^64 times.
const MAX_PRIMES: usize = 27;

/// Pieces are imported this many at a time.
const CHUNK: usize = 128;

/// How the coefficients are cut, and the transform that multiplies them.
#[derive(Debug)]
pub struct Layout {
    piece_digits: usize,
    /// The positions of the transform from one coefficient to the next.
    stride: usize,
    /// The bits of a sum of products of pieces, with its sign.
    sum_bits: u32,
    /// The positions that the transform must keep apart.
    len: usize,
    spectrum: Spectrum,
    /// In nanoseconds, as measured with eight lanes.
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
        let transforms = 0.11 * slowness * primes * points * f64::from(len.max(256).ilog2());
        let digit_work = 0.04 * (slowness * slowness).min(12.0) * primes;
        let imported = ((a.len + b.len) as f64) * stride as f64 * (piece_digits + 2) as f64;
        let exported = range.len() as f64 * stride as f64 * (primes + 1.0);
        let conversions = (imported + exported) * (0.6 + digit_work);
        let cost = LEAST_COST + 300.0 * primes + transforms + conversions;
        Self { piece_digits, stride, sum_bits, len, spectrum, cost }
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
    let positions = target.lo * layout.stride..(target.lo + target.out.len()) * layout.stride;
    let rows = positions.start / ROW_LANES * ROW_LANES..positions.end.next_multiple_of(ROW_LANES);
    let lens = [plan.lines(), if b.is_some() { plan.lines() } else { 0 }];
    with_kept_workspace::<u64, _>(|workspace| {
        workspace.with_lines(lens, |[result, other], _| {
            let len_a = import(&plan, result, a, layout)?;
            let len_b = b.map(|b| import(&plan, other, b, layout)).transpose()?;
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
            export(target, &plan, basis, result, positions, layout)
        })
    })
}

/// Loads the pieces, each with the sign of its coefficient, and returns how many positions they fill.
///
/// A negative piece of w bits goes in as its complement, and a last column adds `1 - 2^w` to that.
fn import(
    plan: &Plan<'_>,
    spectrum: &mut [Line],
    operand: &Operand,
    layout: &Layout,
) -> Result<usize, Error> {
    const DIGIT: usize = IMPORT_DIGIT_BITS as usize;
    let piece_bits = layout.piece_digits * DIGIT_BITS as usize;
    let Sizes { len: terms, widest_bits, .. } = operand.sizes;
    let (width, pieces) =
        (piece_bits.min(widest_bits).max(1), widest_bits.div_ceil(piece_bits).max(1));
    let digits = width.div_ceil(DIGIT);
    let columns = digits + usize::from(operand.has_negatives);
    let weights = plan.column_weights(columns, |prime, column| match column < digits {
        true => prime.pow(2, (column * DIGIT) as u64),
        false => prime.sub(1, prime.pow(2, width as u64)),
    });

    let len = (terms - 1) * layout.stride + pieces;
    let mut buffer = memory::filled(0, columns * CHUNK)?;
    for start in (0..len).step_by(CHUNK) {
        let count = CHUNK.min((len - start).next_multiple_of(8));
        let buffer = &mut buffer[..columns * count];
        buffer.fill(0);
        for degree in start / layout.stride..terms.min((start + count).div_ceil(layout.stride)) {
            let (term, first) = (operand.term(degree), degree * layout.stride);
            let flip = u64::from(term.negative).wrapping_neg();
            for position in first.max(start)..(first + pieces).min(start + count) {
                let (lane, lowest) = (position - start, (position - first) * piece_bits);
                for digit in 0..digits {
                    let mask = (1 << DIGIT.min(width - digit * DIGIT)) - 1;
                    let bits = bits_at(term.limbs, lowest + digit * DIGIT);
                    buffer[digit * count + lane] = (bits ^ flip) & mask;
                }
                if let Some(sign) = buffer.get_mut(digits * count + lane) {
                    *sign = flip & 1;
                }
            }
        }
        plan.import_digits(spectrum, start, buffer, &weights);
    }
    Ok(len)
}

/// The digits of each `P/p_i`, and then of `-P`, modulo as many digits as there are primes.
fn remaindering_constants(basis: &Basis) -> Result<&'static [u64], Error> {
    static CONSTANTS: [Lazy<Vec<u64>>; MAX_PRIMES] = [const { Lazy::new() }; MAX_PRIMES];
    let count = basis.primes.len();
    let constants = CONSTANTS[count - 1].get_or_build(|| {
        let primes = memory::collect(basis.primes.iter().map(|prime| prime.modulus().value))?;
        let mut product = product_of(&primes);
        let mut constants = cofactor_digits(&primes, &product, count);
        product.resize(count, 0);
        product.iter_mut().for_each(|limb| *limb = !*limb);
        // P is odd, so the 1 that completes its negation does not carry.
        product[0] += 1;
        constants.extend(to_digits(&product, count));
        Ok(constants)
    });
    Ok(constants?)
}

/// Recovers the signed sum at each position, and adds up each coefficient's at their offsets.
fn export(
    target: &mut Target<'_>,
    plan: &Plan<'_>,
    basis: &Basis,
    spectrum: &[Line],
    positions: Range<usize>,
    layout: &Layout,
) -> Result<(), Error> {
    let (engine, count) = (Engine { isa: Isa::selected(), constants: None }, basis.primes.len());
    let constants = remaindering_constants(basis)?;
    let mut digits = memory::filled(0i64, (layout.stride - 1) * layout.piece_digits + count)?;
    let mut sum = memory::filled(0, digits.len() + 2)?;
    let mut recovered = memory::filled(Row::zeroed(), count)?;
    let (mut index, mut piece) = (0, 0);
    for first in (positions.start / ROW_LANES * ROW_LANES..positions.end).step_by(ROW_LANES) {
        let (residues, mut overshoot) =
            (plan.residues(spectrum, first..first + ROW_LANES), [Row::zeroed()]);
        basis.signed_overshoot(engine, bytemuck::cast_slice_mut(&mut overshoot), residues.clone());
        let columns = residues
            .map(|column| -> &[Row] { bytemuck::cast_slice(column) })
            .chain([&overshoot[..]]);
        let terms: ArrayVec<_, { MAX_PRIMES + 1 }> = columns
            .zip(constants.chunks(count))
            .map(|(rows, constant)| DigitTerm { rows, constant })
            .collect();
        engine.digit_sums(&mut recovered, &terms);

        let rows: &mut [[i64; ROW_LANES]] = bytemuck::cast_slice_mut(&mut recovered);
        rows[count - 1]
            .iter_mut()
            .for_each(|top| *top = *top << (64 - DIGIT_BITS) >> (64 - DIGIT_BITS));
        for lane in positions.start.saturating_sub(first)..ROW_LANES.min(positions.end - first) {
            let len = if layout.stride == 1 {
                pack_digits(&mut sum, rows.iter().map(|row| row[lane]))
            } else {
                let at_offset = &mut digits[piece * layout.piece_digits..];
                at_offset.iter_mut().zip(&*rows).for_each(|(digit, row)| *digit += row[lane]);
                piece += 1;
                if piece < layout.stride {
                    continue;
                }
                pack_digits(&mut sum, digits.iter_mut().map(core::mem::take))
            };
            target.put(index, &mut sum[..len]);
            (index, piece) = (index + 1, 0);
        }
    }
    Ok(())
}
