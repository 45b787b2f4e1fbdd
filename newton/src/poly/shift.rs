//! The Taylor shift.

use super::arithmetic::{copied, whole};
use super::entry::unchecked_call;
use crate::poly_ring::trimmed;
use crate::scalars::Degrees;
use crate::series::entry::canonical;
use alloc::vec::Vec;
use polymul_core::__private::{Elements, FastPaths, Fastest, Mode, ProductRange, Term, memory};
use polymul_core::{Error, Multiplier, Ring, Workspace};

/// Up to this length, Horner's rule is the fastest.
const LONGEST_BY_HORNER: usize = 12;

/// Fewer pairs than this are not worth a vector pass.
const FEWEST_PAIRS: usize = 8;

/// `a(x + c)`, with as many terms as `a`, in any characteristic.
///
/// ```
/// # use polymul_core::Zp;
/// # use polymul_newton::poly;
/// assert_eq!(poly::taylor_shift(&Zp::new(101)?, &[0, 0, 1, 0], &3), [9, 6, 1, 0]);
/// # Ok::<(), polymul_core::Error>(())
/// ```
pub fn taylor_shift<R: Ring>(ring: &R, a: &[R::Elem], c: &R::Elem) -> Vec<R::Elem> {
    unchecked_call(ring, |workspace| {
        let (mut out, c) = (copied(&canonical(ring, a)?)?, &ring.canonical(c));
        let terms = &mut out[..trimmed(ring, a).len()];
        if terms.len() <= LONGEST_BY_HORNER || !ring.is_exact() {
            by_horner(ring, terms, c);
        } else if ring.fast_paths().elements() != Elements::Residues
            || !by_factorials(ring, terms, c, workspace)?
        {
            let powers = binomial_powers(ring, c, terms.len(), workspace)?;
            by_halves(ring, terms, c, &powers, workspace)?;
        }
        Ok(out)
    })
}

fn by_horner<R: Ring>(ring: &R, terms: &mut [R::Elem], c: &R::Elem) {
    for first in (0..terms.len()).rev() {
        for degree in first..terms.len() - 1 {
            terms[degree] = ring.add(&terms[degree], &ring.mul(c, &terms[degree + 1]));
        }
    }
}

/// `(x + c)^(2^k)` for each power of two below `len`.
fn binomial_powers<R: Ring>(
    ring: &R,
    c: &R::Elem,
    len: usize,
    workspace: &mut Workspace<R::Elem>,
) -> Result<Vec<Vec<R::Elem>>, Error> {
    let mut powers = memory::filled(copied(&[c.clone(), ring.one()])?, 1)?;
    while 1 << powers.len() < len {
        let square = whole(ring, ProductRange::square(&powers[powers.len() - 1], 0), workspace)?;
        memory::push(&mut powers, square)?;
    }
    Ok(powers)
}

fn by_halves<R: Ring>(
    ring: &R,
    terms: &mut [R::Elem],
    c: &R::Elem,
    powers: &[Vec<R::Elem>],
    workspace: &mut Workspace<R::Elem>,
) -> Result<(), Error> {
    if terms.len() <= LONGEST_BY_HORNER {
        by_horner(ring, terms, c);
        return Ok(());
    }
    let level = (terms.len() - 1).ilog2() as usize;
    let (low, high) = terms.split_at_mut(1 << level);
    by_halves(ring, low, c, powers, workspace)?;
    by_halves(ring, high, c, powers, workspace)?;
    // The power's leading 1 leaves the high half where it is.
    workspace.with(ring, [terms.len() - (1 << level)], |[high], workspace| {
        high.clone_from_slice(&terms[1 << level..]);
        Fastest.compute(
            ring,
            terms,
            ProductRange::of(high, &powers[level][..1 << level], 0),
            Mode::Add,
            workspace,
        )
    })
}

/// Term k, times k!, is the sum of `a[k + j] (k + j)!` times `c^j / j!`. Returns false, with nothing done, if the
/// factorials are no units.
fn by_factorials<R: Ring>(
    ring: &R,
    terms: &mut [R::Elem],
    c: &R::Elem,
    workspace: &mut Workspace<R::Elem>,
) -> Result<bool, Error> {
    let (fast_paths, len) = (ring.fast_paths(), terms.len());
    workspace.with(
        ring,
        [len, len, len, 2 * len],
        |[factorials, inverses, exponential, scratch], workspace| {
            Degrees::fill(ring, factorials, 0);
            factorials[0] = ring.one();
            running_products(ring, factorials, scratch);
            let Some(last_inverse) = ring.inv(&factorials[len - 1]) else { return Ok(false) };
            fast_paths.fill_progression(exponential, &ring.int(len as i64), &ring.int(-1));
            exponential[0] = last_inverse;
            running_products(ring, exponential, scratch);
            fast_paths.reverse(inverses, exponential);
            fill_powers(ring, exponential, c);
            fast_paths.mul_each(exponential, inverses);

            fast_paths.mul_each(terms, factorials);
            fast_paths.reverse(&mut scratch[..len], terms);
            let product = ProductRange::of(&scratch[..len], exponential, 0);
            Fastest.compute(ring, factorials, product, Mode::Set, workspace)?;
            fast_paths.reverse(terms, factorials);
            fast_paths.mul_each(terms, inverses);
            Ok(true)
        },
    )
}

/// Replaces each value by the product of all up to it. Those up to the odd places are the running products of the
/// pairs, so most of the work is in vectors. `scratch` is twice as long.
fn running_products<R: Ring>(ring: &R, values: &mut [R::Elem], scratch: &mut [R::Elem]) {
    let (fast_paths, half) = (ring.fast_paths(), values.len() / 2);
    let done = if half < FEWEST_PAIRS { 1 } else { 2 * half };
    if half >= FEWEST_PAIRS {
        let (even, rest) = scratch.split_at_mut(half);
        let (odd, deeper) = rest.split_at_mut(half);
        fast_paths.deinterleave(&values[..done], [even, odd]);
        fast_paths.mul_each(odd, even);
        running_products(ring, odd, deeper);
        fast_paths.mul_each(&mut even[1..], &odd[..half - 1]);
        fast_paths.interleave([even, odd], &mut values[..done]);
    }
    for index in done..values.len() {
        values[index] = ring.mul(&values[index - 1], &values[index]);
    }
}

/// By doubling, so that all but a few products are in vectors.
fn fill_powers<R: Ring>(ring: &R, out: &mut [R::Elem], base: &R::Elem) {
    out[0] = ring.one();
    let (mut known, mut power) = (1, base.clone());
    while known < out.len() {
        let (values, rest) = out.split_at_mut(known);
        let new = known.min(rest.len());
        ring.fast_paths().combine(
            &mut rest[..new],
            &[Term { weight: &power, values, start: 0 }],
            Mode::Set,
        );
        (known, power) = (2 * known, ring.mul(&power, &power));
    }
}
