//! Each function in terms of the few that the solvers have.

use super::dag::{Linear, Node, Operator, PowerWeight};
use super::scalars::Scalar;
use super::values::Builder;
use crate::rational::{integer, ratio};
use crate::syntax::{Basic, Expr, Fault, Form, Function, Leaf, Place};

/// Whether it is `exp(1)`, which is what the e of `e^x` has become.
pub fn is_eulers(base: &Expr) -> bool {
    matches!(&base.form, Form::Call(Function::Basic(Basic::Exp), one) if matches!(&one.form, Form::Leaf(Leaf::Number(own)) if *own == integer(1)))
}

impl Builder<'_> {
    pub fn basic(
        &mut self,
        function: Basic,
        argument: Linear,
        place: Place,
    ) -> Result<Linear, Fault> {
        if let Some(constant) = self.as_constant(&argument) {
            return Ok(self.scalar(Scalar::Call(function, constant), place));
        }
        let argument = self.dag.sum(argument);
        Ok(self.node(Node::Call(function, argument), place))
    }

    /// `constant + sign * value`.
    fn offset(&mut self, constant: i64, sign: i64, value: &Linear) -> Linear {
        let [constant, sign] = [constant, sign].map(|own| self.dag.scalars.int(own));
        let mut sum = self.constant(constant);
        self.dag.add_scaled(&mut sum, value, sign, 0);
        sum
    }

    fn halved(&mut self, value: &Linear) -> Linear {
        let half = self.dag.scalars.number(ratio(1, 2));
        self.dag.scaled(value, half, 0)
    }

    /// `sqrt(constant + sign * a^2)`.
    fn root_with_square(
        &mut self,
        constant: i64,
        sign: i64,
        a: &Linear,
        place: Place,
    ) -> Result<Linear, Fault> {
        let square = self.multiply(a.clone(), a.clone(), place)?;
        let radicand = self.offset(constant, sign, &square);
        self.root(radicand, 2, place)
    }

    /// `(1 + a) / (1 - a)`.
    fn cayley(&mut self, a: &Linear, place: Place) -> Result<Linear, Fault> {
        let (above, below) = (self.offset(1, 1, a), self.offset(1, -1, a));
        self.divide(above, below, place)
    }

    pub fn call(&mut self, function: Function, a: Linear, place: Place) -> Result<Linear, Fault> {
        let [sine, cosine] = [Basic::Sin, Basic::Cos].map(Function::Basic);
        match function {
            Function::Basic(function) => self.basic(function, a, place),
            Function::Sqrt => self.root(a, 2, place),
            Function::Tan => self.quotient_of(Some(sine), cosine, a, place),
            Function::Cot => self.quotient_of(Some(cosine), sine, a, place),
            Function::Sec => self.quotient_of(None, cosine, a, place),
            Function::Csc => self.quotient_of(None, sine, a, place),
            Function::Tanh => self.quotient_of(Some(Function::Sinh), Function::Cosh, a, place),
            Function::Coth => self.quotient_of(Some(Function::Cosh), Function::Sinh, a, place),
            Function::Sech => self.quotient_of(None, Function::Cosh, a, place),
            Function::Csch => self.quotient_of(None, Function::Sinh, a, place),
            Function::Sinh | Function::Cosh => {
                self.hyperbolic(function == Function::Sinh, a, place)
            }
            Function::Asin
            | Function::Acos
            | Function::Asinh
            | Function::Acosh
            | Function::Atanh => self.inverse(function, &a, place),
            Function::Seq | Function::Mset | Function::Pset | Function::Cyc => {
                self.construction(function, a, place)
            }
        }
    }

    /// No function above stands for 1.
    fn quotient_of(
        &mut self,
        above: Option<Function>,
        below: Function,
        a: Linear,
        place: Place,
    ) -> Result<Linear, Fault> {
        let above = match above {
            Some(above) => self.call(above, a.clone(), place)?,
            None => self.dag.linear(None),
        };
        let below = self.call(below, a, place)?;
        self.divide(above, below, place)
    }

    fn hyperbolic(&mut self, is_odd: bool, a: Linear, place: Place) -> Result<Linear, Fault> {
        let (negated, sign) =
            (self.offset(0, -1, &a), self.dag.scalars.int(if is_odd { -1 } else { 1 }));
        let (mut sum, falling) =
            (self.basic(Basic::Exp, a, place)?, self.basic(Basic::Exp, negated, place)?);
        self.dag.add_scaled(&mut sum, &falling, sign, 0);
        Ok(self.halved(&sum))
    }

    /// The angle with this sine and cosine, by its half. That serves at a right angle too, where a constant has a value
    /// though a series has none.
    fn angle(&mut self, sine: Linear, cosine: &Linear, place: Place) -> Result<Linear, Fault> {
        let below = self.offset(1, 1, cosine);
        let tangent = self.divide(sine, below, place)?;
        let half = self.basic(Basic::Atan, tangent, place)?;
        Ok(self.offset(0, 2, &half))
    }

    fn inverse(&mut self, function: Function, a: &Linear, place: Place) -> Result<Linear, Fault> {
        let is_constant = self.as_constant(a).is_some();
        match function {
            Function::Asin if is_constant => {
                let cosine = self.root_with_square(1, -1, a, place)?;
                self.angle(a.clone(), &cosine, place)
            }
            Function::Acos if is_constant => {
                let [below, above] = [-1, 1].map(|sign| self.offset(1, sign, a));
                let [below, above] = [below, above].map(|own| self.halved(&own));
                let (sine, cosine) = (self.root(below, 2, place)?, self.root(above, 2, place)?);
                let half = self.angle(sine, &cosine, place)?;
                Ok(self.offset(0, 2, &half))
            }
            Function::Asin => {
                let cosine = self.root_with_square(1, -1, a, place)?;
                let tangent = self.divide(a.clone(), cosine, place)?;
                self.basic(Basic::Atan, tangent, place)
            }
            Function::Acos => {
                let negated = self.offset(0, -1, a);
                let square = self.cayley(&negated, place)?;
                let tangent = self.root(square, 2, place)?;
                let half = self.basic(Basic::Atan, tangent, place)?;
                Ok(self.offset(0, 2, &half))
            }
            Function::Atanh => {
                let quotient = self.cayley(a, place)?;
                let twice = self.basic(Basic::Log, quotient, place)?;
                Ok(self.halved(&twice))
            }
            _ => {
                let mut sum = self.root_with_square(
                    if function == Function::Asinh { 1 } else { -1 },
                    1,
                    a,
                    place,
                )?;
                let one = self.dag.scalars.int(1);
                self.dag.add_scaled(&mut sum, a, one, 0);
                self.basic(Basic::Log, sum, place)
            }
        }
    }

    /// Those of Flajolet and Sedgewick, "Analytic Combinatorics", theorem I.1.
    fn construction(
        &mut self,
        function: Function,
        mut a: Linear,
        place: Place,
    ) -> Result<Linear, Fault> {
        let (one, complement) = (self.dag.linear(None), self.offset(1, -1, &a));
        if function == Function::Seq {
            return self.divide(one, complement, place);
        } else if function == Function::Cyc {
            let logarithm = self.basic(Basic::Log, complement, place)?;
            a = self.offset(0, -1, &logarithm);
        }
        let weight = PowerWeight {
            power: -1,
            alternates: function == Function::Pset,
            has_totient: function == Function::Cyc,
        };
        let sum = self.apply(Operator::OverPowers(weight), a, place)?;
        if function == Function::Cyc { Ok(sum) } else { self.basic(Basic::Exp, sum, place) }
    }
}
