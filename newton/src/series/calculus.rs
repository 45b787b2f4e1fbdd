//! The functions that are defined by a derivative. `D` is `x d/dx`, which keeps degrees in place.

use super::entry::constant_term;
use crate::poly_ring::{PolyRing, trimmed};
use crate::scalars::{Degrees, Divisor, no_value};
use crate::triangular::LinearOde;
use polymul_core::__private::{FastPaths, Mode, errors, view, view_mut};
use polymul_core::{Error, Multiplier, Ring, Workspace};

pub fn derivative<R: Ring, K>(
    polys: PolyRing<'_, R, K>,
    out: &mut [R::Elem],
    a: &[R::Elem],
    _: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    let terms = view(a, 1, out.len());
    polys.ring.fast_paths().times_counts(&mut out[..terms.len()], terms);
    Ok(())
}

pub fn integral<R: Ring, K>(
    polys: PolyRing<'_, R, K>,
    out: &mut [R::Elem],
    a: &[R::Elem],
    workspace: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    let terms = trimmed(polys.ring, view(a, 0, out.len().saturating_sub(1)));
    let (requested, out) = (out.len(), view_mut(out, 1, terms.len()));
    out.clone_from_slice(terms);
    let divided = Degrees::with(polys.ring, terms.len() + 1, workspace, |degrees, _| {
        degrees.divide_all(polys.ring, out, 1)
    });
    divided.map_err(|error| match error {
        Error::CharacteristicTooSmall { most, .. } => {
            errors::characteristic_too_small(requested, most)
        }
        other => other,
    })
}

/// Sets the constant term of `out`. Then, unless `a` is constant and so is the result, lends `body`
/// the degrees and `Da`.
pub fn with_derivative<R: Ring>(
    ring: &R,
    out: &mut [R::Elem],
    start: R::Elem,
    a: &[R::Elem],
    workspace: &mut Workspace<R::Elem>,
    body: impl FnOnce(
        &mut [R::Elem],
        Degrees<'_, R::Elem>,
        &mut [R::Elem],
        &mut Workspace<R::Elem>,
    ) -> Result<(), Error>,
) -> Result<(), Error> {
    view_mut(out, 0, 1).fill(start);
    let a = trimmed(ring, view(a, 0, out.len()));
    if a.len() <= 1 {
        return Ok(());
    }
    Degrees::with(ring, out.len(), workspace, |degrees, workspace| {
        workspace.with(ring, [a.len()], |[derivative], workspace| {
            degrees.times_degree(ring, derivative, a, 0);
            body(out, degrees, derivative, workspace)
        })
    })
}

/// `D log(a) = Da / a`.
pub fn log<R: Ring, K: Multiplier>(
    polys: PolyRing<'_, R, K>,
    out: &mut [R::Elem],
    a: &[R::Elem],
    workspace: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    let (ring, constant) = (polys.ring, constant_term(polys.ring, a));
    let start =
        ring.log(&constant).ok_or_else(|| no_value(ring, &"the logarithm", "log", &constant))?;
    let lead = Divisor::new(ring, &constant, &"the constant term under the logarithm")?;
    with_derivative(ring, out, start, a, workspace, |out, degrees, derivative, workspace| {
        polys.divide(&mut out[1..], &derivative[1..], a, &lead, workspace)?;
        degrees.divide_all(ring, &mut out[1..], 1)
    })
}

/// `Dy - Da * y = 0`.
pub fn exp<R: Ring, K: Multiplier>(
    polys: PolyRing<'_, R, K>,
    out: &mut [R::Elem],
    a: &[R::Elem],
    workspace: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    let (ring, constant) = (polys.ring, constant_term(polys.ring, a));
    let start =
        ring.exp(&constant).ok_or_else(|| no_value(ring, &"the exponential", "exp", &constant))?;
    with_derivative(
        ring,
        out,
        start.clone(),
        a,
        workspace,
        |out, degrees, derivative, workspace| {
            workspace.with(ring, [derivative.len()], |[c], workspace| {
                c.fill(ring.zero());
                ring.fast_paths().update(c, derivative, Mode::Sub);
                let lead = Divisor::one(ring);
                LinearOde { polys, a: &[ring.one()], c, lead: &lead, degrees }
                    .solve_homogeneous(out, &start, workspace)
            })
        },
    )
}
