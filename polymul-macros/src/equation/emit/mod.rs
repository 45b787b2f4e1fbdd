//! Writes the solver.
//!
//! The generated items sit in a module of their own, where the user's names cannot reach them, and see
//! the library as `rt`. The arguments' expressions stay outside, where ours cannot reach those.

mod arguments;
mod data;
mod terms;

use super::input::Input;
use data::Data;
use polymul_equation::plan::AtPoint;
use polymul_equation::{Kind, Plan};
use proc_macro2::TokenStream;
use quote::quote;
use syn::ext::IdentExt;

pub fn solver(input: &Input, kind: Kind, plan: &Plan) -> TokenStream {
    let library = &input.library;
    let names = |positions: &[usize]| {
        positions
            .iter()
            .map(|&at| input.arguments[at].name.unraw().to_string())
            .collect::<Vec<_>>()
            .tokens()
    };
    let (scalar_names, series_names) =
        (names(&plan.scalar_arguments), names(&plan.series_arguments));
    let program = |plan: &Plan| {
        let fields = data::program_fields(plan);
        quote!(&rt::Program { scalar_names: #scalar_names, series_names: #series_names, refusal: None, #fields })
    };
    let at_point = match &plan.at_point {
        AtPoint::Same => None,
        AtPoint::Own(own) => Some(program(own)),
        AtPoint::Refused(reason) => {
            Some(quote!(&rt::Program { refusal: Some(#reason), ..*Self::PROGRAM }))
        }
    };
    let at_point = at_point
        .map(|own| quote!(const AT_POINT: Option<&'static rt::Program<'static>> = Some(#own);));
    let (program, functions) = (program(plan), terms::functions(plan));
    let count = plan.unknowns.len().tokens();
    let wrapped = match kind {
        Kind::Single => quote!(#library::__private::One(__polymul::Equation)),
        Kind::System => quote!(#library::__private::Many::<_, #count>(__polymul::Equation)),
    };
    let arguments = arguments::given(input, plan);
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
                        const PROGRAM: &'static rt::Program<'static> = #program;

                        #at_point

                        #functions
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
