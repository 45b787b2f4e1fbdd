//! The two compilers behind `polymul`. Use them through that crate.

#![forbid(unsafe_code)]

mod equation;
mod graph;
mod rational;
mod suggest;

use proc_macro::TokenStream;

#[allow(missing_docs, reason = "documented where polymul re-exports it, so that its examples run")]
#[proc_macro_attribute]
pub fn dc_mul(arguments: TokenStream, item: TokenStream) -> TokenStream {
    graph::expand(arguments.into(), item.into()).into()
}

/// Called by polymul's `ode_solver!`, which puts `[$crate]` in front of the user's input.
#[doc(hidden)]
#[proc_macro]
pub fn compile_equation(input: TokenStream) -> TokenStream {
    equation::expand(input.into(), equation::Kind::Single).into()
}

/// Called by polymul's `ode_system!`, likewise.
#[doc(hidden)]
#[proc_macro]
pub fn compile_system(input: TokenStream) -> TokenStream {
    equation::expand(input.into(), equation::Kind::System).into()
}
