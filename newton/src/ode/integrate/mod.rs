//! The Taylor integrator in `f64`, after Jorba and Zou, "A software package for the numerical integration of ODEs
//! by means of high-order Taylor methods".
//!
//! It is made from the equation's `Program` by generic code, so a crate that never integrates compiles none of it.
//!
//! | file | job |
//! |---|---|
//! | `layout` | where a step keeps its numbers |
//! | `tape`, `columns`, `lowering` | a regular equation's rules, as a flat list of operations |
//! | `machine`, `functions` | what each operation does |
//! | `unrolled`, `interpreted` | a tape as straight-line code, or in a loop |
//! | `implicit`, `elimination` | the expansion of an implicit system |
//! | `flow`, `initial` | any equation ready to be expanded, and its first state |
//! | `stepper` | the choice of a step |
//! | `integrator`, `crossing`, `batch` | one orbit, its events, and many orbits |

mod batch;
mod columns;
mod control;
mod crossing;
mod elimination;
mod entry;
mod flow;
mod functions;
mod implicit;
mod initial;
mod integrator;
mod interpreted;
mod layout;
mod lowering;
mod machine;
mod stepper;
mod tape;
mod unrolled;

pub use control::StepControl;
pub use crossing::Crossing;
pub use integrator::Integrator;
