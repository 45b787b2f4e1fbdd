use crate::{assert_close, controls};
use polymul::{Crossing, Error, StepControl, ode_solver, ode_system};
use std::f64::consts::{FRAC_PI_2, PI};

/// Checks that an integration to time 10 stops near a time, for a cause, and on a finite state.
macro_rules! stops {
    ($system:expr, $initial:expr, $time:expr, $tolerance:expr, $cause:literal) => {{
        let system = $system;
        for control in controls() {
            let mut orbit = system.integrator_with(&$initial, control).unwrap();
            let error = orbit.advance_to(10.0).unwrap_err();
            let Error::Singularity { time, cause, .. } = &error else { panic!("{error}") };
            assert!(cause.contains($cause) && time.parse() == Ok(orbit.time()), "{error}");
            assert_close(&[orbit.time()], &[$time], $tolerance);
            assert!(orbit.state().iter().all(|value| value.is_finite()));
        }
    }};
}

#[test]
fn a_singularity_gives_its_time_and_cause() {
    stops!(ode_solver!("y' = y^2"), [1.0], 1.0, 1e-13, "blow up");
    stops!(ode_solver!("x'' = -1/x^2"), [1.0, 0.0], PI / 8f64.sqrt(), 1e-13, "collision");
    stops!(ode_solver!("y' = log(2 - t)"), [0.0], 2.0, 1e-13, "");
    stops!(ode_solver!("y' = 100 y"), [1.0], 6.8, 0.1, "blow up");
}

#[test]
fn no_step_passes_to_another_branch() {
    // Both series go on smoothly, but on the other sign of the root, or where the solution is not unique.
    stops!(ode_solver!("y' = -sqrt(y)"), [1.0], 2.0, 1e-6, "");
    stops!(ode_solver!("y' = sqrt((1 - t)^2)"), [0.0], 1.0, 1e-6, "");
    stops!(ode_solver!("y'^2 = 1 - y^2"), [0.0, 1.0], FRAC_PI_2, 1e-6, "");
    stops!(ode_system!("x' = 1; x^2 + y^2 = 1"), [0.0, 1.0], 1.0, 1e-6, "");
}

#[test]
fn an_integrator_that_has_failed_can_go_on() {
    let control = StepControl::new().max_steps(100);
    let mut stiff =
        ode_solver!("y' = -1000 (y - cos(t))").integrator_with(&[0.0], control).unwrap();
    let error = stiff.advance_to(1000.0).unwrap_err();
    assert!(
        matches!(error, Error::TooManySteps { limit: 100, .. })
            && error.to_string().contains("stiff")
    );
    assert!(
        error.to_string().contains(&format!("at time {:?},", stiff.time())) && stiff.steps() == 100
    );
    stiff.advance_to(stiff.time() + 0.1).unwrap();
    let (sine, cosine) = stiff.time().sin_cos();
    assert_close(stiff.state(), &[(1e6 * cosine + 1e3 * sine) / 1_000_001.0], 1e-14);

    let mut pole = ode_solver!("y' = y^2").integrator(&[1.0]).unwrap();
    pole.advance_to(0.5).unwrap();
    assert!(pole.advance_to(f64::NAN).is_err() && pole.advance_to(f64::INFINITY).is_err());
    assert!(pole.advance_until(0.6, &[Crossing::rising(1, 0.0)]).is_err());
    assert!(pole.advance_until(0.6, &[Crossing::rising(0, f64::NAN)]).is_err());
    assert!(matches!(pole.sample(&[0.6, 0.7], &mut [0.0]), Err(Error::ShapeMismatch { .. })));
    assert_eq!(pole.time(), 0.5);
    assert_close(pole.state(), &[2.0], 1e-15);
}

#[test]
fn a_bad_start_is_refused() {
    macro_rules! refused {
        ($system:expr, $initial:expr, $text:literal) => {
            let error = $system.integrator(&$initial).map(drop).unwrap_err().to_string();
            assert!(error.contains($text), "{error}");
        };
    }
    let pendulum = ode_system!("q' = v; v' = -sin(q)");
    refused!(pendulum, [], "too few initial values: 0 given");
    refused!(pendulum, [1.0], "too few initial values: 1 given");
    refused!(pendulum, [1.0, 2.0, 3.0], "too many initial values: 3 given");
    refused!(pendulum, [1.0, f64::NAN], "entry 1 of the initial values is NaN");
    refused!(pendulum.at(f64::INFINITY), [1.0, 0.0], "the point");
    let bessel = ode_solver!("t y'' + y' + t y = 0");
    refused!(bessel, [1.0, 0.0], "the start is singular");
    refused!(bessel.at(1.0), [1.0, 0.0, 7.0], "do not satisfy");
    refused!(ode_solver!("y' = log(y)"), [-1.0], "log");
    refused!(ode_solver!("y' = y(x/2)"), [1.0], "cannot be integrated");
    refused!(ode_solver!("y' = t y, y(0) = 1").at(1.0), [], "give the point already");
    for control in
        [0.0, -1.0, 1.0, 1e-30, f64::NAN].map(|tolerance| StepControl::new().tolerance(tolerance))
    {
        assert!(matches!(
            pendulum.integrator_with(&[1.0, 0.0], control),
            Err(Error::CannotIntegrate { .. })
        ));
    }
    assert!(pendulum.integrator_with(&[1.0, 0.0], StepControl::new().longest_step(0.0)).is_err());
}
