//! The run-time values of the named arguments.

use crate::equation::input::Input;
use polymul_equation::{Fault, Plan, Usage};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};

/// As in `format!`, arguments are borrowed, so the user's values are not moved.
pub fn given(input: &Input, plan: &Plan) -> TokenStream {
    let library = &input.library;
    if plan.scalar_arguments.is_empty() && plan.series_arguments.is_empty() {
        return quote!(#library::__private::NoArguments);
    }
    let scalars = plan.scalar_arguments.iter().map(|&index| {
        let value = &input.arguments[index].value.tokens;
        let value = quote!(#library::__private::Clone::clone(&(#value)));
        match &plan.usage[index] {
            Usage::Scalar { if_series: Some(fault) } => unless_series(input, fault, &value),
            _ => value,
        }
    });
    let series = plan.series_arguments.iter().map(|&index| {
        let value = &input.arguments[index].value.tokens;
        quote!(&(#value)[..])
    });
    quote!(#library::__private::Given { scalars: [#(#scalars),*], series: [#(#series),*] })
}

/// `h(y)` is a product if `h` is a number. Only its type can tell, so the error is left to a trait bound.
fn unless_series(input: &Input, fault: &Fault, value: &TokenStream) -> TokenStream {
    let library = &input.library;
    let error = input.text.error(fault);
    let message = error.to_string().replace('{', "{{").replace('}', "}}");
    let name = quote_spanned!(error.span()=> __value);
    let checked = quote_spanned!(error.span()=> __factor(__rt::Probe(&__value).reading(), #name));
    quote! {
        match #value {
            #name => {
                use #library::__private::{self as __rt, ProbeNumber as _, ProbeSeries as _};

                #[diagnostic::on_unimplemented(message = #message, label = "this is given a series")]
                trait Factor {}
                impl Factor for __rt::IsNumber {}
                fn __factor<T>(_: impl Factor, __value: T) -> T {
                    __value
                }
                #checked
            }
        }
    }
}
