//! The value of an expression, in the DAG.
//!
//! The value of an expression is a sum of monomials in the nodes, each times a weight and a power of
//! x. Polynomials in x are multiplied out while they are small, because they cost only shifts; a
//! product of two sums is never multiplied out, so the DAG stays as small as the text.

use super::dag::{Dag, Factors, Linear, Node, Operator, Relation, Signed, Term, is_polynomial};
use super::operators::ONLY_POWERS;
use super::scalars::{Scalar, ScalarId};
use super::starts::Starts;
use crate::syntax::{self, Derivative, Expr, Fault, Form, Leaf, Operand, Parsed, Place};

/// The largest exponent, as written and after multiplying powers together.
const MAX_EXPONENT: u32 = 1_000_000;

/// A product of sums is multiplied out if it gives at most this many terms.
const MAX_EXPANDED: usize = 64;

/// The most nodes and scalars together; powers can make many from little text.
const MAX_SIZE: usize = 40_000;

/// Where the series are expanded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    Zero,
    /// At a point that comes at run time. The DAG's x is then the distance from it.
    Point,
}

pub struct Builder<'a> {
    pub dag: Dag,
    pub(super) parsed: &'a Parsed,
    pub(super) origin: Origin,
    /// Whether something has been met that only the general method takes.
    pub(super) is_irregular: bool,
    /// The equation of each quotient that has become an unknown.
    pub(super) quotients: Vec<Relation>,
    pub(super) divisors: Vec<Relation>,
    pub(super) is_in_sum: bool,
    /// In an exponent, an argument that is written in place is its number.
    pub(super) is_in_exponent: bool,
    pub(super) starts: Starts,
}

/// A value as a polynomial in x times a monomial.
struct Factored {
    polynomial: Linear,
    factors: Factors,
}

impl<'a> Builder<'a> {
    pub fn new(parsed: &'a Parsed, origin: Origin) -> Self {
        Self {
            dag: Dag::default(),
            parsed,
            origin,
            is_irregular: false,
            quotients: Vec::new(),
            divisors: Vec::new(),
            is_in_sum: false,
            is_in_exponent: false,
            starts: Starts::default(),
        }
    }

    pub fn value(&mut self, expr: &Expr) -> Result<Linear, Fault> {
        let place = expr.place;
        let value = match &expr.form {
            Form::Leaf(leaf) => self.checked_leaf(leaf, place),
            Form::Sum(terms) => self.sum(terms),
            Form::Product(factors) => self.product(factors, place),
            Form::Power { base, exponent } => self.any_power(base, exponent, place),
            Form::Call(function, argument) => {
                self.value(argument).and_then(|own| self.call(*function, own, place))
            }
            Form::Apply(operator, operand) => {
                let operator = if *operator == syntax::Operator::Integral {
                    Operator::Integral
                } else {
                    Operator::Derivative
                };
                self.value(operand).and_then(|own| self.apply(operator, own, place))
            }
            Form::At(series, argument) => self.substitution(series, argument, place),
            Form::OverIndex { body, skips_first } => self.over_powers(body, *skips_first, place),
        };
        self.check_size(place).and(value)
    }

    pub(super) fn check_size(&self, place: Place) -> Result<(), Fault> {
        if self.dag.len() + self.dag.scalars.entries.len() > MAX_SIZE {
            return Err(place.fault(format!(
                "the equation is too large: it may take at most {MAX_SIZE} operations"
            )));
        }
        Ok(())
    }

    pub(super) fn difference(&mut self, mut a: Linear, b: &Linear) -> Linear {
        let minus = self.dag.scalars.int(-1);
        self.dag.add_scaled(&mut a, b, minus, 0);
        a
    }

    fn checked_leaf(&mut self, leaf: &Leaf, place: Place) -> Result<Linear, Fault> {
        match leaf {
            Leaf::Index | Leaf::Totient => Err(place.fault(ONLY_POWERS)),
            Leaf::Variable | Leaf::Derivative(_) | Leaf::Series(_) if self.is_in_sum => {
                Err(place.fault(ONLY_POWERS))
            }
            _ => Ok(self.leaf(leaf, place)),
        }
    }

    pub(super) fn leaf(&mut self, leaf: &Leaf, place: Place) -> Linear {
        match leaf {
            Leaf::Number(number) => self.scalar(Scalar::Number(number.clone()), place),
            Leaf::Scalar(index) => {
                let number = self.parsed.names.arguments[*index]
                    .value
                    .clone()
                    .filter(|_| self.is_in_exponent);
                self.scalar(number.map_or(Scalar::Argument(*index), Scalar::Number), place)
            }
            Leaf::Variable => {
                let mut value = if self.origin == Origin::Point {
                    self.scalar(Scalar::Point, place)
                } else {
                    Linear::new()
                };
                value.insert(Term { node: None, shift: 1 }, self.dag.scalars.int(1));
                value
            }
            Leaf::Derivative(derivative) => self.node(Node::Derivative(*derivative), place),
            Leaf::Series(index) => self.node(Node::Series(*index), place),
            Leaf::Index | Leaf::Totient => Linear::new(),
        }
    }

    pub(super) fn scalar(&mut self, scalar: Scalar, place: Place) -> Linear {
        let id = self.dag.scalars.at(scalar, place);
        self.constant(id)
    }

    pub(super) fn constant(&mut self, value: ScalarId) -> Linear {
        let one = self.dag.linear(None);
        self.dag.scaled(&one, value, 0)
    }

    pub fn as_constant(&mut self, value: &Linear) -> Option<ScalarId> {
        let zero = self.dag.scalars.int(0);
        value
            .keys()
            .all(|term| *term == Term { node: None, shift: 0 })
            .then(|| value.values().next().copied().unwrap_or(zero))
    }

    pub(super) fn node(&mut self, node: Node, place: Place) -> Linear {
        let id = self.dag.insert(node, place);
        self.dag.linear(Some(id))
    }

    fn sum(&mut self, terms: &[Operand]) -> Result<Linear, Fault> {
        let mut sum = Linear::new();
        for Operand { inverted, expr } in terms {
            let (term, sign) =
                (self.value(expr)?, self.dag.scalars.int(if *inverted { -1 } else { 1 }));
            self.dag.add_scaled(&mut sum, &term, sign, 0);
        }
        Ok(sum)
    }

    /// Constants and powers of x go in last, so that `2 (1 + t) (1 + t)` is still a square.
    fn product(&mut self, factors: &[Operand], whole: Place) -> Result<Linear, Fault> {
        let one = self.dag.linear(None);
        let (mut product, mut weight) = (one.clone(), one.clone());
        for Operand { inverted, expr } in factors {
            let (factor, place) = (self.value(expr)?, whole.to(expr.place));
            if *inverted {
                let dividend =
                    self.multiply(std::mem::replace(&mut weight, one.clone()), product, place)?;
                product = self.divide(dividend, factor, place)?;
            } else if factor.len() == 1 && is_polynomial(&factor) {
                weight = self.multiply(weight, factor, place)?;
            } else {
                product = self.multiply(product, factor, place)?;
            }
        }
        self.multiply(weight, product, whole)
    }

    fn factored(&mut self, value: Linear, keep_polynomial: bool) -> Factored {
        let first = value.keys().next().and_then(|term| term.node);
        let (polynomial, node) = if keep_polynomial && value.keys().all(|term| term.node == first) {
            (
                value
                    .into_iter()
                    .map(|(term, weight)| (Term { node: None, ..term }, weight))
                    .collect(),
                first,
            )
        } else {
            let Signed { node, sign } = self.dag.signed_sum(value);
            (self.constant(sign), Some(node))
        };
        let factors = node.map_or_else(Factors::new, |id| match self.dag.node(id) {
            Node::Monomial(factors) => factors.clone(),
            _ => Factors::from([(id, 1)]),
        });
        Factored { polynomial, factors }
    }

    /// `polynomial * other`, multiplied out.
    fn distribute(
        &mut self,
        polynomial: &Linear,
        other: &Linear,
        place: Place,
    ) -> Result<Linear, Fault> {
        let mut product = Linear::new();
        for (term, &weight) in polynomial {
            self.dag.add_scaled(&mut product, other, weight, term.shift);
        }
        within_limit(product.keys().map(|term| term.shift as u64).max().unwrap_or(0), place)?;
        Ok(product)
    }

    pub(super) fn multiply(&mut self, a: Linear, b: Linear, place: Place) -> Result<Linear, Fault> {
        let small = a.len() * b.len() <= MAX_EXPANDED;
        for (polynomial, other) in [(&a, &b), (&b, &a)] {
            if is_polynomial(polynomial) && (polynomial.len() <= 1 || small) {
                return self.distribute(polynomial, other, place);
            }
        }
        // A longer polynomial becomes a factor of its own, unless the other side is a single term.
        let keep = small || a.len().min(b.len()) == 1;
        let (a, b) = (self.factored(a, keep), self.factored(b, keep));
        let mut factors = a.factors;
        for (factor, exponent) in b.factors {
            let total = factors.entry(factor).or_default();
            *total = within_limit(u64::from(*total + exponent), place)?;
        }
        let monomial = match factors.first_key_value() {
            Some((&only, 1)) if factors.len() == 1 => self.dag.linear(Some(only)),
            _ => self.node(Node::Monomial(factors), place),
        };
        let polynomial = self.distribute(&a.polynomial, &b.polynomial, place)?;
        self.distribute(&polynomial, &monomial, place)
    }

    pub(super) fn divide(&mut self, a: Linear, b: Linear, place: Place) -> Result<Linear, Fault> {
        if b.is_empty() {
            return Err(place.fault("division by zero"));
        } else if self.as_constant(&b).is_none() && self.starts.is_zero(&self.dag, &b) {
            return self.quotient_as_unknown(&a, b, place);
        } else if let Some(divisor) = self.as_constant(&b) {
            let quotients = a
                .into_iter()
                .map(|(term, weight)| (term, self.dag.scalars.div(weight, divisor, place)));
            return Ok(quotients.collect());
        }
        let (dividend, divisor) = (self.dag.signed_sum(a), self.dag.sum(b));
        let quotient = self.node(Node::Quotient(dividend.node, divisor), place);
        Ok(self.dag.scaled(&quotient, dividend.sign, 0))
    }

    /// `q = a / b`, where b starts at 0, is a new unknown with the equation `b q = a`.
    fn quotient_as_unknown(
        &mut self,
        a: &Linear,
        b: Linear,
        place: Place,
    ) -> Result<Linear, Fault> {
        let unknown = self.parsed.statements.len() + self.quotients.len();
        let quotient = self.node(Node::Derivative(Derivative { unknown, order: 0 }), place);
        let product = self.multiply(b, quotient.clone(), place)?;
        let expression = self.difference(product, a);
        self.quotients.push(Relation { expression, defined: None, place });
        self.is_irregular = true;
        Ok(quotient)
    }
}

pub(super) fn within_limit(exponent: u64, place: Place) -> Result<u32, Fault> {
    let small = u32::try_from(exponent).ok().filter(|&exponent| exponent <= MAX_EXPONENT);
    small.ok_or_else(|| {
        place.fault(format!("an exponent or a degree may be at most {MAX_EXPONENT}"))
    })
}
