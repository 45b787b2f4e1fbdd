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

/// The bounds of Hanrot, Quercia and Zimmermann, "The middle product algorithm, I". They hold up to a
/// linear term, which at these lengths is a small part of K(n).
#[test]
fn series_meet_the_middle_product_bounds() {
    let on_karatsuba = polymul::series::with_kernel(deep_karatsuba::Kernel);
    for n in [256, 333, 511, 513, 1000] {
        let (a, b) = (dense(n), dense(2 * n - 1));
        let (mut monic, mut long_monic) = (a.clone(), b.clone());
        monic.reverse();
        long_monic.reverse();
        let within = |name: &str, counted: usize, fraction: f64| {
            let excess = (counted as f64 - fraction * karatsuba(n) as f64) / n as f64;
            assert!(
                excess <= 2.0,
                "{name}, n = {n}: {counted} is {excess:.1} n over {fraction:.2} K(n)"
            );
        };
        within("short square", count(|ring| deep_karatsuba::square_short(ring, &a, n)), 0.5);
        within("inverse", count(|ring| on_karatsuba.inv(ring, &a, n).unwrap()), 1.0);
        within("quotient", count(|ring| on_karatsuba.div(ring, &b, &a, n).unwrap()), 1.0);
        within("square root", count(|ring| on_karatsuba.sqrt(ring, &a, n).unwrap()), 0.75);
        within(
            "division with remainder",
            count(|ring| on_karatsuba.div_rem(ring, &long_monic, &monic).unwrap()),
            5.0 / 3.0,
        );
        within(
            "square root with remainder",
            count(|ring| on_karatsuba.sqrt_rem(ring, &long_monic).unwrap()),
            1.25,
        );
    }
}

#[test]
fn a_sparse_input_takes_linear_time() {
    let mut sparse = vec![0; 1000];
    (sparse[0], sparse[1], sparse[500]) = (1, 2, 3);
    let n = 5000;
    assert!(count(|ring| polymul::series::inv(ring, &sparse, n).unwrap()) <= 2 * n);
    assert!(count(|ring| polymul::series::sqrt(ring, &sparse, n).unwrap()) <= 8 * n);
    assert!(count(|ring| polymul::series::pow(ring, &sparse, 1000, n).unwrap()) <= 8 * n);
    sparse[0] = 0;
    assert!(count(|ring| polymul::series::exp(ring, &sparse, n).unwrap()) <= 4 * n);
}
