//! The expansion of equations that are not solved for their highest derivatives, from the general method's graph.
//!
//! A node's lead is how often the equations differentiate it. At index k each node gets its term of degree
//! `k + lead`, and the residuals are then affine in the unknowns' new terms, with the same Jacobian for all k > 0.
//! At index 0, Newton's method corrects the highest derivatives that the last step left.

use super::elimination::Matrix;
use super::functions::of_one;
use super::layout::{Layout, SCALARS, SLOPE, TIME};
use crate::ode::general::program::{General, Operation, Part, Start};
use crate::ode::program::{Program, Slot};
use crate::ode::start::{Inputs, assign};
use alloc::vec::Vec;
use core::ops::Range;
use polymul_core::__private::{errors, memory};
use polymul_core::{Error, F64};

const MAX_CORRECTIONS: usize = 12;

/// After a correction this small beside the state, the error is its square.
const LAST_CORRECTION: f64 = 1e-9;

#[derive(Clone, Debug)]
pub struct Implicit {
    graph: &'static General<'static>,
    leads: Vec<usize>,
    arguments: Vec<f64>,
    /// What the first columns are: each unknown, up to its highest derivative.
    pub slots: Vec<Slot>,
    pub layout: Layout,
}

impl Implicit {
    pub fn new(program: &'static Program<'static>, arguments: &[f64]) -> Result<Self, Error> {
        let graph = program.general.as_ref().filter(|graph| is_differential(graph, program));
        let graph = graph.ok_or_else(|| {
            errors::cannot_integrate(
                "it is no differential equation; use `solve` for its series".into(),
            )
        })?;
        let (leads, unknowns) = (leads(graph)?, graph.unknowns.len());
        let mut slots = Vec::new();
        for (unknown, &lead) in leads[..unknowns].iter().enumerate() {
            (0..=lead).try_for_each(|order| memory::push(&mut slots, Slot { unknown, order }))?;
        }
        let layout = Layout {
            width: slots.len(),
            roots: slots.len(),
            series: slots.len() + even_roots(graph).count(),
            columns: slots.len()
                + even_roots(graph).count()
                + program.series_names.len()
                + graph.nodes.len(),
            terms: SCALARS + graph.scalars.len() + unknowns * (unknowns + 2) + graph.nodes.len(),
            extra_rows: leads.iter().copied().max().unwrap_or(0),
            has_branches: true,
        };
        Ok(Self {
            graph,
            leads,
            arguments: memory::collect(arguments.iter().copied())?,
            slots,
            layout,
        })
    }

    /// If it fails, the slope and the terms of degree 1 are NaN.
    pub fn expand(&self, memory: &mut [f64], order: usize) {
        let (layout, unknowns, time) = (self.layout, self.graph.unknowns.len(), memory[TIME]);
        let (head, terms) = memory.split_at_mut(layout.terms);
        let (scalars, rest) = head[SCALARS..].split_at_mut(self.graph.scalars.len());
        let (entries, rest) = rest.split_at_mut(unknowns * unknowns);
        let (pivots, rest) = rest.split_at_mut(unknowns);
        let (changes, tangents) = rest.split_at_mut(unknowns);
        let inputs =
            Inputs { scalars: &self.arguments, series: &[], initial: &[], point: Some(&time) };
        let has_scalars = assign(&F64, self.graph.scalars, scalars, inputs).is_ok();
        let jacobian = Matrix { entries, pivots };
        let mut expansion = Expansion { system: self, scalars, jacobian, changes, tangents, terms };
        let sign = if has_scalars { expansion.start() } else { f64::NAN };
        if sign.is_nan() {
            terms[layout.columns..][..layout.width].fill(f64::NAN);
        } else {
            expansion.finish(order);
        }
        head[SLOPE] = sign;
    }
}

fn is_differential(graph: &General, program: &Program) -> bool {
    let is_local = |operation| {
        !matches!(
            operation,
            Operation::Scaled { .. }
                | Operation::OverPowers { .. }
                | Operation::InverseTheta { start: None, .. }
        )
    };
    graph.unknowns.len() == program.unknowns.len()
        && graph.nodes.iter().all(|node| is_local(node.operation))
}

fn even_roots(graph: &General) -> impl Iterator<Item = usize> {
    use crate::scalars::Elementary::Root;
    (0..graph.nodes.len()).filter(|&node| match graph.nodes[node].operation {
        Operation::Growth { start: Some(Start { function: Root(degree), .. }), .. } => {
            degree % 2 == 0
        }
        operation => matches!(operation, Operation::Sqrt(_)),
    })
}

fn leads(graph: &General) -> Result<Vec<usize>, Error> {
    let mut leads = memory::filled(0usize, graph.nodes.len())?;
    for (node, step) in graph.nodes.iter().enumerate().rev() {
        if let Operation::Growth { partner, .. } = step.operation {
            leads[node] = leads[node].max(leads[partner]);
            leads[partner] = leads[node];
        }
        for input in step.operation.inputs() {
            leads[input.node] = leads[input.node].max(leads[node] + usize::from(input.delay < 0));
        }
    }
    Ok(leads)
}

/// The factor between a term of degree `degree + order` and that of `degree` in the derivative of that order.
fn rising_product(degree: usize, order: usize) -> f64 {
    (degree + 1..=degree + order).map(|factor| factor as f64).product()
}

struct Expansion<'a> {
    system: &'a Implicit,
    scalars: &'a [f64],
    jacobian: Matrix<'a>,
    /// One for each unknown.
    changes: &'a mut [f64],
    /// One for each node.
    tangents: &'a mut [f64],
    terms: &'a mut [f64],
}

impl Expansion<'_> {
    fn place(&self, node: usize, degree: usize) -> usize {
        (degree + 1) * self.system.layout.columns - self.system.leads.len() + node
    }

    fn term(&self, node: usize, degree: usize) -> f64 {
        self.terms[self.place(node, degree)]
    }

    /// Solves index 0, and returns the sign of the Jacobian's determinant, or NaN.
    fn start(&mut self) -> f64 {
        let Implicit { slots, layout, .. } = self.system;
        for (column, slot) in slots.iter().enumerate() {
            self.terms[self.place(slot.unknown, slot.order)] =
                self.terms[column] / rising_product(0, slot.order);
        }
        (-(layout.extra_rows as isize)..=0).for_each(|index| self.evaluate(index));
        let scale =
            self.terms[..layout.width].iter().fold(0.0, |scale: f64, value| scale.max(value.abs()));
        for _ in 0..MAX_CORRECTIONS {
            self.linearize();
            self.correct(0);
            if self.changes.iter().all(|change| change.abs() <= LAST_CORRECTION * scale) {
                return self.linearize();
            }
        }
        f64::NAN
    }

    /// Solves the other indices, and fills the columns that the step reads.
    fn finish(&mut self, order: usize) {
        let Implicit { graph, leads, slots, layout, .. } = self.system;
        for index in 1..=order {
            for (unknown, lead) in leads[..graph.unknowns.len()].iter().enumerate() {
                self.terms[self.place(unknown, index + lead)] = 0.0;
            }
            self.evaluate(index as isize);
            self.correct(index);
        }
        let roots = even_roots(graph).map(|node| Slot { unknown: node, order: 0 });
        for (column, slot) in slots.iter().copied().chain(roots).enumerate() {
            for degree in 0..=order {
                self.terms[degree * layout.columns + column] = self
                    .term(slot.unknown, degree + slot.order)
                    * rising_product(degree, slot.order);
            }
        }
    }

    fn correct(&mut self, index: usize) {
        let Implicit { graph, leads, .. } = self.system;
        for (row, equation) in graph.equations.iter().enumerate() {
            self.changes[row] = self.term(equation.node, index);
        }
        self.jacobian.solve(self.changes);
        for (unknown, &lead) in leads[..graph.unknowns.len()].iter().enumerate() {
            self.terms[self.place(unknown, index + lead)] -=
                self.changes[unknown] / rising_product(index, lead);
        }
        self.evaluate(index as isize);
    }

    fn evaluate(&mut self, index: isize) {
        for (node, lead) in self.system.leads.iter().enumerate() {
            if let Some(degree) = lead.checked_add_signed(index) {
                self.terms[self.place(node, degree)] = self.value(node, degree);
            }
        }
    }

    /// The products at a degree, in which `a` has the given degrees.
    fn pairs(&self, a: usize, b: usize, own: Range<usize>, degree: usize) -> f64 {
        own.map(|own| self.term(a, own) * self.term(b, degree - own)).sum()
    }

    fn value(&self, node: usize, degree: usize) -> f64 {
        let layout = &self.system.layout;
        match self.system.graph.nodes[node].operation {
            Operation::Series(index) => self.terms[degree * layout.columns + layout.series + index],
            Operation::Sum(parts) => {
                let of_part = |&Part { weight, shift, node }: &Part| match node {
                    Some(node) if degree >= shift => {
                        self.scalars[weight] * self.term(node, degree - shift)
                    }
                    None if degree == shift => self.scalars[weight],
                    _ => 0.0,
                };
                parts.iter().map(of_part).sum()
            }
            Operation::Product(a, b) => self.pairs(a, b, 0..degree + 1, degree),
            Operation::Quotient(a, b) => {
                (self.term(a, degree) - self.pairs(node, b, 0..degree, degree)) / self.term(b, 0)
            }
            Operation::Sqrt(a) if degree == 0 => libm::sqrt(self.term(a, 0)),
            Operation::Sqrt(a) => {
                (self.term(a, degree) - self.pairs(node, node, 1..degree, degree))
                    / (2.0 * self.term(node, 0))
            }
            Operation::Growth { start, .. } | Operation::InverseTheta { start, .. }
                if degree == 0 =>
            {
                start.map_or(1.0, |start| of_one(start.function, self.term(start.of, 0)))
            }
            Operation::Growth { rate, partner, negated, .. } => {
                self.pairs(partner, rate, 0..degree, degree)
                    / if negated { -(degree as f64) } else { degree as f64 }
            }
            Operation::InverseTheta { of, .. } => self.term(of, degree) / degree as f64,
            Operation::Derivative(of) => self.term(of, degree + 1) * (degree + 1) as f64,
            Operation::Theta(of) => self.term(of, degree) * degree as f64,
            Operation::Unknown | Operation::Scaled { .. } | Operation::OverPowers { .. } => {
                self.term(node, degree)
            }
        }
    }

    /// Finds the Jacobian and factors it. Returns the sign of its determinant.
    fn linearize(&mut self) -> f64 {
        let (graph, size) = (self.system.graph, self.changes.len());
        for unknown in 0..size {
            for node in 0..graph.nodes.len() {
                self.tangents[node] = if node == unknown { 1.0 } else { self.tangent(node) };
            }
            for (row, equation) in graph.equations.iter().enumerate() {
                self.jacobian.entries[row * size + unknown] = self.tangents[equation.node];
            }
        }
        self.jacobian.factor()
    }

    /// The slope of a node's derivative of the order of its lead. θ counts as 1, since its inverse always follows.
    fn tangent(&self, node: usize) -> f64 {
        let leads = &self.system.leads;
        let of = |operand: usize| {
            if leads[operand] == leads[node] { self.tangents[operand] } else { 0.0 }
        };
        let start = |node: usize| self.term(node, 0);
        match self.system.graph.nodes[node].operation {
            Operation::Sum(parts) => {
                let unshifted = parts.iter().filter(|part| part.shift == 0);
                unshifted.filter_map(|part| Some(self.scalars[part.weight] * of(part.node?))).sum()
            }
            Operation::Product(a, b) => of(a) * start(b) + start(a) * of(b),
            Operation::Quotient(a, b) => (of(a) - start(node) * of(b)) / start(b),
            Operation::Sqrt(a) => of(a) / (2.0 * start(node)),
            Operation::Growth { rate, partner, negated, .. } => {
                of(rate) * if negated { -start(partner) } else { start(partner) }
            }
            Operation::Theta(a) | Operation::InverseTheta { of: a, .. } => of(a),
            Operation::Derivative(a) if leads[a] == leads[node] + 1 => self.tangents[a],
            _ => 0.0,
        }
    }
}
