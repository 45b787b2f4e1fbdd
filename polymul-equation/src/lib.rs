//! The equation compiler behind `polymul`, from text to a [`Plan`] that is plain data. Use it through that
//! crate: this one has no stable interface of its own.
//!
//! | pass | from | to |
//! |---|---|---|
//! | `parse::dialects` | lexemes as papers and algebra systems write them | those of the one grammar |
//! | `parse` | text | syntax trees, with every name resolved |
//! | `graph::build` | syntax trees | a DAG with shared subexpressions, whose products are monomials |
//! | `graph::chains` | that DAG | one whose products have two factors |
//! | `graph::factoring` | that one | one whose sums have their common factors taken out; `relaxed::schedule` calls it |
//! | `relaxed::recurrence` | the DAG | the rule for each node's next term |
//! | `relaxed::implicit` | those rules and G | the rule for the highest derivative |
//! | `relaxed::schedule` | all rules | their order and streams |
//! | `newton::differentiate` | G | the slopes that Newton's method needs |
//! | `newton::windows` | G and its slopes | the range of degrees and the product variant of each node |
//! | `newton::slots` | windows | a buffer for each node |
//! | `holonomic` | a linear or algebraic G | a linear recurrence for the terms |
//! | `lower` | all of the above | the plan, in which everything is named by its index |

#![forbid(unsafe_code)]

mod compiled;
mod describe;
mod graph;
mod holonomic;
mod lower;
mod newton;
mod parse;
pub mod plan;
pub mod rational;
mod relaxed;
mod syntax;
#[cfg(test)]
mod tests;
mod usage;

pub use parse::{MAX_NESTING, kind, number};
pub use plan::Plan;
pub use syntax::{Argument, Fault, Kind, Place, Usage};
pub use usage::Misuse;

/// An equation as the user wrote it.
#[derive(Clone, Copy, Debug)]
pub struct Source<'a> {
    /// The text.
    pub chars: &'a [char],
    /// The named arguments.
    pub arguments: &'a [Argument],
    /// Whether it is one equation or a system.
    pub kind: Kind,
    /// Whether it was a string, and so may have spellings that only a paper would.
    pub in_string: bool,
}

/// Runs all the passes.
///
/// ```
/// use polymul_equation::{Kind, Source, compile};
///
/// let chars: Vec<char> = "y' = 1 + y^2".chars().collect();
/// let plan = compile(Source { chars: &chars, arguments: &[], kind: Kind::Single, in_string: true });
/// assert_eq!(plan.unwrap().main.convolutions.sums.len(), 1);
/// ```
///
/// # Errors
///
/// The text is no equation, has two readings, or is past a limit.
pub fn compile(source: Source<'_>) -> Result<Plan, Fault> {
    let parsed = parse::equations(source.chars, source.arguments, source.kind, source.in_string)?;
    lower::plan(&parsed)
}
