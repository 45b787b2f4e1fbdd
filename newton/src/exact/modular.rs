//! A series modulo many primes, and its terms from their residues.

use super::proof::Proof;
use super::reduction::{Fractions, Integers};
use super::routes::Outputs;
use super::schedule::Schedule;
use super::system::System;
use alloc::vec::Vec;
use num_traits::Zero;
use polymul_core::__private::FastPaths;
use polymul_core::__private::bignum::fraction::Fraction;
use polymul_core::__private::bignum::{
    Denominator, FractionRef, Remainderer, TILE, working_primes,
};
use polymul_core::__private::memory::{self, Lazy};
use polymul_core::{Error, Ring, Workspace, Zp};

/// A term's residues are stored for this many primes at a time, which is a cache line.
const BATCH: usize = 8;

/// Solves modulo a prime, from the residues of the inputs. The outputs start as zeros.
pub type Modular<'a> = &'a (
        dyn Fn(&Zp, &[&[u64]], &mut [&mut [u64]], &mut Workspace<u64>) -> Result<(), Error> + Sync
    );

/// A computation that can be done modulo primes.
pub struct Job<'a> {
    /// Series, or any other lists of numbers.
    pub inputs: Vec<Vec<FractionRef<'a>>>,
    pub system: System,
    /// The constant term of each output.
    pub starts: Vec<Fraction>,
    pub modular: Modular<'a>,
}

impl Job<'_> {
    /// At least two terms of each output. `None` if there are not enough primes.
    pub(super) fn solve(
        &self,
        proof: &Proof,
        len: usize,
    ) -> Result<Option<Outputs<Fraction>>, Error> {
        let Some(schedule) = Schedule::new(proof, len)? else { return Ok(None) };
        let steps = schedule.step_values()?;
        let run = Run {
            modular: self.modular,
            inputs: self
                .inputs
                .iter()
                .map(|input| Fractions::new(input))
                .collect::<Result<_, _>>()?,
            steps: Integers::new(&memory::collect(steps.iter())?)?,
            schedule: &schedule,
            outputs: self.starts.len(),
            len,
        };
        let mut residues = run.residues()?;
        let mut outputs = Vec::new();
        for (start, residues) in self.starts.iter().zip(residues.chunks_mut(len)) {
            outputs.push(recover(&schedule, start, residues)?);
        }
        Ok(Some(outputs))
    }
}

struct Run<'a> {
    modular: Modular<'a>,
    inputs: Vec<Fractions>,
    steps: Integers,
    schedule: &'a Schedule,
    outputs: usize,
    len: usize,
}

impl Run<'_> {
    /// For each output and degree, what remaindering takes for `D_k y_k`. A term holds only the primes
    /// of its class, and none as long as it has been 0 modulo each.
    fn residues(&self) -> Result<Vec<Vec<u64>>, Error> {
        let mut terms = memory::filled(Vec::new(), self.outputs * self.len)?;
        let count = self.schedule.primes.len();
        let batch_len = BATCH.max(threads());
        for first in (0..count).step_by(batch_len) {
            let batch =
                for_each_prime(first..count.min(first + batch_len), |prime| self.modulo(prime))?;
            for class in self.schedule.classes.iter().filter(|class| class.primes > first) {
                let batch = &batch[..batch.len().min(class.primes - first)];
                let starts = (0..self.outputs).map(|output| output * self.len);
                for at in
                    starts.flat_map(|start| start + class.degrees.start..start + class.degrees.end)
                {
                    let term = &mut terms[at];
                    if term.is_empty() && batch.iter().all(|residues| residues[at] == 0) {
                        continue;
                    } else if term.is_empty() {
                        *term = memory::with_capacity(class.primes)?;
                        term.resize(first, 0);
                    }
                    term.extend(batch.iter().map(|residues| residues[at]));
                }
            }
        }
        Ok(terms)
    }

    /// All outputs, end to end, modulo the prime with this index.
    fn modulo(&self, index: usize) -> Result<Vec<u64>, Error> {
        let ring = ring_modulo(self.schedule.primes[index], self.len)?;
        let mut all = ring.fast_paths().zeros(self.outputs * self.len)?;
        ring.fast_paths().with_workspace(|workspace| {
            let inputs = self.inputs.iter().map(|input| input.modulo(&ring, workspace));
            let inputs: Vec<Vec<u64>> = inputs.collect::<Result<_, _>>()?;
            let inputs: Vec<&[u64]> = inputs.iter().map(Vec::as_slice).collect();
            let mut outputs: Vec<&mut [u64]> = all.chunks_mut(self.len).collect();
            (self.modular)(&ring, &inputs, &mut outputs, workspace)?;
            let factors = self.factors(&ring, index, workspace)?;
            outputs
                .iter_mut()
                .for_each(|output| ring.fast_paths().mul_each(&mut output[1..], &factors));
            Ok(())
        })?;
        Ok(all)
    }

    /// From degree 1 up, `D_k` over the product of the other primes of the term's class.
    fn factors(
        &self,
        ring: &Zp,
        index: usize,
        workspace: &mut Workspace<u64>,
    ) -> Result<Vec<u64>, Error> {
        let Schedule { primes, classes, .. } = self.schedule;
        let (mut cofactors, mut cofactor, mut included) =
            (memory::with_capacity(classes.len())?, 1, 0);
        for class in classes {
            for other in (included..class.primes).filter(|&other| other != index) {
                cofactor = ring.mul(&primes[other], &cofactor);
            }
            cofactors.push(cofactor);
            included = class.primes;
        }
        ring.fast_paths().invert_all(&mut cofactors, workspace)?;

        let mut factors = memory::with_capacity(self.len)?;
        for (class, &inverse) in classes.iter().zip(&cofactors) {
            factors.resize(class.degrees.end - 1, inverse);
        }
        let mut denominators = self.steps.modulo(ring)?;
        if !denominators.is_empty() {
            running_products(ring, &mut denominators);
            ring.fast_paths().mul_each(&mut factors, &denominators);
        }
        Ok(factors)
    }
}

/// For a short series, making the ring and its tables would cost more than the solving, so the first few are kept.
pub fn ring_modulo(prime: u64, len: usize) -> Result<Zp, Error> {
    const KEPT_RINGS: usize = 64;
    const LONGEST_ON_KEPT: usize = 512;
    static KEPT: [Lazy<Zp>; KEPT_RINGS] = [const { Lazy::new() }; KEPT_RINGS];
    match working_primes().zip(&KEPT).find(|&(own, _)| own == prime) {
        Some((_, kept)) if len <= LONGEST_ON_KEPT => kept.get_or_build(|| Zp::new(prime)).cloned(),
        _ => Zp::new(prime),
    }
}

/// Replaces each value by the product of all up to it. In pairs, only half the products wait for each other.
fn running_products(ring: &Zp, values: &mut [u64]) {
    let mut product = 1;
    for pair in values.chunks_mut(2) {
        if let [first, second] = pair {
            *second = ring.mul(&product, &ring.mul(first, second));
        }
        pair[0] = ring.mul(&product, &pair[0]);
        product = pair[pair.len() - 1];
    }
}

/// One output's terms. Their residues are freed on the way.
fn recover(
    schedule: &Schedule,
    start: &Fraction,
    residues: &mut [Vec<u64>],
) -> Result<Vec<Fraction>, Error> {
    let mut terms = memory::filled(Fraction::zero(), residues.len())?;
    terms[0] = start.clone();
    let (mut denominator, mut steps) = (Denominator::one(), schedule.steps.iter());
    let mut reached = 0;
    for class in &schedule.classes {
        let degrees: Vec<usize> =
            class.degrees.clone().filter(|&degree| !residues[degree].is_empty()).collect();
        if degrees.is_empty() {
            continue;
        }
        let mut remainderer = Remainderer::new(&schedule.primes[..class.primes])?;
        for degrees in degrees.chunks(TILE) {
            let tile: Vec<_> =
                degrees.iter().map(|&degree| core::mem::take(&mut residues[degree])).collect();
            remainderer.recover(&tile, &mut |lane, negative, numerator| {
                steps
                    .by_ref()
                    .take(degrees[lane] - reached)
                    .for_each(|step| denominator.multiply(step));
                reached = degrees[lane];
                terms[reached] = denominator.under(negative, numerator);
            })?;
        }
    }
    Ok(terms)
}

pub(super) fn threads() -> usize {
    #[cfg(feature = "parallel")]
    return rayon::current_num_threads();
    #[cfg(not(feature = "parallel"))]
    1
}

pub(super) fn for_each_prime<T: Send>(
    indices: core::ops::Range<usize>,
    solve: impl Fn(usize) -> Result<T, Error> + Send + Sync,
) -> Result<Vec<T>, Error> {
    #[cfg(feature = "parallel")]
    use rayon::iter::{IntoParallelIterator, ParallelIterator};
    #[cfg(feature = "parallel")]
    let indices = indices.into_par_iter();
    indices.map(solve).collect()
}
