//! The packed kernels modulo 2.

use crate::support::*;
use polymul::__private::{FastPaths, Form, Mode, ProductRange};
use polymul::{Ring, poly, series};
use proptest::prelude::*;

proptest! {
    #![proptest_config(cases(300))]

    #[test]
    fn any_range_of_unreduced_words(lens in [prop_oneof![0..6usize, 0..70usize, 0..300usize], prop_oneof![0..6usize, 0..70usize, 0..300usize]], lo in 0..400usize, len in 0..400usize, seed: u64) {
        let mut random = Random(seed);
        let [a, b] = lens.map(|len| random.residues(u64::MAX, len));
        let bits = |words: &[u64]| words.iter().map(|word| word % 2).collect::<Vec<_>>();
        let (whole, lo) = (schoolbook(2, &bits(&a), &bits(&b)), lo % (a.len() + b.len() + 1));
        for ring in rings(2) {
            prop_assert_eq!(poly::mul_range(&ring, &a, &b, lo..lo + len), window(&whole, lo..lo + len));
            prop_assert_eq!(poly::square(&ring, &a), schoolbook(2, &bits(&a), &bits(&a)));
        }
    }
}

/// The base case itself, past its chunks of 16384 terms, on a sample of its results.
#[test]
fn long_base_cases_in_each_mode_and_form() {
    let mut random = Random(2);
    let (a, b) = (random.residues(2, 33_001), random.residues(2, 40_003));
    let reversed: Vec<u64> = a.iter().rev().copied().collect();
    let term = |degree: usize| {
        let pairs = (0..=degree).filter_map(|row| Some(a.get(row)? * b.get(degree - row)?));
        pairs.sum::<u64>() % 2
    };
    for (lo, len, mode, rows, form) in [
        (0, 73_100, Mode::Set, &a, Form::Plain),
        (16_000, 17_000, Mode::Sub, &a, Form::Plain),
        (33_000, 7_003, Mode::Add, &reversed, Form::Reversed),
    ] {
        let before = random.residues(2, len);
        let sample: Vec<usize> = (0..len).step_by(251).chain([len - 1]).collect();
        let kept = |at: usize| if mode == Mode::Set { 0 } else { before[at] };
        let expected: Vec<u64> = sample.iter().map(|&at| term(lo + at) ^ kept(at)).collect();
        for ring in rings(2) {
            let mut out = before.clone();
            ring.fast_paths().schoolbook(&mut out, ProductRange { a: rows, b: &b, lo, form }, mode);
            assert_eq!(sample.iter().map(|&at| out[at]).collect::<Vec<_>>(), expected, "{lo}");
        }
    }
}

/// Each coefficient of the product of all ones sums as many terms as a word can give it.
#[test]
fn ones_carry_nothing() {
    let ones = vec![1; 200];
    for ring in rings(2) {
        assert_eq!(poly::mul(&ring, &ones, &ones[1..]), schoolbook(2, &ones, &ones[1..]));
        assert_eq!(series::inv(&ring, &ones, 200).unwrap(), window(&[1, 1], 0..200));
    }
}
