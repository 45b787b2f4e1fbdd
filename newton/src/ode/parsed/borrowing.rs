//! A plan as a program that borrows from it. The lists in between live in an arena, for the length of one call.

use crate::ode::__private as rt;
use alloc::boxed::Box;
use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec::Vec;
use bumpalo::Bump;
use polymul_core::__private::Literal;
use polymul_equation::plan::*;
use polymul_equation::rational::{Digits, Rational};
use std::sync::{Mutex, PoisonError};

/// The arena has no room.
pub struct NoRoom;

/// A part of a plan whose twin is `T`.
pub trait Twin<'p, T> {
    fn twin(&'p self, arena: &'p Bump) -> Result<T, NoRoom>;
}

macro_rules! plain {
    ($($type:ty),*) => {$(
        impl Twin<'_, $type> for $type {
            fn twin(&self, _: &Bump) -> Result<$type, NoRoom> {
                Ok(*self)
            }
        }
    )*};
}

plain!(usize, u32, bool);

impl<'p> Twin<'p, &'p str> for String {
    fn twin(&'p self, _: &Bump) -> Result<&'p str, NoRoom> {
        Ok(self)
    }
}

impl<'p> Twin<'p, rt::Quoted<'p>> for Quoted {
    fn twin(&'p self, _: &Bump) -> Result<rt::Quoted<'p>, NoRoom> {
        Ok(rt::Quoted::Borrowed(&self.0, keep))
    }
}

/// Each text that an error has quoted is kept once, until the program ends.
fn keep(text: &str) -> &'static str {
    static KEPT: Mutex<BTreeSet<&str>> = Mutex::new(BTreeSet::new());
    let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
    kept.get(text).copied().unwrap_or_else(|| {
        let text = &*Box::leak(Box::from(text));
        kept.insert(text);
        text
    })
}

impl<'p> Twin<'p, &'p Literal<'p>> for Rational {
    fn twin(&'p self, arena: &'p Bump) -> Result<&'p Literal<'p>, NoRoom> {
        let Digits { negative, numerator, denominator, float_bits } = self.into();
        let place = |digits: &[u32]| arena.try_alloc_slice_copy(digits).map_err(|_| NoRoom);
        let literal = Literal {
            negative,
            numerator: place(&numerator)?,
            denominator: place(&denominator)?,
            float_bits,
        };
        Ok(arena.try_alloc(literal).map_err(|_| NoRoom)?)
    }
}

impl<'p, T: Copy, P: Twin<'p, T>> Twin<'p, &'p [T]> for Vec<P> {
    fn twin(&'p self, arena: &'p Bump) -> Result<&'p [T], NoRoom> {
        let Some(first) = self.first() else { return Ok(&[]) };
        let twins =
            arena.try_alloc_slice_fill_copy(self.len(), first.twin(arena)?).map_err(|_| NoRoom)?;
        for (twin, own) in twins.iter_mut().zip(self).skip(1) {
            *twin = own.twin(arena)?;
        }
        Ok(twins)
    }
}

impl<'p, T, P: Twin<'p, T>> Twin<'p, Option<T>> for Option<P> {
    fn twin(&'p self, arena: &'p Bump) -> Result<Option<T>, NoRoom> {
        self.as_ref().map(|own| own.twin(arena)).transpose()
    }
}

macro_rules! structs {
    ($($type:ident $(<$life:lifetime>)? { $($field:ident),* })*) => {$(
        impl<'p> Twin<'p, twin_type!($type 'p $($life)?)> for $type {
            fn twin(&'p self, arena: &'p Bump) -> Result<twin_type!($type 'p $($life)?), NoRoom> {
                Ok(rt::$type { $($field: self.$field.twin(arena)?),* })
            }
        }
    )*};
}

macro_rules! enums {
    ($($type:ident $(<$life:lifetime>)? { $($variant:ident $(($($item:ident),*))? $({ $($field:ident),* })?),* })*) => {$(
        impl<'p> Twin<'p, twin_type!($type 'p $($life)?)> for $type {
            fn twin(&'p self, arena: &'p Bump) -> Result<twin_type!($type 'p $($life)?), NoRoom> {
                Ok(match self {$(
                    Self::$variant $(($($item),*))? $({ $($field),* })? => {
                        rt::$type::$variant $(($($item.twin(arena)?),*))? $({ $($field: $field.twin(arena)?),* })?
                    }
                )*})
            }
        }
    )*};
}

macro_rules! twin_type {
    ($type:ident $own:lifetime) => { rt::$type };
    ($type:ident $own:lifetime $borrows:lifetime) => { rt::$type<$own> };
}

polymul_equation::for_twins!(structs, enums);

/// The names are those of the scalar arguments, and of the series.
pub fn program<'p>(
    plan: &'p Plan,
    names: &'p [Vec<String>; 2],
    arena: &'p Bump,
) -> Result<rt::Program<'p>, NoRoom> {
    Ok(rt::Program {
        plan: &plan.plan,
        dot: &plan.dot,
        scalar_names: names[0].twin(arena)?,
        series_names: names[1].twin(arena)?,
        scalars: plan.scalars.twin(arena)?,
        initial: plan.initial.twin(arena)?,
        integrates: plan.integrates,
        streams: &plan.streams,
        unknowns: &plan.unknowns,
        known: plan.known.twin(arena)?,
        main: plan.main.twin(arena)?,
        newton: match &plan.newton {
            Ok(step) => Ok(step.twin(arena)?),
            Err(reason) => Err(reason),
        },
        recurrence: plan.recurrence.twin(arena)?,
        is_single: plan.is_single,
        is_regular: plan.is_regular,
        conditions: plan.conditions.twin(arena)?,
        general: plan.general.twin(arena)?,
        refusal: None,
    })
}
