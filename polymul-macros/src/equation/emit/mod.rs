//! Writes the solver.
//!
//! The generated items sit in a module of their own, where the user's names cannot reach them, and see
//! the library as `rt`. The arguments' expressions stay outside, where ours cannot reach those.

mod arguments;
mod newton;
mod relaxed;
mod start;

use super::Compiled;
use super::describe::Description;
use super::online::Program;
use super::parse::Input;
use super::rules::Rule;
use super::syntax::{Kind, Parsed, Usage};
use proc_macro2::{Literal, TokenStream};
use quote::quote;
use start::Numbering;

fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

fn optional(value: Option<TokenStream>) -> TokenStream {
    value.map_or(quote!(None), |value| quote!(Some(#value)))
}

/// The positions, among all named arguments, of those that are passed at run time.
struct Passed {
    scalars: Vec<usize>,
    series: Vec<usize>,
}

fn rank(positions: &[usize], position: usize) -> usize {
    positions.partition_point(|&other| other < position)
}

pub fn solver(input: &Input, parsed: &Parsed, compiled: &Compiled) -> TokenStream {
    let (library, names, program) = (&input.library, &parsed.names, &compiled.online);
    let at_run_time =
        || (0..parsed.usage.len()).filter(|&index| names.arguments[index].value.is_none());
    let (series, scalars) = at_run_time().partition(|&index| parsed.usage[index] == Usage::Series);
    let passed = Passed { scalars, series };

    let mut numbering = Numbering::new(&compiled.problem.dag.scalars);
    let [known, main] =
        [true, false].map(|known| relaxed::phase(program, known, &passed, &mut numbering));
    let (evaluate, newton) = newton::evaluator(compiled, &passed, &mut numbering);
    let initial = initial_values(program, parsed, &mut numbering);
    let streams: Vec<_> =
        program.streams.iter().map(|var| numbering.index(program.vars[var.0].start)).collect();
    let unknowns =
        program.unknowns.iter().map(|&var| number(relaxed::stream(program, &passed, var)));
    let (start, scalar_count) = numbering.finish(parsed, &passed);

    let description = Description { parsed, compiled };
    let (plan, dot) = (description.plan(), description.dot());
    let [scalar_names, series_names] = [&passed.scalars, &passed.series]
        .map(|positions| positions.iter().map(|&index| &names.arguments[index].name));
    let integrates = program.order.iter().any(|var| match &program.vars[var.0].rule {
        Rule::Linear { over_degree, .. } => !over_degree.is_empty(),
        Rule::TimesDegree(_) => true,
        Rule::Series(_) => false,
    });
    let (known_term, term) = (&known.body, &main.body);
    let (known, main) =
        (optional((!known_term.is_empty()).then_some(known.convolutions)), main.convolutions);
    let count = number(program.unknowns.len());
    let wrapped = match parsed.kind {
        Kind::Single => quote!(#library::__private::One(__polymul::Equation)),
        Kind::System => quote!(#library::__private::Many::<_, #count>(__polymul::Equation)),
    };
    let arguments = arguments::given(input, parsed, &passed);
    // A struct expression, unlike a call, lets a `let` keep a series that is written in place alive.
    quote! {
        #library::__private::Solver {
            equation: {
                #[allow(unused, unreachable_pub, clippy::all, clippy::pedantic, clippy::nursery)]
                mod __polymul {
                    use #library::__private as rt;

                    #[derive(Clone, Copy, Debug)]
                    pub struct Equation;

                    impl rt::Equation for Equation {
                        const SHAPE: rt::Shape = rt::Shape {
                            plan: #plan,
                            dot: #dot,
                            scalar_names: &[#(#scalar_names),*],
                            series_names: &[#(#series_names),*],
                            scalars: #scalar_count,
                            #initial
                            integrates: #integrates,
                            streams: &[#(#streams),*],
                            unknowns: &[#(#unknowns),*],
                            known: #known,
                            main: #main,
                            newton: #newton,
                        };

                        fn start<R: rt::Ring>(cx: &mut rt::Start<'_, R>) -> Result<(), rt::Error> {
                            #start
                            Ok(())
                        }

                        #[inline]
                        fn known_term<R: rt::Ring>(cx: &mut rt::Online<'_, R>) -> Result<(), rt::Error> {
                            #known_term
                            Ok(())
                        }

                        #[inline]
                        fn term<R: rt::Ring>(cx: &mut rt::Online<'_, R>) -> Result<(), rt::Error> {
                            #term
                            Ok(())
                        }

                        fn evaluate<R: rt::Ring, K: rt::Multiplier>(cx: &mut rt::Step<'_, R, K>) {
                            #evaluate
                        }
                    }
                }
                #wrapped
            },
            arguments: #arguments,
            kernel: #library::poly::Kernel,
            method: #library::Method::Auto,
        }
    }
}

/// The fields of the shape that describe the initial values.
fn initial_values(
    program: &Program,
    parsed: &Parsed,
    numbering: &mut Numbering<'_>,
) -> TokenStream {
    let names = &parsed.names;
    let name = |derivative: &super::syntax::Derivative| match names.classic {
        true => format!("f{}(0)", "'".repeat(derivative.order)),
        false => format!("{}(0)", names.derivative(*derivative)),
    };
    let (list, count): (Vec<String>, usize) =
        (program.initial.iter().map(name).collect(), program.initial.len());
    let expected = match list
        .split_last()
        .filter(|_| program.highest.as_ref().is_some_and(|highest| highest.optional))
    {
        Some((last, others)) => {
            format!("{} or {count}: {}, and optionally {last}", count - 1, others.join(", "))
        }
        None => format!("{count}: {}", list.join(", ")),
    };
    let highest = optional(program.highest.as_ref().map(|highest| {
        let (name, optional) = (names.derivative(highest.derivative), highest.optional);
        let (slope, inverse) =
            (numbering.index(highest.slope.value), numbering.index(highest.slope.reciprocal));
        quote!(rt::Highest { name: #name, slope: #slope, inverse: #inverse, optional: #optional })
    }));
    let checks = program.checks.iter().map(|check| {
        let (text, residual) = (check.place.text(&parsed.chars), numbering.index(check.residual));
        let terms = check.terms.iter().map(|&term| numbering.index(term));
        quote!(rt::Check { text: #text, residual: #residual, terms: &[#(#terms),*] })
    });
    let count = number(count);
    quote!(initial_values: #count, expected: #expected, checks: &[#(#checks),*], highest: #highest,)
}
