//! What the functions of polynomials do with their inputs and their results.

use crate::scalars::check_result;
use alloc::vec::Vec;
use polymul_core::__private::{Checked, FastPaths, Widened, memory};
use polymul_core::{Error, Ring, Workspace};

/// Evaluates `$body`, which gives an array of vectors, with each input checked and canonical. For a fixed-width
/// number type, `$ring` and the inputs are the widened ones.
macro_rules! checked_call {
    ($ring:ident, [$($input:ident),*], |$workspace:ident| $body:expr) => {
        polymul_core::__private::memory::for_terms(0 $(+ $input.len())*, || {
            let widened = polymul_core::__private::if_widened($ring, |wide| {
                $(let $input = &wide.widen($input)?[..];)*
                let $ring = &wide.ring;
                $crate::poly::entry::narrow(wide, $crate::poly::entry::run($ring, |$workspace| $body))
            });
            widened.unwrap_or_else(|| {
                $(let $input = &*$crate::series::entry::untrimmed_input($ring, $input, stringify!($input))?;)*
                $crate::poly::entry::run($ring, |$workspace| $body)
            })
        })
    };
}
pub(super) use checked_call;

pub fn run<R: Ring, const N: usize>(
    ring: &R,
    body: impl FnOnce(&mut Workspace<R::Elem>) -> Result<[Vec<R::Elem>; N], Error>,
) -> Result<[Vec<R::Elem>; N], Error> {
    let results = ring.fast_paths().with_workspace(body)?;
    results.iter().try_for_each(|result| check_result(ring, result))?;
    Ok(results)
}

pub fn narrow<E, const N: usize>(
    wide: &Widened<E>,
    results: Result<[Vec<Checked>; N], Error>,
) -> Result<[Vec<E>; N], Error> {
    let (results, mut narrowed) = (wide.explain(results)?, [const { Vec::new() }; N]);
    for (out, result) in narrowed.iter_mut().zip(&results) {
        *out = wide.narrow(result)?;
    }
    wide.check().map(|()| narrowed)
}

/// The one result of a call.
pub fn only<T>([result]: [T; 1]) -> T {
    result
}

/// A result that is one element, as `checked_call!` takes it.
pub fn as_result<E: Clone>(value: E) -> Result<[Vec<E>; 1], Error> {
    Ok([memory::filled(value, 1)?])
}

/// The inverse of `as_result`.
pub fn as_element<E>([mut result]: [Vec<E>; 1]) -> E {
    result.swap_remove(0)
}

/// For the functions that return no `Result`: like the products, they fail only for lack of memory.
#[track_caller]
pub fn unchecked_call<R: Ring, T>(
    ring: &R,
    body: impl FnOnce(&mut Workspace<R::Elem>) -> Result<T, Error>,
) -> T {
    memory::or_panic(ring.fast_paths().with_workspace(body))
}
