//! The resultant over the big integers and rationals. Hadamard's bound says how many primes prove it.

use crate::exact::{Integers, OverCommon, owned, ring_modulo};
use crate::poly::resultant::by_euclid;
use alloc::vec::Vec;
use num_bigint::BigInt;
use num_traits::{One, Pow, Zero};
use polymul_core::__private::FastPaths;
use polymul_core::__private::bignum::fraction::{self, Fraction};
use polymul_core::__private::bignum::working_primes;
use polymul_core::{Error, Ring, Workspace};

/// `b` is not zero, nor longer than `a`.
pub fn resultant<R: Ring>(
    ring: &R,
    a: &[R::Elem],
    b: &[R::Elem],
) -> Result<Option<R::Elem>, Error> {
    let found = ring.fast_paths().if_big(|big| {
        let cleared = |terms: &[R::Elem]| {
            OverCommon::of(&terms.iter().map(big.view).map(owned).collect::<Vec<_>>())
        };
        Ok(of_fractions(&cleared(a)?, &cleared(b)?)?.and_then(big.element))
    });
    found.unwrap_or(Ok(None))
}

fn of_fractions(a: &OverCommon, b: &OverCommon) -> Result<Option<Fraction>, Error> {
    let denominator = Pow::pow(&a.denominator, b.numerators.len() - 1)
        * Pow::pow(&b.denominator, a.numerators.len() - 1);
    let whole = of_integers(&a.numerators, &b.numerators)?;
    Ok(whole.map(|whole| {
        fraction::mul(
            &Fraction::from_integer(whole),
            &Fraction::new_raw(BigInt::one(), denominator),
        )
    }))
}

fn of_integers(a: &[BigInt], b: &[BigInt]) -> Result<Option<BigInt>, Error> {
    let norm_bits =
        |terms: &[BigInt]| terms.iter().map(|term| term * term).sum::<BigInt>().bits().div_ceil(2);
    let bound_bits = norm_bits(a) * (b.len() as u64 - 1) + norm_bits(b) * (a.len() as u64 - 1);
    let [a, b] = [a, b].map(|terms| Integers::new(&terms.iter().collect::<Vec<_>>()));
    let (a, b, workspace) = (a?, b?, &mut Workspace::new());
    let (mut value, mut modulus) = (BigInt::zero(), BigInt::one());
    for prime in working_primes() {
        if modulus.bits() > bound_bits + 2 {
            return Ok(Some(if &value * 2u8 > modulus { value - modulus } else { value }));
        }
        let ring = ring_modulo(prime, 0)?;
        let (a, b) = (a.modulo(&ring)?, b.modulo(&ring)?);
        let residue =
            |number: &BigInt| (number.magnitude() % prime).iter_u64_digits().next().unwrap_or(0);
        if a.last() != Some(&0) && b.last() != Some(&0) {
            let missing = ring.sub(&by_euclid(&ring, &a, &b, workspace)?, &residue(&value));
            value +=
                &modulus * ring.div(&missing, &residue(&modulus)).ok_or(Error::DivisionByZero)?;
            modulus *= prime;
        }
    }
    Ok(None)
}
