//! The value of a named argument: the user's own tokens, or an exact number.

use crate::rational::{self, MAX_BITS, Rational, integer};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;
use syn::{BinOp, Error, Expr, Result, UnOp};

pub struct Value {
    pub tokens: TokenStream,
    /// A number written in place is exact and serves every ring. It is not folded into the equation,
    /// whose shape does not depend on it.
    pub number: Option<Rational>,
    /// Whether it starts with `&`.
    pub is_borrowed: bool,
}

impl Value {
    pub fn is_expression(tokens: &[TokenTree]) -> bool {
        syn::parse2::<Expr>(tokens.iter().cloned().collect()).is_ok()
    }

    pub fn new(tokens: &[TokenTree]) -> Result<Self> {
        let expr: Expr = syn::parse2(tokens.iter().cloned().collect())?;
        Ok(Self {
            tokens: (0..tokens.len())
                .map(|at| kept_whole(&tokens[at], tokens.get(at + 1)))
                .collect(),
            number: number(&expr)?,
            is_borrowed: matches!(expr, Expr::Reference(_)),
        })
    }
}

/// The compiler ignores the invisible brackets around a `$e` of `macro_rules!` once a macro has handled
/// them, so they are made visible. Those within other brackets are never handled, and stay as they are.
fn kept_whole(token: &TokenTree, next: Option<&TokenTree>) -> TokenStream {
    let TokenTree::Group(group) = token else { return token.clone().into() };
    if group.delimiter() != Delimiter::None {
        return token.clone().into();
    }
    let inner = group.stream();
    let starts_path = matches!(next, Some(TokenTree::Punct(punct)) if punct.as_char() == ':');
    match syn::parse2::<Expr>(inner.clone()) {
        Ok(Expr::Path(_) | Expr::Lit(_) | Expr::Block(_)) => token.clone().into(),
        _ if starts_path => quote!(<#inner>),
        Ok(_) => {
            let mut visible = Group::new(Delimiter::Parenthesis, inner);
            visible.set_span(proc_macro2::Span::call_site());
            TokenTree::Group(visible).into()
        }
        Err(_) => token.clone().into(),
    }
}

/// The exact value of an expression of numbers alone, which Rust would truncate or round.
fn number(expr: &Expr) -> Result<Option<Rational>> {
    let binary = match expr {
        Expr::Lit(literal) => return rational::from_literal(&literal.lit),
        Expr::Group(group) => return number(&group.expr),
        Expr::Paren(paren) => return number(&paren.expr),
        Expr::Unary(unary) if matches!(unary.op, UnOp::Neg(_)) => {
            return Ok(number(&unary.expr)?.map(|value| -value));
        }
        Expr::Binary(binary) => binary,
        _ => return Ok(None),
    };
    let (Some(left), Some(right)) = (number(&binary.left)?, number(&binary.right)?) else {
        return Ok(None);
    };
    let value = match binary.op {
        BinOp::Add(_) => left + right,
        BinOp::Sub(_) => left - right,
        BinOp::Mul(_) => left * right,
        BinOp::Div(_) if right == integer(0) => {
            return Err(Error::new_spanned(&binary.right, "division by zero"));
        }
        BinOp::Div(_) => left / right,
        BinOp::BitXor(_) => {
            return Err(Error::new_spanned(
                binary,
                "`^` is a power in the equation, but exclusive or in a Rust value; write the number in full, or the power in the equation",
            ));
        }
        _ => return Ok(None),
    };
    if rational::bits(&value) > MAX_BITS {
        return Err(Error::new_spanned(
            binary,
            format!("a number may have at most {MAX_BITS} bits"),
        ));
    }
    Ok(Some(value))
}
