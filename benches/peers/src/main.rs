//! Races polymul against FLINT, PARI/GP and tfhe-ntt, on one thread.
//!
//! With no arguments it runs everything, and rewrites the tables and plots of docs/performance.md. With
//! the names of sections or rows it runs only those, and leaves the docs alone.

mod big;
mod brent_kung;
mod cells;
mod exact;
mod flint;
mod flint_words;
#[path = "../../support/inputs.rs"]
mod inputs;
mod number_fields;
mod odd_newton;
mod one_prime;
mod peak;
mod polynomials;
mod quadratic_fields;
mod recurrence;
mod several_variables;
mod sweep;
mod tables;
#[path = "../../support/timing.rs"]
mod timing;
mod words;

use std::error::Error;
use std::path::{Path, PathBuf};

const SECTIONS: [&str; 13] = [
    "hardware",
    "table",
    "held",
    "sweep",
    "cells",
    "polynomials",
    "quadratic-fields",
    "number-fields",
    "exact",
    "big",
    "variables",
    "one-prime",
    "peak",
];

fn processor() -> String {
    let info = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let field = |name: &str| {
        info.lines()
            .filter_map(|line| line.split_once(':'))
            .find(|(key, _)| key.trim() == name)
            .map_or("unknown", |(_, value)| value.trim())
    };
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    format!(
        "Processor: {} (family {}, model {}), {cores} cores.",
        field("model name"),
        field("cpu family"),
        field("model")
    )
}

fn measure(name: &str, plots: &Path) -> Result<String, Box<dyn Error>> {
    Ok(match name {
        "hardware" => format!("{} Back end: {}.\n", processor(), polymul::backend()),
        "table" => tables::measure(&tables::ROWS),
        "held" => format!("{}\n{}\n", tables::measure(&tables::HELD_ROWS), processor()),
        "sweep" => sweep::measure(plots)?,
        "cells" => cells::measure()?,
        _ if name.contains(':') => cells::measure_chosen(name)?,
        "polynomials" => polynomials::measure(),
        "quadratic-fields" => quadratic_fields::measure(),
        "number-fields" => number_fields::measure()?,
        "exact" => exact::measure()?,
        "big" => big::measure(),
        "variables" => several_variables::measure(),
        "one-prime" => one_prime::measure(),
        "peak" => {
            #[cfg(target_arch = "x86_64")]
            if let Some(table) = peak::measure() {
                return Ok(table);
            }
            "This processor has no IFMA, so there is no peak to compare with.\n".into()
        }
        _ => match tables::all_rows().find(|row| row.key == name) {
            Some(row) => row.measure(),
            None => {
                return Err(format!(
                    "`{name}` is none of the sections {SECTIONS:?} or the rows {:?}",
                    tables::all_rows().map(|row| row.key).collect::<Vec<_>>()
                )
                .into());
            }
        },
    })
}

/// Replaces what stands between `<!-- name -->` and `<!-- end -->`.
fn rewrite(page: &Path, name: &str, text: &str) -> Result<(), Box<dyn Error>> {
    let (old, marker) = (std::fs::read_to_string(page)?, format!("<!-- {name} -->\n"));
    let parts = old
        .split_once(&marker)
        .and_then(|(before, rest)| Some((before, rest.split_once("<!-- end -->")?.1)));
    let (before, after) =
        parts.ok_or_else(|| format!("{} has no place marked {marker}", page.display()))?;
    Ok(std::fs::write(page, format!("{before}{marker}\n{text}\n<!-- end -->{after}"))?)
}

fn main() -> Result<(), Box<dyn Error>> {
    if let Ok(case) = std::env::var(exact::CHILD) {
        return exact::report_own_peak(&case);
    }
    let chosen: Vec<String> = std::env::args().skip(1).collect();
    for name in &chosen {
        print!("{}", measure(name, &std::env::temp_dir())?);
    }
    if chosen.is_empty() {
        let docs = PathBuf::from(env!("CARGO_MANIFEST_DIR")).join("../../docs");
        for (index, name) in SECTIONS.into_iter().enumerate() {
            eprintln!("== {name} ({} of {})", index + 1, SECTIONS.len());
            let text = measure(name, &docs.join("img"))?;
            println!("{text}");
            rewrite(&docs.join("performance.md"), name, &text)?;
        }
    }
    Ok(())
}
