//! The races over the integers and the rationals.

mod memory;
mod numbers;
mod products;
mod series;

pub use memory::{CHILD, report_own_peak};

pub fn measure() -> Result<String, Box<dyn std::error::Error>> {
    Ok([products::measure(), series::measure(), series::motzkin(), memory::measure()?].join("\n"))
}

fn geometric_mean(ratios: &[f64]) -> f64 {
    ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64)
}
