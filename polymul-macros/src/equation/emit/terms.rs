//! Straight-line code for one term of every node.

use super::data::Data;
use polymul_equation::plan::{Addend, Formula, Operand, Phase, Plan, Scalar};
use polymul_equation::rational::integer;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};
use std::collections::HashSet;

/// Up to this many terms with weights 1 and -1 are added one by one, with no sum to reduce.
const MAX_PLAIN_TERMS: usize = 4;

/// A phase with more addends and pairs than this gets no code, and the library interprets its rules. The
/// time to optimise a function grows faster than its length, and code this long misses the cache anyway.
const MAX_OPERATIONS: usize = 300;

/// The methods of `Equation` that have code.
pub fn functions(plan: &Plan) -> TokenStream {
    let is_minus_one =
        |value: &Scalar| matches!(value, Scalar::Number(number) if *number == integer(-1));
    let negations = plan.scalars.iter().filter(|scalar| is_minus_one(&scalar.value));
    let negations: HashSet<usize> = negations.map(|scalar| scalar.to).collect();
    let phases = [(quote!(known_term), &plan.known), (quote!(term), &plan.main)];
    let written = phases.into_iter().filter(|(_, phase)| operations(phase) <= MAX_OPERATIONS);
    written.map(|(name, phase)| Writer { phase, negations: &negations }.function(&name)).collect()
}

fn operations(phase: &Phase) -> usize {
    let addends = phase.rules.iter().map(|rule| match &rule.formula {
        Formula::Linear { direct, over_degree, .. } => direct.len() + over_degree.len(),
        Formula::TimesDegree(_) => 1,
    });
    addends.chain(phase.convolutions.sums.iter().map(Vec::len)).sum()
}

fn value_name(rule: usize) -> Ident {
    format_ident!("v{rule}")
}

/// A reference to a term; `None` for the operands that are none.
fn term(operand: Operand) -> Option<TokenStream> {
    match operand {
        Operand::Rule(rule) => Some(value_name(rule)).map(|name| quote!(&#name)),
        Operand::Stream { stream, back, .. } => {
            let (stream, back) = (stream.tokens(), back.tokens());
            Some(quote!(cx.earlier(#stream, #back)))
        }
        Operand::Monomial(_) | Operand::Convolution(_) => None,
    }
}

/// Degree 0 is never computed by a rule, so a term one degree back always exists.
fn first_degree(operand: Operand) -> Option<usize> {
    if let Operand::Stream { first: first @ 2.., .. } = operand { Some(first) } else { None }
}

struct Writer<'a> {
    phase: &'a Phase,
    /// The scalars that are -1.
    negations: &'a HashSet<usize>,
}

impl Writer<'_> {
    fn function(&self, name: &TokenStream) -> TokenStream {
        let statements = self.phase.rules.iter().enumerate().map(|(index, rule)| {
            let (name, value) = (value_name(index), self.formula(&rule.formula));
            let push = rule
                .stream
                .map(|stream| stream.tokens())
                .map(|stream| quote!(cx.push(#stream, &#name);));
            let index = index.tokens();
            quote!(let #name = if cx.is_due(#index) { #value } else { ring.zero() }; #push)
        });
        quote! {
            #[inline]
            fn #name<R: rt::Ring>(cx: &mut rt::Online<'_, R>) -> Result<(), rt::Error> {
                let ring = cx.ring;
                #(#statements)*
                Ok(())
            }
        }
    }

    fn formula(&self, formula: &Formula) -> TokenStream {
        let (direct, over_degree, over) = match formula {
            Formula::TimesDegree(operand) => {
                let term = term(*operand);
                return quote!(cx.times_degree(#term));
            }
            Formula::Linear { direct, over_degree, over } => (direct, over_degree, over),
        };
        let (unscaled, scaled) = (self.sum(direct), self.sum(over_degree));
        let value = match (direct.is_empty(), over_degree.is_empty()) {
            (_, true) => unscaled,
            (true, false) => quote!(cx.over_degree(&#scaled)?),
            (false, false) => quote!(ring.add(&#unscaled, &cx.over_degree(&#scaled)?)),
        };
        match over.as_ref().map(Data::tokens) {
            Some(quotient) => quote!(cx.over(&#value, #quotient)?),
            None => value,
        }
    }

    fn sum(&self, addends: &[Addend]) -> TokenStream {
        self.plain_sum(addends).unwrap_or_else(|| {
            let addends = addends.iter().map(|addend| self.addend(addend));
            quote!({
                let mut sum = cx.sum();
                #(#addends)*
                sum.finish()
            })
        })
    }

    /// A few additions and subtractions, if that is all.
    fn plain_sum(&self, addends: &[Addend]) -> Option<TokenStream> {
        let mut sum = None;
        for &Addend { weight, operand } in addends {
            let is_sign = weight.is_none_or(|weight| self.negations.contains(&weight));
            if !is_sign || first_degree(operand).is_some() || addends.len() > MAX_PLAIN_TERMS {
                return None;
            }
            let term = term(operand)?;
            sum = Some(match (sum, weight.is_none()) {
                (None, true) => quote!(Clone::clone(#term)),
                (None, false) => quote!(ring.neg(#term)),
                (Some(sum), true) => quote!(ring.add(&#sum, #term)),
                (Some(sum), false) => quote!(ring.sub(&#sum, #term)),
            });
        }
        Some(sum.unwrap_or_else(|| quote!(ring.zero())))
    }

    fn addend(&self, &Addend { weight, operand }: &Addend) -> TokenStream {
        let weight = weight.map(|weight| weight.tokens());
        let add = |term: Option<TokenStream>| match &weight {
            Some(weight) => quote!(sum.add_product(cx.scalar(#weight), #term);),
            None => quote!(sum.add(#term);),
        };
        match operand {
            Operand::Monomial(degree) => {
                let value = weight.map_or(quote!(&ring.one()), |weight| quote!(cx.scalar(#weight)));
                let degree = degree.tokens();
                quote!(if cx.degree == #degree { sum.add(#value); })
            }
            Operand::Convolution(index) => {
                let pairs = self.phase.convolutions.sums[index].iter().map(Data::tokens);
                let index = index.tokens();
                let convolve = |sum| quote!(cx.add_convolution(&mut #sum, #index, &[#(#pairs),*]););
                if weight.is_none() {
                    return convolve(quote!(sum));
                }
                let (convolve, add) = (convolve(quote!(inner)), add(Some(quote!(&inner.finish()))));
                quote!(let mut inner = cx.sum(); #convolve #add)
            }
            Operand::Rule(_) | Operand::Stream { .. } => {
                let add = add(term(operand));
                match first_degree(operand).map(|first| first.tokens()) {
                    Some(first) => quote!(if cx.degree >= #first { #add }),
                    None => add,
                }
            }
        }
    }
}
