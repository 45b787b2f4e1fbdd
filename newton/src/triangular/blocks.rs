//! The walk over the blocks of a system.
//!
//! The unknown series satisfy `sum(known[p] * unknown[p]) = residual`. The caller solves for one
//! block from that block's residual; this module takes each finished block's products out of the
//! later residuals. With a transform, each block is transformed once and all its products are
//! pointwise, so a quotient costs five transforms of twice its length: 5/3 of a product. Without
//! one it halves the range recursively, with a middle product between the halves (Hanrot, Quercia
//! and Zimmermann's direct division), down to a block or to a march.

use super::sparse::Support;
use crate::poly_ring::PolyRing;
use polymul_core::__private::march::BLOCK;
use polymul_core::__private::{FastPaths, Line, Mode, ProductRange, Times, Transform, view};
use polymul_core::{Error, Multiplier, Ring, Workspace};

/// With a transform there are at most this many blocks. More would make the pointwise products,
/// whose number is quadratic, outweigh what the shorter transforms save.
const MAX_BLOCKS: usize = 16;

/// Without a transform, a block that is solved by short products has at most this many terms.
pub const MAX_DIRECT_BLOCK: usize = 64;

/// The most known series in one system.
const MAX_PAIRS: usize = 2;

pub struct Blocks<'a, R: Ring, K> {
    pub polys: PolyRing<'a, R, K>,
    /// No block is longer.
    pub len: usize,
    pub transform: Option<Transform<'a, R::Elem>>,
    /// If a march solves many blocks at a time, the most terms of one.
    pub marched: Option<usize>,
}

/// One block's part of a system.
pub struct Block<'a, E, const P: usize> {
    pub offset: usize,
    pub residual: &'a [E],
    pub unknown: [&'a mut [E]; P],
}

impl<E: Clone, const P: usize> Block<'_, E, P> {
    /// Sets the unknowns to the first terms of `solution`.
    pub fn copy_from(self, solution: [&[E]; P]) {
        for (out, given) in self.unknown.into_iter().zip(solution) {
            out.clone_from_slice(&given[..out.len()]);
        }
    }
}

/// A series that multiplies every block, with its spectrum if there is a transform.
pub struct Factor<'a, E> {
    terms: &'a [E],
    spectrum: &'a [Line],
}

impl<'a, E> Factor<'a, E> {
    /// A factor for blocks that have no transform.
    pub fn untransformed(terms: &'a [E]) -> Self {
        Self { terms, spectrum: &[] }
    }
}

impl<'a, R: Ring, K: Multiplier> Blocks<'a, R, K> {
    pub fn untransformed(polys: PolyRing<'a, R, K>, len: usize) -> Self {
        Self { polys, len, transform: None, marched: None }
    }

    /// Blocks that are solved by short products, for a system of `total` terms.
    #[inline(always)]
    pub fn for_products(polys: PolyRing<'a, R, K>, total: usize) -> Result<Self, Error> {
        let shortest = (polys.ring.fast_paths().thresholds().transform / 3)
            .clamp(polymul_core::__private::Plan::MIN_LEN / 2, total.max(64));
        let len = total.div_ceil(MAX_BLOCKS).max(shortest).next_power_of_two();
        let longest_march = polys.longest_march();
        let worthwhile = K::ALLOWS_TRANSFORMS && 2 * total > 5 * len && total > longest_march;
        if worthwhile
            && let Some(transform) = Transform::new(polys.ring, 2 * len, MAX_PAIRS * (total + len))?
        {
            return Ok(Self { polys, len, transform: Some(transform), marched: None });
        } else if total > BLOCK && longest_march >= 2 * BLOCK {
            return Ok(Self { marched: Some(longest_march), ..Self::untransformed(polys, BLOCK) });
        }
        // An extension's products go through a transform that cannot be shared, and each halving costs one of them.
        let is_quasi_linear =
            K::ALLOWS_TRANSFORMS && total / 4 > polys.ring.fast_paths().thresholds().transform;
        let (mut len, longest) = (first_half(total), if is_quasi_linear { total / 3 } else { 0 });
        while len > MAX_DIRECT_BLOCK.max(longest) {
            len = first_half(len);
        }
        Ok(Self::untransformed(polys, len))
    }

    /// Whether a block is so much shorter than the system that doubling would cost more than these blocks.
    pub fn are_many(&self) -> bool {
        self.transform.is_some() || self.marched.is_some()
    }

    /// Blocks that are solved term by term, which needs no inverse series and cancels nothing.
    pub fn for_recurrence(polys: PolyRing<'a, R, K>) -> Self {
        let len = (polys.kernel.base_len(polys.ring) - 1).clamp(1, Support::<()>::MAX_TERMS);
        Self::untransformed(polys, len)
    }

    /// Whether blocks are better solved term by term: in floats, and in rings with short base cases.
    pub fn prefers_recurrence(polys: PolyRing<'a, R, K>) -> bool {
        !polys.ring.is_exact()
            || (polys.ring.fast_paths().embedding().is_none()
                && polys.kernel.base_len(polys.ring) <= Support::<()>::MAX_TERMS)
    }

    /// Lends `body` the first block of each series, ready for `multiply`.
    pub fn with_factors<const N: usize>(
        &self,
        series: [&[R::Elem]; N],
        workspace: &mut Workspace<R::Elem>,
        body: impl FnOnce([Factor<'_, R::Elem>; N], &mut Workspace<R::Elem>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let blocks = series.map(|series| view(series, 0, self.len));
        let Some(transform) = self.transform else {
            return body(blocks.map(Factor::untransformed), workspace);
        };
        workspace.with_lines([transform.plan.lines(); N], |mut spectra, workspace| {
            for (spectrum, terms) in spectra.iter_mut().zip(blocks) {
                transform.forward(spectrum, terms)?;
            }
            body(
                core::array::from_fn(|at| Factor { terms: blocks[at], spectrum: spectra[at] }),
                workspace,
            )
        })
    }

    /// The short product of a factor and one block.
    pub fn multiply(
        &self,
        out: &mut [R::Elem],
        factor: &Factor<'_, R::Elem>,
        block: &[R::Elem],
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let Some(transform) = self.transform.filter(|_| 2 * out.len() > self.len) else {
            return self.polys.multiply(
                out,
                ProductRange::of(factor.terms, block, 0),
                Mode::Set,
                workspace,
            );
        };
        workspace.with_lines([transform.plan.lines()], |[spectrum], _| {
            transform.forward(spectrum, block)?;
            transform.backward(spectrum, Times::Other(factor.spectrum), 0, out, Mode::Set)
        })
    }

    /// Finds the unknowns, which are as long as `residual`, with `solve_block` for each block.
    pub fn solve<const P: usize>(
        &self,
        known: [&[R::Elem]; P],
        unknown: [&mut [R::Elem]; P],
        residual: &mut [R::Elem],
        workspace: &mut Workspace<R::Elem>,
        solve_block: &mut impl FnMut(
            Block<'_, R::Elem, P>,
            &mut Workspace<R::Elem>,
        ) -> Result<(), Error>,
    ) -> Result<(), Error> {
        const { assert!(P <= MAX_PAIRS) };
        let total = residual.len();
        let mut system =
            System { known: known.map(|known| view(known, 0, total)), unknown, residual };
        match self.transform {
            Some(transform) => self.by_transform(transform, &mut system, workspace, solve_block),
            None => self.by_halves(&mut system, 0..total, workspace, solve_block),
        }
    }

    fn by_halves<const P: usize>(
        &self,
        system: &mut System<'_, R::Elem, P>,
        range: core::ops::Range<usize>,
        workspace: &mut Workspace<R::Elem>,
        solve_block: &mut impl FnMut(
            Block<'_, R::Elem, P>,
            &mut Workspace<R::Elem>,
        ) -> Result<(), Error>,
    ) -> Result<(), Error> {
        if range.len() <= self.marched.unwrap_or(self.len) {
            return solve_block(system.block(range), workspace);
        }
        let half =
            if self.len < VECTOR { range.len().div_ceil(2) } else { first_half(range.len()) };
        let middle = range.start + half;
        self.by_halves(system, range.start..middle, workspace, solve_block)?;
        for (known, unknown) in system.known.iter().zip(&system.unknown) {
            let product = ProductRange::of(known, &unknown[range.start..middle], half);
            self.polys.multiply(
                &mut system.residual[middle..range.end],
                product,
                Mode::Sub,
                workspace,
            )?;
        }
        self.by_halves(system, middle..range.end, workspace, solve_block)
    }

    /// Window j of a known series is its blocks j and j + 1. Its cyclic product with an unknown block
    /// has, in the upper half, all that the block gives to the one j + 1 places later.
    fn by_transform<const P: usize>(
        &self,
        transform: Transform<'_, R::Elem>,
        system: &mut System<'_, R::Elem, P>,
        workspace: &mut Workspace<R::Elem>,
        solve_block: &mut impl FnMut(
            Block<'_, R::Elem, P>,
            &mut Workspace<R::Elem>,
        ) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (len, total, lines) = (self.len, system.residual.len(), transform.plan.lines());
        let earlier = total.div_ceil(len) - 1;
        // A known series of a few terms reaches only the start of the next block, and is not transformed.
        let windows = system.known.map(|known| {
            if known.len() <= len / 4 { 0 } else { known.len().div_ceil(len).min(earlier) }
        });
        let sizes = windows.map(|count| 2 * count * lines);
        workspace.with_lines(sizes, |spectra, workspace| {
            let mut spectra = spectra.map(|spectra| spectra.split_at_mut(spectra.len() / 2));
            for (index, start) in (0..total).step_by(len).enumerate() {
                let range = start..total.min(start + len);
                for p in (0..P).filter(|_| index > 0) {
                    let (previous, (known, unknown)) =
                        (&system.unknown[p][start - len..start], &mut spectra[p]);
                    if windows[p] == 0 {
                        self.polys.multiply(
                            &mut system.residual[range.clone()],
                            ProductRange::of(system.known[p], previous, len),
                            Mode::Sub,
                            workspace,
                        )?;
                        continue;
                    }
                    transform
                        .forward(&mut unknown[(index - 1) % windows[p] * lines..], previous)?;
                    if index <= windows[p] {
                        transform.forward(
                            &mut known[(index - 1) * lines..],
                            view(system.known[p], start - len, 2 * len),
                        )?;
                    }
                }
                if index > 0 && windows != [0; P] {
                    let pairs =
                        spectra.iter().zip(windows).flat_map(|((known, unknown), count)| {
                            (0..count.min(index)).map(move |window| {
                                [
                                    &known[window * lines..],
                                    &unknown[(index - 1 - window) % count * lines..],
                                ]
                            })
                        });
                    let residual = &mut system.residual[range.clone()];
                    workspace.with_lines([lines], |[sum], _| {
                        transform.plan.sum_products(sum, pairs, false);
                        transform.backward(sum, Times::One, len, residual, Mode::Sub)
                    })?;
                }
                solve_block(system.block(range), workspace)?;
            }
            Ok(())
        })
    }
}

struct System<'a, E, const P: usize> {
    known: [&'a [E]; P],
    unknown: [&'a mut [E]; P],
    residual: &'a mut [E],
}

impl<E, const P: usize> System<'_, E, P> {
    fn block(&mut self, range: core::ops::Range<usize>) -> Block<'_, E, P> {
        let unknown = self.unknown.each_mut().map(|unknown| &mut unknown[range.clone()]);
        Block { offset: range.start, residual: &self.residual[range], unknown }
    }
}

/// The lanes of the widest vector.
const VECTOR: usize = 8;

/// About half of `len`, in whole vectors if it is long enough.
fn first_half(len: usize) -> usize {
    if len > 2 * VECTOR { len.div_ceil(2).next_multiple_of(VECTOR) } else { len.div_ceil(2) }
}
