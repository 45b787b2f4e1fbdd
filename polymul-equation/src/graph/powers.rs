//! Powers and roots.

use super::dag::{Linear, Node};
use super::functions::is_eulers;
use super::values::{Builder, within_limit};
use crate::rational::{MAX_BITS, Rational, bits};
use crate::syntax::{Basic, Expr, Fault, Form, Leaf, Place};
use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive};

impl Builder<'_> {
    fn exponent(&mut self, exponent: &Expr) -> Result<Linear, Fault> {
        let was_in_exponent = std::mem::replace(&mut self.is_in_exponent, is_numeric(exponent));
        let power = self.value(exponent);
        self.is_in_exponent = was_in_exponent;
        power
    }

    fn as_number(&mut self, value: &Linear) -> Option<Rational> {
        self.as_constant(value).and_then(|id| self.dag.scalars.value(id).cloned())
    }

    /// `None` if it is not known until run time.
    pub(super) fn exact_exponent(&mut self, exponent: &Expr) -> Result<Option<Rational>, Fault> {
        let power = is_numeric(exponent).then(|| self.exponent(exponent)).transpose()?;
        Ok(power.and_then(|power| self.as_number(&power)))
    }

    /// Unless the exponent is a number, this is `exp(exponent * log(base))`.
    pub(super) fn any_power(
        &mut self,
        base: &Expr,
        exponent: &Expr,
        place: Place,
    ) -> Result<Linear, Fault> {
        if let Some(power) = self.is_in_sum.then(|| self.power_of_index(base, exponent)).flatten() {
            return Ok(power);
        } else if is_eulers(base) {
            return self.value(exponent).and_then(|power| self.basic(Basic::Exp, power, place));
        }
        let (value, power) = (self.value(base)?, self.exponent(exponent)?);
        if let Some(power) = self.as_number(&power) {
            return self.rational_power(value, &power, exponent.place, place);
        } else if self.starts.is_zero(&self.dag, &value) {
            return Err(place.fault(
                "the base is 0 at the start, so the exponent must be a number written in place",
            ));
        }
        let logarithm = self.basic(Basic::Log, value, place)?;
        self.multiply(power, logarithm, place)
            .and_then(|product| self.basic(Basic::Exp, product, place))
    }

    fn rational_power(
        &mut self,
        value: Linear,
        power: &Rational,
        exponent: Place,
        place: Place,
    ) -> Result<Linear, Fault> {
        let (size, degree) =
            (exponent_size(power.numer(), exponent)?, exponent_size(power.denom(), exponent)?);
        let mut result = self.power(value.clone(), size / degree, place)?;
        if degree > 1 {
            let root = self.root(value, degree, place)?;
            let fraction = self.power(root, size % degree, place)?;
            result = self.multiply(result, fraction, place)?;
        }
        let one = self.dag.linear(None);
        if power.is_negative() { self.divide(one, result, place) } else { Ok(result) }
    }

    /// Never divides, so it works on a series that starts at zero.
    pub(super) fn power(
        &mut self,
        base: Linear,
        exponent: u32,
        place: Place,
    ) -> Result<Linear, Fault> {
        let widest = base
            .values()
            .filter_map(|&weight| self.dag.scalars.value(weight))
            .map(bits)
            .max()
            .unwrap_or(0);
        if base.len() == 1 && widest.saturating_sub(1) * u64::from(exponent) > MAX_BITS {
            return Err(place.fault(format!(
                "this power is too large: a constant may have at most {MAX_BITS} bits"
            )));
        }
        let mut power = self.dag.linear(None);
        for bit in (0..u32::BITS - exponent.leading_zeros()).rev() {
            power = self.multiply(power.clone(), power, place)?;
            if exponent >> bit & 1 == 1 {
                power = self.multiply(power, base.clone(), place)?;
            }
        }
        Ok(power)
    }

    pub(super) fn root(
        &mut self,
        argument: Linear,
        degree: u32,
        place: Place,
    ) -> Result<Linear, Fault> {
        if let Some(constant) = self.as_constant(&argument) {
            let root = self.dag.scalars.root(constant, degree, place);
            return Ok(self.constant(root));
        } else if argument.keys().all(|term| term.shift > 0) {
            let variable = &self.parsed.names.variable;
            return Err(place.fault(format!("this is a root of a series that is 0 at the start, so the solution needs fractional powers; substitute {variable} = s^{degree}, or take the power of {variable} out of the root")));
        }
        let argument = self.dag.sum(argument);
        Ok(self.node(Node::Root(argument, degree), place))
    }
}

/// Whether it holds only numbers and scalar arguments.
fn is_numeric(expr: &Expr) -> bool {
    match &expr.form {
        Form::Leaf(leaf) => matches!(leaf, Leaf::Number(_) | Leaf::Scalar(_)),
        Form::Sum(operands) | Form::Product(operands) => {
            operands.iter().all(|own| is_numeric(&own.expr))
        }
        Form::Power { base, exponent } => is_numeric(base) && is_numeric(exponent),
        Form::Call(_, argument) => is_numeric(argument),
        Form::Apply(..) | Form::At(..) | Form::OverIndex { .. } => false,
    }
}

pub fn exponent_size(part: &BigInt, place: Place) -> Result<u32, Fault> {
    within_limit(part.abs().to_u64().unwrap_or(u64::MAX), place)
}
