//! The choice of a route, and the refusal of a result that is too large.

use super::modular::Job;
use super::proof::Proof;
use super::recurrence::Recurrence;
use super::sample::Sample;
use alloc::vec;
use alloc::vec::Vec;
use polymul_core::__private::bignum::BigNumbers;
use polymul_core::__private::bignum::fraction::Fraction;
use polymul_core::__private::memory;
use polymul_core::Error;

/// Fewer terms than this are always found directly.
pub const SHORTEST: usize = 12;

/// A long series is first solved to shorter lengths, from about this one up.
const SHORTEST_SAMPLE: usize = 64;

/// One whose bound is this many bits is sampled from a few terms up, if its terms are wide.
const HUGE_BITS: f64 = 1e9;
const FEW_TERMS: usize = 4;

/// Each sample is two to this power longer than the last, which makes their cost a few hundredths.
const DOUBLINGS: u32 = 3;

/// A sample must have this many bits, or be the last, for a request to be refused on it.
const TELLING_BITS: f64 = 1e6;

/// A few terms of very wide numbers are quicker directly: the reductions and the cofactors are quadratic
/// in the width.
const MAX_BITS_PER_TERM: f64 = 1000.0;

/// The terms of each output.
pub type Outputs<E> = Vec<Vec<E>>;

/// The ways to one result.
pub struct Routes<'a, E> {
    pub big: &'a BigNumbers<E>,
    pub outputs: usize,
    pub recurrence: Option<Recurrence>,
    pub job: Option<Job<'a>>,
    pub direct: &'a mut dyn FnMut(usize) -> Result<Outputs<E>, Error>,
}

impl<E> Routes<'_, E> {
    /// `len` terms of each output.
    pub fn solve(mut self, len: usize) -> Result<Outputs<E>, Error> {
        let mut halvings = (len / SHORTEST_SAMPLE).max(1).ilog2() / DOUBLINGS * DOUBLINGS;
        let job = self.job.as_ref().filter(|_| self.recurrence.is_none() || halvings > 0);
        let proof = job.and_then(|job| Proof::new(&job.system, &job.inputs, len));
        let bound = |proof: &Proof| proof.numerator_bits(len) + proof.denominator_bits(len);
        let most_bits = proof.as_ref().map_or(f64::INFINITY, bound) * (self.outputs * len) as f64;
        let is_wide = proof
            .as_ref()
            .is_some_and(|proof| proof.numerator_bits(len) > MAX_BITS_PER_TERM * len as f64);
        if is_wide && most_bits >= HUGE_BITS {
            self.check_wide_terms(most_bits, len)?;
        }
        let proof =
            proof.as_ref().filter(|proof| (self.big.has_fractions || proof.is_whole()) && !is_wide);

        let mut tight = proof;
        while halvings > 0 {
            let sample = Sample::new(
                self.big,
                &self.by_best_route(tight, len >> halvings)?,
                len >> halvings,
            );
            let is_telling = sample.bits >= TELLING_BITS || halvings <= DOUBLINGS;
            self.check_room(
                if is_telling { sample.extrapolated_bits(len).min(most_bits) } else { 0.0 },
                len,
            )?;
            // A series that has been small so far may yet grow, so it is looked at again sooner.
            tight = proof.filter(|proof| !sample.is_far_below(proof));
            let is_in_doubt = self.recurrence.is_none() && proof.is_some() && tight.is_none();
            halvings = halvings.saturating_sub(if is_in_doubt { 1 } else { DOUBLINGS });
        }
        self.by_best_route(tight, len)
    }

    /// Terms that are wide from the start are found directly, where each product keeps a series as large as the result.
    /// The first sample that tells their growth decides.
    fn check_wide_terms(&mut self, most_bits: f64, len: usize) -> Result<(), Error> {
        let products = self
            .job
            .as_ref()
            .filter(|_| self.recurrence.is_none())
            .map_or(0, |job| job.system.product_count());
        let lens = core::iter::successors(Some(FEW_TERMS), |short| Some(2 * short));
        for short in lens.take_while(|&short| short <= SHORTEST_SAMPLE.min(len / 4)) {
            let sample = Sample::new(self.big, &self.by_best_route(None, short)?, short);
            if sample.bits >= TELLING_BITS {
                let bits = sample.extrapolated_bits(len).min(most_bits);
                return self.check_room(bits * (1 + products / self.outputs) as f64, len);
            }
        }
        Ok(())
    }

    fn check_room(&self, bits: f64, len: usize) -> Result<(), Error> {
        let elements = (self.outputs * len).saturating_mul(size_of::<E>());
        memory::check_available(elements.saturating_add((bits / 8.0) as usize))
    }

    fn by_best_route(&mut self, proof: Option<&Proof>, len: usize) -> Result<Outputs<E>, Error> {
        let mut found = None;
        if let Some(recurrence) = &self.recurrence {
            found = recurrence.solve(len, self.big.has_fractions)?.map(|terms| vec![terms]);
        }
        if let (None, Some(job), Some(proof)) = (&found, &self.job, proof) {
            found = job.solve(proof, len)?;
        }
        let in_ring = |terms: Vec<Fraction>| terms.into_iter().map(self.big.element).collect();
        match found.and_then(|outputs| outputs.into_iter().map(in_ring).collect()) {
            Some(outputs) => Ok(outputs),
            None => (self.direct)(len),
        }
    }
}
