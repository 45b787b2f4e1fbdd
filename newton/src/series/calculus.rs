//! The functions that are defined by a derivative. `D` is `x d/dx`, which keeps degrees in place.

use super::constant_term;
use crate::relaxed::OneProduct;
use crate::steps::{Algebra, Divisor, Indices, LinearOde, Support, no_value, trimmed};
use polymul_core::__private::{Mode, errors, view, view_mut};
use polymul_core::{Error, Multiplier, Ring, Workspace};

pub fn derivative<R: Ring, K>(
    algebra: Algebra<'_, R, K>,
    out: &mut [R::Elem],
    a: &[R::Elem],
    _: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    let terms = view(a, 1, out.len());
    Indices::fill(algebra.ring, &mut out[..terms.len()], 1);
    algebra.ring.mul_each(&mut out[..terms.len()], terms);
    Ok(())
}

pub fn integral<R: Ring, K>(
    algebra: Algebra<'_, R, K>,
    out: &mut [R::Elem],
    a: &[R::Elem],
    workspace: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    let terms = trimmed(algebra.ring, view(a, 0, out.len().saturating_sub(1)));
    let (requested, out) = (out.len(), view_mut(out, 1, terms.len()));
    out.clone_from_slice(terms);
    let divided = Indices::with(algebra.ring, terms.len() + 1, workspace, |indices, _| {
        indices.divide_all(algebra.ring, out, 1)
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
        Indices<'_, R::Elem>,
        &mut [R::Elem],
        &mut Workspace<R::Elem>,
    ) -> Result<(), Error>,
) -> Result<(), Error> {
    view_mut(out, 0, 1).fill(start);
    let a = trimmed(ring, view(a, 0, out.len()));
    if a.len() <= 1 {
        return Ok(());
    }
    Indices::with(ring, out.len(), workspace, |indices, workspace| {
        workspace.with(ring, [a.len()], |[derivative], workspace| {
            indices.times_degree(ring, derivative, a, 0);
            body(out, indices, derivative, workspace)
        })
    })
}

/// `D log(a) = Da / a`.
pub fn log<R: Ring, K: Multiplier>(
    algebra: Algebra<'_, R, K>,
    out: &mut [R::Elem],
    a: &[R::Elem],
    workspace: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    let (ring, constant) = (algebra.ring, constant_term(algebra.ring, a));
    let start =
        ring.log(&constant).ok_or_else(|| no_value(ring, &"the logarithm", "log", &constant))?;
    let lead = Divisor::new(ring, &constant, &"the constant term under the logarithm")?;
    with_derivative(ring, out, start, a, workspace, |out, indices, derivative, workspace| {
        algebra.divide(&mut out[1..], &derivative[1..], a, &lead, workspace)?;
        indices.divide_all(ring, &mut out[1..], 1)
    })
}

/// `Dy - Da * y = 0`.
pub fn exp<R: Ring, K: Multiplier>(
    algebra: Algebra<'_, R, K>,
    out: &mut [R::Elem],
    a: &[R::Elem],
    workspace: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    let (ring, constant) = (algebra.ring, constant_term(algebra.ring, a));
    let start =
        ring.exp(&constant).ok_or_else(|| no_value(ring, &"the exponential", "exp", &constant))?;
    with_derivative(
        ring,
        out,
        start.clone(),
        a,
        workspace,
        |out, indices, derivative, workspace| {
            workspace.with(ring, [derivative.len()], |[c], workspace| {
                c.fill(ring.zero());
                ring.update(c, derivative, Mode::Sub);
                let lead = Divisor { value: ring.one(), inverse: Some(ring.one()) };
                LinearOde { algebra, a: &[ring.one()], c, lead: &lead, indices }
                    .solve_homogeneous(out, &start, workspace)
            })
        },
    )
}

/// `Ds = Da * c` and `Dc = -Da * s`, term by term: the ring need not have a square root of -1.
pub fn sin_cos<R: Ring, K: Multiplier>(
    algebra: Algebra<'_, R, K>,
    sine: &mut [R::Elem],
    cosine: &mut [R::Elem],
    a: &[R::Elem],
    workspace: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    let (ring, constant) = (algebra.ring, constant_term(algebra.ring, a));
    let (first_sine, first_cosine) =
        ring.sin_cos(&constant).ok_or_else(|| no_value(ring, &"the sine", "sin", &constant))?;
    view_mut(cosine, 0, 1).fill(first_cosine);
    with_derivative(ring, sine, first_sine, a, workspace, |sine, indices, derivative, _| {
        let (len, support) = (sine.len(), Support::of(ring, derivative));
        let mut products = support
            .is_none()
            .then(|| [(); 2].map(|()| OneProduct::with_known(algebra, &derivative[1..], len)));
        let mut times_derivative = |which: usize, earlier: &[R::Elem]| {
            if let Some(products) = &mut products {
                return products[which].push_beside_known(&earlier[earlier.len() - 1]);
            }
            let mut sum = ring.start_sum(ring.zero());
            support.iter().for_each(|support| support.convolve(ring, &mut sum, earlier));
            ring.finish_sum(sum)
        };
        for degree in 1..len {
            sine[degree] = indices.divide(ring, &times_derivative(0, &cosine[..degree]), degree)?;
            cosine[degree] =
                indices.divide(ring, &ring.neg(&times_derivative(1, &sine[..degree])), degree)?;
        }
        Ok(())
    })
}
