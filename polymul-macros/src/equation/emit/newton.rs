//! The evaluator of Newton's method: one call for each node.

use super::super::Compiled;
use super::super::dag::{Node, NodeId};
use super::super::windows::{Begin, End};
use super::start::Numbering;
use super::{Passed, number, optional, rank};
use proc_macro2::TokenStream;
use quote::quote;

/// The body of `evaluate`, and the `newton` field of the shape.
pub fn evaluator(
    compiled: &Compiled,
    passed: &Passed,
    numbering: &mut Numbering<'_>,
) -> (TokenStream, TokenStream) {
    let (dag, evaluator) = match &compiled.newton {
        Ok(evaluator) => (&compiled.problem.dag, evaluator),
        Err(reason) => return (quote!(), quote!(Err(#reason))),
    };
    let slot = |id: NodeId| number(evaluator.slots[id.0].unwrap_or_default());
    let end_of = |id: NodeId| end(evaluator.windows[id.0].map_or(End::Target, |window| window.end));
    let source = |id: NodeId| {
        if let Node::Series(position) = dag.node(id) {
            let index = number(rank(&passed.series, *position));
            return quote!(rt::Source::Series(#index));
        }
        let (slot, end) = (slot(id), end_of(id));
        quote!(rt::Source::Slot(#slot, #end))
    };

    let mut body = TokenStream::new();
    for (id, window) in
        evaluator.steps.iter().filter_map(|&id| Some((id, evaluator.windows[id.0]?)))
    {
        let (slot, begin, end) = (slot(id), begin(window.begin), end_of(id));

        body.extend(match dag.node(id) {
            Node::Product(a, b) => {
                let (a, b) = (source(*a), optional((a != b).then(|| source(*b))));
                quote!(cx.product(#slot, #begin, #end, #a, #b);)
            }
            Node::Sum(terms) => {
                let (mut summands, mut monomials) = (Vec::new(), Vec::new());
                for (term, &weight) in terms {
                    let (weight, shift) = (numbering.index(weight), number(term.shift));
                    match term.node.map(source) {
                        Some(source) => summands.push(
                            quote!(rt::Summand { weight: #weight, shift: #shift, source: #source }),
                        ),
                        None => {
                            monomials.push(quote!(rt::Monomial { weight: #weight, degree: #shift }))
                        }
                    }
                }
                quote!(cx.sum(#slot, #begin, #end, &[#(#summands),*], &[#(#monomials),*]);)
            }
            _ => continue,
        });
    }
    let (roots, slots) = (&evaluator.roots, number(evaluator.slot_count));
    let (residual, slope, lower_slope) =
        (slot(roots.residual), source(roots.slope), optional(roots.lower_slope.map(source)));
    (
        body,
        quote!(Ok(rt::NewtonShape { slots: #slots, residual: #residual, slope: #slope, lower_slope: #lower_slope })),
    )
}

fn begin(Begin { from_last_step, back }: Begin) -> TokenStream {
    let back = number(back);
    if from_last_step { quote!(rt::Begin::Done(#back)) } else { quote!(rt::Begin::Valid(#back)) }
}

fn end(end: End) -> TokenStream {
    let (variant, terms) = match end {
        End::Fixed(len) => (quote!(Fixed), number(len)),
        End::Valid(extra) => (quote!(Valid), number(extra)),
        End::Target => return quote!(rt::End::Target),
    };
    quote!(rt::End::#variant(#terms))
}
