//! The code for the scalars: only those that the rest of the expansion names, and what they need.

use super::super::scalars::{Scalar, ScalarId, Scalars};
use super::super::syntax::Parsed;
use super::{Passed, number, rank};
use crate::rational::emit_literal;
use proc_macro2::{Literal, TokenStream};
use quote::{format_ident, quote};

/// Gives scalars their run-time indices, in the order of first use.
pub struct Numbering<'a> {
    pub scalars: &'a Scalars,
    indices: Vec<Option<usize>>,
    count: usize,
}

impl<'a> Numbering<'a> {
    pub fn new(scalars: &'a Scalars) -> Self {
        Self { scalars, indices: vec![None; scalars.entries.len()], count: 0 }
    }

    pub fn index(&mut self, id: ScalarId) -> Literal {
        number(*self.indices[id.0].get_or_insert_with(|| {
            self.count += 1;
            self.count - 1
        }))
    }

    /// The body of `start`, and the number of scalars.
    pub fn finish(mut self, parsed: &Parsed, passed: &Passed) -> (TokenStream, Literal) {
        let mut statements = Vec::new();
        for (index, (scalar, place)) in self.scalars.entries.iter().enumerate().rev() {
            let Some(to) = self.indices[index].map(number) else { continue };
            let operands: Vec<Literal> =
                scalar.operands().into_iter().map(|operand| self.index(operand)).collect();
            let place = place.text(&parsed.chars);
            let literal = |value: &crate::rational::Rational| {
                let literal = emit_literal(value);
                quote!(cx.literal(#to, &#literal)?;)
            };
            let indexed = |method: TokenStream, index: usize| {
                let index = number(index);
                quote!(cx.#method(#to, #index);)
            };
            statements.push(match scalar {
                Scalar::Number(value) => literal(value),
                Scalar::Argument(position) => match &parsed.names.arguments[*position].value {
                    Some(value) => literal(value),
                    None => indexed(quote!(argument), rank(&passed.scalars, *position)),
                },
                Scalar::SeriesStart(position) => {
                    indexed(quote!(series_start), rank(&passed.series, *position))
                }
                Scalar::Initial(index) => indexed(quote!(initial), *index),
                Scalar::Add(..) => quote!(cx.add(#to, #(#operands),*);),
                Scalar::Mul(..) => quote!(cx.mul(#to, #(#operands),*);),
                Scalar::Div(..) => quote!(cx.div(#to, #(#operands,)* #place)?;),
                Scalar::Reciprocal(_) => quote!(cx.reciprocal(#to, #(#operands,)* #place)?;),
                Scalar::Call(function, _) => {
                    let method = format_ident!("{}", format!("{function:?}").to_lowercase());
                    quote!(cx.#method(#to, #(#operands,)* #place)?;)
                }
                Scalar::Root(_, degree) => quote!(cx.root(#to, #(#operands,)* #degree, #place)?;),
                Scalar::SlopeInverse => continue,
            });
        }
        (statements.into_iter().rev().collect(), number(self.count))
    }
}
