//! From syntax trees to the DAG, in one of two ways.

use super::dag::{Dag, Linear, Node, Problem, Relation, nodes_of};
use super::fractions::Fraction;
use super::values::{Builder, Origin};
use crate::syntax::{Derivative, Fault, Form, Kind, Leaf, Parsed, Statement};

/// The equations as they stand; `None` if they are for the general method alone.
pub fn regular(parsed: &Parsed, origin: Origin) -> Result<Option<Problem>, Fault> {
    let mut builder = Builder::new(parsed, origin);
    let mut relations = Vec::new();
    for (index, statement) in parsed.statements.iter().enumerate() {
        let right = statement
            .right
            .as_ref()
            .map(|right| builder.value(right))
            .transpose()?
            .unwrap_or_default();
        relations.push(
            match defined(statement)
                .filter(|own| parsed.kind == Kind::System && own.unknown == index)
            {
                Some(defined) => {
                    Relation { expression: right, defined: Some(defined), place: statement.place }
                }
                None => {
                    let left = builder.value(&statement.left)?;
                    Relation {
                        expression: builder.difference(left, &right),
                        defined: None,
                        place: statement.place,
                    }
                }
            },
        );
    }
    if builder.is_irregular {
        return Ok(None);
    }
    let used = highest_orders(&builder.dag, &relations, parsed.statements.len());
    let orders = match parsed.kind {
        Kind::Single => Some(vec![used[0].ok_or_else(|| cancelled(&relations[0]))?]),
        Kind::System => {
            let order = |(relation, used): (&Relation, Option<usize>)| {
                Some(relation.defined?.order).filter(|&own| used <= Some(own))
            };
            relations.iter().zip(used).map(order).collect()
        }
    };
    Ok(orders.map(|orders| Problem { dag: builder.dag, relations, orders, divisors: Vec::new() }))
}

/// Each equation as `numerator = 0`. A quotient in a function's argument whose divisor starts at 0 is a further
/// unknown, with its own equation.
pub fn general(parsed: &Parsed, origin: Origin) -> Result<Problem, Fault> {
    let (mut builder, mut relations) = (Builder::new(parsed, origin), Vec::new());
    for Statement { left, right, place } in &parsed.statements {
        let mut fraction = builder.fraction(left)?;
        if let Some(right) = right {
            let right = builder.fraction(right)?;
            fraction = builder.add_fractions(fraction, right, true, *place)?;
        }
        let Fraction { numerator, .. } = fraction;
        relations.push(Relation { expression: numerator, defined: None, place: *place });
    }
    relations.append(&mut builder.quotients);
    if let Some(relation) = relations.iter().find(|own| {
        highest_orders(&builder.dag, std::slice::from_ref(own), relations.len())
            .iter()
            .all(Option::is_none)
    }) {
        return Err(cancelled(relation));
    }
    let orders = highest_orders(&builder.dag, &relations, relations.len())
        .into_iter()
        .map(Option::unwrap_or_default)
        .collect();
    Ok(Problem { dag: builder.dag, relations, orders, divisors: builder.divisors })
}

/// The derivative that is all of the left-hand side.
fn defined(statement: &Statement) -> Option<Derivative> {
    match statement.left.form {
        Form::Leaf(Leaf::Derivative(derivative)) if statement.right.is_some() => Some(derivative),
        _ => None,
    }
}

fn cancelled(relation: &Relation) -> Fault {
    relation
        .place
        .fault("the unknown cancels out of this equation, so there is nothing to solve for")
}

/// For each unknown that occurs. The derivative of an expression counts for all that is in it.
fn highest_orders(dag: &Dag, relations: &[Relation], unknowns: usize) -> Vec<Option<usize>> {
    let expressions = relations.iter().map(|relation| &relation.expression);
    let (mut orders, mut outer) = (vec![None; unknowns], vec![0; dag.len()]);
    for id in dag.reachable(expressions.flat_map(|own: &Linear| nodes_of(own))).into_iter().rev() {
        let own = outer[id.0]
            + usize::from(matches!(dag.node(id), Node::Apply(super::dag::Operator::Derivative, _)));
        dag.node(id)
            .operands()
            .into_iter()
            .for_each(|operand| outer[operand.0] = outer[operand.0].max(own));
        if let Node::Derivative(Derivative { unknown, order }) = *dag.node(id) {
            orders[unknown] = orders[unknown].max(Some(order + own));
        }
    }
    orders
}
