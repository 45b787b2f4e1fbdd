//! An equation's linear recurrence in a ring of residues. Its coefficients are evaluated, and divided by
//! the first, for a block of indices at a time; only a short sum for each term has to wait for the last.

use super::program::{Program, Recurrence};
use crate::scalars::Degrees;
use arrayvec::ArrayVec;
use core::array::from_fn;
use core::ops::Range;
use polymul_core::__private::{FastPaths, Mode, Progression, Sum, Term, view_mut};
use polymul_core::{Error, Ring, Workspace};

const BLOCK: usize = 512;

/// A row has at most this many weights.
const MAX_WEIGHTS: usize = 8;

/// A divisor `c (k + s)` is recognised up to this s.
const MAX_SHIFT: usize = 4;

/// Whether the recurrence is expected to beat the equation's products, and its rules if those are interpreted.
pub fn is_worthwhile(
    program: &Program,
    is_interpreted: bool,
    recurrence: &Recurrence,
    len: usize,
) -> bool {
    let products = program.product_count();
    let weights = recurrence.rows.iter().map(|row| row.weights.len());
    // Both are about nanoseconds for a term.
    let own = 4 + 2 * recurrence.rows.len() + weights.clone().sum::<usize>() / 4;
    let by_products = (products + 1) * 2 * (len.max(1).ilog2() as usize).saturating_sub(2);
    (if products > 0 {
        own < by_products
    } else {
        is_interpreted && own < 6 * program.main.rules.len()
    }) && recurrence.first < len / 4
        && weights.max() <= Some(MAX_WEIGHTS)
}

/// Completes `out`, whose first terms are in place, and whose others are 0 but at these degrees. Returns false if a
/// step's divisor is no unit.
pub fn extend<R: Ring>(
    ring: &R,
    recurrence: &Recurrence,
    scalars: &[R::Elem],
    degrees: Progression,
    out: &mut [R::Elem],
    workspace: &mut Workspace<R::Elem>,
) -> Result<bool, Error> {
    let steps = degrees.count_below(recurrence.first)..degrees.count_below(out.len());
    let stride = steps.len().clamp(1, BLOCK).next_multiple_of(8);
    // Linear factors need no powers.
    let power_count = recurrence
        .rows
        .iter()
        .map(|row| row.weights.len())
        .filter(|&len| len > 2)
        .max()
        .unwrap_or(0);
    let last_back = recurrence.rows.last().map_or(0, |row| row.back.saturating_sub(1));
    let last_irregular = recurrence.forcing.last().map_or(0, |own| own.degree).max(last_back);
    if degrees.period > 1 {
        out[recurrence.first..].fill(ring.zero());
    }
    workspace.with(
        ring,
        [power_count * stride, recurrence.rows.len() * stride],
        |[powers, factors], workspace| {
            let kept = if degrees.period == 1 {
                KeptDivisors::find(ring, recurrence, scalars, out.len())
            } else {
                None
            };
            let mut block =
                Block { ring, recurrence, scalars, powers, factors, stride, degrees, kept };
            view_mut(block.powers, 0, stride).fill(ring.one());
            for step in steps.clone().step_by(stride) {
                let count = stride.min(steps.end - step);
                block.degrees.first = degrees.first + step * degrees.period;
                if power_count > 0 {
                    block.fill_powers();
                }
                if !block.find_factors(count, workspace)? {
                    return Ok(false);
                }
                let irregular = block.degrees.count_below(last_irregular + 1).min(count);
                block.run(0..irregular, out);
                match recurrence.rows.len() {
                    2 => block.run_rows::<1>(irregular..count, out),
                    3 => block.run_rows::<2>(irregular..count, out),
                    4 => block.run_rows::<3>(irregular..count, out),
                    _ => block.run(irregular..count, out),
                }
            }
            Ok(true)
        },
    )
}

/// Minus the inverses of the first row's factor, as a multiple of those of the degrees that the ring keeps.
struct KeptDivisors<'a, E> {
    weight: E,
    /// By the step's index.
    inverses: &'a [E],
}

impl<'a, E> KeptDivisors<'a, E> {
    /// If the factor is `c (k + s)` for a small whole s, and the ring keeps enough inverses for `len` terms.
    fn find<R: Ring<Elem = E>>(
        ring: &'a R,
        recurrence: &Recurrence,
        scalars: &[E],
        len: usize,
    ) -> Option<Self>
    where
        E: PartialEq,
    {
        let [constant, slope] =
            <[usize; 2]>::try_from(recurrence.rows[0].weights).ok()?.map(|weight| &scalars[weight]);
        let shift =
            (0..=MAX_SHIFT).find(|&shift| ring.mul(slope, &ring.int(shift as i64)) == *constant)?;
        let [_, inverses] =
            ring.fast_paths().degrees(len + shift).filter(|_| recurrence.first + shift > 0)?;
        Some(Self { weight: ring.neg(&ring.inv(slope)?), inverses: &inverses[shift..] })
    }
}

/// Some steps of the recurrence.
struct Block<'a, R: Ring> {
    ring: &'a R,
    recurrence: &'a Recurrence<'a>,
    scalars: &'a [R::Elem],
    /// 1, k, k^2, ... for each step's index k; each list is `stride` long.
    powers: &'a mut [R::Elem],
    /// Minus the inverse of the first row's factor, and then each other row's times that and the radix.
    factors: &'a mut [R::Elem],
    stride: usize,
    degrees: Progression,
    kept: Option<KeptDivisors<'a, R::Elem>>,
}

impl<R: Ring> Block<'_, R> {
    fn fill_powers(&mut self) {
        let (indices, higher) = self.powers[self.stride..].split_at_mut(self.stride);
        Degrees::fill_progression(self.ring, indices, self.degrees);
        let mut previous = &*indices;
        for power in higher.chunks_mut(self.stride) {
            power.clone_from_slice(previous);
            self.ring.fast_paths().mul_each(power, indices);
            previous = power;
        }
    }

    /// Returns false if a divisor is no unit.
    fn find_factors(
        &mut self,
        count: usize,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<bool, Error> {
        let (ring, radix) = (self.ring, self.ring.fast_paths().radix());
        for (row, factors) in self.recurrence.rows.iter().zip(self.factors.chunks_mut(self.stride))
        {
            if let Some(KeptDivisors { weight, inverses }) =
                self.kept.as_ref().filter(|_| row.back == 0)
            {
                let term = Term { weight, values: inverses, start: self.degrees.first as isize };
                ring.fast_paths().combine(&mut factors[..count], &[term], Mode::Set);
                continue;
            }
            let scale = if row.back == 0 { ring.int(-1) } else { radix.clone() };
            let weights: ArrayVec<_, MAX_WEIGHTS> =
                row.weights.iter().map(|&weight| ring.mul(&self.scalars[weight], &scale)).collect();
            if weights.len() <= 2 {
                let [constant, slope] =
                    [0, 1].map(|power| weights.get(power).cloned().unwrap_or_else(|| ring.zero()));
                let [first, step] = [self.degrees.first, self.degrees.period]
                    .map(|index| ring.mul(&slope, &ring.int(index as i64)));
                ring.fast_paths().fill_progression(
                    &mut factors[..count],
                    &ring.add(&constant, &first),
                    &step,
                );
                continue;
            }
            let terms = weights
                .iter()
                .zip(self.powers.chunks(self.stride))
                .map(|(weight, values)| Term { weight, values, start: 0 });
            ring.fast_paths().combine(
                &mut factors[..count],
                &terms.collect::<ArrayVec<_, MAX_WEIGHTS>>(),
                Mode::Set,
            );
        }
        let (inverses, factors) = self.factors.split_at_mut(self.stride);
        if self.kept.is_none()
            && ring.fast_paths().invert_all(&mut inverses[..count], workspace)?.is_some()
        {
            return Ok(false);
        }
        factors
            .chunks_mut(self.stride)
            .for_each(|row| ring.fast_paths().mul_each(&mut row[..count], inverses));
        Ok(true)
    }

    /// `run` for N rows after the first, once each has its term and nothing is forced.
    fn run_rows<const N: usize>(&self, lanes: Range<usize>, out: &mut [R::Elem]) {
        let backs: [usize; N] = from_fn(|row| self.recurrence.rows[row + 1].back);
        let factors: [&[R::Elem]; N] =
            from_fn(|row| &self.factors[(row + 1) * self.stride..][..lanes.end]);
        for lane in lanes {
            let (index, mut sum) =
                (self.degrees.first + lane * self.degrees.period, Sum::new(self.ring));
            for row in (0..N).rev() {
                sum.add_product(&factors[row][lane], &out[index - backs[row]]);
            }
            out[index] = sum.finish_over_radix();
        }
    }

    fn run(&self, lanes: Range<usize>, out: &mut [R::Elem]) {
        let (ring, Recurrence { rows, forcing, .. }) = (self.ring, self.recurrence);
        let last_forced = forcing.last().map_or(0, |own| own.degree);
        for lane in lanes {
            let index = self.degrees.first + lane * self.degrees.period;
            let mut sum = Sum::new(ring);
            if index <= last_forced
                && let Some(own) = forcing.iter().find(|own| own.degree == index)
            {
                sum.add_product(
                    &ring.mul(&self.scalars[own.weight], &ring.fast_paths().radix()),
                    &self.factors[lane],
                );
            }
            // The newest term comes last, so that the others need not wait for it.
            for (at, row) in rows.iter().enumerate().skip(1).rev() {
                if let Some(earlier) = out.get(index.wrapping_sub(row.back)) {
                    sum.add_product(&self.factors[at * self.stride + lane], earlier);
                }
            }
            out[index] = sum.finish_over_radix();
        }
    }
}
