//! Solves G = 0 for the newest term of the highest derivative u.
//!
//! At a positive degree, every node is a provisional value, computed as if u's term were 0, plus a
//! constant slope times that term. So u's term is minus G's provisional value over G's slope, and the
//! nodes between u and G are then corrected by one product each.

use super::recurrence::Recurrence;
use super::rules::{Combination, Divisor, Rule, Summand, Var, VarId};
use crate::graph::dag::{Dag, Linear, Node, nodes_of};
use crate::graph::scalars::{Scalar, ScalarId};
use crate::syntax::Derivative;
use std::collections::HashMap;

/// A variable that depends on u's term of the same degree.
#[derive(Clone, Copy)]
struct Split {
    /// `None` for u itself.
    provisional: Option<VarId>,
    slope: ScalarId,
}

/// Gives `highest` its rule. `order` lists the variables that `equation` uses at the same degree, each
/// after those that it uses.
pub fn solve_for(
    recurrence: &mut Recurrence<'_>,
    highest: VarId,
    mut equation: Combination,
    order: &[VarId],
    known_slope: Option<ScalarId>,
) -> Divisor {
    let one = recurrence.dag.scalars.int(1);
    let mut splits = HashMap::from([(highest, Split { provisional: None, slope: one })]);
    for &id in order.iter().filter(|&&id| id != highest) {
        let mut provisional = recurrence.vars[id.0].clone();
        let Rule::Linear { direct, divisor, .. } = &mut provisional.rule else { continue };
        let Some(mut slope) = take_out(recurrence.dag, direct, &splits) else { continue };
        if let Some(divisor) = divisor {
            slope = recurrence.dag.scalars.div(slope, divisor.value, provisional.place);
        }
        let provisional = recurrence.push(Var { start: one, ..provisional });
        recurrence.vars[id.0].rule = Rule::direct(Combination::of(vec![
            Summand::now(one, provisional),
            Summand::now(slope, highest),
        ]));
        splits.insert(id, Split { provisional: Some(provisional), slope });
    }

    let own_slope = take_out(recurrence.dag, &mut equation, &splits);
    let slope = known_slope.or(own_slope).unwrap_or_else(|| recurrence.dag.scalars.int(0));
    let scalars = &mut recurrence.dag.scalars;
    let divisor = Divisor { value: slope, reciprocal: scalars.add_entry(Scalar::SlopeInverse) };
    let sign = if scalars.is(slope, -1) { 1 } else { -1 };
    equation.weights_mut().for_each(|weight| *weight = scalars.times(sign, *weight));
    let divides = !scalars.is(slope, -sign);
    recurrence.vars[highest.0].rule = Rule::Linear {
        direct: equation,
        over_degree: Combination::default(),
        divisor: divides.then_some(divisor),
    };
    divisor
}

/// Makes a combination provisional, and returns its slope; `None` if it does not depend on u.
fn take_out(
    dag: &mut Dag,
    combination: &mut Combination,
    splits: &HashMap<VarId, Split>,
) -> Option<ScalarId> {
    let mut slope = None;
    combination.summands.retain_mut(|summand| {
        let Some(split) = summand.current().and_then(|var| splits.get(&var)) else { return true };
        let part = dag.scalars.mul(summand.weight, split.slope);
        slope = Some(slope.map_or(part, |slope| dag.scalars.add(slope, part)));
        summand.var = split.provisional;
        split.provisional.is_some()
    });
    slope
}

/// Whether `expression` at x = 0 is linear in the highest derivative.
pub fn is_linear(dag: &Dag, expression: &Linear, highest: Derivative) -> bool {
    const NONLINEAR: u8 = 2;
    let of_sum = |terms: &Linear, degrees: &[u8]| {
        terms
            .keys()
            .filter(|term| term.shift == 0)
            .filter_map(|term| term.node)
            .map(|id| degrees[id.0])
            .max()
            .unwrap_or(0)
    };
    let mut degrees = vec![0; dag.len()];
    for id in dag.reachable(nodes_of(expression)) {
        degrees[id.0] = NONLINEAR.min(match dag.node(id) {
            Node::Derivative(derivative) => u8::from(*derivative == highest),
            Node::Sum(terms) => of_sum(terms, &degrees),
            Node::Product(a, b) => degrees[a.0] + degrees[b.0],
            Node::Quotient(a, b) => degrees[a.0] + NONLINEAR * degrees[b.0],
            other => other
                .operands()
                .iter()
                .map(|operand| NONLINEAR * degrees[operand.0])
                .max()
                .unwrap_or(0),
        });
    }
    // A function of u behind a power of x must still be evaluated at the true value, not at a guess.
    let guesses = dag.reachable(nodes_of(expression)).into_iter().any(|id| {
        degrees[id.0] == NONLINEAR && !matches!(dag.node(id), Node::Sum(_) | Node::Product(..))
    });
    of_sum(expression, &degrees) < NONLINEAR && !guesses
}
