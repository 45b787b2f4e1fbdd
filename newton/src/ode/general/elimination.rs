//! Gauss-Jordan elimination on affine forms, one equation at a time.

use super::form::{Form, Forms, Multiple};
use crate::scalars::{Divisor, outweighs};
use alloc::vec::Vec;
use polymul_core::__private::memory;
use polymul_core::{Error, Ring};

struct Row<E> {
    /// No other row has this variable.
    pivot: Multiple<E>,
    form: Form<E>,
}

pub struct Elimination<'a, R: Ring> {
    forms: &'a Forms<'a, R>,
    rows: Vec<Row<R::Elem>>,
}

/// What an equation adds to those before it.
pub enum Outcome<E> {
    /// It fixes one more variable in terms of the others.
    Pivot,
    /// Nothing; or nothing that this ring can divide by.
    Nothing,
    /// It says that this value is 0.
    Contradiction(E),
}

impl<'a, R: Ring> Elimination<'a, R> {
    pub fn new(forms: &'a Forms<'a, R>) -> Self {
        Self { forms, rows: Vec::new() }
    }

    /// Takes in `form = 0`.
    pub fn add(&mut self, form: &Form<R::Elem>) -> Result<Outcome<R::Elem>, Error> {
        let (forms, base) = (self.forms, self.forms.base);
        let mut form = forms.scaled(form, &base.one());
        for row in &self.rows {
            form = without(forms, &form, row).unwrap_or(form);
        }
        forms.check()?;
        if let Some(value) = form.value().filter(|value| !base.is_zero(value)) {
            return Ok(Outcome::Contradiction(value.clone()));
        }
        let Some(Pivot { variable, divisor }) = pivot_of(base, &form) else {
            return Ok(Outcome::Nothing);
        };
        let mut pivot = Multiple { variable, factor: divisor.value };
        if let Some(inverse) = divisor.inverse {
            form = forms.scaled(&form, &inverse);
            pivot.factor = base.one();
        }
        let new = Row { pivot, form };
        for row in &mut self.rows {
            if let Some(form) = without(forms, &row.form, &new) {
                (row.form, row.pivot.factor) =
                    (form, base.mul(&row.pivot.factor, &new.pivot.factor));
            }
        }
        memory::push(&mut self.rows, new)?;
        forms.check().map(|()| Outcome::Pivot)
    }

    fn fixed(&self) -> impl Iterator<Item = &Row<R::Elem>> {
        self.rows.iter().filter(|row| row.form.linear.len() == 1)
    }

    /// The variables that are fixed.
    pub fn solved(&self) -> impl Iterator<Item = usize> {
        self.fixed().map(|row| row.pivot.variable)
    }

    /// The same, each with its value or with the division that this ring cannot do.
    pub fn solutions(&self) -> impl Iterator<Item = (usize, Result<R::Elem, Error>)> {
        let base = self.forms.base;
        self.fixed().map(move |Row { pivot, form }| {
            let dividend = base.neg(&form.constant);
            let is_monic = pivot.factor == base.one();
            (
                pivot.variable,
                if is_monic {
                    Ok(dividend)
                } else {
                    Divisor::exactly(base, &dividend, &pivot.factor)
                },
            )
        })
    }
}

/// A combination of the two that lacks the row's pivot; `None` if the form does already.
fn without<R: Ring>(
    forms: &Forms<'_, R>,
    form: &Form<R::Elem>,
    row: &Row<R::Elem>,
) -> Option<Form<R::Elem>> {
    let own = form.linear.iter().find(|own| own.variable == row.pivot.variable)?;
    let mut rest =
        forms.sub(&forms.scaled(form, &row.pivot.factor), &forms.scaled(&row.form, &own.factor));
    rest.linear.retain(|own| own.variable != row.pivot.variable);
    Some(rest)
}

struct Pivot<E> {
    variable: usize,
    divisor: Divisor<E>,
}

/// The latest variable whose factor can be divided by; in floats, one that is not much smaller than the others.
fn pivot_of<R: Ring>(ring: &R, form: &Form<R::Elem>) -> Option<Pivot<R::Elem>> {
    let is_dwarfed =
        |own: &R::Elem| form.linear.iter().any(|other| outweighs(ring, &other.factor, own));
    let mut candidates = form.linear.iter().rev().filter(|own| !is_dwarfed(&own.factor));
    candidates.find_map(|own| {
        Some(Pivot { variable: own.variable, divisor: Divisor::try_new(ring, &own.factor)? })
    })
}
