//! How each node responds when `x^k` is added to one unknown, to first order, for a run of k at once.

use super::Problem;
use super::form::sum_or_zero;
use super::program::Operation;
use crate::scalars::{Degrees, scalar_power};
use alloc::vec::Vec;
use core::ops::Range;
use polymul_core::__private::{FastPaths, Mode, Term, memory};
use polymul_core::{Error, Ring, Workspace};

/// The response's terms from degree `k + front` on, as far as they are known. Each is a row, with an entry
/// for each k.
pub struct Tangent<E> {
    pub front: isize,
    rows: Vec<E>,
    lanes: usize,
}

impl<E> Tangent<E> {
    /// The first offset whose term is not known.
    pub fn end(&self) -> isize {
        self.front + (self.rows.len() / self.lanes) as isize
    }

    /// The term at an offset below the end; it is empty if it lies before the front.
    pub fn row(&self, offset: isize) -> &[E] {
        usize::try_from(offset - self.front)
            .map_or(&[], |at| &self.rows[at * self.lanes..][..self.lanes])
    }

    fn end_at(&mut self, offset: isize) {
        self.rows.truncate((offset - self.front).max(0) as usize * self.lanes);
    }
}

/// For each node; `None` if it does not respond, or only at about twice the degree.
pub type Tangents<E> = Vec<Option<Tangent<E>>>;

pub struct Perturbation<'a, R: Ring> {
    pub problem: &'a Problem<'a, R>,
    /// The terms of each node that are certain.
    pub heads: &'a [Vec<R::Elem>],
    pub indices: Range<usize>,
    /// No more terms of a response than this are computed.
    pub width: usize,
}

/// `weight * x^shift * tangent`.
#[derive(Clone)]
struct Addend<'a, E> {
    weight: &'a E,
    shift: isize,
    tangent: &'a Tangent<E>,
}

impl<R: Ring> Perturbation<'_, R> {
    pub fn of(
        &self,
        unknown: usize,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<Tangents<R::Elem>, Error> {
        let Problem { ring, program, .. } = *self.problem;
        let mut tangents: Tangents<R::Elem> = memory::with_capacity(program.nodes.len())?;
        for (node, step) in program.nodes.iter().enumerate() {
            let responds = step.operation.inputs().any(|input| tangents[input.node].is_some());
            let tangent = if node == unknown {
                let mut unit = self.zeros(0, isize::MAX)?;
                unit.rows[..self.indices.len()].fill(ring.one());
                Some(unit)
            } else if responds && !step.operation.is_stretched() {
                Some(self.respond(node, &step.operation, &tangents, workspace)?)
            } else {
                None
            };
            tangents.push(tangent);
        }
        Ok(tangents)
    }

    fn respond(
        &self,
        node: usize,
        operation: &Operation,
        tangents: &Tangents<R::Elem>,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<Tangent<R::Elem>, Error> {
        let Problem { ring, scalars, .. } = *self.problem;
        let (one, minus_one, heads) = (ring.one(), ring.int(-1), self.heads);
        let weighted =
            |weight, of: usize| Some(Addend { weight, shift: 0, tangent: tangents[of].as_ref()? });
        let copy = |weight, of: usize| self.sum(weighted(weight, of).into_iter());
        let times = |of: usize, by: usize| {
            tangents[of].as_ref().map(|own| self.times(own, &heads[by])).transpose()
        };
        match *operation {
            Operation::Sum(parts) => self.sum(parts.iter().filter_map(|part| {
                Some(Addend {
                    shift: part.shift as isize,
                    ..weighted(&scalars[part.weight], part.node?)?
                })
            })),
            Operation::Product(a, b) => {
                let parts = [times(a, b)?, times(b, a)?];
                self.sum(parts.iter().flatten().map(|tangent| Addend {
                    weight: &one,
                    shift: 0,
                    tangent,
                }))
            }
            Operation::Quotient(a, b) => {
                let through_b = times(b, node)?;
                let through_b = through_b.iter().map(|tangent| Addend {
                    weight: &minus_one,
                    shift: 0,
                    tangent,
                });
                Ok(self.over(self.sum(through_b.chain(weighted(&one, a)))?, &heads[b]))
            }
            Operation::Sqrt(a) => {
                let twice = memory::collect(heads[node].iter().map(|term| ring.add(term, term)))?;
                Ok(self.over(copy(&one, a)?, &twice))
            }
            Operation::Growth { rate, partner, negated, .. } => {
                let exponent = self.over_degrees(
                    copy(if negated { &minus_one } else { &one }, rate)?,
                    workspace,
                )?;
                self.times(&exponent, &heads[partner])
            }
            Operation::Theta(of) | Operation::Derivative(of) => {
                let mut tangent = self.times_each(copy(&one, of)?, |factors, first| {
                    Degrees::fill(ring, factors, first)
                })?;
                tangent.front -= isize::from(matches!(operation, Operation::Derivative(_)));
                Ok(tangent)
            }
            Operation::InverseTheta { of, .. } => self.over_degrees(copy(&one, of)?, workspace),
            Operation::Scaled { of, factor, .. } => {
                self.times_each(copy(&one, of)?, |powers, first| {
                    let mut power = scalar_power(ring, &scalars[factor], first as u64);
                    for out in powers {
                        let next = ring.mul(&power, &scalars[factor]);
                        *out = core::mem::replace(&mut power, next);
                    }
                })
            }
            Operation::OverPowers { of, .. } => copy(&one, of),
            Operation::Unknown | Operation::Series(_) => self.zeros(0, 0),
        }
    }

    fn zeros(&self, front: isize, end: isize) -> Result<Tangent<R::Elem>, Error> {
        let (count, lanes) =
            (end.saturating_sub(front).clamp(0, self.width as isize) as usize, self.indices.len());
        Ok(Tangent { front, rows: memory::filled(self.problem.ring.zero(), count * lanes)?, lanes })
    }

    /// In floats, what cancels is made 0.
    fn sum<'b>(
        &self,
        addends: impl Iterator<Item = Addend<'b, R::Elem>> + Clone,
    ) -> Result<Tangent<R::Elem>, Error>
    where
        R::Elem: 'b,
    {
        let ring = self.problem.ring;
        let front = addends.clone().map(|own| own.tangent.front + own.shift).min().unwrap_or(0);
        let mut sum = self.zeros(
            front,
            addends.clone().map(|own| own.tangent.end() + own.shift).min().unwrap_or(0),
        )?;
        for Addend { weight, shift, tangent } in addends {
            let skipped = ((tangent.front + shift - front) as usize).saturating_mul(sum.lanes);
            let Some(out) = sum.rows.get_mut(skipped..) else { continue };
            if ring.is_exact() {
                ring.fast_paths().combine(
                    out,
                    &[Term { weight, values: &tangent.rows, start: 0 }],
                    Mode::Add,
                );
            } else {
                out.iter_mut()
                    .zip(&tangent.rows)
                    .for_each(|(out, own)| *out = sum_or_zero(ring, out, &ring.mul(weight, own)));
            }
        }
        Ok(sum)
    }

    fn times(
        &self,
        tangent: &Tangent<R::Elem>,
        head: &[R::Elem],
    ) -> Result<Tangent<R::Elem>, Error> {
        let addends = (0..).zip(head).take(self.width).map(|(shift, weight)| Addend {
            weight,
            shift,
            tangent,
        });
        let mut product = if head.is_empty() {
            self.zeros(tangent.front, tangent.front)?
        } else {
            self.sum(addends)?
        };
        product.end_at(tangent.front + head.len() as isize);
        Ok(product)
    }

    /// The response ends where a division fails.
    fn over(&self, mut tangent: Tangent<R::Elem>, head: &[R::Elem]) -> Tangent<R::Elem> {
        let (ring, lanes) = (self.problem.ring, tangent.lanes);
        let inverse = head.first().and_then(|lead| ring.inv(lead));
        tangent.end_at(tangent.front + head.len() as isize);
        for at in 0..tangent.rows.len() {
            let earlier = (1..=at / lanes)
                .map(|back| ring.mul(&head[back], &tangent.rows[at - back * lanes]));
            let rest = earlier.fold(tangent.rows[at].clone(), |rest, own| ring.sub(&rest, &own));
            match inverse
                .as_ref()
                .map(|inverse| ring.mul(&rest, inverse))
                .or_else(|| ring.div(&rest, &head[0]))
            {
                Some(quotient) => tangent.rows[at] = quotient,
                None => {
                    tangent.rows.truncate(at / lanes * lanes);
                    break;
                }
            }
        }
        tangent
    }

    /// `fill` gives the factors for the degrees from one on. A term of negative degree is 0 already.
    fn times_each(
        &self,
        mut tangent: Tangent<R::Elem>,
        fill: impl Fn(&mut [R::Elem], usize),
    ) -> Result<Tangent<R::Elem>, Error> {
        let mut factors = memory::filled(self.problem.ring.zero(), tangent.lanes)?;
        for (first, row) in (self.indices.start as isize + tangent.front..)
            .zip(tangent.rows.chunks_mut(factors.len()))
        {
            let skipped = row.len().min((-first).max(0) as usize);
            fill(&mut factors[skipped..], first.max(0) as usize);
            self.problem.ring.fast_paths().mul_each(row, &factors);
        }
        Ok(tangent)
    }

    /// The response ends where a division fails.
    fn over_degrees(
        &self,
        mut tangent: Tangent<R::Elem>,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<Tangent<R::Elem>, Error> {
        let (ring, mut rows_done) = (self.problem.ring, 0);
        let mut factors = memory::filled(ring.zero(), tangent.lanes)?;
        for (first, row) in (self.indices.start as isize + tangent.front..)
            .zip(tangent.rows.chunks_mut(factors.len()))
        {
            let Ok(first @ 1..) = usize::try_from(first) else { break };
            Degrees::fill(ring, &mut factors, first);
            if ring.fast_paths().invert_all(&mut factors, workspace)?.is_none() {
                ring.fast_paths().mul_each(row, &factors);
            } else {
                let divide = |(degree, own): (usize, &mut R::Elem)| {
                    ring.div(own, &ring.int(degree as i64)).map(|quotient| *own = quotient)
                };
                if (first..).zip(row).try_for_each(divide).is_none() {
                    break;
                }
            }
            rows_done += 1;
        }
        tangent.end_at(tangent.front + rows_done);
        Ok(tangent)
    }
}
