//! The operations that expand a regular equation. Places are indices into the memory of a `Layout`.

use super::layout::Layout;
use crate::scalars::Elementary;

#[derive(Clone, Copy, Debug)]
pub enum Value {
    Number(f64),
    At(usize),
}

/// Those that compute a term of degree k add to one running sum, until `Keep` takes it.
#[derive(Clone, Copy, Debug)]
pub enum Op {
    Set {
        to: usize,
        value: Value,
    },
    Add {
        to: usize,
        a: Value,
        b: Value,
    },
    Mul {
        to: usize,
        a: Value,
        b: Value,
    },
    Div {
        to: usize,
        a: Value,
        b: Value,
    },
    Call {
        to: usize,
        function: Elementary,
        of: Value,
    },
    SinCos {
        sine: usize,
        cosine: usize,
        of: Value,
    },
    /// One step of Newton's method on a value that an equation ties to the others.
    Correct {
        at: usize,
        residual: Value,
        slope: Value,
    },

    /// A column's term of degree `k - back`, from `k = first` on.
    AddTerm {
        weight: Value,
        column: usize,
        back: usize,
        first: usize,
    },
    /// The weight, if k is this degree.
    AddMonomial {
        weight: Value,
        degree: usize,
    },
    /// The term of an earlier rule.
    AddRule {
        weight: Value,
        rule: usize,
    },
    AddConvolution {
        weight: Value,
        index: usize,
    },
    OverDegree,
    TimesDegree,
    Times(Value),
    /// Gives a column its term of degree k + 1, as the integral of the sum.
    Integrate {
        column: usize,
    },
    Keep {
        rule: usize,
        column: Option<usize>,
    },
}

/// The products of two columns' terms of positive degrees. At any degree those are all known beforehand.
#[derive(Clone, Copy, Debug)]
pub struct Convolution {
    pub a: usize,
    pub b: usize,
}

/// The parts of a tape, by where they end.
#[derive(Clone, Copy, Debug)]
pub struct Sections {
    pub layout: Layout,
    /// The terms of degree 0.
    pub start: usize,
    /// Those of a positive degree.
    pub end: usize,
    /// Whether the whole state is integrals, so that its last terms come from the degree before.
    pub ends_on_integrals: bool,
    pub convolutions: usize,
}

impl Sections {
    /// The last degree to compute for an expansion to some order.
    #[inline(always)]
    pub const fn last_degree(&self, order: usize) -> usize {
        order - self.ends_on_integrals as usize
    }
}
