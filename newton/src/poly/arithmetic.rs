//! Sums, multiples and whole products, without leading zeros.

use super::entry::unchecked_call;
use crate::poly_ring::trimmed;
use crate::series::entry::canonical;
use alloc::borrow::Cow;
use alloc::vec::Vec;
use polymul_core::__private::{FastPaths, Fastest, Mode, ProductRange, Term, memory};
use polymul_core::{Error, Multiplier, Ring, Workspace};

/// `a + b`, without leading zeros.
///
/// ```
/// # use polymul_core::Zp;
/// # use polymul_newton::poly;
/// assert_eq!(poly::add(&Zp::new(7)?, &[1, 2, 3], &[1, 1, 4]), [2, 3]);
/// # Ok::<(), polymul_core::Error>(())
/// ```
pub fn add<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Vec<R::Elem> {
    memory::or_panic(sum(ring, a, b, Mode::Add))
}

/// `a - b`, without leading zeros.
///
/// ```
/// # use polymul_core::Zp;
/// # use polymul_newton::poly;
/// assert_eq!(poly::sub(&Zp::new(7)?, &[1, 2, 3], &[2, 1, 3]), [6, 1]);
/// # Ok::<(), polymul_core::Error>(())
/// ```
pub fn sub<R: Ring>(ring: &R, a: &[R::Elem], b: &[R::Elem]) -> Vec<R::Elem> {
    memory::or_panic(sum(ring, a, b, Mode::Sub))
}

/// `c * a`, without leading zeros.
///
/// ```
/// # use polymul_core::Zp;
/// # use polymul_newton::poly;
/// assert_eq!(poly::scale(&Zp::new(6)?, &[1, 2, 3], &2), [2, 4]);
/// # Ok::<(), polymul_core::Error>(())
/// ```
pub fn scale<R: Ring>(ring: &R, a: &[R::Elem], c: &R::Elem) -> Vec<R::Elem> {
    memory::or_panic(canonical(ring, a).and_then(|a| multiple(ring, &a, &ring.canonical(c))))
}

/// The product of any number of polynomials, without leading zeros. That of none is 1.
///
/// ```
/// # use polymul_core::Zp;
/// # use polymul_newton::poly;
/// assert_eq!(poly::product(&Zp::new(101)?, [[1, 1], [1, 1], [2, 0]]), [2, 4, 2]);
/// # Ok::<(), polymul_core::Error>(())
/// ```
pub fn product<R: Ring>(
    ring: &R,
    factors: impl IntoIterator<Item: AsRef<[R::Elem]>>,
) -> Vec<R::Elem> {
    let factors: Vec<_> = factors.into_iter().collect();
    let factors: Vec<_> = factors.iter().map(|factor| trimmed(ring, factor.as_ref())).collect();
    if factors.iter().any(|factor| factor.is_empty()) {
        return Vec::new();
    }
    unchecked_call(ring, |workspace| Ok(balanced_product(ring, &factors, workspace)?.into_owned()))
}

/// Cuts the list where half of its terms are.
fn balanced_product<'a, R: Ring>(
    ring: &R,
    factors: &[&'a [R::Elem]],
    workspace: &mut Workspace<R::Elem>,
) -> Result<Cow<'a, [R::Elem]>, Error> {
    match factors {
        [] => return Ok(memory::filled(ring.one(), 1)?.into()),
        [factor] => return canonical(ring, factor),
        _ => {}
    }
    let half = factors.iter().map(|factor| factor.len()).sum::<usize>() / 2;
    let ends = factors.iter().scan(0, |end, factor| {
        *end += factor.len();
        Some(*end)
    });
    let (left, right) = factors.split_at(ends.take_while(|&end| end <= half).count().max(1));
    let (left, right) =
        (balanced_product(ring, left, workspace)?, balanced_product(ring, right, workspace)?);
    Ok(whole(ring, ProductRange::of(&left, &right, 0), workspace)?.into())
}

pub(super) fn sum<R: Ring>(
    ring: &R,
    a: &[R::Elem],
    b: &[R::Elem],
    mode: Mode,
) -> Result<Vec<R::Elem>, Error> {
    let mut out = ring.fast_paths().zeros(a.len().max(b.len()))?;
    out[..a.len()].clone_from_slice(&canonical(ring, a)?);
    ring.fast_paths().update(&mut out, &canonical(ring, b)?, mode);
    Ok(trim(ring, out))
}

// From here on, operands are canonical.

pub(super) fn multiple<R: Ring>(
    ring: &R,
    a: &[R::Elem],
    factor: &R::Elem,
) -> Result<Vec<R::Elem>, Error> {
    let mut out = ring.fast_paths().zeros(a.len())?;
    ring.fast_paths().combine(&mut out, &[Term { weight: factor, values: a, start: 0 }], Mode::Set);
    Ok(trim(ring, out))
}

/// All the terms of a product.
pub(super) fn whole<R: Ring>(
    ring: &R,
    product: ProductRange<'_, R::Elem>,
    workspace: &mut Workspace<R::Elem>,
) -> Result<Vec<R::Elem>, Error> {
    let mut out = ring.fast_paths().zeros(product.total())?;
    Fastest.compute(ring, &mut out, product, Mode::Set, workspace)?;
    Ok(trim(ring, out))
}

pub(super) fn trim<R: Ring>(ring: &R, mut terms: Vec<R::Elem>) -> Vec<R::Elem> {
    terms.truncate(trimmed(ring, &terms).len());
    terms
}

pub(super) fn copied<E: Clone>(terms: &[E]) -> Result<Vec<E>, Error> {
    let mut out = memory::with_capacity(terms.len())?;
    out.extend_from_slice(terms);
    Ok(out)
}

pub(super) fn reversed<R: Ring>(ring: &R, terms: &[R::Elem]) -> Result<Vec<R::Elem>, Error> {
    let mut out = ring.fast_paths().zeros(terms.len())?;
    ring.fast_paths().reverse(&mut out, terms);
    Ok(out)
}

/// Sets, adds or subtracts `values` modulo `x^out.len() - 1`.
pub(super) fn fold<R: Ring>(ring: &R, out: &mut [R::Elem], values: &[R::Elem], mode: Mode) {
    let (first, rest) = values.split_at(out.len().min(values.len()));
    ring.fast_paths().update(out, first, mode);
    for chunk in rest.chunks(out.len()) {
        ring.fast_paths().update(out, chunk, mode.continued());
    }
}
