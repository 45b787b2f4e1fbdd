//! Online products.

use crate::support::*;
use polymul::{Ring, Zp, poly, relaxed, series};
use proptest::prelude::*;

proptest! {
    #![proptest_config(cases(40))]

    #[test]
    fn online_products_match_schoolbook(modulus in any_modulus(), thresholds in any_thresholds(), len in 0..700usize, known in 0..900usize, seed: u64) {
        let mut random = Random(seed);
        let (a, b): (Vec<u64>, Vec<u64>) = ((0..len.max(known)).map(|_| random.word()).collect(), random.residues(modulus, len));
        let expected = [(&a[..len], &b), (&a[..known], &b), (&b[..], &b)].map(|(a, b)| window(&schoolbook(modulus, a, b), 0..len));
        for ring in rings(modulus).map(|ring| ring.with_thresholds(thresholds)) {
            let (mut full, mut semi, mut square) = (relaxed::Product::new(&ring), relaxed::SemiProduct::new(&ring, &a[..known]), relaxed::Square::new(&ring));
            for i in 0..len {
                prop_assert_eq!([full.push(a[i], b[i]), semi.push(b[i]), square.push(b[i])], expected.each_ref().map(|product| product[i]), "degree {}", i);
            }
        }
    }
}

/// Input i + 1 is made from output i, so it does not exist yet when that output is asked for.
#[test]
fn output_i_needs_no_later_input() {
    for modulus in [NTT_PRIME, PRIME_64] {
        let (ring, len) = (Zp::new(modulus).unwrap(), 70_000);
        let derivative = Random(7).residues(modulus, len);
        let (mut full, mut semi, mut square) = (
            relaxed::Product::new(&ring),
            relaxed::SemiProduct::new(&ring, &derivative),
            relaxed::Square::new(&ring),
        );
        let inverses = series::integral(&ring, &vec![1; len], len + 1).unwrap();
        let (mut exp, mut catalan) = (vec![1], vec![1]);
        for i in 0..len {
            let term = full.push(derivative[i], exp[i]);
            assert_eq!(term, semi.push(exp[i]), "degree {i}");
            exp.push(ring.mul(&term, &inverses[i + 1]));
            catalan.push(square.push(catalan[i]));
        }
        assert!(
            series::exp(&ring, &series::integral(&ring, &derivative, len + 1).unwrap(), len + 1)
                .unwrap()
                == exp
        );
        assert!(poly::square_short(&ring, &catalan, len) == catalan[1..]);
    }
}
