//! Multiplications, counted by a ring that has only scalar operations.

use crate::schemes::deep_karatsuba;
use crate::support::*;
use polymul::{Ring, Zp};
use std::cell::Cell;

struct Counting {
    ring: Zp,
    multiplications: Cell<usize>,
}

impl Ring for Counting {
    type Elem = u64;

    fn int(&self, n: i64) -> u64 {
        self.ring.int(n)
    }

    fn add(&self, a: &u64, b: &u64) -> u64 {
        self.ring.add(a, b)
    }

    fn sub(&self, a: &u64, b: &u64) -> u64 {
        self.ring.sub(a, b)
    }

    fn mul(&self, a: &u64, b: &u64) -> u64 {
        self.multiplications.set(self.multiplications.get() + 1);
        self.ring.mul(a, b)
    }

    fn inv(&self, a: &u64) -> Option<u64> {
        self.ring.inv(a)
    }
}

fn count<T>(work: impl FnOnce(&Counting) -> T) -> usize {
    let ring = Counting { ring: Zp::new(NTT_PRIME).unwrap(), multiplications: Cell::new(0) };
    work(&ring);
    ring.multiplications.get()
}

fn karatsuba(n: usize) -> usize {
    if n == 1 { 1 } else { 2 * karatsuba(n.div_ceil(2)) + karatsuba(n / 2) }
}

/// Nonzero terms that start with 1, so that no operand is sparse and every function is defined.
fn dense(len: usize) -> Vec<u64> {
    let mut random = Random(len as u64);
    (0..len).map(|index| if index == 0 { 1 } else { 1 + random.word() % (NTT_PRIME - 1) }).collect()
}

#[test]
fn plain_and_transposed_karatsuba_take_exactly_k_of_n() {
    for n in 1..=130 {
        let (a, b) = (dense(n), dense(2 * n - 1));
        assert_eq!(
            count(|ring| deep_karatsuba::mul(ring, &a, &b[..n])),
            karatsuba(n),
            "plain, n = {n}"
        );
        assert_eq!(
            count(|ring| deep_karatsuba::mul_transposed(ring, &a, &b)),
            karatsuba(n),
            "transposed, n = {n}"
        );
        assert!(
            count(|ring| deep_karatsuba::mul_short(ring, &a, &b, n)) <= karatsuba(n),
            "short, n = {n}"
        );
    }
}
