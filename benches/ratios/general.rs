//! The general method, against regular equations with the same products.

use crate::row;
use crate::timing::race_of;
use polymul::{Zp, ode_solver};

const LEN: usize = 100_000;

pub fn general() {
    let ring = &Zp::new(998_244_353).unwrap();
    let [polya, cayley] = race_of!(
        ode_solver!("T = x MSET(T)").solve(ring, &[0], LEN).unwrap(),
        ode_solver!("T = x exp(T)").solve(ring, &[0], LEN).unwrap(),
    );
    row("Pólya's trees over T = x exp(T)", [polya / cayley]);
    let [singular, regular] = race_of!(
        ode_solver!("y'' + 2y'/x + y^3 = 0").solve(ring, &[1], LEN).unwrap(),
        ode_solver!("y'' = -y^3").solve(ring, &[1, 0], LEN).unwrap(),
    );
    row("Lane and Emden's equation over y'' = -y^3", [singular / regular]);
    let bessel = |len| ode_solver!("x^2 w'' + x w' + x^2 w = 0").solve(ring, &[1], len).unwrap();
    let [long, short] = race_of!(bessel(LEN), bessel(LEN / 10));
    row("Bessel's equation over a tenth of its terms", [long / short]);
}
