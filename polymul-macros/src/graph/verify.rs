//! The proof that a scheme multiplies polynomials.
//!
//! Each output is a bilinear form in the pieces `a_p` and `b_q`. Output j must be the sum of
//! `a_p * b_q` over p + q = j, and nothing else; the forms are compared exactly, over Q(i).

use super::linear::{Edges, Scheme};
use super::weight::{Weight, display_sum};
use crate::rational::Rational;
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
    parts: Vec<Part>,
    denominator: BigInt,
}

/// The real or the imaginary part of a weight.
struct Part {
    at: usize,
    power_of_i: usize,
    numerator: BigInt,
}

impl IntegerRow {
    fn new(edges: &Edges) -> Self {
        let parts =
            edges.iter().flat_map(|(&at, weight)| [(at, 0, &weight.re), (at, 1, &weight.im)]);
        let (parts, mut denominator) = (parts.filter(|(.., part)| !part.is_zero()), BigInt::one());
        for (.., part) in parts.clone() {
            denominator *= (part * &denominator).denom();
        }
        let scaled = parts.map(|(at, power_of_i, part)| Part {
            at,
            power_of_i,
            numerator: (part * &denominator).to_integer(),
        });
        Self { parts: scaled.collect(), denominator }
    }
}

/// For each `a_p * b_q`, the real and the imaginary part of its weight, over one denominator.
type Form = Vec<[BigInt; 2]>;

pub fn verify(scheme: &Scheme) -> Result<(), Mismatch> {
    let pieces = scheme.pieces();
    let left: Vec<_> = scheme.evaluate_a.expanded().iter().map(IntegerRow::new).collect();
    let right: Vec<_> = scheme.evaluate_b.expanded().iter().map(IntegerRow::new).collect();
    for (output, mut weights) in scheme.interpolate.expanded().into_iter().enumerate() {
        for (&product, weight) in &mut weights {
            let denominator = &left[product].denominator * &right[product].denominator;
            *weight = &*weight * &Rational::new_raw(BigInt::one(), denominator).into();
        }
        let weights = IntegerRow::new(&weights);
        let form = bilinear_form(&weights, &left, &right, pieces);
        let wanted = |at: usize| u8::from(at / pieces + at % pieces == output);
        let expected: Form =
            (0..form.len()).map(|at| [&weights.denominator * wanted(at), BigInt::zero()]).collect();
        if form != expected {
            let show = |form| display_form(form, &weights.denominator, pieces);
            return Err(Mismatch { output, computed: show(form), expected: show(expected) });
        }
    }
    Ok(())
}

fn bilinear_form(
    weights: &IntegerRow,
    left: &[IntegerRow],
    right: &[IntegerRow],
    pieces: usize,
) -> Form {
    let mut form: Form = vec![Default::default(); pieces * pieces];
    for product in &weights.parts {
        for from_a in &left[product.at].parts {
            let partial = &product.numerator * &from_a.numerator;
            for from_b in &right[product.at].parts {
                let (power_of_i, size) = (
                    product.power_of_i + from_a.power_of_i + from_b.power_of_i,
                    &partial * &from_b.numerator,
                );
                form[from_a.at * pieces + from_b.at][power_of_i % 2] +=
                    if power_of_i < 2 { size } else { -size };
            }
        }
    }
    form
}

fn display_form(form: Form, denominator: &BigInt, pieces: usize) -> String {
    let over = |numerator| Rational::new(numerator, denominator.clone());
    let weights: Vec<_> =
        form.into_iter().map(|[re, im]| Weight { re: over(re), im: over(im) }).collect();
    let terms = weights.iter().enumerate().filter(|(_, weight)| !weight.is_zero());
    display_sum(terms.map(|(at, weight)| (weight, format!("a{}*b{}", at / pieces, at % pieces))))
}
