//! Reads `|a0, a1| { let s = a0 + a1; [a0, s, a1] }` as a linear graph.

use super::linear::{Edges, LinearGraph, add_scaled, single};
use super::weight::Weight;
use crate::rational;
use crate::suggest::nearest;
use std::collections::BTreeMap;
use syn::ext::IdentExt;
use syn::{BinOp, Error, Expr, ExprArray, ExprClosure, Pat, Result, Stmt, UnOp};

/// The most operators, names and numbers that one closure may hold.
const MAX_SIZE: usize = 20_000;

/// A graph, with the syntax that errors about its inputs and outputs point at.
#[derive(Clone)]
pub struct Closure {
    pub graph: LinearGraph,
    pub syntax: ExprClosure,
    pub outputs: ExprArray,
}

#[derive(Clone)]
enum Value {
    Number(Weight),
    Combination(Edges),
}

struct Reader {
    graph: LinearGraph,
    names: BTreeMap<String, Value>,
    size: usize,
}

pub fn closure(expr: &Expr) -> Result<Closure> {
    let Expr::Closure(syntax) = ungroup(expr) else {
        return Err(Error::new_spanned(
            expr,
            "expected a closure such as `|a0, a1| [a0, a0 + a1, a1]`",
        ));
    };
    let mut reader = Reader::new(syntax.inputs.len());
    for (vertex, pattern) in syntax.inputs.iter().enumerate() {
        let name = name_of(pattern)?;
        if reader.names.insert(name.clone(), Value::Combination(single(vertex))).is_some() {
            return Err(Error::new_spanned(
                pattern,
                format!("two inputs are named `{name}`; rename one"),
            ));
        }
    }
    let outputs = reader.body(&syntax.body)?.clone();
    for output in &outputs.elems {
        let edges = reader.value(output).and_then(|value| combination(value, output))?;
        reader.graph.outputs.push(edges);
    }
    Ok(Closure { graph: reader.graph, syntax: syntax.clone(), outputs })
}

/// The value of an expression made of numbers alone.
pub fn number(expr: &Expr) -> Option<Weight> {
    match Reader::new(0).value(expr) {
        Ok(Value::Number(number)) => Some(number),
        _ => None,
    }
}

/// Looks through brackets, and through the invisible ones that `macro_rules!` puts around `$e`.
pub fn ungroup(expr: &Expr) -> &Expr {
    match expr {
        Expr::Group(group) => ungroup(&group.expr),
        Expr::Paren(paren) => ungroup(&paren.expr),
        _ => expr,
    }
}

fn name_of(pattern: &Pat) -> Result<String> {
    match pattern {
        Pat::Ident(name) => Ok(name.ident.unraw().to_string()),
        _ => Err(Error::new_spanned(pattern, "expected a plain name, without a type or a pattern")),
    }
}

fn combination(value: Value, expr: &Expr) -> Result<Edges> {
    match value {
        Value::Combination(edges) => Ok(edges),
        Value::Number(number) if number.is_zero() => Ok(Edges::new()),
        Value::Number(_) => Err(Error::new_spanned(
            expr,
            "a constant term is not linear; a number may only multiply or divide an input",
        )),
    }
}

impl Reader {
    fn new(inputs: usize) -> Self {
        Self { graph: LinearGraph::new(inputs), names: BTreeMap::new(), size: 0 }
    }

    /// Reads the `let` statements, and returns the array that follows them.
    fn body<'a>(&mut self, body: &'a Expr) -> Result<&'a ExprArray> {
        const SHAPE: &str = "expected `let name = ...;` lines and then an array of outputs, such as `[a0, a0 + a1, a1]`";
        let block = match ungroup(body) {
            Expr::Array(array) => return Ok(array),
            Expr::Block(block) => &block.block,
            other => return Err(Error::new_spanned(other, SHAPE)),
        };
        let [bindings @ .., Stmt::Expr(last, None)] = &block.stmts[..] else {
            return Err(Error::new_spanned(block, SHAPE));
        };
        for statement in bindings {
            let Stmt::Local(syn::Local { pat, init: Some(init), .. }) = statement else {
                return Err(Error::new_spanned(statement, SHAPE));
            };
            let value = match self.value(&init.expr)? {
                Value::Combination(edges) => Value::Combination(single(self.graph.push(edges))),
                number => number,
            };
            self.names.insert(name_of(pat)?, value);
        }
        self.body(last)
    }

    fn value(&mut self, expr: &Expr) -> Result<Value> {
        self.size += 1;
        if self.size > MAX_SIZE {
            return Err(Error::new_spanned(
                expr,
                format!("a graph may have at most {MAX_SIZE} names, numbers and operators"),
            ));
        }
        let unsupported = || {
            Error::new_spanned(
                expr,
                "a graph is made of names, numbers, brackets and `+`, `-`, `*`, `/`",
            )
        };
        match ungroup(expr) {
            Expr::Lit(literal) => rational::from_literal(&literal.lit)?
                .map(|number| Value::Number(number.into()))
                .ok_or_else(unsupported),
            Expr::Path(path) => self.name(path.path.get_ident().ok_or_else(unsupported)?),
            Expr::Unary(unary) if matches!(unary.op, UnOp::Neg(_)) => {
                let value = self.value(&unary.expr)?;
                self.scale(value, &Weight::whole(-1), expr)
            }
            Expr::Binary(binary) => {
                let (left, right) = (self.value(&binary.left)?, self.value(&binary.right)?);
                match (binary.op, left, right) {
                    (BinOp::Add(_), left, right) => sum(left, right, 1, binary),
                    (BinOp::Sub(_), left, right) => sum(left, right, -1, binary),
                    (BinOp::Mul(_), Value::Number(factor), value)
                    | (BinOp::Mul(_), value, Value::Number(factor)) => {
                        self.scale(value, &factor, expr)
                    }
                    (BinOp::Div(_), _, Value::Number(divisor)) if divisor.is_zero() => {
                        Err(Error::new_spanned(&binary.right, "division by zero"))
                    }
                    (BinOp::Div(_), value, Value::Number(divisor)) => {
                        self.scale(value, &divisor.recip(), expr)
                    }
                    (BinOp::Mul(_) | BinOp::Div(_), ..) => Err(Error::new_spanned(
                        expr,
                        "this term is not linear; an input may only be multiplied or divided by a number",
                    )),
                    _ => Err(unsupported()),
                }
            }
            _ => Err(unsupported()),
        }
    }

    fn name(&self, ident: &syn::Ident) -> Result<Value> {
        let name = ident.unraw().to_string();
        let unit = || (name == "i").then(|| Value::Number(Weight::i()));
        self.names.get(&name).cloned().or_else(unit).ok_or_else(|| {
            let guess = nearest(&name, self.names.keys().map(String::as_str)).unwrap_or_default();
            Error::new_spanned(
                ident,
                format!(
                    "`{name}` is neither an input nor a `let` above; the nearest name is `{guess}`"
                ),
            )
        })
    }

    /// A scaled sum gets a vertex of its own, so that it is multiplied once, as it was written.
    fn scale(&mut self, value: Value, factor: &Weight, expr: &Expr) -> Result<Value> {
        let mut scaled = Edges::new();
        let value = match value {
            Value::Number(number) => Value::Number(&number * factor),
            Value::Combination(edges) => {
                let edges = if edges.len() > 1 { single(self.graph.push(edges)) } else { edges };
                add_scaled(&mut scaled, &edges, factor);
                Value::Combination(scaled)
            }
        };
        let widest = match &value {
            Value::Number(number) => number.bits(),
            Value::Combination(edges) => edges.values().map(Weight::bits).max().unwrap_or(0),
        };
        if widest > rational::MAX_BITS {
            return Err(Error::new_spanned(
                expr,
                format!("a weight may have at most {} bits", rational::MAX_BITS),
            ));
        }
        Ok(value)
    }
}

fn sum(left: Value, right: Value, sign: i64, syntax: &syn::ExprBinary) -> Result<Value> {
    if let (Value::Number(left), Value::Number(right)) = (&left, &right) {
        return Ok(Value::Number(left.clone() + right * &Weight::whole(sign)));
    }
    let mut edges = combination(left, &syntax.left)?;
    add_scaled(&mut edges, &combination(right, &syntax.right)?, &Weight::whole(sign));
    Ok(Value::Combination(edges))
}
