//! The sums of `weight(k) * a(x^k)`, ahead of the ascent.

use super::linearization::Window;
use super::program::{Operation, Weight};
use super::terms::Terms;
use alloc::vec::Vec;
use polymul_core::__private::memory;
use polymul_core::{Error, Ring};

/// The sums are brought forward by at most this many degrees at a time, which stay in the first cache.
const MOST_AHEAD: usize = 2048;

/// One sum, whose node's memo has all but the part for k = 1.
pub struct OverPowers<E> {
    node: usize,
    of: usize,
    /// From k = 0 up; none if all are 1.
    weights: Option<Vec<E>>,
    /// For each smaller factor of a degree, the larger one that comes next.
    cofactors: Vec<usize>,
}

impl<E: Clone> OverPowers<E> {
    pub fn all<R: Ring<Elem = E>>(terms: &mut Terms<'_, R>) -> Result<Vec<Self>, Error> {
        let (mut sums, len) = (Vec::new(), terms.series[0].len());
        for (node, step) in terms.program.nodes.iter().enumerate() {
            if let Operation::OverPowers { of, weight } = step.operation {
                terms.memos[node].far = memory::with_capacity(len)?;
                let (weights, cofactors) =
                    (weights(terms.ring, weight, len)?, memory::collect(0..len.isqrt() + 1)?);
                memory::push(&mut sums, Self { node, of, weights, cofactors })?;
            }
        }
        Ok(sums)
    }

    /// Makes sure of the degrees that this step reads, as far as the operand's final terms allow.
    #[inline]
    pub fn advance<R: Ring<Elem = E>>(
        &mut self,
        terms: &mut Terms<'_, R>,
        windows: &[Window],
        step: isize,
    ) {
        let done = terms.memos[self.node].far.len();
        if step + windows[self.node].top >= done as isize {
            let finals = (step + windows[self.of].settled()).max(0) as usize;
            let end = (2 * finals).min(done + MOST_AHEAD).min(terms.series[self.node].len());
            self.extend(terms, end.max(done));
        }
    }

    /// Each pair of factors is found from its smaller one, so that the loops are long.
    #[inline(never)]
    fn extend<R: Ring<Elem = E>>(&mut self, terms: &mut Terms<'_, R>, end: usize) {
        let (ring, of, far) = (terms.ring, &terms.series[self.of], &mut terms.memos[self.node].far);
        far.resize(end, ring.zero());
        let weighted = |index: usize, term: &E| match &self.weights {
            Some(weights) => ring.mul(term, &weights[index]),
            None => term.clone(),
        };
        for (small, cofactor) in self.cofactors.iter_mut().enumerate().skip(1) {
            while small * *cofactor < end {
                let (large, sum) = (*cofactor, &mut far[small * *cofactor]);
                if large > 1 {
                    *sum = ring.add(sum, &weighted(large, &of[small]));
                }
                if small > 1 && small < large {
                    *sum = ring.add(sum, &weighted(small, &of[large]));
                }
                *cofactor += 1;
            }
        }
    }
}

/// From k = 0 up; none if all are 1.
pub fn weights<R: Ring>(
    ring: &R,
    weight: Weight,
    len: usize,
) -> Result<Option<Vec<R::Elem>>, Error> {
    if weight == (Weight { power: 0, alternates: false, has_totient: false }) {
        return Ok(None);
    }
    // The totients of the divisors of a number add up to it.
    let mut totients = memory::collect(0..len)?;
    for divisor in (1..len).filter(|_| weight.has_totient) {
        (2 * divisor..len)
            .step_by(divisor)
            .for_each(|multiple| totients[multiple] -= totients[divisor]);
    }
    memory::collect(
        totients.into_iter().enumerate().map(|(index, totient)| weight.at(ring, index, totient)),
    )
    .map(Some)
}
