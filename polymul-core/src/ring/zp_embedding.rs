//! `Zp`'s way into the transform primes and back.

use super::Zp;
use super::on_words::WordRing;
use crate::Error;
use crate::algebra::NttEmbedding;
use crate::isa::{Line, Word, words, words_mut};
use crate::kernels::{MAX_COLUMNS, Recovery};
use crate::ntt::{Basis, MAX_FOR_SMALL_PRIME, Plan, Prime, for_chunks};
use crate::operations::Mode;
use arrayvec::ArrayVec;

impl<E: Word> NttEmbedding<E> for Zp {
    fn plan(&self, log_len: u32, terms: usize) -> Result<Option<Plan<'_>>, Error> {
        self.plan_words(log_len, terms)
    }

    fn longest_direct_period(&self) -> Option<usize> {
        self.direct.as_deref().map(|prime| 1 << prime.max_log_len())
    }

    fn import(&self, plan: &Plan<'_>, spectrum: &mut [Line], delay: usize, values: &[E]) {
        plan.import(spectrum, delay, words(values), self.arithmetic());
    }

    fn export(&self, plan: &Plan<'_>, spectrum: &[Line], lo: usize, out: &mut [E], mode: Mode) {
        self.export_words(plan, spectrum, lo, words_mut(out), mode);
    }
}

impl Zp {
    #[inline]
    fn plan_words(&self, log_len: u32, terms: usize) -> Result<Option<Plan<'_>>, Error> {
        let isa = self.engine().isa;
        if let Some(plan) =
            self.direct.as_deref().and_then(|prime| Plan::direct(isa, prime, log_len))
        {
            return Ok(Some(plan));
        }
        let largest = u128::from(self.modulus() - 1).pow(2);
        if largest.saturating_mul(terms as u128) < Prime::SMALL.into()
            && let Some(plan) = Plan::direct(isa, Prime::small()?, log_len)
        {
            return Ok(Some(plan));
        }
        let bits = largest
            .checked_mul(terms as u128)
            .map_or_else(|| 64 + bit_len(((largest >> 64) + 1) * terms as u128), bit_len);
        // Remaindering divides by the power of two that lifts the small prime, whose lanes are halves on little-endian targets.
        if self.modulus() % 2 == 1
            && self.modulus() <= MAX_FOR_SMALL_PRIME
            && cfg!(target_endian = "little")
            && let Some(plan) = Basis::covering_with_small(bits)?
                .and_then(|basis| Plan::shared(isa, basis, log_len))
        {
            return Ok(Some(plan));
        }
        Ok(Basis::covering(bits)?.and_then(|basis| Plan::shared(isa, basis, log_len)))
    }

    fn export_words(
        &self,
        plan: &Plan<'_>,
        spectrum: &[Line],
        lo: usize,
        out: &mut [u64],
        mode: Mode,
    ) {
        let Some(basis) = plan.basis() else {
            return plan.export(spectrum, lo, out, self.arithmetic(), mode);
        };
        let (modulus, count) = (self.arithmetic(), basis.primes.len());
        let mut weights: ArrayVec<u64, { MAX_COLUMNS + 1 }> =
            (0..=count).map(|index| basis.cofactor(index, modulus)).collect();
        weights[count] = modulus.sub(0, weights[count]);
        if let lift @ 1.. = Basis::lift(basis.primes[count - 1].modulus()) {
            weights[count - 1] =
                self.constants.reduce_over_radix(0, u128::from(weights[count - 1]) << (64 - lift));
        }
        for_chunks([out], &|start, [out]| {
            let columns: ArrayVec<_, MAX_COLUMNS> =
                plan.residues(spectrum, lo + start..lo + start + out.len()).collect();
            self.engine().recover(
                out,
                &Recovery { columns: &columns, weights: &weights, shortfall: basis.shortfall },
                mode,
            );
        });
    }
}

fn bit_len(value: u128) -> u32 {
    u128::BITS - value.leading_zeros()
}
