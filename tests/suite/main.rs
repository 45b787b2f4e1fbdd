//! The library's tests, as one program so that the generated code is compiled once.

#![allow(
    confusable_idents,
    mixed_script_confusables,
    reason = "papers name their parameters in Greek"
)]

mod binary;
mod equation_errors;
mod equations;
mod euclid;
mod every_ring;
mod extensions;
mod marches;
mod multivariate;
mod numbers;
mod operation_counts;
mod polynomials;
mod printed;
mod products;
mod relaxed;
mod schemes;
mod series;
mod singular;
mod solved_equations;
mod spellings;
mod support;
mod sweeps;
mod symmetry;
mod transforms;
mod values;
