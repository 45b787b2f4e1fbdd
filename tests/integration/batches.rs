use crate::{assert_close, controls};
use polymul::{Error, ode_solver, ode_system};

#[test]
fn any_count_of_states_ends_as_each_would_alone() {
    let system = ode_system!("q' = v; v' = -sin(q) + cos(t)/3");
    for control in controls() {
        for (count, start, end) in
            [(0, 0.0, 1.0), (1, 0.0, 5.0), (7, 2.0, -3.0), (9, 1.0, 1.0), (150, -1.0, 2.0)]
        {
            let starts: Vec<f64> =
                (0..count).flat_map(|number| [0.3, f64::from(number) / 7.0]).collect();
            let mut states = starts.clone();
            system.integrate_many_with(&mut states, start..end, control).unwrap();
            for (initial, state) in starts.chunks(2).zip(states.chunks(2)) {
                let mut orbit = system.at(start).integrator_with(initial, control).unwrap();
                orbit.advance_to(end).unwrap();
                assert_eq!(state, orbit.state());
            }
        }
    }
}

#[test]
fn a_state_that_fails_is_named_and_spoils_no_other() {
    for control in controls() {
        let mut starts: Vec<f64> = (0..100).map(|number| -f64::from(number) / 8.0).collect();
        (starts[3], starts[4], starts[70]) = (2.0, f64::NAN, 4.0);
        let mut states = starts.clone();
        let error = ode_solver!("y' = y^2")
            .integrate_many_with(&mut states, 0.0..1.0, control)
            .unwrap_err();
        assert!(
            error.to_string().starts_with(
                "3 states failed, and first state 3: the integration stopped at time 0.49999"
            ),
            "{error}"
        );
        let Error::FailedStates { failures, .. } = error else { panic!("{error}") };
        assert!(matches!(
            failures[..],
            [
                (3, Error::Singularity { .. }),
                (4, Error::NotFinite { .. }),
                (70, Error::Singularity { .. })
            ]
        ));
        assert!(states[3].is_finite() && states[3] > 1e10);
        for number in (0..100).filter(|number| ![3, 4, 70].contains(number)) {
            assert_close(&[states[number]], &[starts[number] / (1.0 - starts[number])], 1e-15);
        }
    }
}

#[test]
fn each_state_has_its_own_count_of_steps_and_its_own_check() {
    let system = ode_system!("y' = -k y; k' = 0; w = 2y");
    for control in controls() {
        let mut states = [[1.0, 1.0, 2.0], [1.0, 1e9, 2.0], [1.0, 1.0, 5.0]].repeat(5);
        let error = system
            .integrate_many_with(states.as_flattened_mut(), 0.0..2.0, control.max_steps(50))
            .unwrap_err();
        let Error::FailedStates { failures, .. } = error else { panic!("{error}") };
        assert_eq!(failures.len(), 10);
        assert!(matches!(
            failures[8..],
            [
                (13, Error::TooManySteps { limit: 50, .. }),
                (14, Error::InitialValuesMismatch { .. })
            ]
        ));
        assert_close(&states[12], &[(-2f64).exp(), 1.0, 2.0 * (-2f64).exp()], 1e-15);
        assert_eq!(states[14], [1.0, 1.0, 5.0]);
    }
    let error = system.integrate_many(&mut [1.0; 7], 0.0..1.0).unwrap_err();
    assert_eq!(
        error.to_string(),
        "mismatched shape: there are 7 values, which is no whole number of states of 3"
    );
}
