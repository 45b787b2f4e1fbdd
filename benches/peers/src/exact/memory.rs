//! The peak memory of an exact series, in a process of its own.

use super::series::{MOTZKIN_TERMS, our_motzkin_numbers, tangent};
use num_bigint::BigInt;
use std::error::Error;

/// The variable that makes this program measure one case and end.
pub const CHILD: &str = "POLYMUL_PEAK_OF";

const TANGENT_TERMS: usize = 5000;

fn status_bytes(field: &str) -> Result<f64, Box<dyn Error>> {
    let status = std::fs::read_to_string("/proc/self/status")?;
    let line = status.lines().find_map(|line| line.strip_prefix(field)).ok_or("no such status")?;
    Ok(1024.0 * line.trim_end_matches("kB").trim().parse::<f64>()?)
}

/// Prints the growth of the resident size over the bytes of the result.
pub fn report_own_peak(case: &str) -> Result<(), Box<dyn Error>> {
    let bytes = |number: &BigInt| (size_of::<BigInt>() + 8 * number.iter_u64_digits().len()) as f64;
    let before = status_bytes("VmRSS:")?;
    let result: f64 = match case {
        "motzkin" => our_motzkin_numbers().iter().map(bytes).sum(),
        _ => tangent(TANGENT_TERMS)
            .iter()
            .map(|term| bytes(term.numer()) + bytes(term.denom()))
            .sum(),
    };
    print!("{:.2}", (status_bytes("VmHWM:")? - before) / result);
    Ok(())
}

pub fn measure() -> Result<String, Box<dyn Error>> {
    let peak = |case: &str| -> Result<String, Box<dyn Error>> {
        let child =
            std::process::Command::new(std::env::current_exe()?).env(CHILD, case).output()?;
        Ok(String::from_utf8(child.stdout)?)
    };
    Ok(format!(
        "The peak memory is {} times the result for {MOTZKIN_TERMS} Motzkin numbers, and {} for {TANGENT_TERMS} terms of the tangent.\n",
        peak("motzkin")?,
        peak("tangent")?
    ))
}
