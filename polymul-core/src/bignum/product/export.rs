//! Big coefficients out of the transform primes.

use super::Target;
use super::operand::Pieces;
use crate::Error;
use crate::bignum::limbs::{cofactor_digits, pack_digits, product_of, take_sign, to_digits};
use crate::isa::{Isa, Line};
use crate::kernels::{DIGIT_BITS, DigitTerm, Engine, ROW_LANES, Row};
use crate::memory::{self, Lazy};
use crate::ntt::{Basis, Plan};
use alloc::vec::Vec;
use arrayvec::ArrayVec;
use bytemuck::Zeroable;
use core::ops::Range;

/// Enough for two of the widest pieces, summed 2^64 times.
const MAX_PRIMES: usize = 27;

type Digits = [i64; ROW_LANES];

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
pub fn export(
    target: &mut Target<'_>,
    plan: &Plan<'_>,
    basis: &Basis,
    spectrum: &[Line],
    positions: Range<usize>,
    pieces: Pieces,
) -> Result<(), Error> {
    let (constants, count) = (remaindering_constants(basis)?, basis.primes.len());
    let mut rows = memory::filled(Row::zeroed(), count)?;
    let mut assembly = Assembly::new(target, pieces, count)?;
    for first in (positions.start / ROW_LANES * ROW_LANES..positions.end).step_by(ROW_LANES) {
        let digits =
            recover(&mut rows, basis, constants, plan.residues(spectrum, first..first + ROW_LANES));
        let lanes = positions.start.saturating_sub(first)..ROW_LANES.min(positions.end - first);
        if pieces.stride == 1 {
            assembly.add_coefficients(digits, lanes);
        } else {
            assembly.add_pieces(digits, lanes);
        }
    }
    Ok(())
}

/// The digits of a row of integers; the top one has the sign.
fn recover<'a, 'b>(
    rows: &'a mut [Row],
    basis: &Basis,
    constants: &[u64],
    residues: impl Iterator<Item = &'b [u64]> + Clone,
) -> &'a [Digits] {
    let (engine, mut overshoot) =
        (Engine { isa: Isa::selected(), constants: None }, [Row::zeroed()]);
    basis.signed_overshoot(engine, bytemuck::cast_slice_mut(&mut overshoot), residues.clone());
    let columns =
        residues.map(|column| -> &[Row] { bytemuck::cast_slice(column) }).chain([&overshoot[..]]);
    let mut terms = ArrayVec::<_, { MAX_PRIMES + 1 }>::new();
    terms.extend(
        columns
            .zip(constants.chunks(rows.len()))
            .map(|(rows, constant)| DigitTerm { rows, constant }),
    );
    engine.digit_sums(rows, &terms);

    let digits: &mut [Digits] = bytemuck::cast_slice_mut(rows);
    for top in digits.last_mut().into_iter().flatten() {
        *top = *top << (64 - DIGIT_BITS) >> (64 - DIGIT_BITS);
    }
    digits
}

/// The coefficients, as they are put together from their pieces.
struct Assembly<'a, 'b> {
    target: &'a mut Target<'b>,
    pieces: Pieces,
    /// How many coefficients are done, and how many pieces of the next.
    done: usize,
    pieces_done: usize,
    digits: Vec<i64>,
    limbs: Vec<u64>,
}

impl<'a, 'b> Assembly<'a, 'b> {
    fn new(target: &'a mut Target<'b>, pieces: Pieces, primes: usize) -> Result<Self, Error> {
        let digits = memory::filled(0, (pieces.stride - 1) * pieces.digits + primes)?;
        let limbs = memory::filled(0, (digits.len() + 2).max(primes * ROW_LANES))?;
        Ok(Self { target, pieces, done: 0, pieces_done: 0, digits, limbs })
    }

    /// Each lane is a whole coefficient, and has no carries to make.
    fn add_coefficients(&mut self, rows: &[Digits], lanes: Range<usize>) {
        const DIGIT: usize = DIGIT_BITS as usize;
        let len = (rows.len() * DIGIT).div_ceil(64);
        for limb in 0..len {
            let (first, skipped) = (64 * limb / DIGIT, 64 * limb % DIGIT);
            let mut words = rows[first].map(|digit| digit >> skipped);
            for (row, shift) in rows[first + 1..].iter().zip((DIGIT - skipped..64).step_by(DIGIT)) {
                words.iter_mut().zip(row).for_each(|(word, digit)| *word |= digit << shift);
            }
            self.limbs[limb..]
                .iter_mut()
                .step_by(len)
                .zip(words)
                .for_each(|(out, word)| *out = word as u64);
        }
        // All are written before any is read back in halves, which would wait for the store.
        let mut signs = [false; ROW_LANES];
        signs
            .iter_mut()
            .zip(self.limbs.chunks_exact_mut(len))
            .for_each(|(sign, sum)| *sign = take_sign(sum));
        for lane in lanes {
            self.target.put_signed(self.done, signs[lane], &self.limbs[lane * len..][..len]);
            self.done += 1;
        }
    }

    fn add_pieces(&mut self, rows: &[Digits], mut lanes: Range<usize>) {
        while !lanes.is_empty() {
            let count = lanes.len().min(self.pieces.stride - self.pieces_done);
            for (digit, row) in rows.iter().enumerate() {
                let sums = self.digits[self.pieces_done * self.pieces.digits + digit..].iter_mut();
                sums.step_by(self.pieces.digits)
                    .zip(&row[lanes.start..][..count])
                    .for_each(|(sum, own)| *sum += own);
            }
            (lanes.start, self.pieces_done) = (lanes.start + count, self.pieces_done + count);
            if self.pieces_done == self.pieces.stride {
                let len = pack_digits(&mut self.limbs, self.digits.iter_mut().map(core::mem::take));
                self.target.put(self.done, &mut self.limbs[..len]);
                (self.done, self.pieces_done) = (self.done + 1, 0);
            }
        }
    }
}
