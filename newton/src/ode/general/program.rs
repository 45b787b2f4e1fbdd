//! What the macro hands over for the general method: the equations as a graph of operations on series.
//! Nodes and scalars are named by their indices, and θ is `x d/dx`.

#![allow(missing_docs, reason = "a field that is not described is what its name says")]

use crate::ode::program::Assignment;
use crate::ode::quoted::Quoted;
use crate::relaxed::Convolutions;

#[derive(Clone, Copy, Debug)]
pub struct General<'p> {
    pub scalars: &'p [Assignment<'p>],
    pub variable: &'p str,
    /// Their names. They are the first nodes; those past the user's stand for quotients.
    pub unknowns: &'p [&'p str],
    /// Each after its operands, but for the partner of a `Growth`.
    pub nodes: &'p [Step<'p>],
    /// The sums that must be 0.
    pub equations: &'p [Marked<'p>],
    /// What the equations were multiplied by; none may be 0.
    pub divisors: &'p [Marked<'p>],
    /// The nodes whose constant terms must be 0.
    pub vanishing: &'p [Marked<'p>],
    /// One for each node that has factors, in order. Convolution i has streams 2i and 2i + 1 to itself.
    pub convolutions: Convolutions<'p>,
    pub is_linear: bool,
}

/// A node, and the part of the text that it stands for.
#[derive(Clone, Copy, Debug)]
pub struct Marked<'p> {
    pub node: usize,
    pub text: Quoted<'p>,
}

#[derive(Clone, Copy, Debug)]
pub struct Step<'p> {
    pub operation: Operation<'p>,
    /// The part of the equation to name if it has no value.
    pub place: &'p str,
}

/// The plain tag is quicker to dispatch on than one that is packed into a field.
#[derive(Clone, Copy, Debug)]
#[repr(u8)]
pub enum Operation<'p> {
    Unknown,
    /// A series argument.
    Series(usize),
    Sum(&'p [Part]),
    Product(usize, usize),
    Quotient(usize, usize),
    Sqrt(usize),
    /// The y with `θy = ±rate * partner`. Without a start, y(0) is 1.
    Growth {
        rate: usize,
        partner: usize,
        negated: bool,
        start: Option<Start>,
    },
    Derivative(usize),
    Theta(usize),
    /// The y with `θy = of`. Without a start, y(0) is 0.
    InverseTheta {
        of: usize,
        start: Option<Start>,
    },
    /// `of(factor * x^power)`.
    Scaled {
        of: usize,
        factor: usize,
        power: usize,
    },
    /// The sum of `weight(k) * of(x^k)` over k from 1 up.
    OverPowers {
        of: usize,
        weight: Weight,
    },
}

/// `weight * x^shift * node`, where no node stands for 1.
#[derive(Clone, Copy, Debug)]
pub struct Part {
    pub weight: usize,
    pub shift: usize,
    pub node: Option<usize>,
}

/// A function of a node's constant term.
#[derive(Clone, Copy, Debug)]
pub struct Start {
    pub function: crate::scalars::Elementary,
    pub of: usize,
}

/// `k^power`, times `(-1)^(k-1)` and times Euler's `φ(k)` if they are set. It is 1 at k = 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Weight {
    pub power: u32,
    pub alternates: bool,
    pub has_totient: bool,
}

/// A node's term of degree d reads this operand up to degree `d - delay`.
#[derive(Clone, Copy)]
pub(in crate::ode) struct Input {
    pub node: usize,
    pub delay: isize,
}

impl Operation<'_> {
    /// Without the node itself, and without a partner.
    pub(in crate::ode) fn inputs(&self) -> impl Iterator<Item = Input> {
        let now = |node: usize| Some(Input { node, delay: 0 });
        let (parts, others): (&[Part], _) = match *self {
            Self::Unknown | Self::Series(_) => (&[], [None, None]),
            Self::Sum(parts) => (parts, [None, None]),
            Self::Product(a, b) | Self::Quotient(a, b) => (&[], [now(a), now(b)]),
            Self::Growth { rate: of, start, .. } | Self::InverseTheta { of, start } => {
                (&[], [now(of), start.and_then(|start| now(start.of))])
            }
            Self::Derivative(node) => (&[], [Some(Input { node, delay: -1 }), None]),
            Self::Sqrt(of)
            | Self::Theta(of)
            | Self::Scaled { of, .. }
            | Self::OverPowers { of, .. } => (&[], [now(of), None]),
        };
        let shifted = parts
            .iter()
            .filter_map(|part| Some(Input { node: part.node?, delay: part.shift as isize }));
        shifted.chain(others.into_iter().flatten())
    }

    /// The two series that it convolves; `own` is its node.
    pub(super) fn factors(&self, own: usize) -> Option<[usize; 2]> {
        match *self {
            Self::Product(a, b) => Some([a, b]),
            Self::Quotient(_, divisor) => Some([divisor, own]),
            Self::Sqrt(_) => Some([own, own]),
            Self::Growth { rate, partner, .. } => Some([rate, partner]),
            _ => None,
        }
    }

    /// Whether its terms follow from a relation that it takes part in, and take a division.
    pub(super) fn is_implicit(&self) -> bool {
        matches!(
            self,
            Self::Quotient(..) | Self::Sqrt(_) | Self::Growth { .. } | Self::InverseTheta { .. }
        )
    }

    /// Whether it reads its operand only at a fraction of the degree.
    pub(super) fn is_stretched(&self) -> bool {
        matches!(self, Self::Scaled { power: 2.., .. })
    }
}
