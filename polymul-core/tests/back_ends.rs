//! Every kernel of every back end, at both sides of its limits. It needs nothing but the core, so it is quick to
//! build for another processor.

use polymul_core::__private::march::{BLOCK, March, Place, Stage, Value};
use polymul_core::__private::{Backend, FastPaths, ProductRange, Strip, Thresholds};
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

fn backends() -> Vec<Backend> {
    let backends: Vec<_> =
        Backend::ALL.into_iter().filter(|backend| backend.is_available()).collect();
    assert_eq!(backends.contains(&Backend::Neon), cfg!(target_arch = "aarch64"));
    backends
}

/// Two operands of the largest residue, and two of mixed ones.
fn operands(modulus: u64, lens: [usize; 2]) -> [[Vec<u64>; 2]; 2] {
    let mixed = |index: usize| (index as u64 + 1).wrapping_mul(0x9e37_79b9_7f4a_7c15) % modulus;
    [
        lens.map(|len| vec![modulus - 1; len]),
        [0..lens[0], 500..500 + lens[1]].map(|indices| indices.map(mixed).collect()),
    ]
}

#[test]
fn products_match_schoolbook_on_every_back_end() {
    for (modulus, len) in moduli().flat_map(|modulus| [3, 37, 290].map(|len| (modulus, len))) {
        for [a, b] in operands(modulus, [len, 300]) {
            let (product, square) = (schoolbook(modulus, &a, &b), schoolbook(modulus, &a, &a));
            for backend in backends() {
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

/// The length takes more rows than one sum holds, even for a square.
#[test]
fn marches_match_schoolbook_on_every_back_end() {
    const LEN: usize = 36 * BLOCK;
    let stages = [
        Stage::set(Place::Current(2 * LEN), Value::Product { short: 0, len: LEN, long: LEN }),
        Stage::set(Place::Current(3 * LEN), Value::Square(0)),
    ];
    let march = March { stages: &stages, summands: &[], terms: 0..LEN };
    for modulus in moduli() {
        for [a, b] in operands(modulus, [LEN; 2]) {
            let (product, square) = (schoolbook(modulus, &a, &b), schoolbook(modulus, &a, &a));
            for backend in backends() {
                let ring = Zp::new(modulus).unwrap().with_backend(backend);
                let mut arena = [&a[..], &b, &[0; 2 * LEN]].concat();
                ring.fast_paths().if_marching(|marcher| marcher.run(&mut arena, &march)).unwrap();
                assert!(
                    arena[2 * LEN..] == [&product[..LEN], &square[..LEN]].concat(),
                    "modulo {modulus} on {backend:?}"
                );
            }
        }
    }
}

#[test]
fn strips_match_schoolbook_on_every_back_end() {
    for (modulus, lo) in moduli().flat_map(|modulus| [0, 125, 299].map(|lo| (modulus, lo))) {
        for [a, b] in operands(modulus, [290, 300]) {
            let thrice = schoolbook(modulus, &[3], &schoolbook(modulus, &a, &b)[lo..][..21]);
            for backend in backends() {
                let ring = Zp::new(modulus).unwrap().with_backend(backend);
                let (product, mut sums) = (ProductRange::of(&a, &b, lo), vec![0; thrice.len()]);
                let strips = [false, true].map(|doubled| Strip { product, doubled });
                ring.fast_paths().add_strips(&mut sums, strips.into_iter());
                assert_eq!(sums, thrice, "from degree {lo}, modulo {modulus} on {backend:?}");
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
