//! The linear recurrence, with scalars of its own: an equation that does not use it does not pay for them.

use super::numbering::Numbering;
use crate::holonomic;
use crate::plan::{Monomial, Recurrence, RecurrenceRow};

pub fn lower(recurrence: &holonomic::Recurrence, mut numbering: Numbering<'_>) -> Recurrence {
    let rows = recurrence.rows.iter().map(|(&back, weights)| RecurrenceRow {
        back,
        weights: weights.iter().map(|&weight| numbering.scalar(weight)).collect(),
    });
    let rows = rows.collect();
    let forcing = recurrence.forcing.iter();
    let forcing =
        forcing.map(|(&degree, &weight)| Monomial { weight: numbering.scalar(weight), degree });
    Recurrence {
        rows,
        forcing: forcing.collect(),
        first: recurrence.first,
        order: recurrence.order,
        scalars: numbering.assignments(),
    }
}
