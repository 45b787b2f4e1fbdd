//! Powers.

use super::arithmetic;
use super::calculus::with_derivative;
use super::entry::valuation;
use crate::poly_ring::PolyRing;
use crate::scalars::{Divisor, scalar_power};
use crate::triangular::{LinearOde, Support};
use polymul_core::__private::{FastPaths, Mode, ProductRange, Term, view, view_mut};
use polymul_core::{Error, Multiplier, Ring, Workspace};

/// The differential equation of a power costs about this many products.
const EQUATION_COST: u32 = 4;

/// Up to this length, a few products beat the recurrence of a sparse series.
const SHORTEST_SPARSE: usize = 64;

pub fn pow<R: Ring, K: Multiplier>(
    polys: PolyRing<'_, R, K>,
    out: &mut [R::Elem],
    a: &[R::Elem],
    exponent: i64,
    workspace: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    let (ring, size) = (polys.ring, exponent.unsigned_abs());
    if exponent == 0 {
        view_mut(out, 0, 1).fill(ring.one());
        return Ok(());
    } else if exponent < 0 {
        // This refuses a series that has no inverse.
        arithmetic::inv(polys, &mut [], a, workspace)?;
    }
    let Some(shift) = valuation(ring, a) else { return Ok(()) };
    let out = view_mut(
        out,
        usize::try_from(size.saturating_mul(shift as u64)).unwrap_or(usize::MAX),
        usize::MAX,
    );
    let a = view(a, shift, out.len());
    if out.is_empty() {
        return Ok(());
    }

    let products = size.ilog2() + size.count_ones() - 1;
    let is_sparse = || out.len() > SHORTEST_SPARSE && Support::of(ring, a).is_some();
    let worthwhile = products > EQUATION_COST || (products > 0 && is_sparse());
    if let Some(inverse) = ring.inv(&a[0]).filter(|_| worthwhile && ring.is_exact()) {
        let start = scalar_power(ring, if exponent < 0 { &inverse } else { &a[0] }, size);
        if by_equation(
            polys,
            out,
            a,
            Exponent { numerator: exponent, denominator: 1 },
            start,
            workspace,
        )? {
            return Ok(());
        }
    }
    if exponent > 0 {
        return by_squaring(polys, out, a, size, workspace);
    }
    workspace.with(ring, [out.len()], |[inverse], workspace| {
        arithmetic::inv(polys, inverse, a, workspace)?;
        by_squaring(polys, out, inverse, size, workspace)
    })
}

#[derive(Clone, Copy)]
pub struct Exponent {
    pub numerator: i64,
    pub denominator: i64,
}

/// `y = a^(p/q)` solves `q a * Dy - p Da * y = 0`. Returns false, with only the first term of `out` set,
/// unless the ring inverts every degree: in fixed-width integers Dy can overflow where y does not.
pub fn by_equation<R: Ring, K: Multiplier>(
    polys: PolyRing<'_, R, K>,
    out: &mut [R::Elem],
    a: &[R::Elem],
    exponent: Exponent,
    start: R::Elem,
    workspace: &mut Workspace<R::Elem>,
) -> Result<bool, Error> {
    let ring = polys.ring;
    let mut invertible = true;
    let solved = with_derivative(
        ring,
        out,
        start.clone(),
        a,
        workspace,
        |out, degrees, derivative, workspace| {
            invertible = degrees.inverses.is_some();
            if !invertible {
                return Ok(());
            }
            workspace.with(ring, [derivative.len(); 2], |[scaled, c], workspace| {
                ring.fast_paths().combine(
                    scaled,
                    &[Term { weight: &ring.int(exponent.denominator), values: a, start: 0 }],
                    Mode::Set,
                );
                ring.fast_paths().combine(
                    c,
                    &[Term {
                        weight: &ring.neg(&ring.int(exponent.numerator)),
                        values: derivative,
                        start: 0,
                    }],
                    Mode::Set,
                );
                let lead = Divisor::new(ring, &scaled[0], &"the lowest term of the base")?;
                LinearOde { polys, a: scaled, c, lead: &lead, degrees }
                    .solve_homogeneous(out, &start, workspace)
            })
        },
    );
    match solved {
        Err(Error::CharacteristicTooSmall { .. }) => Ok(false),
        other => other.map(|()| invertible),
    }
}

/// Never divides, so it is right in every ring.
fn by_squaring<R: Ring, K: Multiplier>(
    polys: PolyRing<'_, R, K>,
    out: &mut [R::Elem],
    a: &[R::Elem],
    exponent: u64,
    workspace: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    let limit = out.len();
    polys.ring.fast_paths().update(out, a, Mode::Set);
    let mut len = a.len();
    workspace.with(polys.ring, [limit], |[square], workspace| {
        for bit in (0..exponent.ilog2()).rev() {
            let square = &mut square[..limit.min(2 * len - 1)];
            polys.multiply(square, ProductRange::square(&out[..len], 0), Mode::Set, workspace)?;
            if exponent >> bit & 1 == 1 {
                len = limit.min(square.len() + a.len() - 1);
                polys.multiply(
                    &mut out[..len],
                    ProductRange::of(square, a, 0),
                    Mode::Set,
                    workspace,
                )?;
            } else {
                len = square.len();
                out[..len].swap_with_slice(square);
            }
        }
        Ok(())
    })
}
