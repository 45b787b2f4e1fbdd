//! Square roots.

use super::power::{Exponent, by_equation};
use super::valuation;
use crate::steps::{Algebra, Blocks, Divisor, Support};
use alloc::format;
use polymul_core::__private::{Mode, Product, Times, Transform, errors, view, view_mut};
use polymul_core::{Error, Multiplier, Ring, Workspace};

/// A root of at most this many terms is found by its recurrence alone.
const RECURRENCE_TERMS: usize = 72;

pub fn sqrt<R: Ring, K: Multiplier>(
    algebra: Algebra<'_, R, K>,
    out: &mut [R::Elem],
    a: &[R::Elem],
    workspace: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    let Some(shift) = valuation(algebra.ring, a) else { return Ok(()) };
    if shift % 2 == 1 {
        let reason = format!(
            "the square root of a series that starts at x^{shift} starts at x^({shift}/2); multiply or divide the series by x"
        );
        return Err(errors::not_a_power_series(reason));
    }
    from_lowest_term(
        algebra,
        view_mut(out, shift / 2, usize::MAX),
        &a[shift..],
        "the lowest coefficient",
        workspace,
    )
}

/// The root of a series whose constant term, which the user knows as `role`, is not zero. `out`
/// starts as zeros.
pub fn from_lowest_term<R: Ring, K: Multiplier>(
    algebra: Algebra<'_, R, K>,
    out: &mut [R::Elem],
    a: &[R::Elem],
    role: &str,
    workspace: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    let ring = algebra.ring;
    let root = ring.root(&a[0], 2);
    let inverse = root.as_ref().and_then(|root| ring.inv(&ring.add(root, root)));
    if root.is_none() || (inverse.is_none() && a.len() > 1 && out.len() > 1) {
        Divisor::new(ring, &ring.int(2), &"the 2 that a square root divides by")?;
        Divisor::new(ring, &a[0], &format_args!("{role} under the square root"))?;
    }
    let root = root.ok_or_else(|| {
        errors::not_a_square(format!("{role} under the square root"), ring.describe(&a[0]))
    })?;
    let a = view(a, 0, out.len());
    let is_short = (2..=algebra.quadratic_len(RECURRENCE_TERMS)).contains(&out.len());
    if (inverse.is_none() || !is_short)
        && Support::of(ring, a).is_some()
        && by_equation(
            algebra,
            out,
            a,
            Exponent { numerator: 1, denominator: 2 },
            root.clone(),
            workspace,
        )?
    {
        return Ok(());
    }
    let value = ring.add(&root, &root);
    let lead = match inverse {
        Some(_) => Divisor { value, inverse },
        None => Divisor::new(ring, &value, &"twice the lowest term of the square root")?,
    };
    out[0] = root;
    extend(algebra, out, a, &lead, workspace)
}

/// Completes a root whose first term is in place; `lead` is twice that term.
fn extend<R: Ring, K: Multiplier>(
    algebra: Algebra<'_, R, K>,
    out: &mut [R::Elem],
    a: &[R::Elem],
    lead: &Divisor<R::Elem>,
    workspace: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    if out.len() == 1 {
        return Ok(());
    } else if let Some(inverse) = &lead.inverse
        && out.len() <= algebra.quadratic_len(RECURRENCE_TERMS)
    {
        by_recurrence(algebra.ring, out, a, inverse, workspace);
        return Ok(());
    }
    let (ring, blocks) = (algebra.ring, Blocks::for_products(algebra, out.len()));
    let known = if blocks.transform.is_some() { blocks.len } else { out.len().div_ceil(2) };
    extend(algebra, &mut out[..known], a, lead, workspace)?;
    workspace.with(ring, [known; 2], |[doubled, other], workspace| {
        doubled.clone_from_slice(&out[..known]);
        ring.update(doubled, &out[..known], Mode::Add);
        if let Some(transform) = blocks.transform {
            algebra.invert(other, doubled, lead, workspace)?;
            by_blocks(ring, &blocks, transform, out, a, other, workspace);
            return Ok(());
        }
        // Newton's step: the upper half of a square, and a quotient (Hanrot, Quercia and Zimmermann).
        let (low, high) = out.split_at_mut(known);
        let residual = &mut other[..high.len()];
        ring.update(residual, view(a, known, high.len()), Mode::Set);
        algebra.multiply(residual, Product::square(low, known), Mode::Sub, workspace);
        algebra.divide(high, residual, doubled, lead, workspace)
    })
}

/// Term k is `inverse * (a[k] - sum(out[i] * out[k - i]))` over `0 < i < k`. The older factor of each
/// pair is scaled ahead of time, so that a term waits for the last one through a single reduction.
fn by_recurrence<R: Ring>(
    ring: &R,
    out: &mut [R::Elem],
    a: &[R::Elem],
    inverse: &R::Elem,
    workspace: &mut Workspace<R::Elem>,
) {
    let negated = ring.neg(inverse);
    workspace.with(ring, [out.len() / 2], |[scaled], _| {
        for degree in 1..out.len() {
            let (half, pairs) = (degree / 2, (degree - 1) / 2);
            let mut sum = ring.start_sum(ring.zero());
            if let Some(term) = a.get(degree) {
                ring.add_product(&mut sum, term, inverse);
            }
            if half > pairs {
                let once = ring.mul(&out[half], &negated);
                ring.add_product(&mut sum, &once, &out[half]);
                scaled[pairs] = ring.add(&once, &once);
            }
            for (older, newer) in scaled[..pairs].iter().rev().zip(&out[half + 1..degree]) {
                ring.add_product(&mut sum, older, newer);
            }
            out[degree] = ring.finish_sum(sum);
        }
    });
}

/// Block k of the root is what is left of block k of `a`, times `inverse`, the first block of half
/// the root's inverse. That is four transforms for each block: 4/3 of a product.
fn by_blocks<R: Ring, K: Multiplier>(
    ring: &R,
    blocks: &Blocks<'_, R, K>,
    transform: Transform<'_, R::Elem>,
    out: &mut [R::Elem],
    a: &[R::Elem],
    inverse: &[R::Elem],
    workspace: &mut Workspace<R::Elem>,
) {
    let (plan, len, count) = (transform.plan, blocks.len, out.len().div_ceil(blocks.len));
    let lines = plan.lines();
    blocks.with_factors([inverse], workspace, |[inverse], workspace| {
        workspace.with_lines(
            [(count - 1) * lines, lines, lines, lines],
            |[spectra, inner, carry, sum], workspace| {
                for index in 1..count {
                    transform.forward(
                        &mut spectra[(index - 1) * lines..],
                        &out[(index - 1) * len..][..len],
                    );
                    let spectra = &*spectra;
                    let pair = |first: usize, second: usize| {
                        [&spectra[first * lines..], &spectra[second * lines..]]
                    };

                    // All products of blocks that add up to index - 1; their upper halves reach this block.
                    carry.copy_from_slice(inner);
                    plan.sum_products(
                        carry,
                        core::iter::repeat_n(pair(0, index - 1), index.min(2)),
                        index > 1,
                    );
                    // Those that add up to index, but for the two with the block that is sought.
                    plan.sum_products(
                        inner,
                        (1..index.div_ceil(2)).map(|first| pair(first, index - first)),
                        false,
                    );
                    plan.double(inner);
                    plan.sum_products(
                        inner,
                        index.is_multiple_of(2).then(|| pair(index / 2, index / 2)).into_iter(),
                        true,
                    );
                    sum.copy_from_slice(inner);
                    plan.add_turned(sum, carry);

                    let block = view_mut(out, index * len, len);
                    workspace.with(ring, [block.len()], |[residual], workspace| {
                        ring.update(residual, view(a, index * len, len), Mode::Set);
                        transform.backward(sum, Times::One, 0, residual, Mode::Sub);
                        blocks.multiply(block, &inverse, residual, workspace);
                    });
                }
            },
        );
    });
}
