//! Whether given terms solve the equations, in exact arithmetic.

use super::Known;
use super::linearization::Linearization;
use super::over_powers::weights;
use super::program::{General, Operation, Part};
use crate::exact::{OverCommon, Summand};
use alloc::vec::Vec;
use num_bigint::BigInt;
use num_traits::One;
use polymul_core::__private::bignum::fraction::Fraction;
use polymul_core::{Error, NumRing};

/// A problem in fractions, and the number of steps for which it is to be solved.
pub struct Claim<'a> {
    pub program: &'a General<'a>,
    pub scalars: Vec<Fraction>,
    pub series: Vec<Vec<Fraction>>,
    pub known: Known<Fraction>,
    pub linearization: Linearization<Fraction>,
    pub steps: usize,
}

impl Claim<'_> {
    /// How many of a node's terms the steps read.
    pub fn len_of(&self, node: usize) -> usize {
        self.steps.saturating_add_signed(self.linearization.windows[node].top)
    }

    /// `candidates` has the unknowns and the implicit nodes, in order.
    pub fn holds_for(&self, candidates: Vec<OverCommon>) -> Result<bool, Error> {
        let (mut candidates, mut nodes) = (candidates.into_iter(), Vec::new());
        for node in 0..self.program.nodes.len() {
            let Some(own) = self.evaluated(node, &nodes)?.or_else(|| candidates.next()) else {
                return Ok(false);
            };
            nodes.push(own);
        }
        for node in 0..nodes.len() {
            if !self.is_as_defined(node, &nodes)? {
                return Ok(false);
            }
        }
        Ok(self.program.equations.iter().all(|equation| nodes[equation.node].is_zero()))
    }

    /// `None` for the nodes that are among the candidates.
    fn evaluated(&self, node: usize, nodes: &[OverCommon]) -> Result<Option<OverCommon>, Error> {
        let len = self.len_of(node);
        let series = match self.program.nodes[node].operation {
            Operation::Series(index) => OverCommon::of(&self.series[index]),
            Operation::Sum(parts) => {
                let one = OverCommon::of(&[Fraction::one()])?;
                let summand = |part: &Part| Summand {
                    weight: &self.scalars[part.weight],
                    shift: part.shift,
                    series: part.node.map_or(&one, |node| &nodes[node]),
                };
                OverCommon::sum(&parts.iter().map(summand).collect::<Vec<_>>(), len)
            }
            Operation::Product(a, b) => nodes[a].product(&nodes[b], len),
            Operation::Derivative(of) => nodes[of].times_degrees(1, len),
            Operation::Theta(of) => nodes[of].times_degrees(0, len),
            Operation::Scaled { of, factor, power } => {
                nodes[of].substituted(&self.scalars[factor], power, len)
            }
            Operation::OverPowers { of, weight } => nodes[of]
                .over_powers(weights(&NumRing::<BigInt>::new(), weight, len)?.as_deref(), len),
            Operation::Unknown
            | Operation::Quotient(..)
            | Operation::Sqrt(_)
            | Operation::Growth { .. }
            | Operation::InverseTheta { .. } => {
                return Ok(None);
            }
        };
        series.map(Some)
    }

    /// An unknown must have its known terms, and an implicit node its constant term and its relation.
    fn is_as_defined(&self, node: usize, nodes: &[OverCommon]) -> Result<bool, Error> {
        let (own, len) = (&nodes[node], self.len_of(node));
        let has_relation = match self.program.nodes[node].operation {
            Operation::Unknown => {
                let mut known = self.known[node].iter().enumerate();
                return Ok(known.all(|(degree, term)| {
                    term.as_ref().is_none_or(|term| own.has_term(degree, term))
                }));
            }
            Operation::Quotient(a, b) => {
                own.product(&nodes[b], len)?.cancels(-1, &nodes[a], len)?
            }
            Operation::Sqrt(of) => own.product(own, len)?.cancels(-1, &nodes[of], len)?,
            Operation::Growth { rate, partner, negated, .. } => {
                let growth = nodes[rate].product(&nodes[partner], len)?;
                own.times_degrees(0, len)?.cancels(if negated { 1 } else { -1 }, &growth, len)?
            }
            Operation::InverseTheta { of, .. } => {
                own.times_degrees(0, len)?.cancels(-1, &nodes[of], len)?
            }
            _ => return Ok(true),
        };
        Ok(has_relation
            && self.linearization.heads[node].first().is_some_and(|start| own.has_term(0, start)))
    }
}
