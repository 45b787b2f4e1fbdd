//! One online product, with its own streams.

use super::convolver::{Convolver, reset};
use super::levels::NEAR;
use super::near::add_near;
use super::pairs::{Convolutions, Pair};
use crate::poly_ring::PolyRing;
use polymul_core::__private::{FastPaths, Streams, Sum, memory};
use polymul_core::{Error, Multiplier, Ring, Workspace};

/// The product of streams 0 and 1, or the square of stream 0.
pub struct OneProduct<'a, R: Ring, K> {
    ring: &'a R,
    convolver: Convolver<'a, R, K>,
    streams: Streams<R::Elem>,
    workspace: Workspace<R::Elem>,
}

impl<'a, R: Ring, K: Multiplier> OneProduct<'a, R, K> {
    /// Stream 0 starts as `first`, with at least `padding` terms.
    pub fn new(
        polys: PolyRing<'a, R, K>,
        convolutions: Convolutions<'static>,
        limit: usize,
        first: &[R::Elem],
        padding: usize,
    ) -> Result<Self, Error> {
        let ring = polys.ring;
        let mut workspace = ring.fast_paths().with_workspace(core::mem::take);
        let mut streams = workspace.with_streams(|streams, _| core::mem::take(streams));
        reset(&mut streams.series, 2)?;
        memory::reserve(&mut streams.series[0], first.len().max(padding))?;
        streams.series[0].extend(first.iter().map(|term| ring.canonical(term)));
        streams.series[0].resize(first.len().max(padding), ring.zero());
        let mut convolver = Convolver::new(polys, convolutions, limit);
        convolver.prepare(&mut streams)?;
        Ok(Self { ring, convolver, streams, workspace })
    }

    /// The product with `known`, for at most `limit` terms.
    pub fn with_known(
        polys: PolyRing<'a, R, K>,
        known: &[R::Elem],
        limit: usize,
    ) -> Result<Self, Error> {
        let convolutions =
            Convolutions { sums: &[&[Pair::Known(0, 1)]], online: &[1], known: &[0] };
        Self::new(polys, convolutions, limit, known, NEAR)
    }

    pub fn len(&self, stream: usize) -> usize {
        self.streams.series[stream].len()
    }

    #[inline(always)]
    pub fn push(&mut self, stream: usize, term: &R::Elem) -> Result<(), Error> {
        memory::reserve(&mut self.streams.series[stream], 1)?;
        self.streams.series[stream].push(self.ring.canonical(term));
        Ok(())
    }

    /// The next coefficient of a product made by `with_known`.
    #[inline]
    pub fn push_beside_known(&mut self, term: &R::Elem) -> Result<R::Elem, Error> {
        self.push(1, term)?;
        self.coefficient(Pair::Known(0, 1), 0, 1)
    }

    /// The coefficient at the newest degree of stream `b`.
    #[inline(always)]
    pub fn coefficient(&mut self, pair: Pair, a: usize, b: usize) -> Result<R::Elem, Error> {
        let (ring, degree) = (self.ring, self.streams.series[b].len() - 1);
        if degree == 0 {
            return Ok(ring.mul(&self.streams.series[a][0], &self.streams.series[b][0]));
        } else if degree.is_multiple_of(NEAR) {
            self.convolver.start_block(degree, &mut self.streams, &mut self.workspace)?;
        }
        let Streams { series, ahead, .. } = &self.streams;
        let mut sum = Sum::starting(ring, ahead[0][degree].clone());
        add_near(&mut sum, series, pair, degree);
        if let Some(newest) = series[a].get(degree) {
            sum.add_product(newest, &series[b][0]);
        }
        sum.add_product(&series[a][0], &series[b][degree]);
        Ok(sum.finish())
    }
}

/// The memory came from the ring's kept workspace, and goes back there for the next call.
impl<R: Ring, K> Drop for OneProduct<'_, R, K> {
    fn drop(&mut self) {
        self.workspace.with_streams(|streams, _| core::mem::swap(streams, &mut self.streams));
        self.ring.fast_paths().with_workspace(|kept| core::mem::swap(kept, &mut self.workspace));
    }
}
