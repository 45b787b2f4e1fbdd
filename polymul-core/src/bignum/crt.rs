//! Chinese remaindering by a tree, for a tile of integers at a time, one to a vector lane.
//!
//! With P the product of the primes, an integer X of size below P/4 is `sum(y_i * P/p_i) - q * P`, where
//! `y_i` is its residue modulo `p_i` over that of `P/p_i`, and q is the integer nearest to `sum(y_i / p_i)`.
//! The first sum is that over the left half of the primes times the product of the right half, plus the
//! same the other way round. So every step multiplies all lanes by the same constants.

use super::limbs::{self, cofactor_digits, product_of, to_digits};
use super::product::{multiply_integers, times};
use crate::isa::Isa;
use crate::kernels::{DIGIT_BITS, DigitTerm, Engine, MAX_DIGIT_PRODUCTS, ROW_LANES, Row};
use crate::operations::{Mode, ProductRange};
use crate::{Error, memory};
use alloc::boxed::Box;
use alloc::vec;
use alloc::vec::Vec;
use bytemuck::Zeroable;
use num_bigint::BigInt;

/// How many integers are recovered at a time.
pub const TILE: usize = ROW_LANES;

/// Up to this many primes, a node sums their cofactors' multiples directly.
const LEAF_PRIMES: usize = 24;

/// Past this many, a node multiplies by the transform.
const LANE_PRIMES: usize = MAX_DIGIT_PRODUCTS;

/// The digits of a node's sum, which is below `primes * 2^(50 * primes)`.
fn digits_for(primes: usize) -> usize {
    (50 * primes + primes.ilog2() as usize + 1).div_ceil(DIGIT_BITS as usize)
}

struct Node {
    primes: usize,
    product: BigInt,
    product_digits: Vec<u64>,
    parts: Parts,
}

enum Parts {
    Cofactors(Vec<u64>),
    Halves(Box<[Node; 2]>),
}

impl Node {
    fn new(primes: &[u64]) -> Result<Self, Error> {
        let (product, parts) = if primes.len() <= LEAF_PRIMES {
            let product = product_of(primes);
            let cofactors = cofactor_digits(primes, &product, digits_for(primes.len()));
            (limbs::to_int(false, &product), Parts::Cofactors(cofactors))
        } else {
            let (left, right) = primes.split_at(primes.len() / 2);
            let halves = [Self::new(left)?, Self::new(right)?];
            (times(&halves[0].product, &halves[1].product)?, Parts::Halves(Box::new(halves)))
        };
        let digits = product.bits().div_ceil(DIGIT_BITS.into()) as usize;
        let product_digits = to_digits(&product.magnitude().to_u64_digits(), digits).collect();
        Ok(Self { primes: primes.len(), product, product_digits, parts })
    }

    /// Sets `out` to the digits of the sums. `scratch` has `2 * primes + 64` rows.
    fn sum_in_lanes(
        &self,
        engine: Engine<'_>,
        out: &mut [Row],
        weighted: &[Row],
        scratch: &mut [Row],
    ) {
        match &self.parts {
            Parts::Cofactors(cofactors) => {
                let terms = weighted.chunks(1).zip(cofactors.chunks(out.len()));
                let terms: arrayvec::ArrayVec<_, LEAF_PRIMES> =
                    terms.map(|(rows, constant)| DigitTerm { rows, constant }).collect();
                engine.digit_sums(out, &terms);
            }
            Parts::Halves(halves) => {
                let [left, right] = &**halves;
                let (left_sum, scratch) = scratch.split_at_mut(digits_for(left.primes));
                let (right_sum, scratch) = scratch.split_at_mut(digits_for(right.primes));
                left.sum_in_lanes(engine, left_sum, &weighted[..left.primes], scratch);
                right.sum_in_lanes(engine, right_sum, &weighted[left.primes..], scratch);
                let terms = [
                    DigitTerm { rows: left_sum, constant: &right.product_digits },
                    DigitTerm { rows: right_sum, constant: &left.product_digits },
                ];
                engine.digit_sums(out, &terms);
            }
        }
    }

    /// Calls `each` with the first `count` lanes' sums, which have a spare limb.
    fn sums(
        &self,
        weighted: &[Row],
        count: usize,
        rows: &mut [Row],
        each: &mut dyn FnMut(usize, &mut Vec<u64>),
    ) -> Result<(), Error> {
        let mut sum = Vec::new();
        if let (Parts::Halves(halves), true) = (&self.parts, self.primes > LANE_PRIMES) {
            for (lane, total) in Self::join(halves, weighted, count, rows)?.iter().enumerate() {
                sum.clear();
                sum.extend(total.iter_u64_digits());
                sum.resize(digits_for(self.primes) + 2, 0);
                each(lane, &mut sum);
            }
            return Ok(());
        }
        let (digits, scratch) = rows.split_at_mut(digits_for(self.primes));
        self.sum_in_lanes(
            Engine { isa: Isa::selected(), constants: None },
            digits,
            weighted,
            scratch,
        );
        let digits: &[[i64; TILE]] = bytemuck::cast_slice(digits);
        for lane in 0..count {
            sum.resize(digits.len() + 2, 0);
            let len = limbs::pack_digits(&mut sum, digits.iter().map(|row| row[lane]));
            sum.truncate(len);
            each(lane, &mut sum);
        }
        Ok(())
    }

    /// The lanes are a polynomial, and the other half's product is a constant one.
    fn join(
        [left, right]: &[Self; 2],
        weighted: &[Row],
        count: usize,
        rows: &mut [Row],
    ) -> Result<Vec<BigInt>, Error> {
        let mut totals = vec![BigInt::ZERO; count];
        let (of_left, of_right) = weighted.split_at(left.primes);
        for (half, weighted, other) in [(left, of_left, right), (right, of_right, left)] {
            let mut sums = Vec::with_capacity(count);
            half.sums(weighted, count, rows, &mut |_, sum| sums.push(limbs::to_int(false, sum)))?;
            let factor = core::slice::from_ref(&other.product);
            multiply_integers(&mut totals, ProductRange::of(factor, &sums, 0), Mode::Add)?;
        }
        Ok(totals)
    }
}

/// Recovers integers from their residues modulo one list of primes below 2^50.
pub struct Remainderer {
    tree: Node,
    product: Vec<u64>,
    reciprocals: Vec<f64>,
    weighted: Vec<Row>,
    rows: Vec<Row>,
}

impl Remainderer {
    /// There is at least one prime.
    ///
    /// # Errors
    ///
    /// Memory is short.
    pub fn new(primes: &[u64]) -> Result<Self, Error> {
        let tree = Node::new(primes)?;
        Ok(Self {
            product: tree.product.magnitude().to_u64_digits(),
            tree,
            reciprocals: memory::collect(primes.iter().map(|&prime| 1.0 / prime as f64))?,
            weighted: memory::filled(Row::zeroed(), primes.len())?,
            rows: memory::filled(Row::zeroed(), 3 * primes.len().min(LANE_PRIMES) + 64)?,
        })
    }

    /// The product of the primes.
    #[must_use]
    pub fn modulus(&self) -> &BigInt {
        &self.tree.product
    }

    /// From the `y_i` of at most [`TILE`] integers, calls `each` with the index, the sign and the
    /// magnitude of each in turn.
    ///
    /// # Errors
    ///
    /// Memory is short.
    pub fn recover(
        &mut self,
        integers: &[Vec<u64>],
        each: &mut dyn FnMut(usize, bool, &mut Vec<u64>),
    ) -> Result<(), Error> {
        let weighted: &mut [[u64; TILE]] = bytemuck::cast_slice_mut(&mut self.weighted);
        for (lane, residues) in integers.iter().enumerate() {
            weighted.iter_mut().zip(residues).for_each(|(row, &residue)| row[lane] = residue);
        }
        // Rounding costs these sums less than 2^-20, and 1/4 is to spare.
        let mut overshoots = [0.5; TILE];
        for (row, reciprocal) in weighted.iter().zip(&self.reciprocals) {
            for (overshoot, &residue) in overshoots.iter_mut().zip(row) {
                *overshoot += residue as i64 as f64 * reciprocal;
            }
        }
        self.tree.sums(&self.weighted, integers.len(), &mut self.rows, &mut |lane, sum| {
            limbs::add_multiple(sum, &self.product, overshoots[lane] as u64, true);
            let negative = limbs::take_sign(sum);
            each(lane, negative, sum);
        })
    }
}
