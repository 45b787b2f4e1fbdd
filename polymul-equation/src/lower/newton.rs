//! The step of Newton's method: one update for each node.

use super::numbering::Numbering;
use crate::graph::dag::{self, Dag, NodeId};
use crate::newton::slots::Evaluator;
use crate::plan::{End, Monomial, NewtonStep, Node, Source, Summand, Update};

pub fn lower(dag: &Dag, evaluator: &Evaluator, numbering: &mut Numbering<'_>) -> NewtonStep {
    let slot = |id: NodeId| evaluator.slots[id.0].unwrap_or_default();
    let source = |id: NodeId, numbering: &Numbering<'_>| match dag.node(id) {
        dag::Node::Series(position) => Source::Series(numbering.series(*position)),
        _ => {
            Source::Slot(slot(id), evaluator.windows[id.0].map_or(End::Target, |window| window.end))
        }
    };
    let mut updates = Vec::new();
    for (id, window) in
        evaluator.steps.iter().filter_map(|&id| Some((id, evaluator.windows[id.0]?)))
    {
        let value = match *dag.node(id) {
            dag::Node::Product(a, b) if a == b => Node::Square(source(a, numbering)),
            dag::Node::Product(a, b) => Node::Product(source(a, numbering), source(b, numbering)),
            dag::Node::Sum(ref terms) => {
                let (mut summands, mut monomials) = (Vec::new(), Vec::new());
                for (&dag::Term { node, shift }, &weight) in terms {
                    let weight = numbering.scalar(weight);
                    match node {
                        Some(node) => summands.push(Summand {
                            weight,
                            shift,
                            source: source(node, numbering),
                        }),
                        None => monomials.push(Monomial { weight, degree: shift }),
                    }
                }
                Node::Sum(summands, monomials)
            }
            _ => continue,
        };
        updates.push(Update { slot: slot(id), begin: window.begin, end: window.end, value });
    }
    let roots = &evaluator.roots;
    NewtonStep {
        slots: evaluator.slot_count,
        updates,
        residual: slot(roots.residual),
        slope: source(roots.slope, numbering),
        lower_slope: roots.lower_slope.map(|id| source(id, numbering)),
    }
}
