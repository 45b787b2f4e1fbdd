//! Composition. It divides by no integer, so it works in any characteristic.

use super::entry::constant_term;
use crate::poly_ring::PolyRing;
use crate::scalars::Divisor;
use arrayvec::ArrayVec;
use polymul_core::__private::{FastPaths, Mode, ProductRange, Term, memory, view, view_mut};
use polymul_core::{Error, Multiplier, Ring, Workspace};

/// An outer polynomial of at most this many terms is evaluated by Horner's rule.
const HORNER_TERMS: usize = 3;

/// Up to this many, by baby steps and giant steps.
const GIANT_STEP_TERMS: usize = 1200;

/// The most baby steps.
const BABY_STEPS: usize = 32;

pub fn compose<R: Ring, K: Multiplier>(
    polys: PolyRing<'_, R, K>,
    out: &mut [R::Elem],
    a: &[R::Elem],
    b: &[R::Elem],
    workspace: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    let (ring, len) = (polys.ring, out.len());
    let b = view(b, 0, len);
    let a = if ring.is_zero(&constant_term(ring, b)) { view(a, 0, len) } else { a };
    if len == 0 {
        return Ok(());
    } else if a.len() <= HORNER_TERMS || !ring.is_exact() {
        return by_horner(polys, out, a, b, workspace);
    } else if let Some(degrees) = polys.multiples_in(&[b], len) {
        let lens = [len, b.len()].map(|len| degrees.count_below(len));
        return workspace.with(ring, lens, |[composed, thin], workspace| {
            compose(polys, composed, a, degrees.gather(thin, b), workspace)?;
            degrees.scatter(ring, out, composed);
            Ok(())
        });
    } else if a.len() <= GIANT_STEP_TERMS && a.len().isqrt() * len <= memory::MAX_TERMS / 64 {
        return by_giant_steps(polys, out, a, b, workspace);
    }
    workspace.with(ring, [a.len(), 2 * len], |[numerator, denominator], workspace| {
        ring.fast_paths().reverse(numerator, a);
        denominator.fill(ring.zero());
        denominator[0] = ring.one();
        ring.fast_paths().update(&mut denominator[len..], b, Mode::Sub);
        last_rows(polys, out, numerator, denominator, len, workspace)
    })
}

/// In floats this is the accurate way: the other one subtracts squares.
fn by_horner<R: Ring, K: Multiplier>(
    polys: PolyRing<'_, R, K>,
    out: &mut [R::Elem],
    a: &[R::Elem],
    b: &[R::Elem],
    workspace: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    let (ring, limit) = (polys.ring, out.len());
    let shrinks = ring.is_zero(&constant_term(ring, b));
    out.fill(ring.zero());
    workspace.with(ring, [limit], |[product], workspace| {
        let mut len = 0;
        for (degree, term) in a.iter().enumerate().rev() {
            // What is yet to be multiplied by b this many times is needed to fewer terms.
            let next = (len + b.len()).clamp(1, if shrinks { limit - degree } else { limit });
            polys.multiply(
                &mut product[..next],
                ProductRange::of(&out[..len], b, 0),
                Mode::Set,
                workspace,
            )?;
            out[..next].swap_with_slice(&mut product[..next]);
            (out[0], len) = (ring.add(&out[0], term), next);
        }
        Ok(())
    })
}

/// Brent and Kung's method: each run of m terms of `a` is a linear combination of the first powers of b, and
/// Horner's rule in `b^m` joins the runs. Where b has no constant term, each power is kept without its power of x.
fn by_giant_steps<R: Ring, K: Multiplier>(
    polys: PolyRing<'_, R, K>,
    out: &mut [R::Elem],
    a: &[R::Elem],
    b: &[R::Elem],
    workspace: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    let (ring, len) = (polys.ring, out.len());
    let shift = usize::from(ring.is_zero(&constant_term(ring, b)));
    let (b, run) = (view(b, shift, len), (a.len() * 2 / 5).isqrt().clamp(2, BABY_STEPS));
    let power_len =
        |exponent: usize| (len - exponent * shift).min(exponent * b.len().saturating_sub(1) + 1);
    workspace.with(ring, [run * len, len], |[powers, later], workspace| {
        ring.fast_paths().update(&mut powers[..len], b, Mode::Set);
        for exponent in 2..=run {
            let (lower, own) = powers.split_at_mut((exponent - 1) * len);
            let power = |exponent: usize| &lower[(exponent - 1) * len..][..power_len(exponent)];
            let product = match exponent % 2 {
                0 => ProductRange::square(power(exponent / 2), 0),
                _ => ProductRange::of(power(exponent - 1), b, 0),
            };
            polys.multiply(&mut own[..power_len(exponent)], product, Mode::Set, workspace)?;
        }
        let power = |exponent: usize| &powers[(exponent - 1) * len..][..power_len(exponent)];
        let mut later_len = 0;
        for (index, weights) in a.chunks(run).enumerate().rev() {
            let own = &mut out[..len - index * run * shift];
            let terms = (1..).zip(&weights[1..]).map(|(exponent, weight)| Term {
                weight,
                values: power(exponent),
                start: -((exponent * shift) as isize),
            });
            ring.fast_paths().combine(own, &terms.collect::<ArrayVec<_, BABY_STEPS>>(), Mode::Set);
            own[0] = ring.add(&own[0], &weights[0]);
            let product = ProductRange::of(&later[..later_len], power(run), 0);
            polys.multiply(view_mut(own, run * shift, len), product, Mode::Add, workspace)?;
            later_len = own.len();
            if index > 0 {
                later[..later_len].swap_with_slice(own);
            }
        }
        Ok(())
    })
}

/// Kinoshita and Li's method. With P the reverse of a, `a(b(x))` is the coefficient of `y^(deg a)` in
/// `P(y) / (1 - y b(x))`.
///
/// A polynomial in x and y is stored as rows of `width` terms in x, one row for each power of y.
/// `out` gets the rows of `numerator / denominator` that end at `y^(deg a)`. Writing the denominator
/// as `E(x^2) + x O(x^2)` and multiplying above and below by `E - x O` leaves the same problem in
/// `x^2`, with half the width and twice the rows.
fn last_rows<R: Ring, K: Multiplier>(
    polys: PolyRing<'_, R, K>,
    out: &mut [R::Elem],
    numerator: &[R::Elem],
    denominator: &[R::Elem],
    width: usize,
    workspace: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    let (ring, all_rows) = (polys.ring, numerator.len());
    if width == 1 {
        return workspace.with(ring, [all_rows], |[quotient], workspace| {
            let lead = Divisor::one(ring);
            polys.divide(quotient, numerator, denominator, &lead, workspace)?;
            out.clone_from_slice(&quotient[all_rows - out.len()..]);
            Ok(())
        });
    }
    // Products are by Kronecker substitution, with the rows `stride` apart.
    let half = width.div_ceil(2);
    let (stride, rows, out_rows) = (2 * half, denominator.len() / width, out.len() / width);
    let (next_rows, deeper_rows) = (all_rows.min(2 * rows - 1), all_rows.min(out_rows + rows - 1));
    let packed = rows * stride;
    workspace.with(
        ring,
        [packed, packed, next_rows * half, deeper_rows * half],
        |[even, odd, next, deeper], workspace| {
            for ((row, even), odd) in
                denominator.chunks(width).zip(even.chunks_mut(stride)).zip(odd.chunks_mut(stride))
            {
                ring.fast_paths().deinterleave(row, [even, odd]);
            }
            let (even, odd) = (&even[..packed - half], &odd[..packed - half]);
            workspace.with(ring, [next_rows * stride], |[product], workspace| {
                polys.multiply(product, ProductRange::square(even, 0), Mode::Set, workspace)?;
                polys.multiply(
                    &mut product[1..],
                    ProductRange::square(odd, 0),
                    Mode::Sub,
                    workspace,
                )?;
                for (next, row) in next.chunks_mut(half).zip(product.chunks(stride)) {
                    next.clone_from_slice(&row[..half]);
                }
                Ok(())
            })?;
            last_rows(polys, deeper, numerator, next, half, workspace)?;
            workspace.with(
                ring,
                [deeper_rows * stride, out_rows * stride, out_rows * stride],
                |[spread, even_terms, odd_terms], workspace| {
                    for (spread, row) in spread.chunks_mut(stride).zip(deeper.chunks(half)) {
                        ring.fast_paths().update(spread, row, Mode::Set);
                    }
                    let lo = (deeper_rows - out_rows) * stride;
                    polys.multiply(
                        even_terms,
                        ProductRange::of(even, spread, lo),
                        Mode::Set,
                        workspace,
                    )?;
                    polys.multiply_negated(
                        odd_terms,
                        ProductRange::of(odd, spread, lo),
                        workspace,
                    )?;
                    for ((row, even), odd) in out
                        .chunks_mut(width)
                        .zip(even_terms.chunks(stride))
                        .zip(odd_terms.chunks(stride))
                    {
                        ring.fast_paths().interleave([even, odd], row);
                    }
                    Ok(())
                },
            )
        },
    )
}
