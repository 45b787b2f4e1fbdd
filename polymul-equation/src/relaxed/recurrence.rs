//! Gives each node of the DAG its term at degree 0 and its rule for the later ones.
//!
//! Below, `<a, b>` is the convolution over positive degrees, `Da` has the terms `i * a_i`, and `a0` is
//! a constant term. Variable n is node n; the helpers come after them.

use super::rules::{Combination, Convolution, Divisor, Rule, Summand, Var, VarId};
use crate::graph::dag::{Dag, Linear, Node, NodeId, Problem, Term, nodes_of};
use crate::graph::scalars::{Scalar, ScalarId};
use crate::rational::ratio;
use crate::syntax::{Basic, Derivative, Place};
use std::collections::HashMap;

/// A polynomial of at most this many terms multiplies by shifts, and a longer one by a convolution.
const MAX_SHIFTS: usize = 64;

pub struct Recurrence<'a> {
    pub dag: &'a mut Dag,
    pub vars: Vec<Var>,
    uses: Vec<usize>,
    derivatives: HashMap<VarId, VarId>,
}

/// The rules of all nodes, but for the highest derivatives. `starts` are the terms of degree 0.
pub fn recurrence<'a>(problem: &'a mut Problem, starts: &[ScalarId]) -> Recurrence<'a> {
    let dag = &mut problem.dag;
    let varies = dag.depends_on(|_| true);
    let ids = || (0..starts.len()).map(NodeId);
    let vars = ids()
        .map(|id| Var {
            rule: Rule::direct(Combination::default()),
            start: starts[id.0],
            known: !varies[id.0],
            place: dag.place(id),
        })
        .collect();
    let mut uses = vec![0; dag.len()];
    let in_relations = problem.relations.iter().flat_map(|relation| nodes_of(&relation.expression));
    ids()
        .flat_map(|id| dag.node(id).operands())
        .chain(in_relations)
        .for_each(|operand| uses[operand.0] += 1);
    let mut recurrence = Recurrence { dag, vars, uses, derivatives: HashMap::new() };
    for id in ids() {
        recurrence.vars[id.0].rule = recurrence.rule(id, &problem.orders);
    }
    recurrence
}

/// Adds the nodes that rules need beside the equation's own: every derivative up to the highest, a
/// cosine for each sine and back, and the slope of each arctangent.
pub fn add_companions(problem: &mut Problem) {
    let dag = &mut problem.dag;
    for id in (0..dag.len()).map(NodeId) {
        if let Node::Call(Basic::Sin | Basic::Cos, a) = *dag.node(id) {
            dag.insert(Node::Call(Basic::Sin, a), dag.place(id));
            dag.insert(Node::Call(Basic::Cos, a), dag.place(id));
        } else if let Node::Call(Basic::Atan, a) = *dag.node(id) {
            slope_of_arctangent(dag, a, dag.place(id));
        }
    }
    for (unknown, &highest) in problem.orders.iter().enumerate() {
        for order in 0..=highest {
            dag.insert(Node::Derivative(Derivative { unknown, order }), Place::default());
        }
    }
}

/// `1 / (1 + a^2)`.
fn slope_of_arctangent(dag: &mut Dag, a: NodeId, place: Place) -> NodeId {
    let (one, square) = (dag.linear(None), dag.product(a, a));
    let divisor = one.clone().into_iter().chain(dag.linear(Some(square))).collect();
    let quotient = Node::Quotient(dag.sum(one), dag.sum(divisor));
    dag.insert(quotient, place)
}

/// A node's term at degree 0, from those of its operands. The caller deals with derivatives.
pub fn start(dag: &mut Dag, node: &Node, place: Place, starts: &[ScalarId]) -> ScalarId {
    let zero = dag.scalars.int(0);
    match *node {
        Node::Derivative(_) | Node::Monomial(_) | Node::Apply(..) => zero,
        Node::Series(index) => dag.scalars.add_entry(Scalar::SeriesStart(index)),
        Node::Sum(ref terms) => start_terms(dag, terms, starts)
            .into_iter()
            .fold(zero, |sum, part| dag.scalars.add(sum, part)),
        Node::Product(a, b) => dag.scalars.mul(starts[a.0], starts[b.0]),
        Node::Quotient(a, b) => dag.scalars.div(starts[a.0], starts[b.0], place),
        Node::Call(function, a) => dag.scalars.at(Scalar::Call(function, starts[a.0]), place),
        Node::Root(a, degree) => dag.scalars.root(starts[a.0], degree, place),
    }
}

/// What each term of a sum is at degree 0.
pub fn start_terms(dag: &mut Dag, terms: &Linear, starts: &[ScalarId]) -> Vec<ScalarId> {
    let unshifted = terms.iter().filter(|(term, _)| term.shift == 0);
    unshifted
        .map(|(term, &weight)| {
            term.node.map_or(weight, |node| dag.scalars.mul(weight, starts[node.0]))
        })
        .collect()
}

pub fn is_short_polynomial(dag: &Dag, id: NodeId) -> bool {
    dag.polynomial(id).is_some_and(|terms| terms.len() <= MAX_SHIFTS)
}

fn var(node: NodeId) -> VarId {
    VarId(node.0)
}

impl Recurrence<'_> {
    pub fn push(&mut self, var: Var) -> VarId {
        self.vars.push(var);
        VarId(self.vars.len() - 1)
    }

    pub fn var_of(&mut self, node: Node) -> VarId {
        var(self.dag.insert(node, Place::default()))
    }

    fn start(&self, var: VarId) -> ScalarId {
        self.vars[var.0].start
    }

    fn rule(&mut self, id: NodeId, orders: &[usize]) -> Rule {
        let (own, one, minus) = (var(id), self.dag.scalars.int(1), self.dag.scalars.int(-1));
        let (mut direct, mut over_degree, mut divisor) =
            (Combination::default(), Combination::default(), None);
        match self.dag.node(id).clone() {
            Node::Series(index) => return Rule::Series(index),
            Node::Derivative(Derivative { unknown, order }) if order < orders[unknown] => {
                let next = self.var_of(Node::Derivative(Derivative { unknown, order: order + 1 }));
                over_degree.summands.push(Summand { back: 1, ..Summand::now(one, next) });
            }
            Node::Derivative(_) | Node::Monomial(_) | Node::Apply(..) => {}
            Node::Sum(terms) => direct = self.sum(&terms),
            Node::Product(a, b) => self.add_product(&mut direct, one, var(a), var(b)),
            // q = (a - q0 b - <b, q>) / b0
            Node::Quotient(a, b) => {
                direct.summands = vec![
                    Summand::now(one, var(a)),
                    Summand::now(self.dag.scalars.mul(minus, self.start(own)), var(b)),
                ];
                self.add_convolution(&mut direct, minus, var(b), own);
                divisor = Some(self.start(var(b)));
            }
            // s = (a - <s, s>) / 2 s0
            Node::Root(a, 2) => {
                direct.summands.push(Summand::now(one, var(a)));
                self.add_convolution(&mut direct, minus, own, own);
                divisor = Some(self.dag.scalars.times(2, self.start(own)));
            }
            // l = (a - <a, Dl> / i) / a0
            Node::Call(Basic::Log, a) => {
                direct.summands.push(Summand::now(one, var(a)));
                let derivative = self.derivative(own);
                self.add_convolution(&mut over_degree, minus, var(a), derivative);
                divisor = Some(self.start(var(a)));
            }
            // With Dy = g Da: y = g0 a + <Da, g> / i
            Node::Call(function, a) => {
                let (sign, slope) = match function {
                    Basic::Sin => (one, self.var_of(Node::Call(Basic::Cos, a))),
                    Basic::Cos => (minus, self.var_of(Node::Call(Basic::Sin, a))),
                    Basic::Atan => (one, var(slope_of_arctangent(self.dag, a, Place::default()))),
                    _ => (one, own),
                };
                direct
                    .summands
                    .push(Summand::now(self.dag.scalars.mul(sign, self.start(slope)), var(a)));
                self.add_derivative_convolution(&mut over_degree, sign, a, slope);
            }
            // With a Dr = r Da / q: r = (r0 a / q + (<Da, r> / q - <a, Dr>) / i) / a0
            Node::Root(a, degree) => {
                let (fraction, derivative) =
                    (self.dag.scalars.number(ratio(1, degree.into())), self.derivative(own));
                direct
                    .summands
                    .push(Summand::now(self.dag.scalars.mul(fraction, self.start(own)), var(a)));
                self.add_derivative_convolution(&mut over_degree, fraction, a, own);
                self.add_convolution(&mut over_degree, minus, var(a), derivative);
                divisor = Some(self.start(var(a)));
            }
        }
        let place = self.dag.place(id);
        let divisor = divisor.filter(|&value| !self.dag.scalars.is(value, 1));
        Rule::Linear {
            direct,
            over_degree,
            divisor: divisor.map(|value| Divisor {
                value,
                reciprocal: self.dag.scalars.at(Scalar::Reciprocal(value), place),
            }),
        }
    }

    /// A product that feeds only this sum is written into it, and several such products become one
    /// convolution, with their weights moved into their factors.
    pub fn sum(&mut self, terms: &Linear) -> Combination {
        let mut sum = Combination::default();
        for (&Term { node, shift }, &weight) in terms {
            match node.map(|id| (id, self.dag.node(id))) {
                Some((id, &Node::Product(a, b)))
                    if shift == 0 && self.uses[id.0] == 1 && !self.vars[id.0].known =>
                {
                    self.add_product(&mut sum, weight, var(a), var(b))
                }
                None if shift == 0 => {}
                _ => sum.summands.push(Summand {
                    weight,
                    var: node.map(var),
                    back: shift,
                    skip_start: false,
                }),
            }
        }
        let is_square =
            |convolution: &Convolution| matches!(convolution.pairs[..], [[a, b]] if a == b);
        let (mut squares, mut others): (Vec<_>, Vec<_>) =
            sum.convolutions.into_iter().partition(is_square);
        if let [first, _, ..] = &others[..] {
            let weight = if others.iter().all(|other| other.weight == first.weight) {
                first.weight
            } else {
                self.dag.scalars.int(1)
            };
            let rescale = |other: &Convolution| {
                let [a, b] = other.pairs[0];
                [if other.weight == weight { a } else { self.scaled(other.weight, a) }, b]
            };
            others = vec![Convolution { weight, pairs: others.iter().map(rescale).collect() }];
        }
        squares.extend(others);
        Combination { convolutions: squares, ..sum }
    }

    /// `a0 b + b0 a + <a, b>`.
    fn add_product(&mut self, sum: &mut Combination, weight: ScalarId, a: VarId, b: VarId) {
        let (times_a, times_b) = (
            self.dag.scalars.mul(weight, self.start(b)),
            self.dag.scalars.mul(weight, self.start(a)),
        );
        if a == b {
            sum.summands.push(Summand::now(self.dag.scalars.add(times_a, times_b), a));
        } else {
            sum.summands.extend([Summand::now(times_a, a), Summand::now(times_b, b)]);
        }
        self.add_convolution(sum, weight, a, b);
    }

    fn short_polynomial(&self, var: VarId) -> Option<Linear> {
        let id = NodeId(var.0);
        (var.0 < self.uses.len() && is_short_polynomial(self.dag, id))
            .then(|| self.dag.polynomial(id).cloned())
            .flatten()
    }

    fn add_shifts(
        &mut self,
        sum: &mut Combination,
        weight: ScalarId,
        polynomial: &Linear,
        other: VarId,
    ) {
        for (term, &coefficient) in polynomial.iter().filter(|(term, _)| term.shift > 0) {
            sum.summands.push(Summand {
                weight: self.dag.scalars.mul(weight, coefficient),
                var: Some(other),
                back: term.shift,
                skip_start: true,
            });
        }
    }

    fn add_convolution(&mut self, sum: &mut Combination, weight: ScalarId, a: VarId, b: VarId) {
        match [(a, b), (b, a)]
            .into_iter()
            .find_map(|(first, other)| Some((self.short_polynomial(first)?, other)))
        {
            Some((polynomial, other)) => self.add_shifts(sum, weight, &polynomial, other),
            None => sum.convolutions.push(Convolution { weight, pairs: vec![[a, b]] }),
        }
    }

    /// `<Da, b>`.
    fn add_derivative_convolution(
        &mut self,
        sum: &mut Combination,
        weight: ScalarId,
        a: NodeId,
        b: VarId,
    ) {
        if let Some(mut polynomial) = self.short_polynomial(var(a)) {
            polynomial.iter_mut().for_each(|(term, coefficient)| {
                *coefficient = self.dag.scalars.times(term.shift as i64, *coefficient)
            });
            return self.add_shifts(sum, weight, &polynomial, b);
        }
        let derivative = self.derivative(var(a));
        self.add_convolution(sum, weight, derivative, b);
    }

    fn derivative(&mut self, of: VarId) -> VarId {
        self.derivatives.get(&of).copied().unwrap_or_else(|| {
            let start = self.dag.scalars.int(0);
            let derivative =
                self.push(Var { rule: Rule::TimesDegree(of), start, ..self.vars[of.0] });
            self.derivatives.insert(of, derivative);
            derivative
        })
    }

    fn scaled(&mut self, weight: ScalarId, of: VarId) -> VarId {
        let start = self.dag.scalars.mul(weight, self.start(of));
        self.push(Var {
            rule: Rule::direct(Combination::of(vec![Summand::now(weight, of)])),
            start,
            ..self.vars[of.0]
        })
    }
}
