//! The step of Newton's method: one update for each node.

use super::numbering::Numbering;
use crate::graph::dag::{self, Dag, NodeId};
use crate::newton::slots::Evaluator;
use crate::plan::{
    Convolutions, End, Monomial, NewtonStep, Node, Pair, Slope, Source, Summand, Update,
};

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
    let slopes = roots.slopes.iter().map(|own| Slope {
        equation: own.equation,
        of: roots.slot_of(own.of),
        source: source(own.node, numbering),
    });
    let (slopes, residual): (Vec<_>, _) = (slopes.collect(), roots.first_residual_slot());
    NewtonStep {
        slots: evaluator.slot_count,
        updates,
        orders: roots.orders.clone(),
        residual,
        convolutions: convolutions(&slopes, roots.residuals.len(), residual),
        slopes,
    }
}

/// The streams are the corrections to the first `corrections` slots, and then the slopes.
fn convolutions(slopes: &[Slope], equations: usize, corrections: usize) -> Convolutions {
    let mut sums = vec![Vec::new(); equations];
    for (stream, slope) in (corrections..).zip(slopes) {
        sums[slope.equation].push(Pair::Known(stream, slope.of));
    }
    Convolutions {
        sums,
        online: (0..corrections).filter(|&slot| slopes.iter().any(|own| own.of == slot)).collect(),
        known: (corrections..corrections + slopes.len()).collect(),
    }
}
