//! The integrator, against closed forms and conserved quantities.

mod batches;
mod events;
mod failures;
mod orbits;

use polymul::__private::Backend;
use polymul::StepControl;

/// The default settings on each back end that the processor has.
fn controls() -> impl Iterator<Item = StepControl> {
    let is_here = |backend: &Backend| {
        if !backend.is_available() {
            eprintln!("skipped the back end {}", backend.name());
        }
        backend.is_available()
    };
    Backend::ALL.into_iter().filter(is_here).map(|backend| StepControl::new().with_backend(backend))
}

#[track_caller]
fn assert_close(found: &[f64], expected: &[f64], tolerance: f64) {
    let is_close = |(found, expected): (&f64, &f64)| {
        (found - expected).abs() <= tolerance * expected.abs().max(1.0)
    };
    assert!(
        found.len() == expected.len() && found.iter().zip(expected).all(is_close),
        "{found:?} for {expected:?}"
    );
}
