//! Turns a graph into the lane operations of one fused pass.
//!
//! Edges of equal size are summed before they are scaled. The weights 2, 3 and 4 become additions,
//! 1/2 and 1/4 become halvings, and any other is a constant that the ring prepares once per call.

use super::linear::{Edges, LinearGraph};
use super::weight::Weight;
use crate::rational::ratio;
use std::collections::BTreeMap;

/// The index of the operation that computes a value.
pub type Value = usize;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Operation {
    /// Loads an input of the graph.
    Load(usize),
    Zero,
    Add(Value, Value),
    Sub(Value, Value),
    /// `constant` is the index of 1/2, for rings that have no cheaper way.
    Halve {
        value: Value,
        constant: usize,
    },
    Scale {
        value: Value,
        constant: usize,
    },
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Program {
    pub operations: Vec<Operation>,
    pub results: Vec<Value>,
}

/// The constants of all the passes of a scheme.
#[derive(Debug, Default)]
pub struct Constants {
    pub values: Vec<Weight>,
    indices: BTreeMap<String, usize>,
}

impl Constants {
    fn index(&mut self, value: &Weight) -> usize {
        *self.indices.entry(value.to_string()).or_insert_with(|| {
            self.values.push(value.clone());
            self.values.len() - 1
        })
    }
}

/// A value whose negation is left to its users, who subtract in place of adding.
#[derive(Clone, Copy)]
struct SignedValue {
    value: Value,
    negative: bool,
}

struct Lowering<'a> {
    operations: Vec<Operation>,
    known: BTreeMap<Operation, Value>,
    constants: &'a mut Constants,
}

pub fn lower(graph: &LinearGraph, constants: &mut Constants) -> Program {
    let mut lowering = Lowering { operations: Vec::new(), known: BTreeMap::new(), constants };
    let mut inner = Vec::new();
    for edges in &graph.inner {
        inner.push(lowering.combination(edges, graph.inputs, &inner));
    }
    let mut results = Vec::new();
    for edges in &graph.outputs {
        let SignedValue { mut value, negative } = lowering.combination(edges, graph.inputs, &inner);
        if negative {
            let zero = lowering.push(Operation::Zero);
            value = lowering.push(Operation::Sub(zero, value));
        }
        results.push(value);
    }
    Program { operations: lowering.operations, results }
}

impl Lowering<'_> {
    fn push(&mut self, operation: Operation) -> Value {
        *self.known.entry(operation).or_insert_with(|| {
            self.operations.push(operation);
            self.operations.len() - 1
        })
    }

    fn combination(&mut self, edges: &Edges, inputs: usize, inner: &[SignedValue]) -> SignedValue {
        let mut groups: Vec<(Weight, SignedValue)> = Vec::new();
        for (&from, weight) in edges {
            let mut term = match from.checked_sub(inputs) {
                Some(index) => inner[index],
                None => SignedValue { value: self.push(Operation::Load(from)), negative: false },
            };
            term.negative ^= weight.is_negative();
            let size = weight.without_sign();
            match groups.iter_mut().find(|(other, _)| other.matches(&size, false)) {
                Some((_, sum)) => *sum = self.add(*sum, term),
                None => groups.push((size, term)),
            }
        }
        let mut total = None;
        for (size, sum) in groups {
            let term = SignedValue { value: self.scale(sum.value, &size), ..sum };
            total = Some(total.map_or(term, |total| self.add(total, term)));
        }
        total.unwrap_or_else(|| SignedValue { value: self.push(Operation::Zero), negative: false })
    }

    fn add(&mut self, left: SignedValue, right: SignedValue) -> SignedValue {
        let operation = match (left.negative, right.negative) {
            (false, true) => Operation::Sub(left.value, right.value),
            (true, false) => Operation::Sub(right.value, left.value),
            _ => Operation::Add(left.value, right.value),
        };
        SignedValue { value: self.push(operation), negative: left.negative && right.negative }
    }

    fn scale(&mut self, value: Value, size: &Weight) -> Value {
        let operation = match size.to_string().as_str() {
            "1" => return value,
            "2" => Operation::Add(value, value),
            "3" => Operation::Add(self.scale(value, &Weight::whole(2)), value),
            "4" => {
                let doubled = self.scale(value, &Weight::whole(2));
                Operation::Add(doubled, doubled)
            }
            "1/2" => Operation::Halve { value, constant: self.constants.index(size) },
            "1/4" => Operation::Halve {
                value: self.scale(value, &ratio(1, 2).into()),
                constant: self.constants.index(&ratio(1, 2).into()),
            },
            _ => Operation::Scale { value, constant: self.constants.index(size) },
        };
        self.push(operation)
    }
}
