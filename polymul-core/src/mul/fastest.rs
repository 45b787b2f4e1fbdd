//! The multipliers: one for each generated scheme, and the one that chooses.

use super::by_transform;
use super::multiplier::{Multiplier, with_canonical};
use super::planner::Planner;
use super::region::Region;
use super::scheme::{Method, Scheme};
use crate::algebra::{Operands, Ring, Workspace};
use crate::simd::{Mode, Product};
use crate::slices::view;
use polymul_macros::dc_mul;

#[dc_mul(graph = "karatsuba", crate = crate)]
mod karatsuba {}

#[dc_mul(graph = "toom3", crate = crate)]
mod toom3 {}

/// Lends `body` the scheme with its constants prepared, or `None` if the ring lacks one of them.
fn with_method<S: Scheme, R: Ring>(
    ring: &R,
    workspace: &mut Workspace<R::Elem>,
    body: impl FnOnce(Option<Method<'_, R>>, &mut Workspace<R::Elem>),
) {
    let mut constants = core::mem::take(&mut workspace.constants);
    constants.clear();
    constants.extend(
        S::CONSTANTS.iter().map_while(|literal| Some(ring.prepare(ring.literal(literal)?))),
    );
    body(
        (constants.len() == S::CONSTANTS.len()).then(|| Method::new::<S>(ring, &constants)),
        workspace,
    );
    workspace.constants = constants;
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
        with_canonical(
            ring,
            Product::of(view(a, 0, hi), view(b, 0, hi), lo),
            workspace,
            |product, workspace| self.compute(ring, out, product, Mode::Set, workspace),
        );
    }

    fn compute<R: Ring>(
        &self,
        ring: &R,
        out: &mut [R::Elem],
        product: Product<'_, R::Elem>,
        mode: Mode,
        workspace: &mut Workspace<R::Elem>,
    ) {
        let Some(region) = Region::trim(ring, out, product, mode) else { return };
        if region.thickness() < self.base_len(ring) {
            return ring.schoolbook(region.out, region.product, mode);
        }
        with_method::<S, R>(ring, workspace, |method, workspace| match method {
            Some(method) => Planner { ring, method: &method }.multiply(
                region.out,
                region.product,
                mode,
                workspace,
            ),
            None if const { S::CONSTANTS.is_empty() } => {}
            // Karatsuba's scheme has no constants, so it is right in every ring.
            None => {
                let mut method = Method::new::<karatsuba::Kernel>(ring, &[]);
                if let Some(threshold) = S::THRESHOLD {
                    (method.threshold, method.short_threshold) = (threshold, threshold);
                }
                Planner { ring, method: &method }.multiply(
                    region.out,
                    region.product,
                    mode,
                    workspace,
                );
            }
        });
    }

    fn base_len<R: Ring>(&self, ring: &R) -> usize {
        Method::new::<S>(ring, &[]).threshold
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
        dispatch(ring, out, Product::of(a, b, lo), Operands::Unchecked, Mode::Set, workspace);
    }

    #[inline]
    fn square_into<R: Ring>(
        &self,
        ring: &R,
        out: &mut [R::Elem],
        a: &[R::Elem],
        workspace: &mut Workspace<R::Elem>,
    ) {
        dispatch(ring, out, Product::square(a, 0), Operands::Unchecked, Mode::Set, workspace);
    }

    #[inline]
    fn compute<R: Ring>(
        &self,
        ring: &R,
        out: &mut [R::Elem],
        product: Product<'_, R::Elem>,
        mode: Mode,
        workspace: &mut Workspace<R::Elem>,
    ) {
        dispatch(ring, out, product, Operands::Canonical, mode, workspace);
    }
}

/// The constant test keeps the generic code out of crates that use only precompiled rings.
#[inline]
fn dispatch<R: Ring>(
    ring: &R,
    out: &mut [R::Elem],
    product: Product<'_, R::Elem>,
    operands: Operands,
    mode: Mode,
    workspace: &mut Workspace<R::Elem>,
) {
    if const { R::PRECOMPILED.is_none() } {
        choose_and_multiply(ring, out, product, operands, mode, workspace);
    } else if let Some(precompiled) = R::PRECOMPILED {
        precompiled(ring, out, product, operands, mode, workspace);
    }
}

pub fn choose_and_multiply<R: Ring>(
    ring: &R,
    out: &mut [R::Elem],
    product: Product<'_, R::Elem>,
    operands: Operands,
    mode: Mode,
    workspace: &mut Workspace<R::Elem>,
) {
    let Some(mut region) = Region::trim(ring, out, product, mode) else { return };
    let threshold = ring.thresholds().transform;
    if region.thickness() >= threshold / 2 {
        if let Some(inner) = by_transform::within_shorter_period(&region) {
            let (low, rest) = region.out.split_at_mut(inner.start);
            let (middle, high) = rest.split_at_mut(inner.len());
            for (out, skip) in [(low, 0), (middle, inner.start), (high, inner.end)] {
                choose_and_multiply(
                    ring,
                    out,
                    Product { lo: region.product.lo + skip, ..region.product },
                    operands,
                    mode,
                    workspace,
                );
            }
            return;
        } else if by_transform::multiply(ring, &mut region, threshold, mode, workspace) {
            return;
        }
    }
    match operands {
        Operands::Canonical => by_schemes(ring, region, mode, workspace),
        Operands::Unchecked => {
            with_canonical(ring, region.product, workspace, |product, workspace| {
                by_schemes(ring, Region { out: region.out, product }, mode, workspace);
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
) {
    let (thresholds, thickness) = (ring.thresholds(), region.thickness());
    if thickness < thresholds.karatsuba {
        return ring.schoolbook(region.out, region.product, mode);
    }
    let karatsuba = Method::new::<karatsuba::Kernel>(ring, &[]);
    let mut multiply = |method: &Method<'_, R>, workspace: &mut _| {
        Planner { ring, method }.multiply(region.out, region.product, mode, workspace)
    };
    if thickness < thresholds.toom {
        return multiply(&karatsuba, workspace);
    }
    with_method::<toom3::Kernel, R>(ring, workspace, |toom, workspace| match toom {
        Some(toom) => multiply(&toom.above(&karatsuba, thresholds.toom), workspace),
        None => multiply(&karatsuba, workspace),
    });
}
