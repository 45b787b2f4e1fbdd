//! The run-time indices of scalars, arguments and streams.

use crate::graph::scalars::{Scalar, ScalarId, Scalars};
use crate::plan::{self, Assignment, Elementary, Quotient};
use crate::relaxed::rules::{Divisor, Rule, VarId};
use crate::relaxed::schedule::Schedule;
use crate::syntax::{Basic, Parsed, Usage};

/// Scalars are numbered in the order of first use, so those that nothing needs are left out.
pub struct Numbering<'a> {
    parsed: &'a Parsed,
    pub scalars: &'a Scalars,
    indices: Vec<Option<usize>>,
    count: usize,
    /// The positions, among all named arguments, of those that are passed at run time.
    pub scalar_arguments: Vec<usize>,
    pub series_arguments: Vec<usize>,
}

fn rank(positions: &[usize], position: usize) -> usize {
    positions.partition_point(|&other| other < position)
}

impl<'a> Numbering<'a> {
    pub fn new(parsed: &'a Parsed, scalars: &'a Scalars) -> Self {
        let is_series = |&at: &usize| parsed.usage[at] == Usage::Series;
        let passed = (0..parsed.usage.len())
            .filter(|at| is_series(at) || parsed.names.arguments[*at].value.is_none());
        let (series_arguments, scalar_arguments) = passed.partition(is_series);
        let indices = vec![None; scalars.entries.len()];
        Self { parsed, scalars, indices, count: 0, scalar_arguments, series_arguments }
    }

    pub fn scalar(&mut self, id: ScalarId) -> usize {
        *self.indices[id.0].get_or_insert_with(|| {
            self.count += 1;
            self.count - 1
        })
    }

    pub fn quotient(&mut self, divisor: Divisor) -> Quotient {
        Quotient {
            divisor: self.scalar(divisor.value),
            reciprocal: self.scalar(divisor.reciprocal),
        }
    }

    /// The index among the series arguments of the one at this position.
    pub fn series(&self, position: usize) -> usize {
        rank(&self.series_arguments, position)
    }

    /// A variable's index among the streams; the series arguments come first.
    pub fn stream(&self, schedule: &Schedule, var: VarId) -> usize {
        match schedule.vars[var.0].rule {
            Rule::Series(position) => self.series(position),
            _ => {
                self.series_arguments.len() + schedule.streams.partition_point(|&other| other < var)
            }
        }
    }

    /// The scalars that have been numbered, and all that they need.
    pub fn assignments(mut self) -> Vec<Assignment> {
        let mut assignments = Vec::new();
        for (index, (scalar, place)) in self.scalars.entries.iter().enumerate().rev() {
            if let Some(to) = self.indices[index] {
                assignments.push(Assignment {
                    to,
                    value: self.value(scalar),
                    place: place.text(&self.parsed.chars),
                });
            }
        }
        assignments.reverse();
        assignments
    }

    fn value(&mut self, scalar: &Scalar) -> plan::Scalar {
        use plan::Scalar as To;
        match *scalar {
            Scalar::Number(ref value) => To::Number(value.clone()),
            Scalar::Argument(position) => match &self.parsed.names.arguments[position].value {
                Some(value) => To::Number(value.clone()),
                None => To::Argument(rank(&self.scalar_arguments, position)),
            },
            Scalar::SeriesStart(position) => To::SeriesStart(self.series(position)),
            Scalar::Initial(index) => To::Initial(index),
            Scalar::Add(a, b) => To::Add(self.scalar(a), self.scalar(b)),
            Scalar::Mul(a, b) => To::Mul(self.scalar(a), self.scalar(b)),
            Scalar::Div(a, b) => To::Div(self.scalar(a), self.scalar(b)),
            Scalar::Reciprocal(a) => To::Reciprocal(self.scalar(a)),
            Scalar::Call(function, a) => {
                let function = match function {
                    Basic::Exp => Elementary::Exp,
                    Basic::Log => Elementary::Log,
                    Basic::Sin => Elementary::Sin,
                    Basic::Cos => Elementary::Cos,
                    Basic::Atan => Elementary::Atan,
                };
                To::Call(function, self.scalar(a))
            }
            Scalar::Root(a, degree) => To::Call(Elementary::Root(degree), self.scalar(a)),
            Scalar::Point => To::Point,
            Scalar::SlopeInverse => To::SlopeInverse,
        }
    }
}
