//! The constant terms that are numbers whatever the arguments and the initial values are.

use super::dag::{Dag, Linear, Node, Operator};
use crate::rational::{Rational, bits, integer};
use crate::syntax::Basic;
use num_traits::{One, Zero};

/// No wider number is followed.
const MAX_BITS: u64 = 256;

/// One for each node so far.
#[derive(Default)]
pub struct Starts(Vec<Option<Rational>>);

impl Starts {
    pub fn is_zero(&mut self, dag: &Dag, value: &Linear) -> bool {
        while self.0.len() < dag.len() {
            let start = self.of_node(dag, dag.node(super::dag::NodeId(self.0.len())));
            self.0.push(start.filter(|start| bits(start) <= MAX_BITS));
        }
        self.of_sum(dag, value).is_some_and(|start| start.is_zero())
    }

    fn of_sum(&self, dag: &Dag, terms: &Linear) -> Option<Rational> {
        let parts = terms.iter().filter(|(term, _)| term.shift == 0).map(|(term, &weight)| {
            let own = term.node.map_or(Some(integer(1)), |node| self.0[node.0].clone())?;
            if own.is_zero() { Some(own) } else { Some(own * dag.scalars.value(weight)?) }
        });
        parts.sum()
    }

    fn of_node(&self, dag: &Dag, node: &Node) -> Option<Rational> {
        let of = |id: &super::dag::NodeId| self.0[id.0].as_ref();
        match node {
            Node::Sum(terms) => self.of_sum(dag, terms),
            Node::Monomial(factors)
                if factors.keys().any(|id| of(id).is_some_and(Zero::is_zero)) =>
            {
                Some(integer(0))
            }
            Node::Monomial(factors) => {
                factors.keys().all(|id| of(id).is_some_and(One::is_one)).then(|| integer(1))
            }
            Node::Quotient(a, b) => Some(of(a)? / of(b).filter(|own| !own.is_zero())?),
            Node::Call(Basic::Exp | Basic::Cos, a) => of(a)?.is_zero().then(|| integer(1)),
            Node::Call(Basic::Sin | Basic::Atan, a) => of(a)?.is_zero().then(|| integer(0)),
            Node::Call(Basic::Log, a) => of(a)?.is_one().then(|| integer(0)),
            Node::Root(a, _) => of(a)?.is_one().then(|| integer(1)),
            Node::Apply(Operator::Integral | Operator::OverPowers(_), _) => Some(integer(0)),
            _ => None,
        }
    }
}
