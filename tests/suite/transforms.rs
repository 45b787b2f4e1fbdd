//! Long products, checked by evaluation and by closed forms.

use crate::support::*;
use polymul::__private::{FastPaths, Thresholds};
use polymul::{Ring, Zp, poly};
use proptest::prelude::*;

fn always_transform(ring: Zp) -> Zp {
    let thresholds = Thresholds { transform: 2, ..ring.fast_paths().thresholds() };
    ring.with_thresholds(thresholds)
}

proptest! {
    #![proptest_config(cases(60))]

    /// Karatsuba, which is checked against schoolbook elsewhere, is the oracle at these lengths.
    #[test]
    fn truncated_and_blocked_ranges(modulus in any_modulus(), a_len in prop_oneof![1..200usize, 1..5000usize], b_len in 1..9000usize, ends in [0..=100usize, 0..=100], shape in 0..4, seed: u64) {
        let mut random = Random(seed);
        let (a, b) = (random.residues(modulus, a_len), random.residues(modulus, b_len));
        let total = a_len + b_len - 1;
        let range = match shape {
            0 => 0..total,
            1 => a_len.min(b_len) - 1..a_len.max(b_len),
            2 => total * ends[0] / 100..total * ends[0] / 100 + 1 + ends[1],
            _ => total * ends[0].min(ends[1]) / 100..total * ends[0].max(ends[1]) / 100,
        };
        let oracle = Zp::new(modulus).unwrap().with_thresholds(Thresholds { karatsuba: 100, karatsuba_short: 100, ..Thresholds::ACCURATE });
        let (product, square) = (poly::mul(&oracle, &a, &b), poly::square(&oracle, &a));
        for ring in rings(modulus).map(always_transform) {
            prop_assert!(poly::mul_range(&ring, &a, &b, range.clone()) == window(&product, range.clone()));
            prop_assert!(poly::square(&ring, &a) == square);
        }
    }
}

/// The roots of 12289 end at a period of 4096.
#[test]
fn ranges_past_the_primes_own_roots() {
    let mut random = Random(15);
    let (a, b) = (random.residues(12289, 7001), random.residues(12289, 9500));
    let oracle = Zp::new(12289).unwrap().with_thresholds(Thresholds::SCALAR);
    let (product, square) = (poly::mul(&oracle, &a, &b), poly::square(&oracle, &a));
    for ring in rings(12289) {
        for range in [0..16500, 0..6000, 4096..12288, 6143..9000, 9000..16400] {
            assert!(poly::mul_range(&ring, &a, &b, range.clone()) == product[range]);
        }
        assert!(poly::square(&ring, &a) == square);
    }
}

#[test]
fn long_products_agree_with_their_values() {
    let mut random = Random(6);
    for modulus in PRIMES.into_iter().chain([12289]) {
        for len in [(1 << 15) + 1, 100_000] {
            let (a, b, point) = (
                random.residues(modulus, len),
                random.residues(modulus, 2 * len - 1),
                random.word() % modulus,
            );
            let expected =
                mul_mod(value_at(modulus, &a, point), value_at(modulus, &b, point), modulus);
            for ring in rings(modulus) {
                let product = poly::mul(&ring, &a, &b);
                assert_eq!(
                    value_at(modulus, &product, point),
                    expected,
                    "{len} terms modulo {modulus}"
                );
                assert!(
                    poly::mul_middle(&ring, &a, &b) == product[len - 1..2 * len - 1],
                    "middle of {len} terms modulo {modulus}"
                );
            }
        }
    }
}

fn assert_triangle(ring: &Zp, len: usize) {
    let (modulus, operand) = (ring.modulus(), vec![ring.int(-1); len]);
    let triangle = (1..=len as u64).chain((1..len as u64).rev()).map(|count| count % modulus);
    assert!(
        poly::mul(ring, &operand, &operand).into_iter().eq(triangle),
        "{len} terms modulo {modulus}"
    );
}

/// One more prime is taken when `len * (m - 1)^2` reaches 2^49, 2^99 or 2^149. For an odd modulus it is the small
/// one, up to 2^79 and 2^129.
#[test]
fn largest_residues_where_the_number_of_primes_changes() {
    let even = [(1 << 20, 1 << 9), (1 << 44, 1 << 11), (1 << 43, 1 << 13)];
    let odd = [(20, 9), (34, 11), (44, 11), (59, 11), (62, 5)]
        .map(|(bits, log)| ((1 << bits) - 1, 1 << log));
    for (modulus, change) in even.into_iter().chain(odd) {
        for ring in rings(modulus).map(always_transform) {
            for len in [change - 1, change, change + 1, 2 * change - 1, 2 * change] {
                assert_triangle(&ring, len);
            }
        }
    }
    for len in [(1 << 21) - 1, (1 << 21) + 1] {
        assert_triangle(&Zp::new(u64::MAX).unwrap(), len);
    }
    assert_triangle(&Zp::new(u64::MAX - 1).unwrap(), (1 << 21) + 1);
}

/// The small prime's tables serve the whole process, and the widest vectors need the shortest.
#[test]
fn back_ends_take_turns_on_the_small_prime() {
    let n = 1 << 18;
    let (ones, counts) = (vec![1; n], (1..=n as u64).map(|count| count % 3).collect::<Vec<_>>());
    for backend in backends().into_iter().rev() {
        let ring = Zp::new(3).unwrap().with_backend(backend);
        assert_eq!(poly::mul(&ring, &ones, &ones)[..n], counts);
    }
}
