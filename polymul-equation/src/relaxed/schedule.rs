//! Puts the rules in an order that computes each term before it is used, and decides which variables
//! must remember their terms.

use super::implicit;
use super::recurrence::{add_companions, recurrence, start, start_terms};
use super::rules::{Divisor, Rule, Var, VarId};
use crate::graph::dag::{Node, NodeId, Problem, Relation};
use crate::graph::factoring::take_out_factors;
use crate::graph::scalars::{Scalar, ScalarId};
use crate::syntax::{Derivative, Place};

/// An equation at x = 0.
#[derive(Debug)]
pub struct Check {
    pub place: Place,
    pub residual: ScalarId,
    pub terms: Vec<ScalarId>,
}

/// The highest derivative of a single equation.
#[derive(Debug)]
pub struct Highest {
    pub derivative: Derivative,
    pub slope: Divisor,
    /// Whether its initial value may be left out.
    pub optional: bool,
}

#[derive(Debug)]
pub struct Schedule {
    pub vars: Vec<Var>,
    /// The variables that are computed at each degree, in order.
    pub order: Vec<VarId>,
    /// The variables whose terms are stored, apart from the series arguments.
    pub streams: Vec<VarId>,
    pub unknowns: Vec<VarId>,
    /// What the initial values are, in order.
    pub initial: Vec<Derivative>,
    pub checks: Vec<Check>,
    pub highest: Option<Highest>,
}

/// Also takes the common factors out of the problem.
///
/// `None` if a term depends on itself, or the slope in the highest derivative is always 0.
pub fn schedule(problem: &mut Problem) -> Option<Schedule> {
    let written = schedule_with(problem, None)?;
    if !take_out_factors(problem) {
        return Some(written);
    }
    // The start is judged on the equation as it was written. In floats a bracket rounds differently, which would
    // narrow the tolerance, or hide that a slope is 0.
    let factored = schedule_with(problem, written.highest.as_ref().map(|own| own.slope.value))?;
    let highest = written
        .highest
        .zip(factored.highest)
        .map(|(written, own)| Highest { slope: own.slope, ..written });
    Some(Schedule { checks: written.checks, highest, ..factored })
}

/// `slope` is G's in the highest derivative, if that is known.
fn schedule_with(problem: &mut Problem, slope: Option<ScalarId>) -> Option<Schedule> {
    add_companions(problem);
    let (relations, orders) = (problem.relations.clone(), problem.orders.clone());
    let single = relations[0].defined.is_none();
    let given = |(unknown, &highest): (usize, &usize)| {
        (0..(highest + usize::from(single)).max(1)).map(move |order| Derivative { unknown, order })
    };
    let initial: Vec<Derivative> = orders.iter().enumerate().flat_map(given).collect();
    let starts = starts(problem, &initial).ok()?;
    let checked = relations
        .iter()
        .filter(|relation| relation.defined.is_none_or(|defined| defined.order == 0));
    let checks = checked.map(|relation| check(problem, relation, &starts)).collect();

    let mut recurrence = recurrence(problem, &starts);
    let mut highest = None;
    for Relation { expression, defined, place } in &relations {
        let derivative = defined.unwrap_or(Derivative { unknown: 0, order: orders[0] });
        let (var, combination) =
            (recurrence.var_of(Node::Derivative(derivative)), recurrence.sum(expression));
        recurrence.vars[var.0].place = *place;
        if single {
            let used = Rule::direct(combination.clone()).current();
            let order =
                in_order(used, |var| recurrence.vars[var.0].rule.current()).unwrap_or_default();
            let optional =
                derivative.order > 0 && implicit::is_linear(recurrence.dag, expression, derivative);
            highest = Some(Highest {
                derivative,
                slope: implicit::solve_for(&mut recurrence, var, combination, &order, slope),
                optional,
            });
        } else {
            recurrence.vars[var.0].rule = Rule::direct(combination);
        }
    }

    let unknowns: Vec<VarId> = (0..orders.len())
        .map(|unknown| recurrence.var_of(Node::Derivative(Derivative { unknown, order: 0 })))
        .collect();
    if highest.as_ref().is_some_and(|own| recurrence.dag.scalars.is(own.slope.value, 0)) {
        return None;
    }
    let vars = recurrence.vars;
    let needed = needed(&vars, &unknowns);
    let order = in_order(needed.clone(), |var| vars[var.0].rule.current()).ok()?;
    let mut streams = unknowns.clone();
    for Var { rule, known, .. } in needed.iter().map(|var| &vars[var.0]) {
        streams.extend(rule.earlier());
        streams.extend(rule.current().into_iter().filter(|used| vars[used.0].known && !known));
    }
    streams.retain(|var| !matches!(vars[var.0].rule, Rule::Series(_)));
    streams.sort();
    streams.dedup();
    Some(Schedule { vars, order, streams, unknowns, initial, checks, highest })
}

/// Each node's term at degree 0. In a system, a derivative that is not given is its right-hand side.
fn starts(problem: &mut Problem, initial: &[Derivative]) -> Result<Vec<ScalarId>, NodeId> {
    let Problem { dag, relations, .. } = problem;
    let definition = |dag: &crate::graph::dag::Dag, id: NodeId| match dag.node(id) {
        Node::Derivative(derivative) if !initial.contains(derivative) => {
            Node::Sum(relations[derivative.unknown].expression.clone())
        }
        other => other.clone(),
    };
    let operands = |id: NodeId| match definition(dag, id) {
        Node::Sum(terms) => {
            terms.keys().filter(|term| term.shift == 0).filter_map(|term| term.node).collect()
        }
        other => other.operands(),
    };
    let order = in_order((0..dag.len()).map(NodeId).collect(), operands)?;
    let mut starts = vec![dag.scalars.int(0); dag.len()];
    for id in order {
        let node = definition(dag, id);
        starts[id.0] =
            match initial.iter().position(|derivative| node == Node::Derivative(*derivative)) {
                Some(index) => dag.scalars.add_entry(Scalar::Initial(index)),
                None => start(dag, &node, dag.place(id), &starts),
            };
    }
    Ok(starts)
}

fn check(problem: &mut Problem, relation: &Relation, starts: &[ScalarId]) -> Check {
    let dag = &mut problem.dag;
    let mut difference = relation.expression.clone();
    if let Some(defined) = relation.defined {
        let (left, minus) =
            (dag.insert(Node::Derivative(defined), Place::default()), dag.scalars.int(-1));
        difference = dag.linear(Some(left));
        dag.add_scaled(&mut difference, &relation.expression, minus, 0);
    }
    let terms = start_terms(dag, &difference, starts);
    Check {
        place: relation.place,
        residual: start(dag, &Node::Sum(difference), relation.place, starts),
        terms,
    }
}

/// The variables that the unknowns depend on, at any degree.
fn needed(vars: &[Var], unknowns: &[VarId]) -> Vec<VarId> {
    let (mut needed, mut open) = (vec![false; vars.len()], unknowns.to_vec());
    while let Some(var) = open.pop() {
        if !std::mem::replace(&mut needed[var.0], true) {
            open.extend([vars[var.0].rule.current(), vars[var.0].rule.earlier()].concat());
        }
    }
    (0..vars.len()).filter(|&index| needed[index]).map(VarId).collect()
}

/// `roots` and all that they use, each after what it uses; or an item on a cycle.
fn in_order<T: Copy + Eq + std::hash::Hash>(
    roots: Vec<T>,
    uses: impl Fn(T) -> Vec<T>,
) -> Result<Vec<T>, T> {
    enum Visit<T> {
        Enter(T),
        Leave(T),
    }
    let mut stack: Vec<Visit<T>> = roots.into_iter().rev().map(Visit::Enter).collect();
    let (mut order, mut finished) = (Vec::new(), std::collections::HashMap::new());
    while let Some(visit) = stack.pop() {
        match visit {
            Visit::Enter(item) => match finished.get(&item) {
                Some(true) => {}
                Some(false) => return Err(item),
                None => {
                    finished.insert(item, false);
                    stack.push(Visit::Leave(item));
                    stack.extend(uses(item).into_iter().map(Visit::Enter));
                }
            },
            Visit::Leave(item) => {
                finished.insert(item, true);
                order.push(item);
            }
        }
    }
    Ok(order)
}
