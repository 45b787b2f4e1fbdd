//! Computes any range of any product with a scheme's four routines.
//!
//! A region that nearly fills a square, a triangle or a parallelogram goes to the plain, short or
//! transposed routine. Any other is split, and the splits are those of Ding's variants: a quarter
//! product becomes a middle and a short one, a long-short product a plain and a short one, and a
//! lopsided product a row of balanced ones.

use super::region::Region;
use super::scheme::{PreparedScheme, Routine};
use crate::Error;
use crate::algebra::{FastPaths, Ring, Workspace};
use crate::operations::{Mode, ProductRange};

/// A short product of n terms costs about as much as a plain one of this fraction of n.
const SHORT_AS_PLAIN: f64 = 0.74;

/// A routine is used on a region that fills this much of the square of equal cost. A quarter
/// product, which fills 0.68 as a short product, is better split.
const WELL_FILLED: f64 = 0.72;

#[derive(Clone, Copy, PartialEq)]
enum Cover {
    Plain,
    Middle,
    Short,
    ReverseShort,
}

pub struct Planner<'a, R: Ring> {
    pub ring: &'a R,
    pub scheme: &'a PreparedScheme<'a, R>,
}

impl<R: Ring> Planner<'_, R> {
    pub fn multiply(
        &self,
        out: &mut [R::Elem],
        product: ProductRange<'_, R::Elem>,
        mode: Mode,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let Some(region) = Region::trim(self.ring, out, product, mode) else { return Ok(()) };
        if region.thickness() < self.scheme.base_len() {
            self.ring.fast_paths().schoolbook(region.out, region.product, mode);
            Ok(())
        } else if region.is_square() {
            self.square(region, mode, workspace)
        } else {
            self.general(region, mode, workspace)
        }
    }

    fn general(
        &self,
        region: Region<'_, R::Elem>,
        mode: Mode,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let ProductRange { a, b, lo, .. } = region.product;
        let width = region.out.len();
        let covers = [
            (Cover::Plain, b.len() as f64),
            (Cover::Middle, a.len().max(width) as f64),
            (Cover::Short, SHORT_AS_PLAIN * region.hi() as f64),
            (Cover::ReverseShort, SHORT_AS_PLAIN * (region.product.total() - lo) as f64),
        ];
        let (cover, side) = covers
            .into_iter()
            .fold(covers[0], |best, next| if next.1 < best.1 { next } else { best });
        // Splitting near the middle keeps the recursion shallow.
        let split = |len: usize, unit: usize| unit * (len / unit / 2).max(1);

        if region.area() >= WELL_FILLED * side * side || (width >= a.len() && b.len() == a.len()) {
            self.cover(cover, region, mode, workspace)
        } else if width >= a.len() && 2 * lo >= a.len() && width > a.len() {
            let (first, second) = region.out.split_at_mut(split(width, a.len()));
            self.multiply(second, ProductRange::of(a, b, lo + first.len()), mode, workspace)?;
            self.multiply(first, region.product, mode, workspace)
        } else {
            let (cut, other, at) = if width < a.len() {
                (a, b, split(a.len(), width))
            } else {
                (b, a, split(b.len(), a.len()))
            };
            self.multiply(region.out, ProductRange::of(&cut[..at], other, lo), mode, workspace)?;
            let later = &mut region.out[at.saturating_sub(lo)..];
            self.multiply(
                later,
                ProductRange::of(&cut[at..], other, lo.saturating_sub(at)),
                mode.continued(),
                workspace,
            )
        }
    }

    fn cover(
        &self,
        cover: Cover,
        region: Region<'_, R::Elem>,
        mode: Mode,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let (ring, ProductRange { a, b, lo, .. }) = (self.ring, region.product);
        match cover {
            Cover::Plain if a.len() == b.len() => {
                self.run(Routine::Plain, region.out, [a, b], lo, mode, workspace)
            }
            Cover::Plain => workspace.with(ring, [b.len()], |[padded], workspace| {
                ring.fast_paths().update(padded, a, Mode::Set);
                self.run(Routine::Plain, region.out, [padded, b], lo, mode, workspace)
            }),
            Cover::Short => self.run(Routine::Short, region.out, [a, b], lo, mode, workspace),
            Cover::ReverseShort => {
                self.reversed(region, mode, workspace, |out, product, workspace| {
                    self.run(
                        Routine::Short,
                        out,
                        [product.a, product.b],
                        product.lo,
                        Mode::Set,
                        workspace,
                    )
                })
            }
            Cover::Middle => {
                let delay = a.len() - 1 - lo;
                let lens =
                    [a.len().max(region.out.len()), if delay == 0 { 0 } else { delay + b.len() }];
                workspace.with(ring, lens, |[reversed, delayed], workspace| {
                    ring.fast_paths().reverse(reversed, a);
                    if delay > 0 {
                        delayed[..delay].fill(ring.zero());
                        delayed[delay..].clone_from_slice(b);
                    }
                    let b = if delay == 0 { b } else { delayed };
                    self.run(Routine::Transposed, region.out, [reversed, b], 0, mode, workspace)
                })
            }
        }
    }

    /// With `a = low + x^s high` and 2s past the range, `a^2` agrees with `low * (low + 2 x^s high)`:
    /// a middle product for the upper half, and the same problem again for the lower (Hanrot,
    /// Quercia and Zimmermann, "The middle product algorithm, I").
    fn square(
        &self,
        region: Region<'_, R::Elem>,
        mode: Mode,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let (ring, ProductRange { a, lo, .. }, above) = (self.ring, region.product, region.above());
        if a.len() < self.scheme.short_base_len() {
            ring.fast_paths().schoolbook(region.out, region.product, mode);
            Ok(())
        } else if 10 * lo.max(above) < 7 * (a.len() - 1) {
            self.run(Routine::Square, region.out, [a, a], lo, mode, workspace)
        } else if lo > above {
            self.reversed(region, mode, workspace, |out, product, workspace| {
                self.multiply(out, product, Mode::Set, workspace)
            })
        } else {
            let half = region.hi().div_ceil(2);
            let (lower, upper) = region.out.split_at_mut(half.saturating_sub(lo));
            workspace.with(ring, [a.len()], |[doubled], workspace| {
                doubled.clone_from_slice(a);
                ring.fast_paths().update(&mut doubled[half..], &a[half..], Mode::Add);
                self.multiply(
                    upper,
                    ProductRange::of(&a[..half], doubled, lo.max(half)),
                    mode,
                    workspace,
                )
            })?;
            self.multiply(lower, region.product, mode, workspace)
        }
    }

    /// Has `compute` set the mirror image of the region, and mirrors the result back.
    fn reversed(
        &self,
        region: Region<'_, R::Elem>,
        mode: Mode,
        workspace: &mut Workspace<R::Elem>,
        compute: impl FnOnce(
            &mut [R::Elem],
            ProductRange<'_, R::Elem>,
            &mut Workspace<R::Elem>,
        ) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (ring, ProductRange { a, b, form, .. }, square) =
            (self.ring, region.product, region.is_square());
        let lens = [a.len(), if square { 0 } else { b.len() }, region.out.len()];
        workspace.with(ring, lens, |[left, right, mirrored], workspace| {
            ring.fast_paths().reverse(left, a);
            ring.fast_paths().reverse(right, b);
            compute(
                mirrored,
                ProductRange {
                    a: left,
                    b: if square { left } else { right },
                    lo: region.above(),
                    form,
                },
                workspace,
            )?;
            if mode == Mode::Set {
                ring.fast_paths().reverse(region.out, mirrored);
            } else {
                mirrored.reverse();
                ring.fast_paths().update(region.out, mirrored, mode);
            }
            Ok(())
        })
    }

    /// Runs a routine, and takes its coefficients from `lo` on.
    fn run(
        &self,
        routine: Routine,
        out: &mut [R::Elem],
        operands: [&[R::Elem]; 2],
        lo: usize,
        mode: Mode,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let size = if routine == Routine::Short { lo + out.len() } else { operands[0].len() };
        let results =
            if matches!(routine, Routine::Plain | Routine::Square) { 2 * size - 1 } else { size };
        let direct = mode == Mode::Set && results == out.len();
        let lens = [if direct { 0 } else { results }, self.scheme.scratch_len(routine, size)];
        workspace.with(self.ring, lens, |[whole, scratch], _| {
            if direct {
                self.scheme.run(self.ring, routine, out, operands, scratch);
            } else {
                self.scheme.run(self.ring, routine, whole, operands, scratch);
                self.ring.fast_paths().update(out, &whole[lo..], mode);
            }
            Ok(())
        })
    }
}
