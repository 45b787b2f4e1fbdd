//! Splits the macro's input into the library's path, the equation and the named arguments.

use super::text::Text;
use super::value::Value;
use polymul_equation::{Misuse, Plan};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::{Error, Result};

pub struct Input {
    /// The `$crate` of the `macro_rules!` that users call.
    pub library: TokenStream,
    pub text: Text,
    pub arguments: Vec<Argument>,
}

pub struct Argument {
    pub name: Ident,
    pub value: Value,
}

impl Input {
    pub fn named_values(&self) -> Vec<polymul_equation::Argument> {
        let named = |Argument { name, value }: &Argument| polymul_equation::Argument {
            name: name.unraw().to_string(),
            value: value.number.clone(),
            is_series: value.is_borrowed,
        };
        self.arguments.iter().map(named).collect()
    }

    pub fn check_usage(&self, plan: &Plan) -> Result<()> {
        plan.check_usage(&self.named_values()).map_err(|misuse| match misuse {
            Misuse::Argument { position, message } => {
                Error::new(self.arguments[position].name.span(), message)
            }
            Misuse::Text(fault) => self.text.error(&fault),
        })
    }
}

fn is_punct(token: Option<&TokenTree>, wanted: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == wanted)
}

fn next_comma(tokens: &[TokenTree]) -> usize {
    tokens.iter().position(|token| is_punct(Some(token), ',')).unwrap_or(tokens.len())
}

pub fn input(tokens: TokenStream) -> Result<Input> {
    let mut tokens = tokens.into_iter();
    let Some(TokenTree::Group(library)) = tokens.next() else {
        return Err(Error::new(Span::call_site(), "call this macro through the polymul crate"));
    };
    let mut tokens: Vec<TokenTree> = tokens.collect();
    // `< ... >` may hold the equation alone, or the arguments too.
    if is_punct(tokens.first(), '<') {
        let close = [next_comma(&tokens), tokens.len()]
            .into_iter()
            .map(|after| after - 1)
            .find(|&at| is_punct(tokens.get(at), '>'));
        tokens.remove(close.ok_or_else(|| {
            Error::new(tokens[0].span(), "this `<` is never closed; add `>` after the equation")
        })?);
        tokens.remove(0);
    }
    let after_equation = tokens.split_off(next_comma(&tokens));
    let arguments = arguments(after_equation.get(1..).unwrap_or_default())?;
    let names: Vec<String> = arguments.iter().map(|given| given.name.unraw().to_string()).collect();
    Ok(Input { library: library.stream(), text: Text::new(tokens, &names)?, arguments })
}

fn arguments(mut rest: &[TokenTree]) -> Result<Vec<Argument>> {
    const SHAPE: &str =
        "expected an argument such as `a = 3`; the equations of a system are separated by `;`";
    let mut arguments: Vec<Argument> = Vec::new();
    while let Some(first) = rest.first() {
        let name: Ident =
            syn::parse2(first.clone().into()).map_err(|_| Error::new(first.span(), SHAPE))?;
        if arguments.iter().any(|earlier| earlier.name.unraw() == name.unraw()) {
            return Err(Error::new(
                name.span(),
                format!("the argument `{name}` is given twice; remove one"),
            ));
        }
        let value;
        (value, rest) = match rest.get(1) {
            next if is_punct(next, '=') => leading_value(&rest[2..], rest[1].span())?,
            Some(other) if !is_punct(Some(other), ',') => {
                return Err(Error::new(other.span(), SHAPE));
            }
            _ => (Value::new(&rest[..1])?, &rest[1..]),
        };
        arguments.push(Argument { name, value });
        rest = rest.get(1..).unwrap_or_default();
    }
    Ok(arguments)
}

/// The value that `tokens` start with, and the rest from its comma on. A comma within `::<A, B>` or
/// `|a, b|` does not end it.
fn leading_value(tokens: &[TokenTree], equals: Span) -> Result<(Value, &[TokenTree])> {
    const MAX_INNER_COMMAS: usize = 16;
    let first_end = next_comma(tokens);
    if first_end == 0 {
        return Err(Error::new(equals, "expected a value after this `=`"));
    }
    let ends = (first_end..=tokens.len())
        .filter(|&at| at == tokens.len() || is_punct(tokens.get(at), ','));
    let end = ends.take(MAX_INNER_COMMAS).find(|&end| Value::is_expression(&tokens[..end]));
    let (value, rest) = tokens.split_at(end.unwrap_or(first_end));
    Ok((Value::new(value)?, rest))
}
