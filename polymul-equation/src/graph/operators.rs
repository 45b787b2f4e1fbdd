//! Substitutions, sums over powers of x, integrals, and derivatives of expressions.

use super::dag::{Linear, Node, Operator, PowerWeight, Term};
use super::values::{Builder, Origin};
use crate::rational::integer;
use crate::syntax::{Expr, Fault, Form, Leaf, Operand, Place};
use num_traits::ToPrimitive;

/// A weight has at most this power of its index, above or below.
const MAX_INDEX_POWER: i32 = 8;

const TIED_TO_ZERO: &str =
    "this refers to the point 0, so the equation cannot be expanded at another";

pub const ONLY_POWERS: &str = "a sum over k holds the variable only as `x^k`, times factors such as `1/k`, `(-1)^(k+1)` and `phi(k)`";

impl Builder<'_> {
    pub fn apply(
        &mut self,
        operator: Operator,
        value: Linear,
        place: Place,
    ) -> Result<Linear, Fault> {
        if self.origin == Origin::Point && operator != Operator::Derivative {
            return Err(place.fault(TIED_TO_ZERO));
        } else if self.is_in_sum && !matches!(operator, Operator::Scale { .. }) {
            return Err(place.fault(ONLY_POWERS));
        }
        self.is_irregular = true;
        let operand = self.dag.sum(value);
        Ok(self.node(Node::Apply(operator, operand), place))
    }

    /// A series at `c x^k`.
    pub fn substitution(
        &mut self,
        series: &Leaf,
        argument: &Expr,
        place: Place,
    ) -> Result<Linear, Fault> {
        if self.origin == Origin::Point {
            return Err(place.fault(TIED_TO_ZERO));
        }
        let argument = self.value(argument)?;
        let monomial = argument.first_key_value().filter(|_| argument.len() == 1);
        let Some((&Term { node: None, shift: power @ 1.. }, &factor)) = monomial else {
            let variable = &self.parsed.names.variable;
            return Err(place.fault(format!("an unknown or a series can be applied only to `c {variable}^k`, for a constant c and a whole k from 1 up")));
        };
        let series = self.leaf(series, place);
        if power == 1 && self.dag.scalars.is(factor, 1) {
            Ok(series)
        } else {
            self.apply(Operator::Scale { factor, power }, series, place)
        }
    }

    /// The body is a weight that depends on k alone, times a series in `x^k`.
    pub fn over_powers(
        &mut self,
        body: &Expr,
        skips_first: bool,
        place: Place,
    ) -> Result<Linear, Fault> {
        let (mut weight, mut sign, mut others) =
            (PowerWeight { power: 0, alternates: false, has_totient: false }, 1, Vec::new());
        for operand in factors(body, false, &mut sign) {
            match weight_factor(&operand) {
                Some(Factor::Power(power)) => weight.power += power,
                Some(Factor::Sign { first, alternates }) => {
                    (sign, weight.alternates) = (sign * first, weight.alternates != alternates)
                }
                Some(Factor::Totient) if !weight.has_totient => weight.has_totient = true,
                _ => others.push(operand),
            }
        }
        if std::mem::replace(&mut self.is_in_sum, true) || weight.power.abs() > MAX_INDEX_POWER {
            return Err(place.fault(ONLY_POWERS));
        }
        let (term, sign) =
            (self.value(&Expr { form: Form::Product(others), place })?, self.dag.scalars.int(sign));
        self.is_in_sum = false;
        let term = self.dag.scaled(&term, sign, 0);
        let sum = self.apply(Operator::OverPowers(weight), term.clone(), place)?;
        Ok(if skips_first { self.difference(sum, &term) } else { sum })
    }

    /// Within a sum, `x^(m k)` stands for `x^m`.
    pub fn power_of_index(&mut self, base: &Expr, exponent: &Expr) -> Option<Linear> {
        let Affine { slope, constant: 0 } = affine_in_index(exponent)? else { return None };
        let shift = usize::try_from(slope)
            .ok()
            .filter(|_| slope > 0 && matches!(base.form, Form::Leaf(Leaf::Variable)))?;
        Some(Linear::from([(Term { node: None, shift }, self.dag.scalars.int(1))]))
    }
}

/// The factors of nested products, with their signs taken out.
fn factors(expr: &Expr, inverted: bool, sign: &mut i64) -> Vec<Operand> {
    match &expr.form {
        Form::Product(operands) => operands
            .iter()
            .flat_map(|own| factors(&own.expr, inverted != own.inverted, sign))
            .collect(),
        Form::Sum(terms) if terms.len() == 1 => {
            *sign *= if terms[0].inverted { -1 } else { 1 };
            factors(&terms[0].expr, inverted, sign)
        }
        _ => vec![Operand { inverted, expr: expr.clone() }],
    }
}

enum Factor {
    Power(i32),
    /// `first` is its value at k = 1.
    Sign {
        first: i64,
        alternates: bool,
    },
    Totient,
}

fn weight_factor(Operand { inverted, expr }: &Operand) -> Option<Factor> {
    let direction = if *inverted { -1 } else { 1 };
    match &expr.form {
        Form::Leaf(Leaf::Index) => Some(Factor::Power(direction)),
        Form::Leaf(Leaf::Totient) if !inverted => Some(Factor::Totient),
        Form::Power { base, exponent } => {
            match (affine_in_index(base)?, affine_in_index(exponent)?) {
                (Affine { slope: 1, constant: 0 }, Affine { slope: 0, constant }) => {
                    Some(Factor::Power(direction * i32::from(i16::try_from(constant).ok()?)))
                }
                (Affine { slope: 0, constant: -1 }, Affine { slope, constant }) => {
                    Some(Factor::Sign {
                        first: if (slope + constant) % 2 == 0 { 1 } else { -1 },
                        alternates: slope % 2 != 0,
                    })
                }
                _ => None,
            }
        }
        _ => None,
    }
}

/// `slope * k + constant`.
#[derive(Clone, Copy)]
struct Affine {
    slope: i64,
    constant: i64,
}

fn affine_in_index(expr: &Expr) -> Option<Affine> {
    const LIMIT: i64 = 1_000_000;
    let within_limit =
        |own: Affine| (own.slope.abs().max(own.constant.abs()) <= LIMIT).then_some(own);
    match &expr.form {
        Form::Leaf(Leaf::Index) => Some(Affine { slope: 1, constant: 0 }),
        Form::Leaf(Leaf::Number(number)) if number.is_integer() && *number <= integer(LIMIT) => {
            Some(Affine { slope: 0, constant: number.to_i64()? })
        }
        Form::Sum(terms) => terms.iter().try_fold(Affine { slope: 0, constant: 0 }, |sum, term| {
            let (own, sign) = (affine_in_index(&term.expr)?, if term.inverted { -1 } else { 1 });
            within_limit(Affine {
                slope: sum.slope + sign * own.slope,
                constant: sum.constant + sign * own.constant,
            })
        }),
        Form::Product(factors) => {
            factors.iter().try_fold(Affine { slope: 0, constant: 1 }, |product, factor| {
                let own = affine_in_index(&factor.expr)
                    .filter(|own| !factor.inverted && own.slope * product.slope == 0)?;
                within_limit(Affine {
                    slope: product.slope * own.constant + product.constant * own.slope,
                    constant: product.constant * own.constant,
                })
            })
        }
        _ => None,
    }
}
