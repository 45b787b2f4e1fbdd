//! Polynomials over the rationals and over towers of their extensions, by Chinese remaindering and rational
//! reconstruction. Each task says how its candidate is proved.
//!
//! A prime is passed over if it divides a denominator, or if the task fails modulo it. Only images of one shape are
//! joined. If that is the shape of an unlucky prime, no candidate comes of it, and the next prime sets the shape.

use crate::exact::{Denominators, Fractions, OverCommon, lift_from, ring_modulo};
use alloc::format;
use alloc::string::ToString;
use alloc::vec::Vec;
use num_bigint::BigInt;
use num_traits::{One, Zero};
use polymul_core::__private::bignum::fraction::{self, Fraction};
use polymul_core::__private::bignum::{BigTower, OnImage, OverWords, working_primes};
use polymul_core::__private::{FastPaths, errors, memory};
use polymul_core::{Error, Ring, Workspace, Zp};

/// After this many primes have failed, the cause is taken to lie in the inputs or in the tower itself.
const MOST_FAILURES: usize = 16;

/// What a task fails with modulo an unlucky prime. No user sees it.
pub const UNLUCKY: Error = Error::DivisionByZero;

pub type Polynomials<E> = Vec<Vec<E>>;

/// A function of two polynomials.
pub trait Task: Copy + Sync {
    /// What an error calls the result.
    const NAME: &'static str;
    /// How many of the parts are the result. The others serve its proof.
    const RESULTS: usize;

    /// The parts, modulo a prime. Those of an unlucky one must have other lengths.
    fn parts<S: Ring>(
        self,
        ring: &S,
        inputs: [&[S::Elem]; 2],
        workspace: &mut Workspace<S::Elem>,
    ) -> Result<Polynomials<S::Elem>, Error>;

    /// Whether parts that reduce to those of some prime are the true ones.
    fn is_proved<R: Ring>(
        self,
        ring: &R,
        inputs: [&[R::Elem]; 2],
        candidate: &Candidate<R::Elem>,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<bool, Error>;
}

/// The parts over one denominator, which spares a proof the gcds.
pub struct Candidate<E> {
    pub numerators: Polynomials<E>,
    pub denominator: E,
}

/// The result's parts.
pub fn solve<R: Ring>(
    ring: &R,
    task: impl Task,
    inputs: [&[R::Elem]; 2],
    workspace: &mut Workspace<R::Elem>,
) -> Result<Option<Polynomials<R::Elem>>, Error> {
    match ring.fast_paths().big_tower() {
        Some(tower) => Problem { ring, tower, inputs }.solve_if_possible(task, workspace),
        None => Ok(None),
    }
}

struct Problem<'a, R: Ring, T> {
    ring: &'a R,
    tower: T,
    inputs: [&'a [R::Elem]; 2],
}

impl<R: Ring, T: BigTower<R::Elem>> Problem<'_, R, T> {
    fn solve_if_possible(
        &self,
        task: impl Task,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<Option<Polynomials<R::Elem>>, Error> {
        if const { T::IS_POSSIBLE } { self.solve(task, workspace) } else { Ok(None) }
    }

    fn solve<K: Task>(
        &self,
        task: K,
        workspace: &mut Workspace<R::Elem>,
    ) -> Result<Option<Polynomials<R::Elem>>, Error> {
        let [mut definitions, mut a, mut b] = [const { Vec::new() }; 3];
        self.tower.push_definitions(&mut definitions);
        self.tower.push_coordinates(self.inputs[0], &mut a);
        self.tower.push_coordinates(self.inputs[1], &mut b);
        let given = [Fractions::new(&definitions)?, Fractions::new(&a)?, Fractions::new(&b)?];
        let image = |residues: &Zp| {
            let [definitions, a, b] =
                given.each_ref().map(|own| own.modulo(residues, &mut Workspace::new()));
            T::with_image(residues.clone(), &definitions?, Reduced { task, inputs: [&a?, &b?] })
        };
        let (mut primes, mut failures) = (working_primes(), 0);
        while let Some(prime) = primes.next().filter(|_| failures < MOST_FAILURES) {
            let Image { lens, words } = match image(&ring_modulo(prime, 0)?) {
                Ok(image) => image,
                Err(error @ Error::OutOfMemory { .. }) => return Err(error),
                Err(_) => {
                    failures += 1;
                    continue;
                }
            };
            let alike = |residues: &Zp| {
                image(residues)
                    .and_then(|own| if own.lens == lens { Ok(own.words) } else { Err(UNLUCKY) })
            };
            if let Some(lifted) = lift_from(&mut primes, Denominators::Any, words.len(), &alike)?
                && let [coordinates] = &lifted.dealt(1)?[..]
                && let Some(candidate) = self.candidate(coordinates, &lens)
                && task.is_proved(self.ring, self.inputs, &candidate, workspace)?
            {
                return self.in_lowest_terms::<K>(coordinates, &lens).map(Some);
            }
        }
        Ok(None)
    }

    /// `None` if the ring has no fractions, and one is needed.
    fn polynomials(
        &self,
        mut coordinates: impl Iterator<Item = Fraction>,
        lens: &[usize],
    ) -> Option<Polynomials<R::Elem>> {
        lens.iter()
            .map(|&len| (0..len).map(|_| self.tower.element(&mut coordinates)).collect())
            .collect()
    }

    fn candidate(&self, coordinates: &OverCommon, lens: &[usize]) -> Option<Candidate<R::Elem>> {
        let whole = coordinates.numerators.iter().cloned().map(Fraction::from_integer);
        let mut in_base = core::iter::once(coordinates.denominator.clone().into())
            .chain(core::iter::repeat_with(Fraction::zero));
        Some(Candidate {
            numerators: self.polynomials(whole, lens)?,
            denominator: self.tower.element(&mut in_base)?,
        })
    }

    fn in_lowest_terms<K: Task>(
        &self,
        coordinates: &OverCommon,
        lens: &[usize],
    ) -> Result<Polynomials<R::Elem>, Error> {
        let lens = &lens[..lens.len().min(K::RESULTS)];
        let inverse = Fraction::new_raw(BigInt::one(), coordinates.denominator.clone());
        let reduced = |numerator: &BigInt| {
            fraction::mul(&Fraction::from_integer(numerator.clone()), &inverse)
        };
        let fractions = || {
            coordinates.numerators[..lens.iter().sum::<usize>() * T::DIMENSION].iter().map(reduced)
        };
        self.polynomials(fractions(), lens).ok_or_else(|| {
            let denominator = fractions().map(|own| own.into_raw().1).max().unwrap_or_default();
            errors::not_invertible(format!("a denominator of {}", K::NAME), denominator.to_string())
        })
    }
}

/// The lengths of the parts, and their coordinates end to end.
struct Image {
    lens: Vec<usize>,
    words: Vec<u64>,
}

/// A task, with the coordinates of its inputs modulo one prime.
struct Reduced<'a, K> {
    task: K,
    inputs: [&'a [u64]; 2],
}

impl<K: Task> OnImage for Reduced<'_, K> {
    type Output = Result<Image, Error>;

    fn run<S: OverWords>(self, ring: S) -> Self::Output {
        let elements = |words: &[u64]| {
            let mut terms = ring.fast_paths().zeros(words.len() / S::DIMENSION)?;
            S::words_mut(&mut terms).copy_from_slice(words);
            Ok::<_, Error>(terms)
        };
        let (a, b) = (elements(self.inputs[0])?, elements(self.inputs[1])?);
        let parts = ring
            .fast_paths()
            .with_workspace(|workspace| self.task.parts(&ring, [&a, &b], workspace))?;
        let lens = memory::collect(parts.iter().map(Vec::len))?;
        let mut words = memory::with_capacity(lens.iter().sum::<usize>() * S::DIMENSION)?;
        for mut part in parts {
            words.extend_from_slice(S::words_mut(&mut part));
        }
        Ok(Image { lens, words })
    }
}
