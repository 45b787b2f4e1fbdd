//! Series as a directed acyclic graph, in which equal nodes are one node.

use super::scalars::{ScalarId, Scalars};
use crate::syntax::{Basic, Derivative, Place};
use std::collections::{BTreeMap, HashMap};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct NodeId(pub usize);

/// `x^shift` times a node, or times 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Term {
    pub node: Option<NodeId>,
    pub shift: usize,
}

/// A sum of terms with their weights, none of which is the number 0.
pub type Linear = BTreeMap<Term, ScalarId>;

/// A product of nodes, with their exponents.
pub type Factors = BTreeMap<NodeId, u32>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    Derivative(Derivative),
    /// A named argument, by its position.
    Series(usize),
    Sum(Linear),
    /// Only before the `chains` pass.
    Monomial(Factors),
    /// Only after it; a square if the two are one.
    Product(NodeId, NodeId),
    Quotient(NodeId, NodeId),
    Call(Basic, NodeId),
    Root(NodeId, u32),
    /// Only for the general method.
    Apply(Operator, NodeId),
}

/// A linear map of series.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operator {
    Derivative,
    Integral,
    /// Puts `factor * x^power` for x.
    Scale {
        factor: ScalarId,
        power: usize,
    },
    /// Puts `x^k` for x, and sums over k from 1 up.
    OverPowers(PowerWeight),
}

/// `k^power`, times `(-1)^(k-1)` and times Euler's totient of k if they are set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PowerWeight {
    pub power: i32,
    pub alternates: bool,
    pub has_totient: bool,
}

impl Node {
    pub fn operands(&self) -> Vec<NodeId> {
        match self {
            Self::Derivative(_) | Self::Series(_) => Vec::new(),
            Self::Sum(terms) => terms.keys().filter_map(|term| term.node).collect(),
            Self::Monomial(factors) => factors.keys().copied().collect(),
            Self::Product(a, b) | Self::Quotient(a, b) => vec![*a, *b],
            Self::Call(_, a) | Self::Root(a, _) | Self::Apply(_, a) => vec![*a],
        }
    }

    /// A quotient, a function or a leaf, for another DAG. Each pass rewrites sums and products in its own way.
    pub fn with_operand_names(&self, name: impl Fn(NodeId) -> NodeId) -> Self {
        match *self {
            Self::Quotient(a, b) => Self::Quotient(name(a), name(b)),
            Self::Call(function, a) => Self::Call(function, name(a)),
            Self::Root(a, degree) => Self::Root(name(a), degree),
            Self::Apply(operator, a) => Self::Apply(operator, name(a)),
            _ => self.clone(),
        }
    }
}

/// Each node comes after its operands.
#[derive(Debug, Default)]
pub struct Dag {
    nodes: Vec<Node>,
    /// The part of the equation that each node first came from.
    places: Vec<Place>,
    known: HashMap<Node, NodeId>,
    /// What each product multiplies out to, and the way back.
    factors: HashMap<NodeId, Factors>,
    products: HashMap<Factors, NodeId>,
    pub scalars: Scalars,
}

/// A node times 1 or -1.
pub struct Signed {
    pub node: NodeId,
    pub sign: ScalarId,
}

/// An equation `expression = 0`, or in a system `defined = expression`.
#[derive(Clone, Debug)]
pub struct Relation {
    pub expression: Linear,
    pub defined: Option<Derivative>,
    pub place: Place,
}

#[derive(Debug)]
pub struct Problem {
    pub dag: Dag,
    pub relations: Vec<Relation>,
    /// The order of each unknown.
    pub orders: Vec<usize>,
    /// What the equations have been multiplied by.
    pub divisors: Vec<Relation>,
}

impl Dag {
    pub fn with_scalars(scalars: Scalars) -> Self {
        Self { scalars, ..Self::default() }
    }

    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.0]
    }

    pub fn place(&self, id: NodeId) -> Place {
        self.places[id.0]
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn insert(&mut self, node: Node, place: Place) -> NodeId {
        self.known.get(&node).copied().unwrap_or_else(|| {
            self.known.insert(node.clone(), NodeId(self.len()));
            self.insert_unshared(node, place)
        })
    }

    /// A node that no other will be merged with.
    pub fn insert_unshared(&mut self, node: Node, place: Place) -> NodeId {
        self.nodes.push(node);
        self.places.push(place);
        NodeId(self.len() - 1)
    }

    /// The nodes that `roots` depend on, themselves included, each after its operands.
    pub fn reachable(&self, roots: impl IntoIterator<Item = NodeId>) -> Vec<NodeId> {
        let mut reached = vec![false; self.len()];
        roots.into_iter().for_each(|root| reached[root.0] = true);
        for index in (0..self.len()).rev() {
            if reached[index] {
                self.nodes[index]
                    .operands()
                    .into_iter()
                    .for_each(|operand| reached[operand.0] = true);
            }
        }
        (0..self.len()).filter(|&index| reached[index]).map(NodeId).collect()
    }

    /// For each node, whether it depends on a derivative that is `wanted`.
    pub fn depends_on(&self, wanted: impl Fn(Derivative) -> bool) -> Vec<bool> {
        let mut depends = Vec::with_capacity(self.len());
        for node in &self.nodes {
            let is_wanted = matches!(node, Node::Derivative(derivative) if wanted(*derivative));
            depends.push(is_wanted || node.operands().iter().any(|operand| depends[operand.0]));
        }
        depends
    }

    pub fn linear(&mut self, node: Option<NodeId>) -> Linear {
        Linear::from([(Term { node, shift: 0 }, self.scalars.int(1))])
    }

    /// `sum += weight * x^shift * terms`.
    pub fn add_scaled(&mut self, sum: &mut Linear, terms: &Linear, weight: ScalarId, shift: usize) {
        for (term, &own) in terms {
            let (term, addend) =
                (Term { shift: term.shift + shift, ..*term }, self.scalars.mul(own, weight));
            let total =
                sum.remove(&term).map_or(addend, |earlier| self.scalars.add(earlier, addend));
            if !self.scalars.is(total, 0) {
                sum.insert(term, total);
            }
        }
    }

    pub fn scaled(&mut self, terms: &Linear, weight: ScalarId, shift: usize) -> Linear {
        let mut scaled = Linear::new();
        self.add_scaled(&mut scaled, terms, weight, shift);
        scaled
    }

    /// The node whose value is `terms`.
    pub fn sum(&mut self, terms: Linear) -> NodeId {
        match terms.first_key_value() {
            Some((&Term { node: Some(node), shift: 0 }, &weight))
                if terms.len() == 1 && self.scalars.is(weight, 1) =>
            {
                node
            }
            _ => self.insert(Node::Sum(terms), Place::default()),
        }
    }

    /// The same up to a sign, so that `(a - b)^2` and `(b - a)^2` are one node.
    pub fn signed_sum(&mut self, terms: Linear) -> Signed {
        let minus = self.scalars.int(-1);
        let has_numbers = terms.values().all(|&weight| self.scalars.value(weight).is_some());
        if terms.len() > 1 && has_numbers && !self.known.contains_key(&Node::Sum(terms.clone())) {
            let opposite = Node::Sum(self.scaled(&terms, minus, 0));
            if let Some(&node) = self.known.get(&opposite) {
                return Signed { node, sign: minus };
            }
        }
        Signed { node: self.sum(terms), sign: self.scalars.int(1) }
    }

    /// The terms of a node that is a polynomial in x.
    pub fn polynomial(&self, id: NodeId) -> Option<&Linear> {
        if let Node::Sum(terms) = self.node(id) {
            Some(terms).filter(|terms| is_polynomial(terms))
        } else {
            None
        }
    }

    fn factors_of_product(&self, a: NodeId, b: NodeId) -> Factors {
        let mut all = Factors::new();
        for id in [a, b] {
            for (factor, exponent) in
                self.factors.get(&id).cloned().unwrap_or_else(|| Factors::from([(id, 1)]))
            {
                *all.entry(factor).or_default() += exponent;
            }
        }
        all
    }

    /// The node that already has the value `a * b`, however it is computed.
    pub fn existing_product(&self, a: NodeId, b: NodeId) -> Option<NodeId> {
        self.products.get(&self.factors_of_product(a, b)).copied()
    }

    pub fn product(&mut self, a: NodeId, b: NodeId) -> NodeId {
        self.existing_product(a, b).unwrap_or_else(|| {
            let (factors, id) = (
                self.factors_of_product(a, b),
                self.insert(Node::Product(a.min(b), a.max(b)), Place::default()),
            );
            self.products.insert(factors.clone(), id);
            self.factors.insert(id, factors);
            id
        })
    }
}

pub fn is_polynomial(terms: &Linear) -> bool {
    terms.keys().all(|term| term.node.is_none())
}

pub fn nodes_of(terms: &Linear) -> impl Iterator<Item = NodeId> {
    terms.keys().filter_map(|term| term.node)
}
