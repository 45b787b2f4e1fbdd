//! Linear graphs (Ding, "High-performance code generation for polynomials and power series", 2.1).

use super::weight::Weight;
use std::collections::BTreeMap;

/// Inputs come first, then the inner vertices in the order of their computation.
pub type Vertex = usize;

/// The weighted edges that enter a vertex. No weight is zero.
pub type Edges = BTreeMap<Vertex, Weight>;

pub type Matrix = Vec<Vec<Weight>>;

#[derive(Clone, Debug, PartialEq)]
pub struct LinearGraph {
    pub inputs: usize,
    pub inner: Vec<Edges>,
    pub outputs: Vec<Edges>,
}

/// `evaluate_a` and `evaluate_b` take k pieces to l factors; `interpolate` takes the l products to
/// the 2k - 1 pieces of the result.
#[derive(Clone, Debug, PartialEq)]
pub struct Scheme {
    pub evaluate_a: LinearGraph,
    pub evaluate_b: LinearGraph,
    pub interpolate: LinearGraph,
}

impl Scheme {
    pub fn pieces(&self) -> usize {
        self.evaluate_a.inputs
    }

    pub fn products(&self) -> usize {
        self.interpolate.inputs
    }
}

pub fn single(vertex: Vertex) -> Edges {
    Edges::from([(vertex, Weight::whole(1))])
}

/// `sum += factor * terms`.
pub fn add_scaled(sum: &mut Edges, terms: &Edges, factor: &Weight) {
    for (&vertex, weight) in terms {
        let total = sum.remove(&vertex).unwrap_or_default() + weight * factor;
        if !total.is_zero() {
            sum.insert(vertex, total);
        }
    }
}

/// The vertex that `edges` copy unchanged, if that is all they do.
pub fn copied(edges: &Edges) -> Option<Vertex> {
    let (&vertex, weight) = edges.first_key_value()?;
    (edges.len() == 1 && weight.is_one()).then_some(vertex)
}

impl LinearGraph {
    pub fn new(inputs: usize) -> Self {
        Self { inputs, inner: Vec::new(), outputs: Vec::new() }
    }

    pub fn from_matrix(inputs: usize, rows: &[Vec<Weight>]) -> Self {
        let edges = |row: &Vec<Weight>| {
            row.iter().cloned().enumerate().filter(|(_, weight)| !weight.is_zero()).collect()
        };
        Self { outputs: rows.iter().map(edges).collect(), ..Self::new(inputs) }
    }

    pub fn push(&mut self, edges: Edges) -> Vertex {
        self.inner.push(edges);
        self.inputs + self.inner.len() - 1
    }

    /// Copies `other` into this graph, fed by `arguments`, and returns the edges of its outputs.
    pub fn embed(&mut self, other: &Self, arguments: Vec<Edges>) -> Vec<Edges> {
        let mut values = arguments;
        for edges in &other.inner {
            let vertex = self.push(substitute(edges, &values));
            values.push(single(vertex));
        }
        other.outputs.iter().map(|edges| substitute(edges, &values)).collect()
    }

    /// Each output as a combination of the inputs alone.
    pub fn expanded(&self) -> Vec<Edges> {
        let mut values: Vec<Edges> = (0..self.inputs).map(single).collect();
        for edges in &self.inner {
            values.push(substitute(edges, &values));
        }
        self.outputs.iter().map(|edges| substitute(edges, &values)).collect()
    }

    pub fn matrix(&self) -> Matrix {
        let row = |edges: &Edges| {
            (0..self.inputs).map(|input| edges.get(&input).cloned().unwrap_or_default()).collect()
        };
        self.expanded().iter().map(row).collect()
    }

    /// The graph with only the given outputs.
    pub fn select(&self, outputs: impl IntoIterator<Item = usize>) -> Self {
        let outputs = outputs.into_iter().map(|index| self.outputs[index].clone()).collect();
        Self { outputs, ..self.clone() }
    }

    pub fn vertices(&self) -> impl Iterator<Item = &Edges> {
        self.inner.iter().chain(&self.outputs)
    }

    pub fn additions(&self) -> usize {
        self.vertices().map(|edges| edges.len().saturating_sub(1)).sum()
    }

    /// The number of edges whose weight is not 1 or -1.
    pub fn scalings(&self) -> usize {
        self.vertices().flat_map(Edges::values).filter(|weight| !weight.is_sign()).count()
    }

    pub fn cost(&self) -> usize {
        self.additions() + self.scalings()
    }
}

/// `edges`, with each vertex replaced by its entry in `values`.
pub fn substitute(edges: &Edges, values: &[Edges]) -> Edges {
    let mut sum = Edges::new();
    for (&vertex, weight) in edges {
        add_scaled(&mut sum, &values[vertex], weight);
    }
    sum
}
