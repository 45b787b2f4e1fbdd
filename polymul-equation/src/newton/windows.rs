//! The degrees in which a step of Newton's method needs each node, and the product that gives them.
//!
//! The nodes were right to m/2 terms at the last step and are right to m now. G is needed from m to 2m,
//! its slopes below m. A factor of a product is needed from degree 0, so it is kept and only brought up
//! to date; a term of a sum is needed in the sum's window, moved down by its power of x.

use super::differentiate::Linearized;
use crate::graph::dag::{Dag, Node, NodeId};
use crate::plan::{Begin, End};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Variant {
    Plain,
    Short,
    Middle,
    Quarter,
    LongShort,
    ReverseShort,
    Square,
    ShortSquare,
    ReverseShortSquare,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Window {
    pub begin: Begin,
    pub end: End,
    /// Whether the terms below the window are needed too, from earlier steps.
    pub kept: bool,
    pub variant: Option<Variant>,
}

/// The window of each node that a step needs.
pub fn windows(dag: &Dag, roots: &Linearized) -> Vec<Option<Window>> {
    let slopes = roots.slopes.iter().map(|slope| slope.node);
    let nodes = dag.reachable(slopes.clone().chain(roots.residuals.clone()));
    let mut feeds_residual = vec![false; dag.len()];
    dag.reachable(roots.residuals.clone()).into_iter().for_each(|id| feeds_residual[id.0] = true);

    let mut kept = vec![false; dag.len()];
    slopes.for_each(|id| kept[id.0] = true);
    let mut begins = vec![Begin { from_last_step: false, back: 0 }; dag.len()];
    for &id in nodes.iter().rev() {
        if kept[id.0] {
            begins[id.0] = Begin { from_last_step: true, back: 0 };
        }
        let own = begins[id.0];
        match dag.node(id) {
            Node::Sum(terms) => {
                for (operand, shift) in
                    terms.keys().filter_map(|term| Some((term.node?, term.shift)))
                {
                    let begin = &mut begins[operand.0];
                    *begin = Begin {
                        from_last_step: begin.from_last_step || own.from_last_step,
                        back: begin.back.max(own.back + shift),
                    };
                }
            }
            other => other.operands().into_iter().for_each(|operand| kept[operand.0] = true),
        }
    }

    let mut windows: Vec<Option<Window>> = vec![None; dag.len()];
    for id in nodes {
        let end_of = |operand: NodeId| windows[operand.0].map_or(End::Target, |window| window.end);
        let support = match dag.node(id) {
            // f is one term ahead of f'.
            Node::Derivative(own) => End::Valid(roots.orders[own.unknown] - own.order),
            // The driver reads a residual up to the target, even a linear one.
            _ if roots.residuals.contains(&id) => End::Target,
            Node::Sum(terms) => terms
                .keys()
                .map(|term| widened(term.node.map_or(End::Fixed(1), end_of), term.shift))
                .fold(End::Fixed(0), covering),
            _ => End::Target,
        };
        let end = if feeds_residual[id.0] || matches!(dag.node(id), Node::Derivative(_)) {
            support
        } else {
            support.min(End::Valid(0))
        };
        let begin = begins[id.0];
        let variant = if let Node::Product(a, b) = *dag.node(id) {
            Some(variant(a == b, [end_of(a), end_of(b)], begin, end))
        } else {
            None
        };
        windows[id.0] = Some(Window { begin, end, kept: kept[id.0], variant });
    }
    windows
}

fn widened(end: End, shift: usize) -> End {
    match end {
        End::Fixed(len) => End::Fixed(len + shift),
        End::Valid(extra) => End::Valid(extra + shift),
        End::Target => End::Target,
    }
}

/// An end that is past both at every step, the first and smallest ones too.
fn covering(a: End, b: End) -> End {
    match (a.min(b), a.max(b)) {
        (End::Fixed(len), End::Valid(extra)) => End::Valid(extra.max(len.saturating_sub(1))),
        (_, later) => later,
    }
}

fn variant(square: bool, operands: [End; 2], begin: Begin, end: End) -> Variant {
    // Against a window that ends at m, an operand of m terms is a long one.
    let long =
        operands.iter().filter(|&&operand| operand == End::Target || end != End::Target).count();
    let upper_half = !begin.from_last_step || end != End::Target;
    match (square, long, upper_half) {
        (true, 0, false) => Variant::Square,
        (true, 0, true) => Variant::ReverseShortSquare,
        (true, ..) => Variant::ShortSquare,
        (false, 0, false) => Variant::Plain,
        (false, 0, true) => Variant::ReverseShort,
        (false, 1, false) => Variant::LongShort,
        (false, 1, true) => Variant::Middle,
        (false, _, false) => Variant::Short,
        (false, _, true) => Variant::Quarter,
    }
}
