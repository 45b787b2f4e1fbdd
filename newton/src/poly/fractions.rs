//! Between a series and a fraction of polynomials.

use super::arithmetic::{multiple, reversed, trim};
use super::entry::{as_element, as_result, checked_call, only};
use super::euclid::{Euclid, Keep, inverse_of_lead};
use super::growth::check_growth;
use super::shared::{Shape, Shared, Usage};
use crate::poly_ring::trimmed;
use crate::scalars::{Divisor, inverse_of};
use crate::series::entry::{constant_term, for_length};
use crate::series::without_common_power;
use alloc::vec::Vec;
use polymul_core::__private::{FastPaths, Mode, errors, view};
use polymul_core::{Error, Ring, Workspace};

/// A numerator and a denominator.
type Fraction<E> = (Vec<E>, Vec<E>);

/// The Padé approximant: the numerator of degree at most `d` and the denominator of degree at most `e` whose
/// quotient has the first `d + e + 1` terms of `a`. They are in lowest terms, and the denominator starts with 1.
///
/// ```
/// # use polymul_core::Zp;
/// # use polymul_newton::poly as series;
/// assert_eq!(series::pade(&Zp::new(101)?, &[2, 1, 3, 4], 1, 2)?, (vec![2, 100], vec![1, 100, 100]));
/// # Ok::<(), polymul_core::Error>(())
/// ```
///
/// # Errors
///
/// There is no such fraction, or Euclid's algorithm meets a leading coefficient that is no unit.
pub fn pade<R: Ring>(
    ring: &R,
    a: &[R::Elem],
    d: usize,
    e: usize,
) -> Result<Fraction<R::Elem>, Error> {
    let len = d.saturating_add(e).saturating_add(1);
    let a = view(a, 0, len);
    let fraction = for_length(len, || {
        checked_call!(ring, [a], |workspace| {
            #[cfg(feature = "bigint")]
            if let Some(row) = super::modular::approximant(ring, a, len, d + 1, workspace)? {
                return if ring.is_zero(&row[1][0]) {
                    Err(errors::no_approximant(d, e))
                } else {
                    Ok(row)
                };
            }
            let euclid = against_power(ring, a, len, d + 1, workspace)?;
            let denominator = euclid.second_cofactor(1, workspace)?;
            if ring.is_zero(&denominator[0]) {
                return Err(errors::no_approximant(d, e));
            }
            let inverse =
                inverse_of(ring, &denominator[0], &"the constant term of the denominator")?;
            Ok([
                multiple(ring, &euclid.remainders[1], &inverse)?,
                starting_with_one(ring, &denominator, &inverse)?,
            ])
        })
    });
    fraction.map(Into::into)
}

/// The denominator, starting with 1, of the shortest linear recurrence that all the terms satisfy.
///
/// With it as q, the sum of `q[j] * terms[k - j]` is 0 for every k from the recurrence's order on. That order can
/// be above the degree of q, if the first terms are out of line. Twice as many terms as the order determine it.
///
/// ```
/// # use polymul_core::Zp;
/// # use polymul_newton::poly as series;
/// assert_eq!(series::recurrence(&Zp::new(101)?, &[0, 1, 1, 2, 3, 5])?, [1, 100, 100]);
/// # Ok::<(), polymul_core::Error>(())
/// ```
///
/// # Errors
///
/// Euclid's algorithm meets a leading coefficient that is no unit.
pub fn recurrence<R: Ring>(ring: &R, terms: &[R::Elem]) -> Result<Vec<R::Elem>, Error> {
    checked_call!(ring, [terms], |workspace| {
        #[cfg(feature = "bigint")]
        if let Some(characteristic) = super::modular::recurrence(ring, terms, workspace)? {
            return Ok([trim(ring, reversed(ring, &characteristic)?)]);
        }
        let euclid = shortest_recurrence(ring, &reversed(ring, terms)?, workspace)?;
        let denominator = reversed(ring, &euclid.second_cofactor(1, workspace)?)?;
        Ok([starting_with_one(ring, &denominator, &inverse_of_lead(ring, &denominator[0])?)?])
    })
    .map(only)
}

/// Euclid's algorithm on some terms in reverse, down to the first cofactor that is longer than its remainder. That is
/// their characteristic polynomial.
pub(super) fn shortest_recurrence<'a, R: Ring>(
    ring: &'a R,
    reversed: &[R::Elem],
    workspace: &mut Workspace<R::Elem>,
) -> Result<Euclid<'a, R>, Error> {
    let len = reversed.len();
    let mut euclid = against_power(ring, reversed, len, len.div_ceil(2), workspace)?;
    let [before, last] = euclid.remainders.each_ref().map(Vec::len);
    if before + last > len + 1 {
        euclid.reduce(last - 1, workspace)?;
    }
    Ok(euclid)
}

/// Euclid's algorithm on `x^len` and `a`, down to a remainder of at most `most_len` terms.
pub(super) fn against_power<'a, R: Ring>(
    ring: &'a R,
    a: &[R::Elem],
    len: usize,
    most_len: usize,
    workspace: &mut Workspace<R::Elem>,
) -> Result<Euclid<'a, R>, Error> {
    let mut power = ring.fast_paths().zeros(len + 1)?;
    power[len] = ring.one();
    Euclid::run(ring, [&power, trimmed(ring, a)], most_len, Keep::Cofactors, workspace)
}

/// That 1 is exact, even in floats.
fn starting_with_one<R: Ring>(
    ring: &R,
    terms: &[R::Elem],
    inverse: &R::Elem,
) -> Result<Vec<R::Elem>, Error> {
    let mut terms = multiple(ring, terms, inverse)?;
    if let Some(constant) = terms.first_mut() {
        *constant = ring.one();
    }
    Ok(terms)
}

/// The coefficient of `x^k` in `numerator / denominator`, in about two products for each bit of k (Bostan and Mori,
/// "A simple and fast algorithm for computing the N-th term of a linearly recurrent sequence").
///
/// ```
/// # use polymul_core::{Ring, Zp};
/// # use polymul_newton::poly as series;
/// let ring = Zp::new(1_000_000_007)?;
/// let fibonacci = series::term(&ring, &[0, 1], &[1, ring.int(-1), ring.int(-1)], 10u64.pow(18))?;
/// assert_eq!(fibonacci, 209_783_453);
/// # Ok::<(), polymul_core::Error>(())
/// ```
///
/// # Errors
///
/// As for [`div`](crate::series::div).
pub fn term<R: Ring>(
    ring: &R,
    numerator: &[R::Elem],
    denominator: &[R::Elem],
    k: u64,
) -> Result<R::Elem, Error> {
    checked_call!(ring, [numerator, denominator], |workspace| as_result(far_term(
        ring,
        numerator,
        denominator,
        k,
        workspace
    )?))
    .map(as_element)
}

fn far_term<R: Ring>(
    ring: &R,
    a: &[R::Elem],
    b: &[R::Elem],
    mut k: u64,
    workspace: &mut Workspace<R::Elem>,
) -> Result<R::Elem, Error> {
    let (a, b, lead) = without_common_power(ring, a, b)?;
    let factor = lead.inverse.unwrap_or_else(|| ring.one());
    let mut fraction = [multiple(ring, a, &factor)?, multiple(ring, b, &factor)?];
    while k > 0 && !fraction[0].is_empty() {
        check_growth(ring, &fraction[1], k.ilog2() as usize)?;
        let needed = usize::try_from(k).map_or(usize::MAX, |k| k.saturating_add(1));
        fraction = half_the_terms(
            ring,
            fraction.each_ref().map(|own| view(own, 0, needed)),
            k,
            workspace,
        )?;
        k /= 2;
    }
    Divisor::exactly(ring, &constant_term(ring, &fraction[0]), &fraction[1][0])
}

/// Times `b(-x)`, the denominator is even. Returns the fraction for the terms whose degrees have the parity of k, as
/// far as k.
fn half_the_terms<R: Ring>(
    ring: &R,
    [a, b]: [&[R::Elem]; 2],
    k: u64,
    workspace: &mut Workspace<R::Elem>,
) -> Result<[Vec<R::Elem>; 2], Error> {
    let (fast_paths, parity) = (ring.fast_paths(), (k % 2) as usize);
    let (of_a, of_b) = (a.len() / 2 + 1, b.len() / 2 + 1);
    let most = usize::try_from(k / 2 + 1).unwrap_or(usize::MAX);
    let (mut numerator, mut denominator) = (
        fast_paths.zeros(((a.len() + b.len() - parity) / 2).min(most))?,
        fast_paths.zeros(b.len().min(most))?,
    );
    let shared = Shared::whole(
        ring,
        Shape { len: of_a.max(of_b) + of_b, thickness: of_b * 2 / 3, usage: Usage::InSums },
    )?;
    workspace.with(
        ring,
        [of_a, of_a, of_b, of_b, of_b],
        |[with_even, with_odd, even, odd, opposite], workspace| {
            // In the variable x^2, b(-x) is `even + opposite / x`, and its product with b is `even^2 + odd * opposite`.
            fast_paths.deinterleave(b, [even, odd]);
            opposite.fill(ring.zero());
            fast_paths.update(&mut opposite[1..], &odd[..of_b - 1], Mode::Sub);
            // The odd terms come one degree late, as `opposite` is.
            if parity == 0 {
                fast_paths.deinterleave(a, [with_even, with_odd]);
            } else {
                with_even[0] = ring.zero();
                fast_paths.deinterleave(a, [with_odd, &mut with_even[1..]]);
            }
            shared.keep(
                [with_even, with_odd, even, odd, opposite],
                workspace,
                |[with_even, with_odd, even, odd, opposite], workspace| {
                    shared.sum(
                        &mut numerator,
                        parity,
                        [with_even, with_odd],
                        [even, opposite],
                        workspace,
                    )?;
                    shared.sum(&mut denominator, 0, [even, odd], [even, opposite], workspace)
                },
            )
        },
    )?;
    Ok([trim(ring, numerator), trim(ring, denominator)])
}
