//! An equation's linear recurrence in a ring of residues. Its coefficients are evaluated, and divided by
//! the first, for a block of indices at a time; only a short sum for each term has to wait for the last.

use super::program::{Program, Recurrence};
use polymul_core::__private::{FastPaths, Mode, Sum, Term};
use polymul_core::{Error, Ring, Workspace};

const BLOCK: usize = 256;

/// A row has at most this many weights.
const MAX_WEIGHTS: usize = 8;

/// Whether the recurrence is expected to beat the equation's products.
pub fn is_worthwhile(program: &Program, recurrence: &Recurrence, len: usize) -> bool {
    let sums = program.main.convolutions.sums.iter().chain(program.known.convolutions.sums);
    let products: usize = sums.map(|pairs| pairs.len()).sum();
    let weights = recurrence.rows.iter().map(|row| row.weights.len());
    // Both are about nanoseconds for a term.
    let own = 6 + 2 * recurrence.rows.len() + weights.clone().sum::<usize>() / 4;
    let by_products = (products + 1) * 2 * (len.max(1).ilog2() as usize).saturating_sub(5);
    products > 0
        && own < by_products
        && recurrence.first < len / 4
        && weights.max() <= Some(MAX_WEIGHTS)
}

/// Completes `out`, whose first terms are in place. Returns false if a step's divisor is no unit.
pub fn extend<R: Ring>(
    ring: &R,
    recurrence: &Recurrence,
    scalars: &[R::Elem],
    out: &mut [R::Elem],
    workspace: &mut Workspace<R::Elem>,
) -> Result<bool, Error> {
    let power_count = recurrence.rows.iter().map(|row| row.weights.len()).fold(2, usize::max);
    let lens = [power_count * BLOCK, recurrence.rows.len() * BLOCK];
    workspace.with(ring, lens, |[powers, factors], workspace| {
        let mut forcing =
            recurrence.forcing.iter().skip_while(|own| own.degree < recurrence.first).peekable();
        for start in (recurrence.first..out.len()).step_by(BLOCK) {
            let count = BLOCK.min(out.len() - start);
            fill_powers(ring, powers, start);
            for (index, (row, factors)) in
                recurrence.rows.iter().zip(factors.chunks_mut(BLOCK)).enumerate()
            {
                let terms = row.weights.iter().zip(powers.chunks(BLOCK));
                let terms = terms.map(|(&weight, values)| Term {
                    weight: &scalars[weight],
                    values,
                    start: 0,
                });
                let terms: arrayvec::ArrayVec<_, MAX_WEIGHTS> = terms.collect();
                factors.fill(ring.zero());
                ring.fast_paths().combine(
                    &mut factors[..count],
                    &terms,
                    if index == 0 { Mode::Sub } else { Mode::Add },
                );
            }
            let (inverses, factors) = factors.split_at_mut(BLOCK);
            if ring.fast_paths().invert_all(&mut inverses[..count], workspace)?.is_some() {
                return Ok(false);
            }
            factors
                .chunks_mut(BLOCK)
                .for_each(|row| ring.fast_paths().mul_each(&mut row[..count], inverses));

            for (lane, index) in (start..start + count).enumerate() {
                let mut sum = Sum::new(ring);
                if let Some(own) = forcing.next_if(|own| own.degree == index) {
                    sum.add_product(&scalars[own.weight], &inverses[lane]);
                }
                // The newest term comes last, so that the others need not wait for it.
                for (at, row) in recurrence.rows[1..].iter().enumerate().rev() {
                    if let Some(earlier) = index.checked_sub(row.back) {
                        sum.add_product(&factors[at * BLOCK + lane], &out[earlier]);
                    }
                }
                out[index] = sum.finish();
            }
        }
        Ok(true)
    })
}

/// A block each of 1, k, k^2, ..., for k from `start` on.
fn fill_powers<R: Ring>(ring: &R, powers: &mut [R::Elem], start: usize) {
    let (ones, powers) = powers.split_at_mut(BLOCK);
    let (indices, higher) = powers.split_at_mut(BLOCK);
    ones.fill(ring.one());
    crate::scalars::Degrees::fill(ring, indices, start);
    let mut previous = &*indices;
    for power in higher.chunks_mut(BLOCK) {
        power.clone_from_slice(previous);
        ring.fast_paths().mul_each(power, indices);
        previous = power;
    }
}
