use crate::{assert_close, controls};
use polymul::{Crossing, ode_solver, ode_system};
use std::f64::consts::{FRAC_PI_2, PI};

/// The times of all the crossings up to `$end`.
macro_rules! times {
    ($orbit:expr, $end:expr, $crossings:expr) => {{
        let (mut orbit, mut times) = ($orbit.clone(), Vec::new());
        while orbit.advance_until($end, &$crossings).unwrap().is_some() {
            times.push(orbit.time());
        }
        assert_eq!(orbit.time(), $end);
        times
    }};
}

#[test]
fn each_crossing_is_found_once_and_in_its_direction() {
    let multiples =
        |of: &[i32]| of.iter().map(|&multiple| f64::from(multiple) * PI).collect::<Vec<_>>();
    for control in controls() {
        let sine = ode_solver!("y'' = -y").integrator_with(&[0.0, 1.0], control).unwrap();
        let all: Vec<i32> = (1..=318).collect();
        assert_close(&times!(sine, 1000.0, [Crossing::either(0, 0.0)]), &multiples(&all), 1e-15);
        assert_close(&times!(sine, 14.0, [Crossing::rising(0, 0.0)]), &multiples(&[2, 4]), 1e-15);
        assert_close(&times!(sine, 14.0, [Crossing::falling(0, 0.0)]), &multiples(&[1, 3]), 1e-15);
        assert_close(
            &times!(sine, -14.0, [Crossing::rising(0, 0.0)]),
            &multiples(&[-2, -4]),
            1e-15,
        );
        assert_eq!(times!(sine, 14.0, [Crossing::either(0, 1.5)]), []);

        // Both crossings at a peak lie in one step.
        let gap = 1e-5f64;
        let found = times!(sine, 3.0, [Crossing::either(0, gap.cos())]);
        assert_close(&found, &[FRAC_PI_2 - gap, FRAC_PI_2 + gap], 1e-10);

        let mut orbit = sine.clone();
        let crossings =
            [Crossing::rising(0, 0.51), Crossing::rising(0, 0.5), Crossing::falling(1, 0.0)];
        let order =
            [(); 3].map(|()| orbit.advance_until(f64::INFINITY, &crossings).unwrap().unwrap());
        assert_eq!(order, [1, 0, 2]);
        assert_close(orbit.state(), &[1.0, 0.0], 1e-15);
    }
}

#[test]
fn an_unknown_of_order_zero_makes_any_expression_an_event() {
    let orbit = ode_system!("x' = 1; p = (x - 1)(x - 1.001)(x - 3)(x - 4)^3; c = x - t")
        .integrator(&[0.0])
        .unwrap();
    assert_close(&times!(orbit, 3.5, [Crossing::either(1, 0.0)]), &[1.0, 1.001, 3.0], 1e-10);
    // Rounding may split a triple root, but the search ends, and the sign changes an odd number of times.
    assert_eq!(times!(orbit, 5.0, [Crossing::either(1, 0.0)]).len() % 2, 0);
    assert_eq!(times!(orbit, 5.0, [Crossing::either(2, 1.0)]), []);
}
