//! Products and division with remainder.

use crate::oracle::{PLAIN, integers, parts, rationals};
use crate::support::{Random, cases};
use num_bigint::BigInt;
use num_traits::Zero;
use polymul::__private::{Mode, ProductRange};
use polymul::{Multiplier, Workspace, multivariate, poly};
use proptest::prelude::*;

fn schoolbook(a: &[BigInt], b: &[BigInt]) -> Vec<BigInt> {
    let mut product = vec![BigInt::ZERO; (a.len() + b.len()).saturating_sub(1)];
    for (row, a) in a.iter().enumerate() {
        product[row..].iter_mut().zip(b).for_each(|(sum, b)| *sum += a * b);
    }
    product
}

/// Even, growing, sparse, or with an outlier.
fn operand(random: &mut Random) -> Vec<BigInt> {
    let bits = [1, 30, 52, 53, 64, 104, 200, 700, 3000, 9000][random.below(10)];
    let (len, kind) = (1 + random.below((60_000 / bits).min(300)), random.below(6));
    let term = |degree: usize| match kind {
        0 => random.integer(1 + bits * degree / len),
        1 if random.below(20) > 0 => BigInt::ZERO,
        2 if degree == len / 2 => random.integer(20_000),
        _ => random.integer(bits),
    };
    (0..len).map(term).collect()
}

proptest! {
    #![proptest_config(cases(150))]

    #[test]
    fn integers_in_any_range_and_mode(seed: u64, is_square: bool) {
        let (mut random, ring) = (Random(seed), integers());
        let a = operand(&mut random);
        let b = if is_square { a.clone() } else { operand(&mut random) };
        let mut expected = schoolbook(&a, &b);
        let whole = if is_square { poly::square(&ring, &a) } else { poly::mul(&ring, &a, &b) };
prop_assert!(whole == expected);

        let (lo, len) = (random.below(expected.len()), random.below(expected.len() + 2));
        expected.resize(lo + len, BigInt::ZERO);
        let product = if is_square { ProductRange::square(&a, lo) } else { ProductRange::of(&a, &b, lo) };
        for (mode, kept, sign) in [(Mode::Set, 0, 1), (Mode::Add, 1, 1), (Mode::Sub, 1, -1)] {
            let before = |index: usize| BigInt::from(index % 3);
            let mut out: Vec<_> = (0..len).map(before).collect();
            poly::Kernel.compute(&ring, &mut out, product, mode, &mut Workspace::new()).unwrap();
            prop_assert!((0..len).all(|index| out[index] == before(index) * kept + &expected[lo + index] * sign));
        }
    }
}

/// All of one sign and with every bit set, so that each sum is as large as its bound.
#[test]
fn integers_at_the_bound() {
    for (bits, len) in
        (40..=60).chain([104, 156, 157, 624, 1248]).flat_map(|bits| [(bits, 127), (bits, 255)])
    {
        let largest = (BigInt::from(1) << bits) - 1;
        let [a, b] = [1, -1].map(|sign| vec![&largest * sign; len]);
        let pairs = |degree: usize| BigInt::from((degree + 1).min(2 * len - 1 - degree));
        let expected: Vec<BigInt> =
            (0..2 * len - 1).map(|degree| pairs(degree) * &largest * &largest).collect();
        assert!(poly::square(&integers(), &b) == expected, "{bits} bits");
        assert!(
            poly::mul(&integers(), &a, &b)
                .iter()
                .zip(&expected)
                .all(|(ours, other)| (ours + other).is_zero())
        );
    }
}

proptest! {
    #![proptest_config(cases(40))]

    #[test]
    fn fractions_and_their_remainders(seed: u64, lens in [4..24usize, 4..90]) {
        let (mut random, ring) = (Random(seed), rationals());
        let [a, b] = lens.map(|len| random.series(len));
        let pairs = [
            (poly::mul(&ring, &a, &b), poly::mul(&PLAIN, &a, &b)),
            (poly::square(&ring, &a), poly::square(&PLAIN, &a)),
            (poly::mul_middle(&ring, &a, &b), poly::mul_middle(&PLAIN, &a, &b)),
        ];
        for (ours, plain) in &pairs {
            prop_assert_eq!(parts(ours), parts(plain));
        }
        let b = &b[..b.len().min(a.len() + 14)];
        prop_assert_eq!(poly::div_rem(&ring, b, &a), poly::div_rem(&PLAIN, b, &a));
    }
}

#[test]
fn an_exact_quotient_of_long_polynomials() {
    let mut random = Random(3);
    let [a, mut b] = [(); 2].map(|()| (0..400).map(|_| random.integer(100)).collect::<Vec<_>>());
    b.push(BigInt::from(-6));
    assert!(poly::div_rem(&integers(), &schoolbook(&a, &b), &b).unwrap() == (a, vec![]));
}

#[test]
fn several_variables() {
    let mut random = Random(2);
    let [a, b] = [(); 2].map(|()| (0..12 * 9).map(|_| random.integer(300)).collect::<Vec<_>>());
    let spread = |terms: &[BigInt]| -> Vec<BigInt> {
        terms.chunks(9).flat_map(|row| row.iter().cloned().chain(vec![BigInt::ZERO; 8])).collect()
    };
    let (product, shape) = multivariate::mul(&integers(), &a, &[12, 9], &b, &[12, 9]).unwrap();
    assert_eq!(shape, [23, 17]);
    assert!(product == schoolbook(&spread(&a), &spread(&b))[..23 * 17]);
}
