//! The kernels that make one pass over their operands.

use crate::support::*;
use polymul::__private::{FastPaths, Mode, Term};
use polymul::{Ring, poly, series};

#[test]
fn combinations_of_the_largest_residues_are_reduced() {
    for modulus in moduli() {
        let mut random = Random(modulus);
        let largest = |len: usize| vec![modulus - 1; len];
        for (weights, values) in [
            (largest(16), largest(40)),
            (random.residues(modulus, 16), random.residues(modulus, 400)),
        ] {
            let terms: Vec<_> = (0..)
                .zip(&weights)
                .map(|(row, weight)| Term { weight, values: &values, start: -row })
                .collect();
            for ring in rings(modulus) {
                let mut out = vec![0; values.len()];
                ring.fast_paths().combine(&mut out, &terms, Mode::Set);
                assert_eq!(out, short_product(modulus, &weights, &values, out.len()), "{modulus}");
            }
        }
    }
}

#[test]
fn derivatives_and_products_by_ones_match_schoolbook() {
    for modulus in moduli() {
        let terms = Random(modulus).residues(modulus, 45);
        for ring in rings(modulus) {
            assert_eq!(
                *series::derivative(&ring, &terms, 44).unwrap(),
                derivative(modulus, &terms)
            );
            for ones in [&[1, 1][..], &[0, 0], &[1, 0, 1, 1], &[1, 1, 1, 1]] {
                assert_eq!(poly::mul(&ring, ones, &terms), schoolbook(modulus, ones, &terms));
            }
        }
    }
}
