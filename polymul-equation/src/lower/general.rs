//! The equations as the general method takes them. θ is `x d/dx`.

use super::numbering::Numbering;
use crate::graph::dag::{Linear, Node, NodeId, Operator, PowerWeight, Problem, Relation, nodes_of};
use crate::graph::scalars::ScalarId;
use crate::plan::{
    Convolutions, Elementary, General, Marked, Operation, Pair, Part, Quoted, Start, Step, Weight,
};
use crate::rational::ratio;
use crate::syntax::{Basic, Derivative, Parsed, Place};
use std::collections::HashMap;

/// The weights that the lowering needs beside the equation's own.
struct Constants {
    one: ScalarId,
    /// By the degree of the root.
    shares: HashMap<u32, ScalarId>,
}

pub fn lower(parsed: &Parsed, problem: &mut Problem) -> General {
    let roots =
        problem.relations.iter().chain(&problem.divisors).flat_map(|own| nodes_of(&own.expression));
    let nodes = problem.dag.reachable(roots);
    let mut constants = Constants { one: problem.dag.scalars.int(1), shares: HashMap::new() };
    for &id in &nodes {
        if let Node::Root(_, degree) = *problem.dag.node(id) {
            constants.shares.insert(degree, problem.dag.scalars.number(ratio(1, degree.into())));
        }
    }
    let dag = &problem.dag;
    let mut writer = Writer {
        parsed,
        constants,
        numbering: Numbering::new(parsed, &dag.scalars),
        steps: Vec::new(),
        shared: HashMap::new(),
        pairs: Vec::new(),
        indices: HashMap::new(),
        vanishing: Vec::new(),
        place: Place::default(),
    };
    for _ in &problem.relations {
        writer.push(Operation::Unknown);
    }
    let mut uses = vec![0; dag.len()];
    let in_roots =
        problem.relations.iter().chain(&problem.divisors).flat_map(|own| nodes_of(&own.expression));
    nodes
        .iter()
        .flat_map(|&id| dag.node(id).operands())
        .chain(in_roots)
        .for_each(|id| uses[id.0] += 1);
    for &id in &nodes {
        writer.place = dag.place(id);
        let index = writer.node(dag.node(id));
        writer.indices.insert(id, index);
        if let Node::Call(Basic::Exp, exponent) = *dag.node(id)
            && uses[exponent.0] == 1
        {
            writer.drop_if_integral(writer.indices[&exponent]);
        }
    }
    let equations = problem.relations.iter().map(|own| writer.root(own)).collect();
    let divisors = problem.divisors.iter().map(|own| writer.root(own)).collect();

    let varies = dag.depends_on(|_| true);
    let is_linear = nodes.iter().all(|&id| match dag.node(id) {
        Node::Product(a, b) => !varies[a.0] || !varies[b.0],
        Node::Quotient(_, a) | Node::Call(_, a) | Node::Root(a, _) => !varies[a.0],
        _ => true,
    });
    let names = &parsed.names;
    let own =
        names.unknowns.iter().map(|name| if names.classic { "f".into() } else { name.clone() });
    let quotients = problem.relations[names.unknowns.len()..]
        .iter()
        .map(|own| format!("({})", own.place.text(&parsed.chars)));
    let online = writer.pairs.iter().flat_map(|pair| match *pair {
        Pair::Square(only) => only..only + 1,
        Pair::Online(first, _) | Pair::Known(first, _) => first..first + 2,
    });
    General {
        variable: names.variable.clone(),
        unknowns: own.chain(quotients).collect(),
        convolutions: Convolutions {
            sums: writer.pairs.iter().map(|&pair| vec![pair]).collect(),
            online: online.collect(),
            known: Vec::new(),
        },
        nodes: writer.steps,
        equations,
        divisors,
        vanishing: writer.vanishing,
        is_linear,
        scalars: writer.numbering.assignments(),
    }
}

struct Writer<'a> {
    parsed: &'a Parsed,

    constants: Constants,
    numbering: Numbering<'a>,
    steps: Vec<Step>,
    shared: HashMap<Operation, usize>,
    pairs: Vec<Pair>,
    indices: HashMap<NodeId, usize>,
    vanishing: Vec<Marked>,
    /// That of the node being written.
    place: Place,
}

impl Writer<'_> {
    fn push(&mut self, operation: Operation) -> usize {
        let stream = 2 * self.pairs.len();
        match operation {
            Operation::Product(a, b) if a == b => self.pairs.push(Pair::Square(stream)),
            Operation::Sqrt(_) => self.pairs.push(Pair::Square(stream)),
            Operation::Product(..) | Operation::Quotient(..) | Operation::Growth { .. } => {
                self.pairs.push(Pair::Online(stream, stream + 1))
            }
            _ => {}
        }
        let can_fail = matches!(
            operation,
            Operation::Quotient(..)
                | Operation::Sqrt(_)
                | Operation::Growth { .. }
                | Operation::InverseTheta { .. }
        );
        let place = if can_fail { self.place.text(&self.parsed.chars) } else { String::new() };
        self.steps.push(Step { operation, place });
        self.steps.len() - 1
    }

    fn share(&mut self, operation: Operation) -> usize {
        self.shared.get(&operation).copied().unwrap_or_else(|| {
            let index = self.push(operation.clone());
            self.shared.insert(operation, index);
            index
        })
    }

    fn part(&mut self, weight: ScalarId, shift: usize, node: Option<usize>) -> Part {
        Part { weight: self.numbering.scalar(weight), shift, node }
    }

    fn parts(&mut self, terms: &Linear, lowered_by: usize) -> Operation {
        let parts = terms.iter().map(|(term, &weight)| {
            self.part(weight, term.shift - lowered_by, term.node.map(|id| self.indices[&id]))
        });
        Operation::Sum(parts.collect())
    }

    /// A sum of its own, without the power of x that all its terms have.
    fn root(&mut self, relation: &Relation) -> Marked {
        let common = relation.expression.keys().map(|term| term.shift).min().unwrap_or(0);
        let sum = self.parts(&relation.expression, common);
        Marked { node: self.push(sum), text: Quoted(relation.place.text(&self.parsed.chars)) }
    }

    /// The exponent of a multiset has fractions, and its rate has none. So it is not computed for its own sake.
    fn drop_if_integral(&mut self, node: usize) {
        if matches!(self.steps[node].operation, Operation::InverseTheta { start: None, .. })
            && self.indices.values().filter(|&&own| own == node).count() == 1
        {
            self.shared.remove(&std::mem::replace(
                &mut self.steps[node].operation,
                Operation::Sum(Vec::new()),
            ));
        }
    }

    fn theta(&mut self, of: usize) -> usize {
        match self.steps[of].operation {
            Operation::InverseTheta { of, start: None } => of,
            _ => self.share(Operation::Theta(of)),
        }
    }

    /// `θa / divisor`.
    fn rate(&mut self, a: usize, divisor: usize) -> usize {
        let theta = self.theta(a);
        self.share(Operation::Quotient(theta, divisor))
    }

    fn node(&mut self, node: &Node) -> usize {
        let operation = match *node {
            Node::Derivative(Derivative { unknown, order }) => {
                return (0..order).fold(unknown, |of, _| self.share(Operation::Derivative(of)));
            }
            Node::Series(position) => Operation::Series(self.numbering.series(position)),
            Node::Sum(ref terms) => self.parts(terms, 0),
            Node::Monomial(_) => unreachable!("`chains` breaks these up"),
            Node::Product(a, b) => Operation::Product(self.indices[&a], self.indices[&b]),
            Node::Quotient(a, b) => Operation::Quotient(self.indices[&a], self.indices[&b]),
            Node::Root(a, 2) => Operation::Sqrt(self.indices[&a]),
            Node::Root(a, degree) => return self.higher_root(self.indices[&a], degree),
            Node::Call(function, a) => return self.call(function, self.indices[&a]),
            Node::Apply(operator, a) => return self.apply(operator, self.indices[&a]),
        };
        self.share(operation)
    }

    fn growth(&mut self, rate: usize, start: Option<Start>) -> usize {
        self.push(Operation::Growth { rate, partner: self.steps.len(), negated: false, start })
    }

    fn higher_root(&mut self, of: usize, degree: u32) -> usize {
        let rate = self.rate(of, of);
        let share = self.part(self.constants.shares[&degree], 0, Some(rate));
        let rate = self.share(Operation::Sum(vec![share]));
        self.growth(rate, Some(Start { function: Elementary::Root(degree), of }))
    }

    fn call(&mut self, function: Basic, of: usize) -> usize {
        let start = |function| Some(Start { function, of });
        match function {
            Basic::Exp => {
                let starts_at_zero =
                    matches!(self.steps[of].operation, Operation::InverseTheta { start: None, .. });
                let rate = self.theta(of);
                self.growth(rate, start(Elementary::Exp).filter(|_| !starts_at_zero))
            }
            Basic::Log => {
                let rate = self.rate(of, of);
                self.share(Operation::InverseTheta { of: rate, start: start(Elementary::Log) })
            }
            Basic::Atan => {
                let square = self.share(Operation::Product(of, of));
                let parts = [None, Some(square)].map(|node| self.part(self.constants.one, 0, node));
                let divisor = self.share(Operation::Sum(parts.into()));
                let rate = self.rate(of, divisor);
                self.share(Operation::InverseTheta { of: rate, start: start(Elementary::Atan) })
            }
            Basic::Sin | Basic::Cos => {
                let rate = self.theta(of);
                let is_sine = |step: &Step| matches!(step.operation, Operation::Growth { start: own, .. } if own == start(Elementary::Sin));
                let sine = self.steps.iter().position(is_sine).unwrap_or_else(|| {
                    let sine = self.steps.len();
                    self.push(Operation::Growth {
                        rate,
                        partner: sine + 1,
                        negated: false,
                        start: start(Elementary::Sin),
                    });
                    self.push(Operation::Growth {
                        rate,
                        partner: sine,
                        negated: true,
                        start: start(Elementary::Cos),
                    });
                    sine
                });
                sine + usize::from(function == Basic::Cos)
            }
        }
    }

    fn apply(&mut self, operator: Operator, of: usize) -> usize {
        match operator {
            Operator::Derivative => self.share(Operation::Derivative(of)),
            Operator::Integral => {
                let raised = self.part(self.constants.one, 1, Some(of));
                let of = self.share(Operation::Sum(vec![raised]));
                self.share(Operation::InverseTheta { of, start: None })
            }
            Operator::Scale { factor, power } => {
                let factor = self.numbering.scalar(factor);
                self.share(Operation::Scaled { of, factor, power })
            }
            // θ takes `a(x^k) / k` to `(θa)(x^k)`.
            Operator::OverPowers(PowerWeight { power, alternates, has_totient }) => {
                self.vanishing
                    .push(Marked { node: of, text: Quoted(self.place.text(&self.parsed.chars)) });
                let of = (power..0).fold(of, |of, _| self.theta(of));
                let sum = self.share(Operation::OverPowers {
                    of,
                    weight: Weight { power: power.max(0) as u32, alternates, has_totient },
                });
                (power..0)
                    .fold(sum, |of, _| self.share(Operation::InverseTheta { of, start: None }))
            }
        }
    }
}
