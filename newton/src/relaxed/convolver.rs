//! Sums of products of series whose terms arrive one at a time.
//!
//! The convolver gives, at degree i, the sum over the pairs of degrees that add up to i and are both
//! positive. That needs only terms below i; its callers add the two pairs with a constant term.

use super::levels::{Level, Levels, NEAR, push_levels};
use super::middle::MiddleProducts;
use super::near::{add_near, strips};
use super::pairs::{Convolutions, Pair};
use super::spectra::BlockSpectra;
use super::thinning::Thinning;
use crate::poly_ring::PolyRing;
use alloc::vec::Vec;
use polymul_core::__private::{FastPaths, Mode, Streams, Sum, Times, memory};
use polymul_core::{Error, Multiplier, Ring, Workspace};

pub struct Convolver<'a, R: Ring, K> {
    polys: PolyRing<'a, R, K>,
    convolutions: Convolutions<'a>,
    levels: Levels<'a, R::Elem>,
    limit: usize,
    pub thinning: Option<Thinning<'a>>,
}

/// Empties the first `count` arrays, keeping their memory.
pub fn reset<T>(arrays: &mut Vec<Vec<T>>, count: usize) -> Result<(), Error> {
    if arrays.len() < count {
        memory::reserve(arrays, count - arrays.len())?;
        arrays.resize_with(count, Vec::new);
    }
    arrays[..count].iter_mut().for_each(Vec::clear);
    Ok(())
}

impl<'a, R: Ring, K: Multiplier> Convolver<'a, R, K> {
    /// For degrees below `limit`, once it has been prepared.
    #[inline]
    pub fn new(polys: PolyRing<'a, R, K>, convolutions: Convolutions<'a>, limit: usize) -> Self {
        Self { polys, convolutions, levels: Levels::new(), limit, thinning: None }
    }

    /// Makes use of a symmetry of the streams. Call this before `prepare`.
    pub fn thin(
        &mut self,
        thinning: Thinning<'a>,
        streams: &mut Streams<R::Elem>,
    ) -> Result<(), Error> {
        (self.limit, self.thinning) = (thinning.rounds(self.limit), Some(thinning));
        thinning.start_copies(self.polys.ring, self.convolutions, self.limit, &mut streams.series)
    }

    /// Each convolution is summed in one part, or when thinned in two.
    fn parts(&self) -> usize {
        self.convolutions.sums.len() << u32::from(self.thinning.is_some())
    }

    #[inline]
    fn pairs_of(&self, part: usize) -> impl Iterator<Item = Pair> + Clone {
        let pairs =
            self.convolutions.sums[part >> u32::from(self.thinning.is_some())].iter().copied();
        pairs.filter(move |&pair| {
            self.thinning.is_none_or(|own| own.part_of(pair) == Some(part % 2))
        })
    }

    /// Call this before each positive degree, with all earlier terms in their streams.
    #[inline]
    pub fn advance(
        &mut self,
        degree: usize,
        streams: &mut Streams<R::Elem>,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let index = match &mut self.thinning {
            None => degree,
            Some(own) if degree > own.base() + own.period => {
                own.next_round(self.polys.ring, self.convolutions.online, &mut streams.series)
            }
            Some(_) => return Ok(()),
        };
        if index.is_multiple_of(NEAR) {
            self.start_block(index, streams, workspace)
        } else {
            Ok(())
        }
    }

    /// A convolution's pairs of positive degrees, at the degree that it has advanced to.
    #[inline(always)]
    pub fn term(&self, index: usize, degree: usize, streams: &Streams<R::Elem>) -> R::Elem {
        let (ring, pairs) = (self.polys.ring, self.convolutions.sums[index]);
        if let Some(thinning) = &self.thinning {
            let is_due = pairs.iter().any(|&pair| thinning.is_due(pair, degree));
            return if is_due {
                thinning.term(ring, index, pairs, degree, streams)
            } else {
                ring.zero()
            };
        }
        let mut sum = Sum::starting(ring, streams.ahead[index][degree].clone());
        for &pair in pairs {
            add_near(&mut sum, &streams.series, pair, degree);
        }
        sum.finish()
    }

    /// Plans the levels and starts the sums. They are too large to be moved, so `new` leaves them out.
    pub fn prepare(&mut self, streams: &mut Streams<R::Elem>) -> Result<(), Error> {
        let (polys, convolutions, limit) = (self.polys, self.convolutions, self.limit);
        let pairs = convolutions.sums.iter().map(|pairs| pairs.len()).max().unwrap_or(0);
        push_levels(&mut self.levels, polys, limit, pairs)?;
        reset(&mut streams.ahead, self.parts())?;
        for ahead in &mut streams.ahead[..self.parts()] {
            memory::grow(ahead, NEAR.min(limit), polys.ring.zero())?;
        }
        reset(&mut streams.spectra, self.levels.len() * self.operands())
    }

    fn operands(&self) -> usize {
        self.convolutions.online.len() + self.convolutions.known.len()
    }

    /// Call this before each positive degree that is a multiple of `NEAR`, with all earlier terms in their
    /// streams.
    #[inline(never)]
    pub fn start_block(
        &self,
        start: usize,
        streams: &mut Streams<R::Elem>,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let starting = self.levels.iter().take_while(|level| start & (level.block - 1) == 0);
        for (index, level) in starting.enumerate() {
            self.start_level(index, level, start, streams, workspace)?;
        }
        Ok(())
    }

    /// Adds a level's pairs for its block from `start` on to the sums ahead.
    fn start_level(
        &self,
        index: usize,
        level: &Level<'_, R::Elem>,
        start: usize,
        Streams { series, ahead, spectra }: &mut Streams<R::Elem>,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let (polys, convolutions) = (self.polys, self.convolutions);
        let len = if level.transform.is_some() { 2 * level.block - 1 } else { level.block };
        let end = self.limit.min(start + len);
        let series = &series[self.thinning.map_or(0, |own| own.first_copy())..];
        let parts = ahead[..self.parts()]
            .iter_mut()
            .enumerate()
            .map(|(part, ahead)| (self.pairs_of(part), ahead));
        let mut sums = parts
            .filter(|(pairs, _)| self.thinning.is_none() || pairs.clone().next().is_some())
            .map(|(pairs, ahead)| {
                memory::grow(ahead, end, polys.ring.zero())
                    .map(|()| (pairs, &mut ahead[start..end]))
            });
        if let Some(transform) = level.transform {
            let spectra = &mut spectra[index * self.operands()..][..self.operands()];
            let mut blocks = BlockSpectra {
                convolutions,
                level,
                transform,
                now: start / level.block,
                series,
                spectra,
            };
            blocks.transform_new_blocks()?;
            return workspace.with_lines([transform.plan.lines()], |[sum], _| {
                for part in sums {
                    let (pairs, out) = part?;
                    if blocks.sum_products(sum, pairs) {
                        transform.backward(sum, Times::One, 0, out, Mode::Add)?;
                    }
                }
                Ok(())
            });
        }
        let middle = MiddleProducts { polys, band: level.band.clone(), start, series };
        sums.try_for_each(|part| {
            let (mut pairs, out) = part?;
            if index > 0 {
                return pairs.try_for_each(|pair| middle.add(out, pair, workspace));
            }
            let strips = pairs.flat_map(|pair| strips(level.band.end, start, pair, series));
            polys.ring.fast_paths().add_strips(out, strips);
            Ok(())
        })
    }
}
