//! What the driver is given of an equation: its program, and the code that runs its rules.

use super::equation::Equation;
use super::online::Online;
use super::program::{Phase, Program};
use core::ops::Range;
use polymul_core::{Error, Ring};

/// Computes a phase's terms of these degrees, which lie in one of the convolver's blocks or rounds.
pub type Terms<R> = fn(&mut Online<'_, R>, &Phase<'_>, Range<usize>) -> Result<(), Error>;

/// An equation's data, and its code for one ring. All else is compiled once for all equations.
pub struct Code<'p, R: Ring> {
    pub program: &'p Program<'p>,
    pub known: Terms<R>,
    pub main: Terms<R>,
    pub is_interpreted: bool,
}

/// The parts of the driver that an equation can reach.
#[derive(Clone, Copy)]
pub struct Needs {
    pub newton: bool,
    pub newton_for_system: bool,
    pub recurrence: bool,
    pub general: bool,
    pub routing: bool,
    pub shift: bool,
}

impl Needs {
    pub const fn of(program: &Program<'_>, has_point: bool) -> Self {
        Self {
            newton: program.newton.is_ok() && program.is_single,
            newton_for_system: program.newton.is_ok() && !program.is_single,
            recurrence: program.recurrence.is_some() && !program.main.convolutions.sums.is_empty(),
            general: program.general.is_some(),
            routing: has_point
                || program.general.is_some()
                || !program.conditions.values.is_empty(),
            shift: !program.series_names.is_empty()
                && (has_point || program.conditions.point.is_some()),
        }
    }
}

/// What is known of an equation when Rust compiles its solver.
pub trait Compiled {
    /// No other part of the driver is compiled.
    const MAY_NEED: Needs;

    fn needs(program: &Program<'_>) -> Needs;

    fn code<'p, R: Ring>(program: &'p Program<'p>) -> Code<'p, R>;
}

impl<D: Equation> Compiled for D {
    const MAY_NEED: Needs = Needs::of(D::PROGRAM, D::HAS_POINT);

    #[inline(always)]
    fn needs(_: &Program<'_>) -> Needs {
        Self::MAY_NEED
    }

    fn code<'p, R: Ring>(program: &'p Program<'p>) -> Code<'p, R> {
        Code {
            program,
            known: |cx, _, degrees| each_degree(cx, degrees, D::known_term),
            main: |cx, _, degrees| each_degree(cx, degrees, D::term),
            is_interpreted: false,
        }
    }
}

/// Any equation, by its rules.
pub struct Interpreted;

impl Compiled for Interpreted {
    const MAY_NEED: Needs = Needs {
        newton: true,
        newton_for_system: true,
        recurrence: true,
        general: true,
        routing: true,
        shift: true,
    };

    fn needs(program: &Program<'_>) -> Needs {
        Needs { recurrence: program.recurrence.is_some(), ..Needs::of(program, false) }
    }

    fn code<'p, R: Ring>(program: &'p Program<'p>) -> Code<'p, R> {
        let terms: Terms<R> = |cx, phase, degrees| {
            each_degree(
                cx,
                degrees,
                #[inline(always)]
                |cx| cx.interpret(phase),
            )
        };
        Code { program, known: terms, main: terms, is_interpreted: true }
    }
}

#[inline(always)]
fn each_degree<'a, R: Ring>(
    cx: &mut Online<'a, R>,
    degrees: Range<usize>,
    term: impl Fn(&mut Online<'a, R>) -> Result<(), Error>,
) -> Result<(), Error> {
    for degree in degrees {
        cx.degree = degree;
        term(cx)?;
    }
    Ok(())
}
