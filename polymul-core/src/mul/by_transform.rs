//! Any range of a product by the transform.

use super::region::Region;
use crate::Error;
use crate::algebra::{FastPaths, Ring, Transform, Workspace};
use crate::ntt::{Spectrum, Times};
use crate::operations::{Mode, ProductRange};

/// A region this many times longer than it is thick goes by blocks.
const LOPSIDED: usize = 6;

/// Past a prime's own roots, operands of up to this many half periods still go modulo that prime alone.
const MAX_DIRECT_BLOCKS: usize = 32;

/// If the product is only a little longer than a power of two, the part of the region's output that a
/// cyclic product of that period gets right. What is left at the two ends are small triangles, and
/// cheaper than the truncated transform's extra passes.
pub fn within_shorter_period<E: Clone>(region: &Region<'_, E>) -> Option<core::ops::Range<usize>> {
    let (lo, total) = (region.product.lo, region.product.total());
    let period = 1 << total.ilog2();
    let overhang = total - period;
    let inner = overhang.saturating_sub(lo)..region.hi().min(period).saturating_sub(lo);
    (overhang <= period / 32 && inner.start < inner.end && inner.len() < region.out.len())
        .then_some(inner)
}

/// Returns false, with nothing done, if the region is too small or the ring has no transform for it.
pub fn multiply<R: Ring>(
    ring: &R,
    region: &mut Region<'_, R::Elem>,
    threshold: usize,
    mode: Mode,
    workspace: &mut Workspace<R::Elem>,
) -> Result<bool, Error> {
    let (ProductRange { a, b, lo, .. }, total) = (region.product, region.product.total());
    // What wraps around must miss the range. As a middle product, `b` is first delayed until the range
    // starts where `a` ends.
    let period = region.hi().max(total - lo).next_power_of_two();
    let middle = a.len() - 1 + region.out.len();
    let (len, spectrum) = match () {
        () if period <= total.min(middle) || (region.is_square() && period <= total) => {
            (period, Spectrum::Cyclic)
        }
        () if middle < total && !region.is_square() => (middle, Spectrum::Middle(middle)),
        () => (total, Spectrum::Product(total)),
    };
    // The other methods' cost follows the area; a plain product of n terms has n^2 over a length of 2n.
    if 2.0 * region.area() < threshold as f64 * len as f64 {
        return Ok(false);
    }
    let thickness = region.thickness();
    let lopsided = b.len() / LOPSIDED > thickness;
    let len = if lopsided { 4 * thickness } else { len };
    let direct =
        ring.fast_paths().embedding().and_then(|embedding| embedding.longest_direct_period());
    let direct =
        direct.filter(|&period| period < len && b.len() <= MAX_DIRECT_BLOCKS * (period / 2));
    let Some(mut transform) = Transform::new(ring, direct.unwrap_or(len), a.len())? else {
        return Ok(false);
    };
    if direct.is_some() {
        by_all_blocks(ring, transform, region, mode, workspace)?;
    } else if !lopsided {
        transform.plan = transform.plan.with_spectrum(spectrum).for_single_products();
        at_once(transform, region, spectrum, mode, workspace)?;
    } else if a.len() == thickness {
        transform.plan = transform.plan.for_single_products();
        by_output_blocks(transform, region, mode, workspace)?;
    } else {
        by_operand_blocks(transform, region, mode, workspace)?;
    }
    Ok(true)
}

fn at_once<E: Clone>(
    transform: Transform<'_, E>,
    region: &mut Region<'_, E>,
    spectrum: Spectrum,
    mode: Mode,
    workspace: &mut Workspace<E>,
) -> Result<(), Error> {
    let (ProductRange { a, b, lo, .. }, square) = (region.product, region.is_square());
    let delay = if matches!(spectrum, Spectrum::Middle(_)) { a.len() - 1 - lo } else { 0 };
    let range = lo + delay..lo + delay + region.out.len();
    let lens = [transform.plan.lines(), if square { 0 } else { transform.group_lines() }];
    workspace.with_lines(lens, |[result, other], _| {
        for (group, result) in transform.groups().zip(result.chunks_mut(transform.group_lines())) {
            if !square {
                group.forward(other, a)?;
            }
            group.embedding.import(&group.plan, result, delay, b);
            group.plan.forward(result, delay + b.len(), true)?;
            let times = if square { Times::Itself } else { Times::Other(&*other) };
            group.plan.inverse(result, times, range.clone())?;
        }
        transform.export(result, range.start, region.out, mode);
        Ok(())
    })
}

/// Loads the terms of `b` that degrees `first..first + len` of a product with `rows` terms depend on,
/// placed so that those degrees come out from `rows - 1` on.
fn forward_window<E>(
    transform: Transform<'_, E>,
    spectrum: &mut [crate::isa::Line],
    b: &[E],
    rows: usize,
    first: isize,
    len: usize,
) -> Result<(), Error> {
    let start = first - (rows as isize - 1);
    let clamp = |index: isize| index.clamp(0, b.len() as isize) as usize;
    let delay = (-start).clamp(0, (rows - 1 + len) as isize) as usize;
    transform.forward_delayed(spectrum, delay, &b[clamp(start)..clamp(first + len as isize)])
}

/// A short `a` is transformed once, and each block of the result is a middle product with it.
fn by_output_blocks<E: Clone>(
    transform: Transform<'_, E>,
    region: &mut Region<'_, E>,
    mode: Mode,
    workspace: &mut Workspace<E>,
) -> Result<(), Error> {
    let (plan, ProductRange { a, b, lo, .. }) = (transform.plan, region.product);
    let step = plan.period() - (a.len() - 1);
    workspace.with_lines([plan.lines(); 2], |[fixed, window], _| {
        transform.forward(fixed, a)?;
        for (first, out) in (lo..).step_by(step).zip(region.out.chunks_mut(step)) {
            forward_window(transform, window, b, a.len(), first as isize, out.len())?;
            transform.backward(window, Times::Other(fixed), a.len() - 1, out, mode)?;
        }
        Ok(())
    })
}

/// A short range is a sum of middle products, one for each block of `a`, with one inverse transform.
fn by_operand_blocks<E: Clone>(
    transform: Transform<'_, E>,
    region: &mut Region<'_, E>,
    mode: Mode,
    workspace: &mut Workspace<E>,
) -> Result<(), Error> {
    let (plan, ProductRange { a, b, lo, .. }, width) =
        (transform.plan, region.product, region.out.len());
    let step = plan.period() - (width - 1);
    workspace.with_lines([plan.lines(); 3], |[sum, block, window], _| {
        for (row, rows) in (0..).step_by(step).zip(a.chunks(step)) {
            transform.forward(block, rows)?;
            forward_window(transform, window, b, step, lo as isize - row, width)?;
            plan.sum_products(sum, core::iter::once([&*block, &*window]), row > 0);
        }
        transform.backward(sum, Times::One, step - 1, region.out, mode)
    })
}

/// Both operands are cut into half periods, and each block is transformed once.
fn by_all_blocks<R: Ring>(
    ring: &R,
    transform: Transform<'_, R::Elem>,
    region: &mut Region<'_, R::Elem>,
    mode: Mode,
    workspace: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    let (plan, ProductRange { a, b, lo, .. }, square, hi) =
        (transform.plan, region.product, region.is_square(), region.hi());
    let (block, lines) = (plan.period() / 2, plan.lines());
    let [rows, columns] = [a, b].map(|operand| operand.len().div_ceil(block));
    if mode == Mode::Set {
        region.out.fill(ring.zero());
    }
    workspace.with_lines(
        [rows * lines, if square { 0 } else { columns * lines }, lines],
        |[left, right, sum], _| {
            for (spectrum, terms) in left
                .chunks_mut(lines)
                .zip(a.chunks(block))
                .chain(right.chunks_mut(lines).zip(b.chunks(block)))
            {
                transform.forward(spectrum, terms)?;
            }
            let right = if square { &*left } else { &*right };
            for index in (lo / block).saturating_sub(1)..hi.div_ceil(block).min(rows + columns - 1)
            {
                let pairs = (index + 1).saturating_sub(columns)..rows.min(index + 1);
                plan.sum_products(
                    sum,
                    pairs.map(|row| [&left[row * lines..], &right[(index - row) * lines..]]),
                    false,
                );
                let (first, end) = (lo.max(index * block), hi.min((index + 2) * block));
                transform.backward(
                    sum,
                    Times::One,
                    first - index * block,
                    &mut region.out[first - lo..end - lo],
                    mode.continued(),
                )?;
            }
            Ok(())
        },
    )
}
