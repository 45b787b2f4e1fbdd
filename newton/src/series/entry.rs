//! What every function does with its inputs and its result.
//!
//! These are inlined, since a vector that is returned through memory stalls on its own stores.

use super::value::Series;
use crate::poly_ring::trimmed;
use crate::scalars::{check_finite, check_result};
use alloc::borrow::Cow;
use alloc::vec::Vec;
use polymul_core::__private::{FastPaths, memory};
use polymul_core::{Error, Ring, Workspace};

/// Runs a call for `n` terms: refuses too many, and names them if memory is short.
#[inline(always)]
pub fn for_length<T>(n: usize, call: impl FnOnce() -> Result<T, Error>) -> Result<T, Error> {
    memory::check_len(n)?;
    memory::for_terms(n, call)
}

/// An input, checked, in canonical form and without zeros at its end.
#[inline(always)]
pub fn input<'a, R: Ring>(
    ring: &R,
    values: &'a [R::Elem],
    name: &str,
) -> Result<Cow<'a, [R::Elem]>, Error> {
    untrimmed_input(ring, trimmed(ring, values), name)
}

/// The same with all its zeros, for a list such as one of points.
#[inline(always)]
pub fn untrimmed_input<'a, R: Ring>(
    ring: &R,
    values: &'a [R::Elem],
    name: &str,
) -> Result<Cow<'a, [R::Elem]>, Error> {
    check_finite(ring, values, &format_args!("the input `{name}`"))?;
    canonical(ring, values)
}

/// The values in the form that the fast paths take; they are copied only if they differ.
#[inline(always)]
pub fn canonical<'a, R: Ring>(
    ring: &R,
    values: &'a [R::Elem],
) -> Result<Cow<'a, [R::Elem]>, Error> {
    Ok(if ring.fast_paths().is_canonical(values) {
        values.into()
    } else {
        reduced(ring, values)?.into()
    })
}

#[inline(never)]
fn reduced<R: Ring>(ring: &R, values: &[R::Elem]) -> Result<Vec<R::Elem>, Error> {
    memory::collect(values.iter().map(|value| ring.canonical(value)))
}

/// `n` terms, set by `fill`. They start as zeros.
#[inline(always)]
pub fn output<R: Ring>(
    ring: &R,
    n: usize,
    fill: impl FnOnce(&mut [R::Elem], &mut Workspace<R::Elem>) -> Result<(), Error>,
) -> Result<Series<R::Elem>, Error> {
    memory::check_len(n)?;
    let mut out = ring.fast_paths().zeros(n)?;
    ring.fast_paths().with_workspace(|workspace| fill(&mut out, workspace))?;
    check_result(ring, &out)?;
    Ok(out.into())
}

pub fn constant_term<R: Ring>(ring: &R, series: &[R::Elem]) -> R::Elem {
    series.first().cloned().unwrap_or_else(|| ring.zero())
}

/// The degree of the first nonzero term.
pub fn valuation<R: Ring>(ring: &R, series: &[R::Elem]) -> Option<usize> {
    series.iter().position(|term| !ring.is_zero(term))
}
