//! Every kernel of every back end, at both sides of its limits. It needs nothing but the core, so it is quick to
//! build for another processor.

use polymul_core::__private::{Backend, FastPaths, Thresholds};
use polymul_core::{F64, Ring, Zp, poly};

const TRANSFORM_PRIMES: [u64; 4] = [12289, 998_244_353, 2_130_706_433, 0x3_f000_0000_0001];

fn moduli() -> impl Iterator<Item = u64> {
    let limits = [
        1 << 2,
        1 << 21,
        1 << 26,
        1 << 30,
        1_518_500_249,
        1 << 31,
        1 << 32,
        1 << 50,
        1 << 51,
        1 << 52,
        1 << 60,
        1 << 62,
        u64::MAX - 1,
    ];
    limits
        .into_iter()
        .flat_map(|limit| [limit - 2, limit - 1, limit, limit + 1])
        .chain(TRANSFORM_PRIMES)
}

fn schoolbook(modulus: u64, a: &[u64], b: &[u64]) -> Vec<u64> {
    let mut product = vec![0; a.len() + b.len() - 1];
    for (row, &left) in a.iter().enumerate() {
        for (sum, &right) in product[row..].iter_mut().zip(b) {
            *sum = ((u128::from(*sum) + u128::from(left) * u128::from(right)) % u128::from(modulus))
                as u64;
        }
    }
    product
}

#[test]
fn products_match_schoolbook_on_every_back_end() {
    let backends: Vec<_> =
        Backend::ALL.into_iter().filter(|backend| backend.is_available()).collect();
    assert_eq!(backends.contains(&Backend::Neon), cfg!(target_arch = "aarch64"));
    for (modulus, len) in moduli().flat_map(|modulus| [3, 37, 290].map(|len| (modulus, len))) {
        let mixed = |index: u64| (index + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15) % modulus;
        for (a, b) in [
            (vec![modulus - 1; len], vec![modulus - 1; 300]),
            ((0..len as u64).map(mixed).collect(), (500..800).map(mixed).collect()),
        ] {
            let (product, square) = (schoolbook(modulus, &a, &b), schoolbook(modulus, &a, &a));
            for &backend in &backends {
                let ring = Zp::new(modulus).unwrap().with_backend(backend);
                let tuned = ring.fast_paths().thresholds();
                for thresholds in [
                    Thresholds::ACCURATE,
                    Thresholds { toom: 40, ..Thresholds::SCALAR },
                    Thresholds { transform: 2, ..tuned },
                ] {
                    let (ring, case) = (
                        ring.clone().with_thresholds(thresholds),
                        format!("{len} terms modulo {modulus} on {backend:?}"),
                    );
                    assert!(poly::mul(&ring, &a, &b) == product, "{case}");
                    assert!(poly::mul_middle(&ring, &a, &b) == product[len - 1..300], "{case}");
                    assert!(poly::square(&ring, &a) == square, "{case}");
                }
            }
        }
    }
}

#[test]
fn small_whole_floats_multiply_exactly() {
    let terms: Vec<u64> = (0..45).map(|index| index * index % 101).collect();
    let floats = |words: &[u64]| words.iter().map(|&word| word as f64).collect::<Vec<_>>();
    assert_eq!(
        poly::mul(&F64, &floats(&terms), &floats(&terms[7..])),
        floats(&schoolbook(u64::MAX, &terms, &terms[7..]))
    );
}
