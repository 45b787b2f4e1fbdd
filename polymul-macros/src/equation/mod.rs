//! The equation compiler behind `ode_solver!` and `ode_system!`.
//!
//! | pass | from | to |
//! |---|---|---|
//! | `parse` | tokens or a string | syntax trees, with every name resolved |
//! | `build` | syntax trees | a DAG with shared subexpressions, whose products are monomials |
//! | `chains` | that DAG | one whose products have two factors |
//! | `differentiate` | G | the slopes that Newton's method needs |
//! | `windows` | G and its slopes | the range of degrees and the product variant of each node |
//! | `slots` | windows | a buffer for each node |
//! | `recurrence` | the DAG | the rule for each node's next term |
//! | `implicit` | those rules and G | the rule for the highest derivative |
//! | `online` | all rules | their order, streams and convolutions |
//! | `emit` | all of the above | tokens |

mod build;
mod chains;
mod dag;
mod describe;
mod differentiate;
mod emit;
mod implicit;
mod online;
mod parse;
mod recurrence;
mod rules;
mod scalars;
mod slots;
mod syntax;
#[cfg(test)]
mod tests;
mod windows;

use dag::Problem;
use proc_macro2::TokenStream;
pub use syntax::Kind;
use syntax::{Fault, Parsed};

/// An equation after all passes.
struct Compiled {
    problem: Problem,
    online: online::Program,
    /// Or why Newton's method cannot take the equation.
    newton: Result<slots::Evaluator, &'static str>,
}

pub fn expand(tokens: TokenStream, kind: Kind) -> TokenStream {
    let expansion = parse::input(tokens).and_then(|input| {
        let compiled = parse::equations(
            &input.text.chars,
            &input.named_values(),
            kind,
            input.text.is_string(),
        )
        .and_then(|parsed| Ok((compile(&parsed)?, parsed)));
        let (compiled, parsed) = compiled.map_err(|fault| input.text.error(&fault))?;
        input.check_usage(&parsed)?;
        Ok(emit::solver(&input, &parsed, &compiled))
    });
    expansion.unwrap_or_else(|error| error.to_compile_error())
}

fn compile(parsed: &Parsed) -> Result<Compiled, Fault> {
    let mut problem = chains::chains(build::build(parsed)?);
    let online = online::schedule(&mut problem, parsed)?;
    let newton = differentiate::linearize(&mut problem).map(|linearized| {
        let windows = windows::windows(&problem.dag, &linearized);
        slots::allocate(&problem.dag, linearized, windows)
    });
    Ok(Compiled { problem, online, newton })
}
