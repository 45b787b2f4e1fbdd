//! The slopes of a polynomial G in f and f', by reverse-mode automatic differentiation.
//!
//! Each node's adjoint is kept as a sum. Where it meets a factor whose products with its terms exist
//! already, it costs nothing; so the slope of `75 t^4 + 16 t^6` takes one product, `t * (...)`.

use crate::graph::dag::{Dag, Linear, Node, NodeId, Problem, Term, nodes_of};
use crate::syntax::Place;

/// A longer adjoint gets a node before it is handed to several operands, which keeps the work linear.
const MAX_INLINE_TERMS: usize = 8;

/// The nodes of one step of Newton's method.
#[derive(Debug)]
pub struct Linearized {
    /// -G.
    pub residual: NodeId,
    /// G's slope in the highest derivative.
    pub slope: NodeId,
    /// For order 1, x times G's slope in f.
    pub lower_slope: Option<NodeId>,
}

pub fn linearize(problem: &mut Problem) -> Result<Linearized, &'static str> {
    let (dag, expression) = (&mut problem.dag, &problem.relations[0].expression);
    let nodes = dag.reachable(nodes_of(expression));
    if problem.relations[0].defined.is_some() {
        return Err("it is a system");
    } else if problem.orders[0] > 1 {
        return Err("its order is above 1");
    } else if nodes
        .iter()
        .any(|&id| matches!(dag.node(id), Node::Quotient(..) | Node::Call(..) | Node::Root(..)))
    {
        return Err("it is not polynomial, since it divides by a series or applies a function");
    }

    let varies = dag.depends_on(|_| true);
    let mut adjoints = vec![Linear::new(); dag.len()];
    let mut slopes = [Linear::new(), Linear::new()];
    let (one, unit) = (dag.scalars.int(1), dag.linear(None));
    through_sum(dag, &mut adjoints, expression, &unit);
    for &id in nodes.iter().rev().filter(|id| varies[id.0]) {
        let mut adjoint = std::mem::take(&mut adjoints[id.0]);
        match dag.node(id).clone() {
            Node::Derivative(derivative) => slopes[derivative.order] = adjoint,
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

    let minus = dag.scalars.int(-1);
    let (negated, [in_f, in_derivative]) = (dag.scaled(expression, minus, 0), slopes);
    let (slope, lower_slope) = if problem.orders[0] == 0 {
        (in_f, None)
    } else {
        (in_derivative, Some(dag.scaled(&in_f, one, 1)))
    };
    // The results get nodes of their own: the driver writes to the residual, and to the unknowns
    // while it reads the slopes.
    let mut result = |terms: Linear| dag.insert_unshared(Node::Sum(terms), Place::default());
    Ok(Linearized {
        residual: result(negated),
        slope: result(slope),
        lower_slope: lower_slope.map(result),
    })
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
