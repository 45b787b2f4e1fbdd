//! Splits the macro's input into the library's path, the equation and the named arguments.

use super::super::syntax::{Parsed, Usage};
use super::text::Text;
use crate::rational::{self, Rational};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use syn::parse::{ParseStream, Parser};
use syn::{Error, Expr, Result, Token};

pub struct Input {
    /// The `$crate` of the `macro_rules!` that users call.
    pub library: TokenStream,
    pub text: Text,
    pub arguments: Vec<Argument>,
}

pub struct Argument {
    pub name: Ident,
    pub value: Expr,
}

impl Argument {
    /// A number written in place is exact and serves every ring. It is still a run-time value: it is not
    /// folded into the equation, whose shape does not depend on it.
    pub fn number(&self) -> Option<Rational> {
        fn of(expr: &Expr) -> Option<Rational> {
            match expr {
                Expr::Lit(literal) => rational::from_literal(&literal.lit),
                Expr::Group(group) => of(&group.expr),
                Expr::Paren(paren) => of(&paren.expr),
                Expr::Unary(syn::ExprUnary { op: syn::UnOp::Neg(_), expr, .. }) => {
                    of(expr).map(|number| -number)
                }
                Expr::Binary(syn::ExprBinary { left, op: syn::BinOp::Div(_), right, .. }) => {
                    Some(of(left)? / of(right).filter(|divisor| *divisor != rational::integer(0))?)
                }
                _ => None,
            }
        }
        of(&self.value)
    }
}

impl Input {
    pub fn argument_names(&self) -> Vec<String> {
        self.arguments.iter().map(|argument| argument.name.to_string()).collect()
    }

    pub fn check_usage(&self, parsed: &Parsed) -> Result<()> {
        for (argument @ Argument { name, value }, usage) in
            self.arguments.iter().zip(&parsed.names.usage)
        {
            let variable = &parsed.names.variable;
            let is_slice = matches!(value, Expr::Reference(_));
            let message = match usage {
                Usage::Unused => {
                    format!("the equation does not use the argument `{name}`; remove it")
                }
                Usage::Series if argument.number().is_some() => format!(
                    "`{name}({variable})` is a series, but `{name}` is given a number; pass a slice, or write `{name}*{variable}`"
                ),
                Usage::Scalar if is_slice => format!(
                    "`{name}` is used as a number, so give it without `&`; a series is written `{name}({variable})`"
                ),
                Usage::Scalar | Usage::Series => continue,
            };
            return Err(Error::new(name.span(), message));
        }
        Ok(())
    }
}

fn is_punct(token: Option<&TokenTree>, wanted: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == wanted)
}

pub fn input(tokens: TokenStream) -> Result<Input> {
    let mut tokens = tokens.into_iter();
    let Some(TokenTree::Group(library)) = tokens.next() else {
        return Err(Error::new(Span::call_site(), "call this macro through the polymul crate"));
    };
    let mut tokens: Vec<TokenTree> = tokens.collect();
    // `< ... >` may hold the equation alone, or the arguments too.
    let mut end =
        tokens.iter().position(|token| is_punct(Some(token), ',')).unwrap_or(tokens.len());
    if is_punct(tokens.first(), '<') {
        let close = [end, tokens.len()]
            .into_iter()
            .map(|after| after - 1)
            .find(|&at| is_punct(tokens.get(at), '>'));
        tokens.remove(close.ok_or_else(|| {
            Error::new(tokens[0].span(), "this `<` is never closed; add `>` after the equation")
        })?);
        tokens.remove(0);
        end = tokens.iter().position(|token| is_punct(Some(token), ',')).unwrap_or(tokens.len());
    }
    let arguments = arguments.parse2(tokens.split_off(end).into_iter().skip(1).collect())?;
    Ok(Input { library: library.stream(), text: Text::new(tokens)?, arguments })
}

fn arguments(input: ParseStream) -> Result<Vec<Argument>> {
    const SHAPE: &str =
        "expected an argument such as `a = 3`; the equations of a system are separated by `;`";
    let mut arguments: Vec<Argument> = Vec::new();
    while !input.is_empty() {
        let name: Ident = input.parse().map_err(|error| Error::new(error.span(), SHAPE))?;
        if arguments.iter().any(|earlier| earlier.name == name) {
            return Err(Error::new(
                name.span(),
                format!("the argument `{name}` is given twice; remove one"),
            ));
        }
        let value = if input.parse::<Option<Token![=]>>()?.is_some() {
            input.parse()?
        } else {
            syn::parse_quote!(#name)
        };
        arguments.push(Argument { name, value });
        if !input.is_empty() {
            input.parse::<Token![,]>().map_err(|error| Error::new(error.span(), SHAPE))?;
        }
    }
    Ok(arguments)
}
