//! Generated modules against schoolbook.

use crate::support::*;
use polymul::{F64, Multiplier, Ring, Workspace, Zp, dc_mul};
use proptest::prelude::*;

#[dc_mul(graph = "karatsuba")]
mod karatsuba {
    /// An item of the user's own, which the macro keeps.
    pub const NAME: &str = "kept";
}

#[dc_mul(graph = "karatsuba", threshold = 2)]
pub mod deep_karatsuba {}

#[dc_mul(graph = "toom3", threshold = 2)]
pub mod toom3 {}

#[dc_mul(graph = "toom4", threshold = 2)]
mod toom4 {}

#[dc_mul(graph = "winograd", threshold = 2)]
mod winograd {}

#[dc_mul(evaluate = |a0, a1| [a0, a0 - a1, a1], interpolate = |n0, n1, n2| { let s = n0 + n2; [n0, s - n1, n2] }, threshold = 3)]
mod subtractive {}

/// Two different evaluations, a product that is not needed, and no interpolation.
#[dc_mul(evaluate = |a0, a1| [a1, a0, a0, -a1 / 2, a0 + a1], evaluate_b = |b0, b1| [b0, b1, 5 * b0, b1, b0], threshold = 2)]
mod lopsided {}

#[dc_mul(points = [1, -1, 2, 1 / 2, -3], threshold = 2)]
mod without_zero_or_infinity {}

#[dc_mul(points = [0, 1, -1, 2, -2, 3, -3, 4, -4, 5, -5, 6, -6, 7, -7, 8, -8, 9, -9, 10, -10, 11, -11, 12, -12, 13, -13, 14, -14, 15, inf], threshold = 9)]
mod sixteen_pieces {}

#[dc_mul(points = [0, 1, -1, i, -i], threshold = 2)]
mod fourth_roots {}

macro_rules! scheme_tests {
    ($($module:ident: $step:literal),*) => {$(
        mod $module {
            use super::super::$module as scheme;
            use super::*;

            /// Every length, with the moduli and back ends taking turns and the scratch left dirty.
            #[test]
            fn all_lengths_to_200() {
                let rings: Vec<Zp> = moduli().into_iter().flat_map(rings).collect();
                let (mut random, workspace) = (Random(4), &mut Workspace::new());
                for len in (0..=200).step_by($step) {
                    let ring = &rings[len * 7 % rings.len()];
                    let (a, b) = (random.residues(ring.modulus(), len), random.residues(ring.modulus(), 2 * len));
                    for (b, lo, count) in [(&b[..len], 0, 2 * len), (&b[..len], 0, len), (&b[..], len.max(1) - 1, len)] {
                        let mut out = vec![u64::MAX; count];
                        scheme::Kernel.mul_range_into(ring, &mut out, &a, b, lo, workspace);
                        assert_eq!(out, window(&schoolbook(ring.modulus(), &a, b), lo..lo + count), "{len} terms modulo {}", ring.modulus());
                    }
                    let mut out = vec![u64::MAX; 2 * len];
                    scheme::Kernel.square_into(ring, &mut out, &a, workspace);
                    assert_eq!(out, window(&schoolbook(ring.modulus(), &a, &a), 0..2 * len), "square of {len} terms");
                }
            }

            proptest! {
                #![proptest_config(cases(30))]

                #[test]
                fn ten_products(modulus in any_modulus(), lens in [0..60usize, 0..90, 0..70], seed: u64) {
                    let mut random = Random(seed);
                    let (a, b) = (random.residues(modulus, lens[0]), random.residues(modulus, lens[1]));
                    for ring in rings(modulus) {
                        check_ten_products!(scheme, &ring, &a, &b, lens[2]);
                    }
                }
            }
        }
    )*};
}

mod each {
    use super::*;

    scheme_tests!(karatsuba: 1, deep_karatsuba: 1, toom3: 1, toom4: 1, winograd: 1, subtractive: 1, lopsided: 1, without_zero_or_infinity: 1, fourth_roots: 1, sixteen_pieces: 7);
}

#[test]
fn long_operands_at_the_tuned_threshold() {
    let mut random = Random(5);
    for ring in [NTT_PRIME, PRIME_50, PRIME_64].into_iter().flat_map(rings) {
        let (a, b) = (random.residues(ring.modulus(), 501), random.residues(ring.modulus(), 1001));
        check_ten_products!(karatsuba, &ring, &a, &b, 500);
    }
    assert_eq!(karatsuba::NAME, "kept");
}

#[test]
fn a_ring_without_the_constants_still_gets_the_product() {
    for ring in [2, 3, 6].into_iter().flat_map(rings) {
        check_ten_products!(toom3, &ring, &[1; 50], &[ring.int(-1); 50], 40);
    }
}

#[test]
fn a_named_scheme_is_used_on_floats() {
    let (a, b): (Vec<f64>, Vec<f64>) =
        (1..40).map(|k| (f64::from(k), f64::from(k % 7 - 3))).unzip();
    for product in
        [toom3::mul(&F64, &a, &b), toom4::mul(&F64, &a, &b), karatsuba::mul(&F64, &a, &b)]
    {
        assert!(
            product
                .iter()
                .zip(polymul::poly::mul(&F64, &a, &b))
                .all(|(found, exact)| (found - exact).abs() < 1e-4)
        );
    }
    assert_eq!(
        deep_karatsuba::mul(&F64, &[1e30, 0.125], &[1.0, 0.0])[1],
        0.0,
        "Karatsuba cancels the 0.125 away"
    );
}

#[test]
fn the_picture_shows_the_graph_and_its_transpose() {
    let dot = karatsuba::dot();
    assert!(
        dot.starts_with("digraph")
            && dot.contains("cluster_product")
            && dot.contains("cluster_transposed")
    );
    assert_eq!(dot.matches("shape=box").count(), 6);
}
