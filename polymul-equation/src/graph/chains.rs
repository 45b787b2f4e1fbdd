//! Breaks monomials into products of two factors, sharing as much as it can.
//!
//! A monomial is a square if its exponents are even and the root is at hand; else a product of two
//! monomials that the equation needs anyway, so that t^2, t^4 and t^6 take three products; else it is
//! halved or peeled, as in binary powering.

use super::dag::{Dag, Factors, Linear, Node, NodeId, Problem, Term, nodes_of};
use std::collections::{HashMap, HashSet};

/// A monomial with more divisors than this is not searched for a shared one.
const MAX_DIVISORS: usize = 512;

pub fn chains(mut problem: Problem) -> Problem {
    let nodes = problem.dag.reachable(
        problem
            .relations
            .iter()
            .chain(&problem.divisors)
            .flat_map(|relation| nodes_of(&relation.expression)),
    );
    let scalars = std::mem::take(&mut problem.dag.scalars);
    let old = &problem.dag;
    let monomial = |id: &NodeId| {
        if let Node::Monomial(factors) = old.node(*id) { Some(factors.clone()) } else { None }
    };
    let mut chains = Chains {
        dag: Dag::with_scalars(scalars),
        renamed: HashMap::new(),
        wanted: nodes.iter().filter_map(monomial).collect(),
        built: HashMap::new(),
    };
    // A low power's own factors must be at hand before a higher one is split.
    let mut by_degree: Vec<Factors> = nodes.iter().filter_map(monomial).collect();
    by_degree.sort_by_key(degree);
    by_degree.iter().for_each(|factors| chains.want_factors_of(factors));
    for &id in &nodes {
        let node = match old.node(id) {
            Node::Monomial(factors) => {
                let product = chains.monomial(factors);
                chains.renamed.insert(id, product);
                continue;
            }
            Node::Sum(terms) => Node::Sum(chains.linear(terms)),
            other => other.with_operand_names(|operand| chains.renamed[&operand]),
        };
        let new = chains.dag.insert(node, old.place(id));
        chains.renamed.insert(id, new);
    }
    for relation in problem.relations.iter_mut().chain(&mut problem.divisors) {
        relation.expression = chains.linear(&relation.expression);
    }
    Problem { dag: chains.dag, ..problem }
}

struct Chains {
    dag: Dag,
    renamed: HashMap<NodeId, NodeId>,
    /// The monomials that are or will be built, in the old names.
    wanted: HashSet<Factors>,
    built: HashMap<Factors, NodeId>,
}

fn degree(factors: &Factors) -> u64 {
    factors.values().map(|&exponent| u64::from(exponent)).sum()
}

/// `whole / part`.
fn cofactor(whole: &Factors, part: &Factors) -> Factors {
    let rest =
        whole.iter().map(|(node, exponent)| (*node, exponent - part.get(node).unwrap_or(&0)));
    rest.filter(|&(_, exponent)| exponent > 0).collect()
}

fn divisors(factors: &Factors) -> Vec<Factors> {
    let mut divisors = vec![Factors::new()];
    for (&node, &exponent) in factors {
        if divisors.len() * (exponent as usize + 1) > MAX_DIVISORS {
            return Vec::new();
        }
        for index in 0..divisors.len() {
            for power in 1..=exponent {
                divisors.push(divisors[index].clone().into_iter().chain([(node, power)]).collect());
            }
        }
    }
    divisors
}

impl Chains {
    fn linear(&self, terms: &Linear) -> Linear {
        terms
            .iter()
            .map(|(term, &weight)| {
                (Term { node: term.node.map(|id| self.renamed[&id]), ..*term }, weight)
            })
            .collect()
    }

    fn want_factors_of(&mut self, factors: &Factors) {
        let part = self.first_factor(factors);
        for part in [cofactor(factors, &part), part] {
            if degree(&part) > 1 && self.wanted.insert(part.clone()) {
                self.want_factors_of(&part);
            }
        }
    }

    fn monomial(&mut self, factors: &Factors) -> NodeId {
        if let Some((node, _)) = factors.first_key_value().filter(|_| degree(factors) == 1) {
            return self.renamed[node];
        } else if let Some(&built) = self.built.get(factors) {
            return built;
        }
        let part = self.first_factor(factors);
        let (a, b) = (self.monomial(&part), self.monomial(&cofactor(factors, &part)));
        let product = self.dag.product(a, b);

        self.built.insert(factors.clone(), product);
        product
    }

    fn first_factor(&self, factors: &Factors) -> Factors {
        let at_hand = |part: &Factors| degree(part) == 1 || self.wanted.contains(part);
        let half: Factors = factors
            .iter()
            .map(|(&node, exponent)| (node, exponent / 2))
            .filter(|&(_, exponent)| exponent > 0)
            .collect();
        let even = 2 * degree(&half) == degree(factors);
        if even && at_hand(&half) {
            return half;
        }
        // The most even split keeps the chains of dependent products short.
        let shared = divisors(factors).into_iter().filter(|part| {
            2 * degree(part) <= degree(factors)
                && at_hand(part)
                && at_hand(&cofactor(factors, part))
        });
        shared.max_by_key(degree).unwrap_or_else(|| match factors.first_key_value() {
            _ if even => half,
            Some((&only, _)) if factors.len() == 1 => Factors::from([(only, 1)]),
            _ => factors
                .iter()
                .take(factors.len() / 2)
                .map(|(&node, &exponent)| (node, exponent))
                .collect(),
        })
    }
}
