//! Resultants.

use super::arithmetic::{copied, trim};
use super::entry::{as_element, as_result, checked_call};
use super::euclid::{Division, Euclid, Keep};
use crate::poly_ring::trimmed;
use crate::scalars::{Divisor, scalar_power};
use alloc::vec::Vec;
use polymul_core::__private::{Elements, FastPaths, Mode, Term, memory};
use polymul_core::{Error, Ring, Workspace};

/// The determinant of Sylvester's matrix. It is 0 if either polynomial is, and 1 for two other constants.
///
/// ```
/// # use polymul_core::NumRing;
/// # use polymul_newton::poly;
/// assert_eq!(poly::resultant(&NumRing::<i64>::new(), &[1, 0, 3], &[-1, 2])?, 7);
/// # Ok::<(), polymul_core::Error>(())
/// ```
///
/// # Errors
///
/// Euclid's algorithm meets a leading coefficient that divides zero. The error shows it.
pub fn resultant<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Result<R::Elem, Error> {
    checked_call!(ring, [a, b], |workspace| as_result(of_any(
        ring,
        trimmed(ring, a),
        trimmed(ring, b),
        workspace
    )?))
    .map(as_element)
}

fn of_any<R: Ring>(
    ring: &R,
    a: &[R::Elem],
    b: &[R::Elem],
    workspace: &mut Workspace<R::Elem>,
) -> Result<R::Elem, Error> {
    if a.len() < b.len() {
        return Ok(signed(ring, of_any(ring, b, a, workspace)?, both_odd(a, b)));
    } else if b.is_empty() {
        return Ok(ring.zero());
    }
    #[cfg(feature = "bigint")]
    if let Some(value) = super::modular::resultant(ring, a, b)? {
        return Ok(value);
    }
    match ring.fast_paths().elements() {
        Elements::Numbers if ring.is_exact() => by_subresultants(ring, a, b),
        Elements::Unknown => by_euclid(ring, a, b, workspace)
            .or_else(|error| by_subresultants(ring, a, b).or(Err(error))),
        _ => by_euclid(ring, a, b, workspace),
    }
}

/// Whether both degrees are odd, so that swapping the two changes the sign.
fn both_odd<E>(a: &[E], b: &[E]) -> bool {
    a.len().is_multiple_of(2) && b.len().is_multiple_of(2)
}

fn signed<R: Ring>(ring: &R, value: R::Elem, is_negated: bool) -> R::Elem {
    if is_negated { ring.neg(&value) } else { value }
}

fn power<R: Ring>(ring: &R, base: &R::Elem, exponent: usize) -> R::Elem {
    scalar_power(ring, base, exponent as u64)
}

/// Each divisor's leading coefficient counts as often as the degree falls from the remainder before it to the one
/// after. `b` is not zero, nor longer than `a`.
pub(super) fn by_euclid<R: Ring>(
    ring: &R,
    a: &[R::Elem],
    b: &[R::Elem],
    workspace: &mut Workspace<R::Elem>,
) -> Result<R::Elem, Error> {
    let Euclid { remainders: [before, last], ledger, .. } =
        Euclid::run(ring, [a, b], 1, Keep::Divisions, workspace)?;
    let Some(constant) = last.first() else { return Ok(ring.zero()) };
    let [_, scale] = ledger.scales;
    let mut divisions = ledger.divisions.unwrap_or_default();
    memory::push(
        &mut divisions,
        Division { lead: constant.clone(), scale, quotient_degree: before.len() - 1 },
    )?;

    let mut inverse_scales = memory::collect(divisions.iter().map(|own| own.scale.clone()))?;
    ring.fast_paths().invert_all(&mut inverse_scales, workspace)?;
    let (mut value, mut degree) = (ring.one(), a.len() - 1);
    for (index, (own, inverse_scale)) in divisions.iter().zip(&inverse_scales).enumerate() {
        let fall =
            own.quotient_degree + divisions.get(index + 1).map_or(0, |next| next.quotient_degree);
        value = ring.mul(&value, &power(ring, &ring.mul(&own.lead, inverse_scale), fall));
        value = signed(ring, value, degree % 2 == 1 && own.quotient_degree % 2 == 0);
        degree -= own.quotient_degree;
    }
    Ok(value)
}

/// Collins's sequence, whose divisions are exact and whose terms are minors of the matrix. It is quadratic.
fn by_subresultants<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Result<R::Elem, Error> {
    let (mut a, mut b, mut is_negated) = (copied(a)?, copied(b)?, false);
    let (mut last_lead, mut minor) = (ring.one(), ring.one());
    while let Some(lead) = b.last().cloned() {
        let gap = a.len() - b.len();
        let next_minor = match gap {
            0 => minor.clone(),
            _ => Divisor::exactly(ring, &power(ring, &lead, gap), &power(ring, &minor, gap - 1))?,
        };
        if b.len() == 1 {
            return Ok(signed(ring, next_minor, is_negated));
        }
        Divisor::new(ring, &lead, &super::euclid::ZERO_DIVISOR)?;
        is_negated ^= both_odd(&a, &b);
        let (mut remainder, divisor) =
            (pseudo_remainder(ring, a, &b), ring.mul(&last_lead, &power(ring, &minor, gap)));
        for term in &mut remainder {
            *term = Divisor::exactly(ring, term, &divisor)?;
        }
        (a, b, last_lead, minor) = (b, remainder, lead, next_minor);
    }
    Ok(ring.zero())
}

/// The remainder of `a` times the power of the leading coefficient of `b` that spares all divisions.
fn pseudo_remainder<R: Ring>(ring: &R, mut a: Vec<R::Elem>, b: &[R::Elem]) -> Vec<R::Elem> {
    let (lower, lead) = (&b[..b.len() - 1], &b[b.len() - 1]);
    for shift in (0..=a.len() - b.len()).rev() {
        let top = a.remove(a.len() - 1);
        a.iter_mut().for_each(|term| *term = ring.mul(term, lead));
        ring.fast_paths().combine(
            &mut a[shift..],
            &[Term { weight: &top, values: lower, start: 0 }],
            Mode::Sub,
        );
    }
    trim(ring, a)
}
