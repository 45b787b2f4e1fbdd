//! A level of an online product that has no transform: its pairs are middle products.

use super::pairs::Pair;
use crate::poly_ring::PolyRing;
use alloc::vec::Vec;
use core::ops::Range;
use polymul_core::__private::{FastPaths, Mode, ProductRange, view};
use polymul_core::{Error, Multiplier, Ring, Workspace};

/// One level, at the start of one of its blocks.
pub struct MiddleProducts<'a, R: Ring, K> {
    pub polys: PolyRing<'a, R, K>,
    pub band: Range<usize>,
    pub start: usize,
    pub series: &'a [Vec<R::Elem>],
}

impl<'a, R: Ring, K: Multiplier> MiddleProducts<'a, R, K> {
    /// Adds to the block `out` the level's part of one product.
    pub fn add(
        &self,
        out: &mut [R::Elem],
        pair: Pair,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let (Range { start: low, end: high }, start) = (self.band.clone(), self.start);
        let arrived = low..high.min(start);
        match pair {
            // The first results of a level start one degree into its block.
            Pair::Known(a, b) if low == start => {
                let product = ProductRange::of(self.part(a, low..high), self.part(b, 1..start), 0);
                self.polys.multiply(&mut out[1..], product, Mode::Add, workspace)
            }
            Pair::Known(a, b) => {
                self.band_times(out, self.part(a, low..high), b, 1, Mode::Add, workspace)
            }
            Pair::Online(a, b) => {
                self.band_times(out, self.part(a, arrived), b, low, Mode::Add, workspace)?;
                self.band_times(out, self.part(b, low..high), a, high, Mode::Add, workspace)
            }
            Pair::Square(a) if start > low => {
                self.add_square(out, self.part(a, arrived), a, workspace)
            }
            Pair::Square(_) => Ok(()),
        }
    }

    fn part(&self, stream: usize, degrees: Range<usize>) -> &'a [R::Elem] {
        view(&self.series[stream], degrees.start, degrees.len())
    }

    /// The band of one series, times the terms of the stream `other` from degree `from` on, if there are any.
    fn band_times(
        &self,
        out: &mut [R::Elem],
        banded: &[R::Elem],
        other: usize,
        from: usize,
        mode: Mode,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        if self.start <= from {
            return Ok(());
        }
        let lo = self.start - self.band.start - from;
        self.polys.multiply(
            out,
            ProductRange::of(banded, self.part(other, from..self.start), lo),
            mode,
            workspace,
        )
    }

    /// The band squared, and twice the band times the later terms.
    fn add_square(
        &self,
        out: &mut [R::Elem],
        banded: &[R::Elem],
        stream: usize,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let ring = self.polys.ring;
        let square = ProductRange::square(banded, self.start - 2 * self.band.start);
        self.polys.multiply(out, square, Mode::Add, workspace)?;
        if self.start <= self.band.end {
            return Ok(());
        }
        workspace.with(ring, [out.len()], |[cross], workspace| {
            self.band_times(cross, banded, stream, self.band.end, Mode::Set, workspace)?;
            ring.fast_paths().update(out, cross, Mode::Add);
            ring.fast_paths().update(out, cross, Mode::Add);
            Ok(())
        })
    }
}
