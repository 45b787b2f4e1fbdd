//! An equation multiplied out, if it is linear in the derivatives or has none.

use crate::graph::dag::{Dag, Linear, Node, NodeId, nodes_of};
use crate::graph::scalars::{ScalarId, Scalars};
use std::collections::{BTreeMap, HashMap};

/// An expansion is given up past this many products of monomials.
const MAX_WORK: usize = 2000;

/// `x^shift` times a power of the derivative of this order. The order is 0 unless the power is 1.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Monomial {
    pub order: usize,
    pub power: usize,
    pub shift: usize,
}

/// A sum of monomials with their weights, none of which is the number 0.
pub type Expansion = BTreeMap<Monomial, ScalarId>;

pub fn expand(dag: &mut Dag, expression: &Linear) -> Option<Expansion> {
    let mut expander = Expander { nodes: HashMap::new(), work: 0 };
    for id in dag.reachable(nodes_of(expression)) {
        let (node, scalars) = (dag.node(id).clone(), &mut dag.scalars);
        let expansion = match node {
            Node::Derivative(derivative) => {
                let monomial = Monomial { order: derivative.order, power: 1, shift: 0 };
                Expansion::from([(monomial, scalars.int(1))])
            }
            Node::Sum(terms) => expander.sum(scalars, &terms)?,
            Node::Product(a, b) => {
                let (mut product, factor) = (Expansion::new(), expander.nodes[&a].clone());
                expander.add_product(scalars, &mut product, &factor, Some(b))?;
                product
            }
            _ => return None,
        };
        expander.nodes.insert(id, expansion);
    }
    expander.sum(&mut dag.scalars, expression)
}

struct Expander {
    nodes: HashMap<NodeId, Expansion>,
    work: usize,
}

impl Expander {
    fn sum(&mut self, scalars: &mut Scalars, terms: &Linear) -> Option<Expansion> {
        let mut sum = Expansion::new();
        for (term, &weight) in terms {
            let factor =
                Expansion::from([(Monomial { shift: term.shift, ..Monomial::default() }, weight)]);
            self.add_product(scalars, &mut sum, &factor, term.node)?;
        }
        Some(sum)
    }

    /// `sum += factor * node`, where no node stands for 1.
    fn add_product(
        &mut self,
        scalars: &mut Scalars,
        sum: &mut Expansion,
        factor: &Expansion,
        node: Option<NodeId>,
    ) -> Option<()> {
        let one = Expansion::from([(Monomial::default(), scalars.int(1))]);
        let other = node.map_or(&one, |node| &self.nodes[&node]);
        self.work =
            Some(self.work + factor.len() * other.len()).filter(|&work| work <= MAX_WORK)?;
        for (a, &of_a) in factor {
            for (b, &of_b) in other {
                let (order, power) = (a.order + b.order, a.power.checked_add(b.power)?);
                if order > 0 && power > 1 {
                    return None;
                }
                let monomial = Monomial { order, power, shift: a.shift.checked_add(b.shift)? };
                let part = scalars.mul(of_a, of_b);
                let total =
                    sum.remove(&monomial).map_or(part, |earlier| scalars.add(earlier, part));
                if !scalars.is(total, 0) {
                    sum.insert(monomial, total);
                }
            }
        }
        Some(())
    }
}
