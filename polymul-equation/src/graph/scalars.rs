//! The values that do not depend on the degree, as a straight-line program with shared results.

use crate::rational::{MAX_BITS, Rational, bits, integer};
use crate::syntax::{Basic, Place};
use num_traits::{One, Signed, Zero};
use std::collections::HashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ScalarId(pub usize);

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Scalar {
    Number(Rational),
    /// A named argument, by its position.
    Argument(usize),
    /// The constant term of a series argument.
    SeriesStart(usize),
    Initial(usize),
    /// The point of expansion.
    Point,
    Add(ScalarId, ScalarId),
    Mul(ScalarId, ScalarId),
    Div(ScalarId, ScalarId),
    /// The inverse; or 0 in a ring that has none but can still divide exactly.
    Reciprocal(ScalarId),
    Call(Basic, ScalarId),
    Root(ScalarId, u32),
    /// The inverse of G's slope, which the driver sets after it has checked the initial values.
    SlopeInverse,
}

/// Each scalar comes after its operands.
#[derive(Debug, Default)]
pub struct Scalars {
    /// Each with the part of the equation to name if it has no value.
    pub entries: Vec<(Scalar, Place)>,
    known: HashMap<Scalar, ScalarId>,
}

impl Scalars {
    pub fn at(&mut self, scalar: Scalar, place: Place) -> ScalarId {
        *self.known.entry(scalar).or_insert_with_key(|scalar| {
            self.entries.push((scalar.clone(), place));
            ScalarId(self.entries.len() - 1)
        })
    }

    /// For a scalar that always has a value.
    pub fn add_entry(&mut self, scalar: Scalar) -> ScalarId {
        self.at(scalar, Place::default())
    }

    pub fn number(&mut self, value: Rational) -> ScalarId {
        self.add_entry(Scalar::Number(value))
    }

    pub fn int(&mut self, value: i64) -> ScalarId {
        self.number(integer(value))
    }

    pub fn get(&self, id: ScalarId) -> &Scalar {
        &self.entries[id.0].0
    }

    pub fn value(&self, id: ScalarId) -> Option<&Rational> {
        if let Scalar::Number(value) = self.get(id) { Some(value) } else { None }
    }

    pub fn is(&self, id: ScalarId, value: i64) -> bool {
        self.value(id).is_some_and(|number| number.is_integer() && *number.numer() == value.into())
    }

    /// Numbers are folded while they stay within the limit; past it, the ring does the arithmetic.
    fn folded(&mut self, value: Option<Rational>, otherwise: Scalar, place: Place) -> ScalarId {
        self.at(
            value.filter(|value| bits(value) <= MAX_BITS).map_or(otherwise, Scalar::Number),
            place,
        )
    }

    pub fn add(&mut self, a: ScalarId, b: ScalarId) -> ScalarId {
        match (self.value(a), self.value(b)) {
            (Some(zero), _) if zero.is_zero() => b,
            (_, Some(zero)) if zero.is_zero() => a,
            (x, y) => self.folded(
                x.zip(y).map(|(x, y)| x + y),
                Scalar::Add(a.min(b), a.max(b)),
                Place::default(),
            ),
        }
    }

    pub fn mul(&mut self, a: ScalarId, b: ScalarId) -> ScalarId {
        match (self.value(a), self.value(b)) {
            (x, y) if x.is_some_and(One::is_one) || y.is_some_and(Zero::is_zero) => b,
            (x, y) if y.is_some_and(One::is_one) || x.is_some_and(Zero::is_zero) => a,
            (x, y) => self.folded(
                x.zip(y).map(|(x, y)| x * y),
                Scalar::Mul(a.min(b), a.max(b)),
                Place::default(),
            ),
        }
    }

    pub fn times(&mut self, factor: i64, a: ScalarId) -> ScalarId {
        let factor = self.int(factor);
        self.mul(factor, a)
    }

    pub fn div(&mut self, a: ScalarId, b: ScalarId, place: Place) -> ScalarId {
        let quotient = self
            .value(a)
            .zip(self.value(b).filter(|divisor| !divisor.is_zero()))
            .map(|(x, y)| x / y);
        self.folded(quotient, Scalar::Div(a, b), place)
    }

    /// The root of a number that is a perfect power is the same number in every ring.
    pub fn root(&mut self, a: ScalarId, degree: u32, place: Place) -> ScalarId {
        let exact = self.value(a).filter(|value| value.is_positive()).and_then(|value| {
            let root =
                Rational::new(value.numer().nth_root(degree), value.denom().nth_root(degree));
            (root.pow(degree as i32) == *value).then_some(root)
        });
        self.folded(exact, Scalar::Root(a, degree), place)
    }
}
