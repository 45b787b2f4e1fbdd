//! Reversion. It divides by no integer, so it works in any characteristic.

use super::compose::compose;
use super::entry::constant_term;
use crate::poly_ring::{PolyRing, next_precision};
use crate::scalars::describe_divisor;
use alloc::format;
use polymul_core::__private::{
    Elements, FastPaths, Mode, ProductRange, Sum, errors, view, view_mut,
};
use polymul_core::{Error, Multiplier, Ring, Workspace};

/// Among residues, Newton's iteration starts from at most this many terms after the constant one.
const TRIANGLE_TERMS: usize = 18;

/// Newton's iteration `b -= (a(b) - x) * b'`, which takes m terms to 2m - 1.
pub fn revert<R: Ring, K: Multiplier>(
    polys: PolyRing<'_, R, K>,
    out: &mut [R::Elem],
    a: &[R::Elem],
    workspace: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    let (ring, constant) = (polys.ring, constant_term(polys.ring, a));
    if !ring.is_zero(&constant) {
        let reason = format!(
            "a series with the constant term {} has no reversion; subtract that term",
            ring.describe(&constant)
        );
        return Err(errors::not_a_power_series(reason));
    }
    let linear = constant_term(ring, view(a, 1, 1));
    let inverse = ring.inv(&linear).ok_or_else(|| {
        errors::not_invertible(
            "the linear term of the series to revert".into(),
            describe_divisor(ring, &linear),
        )
    })?;
    view_mut(out, 1, 1).fill(inverse);
    let mut known = 2;
    if out.len() > known && ring.fast_paths().elements() == Elements::Residues {
        known = next_precision(TRIANGLE_TERMS / 2, out.len() - 1) + 1;
        by_powers(ring, &mut out[..known], a, workspace)?;
    }
    while known < out.len() {
        let next = next_precision(known - 1, out.len() - 1) + 1;
        let (old, new) = out[..next].split_at_mut(known);
        workspace.with(ring, [next, known - 1], |[composed, derivative], workspace| {
            compose(polys, composed, a, old, workspace)?;
            ring.fast_paths().times_counts(derivative, &old[1..]);
            polys.multiply_negated(
                new,
                ProductRange::of(&composed[known..], derivative, 0),
                workspace,
            )
        })?;
        known = next;
    }
    Ok(())
}

/// Completes `out` from its linear term: the sum of `out[k] * a^k` is x, and `a^k` starts at `x^k`.
fn by_powers<R: Ring>(
    ring: &R,
    out: &mut [R::Elem],
    a: &[R::Elem],
    workspace: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    let len = out.len();
    workspace.with(ring, [len * len], |[powers], _| {
        ring.fast_paths().update(&mut powers[len..2 * len], a, Mode::Set);
        for exponent in 2..len {
            let (lower, own) = powers.split_at_mut(exponent * len);
            let (a, previous) = (&lower[len + 1..2 * len], &lower[(exponent - 1) * len..]);
            for degree in exponent + 1..len {
                let mut sum = Sum::new(ring);
                for (a, b) in a.iter().zip(previous[exponent - 1..degree].iter().rev()) {
                    sum.add_product(a, b);
                }
                own[degree] = sum.finish();
            }
            own[exponent] = ring.mul(&a[0], &previous[exponent - 1]);
        }
        let mut weight = ring.neg(&out[1]);
        for degree in 2..len {
            let mut sum = Sum::new(ring);
            (1..degree).for_each(|exponent| {
                sum.add_product(&out[exponent], &powers[exponent * len + degree])
            });
            weight = ring.mul(&weight, &out[1]);
            out[degree] = ring.mul(&sum.finish(), &weight);
        }
        Ok(())
    })
}
