//! Turns what the passes found into the plan, in which everything is named by its index.

mod newton;
mod numbering;
mod phase;
mod recurrence;

use crate::compiled::Compiled;
use crate::describe::Description;
use crate::plan::{Check, Highest, InitialValues, Plan};
use crate::relaxed::rules::Rule;
use crate::relaxed::schedule::Schedule;
use crate::syntax::{Derivative, Names, Parsed};
use numbering::Numbering;

pub fn lower(parsed: &Parsed, compiled: &Compiled) -> Plan {
    let schedule = &compiled.online;
    let mut numbering = Numbering::new(parsed, &compiled.problem.dag.scalars);
    let [known, main] = [true, false].map(|known| phase::lower(schedule, known, &mut numbering));
    let newton = compiled.newton.as_ref().map_err(|reason| *reason);
    let newton =
        newton.map(|evaluator| newton::lower(&compiled.problem.dag, evaluator, &mut numbering));
    let initial = initial_values(schedule, parsed, &mut numbering);
    let streams =
        schedule.streams.iter().map(|var| numbering.scalar(schedule.vars[var.0].start)).collect();
    let integrates = schedule.order.iter().any(|var| match &schedule.vars[var.0].rule {
        Rule::Linear { over_degree, .. } => !over_degree.is_empty(),
        Rule::TimesDegree(_) => true,
        Rule::Series(_) => false,
    });
    let description = Description { parsed, compiled };
    Plan {
        plan: description.plan(),
        dot: description.dot(),
        variable: parsed.names.variable.clone(),
        usage: parsed.usage.clone(),
        scalar_arguments: numbering.scalar_arguments.clone(),
        series_arguments: numbering.series_arguments.clone(),
        initial,
        integrates,
        streams,
        unknowns: schedule.unknowns.iter().map(|&var| numbering.stream(schedule, var)).collect(),
        known,
        main,
        newton,
        recurrence: compiled.recurrence.as_ref().map(|own| {
            recurrence::lower(own, Numbering::new(parsed, &compiled.problem.dag.scalars))
        }),
        scalars: numbering.assignments(),
    }
}

fn initial_values(
    schedule: &Schedule,
    parsed: &Parsed,
    numbering: &mut Numbering<'_>,
) -> InitialValues {
    let highest = schedule.highest.as_ref().map(|highest| Highest {
        name: parsed.names.derivative(highest.derivative),
        slope: numbering.quotient(highest.slope),
        optional: highest.optional,
    });
    let checks = schedule.checks.iter().map(|check| Check {
        text: check.place.text(&parsed.chars),
        residual: numbering.scalar(check.residual),
        terms: check.terms.iter().map(|&term| numbering.scalar(term)).collect(),
    });
    let last_is_optional = highest.as_ref().is_some_and(|highest| highest.optional);
    InitialValues {
        count: schedule.initial.len(),
        expected: expected(&parsed.names, &schedule.initial, last_is_optional),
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
