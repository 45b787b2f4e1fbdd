//! From an algebraic equation G(x, y) = 0 of degree d to a linear differential one, after Comtet, "Calcul
//! pratique des coefficients de Taylor d'une fonction algébrique".
//!
//! Modulo G, every derivative of y is a polynomial in y of degree below d, over the fractions in x. So 1
//! and the first d of y, y', y'', ... are dependent.
//!
//! The result holds in every ring in which G's slope at the start is a unit. Written with `y' = -G_x / G_y`
//! and cleared of `G_y`, it is a multiple of G over the fractions in x. By Gauss's lemma it is then a multiple
//! of G's primitive part over the integers; and G's content in x divides the slope, so it is a unit too.

use super::expand::{Expansion, Monomial};
use super::polynomial::Polynomial;
use crate::graph::scalars::Scalars;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};
use std::cell::Cell;

/// Past these the recurrence would be slower than Newton's method, and slow to derive.
const MAX_DEGREE: usize = 6;
const MAX_SHIFT: usize = 24;
const MAX_WORK: usize = 150_000;
const MAX_DENOMINATOR_SIZE: usize = 64;

/// Coefficients of 1, z, z^2, ..., where z is y times G's leading coefficient.
type Vector = Vec<Polynomial>;

/// A vector over a denominator.
struct Element {
    numerator: Vector,
    denominator: Polynomial,
}

/// `None` if a weight is not known until run time, G has a repeated factor, or the work is past the limit.
pub fn differential_equation(scalars: &mut Scalars, equation: &Expansion) -> Option<Expansion> {
    let coefficients = integer_coefficients(scalars, equation)?;
    let (lead, lower) = coefficients.split_last()?;
    let curve = Curve::monic(lead, lower);
    let slope = curve.derivative_of_z()?;
    let poles = lead.mul(&slope.denominator);
    if poles.size() > MAX_DENOMINATOR_SIZE {
        return None;
    }

    let unit = |at: usize| (0..lower.len()).map(|own| constant(i64::from(own == at))).collect();
    let mut elements = vec![
        Element { numerator: unit(0), denominator: Polynomial::one() },
        Element { numerator: unit(1), denominator: lead.clone() },
    ];
    while elements.len() <= lower.len() {
        elements.push(curve.derivative(&elements[elements.len() - 1], &slope, &poles)?);
    }
    let relation = curve.first_dependence(elements.iter().map(|element| &element.numerator))?;
    let weights =
        relation.iter().zip(&elements).map(|(own, element)| curve.mul(own, &element.denominator));
    let weights = without_common_factors(weights.collect::<Option<_>>()?, &poles)?;

    let mut linear = Expansion::new();
    for (column, weight) in weights.iter().enumerate() {
        for (shift, value) in
            weight.coefficients().iter().enumerate().filter(|(_, value)| !value.is_zero())
        {
            let monomial =
                Monomial { order: column.saturating_sub(1), power: column.min(1), shift };
            linear.insert(monomial, scalars.number(value.clone().into()));
        }
    }
    Some(linear)
}

fn constant(value: i64) -> Polynomial {
    Polynomial::new(vec![value.into()])
}

/// Those of 1, y, y^2, ..., cleared of denominators.
fn integer_coefficients(scalars: &Scalars, equation: &Expansion) -> Option<Vec<Polynomial>> {
    let degree = equation
        .keys()
        .map(|monomial| monomial.power)
        .max()
        .filter(|&degree| degree <= MAX_DEGREE)?;
    let values: Vec<_> = equation.values().map(|&id| scalars.value(id)).collect::<Option<_>>()?;
    let common = values.iter().fold(BigInt::one(), |common, value| common.lcm(value.denom()));
    let mut rows = vec![vec![BigInt::zero(); MAX_SHIFT + 1]; degree + 1];
    for (monomial, value) in equation.keys().zip(values) {
        *rows[monomial.power].get_mut(monomial.shift)? = (value * &common).to_integer();
    }
    let rows: Vec<_> = rows.into_iter().map(Polynomial::new).collect();
    (rows.iter().map(Polynomial::size).sum::<usize>() <= MAX_DENOMINATOR_SIZE).then_some(rows)
}

/// Divides out the common integer factor, and the common factors that `poles` has too. Any other is harmless.
fn without_common_factors(mut all: Vec<Polynomial>, poles: &Polynomial) -> Option<Vec<Polynomial>> {
    let divided = |all: &[Polynomial], factor: &Polynomial| -> Option<Vec<Polynomial>> {
        all.iter().map(|own| own.over(factor)).collect()
    };
    let content = all.iter().fold(BigInt::zero(), |content, own| own.content(content));
    all = divided(&all, &Polynomial::new(vec![content]))?;
    let mut common = poles.clone();
    loop {
        common = all.iter().fold(common, |common, own| own.gcd(&common));
        if common.coefficients().len() <= 1 {
            return Some(all);
        }
        all = divided(&all, &common)?;
    }
}

/// The equation `z^d + lower[d - 1] z^(d - 1) + ... + lower[0] = 0`, and the work that has gone into it.
struct Curve {
    lower: Vector,
    work: Cell<usize>,
}

impl Curve {
    fn monic(lead: &Polynomial, lower: &[Polynomial]) -> Self {
        let (mut lower, mut power) = (lower.to_vec(), Polynomial::one());
        for coefficient in lower.iter_mut().rev() {
            *coefficient = coefficient.mul(&power);
            power = power.mul(lead);
        }
        Self { lower, work: Cell::new(0) }
    }

    fn mul(&self, a: &Polynomial, b: &Polynomial) -> Option<Polynomial> {
        self.work.set(self.work.get() + a.size() * b.size());
        (self.work.get() <= MAX_WORK).then(|| a.mul(b))
    }

    fn times_z(&self, vector: &Vector) -> Option<Vector> {
        let (top, rest) = vector.split_last()?;
        let raised = std::iter::once(Polynomial::default()).chain(rest.iter().cloned());
        raised.zip(&self.lower).map(|(own, lower)| Some(own.sub(&self.mul(top, lower)?))).collect()
    }

    /// `vector`, `z * vector`, and so on: d of them.
    fn multiples(&self, vector: Vector) -> Option<Vec<Vector>> {
        let mut multiples = vec![vector];
        while multiples.len() < self.lower.len() {
            multiples.push(self.times_z(&multiples[multiples.len() - 1])?);
        }
        Some(multiples)
    }

    /// Solves `G_z z' + G_x = 0`.
    fn derivative_of_z(&self) -> Option<Element> {
        let in_x: Vector = self.lower.iter().map(Polynomial::derivative).collect();
        let multiples =
            self.multiples(derivative_in_z(&[&self.lower[..], &[Polynomial::one()]].concat()))?;
        let solution = self.first_dependence(multiples.iter().chain([&in_x]))?;
        let determinant = solution
            .get(self.lower.len())
            .filter(|own| own.size() <= MAX_DENOMINATOR_SIZE)?
            .clone();
        let mut numerator = without_common_factors(solution, &determinant)?;
        Some(Element { denominator: numerator.pop()?, numerator })
    }

    /// With `z' = W / E`, that of `V / D` is `(E (D V_x - D' V) + D V_z W) / (E D^2)`.
    fn derivative(
        &self,
        element: &Element,
        slope: &Element,
        poles: &Polynomial,
    ) -> Option<Element> {
        let Element { numerator, denominator } = element;
        let mut through_z = vec![Polynomial::default(); numerator.len()];
        for (factor, multiple) in
            derivative_in_z(numerator).iter().zip(self.multiples(slope.numerator.clone())?)
        {
            for (sum, own) in through_z.iter_mut().zip(&multiple) {
                *sum = sum.add(&self.mul(factor, own)?);
            }
        }
        let mut all = Vec::new();
        for (own, through_z) in numerator.iter().zip(&through_z) {
            let through_x = self
                .mul(denominator, &own.derivative())?
                .sub(&self.mul(&denominator.derivative(), own)?);
            all.push(
                self.mul(&slope.denominator, &through_x)?.add(&self.mul(denominator, through_z)?),
            );
        }
        all.push(self.mul(&slope.denominator, &self.mul(denominator, denominator)?)?);
        let mut numerator = without_common_factors(all, poles)?;
        Some(Element { denominator: numerator.pop()?, numerator })
    }

    /// The weights of the shortest dependent run of columns from the first on, by Bareiss's elimination.
    fn first_dependence<'a>(
        &self,
        columns: impl Iterator<Item = &'a Vector> + Clone,
    ) -> Option<Vec<Polynomial>> {
        let row = |at: usize| columns.clone().map(|column| column[at].clone()).collect();
        let mut rows: Vec<Vector> = (0..self.lower.len()).map(row).collect();
        let mut previous = Polynomial::one();
        for column in 0..rows[0].len() {
            let Some(found) = (column..rows.len()).find(|&at| !rows[at][column].is_zero()) else {
                let weights = rows[..column].iter().map(|row| row[column].clone());
                return Some(weights.chain([previous.scaled(&BigInt::from(-1))]).collect());
            };
            rows.swap(column, found);
            let pivot = rows[column].clone();
            for (_, row) in rows.iter_mut().enumerate().filter(|(at, _)| *at != column) {
                for later in column + 1..pivot.len() {
                    let minor = self
                        .mul(&pivot[column], &row[later])?
                        .sub(&self.mul(&row[column], &pivot[later])?);
                    row[later] = minor.over(&previous)?;
                }
            }
            previous = pivot[column].clone();
        }
        None
    }
}

fn derivative_in_z(vector: &[Polynomial]) -> Vector {
    vector.iter().enumerate().skip(1).map(|(power, own)| own.scaled(&power.into())).collect()
}
