//! `BigZp`'s way into the transform primes and back. Both ways are a matrix times a column of digits,
//! done for a vector of coefficients at a time.

use super::{BigElem, BigZp};
use crate::Error;
use crate::algebra::{NttEmbedding, Ring};
use crate::bignum::limbs::bits_at;
use crate::isa::{Isa, Line};
use crate::kernels::{DIGIT_BITS, DigitMatrix, Engine};
use crate::ntt::{Basis, IMPORT_DIGIT_BITS, Plan, for_chunks};
use crate::operations::Mode;
use alloc::vec::Vec;
use arrayvec::ArrayVec;
use num_bigint::BigUint;

/// A sum may have up to two to this power products; one basis then serves every length.
const TERM_BITS: u32 = 34;

/// The words of digits that are on the stack at a time.
const BUFFER: usize = 2048;

/// A chunk of coefficients is a multiple of this, so that it is whole vectors.
const CHUNK_STEP: usize = 8;

pub struct Conversion {
    isa: Isa,
    basis: &'static Basis,
    /// For each prime, the weight of each digit on the way in.
    digit_weights: Vec<u64>,
    /// On the way out: `P / p_i` for each prime and then `-P`, all over R, modulo m.
    cofactors: DigitMatrix,
}

impl Conversion {
    pub fn new(modulus: &BigUint, radix: &BigUint, isa: Isa) -> Option<Self> {
        let bits = u32::try_from(modulus.bits()).ok()?;
        let basis = Basis::covering(bits.checked_mul(2)?.checked_add(TERM_BITS)?).ok()??;
        let product: BigUint = basis.primes.iter().map(|prime| prime.modulus().value).product();
        let scale = radix.modinv(modulus)? << DigitMatrix::SHIFT;
        let cofactors = basis
            .primes
            .iter()
            .map(|prime| &product / prime.modulus().value)
            .chain([modulus - &product % modulus]);
        let cofactors: Vec<Vec<u64>> =
            cofactors.map(|cofactor| (cofactor * &scale % modulus).to_u64_digits()).collect();
        let digits = |words: &[u64]| {
            (0..=bits / DIGIT_BITS)
                .map(|digit| bits_at(words, (digit * DIGIT_BITS) as usize))
                .collect::<Vec<_>>()
        };
        Some(Self {
            isa,
            basis,
            digit_weights: Plan::shared(isa, basis, Plan::MIN_LEN.ilog2())?
                .column_weights(bits.div_ceil(IMPORT_DIGIT_BITS) as usize, |prime, digit| {
                    prime.pow(2, u64::from(IMPORT_DIGIT_BITS) * digit as u64)
                }),
            cofactors: DigitMatrix::new(
                &cofactors.iter().map(|cofactor| digits(cofactor)).collect::<Vec<_>>(),
                &digits(&modulus.to_u64_digits()),
            ),
        })
    }
}

fn chunk_len(digits: usize) -> usize {
    BUFFER / digits / CHUNK_STEP * CHUNK_STEP
}

impl<const LIMBS: usize> NttEmbedding<BigElem<LIMBS>> for BigZp<LIMBS> {
    fn plan(&self, log_len: u32, terms: usize) -> Result<Option<Plan<'_>>, Error> {
        let conversion = self.conversion.as_deref().filter(|_| terms as u64 <= 1 << TERM_BITS);
        Ok(conversion
            .and_then(|conversion| Plan::shared(conversion.isa, conversion.basis, log_len)))
    }

    fn imports_together(&self) -> bool {
        true
    }

    fn import(
        &self,
        plan: &Plan<'_>,
        spectrum: &mut [Line],
        delay: usize,
        values: &[BigElem<LIMBS>],
    ) {
        let Some(conversion) = &self.conversion else { return };
        let (digits, len) = (
            conversion.digit_weights.len() / plan.prime_count(),
            (delay + values.len()).next_multiple_of(CHUNK_STEP),
        );
        let mut buffer = [0; BUFFER];
        for start in (0..len).step_by(chunk_len(digits)) {
            let count = chunk_len(digits).min(len - start);
            for (index, degree) in (start..start + count).enumerate() {
                let limbs = degree
                    .checked_sub(delay)
                    .and_then(|at| values.get(at))
                    .map_or([0; LIMBS], |value| value.0);
                // The constant bound lets the loop unroll, with its shifts known.
                for digit in (0..(64 * LIMBS).div_ceil(IMPORT_DIGIT_BITS as usize))
                    .take_while(|&digit| digit < digits)
                {
                    buffer[digit * count + index] =
                        bits_at(&limbs, digit * IMPORT_DIGIT_BITS as usize)
                            & ((1 << IMPORT_DIGIT_BITS) - 1);
                }
            }
            plan.import_digits(
                spectrum,
                start,
                &buffer[..digits * count],
                &conversion.digit_weights,
            );
        }
    }

    fn export(
        &self,
        plan: &Plan<'_>,
        spectrum: &[Line],
        lo: usize,
        out: &mut [BigElem<LIMBS>],
        mode: Mode,
    ) {
        let Some(Conversion { isa, basis, cofactors, .. }) = self.conversion.as_deref() else {
            return;
        };
        let (engine, digits) = (Engine { isa: *isa, constants: None }, cofactors.digits());
        let chunk = chunk_len(digits + 1);
        for_chunks([out], &|start, [out]| {
            let mut buffer = [0; BUFFER];
            for (first, out) in (lo + start..).step_by(chunk).zip(out.chunks_mut(chunk)) {
                let (count, residues) =
                    (out.len(), plan.residues(spectrum, first..first + out.len()));
                let (overshoot, result) = buffer[..(digits + 1) * count].split_at_mut(count);
                basis.overshoot(engine, overshoot, residues.clone());
                let columns: ArrayVec<&[u64], { DigitMatrix::MAX_COLUMNS }> =
                    residues.map(|column| -> &[u64] { column }).chain([&*overshoot]).collect();
                engine.digit_product(result, cofactors, &columns);
                for (index, out) in out.iter_mut().enumerate() {
                    let value = self.join_digits(|digit| {
                        if digit < digits { result[digit * count + index] } else { 0 }
                    });
                    *out = match mode {
                        Mode::Set => value,
                        Mode::Add => self.add(out, &value),
                        Mode::Sub => self.sub(out, &value),
                    };
                }
            }
        });
    }
}

impl<const LIMBS: usize> BigZp<LIMBS> {
    /// The residue of a number below 2m, given by its digits.
    #[inline(always)]
    fn join_digits(&self, digit: impl Fn(usize) -> u64) -> BigElem<LIMBS> {
        let word = |index: usize| {
            let (first, skip) =
                (64 * index / DIGIT_BITS as usize, (64 * index % DIGIT_BITS as usize) as u32);
            let third = digit(first + 2).checked_shl(2 * DIGIT_BITS - skip).unwrap_or(0);
            digit(first) >> skip | digit(first + 1) << (DIGIT_BITS - skip) | third
        };
        BigElem(self.arithmetic.settle(core::array::from_fn(word), word(LIMBS) != 0))
    }
}
