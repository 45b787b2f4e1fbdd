//! From syntax trees to the DAG.
//!
//! The value of an expression is a sum of monomials in the nodes, each times a weight and a power of
//! x. Polynomials in x are multiplied out while they are small, because they cost only shifts; a
//! product of two sums is never multiplied out, so the DAG stays as small as the text.

use super::dag::{
    Dag, Factors, Linear, Node, NodeId, Problem, Relation, Term, is_polynomial, nodes_of,
};
use super::scalars::{Scalar, ScalarId};
use crate::rational::{MAX_BITS, bits};
use crate::syntax::{Expr, Fault, Form, Function, Kind, Leaf, Operand, Parsed, Place};
use num_traits::{Signed, ToPrimitive};

/// The largest exponent, as written and after multiplying powers together.
const MAX_EXPONENT: u32 = 1_000_000;

/// A product of sums is multiplied out if it gives at most this many terms.
const MAX_EXPANDED: usize = 64;

/// The most nodes and scalars together; powers can make many from little text.
const MAX_SIZE: usize = 40_000;

pub fn build(parsed: &Parsed) -> Result<Problem, Fault> {
    let mut builder = Builder { dag: Dag::default() };
    let mut relations = Vec::new();
    for statement in &parsed.statements {
        let right = statement
            .right
            .as_ref()
            .map(|right| builder.value(right))
            .transpose()?
            .unwrap_or_default();
        relations.push(match (parsed.kind, &statement.left.form) {
            (Kind::System, Form::Leaf(Leaf::Derivative(defined))) => {
                Relation { expression: right, defined: Some(*defined), place: statement.place }
            }
            _ => {
                let (mut expression, minus) =
                    (builder.value(&statement.left)?, builder.dag.scalars.int(-1));
                builder.dag.add_scaled(&mut expression, &right, minus, 0);
                Relation { expression, defined: None, place: statement.place }
            }
        });
    }
    let orders = orders(&builder.dag, &relations, parsed)?;
    Ok(Problem { dag: builder.dag, relations, orders })
}

fn orders(dag: &Dag, relations: &[Relation], parsed: &Parsed) -> Result<Vec<usize>, Fault> {
    let nodes = dag.reachable(relations.iter().flat_map(|relation| nodes_of(&relation.expression)));
    let mut used = nodes.into_iter().filter_map(|id| {
        if let Node::Derivative(derivative) = dag.node(id) { Some((*derivative, id)) } else { None }
    });
    if parsed.kind == Kind::Single {
        let order = used.map(|(derivative, _)| derivative.order).max();
        return order.map(|order| vec![order]).ok_or_else(|| {
            relations[0]
                .place
                .fault("the unknown cancels out of this equation, so there is nothing to solve for")
        });
    }
    let defined: Vec<_> = relations.iter().filter_map(|relation| relation.defined).collect();
    match used.find(|(derivative, _)| derivative.order > defined[derivative.unknown].order) {
        Some((derivative, id)) => {
            let [high, given] = [derivative, defined[derivative.unknown]]
                .map(|derivative| parsed.names.derivative(derivative));
            Err(dag.place(id).fault(format!("`{high}` is used, but the system only gives `{given}`; write the equation for the highest derivative")))
        }
        None => Ok(defined.iter().map(|derivative| derivative.order).collect()),
    }
}

struct Builder {
    dag: Dag,
}

/// A value as a polynomial in x times a monomial.
struct Factored {
    polynomial: Linear,
    factors: Factors,
}

impl Builder {
    fn value(&mut self, expr: &Expr) -> Result<Linear, Fault> {
        let place = expr.place;
        let value = match &expr.form {
            Form::Leaf(leaf) => self.leaf(leaf, place),
            Form::Sum(terms) => self.sum(terms)?,
            Form::Product(factors) => self.product(factors, place)?,
            Form::Power { base, exponent } => self.rational_power(base, exponent, place)?,
            Form::Call(function, argument) => {
                let argument = self.value(argument)?;
                self.call(*function, argument, place)?
            }
        };
        if self.dag.len() + self.dag.scalars.entries.len() > MAX_SIZE {
            return Err(place.fault(format!(
                "the equation is too large: it may take at most {MAX_SIZE} operations"
            )));
        }
        Ok(value)
    }

    fn leaf(&mut self, leaf: &Leaf, place: Place) -> Linear {
        match leaf {
            Leaf::Number(number) => self.scalar(Scalar::Number(number.clone()), place),
            Leaf::Scalar(index) => self.scalar(Scalar::Argument(*index), place),
            Leaf::Variable => {
                Linear::from([(Term { node: None, shift: 1 }, self.dag.scalars.int(1))])
            }
            Leaf::Derivative(derivative) => self.node(Node::Derivative(*derivative), place),
            Leaf::Series(index) => self.node(Node::Series(*index), place),
        }
    }

    fn scalar(&mut self, scalar: Scalar, place: Place) -> Linear {
        let id = self.dag.scalars.at(scalar, place);
        self.constant(id)
    }

    fn constant(&mut self, value: ScalarId) -> Linear {
        let one = self.dag.linear(None);
        self.dag.scaled(&one, value, 0)
    }

    fn as_constant(&mut self, value: &Linear) -> Option<ScalarId> {
        let zero = self.dag.scalars.int(0);
        value
            .keys()
            .all(|term| *term == Term { node: None, shift: 0 })
            .then(|| value.values().next().copied().unwrap_or(zero))
    }

    fn node(&mut self, node: Node, place: Place) -> Linear {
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
            (self.dag.linear(None), Some(self.dag.sum(value)))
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

    fn multiply(&mut self, a: Linear, b: Linear, place: Place) -> Result<Linear, Fault> {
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

    fn divide(&mut self, a: Linear, b: Linear, place: Place) -> Result<Linear, Fault> {
        if b.is_empty() {
            return Err(place.fault("division by zero"));
        } else if b.keys().all(|term| term.shift > 0) {
            return Err(place.fault("this divides by a series that is 0 at the start; if the quotient is a power series that you know, pass it as an argument `g(x)`"));
        } else if let Some(divisor) = self.as_constant(&b) {
            let quotients = a
                .into_iter()
                .map(|(term, weight)| (term, self.dag.scalars.div(weight, divisor, place)));
            return Ok(quotients.collect());
        }
        let quotient = Node::Quotient(self.dag.sum(a), self.dag.sum(b));
        Ok(self.node(quotient, place))
    }

    fn rational_power(
        &mut self,
        base: &Expr,
        exponent: &Expr,
        place: Place,
    ) -> Result<Linear, Fault> {
        let (mut value, power) = (self.value(base)?, self.value(exponent)?);
        let power = self.as_constant(&power).and_then(|id| self.dag.scalars.value(id).cloned());
        let power = power.ok_or_else(|| exponent.place.fault("an exponent must be a number written in the equation, such as 2, -1 or (1/2); write a varying power as `exp(b*log(a))`"))?;
        let [size, degree] = [power.numer().abs(), power.denom().clone()]
            .map(|part| within_limit(part.to_u64().unwrap_or(u64::MAX), exponent.place));
        let (size, degree) = (size?, degree?);
        if degree > 1 {
            value = self.root(value, degree, place)?;
        }
        let value = self.power(value, size, place)?;
        let one = self.dag.linear(None);
        if power.is_negative() { self.divide(one, value, place) } else { Ok(value) }
    }

    /// Never divides, so it works on a series that starts at zero.
    fn power(&mut self, base: Linear, exponent: u32, place: Place) -> Result<Linear, Fault> {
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

    fn root(&mut self, argument: Linear, degree: u32, place: Place) -> Result<Linear, Fault> {
        if let Some(constant) = self.as_constant(&argument) {
            let root = self.dag.scalars.root(constant, degree, place);
            return Ok(self.constant(root));
        } else if argument.keys().all(|term| term.shift > 0) {
            return Err(place.fault("this is a root of a series that is 0 at the start; substitute a new variable or unknown for it"));
        }
        let argument: NodeId = self.dag.sum(argument);
        Ok(self.node(
            if degree == 2 {
                Node::Call(Function::Sqrt, argument)
            } else {
                Node::Root(argument, degree)
            },
            place,
        ))
    }

    fn call(
        &mut self,
        function: Function,
        argument: Linear,
        place: Place,
    ) -> Result<Linear, Fault> {
        match (function, self.as_constant(&argument)) {
            (Function::Sqrt, _) => self.root(argument, 2, place),
            (Function::Tan, _) => {
                let (sine, cosine) = (
                    self.call(Function::Sin, argument.clone(), place)?,
                    self.call(Function::Cos, argument, place)?,
                );
                self.divide(sine, cosine, place)
            }
            (_, Some(constant)) => Ok(self.scalar(Scalar::Call(function, constant), place)),
            (_, None) => {
                let argument = self.dag.sum(argument);
                Ok(self.node(Node::Call(function, argument), place))
            }
        }
    }
}

fn within_limit(exponent: u64, place: Place) -> Result<u32, Fault> {
    let small = u32::try_from(exponent).ok().filter(|&exponent| exponent <= MAX_EXPONENT);
    small.ok_or_else(|| {
        place.fault(format!("an exponent or a degree may be at most {MAX_EXPONENT}"))
    })
}
