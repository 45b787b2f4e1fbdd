//! The online evaluator: straight-line code for one term of every variable.

use super::super::online::Program;
use super::super::rules::{Combination, Convolution, Rule, Summand, VarId};
use super::start::Numbering;
use super::{Passed, number, rank};
use proc_macro2::TokenStream;
use quote::{format_ident, quote};
use std::collections::BTreeSet;

/// Up to this many terms with weights 1 and -1 are added one by one, with no sum to reduce.
const MAX_PLAIN_TERMS: usize = 4;

pub struct Phase {
    pub body: TokenStream,
    pub convolutions: TokenStream,
}

/// A variable's index among the streams; the series arguments come first.
pub fn stream(program: &Program, passed: &Passed, var: VarId) -> usize {
    match program.vars[var.0].rule {
        Rule::Series(position) => rank(&passed.series, position),
        _ => passed.series.len() + program.streams.partition_point(|&other| other < var),
    }
}

/// The code for the variables that are `known` in advance, or for the others.
pub fn phase(
    program: &Program,
    known: bool,
    passed: &Passed,
    numbering: &mut Numbering<'_>,
) -> Phase {
    let mut writer = Writer {
        program,
        known,
        passed,
        numbering,
        sums: Vec::new(),
        online: BTreeSet::new(),
        complete: BTreeSet::new(),
    };
    let mut body = TokenStream::new();
    for &var in program.order.iter().filter(|var| program.vars[var.0].known == known) {
        let Some(value) = writer.rule(&program.vars[var.0].rule) else { continue };
        let name = format_ident!("v{}", var.0);
        body.extend(quote!(let #name = #value;));
        if program.streams.binary_search(&var).is_ok() {
            let stream = number(stream(program, passed, var));
            body.extend(quote!(cx.push(#stream, &#name);));
        }
    }
    if !body.is_empty() {
        body = quote!(let ring = cx.ring; #body);
    }
    let (sums, online, complete) = (
        writer.sums,
        writer.online.into_iter().map(number),
        writer.complete.into_iter().map(number),
    );
    Phase {
        body,
        convolutions: quote!(rt::Convolutions { sums: &[#(&#sums),*], online: &[#(#online),*], known: &[#(#complete),*] }),
    }
}

struct Writer<'a, 'b> {
    program: &'a Program,
    known: bool,
    passed: &'a Passed,
    numbering: &'a mut Numbering<'b>,
    /// The pairs of each convolution so far, and the streams in them.
    sums: Vec<TokenStream>,
    online: BTreeSet<usize>,
    complete: BTreeSet<usize>,
}

impl Writer<'_, '_> {
    /// Whether all of a variable's terms are there before this phase starts.
    fn is_complete(&self, var: VarId) -> bool {
        let var = &self.program.vars[var.0];
        matches!(var.rule, Rule::Series(_)) || (var.known && !self.known)
    }

    /// A reference to a term.
    fn term(&self, var: VarId, back: usize) -> TokenStream {
        if back == 0 && !self.is_complete(var) {
            let name = format_ident!("v{}", var.0);
            return quote!(&#name);
        }
        let (stream, back) = (number(stream(self.program, self.passed, var)), number(back));
        quote!(cx.earlier(#stream, #back))
    }

    fn rule(&mut self, rule: &Rule) -> Option<TokenStream> {
        let (direct, over_degree, divisor) = match rule {
            Rule::Series(_) => return None,
            Rule::TimesDegree(var) => {
                let term = self.term(*var, 0);
                return Some(quote!(cx.times_degree(#term)));
            }
            Rule::Linear { direct, over_degree, divisor } => (direct, over_degree, divisor),
        };
        let scaled = (!over_degree.is_empty())
            .then(|| self.combination(over_degree))
            .map(|value| quote!(cx.over_degree(&#value)?));
        let value = match scaled {
            Some(scaled) if direct.is_empty() => scaled,
            Some(scaled) => {
                let direct = self.combination(direct);
                quote!(ring.add(&#direct, &#scaled))
            }
            None => self.combination(direct),
        };
        Some(divisor.map_or(value.clone(), |divisor| {
            let (reciprocal, divisor) =
                (self.numbering.index(divisor.reciprocal), self.numbering.index(divisor.value));
            quote!(cx.over(&#value, #divisor, #reciprocal)?)
        }))
    }

    fn combination(&mut self, combination: &Combination) -> TokenStream {
        let scalars = self.numbering.scalars;
        let mut summands: Vec<&Summand> =
            combination.summands.iter().filter(|summand| !scalars.is(summand.weight, 0)).collect();
        // The terms that were computed last come last, so that the others need not wait for them.
        summands.sort_by_key(|summand| std::cmp::Reverse(summand.back));

        // A term one degree back always exists.
        let is_plain = |summand: &&Summand| {
            summand.var.is_some()
                && summand.back <= usize::from(!summand.skip_start)
                && (scalars.is(summand.weight, 1) || scalars.is(summand.weight, -1))
        };
        if combination.convolutions.is_empty()
            && summands.len() <= MAX_PLAIN_TERMS
            && summands.iter().all(is_plain)
        {
            let terms = summands.iter().filter_map(|summand| {
                Some((scalars.is(summand.weight, 1), self.term(summand.var?, summand.back)))
            });
            let sum = terms.fold(None, |sum: Option<TokenStream>, (positive, term)| {
                Some(match (sum, positive) {
                    (None, true) => quote!(Clone::clone(#term)),
                    (None, false) => quote!(ring.neg(#term)),
                    (Some(sum), true) => quote!(ring.add(&#sum, #term)),
                    (Some(sum), false) => quote!(ring.sub(&#sum, #term)),
                })
            });
            return sum.unwrap_or_else(|| quote!(ring.zero()));
        }
        let convolutions: Vec<_> = combination
            .convolutions
            .iter()
            .map(|convolution| self.convolution(convolution))
            .collect();
        let summands: Vec<_> = summands.into_iter().map(|summand| self.summand(summand)).collect();
        quote!({
            let mut sum = cx.sum();
            #(#convolutions)*
            #(#summands)*
            ring.finish_sum(sum)
        })
    }

    fn summand(&mut self, summand: &Summand) -> TokenStream {
        let Some(var) = summand.var else {
            let (degree, weight) = (number(summand.back), self.numbering.index(summand.weight));
            return quote!(if cx.degree == #degree { ring.add_to_sum(&mut sum, cx.scalar(#weight)); });
        };
        let term = self.term(var, summand.back);
        let add = if self.numbering.scalars.is(summand.weight, 1) {
            quote!(ring.add_to_sum(&mut sum, #term);)
        } else {
            let weight = self.numbering.index(summand.weight);
            quote!(ring.add_product(&mut sum, cx.scalar(#weight), #term);)
        };
        match summand.back + usize::from(summand.skip_start) {
            0 | 1 => add,
            first => {
                let first = number(first);
                quote!(if cx.degree >= #first { #add })
            }
        }
    }

    fn convolution(&mut self, convolution: &Convolution) -> TokenStream {
        let pairs: Vec<_> = convolution
            .pairs
            .iter()
            .map(|&pair| self.pair(pair, convolution.pairs.len() == 1))
            .collect();
        let (index, pairs) = (number(self.sums.len()), quote!([#(#pairs),*]));
        self.sums.push(pairs.clone());
        if self.numbering.scalars.is(convolution.weight, 1) {
            return quote!(cx.add_convolution(&mut sum, #index, #pairs););
        }
        let weight = self.numbering.index(convolution.weight);
        quote! {
            let mut inner = cx.sum();
            cx.add_convolution(&mut inner, #index, #pairs);
            ring.add_product(&mut sum, cx.scalar(#weight), &ring.finish_sum(inner));
        }
    }

    /// Among the known variables both factors may be complete; there, all are treated as arriving.
    fn pair(&mut self, [a, b]: [VarId; 2], alone: bool) -> TokenStream {
        let (a, b) = if self.is_complete(b) { (b, a) } else { (a, b) };
        let semi = !self.known && self.is_complete(a);
        let [first, second] = [a, b].map(|var| stream(self.program, self.passed, var));
        if semi { &mut self.complete } else { &mut self.online }.insert(first);
        self.online.insert(second);
        let (first, second) = (number(first), number(second));
        match (semi, a == b && alone) {
            (true, _) => quote!(rt::Pair::Known(#first, #second)),
            (false, true) => quote!(rt::Pair::Square(#first)),
            (false, false) => quote!(rt::Pair::Online(#first, #second)),
        }
    }
}
