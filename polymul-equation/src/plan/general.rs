//! The twins of the types in `polymul-newton`'s `ode/general/program.rs`.

use super::{Assignment, Convolutions, Quoted};

#[derive(Clone, Debug)]
pub struct General {
    pub scalars: Vec<Assignment>,
    pub variable: String,
    pub unknowns: Vec<String>,
    pub nodes: Vec<Step>,
    pub equations: Vec<Marked>,
    pub divisors: Vec<Marked>,
    pub vanishing: Vec<Marked>,
    pub convolutions: Convolutions,
    pub is_linear: bool,
}

#[derive(Clone, Debug)]
pub struct Marked {
    pub node: usize,
    pub text: Quoted,
}

#[derive(Clone, Debug)]
pub struct Step {
    pub operation: Operation,
    pub place: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    Unknown,
    Series(usize),
    Sum(Vec<Part>),
    Product(usize, usize),
    Quotient(usize, usize),
    Sqrt(usize),
    Growth { rate: usize, partner: usize, negated: bool, start: Option<Start> },
    Derivative(usize),
    Theta(usize),
    InverseTheta { of: usize, start: Option<Start> },
    Scaled { of: usize, factor: usize, power: usize },
    OverPowers { of: usize, weight: Weight },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Part {
    pub weight: usize,
    pub shift: usize,
    pub node: Option<usize>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Start {
    pub function: Elementary,
    pub of: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Elementary {
    Exp,
    Log,
    Sin,
    Cos,
    Atan,
    Root(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Weight {
    pub power: u32,
    pub alternates: bool,
    pub has_totient: bool,
}
