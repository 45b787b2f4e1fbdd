//! The functions that are defined by a derivative. `D` is `x d/dx`, which keeps degrees in place.

use super::entry::constant_term;
use crate::poly_ring::{PolyRing, trimmed};
use crate::relaxed::OneProduct;
use crate::scalars::{Degrees, Divisor, no_value};
use crate::triangular::{LinearOde, Support};
use polymul_core::__private::march::BLOCK;
use polymul_core::__private::{FastPaths, Mode, Sum, errors, view, view_mut};
use polymul_core::{Error, Multiplier, Ring, Workspace};

/// A sine of at most this many terms takes no relaxed product.
const RECURRENCE_TERMS: usize = 256;

/// Nor is a shorter one marched. A march may be twice as long as others, since the alternative is relaxed.
const SHORTEST_MARCH: usize = 24;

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

/// `Ds = Da * c` and `Dc = -Da * s`, term by term: the ring need not have a square root of -1.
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

fn rotate_term_by_term<R: Ring, K: Multiplier>(
    polys: PolyRing<'_, R, K>,
    [sine, cosine]: [&mut [R::Elem]; 2],
    rate: &[R::Elem],
    degrees: Degrees<'_, R::Elem>,
) -> Result<(), Error> {
    let (ring, len) = (polys.ring, sine.len());
    let mut times_cosine = TimesKnown::new(polys, view(rate, 0, len), len)?;
    let mut times_sine = TimesKnown::new(polys, view(rate, 0, len), len)?;
    for degree in 1..len {
        sine[degree] =
            degrees.divide(ring, &times_cosine.next(ring, &cosine[..degree])?, degree)?;
        let negated = ring.neg(&times_sine.next(ring, &sine[..degree])?);
        cosine[degree] = degrees.divide(ring, &negated, degree)?;
    }
    Ok(())
}

/// The product of a known series that has no constant term, and one that arrives term by term.
#[expect(
    clippy::large_enum_variant,
    reason = "two live on the stack, and a box could fail to allocate"
)]
enum TimesKnown<'a, R: Ring, K> {
    Direct(Support<'a, R::Elem>),
    Dense(OneProduct<'a, R, K>),
}

impl<'a, R: Ring, K: Multiplier> TimesKnown<'a, R, K> {
    fn new(polys: PolyRing<'a, R, K>, known: &'a [R::Elem], len: usize) -> Result<Self, Error> {
        let is_short = len <= polys.quadratic_len(RECURRENCE_TERMS);
        match Support::of(polys.ring, known).or_else(|| is_short.then(|| Support::head(known, len)))
        {
            Some(support) => Ok(Self::Direct(support)),
            None => OneProduct::with_known(polys, &known[1..], len).map(Self::Dense),
        }
    }

    /// The coefficient of degree `earlier.len()`, which is one more than at the last call.
    #[inline]
    fn next(&mut self, ring: &R, earlier: &[R::Elem]) -> Result<R::Elem, Error> {
        match self {
            Self::Dense(product) => product.push_beside_known(&earlier[earlier.len() - 1]),
            Self::Direct(support) => {
                let mut sum = Sum::new(ring);
                support.convolve(ring, &mut sum, earlier);
                Ok(sum.finish())
            }
        }
    }
}
