//! The equation as a graph of series, with the scalars that weight it.

pub mod build;
pub mod chains;
pub mod dag;
pub mod factoring;
mod fractions;
mod functions;
mod operators;
mod powers;
pub mod scalars;
mod starts;
pub mod values;
