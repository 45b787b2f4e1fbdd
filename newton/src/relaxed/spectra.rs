//! A level of an online product whose blocks are transformed once, and multiplied pointwise.

use super::levels::Level;
use super::pairs::{Convolutions, Pair};
use alloc::vec::Vec;
use core::ops::Range;
use polymul_core::__private::{Line, Transform, memory, view};
use polymul_core::Error;

/// One level, as block number `now` of the results starts.
pub struct BlockSpectra<'a, E> {
    pub convolutions: Convolutions<'a>,
    pub level: &'a Level<'a, E>,
    pub transform: Transform<'a, E>,
    pub now: usize,
    pub series: &'a [Vec<E>],
    /// For the online streams, and then the known ones.
    pub spectra: &'a mut [Vec<Line>],
}

/// A sum of products of spectra, which holds arbitrary bits until its first term.
struct SpectrumSum<'a> {
    lines: &'a mut [Line],
    is_started: bool,
}

impl<E> BlockSpectra<'_, E> {
    /// Transforms the blocks that are first needed now.
    pub fn transform_new_blocks(&mut self) -> Result<(), Error> {
        let (Convolutions { sums, online, known }, now) = (self.convolutions, self.now);
        for (operand, &stream) in online.iter().enumerate() {
            let meets = |pair: &Pair| matches!(*pair, Pair::Known(_, other) if other == stream);
            // Only a known series meets the first block at this level.
            if now > 1 || (!known.is_empty() && sums.iter().copied().flatten().any(meets)) {
                self.transform_block(operand, stream, now - 1)?;
            }
        }
        for (operand, &stream) in (online.len()..).zip(known) {
            if now < self.level.blocks() && now * self.level.block < self.series[stream].len() {
                self.transform_block(operand, stream, now)?;
            }
        }
        Ok(())
    }

    fn transform_block(
        &mut self,
        operand: usize,
        stream: usize,
        index: usize,
    ) -> Result<(), Error> {
        let (block, lines) = (self.level.block, self.transform.plan.lines());
        let (spectra, at) = (&mut self.spectra[operand], self.level.slot(index) * lines);
        memory::grow(spectra, at + lines, Line::default())?;
        // The constant term is left out.
        let delay = usize::from(index == 0);
        let terms = view(&self.series[stream], index * block + delay, block - delay);
        self.transform.forward_delayed(&mut spectra[at..], delay, terms)
    }

    /// Sums the products of the blocks whose numbers add up to `now`; false if there are none.
    pub fn sum_products(&self, lines: &mut [Line], pairs: impl Iterator<Item = Pair>) -> bool {
        let (now, band) = (self.now, self.level.blocks());
        let mut sum = SpectrumSum { lines, is_started: false };
        for pair in pairs {
            match pair {
                Pair::Known(a, b) => {
                    let given = self.series[a].len().div_ceil(self.level.block);
                    self.add(&mut sum, a, b, 1..band.min(now + 1).min(given));
                }
                Pair::Online(a, b) => {
                    self.add(&mut sum, a, b, 1..band.min(now));
                    self.add(&mut sum, b, a, 1..band.min((now + 1).saturating_sub(band)));
                }
                Pair::Square(a) => self.add_square(&mut sum, a),
            }
        }
        sum.is_started
    }

    /// The pairs of different blocks count twice, and the middle block's square once.
    fn add_square(&self, sum: &mut SpectrumSum<'_>, a: usize) {
        let (now, band) = (self.now, self.level.blocks());
        self.add(sum, a, a, 1..band.min(now.div_ceil(2)));
        if sum.is_started {
            self.transform.plan.double(sum.lines);
        }
        if now.is_multiple_of(2) {
            self.add(sum, a, a, now / 2..band.min(now / 2 + 1));
        }
    }

    /// Adds the given blocks of stream `a`, each times the block of `b` that brings it to `now`.
    fn add(&self, sum: &mut SpectrumSum<'_>, a: usize, b: usize, blocks: Range<usize>) {
        if blocks.is_empty() {
            return;
        }
        let (plan, a, b) = (self.transform.plan, self.spectra_of(a), self.spectra_of(b));
        let at = |index: usize| self.level.slot(index) * plan.lines();
        let pairs = blocks.map(|index| [&a[at(index)..], &b[at(self.now - index)..]]);
        plan.sum_products(sum.lines, pairs, sum.is_started);
        sum.is_started = true;
    }

    /// Both lists of streams ascend.
    fn spectra_of(&self, stream: usize) -> &[Line] {
        let Convolutions { online, known, .. } = self.convolutions;
        let among_known = |_| online.len() + known.partition_point(|&other| other < stream);
        &self.spectra[online.binary_search(&stream).unwrap_or_else(among_known)]
    }
}
