//! Sums of products of series whose terms arrive one at a time.
//!
//! The convolver gives, at degree i, the sum over the pairs of degrees that add up to i and are both
//! positive. That needs only terms below i; its callers add the two pairs with a constant term.

use super::levels::{Level, Levels, NEAR, levels};
use crate::steps::Algebra;
use alloc::vec::Vec;
use core::ops::Range;
use polymul_core::__private::{Line, Mode, Product, Streams, Strip, Sum, Times, Transform, view};
use polymul_core::{Multiplier, Ring, Workspace};

/// Two series to be multiplied, by their indices among the streams.
#[derive(Clone, Copy, Debug)]
pub enum Pair {
    /// Both arrive term by term.
    Online(usize, usize),
    /// One series, squared. It is the only pair of its convolution.
    Square(usize),
    /// The first is there from the start, with at least `NEAR` terms or all that are asked for.
    Known(usize, usize),
}

/// A set of convolutions that advance together.
#[derive(Clone, Copy, Debug)]
pub struct Convolutions {
    /// The products that each convolution sums. They share its reduction and its inverse transforms.
    pub sums: &'static [&'static [Pair]],
    /// The streams that arrive term by term and are in some pair.
    pub online: &'static [usize],
    /// The streams that are there from the start and are in some pair.
    pub known: &'static [usize],
}

pub struct Convolver<'a, R: Ring, K> {
    algebra: Algebra<'a, R, K>,
    convolutions: Convolutions,
    levels: Levels<'a, R::Elem>,
    limit: usize,
}

/// Empties the first `count` arrays, keeping their memory.
pub fn reset<T>(arrays: &mut Vec<Vec<T>>, count: usize) {
    if arrays.len() < count {
        arrays.resize_with(count, Vec::new);
    }
    arrays[..count].iter_mut().for_each(Vec::clear);
}

/// Adds to `sum` the pairs at `degree` that have a term from the current block; the others are in
/// `Streams::ahead`.
#[inline(always)]
pub fn add_near<R: Ring>(
    ring: &R,
    sum: &mut Sum<R::Elem>,
    series: &[Vec<R::Elem>],
    pair: Pair,
    degree: usize,
) {
    let count = (degree % NEAR).min(degree - 1);
    #[inline(always)]
    fn add<R: Ring>(
        ring: &R,
        sum: &mut Sum<R::Elem>,
        first: &[R::Elem],
        second: &[R::Elem],
        degree: usize,
        count: usize,
    ) {
        // The newest term comes last, so that the others need not wait for it.
        for (low, high) in first[1..][..count].iter().rev().zip(&second[degree - count..degree]) {
            ring.add_product(sum, low, high);
        }
    }
    match pair {
        Pair::Known(a, b) => add(ring, sum, &series[a], &series[b], degree, count),
        Pair::Online(a, b) => {
            add(ring, sum, &series[a], &series[b], degree, count);
            if degree >= NEAR {
                add(ring, sum, &series[b], &series[a], degree, count);
            }
        }
        Pair::Square(a) => {
            let mut half = ring.start_sum(ring.zero());
            add(ring, &mut half, &series[a], &series[a], degree, count);
            ring.add_sum(sum, &half);
            if degree >= NEAR {
                ring.add_sum(sum, &half);
            }
        }
    }
}

/// The first level's pairs for the block from `start` on: those with a term below `high`, and none from
/// the block itself.
#[inline]
fn strips<E>(
    high: usize,
    start: usize,
    pair: Pair,
    series: &[Vec<E>],
) -> impl Iterator<Item = Strip<'_, E>> {
    let strip = |a: usize, rows: Range<usize>, b: usize, from: usize, doubled: bool| {
        let (a, b) =
            (view(&series[a], rows.start, rows.len()), view(&series[b][..start], from, usize::MAX));
        (!a.is_empty() && !b.is_empty())
            .then(|| Strip { product: Product::of(a, b, start - rows.start - from), doubled })
    };
    let half = start / 2;
    match pair {
        Pair::Known(a, b) => [strip(a, 1..high.min(start + NEAR), b, 1, false), None],
        Pair::Online(a, b) => {
            [strip(a, 1..high.min(start), b, 1, false), strip(b, 1..high, a, high, false)]
        }
        // A term below `half` meets only later ones, so its pairs come twice. The rest is a small triangle.
        Pair::Square(a) => [
            strip(a, 1..high.min(half), a, 1, true),
            strip(a, half..if half < high { start.min(half + NEAR) } else { half }, a, half, false),
        ],
    }
    .into_iter()
    .flatten()
}

impl<'a, R: Ring, K: Multiplier> Convolver<'a, R, K> {
    /// For degrees below `limit`.
    pub fn new(
        algebra: Algebra<'a, R, K>,
        convolutions: Convolutions,
        limit: usize,
        streams: &mut Streams<R::Elem>,
    ) -> Self {
        let pairs = convolutions.sums.iter().map(|pairs| pairs.len()).max();
        let levels = pairs.map_or_else(Levels::new, |pairs| levels(algebra, limit, pairs));
        reset(&mut streams.ahead, convolutions.sums.len());
        for ahead in &mut streams.ahead[..convolutions.sums.len()] {
            ahead.resize(NEAR.min(limit), algebra.ring.zero());
        }
        reset(
            &mut streams.spectra,
            levels.len() * (convolutions.online.len() + convolutions.known.len()),
        );
        Self { algebra, convolutions, levels, limit }
    }

    /// Call this before each positive degree, with all earlier terms in their streams.
    #[inline]
    pub fn prepare(
        &self,
        degree: usize,
        streams: &mut Streams<R::Elem>,
        workspace: &mut Workspace<R::Elem>,
    ) {
        if degree.is_multiple_of(NEAR) {
            self.start_block(degree, streams, workspace);
        }
    }

    #[inline(never)]
    fn start_block(
        &self,
        start: usize,
        streams: &mut Streams<R::Elem>,
        workspace: &mut Workspace<R::Elem>,
    ) {
        let Streams { series, ahead, spectra } = streams;
        let operands = self.convolutions.online.len() + self.convolutions.known.len();
        for (index, level) in
            self.levels.iter().enumerate().take_while(|(_, level)| start & (level.block - 1) == 0)
        {
            let spectra = &mut spectra[index * operands..][..operands];
            if let Some(transform) = level.transform {
                self.transform_blocks(level, transform, start / level.block, series, spectra);
            }
            let len = if level.transform.is_some() { 2 * level.block - 1 } else { level.block };
            let end = self.limit.min(start + len);
            for (pairs, ahead) in self.convolutions.sums.iter().zip(&mut *ahead) {
                if ahead.len() < end {
                    ahead.resize(end, self.algebra.ring.zero());
                }
                let out = &mut ahead[start..end];
                match level.transform {
                    Some(transform) => {
                        workspace.with_lines([transform.plan.lines()], |[sum], _| {
                            if self.sum_blocks(
                                level,
                                transform,
                                start / level.block,
                                pairs,
                                series,
                                spectra,
                                sum,
                            ) {
                                transform.backward(sum, Times::One, 0, out, Mode::Add);
                            }
                        })
                    }
                    None if index == 0 => {
                        let strips = pairs
                            .iter()
                            .flat_map(|&pair| strips(level.band.end, start, pair, series));
                        self.algebra.ring.add_strips(out, strips);
                    }
                    None => pairs.iter().for_each(|&pair| {
                        self.by_middle_products(&level.band, start, pair, series, out, workspace)
                    }),
                }
            }
        }
    }

    fn by_middle_products(
        &self,
        band: &Range<usize>,
        start: usize,
        pair: Pair,
        series: &[Vec<R::Elem>],
        out: &mut [R::Elem],
        workspace: &mut Workspace<R::Elem>,
    ) {
        let (algebra, Range { start: low, end: high }) = (self.algebra, band.clone());
        let part = |stream: usize, from: usize, to: usize| {
            view(&series[stream], from, to.saturating_sub(from))
        };
        // The band of one series against the other's terms from `from` on.
        let mut add = |banded: &[R::Elem], other: usize, from: usize| {
            if start > from {
                algebra.multiply(
                    out,
                    Product::of(banded, part(other, from, start), start - low - from),
                    Mode::Add,
                    workspace,
                );
            }
        };
        match pair {
            Pair::Known(a, b) if low == start => {
                // The first results of a level start one degree into its block.
                algebra.multiply(
                    &mut out[1..],
                    Product::of(part(a, low, high), part(b, 1, start), 0),
                    Mode::Add,
                    workspace,
                );
            }
            Pair::Known(a, b) => add(part(a, low, high), b, 1),
            Pair::Online(a, b) => {
                add(part(a, low, high.min(start)), b, low);
                add(part(b, low, high), a, high);
            }
            Pair::Square(a) if start > low => {
                let banded = part(a, low, high.min(start));
                algebra.multiply(
                    out,
                    Product::square(banded, start - 2 * low),
                    Mode::Add,
                    workspace,
                );
                if start > high {
                    workspace.with(algebra.ring, [out.len()], |[cross], workspace| {
                        algebra.multiply(
                            cross,
                            Product::of(banded, part(a, high, start), start - low - high),
                            Mode::Set,
                            workspace,
                        );
                        algebra.ring.update(out, cross, Mode::Add);
                        algebra.ring.update(out, cross, Mode::Add);
                    });
                }
            }
            Pair::Square(_) => {}
        }
    }

    /// Transforms the blocks that are first needed when block number `now` of the results starts.
    fn transform_blocks(
        &self,
        level: &Level<'_, R::Elem>,
        transform: Transform<'_, R::Elem>,
        now: usize,
        series: &[Vec<R::Elem>],
        spectra: &mut [Vec<Line>],
    ) {
        let Convolutions { sums, online, known } = self.convolutions;
        let (block, lines) = (level.block, transform.plan.lines());
        let beside_known = |stream: usize| {
            sums.iter()
                .copied()
                .flatten()
                .any(|pair| matches!(*pair, Pair::Known(_, other) if other == stream))
        };
        let wanted =
            online.iter().map(|&stream| (stream, now - 1, now > 1 || beside_known(stream)));
        let wanted = wanted.chain(known.iter().map(|&stream| {
            (stream, now, now < level.blocks() && now * block < series[stream].len())
        }));
        for ((stream, index, wanted), spectra) in wanted.zip(spectra) {
            if wanted {
                let at = level.slot(index) * lines;
                if spectra.len() < at + lines {
                    spectra.resize(at + lines, Line::default());
                }
                // The constant term is left out.
                let delay = usize::from(index == 0);
                transform.forward_delayed(
                    &mut spectra[at..],
                    delay,
                    view(&series[stream], index * block + delay, block - delay),
                );
            }
        }
    }

    /// Sums the products of the blocks whose numbers add up to `now`; false if there are none.
    #[expect(
        clippy::too_many_arguments,
        reason = "one private call, which unpacks the streams for it"
    )]
    fn sum_blocks(
        &self,
        level: &Level<'_, R::Elem>,
        transform: Transform<'_, R::Elem>,
        now: usize,
        pairs: &[Pair],
        series: &[Vec<R::Elem>],
        spectra: &[Vec<Line>],
        sum: &mut [Line],
    ) -> bool {
        let (plan, blocks, Convolutions { online, known, .. }) =
            (transform.plan, level.blocks(), self.convolutions);
        let lines = plan.lines();
        let spectra_of = |stream: usize| {
            &spectra
                [online.iter().chain(known).position(|&other| other == stream).unwrap_or_default()]
        };
        let mut started = false;
        let mut add = |sum: &mut [Line], a: usize, b: usize, indices: Range<usize>| {
            if !indices.is_empty() {
                let (a, b) = (spectra_of(a), spectra_of(b));
                plan.sum_products(
                    sum,
                    indices.map(|index| {
                        [&a[level.slot(index) * lines..], &b[level.slot(now - index) * lines..]]
                    }),
                    started,
                );
                started = true;
            }
        };
        for &pair in pairs {
            match pair {
                Pair::Known(a, b) => add(
                    sum,
                    a,
                    b,
                    1..blocks.min(now + 1).min(series[a].len().div_ceil(level.block)),
                ),
                Pair::Online(a, b) => {
                    add(sum, a, b, 1..blocks.min(now));
                    add(sum, b, a, 1..blocks.min((now + 1).saturating_sub(blocks)));
                }
                Pair::Square(a) => {
                    add(sum, a, a, 1..blocks.min(now.div_ceil(2)));
                    if now > 2 {
                        plan.double(sum);
                    }
                    if now.is_multiple_of(2) {
                        add(sum, a, a, now / 2..blocks.min(now / 2 + 1));
                    }
                }
            }
        }
        started
    }
}

impl<E> Level<'_, E> {
    /// The band's end, in blocks.
    fn blocks(&self) -> usize {
        self.band.end.div_ceil(self.block)
    }

    /// Where a block's spectrum is kept: those of the band for good, and later ones in a ring, for as
    /// long as they can meet a block of the band.
    fn slot(&self, index: usize) -> usize {
        let blocks = self.blocks();
        if index < blocks { index } else { blocks + index % blocks }
    }
}
