//! The two compilers behind [polymul](https://docs.rs/polymul). Use them through that crate.

#![forbid(unsafe_code)]

mod graph;
mod rational;
mod suggest;

use proc_macro::TokenStream;

#[allow(missing_docs, reason = "documented where polymul re-exports it, so that its examples run")]
#[proc_macro_attribute]
pub fn dc_mul(arguments: TokenStream, item: TokenStream) -> TokenStream {
    graph::expand(arguments.into(), item.into()).into()
}
