//! The symmetry of a solution: whether each node is `x^s` times a series in `x^k`.
//!
//! If the known terms and the operations allow such classes, then the terms of other degrees give residuals of 0
//! when they are 0 themselves. The ascent finds only one solution, so it would find those.

use super::program::Operation;
use super::terms::Terms;
use alloc::vec::Vec;
use polymul_core::__private::{NO_CLASS, PeriodSearch, memory};
use polymul_core::{Error, Ring};

/// During the search, this stands for the degree 0. A derivative's class may be below that.
const ZERO: usize = 1 << 24;

pub struct Grading {
    pub period: usize,
    /// The least degree of each node's class, or `NO_CLASS`. It is empty for the period 1.
    pub classes: Vec<usize>,
}

impl Grading {
    /// `terms` has those that are known; the unknowns have none past `known_end`.
    pub fn of<R: Ring>(
        terms: &Terms<'_, R>,
        heads: &[Vec<R::Elem>],
        known_end: usize,
    ) -> Result<Self, Error> {
        let (ring, nodes, len) = (terms.ring, terms.program.nodes, terms.series[0].len());
        let (mut search, mut classes) =
            (PeriodSearch::default(), memory::filled(NO_CLASS, nodes.len())?);
        for (node, class) in classes.iter_mut().enumerate() {
            let end = match nodes[node].operation {
                Operation::Series(_) => len,
                Operation::Unknown => known_end.max(heads[node].len()),
                _ => heads[node].len(),
            };
            search.admit_terms(ring, class, &terms.series[node][..end.min(len)], 0);
            *class = class.saturating_add(ZERO);
        }
        search.settle(nodes.len() + 2, |search| {
            (0..nodes.len()).for_each(|node| admit_operands(terms, node, search, &mut classes));
        });
        // An unknown with no term so far may get one in any class, and a division by a degree must not be skipped
        // where it can fail.
        let is_sure =
            classes[..terms.program.unknowns.len()].iter().all(|&class| class != NO_CLASS)
                && nodes
                    .iter()
                    .zip(heads)
                    .all(|(step, head)| !step.operation.is_implicit() || !head.is_empty())
                && (terms.inverses.is_empty() || terms.inverses.len() >= len);
        let Some(period) = search.period(len).filter(|_| is_sure) else {
            return Ok(Self { period: 1, classes: Vec::new() });
        };
        for class in classes.iter_mut().filter(|class| **class != NO_CLASS) {
            *class = (*class as isize - ZERO as isize).rem_euclid(period as isize) as usize;
        }
        Ok(Self { period, classes })
    }

    /// The steps, modulo the period, at which a node has a term `offset` degrees above the step.
    pub fn phase_of(&self, node: usize, offset: isize) -> usize {
        match self.classes.get(node) {
            None => 0,
            Some(&NO_CLASS) => NO_CLASS,
            Some(&class) => (class as isize - offset).rem_euclid(self.period as isize) as usize,
        }
    }
}

/// `map` takes a class's distance from the degree 0. A result that is out of range ends the search.
fn mapped(class: usize, map: impl FnOnce(i128) -> i128) -> usize {
    if class == NO_CLASS {
        return NO_CLASS;
    }
    let result = map(class as i128 - ZERO as i128) + ZERO as i128;
    usize::try_from(result).unwrap_or(NO_CLASS).min(NO_CLASS - 1)
}

fn admit_operands<R: Ring>(
    terms: &Terms<'_, R>,
    node: usize,
    search: &mut PeriodSearch,
    classes: &mut [usize],
) {
    let (mut class, mut zero) = (classes[node], ZERO);
    match terms.program.nodes[node].operation {
        Operation::Unknown | Operation::Series(_) => {}
        Operation::Sum(parts) => {
            for part in parts.iter().filter(|part| !terms.ring.is_zero(&terms.scalars[part.weight]))
            {
                let of = part.node.map_or(ZERO, |of| classes[of]);
                search.admit(&mut class, mapped(of, |of| of + part.shift as i128));
            }
        }
        Operation::Product(a, b) | Operation::Growth { rate: a, partner: b, .. } => {
            search.admit(
                &mut class,
                mapped(classes[a].saturating_add(classes[b]), |sum| sum - ZERO as i128),
            );
        }
        Operation::Quotient(of, divisor) | Operation::OverPowers { of: of @ divisor, .. } => {
            search.admit(&mut zero, classes[divisor]);
            search.admit(&mut class, classes[of]);
        }
        Operation::Derivative(of) => search.admit(&mut class, mapped(classes[of], |of| of - 1)),
        Operation::Theta(of) | Operation::InverseTheta { of, .. } | Operation::Sqrt(of) => {
            search.admit(&mut class, classes[of])
        }
        Operation::Scaled { of, power, .. } => {
            search.admit(&mut class, mapped(classes[of], |of| of * power as i128))
        }
    }
    classes[node] = class;
}
