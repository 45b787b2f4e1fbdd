//! The command `polymul`: from an equation to the terms of its power series.

mod decimal;
mod even_modulus;
mod failure;
mod options;
mod output;
mod progress;
mod solving;
mod text;

use clap::Parser;
use failure::Failure;
use options::{Drawing, Options};
use output::Printer;
use polymul::Equation;
use progress::Progress;
use std::io::{BufWriter, ErrorKind, Write};
use std::path::Path;
use std::process::ExitCode;

fn run(options: &Options, out: &mut impl Write) -> Result<(), Failure> {
    let descriptions: Vec<String> = options.set.iter().map(options::Setting::description).collect();
    let descriptions: Vec<&str> = descriptions.iter().map(String::as_str).collect();
    let equation =
        Equation::parse(&text::of_equation(options)?, &descriptions).map_err(|error| {
            let file = options.equation.clone().filter(|text| Path::new(text).is_file());
            file.map_or(Failure::Solving(error), Failure::FileAsEquation)
        })?;
    match options.plan {
        Some(Drawing::Text) => writeln!(out, "{}", equation.plan().trim_end())?,
        Some(Drawing::Dot) => writeln!(out, "{}", equation.dot().trim_end())?,
        None => {
            let solution = solving::solve(&equation, options, &Progress::start())?;
            Printer { out, equation: &equation, is_float: options.float }
                .print(options.format, solution)?;
        }
    }
    Ok(out.flush()?)
}

fn main() -> ExitCode {
    match run(&Options::parse(), &mut BufWriter::new(std::io::stdout().lock())) {
        Ok(()) => ExitCode::SUCCESS,
        Err(Failure::Writing(error)) if error.kind() == ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(failure) => {
            // If this cannot be written, nothing can.
            let _ = writeln!(std::io::stderr(), "error: {failure}");
            ExitCode::from(if matches!(failure, Failure::NoEquation) { 2 } else { 1 })
        }
    }
}
