//! One term of every node, as the relaxed method finds them.

use super::program::{Addend, Formula, Operand, Phase, Quotient};
use crate::relaxed::{Pair, Thinning, add_near};
use crate::scalars::{Degrees, Divisor};
use polymul_core::__private::{Streams, Sum};
use polymul_core::{Error, Ring};

/// The state that an equation's `term` works on, at one positive degree. Weights and divisors are
/// scalars, by their indices.
pub struct Online<'a, R: Ring> {
    /// The coefficients' ring.
    pub ring: &'a R,
    /// The degree of the terms being computed.
    pub degree: usize,
    pub(super) scalars: &'a [R::Elem],
    pub(super) degrees: Degrees<'a, R::Elem>,
    pub(super) streams: &'a mut Streams<R::Elem>,
    /// The value of each rule that has been interpreted.
    pub(super) values: &'a mut [R::Elem],
    /// If the solution has a symmetry, that and the classes of the phase's rules.
    pub(super) thinning: Option<Thinning<'a>>,
    pub(super) classes: &'a [usize],
    /// The degree before the thinning's round.
    pub(super) base: usize,
}

#[allow(clippy::missing_errors_doc, reason = "a division may not be exact")]
impl<'a, R: Ring> Online<'a, R> {
    /// Whether a rule may have a term at this degree.
    #[inline(always)]
    pub fn is_due(&self, rule: usize) -> bool {
        self.classes.get(rule).is_none_or(|&class| class == self.degree - self.base)
    }

    /// A scalar.
    #[inline(always)]
    pub fn scalar(&self, index: usize) -> &R::Elem {
        &self.scalars[index]
    }

    /// A stream's term `back` degrees ago.
    #[inline(always)]
    pub fn earlier(&self, stream: usize, back: usize) -> &R::Elem {
        &self.streams.series[stream][self.degree - back]
    }

    /// Records a stream's term at this degree.
    #[inline(always)]
    pub fn push(&mut self, stream: usize, term: &R::Elem) {
        self.streams.series[stream].push(term.clone());
    }

    /// An empty sum.
    #[inline(always)]
    pub fn sum(&self) -> Sum<'a, R> {
        Sum::new(self.ring)
    }

    /// Adds a convolution's pairs of positive degrees.
    #[inline(always)]
    pub fn add_convolution(&self, sum: &mut Sum<'a, R>, index: usize, pairs: &[Pair]) {
        if let Some(thinning) = &self.thinning {
            if thinning.is_direct {
                for &pair in pairs {
                    thinning.add_pairs(sum, &self.streams.series, pair, self.base, self.degree);
                }
                return;
            }
            return sum.add(&thinning.term(self.ring, index, pairs, self.degree, self.streams));
        }
        sum.add(&self.streams.ahead[index][self.degree]);
        for &pair in pairs {
            add_near(sum, &self.streams.series, pair, self.degree);
        }
    }

    /// `value` times the degree.
    #[inline(always)]
    pub fn times_degree(&self, value: &R::Elem) -> R::Elem {
        self.ring.mul(value, &self.degrees.values[self.degree])
    }

    /// `value` over the degree.
    #[inline(always)]
    pub fn over_degree(&self, value: &R::Elem) -> Result<R::Elem, Error> {
        self.degrees.divide(self.ring, value, self.degree)
    }

    /// `value` over a scalar.
    #[inline(always)]
    pub fn over(&self, value: &R::Elem, quotient: Quotient) -> Result<R::Elem, Error> {
        match &self.scalars[quotient.reciprocal] {
            none if self.ring.is_zero(none) => {
                Divisor::exactly(self.ring, value, &self.scalars[quotient.divisor])
            }
            inverse => Ok(self.ring.mul(value, inverse)),
        }
    }
}

impl<R: Ring> Online<'_, R> {
    /// Does what the straight-line code for `phase` would. Each term waits for the last, so no value is reduced or
    /// stored that need not be.
    #[inline(always)]
    pub(super) fn interpret(&mut self, phase: &Phase) -> Result<(), Error> {
        for (index, rule) in phase.rules.iter().enumerate() {
            let value = match rule.formula {
                _ if !self.is_due(index) => self.ring.zero(),
                Formula::TimesDegree(operand) => {
                    self.times_degree(&self.sum_of(phase, &[Addend { weight: None, operand }]))
                }
                Formula::Linear { direct, over_degree: [], over: None } => {
                    self.sum_of(phase, direct)
                }
                Formula::Linear { direct: [], over_degree, over: None } => {
                    self.over_degree(&self.sum_of(phase, over_degree))?
                }
                Formula::Linear { direct, over_degree, over } => {
                    self.whole_formula(phase, direct, over_degree, over)?
                }
            };
            if let Some(stream) = rule.stream {
                self.push(stream, &value);
            }
            self.values[index] = value;
        }
        Ok(())
    }

    #[inline(always)]
    fn whole_formula(
        &self,
        phase: &Phase,
        direct: &[Addend],
        over_degree: &[Addend],
        over: Option<Quotient>,
    ) -> Result<R::Elem, Error> {
        let mut value = self.sum_of(phase, direct);
        if !over_degree.is_empty() {
            value = self.ring.add(&value, &self.over_degree(&self.sum_of(phase, over_degree))?);
        }
        match over {
            Some(quotient) => self.over(&value, quotient),
            None => Ok(value),
        }
    }

    #[inline(always)]
    fn sum_of(&self, phase: &Phase, addends: &[Addend]) -> R::Elem {
        match *addends {
            [Addend { weight: None, operand: Operand::Rule(index) }] => self.values[index].clone(),
            [Addend { weight: None, operand: Operand::Stream { stream, back, first } }]
                if self.degree >= first =>
            {
                self.earlier(stream, back).clone()
            }
            [Addend { weight: None, operand: Operand::Convolution(index) }] => {
                self.convolution(index, phase.convolutions.sums[index])
            }
            _ => self.long_sum(phase, addends),
        }
    }

    #[inline(always)]
    fn long_sum(&self, phase: &Phase, addends: &[Addend]) -> R::Elem {
        let mut sum = self.sum();
        for &Addend { weight, operand } in addends {
            let computed;
            let term = match operand {
                Operand::Rule(index) => &self.values[index],
                Operand::Stream { stream, back, first } if self.degree >= first => {
                    self.earlier(stream, back)
                }
                Operand::Monomial(degree) if self.degree == degree => {
                    computed = self.ring.one();
                    &computed
                }
                Operand::Stream { .. } | Operand::Monomial(_) => continue,
                Operand::Convolution(index) => {
                    computed = self.convolution(index, phase.convolutions.sums[index]);
                    &computed
                }
            };
            match weight {
                Some(weight) => sum.add_product(&self.scalars[weight], term),
                None => sum.add(term),
            }
        }
        sum.finish()
    }

    /// Inlined, its set-up would be paid by every sum.
    #[inline(never)]
    fn convolution(&self, index: usize, pairs: &[Pair]) -> R::Elem {
        let mut sum = self.sum();
        match *pairs {
            [pair] => self.add_convolution(&mut sum, index, &[pair]),
            _ => self.add_convolution(&mut sum, index, pairs),
        }
        sum.finish()
    }
}
