//! The gcd over the rationals and over towers of their extensions, after van Hoeij and Monagan, "A modular GCD
//! algorithm over number fields presented with multiple extensions", as in Li, "Efficient management of symbolic
//! computation with polynomials", chapter 3.
//!
//! A prime is passed over if it divides a denominator or a leading coefficient, or if Euclid's algorithm meets a zero
//! divisor modulo it. By their theorem, the gcd modulo any other has at least the true degree. So a monic polynomial
//! of that degree which divides both inputs is the gcd. The trial division is done modulo the same primes: both
//! quotients are lifted with the gcd, and two exact products check all three.

use crate::exact::{Denominators, Fractions, OverCommon, lift_from, ring_modulo};
use crate::poly::arithmetic::whole;
use crate::poly::division::long_division;
use crate::poly::gcd::by_euclid;
use alloc::string::ToString;
use alloc::vec::Vec;
use num_bigint::BigInt;
use num_traits::{One, Zero};
use polymul_core::__private::bignum::fraction::{self, Fraction};
use polymul_core::__private::bignum::{BigTower, FractionRef, OnImage, OverWords, working_primes};
use polymul_core::__private::{FastPaths, ProductRange, errors, memory};
use polymul_core::{Error, Ring, Workspace, Zp};

/// After this many primes have failed, the cause is taken to be a zero divisor of the tower itself.
const MOST_FAILURES: usize = 16;

/// The two have no leading zeros.
pub fn gcd<R: Ring>(
    ring: &R,
    a: &[R::Elem],
    b: &[R::Elem],
    workspace: &mut Workspace<R::Elem>,
) -> Result<Option<Vec<R::Elem>>, Error> {
    match ring.fast_paths().big_tower() {
        Some(tower) if !a.is_empty() && !b.is_empty() => {
            Problem { ring, tower, pair: [a, b] }.solve_if_possible(workspace)
        }
        _ => Ok(None),
    }
}

struct Problem<'a, R: Ring, T> {
    ring: &'a R,
    tower: T,
    pair: [&'a [R::Elem]; 2],
}

impl<R: Ring, T: BigTower<R::Elem>> Problem<'_, R, T> {
    fn solve_if_possible(
        &self,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<Option<Vec<R::Elem>>, Error> {
        if const { T::IS_POSSIBLE } { self.solve(workspace) } else { Ok(None) }
    }

    fn solve(&self, workspace: &mut Workspace<R::Elem>) -> Result<Option<Vec<R::Elem>>, Error> {
        let mut definitions = Vec::new();
        self.tower.push_definitions(&mut definitions);
        let [a, b] = self.pair.map(|own| self.coordinates(own));
        let inputs = [Fractions::new(&definitions)?, Fractions::new(&a)?, Fractions::new(&b)?];
        let image = |residues: &Zp| {
            let [definitions, a, b] =
                inputs.each_ref().map(|own| own.modulo(residues, &mut Workspace::new()));
            T::with_image(residues.clone(), &definitions?, Images { pair: [&a?, &b?] })
        };
        let (mut primes, mut failures) = (working_primes(), 0);
        while let Some(prime) = primes.next().filter(|_| failures < MOST_FAILURES) {
            let Image { len, words } = match image(&ring_modulo(prime, 0)?) {
                Ok(image) => image,
                Err(error @ Error::OutOfMemory { .. }) => return Err(error),
                Err(_) => {
                    failures += 1;
                    continue;
                }
            };
            if len == 1 {
                return memory::filled(self.ring.one(), 1).map(Some);
            }
            // Of two degrees, the higher is from an unlucky prime. If that is ours, no candidate comes of it.
            let alike = |residues: &Zp| {
                image(residues).and_then(|own| {
                    if own.len == len { Ok(own.words) } else { Err(Error::DivisionByZero) }
                })
            };
            if let Some(lifted) = lift_from(&mut primes, Denominators::Any, words.len(), &alike)?
                && let [candidate] = &lifted.dealt(1)?[..]
                && self.divides_both(candidate, len, workspace)?
            {
                return self.in_lowest_terms(candidate, len).map(Some);
            }
        }
        Ok(None)
    }

    fn coordinates<'e>(&self, elements: &'e [R::Elem]) -> Vec<FractionRef<'e>> {
        let mut coordinates = Vec::new();
        self.tower.push_coordinates(elements, &mut coordinates);
        coordinates
    }

    /// `None` if the ring has no fractions, and one is needed.
    fn elements(
        &self,
        mut coordinates: impl ExactSizeIterator<Item = Fraction>,
    ) -> Option<Vec<R::Elem>> {
        (0..coordinates.len() / T::DIMENSION)
            .map(|_| self.tower.element(&mut coordinates))
            .collect()
    }

    /// Whether the first `len` elements are monic, and give each input when multiplied by its quotient. The products
    /// are taken of the numerators, which spares a gcd for each term.
    fn divides_both(
        &self,
        candidate: &OverCommon,
        len: usize,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<bool, Error> {
        let (OverCommon { numerators, denominator }, one) = (candidate, BigInt::one());
        let lead = &numerators[(len - 1) * T::DIMENSION..][..T::DIMENSION];
        let elements = self.elements(numerators.iter().cloned().map(Fraction::from_integer));
        let Some(elements) =
            elements.filter(|_| lead[0] == *denominator && lead[1..].iter().all(Zero::is_zero))
        else {
            return Ok(false);
        };
        let ((divisor, quotients), square) = (elements.split_at(len), denominator * denominator);
        let quotients: [_; 2] = quotients.split_at(self.pair[0].len() + 1 - len).into();
        for (input, quotient) in self.pair.into_iter().zip(quotients) {
            let product = whole(self.ring, ProductRange::of(divisor, quotient, 0), workspace)?;
            let agree = |(found, given): (FractionRef<'_>, FractionRef<'_>)| {
                found.numerator * given.denominator.unwrap_or(&one)
                    == given.numerator * &square * found.denominator.unwrap_or(&one)
            };
            if product.len() != input.len()
                || !self.coordinates(&product).into_iter().zip(self.coordinates(input)).all(agree)
            {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn in_lowest_terms(&self, candidate: &OverCommon, len: usize) -> Result<Vec<R::Elem>, Error> {
        let inverse = Fraction::new_raw(BigInt::one(), candidate.denominator.clone());
        let reduced = |numerator: &BigInt| {
            fraction::mul(&Fraction::from_integer(numerator.clone()), &inverse)
        };
        let coordinates = || candidate.numerators[..len * T::DIMENSION].iter().map(reduced);
        self.elements(coordinates()).ok_or_else(|| {
            let denominator = coordinates().map(|own| own.into_raw().1).max().unwrap_or_default();
            errors::not_invertible("a denominator of the monic gcd".into(), denominator.to_string())
        })
    }
}

/// The coordinates of the monic gcd, which has `len` terms, and then those of the two quotients.
struct Image {
    len: usize,
    words: Vec<u64>,
}

/// The coordinates of the inputs, modulo one prime.
struct Images<'a> {
    pair: [&'a [u64]; 2],
}

impl OnImage for Images<'_> {
    type Output = Result<Image, Error>;

    fn run<S: OverWords>(self, ring: S) -> Self::Output {
        let polynomial = |words: &[u64]| {
            let mut terms = ring.fast_paths().zeros(words.len() / S::DIMENSION)?;
            S::words_mut(&mut terms).copy_from_slice(words);
            if terms.last().is_some_and(|lead| ring.is_zero(lead)) {
                Err(Error::DivisionByZero)
            } else {
                Ok(terms)
            }
        };
        let (a, b) = (polynomial(self.pair[0])?, polynomial(self.pair[1])?);
        let divisor =
            ring.fast_paths().with_workspace(|workspace| by_euclid(&ring, &a, &b, workspace))?;
        let mut image = Image {
            len: divisor.len(),
            words: memory::with_capacity((a.len() + b.len() + 1) * S::DIMENSION)?,
        };
        let [of_a, of_b] = [
            long_division(&ring, &a, &divisor)?.quotient,
            long_division(&ring, &b, &divisor)?.quotient,
        ];
        for mut part in [divisor, of_a, of_b] {
            image.words.extend_from_slice(S::words_mut(&mut part));
        }
        Ok(image)
    }
}
