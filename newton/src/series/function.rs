//! The series functions by name, for the routes that treat them as data.

/// A series function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Function {
    Inv,
    Div,
    Sqrt,
    Log,
    Exp,
    SinCos,
    Pow(i64),
    Compose,
    Revert,
    /// One that takes a single operation for each term.
    Linear,
}
