//! The products of the ascent.
//!
//! A window reaches past the final terms, and a relaxed product does not. So it is given the factors without
//! their first few terms: its term i is then the bulk of a later term of the whole product.

use super::grading::Grading;
use super::linearization::Linearization;
use super::terms::Terms;
use crate::poly_ring::PolyRing;
use crate::relaxed::{Convolver, Thinning, least_positive, reset};
use alloc::vec::Vec;
use polymul_core::__private::{Streams, memory};
use polymul_core::{Error, Multiplier, Ring, Workspace};

/// At step k they have `k - origin` terms of each factor, from its node's head on.
pub struct Products<'a, R: Ring, K> {
    convolver: Convolver<'a, R, K>,
    pub origin: isize,
    /// Each node that has factors, and those.
    nodes: Vec<(usize, [usize; 2])>,
    feeds: Vec<Feed>,
}

/// A stream, and the node whose terms it takes from `head` on.
struct Feed {
    stream: usize,
    factor: usize,
    head: usize,
}

impl<'a, R: Ring, K: Multiplier> Products<'a, R, K> {
    pub fn new(
        polys: PolyRing<'a, R, K>,
        terms: &mut Terms<'a, R>,
        linearization: &Linearization<R::Elem>,
        streams: &mut Streams<R::Elem>,
        end: isize,
    ) -> Result<Self, Error> {
        let (program, windows) = (terms.program, &linearization.windows);
        let mut nodes = memory::with_capacity(program.convolutions.sums.len())?;
        nodes.extend(
            program
                .nodes
                .iter()
                .enumerate()
                .filter_map(|(node, step)| Some((node, step.operation.factors(node)?))),
        );
        // The head is `origin + settled`, and term i is for degree `i + 2 head`, which must reach the top.
        let origin = nodes.iter().map(|&(node, _)| windows[node].top - 2 * windows[node].settled());
        let origin = origin
            .chain(nodes.iter().map(|&(node, _)| -windows[node].settled()))
            .max()
            .unwrap_or(end);
        let limit = (end - origin).max(1) as usize;
        reset(&mut streams.series, 2 * nodes.len())?;
        for &(node, _) in nodes.iter().filter(|_| origin < end) {
            let memo = &mut terms.memos[node];
            memo.head = (origin + windows[node].settled()) as usize;
            memo.far = memory::with_capacity(2 * memo.head + 1 + limit)?;
            memo.far.resize(2 * memo.head + 1, polys.ring.zero());
        }
        let mut feeds = memory::with_capacity(program.convolutions.online.len())?;
        for &stream in program.convolutions.online {
            let (node, factors) = nodes[stream / 2];
            memory::reserve_exact(&mut streams.series[stream], limit)?;
            feeds.push(Feed { stream, factor: factors[stream % 2], head: terms.memos[node].head });
        }
        Ok(Self {
            convolver: Convolver::new(polys, program.convolutions, limit),
            origin,
            nodes,
            feeds,
        })
    }

    /// `classes` is room for those of the streams.
    pub fn prepare(
        &mut self,
        terms: &Terms<'_, R>,
        grading: &Grading,
        classes: &'a mut Vec<usize>,
        streams: &mut Streams<R::Elem>,
    ) -> Result<(), Error> {
        if grading.period > 1 {
            for &(node, factors) in &self.nodes {
                for factor in factors {
                    memory::push(
                        classes,
                        grading.phase_of(factor, terms.memos[node].head as isize),
                    )?;
                }
            }
            least_positive(classes, grading.period);
            self.convolver.thin(Thinning::new(grading.period, classes), streams)?;
        }
        self.convolver.prepare(streams)
    }

    #[inline]
    pub fn advance(
        &mut self,
        step: isize,
        terms: &mut Terms<'_, R>,
        streams: &mut Streams<R::Elem>,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let Ok(index @ 1..) = usize::try_from(step - self.origin) else { return Ok(()) };
        for &Feed { stream, factor, head } in &self.feeds {
            streams.series[stream].push(terms.series[factor][head + index - 1].clone());
        }
        self.convolver.advance(index, streams, workspace)?;
        for (convolution, &(node, _)) in self.nodes.iter().enumerate() {
            terms.memos[node].far.push(self.convolver.term(convolution, index, streams));
        }
        Ok(())
    }
}
