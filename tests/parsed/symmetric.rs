//! Random polynomial equations whose solutions are `x^s g(x^k)`. Newton's method, marched or not, must agree with the
//! relaxed one, whatever the last call has left in the workspace.

use crate::support::{PRIMES, backends, soil};
use crate::{Random, seeds};
use polymul::__private::{FastPaths, Thresholds};
use polymul::{Equation, Method, Ring, Zp};

/// An equation of order 0 or 1 in y and a series g in `x^period`. Its solution starts at `x^class`.
fn equation(random: &mut Random, period: usize, class: usize, order: usize) -> String {
    let of_highest = (class + period - order) % period;
    let mut text = format!("y{} = x^{of_highest}", "'".repeat(order));
    for index in 0..=random.below(4) {
        let (of_y, of_derivative) = (random.below(4), order * random.below(3));
        let reach = random.pick(&[3, 3, 50]);
        let mut shift = 1 + random.below(reach);
        while (shift + of_y * class + of_derivative * of_highest) % period != of_highest {
            shift += 1;
        }
        text += &format!(" + {} * x^{shift} * y^{of_y}", 1 + random.below(9));
        text += &" * y'".repeat(of_derivative);
        if index == 0 || random.below(4) == 0 {
            text += " * g(x)";
        }
    }
    text
}

#[test]
fn newtons_method_agrees_with_the_relaxed_one() {
    for seed in seeds(400) {
        let random = &mut Random(seed);
        let (period, order) = (1 + random.below(4), random.below(2));
        let class = random.below(period);
        let text = equation(random, period, class, order);
        let ring = Zp::new(random.pick(&PRIMES)).unwrap().with_backend(random.pick(&backends()));
        let march = random.pick(&[0, 40, 1000]);
        let thresholds =
            Thresholds { march, march_several: march, ..ring.fast_paths().thresholds() };
        let (ring, len) = (
            &ring.with_thresholds(thresholds),
            period * (10 + random.below(120)) + random.below(3),
        );
        let mut g = vec![0; random.pick(&[0, 2, 9, 200])];
        g.iter_mut().step_by(period).for_each(|term| *term = random.below(3) as u64);
        let [newton, relaxed] = [Method::Newton, Method::Relaxed].map(|method| {
            ring.fast_paths().with_workspace(|workspace| soil(ring, workspace, 12));
            let equation = Equation::parse(&text, &["g"]).unwrap().method(method);
            equation.solve(ring, &[&g], &[u64::from(class == 0)], len).unwrap()
        });
        assert_eq!(newton, relaxed, "{text}, seed {seed}");
    }
}
