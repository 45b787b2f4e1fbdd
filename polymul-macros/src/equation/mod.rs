//! The two ends of `ode_solver!` and `ode_system!`: tokens to text, and a plan to tokens. The compiler
//! between them is the crate `polymul-equation`.

mod emit;
mod input;
#[cfg(test)]
mod tests;
mod text;
mod value;

pub use polymul_equation::Kind;
use polymul_equation::{Source, compile};
use proc_macro2::TokenStream;

pub fn expand(tokens: TokenStream, kind: Kind) -> TokenStream {
    let expansion = input::input(tokens).and_then(|input| {
        let (text, arguments) = (&input.text, &input.named_values());
        let source = Source { chars: &text.chars, arguments, kind, in_string: text.is_string() };
        let plan = compile(source).map_err(|fault| text.error(&fault))?;
        input.check_usage(&plan)?;
        Ok(emit::solver(&input, kind, &plan))
    });
    expansion.unwrap_or_else(|error| error.to_compile_error())
}
