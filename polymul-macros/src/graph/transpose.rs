//! The transposition principle: reversing every edge transposes the matrix, at the same cost up to
//! the difference between the numbers of inputs and outputs.

use super::linear::{Edges, LinearGraph};

pub fn transpose(graph: &LinearGraph) -> LinearGraph {
    let (inputs, inner) = (graph.outputs.len(), graph.inner.len());
    let mut reversed = LinearGraph {
        inputs,
        inner: vec![Edges::new(); inner],
        outputs: vec![Edges::new(); graph.inputs],
    };
    // Outputs become inputs, in their order; inner vertices are computed in the opposite order.
    let new_names = (inputs..inputs + inner).rev().chain(0..inputs);
    for (head, edges) in new_names.zip(graph.vertices()) {
        for (&tail, weight) in edges {
            let target = match tail.checked_sub(graph.inputs) {
                Some(index) => &mut reversed.inner[inner - 1 - index],
                None => &mut reversed.outputs[tail],
            };
            target.insert(head, weight.clone());
        }
    }
    reversed
}
