//! Rings on num-bigint's and num-rational's own arithmetic, and seeded numbers.

use crate::support::Random;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};
use polymul::{Error, NumRing, Ring, Series, Zp};

/// The first two working primes, which the exact routes must pass over when they divide something.
pub fn working_primes() -> [BigInt; 2] {
    let mut primes = polymul::__private::bignum::working_primes();
    [(); 2].map(|()| primes.next().unwrap().into())
}

pub fn integers() -> NumRing<BigInt> {
    NumRing::new()
}

pub fn rationals() -> NumRing<BigRational> {
    NumRing::new()
}

pub fn whole(value: i64) -> BigRational {
    BigInt::from(value).into()
}

/// The rationals, or the integers among them, with no fast path of any kind.
pub struct Plain {
    pub has_fractions: bool,
}

pub const PLAIN: Plain = Plain { has_fractions: true };

impl Ring for Plain {
    type Elem = BigRational;

    fn int(&self, n: i64) -> BigRational {
        whole(n)
    }

    fn add(&self, a: &BigRational, b: &BigRational) -> BigRational {
        a + b
    }

    fn sub(&self, a: &BigRational, b: &BigRational) -> BigRational {
        a - b
    }

    fn mul(&self, a: &BigRational, b: &BigRational) -> BigRational {
        a * b
    }

    fn inv(&self, a: &BigRational) -> Option<BigRational> {
        self.div(&BigRational::one(), a)
    }

    fn div(&self, a: &BigRational, b: &BigRational) -> Option<BigRational> {
        (!b.is_zero()).then(|| a / b).filter(|quotient| self.has_fractions || quotient.is_integer())
    }

    fn root(&self, a: &BigRational, degree: u32) -> Option<BigRational> {
        let has_sign = degree % 2 == 1 || *a >= BigRational::zero();
        let root = has_sign
            .then(|| BigRational::new(a.numer().nth_root(degree), a.denom().nth_root(degree)))?;
        (root.pow(degree as i32) == *a).then_some(root)
    }

    fn describe(&self, a: &BigRational) -> String {
        a.to_string()
    }
}

/// `==` on fractions does not see whether they are in lowest terms.
pub fn parts(terms: &[BigRational]) -> Vec<(&BigInt, &BigInt)> {
    terms.iter().map(|term| (term.numer(), term.denom())).collect()
}

#[track_caller]
pub fn assert_same(
    ours: Result<Series<BigRational>, Error>,
    plain: Result<Series<BigRational>, Error>,
    what: &str,
) {
    assert_eq!(ours.as_deref().map(parts), plain.as_deref().map(parts), "{what}");
}

pub fn as_fractions(terms: &[BigInt]) -> Vec<BigRational> {
    terms.iter().cloned().map(Into::into).collect()
}

/// No working prime is this one.
pub fn witness_ring() -> Zp {
    Zp::new((1 << 61) - 1).unwrap()
}

pub fn residues(terms: &[BigRational]) -> Vec<u64> {
    let ring = witness_ring();
    let modulus = BigInt::from(ring.modulus());
    let reduce =
        |number: &BigInt| u64::try_from((number % &modulus + &modulus) % &modulus).unwrap();
    terms
        .iter()
        .map(|term| ring.div(&reduce(term.numer()), &reduce(term.denom())).unwrap())
        .collect()
}

impl Random {
    pub fn below(&mut self, bound: usize) -> usize {
        self.word() as usize % bound
    }

    /// Of either sign and at most this many bits; a quarter of them have all their bits set.
    pub fn integer(&mut self, bits: usize) -> BigInt {
        let all_set = self.below(4) == 0;
        let words = (0..bits.div_ceil(64)).map(|_| if all_set { u64::MAX } else { self.word() });
        let size = words.fold(BigInt::ZERO, |high, word| (high << 64u8) + word)
            >> (bits.next_multiple_of(64) - bits);
        if self.below(2) == 0 { -size } else { size }
    }

    /// A constant that is not zero: small, wide, or with a working prime above or below.
    pub fn constant(&mut self) -> BigRational {
        let mut part = || match self.below(12) {
            0 => working_primes()[self.below(2)].clone(),
            1 => self.integer(130) | BigInt::one(),
            2..7 => BigInt::one(),
            _ => self.integer(4) | BigInt::from(1 << self.below(3)),
        };
        BigRational::new(part(), part())
    }

    /// Dense, short, or zero for long stretches; its terms come from a few constants.
    pub fn series(&mut self, len: usize) -> Vec<BigRational> {
        let constants = [(); 3].map(|()| self.constant());
        let (len, gap) = [(len, 1), (len, 2), (4, 1), (len, len / 2)][self.below(4)];
        let term = |degree: usize| match degree < 2 || self.below(gap) == 0 {
            true => &constants[self.below(3)] * whole(self.below(5) as i64 - 2),
            false => BigRational::zero(),
        };
        (0..len).map(term).collect()
    }
}
