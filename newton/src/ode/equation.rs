//! The type that the macro makes for one equation or system.

use super::online::Online;
use super::program::Program;
use polymul_core::{Error, Ring};

/// A compiled equation. Where the macro writes no code for a phase, its rules are interpreted.
#[allow(clippy::missing_errors_doc, reason = "a division may not be exact")]
pub trait Equation {
    /// The equation as data.
    const PROGRAM: &'static Program;

    /// Computes one term of the nodes that do not depend on the unknowns.
    fn known_term<R: Ring>(cx: &mut Online<'_, R>) -> Result<(), Error> {
        cx.interpret(&Self::PROGRAM.known)
    }

    /// Computes one term of the other nodes.
    fn term<R: Ring>(cx: &mut Online<'_, R>) -> Result<(), Error> {
        cx.interpret(&Self::PROGRAM.main)
    }
}

/// A single equation, which has one solution.
#[derive(Clone, Copy, Debug)]
pub struct One<D>(pub D);

/// A system with N unknowns.
#[derive(Clone, Copy, Debug)]
pub struct Many<D, const N: usize>(pub D);
