//! Gives each node of Newton's evaluator a slot. A node that is not kept from step to step hands its
//! slot on once its last user has run.

use super::differentiate::Linearized;
use super::windows::Window;
use crate::graph::dag::{Dag, Node, NodeId};

#[derive(Debug)]
pub struct Evaluator {
    pub roots: Linearized,
    pub windows: Vec<Option<Window>>,
    /// The nodes that a step computes, in order.
    pub steps: Vec<NodeId>,
    /// `None` for series arguments, and for nodes that are not needed.
    pub slots: Vec<Option<usize>>,
    pub slot_count: usize,
}

pub fn allocate(dag: &Dag, roots: Linearized, windows: Vec<Option<Window>>) -> Evaluator {
    let needed = || (0..dag.len()).map(NodeId).filter(|id| windows[id.0].is_some());
    let mut last_user = vec![None; dag.len()];
    for id in needed() {
        dag.node(id).operands().into_iter().for_each(|operand| last_user[operand.0] = Some(id));
    }
    let residual_slot = roots.first_residual_slot();
    let (mut slots, mut steps, mut free, mut slot_count) =
        (vec![None; dag.len()], Vec::new(), Vec::new(), residual_slot + roots.residuals.len());
    let transient = |id: NodeId| {
        windows[id.0].is_some_and(|window| !window.kept)
            && matches!(dag.node(id), Node::Sum(_) | Node::Product(..))
    };
    for id in needed() {
        let residual = roots.residuals.iter().position(|&own| own == id);
        slots[id.0] = match dag.node(id) {
            Node::Derivative(derivative) => Some(roots.slot_of(*derivative)),
            Node::Series(_) => None,
            _ if residual.is_some() => residual.map(|equation| residual_slot + equation),
            _ => free.pop_if(|_| transient(id)).or_else(|| {
                slot_count += 1;
                Some(slot_count - 1)
            }),
        };
        if matches!(dag.node(id), Node::Sum(_) | Node::Product(..)) {
            steps.push(id);
        }
        for operand in dag.node(id).operands() {
            if transient(operand) && last_user[operand.0].take_if(|last| *last == id).is_some() {
                free.extend(slots[operand.0]);
            }
        }
    }
    Evaluator { roots, windows, steps, slots, slot_count }
}
