//! The symmetry of a solution: whether, but for its constant term, each node is `x^s` times a series in `x^k`.
//!
//! A rule has a term only at a degree where one of its addends has. So the rules are run once on degrees in place of
//! terms, with the scalars of this call: a weight that is 0, like an initial value, takes its addend out.

use super::program::{Addend, Formula, Operand, Phase, Program};
use crate::relaxed::least_positive;
use polymul_core::__private::{NO_CLASS, PeriodSearch, view};
use polymul_core::{Error, Ring, Workspace};

/// Fewer terms than this are not worth the search.
const SHORTEST: usize = 24;

/// The classes of the positive degrees, from 1 to the period.
#[derive(Clone, Copy)]
pub struct Grading<'a> {
    pub period: usize,
    pub streams: &'a [usize],
    /// Those of the rules of each phase.
    pub known: &'a [usize],
    pub main: &'a [usize],
}

/// An equation whose scalars have been computed.
pub struct Started<'a, R: Ring> {
    pub ring: &'a R,
    pub program: &'a Program<'a>,
    pub scalars: &'a [R::Elem],
    pub series: &'a [&'a [R::Elem]],
}

impl<R: Ring> Started<'_, R> {
    /// Lends `body` the grading of the first `len` terms, if they have one.
    pub fn with_grading<T>(
        &self,
        len: usize,
        workspace: &mut Workspace<R::Elem>,
        body: impl FnOnce(Option<Grading<'_>>, &mut Workspace<R::Elem>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let Program { streams, known, main, .. } = self.program;
        let lens = [self.series.len() + streams.len(), known.rules.len(), main.rules.len()];
        workspace.with_indices(lens, NO_CLASS, |classes, workspace| {
            body(if len < SHORTEST { None } else { self.grading(classes, len) }, workspace)
        })
    }

    fn grading<'b>(
        &self,
        [streams, known, main]: [&'b mut [usize]; 3],
        len: usize,
    ) -> Option<Grading<'b>> {
        let mut search = PeriodSearch::default();
        for (class, terms) in streams.iter_mut().zip(self.series) {
            search.admit_terms(self.ring, class, view(terms, 0, len), 1);
        }
        // A pass costs about as much as a term.
        search.settle(len / 2, |search| {
            self.pass(search, &self.program.known, known, streams);
            self.pass(search, &self.program.main, main, streams);
        });
        let period = search.period(len)?;
        [&mut *streams, known, main]
            .into_iter()
            .for_each(|classes| least_positive(classes, period));
        Some(Grading { period, streams, known, main })
    }

    fn pass(
        &self,
        search: &mut PeriodSearch,
        phase: &Phase,
        rules: &mut [usize],
        streams: &mut [usize],
    ) {
        for (index, rule) in phase.rules.iter().enumerate() {
            let mut class = rules[index];
            let mut admit = |Addend { weight, operand }: Addend| {
                if weight.is_none_or(|weight| !self.ring.is_zero(&self.scalars[weight])) {
                    self.degrees_of(operand, phase, rules, streams, |degree| {
                        search.admit(&mut class, degree)
                    });
                }
            };
            match rule.formula {
                Formula::TimesDegree(operand) => admit(Addend { weight: None, operand }),
                Formula::Linear { direct, over_degree, .. } => {
                    direct.iter().chain(over_degree).copied().for_each(admit)
                }
            }
            if search.has_failed() {
                return;
            }
            rules[index] = class;
            if let Some(stream) = rule.stream {
                streams[stream] = class;
            }
        }
    }

    /// Calls `each` with a degree of each class in which the operand may have terms.
    #[inline]
    fn degrees_of(
        &self,
        operand: Operand,
        phase: &Phase,
        rules: &[usize],
        streams: &[usize],
        mut each: impl FnMut(usize),
    ) {
        match operand {
            Operand::Rule(index) => each(rules[index]),
            Operand::Monomial(degree) => each(if degree > 0 { degree } else { NO_CLASS }),
            Operand::Stream { stream, back, first } => {
                if back > 0 && first <= back && self.has_constant_term(stream) {
                    each(back);
                }
                each(streams[stream].saturating_add(back));
            }
            Operand::Convolution(index) => {
                for [a, b] in phase.convolutions.sums[index].iter().map(|pair| pair.streams()) {
                    each(streams[a].saturating_add(streams[b]));
                }
            }
        }
    }

    pub fn has_constant_term(&self, stream: usize) -> bool {
        let term = match stream.checked_sub(self.series.len()) {
            Some(node) => Some(&self.scalars[self.program.streams[node]]),
            None => self.series[stream].first(),
        };
        term.is_some_and(|term| !self.ring.is_zero(term))
    }
}
