//! The slopes of a polynomial G in the unknowns and their derivatives, by reverse-mode automatic differentiation.
//!
//! Each node's adjoint is kept as a sum. Where it meets a factor whose products with its terms exist
//! already, it costs nothing; so the slope of `75 t^4 + 16 t^6` takes one product, `t * (...)`.

use crate::graph::dag::{Dag, Linear, Node, NodeId, Problem, Relation, Term, nodes_of};
use crate::syntax::{Derivative, Kind, Place};
use std::cmp::Reverse;
use std::collections::BTreeMap;

/// A longer adjoint gets a node before it is handed to several operands, which keeps the work linear.
const MAX_INLINE_TERMS: usize = 8;

/// A system's slopes grow with the square of this.
const MAX_UNKNOWNS: usize = 32;

/// The nodes of one step of Newton's method.
#[derive(Debug)]
pub struct Linearized {
    /// That of each unknown.
    pub orders: Vec<usize>,
    /// -G, for each equation.
    pub residuals: Vec<NodeId>,
    /// Equation by equation and unknown by unknown, from the highest derivative down. A system leaves out those
    /// that are 0.
    pub slopes: Vec<Slope>,
}

/// G's slope in a derivative, times x for each order by which that is below the unknown's highest.
#[derive(Clone, Copy, Debug)]
pub struct Slope {
    pub equation: usize,
    pub of: Derivative,
    pub node: NodeId,
}

pub fn linearize(problem: &mut Problem, kind: Kind) -> Result<Linearized, &'static str> {
    check(problem, kind)?;
    let Problem { dag, relations, orders, .. } = problem;
    let (one, minus) = (dag.scalars.int(1), dag.scalars.int(-1));
    let mut linearized =
        Linearized { orders: orders.clone(), residuals: Vec::new(), slopes: Vec::new() };
    for (equation, relation) in relations.iter().enumerate() {
        let expression = equal_to_zero(dag, relation);
        let mut slopes = slopes_of(dag, &expression);
        for order in (0..=orders[0]).filter(|_| kind == Kind::Single) {
            slopes.entry((0, Reverse(order))).or_default();
        }
        // The results get nodes of their own: the driver writes to the residual, and to the unknowns
        // while it reads the slopes.
        let mut result = |terms: &Linear, weight, shift| {
            let terms = dag.scaled(terms, weight, shift);
            dag.insert_unshared(Node::Sum(terms), Place::default())
        };
        linearized.residuals.push(result(&expression, minus, 0));
        for ((unknown, Reverse(order)), terms) in slopes {
            let node = result(&terms, one, orders[unknown] - order);
            linearized.slopes.push(Slope { equation, of: Derivative { unknown, order }, node });
        }
    }
    Ok(linearized)
}

fn check(problem: &Problem, kind: Kind) -> Result<(), &'static str> {
    let Problem { dag, relations, orders, .. } = problem;
    let nodes = dag.reachable(relations.iter().flat_map(|own| nodes_of(&own.expression)));
    let has = |wanted: fn(&Node) -> bool| nodes.iter().any(|&id| wanted(dag.node(id)));
    if kind == Kind::Single && orders[0] > 1 {
        Err("its order is above 1")
    } else if relations.len() > MAX_UNKNOWNS {
        Err("it has more than 32 unknowns")
    } else if has(|node| matches!(node, Node::Quotient(..) | Node::Call(..) | Node::Root(..))) {
        Err("it is not polynomial, since it divides by a series or applies a function")
    } else if has(|node| matches!(node, Node::Apply(..))) {
        Err("it has a substitution, an integral or the derivative of an expression")
    } else {
        Ok(())
    }
}

/// G.
fn equal_to_zero(dag: &mut Dag, relation: &Relation) -> Linear {
    let mut expression = relation.expression.clone();
    if let Some(defined) = relation.defined {
        let node = dag.insert(Node::Derivative(defined), relation.place);
        let (left, minus) = (dag.linear(Some(node)), dag.scalars.int(-1));
        dag.add_scaled(&mut expression, &left, minus, 0);
    }
    expression
}

/// By unknown and order.
fn slopes_of(dag: &mut Dag, expression: &Linear) -> BTreeMap<(usize, Reverse<usize>), Linear> {
    let (nodes, varies) = (dag.reachable(nodes_of(expression)), dag.depends_on(|_| true));
    let (mut adjoints, mut slopes) = (vec![Linear::new(); dag.len()], BTreeMap::new());
    let (one, unit) = (dag.scalars.int(1), dag.linear(None));
    through_sum(dag, &mut adjoints, expression, &unit);
    for &id in nodes.iter().rev().filter(|id| varies[id.0]) {
        let mut adjoint = std::mem::take(&mut adjoints[id.0]);
        match dag.node(id).clone() {
            Node::Derivative(Derivative { unknown, order }) => {
                slopes.insert((unknown, Reverse(order)), adjoint);
            }
            Node::Sum(terms) => {
                if adjoint.len() > MAX_INLINE_TERMS {
                    let node = dag.sum(adjoint);
                    adjoint = dag.linear(Some(node));
                }
                through_sum(dag, &mut adjoints, &terms, &adjoint);
            }
            Node::Product(a, b) => {
                for (operand, other) in
                    [(a, b), (b, a)].into_iter().filter(|(operand, _)| varies[operand.0])
                {
                    let product = times_node(dag, &adjoint, other);
                    dag.add_scaled(&mut adjoints[operand.0], &product, one, 0);
                }
            }
            _ => {}
        }
    }
    slopes
}

impl Linearized {
    /// The unknowns come first, each with its derivatives.
    pub fn slot_of(&self, Derivative { unknown, order }: Derivative) -> usize {
        self.orders[..unknown].iter().map(|order| order + 1).sum::<usize>() + order
    }

    /// The residuals come after them.
    pub fn first_residual_slot(&self) -> usize {
        self.slot_of(Derivative { unknown: self.orders.len(), order: 0 })
    }
}

fn through_sum(dag: &mut Dag, adjoints: &mut [Linear], terms: &Linear, adjoint: &Linear) {
    for (term, &weight) in terms {
        if let Some(operand) = term.node {
            dag.add_scaled(&mut adjoints[operand.0], adjoint, weight, term.shift);
        }
    }
}

/// `terms * factor`, with at most one new product.
fn times_node(dag: &mut Dag, terms: &Linear, factor: NodeId) -> Linear {
    let (mut product, mut rest) = (Linear::new(), Linear::new());
    for (&term, &weight) in terms {
        match term
            .node
            .map_or(Some(factor), |node| dag.existing_product(node, factor))
            .filter(|_| terms.len() <= MAX_INLINE_TERMS)
        {
            Some(node) => product.insert(Term { node: Some(node), ..term }, weight),
            None => rest.insert(term, weight),
        };
    }
    let Some(first) = rest.keys().next().map(|term| term.node) else { return product };
    let one = dag.scalars.int(1);
    let addend = match first.filter(|_| rest.keys().all(|term| term.node == first)) {
        Some(only) => {
            let node = Some(dag.product(only, factor));
            rest.into_iter().map(|(term, weight)| (Term { node, ..term }, weight)).collect()
        }
        None => {
            let sum = dag.sum(rest);
            let node = dag.product(sum, factor);
            dag.linear(Some(node))
        }
    };
    dag.add_scaled(&mut product, &addend, one, 0);
    product
}
