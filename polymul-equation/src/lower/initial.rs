//! The initial values that an equation takes.

use super::numbering::Numbering;
use crate::plan::{Check, Highest, InitialValues, Quoted, Slot};
use crate::relaxed::schedule::Schedule;
use crate::syntax::{Derivative, Names, Parsed};

/// Those of a system that is not explicit may also go up to the highest derivatives.
pub fn general(orders: &[usize], parsed: &Parsed) -> InitialValues {
    let below = |extra: usize| -> Vec<Derivative> {
        let orders = orders.iter().take(parsed.names.unknowns.len()).enumerate();
        orders
            .flat_map(|(unknown, &highest)| {
                (0..(highest + extra).max(1)).map(move |order| Derivative { unknown, order })
            })
            .collect()
    };
    let (usual, mut all) = (below(0), layouts(&below(0), orders));
    all.push(below(1).into_iter().map(Slot::from).collect());
    InitialValues {
        count: usual.len(),
        expected: Quoted(expected(&parsed.names, &usual, false)),
        layouts: all,
        checks: Vec::new(),
        highest: None,
    }
}

/// All the values; those of the unknowns that are differentiated; and none.
fn layouts(values: &[Derivative], orders: &[usize]) -> Vec<Vec<Slot>> {
    let slots = values.iter().copied().map(Slot::from);
    let mut layouts = vec![
        slots.clone().collect(),
        slots.filter(|slot| orders[slot.unknown] > 0).collect(),
        Vec::new(),
    ];
    layouts.dedup();
    layouts
}

pub fn regular(
    schedule: &Schedule,
    orders: &[usize],
    parsed: &Parsed,
    numbering: &mut Numbering<'_>,
) -> InitialValues {
    let highest = schedule.highest.as_ref().map(|highest| Highest {
        name: Quoted(parsed.names.derivative(highest.derivative)),
        slope: numbering.quotient(highest.slope),
        optional: highest.optional,
    });
    let checks = schedule.checks.iter().map(|check| Check {
        text: Quoted(check.place.text(&parsed.chars)),
        residual: numbering.scalar(check.residual),
        terms: check.terms.iter().map(|&term| numbering.scalar(term)).collect(),
    });
    let last_is_optional = highest.as_ref().is_some_and(|highest| highest.optional);
    InitialValues {
        count: schedule.initial.len(),
        expected: Quoted(expected(&parsed.names, &schedule.initial, last_is_optional)),
        layouts: layouts(&schedule.initial, orders),
        checks: checks.collect(),
        highest,
    }
}

/// The count and the names of the initial values.
fn expected(names: &Names, values: &[Derivative], last_is_optional: bool) -> String {
    let name = |derivative: &Derivative| match names.classic {
        true => format!("f{}(0)", "'".repeat(derivative.order)),
        false => format!("{}(0)", names.derivative(*derivative)),
    };
    let (list, count): (Vec<String>, usize) = (values.iter().map(name).collect(), values.len());
    match list.split_last().filter(|_| last_is_optional) {
        Some((last, others)) => {
            format!("{} or {count}: {}, and optionally {last}", count - 1, others.join(", "))
        }
        None => format!("{count}: {}", list.join(", ")),
    }
}
