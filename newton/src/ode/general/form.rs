//! Values that depend on terms which are not known yet, as a ring.

use crate::scalars::Elementary;
use alloc::vec::Vec;
use core::cell::Cell;
use polymul_core::__private::memory;
use polymul_core::{Error, Ring};

/// A multiple of an undetermined term, which is named by a number.
#[derive(Clone, Debug, PartialEq)]
pub struct Multiple<E> {
    pub variable: usize,
    pub factor: E,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Nonlinear<E> {
    None,
    /// A multiple of one variable's square.
    Square(Multiple<E>),
    /// Nothing is known of the value.
    Opaque,
}

#[derive(Debug, PartialEq)]
pub struct Form<E> {
    pub constant: E,
    /// In the order of the variables. No factor is 0.
    pub linear: Vec<Multiple<E>>,
    pub nonlinear: Nonlinear<E>,
}

/// If memory is short the copy is opaque, which is never wrong.
impl<E: Clone> Clone for Form<E> {
    fn clone(&self) -> Self {
        let constant = self.constant.clone();
        match memory::collect(self.linear.iter().cloned()) {
            Ok(linear) => Self { constant, linear, nonlinear: self.nonlinear.clone() },
            Err(_) => Self { nonlinear: Nonlinear::Opaque, ..Self::constant(constant) },
        }
    }
}

impl<E> Form<E> {
    pub fn constant(constant: E) -> Self {
        Self { constant, linear: Vec::new(), nonlinear: Nonlinear::None }
    }

    pub fn is_affine(&self) -> bool {
        matches!(self.nonlinear, Nonlinear::None)
    }

    pub fn value(&self) -> Option<&E> {
        (self.is_affine() && self.linear.is_empty()).then_some(&self.constant)
    }
}

/// `a + b`; in floats, 0 if that is all but a rounding error.
pub fn sum_or_zero<R: Ring>(ring: &R, a: &R::Elem, b: &R::Elem) -> R::Elem {
    let sum = ring.add(a, b);
    if !ring.is_exact() && ring.is_negligible(&sum, a) { ring.zero() } else { sum }
}

/// No operation fails: what has no value is opaque.
pub struct Forms<'a, R> {
    pub base: &'a R,
    /// Set if a value is opaque only for lack of memory.
    failure: Cell<Option<Error>>,
}

impl<'a, R: Ring> Forms<'a, R> {
    pub fn new(base: &'a R) -> Self {
        Self { base, failure: Cell::new(None) }
    }

    /// Reports a lack of memory in any operation so far.
    pub fn check(&self) -> Result<(), Error> {
        self.failure.take().map_or(Ok(()), Err)
    }

    pub fn opaque(&self) -> Form<R::Elem> {
        Form { nonlinear: Nonlinear::Opaque, ..Form::constant(self.base.zero()) }
    }

    /// A constant and some multiples, in the order of their variables.
    pub fn affine(
        &self,
        constant: R::Elem,
        multiples: impl Iterator<Item = Multiple<R::Elem>>,
    ) -> Form<R::Elem> {
        let mut form = Form::constant(constant);
        for multiple in multiples.filter(|multiple| !self.base.is_zero(&multiple.factor)) {
            if let Err(error) = memory::push(&mut form.linear, multiple) {
                self.failure.set(Some(error));
                return self.opaque();
            }
        }
        form
    }

    pub fn scaled(&self, form: &Form<R::Elem>, by: &R::Elem) -> Form<R::Elem> {
        if self.base.is_zero(by) {
            return self.zero();
        }
        let times =
            |own: &Multiple<R::Elem>| Multiple { factor: self.base.mul(&own.factor, by), ..*own };
        let affine = self.affine(self.base.mul(&form.constant, by), form.linear.iter().map(times));
        match &form.nonlinear {
            Nonlinear::None => affine,
            Nonlinear::Square(square) => self.with_square(affine, times(square)),
            Nonlinear::Opaque => self.opaque(),
        }
    }

    fn with_square(&self, affine: Form<R::Elem>, square: Multiple<R::Elem>) -> Form<R::Elem> {
        let is_kept = affine.is_affine() && !self.base.is_zero(&square.factor);
        if is_kept { Form { nonlinear: Nonlinear::Square(square), ..affine } } else { affine }
    }

    /// For `Terms`.
    pub fn evaluate(
        &self,
        function: Elementary,
        form: &Form<R::Elem>,
        _: &str,
    ) -> Result<Form<R::Elem>, Error> {
        let value = form.value().and_then(|value| function.at(self.base, value));
        Ok(value.map_or_else(|| self.opaque(), Form::constant))
    }
}

impl<R: Ring> Ring for Forms<'_, R> {
    type Elem = Form<R::Elem>;

    fn int(&self, n: i64) -> Self::Elem {
        Form::constant(self.base.int(n))
    }

    fn add(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        let merged = |a: &Multiple<R::Elem>, b: &Multiple<R::Elem>| Multiple {
            factor: sum_or_zero(self.base, &a.factor, &b.factor),
            ..*a
        };
        let (mut left, mut right) = (a.linear.iter().peekable(), b.linear.iter().peekable());
        let multiples = core::iter::from_fn(|| match (left.peek(), right.peek()) {
            (Some(a), Some(b)) if a.variable == b.variable => {
                Some(merged(left.next()?, right.next()?))
            }
            (Some(a), Some(b)) if a.variable > b.variable => right.next().cloned(),
            _ => left.next().or_else(|| right.next()).cloned(),
        });
        let affine = self.affine(sum_or_zero(self.base, &a.constant, &b.constant), multiples);
        match (&a.nonlinear, &b.nonlinear) {
            (Nonlinear::None, Nonlinear::None) => affine,
            (Nonlinear::Square(square), Nonlinear::None)
            | (Nonlinear::None, Nonlinear::Square(square)) => {
                self.with_square(affine, square.clone())
            }
            (Nonlinear::Square(a), Nonlinear::Square(b)) if a.variable == b.variable => {
                self.with_square(affine, merged(a, b))
            }
            _ => self.opaque(),
        }
    }

    fn sub(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        self.add(a, &self.scaled(b, &self.base.int(-1)))
    }

    fn mul(&self, a: &Self::Elem, b: &Self::Elem) -> Self::Elem {
        match (a.value(), b.value(), &a.linear[..], &b.linear[..]) {
            (Some(value), ..) => self.scaled(b, value),
            (_, Some(value), ..) => self.scaled(a, value),
            (_, _, [first], [second])
                if first.variable == second.variable && a.is_affine() && b.is_affine() =>
            {
                let base = self.base;
                let factor = sum_or_zero(
                    base,
                    &base.mul(&first.factor, &b.constant),
                    &base.mul(&second.factor, &a.constant),
                );
                let affine = self.affine(
                    base.mul(&a.constant, &b.constant),
                    [Multiple { factor, ..*first }].into_iter(),
                );
                self.with_square(
                    affine,
                    Multiple { factor: base.mul(&first.factor, &second.factor), ..*first },
                )
            }
            _ => self.opaque(),
        }
    }

    fn inv(&self, a: &Self::Elem) -> Option<Self::Elem> {
        self.base.inv(a.value()?).map(Form::constant)
    }

    fn div(&self, a: &Self::Elem, b: &Self::Elem) -> Option<Self::Elem> {
        let exact =
            a.value().zip(b.value()).and_then(|(a, b)| self.base.div(a, b)).map(Form::constant);
        Some(exact.or_else(|| Some(self.mul(a, &self.inv(b)?))).unwrap_or_else(|| self.opaque()))
    }
}
