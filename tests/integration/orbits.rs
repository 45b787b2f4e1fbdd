use crate::{assert_close, controls};
use polymul::{StepControl, ode_solver, ode_system};
use std::f64::consts::{FRAC_PI_2, TAU};

/// Checks the state at a time on every back end.
macro_rules! reaches {
    ($system:expr, $initial:expr, $time:expr, $expected:expr) => {{
        let system = $system;
        for control in controls() {
            let mut orbit = system.integrator_with(&$initial, control).unwrap();
            orbit.advance_to($time).unwrap();
            assert_eq!(orbit.time(), $time);
            assert_close(orbit.state(), &$expected, 1e-13);
        }
    }};
}

#[test]
fn explicit_equations_match_their_closed_forms() {
    let (sine, cosine) = 10f64.sin_cos();
    let logistic = 1.0 / (1.0 + 9999.0 * (-10f64).exp());
    reaches!(
        ode_system!("s' = c; c' = -s; p' = p*(1 - p)"),
        [0.0, 1.0, 1e-4],
        10.0,
        [sine, cosine, logistic]
    );
    reaches!(ode_solver!("y''' = -y'"), [0.0, 1.0, 0.0], -10.0, [-sine, cosine, sine]);
    let k = 4.0;
    reaches!(
        ode_solver!("y'' + k y = 0", k),
        [0.0, 2.0, 0.0],
        5.0,
        [sine, 2.0 * cosine, -4.0 * sine]
    );
    // The pendulum's separatrix.
    reaches!(
        ode_system!("q'' = -sin(q)"),
        [0.0, 2.0],
        2.0,
        [2.0 * 2f64.sinh().atan(), 2.0 / 2f64.cosh()]
    );
}

#[test]
fn every_function_has_its_rule() {
    let system = ode_system!(
        "a' = exp(-a); b' = b log(b); c' = sqrt(c); d' = d^(1/3); f' = cos(f)^2; g' = atan(t); h' = 1/h"
    );
    let expected = [
        3f64.ln(),
        2f64.powf(2f64.exp()),
        4.0,
        (7f64 / 3.0).powf(1.5),
        2f64.atan(),
        2.0 * 2f64.atan() - 5f64.ln() / 2.0,
        5f64.sqrt(),
    ];
    reaches!(system, [0.0, 2.0, 1.0, 1.0, 0.0, 0.0, 1.0], 2.0, expected);
}

#[test]
fn sines_are_right_in_every_quadrant_and_far_out() {
    let system = ode_system!("a' = 0; s' = sin(a); c' = cos(a)");
    let angles =
        (-40..40).map(|step| f64::from(step) * 0.37).chain([TAU, 999_999.9, -1.1e6, 1e22, 1e-300]);
    for control in controls() {
        let mut states: Vec<[f64; 3]> = angles.clone().map(|angle| [angle, 0.0, 0.0]).collect();
        system.integrate_many_with(states.as_flattened_mut(), 0.0..1.0, control).unwrap();
        for [angle, sine, cosine] in states {
            assert_close(
                &[sine / angle.sin().abs().max(1e-300), cosine],
                &[angle.sin() / angle.sin().abs().max(1e-300), angle.cos()],
                5e-16,
            );
        }
    }
}

#[test]
fn the_time_may_appear_and_start_anywhere() {
    reaches!(ode_solver!("y' = -2 t y").at(1.0), [1.0], 2.0, [(-3f64).exp()]);
    reaches!(ode_solver!("t y' = 3 y").at(2.0), [8.0], 0.5, [0.125]);
    reaches!(ode_solver!("y' = cos(t) y, y(0) = 1"), [], 7.0, [7f64.sin().exp()]);
    reaches!(
        ode_system!("x' = t y; y' = -t x; x(2) = 0; y(2) = 1"),
        [],
        4.0,
        [6f64.sin(), 6f64.cos()]
    );
    let g = [1.0, -2.0, 0.75];
    reaches!(ode_solver!("y' = g(x) y", g).at(1.0), [1.0], 3.0, [0.5f64.exp()]);
}

#[test]
fn unknowns_of_order_zero_follow_the_others_and_may_be_left_out() {
    let (system, (sine, cosine)) =
        (ode_system!("x' = -y; y' = x; b = 1/a; a = 2 + x"), 30f64.sin_cos());
    let expected = [cosine, sine, 1.0 / (2.0 + cosine), 2.0 + cosine];
    reaches!(system, [1.0, 0.0], 30.0, expected);
    reaches!(system, [1.0, 0.0, 1.0 / 3.0, 3.0], 30.0, expected);
}

#[test]
fn implicit_equations_keep_to_their_branch() {
    reaches!(ode_solver!("y'^2 = 1 + y^2"), [0.0, -1.0], 3.0, [-3f64.sinh(), -3f64.cosh()]);
    reaches!(ode_solver!("y^3 + y = x"), [0.0], 10.0, [2.0]);
    reaches!(ode_solver!("(t y')' = 0").at(1.0), [0.0, 1.0], 5.0, [5f64.ln(), 0.2]);
    let (sine, cosine) = 4f64.sin_cos();
    reaches!(ode_system!("x' + y' = x - y; x' - y' = -x - y"), [1.0, 0.0], 4.0, [cosine, sine]);
    let system = ode_system!("exp(x') + w = exp(cos(t)) + sqrt(2 + x); log(w(t)) = log(2 + x)/2");
    reaches!(system, [0.0, 1.0, 2f64.sqrt()], 4.0, [sine, cosine, (2.0 + sine).sqrt()]);
}

#[test]
fn a_double_pendulum_as_lagrange_gives_it_keeps_its_energy() {
    let system = ode_system!(
        "2 a'' + b'' cos(a - b) + b'^2 sin(a - b) + 2 sin(a) = 0; b'' + a'' cos(a - b) - a'^2 sin(a - b) + sin(b) = 0"
    );
    let energy = |state: &[f64]| {
        let [a, u, b, v] = state.try_into().unwrap();
        u * u + v * v / 2.0 + u * v * f64::cos(a - b) - 2.0 * f64::cos(a) - f64::cos(b)
    };
    let (start, mut states) = ([2.0, 0.0, -1.0, 0.5], [2.0, 0.0, -1.0, 0.5, 0.1, 0.0, 0.2, 0.0]);
    let mut orbit = system.integrator(&start).unwrap();
    orbit.advance_to(10.0).unwrap();
    assert_close(&[energy(orbit.state())], &[energy(&start)], 1e-13);
    system.integrate_many(&mut states, 0.0..10.0).unwrap();
    assert_close(&states[..4], orbit.state(), 1e-12);
}

#[test]
fn a_long_system_is_right_alone_and_in_a_batch() {
    // Each (a, b) turns at the rate of its radius. In a debug build this is interpreted.
    macro_rules! rotors {
        ($($a:ident $b:ident)*) => {
            ode_system! { $(diff($a, t) = -$b * sqrt($a^2 + $b^2); diff($b, t) = $a * sqrt($a^2 + $b^2);)* }
        };
    }
    let system = rotors!(a0 b0 a1 b1 a2 b2 a3 b3 a4 b4 a5 b5 a6 b6 a7 b7 a8 b8 a9 b9 c0 d0 c1 d1 c2 d2 c3 d3 c4 d4 c5 d5 c6 d6);
    let at = |time: f64| -> Vec<f64> {
        let radii = (1..=17).map(|number| f64::from(number) / 10.0);
        radii
            .flat_map(|radius| [radius * (radius * time).cos(), radius * (radius * time).sin()])
            .collect()
    };
    reaches!(system, at(0.0), 5.0, at(5.0));
    for control in controls() {
        let mut states = [at(0.0), at(1.0)].concat();
        system.integrate_many_with(&mut states, 0.0..2.0, control).unwrap();
        assert_close(&states, &[at(2.0), at(3.0)].concat(), 1e-13);
    }
}

#[test]
fn last_terms_that_vanish_by_accident_do_not_lengthen_the_step() {
    // The first series has only every fourth term, and the second none below degree 26.
    let time = |y: f64| {
        let root = 2f64.sqrt();
        (((y * y + root * y + 1.0) / (y * y - root * y + 1.0)).ln() / 2.0
            + f64::atan2(root * y, 1.0 - y * y))
            / (2.0 * root)
    };
    reaches!(ode_solver!("y' = 1 + y^4"), [0.0], time(1.5), [1.5]);
    reaches!(ode_solver!("y' = 26 t^25"), [0.0], 1.5, [1.5f64.powi(26)]);
    reaches!(ode_solver!("y' = 26 t^25").at(-1.0), [1.0], 1.0, [1.0]);
}

#[test]
fn the_longest_step_finds_a_narrow_pulse() {
    let control = StepControl::new().longest_step(0.5);
    let mut orbit =
        ode_solver!("y' = exp(-t^2)").at(-100.0).integrator_with(&[0.0], control).unwrap();
    orbit.advance_to(100.0).unwrap();
    assert_close(orbit.state(), &[(2.0 * FRAC_PI_2).sqrt()], 1e-14);
}

#[test]
fn the_error_follows_the_tolerance() {
    let kepler = ode_system!("x'' = -x/(x^2 + y^2)^(3/2); y'' = -y/(x^2 + y^2)^(3/2)");
    let start = [0.4, 0.0, 0.0, 2.0];
    for control in controls() {
        for tolerance in [1e-3, 1e-6, 1e-9, 1e-13, f64::EPSILON, 1e-20, 1e-25] {
            let mut orbit = kepler.integrator_with(&start, control.tolerance(tolerance)).unwrap();
            orbit.advance_to(TAU).unwrap();
            assert_close(orbit.state(), &start, 500.0 * tolerance.max(f64::EPSILON));
        }
    }
}

#[test]
fn time_does_not_drift_far_from_zero() {
    // In one double, each step of about 1 would be rounded to a multiple of 1/8.
    let mut orbit = ode_solver!("y'' = -y").at(1e15).integrator(&[0.0, 1.0]).unwrap();
    orbit.advance_to(1e15 + 1000.0).unwrap();
    assert_close(orbit.state(), &[1000f64.sin(), 1000f64.cos()], 1e-13);
}

#[test]
fn sampling_does_not_change_the_steps_and_may_turn_round() {
    let mut whole = ode_solver!("y'' = -y").integrator(&[0.0, 1.0]).unwrap();
    let mut sampled = whole.clone();
    let times: Vec<f64> = (0..=1000).map(|step| f64::from(step) / 100.0).collect();
    let mut states = vec![0.0; 2 * times.len()];
    sampled.sample(&times, &mut states).unwrap();
    whole.advance_to(10.0).unwrap();
    assert_eq!((sampled.state(), sampled.steps()), (whole.state(), whole.steps()));
    let exact =
        |times: &[f64]| times.iter().flat_map(|time| [time.sin(), time.cos()]).collect::<Vec<_>>();
    assert_close(&states, &exact(&times), 2e-15);

    let times = [9.9, 9.95, -3.0, -3.0, 4.0];
    sampled.sample(&times, &mut states[..10]).unwrap();
    assert_close(&states[..10], &exact(&times), 4e-15);
}
