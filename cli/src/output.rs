//! The four formats.

use crate::options::Format;
use crate::solving::Solution;
use polymul::Equation;
use std::io::{Result, Write};

pub struct Printer<'a, W> {
    pub out: &'a mut W,
    pub equation: &'a Equation,
    pub is_float: bool,
}

impl<W: Write> Printer<'_, W> {
    /// The unknowns of a system are named.
    pub fn print(&mut self, format: Format, solution: Solution) -> Result<()> {
        let (names, is_system) = (self.equation.unknowns(), solution.len() > 1);
        let label = |before: &str, name: &str, after: &str| {
            if is_system { format!("{before}{name}{after}") } else { String::new() }
        };
        let (mut named, variable) = (names.iter().zip(&solution), self.variable());
        match format {
            Format::Series => named.try_for_each(|(name, terms)| {
                writeln!(self.out, "{}{}", label("", name, " = "), terms.in_variable(&variable))
            }),
            Format::List => named.try_for_each(|(name, terms)| {
                self.out.write_all(label("", name, ": ").as_bytes())?;
                self.list(terms, "")?;
                writeln!(self.out)
            }),
            Format::Bfile => named.try_for_each(|(name, terms)| {
                self.out.write_all(label("# ", name, "\n").as_bytes())?;
                terms
                    .iter()
                    .enumerate()
                    .try_for_each(|(index, term)| writeln!(self.out, "{index} {term}"))
            }),
            Format::Json => self.json(&solution),
        }
    }

    /// With the point of expansion, if that is not 0.
    fn variable(&self) -> String {
        let (variable, is_plain) =
            (self.equation.variable(), |text: &str| !text.contains(['+', '-', '−', ' ']));
        match self.equation.point().map(|point| (point, point.strip_prefix(['-', '−']))) {
            None => variable.into(),
            Some((_, Some(size))) if is_plain(size) => format!("({variable} + {size})"),
            Some((point, _)) if is_plain(point) => format!("({variable} - {point})"),
            Some((point, _)) => format!("({variable} - ({point}))"),
        }
    }

    fn list(&mut self, terms: &[String], quote: &str) -> Result<()> {
        let separator = |index| if index == 0 { "" } else { ", " };
        terms.iter().enumerate().try_for_each(|(index, term)| {
            write!(self.out, "{}{quote}{term}{quote}", separator(index))
        })
    }

    /// It is written as it goes, since the terms can fill the memory. They need no escapes.
    fn json(&mut self, solution: &Solution) -> Result<()> {
        let string = |text: &str| serde_json::Value::from(text);
        let (variable, point) =
            (string(self.equation.variable()), string(self.equation.point().unwrap_or("0")));
        write!(self.out, r#"{{"variable": {variable}, "point": {point}, "series": ["#)?;
        for (index, (name, terms)) in self.equation.unknowns().iter().zip(solution).enumerate() {
            write!(
                self.out,
                r#"{}{{"name": {}, "coefficients": ["#,
                if index == 0 { "" } else { ", " },
                string(name)
            )?;
            self.list(terms, if self.is_float { "" } else { "\"" })?;
            write!(self.out, "]}}")?;
        }
        writeln!(self.out, "]}}")
    }
}
