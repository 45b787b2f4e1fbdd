//! The library's tests, as one program so that the generated code is compiled once.

mod operation_counts;
mod products;
mod schemes;
mod support;
mod transforms;
