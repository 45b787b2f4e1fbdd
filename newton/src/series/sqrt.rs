//! Square roots.

use super::entry::valuation;
use super::power::{Exponent, by_equation};
use crate::poly_ring::PolyRing;
use crate::scalars::Divisor;
use crate::triangular::{Blocks, Support};
use alloc::format;
use polymul_core::__private::{
    FastPaths, Mode, ProductRange, Sum, Times, Transform, errors, view, view_mut,
};
use polymul_core::{Error, Multiplier, Ring, Workspace};

/// A root of at most this many terms is found by its recurrence alone.
const RECURRENCE_TERMS: usize = 72;

/// The same where there is a march.
const TERMS_BEFORE_MARCH: usize = 36;

fn longest_by_recurrence<R: Ring, K: Multiplier>(polys: PolyRing<'_, R, K>) -> usize {
    polys.quadratic_len(if polys.longest_march() > 0 {
        TERMS_BEFORE_MARCH
    } else {
        RECURRENCE_TERMS
    })
}

pub fn sqrt<R: Ring, K: Multiplier>(
    polys: PolyRing<'_, R, K>,
    out: &mut [R::Elem],
    a: &[R::Elem],
    workspace: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    let Some(shift) = valuation(polys.ring, a) else { return Ok(()) };
    if shift % 2 == 1 {
        refuse_zero_divisor(polys.ring, &a[shift], "the lowest coefficient")?;
        let reason = format!(
            "the square root of a series that starts at x^{shift} starts at x^({shift}/2); multiply or divide the series by x"
        );
        return Err(errors::not_a_power_series(reason));
    }
    from_lowest_term(
        polys,
        view_mut(out, shift / 2, usize::MAX),
        &a[shift..],
        "the lowest coefficient",
        workspace,
    )
}

/// A series or a polynomial that starts at an odd degree is no square, unless that term is nilpotent: modulo 9,
/// `(3 + x)^2` is `6x + x^2`.
pub fn refuse_zero_divisor<R: Ring>(ring: &R, term: &R::Elem, role: &str) -> Result<(), Error> {
    let refusal = || {
        errors::zero_divisor(
            role.into(),
            ring.describe(term),
            "a square root that starts from a zero term",
        )
    };
    Divisor::try_new(ring, term).map(drop).ok_or_else(refusal)
}

/// The root of a series whose constant term, which the user knows as `role`, is not zero. `out`
/// starts as zeros.
pub fn from_lowest_term<R: Ring, K: Multiplier>(
    polys: PolyRing<'_, R, K>,
    out: &mut [R::Elem],
    a: &[R::Elem],
    role: &str,
    workspace: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    let (ring, lowest, a) = (polys.ring, &a[0], view(a, 0, out.len()));
    if let Some(degrees) = polys.multiples_in(&[a], out.len()) {
        let lens = [out.len(), a.len()].map(|len| degrees.count_below(len));
        return workspace.with(ring, lens, |[root, thin], workspace| {
            root.fill(ring.zero());
            from_lowest_term(polys, root, degrees.gather(thin, a), role, workspace)?;
            degrees.scatter(ring, out, root);
            Ok(())
        });
    }
    let Some(root) = ring.root(lowest, 2) else {
        check_factors_of_the_divisor(ring, lowest, role)?;
        return Err(errors::not_a_square(
            format!("{role} under the square root"),
            ring.describe(lowest),
        ));
    };
    // The root of a constant needs no division.
    if a.len() <= 1 {
        view_mut(out, 0, 1).fill(root);
        return Ok(());
    }
    let lead =
        Divisor::new(ring, &ring.add(&root, &root), &"twice the lowest term of the square root");
    let lead =
        lead.or_else(|error| check_factors_of_the_divisor(ring, lowest, role).and(Err(error)))?;

    let suits_recurrence = lead.inverse.is_some() && out.len() <= longest_by_recurrence(polys);
    let suits_equation = !suits_recurrence && Support::of(ring, a).is_some();
    let half = Exponent { numerator: 1, denominator: 2 };
    if suits_equation && by_equation(polys, out, a, half, root.clone(), workspace)? {
        return Ok(());
    }
    out[0] = root;
    extend(polys, out, a, &lead, workspace)
}

/// Every term of a root is divided by twice its first. This names the factor of that which is at fault.
fn check_factors_of_the_divisor<R: Ring>(
    ring: &R,
    lowest: &R::Elem,
    role: &str,
) -> Result<(), Error> {
    Divisor::new(ring, &ring.int(2), &"the 2 that a square root divides by")?;
    Divisor::new(ring, lowest, &format_args!("{role} under the square root")).map(drop)
}

/// Completes a root whose first term is in place; `lead` is twice that term.
fn extend<R: Ring, K: Multiplier>(
    polys: PolyRing<'_, R, K>,
    out: &mut [R::Elem],
    a: &[R::Elem],
    lead: &Divisor<R::Elem>,
    workspace: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    if out.len() == 1 {
        return Ok(());
    } else if let Some(inverse) = &lead.inverse
        && out.len() <= longest_by_recurrence(polys)
    {
        return by_recurrence(polys.ring, out, a, inverse, workspace);
    }
    let (ring, blocks) = (polys.ring, Blocks::for_products(polys, out.len())?);
    let is_marched = blocks.marched.is_some_and(|most| out.len() <= most) && lead.inverse.is_some();
    let known =
        if blocks.transform.is_some() || is_marched { blocks.len } else { out.len().div_ceil(2) };
    extend(polys, &mut out[..known], a, lead, workspace)?;
    workspace.with(ring, [known; 2], |[doubled, other], workspace| {
        doubled.clone_from_slice(&out[..known]);
        ring.fast_paths().update(doubled, &out[..known], Mode::Add);
        if let Some(transform) = blocks.transform {
            polys.invert(other, doubled, lead, workspace)?;
            return by_blocks(ring, &blocks, transform, out, a, other, workspace);
        }
        let marched = polys.if_marching(is_marched, || {
            polys.invert(other, doubled, lead, workspace)?;
            polys.march_root(out, a, other, workspace)
        });
        if let Some(result) = marched {
            return result;
        }
        // Newton's step: the upper half of a square, and a quotient (Hanrot, Quercia and Zimmermann).
        let (low, high) = out.split_at_mut(known);
        let residual = &mut other[..high.len()];
        ring.fast_paths().update(residual, view(a, known, high.len()), Mode::Set);
        polys.multiply(residual, ProductRange::square(low, known), Mode::Sub, workspace)?;
        polys.divide(high, residual, doubled, lead, workspace)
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
) -> Result<(), Error> {
    let negated = ring.neg(inverse);
    workspace.with(ring, [out.len() / 2], |[scaled], _| {
        for degree in 1..out.len() {
            let (half, pairs) = (degree / 2, (degree - 1) / 2);
            let mut sum = Sum::new(ring);
            if let Some(term) = a.get(degree) {
                sum.add_product(term, inverse);
            }
            if half > pairs {
                let once = ring.mul(&out[half], &negated);
                sum.add_product(&once, &out[half]);
                scaled[pairs] = ring.add(&once, &once);
            }
            for (older, newer) in scaled[..pairs].iter().rev().zip(&out[half + 1..degree]) {
                sum.add_product(older, newer);
            }
            out[degree] = sum.finish();
        }
        Ok(())
    })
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
) -> Result<(), Error> {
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
                    )?;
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
                        ring.fast_paths().update(residual, view(a, index * len, len), Mode::Set);
                        transform.backward(sum, Times::One, 0, residual, Mode::Sub)?;
                        blocks.multiply(block, &inverse, residual, workspace)
                    })?;
                }
                Ok(())
            },
        )
    })
}
