//! Reads the arguments of `#[dc_mul(...)]`.

use super::linear::LinearGraph;
use super::named::SCHEMES;
use super::parse_closure::{Closure, closure, number, ungroup};
use super::verify::Mismatch;
use super::weight::Weight;
use crate::rational::Rational;
use crate::suggest::nearest;
use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::ToTokens;
use std::collections::BTreeMap;
use syn::ext::IdentExt;
use syn::parse::{ParseStream, Parser};
use syn::{Error, Expr, ExprArray, Ident, Result, Token};

const MAX_PIECES: usize = 16;
const MAX_PRODUCTS: usize = 256;
const MAX_POINT_BITS: u64 = 32;
const MAX_DEPTH: usize = 400;
const KEYS: [&str; 7] =
    ["graph", "points", "evaluate", "evaluate_b", "interpolate", "threshold", "crate"];

/// The arguments that do not describe the scheme.
#[derive(Default)]
pub struct Options {
    pub threshold: Option<usize>,
    pub crate_path: Option<syn::Path>,
}

/// A scheme as the user gave it: not yet complete, and not yet proved.
pub struct Source {
    pub evaluate_a: LinearGraph,
    pub evaluate_b: LinearGraph,
    pub interpolation: Interpolation,
    evaluation_syntax: TokenStream,
}

pub enum Interpolation {
    Written { graph: LinearGraph, outputs: ExprArray },
    Omitted,
}

struct Argument {
    key: Ident,
    value: Expr,
}

type Arguments = BTreeMap<String, Argument>;

impl Source {
    /// The error for a failed proof, at the output that is wrong.
    pub fn blame(&self, mismatch: &Mismatch) -> Error {
        let Mismatch { output, computed, expected } = mismatch;
        match &self.interpolation {
            Interpolation::Written { outputs, .. } => Error::new_spanned(
                &outputs.elems[*output],
                format!(
                    "this output computes `{computed}`, but coefficient {output} of the product is `{expected}`"
                ),
            ),
            Interpolation::Omitted => Error::new_spanned(
                &self.evaluation_syntax,
                format!(
                    "these products do not determine the result: no combination of them is coefficient \
                     {output}, `{expected}`; add a product or change one"
                ),
            ),
        }
    }
}

/// The user's module. Its tokens are never taken apart, since the compiler ignores the invisible brackets
/// of a `$e` that a macro has built again.
pub struct Module {
    pub attributes: TokenStream,
    /// From the visibility to the name.
    pub header: TokenStream,
    pub body: Group,
}

pub fn module(item: TokenStream) -> Result<Module> {
    const SHAPE: &str = "`#[dc_mul]` goes on a module with braces, such as `mod kara {}`";
    let mut tokens: Vec<TokenTree> = item.into_iter().collect();
    while let [TokenTree::Group(whole)] = &tokens[..] {
        tokens = whole.stream().into_iter().collect();
    }
    let is_attribute =
        |pair: &&[TokenTree]| matches!(&pair[0], TokenTree::Punct(hash) if hash.as_char() == '#');
    let (attributes, rest) =
        tokens.split_at(2 * tokens.chunks_exact(2).take_while(is_attribute).count());
    match rest {
        [.., TokenTree::Ident(keyword), _, TokenTree::Group(body)]
            if keyword == "mod" && body.delimiter() == Delimiter::Brace =>
        {
            Ok(Module {
                attributes: attributes.iter().cloned().collect(),
                header: rest[..rest.len() - 1].iter().cloned().collect(),
                body: body.clone(),
            })
        }
        _ => Err(Error::new(Span::call_site(), SHAPE)),
    }
}

/// Reads the scheme. `options` is filled as far as it could be read, even on an error.
pub fn arguments(tokens: TokenStream, options: &mut Options) -> Result<Source> {
    check_depth(tokens.clone(), 0)?;
    let mut arguments = key_values.parse2(tokens)?;
    if let Some(Argument { value, .. }) = arguments.remove("crate") {
        let Expr::Path(path) = ungroup(&value) else {
            return Err(Error::new_spanned(
                value,
                "expected the path of the polymul crate, such as `crate = ::my_name`",
            ));
        };
        options.crate_path = Some(path.path.clone());
    }
    if let Some(Argument { value, .. }) = arguments.remove("threshold") {
        let whole = number(&value)
            .filter(|n| n.is_real() && n.re.is_integer())
            .and_then(|n| n.re.to_integer().try_into().ok());
        let threshold = whole.filter(|&n: &u32| n >= 2).ok_or_else(|| {
            Error::new_spanned(
                value,
                "`threshold` is a whole number from 2 up: shorter operands use schoolbook",
            )
        })?;
        options.threshold = Some(threshold as usize);
    }
    source(&arguments)
}

/// Refuses an expression so deep that parsing it could exhaust the stack. Each token since the last
/// separator may add a level, and a bracket adds several.
fn check_depth(tokens: TokenStream, outer: usize) -> Result<()> {
    let mut depth = outer;
    for token in tokens {
        depth = if matches!(&token, TokenTree::Punct(punct) if matches!(punct.as_char(), ',' | ';'))
        {
            outer
        } else {
            depth + 1
        };
        if depth > MAX_DEPTH {
            return Err(Error::new(
                token.span(),
                "this expression is too long or too deeply nested; split it up with `let`",
            ));
        } else if let TokenTree::Group(group) = token {
            check_depth(group.stream(), depth + 4)?;
        }
    }
    Ok(())
}

fn key_values(input: ParseStream) -> Result<Arguments> {
    let mut arguments = Arguments::new();
    while !input.is_empty() {
        let key = Ident::parse_any(input).map_err(|error| {
            Error::new(error.span(), "expected `name = value`, such as `graph = \"karatsuba\"`")
        })?;
        let name = key.to_string();
        if !KEYS.contains(&name.as_str()) {
            let guess = nearest(&name, KEYS).unwrap_or_default();
            let message = format!(
                "unknown argument `{name}`; did you mean `{guess}`? The arguments are {}",
                KEYS.join(", ")
            );
            return Err(Error::new(key.span(), message));
        }
        if arguments.contains_key(&name) {
            return Err(Error::new(key.span(), format!("`{name}` is given twice; remove one")));
        }
        input.parse::<Token![=]>()?;
        arguments.insert(name, Argument { key, value: input.parse()? });
        if !input.is_empty() {
            input.parse::<Token![,]>()?;
        }
    }
    Ok(arguments)
}

fn source(arguments: &Arguments) -> Result<Source> {
    let Some(main) = ["graph", "points", "evaluate"].iter().find_map(|key| arguments.get(*key))
    else {
        return Err(Error::new(
            Span::call_site(),
            "name a scheme with `graph = \"karatsuba\"`, `points = [0, 1, inf]` or `evaluate = |a0, a1| [...]`",
        ));
    };
    let goes_with_main = |key: &Ident| match main.key.to_string().as_str() {
        "graph" => false,
        "points" => key == "interpolate",
        _ => key == "interpolate" || key == "evaluate_b",
    };
    if let Some(extra) =
        arguments.values().find(|other| other.key != main.key && !goes_with_main(&other.key))
    {
        return Err(Error::new(
            extra.key.span(),
            format!("`{}` cannot be used with `{}`; remove one", extra.key, main.key),
        ));
    }
    if main.key == "graph" {
        return named(&main.value);
    }
    let evaluate_a =
        if main.key == "points" { points(&main.value)? } else { evaluation(&main.value)?.graph };
    let evaluate_b = match arguments.get("evaluate_b") {
        Some(argument) => {
            with_shape(
                evaluation(&argument.value)?,
                evaluate_a.inputs,
                evaluate_a.outputs.len(),
                "as `evaluate` has",
                "as `evaluate` has",
            )?
            .graph
        }
        None => evaluate_a.clone(),
    };
    let interpolation = match arguments.get("interpolate") {
        Some(argument) => {
            let (products, pieces) = (evaluate_a.outputs.len(), 2 * evaluate_a.inputs - 1);
            let Closure { graph, outputs, .. } = with_shape(
                closure(&argument.value)?,
                products,
                pieces,
                "one for each product",
                "one for each coefficient of the result",
            )?;
            Interpolation::Written { graph, outputs }
        }
        None => Interpolation::Omitted,
    };
    Ok(Source {
        evaluate_a,
        evaluate_b,
        interpolation,
        evaluation_syntax: main.value.to_token_stream(),
    })
}

fn named(value: &Expr) -> Result<Source> {
    let names = SCHEMES.map(|scheme| scheme.name);
    let Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(name), .. }) = ungroup(value) else {
        return Err(Error::new_spanned(
            value,
            format!("expected a name in quotes: one of {names:?}"),
        ));
    };
    let name = name.value();
    let Some(scheme) = SCHEMES.iter().find(|scheme| scheme.name == name) else {
        let guess = nearest(&name, names).unwrap_or_default();
        return Err(Error::new_spanned(
            value,
            format!("unknown graph {name:?}; did you mean {guess:?}? The graphs are {names:?}"),
        ));
    };
    source(&key_values.parse_str(scheme.definition)?)
}

fn evaluation(value: &Expr) -> Result<Closure> {
    let closure = closure(value)?;
    let (pieces, products) = (closure.graph.inputs, closure.graph.outputs.len());
    if !(2..=MAX_PIECES).contains(&pieces) {
        let message = format!(
            "a scheme cuts its operands into 2 to {MAX_PIECES} pieces, and this one has {pieces}"
        );
        return Err(Error::new_spanned(&closure.syntax, message));
    }
    if products > MAX_PRODUCTS {
        let message = format!(
            "a scheme may have at most {MAX_PRODUCTS} products, and this one has {products}"
        );
        return Err(Error::new_spanned(&closure.outputs, message));
    }
    Ok(closure)
}

fn with_shape(
    closure: Closure,
    inputs: usize,
    outputs: usize,
    why_inputs: &str,
    why_outputs: &str,
) -> Result<Closure> {
    let (found_inputs, found_outputs) = (closure.graph.inputs, closure.graph.outputs.len());
    if found_inputs != inputs {
        let message = format!("expected {inputs} inputs, {why_inputs}, but found {found_inputs}");
        return Err(match found_inputs {
            0 => Error::new_spanned(&closure.syntax, message),
            _ => Error::new_spanned(&closure.syntax.inputs, message),
        });
    }
    if found_outputs != outputs {
        return Err(Error::new_spanned(
            &closure.outputs,
            format!("expected {outputs} outputs, {why_outputs}, but found {found_outputs}"),
        ));
    }
    Ok(closure)
}

/// The point `numerator / denominator` of the projective line; infinity is 1/0.
#[derive(PartialEq)]
struct Point {
    numerator: Weight,
    denominator: Weight,
}

fn point(expr: &Expr) -> Result<Point> {
    if matches!(ungroup(expr), Expr::Path(path) if path.path.is_ident("inf")) {
        return Ok(Point { numerator: Weight::whole(1), denominator: Weight::whole(0) });
    }
    let value = number(expr).filter(|value| value.bits() <= MAX_POINT_BITS).ok_or_else(|| {
        Error::new_spanned(
            expr,
            format!(
                "a point is `inf`, or a whole number or fraction of at most {MAX_POINT_BITS} bits"
            ),
        )
    })?;
    let denominator = Rational::from(value.denominator()).into();
    Ok(Point { numerator: &value * &denominator, denominator })
}

/// Toom's evaluation, scaled so that every weight is whole.
fn points(value: &Expr) -> Result<LinearGraph> {
    let Expr::Array(list) = ungroup(value) else {
        return Err(Error::new_spanned(
            value,
            "expected a list of points, such as `[0, 1, -1, 2, inf]`",
        ));
    };
    let (count, most) = (list.elems.len(), 2 * MAX_PIECES - 1);
    if count % 2 == 0 || !(3..=most).contains(&count) {
        let message = format!(
            "k pieces need 2k - 1 points: an odd number from 3 to {most}, but there are {count}"
        );
        return Err(Error::new_spanned(list, message));
    }
    let mut points = Vec::new();
    for expr in &list.elems {
        let point = point(expr)?;
        if points.contains(&point) {
            return Err(Error::new_spanned(
                expr,
                "this point is repeated; the points must all differ",
            ));
        }
        points.push(point);
    }
    let degree = count / 2;
    let row = |point: &Point| {
        (0..=degree).map(|i| &point.numerator.pow(i) * &point.denominator.pow(degree - i)).collect()
    };
    Ok(LinearGraph::from_matrix(degree + 1, &points.iter().map(row).collect::<Vec<_>>()))
}
