//! Roots modulo a prime p, by Rabin's method: the gcd with `x^p - x` keeps the linear factors, and that with
//! `(x + c)^((p - 1) / 2) - 1` splits them by whether the root plus c is a square.

use super::arithmetic::{copied, sum};
use super::division::long_division;
use super::gcd::by_euclid;
use super::points::evaluate;
use super::prepared::with_prepared;
use crate::scalars::Divisor;
use crate::series::entry::input;
use alloc::vec::Vec;
use polymul_core::__private::{FastPaths, Mode, errors, memory};
use polymul_core::{Error, Ring, Workspace};

/// The distinct roots of `a` modulo a prime, in ascending order. The ring is a `Zp`, a `ModRing` or a `BigZp`.
///
/// ```
/// # use polymul_core::Zp;
/// # use polymul_newton::poly;
/// assert_eq!(poly::roots(&Zp::new(101)?, &[0, 0, 1, 0, 1])?, [0, 10, 91]);
/// # Ok::<(), polymul_core::Error>(())
/// ```
///
/// # Errors
///
/// `a` is zero, the modulus is composite, or the ring is another.
pub fn roots<R: Ring>(ring: &R, a: &[R::Elem]) -> Result<Vec<R::Elem>, Error> {
    let refused = |reason| Err(errors::cannot_list_roots(reason));
    let Some(residues) = ring.fast_paths().integers_modulo() else {
        return refused("they are found only modulo a prime, in `Zp`, `ModRing` and `BigZp`");
    };
    memory::for_terms(a.len(), || {
        let a = input(ring, a, "a")?;
        if a.is_empty() {
            return refused("the polynomial is zero, so every element is a root");
        } else if !residues.is_prime() {
            return refused("the modulus is composite; find them modulo each of its prime factors");
        }
        let prime = residues.modulus_words()?;
        if prime == [2] {
            let mut points = copied(&[ring.zero(), ring.one()])?;
            points.retain(|point| ring.is_zero(&evaluate(ring, &a, point)));
            return Ok(points);
        }
        let mut roots = ring
            .fast_paths()
            .with_workspace(|workspace| modulo_odd_prime(ring, &a, &prime, workspace))?;
        residues.sort(&mut roots);
        Ok(roots)
    })
}

/// A monic product of distinct linear factors, and the next c to try on it.
struct Unsplit<E> {
    terms: Vec<E>,
    shift: E,
}

fn modulo_odd_prime<R: Ring>(
    ring: &R,
    a: &[R::Elem],
    prime: &[u64],
    workspace: &mut Workspace<R::Elem>,
) -> Result<Vec<R::Elem>, Error> {
    let half = memory::collect(
        (0..prime.len()).map(|at| prime[at] >> 1 | prime.get(at + 1).map_or(0, |next| next << 63)),
    )?;
    let (x, one) = ([ring.zero(), ring.one()], [ring.one()]);
    let linear_part =
        common_factor(ring, a, Power { base: &x, exponent: prime, less: &x }, workspace)?;
    let (mut roots, mut pending) = (memory::with_capacity(linear_part.len() - 1)?, Vec::new());
    memory::push(&mut pending, Unsplit { terms: linear_part, shift: ring.zero() })?;
    // Some c parts any two roots, and each branch tries them in turn.
    while let Some(Unsplit { terms, shift }) = pending.pop() {
        match &terms[..] {
            [_] => {}
            [constant, _] => roots.push(ring.neg(constant)),
            _ => {
                let power =
                    Power { base: &[shift.clone(), ring.one()], exponent: &half, less: &one };
                let squares = common_factor(ring, &terms, power, workspace)?;
                for terms in [long_division(ring, &terms, &squares)?.quotient, squares] {
                    memory::push(
                        &mut pending,
                        Unsplit { terms, shift: ring.add(&shift, &ring.one()) },
                    )?;
                }
            }
        }
    }
    Ok(roots)
}

/// `base^exponent - less`.
struct Power<'a, E> {
    base: &'a [E],
    exponent: &'a [u64],
    less: &'a [E],
}

fn common_factor<R: Ring>(
    ring: &R,
    a: &[R::Elem],
    power: Power<'_, R::Elem>,
    workspace: &mut Workspace<R::Elem>,
) -> Result<Vec<R::Elem>, Error> {
    if a.len() <= 2 {
        return by_euclid(ring, a, &[], workspace);
    }
    let lead = Divisor::unit(ring, &a[a.len() - 1], &"the leading coefficient")?;
    let residue = with_prepared(ring, a, &lead, workspace, |modulus, workspace| {
        modulus.pow(power.base, power.exponent, workspace)
    })?;
    by_euclid(ring, a, &sum(ring, &residue, power.less, Mode::Sub)?, workspace)
}
