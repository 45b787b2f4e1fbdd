//! The multipliers: one for each generated scheme, and the one that chooses.

use super::by_transform;
use super::multiplier::{Multiplier, with_canonical};
use super::planner::Planner;
use super::region::Region;
use super::scheme::{PreparedScheme, Scheme};
use super::thinned;
use crate::Error;
use crate::algebra::{FastPaths, Operands, Ring, Thresholds, Workspace};
use crate::memory::{self, or_panic};
use crate::operations::{Mode, ProductRange};
use crate::slices::view;
use polymul_macros::dc_mul;

#[dc_mul(graph = "karatsuba", crate = crate)]
mod karatsuba {}

#[dc_mul(graph = "toom3", crate = crate)]
mod toom3 {}

fn imaginary_unit<R: Ring>(ring: &R) -> Option<R::Elem> {
    match ring.fast_paths().integers_modulo() {
        Some(residues) => residues.imaginary_unit(),
        None => ring.root(&ring.int(-1), 2),
    }
}

/// Lends `body` the scheme with its constants prepared, or `None` if the ring lacks one of them.
fn with_prepared<S: Scheme, R: Ring>(
    ring: &R,
    workspace: &mut Workspace<R::Elem>,
    body: impl FnOnce(Option<PreparedScheme<'_, R>>, &mut Workspace<R::Elem>) -> Result<(), Error>,
) -> Result<(), Error> {
    let mut constants = core::mem::take(&mut workspace.constants);
    constants.clear();
    memory::reserve(&mut constants, S::CONSTANTS.len())?;
    let unit = if const { S::IMAGINARY_PARTS.is_empty() } { None } else { imaginary_unit(ring) };
    let prepare = |index: usize| {
        let mut value = ring.literal(&S::CONSTANTS[index])?;
        if let Some(imaginary) = S::IMAGINARY_PARTS.get(index) {
            value = ring.add(&value, &ring.mul(unit.as_ref()?, &ring.literal(imaginary)?));
        }
        Some(ring.fast_paths().prepare(value))
    };
    constants.extend((0..S::CONSTANTS.len()).map_while(prepare));
    let is_complete = constants.len() == S::CONSTANTS.len();
    let result = body(is_complete.then(|| PreparedScheme::new::<S>(ring, &constants)), workspace);
    workspace.constants = constants;
    result
}

impl<S: Scheme> Multiplier for S {
    fn mul_range_into<R: Ring>(
        &self,
        ring: &R,
        out: &mut [R::Elem],
        a: &[R::Elem],
        b: &[R::Elem],
        lo: usize,
        workspace: &mut Workspace<R::Elem>,
    ) {
        let hi = lo.saturating_add(out.len());
        let product = ProductRange::of(view(a, 0, hi), view(b, 0, hi), lo);
        or_panic(with_canonical(ring, product, workspace, |product, workspace| {
            self.compute(ring, out, product, Mode::Set, workspace)
        }));
    }

    fn compute<R: Ring>(
        &self,
        ring: &R,
        out: &mut [R::Elem],
        product: ProductRange<'_, R::Elem>,
        mode: Mode,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        let Some(region) = Region::trim(ring, out, product, mode) else { return Ok(()) };
        if region.thickness() < self.base_len(ring) {
            ring.fast_paths().schoolbook(region.out, region.product, mode);
            return Ok(());
        }
        with_prepared::<S, R>(ring, workspace, |scheme, workspace| {
            let scheme = match scheme {
                Some(scheme) => scheme,
                None if const { S::CONSTANTS.is_empty() } => return Ok(()),
                // Karatsuba's scheme has no constants, so it is right in every ring.
                None => {
                    let mut scheme = PreparedScheme::new::<karatsuba::Kernel>(ring, &[]);
                    if let Some(threshold) = S::THRESHOLD {
                        (scheme.threshold, scheme.short_threshold) = (threshold, threshold);
                    }
                    scheme
                }
            };
            Planner { ring, scheme: &scheme }.multiply(region.out, region.product, mode, workspace)
        })
    }

    fn base_len<R: Ring>(&self, ring: &R) -> usize {
        PreparedScheme::new::<S>(ring, &[]).threshold
    }
}

/// The [`Multiplier`] that picks the fastest algorithm for the ring and the lengths; in floats, the
/// accurate one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Fastest;

impl Multiplier for Fastest {
    const ALLOWS_TRANSFORMS: bool = true;

    #[inline]
    fn mul_range_into<R: Ring>(
        &self,
        ring: &R,
        out: &mut [R::Elem],
        a: &[R::Elem],
        b: &[R::Elem],
        lo: usize,
        workspace: &mut Workspace<R::Elem>,
    ) {
        or_panic(dispatch(
            ring.fast_paths(),
            out,
            ProductRange::of(a, b, lo),
            Operands::Unchecked,
            Mode::Set,
            workspace,
        ));
    }

    #[inline]
    fn square_into<R: Ring>(
        &self,
        ring: &R,
        out: &mut [R::Elem],
        a: &[R::Elem],
        workspace: &mut Workspace<R::Elem>,
    ) {
        or_panic(dispatch(
            ring.fast_paths(),
            out,
            ProductRange::square(a, 0),
            Operands::Unchecked,
            Mode::Set,
            workspace,
        ));
    }

    #[inline]
    fn compute<R: Ring>(
        &self,
        ring: &R,
        out: &mut [R::Elem],
        product: ProductRange<'_, R::Elem>,
        mode: Mode,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<(), Error> {
        dispatch(ring.fast_paths(), out, product, Operands::Canonical, mode, workspace)
    }
}

/// The constant test keeps the generic code out of crates that use only precompiled rings.
#[inline]
fn dispatch<'a, R: Ring + 'a, F: FastPaths<'a, R>>(
    fast_paths: F,
    out: &mut [R::Elem],
    product: ProductRange<'_, R::Elem>,
    operands: Operands,
    mode: Mode,
    workspace: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    if const { F::HAS_OWN_PRODUCT } {
        fast_paths.product(out, product, operands, mode, workspace)
    } else {
        choose_and_multiply(fast_paths.ring(), out, product, operands, mode, workspace)
    }
}

/// The base case is reached without a further call, since most products of a short computation end there.
#[inline(always)]
pub fn choose_and_multiply<R: Ring>(
    ring: &R,
    out: &mut [R::Elem],
    product: ProductRange<'_, R::Elem>,
    operands: Operands,
    mode: Mode,
    workspace: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    let Some(region) = Region::trim(ring, out, product, mode) else { return Ok(()) };
    let (fast_paths, ProductRange { a, b, .. }) = (ring.fast_paths(), region.product);
    let Thresholds { karatsuba, transform, .. } = fast_paths.thresholds();
    let is_ready = || {
        operands == Operands::Canonical
            || (fast_paths.suits_base_case(a)
                && (region.is_square() || fast_paths.suits_base_case(b)))
    };
    if region.thickness() < karatsuba.min(transform / 2)
        && !thinned::may_apply(ring, &region)
        && is_ready()
    {
        fast_paths.schoolbook(region.out, region.product, mode);
        return Ok(());
    }
    choose_past_base_case(ring, region, operands, mode, workspace)
}

#[inline(never)]
fn choose_past_base_case<R: Ring>(
    ring: &R,
    region: Region<'_, R::Elem>,
    operands: Operands,
    mode: Mode,
    workspace: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    match thinned::progressions(ring, &region) {
        Some(progressions) => thinned::multiply(
            ring,
            region,
            progressions,
            mode,
            workspace,
            |out, product, workspace| {
                choose_for_dense(ring, out, product, operands, Mode::Set, workspace)
            },
        ),
        None => choose_for_region(ring, region, operands, mode, workspace),
    }
}

#[inline(never)]
fn choose_for_dense<R: Ring>(
    ring: &R,
    out: &mut [R::Elem],
    product: ProductRange<'_, R::Elem>,
    operands: Operands,
    mode: Mode,
    workspace: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    let region = Region::trim(ring, out, product, mode);
    region.map_or(Ok(()), |region| choose_for_region(ring, region, operands, mode, workspace))
}

fn choose_for_region<R: Ring>(
    ring: &R,
    mut region: Region<'_, R::Elem>,
    operands: Operands,
    mode: Mode,
    workspace: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    let threshold = ring.fast_paths().thresholds().transform;
    if region.thickness() >= threshold / 2 {
        if let Some(inner) = by_transform::within_shorter_period(&region) {
            let (low, rest) = region.out.split_at_mut(inner.start);
            let (middle, high) = rest.split_at_mut(inner.len());
            for (out, skip) in [(low, 0), (middle, inner.start), (high, inner.end)] {
                let part = ProductRange { lo: region.product.lo + skip, ..region.product };
                choose_for_dense(ring, out, part, operands, mode, workspace)?;
            }
            return Ok(());
        } else if by_transform::multiply(ring, &mut region, threshold, mode, workspace)? {
            return Ok(());
        }
    }
    match operands {
        Operands::Canonical => by_schemes(ring, region, mode, workspace),
        Operands::Unchecked => {
            with_canonical(ring, region.product, workspace, |product, workspace| {
                by_schemes(ring, Region { out: region.out, product }, mode, workspace)
            })
        }
    }
}

#[inline]
fn by_schemes<R: Ring>(
    ring: &R,
    region: Region<'_, R::Elem>,
    mode: Mode,
    workspace: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    let (thresholds, thickness) = (ring.fast_paths().thresholds(), region.thickness());
    if thickness < thresholds.karatsuba {
        ring.fast_paths().schoolbook(region.out, region.product, mode);
        return Ok(());
    }
    let karatsuba = PreparedScheme::new::<karatsuba::Kernel>(ring, &[]);
    let mut multiply = |scheme: &PreparedScheme<'_, R>, workspace: &mut _| {
        Planner { ring, scheme }.multiply(region.out, region.product, mode, workspace)
    };
    if thickness < thresholds.toom {
        return multiply(&karatsuba, workspace);
    }
    with_prepared::<toom3::Kernel, R>(ring, workspace, |toom, workspace| match toom {
        Some(toom) => multiply(&toom.above(&karatsuba, thresholds.toom), workspace),
        None => multiply(&karatsuba, workspace),
    })
}
