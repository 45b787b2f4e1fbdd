//! The tangent in a ring of residues, where products are cheap beside relaxed ones. `D` is `x d/dx`.

use super::calculus::with_derivative;
use crate::poly_ring::{PolyRing, next_precision};
use crate::scalars::{Degrees, Divisor};
use polymul_core::__private::{Mode, ProductRange, Sum, view};
use polymul_core::{Error, Multiplier, Ring, Workspace};

/// It starts from at most this many terms of its recurrence.
const RECURRENCE_START: usize = 32;

/// `Dt = Da * u`, where `u = 1 + t^2`. `a` has no constant term.
pub fn tan<R: Ring, K: Multiplier>(
    polys: PolyRing<'_, R, K>,
    out: &mut [R::Elem],
    a: &[R::Elem],
    workspace: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    let ring = polys.ring;
    with_derivative(ring, out, ring.zero(), a, workspace, |t, degrees, rate, workspace| {
        workspace.with(ring, [t.len()], |[u], workspace| {
            let mut known = next_precision(RECURRENCE_START / 2, t.len());
            by_recurrence(ring, &mut t[..known], u, rate, degrees)?;
            while known < t.len() {
                let next = next_precision(known, t.len());
                double(polys, &mut t[..next], &mut u[..next], known, rate, degrees, workspace)?;
                known = next;
            }
            Ok(())
        })
    })
}

fn by_recurrence<R: Ring>(
    ring: &R,
    t: &mut [R::Elem],
    u: &mut [R::Elem],
    rate: &[R::Elem],
    degrees: Degrees<'_, R::Elem>,
) -> Result<(), Error> {
    u[0] = ring.one();
    for degree in 1..t.len() {
        let (mut square, mut growth) = (Sum::new(ring), Sum::new(ring));
        (1..degree.div_ceil(2)).for_each(|low| square.add_product(&t[low], &t[degree - low]));
        square.double();
        if degree.is_multiple_of(2) {
            square.add_product(&t[degree / 2], &t[degree / 2]);
        }
        u[degree] = square.finish();
        let rates = view(rate, 1, degree);
        rates
            .iter()
            .rev()
            .zip(&u[degree - rates.len()..])
            .for_each(|(rate, u)| growth.add_product(rate, u));
        t[degree] = degrees.divide(ring, &growth.finish(), degree)?;
    }
    Ok(())
}

/// Newton's step: with r what is missing from Dt, the new terms are `u * D^-1 (r / u)`.
fn double<R: Ring, K: Multiplier>(
    polys: PolyRing<'_, R, K>,
    t: &mut [R::Elem],
    u: &mut [R::Elem],
    known: usize,
    rate: &[R::Elem],
    degrees: Degrees<'_, R::Elem>,
    workspace: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    let (ring, (old, new)) = (polys.ring, t.split_at_mut(known));
    polys.multiply(u, ProductRange::square(old, 0), Mode::Set, workspace)?;
    u[0] = ring.one();
    workspace.with(ring, [new.len()], |[quotient], workspace| {
        polys.multiply(new, ProductRange::of(rate, u, known), Mode::Set, workspace)?;
        polys.divide(quotient, new, u, &Divisor::one(ring), workspace)?;
        degrees.divide_all(ring, quotient, known)?;
        polys.multiply(new, ProductRange::of(quotient, u, 0), Mode::Set, workspace)
    })
}
