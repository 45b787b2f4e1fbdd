//! Writes the module.
//!
//! Everything generated sits in a private inner module, where the user's own names cannot reach it,
//! and sees the library through one alias, `rt`.

use super::describe;
use super::linear::Scheme;
use super::lower::Operation;
use super::parse::{Module, Options};
use super::schedule::schedule;
use super::slots::{Layout, allocate};
use super::steps::{Length, Operand, Pass, Place, Routine, Skip, Step, Variant, View};
use crate::rational::emit_literal;
use proc_macro2::{Delimiter, Group, Ident, Literal, TokenStream};
use quote::{format_ident, quote};
use syn::parse_quote;

pub fn module(mut module: Module, scheme: &Scheme, options: &Options) -> TokenStream {
    let schedule = schedule(scheme);
    let documentation = describe::documentation(scheme, &schedule);
    module.attributes.extend(quote!(#[doc = #documentation]));

    let mut passes = Passes::default();
    let layouts: Vec<Layout> = schedule.routines.iter().map(allocate).collect();
    let functions: Vec<_> = schedule
        .routines
        .iter()
        .zip(&layouts)
        .map(|(routine, layout)| function(routine, layout, &mut passes))
        .collect();
    let slots = schedule.routines.iter().zip(&layouts).map(|(routine, layout)| {
        let (name, slots) = (function_name(routine.variant), number(layout.slots));
        quote!(#name: #slots)
    });
    let pieces = number(scheme.pieces());
    let threshold =
        options.threshold.map(number).map_or(quote!(None), |threshold| quote!(Some(#threshold)));
    let constants = schedule.constants.iter().map(|constant| emit_literal(&constant.re));
    let imaginary_parts =
        schedule.constants.iter().any(|constant| !constant.is_real()).then(|| {
            let parts = schedule.constants.iter().map(|constant| emit_literal(&constant.im));
            quote!(const IMAGINARY_PARTS: &'static [rt::Literal<'static>] = &[#(#parts),*];)
        });
    let passes = passes.bodies.iter().enumerate().map(|(index, body)| {
        let name = pass_name(index);
        quote! {
            struct #name;
            impl rt::Pass for #name { #body }
        }
    });
    let kernel = quote! {
        /// This module's scheme as a `Multiplier`, for the functions that take a kernel.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
        pub struct Kernel;

        impl rt::Scheme for Kernel {
            const PIECES: usize = #pieces;
            const THRESHOLD: Option<usize> = #threshold;
            const CONSTANTS: &'static [rt::Literal<'static>] = &[#(#constants),*];
            #imaginary_parts
            const SLOTS: rt::ScratchSlots = rt::ScratchSlots { #(#slots),* };
            #(#functions)*
        }

        #(#passes)*
    };
    with_kernel(module, &kernel, &describe::dot(scheme), options)
}

/// A module with the same public items as a real one, to stand beside a compile error.
pub fn placeholder(module: Module, options: &Options) -> TokenStream {
    with_kernel(
        module,
        &quote!(
            pub use rt::Fastest as Kernel;
        ),
        "",
        options,
    )
}

fn with_kernel(
    Module { attributes, header, body }: Module,
    kernel: &TokenStream,
    dot: &str,
    options: &Options,
) -> TokenStream {
    let library = options.crate_path.clone().unwrap_or_else(|| parse_quote!(::polymul));
    let generated = quote! {
        use #library::__private as __polymul;

        #[allow(unused_imports)]
        pub use self::__generated::{
            Kernel, dot, mul, mul_long_short, mul_middle, mul_quarter, mul_range, mul_reverse_short,
            mul_short, mul_transposed, square, square_short,
        };

        #[allow(dead_code, unreachable_pub, clippy::all, clippy::pedantic, clippy::nursery)]
        mod __generated {
            use super::__polymul as rt;

            #kernel

            rt::product_functions!(Kernel);

            /// The scheme's graph and its transpose, in Graphviz's language.
            #[must_use]
            pub fn dot() -> &'static str {
                #dot
            }
        }
    };
    let mut items = body.stream();
    items.extend([generated]);
    let mut extended = Group::new(Delimiter::Brace, items);
    extended.set_span(body.span());
    quote!(#attributes #header #extended)
}

fn number(value: usize) -> Literal {
    Literal::usize_unsuffixed(value)
}

fn function_name(variant: Variant) -> Ident {
    format_ident!("{}", format!("{variant:?}").to_lowercase())
}

fn pass_name(index: usize) -> Ident {
    format_ident!("Pass{index}")
}

/// The distinct passes of a module: the variants share the ones they have in common.
#[derive(Default)]
struct Passes {
    bodies: Vec<TokenStream>,
    texts: Vec<String>,
}

impl Passes {
    fn name(&mut self, pass: &Pass) -> Ident {
        let body = pass_body(pass);
        let text = body.to_string();
        pass_name(self.texts.iter().position(|known| *known == text).unwrap_or_else(|| {
            self.texts.push(text);
            self.bodies.push(body);
            self.bodies.len() - 1
        }))
    }
}

fn pass_body(pass: &Pass) -> TokenStream {
    let value = |index: usize| format_ident!("v{index}");
    let operations = pass.program.operations.iter().enumerate().map(|(index, operation)| {
        let call = |method: &str, first: usize, second: TokenStream| {
            let (method, first) = (format_ident!("{method}"), value(first));
            quote!(#method(&#first, #second))
        };
        let borrowed = |index: usize| {
            let name = value(index);
            quote!(&#name)
        };
        let plain = |index: usize| quote::ToTokens::into_token_stream(number(index));
        let call = match *operation {
            Operation::Load(input) => match pass.operands[input] {
                Some(Operand::Read(at)) => {
                    let at = number(at);
                    quote!(load(#at))
                }
                Some(Operand::Overwritten(at)) => {
                    let at = number(at);
                    quote!(load_output(#at))
                }
                None => quote!(zero()),
            },
            Operation::Zero => quote!(zero()),
            Operation::Add(left, right) => call("add", left, borrowed(right)),
            Operation::Sub(left, right) => call("sub", left, borrowed(right)),
            Operation::Halve { value, constant } => call("halve", value, plain(constant)),
            Operation::Scale { value, constant } => call("scale", value, plain(constant)),
        };
        let name = value(index);
        quote!(let #name = lanes.#call;)
    });
    let stores = pass.program.results.iter().enumerate().map(|(at, &result)| {
        let (at, result) = (number(at), value(result));
        quote!(lanes.store(#at, &#result);)
    });
    let count = number(pass.program.operations.len());
    quote! {
        const OPERATIONS: usize = #count;

        #[inline(always)]
        fn run<L: rt::Lanes>(lanes: &mut L) {
            #(#operations)*
            #(#stores)*
        }
    }
}

fn function(routine: &Routine, layout: &Layout, passes: &mut Passes) -> TokenStream {
    let name = function_name(routine.variant);
    let operands = match routine.variant {
        Variant::Square => vec![quote!(a)],
        _ => vec![quote!(a), quote!(b)],
    };
    let size = if routine.variant == Variant::Short { quote!(out.len()) } else { quote!(a.len()) };
    let slots = number(layout.slots);
    let steps = routine.steps.iter().map(|step| {
        let (borrows, action) = (borrows(step, routine, layout), action(step, passes));
        quote!({ #borrows #action })
    });
    quote! {
        fn #name<R: rt::Ring>(
            cx: &rt::Recursion<'_, R>,
            out: &mut [R::Elem],
            #(#operands: &[R::Elem],)*
            scratch: &mut [R::Elem],
        ) {
            if #size < cx.threshold {
                return cx.#name(out, #(#operands,)* scratch);
            }
            let cut = rt::Cut::new(#size, Self::PIECES);
            let (slots, deeper) = scratch.split_at_mut(#slots * cut.slot);
            #(#steps)*
        }
    }
}

fn place_name(place: Place) -> Ident {
    match place {
        Place::A(_) => format_ident!("a"),
        Place::B(_) => format_ident!("b"),
        Place::Out { first, .. } => format_ident!("out{first}"),
        Place::Buffer(index) => format_ident!("buffer{index}"),
    }
}

/// Splits the result and the scratch block into the disjoint parts that a step touches.
fn borrows(step: &Step, routine: &Routine, layout: &Layout) -> TokenStream {
    struct Part {
        name: Ident,
        start: usize,
        size: usize,
    }
    let (mut outs, mut buffers) = (Vec::new(), Vec::new());
    for place in step.places() {
        let name = place_name(place);
        match place {
            Place::Out { first, pieces } => outs.push(Part { name, start: first, size: pieces }),
            Place::Buffer(index) => buffers.push(Part {
                name,
                start: layout.starts[index],
                size: routine.buffers[index],
            }),
            Place::A(_) | Place::B(_) => {}
        }
    }
    let carve = |mut parts: Vec<Part>, whole: TokenStream, unit: TokenStream| {
        parts.sort_by_key(|part| part.start);
        let names = parts.iter().map(|part| &part.name);
        let ranges = parts.iter().map(|part| {
            let (start, end) = (number(part.start), number(part.start + part.size));
            quote!(#start..#end)
        });
        (!parts.is_empty())
            .then(|| quote!(let [#(#names),*] = rt::carve(#whole, #unit, [#(#ranges),*]);))
    };
    let (outs, buffers) = (
        carve(outs, quote!(out), quote!(cut.piece)),
        carve(buffers, quote!(slots), quote!(cut.slot)),
    );
    quote!(#outs #buffers)
}

fn view(view: &View, accessor: &TokenStream) -> TokenStream {
    let name = place_name(view.place);
    let start = match (view.place, view.skip) {
        (Place::A(piece) | Place::B(piece), _) if piece > 0 => {
            let piece = number(piece);
            quote!(#piece * cut.piece)
        }
        (_, Skip::Nothing) => quote!(0),
        (_, Skip::OneTerm) => quote!(1),
        (_, Skip::OnePiece) => quote!(cut.piece),
    };
    let call = |method: &str, index: usize| {
        let (method, index) = (format_ident!("{method}"), number(index));
        quote!(cut.#method(#index))
    };
    let len = match view.len {
        Length::Piece(piece) => call("piece_len", piece),
        Length::Product(piece) if view.skip == Skip::OnePiece => call("high_half_len", piece),
        Length::Product(piece) => call("product_len", piece),
        Length::Decimated(class) => call("decimated_len", class),
        Length::Delayed(class) => call("delayed_len", class),
        Length::Rest if start.to_string() == "0" => return quote!(#name),
        Length::Rest => quote!(usize::MAX),
    };
    quote!(rt::#accessor(#name, #start, #len))
}

fn action(step: &Step, passes: &mut Passes) -> TokenStream {
    let reads: Vec<_> = step.reads().iter().map(|read| view(read, &quote!(view))).collect();
    let writes: Vec<_> = step.writes().iter().map(|write| view(write, &quote!(view_mut))).collect();
    match step {
        Step::Pass(pass) => {
            let name = passes.name(pass);
            quote!(cx.pass(#name, [#(#reads),*], [#(#writes),*]);)
        }
        Step::Recurse { variant, .. } => {
            let name = function_name(*variant);
            quote!(Self::#name(cx, #(#writes,)* #(#reads,)* deeper);)
        }
        Step::ClearGap { .. } => quote!(cx.clear(#(#writes,)* 2 * cut.piece - 1);),
        Step::ClearFirst(_) => quote!(cx.clear(#(#writes,)* 0);),
        Step::Deinterleave { .. } => quote!(cx.deinterleave(#(#reads,)* [#(#writes),*]);),
        Step::Interleave { .. } => quote!(cx.interleave([#(#reads),*], #(#writes),*);),
    }
}
