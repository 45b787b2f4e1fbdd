//! A multiple of the denominator of each of a system's terms.
//!
//! Write every denominator of a weight or of an input's term as a product of *factors*, which are mostly
//! primes. Let `W_k` be 1 or, if the system divides by degrees, `k!`; series with whole `W_k y_k` are closed under
//! products and composition either way. For one factor b, let `e(k)` count the b under `W_k y_k`. Fix a slope s,
//! and suppose that each node has an offset o such that each of its summands adds up to at most o, where a weight
//! adds its own count, x adds `-s`, and a node adds its offset. By induction in the order in which the terms are
//! computed, every node then has `e(k) <= s k + o`. So `W_k` times each `b^(s k + o)` clears the term.

use super::system::{Shape, System};
use alloc::collections::BTreeMap;
use alloc::vec;
use alloc::vec::Vec;
use num_bigint::{BigInt, BigUint};
use num_traits::{One, Zero};
use polymul_core::__private::bignum::{Factorizer, FractionRef};

/// Slopes and offsets are in these parts of 1.
const UNIT: i64 = 1 << 20;

/// An offset past this is given up, and one below its negative is raised to that.
const HUGE: i64 = 1 << 60;

/// With more wide factors than this, the denominators have no pattern to use.
const MAX_ROUGH_FACTORS: usize = 32;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Factor {
    Prime(u64),
    /// Wider than a word, and without small factors.
    Rough(BigUint),
}

impl Factor {
    pub fn log2(&self) -> f64 {
        match self {
            Self::Prime(prime) => libm::log2(*prime as f64),
            Self::Rough(number) => number.bits() as f64,
        }
    }

    pub fn is_multiple_of(&self, prime: u64) -> bool {
        match self {
            Self::Prime(own) => *own == prime,
            Self::Rough(number) => (number % prime).is_zero(),
        }
    }

    /// How many of it are known to be in `degree!` (Legendre).
    fn in_factorial(&self, degree: usize) -> i64 {
        let Self::Prime(prime) = *self else { return 0 };
        let quotients = core::iter::successors(Some(degree as u64 / prime), |&rest| {
            (rest > 0).then_some(rest / prime)
        });
        quotients.sum::<u64>() as i64
    }
}

/// How many of a factor are under the entry with this index.
#[derive(Clone, Copy, Debug)]
struct Count {
    index: usize,
    count: i64,
}

/// Where a factor is.
#[derive(Debug, Default)]
struct Counts {
    /// The indices are those of the summands, in order.
    weights: Vec<Count>,
    /// By input. The indices are degrees.
    inputs: BTreeMap<usize, Vec<Count>>,
}

/// The factors of all denominators.
#[derive(Debug)]
pub struct Census(BTreeMap<Factor, Counts>);

/// How a factor's exponent grows.
#[derive(Debug)]
pub struct Growth {
    pub factor: Factor,
    slope: i64,
    offset: i64,
}

impl Growth {
    /// It does not fall as the degree rises.
    pub fn exponent(&self, degree: usize) -> u64 {
        let total = i128::from(self.slope) * degree as i128 + i128::from(self.offset);
        (total.max(0) / i128::from(UNIT)) as u64
    }
}

impl Census {
    pub fn new(
        system: &System,
        inputs: &[Vec<FractionRef<'_>>],
        factorizer: &Factorizer,
    ) -> Option<Self> {
        let mut census = Self(BTreeMap::new());
        for (index, summand) in system.nodes.iter().flatten().enumerate() {
            census
                .count(summand.weight.denom(), index, factorizer, |counts| &mut counts.weights)?;
        }
        for (input, terms) in inputs.iter().enumerate() {
            for (degree, term) in terms.iter().enumerate() {
                if let Some(denominator) = term.denominator {
                    census.count(denominator, degree, factorizer, |counts| {
                        counts.inputs.entry(input).or_default()
                    })?;
                }
            }
        }
        Some(census)
    }

    fn count(
        &mut self,
        denominator: &BigInt,
        index: usize,
        factorizer: &Factorizer,
        list: impl Fn(&mut Counts) -> &mut Vec<Count>,
    ) -> Option<()> {
        if denominator.is_one() || denominator.is_zero() {
            return denominator.is_one().then_some(());
        }
        let add = |counts: &mut Counts, count: u64| match list(counts) {
            list if list.last().is_some_and(|last| last.index == index) => {
                let last = list.len() - 1;
                list[last].count += count as i64;
            }
            list => list.push(Count { index, count: count as i64 }),
        };
        let factored = factorizer.factor(denominator.magnitude());
        for power in factored.powers {
            add(self.0.entry(Factor::Prime(power.prime)).or_default(), power.exponent);
        }
        // A power of a large factor is not found by trial, but the factor may be known from an earlier term.
        let mut rest = factored.rest;
        for (factor, counts) in self.0.iter_mut().rev().take(2 * MAX_ROUGH_FACTORS) {
            if rest.is_one() {
                break;
            }
            let value = match factor {
                Factor::Prime(prime) => &BigUint::from(*prime),
                Factor::Rough(number) => number,
            };
            while (&rest % value).is_zero() {
                rest /= value;
                add(counts, 1);
            }
        }
        if !rest.is_one() {
            add(self.0.entry(Factor::Rough(rest)).or_default(), 1);
        }
        let rough = self.0.keys().rev().take_while(|factor| matches!(factor, Factor::Rough(_)));
        (rough.count() <= MAX_ROUGH_FACTORS).then_some(())
    }

    pub fn factors(&self) -> impl Iterator<Item = &Factor> {
        self.0.keys()
    }

    /// For each factor, the bound on the outputs that is least at `degree`.
    pub fn growths(
        &self,
        system: &System,
        inputs: &[Vec<FractionRef<'_>>],
        with_factorials: bool,
        degree: usize,
    ) -> Option<Vec<Growth>> {
        let mut growths = Vec::new();
        for (factor, counts) in &self.0 {
            let cleared =
                |degree: usize| if with_factorials { factor.in_factorial(degree) } else { 0 };
            let (slope, offset) = Search::new(system, inputs, counts, cleared).best(degree)?;
            let growth = Growth { factor: factor.clone(), slope, offset };
            growths.extend((growth.exponent(degree) > 0).then_some(growth));
        }
        Some(growths)
    }
}

/// The search for one factor's slope.
struct Search<'a> {
    system: &'a System,
    /// For each summand: its weight's count; and if it is a composition, the corners of its terms' counts.
    weights: Vec<i64>,
    corners: Vec<Vec<Count>>,
    /// `None` for a node that is zero so far.
    offsets: Vec<Option<i64>>,
}

impl<'a> Search<'a> {
    fn new(
        system: &'a System,
        inputs: &[Vec<FractionRef<'_>>],
        counts: &Counts,
        cleared: impl Fn(usize) -> i64,
    ) -> Self {
        let corners = system.nodes.iter().flatten().map(|summand| {
            let Shape::Composed { input, from, .. } = summand.shape else { return Vec::new() };
            let is_used = |degree: &usize| !inputs[input][*degree].numerator.is_zero();
            let end = |index: Option<usize>| index.map(|index| Count { index, count: 0 });
            let degrees = from..inputs[input].len();
            let listed = counts
                .inputs
                .get(&input)
                .into_iter()
                .flatten()
                .filter(|own| own.index >= from && is_used(&own.index));
            let listed = listed.map(|own| Count { count: own.count - cleared(own.index), ..*own });
            let (first, last) =
                (end(degrees.clone().find(is_used)), end(degrees.rev().find(is_used)));
            upper_hull(first.into_iter().chain(listed.filter(|own| own.count > 0)).chain(last))
        });
        let corners: Vec<_> = corners.collect();
        let mut weights = vec![0; corners.len()];
        counts.weights.iter().for_each(|own| weights[own.index] = own.count);
        Self { system, weights, corners, offsets: vec![None; system.nodes.len()] }
    }

    /// The slope and the offset. The bound at `degree` is convex in the slope, so bisection finds its least.
    fn best(&mut self, degree: usize) -> Option<(i64, i64)> {
        let mut is_steep_enough = |slope: i64| match (self.offset(slope), self.offset(slope + 1)) {
            (Some(own), Some(next)) => own - next <= degree as i64,
            _ => false,
        };
        let (mut low, mut high) = (-1, 0);
        while !is_steep_enough(high) {
            (low, high) = (high, Some((2 * high).max(UNIT)).filter(|&high| high < HUGE >> 8)?);
        }
        while high - low > 1 {
            let middle = low.midpoint(high);
            *(if is_steep_enough(middle) { &mut high } else { &mut low }) = middle;
        }
        Some((high, self.offset(high)?))
    }

    /// The outputs' largest offset, if the nodes have offsets for this slope.
    fn offset(&mut self, slope: i64) -> Option<i64> {
        self.offsets.fill(None);
        for _ in 0..self.system.patience() {
            let (mut is_settled, mut index) = (true, 0);
            for (node, summands) in self.system.nodes.iter().enumerate() {
                for summand in summands {
                    let own = self.of_shape(summand.shape, &self.corners[index], slope.into());
                    let own = own.map(|own| own + i128::from(self.weights[index] * UNIT));
                    let own = own.map(|own| own.clamp((-HUGE).into(), HUGE.into()) as i64);
                    if own == Some(HUGE) {
                        return None;
                    } else if own > self.offsets[node] {
                        (self.offsets[node], is_settled) = (own, false);
                    }
                    index += 1;
                }
            }
            if is_settled {
                let offsets =
                    self.system.outputs.iter().filter_map(|output| self.offsets[output.0]);
                return Some(offsets.max().unwrap_or(-HUGE));
            }
        }
        None
    }

    #[inline]
    fn of_shape(&self, shape: Shape, corners: &[Count], slope: i128) -> Option<i128> {
        let of = |node: super::Node| self.offsets[node.0].map(i128::from);
        match shape {
            Shape::Power(degree) => Some(-slope * degree as i128),
            Shape::Shifted { node, by } => Some(of(node)? - slope * by as i128),
            Shape::Product(a, b) => Some(of(a)? + of(b)?),
            Shape::Composed { at, .. } => {
                let point = of(at)?;
                corners
                    .iter()
                    .map(|own| i128::from(own.count * UNIT) + point * own.index as i128)
                    .max()
            }
        }
    }
}

/// Of points in the order of their indices, those at which a count plus a multiple of the index can be largest.
fn upper_hull(points: impl Iterator<Item = Count>) -> Vec<Count> {
    let mut hull: Vec<Count> = Vec::new();
    for point in points {
        while let [.., first, middle] = hull[..] {
            let rise = |to: Count| i128::from(to.count - first.count);
            let run = |to: Count| (to.index - first.index) as i128;
            if rise(middle) * run(point)
                >= rise(point) * run(middle) + i128::from(run(point) > run(middle))
            {
                break;
            }
            hull.pop();
        }
        hull.push(point);
    }
    hull
}
