//! Series as values.

use crate::support::*;
use polymul::series::Over;
use polymul::{Error, F64, Series, Zp};
use proptest::prelude::*;

type Value<'r> = Over<'r, Zp>;
type Operation = for<'r> fn(&Value<'r>, &Value<'r>) -> Result<Value<'r>, Error>;

const OPERATIONS: [Operation; 22] = [
    |a, b| Ok(a + b),
    |a, b| Ok(-a - b),
    |a, b| Ok(a * b),
    |a, b| a / b,
    |a, _| 3 / a,
    |a, _| (2 - a * 5) / 7,
    |a, b| a.compose(b),
    |a, _| a.revert(),
    |a, _| a.inv(),
    |a, _| a.sqrt(),
    |a, _| a.pow(3),
    |a, _| a.pow(0),
    |a, _| a.pow(-2),
    |a, _| a.pow_ratio(3, 2),
    |a, _| a.log(),
    |a, _| a.exp(),
    |a, _| a.cos(),
    |a, _| a.tanh(),
    |a, _| a.acosh(),
    |a, _| a.derivative(),
    |a, _| a.integral(),
    |a, _| a.times_factorials(),
];

proptest! {
    #![proptest_config(cases(400))]

    #[test]
    fn no_term_of_a_result_depends_on_what_is_unknown(lens in [0..8usize, 0..8], starts in [0..4usize, 0..4], seed: u64) {
        let (ring, mut random) = (&Zp::new(NTT_PRIME)?, Random(seed));
        let longer = starts.map(|start| {
            let terms = [vec![0; start], vec![1], random.residues(NTT_PRIME, 40)].concat();
            Series::from(terms).over(ring)
        });
        let mut shorter = longer.clone();
        shorter.iter_mut().zip(lens).for_each(|(series, len)| series.truncate(len));
        for (index, operation) in OPERATIONS.into_iter().enumerate() {
            if let (Ok(short), Ok(long)) = (operation(&shorter[0], &shorter[1]), operation(&longer[0], &longer[1])) {
                prop_assert_eq!(&short[..], &long[..short.len()], "operation {}", index);
            }
        }
    }
}

#[test]
fn results_have_all_the_terms_that_are_known() {
    let ring = &Zp::new(101).unwrap();
    let x = Series::from_iter([0, 1, 0, 0]).over(ring);
    let ratio = ((1 + &x).log().unwrap() / (1 - &x).log().unwrap()).unwrap();
    assert_eq!(*ratio, [100, 1, 50]);
    let square = &x * &x;
    let lens = [
        &square,
        &square.sqrt().unwrap(),
        &x.pow(3).unwrap(),
        &ratio.compose(&square).unwrap(),
        &x.derivative().unwrap(),
    ]
    .map(|own| own.len());
    assert_eq!(lens, [5, 4, 6, 5, 3]);
    assert_eq!(ratio.evaluate(&2), (100 + 2 + 50 * 4) % 101);
    assert_refused(ratio.compose(&ratio), "the inner series starts with 100");
    assert_refused(&x / (&x - &x), "division by zero");
    assert_refused(Series::from(vec![0]).over(ring) / &square, "known only below x^1");
}

#[test]
#[should_panic(expected = "different rings")]
fn two_moduli_are_not_mixed() {
    let [a, b] = &[5, 7].map(|modulus| Zp::new(modulus).unwrap());
    let _ = Series::from(vec![1]).over(a) + Series::from(vec![1]).over(b);
}

#[test]
fn printing_with_exponents_and_in_another_variable() {
    let series = Series::from(vec![0.0, -1250.0, 0.0, 2.5e-7]);
    assert_eq!(format!("{:.1e}", series.clone().over(&F64)), "-1.2e3*x + 2.5e-7*x^3 + O(x^4)");
    assert_eq!(
        format!("{:.0}", series.in_variable("(t - 1)")),
        "-1250*(t - 1) + 0*(t - 1)^3 + O((t - 1)^4)"
    );
}
