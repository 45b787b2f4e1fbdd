//! The type that the macro makes for one equation or system.

use super::online::Online;
use super::program::Program;
use polymul_core::{Error, Ring};

/// A compiled equation. Where the macro writes no code for a phase, its rules are interpreted.
#[allow(clippy::missing_errors_doc, reason = "a division may not be exact")]
pub trait Equation {
    /// The equation as data.
    const PROGRAM: &'static Program<'static>;

    /// The equation in powers of the distance from a point, unless it is the same. It is interpreted.
    const AT_POINT: Option<&'static Program<'static>> = None;

    /// Whether a point comes with the arguments.
    const HAS_POINT: bool = false;

    /// Computes one term of the nodes that do not depend on the unknowns.
    fn known_term<R: Ring>(cx: &mut Online<'_, R>) -> Result<(), Error> {
        cx.interpret(&Self::PROGRAM.known)
    }

    /// Computes one term of the other nodes.
    fn term<R: Ring>(cx: &mut Online<'_, R>) -> Result<(), Error> {
        cx.interpret(&Self::PROGRAM.main)
    }
}

/// An equation that is expanded at a point.
#[derive(Clone, Copy, Debug)]
pub struct Moved<D>(pub D);

impl<D: Equation> Equation for Moved<D> {
    const PROGRAM: &'static Program<'static> = match D::AT_POINT {
        Some(program) => program,
        None => D::PROGRAM,
    };
    const HAS_POINT: bool = true;

    #[inline]
    fn known_term<R: Ring>(cx: &mut Online<'_, R>) -> Result<(), Error> {
        if const { D::AT_POINT.is_none() } {
            D::known_term(cx)
        } else {
            cx.interpret(&Self::PROGRAM.known)
        }
    }

    #[inline]
    fn term<R: Ring>(cx: &mut Online<'_, R>) -> Result<(), Error> {
        if const { D::AT_POINT.is_none() } {
            D::term(cx)
        } else {
            cx.interpret(&Self::PROGRAM.main)
        }
    }
}

/// A single equation, which has one solution.
#[derive(Clone, Copy, Debug)]
pub struct One<D>(pub D);

/// A system with N unknowns.
#[derive(Clone, Copy, Debug)]
pub struct Many<D, const N: usize>(pub D);
