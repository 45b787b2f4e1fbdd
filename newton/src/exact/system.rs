//! The shape of a computation, from which bounds on its terms are proved.
//!
//! Each node is the *tail* of a series, its terms of positive degree, and is a sum of products of other
//! nodes. The sum need not be exact: the true term of degree i may have, in each of the products of
//! coefficients that it adds up, a further factor such as `j / i`. That factor must
//!
//! - be at most `1 / damping` in size, and
//! - be an integer, unless `divides_by_degree` is set; and then it must keep `i!` times the product an
//!   integer combination of products of the `j! a_j`.
//!
//! No term may depend on itself.

use alloc::vec;
use alloc::vec::Vec;
use num_traits::{One, Zero};
use polymul_core::__private::bignum::fraction::Fraction;

/// A tail, by its index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Node(pub(super) usize);

#[derive(Clone, Copy, Debug)]
pub enum Shape {
    /// x to this positive power.
    Power(usize),
    /// A node times a power of x.
    Shifted {
        node: Node,
        by: usize,
    },
    Product(Node, Node),
    /// An input's terms from a positive degree on, with a node in place of x.
    Composed {
        input: usize,
        from: usize,
        at: Node,
    },
}

#[derive(Debug)]
pub(super) struct Summand {
    pub weight: Fraction,
    pub damping: usize,
    pub shape: Shape,
}

#[derive(Debug)]
pub struct System {
    pub(super) nodes: Vec<Vec<Summand>>,
    pub outputs: Vec<Node>,
    pub divides_by_degree: bool,
}

impl System {
    /// The node for x.
    pub const X: Node = Node(0);

    pub fn new() -> Self {
        let x = Summand { weight: Fraction::one(), damping: 1, shape: Shape::Power(1) };
        Self { nodes: vec![vec![x]], outputs: Vec::new(), divides_by_degree: false }
    }

    /// A new node, which is zero until something is added to it.
    pub fn node(&mut self) -> Node {
        self.nodes.push(Vec::new());
        Node(self.nodes.len() - 1)
    }

    /// The nodes that are products.
    pub(super) fn product_count(&self) -> usize {
        let is_product = |summand: &Summand| matches!(summand.shape, Shape::Product(..));
        self.nodes.iter().filter(|summands| summands.iter().any(is_product)).count()
    }

    /// A new node that is a result.
    pub fn output(&mut self) -> Node {
        let node = self.node();
        self.outputs.push(node);
        node
    }

    /// A new node for an input's tail.
    pub fn input(&mut self, input: usize) -> Node {
        let node = self.node();
        self.add(node, Fraction::one(), Shape::Composed { input, from: 1, at: Self::X });
        node
    }

    pub fn add(&mut self, to: Node, weight: Fraction, shape: Shape) {
        self.add_damped(to, weight, 1, shape);
    }

    pub fn add_damped(&mut self, to: Node, weight: Fraction, damping: usize, shape: Shape) {
        if !weight.is_zero() {
            self.nodes[to.0].push(Summand { weight, damping, shape });
        }
    }

    /// How many passes over the nodes a search for a fixed point gets.
    pub(super) fn patience(&self) -> usize {
        self.nodes.len().min(200) + 2
    }
}

impl From<Node> for Shape {
    fn from(node: Node) -> Self {
        Self::Shifted { node, by: 0 }
    }
}
