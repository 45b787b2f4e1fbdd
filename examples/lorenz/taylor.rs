//! A Taylor-series integrator with step control.

use polymul::Error;

/// The terms of each step's series.
pub const TERMS: usize = 24;

/// The size allowed to the last terms, relative to the state.
const TOLERANCE: f64 = 1e-16;

/// Integrates an autonomous system for `duration`, and returns the last state.
///
/// `expand` gives the series of each unknown at a state. `visit` sees `samples` states in each step.
pub fn integrate<const N: usize>(
    mut expand: impl FnMut(&[f64; N], [&mut [f64]; N]) -> Result<(), Error>,
    mut state: [f64; N],
    mut duration: f64,
    samples: u32,
    mut visit: impl FnMut([f64; N]),
) -> Result<[f64; N], Error> {
    let mut series = [[0.0; TERMS]; N];
    while duration > 0.0 {
        expand(&state, series.each_mut().map(|terms| &mut terms[..]))?;
        let step = longest_step(&series).min(duration);
        for sample in 1..=samples {
            let time = step * (f64::from(sample) / f64::from(samples));
            state =
                series.map(|terms| terms.iter().rev().fold(0.0, |value, term| value * time + term));
            visit(state);
        }
        duration -= step;
    }
    Ok(state)
}

/// The step at which the last two terms reach the tolerance; one alone may vanish by symmetry.
fn longest_step<const N: usize>(series: &[[f64; TERMS]; N]) -> f64 {
    let size = |degree: usize| series.iter().map(|terms| terms[degree].abs()).fold(0.0, f64::max);
    let allowed = TOLERANCE * size(0).max(1.0);
    (TERMS - 2..TERMS)
        .map(|degree| (allowed / size(degree)).powf(1.0 / degree as f64))
        .fold(f64::INFINITY, f64::min)
}
