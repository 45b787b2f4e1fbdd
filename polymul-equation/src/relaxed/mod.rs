//! The passes for the relaxed method.

mod implicit;
pub mod recurrence;
pub mod rules;
pub mod schedule;
