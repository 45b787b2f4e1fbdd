//! Turns what the passes found into the plan, in which everything is named by its index.

mod conditions;
mod general;
mod initial;
mod newton;
mod numbering;
mod phase;
mod recurrence;

use crate::compiled::{self, Compiled};
use crate::describe::Description;
use crate::graph::values::Origin;
use crate::plan::{AtPoint, Conditions, General, Phase, Plan};
use crate::relaxed::rules::Rule;
use crate::relaxed::schedule::Schedule;
use crate::syntax::{Fault, Kind, Parsed};
use numbering::Numbering;

/// The plan at the point of the conditions in the text, or at 0; and in it the one for any point.
pub fn plan(parsed: &Parsed) -> Result<Plan, Fault> {
    let conditions = conditions::lower(parsed)?;
    let origin = if conditions.point.is_some() { Origin::Point } else { Origin::Zero };
    let plan = plan_at(parsed, origin, conditions.clone())?;
    let at_point = if parsed.is_autonomous || origin == Origin::Point {
        AtPoint::Same
    } else {
        plan_at(parsed, Origin::Point, conditions).map_or_else(
            |fault| {
                AtPoint::Refused(format!(
                    "`{}`: {}",
                    fault.place.text(&parsed.chars),
                    fault.message
                ))
            },
            |plan| AtPoint::Own(Box::new(plan)),
        )
    };
    Ok(Plan { at_point, ..plan })
}

fn plan_at(parsed: &Parsed, origin: Origin, conditions: Conditions) -> Result<Plan, Fault> {
    let mut compiled = Compiled::new(parsed, origin)?;
    let general = match compiled.online {
        None => Some(general::lower(parsed, &mut compiled.problem)),
        // What is too large for the general method is still solved from a regular start.
        Some(_) if compiled.may_need_general() || !conditions.values.is_empty() => {
            compiled::general(parsed, origin)
                .ok()
                .map(|mut problem| general::lower(parsed, &mut problem))
        }
        Some(_) => None,
    };
    Ok(lower(parsed, &compiled, conditions, general))
}

fn lower(
    parsed: &Parsed,
    compiled: &Compiled,
    conditions: Conditions,
    general: Option<General>,
) -> Plan {
    let (schedule, dag) = (compiled.online.as_ref(), &compiled.problem.dag);
    let mut numbering = Numbering::new(parsed, &dag.scalars);
    let [known, main] = [true, false].map(|known| {
        schedule.map_or_else(Phase::default, |own| phase::lower(own, known, &mut numbering))
    });
    let newton = compiled.newton.as_ref().map_err(|reason| *reason);
    let newton = newton.map(|evaluator| newton::lower(dag, evaluator, &mut numbering));
    let initial = match schedule {
        Some(schedule) => {
            initial::regular(schedule, &compiled.problem.orders, parsed, &mut numbering)
        }
        None => initial::general(&compiled.problem.orders, parsed),
    };
    let starts =
        schedule.iter().flat_map(|own| own.streams.iter().map(|var| own.vars[var.0].start));
    let streams = starts.map(|start| numbering.scalar(start)).collect();
    let unknowns = match schedule {
        Some(schedule) => {
            schedule.unknowns.iter().map(|&var| numbering.stream(schedule, var)).collect()
        }
        None => (0..parsed.names.unknowns.len()).collect(),
    };
    let description = Description { parsed, compiled };
    Plan {
        plan: description.plan(),
        dot: description.dot(),
        variable: parsed.names.variable.clone(),
        unknown_names: if parsed.names.classic {
            vec!["f".into()]
        } else {
            parsed.names.unknowns.clone()
        },
        point: conditions
            .point
            .and(parsed.conditions.first())
            .map(|own| own.point.place.text(&parsed.chars)),
        usage: parsed.usage.clone(),
        scalar_arguments: numbering.scalar_arguments.clone(),
        series_arguments: numbering.series_arguments.clone(),
        initial,
        integrates: schedule.is_some_and(integrates),
        streams,
        unknowns,
        known,
        main,
        newton,
        recurrence: compiled
            .recurrence
            .as_ref()
            .map(|own| recurrence::lower(own, Numbering::new(parsed, &dag.scalars))),
        scalars: numbering.assignments(),
        is_single: parsed.kind == Kind::Single,
        is_regular: schedule.is_some(),
        conditions,
        general,
        at_point: AtPoint::Same,
    }
}

fn integrates(schedule: &Schedule) -> bool {
    schedule.order.iter().any(|var| match &schedule.vars[var.0].rule {
        Rule::Linear { over_degree, .. } => !over_degree.is_empty(),
        Rule::TimesDegree(_) => true,
        Rule::Series(_) => false,
    })
}
