//! What each operation of a tape does. With a constant operation and degree, all but the arithmetic folds away.

use super::control::MAX_ORDER;
use super::functions::{call, sin_cos};
use super::layout::Layout;
use super::tape::{Convolution, Op, Value};
use polymul_core::__private::Reals;

/// Unlike 0, this changes nothing that is added to it, so the compiler drops the addition.
const EMPTY_SUM: f64 = -0.0;

const RECIPROCALS: [f64; MAX_ORDER + 2] = {
    let (mut reciprocals, mut degree) = ([0.0; MAX_ORDER + 2], 1);
    while degree < reciprocals.len() {
        reciprocals[degree] = 1.0 / degree as f64;
        degree += 1;
    }
    reciprocals
};

/// What the compiler knows of an operation: all, or in a loop over a tape nothing.
pub trait Known {
    const OP: Option<Op>;
}

/// A `match` whose other arms are not compiled at all if the operation is known, which keeps the build short.
macro_rules! match_known {
    ($known:ident, $op:ident { $($pattern:pat => $body:expr,)* }) => {
        #[allow(unused_variables, reason = "the test of a pattern does not use its names")]
        {
            $(if const { $known::OP.is_none() || matches!($known::OP, Some($pattern)) } && let $pattern = $op {
                return $body;
            })*
        }
    };
}

pub struct Machine<'a, F: Reals> {
    reals: F,
    layout: Layout,
    memory: &'a mut [F::Value],
    /// The term of each rule at this degree.
    rules: &'a mut [F::Value],
    /// And that of each convolution.
    pub convolutions: &'a mut [F::Value],
    pub degree: usize,
    sum: F::Value,
}

impl<'a, F: Reals> Machine<'a, F> {
    #[inline(always)]
    pub fn new(
        reals: F,
        layout: Layout,
        memory: &'a mut [F::Value],
        [rules, convolutions]: [&'a mut [F::Value]; 2],
        degree: usize,
    ) -> Self {
        Self { reals, layout, memory, rules, convolutions, degree, sum: reals.splat(EMPTY_SUM) }
    }

    #[inline(always)]
    fn get(&self, value: Value) -> F::Value {
        match value {
            Value::Number(number) => self.reals.splat(number),
            Value::At(place) => self.memory[place],
        }
    }

    #[inline(always)]
    fn term(&self, degree: usize, column: usize) -> F::Value {
        self.memory[self.layout.term(degree, column)]
    }

    #[inline(always)]
    fn add(&mut self, weight: Value, term: F::Value) {
        self.sum = self.reals.mul_add(self.get(weight), term, self.sum);
    }

    /// An operation of the start.
    #[inline(always)]
    pub fn assign<K: Known>(&mut self, op: Op) {
        let reals = self.reals;
        match_known!(K, op {
            Op::Set { to, value } => self.memory[to] = self.get(value),
            Op::Add { to, a, b } => self.memory[to] = reals.add(self.get(a), self.get(b)),
            Op::Mul { to, a, b } => self.memory[to] = reals.mul(self.get(a), self.get(b)),
            Op::Div { to, a, b } => self.memory[to] = reals.div(self.get(a), self.get(b)),
            Op::Call { to, function, of } => self.memory[to] = call(reals, function, self.get(of)),
            Op::SinCos { sine, cosine, of } => [self.memory[sine], self.memory[cosine]] = sin_cos(reals, self.get(of)),
            Op::Correct { at, residual, slope } => {
                self.memory[at] = reals.sub(self.memory[at], reals.div(self.get(residual), self.get(slope)));
            },
        });
    }

    /// An operation of a positive degree.
    #[inline(always)]
    pub fn accumulate<K: Known>(&mut self, op: Op) {
        let (reals, degree) = (self.reals, self.degree);
        match_known!(K, op {
            Op::AddTerm { weight, column, back, first } => if degree >= first {
                self.add(weight, self.term(degree - back, column));
            },
            Op::AddMonomial { weight, degree: own } => if degree == own {
                self.add(weight, reals.splat(1.0));
            },
            Op::AddRule { weight, rule } => self.add(weight, self.rules[rule]),
            Op::AddConvolution { weight, index } => self.add(weight, self.convolutions[index]),
            Op::OverDegree => self.sum = reals.mul(self.sum, reals.splat(RECIPROCALS[degree])),
            Op::TimesDegree => self.sum = reals.mul(self.sum, reals.splat(degree as f64)),
            Op::Times(factor) => self.sum = reals.mul(self.sum, self.get(factor)),
            Op::Integrate { column } => {
                self.memory[self.layout.term(degree + 1, column)] = reals.mul(self.sum, reals.splat(RECIPROCALS[degree + 1]));
            },
            Op::Keep { rule, column } => {
                self.rules[rule] = self.sum;
                if let Some(column) = column {
                    self.memory[self.layout.term(degree, column)] = self.sum;
                }
                self.sum = reals.splat(EMPTY_SUM);
            },
        });
    }

    /// Computes a few convolutions, of which the first has this index. They share one loop and its loads. It goes
    /// from the middle outwards, so that only the last products wait for the newest terms.
    #[inline(always)]
    pub fn convolve<const N: usize>(&mut self, first: usize, group: [Option<Convolution>; N]) {
        let (reals, degree, Layout { terms, columns, .. }) = (self.reals, self.degree, self.layout);
        let [mut rising, mut falling] = [[reals.splat(EMPTY_SUM); N]; 2];
        let (lows, rest) = self.memory[terms + columns..terms + degree * columns]
            .split_at((degree - 1) / 2 * columns);
        let (middle, highs) = rest.split_at(rest.len() - lows.len());
        if degree.is_multiple_of(2) {
            for at in 0..N {
                let Some(Convolution { a, b }) = group[at] else { continue };
                falling[at] = reals.mul(middle[a], middle[b]);
            }
        }
        let (mut lows, mut highs) = (lows, highs);
        while lows.len() >= columns && highs.len() >= columns {
            let (low, high);
            (lows, low) = lows.split_at(lows.len() - columns);
            (high, highs) = highs.split_at(columns);
            for at in 0..N {
                let Some(Convolution { a, b }) = group[at] else { continue };
                rising[at] = reals.mul_add(high[a], low[b], rising[at]);
                if a != b {
                    falling[at] = reals.mul_add(low[a], high[b], falling[at]);
                }
            }
        }
        for at in 0..N {
            let Some(Convolution { a, b }) = group[at] else { continue };
            self.convolutions[first + at] =
                reals.mul_add(reals.splat(if a == b { 2.0 } else { 1.0 }), rising[at], falling[at]);
        }
    }
}
