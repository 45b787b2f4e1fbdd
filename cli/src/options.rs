//! The command line.

use clap::{Parser, ValueEnum};
use polymul::__private::exact_number;
use polymul::{BigRational, BigUint};
use std::path::PathBuf;

const MAX_MODULUS_BITS: u64 = 1024;

const EXAMPLES: &str = "\
Examples:
  polymul \"y' = 1 + y^2, y(0) = 0\" -n 6
  polymul \"T = x e^T\" -n 1000 --egf --format bfile
  polymul \"(1+x^4+x^6) f'^2 = 1 + c f^4 + 16 f^6\" --set c=75 --initial 0,1 --mod 101";

/// Prints the power series that solves an equation or a system, in exact rationals unless told otherwise.
#[derive(Debug, Parser)]
#[command(name = "polymul", version, after_help = EXAMPLES)]
pub struct Options {
    /// The equation as it is printed, with any initial conditions [default: standard input]
    #[arg(allow_hyphen_values = true, value_parser = equation)]
    pub equation: Option<String>,

    /// Read the equation from a file, in which `#` starts a comment
    #[arg(short, long, value_name = "PATH", conflicts_with = "equation")]
    pub file: Option<PathBuf>,

    /// The number of terms
    #[arg(short = 'n', long, value_name = "N", default_value_t = 10, value_parser = count)]
    pub terms: usize,

    /// The values of f(0), f'(0), f''(0), ...: derivatives, not coefficients
    #[arg(short, long, value_name = "LIST", allow_hyphen_values = true, value_parser = list)]
    pub initial: Option<List>,

    /// Give a name a number, as in c=3/4, or the terms of a series, as in g=1,0,2 or g=[5]
    #[arg(short, long, value_name = "NAME=VALUE", value_parser = setting)]
    pub set: Vec<Setting>,

    /// Compute modulo a number of up to 1024 bits, such as 101 or 2^255-19
    #[arg(short, long = "mod", value_name = "M", allow_negative_numbers = true, value_parser = modulus)]
    pub modulus: Option<BigUint>,

    /// Compute in double-precision floats
    #[arg(long, conflicts_with = "modulus")]
    pub float: bool,

    /// Multiply each term k by k!, for an exponential generating function
    #[arg(long)]
    pub egf: bool,

    /// How to print the terms
    #[arg(long, value_enum, default_value_t = Format::Series)]
    pub format: Format,

    /// Print how the equation would be solved, and stop
    #[arg(long, value_enum, value_name = "AS", num_args = 0..=1, require_equals = true, default_missing_value = "text")]
    pub plan: Option<Drawing>,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Format {
    /// A sum, in the equation's own variable
    Series,
    /// The coefficients, with commas
    List,
    /// The OEIS's lines of an index and a value, from 0
    Bfile,
    /// An object, with exact numbers as strings
    Json,
}

#[derive(Clone, Copy, Debug, ValueEnum)]
pub enum Drawing {
    /// A table of its nodes
    Text,
    /// A graph, for Graphviz
    Dot,
}

#[derive(Clone, Debug)]
pub struct List(pub Vec<BigRational>);

#[derive(Clone, Debug)]
pub enum Setting {
    Number { name: String, value: BigRational },
    Series { name: String, terms: List },
}

impl Setting {
    /// What `Equation::parse` takes.
    pub fn description(&self) -> String {
        match self {
            Self::Number { name, value } => format!("{name} = {value}"),
            Self::Series { name, .. } => format!("&{name}"),
        }
    }
}

/// An equation may start with a minus, but a mistyped option is none.
fn equation(text: &str) -> Result<String, &'static str> {
    let is_letters =
        |rest: &str| !rest.is_empty() && rest.chars().all(|own| own.is_ascii_alphabetic());
    match text.strip_prefix('-') {
        Some(rest) if rest.starts_with('-') || is_letters(rest) => Err("there is no such option"),
        _ => Ok(text.into()),
    }
}

fn number(text: &str) -> Result<BigRational, String> {
    exact_number(text.trim()).map_err(|error| error.to_string())
}

fn count(text: &str) -> Result<usize, String> {
    let whole = Some(number(text)?).filter(BigRational::is_integer);
    let count = whole.and_then(|value| value.to_integer().try_into().ok());
    count.ok_or_else(|| "the number of terms is a whole one, from 0 to 2^28".into())
}

/// With or without square brackets.
fn list(text: &str) -> Result<List, String> {
    let text = text.trim();
    let inside =
        text.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(text).trim();
    if inside.is_empty() {
        Ok(List(Vec::new()))
    } else {
        inside.split(',').map(number).collect::<Result<_, _>>().map(List)
    }
}

fn setting(text: &str) -> Result<Setting, String> {
    let (name, value) = text.split_once('=').ok_or("write a name, `=` and a value, such as c=3")?;
    let name = name.trim().into();
    Ok(if value.contains([',', '[']) {
        Setting::Series { name, terms: list(value)? }
    } else {
        Setting::Number { name, value: number(value)? }
    })
}

fn modulus(text: &str) -> Result<BigUint, String> {
    let whole = Some(number(text)?)
        .filter(BigRational::is_integer)
        .and_then(|value| value.to_integer().to_biguint());
    match whole.filter(|modulus| modulus.bits() >= 2) {
        None => Err("a modulus is a whole number from 2 up".into()),
        Some(modulus) if modulus.bits() > MAX_MODULUS_BITS => {
            Err(format!("it has {} bits, but the limit is {MAX_MODULUS_BITS}", modulus.bits()))
        }
        Some(modulus) => Ok(modulus),
    }
}
