//! Makes a graph cheaper without changing its matrix.
//!
//! Vertices that only pass a value on are dissolved, and sums that two vertices have in common are
//! computed once. Sharing in the transposed graph finds the dual saving, such as `n1 + n2` and
//! `n1 - n2` for opposite evaluation points.

use super::linear::{Edges, LinearGraph, Scheme, add_scaled, single, substitute};
use super::transpose::transpose;
use super::weight::Weight;

/// Simplifies each graph, and drops the products that the result does not depend on.
pub fn scheme(scheme: &Scheme) -> Scheme {
    let (left, right) = (scheme.evaluate_a.expanded(), scheme.evaluate_b.expanded());
    let weights = scheme.interpolate.expanded();
    let needed = |i: &usize| {
        !left[*i].is_empty()
            && !right[*i].is_empty()
            && weights.iter().any(|row| row.contains_key(i))
    };
    let kept: Vec<usize> = (0..scheme.products()).filter(needed).collect();
    let renamed = |i| kept.binary_search(&i).map(single).unwrap_or_default();
    let mut interpolate = LinearGraph::new(kept.len());
    interpolate.outputs =
        interpolate.embed(&scheme.interpolate, (0..scheme.products()).map(renamed).collect());
    Scheme {
        evaluate_a: simplify(&scheme.evaluate_a.select(kept.iter().copied())),
        evaluate_b: simplify(&scheme.evaluate_b.select(kept.iter().copied())),
        interpolate: simplify(&interpolate),
    }
}

pub fn simplify(graph: &LinearGraph) -> LinearGraph {
    let tidied = tidy(graph);
    let share_dual = |graph: &LinearGraph| tidy(&transpose(&share(&transpose(graph))));
    let candidates = [share_dual(&share(&tidied)), share(&share_dual(&tidied)), tidied];
    candidates.into_iter().rev().min_by_key(LinearGraph::cost).unwrap_or_else(|| graph.clone())
}

/// Drops unused vertices, and dissolves those that cost nothing to dissolve.
pub fn tidy(graph: &LinearGraph) -> LinearGraph {
    let mut uses = vec![Vec::new(); graph.inputs + graph.inner.len()];
    let inner =
        graph.inner.iter().enumerate().rev().map(|(at, edges)| (Some(graph.inputs + at), edges));
    for (vertex, edges) in graph.outputs.iter().map(|edges| (None, edges)).chain(inner) {
        if vertex.is_none_or(|vertex| !uses[vertex].is_empty()) {
            for (&from, weight) in edges {
                uses[from].push(weight);
            }
        }
    }
    let mut tidied = LinearGraph::new(graph.inputs);
    let mut values: Vec<Edges> = (0..graph.inputs).map(single).collect();
    for (edges, uses) in graph.inner.iter().zip(&uses[graph.inputs..]) {
        let edges = substitute(edges, &values);
        let dissolves = match uses[..] {
            [] => true,
            [only] => only.is_sign() || edges.len() <= 1,
            _ => edges.len() <= 1 && edges.values().all(|weight| weight.is_sign()),
        };
        values.push(if dissolves { edges } else { single(tidied.push(edges)) });
    }
    tidied.outputs = graph.outputs.iter().map(|edges| substitute(edges, &values)).collect();
    tidied
}

/// While two vertices have a sum in common, up to its sign, gives the largest such sum a vertex.
fn share(graph: &LinearGraph) -> LinearGraph {
    let mut graph = graph.clone();
    while let Some(common) = largest_common_sum(&graph) {
        graph = extract(&graph, &common);
    }
    tidy(&graph)
}

fn largest_common_sum(graph: &LinearGraph) -> Option<Edges> {
    let vertices: Vec<&Edges> = graph.vertices().collect();
    let mut best = Edges::new();
    for (at, first) in vertices.iter().enumerate() {
        for second in &vertices[..at] {
            for opposite in [false, true] {
                if first.len().min(second.len()) <= best.len().max(1) {
                    break;
                }
                let shared = first.iter().filter(|edge| has_edge(second, *edge, opposite));
                if shared.clone().count() > best.len() {
                    best = shared.map(|(&from, weight)| (from, weight.clone())).collect();
                }
            }
        }
    }
    (best.len() > 1).then_some(best)
}

fn has_edge(edges: &Edges, (from, weight): (&usize, &Weight), opposite: bool) -> bool {
    edges.get(from).is_some_and(|other| other.matches(weight, opposite))
}

/// Inserts a vertex for `common` just after its last operand, and uses it wherever it fits.
fn extract(graph: &LinearGraph, common: &Edges) -> LinearGraph {
    let after_operands = common.keys().next_back().map_or(0, |last| last + 1);
    let shared = after_operands.max(graph.inputs);
    let rewrite = |edges: &Edges| {
        let renumbered = |(&from, weight): (&usize, &_)| {
            (from + usize::from(from >= shared), Clone::clone(weight))
        };
        let mut edges: Edges = edges.iter().map(renumbered).collect();
        for (opposite, sign) in [(false, 1), (true, -1)] {
            if common.iter().all(|edge| has_edge(&edges, edge, opposite)) {
                edges.retain(|from, _| !common.contains_key(from));
                add_scaled(&mut edges, &single(shared), &Weight::whole(sign));
            }
        }
        edges
    };
    let mut inner: Vec<Edges> = graph.inner.iter().map(rewrite).collect();
    inner.insert(shared - graph.inputs, common.clone());
    LinearGraph {
        inputs: graph.inputs,
        inner,
        outputs: graph.outputs.iter().map(rewrite).collect(),
    }
}
