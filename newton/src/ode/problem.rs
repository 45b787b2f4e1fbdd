//! An equation whose scalars have been computed, and the relaxed method for it.

use super::code::{Code, Terms};
use super::grading::Grading;
use super::online::Online;
use super::program::Phase;
use crate::poly_ring::PolyRing;
use crate::relaxed::{Convolver, NEAR, Thinning, reset};
use crate::scalars::Degrees;
use polymul_core::__private::{Streams, memory};
use polymul_core::{Error, Multiplier, Ring, Workspace};

pub struct Problem<'a, R: Ring, K> {
    pub code: &'a Code<'a, R>,
    pub polys: PolyRing<'a, R, K>,
    pub scalars: &'a [R::Elem],
    pub series: &'a [&'a [R::Elem]],
    pub degrees: Degrees<'a, R::Elem>,
    pub grading: Option<Grading<'a>>,
}

impl<R: Ring, K: Multiplier> Problem<'_, R, K> {
    /// Fills each slice of `out` with its unknown.
    pub fn solve_online(
        &self,
        out: &mut [&mut [R::Elem]],
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let (ring, program) = (self.polys.ring, self.code.program);
        let len = out.iter().map(|out| out.len()).max().unwrap_or(0);
        let arrays =
            self.series.len() + program.streams.len() + program.main.convolutions.sums.len();
        workspace.check_room_for::<R::Elem>(len.saturating_mul(arrays))?;
        let rules = program.known.rules.len().max(program.main.rules.len());
        workspace.with(ring, [rules], |[values], workspace| {
            workspace.with_streams(|streams, workspace| {
                self.start_streams(streams, len)?;
                let mut cx = Online {
                    ring,
                    degree: 0,
                    scalars: self.scalars,
                    degrees: self.degrees,
                    streams,
                    values,
                    thinning: None,
                    classes: &[],
                    base: 0,
                };
                cx.classes = self.grading.map_or(&[], |own| own.known);
                self.run_phase(&mut cx, &program.known, self.code.known, len, workspace)?;
                cx.classes = self.grading.map_or(&[], |own| own.main);
                self.run_phase(&mut cx, &program.main, self.code.main, len, workspace)?;
                for (out, &stream) in out.iter_mut().zip(program.unknowns) {
                    out.swap_with_slice(&mut streams.series[stream][..out.len()]);
                }
                Ok(())
            })
        })
    }

    /// Each stream gets room for all its terms, so that a push never allocates.
    fn start_streams(&self, streams: &mut Streams<R::Elem>, len: usize) -> Result<(), Error> {
        let (ring, starts) = (self.polys.ring, self.code.program.streams);
        reset(&mut streams.series, self.series.len() + starts.len())?;
        let (arguments, nodes) = streams.series.split_at_mut(self.series.len());
        for (stream, given) in arguments.iter_mut().zip(self.series) {
            memory::reserve_exact(stream, len)?;
            stream.extend(given.iter().take(len).map(|term| ring.canonical(term)));
            stream.resize(len, ring.zero());
        }
        for (stream, &start) in nodes.iter_mut().zip(starts) {
            memory::reserve_exact(stream, len.max(1))?;
            stream.push(self.scalars[start].clone());
        }
        Ok(())
    }

    fn run_phase<'b>(
        &'b self,
        cx: &mut Online<'b, R>,
        phase: &Phase<'b>,
        terms: Terms<R>,
        len: usize,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        if phase.rules.is_empty() {
            return Ok(());
        } else if let Some(grading) = self.grading {
            return self.run_thinned(
                cx,
                phase,
                terms,
                Thinning::new(grading.period, grading.streams),
                len,
                workspace,
            );
        } else if phase.convolutions.sums.is_empty() {
            return terms(cx, phase, 1..len);
        }
        let mut convolver = Convolver::new(self.polys, phase.convolutions, len);
        convolver.prepare(cx.streams)?;
        terms(cx, phase, 1..len.min(NEAR))?;
        for start in (NEAR..len).step_by(NEAR) {
            convolver.start_block(start, cx.streams, workspace)?;
            terms(cx, phase, start..len.min(start + NEAR))?;
        }
        Ok(())
    }

    fn run_thinned<'b>(
        &'b self,
        cx: &mut Online<'b, R>,
        phase: &Phase<'b>,
        terms: Terms<R>,
        thinning: Thinning<'b>,
        len: usize,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let has_convolutions = !phase.convolutions.sums.is_empty();
        cx.thinning = thinning.direct(if has_convolutions { len } else { 0 });
        let mut convolver = Convolver::new(self.polys, phase.convolutions, len);
        let is_direct = cx.thinning.is_some();
        if !is_direct {
            convolver.thin(thinning, cx.streams)?;
            convolver.prepare(cx.streams)?;
        }
        for first in (1..len).step_by(thinning.period) {
            if !is_direct {
                convolver.advance(first, cx.streams, workspace)?;
                cx.thinning = convolver.thinning;
            }
            cx.base = first - 1;
            terms(cx, phase, first..len.min(first + thinning.period))?;
        }
        Ok(())
    }
}
