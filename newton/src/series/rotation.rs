//! The sine and the cosine together. `D` is `x d/dx`.

use super::calculus::with_derivative;
use super::entry::constant_term;
use crate::poly_ring::PolyRing;
use crate::relaxed::OneProduct;
use crate::scalars::{Degrees, Divisor, no_value};
use crate::triangular::{LinearOde, Support};
use polymul_core::__private::march::BLOCK;
use polymul_core::__private::{FastPaths, Mode, Sum, Term, view, view_mut};
use polymul_core::{Error, Multiplier, Ring, Workspace};

/// A sine of at most this many terms takes no relaxed product.
const RECURRENCE_TERMS: usize = 256;

/// Nor is a shorter one marched. A march may be twice as long as others, since the alternative is relaxed.
const SHORTEST_MARCH: usize = 24;

/// From here on, an exponential and an inverse beat both.
const SHORTEST_BY_EXPONENTIAL: usize = 768;

/// `Ds = Da * c` and `Dc = -Da * s`. The ring need not have a square root of -1.
pub fn sin_cos<R: Ring, K: Multiplier>(
    polys: PolyRing<'_, R, K>,
    sine: &mut [R::Elem],
    cosine: &mut [R::Elem],
    a: &[R::Elem],
    workspace: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    let (ring, constant) = (polys.ring, constant_term(polys.ring, a));
    let (first_sine, first_cosine) =
        ring.sin_cos(&constant).ok_or_else(|| no_value(ring, &"the sine", "sin", &constant))?;
    view_mut(cosine, 0, 1).fill(first_cosine);
    with_derivative(ring, sine, first_sine, a, workspace, |sine, degrees, rate, workspace| {
        if let Some(unit) = unit_for_exponential(polys, rate, degrees, sine.len()) {
            return rotate_by_exponential(polys, [sine, cosine], rate, &unit, degrees, workspace);
        }
        let is_marched = (SHORTEST_MARCH..=polys.longest_march().saturating_mul(2))
            .contains(&sine.len())
            && degrees.inverses.is_some()
            && Support::of(ring, rate).is_none();
        let marched = polys.if_marching(is_marched, || {
            rotate_term_by_term(polys, [&mut sine[..BLOCK], &mut cosine[..BLOCK]], rate, degrees)?;
            polys.march_rotation([sine, cosine], rate, degrees, workspace)
        });
        marched.unwrap_or_else(|| rotate_term_by_term(polys, [sine, cosine], rate, degrees))
    })
}

/// A square root of -1, if the ring is one of residues that has one, and the sine is long and dense.
fn unit_for_exponential<R: Ring, K: Multiplier>(
    polys: PolyRing<'_, R, K>,
    rate: &[R::Elem],
    degrees: Degrees<'_, R::Elem>,
    len: usize,
) -> Option<R::Elem> {
    let is_suited = K::ALLOWS_TRANSFORMS
        && len >= SHORTEST_BY_EXPONENTIAL
        && degrees.inverses.is_some()
        && Support::of(polys.ring, rate).is_none();
    polys.ring.fast_paths().integers_modulo().filter(|_| is_suited)?.imaginary_unit()
}

/// From `z = exp(i a)` and its inverse. Among residues, `a` has no constant term.
fn rotate_by_exponential<R: Ring, K: Multiplier>(
    polys: PolyRing<'_, R, K>,
    [sine, cosine]: [&mut [R::Elem]; 2],
    rate: &[R::Elem],
    unit: &R::Elem,
    degrees: Degrees<'_, R::Elem>,
    workspace: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    let (ring, fast_paths, one) = (polys.ring, polys.ring.fast_paths(), Divisor::one(polys.ring));
    let (half, negated_unit) = (ring.ratio(1, 2)?, ring.neg(unit));
    let (of_inverse, of_z) = (ring.mul(unit, &half), ring.mul(&negated_unit, &half));
    workspace.with(ring, [sine.len(); 2], |[z, inverse], workspace| {
        let c = &mut sine[..rate.len()];
        fast_paths.combine(c, &[Term { weight: &negated_unit, values: rate, start: 0 }], Mode::Set);
        LinearOde { polys, a: &[ring.one()], c, lead: &one, degrees }.solve_homogeneous(
            z,
            &ring.one(),
            workspace,
        )?;
        polys.invert(inverse, z, &one, workspace)?;
        let terms = |weights: [_; 2]| {
            [
                Term { weight: weights[0], values: &*z, start: 0 },
                Term { weight: weights[1], values: &*inverse, start: 0 },
            ]
        };
        fast_paths.combine(cosine, &terms([&half, &half]), Mode::Set);
        fast_paths.combine(sine, &terms([&of_z, &of_inverse]), Mode::Set);
        Ok(())
    })
}

fn rotate_term_by_term<R: Ring, K: Multiplier>(
    polys: PolyRing<'_, R, K>,
    [sine, cosine]: [&mut [R::Elem]; 2],
    rate: &[R::Elem],
    degrees: Degrees<'_, R::Elem>,
) -> Result<(), Error> {
    let (ring, len) = (polys.ring, sine.len());
    let (rate, is_short) = (view(rate, 0, len), len <= polys.quadratic_len(RECURRENCE_TERMS));
    let support = || Support::if_quick(ring, rate, len, is_short);
    if let (Some(mut first), Some(mut second)) = (support(), support()) {
        return rotate(
            ring,
            [sine, cosine],
            degrees,
            [&mut first, &mut second],
            |support, earlier| {
                let mut sum = Sum::new(ring);
                support.convolve(ring, &mut sum, earlier);
                Ok(sum.finish())
            },
        );
    }
    let product = || OneProduct::with_known(polys, &rate[1..], len);
    rotate(ring, [sine, cosine], degrees, [&mut product()?, &mut product()?], |product, earlier| {
        product.push_beside_known(&earlier[earlier.len() - 1])
    })
}

/// `next` gives the next coefficient of the rate's product with a series, from that series' earlier terms.
#[inline(always)]
fn rotate<R: Ring, P>(
    ring: &R,
    [sine, cosine]: [&mut [R::Elem]; 2],
    degrees: Degrees<'_, R::Elem>,
    [times_sine, times_cosine]: [&mut P; 2],
    next: impl Fn(&mut P, &[R::Elem]) -> Result<R::Elem, Error>,
) -> Result<(), Error> {
    for degree in 1..sine.len() {
        sine[degree] = degrees.divide(ring, &next(times_cosine, &cosine[..degree])?, degree)?;
        let negated = ring.neg(&next(times_sine, &sine[..degree])?);
        cosine[degree] = degrees.divide(ring, &negated, degree)?;
    }
    Ok(())
}
