//! The scheme compiler behind `#[dc_mul]`.
//!
//! A scheme is three linear graphs: two evaluate the operands' pieces, and one interpolates the
//! pointwise products. The passes, in order:
//!
//! | pass | from | to |
//! |---|---|---|
//! | `parse` | tokens | the graphs as written |
//! | `derive` | evaluation graphs | an interpolation graph, where none is given |
//! | `verify` | graphs | a proof that they multiply polynomials, or the output that fails |
//! | `simplify` | a graph | a cheaper one with the same matrix |
//! | `transpose` | a graph | the graph of the transposed matrix |
//! | `schedule` | a scheme | for each product variant, steps on named buffers |
//! | `lower` | a graph | the lane operations of one fused pass |
//! | `slots` | steps | a place in the scratch block for each buffer |
//! | `emit` | all of the above | tokens |

mod derive;
mod describe;
mod emit;
mod linear;
mod lower;
mod named;
mod parse;
mod parse_closure;
mod schedule;
mod simplify;
mod slots;
mod steps;
#[cfg(test)]
mod tests;
mod transpose;
mod verify;
mod weight;

use linear::{LinearGraph, Scheme};
use parse::{Interpolation, Source};
use proc_macro2::TokenStream;
use quote::quote;

/// Expands the attribute. A faulty scheme gives its error beside a module that still has every
/// function, so that the callers of the module add no errors of their own.
pub fn expand(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let module = match parse::module(item.clone()) {
        Ok(module) => module,
        Err(error) => {
            let error = error.to_compile_error();
            return quote!(#error #item);
        }
    };
    let mut options = parse::Options::default();
    match parse::arguments(arguments, &mut options).and_then(|source| prove(&source)) {
        Ok(scheme) => emit::module(module, &scheme, &options),
        Err(error) => {
            let (error, module) = (error.to_compile_error(), emit::placeholder(module, &options));
            quote!(#error #module)
        }
    }
}

/// Completes a scheme as written, proves it, and simplifies it.
fn prove(source: &Source) -> syn::Result<Scheme> {
    let interpolate: LinearGraph = match &source.interpolation {
        Interpolation::Written { graph, .. } => graph.clone(),
        Interpolation::Omitted => derive::interpolation(&source.evaluate_a, &source.evaluate_b),
    };
    let scheme = Scheme {
        evaluate_a: source.evaluate_a.clone(),
        evaluate_b: source.evaluate_b.clone(),
        interpolate,
    };
    verify::verify(&scheme).map_err(|mismatch| source.blame(&mismatch))?;
    Ok(simplify::scheme(&scheme))
}
