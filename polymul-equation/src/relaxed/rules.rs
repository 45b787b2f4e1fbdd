//! The form that every node takes in the relaxed method.
//!
//! At a positive degree i, a node's term is linear in the other terms of degree i or less, apart from
//! convolutions over strictly earlier terms. The weights are scalars, since they involve only terms of
//! degree 0. So products, quotients and functions all have one kind of rule.

use crate::graph::scalars::ScalarId;
use crate::syntax::Place;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct VarId(pub usize);

/// `weight * var[i - back]`, or without a variable `weight` at degree `back` alone.
#[derive(Clone, Copy, Debug)]
pub struct Summand {
    pub weight: ScalarId,
    pub var: Option<VarId>,
    pub back: usize,
    /// Whether the variable's constant term is left out.
    pub skip_start: bool,
}

/// `weight` times the sum over the pairs `[a, b]` of `a[j] * b[i - j]`, for 0 < j < i.
#[derive(Clone, Debug)]
pub struct Convolution {
    pub weight: ScalarId,
    pub pairs: Vec<[VarId; 2]>,
}

#[derive(Clone, Debug, Default)]
pub struct Combination {
    pub summands: Vec<Summand>,
    pub convolutions: Vec<Convolution>,
}

#[derive(Clone, Copy, Debug)]
pub struct Divisor {
    pub value: ScalarId,
    pub reciprocal: ScalarId,
}

#[derive(Clone, Debug)]
pub enum Rule {
    /// `(direct + over_degree / i) / divisor`. Nothing in `over_degree` is of degree i.
    Linear { direct: Combination, over_degree: Combination, divisor: Option<Divisor> },
    /// `i * var[i]`.
    TimesDegree(VarId),
    /// A named argument, by its position.
    Series(usize),
}

#[derive(Clone, Debug)]
pub struct Var {
    pub rule: Rule,
    /// The term of degree 0.
    pub start: ScalarId,
    /// Whether it is independent of the unknowns, and so can be computed first, whole.
    pub known: bool,
    pub place: Place,
}

impl Summand {
    pub fn now(weight: ScalarId, var: VarId) -> Self {
        Self { weight, var: Some(var), back: 0, skip_start: false }
    }

    /// The variable, if its term of the same degree is used.
    pub fn current(&self) -> Option<VarId> {
        self.var.filter(|_| self.back == 0)
    }
}

impl Combination {
    pub fn of(summands: Vec<Summand>) -> Self {
        Self { summands, convolutions: Vec::new() }
    }

    pub fn is_empty(&self) -> bool {
        self.summands.is_empty() && self.convolutions.is_empty()
    }

    pub fn weights_mut(&mut self) -> impl Iterator<Item = &mut ScalarId> {
        let convolved = self.convolutions.iter_mut().map(|convolution| &mut convolution.weight);
        self.summands.iter_mut().map(|summand| &mut summand.weight).chain(convolved)
    }
}

impl Rule {
    pub fn direct(direct: Combination) -> Self {
        Self::Linear { direct, over_degree: Combination::default(), divisor: None }
    }

    pub fn combinations(&self) -> Vec<&Combination> {
        if let Self::Linear { direct, over_degree, .. } = self {
            vec![direct, over_degree]
        } else {
            Vec::new()
        }
    }

    /// The variables whose terms of the same degree are used.
    pub fn current(&self) -> Vec<VarId> {
        match self {
            Self::Linear { direct, .. } => {
                direct.summands.iter().filter_map(Summand::current).collect()
            }
            Self::TimesDegree(var) => vec![*var],
            Self::Series(_) => Vec::new(),
        }
    }

    /// The variables whose earlier terms are used.
    pub fn earlier(&self) -> Vec<VarId> {
        let of = |combination: &Combination| {
            let shifted = combination
                .summands
                .iter()
                .filter(|summand| summand.back > 0)
                .filter_map(|summand| summand.var);
            shifted
                .chain(
                    combination
                        .convolutions
                        .iter()
                        .flat_map(|convolution| convolution.pairs.concat()),
                )
                .collect::<Vec<_>>()
        };
        self.combinations().into_iter().flat_map(of).collect()
    }
}
