//! The first level of an online product: term by term within a block, and by strips before it.

use super::levels::NEAR;
use super::pairs::Pair;
use alloc::vec::Vec;
use core::ops::Range;
use polymul_core::__private::{ProductRange, Strip, Sum, view};
use polymul_core::Ring;

/// Adds to `sum` the pairs at `degree` that have a term from the current block; the others are in
/// `Streams::ahead`.
#[inline(always)]
pub fn add_near<R: Ring>(sum: &mut Sum<'_, R>, series: &[Vec<R::Elem>], pair: Pair, degree: usize) {
    let count = (degree % NEAR).min(degree - 1);
    #[inline(always)]
    fn add<R: Ring>(
        sum: &mut Sum<'_, R>,
        first: &[R::Elem],
        second: &[R::Elem],
        degree: usize,
        count: usize,
    ) {
        // The newest term comes last, so that the others need not wait for it.
        for (low, high) in first[1..][..count].iter().rev().zip(&second[degree - count..degree]) {
            sum.add_product(low, high);
        }
    }
    match pair {
        Pair::Known(a, b) => add(sum, &series[a], &series[b], degree, count),
        Pair::Online(a, b) => {
            add(sum, &series[a], &series[b], degree, count);
            if degree >= NEAR {
                add(sum, &series[b], &series[a], degree, count);
            }
        }
        Pair::Square(a) => {
            let (mut half, terms, is_first) = (sum.another(), &series[a], degree < NEAR);
            add(&mut half, terms, terms, degree, if is_first { count / 2 } else { count });
            half.double();
            if is_first && degree.is_multiple_of(2) {
                half.add_product(&terms[degree / 2], &terms[degree / 2]);
            }
            sum.add_sum(&half);
        }
    }
}

/// The first level's pairs for the block from `start` on: those with a term below `high`, and none from
/// the block itself.
#[inline]
pub fn strips<E>(
    high: usize,
    start: usize,
    pair: Pair,
    series: &[Vec<E>],
) -> impl Iterator<Item = Strip<'_, E>> {
    let strip = |a: usize, rows: Range<usize>, b: usize, from: usize, doubled: bool| {
        let (a, b) =
            (view(&series[a], rows.start, rows.len()), view(&series[b][..start], from, usize::MAX));
        (!a.is_empty() && !b.is_empty())
            .then(|| Strip { product: ProductRange::of(a, b, start - rows.start - from), doubled })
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
