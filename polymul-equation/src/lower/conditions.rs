//! The initial conditions in the text, with scalars of their own.

use super::numbering::Numbering;
use crate::graph::values::{Builder, Origin};
use crate::plan::{Condition, Conditions};
use crate::syntax::{Expr, Fault, Parsed};

pub fn lower(parsed: &Parsed) -> Result<Conditions, Fault> {
    let mut builder = Builder::new(parsed, Origin::Zero);
    let mut constant = |expr: &Expr| {
        let value = builder.value(expr)?;
        builder.as_constant(&value).ok_or_else(|| {
            expr.place.fault("an initial value is a constant; it may hold numbers and arguments")
        })
    };
    let (mut point, mut values) = (None, Vec::new());
    for (index, condition) in parsed.conditions.iter().enumerate() {
        let own = constant(&condition.point)?;
        if point.replace(own).is_some_and(|earlier| earlier != own) {
            return Err(condition.point.place.fault(
                "a series is expanded at one point, so all conditions must be at the same one",
            ));
        } else if parsed.conditions[..index]
            .iter()
            .any(|earlier| earlier.derivative == condition.derivative)
        {
            return Err(condition.place.fault("this value is given twice; remove one"));
        }
        values.push(constant(&condition.value)?);
    }
    let mut numbering = Numbering::new(parsed, &builder.dag.scalars);
    let values = parsed.conditions.iter().zip(values).map(|(own, value)| Condition {
        slot: own.derivative.into(),
        value: numbering.scalar(value),
    });
    Ok(Conditions {
        values: values.collect(),
        point: point
            .filter(|&point| !builder.dag.scalars.is(point, 0))
            .map(|point| numbering.scalar(point)),
        scalars: numbering.assignments(),
    })
}
