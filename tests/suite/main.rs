//! The library's tests, as one program so that the generated code is compiled once.

#[rustfmt::skip::macros(ode_solver, ode_system)]
mod equation_errors;
#[rustfmt::skip::macros(ode_solver, ode_system)]
mod equations;
#[rustfmt::skip::macros(ode_solver, ode_system)]
mod every_ring;
mod multivariate;
#[rustfmt::skip::macros(ode_solver, ode_system)]
mod numbers;
mod operation_counts;
mod products;
mod relaxed;
mod schemes;
mod series;
mod solved_equations;
#[rustfmt::skip::macros(ode_solver, ode_system)]
mod spellings;
mod support;
mod transforms;
