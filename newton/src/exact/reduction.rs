//! Big numbers modulo one prime after another. They are cut into digits once, and each prime then takes a
//! linear combination of columns.

use alloc::vec::Vec;
use num_bigint::{BigInt, Sign};
use num_traits::One;
use polymul_core::__private::bignum::FractionRef;
use polymul_core::__private::bignum::limbs::bits_at;
use polymul_core::__private::{FastPaths, Mode, Term, memory};
use polymul_core::{Error, Ring, Workspace, Zp};

/// A digit is a residue modulo every working prime.
const DIGIT_BITS: usize = 49;

/// This many numbers share a count of digits.
const TILE: usize = 128;

pub struct Integers {
    len: usize,
    /// For each tile, one column after another.
    tiles: Vec<Vec<u64>>,
    negatives: Vec<usize>,
    most_digits: usize,
}

impl Integers {
    pub fn new(numbers: &[&BigInt]) -> Result<Self, Error> {
        let (mut tiles, mut limbs) =
            (memory::with_capacity(numbers.len().div_ceil(TILE))?, Vec::new());
        let mut most_digits = 1;
        for tile in numbers.chunks(TILE) {
            let widest = tile.iter().map(|number| number.bits()).max().unwrap_or(0) as usize;
            let digits = widest.div_ceil(DIGIT_BITS);
            let mut columns = memory::filled(0, digits * tile.len())?;
            for (index, number) in tile.iter().enumerate() {
                limbs.clear();
                limbs.extend(number.iter_u64_digits());
                for (digit, column) in columns.chunks_mut(tile.len()).enumerate() {
                    column[index] = bits_at(&limbs, digit * DIGIT_BITS) & ((1 << DIGIT_BITS) - 1);
                }
            }
            tiles.push(columns);
            most_digits = most_digits.max(digits);
        }
        let negatives =
            (0..numbers.len()).filter(|&at| numbers[at].sign() == Sign::Minus).collect();
        Ok(Self { len: numbers.len(), tiles, negatives, most_digits })
    }

    pub fn modulo(&self, ring: &Zp) -> Result<Vec<u64>, Error> {
        let mut weights = memory::with_capacity(self.most_digits)?;
        let powers =
            core::iter::successors(Some(1), |power| Some(ring.mul(power, &(1 << DIGIT_BITS))));
        weights.extend(powers.take(self.most_digits));
        let (mut residues, mut terms) = (memory::filled(0, self.len)?, Vec::new());
        for (out, columns) in residues.chunks_mut(TILE).zip(&self.tiles) {
            if columns.len() <= out.len() {
                out[..columns.len()].copy_from_slice(columns);
                continue;
            }
            terms.clear();
            let columns = columns.chunks(out.len()).zip(&weights);
            terms.extend(columns.map(|(values, weight)| Term { weight, values, start: 0 }));
            ring.fast_paths().combine(out, &terms, Mode::Set);
        }
        self.negatives.iter().for_each(|&at| residues[at] = ring.neg(&residues[at]));
        Ok(residues)
    }
}

pub struct Fractions {
    numerators: Integers,
    /// `None` if all are 1.
    denominators: Option<Integers>,
}

impl Fractions {
    pub fn new(fractions: &[FractionRef<'_>]) -> Result<Self, Error> {
        let one = BigInt::one();
        let numerators = memory::collect(fractions.iter().map(|own| own.numerator))?;
        let denominators =
            memory::collect(fractions.iter().map(|own| own.denominator.unwrap_or(&one)))?;
        let is_whole = denominators.iter().all(|denominator| denominator.is_one());
        Ok(Self {
            numerators: Integers::new(&numerators)?,
            denominators: (!is_whole).then(|| Integers::new(&denominators)).transpose()?,
        })
    }

    /// The prime divides no denominator.
    pub fn modulo(&self, ring: &Zp, workspace: &mut Workspace<u64>) -> Result<Vec<u64>, Error> {
        let mut residues = self.numerators.modulo(ring)?;
        if let Some(denominators) = &self.denominators {
            let mut inverses = denominators.modulo(ring)?;
            if ring.fast_paths().invert_all(&mut inverses, workspace)?.is_some() {
                return Err(Error::DivisionByZero);
            }
            ring.fast_paths().mul_each(&mut residues, &inverses);
        }
        Ok(residues)
    }
}
