//! An equation over a common denominator, so that its divisors may start at 0.

use super::dag::{Linear, Relation, is_polynomial};
use super::values::Builder;
use crate::syntax::{Expr, Fault, Form, Operand, Place};
use num_traits::Signed;

pub struct Fraction {
    pub numerator: Linear,
    pub denominator: Linear,
}

impl Builder<'_> {
    pub fn fraction(&mut self, expr: &Expr) -> Result<Fraction, Fault> {
        let (place, one) = (expr.place, self.dag.linear(None));
        match &expr.form {
            Form::Sum(terms) => {
                let mut sum = Fraction { numerator: Linear::new(), denominator: one };
                for Operand { inverted, expr } in terms {
                    let term = self.fraction(expr)?;
                    sum = self.add_fractions(sum, term, *inverted, place)?;
                }
                Ok(sum)
            }
            Form::Product(factors) => {
                let mut product = Fraction { numerator: one.clone(), denominator: one };
                for Operand { inverted, expr } in factors {
                    let mut factor = self.fraction(expr)?;
                    if *inverted {
                        factor = self.reciprocal(factor, expr.place, place.to(expr.place))?;
                    }
                    product.numerator =
                        self.multiply(product.numerator, factor.numerator, place)?;
                    product.denominator =
                        self.multiply(product.denominator, factor.denominator, place)?;
                }
                Ok(product)
            }
            Form::Power { base, exponent } if !super::functions::is_eulers(base) => {
                let Some(power) = self.exact_exponent(exponent)?.filter(|power| power.is_integer())
                else {
                    return Ok(Fraction { numerator: self.value(expr)?, denominator: one });
                };
                let (mut value, size) = (
                    self.fraction(base)?,
                    super::powers::exponent_size(power.numer(), exponent.place)?,
                );
                if power.is_negative() {
                    value = self.reciprocal(value, base.place, place)?;
                }
                Ok(Fraction {
                    numerator: self.power(value.numerator, size, place)?,
                    denominator: self.power(value.denominator, size, place)?,
                })
            }
            _ => Ok(Fraction { numerator: self.value(expr)?, denominator: one }),
        }
    }

    /// A constant divides the weights, and is not cleared.
    fn reciprocal(
        &mut self,
        Fraction { numerator, denominator }: Fraction,
        own: Place,
        quotient: Place,
    ) -> Result<Fraction, Fault> {
        if self.as_constant(&numerator).is_some() {
            return Ok(Fraction {
                numerator: self.divide(denominator, numerator, quotient)?,
                denominator: self.dag.linear(None),
            });
        } else if !is_polynomial(&numerator)
            || numerator.values().any(|&weight| self.dag.scalars.value(weight).is_none())
        {
            self.divisors.push(Relation {
                expression: numerator.clone(),
                defined: None,
                place: own,
            });
        }
        Ok(Fraction { numerator: denominator, denominator: numerator })
    }

    pub fn add_fractions(
        &mut self,
        mut a: Fraction,
        mut b: Fraction,
        subtracts: bool,
        place: Place,
    ) -> Result<Fraction, Fault> {
        if a.denominator != b.denominator {
            b.numerator = self.multiply(b.numerator, a.denominator.clone(), place)?;
            a.numerator = self.multiply(a.numerator, b.denominator.clone(), place)?;
            a.denominator = self.multiply(a.denominator, b.denominator, place)?;
        }
        let sign = self.dag.scalars.int(if subtracts { -1 } else { 1 });
        self.dag.add_scaled(&mut a.numerator, &b.numerator, sign, 0);
        self.check_size(place).map(|()| a)
    }
}
