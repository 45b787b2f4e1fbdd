//! `Zp`'s way into the transform primes and back.

use super::Zp;
use crate::algebra::Residues;
use crate::ntt::{Basis, Plan, for_chunks};
use crate::simd::{Line, Mode, WordTerm};
use arrayvec::ArrayVec;

/// Coefficients are recovered this many at a time, within the first-level cache.
const CHUNK: usize = 512;

/// A product of two words, summed 2^64 times, needs no more.
const MAX_PRIMES: usize = 4;

impl Residues<u64> for Zp {
    fn plan(&self, log_len: u32, terms: usize) -> Option<Plan<'_>> {
        let isa = self.engine().isa;
        self.direct.as_deref().and_then(|prime| Plan::direct(isa, prime, log_len)).or_else(|| {
            let largest = u128::from(self.modulus() - 1).pow(2);
            let bits = largest
                .checked_mul(terms as u128)
                .map_or_else(|| 64 + bit_len(((largest >> 64) + 1) * terms as u128), bit_len);
            Plan::shared(isa, Basis::covering(bits)?, log_len)
        })
    }

    fn longest_direct_period(&self) -> Option<usize> {
        self.direct.as_deref().map(|prime| 1 << prime.max_log_len())
    }

    fn import(&self, plan: &Plan<'_>, spectrum: &mut [Line], delay: usize, values: &[u64]) {
        plan.import(spectrum, delay, values, self.arithmetic());
    }

    fn export(&self, plan: &Plan<'_>, spectrum: &[Line], lo: usize, out: &mut [u64], mode: Mode) {
        let Some(basis) = plan.basis() else { return plan.export(spectrum, lo, out, mode) };
        let (modulus, count) = (self.arithmetic(), basis.primes.len());
        let mut weights: ArrayVec<u64, { MAX_PRIMES + 1 }> =
            (0..=count).map(|index| basis.cofactor(index, modulus)).collect();
        weights[count] = modulus.sub(0, weights[count]);
        for_chunks([out], &|start, [out]| {
            let mut overshoot = [0; CHUNK];
            for (first, out) in (lo + start..).step_by(CHUNK).zip(out.chunks_mut(CHUNK)) {
                let residues = plan.residues(spectrum, first..first + out.len());
                basis.overshoot(self.engine(), &mut overshoot[..out.len()], residues.clone());
                let columns = residues.map(|column| -> &[u64] { column }).chain([&overshoot[..]]);
                let terms = columns.zip(&weights).map(|(values, &weight)| WordTerm {
                    weight,
                    values,
                    start: 0,
                });
                self.engine().combine(out, terms, 1 << 50, mode);
            }
        });
    }
}

fn bit_len(value: u128) -> u32 {
    u128::BITS - value.leading_zeros()
}
