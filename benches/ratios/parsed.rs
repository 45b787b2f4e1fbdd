//! The time of an `Equation` over that of the macro.

use crate::timing::race_of;
use polymul::{Equation, Ring, Zp, ode_solver, ode_system};

const LENS: [usize; 2] = [1000, 30_000];

pub fn against_macros() {
    let rings = [998_244_353, (1 << 60) - 93].map(|modulus| Zp::new(modulus).unwrap());
    macro_rules! row {
        ($macro:ident $text:literal, $initial:expr) => {
            let (solver, equation) = ($macro!($text), Equation::parse($text, &[]).unwrap());
            let cell = |ring: &Zp| {
                let initial = $initial.map(|value| ring.int(value));
                let ratio = |n| {
                    let [written, parsed] = race_of!(
                        solver.solve(ring, &initial, n).unwrap(),
                        equation.solve(ring, &[], &initial, n).unwrap()
                    );
                    format!("{:.2}", parsed / written)
                };
                LENS.map(ratio).join(", ")
            };
            println!("| `{}` | {} |", $text, rings.each_ref().map(cell).join(" | "));
        };
    }
    row!(ode_solver "(1 + x^4 + x^6) u^2 = 1 + 75 t^4 + 16 t^6", [0, 1]);
    row!(ode_solver "y' = x^2 + y^2", [1]);
    row!(ode_solver "y'' = 6 y^2 + x", [1, 2]);
    row!(ode_solver "y'' = -sin(y)", [0, 1]);
    row!(ode_solver "T = x e^T", [0]);
    row!(ode_solver "M = 1 + x M + x^2 M^2", [1]);
    row!(ode_solver "A = x MSET(A)", [0]);
    row!(ode_solver "y'' = x y", [1, 1]);
    row!(ode_solver "(1 - x^2) y'' - 2x y' + y/3 = 0", [1, 1]);
    row!(ode_system "x' = 10 (y - x); y' = x*(28 - z) - y; z' = x y - 8z/3", [1, 1, 1]);
}
