//! The proof that a scheme multiplies polynomials.
//!
//! Each output is a bilinear form in the pieces `a_p` and `b_q`. Output j must be the sum of
//! `a_p * b_q` over p + q = j, and nothing else; the forms are compared in exact rationals.

use super::linear::{Edges, Scheme};
use crate::rational::{Rational, display_sum};
use num_bigint::BigInt;
use num_traits::{One, Zero};

/// The first output that is wrong.
#[derive(Debug, PartialEq)]
pub struct Mismatch {
    pub output: usize,
    pub computed: String,
    pub expected: String,
}

/// A row of weights as integers over one denominator, which spares a gcd for each operation.
struct IntegerRow {
    numerators: Vec<(usize, BigInt)>,
    denominator: BigInt,
}

impl IntegerRow {
    fn new(edges: &Edges) -> Self {
        let mut denominator = BigInt::one();
        for weight in edges.values() {
            denominator *= (weight * &denominator).denom();
        }
        let scaled = edges.iter().map(|(&at, weight)| (at, (weight * &denominator).to_integer()));
        Self { numerators: scaled.collect(), denominator }
    }
}

pub fn verify(scheme: &Scheme) -> Result<(), Mismatch> {
    let pieces = scheme.pieces();
    let left: Vec<_> = scheme.evaluate_a.expanded().iter().map(IntegerRow::new).collect();
    let right: Vec<_> = scheme.evaluate_b.expanded().iter().map(IntegerRow::new).collect();
    for (output, mut weights) in scheme.interpolate.expanded().into_iter().enumerate() {
        for (&product, weight) in &mut weights {
            *weight /= &left[product].denominator * &right[product].denominator;
        }
        let weights = IntegerRow::new(&weights);
        let mut form = vec![BigInt::zero(); pieces * pieces];
        for (product, weight) in &weights.numerators {
            for (p, from_a) in &left[*product].numerators {
                let partial = weight * from_a;
                for (q, from_b) in &right[*product].numerators {
                    form[p * pieces + q] += &partial * from_b;
                }
            }
        }
        let wanted = |at: usize| u8::from(at / pieces + at % pieces == output);
        let expected: Vec<BigInt> =
            (0..form.len()).map(|at| &weights.denominator * wanted(at)).collect();
        if form != expected {
            let show = |form| display_form(form, &weights.denominator, pieces);
            return Err(Mismatch { output, computed: show(form), expected: show(expected) });
        }
    }
    Ok(())
}

fn display_form(form: Vec<BigInt>, denominator: &BigInt, pieces: usize) -> String {
    let weights: Vec<_> = form.into_iter().map(|n| Rational::new(n, denominator.clone())).collect();
    let terms = weights.iter().enumerate().filter(|(_, weight)| !weight.is_zero());
    display_sum(terms.map(|(at, weight)| (weight, format!("a{}*b{}", at / pieces, at % pieces))))
}
