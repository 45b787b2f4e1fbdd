//! One term of one node, from the terms before it.

use super::program::{General, Operation, Part, Start, Step, Weight};
use crate::scalars::{Divisor, Elementary};
use alloc::borrow::Cow;
use alloc::vec::Vec;
use core::ops::Range;
use polymul_core::__private::{FastPaths, Sum, errors, memory};
use polymul_core::{Error, Ring};

/// Gives a function's value, or the error that names this place.
pub type Evaluate<R> =
    fn(&R, Elementary, &<R as Ring>::Elem, &str) -> Result<<R as Ring>::Elem, Error>;

/// What a node keeps beside its terms.
pub struct Memo<E> {
    /// By degree: a convolution's pairs of degrees above `head`, or a sum over powers without its first.
    /// Past its end, the sum is made in full.
    pub far: Vec<E>,
    pub head: usize,
    /// The constant term of a divisor.
    lead: Option<Divisor<E>>,
    /// Whether it is a sum whose weights are all 1 or -1.
    has_only_signs: bool,
    /// Those of a substitution's factor.
    powers: Vec<E>,
}

pub struct Terms<'a, R: Ring> {
    pub ring: &'a R,
    pub program: &'a General<'a>,
    pub scalars: &'a [R::Elem],
    /// The caller sets those of the unknowns and of the arguments.
    pub series: Vec<Vec<R::Elem>>,
    pub memos: Vec<Memo<R::Elem>>,
    /// Those of the degrees, as far as the ring has them.
    pub inverses: Cow<'a, [R::Elem]>,
    /// The first terms of each node, if they are known.
    heads: &'a [Vec<R::Elem>],
    evaluate: Evaluate<R>,
}

impl<'a, R: Ring> Terms<'a, R> {
    /// With room for `len` terms of each node.
    pub fn new(
        ring: &'a R,
        program: &'a General<'a>,
        scalars: &'a [R::Elem],
        evaluate: Evaluate<R>,
        len: usize,
    ) -> Result<Self, Error> {
        memory::check_total(
            len.saturating_mul(program.nodes.len()).saturating_mul(size_of::<R::Elem>()),
        )?;
        let mut series = memory::with_capacity(program.nodes.len())?;
        for _ in program.nodes {
            series.push(ring.fast_paths().zeros(len)?);
        }
        let signs = [ring.one(), ring.int(-1)];
        let is_sign = |part: &Part| signs.contains(&scalars[part.weight]);
        let memo = |step: &Step| {
            let has_only_signs =
                matches!(step.operation, Operation::Sum(parts) if parts.iter().all(is_sign));
            Memo { far: Vec::new(), head: 0, lead: None, has_only_signs, powers: Vec::new() }
        };
        let memos = memory::collect(program.nodes.iter().map(memo))?;
        Ok(Self {
            ring,
            program,
            scalars,
            series,
            memos,
            inverses: Cow::Borrowed(&[]),
            heads: &[],
            evaluate,
        })
    }

    /// A substitution reads its operand at a degree that the first steps have not come to, and a root modulo a
    /// prime must be the image of the exact one.
    pub fn start_from(&mut self, heads: &'a [Vec<R::Elem>]) {
        for (series, head) in self.series.iter_mut().zip(heads) {
            series.iter_mut().zip(head).for_each(|(term, own)| term.clone_from(own));
        }
        self.heads = heads;
    }

    #[inline(always)]
    pub fn compute(&mut self, node: usize, degree: usize) -> Result<(), Error> {
        let (ring, step) = (self.ring, &self.program.nodes[node]);
        let at = |node: usize| &self.series[node][degree];
        let term = match step.operation {
            Operation::Unknown | Operation::Series(_) => return Ok(()),
            Operation::Sum(parts) if self.memos[node].has_only_signs => {
                self.signed_sum(parts, degree)
            }
            Operation::Sum(parts) => {
                let mut sum = Sum::new(ring);
                for part in parts {
                    match (part.node, degree.checked_sub(part.shift)) {
                        (Some(node), Some(at)) => {
                            sum.add_product(&self.scalars[part.weight], &self.series[node][at])
                        }
                        (None, Some(0)) => sum.add(&self.scalars[part.weight]),
                        _ => {}
                    }
                }
                sum.finish()
            }
            Operation::Product(a, b) => self.convolution(node, [a, b], degree, 0..degree + 1),
            Operation::Derivative(of) => {
                ring.mul(&self.series[of][degree + 1], &ring.int(degree as i64 + 1))
            }
            Operation::Theta(of) => ring.mul(at(of), &ring.int(degree as i64)),
            Operation::Scaled { of, factor, power } => {
                self.scaled(node, of, factor, power, degree)?
            }
            _ if degree == 0 => self.start(node, step)?,
            Operation::Quotient(a, b) => self.over_lead(
                node,
                at(a),
                self.convolution(node, [b, node], degree, 1..degree + 1),
            )?,
            Operation::Sqrt(a) => {
                self.over_lead(node, at(a), self.convolution(node, [node; 2], degree, 1..degree))?
            }
            Operation::Growth { rate, partner, negated, .. } => {
                let term = self.over_degree(
                    &self.convolution(node, [rate, partner], degree, 1..degree + 1),
                    degree,
                )?;
                if negated { ring.neg(&term) } else { term }
            }
            Operation::InverseTheta { of, .. } => self.over_degree(at(of), degree)?,
            Operation::OverPowers { of, weight } => match self.memos[node].far.get(degree) {
                Some(far) => ring.add(at(of), far),
                None => self.over_divisors(of, weight, degree),
            },
        };
        self.series[node][degree] = term;
        Ok(())
    }

    /// It takes no reduction to wait for.
    #[inline(always)]
    fn signed_sum(&self, parts: &[Part], degree: usize) -> R::Elem {
        let (ring, one, mut sum) = (self.ring, self.ring.one(), self.ring.zero());
        for part in parts {
            let term = match (part.node, degree.checked_sub(part.shift)) {
                (Some(node), Some(at)) => &self.series[node][at],
                (None, Some(0)) => &one,
                _ => continue,
            };
            sum = if self.scalars[part.weight] == one {
                ring.add(&sum, term)
            } else {
                ring.sub(&sum, term)
            };
        }
        sum
    }

    /// The constant term of a node that is defined by its later ones.
    #[cold]
    fn start(&mut self, node: usize, step: &Step) -> Result<R::Elem, Error> {
        let (ring, place) = (self.ring, step.place);
        let value = |start: Start| match self.heads.get(node).and_then(|head| head.first()) {
            Some(known) => Ok(known.clone()),
            None => (self.evaluate)(ring, start.function, &self.series[start.of][0], place),
        };
        let divisor = |value: &R::Elem| {
            Divisor::new(
                ring,
                value,
                &format_args!("at the start, the value that `{place}` divides by"),
            )
        };
        let (start, lead) = match step.operation {
            Operation::Quotient(a, b) => {
                let lead = divisor(&self.series[b][0])?;
                (lead.divide(ring, self.series[a][0].clone())?, Some(lead))
            }
            Operation::Sqrt(of) => {
                let root = value(Start { function: Elementary::Root(2), of })?;
                let lead = divisor(&ring.add(&root, &root))?;
                (root, Some(lead))
            }
            Operation::Growth { start: Some(start), .. }
            | Operation::InverseTheta { start: Some(start), .. } => (value(start)?, None),
            Operation::Growth { .. } => (ring.one(), None),
            _ => (ring.zero(), None),
        };
        self.memos[node].lead = lead;
        Ok(start)
    }

    /// The sum of `a[j] * b[degree - j]` over `rows`, which leaves out at most the first and the last.
    #[inline(always)]
    fn convolution(
        &self,
        node: usize,
        [a, b]: [usize; 2],
        degree: usize,
        rows: Range<usize>,
    ) -> R::Elem {
        let (Memo { far, head, .. }, mut sum) = (&self.memos[node], Sum::new(self.ring));
        let (a, b) = (&self.series[a], &self.series[b]);
        let head = *head;
        let Some(far) = far.get(degree).filter(|_| degree > 2 * head) else {
            return whole_convolution(self.ring, a, b, degree, rows);
        };
        sum.add(far);
        for row in rows.start..head + 1 {
            sum.add_product(&a[row], &b[degree - row]);
        }
        for row in degree - head..rows.end {
            sum.add_product(&a[row], &b[degree - row]);
        }
        sum.finish()
    }

    #[inline]
    fn over_lead(&self, node: usize, term: &R::Elem, earlier: R::Elem) -> Result<R::Elem, Error> {
        let lead = self.memos[node].lead.as_ref().ok_or(Error::DivisionByZero)?;
        lead.divide(self.ring, self.ring.sub(term, &earlier))
    }

    /// The caller completes the number of terms in the error.
    #[inline(always)]
    fn over_degree(&self, value: &R::Elem, degree: usize) -> Result<R::Elem, Error> {
        if let Some(inverse) = self.inverses.get(degree) {
            return Ok(self.ring.mul(value, inverse));
        }
        self.over_degree_without_inverse(value, degree)
    }

    #[cold]
    fn over_degree_without_inverse(
        &self,
        value: &R::Elem,
        degree: usize,
    ) -> Result<R::Elem, Error> {
        let divisor = Divisor::try_new(self.ring, &self.ring.int(degree as i64));
        divisor
            .ok_or_else(|| errors::characteristic_too_small(0, degree))?
            .divide(self.ring, value.clone())
    }

    #[inline(never)]
    fn scaled(
        &mut self,
        node: usize,
        of: usize,
        factor: usize,
        power: usize,
        degree: usize,
    ) -> Result<R::Elem, Error> {
        let (ring, powers, source) = (self.ring, &mut self.memos[node].powers, degree / power);
        if !degree.is_multiple_of(power) {
            return Ok(ring.zero());
        }
        while powers.len() <= source {
            let next = powers
                .last()
                .map_or_else(|| ring.one(), |last| ring.mul(last, &self.scalars[factor]));
            memory::push(powers, next)?;
        }
        Ok(ring.mul(&self.series[of][source], &powers[source]))
    }

    #[cold]
    fn over_divisors(&self, of: usize, weight: Weight, degree: usize) -> R::Elem {
        let mut sum = Sum::new(self.ring);
        for index in (1..=degree).filter(|&index| degree.is_multiple_of(index)) {
            let totient = (1..=index).filter(|&other| num_integer::gcd(index, other) == 1).count();
            sum.add_product(
                &weight.at(self.ring, index, totient),
                &self.series[of][degree / index],
            );
        }
        sum.finish()
    }
}

#[cold]
fn whole_convolution<R: Ring>(
    ring: &R,
    a: &[R::Elem],
    b: &[R::Elem],
    degree: usize,
    rows: Range<usize>,
) -> R::Elem {
    let mut sum = Sum::new(ring);
    rows.for_each(|row| sum.add_product(&a[row], &b[degree - row]));
    sum.finish()
}

impl Weight {
    pub(super) fn at<R: Ring>(self, ring: &R, index: usize, totient: usize) -> R::Elem {
        let sign = if self.alternates && index.is_multiple_of(2) { -1 } else { 1 };
        let first = ring.int(if self.has_totient { sign * totient as i64 } else { sign });
        (0..self.power).fold(first, |product, _| ring.mul(&product, &ring.int(index as i64)))
    }
}
