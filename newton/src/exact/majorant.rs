//! Bounds on the sizes of a system's terms, by Cauchy's method of majorants.
//!
//! Fix a radius r, and put numbers for the nodes: r for x, sizes for the weights and the inputs' terms.
//! Suppose that values S are found such that each node's sum, evaluated at them, is at most its own S. By
//! induction in the order in which the terms are computed, the sum of `|y_k| r^k` over any node's terms is
//! then at most its S. So `|y_k| <= S / r^k`. Any radius at which such values exist gives a proof; the
//! search only looks for the one that gives the best.

use super::borrowed;
use super::magnitude::Magnitude;
use super::system::{Shape, System};
use alloc::vec;
use alloc::vec::Vec;
use polymul_core::__private::bignum::FractionRef;

/// A sum counts as at most S if it is so when multiplied by this. That covers the rounding of 2^36 operations.
const MARGIN: f64 = 1.0 + 1.0 / 8192.0;

/// A value that is too small is raised by this much more, so that the iteration comes to an end.
const OVERSHOOT: f64 = 1.0 + 1.0 / 64.0;

/// The passes that the iteration gets to settle, once it has reached every node.
const SETTLING_PASSES: usize = 48;

const MAX_RADII: usize = 120;

/// `log2 |y_k|` is at most `log_sum - k * log_radius`.
#[derive(Clone, Copy, Debug)]
struct Line {
    log_sum: f64,
    log_radius: f64,
}

impl Line {
    fn at(&self, degree: usize) -> f64 {
        self.log_sum - degree as f64 * self.log_radius
    }
}

/// A bound on the terms of positive degree of all outputs.
#[derive(Debug)]
pub struct Majorant(Vec<Line>);

impl Majorant {
    /// It is at its best at `degree`.
    pub fn new(system: &System, inputs: &[Vec<FractionRef<'_>>], degree: usize) -> Option<Self> {
        let mut search = Search::new(system, inputs);
        let (mut log_radius, mut step) = (0.0, 1.0);
        let mut best = loop {
            match search.line(log_radius) {
                Some(line) => break line,
                None if step < 1e9 => (log_radius, step) = (log_radius - step, 2.0 * step),
                None => return None,
            }
        };
        // The bound is convex in the radius: stride towards its least value, and then close in on that.
        let (mut lines, mut is_bracketed) = (vec![best], false);
        let finest = (24.0 / degree as f64).max(1.0 / 128.0);
        while step >= finest && lines.len() < MAX_RADII {
            let nearby =
                [step, -step].into_iter().filter_map(|step| search.line(best.log_radius + step));
            let mut nearby = nearby.inspect(|line| lines.push(*line));
            let better =
                nearby.find(|line| line.at(degree) < best.at(degree) && best.at(degree) > 0.0);
            best = better.unwrap_or(best);
            is_bracketed |= better.is_none();
            step *= if is_bracketed { 0.5 } else { 2.0 };
        }
        Some(Self(lines))
    }

    /// At least the logarithm of every output's term of this degree.
    pub fn log2_at(&self, degree: usize) -> f64 {
        self.0.iter().fold(f64::INFINITY, |least, line| least.min(line.at(degree)))
    }
}

struct Search<'a> {
    system: &'a System,
    /// One for each summand, in order.
    weights: Vec<Magnitude>,
    inputs: Vec<Vec<Magnitude>>,
}

impl<'a> Search<'a> {
    fn new(system: &'a System, inputs: &[Vec<FractionRef<'_>>]) -> Self {
        let weights = system.nodes.iter().flatten().map(|summand| {
            Magnitude::of(borrowed(&summand.weight))
                * Magnitude::new(1.0 / summand.damping as f64, 0)
        });
        let sizes =
            |input: &Vec<FractionRef<'_>>| input.iter().copied().map(Magnitude::of).collect();
        Self { system, weights: weights.collect(), inputs: inputs.iter().map(sizes).collect() }
    }

    /// Raises the values until none is too small; `None` if that does not end.
    fn line(&mut self, log_radius: f64) -> Option<Line> {
        let (nodes, radius) = (&self.system.nodes, Magnitude::from_log2(log_radius));
        let mut values = vec![Magnitude::ZERO; nodes.len()];
        // The parts that stay the same, and each composition's last argument with its value.
        let shapes = nodes.iter().flatten().map(|summand| summand.shape);
        let weights: Vec<Magnitude> = shapes
            .zip(&self.weights)
            .map(|(shape, &weight)| match shape {
                Shape::Power(by) | Shape::Shifted { by, .. } => weight * radius.pow(by),
                Shape::Product(..) | Shape::Composed { .. } => weight,
            })
            .collect();
        let mut composed = vec![[Magnitude::ZERO; 2]; weights.len()];
        values[System::X.0] = radius;

        for _ in 0..self.system.patience() + SETTLING_PASSES {
            let (mut is_settled, mut index) = (true, nodes[System::X.0].len());
            for (node, summands) in nodes.iter().enumerate().skip(1) {
                let mut sum = Magnitude::ZERO;
                for summand in summands {
                    sum = sum
                        + weights[index] * self.value(summand.shape, &values, &mut composed[index]);
                    index += 1;
                }
                if sum * Magnitude::new(MARGIN, 0) > values[node] {
                    values[node] = sum * Magnitude::new(OVERSHOOT, 0);
                    is_settled = false;
                }
                if !values[node].is_finite() {
                    return None;
                }
            }
            if is_settled {
                let sums = self.system.outputs.iter().map(|output| values[output.0].log2());
                return Some(Line { log_sum: sums.fold(f64::MIN, f64::max), log_radius });
            }
        }
        None
    }

    #[inline]
    fn value(&self, shape: Shape, values: &[Magnitude], last: &mut [Magnitude; 2]) -> Magnitude {
        match shape {
            Shape::Power(_) => Magnitude::new(1.0, 0),
            Shape::Shifted { node, .. } => values[node.0],
            Shape::Product(a, b) => values[a.0] * values[b.0],
            Shape::Composed { input, from, at } => {
                let point = values[at.0];
                if last[0] != point {
                    let terms = self.inputs[input].iter().skip(from).rev();
                    let sum = terms.fold(Magnitude::ZERO, |sum, &term| sum * point + term);
                    *last = [point, sum * point.pow(from)];
                }
                last[1]
            }
        }
    }
}
