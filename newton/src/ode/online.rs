//! The relaxed method: one term of every node at a time.

use super::equation::Equation;
use crate::relaxed::{Convolutions, Convolver, Pair, add_near, reset};
use crate::steps::{Algebra, Divisor, Indices};
use polymul_core::__private::{Streams, Sum};
use polymul_core::{Error, Multiplier, Ring, Workspace};

/// The state that an equation's `term` works on, at one positive degree. Weights and divisors are
/// scalars, by their indices.
pub struct Online<'a, R: Ring> {
    /// The coefficients' ring.
    pub ring: &'a R,
    /// The degree of the terms being computed.
    pub degree: usize,
    scalars: &'a [R::Elem],
    indices: Indices<'a, R::Elem>,
    streams: &'a mut Streams<R::Elem>,
}

impl<R: Ring> Online<'_, R> {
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
    pub fn sum(&self) -> Sum<R::Elem> {
        self.ring.start_sum(self.ring.zero())
    }

    /// Adds a convolution's pairs of positive degrees.
    #[inline(always)]
    pub fn add_convolution<const N: usize>(
        &self,
        sum: &mut Sum<R::Elem>,
        index: usize,
        pairs: [Pair; N],
    ) {
        self.ring.add_to_sum(sum, &self.streams.ahead[index][self.degree]);
        for pair in pairs {
            add_near(self.ring, sum, &self.streams.series, pair, self.degree);
        }
    }

    /// `value` times the degree.
    #[inline(always)]
    pub fn times_degree(&self, value: &R::Elem) -> R::Elem {
        self.ring.mul(value, &self.indices.values[self.degree])
    }

    /// `value` over the degree.
    ///
    /// # Errors
    ///
    /// The division is not exact.
    #[inline(always)]
    pub fn over_degree(&self, value: &R::Elem) -> Result<R::Elem, Error> {
        self.indices.divide(self.ring, value, self.degree)
    }

    /// `value` over a scalar whose `reciprocal` is 0 if it has no inverse.
    ///
    /// # Errors
    ///
    /// The division is not exact.
    #[inline(always)]
    pub fn over(
        &self,
        value: &R::Elem,
        divisor: usize,
        reciprocal: usize,
    ) -> Result<R::Elem, Error> {
        match &self.scalars[reciprocal] {
            none if self.ring.is_zero(none) => {
                Divisor::exactly(self.ring, value, &self.scalars[divisor])
            }
            inverse => Ok(self.ring.mul(value, inverse)),
        }
    }
}

/// An equation whose scalars have been computed.
pub struct Problem<'a, R: Ring, K> {
    pub algebra: Algebra<'a, R, K>,
    pub scalars: &'a [R::Elem],
    pub series: &'a [&'a [R::Elem]],
    pub indices: Indices<'a, R::Elem>,
}

impl<R: Ring, K: Multiplier> Problem<'_, R, K> {
    /// Fills each slice of `out` with its unknown.
    pub fn solve_online<D: Equation>(
        &self,
        out: &mut [&mut [R::Elem]],
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let (ring, shape) = (self.algebra.ring, &D::SHAPE);
        let len = out.iter().map(|out| out.len()).max().unwrap_or(0);
        workspace.with_streams(|streams, workspace| {
            reset(&mut streams.series, self.series.len() + shape.streams.len());
            let (arguments, nodes) = streams.series.split_at_mut(self.series.len());
            for (stream, given) in arguments.iter_mut().zip(self.series) {
                stream.extend(given.iter().take(len).map(|term| ring.canonical(term)));
                stream.resize(len, ring.zero());
            }
            for (stream, &start) in nodes.iter_mut().zip(shape.streams) {
                stream.reserve_exact(len);
                stream.push(self.scalars[start].clone());
            }
            let mut cx =
                Online { ring, degree: 0, scalars: self.scalars, indices: self.indices, streams };
            if let Some(known) = shape.known {
                self.run_phase(&mut cx, known, len, workspace, D::known_term)?;
            }
            self.run_phase(&mut cx, shape.main, len, workspace, D::term)?;
            for (out, &stream) in out.iter_mut().zip(shape.unknowns) {
                out.swap_with_slice(&mut streams.series[stream][..out.len()]);
            }
            Ok(())
        })
    }

    #[inline]
    fn run_phase<'a>(
        &self,
        cx: &mut Online<'a, R>,
        convolutions: Convolutions,
        len: usize,
        workspace: &mut Workspace<R::Elem>,
        term: impl Fn(&mut Online<'a, R>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let convolver = Convolver::new(self.algebra, convolutions, len, cx.streams);
        for degree in 1..len {
            convolver.prepare(degree, cx.streams, workspace);
            cx.degree = degree;
            term(cx)?;
        }
        Ok(())
    }
}
