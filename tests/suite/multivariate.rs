//! Dense products in several variables, against the sum over all pairs of terms.

use crate::support::*;
use polymul::{F64, Zp, multivariate};
use proptest::prelude::*;

fn exponents(mut index: usize, shape: &[usize]) -> Vec<usize> {
    let mut exponents = vec![0; shape.len()];
    for (exponent, len) in exponents.iter_mut().zip(shape).rev() {
        (*exponent, index) = (index % len, index / len);
    }
    exponents
}

fn naive(
    modulus: u64,
    a: &[u64],
    a_shape: &[usize],
    b: &[u64],
    b_shape: &[usize],
    shape: &[usize],
) -> Vec<u64> {
    let mut product = vec![0; shape.iter().product()];
    for (i, j) in (0..a.len()).flat_map(|i| (0..b.len()).map(move |j| (i, j))) {
        let sums = exponents(i, a_shape).into_iter().zip(exponents(j, b_shape)).map(|(i, j)| i + j);
        if let Some(at) = sums
            .zip(shape)
            .try_fold(0, |at, (exponent, &len)| (exponent < len).then_some(at * len + exponent))
        {
            product[at] = add_mod(product[at], mul_mod(a[i], b[j], modulus), modulus);
        }
    }
    product
}

proptest! {
    #![proptest_config(cases(150))]

    #[test]
    fn whole_and_truncated(modulus in any_modulus(), lens in proptest::collection::vec([0..5usize, 1..5, 1..9], 0..5), seed: u64) {
        let (ring, mut random) = (Zp::new(modulus).unwrap(), Random(seed));
        let [a_shape, b_shape, cut] = [0, 1, 2].map(|which| lens.iter().map(|lens| lens[which]).collect::<Vec<_>>());
        let [a, b] = [&a_shape, &b_shape].map(|shape| (0..shape.iter().product()).map(|_| random.word()).collect::<Vec<_>>());
        let (product, shape) = multivariate::mul(&ring, &a, &a_shape, &b, &b_shape).unwrap();
        prop_assert!(shape.iter().zip(&lens).all(|(&len, &[a, b, _])| len == a.min(1) * (a + b - 1)));
        prop_assert_eq!(product, naive(modulus, &a, &a_shape, &b, &b_shape, &shape));
        prop_assert_eq!(multivariate::mul_truncated(&ring, &a, &a_shape, &b, &b_shape, &cut).unwrap(), naive(modulus, &a, &a_shape, &b, &b_shape, &cut));
    }
}

proptest! {
    #![proptest_config(cases(40))]

    /// With this many variables, residues go by grades and floats by schoolbook in the outer variables.
    #[test]
    fn truncated_in_many_variables(modulus in any_modulus(), lens in proptest::collection::vec(proptest::sample::select(vec![[2, 2, 2], [2, 2, 2], [2, 2, 2], [3, 2, 3], [2, 3, 2], [1, 2, 3], [1, 1, 1]]), 6..9), seed: u64) {
        let mut random = Random(seed);
        let [a_shape, b_shape, cut] = [0, 1, 2].map(|which| lens.iter().map(|lens| lens[which]).collect::<Vec<_>>());
        let [a, b] = [&a_shape, &b_shape].map(|shape| (0..shape.iter().product()).map(|_| random.word()).collect::<Vec<_>>());
        let expected = naive(modulus, &a, &a_shape, &b, &b_shape, &cut);
        for ring in rings(modulus) {
            prop_assert_eq!(&multivariate::mul_truncated(&ring, &a, &a_shape, &b, &b_shape, &cut).unwrap(), &expected);
        }
        let [a, b] = [a, b].map(|terms| terms.into_iter().map(|term| term % 100).collect::<Vec<_>>());
        let floats = |terms: &[u64]| terms.iter().map(|&term| term as f64).collect::<Vec<_>>();
        let found = multivariate::mul_truncated(&F64, &floats(&a), &a_shape, &floats(&b), &b_shape, &cut).unwrap();
        prop_assert_eq!(found, floats(&naive(PRIME_60, &a, &a_shape, &b, &b_shape, &cut)));
    }
}

/// Each term of the square of `(1 + x1)(1 + x2)...` counts the subsets of its variables.
#[test]
fn eighteen_variables_are_no_larger_than_their_result() {
    let (ones, shape) = (vec![1; 1 << 18], [2; 18]);
    let square = multivariate::mul_truncated(
        &Zp::new(NTT_PRIME).unwrap(),
        &ones,
        &shape,
        &ones,
        &shape,
        &shape,
    );
    assert!(square.unwrap().into_iter().eq((0..1u32 << 18).map(|subset| 1 << subset.count_ones())));
}

#[test]
fn bad_shapes_are_named() {
    let ring = Zp::new(7).unwrap();
    assert_refused(
        multivariate::mul(&ring, &[1, 2, 3], &[2, 2], &[1], &[1, 1]),
        "has 4 terms, but `a` has 3",
    );
    assert_refused(
        multivariate::mul(&ring, &[1, 2], &[2], &[1], &[1, 1]),
        "different numbers of variables",
    );
    assert_refused(multivariate::mul(&ring, &[1], &[usize::MAX, 2], &[1], &[1, 1]), "overflows");
    assert_refused(
        multivariate::mul(&ring, &[1; 1 << 15], &[1 << 15, 1], &[1; 1 << 15], &[1, 1 << 15]),
        "the limit is",
    );
    assert_refused(
        multivariate::mul_truncated(&ring, &[1], &[1, 1], &[1], &[1, 1], &[usize::MAX, 2]),
        "overflows",
    );
}
