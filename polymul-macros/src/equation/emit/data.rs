//! The plan as a constant. Each of its types has a twin of the same name in the library.

use crate::rational::emit_literal;
use polymul_equation::plan::*;
use polymul_equation::rational::Rational;
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

pub trait Data {
    /// A constant expression for this value.
    fn tokens(&self) -> TokenStream;
}

impl Data for usize {
    fn tokens(&self) -> TokenStream {
        Literal::usize_unsuffixed(*self).into_token_stream()
    }
}

impl Data for Rational {
    fn tokens(&self) -> TokenStream {
        let literal = emit_literal(self);
        quote!(&#literal)
    }
}

impl Data for Quoted {
    fn tokens(&self) -> TokenStream {
        let text = &self.0;
        quote!(rt::Quoted::Fixed(#text))
    }
}

impl<T: Data> Data for Vec<T> {
    fn tokens(&self) -> TokenStream {
        let items = self.iter().map(T::tokens);
        quote!(&[#(#items),*])
    }
}

impl<T: Data> Data for Option<T> {
    fn tokens(&self) -> TokenStream {
        self.as_ref().map(T::tokens).map_or(quote!(None), |value| quote!(Some(#value)))
    }
}

impl<T: Data> Data for Result<T, &'static str> {
    fn tokens(&self) -> TokenStream {
        match self.as_ref().map(T::tokens) {
            Ok(value) => quote!(Ok(#value)),
            Err(reason) => quote!(Err(#reason)),
        }
    }
}

macro_rules! literals {
    ($($type:ty),*) => {$(
        impl Data for $type {
            fn tokens(&self) -> TokenStream {
                self.to_token_stream()
            }
        }
    )*};
}

literals!(bool, u32, String);

/// `name: value,` for each of the variables.
macro_rules! fields {
    ($($field:ident),*) => {
        [$({
            let value = $field.tokens();
            quote!($field: #value,)
        }),*].into_iter().collect::<TokenStream>()
    };
}

macro_rules! structs {
    ($($type:ident $(<$life:lifetime>)? { $($field:ident),* })*) => {$(
        impl Data for $type {
            fn tokens(&self) -> TokenStream {
                let Self { $($field),* } = self;
                let fields = fields!($($field),*);
                quote!(rt::$type { #fields })
            }
        }
    )*};
}

macro_rules! enums {
    ($($type:ident $(<$life:lifetime>)? { $($variant:ident $(($($item:ident),*))? $({ $($field:ident),* })?),* })*) => {$(
        impl Data for $type {
            fn tokens(&self) -> TokenStream {
                match self {$(
                    Self::$variant $(($($item),*))? $({ $($field),* })? => {
                        let tokens = quote!(rt::$type::$variant);
                        $(let items = [$($item.tokens()),*]; let tokens = enums!(@items tokens, items);)?
                        $(let fields = fields!($($field),*); let tokens = quote!(#tokens { #fields });)?
                        tokens
                    }
                )*}
            }
        }
    )*};
    (@items $head:ident, $items:ident) => { with_items(&$head, &$items) };
}

fn with_items(head: &TokenStream, items: &[TokenStream]) -> TokenStream {
    quote!(#head(#(#items),*))
}

polymul_equation::for_twins!(structs, enums);

/// The fields of the library's `Program`, but for the arguments' names.
pub fn program_fields(plan: &Plan) -> TokenStream {
    let Plan {
        plan,
        dot,
        scalars,
        initial,
        integrates,
        streams,
        unknowns,
        known,
        main,
        newton,
        recurrence,
        is_single,
        is_regular,
        conditions,
        general,
        ..
    } = plan;
    fields!(
        plan, dot, scalars, initial, integrates, streams, unknowns, known, main, newton,
        recurrence, is_single, is_regular, conditions, general
    )
}
